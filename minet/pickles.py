"""What lets a pickled solution load in every later release, although the engine changes.

A stopped solution holds the engine's state. Without it the run goes on from its basis, so it is never
worth an error: only the release that stored it takes it up.
"""

import contextlib
import io
import pickle
import sys
from types import ModuleType
from typing import Any, Self

import minet


def sealed(engine: object, network: object) -> tuple[str, bytes] | None:
    """The state as bytes that name no class until they are opened. They leave out the network."""
    if engine is None:
        return None

    class Pickler(pickle.Pickler):
        def persistent_id(self, value: object) -> str | None:
            return "network" if value is network else None

    file = io.BytesIO()
    Pickler(file, pickle.HIGHEST_PROTOCOL).dump(engine)
    return minet.__version__, file.getvalue()


def unsealed(stored: object, network: object) -> object:
    """The state, or None if it is another release's."""

    class Unpickler(pickle.Unpickler):
        def persistent_load(self, _: object) -> object:
            return network

    if isinstance(stored, tuple) and stored[0] == minet.__version__:
        with contextlib.suppress(Exception):
            return Unpickler(io.BytesIO(stored[1])).load()
    return None


class _Object:
    """Stands for a class of the engine of 0.1.0, which stored its state openly."""


class _Record(tuple[Any, ...]):
    """The same for a named tuple."""

    def __new__(cls, *fields: object) -> Self:
        return super().__new__(cls)


_ENGINE_OF_0_1: dict[str, dict[str, type]] = {
    "scaling.advice": {"Advice": _Record, "Scaling": _Object},
    "scaling.buckets": {"Buckets": _Record},
    "scaling.discharge": {"Desk": _Record},
    "scaling.residual": {"Graph": _Record},
    "simplex.automatic": {"Automatic": _Object, "Strategy": _Record},
    "simplex.basis": {"Basis": _Object},
    "simplex.columns": {"Columns": _Record},
    "simplex.crossover": {"Crossover": _Object},
    "simplex.guided": {"Guided": _Object},
    "simplex.scaled_start": {"ScaledStart": _Object},
    "simplex.tree": {"Tree": _Record},
    "simplex.working_set": {"WorkingSet": _Object},
}

# A pickle names Result, which imports this module, before it names any of these.
for _name, _classes in _ENGINE_OF_0_1.items():
    _module = sys.modules[f"minet.{_name}"] = ModuleType(f"minet.{_name}")
    vars(_module).update(_classes)
