"""The words for a run: trace, surplus, reasons, and the table of runs."""

import re
from pathlib import Path

import pytest

from minet.parameters import Parameters
from minet.report import Run, table_of_runs
from minet.result import Status
from tests.support.command_line import folder, in_folder, minet  # noqa: F401

pytestmark = in_folder


def solved(text, *flags):
    Path("problem").write_text(text.replace("|", "\n") + "\n")
    return minet("solve", "problem", *flags).out


def after_time(out):
    return out.split(" seconds\n")[1].splitlines()


def reasons(out):
    return [line for line in after_time(out) if "partial plan" not in line and "both ends" not in line]


def test_the_infeasible_example_names_its_bottleneck():
    assert after_time(minet("solve", "infeasible").out) == [
        "Nodes 4 and 5 need 9, but the arcs into them carry at most 6; 3 short.",
        "Bottleneck: arcs 4 (2 -> 4) and 5 (3 -> 5).",
        "The infeasibility 6 counts both ends: 3 that cannot arrive and 3 that cannot leave.",
        "The best partial plan ships 6 of 9 at a cost of 21.",
    ]


REASONS = {
    "3 3|1 2 2 1|2 3 9 1|3 2 9 1|-5 2 3": [
        "Node 1 supplies 5, but the arc out of it carries at most 2; 3 too much.",
        "Bottleneck: arc 1 (1 -> 2).",
    ],
    "3 2|1 2 9 1|2 1 9 1|-2 -3 5": ["Node 3 needs 5, but no arc leads into it; 5 short."],
    "3 2|1 2 9 1|2 3 9 1|4 0 -4": [
        "Node 1 needs 4, but no arc leads into it; 4 short.",
        "No arc leaves a supply or enters a demand: are the signs reversed?",
    ],
    "2 1|1 2 9 1|-4 6": ["Demand exceeds supply: the nodes need 6 in all, but supply 4; 2 short."],
    "p min 3 4|a 1 2 0 9 0|a 2 1 0 9 0|a 1 3 0 0.5 0|a 3 2 2 9 0": [
        "Lower bounds force 2 out of node 3, but the arc into it carries at most 0.5; 1.5 short.",
        "Bottleneck: arc 3 (1 -> 3). Forced: arc 4 (3 -> 2).",
    ],
    "p min 3 4|n 1 1|n 3 -1|a 1 2 0 9 0|a 2 1 0 9 0|a 1 3 0 2 0|a 3 2 4 9 0": [
        "Node 3 needs 1 and lower bounds force 4 out of it, but the arc into it carries at most 2; 3 short.",
        "Bottleneck: arc 3 (1 -> 3). Forced: arc 4 (3 -> 2).",
    ],
    "p min 3 3|n 1 -1|n 3 1|a 1 2 0 9 0|a 2 1 0 9 0|a 3 2 4 9 0": [
        "Lower bounds force 4 out of node 3, but it supplies only 1 and no arc leads into it; 3 short.",
        "Forced: arc 3 (3 -> 2).",
    ],
    "from,to,cost|A,B,-0.75|B,A,0.5": [
        "Arcs 1 and 2 form a cycle with no limit: A -> B -> A.",
        "Each unit sent round it lowers the cost by 0.25.",
    ],
    "p min 1 1|a 1 1 0 -1 -3": [
        "Arc 1 forms a cycle with no limit: 1 -> 1.",
        "Each unit sent round it lowers the cost by 3.",
    ],
}


@pytest.mark.parametrize("aut", [0, 1])
@pytest.mark.parametrize("problem", REASONS)
def test_reasons(problem, aut):
    lines = reasons(solved(problem, "--aut", aut))
    turned = [line.replace("2 and 1", "1 and 2").replace("B -> A -> B", "A -> B -> A") for line in lines]
    assert turned == REASONS[problem]


def test_loops_are_blamed_only_if_they_cannot_take_the_surplus():
    first, *rest = reasons(solved("2 2|1 2 9 1|1 1 2 0|-9 4"))
    assert re.match("The loops cannot take the surplus: supply exceeds demand by 5,.* 3 cannot leave", first)
    assert "arc 2 (loop at 1)" in rest[-1]
    assert "surplus" not in solved("2 2|1 2 1 1|1 1 20 0|-9 4")


def test_long_lists_are_cut():
    ring = "".join(f"|{k} {k % 40 + 1} inf -1" for k in range(1, 41))
    route = after_time(solved(f"40 40{ring}|{'0 ' * 40}"))[0]
    assert re.fullmatch(r"Arcs (\d+, ){4}\d+ and 35 more form .*: (\d+ -> ){6}\.\.\. -> \d+\.", route)
    unused = after_time(solved(f"40 0|{'-2 ' * 40}"))[1]
    assert re.fullmatch(r"Unused supply: 80 \((2 at node \d, ){4}2 at node 5 and 35 more\)", unused)


@pytest.mark.parametrize(("level", "fields"), [(1, 6), (2, 9), (3, 9)])
def test_the_trace_has_a_line_for_each_iteration(level, fields):
    out = minet("solve", "small", "--aut", 0, "--tra", level).out
    lines = [line.split() for line in out.splitlines() if re.fullmatch(r"[-\d ]+", line)]
    total = sum(map(int, re.findall(r"iterations (\d+)", out)))
    assert [(int(line[0]), len(line)) for line in lines] == [(k + 1, fields) for k in range(total)]
    assert out.count("|") == (6 * total if level == 3 else 0)
    assert max(map(len, out.splitlines())) <= 80


def test_the_trace_speaks_in_the_users_names_and_units():
    out = minet("solve", "arcs.csv", "--nodes", "nodes.csv", "--aut", 0, "--tra", 2).out
    assert out.splitlines()[1].split()[:7] == ["1", "1", "1", "-Wien", "1.5", "0.5", "2"]
    assert "objective 0.75\n" in out


def test_rounding_is_stated_in_the_summary_and_notices_on_standard_error():
    Path("fine").write_text("p min 2 2\na 1 2 0 1 0.12345678901234567\na 1 2 0 1 12345.678\n")
    assert re.match("Note: .*round", after_time(minet("solve", "fine").out)[-1])
    Path("twice").write_text("from,to,cost\nWien,Graz,1\nGraz,WIEN,1\n")
    assert re.search("Note: .*WIEN", minet("solve", "twice").err)


def test_only_a_narrow_window_shortens_the_figures_of_a_run():
    parameters = Parameters(nsc=1448, kvc=1449, deg=1, aut=0)
    run = Run(parameters, Status.OPTIMAL, "1234567890123", (1234567, 2765433), 10**6, 10**10, 12.5)
    wide, narrow = table_of_runs([run])[1], table_of_runs([run], width=80)[1]
    start = ["1", "msp=1,nsc=1448,kvc=1449,deg=1", "1234567", "2765433", "25%"]
    assert wide.split() == [*start, "10000000000", "12.500", "1234567890123"]
    assert narrow.split() == [*start, "10000M", "12.500", "optimal"]
    assert len(narrow) <= 80
