"""minet solve, check and convert, and the command line around them."""

import json
import re
from pathlib import Path

import pytest

from minet import __version__
from minet.console.output import Output
from minet.numerics import solving
from minet.parameters import PARAMETERS
from tests.support.command_line import console, finished, folder, in_folder, minet, process  # noqa: F401

pytestmark = in_folder


def untimed(text):
    return re.sub(r"[\d.]+ seconds", "", text)


@pytest.mark.parametrize(("file", "status"), [("small", 0), ("infeasible", 3), ("unbounded", 4)])
def test_solve_prints_the_consoles_lines_and_tells_the_verdict_by_its_status(file, status):
    outcome = minet("solve", file, "--msp", 2, "--tra", 1)
    assert (outcome.status, outcome.err) == (status, "")
    assert f"3\n\n{untimed(outcome.out)}\nDO YOU" in untimed(console(file, "msp=2", "tra=1", 3).out)


def test_the_small_example_has_the_solution_that_its_comments_give():
    status, out, err = minet("solve", "small", "-o", "-")
    records = [line.split() for line in out.splitlines()]
    assert (status, len(records)) == (0, 6 + 5)
    assert [record[-4] for record in records[:6]] == ["4", "2", "3", "1", "2", "5"]
    assert [int(record[-1]) - int(records[6][-1]) for record in records[6:]] == [0, -1, 1, 4, 6]
    assert "Objective value: 37\n" in err


@pytest.mark.parametrize("limit", [("--max-iterations", 5), ("--time-limit", 0)])
def test_a_run_stopped_at_a_limit_is_not_passed_off_as_optimal(limit):
    status, out, _ = minet("solve", "med2", "--aut", 0, *limit)
    assert status == 5
    assert re.search(r"^STOPPED: (iteration|time) limit reached", out, re.M)
    assert "OPTIMAL" not in out
    assert "Objective value" not in out


@pytest.mark.parametrize(("flags", "aut"), [((), 1), (("--tra", 1), 1), (("--npa", 3), 0), (("--aut", 0), 0)])
def test_a_pricing_flag_turns_the_automatic_mode_off(flags, aut, monkeypatch):
    seen, solve = [], solving.solve
    monkeypatch.setattr(
        solving, "solve", lambda *args, **kwargs: seen.append(args[1]) or solve(*args, **kwargs)
    )
    assert minet("solve", *flags, "small").status == 0
    assert seen[0].aut == aut


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve", "FILE"),
        ("solve nowhere", "nowhere"),
        ("solve small --msp 3", "out of range"),
        ("solve small --msp x", "--msp"),
        ("solve small --time-limit nan", "seconds"),
        ("solve small --time-limit -1", "seconds"),
        ("solve small --max-iterations -1", "whole number"),
        ("solve small -o small", "never overwritten"),
        ("solve arcs.csv --nodes nodes.csv -o nodes.csv", "never overwritten"),
        ("solve small -o no/folder", "there is no folder no"),
        ("solve small -o .", "names a folder"),
        ("solve small -o routes.ods", "end the name in"),
        ("solve small --column price=Rate", "the roles are from, to"),
        ("check small out --column cost", "not ROLE=HEADING"),
        ("convert small out --column cost=a --column COST=b", "cost twice"),
        ("small --plan", 'did you mean "minet solve'),
        ("solve small msp=2", "write --msp 2"),
        ("compare small --msp 2", "like msp=2,npa=1"),
        ("solve arcs.csv nodes.csv", "follows --nodes"),
        ("convert small out.mps", "cannot be written as .mps"),
        ("slove small", 'did you mean "minet solve'),
        ("chekc small out", 'did you mean "minet check'),
        ("check small nowhere", "nowhere"),
        ("check - -", "not both"),
        ("convert small small --to dimacs", "never overwritten"),
        ("convert arcs.csv out --to minet", "decimal"),
        ("convert small out --to xml", "xml"),
    ],
)
def test_bad_input_or_usage_is_refused_before_any_run(arguments, message):
    before = {file: file.read_bytes() for file in Path().iterdir()}
    status, out, err = minet(*arguments.split())
    assert (status, out) == (2, "")
    assert message in err
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_a_flag_that_the_pricing_does_not_use_is_pointed_out():
    assert minet("solve", "small", "--npa", 1).err == "Note: npa takes effect with msp=2\n"
    assert minet("solve", "small", "--npa", 1, "--msp", 2).err == ""


@pytest.mark.parametrize(
    ("name", "found"), [("plan", "the first record of a solution"), ("plan.json", "JSON")]
)
def test_a_solution_in_the_place_of_the_problem_is_recognised(name, found):
    minet("solve", "med2", "-o", name)
    assert minet("check", name, "med2").err.startswith(f"{name}:1: found {found}, expected")


def test_a_table_sent_down_a_pipe_is_utf8_in_any_locale():
    child = process(
        "solve", "arcs.csv", "--nodes", "nodes.csv", "-o", "-", env={"PYTHONIOENCODING": "cp1252"}
    )
    assert "Győr".encode() in child.communicate()[0]


def test_a_terminal_without_a_size_like_nul_on_windows_is_written_to_as_a_file(monkeypatch):
    with Path("out").open("w") as stream:
        monkeypatch.setattr(stream, "isatty", lambda: True)
        Output(stream).explain("word " * 30)
    assert Path("out").read_text() == "word " * 30 + "\n"


def test_the_problem_can_come_from_standard_input():
    assert "Objective value: 37\n" in minet("solve", "-", typed=Path("small").read_text()).out


@pytest.mark.parametrize("name", ["plan", "plan.csv", "plan.json"])
def test_check_proves_what_solve_saves(name):
    assert minet("solve", "arcs.csv", "--nodes", "nodes.csv", "-o", name).status == 0
    assert minet("check", "arcs.csv", name, "--nodes", "nodes.csv").status == 0


def test_check_rejects_a_changed_flow():
    minet("solve", "small", "-o", "plan.json")
    plan = json.loads(Path("plan.json").read_text())
    plan["arcs"][0]["flow"] += 1
    Path("plan.json").write_text(json.dumps(plan))
    status, out, _ = minet("check", "small", "plan.json")
    assert status == 1
    assert "node 1" in out


@pytest.mark.parametrize("arguments", [["out.min"], ["out", "--to", "dimacs"]])
def test_convert(arguments):
    assert minet("convert", "small", *arguments).status == 0
    assert "p min 5 6" in Path(arguments[0]).read_text()
    assert "Objective value: 37\n" in minet("solve", arguments[0]).out


def test_every_command_takes_the_options_for_reading_and_says_how_it_read():
    Path("lanes.csv").write_text("Von,Nach,Erlös,Menge\nA,B,3,4\nA,B,2,9\n", encoding="utf-8")
    Path("lanes.nodes.csv").write_text("node,demand\nA,-5\nB,5\n")
    columns = [f"--column={pair}" for pair in ("from=Von", "to=Nach", "cost=Erlös", "capacity=Menge")]
    for command, rest, shown in [
        ("solve", ["-o", "out.xlsx"], "Total gain: 14"),
        ("check", ["out.xlsx"], "PROVEN OPTIMAL"),
        ("compare", ["aut=0", "aut=1"], "objective -14"),
        ("convert", ["-", "--to", "dimacs"], "a 1 2 0 4 -3"),
    ]:
        status, out, err = minet(command, "lanes.csv", *rest, *columns, "--maximize")
        assert (status, shown in out, "Erlös" in err, "lanes.nodes.csv" in err) == (0, True, True, True)
    assert "never overwritten" in minet("solve", "lanes.csv", *columns, "-o", "lanes.nodes.csv").err


def test_convert_can_leave_no_arc_unlimited():
    Path("open").write_text("2 1\n1 2 inf 3\n-4 4\n")
    assert " -1 " in minet("convert", "open", "-", "--to", "dimacs").out
    assert minet("convert", "open", "out.min", "--finite").status == 0
    assert " -1 " not in Path("out.min").read_text()
    assert "Objective value: 12\n" in minet("solve", "out.min").out


def test_help_and_version():
    assert minet("--version") == (0, f"minet {__version__}\n", "")
    for command in "solve", "check", "compare", "convert", "compile":
        assert f"\n  {command} " in minet("--help").out
        assert minet(command, "--help").out.startswith(f"usage: minet {command}")
    assert all(f"--{name} N" in minet("solve", "-h").out for name in PARAMETERS)


@pytest.mark.parametrize(("arguments", "shown"), [(["--help"], "usage:"), ([], "INPUT FILE:")])
def test_help_and_the_first_prompt_load_neither_numpy_nor_numba(arguments, shown):
    status, out, imports = finished(process(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"}))
    assert (status, shown in out, "minet.cli" in imports) == (0, True, True)
    assert not re.search("numpy|numba", imports)
