"""Decimals are solved exactly, and shown in the user's units."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

import minet
from minet.numerics.decimals import changed
from minet.problem import Origin
from tests.support.numbers import solved


def by_highs(tail, head, cost, demand, capacity, lower):
    incidence = np.zeros((len(demand), len(tail)))
    np.add.at(incidence, (head, np.arange(len(tail))), 1)
    np.add.at(incidence, (tail, np.arange(len(tail))), -1)
    return linprog(cost, A_eq=incidence, b_eq=demand, bounds=np.column_stack([lower, capacity]))


def around_a_flow(rng, shape, with_lower):
    """Feasible but for the noise of float sums, with many tight bounds and often several components."""
    m, n = rng.integers(2, 14), rng.integers(1, 25)
    tail, head = rng.integers(0, m, (2, n))
    flow = shape(rng.random(n) * 10.0 ** rng.integers(-1, 4))
    capacity = np.where(rng.random(n) < 0.5, flow, shape(flow + 1 + 9 * rng.random(n)))
    lower = np.where(rng.random(n) < 0.3 * with_lower, flow, 0)
    demand = shape(np.bincount(head, flow, m) - np.bincount(tail, flow, m))
    cost = shape(rng.uniform(-2, 10, n))
    return tail, head, cost, demand, capacity, lower


@pytest.mark.parametrize("kind", [float, np.float32, Decimal, Fraction])
def test_one_tenth_and_two_tenths_balance_three_tenths(kind):
    solution = solved([0, 1, 2], [2, 2, 3], [kind("0.9"), 2, 1], [kind("-0.1"), kind("-0.2"), 0, kind("0.3")])
    assert solution.flow.tolist() == [0.1, 0.2, 0.3]
    assert solution.objective.as_tuple() == Decimal("0.79").as_tuple()
    assert solution.rounding is None


def test_everything_is_in_the_users_units():
    problem = minet.Problem([0, 0], [1, 1], [0.25, 99.95], [-1.5, 1.5], [0.5, math.inf], [0, 0.1])
    assert problem.capacity.tolist() == [0.5, math.inf]
    assert (problem.cost.tolist(), problem.lower.tolist()) == ([0.25, 99.95], [0, 0.1])
    solution = minet.solve(problem)
    assert solution.reduced_cost.tolist() == [-99.7, 0]
    assert solution.potential[1] - solution.potential[0] == 99.95
    assert str(minet.solve(problem.replace(cost=[0.5, 99.75])).objective) == "100"
    short = minet.solve(problem.replace(capacity=[0.5, 0.7]))
    assert (short.bottleneck.shortfall, short.unmet.tolist()) == (Decimal("0.3"), [-0.3, 0.3])
    assert minet.solve(problem.replace(demand=[-1.7, 1.5])).surplus.tolist() == [0.2, 0]


def test_the_objective_is_exact_beyond_the_precision_of_decimal_arithmetic():
    cost, amount = Decimal("1234567.12345678901"), Decimal("7654321.10987654321")
    assert Fraction(solved([0], [1], [cost], [-amount, amount]).objective) == Fraction(cost) * Fraction(
        amount
    )


@pytest.mark.parametrize("with_lower", [False, True])
@pytest.mark.parametrize("places", [2, None])
def test_random_problems_agree_with_highs(places, with_lower):
    rng = np.random.default_rng(5)
    for _ in range(50):
        data = around_a_flow(rng, lambda x: x.round(places) if places else x, with_lower)
        solution = solved(*data)
        assert solution.status == "optimal"
        assert float(solution.objective) == pytest.approx(by_highs(*data).fun, rel=1e-8, abs=1e-8)
        assert solution.rounding is None or not places
        *_, capacity, lower = data
        assert (solution.flow <= capacity + 1e-9).all() and (solution.flow >= lower - 1e-9).all()
        assert solution.surplus.sum() < 1e-9


def test_the_arrays_show_the_numbers_as_given_and_replacing_starts_from_them():
    data = {"cost": [1e-9 / 3, 1e30], "demand": [-1e9, 1e9], "capacity": [1e-20 / 3, math.inf]}
    problem = minet.Problem([0, 0], [1, 1], **data)
    assert {name: getattr(problem, name).tolist() for name in data} == data
    assert minet.solve(problem.replace(demand=[-1, 1])).flow[0] == 1e-20 / 3
    assert minet.solve(problem.replace(cost=[1, 2], capacity=[1, math.inf])).flow.dtype == np.int64


@pytest.mark.parametrize("cost", [[1, 2], [1 / 3, 1e30]])
def test_entries_are_changed_together_in_whatever_units_they_need(cost):
    network = minet.Problem([0, 0], [1, 1], cost, [-4, 4])._network.labelled(names=("a", "b"))
    edits = [("lower", 1, "1.25"), ("capacity", 0, "3"), ("capacity", 0, "Infinity"), ("cost", 1, "0.001")]
    problem = minet.Problem._of(changed(network, [(*at, Decimal(text)) for *at, text in edits]), Origin())
    assert (problem.lower.tolist(), problem.cost.tolist()) == ([0, 1.25], [cost[0], 0.001])
    assert problem.capacity.tolist() == [math.inf] * 2 and problem.names == ("a", "b")
    with pytest.raises(minet.InputError, match=r"cost\[1\]: found Infinity"):
        changed(network, [("cost", 1, Decimal("inf"))])


def test_long_floats_that_are_whole_give_whole_results():
    cost, amount = np.float32([123456789012, 234567890123, 3]), 2.0**55 + 8
    solution = solved([0, 0, 1], [1, 1, 2], cost, [-amount, 0, amount])
    assert solution.objective == pytest.approx((int(cost[0]) + 3) * amount, rel=1e-12)
    assert type(solution.objective) is int and solution.flow.dtype == solution.reduced_cost.dtype == np.int64


def test_a_full_arc_shows_its_typed_bound_beside_long_requirements():
    typed = np.array(
        [f"{digits}e-21" for digits in np.random.default_rng(6).integers(10**13, size=200)], float
    )
    total, ends = typed.sum() * 4 / 3, np.zeros(201, int)
    solution = solved(ends, ends + 1, [1] * 200 + [2], [-total, total], [*typed, math.inf])
    assert np.array_equal(solution.flow[:-1], typed)
