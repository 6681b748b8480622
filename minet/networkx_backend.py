"""MINET as a backend of NetworkX. Both entry points of pyproject.toml lead here.

Every `import networkx` loads this module, and so does any call while MINET has priority. So it imports
nothing more until one of its four functions is called.
"""

from collections.abc import Callable
from typing import Any

from minet.errors import InputError


def info() -> dict[str, Any]:
    """What NetworkX shows in the help of each function."""
    return {
        "backend_name": "minet",
        "project": "minet-lp",
        "package": "minet",
        "short_summary": "A fast, exact minimum-cost flow solver.",
        "functions": {name: {} for name in _SERVED},
    }


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
    """The graph is read afresh by each call, so no cache can be stale: spare the user NetworkX's warning."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("minet", None)
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def _served(name: str) -> Callable[..., Any]:
    def function(*arguments: Any, **named: Any) -> Any:
        from minet import networkx

        try:
            return getattr(networkx, name)(*arguments, **named)
        except InputError as error:  # NetworkX takes this as the sign to solve the problem itself
            raise NotImplementedError(f"MINET cannot carry this problem: {error}") from error

    return function


_SERVED = "network_simplex", "min_cost_flow", "min_cost_flow_cost", "max_flow_min_cost"
network_simplex, min_cost_flow, min_cost_flow_cost, max_flow_min_cost = map(_served, _SERVED)
