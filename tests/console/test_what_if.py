"""plan, show, set and run: understanding a plan and changing it."""

import re
from pathlib import Path

import pytest

from tests.support.command_line import EXAMPLES, assert_in_order, folder  # noqa: F401
from tests.support.dialogue import ROUTES, replies, reply, routes, tables  # noqa: F401

pytestmark = pytest.mark.usefixtures("routes")


def test_plan_needs_a_run_and_says_when_it_is_out_of_date():
    _, early, _, fresh, _, stale, _, undone = replies(
        "small", "plan", 3, "plan", "set 1 3 cost=9", "plan", "set 1 3 cost=1", "plan"
    )
    assert "no solution yet" in early
    assert fresh.endswith("Total 37\n") and undone == fresh
    assert stale.startswith(fresh) and "has changed since" in stale
    assert "has changed since" in reply("small", 3, "set 1 3 cost=9", "y", "")


def test_show_gives_data_before_a_run_and_flows_and_worth_after_it():
    before, _, wien, gyor, arc, idle = replies(
        *ROUTES, "show Wien", 3, "show Wien", "show Győr", "show Hub Wien", "show Pécs Graz"
    )[2:]
    assert_in_order(before, "Node Wien: demand 30.", "Capacity Unit cost", "2 Győr Wien inf 9.5", "Type run")
    assert_in_order(wien, "5 Hub Wien 25 25 2.1", "More demand here raises the total cost by 11.05 a unit")
    assert "Less supply here raises the total cost by 1.55 a unit" in gyor
    assert_in_order(
        arc, "carries 25 at a cost of 52.5, and is full", "lowers the total cost by 1.65", "5.3 or less"
    )
    assert_in_order(idle, "carries nothing", "not full", "9.15 or more")


def test_what_show_promises_is_what_a_change_gives():
    assert "(-1.65)" in reply(*ROUTES, 3, "set Hub Wien capacity=26", "run")
    assert "(+11.05)" in reply(*ROUTES, 3, "set Wien demand=31", "run")
    assert "No flow has moved" in reply(*ROUTES, 3, "set Hub Wien cost=5.299", "run")
    assert "has moved on" in reply(*ROUTES, 3, "set Hub Wien cost=5.301", "run")


def test_without_spare_supply_show_names_the_cheapest_source():
    text = reply("small", 3, "show 4")
    assert_in_order(
        text, "no feasible solution", "no spare supply", "from 1, the cheapest source", "by 4 a unit"
    )


@pytest.mark.parametrize("file", ["infeasible", "unbounded"])
def test_without_an_optimum_there_is_no_price_and_the_plan_warns(file):
    shown, plan = replies(file, 3, "show 2", "plan")[2:]
    assert f"ended {file}" in shown and "a unit" not in shown
    assert re.search("(NO FEASIBLE|UNBOUNDED) SOLUTION: ", plan)


def test_a_run_after_a_change_says_what_moved_and_is_marked():
    text = reply("small", 3, "n", "set 3 5 capacity = 5.5, cost=1.75", 2, 3)
    assert_in_order(
        text,
        "Total cost: 37 before the change, 34.125 now (-2.875).",
        "on 3 arcs",
        "2 5 1 0.5 -0.5",
        "\n 1 msp",
        "\n*2 msp",
    )
    assert "37 before the change, infeasible now." in reply("small", 3, "set 4 demand=5", "run")
    assert "before the change" not in reply("small", 3, "set 4 demand=5", "run", "run")


def test_flows_that_move_between_equal_optima_are_called_a_tie():
    Path("two").write_text("2 2\n1 2 9 2\n1 2 9 1\n-3 3\n")
    assert "tied" in reply("two", 3, "set arc 1 cost=1", "run")
    assert "tied" not in reply("two", 3, "set arc 1 cost=0", "run")


def test_split_nodes_and_unlimited_supply():
    files = EXAMPLES / "recipes/depot.csv", EXAMPLES / "recipes/depot.nodes.csv"
    depot, mill, _, _, run = replies(
        *files, 3, "show Depot", "show Mill", "set Depot capacity=70", "set Shop demand=1000", "run"
    )[3:]
    assert_in_order(
        depot, "Mill Depot 60", "Depot Shop 60", "(through Depot)", "lowers the total cost by 2.5"
    )
    assert mill.startswith("Node Mill: supply unlimited, 100 used.")
    assert_in_order(run, "Objective value: 4825\n", "through Depot 60 70 10")
    assert "Unused" not in run
    assert "infeasible now" in reply(*files, 3, "set Mill supply=5", "run")
    assert "OPTIMAL" in reply(*files, "set Mill supply=5", "set Mill supply=unlimited", "run")


def test_a_change_after_which_no_stand_in_for_an_unlimited_supply_would_do_is_refused():
    files = tables("from,to,cost|A,B,1|B,C,1", "node,supply,demand|A,unlimited,|B,1,|C,,5")
    assert "cannot be unlimited" in reply(*files, "set A B cost=-1")


def test_the_words_take_numbers_beyond_64_bits():
    arcs = "a 1 2 0 0.1 0.3333333333333333\na 1 2 0 9 1e30\na 1 2 0 9 2.5\n"
    Path("wide").write_text(f"p min 2 3\nn 1 0.30000000000000004\nn 2 -0.3\n{arcs}")
    answers = "plan", "show 2", "show arc 1", "set arc 3 cost=1.5", "run", "save p.svg", "save problem p.min"
    plan, node, arc, _, run, *saved = replies("wide", 3, *answers)[2:]
    assert "Total 0.533333333333333\n" in plan and "lowers the total cost by 2.5 a unit" in node
    assert "lowers the total cost by 2.16666666666" in arc
    assert_in_order(run, "0.333333333333333 now (-0.2).", "No flow has moved")
    assert saved == ["Written: p.svg\n", "Written: p.min\n"]


def test_what_floats_leave_over_is_no_flow_no_room_and_no_supply():
    thirds = f"A,{1 / 3},|B,{2 / 3},|C,,1.0|D,1e-17,"
    files = tables("from,to,cost,capacity|A,H,1,|B,H,1,|H,C,1,1|D,C,9,", f"node,supply,demand|{thirds}")
    run, plan, shown = replies(*files, 3, "plan", "show H C")[2:]
    assert "Unused" not in run and "D C" not in plan and "left" not in plan
    assert "H C 1 1 1 full" in plan and "is full" in shown
    assert "No flow has moved" in reply(*files, 3, "set D C cost=0", "run")


def test_a_tiny_flow_at_a_huge_cost_stays_in_the_plan():
    arcs = "from,to,cost,lower|A,B,1,|A,B,1e30,1e-14"
    plan = reply(*tables(arcs, f"node,supply,demand|A,1,|B,,{1 / 3}"), 3, "plan")
    assert re.search(r"\nA B 0\.0{13}\d+ 10{30} ", plan)


def test_a_rate_is_not_promised_for_a_change_of_any_size():
    shown, _, run = replies(*ROUTES, 3, "show Hub Wien", "set Hub Wien capacity=30", "run")[3:]
    assert "by 1.65 a unit, at first" in shown and "(-4.125)" in run  # and not 5 * 1.65
    assert "(the same)" in reply(*ROUTES, 3, "set Pécs Graz cost=12", "run")


def test_gains_are_shown_and_set_as_gains():
    answer = f"{EXAMPLES / 'recipes/skills.csv'} --assign --maximize"
    shown, changed, run = replies(answer, 3, "show Audit Ann", "set Dee Care cost=10", "run")[2:]
    assert_in_order(shown, "unit gain 9", "gain of 9", "unit gain is 7 or more")
    assert "unit gain 10 (was 4)" in changed
    assert "Total gain: 24 before the change, 27 now (+3)." in run


def test_a_maximum_flow_is_spoken_of_as_a_flow():
    shown, _, run = replies(EXAMPLES / "recipes/pipes.max", 3, "show 2 3", "set 2 3 capacity=3", "run")[2:]
    assert "raises the total flow by 1" in shown and "cost" not in shown
    assert_in_order(run, "Maximum flow: 10", "9 before the change, 10 now", "on 3 arcs")
