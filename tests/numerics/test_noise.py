"""The noise of floats never changes the verdict, and a real imbalance always does."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import minet
from tests.support.numbers import solved


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("size", [3, 40, 200])
def test_probabilities_count_as_balanced(kind, size):
    rng = np.random.default_rng(size)
    for _ in range(5):
        supply, demand = (weights / weights.sum() for weights in rng.random((2, size)).astype(kind))
        solution = minet.solve(minet.transport(supply, demand, rng.random((size, size)).astype(kind)))
        assert solution.status == "optimal" and not solution.surplus.any()
        assert solution.plan().sum(axis=1) == pytest.approx(
            supply, rel=20 * float(np.finfo(kind).eps), abs=1e-17
        )


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_equal_weights_that_are_short_by_chance_count_as_balanced(kind):
    digits = 13 if kind is np.float64 else 6
    sizes = [n for n in range(3, 3000) if kind(f"{1 / n:.{digits}g}") == kind(1 / n) and 10**12 % n]
    assert len(sizes) > 2
    for size in sizes[:6]:
        problem = minet.transport(kind([0.5, 0.5]), np.full(size, 1 / size, kind), np.ones((2, size), int))
        solution = minet.solve(problem)
        assert solution.status == "optimal" and not solution.surplus.any() and minet.check(problem, solution)


def test_the_noise_of_a_float_sum_is_taken_from_the_noisy_number():
    solution = solved([0, 1], [2, 2], [1, 1], [-0.1, -0.2, 0.1 + 0.2])
    assert solution.flow.tolist() == [0.1, 0.2] and solution.rounding.startswith("Amounts were rounded")


@pytest.mark.parametrize(
    "demand",
    [[-0.3, 0.300000000001], [Decimal("-0.3"), Decimal("0.30000000000000004")], [-(2**60), 2**60 + 1]],
)
def test_a_real_imbalance_is_not_forgiven(demand):
    assert solved([0], [1], [1], demand).status == "infeasible"


@pytest.mark.parametrize("third", [1 / 3, Fraction(1, 3)])
@pytest.mark.parametrize("bounds", [[], ["capacity"], ["lower"], ["capacity", "lower"]])
def test_components_that_balance_by_themselves_stay_feasible(third, bounds):
    """Each component is rounded short by itself, so a correction of the total would not do."""
    tail, head = [0, 1, 2, 4, 4, 4], [3, 3, 3, 5, 6, 7]
    demand = [-third] * 3 + [1, -2] + [2 * third] * 3
    limits = {name: [third] * 3 + [2 * third] * 3 for name in bounds}
    solution = solved(tail, head, [1] * 6, demand, **limits)
    assert solution.status == "optimal" and float(solution.objective) == pytest.approx(3, rel=1e-5)


def test_components_whose_noise_cancels_stay_feasible():
    assert solved([0, 2], [1, 3], [1, 1], [-0.3, 0.1 + 0.2, -(0.1 + 0.2), 0.3]).status == "optimal"


def test_a_noisy_sum_passes_a_capacity_that_is_meant_to_hold_it(tmp_path):
    problem = minet.Problem([0], [1], [1], [-1, 0.1 + 0.2], [0.3])
    solution = minet.solve(problem)
    assert solution.status == "optimal" and solution.flow[0] <= 0.3 and solution.rounding
    solution.write(tmp_path / "plan.sol")
    assert "within the tolerances" in minet.check(problem, tmp_path / "plan.sol")
    assert minet.solve(problem.replace(capacity=[0.29999999999])).status == "infeasible"


def test_rounded_amounts_drain_through_a_tight_loop():
    third, outside = Fraction(2, 3), minet.OUTSIDE
    solution = solved([0, 1, 2, 3], [3, 3, 3, outside], [1] * 4, [-third] * 3 + [0], [9, 9, 9, 2])
    assert solution.status == "optimal"


def test_rounding_makes_no_cycle_negative():
    for share in np.random.default_rng(8).random(30).tolist():
        cost = [Fraction(share) / 3] * 3 + [-Fraction(share)]
        assert solved([0, 1, 2, 3], [1, 2, 3, 0], cost, [0] * 4).status == "optimal"


def test_what_large_float_sums_leave_in_place_of_zero_is_noise():
    rng = np.random.default_rng(9)
    for scale in 1e3, 1e6, 1e9:
        parts = rng.random(9) * scale
        demand = [*-parts, math.fsum(parts) - sum(parts.tolist()) + scale * 2**-60, sum(parts.tolist())]
        solution = solved(range(10), [9] * 9 + [10], [1] * 10, demand)
        assert solution.status == "optimal" and float(solution.objective) == pytest.approx(2 * parts.sum())


@pytest.mark.parametrize("bounds", [(0.1 + 0.2, 0.3), (1e-30 / 3, 1e-31 / 3), (Fraction(1, 3), 0.3333)])
def test_bounds_that_cross_by_a_hair_are_refused(bounds):
    with pytest.raises(minet.InputError, match=r"capacity\[1\].*is below the lower bound"):
        minet.Problem([0, 0], [1, 1], [1, 1], [-1, 1], [1, bounds[1]], [0, bounds[0]])


def test_tight_networks_of_float32_are_feasible_to_their_own_precision():
    last_resorts = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        tail, head = rng.integers(0, 5, (2, 8))
        flow, demand = rng.random(8, np.float32), np.zeros(5, np.float32)
        np.add.at(demand, head, flow)
        np.subtract.at(demand, tail, flow)
        problem = minet.Problem(tail, head, rng.random(8), demand, flow)
        solution = minet.solve(problem)
        assert solution.status == "optimal" and minet.check(problem, solution)
        met = np.bincount(head, solution.flow, 5) - np.bincount(tail, solution.flow, 5)
        assert (solution.flow <= flow).all() and np.abs(met - demand).max() < 1e-6 * np.abs(demand).sum()
        widened = minet.solve(problem.replace(demand=problem.demand, capacity=problem.capacity))
        if widened.status == "infeasible":
            last_resorts += 1
            assert "within 1e-6 of the total" in solution.rounding
        else:
            assert np.abs(met - demand).max() <= abs(problem.demand.sum()) + 1e-11
    assert last_resorts


def test_a_float32_shortfall_beyond_its_precision_is_real():
    third = np.float32(1 / 3)
    for demand in [-third, third * (1 + 1.5e-6), 0, 0], [-third, third, -third / 1e7, third / 1e7]:
        assert solved([0], [1], [1], np.float32(demand)).status == "infeasible"


@pytest.mark.parametrize("fixed", [0.16, 0.1])  # as float32 the one is less, and the other more
@pytest.mark.parametrize("long", ["lower", "capacity"])
def test_equal_float32_bounds_do_not_cross_although_only_one_column_is_long(fixed, long):
    bounds = {"lower": np.float32([fixed, 0]), "capacity": np.float32([fixed, 2])}
    bounds[long][1] = 1 / 3 if long == "lower" else 4 / 3
    solution = solved([0, 0], [1, 1], [1, 1], [-1, 1], **bounds)
    assert solution.status == "optimal" and np.float32(solution.flow[0]) == np.float32(fixed)
    bounds["capacity"][0] *= 1 - 2e-7
    with pytest.raises(minet.InputError, match="below the lower bound"):
        minet.Problem([0, 0], [1, 1], [1, 1], [-1, 1], **bounds)


@pytest.mark.parametrize("size", [3, 7, 64, 100])
def test_float16_weights_balance_to_their_own_precision(size):
    weights, cost = np.full(size, 1 / size, np.float16), np.ones((size, 2))
    for problem in minet.transport(weights, [0.5, 0.5], cost), minet.transport([0.5, 0.5], weights, cost.T):
        solution = minet.solve(problem)
        assert solution.status == "optimal" and not solution.surplus.any() and minet.check(problem, solution)
    assert minet.solve(minet.transport(weights, [0.5, 0.505], cost)).status == "infeasible"
