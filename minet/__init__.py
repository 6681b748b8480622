"""MINET: a fast, exact solver for minimum-cost flow problems.

>>> import minet
>>> problem = minet.Problem(tail=[0, 0, 1], head=[1, 2, 2], cost=[1, 5, 1], demand=[-4, 0, 4])
>>> minet.solve(problem).objective
8
"""

import importlib as _importlib
import typing as _typing

from minet.errors import InputError
from minet.limits import UNLIMITED

__version__ = "0.2.0"

__all__ = [
    "OUTSIDE",
    "UNLIMITED",
    "Bottleneck",
    "CheckError",
    "InputError",
    "Problem",
    "Sensitivity",
    "Solution",
    "Status",
    "check",
    "read",
    "solve",
    "transport",
]

if _typing.TYPE_CHECKING:
    from minet.engine.analysis.sensitivity import Sensitivity
    from minet.library.transportation import transport
    from minet.library.verbs import CheckError, check, read, solve
    from minet.network import OUTSIDE
    from minet.problem import Problem
    from minet.result import Status
    from minet.solution import Bottleneck, Solution
else:
    # These load on first use, so that the command's help and first prompt wait for neither numpy nor numba.
    _MODULES = {
        "OUTSIDE": "network",
        "Bottleneck": "solution",
        "CheckError": "library.verbs",
        "Problem": "problem",
        "Sensitivity": "engine.analysis.sensitivity",
        "Solution": "solution",
        "Status": "result",
        "check": "library.verbs",
        "read": "library.verbs",
        "solve": "library.verbs",
        "transport": "library.transportation",
    }

    def __getattr__(name: str) -> object:
        if name == "networkx":
            return _importlib.import_module("minet.networkx")
        if name not in _MODULES:
            raise AttributeError(f"module 'minet' has no attribute {name!r}")
        value = globals()[name] = getattr(_importlib.import_module(f"minet.{_MODULES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
