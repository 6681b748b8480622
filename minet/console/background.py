"""Slow work kept off the main thread, which must stay free for the user and for Ctrl-C."""

import importlib
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import partial


def in_background(work: Callable[[], object]) -> Future[object]:
    """Start the work. A failure stays in the future: work done ahead fails again when it is needed."""
    outcome: Future[object] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="minet-background", daemon=True).start()
    return outcome


def preload(module: str) -> None:
    """Import in another thread and wait: Ctrl-C inside a large library's import would leave it broken."""
    loading = in_background(partial(importlib.import_module, module))
    while not wait([loading], timeout=0.1).done:  # Windows cannot interrupt a wait without an end
        pass
    loading.result()
