"""Ways to run the minet command in tests, and small problems to give it."""

import io
import os
import random
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from minet import cli

EXAMPLES = Path(__file__).parents[2] / "examples"
MINET = [sys.executable, "-m", "minet"]
CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")

# Tests that are started as a background job would ignore Ctrl-C, and so would the processes that they start.
signal.signal(signal.SIGINT, signal.default_int_handler)

in_folder = pytest.mark.usefixtures("folder")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A working folder of the test's own, with the example problems in it."""
    for name in "small", "med2", "infeasible":
        shutil.copy(EXAMPLES / name, tmp_path)
    (tmp_path / "unbounded").write_text("3 3\n1 2 inf -2\n2 3 inf -2\n3 1 inf 1\n0 0 0\n")
    (tmp_path / "arcs.csv").write_text("from,to,cost,capacity\nGyőr,Wien,0.5,2.5\n", encoding="utf-8")
    (tmp_path / "nodes.csv").write_text("node,supply,demand\nGyőr,2,\nWien,,1.5\n", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    return tmp_path


def minet(*arguments, typed=""):
    """Run in this process, as if through pipes. The notice of a first compilation is left out."""
    stdin = io.TextIOWrapper(io.BytesIO(os.fsencode(typed)), encoding="utf-8", errors="surrogateescape")
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    with mock.patch.multiple(sys, stdin=stdin, stdout=out, stderr=err):
        status = cli.run([*map(str, arguments)])
    errors = re.sub(r"(?m)^Compiling MINET.*\n", "", err.buffer.getvalue().decode())
    return Outcome(status, out.buffer.getvalue().decode(), errors)


def console(*answers):
    outcome = minet(typed="".join(f"{answer}\n" for answer in answers))
    assert outcome.err == "", outcome
    return outcome


def process(*arguments, env=None, **options):
    """Start a process of its own, with its streams buffered as a user's are."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    environment = os.environ | {"PYTHONUNBUFFERED": ""} | (env or {})
    return subprocess.Popen([*MINET, *arguments], env=environment, **pipes | options)


def finished(child, typed=None):
    out, err = child.communicate(typed, timeout=120)
    return Outcome(child.returncode, (out or b"").decode("latin-1"), (err or b"").decode("latin-1"))


def assert_in_order(text, *parts):
    position = 0
    for part in parts:
        assert part in text[position:], f"{part!r} is missing after {text[:position][-80:]!r} in\n{text}"
        position = text.index(part, position) + len(part)


def write_slow_problem(path, nodes=20_000):
    """A ring with chords, on which msp=2, npa=1 takes many seconds."""
    rng = random.Random(1)
    arcs = [(k, k % nodes + 1, nodes, 99) for k in range(1, nodes + 1)]
    arcs += [(*rng.sample(range(1, nodes + 1), 2), 3, rng.randint(1, 99)) for _ in range(8 * nodes)]
    records = "".join(f"{tail} {head} {upper} {cost}\n" for tail, head, upper, cost in arcs)
    path.write_text(f"{nodes} {len(arcs)}\n{records}" + "-1\n1\n" * (nodes // 2))
