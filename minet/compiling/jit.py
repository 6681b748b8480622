"""Compiling with numba: lazily, interruptibly, and through a cache that can only ever cost time.

Compiled code allocates nothing, so it counts no references, and a kernel returns only scalars:
returning an array while Ctrl-C is pending can crash the process.
"""

import contextlib
import hashlib
import inspect
import logging
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar, cast

import numba
from numba.core import caching, serialize

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_cache_missed = threading.Event()
_waited = threading.local()


def compiled(function: Function) -> Function:
    """Mark a function that only compiled code calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


class kernel(Generic[Arguments, Returned]):
    """Mark a compiled function that Python calls, always with the same types. It releases the GIL."""

    def __init__(self, function: Callable[Arguments, Returned]) -> None:
        self._dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
        with contextlib.suppress(RuntimeError):  # no folder is writable: compile in every process
            self._dispatcher._cache = _Cache(function)
        self._loaded = False
        self._loading = threading.Lock()

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        if not self._loaded:
            self._load(tuple(numba.typeof(argument) for argument in args))
        return cast(Returned, self._dispatcher(*args, **kwargs))

    def _load(self, types: tuple[Any, ...]) -> None:
        """Compile in a thread of its own, so that Ctrl-C ends the wait and never lands inside numba."""
        began = time.perf_counter()
        done: Future[None] = Future()

        def load() -> None:
            try:
                with self._loading:
                    if not self._loaded:
                        self._dispatcher.compile(types)
                        self._dispatcher.disable_compile()  # a writable array now passes for a read-only one
                        self._loaded = True
                done.set_result(None)
            except BaseException as error:
                done.set_exception(error)

        threading.Thread(target=load, name="minet-compiler").start()
        while not wait([done], timeout=0.05).done:
            if _cache_missed.is_set() and threading.current_thread() is threading.main_thread():
                _announce()
        done.result()
        _waited.seconds = seconds_waited() + time.perf_counter() - began


def seconds_waited() -> float:
    """How long this thread has waited for kernels to load or compile."""
    return getattr(_waited, "seconds", 0.0)


@cache
def _announce() -> None:
    logging.getLogger("minet").info("Compiling MINET for this machine. Each part takes some seconds, once.")


@cache
def _stamp(folder: Path) -> bytes:
    """Changes with any file that a kernel in this folder may draw on; numba looks at the kernel's alone."""
    package = Path(__file__).parents[1]
    part = package / folder.relative_to(package).parts[0]
    files = sorted({*part.rglob("*.py"), *package.glob("compiling/*.py"), package / "limits.py"})
    digest = hashlib.sha256(repr(numba.config.BOUNDSCHECK).encode())
    for file in files:
        digest.update(file.read_bytes())
    return digest.digest()


class _CheckedCode(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """Machine code with a checksum: loading damaged code would crash the process."""

    def reduce(self, result: Any) -> tuple[bytes, bytes]:
        code = serialize.dumps(super().reduce(result))
        return hashlib.sha256(self.stamp + code).digest(), code

    def rebuild(self, context: Any, saved: tuple[bytes, bytes]) -> Any:
        checksum, code = saved
        if hashlib.sha256(self.stamp + code).digest() != checksum:
            return None
        return super().rebuild(context, pickle.loads(code))


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """numba's cache, except that any fault in it means compiling again."""

    _impl_class = _CheckedCode

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.stamp = _stamp(Path(inspect.getfile(function)).parent)
        self._cache_file = caching.IndexDataCacheFile(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, types: Any, context: Any) -> Any:
        # The base class would first register all of numba's library, which only compiling needs.
        result = None
        with contextlib.suppress(Exception):
            result = self._load_overload(types, context)
        if result is not None and result.signature.args == tuple(types):
            return result
        _cache_missed.set()
        return None

    def save_overload(self, types: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            self.flush()  # the index may be damaged, and a kernel needs only one entry
            super().save_overload(types, result)
