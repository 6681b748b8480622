"""Every figure of the sensitivity report, against solving the changed problem."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from minet.engine.analysis import detours
from minet.engine.analysis import sensitivity as module
from minet.engine.analysis.sensitivity import arc_prices, cheapest_delivery, node_prices, sensitivity
from minet.engine.solver import solve
from minet.errors import InputError
from minet.limits import UNLIMITED
from minet.parameters import Parameters
from minet.result import Status
from tests.support.problems import large_network, network_of, random_network, random_rule

SEEDS = range(150)
SCALE = 1000  # amounts are multiples of this, so that one unit is a small change, and a jump stands out


@cache
def optima():
    """With loops, lower bounds, negative costs, spare supply and closed arcs, and on bases of all kinds."""
    rewarding_dead_end = network_of([(0, 1, 0, SCALE, 1), (0, 2, 0, SCALE, -1)], [-2 * SCALE, SCALE, 0])
    results = [solve(rewarding_dead_end, Parameters())]
    for seed in SEEDS:
        network = random_network(seed, most_nodes=7, density=4)
        is_unlimited = network.capacity == UNLIMITED
        if max(network.volume, network.path_cost, *network.capacity[~is_unlimited]) < 10**6:
            capacity = np.where(is_unlimited, UNLIMITED, network.capacity * SCALE)
            lower, demand = network.lower * SCALE, network.demand * SCALE
            network = replace(network, capacity=capacity, lower=lower, demand=demand)
            results.append(solve(network, random_rule(seed, network) if seed % 2 else Parameters()))
    return [result for result in results if result.status == Status.OPTIMAL]


def rise(result, name, changes):
    """How much the optimum rises after these changes to a column."""
    column = getattr(result.network, name).copy()
    for index, change in changes:
        column[index] += change
    again = solve(replace(result.network, **{name: column}), Parameters())
    return {Status.OPTIMAL: again.objective - result.objective, Status.INFEASIBLE: math.inf}.get(
        again.status, -math.inf
    )


def test_demand_prices():
    kinds = set()
    for result in optima():
        for node, prices in enumerate(zip(*node_prices(result), strict=True)):
            for price, change in zip(prices, (1, -1), strict=True):
                true = rise(result, "demand", [(node, change)])
                assert price == (-math.inf if true < -SCALE / 2 else true)
                kinds.add(price if math.isinf(price) else np.sign(price))
    assert kinds == {-math.inf, -1, 0, 1, math.inf}


def test_capacity_prices_and_cost_ranges():
    for result in optima():
        network = result.network
        for arc, (capacity_up, low, high) in enumerate(zip(*arc_prices(result), strict=True)):
            assert capacity_up == rise(result, "capacity", [(arc, network.capacity[arc] != UNLIMITED)])

            def stays_optimal(cost, result=result, arc=arc):
                change = int(cost) - result.network.cost[arc]
                return rise(result, "cost", [(arc, change)]) == change * result.flow[arc]

            for end, outwards in (low, -1), (high, 1):
                assert stays_optimal(np.clip(end, -9999, 9999))
                assert math.isinf(end) or not stays_optimal(end + outwards)


def test_the_cheapest_delivery_where_no_supply_is_spare():
    for result in optima():
        network = result.network
        if network.balance == 0 and not network.has_loops:
            for node in range(network.nodes):
                supplies = np.flatnonzero(network.demand < 0)
                prices = [(rise(result, "demand", [(node, 1), (supply, -1)]), supply) for supply in supplies]
                price, supply = min(prices, default=(math.inf, None))
                assert cheapest_delivery(result, node) == (None if price == math.inf else (supply, price))


def test_chosen_arcs_and_short_batches_give_the_same_figures(monkeypatch):
    result = solve(large_network(1, nodes=120, degree=4), Parameters())
    whole = sensitivity(result)
    monkeypatch.setattr(module, "BATCH_WORK", 1)
    for arcs in [[arc] for arc in np.flatnonzero(result.flow)[::9]] + [[], [7, 3, 7], range(0, 600, 4)]:
        part = sensitivity(result, arcs)
        assert part.arcs.tolist() == list(arcs)
        assert np.array_equal(part.demand_down, whole.demand_down)
        for name in "capacity_up", "cost_low", "cost_high":
            assert np.array_equal(getattr(part, name), getattr(whole, name)[list(arcs)])


def test_leaving_out_the_long_moves_of_a_dense_network_changes_no_figure(monkeypatch):
    wholes = [*map(sensitivity, optima())]
    monkeypatch.setattr(detours, "_MOVES_KEPT", 1)
    assert sum(result.network.arcs > 2 * (result.network.nodes + 2) for result in optima()) > 10
    for result, whole in zip(optima(), wholes, strict=True):
        np.testing.assert_equal(vars(sensitivity(result)), vars(whole))


def test_a_small_price_survives_beside_huge_potentials():
    arcs = [(0, 1, 0, UNLIMITED, 2**58), (1, 2, 0, 1, 1), (1, 2, 0, 9, 4)]
    report = sensitivity(solve(network_of(arcs, [-2, 0, 2]), Parameters()))
    assert (report.capacity_up[1], report.cost_high[1], report.cost_low[2]) == (-3, 4, 1)


@pytest.mark.parametrize(
    ("arcs", "limit", "reason"),
    [
        ([(0, 1, 0, 0, 1)], None, "no feasible solution"),
        ([(0, 1, 0, 1, 1), (0, 0, 0, UNLIMITED, -1)], None, "unbounded"),
        ([(0, 1, 0, 1, 1)], 0, "stopped"),
    ],
)
def test_without_an_optimum_it_says_why(arcs, limit, reason):
    with pytest.raises(InputError, match=reason):
        sensitivity(solve(network_of(arcs, [-1, 1]), Parameters(aut=0), max_iterations=limit))


@pytest.mark.parametrize("arcs", [[1], [-1], [0.0], [True], [[0]], [[0], 0], "0", [2**70], [None]])
def test_what_names_no_arc_is_refused(arcs):
    with pytest.raises(InputError, match="counted from 0"):
        sensitivity(solve(network_of([(0, 1, 0, 1, 1)], [-1, 1]), Parameters()), arcs)
