"""Huge and tiny numbers beside ordinary ones cost no precision, or are refused."""

import math
import sys
from decimal import Decimal

import numpy as np
import pytest

import minet
from tests.support.numbers import solved


@pytest.mark.parametrize("plenty", [10**12, 1e18, 10**18, 2**63 - 2, 1e30, 10**30, 1e308])
@pytest.mark.parametrize("amount", [3, 0.25, 1234567.891])
@pytest.mark.parametrize("cost", [2, -2])
def test_a_capacity_that_means_plenty_costs_no_precision(plenty, amount, cost):
    solution = solved([0, 1, 2], [1, 2, 0], [cost, 1, 5], [-amount, 0, amount], [plenty] * 3)
    assert solution.objective == Decimal(str(amount)) * (cost + 1) and solution.rounding is None


@pytest.mark.parametrize(("plenty", "amount"), [(1e30, 1), (1e30, 0.25), (1e18, 0.25)])
def test_plenty_that_a_negative_cycle_fills_is_refused(plenty, amount):
    data = {"tail": [0, 1], "head": [1, 0], "demand": [-amount, amount], "capacity": [plenty, math.inf]}
    harmless = minet.Problem(cost=[1, 1], **data)
    assert minet.solve(harmless).objective == Decimal(str(amount))
    for problem in minet.Problem(cost=[1, -2], **data), harmless.replace(cost=[1, -2]):
        with pytest.raises(minet.InputError, match=r"negative cycle.*arc 1 .*too large"):
            minet.solve(problem)


@pytest.mark.parametrize("amount", [1.5, 1 / 3, Decimal("1e-12")])
@pytest.mark.parametrize("kind", [int, float])
def test_a_negative_capacity_never_wraps_round_to_a_positive_one(kind, amount):
    for capacity in [-(10**power) for power in range(31)] + [-(2**63)]:
        with pytest.raises(minet.InputError, match=r"capacity\[1\]"):
            minet.Problem([0, 0], [1, 1], [2, 1], [-amount, amount], [2, kind(capacity)])


def test_a_large_capacity_that_a_negative_cycle_fills_is_kept():
    solution = solved([0, 1], [1, 0], [1, -2], [-1 / 3, 1 / 3], [math.inf, 1e8])
    assert float(solution.objective) == pytest.approx(-1e8 + 1 / 3, abs=1e-8)


def test_a_narrow_arc_makes_plenty_harmless_in_a_negative_cycle():
    assert solved([0, 1], [1, 0], [1, -2], [-0.25, 0.25], [1e30, 7]).objective == Decimal("-6.75")


def test_costs_are_not_taken_for_noise_because_all_of_them_are_small():
    for costs in [2e-20, 1e-20, 1], [2e-300, 1e-300, 1e300], [Decimal("2e-800"), Decimal("1e-800"), 10**800]:
        solution = solved([0, 0, 0], [1, 1, 1], costs, [-1, 1])
        assert (solution.objective, solution.rounding) == (Decimal(str(costs[1])), None)


@pytest.mark.parametrize("huge", [sys.maxsize, 2**64 + 1, 10**30 + 1, -(2**63), -(10**30) - 1])
def test_a_huge_whole_cost_gives_an_exact_answer_even_where_it_is_paid(huge):
    problem = minet.Problem([0, 0, 0, 0], [1, 1, 1, 1], [huge, 3, huge + 1, 2], [-4, 4], [2, 1, 2, 2])
    solution = minet.solve(problem)
    assert problem.cost.tolist() == [huge, 3, huge + 1, 2] and minet.check(problem, solution)
    assert (solution.objective, solution.rounding) == (min(huge + 7, 4 * huge + 2), None)


def test_a_huge_cost_in_the_basis_leaves_no_trace_in_the_duals_or_the_marks():
    rng, basic = np.random.default_rng(0), 0
    for size in [2, 3, 4, 5, 6] * 4:
        cost = np.where(np.tri(size, k=-1), sys.maxsize, rng.integers(1, 9, (size, size)))
        problem = minet.transport([1] * size, [1] * size, cost)
        solution = minet.solve(problem, aut=size % 2)
        result, is_basic = solution._result, solution._result.arc_state == 0
        assert solution.objective == cost.trace() and solution.potential.dtype == np.int64
        assert not solution.reduced_cost[is_basic].any() and (solution.reduced_cost >= 0).all()
        assert is_basic.sum() + result.node_is_basic.sum() == 2 * size
        basic += result.node_is_basic.sum() > 1
    assert basic


def test_the_noise_on_the_diagonal_of_a_distance_matrix_is_harmless():
    distance = [[1e-16 / 3, 1.5, 2.5], [1.5, 1e-17 / 3, 1], [2.5, 1, 0]]
    assert minet.solve(minet.transport([1] * 3, [1] * 3, distance)).plan().trace() == 3


def test_typed_amounts_that_do_not_fit_together_are_rounded_and_say_so():
    solution = solved([0, 2], [1, 3], [1, 1], [-1e17, 1e17, -0.001, 0.001])
    assert solution.flow[0] == 1e17 and solution.rounding.startswith("Amounts were rounded")


@pytest.mark.parametrize("depth", [1e9, 1e18])
def test_a_lower_bound_far_below_costs_no_precision(depth):
    solution = solved([1], [0], [-1], [-1 / 3, 1 / 3], lower=[-depth])
    assert solution.flow[0] == pytest.approx(-1 / 3, rel=1e-15)


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1, 1e6, 1e12])
@pytest.mark.parametrize("power", [1, 2])
def test_distances_are_solved_at_any_scale_despite_tiny_entries(scale, power):
    rng = np.random.default_rng(4)
    points = np.sort(rng.random((2, 60)))
    cost = np.abs(points[0][:, None] - points[1]) ** power * scale
    cost[0, 0] = 1e-17 * min(scale, 1)
    solution = minet.solve(minet.transport([1] * 60, [1] * 60, cost))
    best = minet.solve(minet.transport([1] * 60, [1] * 60, np.rint(cost / scale * 1e14))).objective
    assert float(solution.objective) / scale == pytest.approx(best / 1e14, rel=1e-8)
    assert solution.rounding.startswith("Costs were rounded")


def test_a_tiny_probability_is_harmless():
    solution = minet.solve(minet.transport([0.5, 0.5, 1e-30], [1e-30, 1], [[1, 2], [3, 4], [5, 6]]))
    assert float(solution.objective) == pytest.approx(3, rel=1e-12) and solution.rounding.startswith(
        "Amounts were rounded"
    )


def test_without_requirements_a_tiny_lower_bound_sets_the_unit():
    solution = solved([0, 0], [1, 1], [1, 2], [0, 0], lower=[0, -1e-22 / 3])
    assert solution.flow == pytest.approx([1e-22 / 3, -1e-22 / 3], rel=1e-12, abs=0)


def test_a_float32_mark_that_is_paid_counts_as_it_is():
    largest = np.finfo(np.float32).max
    solution = solved([0, 0], [1, 1], np.float32([largest, 0.5]), [-2, 2], [1, 1])
    assert float(solution.objective) == float(largest)


@pytest.mark.parametrize("beyond", [10**400, Decimal("1e-400")])
def test_numbers_beyond_the_range_of_floats_keep_their_size_beside_long_floats(beyond):
    solution = solved([0, 0, 1], [1, 1, 0], [3 * beyond, 2 * beyond, 1 / 3], [-1, 1])
    assert solution.objective == 2 * beyond


def test_an_objective_below_the_range_of_floats_is_not_zero():
    objective = solved([0], [1], [1e-200 / 3], [-1e-150, 1e-150]).objective
    assert float(objective.scaleb(350)) == pytest.approx(1 / 3, rel=1e-12)


@pytest.mark.parametrize("amount", [1e-300, 1e-290 / 3, 5e-324, Decimal("1e-400")])
def test_amounts_that_are_all_too_small_to_be_scaled_are_refused(amount):
    with pytest.raises(minet.InputError, match=r"demand\[0\].*too small"):
        minet.Problem([0], [1], [1], [-amount, amount], [1])
    with pytest.raises(minet.InputError, match=r"capacity\[1\].*too small"):
        minet.Problem([0, 1], [1, 0], [1, -2], [0, 0], [amount, 3 * amount])


@pytest.mark.parametrize("trace", [0, 0.1 + 0.2 - 0.3])
def test_a_trace_of_demand_or_of_capacity_does_not_hinder_a_circulation(trace):
    solution = solved([0, 1, 0], [1, 0, 1], [1, -2, 0], [-trace, trace], [4 / 3, 5 / 3, 1e-300 / 3])
    assert float(solution.objective) == pytest.approx(-4 / 3, rel=1e-12)


def test_an_exact_bound_still_holds_in_the_coarser_units_of_a_negative_cycle():
    least = Decimal("0.6666666666666666")
    solution = solved([0, 0], [0, 0], [1, -1], [0], [2, 1e9 / 3], [least, 0])
    assert solution.flow.tolist() == [float(least), 1e9 / 3]


@pytest.mark.filterwarnings("error")
def test_a_circulation_may_have_a_trace_of_flow_on_a_dear_arc():
    solution = solved([0, 0], [0, 0], [-1e30, -1 / 3], [0], [1e-20 / 3, 1e3 / 3])
    assert solution.flow.tolist() == [1e-20 / 3, 1e3 / 3]


def test_a_deep_lower_bound_that_a_cycle_only_approaches_costs_no_precision():
    solution = solved(
        [0, 0, 2], [1, 1, 3], [1, 2, 1], [0, 0, -1e-6 / 3, 1e-6 / 3], [1 / 3, 1, 1], [0, -1e9, 0]
    )
    assert solution.flow == pytest.approx([1 / 3, -1 / 3, 1e-6 / 3], rel=1e-8, abs=0)


@pytest.mark.parametrize("least", [1e-310 / 3, 1e-310 / 7, 1e-317 / 3, 5e-324])
def test_a_denormal_cost_is_proven_although_its_decimal_is_far_off(least):
    solution = solved([0, 0, 0], [1, 2, 3], [least, -1e-165 / 3, -1e100 / 3], [-4, 3, 0, 0])
    assert solution.flow.tolist() == [3, 0, 0]
