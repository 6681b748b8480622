"""The console's words through a pipe: where they work, their help, and slips in typing them."""

import random
import re
import shutil
from pathlib import Path

import pytest

from minet.console.prompts import WORDS
from minet.parameters import PARAMETERS
from tests.support.command_line import CONTROL, assert_in_order, console, folder  # noqa: F401
from tests.support.dialogue import ROUTES, replies, reply, routes, tables  # noqa: F401

pytestmark = pytest.mark.usefixtures("routes")


def test_help_is_given_at_every_prompt_and_changes_nothing():
    answers = [*ROUTES, 2, "ok", 3, "y", "out", 2]
    helped = replies(*(typed for answer in answers for typed in ("?", answer)))
    for text, clue in zip(
        helped[::2], ["workbook", "demand", "1, 2, 3", " ok ", "plan", "Y, N", ".png", "end"], strict=True
    ):
        assert clue in text
    assert all(f"\n {word}" in helped[-2] for word in WORDS)
    untimed = [re.sub(r"[\d.]+ seconds", "", "".join(texts)) for texts in (helped[1::2], replies(*answers))]
    assert untimed[0] == untimed[1]


def test_every_word_and_parameter_has_its_help():
    names = [*WORDS, *PARAMETERS]
    for name, text in zip(names, replies("small", *(f"HELP {name}" for name in names))[1:], strict=True):
        assert text.lstrip().startswith(name)
    assert "did you mean nsc?" in reply("small", "help nscc")


def test_in_a_script_help_and_quit_and_y_are_names_of_files_and_there_is_no_hint():
    shutil.copy("small", "help")
    out = console("help", 3, "y", "quit", 2, 3, "y", "y").out
    assert_in_order(out, "Objective value: 37", "Written: quit", "Written: y")
    assert "Type help" not in out


@pytest.mark.parametrize("before", [[], [7], [2], [3], [3, "n"]])
def test_quit_ends_the_program(before):
    status, out, _ = console("small", *before, "Quit", 1)
    assert (status, out.endswith("Quit\n")) == (0, True)


@pytest.mark.parametrize(
    ("way", "prompt"), [([], "DO YOU"), (["n"], "Select"), (["n", 2], "Give"), (["n", 2, 2], "> ")]
)
def test_the_words_return_to_their_prompt(way, prompt):
    words = ["plan", "show 3", "set 1 3 cost=2", "save out", "save problem out.min", "reload", "help"]
    out = console("small", 3, *way, *words).out
    assert all(re.search(f"^{prompt}.*{word}$", out, re.M) for word in words)
    assert out.splitlines()[-1].startswith(prompt)
    assert "is not" not in out


@pytest.mark.parametrize(
    "name", ['Hub "Linz, port"', "hub 'LINZ, PORT'", "Hub Linz, port", "arc 7", 'Hub -> "Linz, port"', "6 5"]
)
def test_ways_to_name_an_arc(name):
    assert reply(*ROUTES, f"show {name}").startswith('Arc 7 (Hub -> "Linz, port")')


def test_awkward_names_can_be_typed():
    files = tables('from,to,cost|arc,O\'Hare,1|O\'Hare,a=b,1|a=b,"5"" x",1|20,1,1', "node,demand|arc,0")
    texts = replies(
        *files, "show arc O'Hare", 'set O\'Hare "a=b" cost=2', 'show "5"" x"', "show 1", "show 2"
    )[2:]
    assert [text.split(":")[0] for text in texts[:4]] == [
        "Arc 1 (arc -> O'Hare)",
        "Arc 2 (O'Hare -> a=b)",
        'Node 5" x',
        "Node 1",
    ]
    assert "no node" in texts[4]  # not the second in the list


SLIPS = {
    "plna": "did you mean plan?",
    "shwo Wien": "did you mean show?",
    "ste Hub Wien cost=1": "did you mean set?",
    "show Wein": "did you mean Wien?",
    "show gyor": "did you mean Győr?",
    "show Linz": 'did you mean "Linz, port"?',
    "show Wien Hub": "did you mean arc 5 (Hub -> Wien)?",
    "show arc 8": "no arc 8",
    "show": "show NODE",
    "set Hub Wien": "cost=3",
    "set Hub Wien cots=1": "did you mean cost?",
    "set Hub Wien cost=1,5": 'not "1,5"',
    "set Hub Wien cost=nan": 'not "nan"',
    "set Hub Wien cost=inf": "capacity=0 closes",
    "set Hub Wien cost=1 cost=2": "twice",
    "set Hub Wien cost=1 lower=26": "below the lower bound 26",
    "set Hub Wien demand=1": 'no "demand"',
    "set Hub capacity=1": 'no "capacity"',
    "set Wien demand=1 supply=2": "one of them",
    "set msp=2": "needs no set",
    "save": "name a file",
    "save problem": "name a file",
    "save sites.csv": "never overwritten",
    "save problem routes.csv": "never overwritten",
    "save no/folder.csv": "cannot be written",
}


def test_a_slip_is_explained_and_changes_and_loses_nothing():
    before = {file: file.read_bytes() for file in Path().iterdir()}
    plan, *texts, after = replies(*ROUTES, 3, "n", 2, "plan", *SLIPS, "plan")[5:]
    for (slip, message), text in zip(SLIPS.items(), texts, strict=True):
        assert message in text, slip
    assert after == plan
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_parallel_arcs_are_all_shown_but_set_needs_one():
    Path("twins").write_text("2 3\n1 2 1 1\n1 2 9 2\n1 1 4 0\n-3 2\n")
    shown, refused, done, loop = replies(
        "twins", "show 1 2", "set 1 2 cost=0", "set arc 2 cost=0", "show 1 1"
    )[1:]
    assert_in_order(shown, "Arc 1 ", "Arc 2 ")
    assert "arcs 1 and 2 are parallel" in refused
    assert done.startswith("Arc 2 (1 -> 2): unit cost 0 (was 2).")
    assert loop.startswith("Arc 3 (loop at 1)")


PARTS = [*WORDS, "problem", "arc", "through", "Hub", "Wien", '"Linz, port"', "1", "7", "->", "out", "out.min"]
PARTS += [
    f"{field}={value}"
    for field in ("cost", "capacity", "lower", "demand", "supply")
    for value in (0, -2.5, "inf", "1e30", "1e-30")
]
PARTS += ["=", '"', "'", "\x1b", "\udcff", "9" * 30, "²", "--nodes"]


def test_fuzzed_words_end_in_order():
    rng = random.Random(1)
    starts = [
        "show",
        "set",
        "set Hub Wien",
        "set Hub Wien",
        "set arc 1",
        "set Wien",
        "save",
        "save problem",
        "help",
        "",
    ]
    for _ in range(8):
        lines = [
            " ".join([rng.choice(starts), *rng.choices(PARTS, k=rng.choice([1, 1, 2, 3]))]) for _ in range(60)
        ]
        lines[::6] = ["run"] * 10
        lines[1::12] = ["show Hub Wien", "show Wien", "plan", "show Győr", "plan"]
        status, out, _ = console(*ROUTES, *(line for line in lines if line.strip() not in ("quit", "1")))
        assert status in (0, 2) and not CONTROL.search(out)
