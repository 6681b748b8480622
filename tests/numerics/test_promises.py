"""The two promises for floats, held against exact rational arithmetic on general networks."""

import math
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import minet

SHARE = Fraction(1, 10**12)


def forbidding(mark, ordinary):
    return lambda rng, tail, head: np.where(rng.random(tail.size) < 0.3, mark, ordinary(rng, tail.size))


def nearly_potentials(rng, tail, head):
    """Every cycle costs 0 but for the last bits, which then decide."""
    height = rng.random(head.max() + tail.max() + 2 if head.max() >= 0 else tail.max() + 1)
    return height[np.maximum(head, 0)] - height[tail]


COSTS = {
    "plain": lambda rng, tail, _: rng.random(tail.size),
    "signed": lambda rng, tail, _: rng.uniform(-0.4, 1, tail.size),
    "many powers": lambda rng, tail, _: 10 ** rng.uniform(-30, 30, tail.size),
    "all powers, signed": lambda rng, tail, _: (
        10 ** rng.uniform(-300, 300, tail.size) * rng.choice([1, 1, 1, -1, 0], tail.size)
    ),
    "1e9 forbids": forbidding(1e9, lambda rng, size: rng.uniform(-0.1, 1, size)),
    "1e30 forbids": forbidding(1e30, lambda rng, size: rng.random(size)),
    "-1e30 attracts": forbidding(-1e30, lambda rng, size: rng.random(size)),
    "near ties": lambda rng, tail, _: rng.integers(-1, 3, tail.size) + rng.normal(0, 1e-14, tail.size),
    "opposites": lambda rng, tail, head: np.sign(head - tail) * np.abs(np.sin(np.maximum(head, 0) + tail)),
    "nearly potentials": nearly_potentials,
    "float32": lambda rng, tail, _: rng.uniform(-0.2, 1, tail.size).astype(np.float32),
    "sys.maxsize forbids": forbidding(sys.maxsize, lambda rng, size: rng.integers(-5, 50, size)),
    "whole, of all sizes": lambda rng, tail, _: [int(k) * 7 ** int(rng.integers(40)) for k in tail % 4 - 1],
}
AMOUNTS = {
    "whole": lambda rng, size: rng.integers(0, 4, size).astype(float),
    "floats": lambda rng, size: rng.random(size) * 10.0 ** rng.integers(-9, 9),
    "uneven": lambda rng, size: 10 ** rng.uniform(-25, 0, size),
}


def around_a_flow(rng, costs, amounts):
    """Feasible but for the last bits of the requirements; with tight bounds, loops and spare supply."""
    m, n = int(rng.integers(2, 9)), int(rng.integers(3, 22))
    tail, head = rng.integers(0, m, (2, n))
    flow, above, below = amounts(rng, 3 * n).reshape(3, n) * (rng.random((3, n)) < 0.6)
    capacity = np.where(rng.random(n) < rng.choice([0, 0.3, 1]), math.inf, flow + above)
    lower = np.where(rng.random(n) < rng.choice([0, 0.3]), flow - below, 0)
    kind = rng.choice(["balanced", "spare", "loops"])
    head[rng.random(n) < 0.2 * (kind == "loops")] = minet.OUTSIDE
    demand = np.array([math.fsum([*flow[head == k], *-flow[tail == k]]) for k in range(m)])
    demand[demand < 0] *= 1 + (kind == "spare")
    cost = costs(rng, tail, head)
    return {"tail": tail, "head": head, "cost": cost, "demand": demand, "capacity": capacity, "lower": lower}


def exactly(column):
    return [x if x == math.inf else Fraction(x) for x in np.asarray(column, object).tolist()]


def meant(cost):
    """A short float stands for its decimal."""
    values = np.asarray(cost, object).tolist()
    return [
        Fraction(repr(x)) if isinstance(x, float) and float(f"{x:.13g}") == x else Fraction(x) for x in values
    ]


def least_cost(arcs, met):
    """By NetworkX, on whole numbers of any size. None if there is no least."""
    endless = nx.MultiDiGraph((t, h, {"weight": c}) for t, h, c, _, u in arcs if u == math.inf)
    if endless and nx.negative_edge_cycle(endless):
        return None
    amounts = [x for *_, low, high in arcs for x in (low, high) if x != math.inf] + list(met.values())
    flows, costs = (math.lcm(*(x.denominator for x in xs)) for xs in (amounts, [arc[2] for arc in arcs]))
    plenty, left, graph = 2 * sum(map(abs, amounts)), dict(met), nx.MultiDiGraph()
    for t, h, c, low, high in arcs:
        graph.add_edge(
            t, h, weight=int(c * costs), capacity=int((plenty if high == math.inf else high - low) * flows)
        )
        left[t] += low
        left[h] -= low
    graph.add_nodes_from((node, {"demand": int(amount * flows)}) for node, amount in left.items())
    return Fraction(nx.network_simplex(graph)[0], flows * costs) + sum(arc[2] * arc[3] for arc in arcs)


def hold_to_the_promises(data, solution):
    cost, flow, demand = meant(data["cost"]), exactly(solution.flow), exactly(data["demand"])
    arcs = list(
        zip(data["tail"], data["head"], cost, exactly(data["lower"]), exactly(data["capacity"]), strict=True)
    )
    met = dict.fromkeys([*range(len(demand)), minet.OUTSIDE], Fraction(0))
    for (t, h, _, low, high), x in zip(arcs, flow, strict=True):
        assert low <= x <= high
        met[t] -= x
        met[h] += x
    total = max(sum(b for b in demand if b > 0), -sum(b for b in demand if b < 0))
    difference = abs(sum(demand)) if abs(sum(demand)) < total / 10**6 else 0
    for node, surplus in enumerate(exactly(solution.surplus)):
        assert abs(met[node] - surplus - demand[node]) <= difference + SHARE * max(total, *map(abs, flow))
    least = least_cost(arcs, met)
    assert solution.status == ("unbounded" if least is None else "optimal")
    if least is not None:
        paid = [c * x for c, x in zip(cost, flow, strict=True)]
        allowed = (
            SHARE * sum(map(abs, paid))
            if np.asarray(data["cost"]).dtype.kind == "f" or solution.rounding
            else 0
        )
        assert sum(paid) - least <= allowed and abs(Fraction(solution.objective) - least) <= allowed


@pytest.mark.parametrize("amounts", AMOUNTS)
@pytest.mark.parametrize("costs", COSTS)
def test_both_promises_hold_and_are_proven(costs, amounts, seeds=range(12)):
    for seed in seeds:
        data = around_a_flow(np.random.default_rng([seed, len(costs)]), COSTS[costs], AMOUNTS[amounts])
        problem = minet.Problem(**data)
        solution = minet.solve(problem, aut=seed % 2)
        hold_to_the_promises(data, solution)
        assert minet.check(problem, solution).startswith(f"PROVEN {solution.status.upper()}")
        assert np.array_equal(problem.cost.astype(float), np.array(data["cost"], float))


@pytest.mark.parametrize("amount", [0.12345678901, 0.1234567890123])
def test_long_decimals_give_way_when_flow_circles_up_to_a_large_bound(amount):
    problem = minet.Problem([0, 1, 0], [1, 0, 1], [-2, 1, 5], [-amount, amount], [1e9] * 3)
    solution = minet.solve(problem)
    assert float(solution.objective) == pytest.approx(-1e9 - amount, rel=1e-15)
    assert solution.rounding and minet.check(problem, solution).startswith("PROVEN OPTIMAL")
    assert minet.solve(problem.replace(cost=[2, 1, 5])).rounding is None


def test_the_largest_float_outlasts_a_workbook(tmp_path):
    problem = minet.Problem([0, 0], [1, 1], [np.finfo(float).max, 2**0.5], [-3, 3])
    minet.solve(problem).write(tmp_path / "plan.xlsx")
    assert minet.check(problem, tmp_path / "plan.xlsx").startswith("PROVEN OPTIMAL")
