"""Seeded random networks, from the plain to the awkward."""

import random
from dataclasses import replace

import numpy as np

from minet.errors import InputError
from minet.limits import MAX_PATH_COST, UNLIMITED
from minet.network import OUTSIDE, Network
from minet.parameters import Parameters
from minet.survey import checked_network


def network_of(arcs, demand, **further):
    """From (tail, head, lower, capacity, cost) rows."""
    tail, head, lower, capacity, cost = np.array(arcs, np.int64).reshape(-1, 5).T.copy()
    return Network(tail, head, cost, capacity, lower, np.array(demand, np.int64), **further)


def random_network(seed, most_nodes=12, density=5):
    """Feasible around a hidden flow unless upset. Each awkward feature shows in a share of the seeds."""
    rng = random.Random(seed)
    loops, lowers, unlimited, upset, negative = (rng.random() < share for share in (0.25, 0.3, 0.4, 0.4, 0.5))
    nodes = rng.randint(1, most_nodes)
    count = rng.randint(0, density * nodes)
    cost_unit = MAX_PATH_COST // (20 * (nodes + 1)) if rng.random() < 0.15 else 1
    flow_unit = UNLIMITED // (100 * (count + 2)) if rng.random() < 0.15 else 1
    dearest = rng.choice([0, 1, 3, 20, 20])
    arcs, demand = [], [0] * nodes
    for _ in range(count):
        tail, head = rng.randrange(nodes), rng.randrange(nodes)
        if loops and rng.random() < 0.15:
            head = OUTSIDE
        lower = rng.randint(-3, 4) if lowers and rng.random() < 0.3 else 0
        capacity = lower + rng.choice([0, 1, 1, 2, 3, 5, 9, 30])
        flow = rng.randint(lower, capacity) if rng.random() < 0.3 else lower
        demand[tail] -= flow
        if head != OUTSIDE:
            demand[head] += flow
        capacity = UNLIMITED if unlimited and rng.random() < 0.4 else capacity * flow_unit
        cost = rng.randint(-(dearest // 4 + 1) * negative, dearest) * cost_unit
        arcs.append((tail, head, lower * flow_unit, capacity, cost - (cost > 1) * rng.randint(0, 1)))
    if upset:
        amount = rng.randint(1, 40)
        demand[rng.randrange(nodes)] -= amount * (rng.random() < 0.8)
        demand[rng.randrange(nodes)] += rng.choice([0, amount // 2, amount, amount])
    return network_of(arcs, [amount * flow_unit for amount in demand])


def random_rule(seed, network, **more):
    """Some setting of V2.00's parameters."""
    rng, arcs = random.Random(-seed), max(network.arcs, 1)
    nsc = rng.choice([1, rng.randint(1, min(arcs, 6)), rng.randint(1, arcs)])
    kvc = rng.choice([1, rng.randint(1, min(arcs, 4)), arcs])
    ksc = rng.randint(1, min(nsc, 3))
    return Parameters(
        rng.randint(1, 2),
        nsc,
        ksc,
        kvc,
        npa=rng.randint(0, 3),
        deg=rng.randint(0, 1),
        qvf=rng.randint(0, 1),
        aut=0,
        **more,
    )


def matrix_network(seed, most=30):
    """A full matrix, with ties or none, and with too much supply, too little or just enough."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, most + 1, 2).tolist()
    dearest = [2, 50, MAX_PATH_COST // (rows + columns + 1)][seed % 3]
    cost = rng.integers(-dearest * (seed % 5 == 0), dearest, rows * columns)
    plan = rng.integers(0, 9, (rows, columns)) * (rng.random((rows, columns)) < 0.2)
    give, take = plan.sum(1) * [1, 1, 1, 2, 5][seed % 7 % 5], plan.sum(0) + (seed % 13 < 3)
    return checked_network({"cost": cost, "demand": np.append(-give, take), "shape": (rows, columns)})


def shaped_network(seed):
    """Tiny, sparse, or so dense that a working set leaves arcs out and a node has several windows of them."""
    if seed % 11 == 0:
        return matrix_network(seed)
    return random_network(seed, *[(12, 5), (5, 3), (40, 4), (8, 60)][seed % 4])


def changed(seed, network):
    """The same arcs with a few other costs, bounds or requirements."""
    rng = random.Random(seed)
    name = rng.choice(["cost", "capacity", "lower", "demand"])
    column = getattr(network, name).copy()
    for index in rng.sample(range(column.size), min(column.size, rng.randint(1, 3))):
        old = int(column[index])
        column[index] = rng.choice(
            [0, old // 2, old - 1, -old, rng.randint(-5, 20), UNLIMITED * (name == "capacity")]
        )
    if name == "demand" and rng.random() < 0.5:
        column = np.roll(network.demand, 1)
    try:
        return replace(network, **{name: column})
    except InputError:
        return changed(rng.random(), network)


def large_network(seed, nodes, degree):
    """Large enough for aut=1 to take its own paths; feasible through a dear ring."""
    rng = np.random.default_rng(seed)
    ring = np.arange(nodes)
    tail, head = np.concatenate(
        [[ring, np.roll(ring, -1)], rng.integers(0, nodes, (2, nodes * degree))], axis=1
    )
    cost, capacity = rng.integers(1, 1000, (2, tail.size))
    cost[:nodes], capacity[:nodes] = 5000, UNLIMITED
    demand = np.zeros(nodes, np.int64)
    demand[:40] = np.repeat([-500, 500], 20)
    return Network(tail, head, cost, capacity, np.zeros_like(cost), demand)
