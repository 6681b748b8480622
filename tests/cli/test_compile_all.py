"""`minet compile` must leave nothing to compile, whatever kernels the package gains."""

import subprocess
import sys

import pytest

from minet.cli import compile_all as module
from minet.compiling import code_cache

LEFT_OUT = """
import gc, importlib, pkgutil, minet
from minet.cli.compile_all import compile_all
from minet.compiling.jit import kernel
compile_all()
for module in pkgutil.walk_packages(minet.__path__, "minet."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
for thing in gc.get_objects():
    if type(thing) is kernel and not thing.is_loaded:
        print(thing.__module__, thing.__name__)
"""


def test_every_kernel_is_reached():
    done = subprocess.run([sys.executable, "-c", LEFT_OUT], capture_output=True, text=True)
    assert (done.stdout, done.stderr, done.returncode) == ("", "", 0)


def test_code_that_was_not_kept_is_a_failure(monkeypatch):
    monkeypatch.setattr(module, "_solve_all_kinds", lambda: code_cache.unsaved.append("disk full"))
    with pytest.raises(OSError, match="disk full"):
        module.compile_all()
    monkeypatch.setattr("os.access", lambda *args: False)
    with pytest.raises(OSError, match="NUMBA_CACHE_DIR"):
        module.compile_all()
