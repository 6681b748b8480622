"""The samples in the README and the docs are real, and their links hold."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import minet

ROOT = Path(__file__).parent.parent
every_page = pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def steady_lines(text):
    """Without blank lines, runs of blanks, and what differs from run to run."""
    text = re.sub(r"[\d.]+ seconds|Date: .*|^Compiling MINET.*", "", text, flags=re.M)
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.skipif(not shutil.which("bash"), reason="the samples are for a Unix shell")
@every_page
def test_commands_print_what_is_shown(page, clone):
    for sample in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, shown = sample.partition("\n")
        done = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        printed = "".join(f"{line}\n" for line in steady_lines(done.stdout.decode()))
        lines = ("(.*\n)*" if line == "..." else re.escape(f"{line}\n") for line in steady_lines(shown))
        assert re.search("^" + "".join(lines), printed, re.M), f"{command}\n{printed}"
        assert done.returncode == 0 or shown, command


@every_page
def test_python_samples_give_what_is_shown(page, clone):
    names = {}
    for block in blocks(page, "python"):
        if ">>>" in block:
            sample = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(sample, clear_globs=False).failed
            names = sample.globs
        else:
            exec(block, names)


@every_page
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_every_public_name_is_documented():
    manual = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    members = [name for kind in (minet.Problem, minet.Solution) for name in dir(kind) if name[0] != "_"]
    assert [name for name in [*minet.__all__, *members] if not re.search(rf"\b{name}\b", manual)] == []
