"""A program and a script written against release 0.1.0 must keep working. Add to these; never change them."""

import math
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest

import minet
from minet.networkx import network_simplex
from tests.support.command_line import folder, in_folder  # noqa: F401
from tests.support.command_line import minet as command

pytestmark = in_folder


@pytest.mark.parametrize(
    ("settings", "plain", "with_deg"),
    [
        ({"aut": 0}, (962, 113), (959, 95)),
        ({"msp": 2, "npa": 0}, (1061, 167), (719, 93)),
        ({"msp": 2, "npa": 1}, (1061, 167), (719, 93)),
        ({"msp": 2, "npa": 2}, (3620, 728), (1311, 88)),
        ({"msp": 2, "npa": 3}, (1418, 575), (769, 129)),
        ({"nsc": 37, "ksc": 4, "kvc": 2}, (565, 49), (735, 109)),
        ({"nsc": 37, "kvc": 38}, (657, 97), (846, 164)),
        ({"nsc": 1399, "ksc": 9}, (649, 65), (732, 103)),
        ({"kvc": 1399}, (1061, 167), (719, 93)),
    ],
)
def test_the_iterations_of_the_guides_rules_and_how_many_are_degenerate(settings, plain, with_deg):
    solutions = [minet.solve(minet.read("med2"), **settings, deg=deg) for deg in (0, 1)]
    assert [(solution.iterations, solution.degenerate) for solution in solutions] == [plain, with_deg]


def test_a_program_that_solves_changes_and_proves():
    problem = minet.Problem(
        tail=[0, 0, 1],
        head=[1, 2, 2],
        cost=[1, 5, 1],
        demand=[-4, 0, 4],
        capacity=[3, math.inf, 9],
        lower=None,
    )
    columns = problem.tail, problem.head, problem.cost, problem.demand, problem.capacity, problem.lower
    assert {column.dtype.name for column in columns} == {"int64"}
    assert (problem.capacity[1], problem.names) == (minet.UNLIMITED, None)

    solution = minet.solve(problem=problem, start=None, time_limit=60, max_iterations=99, aut=1, tra=0)
    assert isinstance(solution, minet.Solution) and solution.status is minet.Status.OPTIMAL
    assert (solution.objective, type(solution.objective), solution.flow.tolist()) == (11, int, [3, 1, 3])
    assert (solution.potential - solution.potential[0]).tolist() == [0, 4, 5]
    assert solution.reduced_cost.tolist() == [-3, 0, 0]
    assert solution.unmet.tolist() == solution.surplus.tolist() == [0, 0, 0]
    assert solution.rounding is solution.bottleneck is solution.cycle is None and solution.seconds >= 0
    assert minet.check(problem=problem, solution=solution).startswith("PROVEN OPTIMAL")

    changed = problem.replace(cost=[1, 5, 7], capacity=[3, 9, 9], lower=[1, 0, 0], demand=[-5, 0, 4])
    assert minet.solve(changed, start=solution).flow.tolist() == [1, 3, 1]
    with pytest.raises(minet.CheckError):
        minet.check(changed, solution)


def test_a_program_that_asks_why_there_is_no_optimum():
    assert [*minet.Status] == ["optimal", "infeasible", "unbounded", "stopped"]
    narrow = minet.solve(minet.Problem([0], [1], [1], [-4, 4], [3], [0])).bottleneck
    assert isinstance(narrow, minet.Bottleneck) and (narrow.arcs.tolist(), narrow.shortfall) == ([0], 1)
    assert narrow.nodes.tolist() == [int(narrow.lacks_supply)]
    assert sorted(minet.solve(minet.read("unbounded")).cycle) == [0, 1, 2]
    assert minet.solve(minet.read("med2"), aut=0, max_iterations=5).status == "stopped"
    assert issubclass(minet.CheckError, minet.InputError) and issubclass(minet.InputError, ValueError)
    with pytest.raises(minet.InputError):
        minet.Problem([0], [1], [math.nan], [-1, 1])


def test_a_program_with_decimals_loops_matrices_and_graphs():
    assert minet.solve(minet.Problem([0], [minet.OUTSIDE], [0.9], [-0.1])).objective == Decimal("0.09")
    shipping = minet.transport(supply=[30, 40], demand=[20, 25, 25], cost=[[4, 6, 9], [5, 3, 8]])
    assert minet.solve(shipping).plan().tolist() == [[20, 0, 10], [0, 25, 15]]
    graph = nx.DiGraph([("mill", "shop", {"price": 3, "most": 8})])
    nx.set_node_attributes(graph, {"mill": -5, "shop": 5}, "need")
    answer = network_simplex(G=graph, demand="need", capacity="most", weight="price")
    assert answer == (15, {"mill": {"shop": 5}, "shop": {}})


def test_a_program_that_reads_and_writes():
    minet.read(path="small").write(path="copy.txt", to="csv")
    problem = minet.read("copy.txt", nodes=next(Path().glob("copy*nodes*")))
    for name in "plan.txt", "plan.csv", "plan.json":
        minet.solve(problem).write(path=name)
        assert minet.check(problem, name).endswith("at a cost of 37.")


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("--version", 0),
        ("solve small --msp 1 --nsc 2 --ksc 2 --kvc 2 --tra 1 --npa 1 --deg 1 --aut 0 --time-limit 60", 0),
        ("check small plan", 0),
        ("check med2 plan", 1),
        ("solve missing", 2),
        ("solve infeasible -o -", 3),
        ("solve unbounded", 4),
        ("solve med2 --msp 2 --max-iterations 9", 5),
        ("convert small copy --to dimacs", 0),
        ("compare arcs.csv msp=2,npa=1 aut=1 --nodes nodes.csv --time-limit 60 --plot runs.svg", 0),
    ],
)
def test_a_script_with_every_flag_and_exit_status(line, status):
    assert command("solve", "small", "-o", "plan").status == 0
    assert command(*line.split()).status == status


def test_a_script_that_answers_the_console():
    answers = "1 2 msp=2 ok 3 y plan 2 3 n 1 small 3 n 3"
    status, out, _ = command("med2", typed=answers.replace(" ", "\n") + "\n")
    assert (status, out.count("Objective value: 48630"), out.count("Objective value: 37")) == (0, 2, 1)
    assert len(Path("plan").read_text().splitlines()) == 1399 + 74
