"""Compiling with numba: lazily, interruptibly, and through a cache that can only ever cost time.

Compiled code allocates nothing, so it counts no references, and a kernel returns only scalars:
returning an array while Ctrl-C is pending can crash the process.
"""

import functools
import logging
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, Generic, NoReturn, ParamSpec, TypeVar, cast

import numba

from minet.compiling import code_cache, internals
from minet.compiling.interpreted import IS_INTERPRETED, interpreted

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
Function = TypeVar("Function", bound=Callable[..., Any])

_waited = threading.local()
_loading = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child would inherit numba's locks from a thread that it lacks
    os.register_at_fork(
        before=_loading.acquire, after_in_parent=_loading.release, after_in_child=_loading.release
    )


def compiled(function: Function) -> Function:
    """Mark a function that only compiled code calls. It is inlined."""
    return cast(Function, internals.callee(function, inline=True))


class kernel(Generic[Arguments, Returned]):
    """Mark a compiled function that Python calls, by position. It releases the GIL.

    Each mix of array types is compiled anew, so keep to one. Compiled code may call a kernel too.
    """

    def __init__(self, function: Callable[Arguments, Returned]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._run: Callable[..., Returned] = interpreted(function) if IS_INTERPRETED else _not_loaded

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        try:
            return self._run(*args)
        except TypeError:  # there is no code for these types yet
            if IS_INTERPRETED:
                raise
        _wait_for(functools.partial(self._load, args))
        return self._run(*args)

    @property
    def is_loaded(self) -> bool:
        return self._run is not _not_loaded

    @property
    def _numba_type_(self) -> Any:
        """What compiled code calls. It shares the translation of every function below it."""
        return numba.typeof(self._callee)

    @functools.cached_property
    def _callee(self) -> Any:
        return internals.callee(self._function, inline=False)

    def _load(self, args: tuple[Any, ...]) -> None:
        with _loading:
            types = tuple(numba.typeof(argument) for argument in args)
            self._run = internals.extended(self._run if self.is_loaded else None, self._function, types)


def _not_loaded(*args: object) -> NoReturn:
    raise TypeError


def _wait_for(work: Callable[[], object]) -> None:
    """Work in a thread of its own, so that Ctrl-C ends the wait and never lands inside numba."""
    began = time.perf_counter()
    done: Future[object] = Future()

    def run() -> None:
        try:
            done.set_result(work())
        except BaseException as error:
            done.set_exception(error)

    try:
        threading.Thread(target=run, name="minet-compiler").start()
    except RuntimeError:  # no thread can start, as in an atexit handler from Python 3.12
        run()
    while not wait([done], timeout=0.05).done:
        _announce()
    _announce()
    done.result()
    _waited.seconds = seconds_waited() + time.perf_counter() - began


def seconds_waited() -> float:
    """How long this thread has waited for kernels to load or compile."""
    return getattr(_waited, "seconds", 0.0)


def _announce() -> None:
    """Say why the wait is long, unless this is one of MINET's own threads, which work ahead of need."""
    if code_cache.missed.is_set() and not threading.current_thread().name.startswith("minet-"):
        _announce_once()


@functools.cache
def _announce_once() -> None:
    logger = logging.getLogger("minet")
    if code_cache.writable_folder():
        logger.info("Compiling MINET for this machine. Each part takes some seconds, once.")
    else:
        logger.warning(
            "Compiling MINET, as every process must while no cache folder is writable. "
            "Set NUMBA_CACHE_DIR, or run `minet compile` where the installation is writable."
        )
