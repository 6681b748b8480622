"""Holding a dialogue with the console through a pipe, reply by reply."""

import re
import shutil
from pathlib import Path

import pytest

from tests.support.command_line import EXAMPLES, console

ROUTES = "routes.csv", "sites.csv"


@pytest.fixture
def routes(folder):
    for name in ROUTES:
        shutil.copy(EXAMPLES / name, folder)


def replies(*answers):
    """What follows each answer, up to the next prompt, with single blanks."""
    parts = re.split(
        r"(?m)^(?:.*(?:FILE|\d:\w+\)|screen\)|another file\)):|.*\(Y/N\)|>) .*\n", console(*answers).out
    )
    return [re.sub(" +", " ", part) for part in parts[1 : len(answers) + 1]]


def reply(*answers):
    return replies(*answers)[-1]


def tables(arcs, nodes):
    Path("a.csv").write_text(arcs.replace("|", "\n") + "\n", encoding="utf-8")
    Path("n.csv").write_text(nodes.replace("|", "\n") + "\n", encoding="utf-8")
    return "a.csv", "n.csv"
