"""A digest of all that a kernel is made from: the functions that it reaches, and their constants.

It reads bytecode, never files, so it holds in a zipped or frozen program. Comments do not count.
"""

import enum
import hashlib
import inspect
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

_LIBRARIES = {"llvmlite", "numba", "numpy", *sys.stdlib_module_names}  # known by their versions
_CONSTANTS = (int, float, complex, str, bytes, type(None), enum.Enum, np.generic, np.dtype, numba.types.Type)


def fingerprint(*things: object) -> str:
    return hashlib.sha256("\0".join(_parts(things, (), set())).encode()).hexdigest()[:24]


def _parts(thing: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    """Describe the thing. `names` are those that the code at hand uses, and so may look up in a module."""
    inner: list[Any] = []
    if isinstance(thing, _CONSTANTS):
        yield repr(thing)
    elif isinstance(thing, np.ndarray):
        yield f"{thing.dtype}{thing.shape}{thing.tobytes().hex()}"
    elif isinstance(thing, tuple | frozenset):
        yield f"{len(thing)}{getattr(thing, '_fields', '')}"
        inner = list(thing) if isinstance(thing, tuple) else sorted(thing, key=repr)
    elif isinstance(thing, enum.EnumType):
        inner = list(thing.__members__.items())
    elif isinstance(thing, CodeType):
        yield thing.co_code.hex()
        inner = [thing.co_consts, thing.co_names, thing.co_varnames]
    elif isinstance(thing, ModuleType):
        yield thing.__name__
        if _is_followed(thing.__name__) and (thing, names) not in seen:
            seen.add((thing, names))
            inner = _looked_up(vars(thing), names)
    elif callable(thing):
        thing = inspect.unwrap(thing)  # to the Python function of a kernel, a callee or an intrinsic
        yield f"{getattr(thing, '__module__', '')}.{getattr(thing, '__qualname__', '')}"
        if isinstance(thing, type):
            inner = [getattr(thing, "_fields", None), *getattr(thing, "_field_defaults", {}).items()]
        elif isinstance(thing, FunctionType) and _is_followed(thing.__module__) and thing not in seen:
            seen.add(thing)
            names = _names(thing.__code__)
            cells = [cell.cell_contents for cell in thing.__closure__ or ()]
            inner = [thing.__code__, thing.__defaults__, *cells, *_looked_up(thing.__globals__, names)]
    for part in inner:
        yield from _parts(part, names, seen)


def _is_followed(module: str) -> bool:
    return module.partition(".")[0] not in _LIBRARIES


def _names(code: CodeType) -> tuple[str, ...]:
    """The globals and attributes that the code names, in inner functions too."""
    inner = (
        name for constant in code.co_consts if isinstance(constant, CodeType) for name in _names(constant)
    )
    return (*code.co_names, *inner)


def _looked_up(space: dict[str, Any], names: tuple[str, ...]) -> list[Any]:
    return [(name, space[name]) for name in names if name in space]
