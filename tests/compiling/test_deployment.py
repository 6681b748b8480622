"""Compiled code where people deploy it. A tiny kernel in a package of its own stands for all of MINET's."""

import contextlib
import io
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import minet

KERNEL = """
from minet.compiling.jit import kernel
from toy.helper import scaled

@kernel
def answer(x):
    return scaled(x)
"""
HELPER = """
from minet.compiling.jit import compiled
FACTOR = 2

@compiled
def scaled(x):
    return FACTOR * x
"""
START = """
import logging, sys
logging.basicConfig(level=logging.INFO, stream=sys.stdout, format="%(levelname)s")
from toy.kernels import answer
"""
ASK = "print(answer(21))"
COMPILES, LOADS = "INFO 42", "42"
# Permissions do not bind root, so that is no way to make a folder read-only here.
READ_ONLY = """
import os, tempfile
def refuse(*args, **kwargs): raise PermissionError
os.access, tempfile.TemporaryFile = lambda *args: False, refuse
"""


def python(folder, code=ASK, before="", **settings):
    """What the code prints, after the level of the notice if anything had to be compiled."""
    paths = os.pathsep.join([str(folder / "toy.pyz"), str(Path(minet.__file__).parents[1])])
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONPATH": paths} | settings
    command = [sys.executable, "-B", "-c", before + START + code]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=100)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    return " ".join(done.stdout.split())


@pytest.fixture(scope="module")
def warmed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deployed")
    (folder / "toy").mkdir()
    for name, text in ("__init__", ""), ("kernels", KERNEL), ("helper", HELPER):
        (folder / "toy" / f"{name}.py").write_text(text)
    assert python(folder) == COMPILES
    return folder


@pytest.fixture
def folder(warmed, tmp_path):
    return shutil.copytree(warmed, tmp_path / "moved")


def test_two_kinds_of_processor_keep_their_own_code_in_one_folder(folder):
    assert python(folder, NUMBA_CPU_NAME="generic") == COMPILES
    assert python(folder) == python(folder, NUMBA_CPU_NAME="generic") == LOADS


def test_a_read_only_cache_is_used_and_what_it_lacks_brings_a_warning(folder):
    assert python(folder, ASK + "; print(answer(21j))", READ_ONLY) == "42 WARNING 42j"


def test_a_zipped_and_frozen_program_caches_and_notices_an_upgrade(folder):
    def ship(helper):
        with zipfile.ZipFile(folder / "toy.pyz", "w") as archive:
            for name, text in ("__init__", ""), ("kernels", KERNEL), ("helper", helper):
                archive.writestr(f"toy/{name}.py", text)

    shutil.rmtree(folder / "toy")
    frozen = "import sys; sys.frozen = True"
    ship(HELPER)
    assert python(folder, before=frozen).endswith("42")
    ship(HELPER.replace("2", "3"))
    assert (python(folder, before=frozen), python(folder)) == ("INFO 63", "63")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_forked_while_another_thread_compiles_can_compile(folder):
    code = """
import os, signal, threading
from numba.core import event
class Listener(event.Listener):
    on_start = on_end = lambda self, event: compiling.set()
compiling = threading.Event()
event.register("numba:compile", Listener())
logging.disable()
threading.Thread(target=answer, args=[1.5]).start()
compiling.wait()
if not os.fork():
    signal.alarm(60)
    os._exit(int(answer(21j).imag))
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert python(folder, code) == "42"


def test_a_first_call_in_an_exit_handler_where_no_thread_can_start(folder):
    code = """
import atexit, threading
def refuse(thread): raise RuntimeError("can't create new thread at interpreter shutdown")
if sys.version_info[:2] != (3, 12):  # which refuses by itself
    threading.Thread.start = refuse
atexit.register(lambda: print(answer(21)))
"""
    assert python(folder, code) == LOADS


@pytest.mark.parametrize(
    "change",
    [
        "del caching.FunctionCache, compiler.CompileResult._reduce, compiler.CompileResult._rebuild",
        "dispatcher.Dispatcher.compile = lambda self, types, old=dispatcher.Dispatcher.compile: "
        "(self._cache.cache_path, old(self, types))[1]",
    ],
)
def test_numba_may_change_what_is_private(folder, change):
    assert (
        python(folder, before=f"from numba.core import caching, ccallback, compiler, dispatcher; {change}")
        == COMPILES
    )


def test_without_the_compiler_every_job_gives_the_same_answers():
    code = """
import minet
from tests.support.problems import random_network
from minet.engine.solver import solve
from minet.parameters import Parameters
problem = minet.read("examples/small")
print(minet.check(problem, minet.solve(problem)))
for seed in range(12):
    for parameters in Parameters(), Parameters(aut=0), Parameters(aut=0, deg=1, qvf=1):
        result = solve(random_network(seed), parameters)
        print(result.phases, result.flow, result.potential)
"""
    root, printed = Path(__file__).parents[2], io.StringIO()
    command = [sys.executable, "-W", "error", "-c", code]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
    with contextlib.chdir(root), contextlib.redirect_stdout(printed):
        exec(code, {})
    assert (done.stderr, done.stdout) == ("", printed.getvalue())
