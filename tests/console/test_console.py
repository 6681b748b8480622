"""The dialogue through a pipe."""

import random
import re
from pathlib import Path

import pytest

from tests.support.command_line import CONTROL, EXAMPLES, assert_in_order, console, folder, in_folder, minet  # noqa: F401

pytestmark = in_folder

COMMAND = "Give command (1:Display, 2:Modify, 3:Run): "
DETAILS = "DO YOU WANT A DETAILED SOLUTION? (Y/N) "
OUTPUT = "OUTPUT FILE (Enter for the screen): "
SELECT = "Select (1:NEW PROBLEM, 2:NEW RUN, 3:END): "


def last_menu(out):
    return {name: int(value) for name, value in re.findall(r"^(\w{3})= (\d+) \(", out, re.M)}


def test_the_dialogue_of_the_guide():
    status, out, _ = console("med2", 2, "msp=2", "ok", 3, "y", "med2.sol", 3)
    out = re.sub(r"(iterations|degenerate|time:) [\d.]+", r"\1 #", out)
    assert status == 0
    assert re.match(r"MINET network LP optimizer V2.00\n.*Maros.*\nMax.*\nDate: \d{4} \w{3} \d\d\n\n", out)
    assert out.split("\n", 5)[5].splitlines() == [
        "INPUT FILE: med2",
        "",
        "Input started:",
        "Problem size: number of nodes (M)      74",
        "              number of arcs  (N)    1399",
        "",
        "Input file: .....med2",
        "",
        "Run parameters",
        "",
        "msp= 1 (1,2).....pricing: 1=sectional, 2=sequential",
        "nsc= 1 (1-n).....number of sectors",
        "ksc= 1 (1-nsc)....number of sectors to be scanned per iteration",
        "kvc= 1 (1-n).....number of candidates per sector",
        "tra= 0 (0-3).....level of iteration report",
        "npa= 3 (0-3).....strategic parameter of sequential pricing",
        "deg= 0 (0-1).....1=anti-degeneracy column selection, 0=no",
        "aut= 0 (0-1).....1=automatic pricing (fastest), 0=as set above",
        "qvf= 0 (0-1).....1=pass over columns sure to be degenerate, 0=no",
        "",
        f"{COMMAND}2",
        'Modification: parameter=value (type "ok" to escape)',
        "> msp=2",
        "> ok",
        f"{COMMAND}3",
        "",
        "End of Phase-I: iterations #, degenerate #, infeasibility 0",
        "End of Phase-II: iterations #, degenerate #, objective 48630",
        "",
        "OPTIMAL SOLUTION",
        "Solution time: # seconds",
        "Objective value: 48630",
        "",
        f"{DETAILS}y",
        f"{OUTPUT}med2.sol",
        "Written: med2.sol",
        "",
        f"{SELECT}3",
    ]
    assert len(Path("med2.sol").read_text().splitlines()) == 1399 + 74


def test_the_example_answers_run_med2_twice_and_save_a_proven_table():
    Path("examples").mkdir()
    Path("med2").rename("examples/med2")
    status, out, _ = minet(typed=(EXAMPLES / "answers.txt").read_text())
    assert (status, out.count("Objective value: 48630\n")) == (0, 2)
    assert "msp=2,npa=1" in out
    assert minet("check", "examples/med2", "med2.sol").status == 0


def test_a_file_on_the_command_line_answers_the_first_question():
    Path("'odd'").write_text(Path("small").read_text())
    assert_in_order(minet("'odd'", typed="3\n").out, "INPUT FILE: 'odd'\n", "Objective value: 37")
    assert_in_order(
        minet("nowhere", typed="small\n").out, "nowhere\n", "nowhere", "INPUT FILE: small", COMMAND
    )


@pytest.mark.parametrize(
    "answer", ["my net", '"my net"', " 'my net' ", "~/my net", r"my\ net", "\ufeffmy net\r"]
)
def test_ways_to_name_a_file(answer, monkeypatch):
    monkeypatch.setenv("HOME", str(Path("small").rename("my net").resolve().parent))
    assert COMMAND in console(answer).out


@pytest.mark.parametrize(
    "answer", ["nowhere", ".", "-", "a\0b", "x" * 300, "small" + " " * 9000 + "x", "~nobody-9"]
)
def test_a_bad_input_file_is_asked_for_again(answer):
    status, out, _ = console(answer, "small")
    assert (status, out.count("INPUT FILE:"), out.count("Input started:")) == (0, 2, 1)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("xyz=1", 'unknown parameter "xyz"'),
        ("msp=x", 'msp needs a whole number, not "x"'),
        ("msp=", 'msp needs a whole number, not ""'),
        ("nsc=1.5", 'nsc needs a whole number, not "1.5"'),
        ("msp=3", "msp=3 is out of range"),
        ("kvc=7", "from 1 to 6 (n)"),
        ("ksc=2", "from 1 to 1 (nsc)"),
        ("msp 2", '"msp 2" has no "="'),
        ("msp=2, npa=9", "npa=9 is out of range"),
    ],
)
def test_a_bad_change_gets_its_own_message_and_changes_nothing(answer, message):
    out = console("small", 2, answer, 1).out
    assert_in_order(out, f"> {answer}\n", message, "> 1\n")
    assert last_menu(out) == last_menu(console("small").out)


@pytest.mark.parametrize(
    "answers",
    [
        (2, " MSP = 2 ", "", "npa=1", "OK", 1),
        (2, "msp=2", 2, "npa=1", 1),
        ("msp=2", "ok", "npa=1", "ok", 1),
        ("msp=2 npa=1", 1),
        (2, "m s p=2,npa=1", 1),
    ],
)
def test_every_habit_of_modifying_works(answers):
    menu = last_menu(console("small", *answers).out)
    assert (menu["msp"], menu["npa"]) == (2, 1)


def test_changes_that_follow_from_another_are_announced():
    out = console("small", "nsc=4", "ksc=3", "aut=1", "tra=1", "nsc=2", 1).out
    assert_in_order(out, "nsc=2\n", "ksc is lowered to 2", "aut=0 is set")
    assert out.count("aut=0 is set") == 1
    assert [last_menu(out)[name] for name in ("nsc", "ksc", "aut")] == [2, 2, 0]


def test_a_parameter_of_the_other_pricing_is_pointed_out():
    out = console("small", "npa=1", "nsc=2", "msp=2 npa=0", "kvc=2").out
    assert re.findall(".*takes effect.*", out) == [
        "npa takes effect with msp=2",
        "kvc takes effect with msp=1",
    ]


@pytest.mark.parametrize(("nodes", "arcs", "aut"), [(1500, 8000, 0), (1501, 0, 1), (2, 8001, 1)])
def test_only_what_the_original_could_load_starts_with_its_pricing(nodes, arcs, aut):
    Path("net").write_text(f"{nodes} {arcs}\n" + "1 2 1 1\n" * arcs + "0\n" * nodes)
    assert last_menu(console("net").out)["aut"] == aut


def test_new_run_keeps_everything_and_starts_cold_and_new_problem_resets():
    out = console("med2", "msp=2", 3, "n", 2, 3, "n", 1, "small", 3, "n", 3).out
    first, second = out.split("INPUT FILE:")[1:]
    phases = re.findall("End of Phase.*", first)
    assert phases[:2] == phases[2:]
    assert (first.count("Input started"), last_menu(first)["msp"], last_menu(second)["msp"]) == (1, 2, 1)
    assert (first.count("Settings"), second.count("Settings")) == (1, 0)


def test_the_table_of_runs_repeats_each_runs_own_figures():
    out = console("med2", "npa=1", 3, "n", 2, "msp=2", "deg=1", 3, "n", 2, "aut=1", 3).out
    counts = [*map(int, re.findall(r"iterations (\d+)", out))]
    rows = [line.split() for line in out[out.rindex("Settings") :].splitlines()[1:4]]
    assert [row[1] for row in rows] == ["msp=1,nsc=1,kvc=1", "msp=2,npa=1,deg=1", "aut=1"]
    assert [int(count) for row in rows for count in row[2:4]] == counts
    assert {row[-1] for row in rows} == {"48630"}


@pytest.mark.parametrize(("file", "verdict"), [("infeasible", "NO FEASIBLE"), ("unbounded", "UNBOUNDED")])
def test_the_same_questions_follow_every_verdict(file, verdict):
    status, out, _ = console(file, 3, "Y", "", 3)
    assert status == 0
    assert_in_order(out, f"\n{verdict} SOLUTION\nSolution time:", DETAILS, OUTPUT, "-3 ", SELECT)
    assert "Objective value" not in out


@pytest.mark.parametrize(("answer", "then"), [(1, "INPUT FILE: "), (2, COMMAND), (3, None)])
def test_a_selection_at_output_file_shows_the_table_and_is_obeyed(answer, then):
    rest = console("small", 3, "y", answer).out.split(OUTPUT)[1]
    assert "-5 " in rest
    assert SELECT not in rest
    assert rest.endswith(f"{then}\n") if then else rest.splitlines()[-1].split()[0] == "-5"


def test_inputs_are_never_overwritten_and_other_files_are_without_a_question():
    Path("link").symlink_to("arcs.csv")
    before = [Path(name).read_bytes() for name in ("arcs.csv", "nodes.csv")]
    out = console("arcs.csv", "nodes.csv", 3, "y", "link", "./nodes.csv", "no/folder", ".", "small", 3).out
    assert (out.count(OUTPUT), out.count("Written"), out.count("Replace")) == (5, 1, 0)
    assert [Path(name).read_bytes() for name in ("arcs.csv", "nodes.csv")] == before
    assert "Wien" in Path("small").read_text(encoding="utf-8")


def test_a_table_of_arcs_is_followed_by_the_node_file_until_one_is_right():
    Path("bad.csv").write_text("node,demand\nWien,lots\n")
    out = console("arcs.csv", "nowhere", "bad.csv", "-", "nodes.csv", 3, "y", "plan.csv", 3).out
    assert (out.count("NODE FILE: "), out.count("INPUT FILE: ")) == (4, 1)
    assert_in_order(out, "bad.csv:2:", "value: 0.75\nUnused supply: 0.5 (at node Győr)", "plan.nodes.csv")
    assert "Objective value: 0\n" in console("arcs.csv", "", 3).out


@pytest.mark.parametrize(
    ("answers", "status"),
    [
        ((), 0),
        (("nowhere",), 2),
        (("nowhere", ""), 2),
        (("nowhere", "small"), 0),
        (("small", 7), 2),
        (("small", 2), 0),
        (("small", 2, "msp=9"), 2),
        (("small", 2, "msp=9", "msp=2"), 0),
        (("small", 3), 0),
        (("small", 3, "maybe"), 2),
        (("small", 3, "y", "small"), 2),
        (("small", 3, "y", "small", ""), 0),
        (("small", 3, "n", 4), 2),
        (("small", 3, "n", "\x1a"), 0),
        (("arcs.csv",), 0),
        (("arcs.csv", "nowhere"), 2),
    ],
)
def test_the_status_at_the_end_of_input(answers, status):
    assert console(*answers).status == status


FILES = ["small", "infeasible", "unbounded", "arcs.csv", "nodes.csv", "out", "out.csv", "out.json", ".", "-"]
WORDS = [*FILES, *"123yn", "ok", "", "msp=2", "npa=0", "nsc=3", "ksc=2", "kvc=2", "deg=1", "aut=1", "tra=3"]
NOISE = [*"=,;-+ \t\r\0\x1b\x07\x9b\"'\\.*%{}9²٣é\udcff\u202e", "9" * 30, "9" * 5000]
SCRIPTS = [
    ["small", "2", "nsc=3", "ksc=2", "ok", "3", "y", "out.csv", "2", "tra=3", "3", "y", "", "1"],
    ["arcs.csv", "nodes.csv", "aut=1", "3", "y", "out.json", "2", "tra=2", "3", "y", "1"],
    ["infeasible", "tra=1", "3", "n", "1", "unbounded", "deg=1", "3", "y", "out", "1"],
]


def fuzzed_answers(rng):
    """Right answers with slips. None holds a slash or a tilde, so files stay in the working folder."""
    answers = [answer for script in rng.sample(SCRIPTS, 2) for answer in script]
    for _ in range(rng.randint(1, 8)):
        place = rng.randrange(len(answers))
        word, cut = rng.choice([answers[place], rng.choice(WORDS)]), rng.randint(0, 6)
        slip = word[:cut] + rng.choice(NOISE) + word[cut + rng.randint(0, 1) :]
        answers[place : place + rng.randint(0, 1)] = rng.choice([[], [word], [slip], [slip]])
    return answers


def test_fuzzed_dialogues_end_in_order():
    seeds = range(50)
    problems = {file: file.read_bytes() for file in Path().iterdir()}
    runs = 0
    for seed in seeds:
        status, out, _ = console(*fuzzed_answers(random.Random(seed)))
        assert status in (0, 2), seed
        assert not CONTROL.search(out), seed
        runs += out.count("Solution time")
        for file, content in problems.items():  # one that was not the input may have become the output
            file.write_bytes(content)
    assert runs > len(seeds)
    assert not [*Path().glob(".minet-*")]
