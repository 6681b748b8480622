"""The plan and the sensitivity as minet solve prints them, and the summary's lines for other questions."""

import json
import random
import re
from fractions import Fraction
from pathlib import Path

import networkx
import pytest

from tests.support.command_line import EXAMPLES, assert_in_order, folder, in_folder, minet  # noqa: F401

pytestmark = in_folder

ROUTES = EXAMPLES / "routes.csv", "--nodes", EXAMPLES / "sites.csv"


def solved(text, *flags):
    Path("problem").write_text(text.replace("|", "\n") + "\n")
    return minet("solve", "problem", *flags).out


def test_the_plan_lists_what_flows_by_name_with_the_points_in_line():
    assert minet("solve", *ROUTES, "--plan").out.split("\n\n")[-1].splitlines() == [
        "From         To          Flow  Unit cost     Cost  Note",
        "Győr         Hub         40         4.2   168      full",
        "Győr         Wien         5         9.5    47.5",
        "Pécs         Hub         27.5       5.75  158.125",
        "Hub          Wien        25         2.1    52.5    full",
        "Hub          Graz        27.5       3.4    93.5",
        "Hub          Linz, port  15         6.25   93.75",
        "Total                                     613.375",
        "Supply left  Pécs        12.5",
    ]


def test_the_rows_of_a_plan_add_up_to_its_total():
    *rows, total = (
        line.split() for line in minet("solve", "med2", "--plan").out.split("Note\n")[1].splitlines()
    )
    assert all(int(row[2]) * int(row[3]) == int(row[4]) > 0 for row in rows)
    assert total == ["Total", str(sum(int(row[4]) for row in rows))] == ["Total", "48630"]


def test_a_plan_that_is_not_the_answer_says_so_first():
    status, out, _ = minet("solve", "infeasible", "--plan")
    assert status == 3
    assert_in_order(out, "does not meet every requirement.\nFrom", "Total", "Supply left", "Demand unmet")
    assert "not the answer.\nFrom" in minet("solve", "med2", "--aut", 0, "--max-iterations", 9, "--plan").out


def test_with_the_table_on_standard_output_the_plan_goes_with_the_summary():
    _, out, err = minet("solve", "small", "--plan", "--sensitivity", "-o", "-")
    assert len(out.splitlines()) == 6 + 5
    assert_in_order(err, "OPTIMAL", "Unit cost", "demand_up")


def test_sensitivity_goes_into_a_file_that_can_hold_it_and_is_otherwise_printed():
    assert "demand_up" not in minet("solve", *ROUTES, "--sensitivity", "-o", "out.json").out
    saved = json.loads(Path("out.json").read_text(encoding="utf-8"))
    out = re.sub(" +", " ", minet("solve", *ROUTES, "--sensitivity", "-o", "out").out)
    assert (saved["nodes"][2]["demand_up"], saved["arcs"][4]["capacity_up"]) == (11.05, -1.65)
    assert_in_order(out, "\nWien 11.05 -9.5\n", "\n 5 Hub Wien -1.65 -inf 5.3\n")


def test_without_an_optimum_sensitivity_is_left_out_with_the_reason():
    status, _, err = minet("solve", "infeasible", "--sensitivity", "-o", "out.csv")
    assert (status, "needs an optimum" in err) == (3, True)
    assert "cost_low" not in Path("out.csv").read_text()


def test_gains_are_reported_as_gains():
    out = re.sub(" +", " ", solved("2 2|1 2 3 5|1 2 9 2|-4 4", "--maximize", "--plan", "--sensitivity"))
    assert_in_order(
        out, "value: -17\nTotal gain: 17\n", "Unit gain", "1 2 3 5 15 full", "gain_low", "1 1 2 3 2 inf\n"
    )
    assert "raises the gain by 3" in solved("2 2|1 2 inf 1|2 1 inf 2|0 0", "--maximize")


@pytest.mark.parametrize("aut", [0, 1])
def test_the_minimum_cut_is_as_large_as_the_maximum_flow_and_parts_the_ends(aut):
    rng = random.Random(aut)
    for _ in range(25):
        arcs = {tuple(rng.sample(range(1, 6), 2)): rng.randint(0, 4) for _ in range(6)}
        records = "".join(f"|a {tail} {head} {upper}" for (tail, head), upper in arcs.items())
        out = solved(f"p max 5 {len(arcs)}|n 1 s|n 5 t{records}", "--aut", aut)
        cut = [(int(tail), int(head)) for tail, head in re.findall(r"\((\d) -> (\d)\)", out)]
        assert f"Maximum flow: {sum(map(arcs.get, cut))}\n" in out
        assert not networkx.has_path(networkx.DiGraph([(1, 1), (5, 5), *arcs.keys() - cut]), 1, 5)


PARTIAL = {
    "3 2|1 2 9 1|1 3 9 4|-5 4 4": "The best partial plan ships 5 of 8 at a cost of 8.",
    "2 2|1 2 9 1|1 1 2 0|-9 4": "The best partial plan ships 6 of 9 at a cost of 4.",
    "3 3|1 2 1 -1|2 3 inf -1|3 2 inf 2|-2 2 0": "The best partial plan ships 1 of 2 at a cost of -1.",
    "3 3|1 2 1 1|2 3 inf -1|3 2 inf 0|-2 2 0": "A partial plan ships 1 of 2",
    f"3 3|1 2 1 1|2 3 {2**63 - 2} -1|3 2 inf 0|-2 2 0": "A partial plan ships 1 of 2",
    "p min 2 1|a 1 2 3 9 1": "keeps the lower bounds, but not the balances, at a cost of 3.",
}


@pytest.mark.parametrize("problem", PARTIAL)
def test_a_partial_plan_is_called_the_best_only_if_it_is(problem):
    assert PARTIAL[problem] in solved(problem)
    assert_in_order(solved(problem, "--aut", 0), "NO FEASIBLE", "aut=1 finds")


def test_the_infeasibility_is_explained_only_where_it_counts_both_ends():
    assert_in_order(solved("2 1|1 2 3 1|-100 100"), "infeasibility 194\n", "194 counts both ends: 97")
    assert "both ends" not in solved("2 1|1 2 3 1|-200 100")


def test_a_node_that_limits_is_one_node_in_the_reason():
    Path("n.csv").write_text("node,supply,demand,capacity\nA,9,,\nHub,,,4\nB,,7,\n")
    out = solved("from,to,cost|A,Hub,1|Hub,B,1", "--nodes", "n.csv")
    assert_in_order(out, "Node B needs 7", "Bottleneck: arc 3 (through Hub).")


def test_long_floats_are_shown_to_the_digits_that_they_hold():
    out = solved("p min 2 2|n 1 3|n 2 -3|a 1 2 0 9 0.1234567890123456789|a 1 2 0 9 1e30", "--plan")
    total = re.search(r"Total +(\S+)", out)[1]
    assert len(total) < 18 and abs(Fraction(total) - Fraction("0.3703703670370370367")) < 1e-14
