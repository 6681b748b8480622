"""Input beyond a limit is refused, before it has taken much time or memory."""

import gzip
import random
import re
import subprocess
import sys

import pytest

from minet.errors import InputError
from minet.files.problem_files import read_network
from minet.files.sheets import table as rows
from minet.files.solution_files import read_claim
from minet.files.text import blocks as text
from tests.support.problem_samples import CASES, saved
from tests.support.solution_samples import triangle
from tests.support.workbooks import LANES, edited, workbook

READERS = {
    "problem": read_network,
    "nodes": lambda path: read_network(CASES / "routes.csv", path),
    "solution": lambda path: read_claim(path, triangle()),
}
STARTS = [
    *(("problem", start) for start in (b"", b"2 1\n", b"p min 2 1\n", b"from,to,cost\n")),
    *(("nodes", start) for start in (b"", b"node,demand\n")),
    *(("solution", start) for start in (b"", b'{"arcs": [', b"arc,from,to,flow\n")),
]

# Reads a command from each line, and prints its exit status after its message.
WITHIN_4_GB = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (4_000_000 * 1024,) * 2)
from minet import cli
sys.stderr = sys.stdout
for line in sys.stdin:
    print("status", cli.run(line.strip().split("|")), flush=True)
"""


def packed(start, filler, megabytes=8000):
    """A small file that unpacks to a huge one."""
    return gzip.compress(start) + gzip.compress(filler * (2**20 // len(filler))) * megabytes


@pytest.mark.parametrize(("reader", "start"), STARTS)
@pytest.mark.parametrize("filler", [b" ", b"7", b"\n", b"# note\n", b";;;\r", b"words\n"])
def test_endless_input_is_refused(tmp_path, monkeypatch, reader, start, filler):
    for name in "MAX_LINE", "MAX_FILLER", "BLOCK_SIZE":
        monkeypatch.setattr(text, name, 2**14)
    monkeypatch.setattr(rows, "MAX_EMPTY_ROWS", 1000)
    path = saved(tmp_path, packed(start, filler, 100) + b"cut off", "endless")
    with pytest.raises(InputError, match=r"endless(:\d+)?: (?!the gzip)"):
        READERS[reader](path)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on address space")
def test_the_real_limits_hold_within_4_gb(tmp_path):
    roles = {
        "problem": "solve|{}",
        "nodes": f"solve|{CASES / 'routes.csv'}|--nodes|{{}}",
        "solution": f"check|{CASES / 'plain'}|{{}}",
    }
    swollen = edited(workbook(Lanes=LANES), b"</sheetData>", b"<row/>" * 2**22 + b"</sheetData>")
    trials = [
        *((role, swollen, "unpacks to 24 MB") for role in roles),
        ("problem", b"1000000000000 1\n1 2 3 4\n", "limit of 100000000"),
        ("problem", b"p min 1000000000000 1\n", "limit of 100000000"),
        ("problem", b"100000000 1000000000\n1 2 3 4\n", "ends after 1 arc"),
        ("problem", b"p min 100000000 1000000000\na 1 2 0 3 4\n", "found 1 arc"),
        ("problem", packed(b"2 1\n", b" " * 99 + b"\n"), "limit for blanks"),
        ("solution", packed(b"", b" " * 99 + b"\n"), "limit for blanks"),
        ("solution", packed(b'{"arcs": [', b"[]," * 99 + b"\n"), "far more than its data"),
        *((role, packed(b"", b"7", 300), "line is too long") for role in roles),
        *((role, packed(b"", b" "), "line is too long") for role in roles),
        *((role, random.Random(1).randbytes(10**5), "binary") for role in roles),
        *((role, None, "folder") for role in roles),
    ]
    commands = [
        roles[role].format(tmp_path if content is None else saved(tmp_path, content, str(number)))
        for number, (role, content, _) in enumerate(trials)
    ]
    child = subprocess.run(
        [sys.executable, "-c", WITHIN_4_GB],
        input="\n".join(commands),
        capture_output=True,
        text=True,
        check=True,
    )
    outcomes = re.findall(r"(.*)\nstatus (\d+)\n", child.stdout)
    for (role, _, words), (message, status) in zip(trials, outcomes, strict=True):
        assert words in message and status == "2", role
