"""Numbers of every length and size, against the true optimum in fractions."""

import collections
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import minet
from tests.numerics.test_promises import hold_to_the_promises

BOUNDS = "lower", "capacity"
COSTS = {
    "cents": lambda rng: Decimal(rng.randint(-200, 9999)) / 100,
    "floats": lambda rng: rng.uniform(-1, 10),
    "long decimals": lambda rng: Decimal(f"{rng.randint(-(10**24), 10**25)}e-24"),
    "any size": lambda rng: 10 ** rng.uniform(-8, 14),
    "tiers of penalties": lambda rng: (
        rng.uniform(1, 2) * 10.0 ** rng.choice([0, 0, 4, 8, 12, 15, 15, 15, 15])
    ),
}
AMOUNTS = {
    "whole": lambda rng: Fraction(rng.randint(0, 9)),
    "thousandths": lambda rng: Fraction(rng.randint(0, 9999), 1000),
    "sevenths": lambda rng: Fraction(rng.randint(0, 99), 7),
    "any size": lambda rng: Fraction(f"{10 ** rng.uniform(-6, 12):.5e}"),
}


def random_columns(rng, cost, amount):
    """Built around a flow, so feasible, unless a capacity is then halved."""
    nodes = rng.randint(2, 9)
    columns = collections.defaultdict(list, demand=[Fraction(0)] * nodes)
    for _ in range(rng.randint(1, 40)):
        (tail, head), flow = rng.sample(range(nodes), 2), amount(rng) * (rng.random() < 0.3)
        capacity = flow / 2 if rng.random() < 0.05 else flow + amount(rng) * (rng.random() < 0.8)
        lower = min(flow, capacity) * (rng.random() < 0.05)
        for name, value in {"tail": tail, "head": head, "capacity": capacity, "lower": lower}.items():
            columns[name].append(value)
        columns["cost"].append(cost(rng))
        columns["demand"][tail] -= flow
        columns["demand"][head] += flow
    return columns


def true_optimum(tail, head, cost, demand, capacity, lower):
    """The least cost and the sum of its terms' sizes, or None. NetworkX is exact on long integers."""
    cost = [Fraction(str(value)) for value in cost]
    per_unit, per_cost = (math.lcm(*(x.denominator for x in xs)) for xs in (demand + capacity + lower, cost))
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": int(amount * per_unit)}) for node, amount in enumerate(demand))
    for arc, (u, v) in enumerate(zip(tail, head, strict=True)):
        room = int((capacity[arc] - lower[arc]) * per_unit)
        graph.add_edge(u, v, arc, weight=int(cost[arc] * per_cost), capacity=room)
        graph.nodes[u]["demand"] += int(lower[arc] * per_unit)
        graph.nodes[v]["demand"] -= int(lower[arc] * per_unit)
    try:
        _, flow = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    terms = [cost[arc] * (lower[arc] + Fraction(flow[u][v][arc], per_unit)) for u, v, arc in graph.edges]
    return sum(terms), sum(map(abs, terms))


@pytest.mark.parametrize("amount", AMOUNTS)
@pytest.mark.parametrize("cost", COSTS)
def test_the_optimum_is_exact_or_within_the_promises_and_said_to_be_rounded(cost, amount):
    rng = random.Random(cost + amount)
    for _ in range(20):
        columns = random_columns(rng, COSTS[cost], AMOUNTS[amount])
        solution, optimum = minet.solve(minet.Problem(**columns)), true_optimum(**columns)
        is_moved = "Amounts" in (solution.rounding or "")
        if is_moved and solution.status == "optimal":
            hold_to_the_promises(
                columns | {name: np.array(columns[name], float) for name in BOUNDS}, solution
            )
        else:
            assert solution.status == ("optimal" if optimum else "infeasible")
        if optimum:
            assert solution.status == "optimal"
            best, size = optimum
            assert is_moved or abs(Fraction(solution.objective) - best) <= size / 10**12 * bool(
                solution.rounding
            )
