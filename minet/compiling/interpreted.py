"""Kernels as plain Python, under NUMBA_DISABLE_JIT=1: for debuggers and for measuring coverage.

numpy's scalars keep their narrow types in a sum, and refuse what does not fit. Compiled code widens
what it loads and wraps what it stores, so here a kernel's arrays are made to do the same.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

IS_INTERPRETED = bool(numba.config.DISABLE_JIT)


def wrapped(value: Any, kind: Any) -> Any:
    """The value after a conversion to this type, as compiled code then holds it."""
    if np.dtype(kind).kind in "iu":
        value = np.uint64(int(value) % 2**64)
    return _loaded(np.array(value).astype(kind)[()])


class _Array(np.ndarray[Any, Any]):
    def __getitem__(self, index: Any) -> Any:
        return _loaded(super().__getitem__(index))

    def __setitem__(self, index: Any, value: Any) -> None:
        try:
            super().__setitem__(index, value)
        except OverflowError:
            super().__setitem__(index, wrapped(value, self.dtype))


class _Record:
    """numpy reaches a field by index, and compiled code as an attribute too."""

    _record: np.void

    def __init__(self, record: np.void) -> None:
        vars(self)["_record"] = record

    def __getitem__(self, field: str) -> Any:
        return _loaded(self._record[field])

    def __setitem__(self, field: str, value: Any) -> None:
        self._record[field] = wrapped(value, self._record.dtype[field])

    __getattr__, __setattr__ = __getitem__, __setitem__


def _loaded(value: Any) -> Any:
    if isinstance(value, np.generic):
        if isinstance(value, np.void):
            return _Record(value)
        return value if isinstance(value, np.uint64 | np.floating) else value.item()
    if isinstance(value, np.ndarray):
        return value.view(_Array)
    if isinstance(value, tuple):
        return tuple.__new__(type(value), map(_loaded, value))
    return value


def _returned(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple.__new__(type(value), map(_returned, value))
    return value.item() if isinstance(value, np.generic) else value


def interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    def run(*args: Any) -> Any:
        with np.errstate(all="ignore"):
            return _returned(function(*map(_loaded, args)))

    return run
