"""The console on a real pseudo-terminal."""

import os
import re
import shlex
import shutil
import time
from pathlib import Path

import pytest

from tests.support.command_line import EXAMPLES, MINET, folder, in_folder, write_slow_problem  # noqa: F401

pexpect = pytest.importorskip("pexpect")
pytestmark = [in_folder, pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")]

UP, CTRL_C, CTRL_D = "\x1b[A", "\x03", "\x04"
LINE_DONE = "\x1b[?2004l"  # prompt_toolkit turns bracketed paste off as it leaves a prompt


class User:
    def __init__(self, *arguments, term="xterm", into=""):
        env = os.environ | {"TERM": term}
        command = f"{'exec ' * (not into)}{shlex.join([*MINET, *arguments])} {into}"
        self.child = pexpect.spawn("sh", ["-c", command], env=env, encoding="utf-8", timeout=25)
        self.child.delaybeforesend = None

    def sees(self, *texts):
        """Returns what came before the last of them."""
        for text in texts:
            self.child.expect_exact(text)
        return self.child.before

    def answers(self, prompt, keys, end="\r"):
        before = self.sees(prompt)
        self.child.send(keys + end)
        self.sees(LINE_DONE)
        return before

    def completes(self, prompt, steps, rest=""):
        """Each step is what is typed before a Tab, and what must then appear."""
        self.sees(prompt)
        for keys, completed in steps.items():
            self.child.send(f"{keys}\t")
            self.sees(completed)
        self.child.send(f"{rest}\r")
        self.sees(LINE_DONE)

    def sees_the_end(self, status=0):
        assert "Traceback" not in self.sees(pexpect.EOF)
        assert self.child.wait() == status


def test_completion_pager_overwriting_and_history():
    Path("my nets").mkdir()
    Path("med2").rename("my nets/med2")
    Path("old.nodes.csv").write_text("precious")
    user = User()
    user.sees("\x1b[2J", "MINET network LP optimizer")
    user.answers("INPUT FILE:", "nonsense", end=CTRL_C)
    assert "Ctrl-D" not in user.answers("INPUT FILE:", CTRL_C, end="")
    user.sees("Ctrl-D ends the program.", "INPUT FILE:")
    for keys, completed in ("my\t", "nets/"), ("m\t", "2"):
        user.child.send(keys)
        user.sees(completed)
    user.child.send("\r")
    user.sees("Input file: .....my nets/med2")
    user.answers("3:Run):", "2")
    user.sees("escape)", ">")
    user.child.send("ms\t")
    user.answers("=", "2")
    user.answers(">", "1")
    user.sees("msp= 2")
    user.answers("3:Run):", "3")
    user.answers("(Y/N)", "y")
    user.answers("screen):", "my nets/med2")
    assert "Replace" not in user.sees("never overwritten")
    user.answers("screen):", "old.csv")
    user.answers("old.nodes.csv exists. Replace it? (Y/N)", "n")
    assert Path("old.nodes.csv").read_text() == "precious"
    user.answers("screen):", "")
    user.sees("capacity", "-- More")
    user.child.send("G")
    user.sees("requirement")
    user.answers("End", "q", end="")
    user.sees("requirement", "-74")
    user.answers("3:END):", "2")
    user.answers("3:Run):", "3")
    user.answers("(Y/N)", "y")
    user.answers("screen):", "old.csv")
    user.answers("Replace it? (Y/N)", "y")
    user.answers("3:END):", "3")
    user.sees_the_end()
    assert Path("old.nodes.csv").read_text() != "precious"
    paths, settings = (Path(f"state/minet/{topic}-history").read_text() for topic in ("path", "setting"))
    assert "+my nets/med2\n" in paths and "msp" not in paths
    assert re.findall(r"\+(.*)", settings) == ["msp=2"]


def test_from_tables_to_a_changed_plan_and_its_picture():
    for name in "routes.csv", "sites.csv":
        shutil.copy(EXAMPLES / name, name)
    Path("plan.svg").write_text("precious")
    user = User()
    user.sees("Type help at any prompt")
    user.answers("INPUT FILE:", "help")
    user.sees("workbook")
    user.answers("INPUT FILE:", "routes.csv")
    user.answers("NODE FILE:", "sites.csv")
    user.answers("3:Run):", "help nsc")
    user.sees("sections")
    user.answers("3:Run):", "run")
    user.answers("(Y/N)", "y")
    user.answers("screen):", "y")
    user.answers('a file named "y"? (Y/N)', "n")
    user.answers("screen):", "")
    user.completes("3:END):", {"pl": "an"})
    user.sees("Total", "613.375")
    user.completes("3:END):", {"sh": "ow", " H": "ub", " li": 'port"'})
    user.sees("It carries 15")
    user.completes("3:END):", {"set gy": "őr", " W": "ien", " ca": "pacity="}, "4")
    user.sees("capacity 4 (was unlimited)")
    user.answers("3:END):", "run")
    user.sees("613.375 before the change, infeasible now")
    user.completes("(Y/N)", {"save pro": "blem", "changed.csv": "changed.csv"})
    user.sees("Written: changed.csv and changed.nodes.csv")
    user.completes("(Y/N)", {"save pl": "an.svg"})
    user.answers("plan.svg exists. Replace it? (Y/N)", "y")
    user.sees("Written: plan.svg")
    user.completes("(Y/N)", {"rel": "oad"})
    user.sees("The changes are dropped.")
    user.answers("(Y/N)", "quit")
    user.sees_the_end()
    assert "bottleneck" in Path("plan.svg").read_text(encoding="utf-8")
    assert not Path("y").exists()


def test_through_tee_a_file_is_replaced_only_after_a_yes_and_each_answer_shows_once():
    Path("old.sol").write_text("precious")
    user, screen = User(into="| tee log"), ""
    for prompt, answer in (
        ("FILE: ", "./small"),
        ("Run): ", "3"),
        ("(Y/N) ", "yes"),
        ("screen): ", "./old.sol"),
    ):
        screen += user.sees(prompt)
        user.child.send(f"{answer}\r")
    screen += user.sees("Replace it? (Y/N) ")
    user.child.send(f"n\r{CTRL_D}")
    user.sees_the_end()
    assert (screen.count("yes"), screen.count("./old.sol")) == (1, 1)
    assert Path("old.sol").read_text() == "precious"
    assert "Objective value: 37" in Path("log").read_text()


def test_ctrl_c_while_reading_and_solving_keeps_the_console_and_its_problem():
    write_slow_problem(Path("slow"))
    os.mkfifo("pipe")
    user = User("pipe")
    with Path("pipe").open("w"):
        user.child.send(CTRL_C)
        user.sees("Interrupted.")
    user.answers("INPUT FILE:", "slow")
    user.answers("3:Run):", "msp=2,npa=1,deg=1")
    user.answers("3:Run):", "3")
    user.sees("(Ctrl-C stops)")
    for _ in range(100):  # as if held down
        user.child.send(CTRL_C)
        time.sleep(0.002)
    user.sees("Interrupted.")
    user.child.send("aut=1\r3\r")
    user.sees("OPTIMAL SOLUTION")
    user.answers("(Y/N)", CTRL_D, end="")
    user.sees_the_end()


def test_a_damaged_history_still_gives_its_sound_lines():
    Path("state/minet").mkdir(parents=True)
    Path("state/minet/path-history").write_bytes(b"\xff\x00\n+small\n\n+\x1b[2J\x00\n\xfe")
    user = User()
    user.sees("INPUT FILE:")
    user.child.send(UP)
    user.answers("small", "")
    user.answers("3:Run):", "3")
    user.answers("(Y/N)", "y")
    user.answers("screen):", "3")
    user.sees_the_end()


@pytest.mark.parametrize("term", ["xterm", "dumb"])
def test_an_unwritable_history_on_any_terminal(term):
    Path("state").write_text("not a folder")
    user = User(term=term)
    assert ("\x1b" in user.sees("INPUT FILE:")) == (term != "dumb")
    user.child.send("small\r")
    user.sees("3:Run):")
    user.child.send(CTRL_D)
    user.sees_the_end()


def test_leaving_does_not_wait_for_the_first_compilation(monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", "cache")
    user = User()
    user.answers("INPUT FILE:", "small")
    user.sees("Compiling MINET")
    user.child.send(CTRL_C)
    user.sees("Interrupted.")
    user.answers("INPUT FILE:", CTRL_D, end="")
    user.sees_the_end()


def test_the_table_of_nodes_that_lies_beside_the_arcs_is_pointed_out():
    Path("nodes.csv").rename("arcs.nodes.csv")
    user = User("arcs.csv")
    assert "arcs.nodes.csv lies beside it" in user.answers("NODE FILE:", "quit")
    user.sees_the_end()
