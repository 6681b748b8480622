"""All that MINET uses of numba beyond its documented interface.

If any of it is not as expected, kernels still compile: more slowly, or without a cache.
"""

import contextlib
import importlib
import pickle
import sys
from collections.abc import Callable
from typing import Any

import llvmlite
import numba
import numpy as np

import minet
from minet.compiling import code_cache
from minet.compiling.fingerprint import fingerprint


def _options(**wanted: bool) -> dict[str, Any]:
    """The options for numba.njit. Those that only save time are dropped if numba does not know them."""
    options: dict[str, Any] = {"error_model": "numpy"}
    wanted |= {"_nrt": False, "no_cfunc_wrapper": True}
    with contextlib.suppress(ImportError, AttributeError):
        known = importlib.import_module("numba.core.cpu").CPUTargetOptions
        options |= {name: value for name, value in wanted.items() if hasattr(known, name)}
    return options


def callee(function: Callable[..., Any], inline: bool) -> Any:
    """The function as compiled code calls it."""
    return numba.njit(**_options(no_cpython_wrapper=True, forceinline=inline))(function)


def extended(dispatcher: Any, function: Callable[..., Any], types: tuple[Any, ...]) -> Any:
    """The dispatcher, or a new one, with code for these types. It raises TypeError for others."""
    try:
        if dispatcher is None:
            dispatcher = _dispatcher(function)
            dispatcher._cache = _Cache(function)
        _compile(dispatcher, types)
    except (AttributeError, TypeError) as error:  # numba asks something else of a cache
        code_cache.missed.set()
        code_cache.unsaved.append(str(error))
        dispatcher = _dispatcher(function)
        _compile(dispatcher, types)
    return dispatcher


def _dispatcher(function: Callable[..., Any]) -> Any:
    return numba.njit(nogil=True, **_options())(function)


def _compile(dispatcher: Any, types: tuple[Any, ...]) -> None:
    dispatcher.disable_compile(False)
    dispatcher.compile(types)
    dispatcher.disable_compile()  # a writable array now passes for a read-only one


class _Cache:
    """Stands in for numba's cache, which neither sees a callee change nor reads a read-only folder."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, types: Any, context: Any) -> Any:
        with contextlib.suppress(Exception):
            if code := code_cache.load(self._entry(types, context)):
                results = importlib.import_module("numba.core.compiler").CompileResult
                result = results._rebuild(context, *pickle.loads(code))
                if result.signature.args == tuple(types):
                    return result
        code_cache.missed.set()
        return None

    def save_overload(self, types: Any, result: Any) -> None:
        try:
            if result.library.has_dynamic_globals:
                raise ValueError("it holds addresses of this process")
            code = importlib.import_module("numba.core.serialize").dumps(result._reduce())
            code_cache.save(self._entry(types, result.target_context), code)
        except Exception as error:
            code_cache.unsaved.append(str(error))

    def _entry(self, types: Any, context: Any) -> code_cache.Entry:
        settings = [getattr(numba.config, name, None) for name in ("BOUNDSCHECK", "OPT", "DEBUGINFO_DEFAULT")]
        machine = context.codegen().magic_tuple(), sys.implementation.cache_tag, settings
        versions = [module.__version__ for module in (minet, numba, llvmlite, np)]
        return code_cache.Entry(
            self._function.__name__,
            fingerprint(self._function.__module__, repr(machine), *map(_spelled_out, types)),
            fingerprint(self._function, callee, _dispatcher, *versions),
        )


def _spelled_out(kind: Any) -> str:
    """A type with the names of its fields, which compiled code knows only by position."""
    return f"{kind}{getattr(kind, 'fields', '')}{[*map(_spelled_out, getattr(kind, 'types', ()))]}"
