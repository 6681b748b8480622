"""Each technique of aut=1 on a network that calls for it: it is taken, saves work, and changes no optimum."""

from dataclasses import replace

import numpy as np
import pytest

from minet.engine.automatic import scaled_start, strategy
from minet.engine.automatic.likeness import Likeness, guess_from, likeness
from minet.engine.automatic.one_call import solved_in_one_call
from minet.engine.automatic.working_set import WorkingSet
from minet.engine.solver import solve
from minet.limits import UNLIMITED
from minet.network import Network
from minet.parameters import Parameters
from minet.survey import checked_network
from tests.support.problems import large_network, shaped_network
from tests.support.proofs import prove
from tests.support.strategies import STRATEGIES, Trace, forced


@pytest.fixture
def rounds(monkeypatch):
    """The rounds of scaling, as they are begun."""
    begun, begin = [], scaled_start.Round
    monkeypatch.setattr(
        scaled_start, "Round", lambda *arguments: begun.append(begin(*arguments)) or begun[-1]
    )
    return begun


def compared(network, **options):
    """The proven result, and that of the plain simplex."""
    result = solve(network, Parameters(), **options)
    with forced(STRATEGIES[0]):
        plain = solve(network, Parameters())
    assert (prove(result), result.objective) == (plain.status, plain.objective)
    return result, plain


def two_way(a, b, cost, demand):
    tail, head, cost = np.append(a, b), np.append(b, a), np.tile(cost, 2)
    return Network(tail, head, cost, np.full_like(tail, UNLIMITED), np.zeros_like(tail), demand)


def balanced(rng, nodes):
    amounts = rng.integers(0, 100, nodes)
    return amounts - rng.permutation(amounts)


def matrix(cost, give, take):
    return checked_network({"cost": cost.ravel(), "demand": np.append(-give, take), "shape": cost.shape})


@pytest.mark.parametrize(("nodes", "degree"), [(3000, 3), (1600, 40), (4100, 5)])
def test_scaling_leaves_few_pivots(nodes, degree):
    result, plain = compared(large_network(nodes, nodes, degree))
    assert 2 * result.iterations < plain.iterations


def test_scaling_goes_on_while_much_is_in_doubt(rounds):
    network = large_network(1, 5000, 6)
    result, plain = compared(replace(network, cost=10 ** (network.cost % 10)))
    assert len(rounds) > 1 and 2 * result.iterations < plain.iterations


def test_costs_over_many_powers_of_ten_are_not_scaled_in_a_network_of_middling_size(rounds):
    network = large_network(1, 4000, 6)
    compared(replace(network, cost=10 ** (network.cost % 10)))
    assert not rounds


def test_prohibitive_costs_do_not_coarsen_scaling(rounds):
    network = large_network(1, 4000, 6)
    result, plain = compared(replace(network, cost=np.where(network.capacity % 3 == 0, 10**9, network.cost)))
    assert len(rounds) == 1 and 5 * result.iterations < plain.iterations


@pytest.mark.parametrize("reach", [1, 5])
def test_a_line_or_a_tree_is_peeled_and_needs_no_pivot(rounds, reach):
    rng, child = np.random.default_rng(reach), np.arange(1, 3000)
    parent = np.maximum(child - rng.integers(1, reach + 1, child.size), 0)
    result, _ = compared(two_way(child, parent, rng.integers(1, 100, child.size), balanced(rng, 3000)))
    assert result.iterations == 0 and [one.steps for one in rounds] == [1]


def test_negative_costs_without_a_cycle_take_no_more_scaling_than_positive_ones(rounds):
    network, rng = large_network(2, 3000, 4), np.random.default_rng(2)
    network, shift = replace(network, capacity=np.full(network.arcs, UNLIMITED)), rng.integers(0, 900, 3000)
    compared(network)
    steps = sum(one.steps for one in rounds)
    rounds.clear()
    compared(replace(network, cost=network.cost + shift[network.tail] - shift[network.head]))
    assert not rounds[-1].has_failed and sum(one.steps for one in rounds) <= 2 * steps + 2


@pytest.mark.parametrize("fault", ["bottleneck", "shortage", "trap"])
def test_an_infeasible_problem_is_scaled_too(fault):
    network, rng = large_network(5, 3000, 4), np.random.default_rng(5)
    demand, capacity = balanced(rng, 3000), np.minimum(network.capacity, 1000)
    if fault == "shortage":
        demand += rng.integers(0, 20, 3000)
    else:
        is_inside = np.arange(3000) < (1500 if fault == "bottleneck" else 2)
        capacity[is_inside[network.tail] & ~is_inside[network.head]] = 1 if fault == "bottleneck" else 0
        demand -= 20 * is_inside
        demand += 20 * is_inside[::-1]
        demand[0], demand[-1] = demand[0] - 200, demand[-1] + 200
    result, plain = compared(replace(network, demand=demand, capacity=capacity))
    assert result.status == "infeasible" and 2 * result.iterations < plain.iterations


def test_one_source_with_many_demands_is_scaled_from_the_other_end(rounds):
    network = large_network(6, 3000, 2)
    compared(
        replace(network, capacity=np.full(network.arcs, UNLIMITED), demand=np.array([-2999, *[1] * 2999]))
    )
    assert sum(one.steps for one in rounds) < 10


@pytest.mark.parametrize("costs", ["ties", "random", "products"])
def test_a_full_matrix_is_solved_without_its_tails_and_heads(costs):
    rng, ones = np.random.default_rng(7), np.ones(510, np.int64)
    cost = {
        "ties": np.outer(ones, ones),
        "random": rng.integers(0, 10**6, (510, 510)),
        "products": np.outer(ones.cumsum(), ones.cumsum()),
    }[costs]
    network = matrix(cost, ones, ones)
    result = solve(network, Parameters())
    assert solve(network, Parameters(), start=result).iterations == 0
    assert "tail" not in vars(network)
    flow, w = result.flow.reshape(cost.shape), result.potential
    reduced = cost + w[:510, None] - w[510:]
    assert (
        reduced.min() == 0 == (reduced * flow).sum() and (flow.sum(0) == 1).all() and (flow.sum(1) == 1).all()
    )


def test_of_parallel_arcs_the_cheapest_is_taken_first():
    tail, cost = np.arange(50).repeat(4), np.tile([7, 3, 9, 5], 50)
    network = Network(
        tail, (tail + 1) % 50, cost, np.ones_like(tail), np.zeros_like(tail), np.zeros(50, np.int64)
    )
    working_set = WorkingSet(network)
    for cheapest in 3, 5:
        assert cost[working_set.take_best(np.zeros(51, np.int64), 8)].tolist() == [cheapest] * 50


def test_an_old_solution_is_used_as_far_as_it_is_alike(rounds):
    network, rng = large_network(8, 4000, 6), np.random.default_rng(8)
    start = solve(network, Parameters())
    for cost, expected in [
        (np.where(np.arange(network.arcs) % 5000 == 0, 1, 10 * network.cost), Likeness.CLOSE),
        (network.cost * rng.integers(80, 121, network.arcs) // 100, Likeness.SIMILAR),
        (rng.permutation(network.cost), Likeness.STRANGE),
    ]:
        rounds.clear()
        changed = replace(network, cost=cost)
        compared(changed, start=start)
        assert likeness(network, changed) is expected and bool(rounds) == (expected is not Likeness.CLOSE)


def test_a_network_that_was_easy_is_scaled_from_nothing_again():
    rng, child = np.random.default_rng(1), np.arange(1, 4000)
    network = two_way(child, child // 2, rng.integers(50, 100, child.size), balanced(rng, 4000))
    start = solve(network, Parameters())
    changed = replace(network, cost=network.cost * rng.integers(90, 111, network.arcs) // 100)
    assert likeness(network, changed) is Likeness.SIMILAR and guess_from(start, changed) is None
    compared(changed, start=start)


def test_an_old_basis_that_proves_a_poor_start_is_given_up(monkeypatch):
    network, watcher = large_network(9, 4000, 6), Trace()
    start = solve(network, Parameters())
    monkeypatch.setattr(strategy, "likeness", lambda old, new: Likeness.CLOSE)
    changed = replace(network, demand=balanced(np.random.default_rng(9), 4000))
    result, _ = compared(changed, start=start, watcher=watcher)
    assert watcher.stages.index("cost scaling") > 0 and result.iterations == sum(
        phase.iterations for phase in result.phases
    )


def test_one_call_gives_what_the_usual_way_gives():
    solved = 0
    for seed in range(1500):
        network = shaped_network(seed)
        usual = solve(network, Parameters(), max_iterations=10**9)
        quick = solved_in_one_call(network, Parameters())
        assert (quick is None) == (prove(usual) != "optimal")
        if quick:
            solved += 1
            for name in vars(usual).keys() - {"seconds"}:
                assert np.array_equal(getattr(quick, name), getattr(usual, name)), (seed, name)
    assert solved > 700


@pytest.mark.parametrize(("shape", "fills"), [("market", True), ("time line", False)])
def test_arcs_that_gain_start_full_unless_they_compete(shape, fills):
    rng, line = np.random.default_rng(3), np.arange(99)
    tail, head = (
        np.sort(rng.integers(0, 100, (2, 1000)), axis=0)
        if shape == "time line"
        else rng.integers(0, 100, (2, 1000))
    )
    cost = -np.ones_like(tail) if shape == "time line" else rng.integers(-30, 100, 1000)
    tail, head, cost = np.append(tail, line + 1), np.append(head, line), np.append(cost, 0 * line)
    network = Network(tail, head, cost, np.full_like(tail, 3), np.zeros_like(tail), np.zeros(100, np.int64))
    first = solve(network, Parameters(), max_iterations=0)
    assert (first.flow[cost < 0] == 3).all() == fills and prove(solve(network, Parameters())) == "optimal"
