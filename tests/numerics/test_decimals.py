"""Decimals are solved exactly, and the noise of floats never changes the verdict."""

import math
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

import minet
from minet.numerics.decimals import changed
from minet.problem import Origin


def solved(*columns, **named):
    problem = minet.Problem(*columns, **named)
    solution = minet.solve(problem)
    minet.check(problem, solution)
    return solution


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


def test_rounding_makes_no_cycle_negative():
    for share in np.random.default_rng(8).random(30).tolist():
        cost = [Fraction(share) / 3] * 3 + [-Fraction(share)]
        assert solved([0, 1, 2, 3], [1, 2, 3, 0], cost, [0] * 4).status == "optimal"


def test_a_tiny_probability_is_harmless():
    solution = minet.solve(minet.transport([0.5, 0.5, 1e-30], [1e-30, 1], [[1, 2], [3, 4], [5, 6]]))
    assert float(solution.objective) == pytest.approx(3, rel=1e-12) and solution.rounding.startswith(
        "Amounts were rounded"
    )


def test_what_large_float_sums_leave_in_place_of_zero_is_noise():
    rng = np.random.default_rng(9)
    for scale in 1e3, 1e6, 1e9:
        parts = rng.random(9) * scale
        demand = [*-parts, math.fsum(parts) - sum(parts.tolist()) + scale * 2**-60, sum(parts.tolist())]
        solution = solved(range(10), [9] * 9 + [10], [1] * 10, demand)
        assert solution.status == "optimal" and float(solution.objective) == pytest.approx(2 * parts.sum())


def test_the_arrays_show_the_numbers_as_given_and_replacing_starts_from_them():
    data = {"cost": [1e-9 / 3, 1e30], "demand": [-1e9, 1e9], "capacity": [1e-20 / 3, math.inf]}
    problem = minet.Problem([0, 0], [1, 1], **data)
    assert {name: getattr(problem, name).tolist() for name in data} == data
    assert minet.solve(problem.replace(demand=[-1, 1])).flow[0] == 1e-20 / 3
    assert minet.solve(problem.replace(cost=[1, 2], capacity=[1, math.inf])).flow.dtype == np.int64


@pytest.mark.parametrize("bounds", [(0.1 + 0.2, 0.3), (1e-30 / 3, 1e-31 / 3), (Fraction(1, 3), 0.3333)])
def test_bounds_that_cross_by_a_hair_are_refused(bounds):
    with pytest.raises(minet.InputError, match=r"capacity\[1\].*is below the lower bound"):
        minet.Problem([0, 0], [1, 1], [1, 1], [-1, 1], [1, bounds[1]], [0, bounds[0]])


@pytest.mark.parametrize("cost", [[1, 2], [1 / 3, 1e30]])
def test_entries_are_changed_together_in_whatever_units_they_need(cost):
    network = minet.Problem([0, 0], [1, 1], cost, [-4, 4])._network.labelled(names=("a", "b"))
    edits = [("lower", 1, "1.25"), ("capacity", 0, "3"), ("capacity", 0, "Infinity"), ("cost", 1, "0.001")]
    problem = minet.Problem._of(changed(network, [(*at, Decimal(text)) for *at, text in edits]), Origin())
    assert (problem.lower.tolist(), problem.cost.tolist()) == ([0, 1.25], [cost[0], 0.001])
    assert problem.capacity.tolist() == [math.inf] * 2 and problem.names == ("a", "b")
    with pytest.raises(minet.InputError, match=r"cost\[1\]: found Infinity"):
        changed(network, [("cost", 1, Decimal("inf"))])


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


def test_without_requirements_a_tiny_lower_bound_sets_the_unit():
    solution = solved([0, 0], [1, 1], [1, 2], [0, 0], lower=[0, -1e-22 / 3])
    assert solution.flow == pytest.approx([1e-22 / 3, -1e-22 / 3], rel=1e-12, abs=0)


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


def test_long_floats_that_are_whole_give_whole_results():
    cost, amount = np.float32([123456789012, 234567890123, 3]), 2.0**55 + 8
    solution = solved([0, 0, 1], [1, 1, 2], cost, [-amount, 0, amount])
    assert solution.objective == pytest.approx((int(cost[0]) + 3) * amount, rel=1e-12)
    assert type(solution.objective) is int and solution.flow.dtype == solution.reduced_cost.dtype == np.int64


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


def test_a_full_arc_shows_its_typed_bound_beside_long_requirements():
    typed = np.array(
        [f"{digits}e-21" for digits in np.random.default_rng(6).integers(10**13, size=200)], float
    )
    total, ends = typed.sum() * 4 / 3, np.zeros(201, int)
    solution = solved(ends, ends + 1, [1] * 200 + [2], [-total, total], [*typed, math.inf])
    assert np.array_equal(solution.flow[:-1], typed)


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
