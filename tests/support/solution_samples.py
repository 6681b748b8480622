"""Small solved problems, for the tests of solution files and of the checker."""

import math

from minet.files.solution_files import read_claim, write_result
from minet.limits import UNLIMITED
from minet.meaning import Meaning, ample_supply
from minet.network import OUTSIDE
from minet.numerics.solving import solve
from minet.parameters import Parameters
from minet.problem import Problem
from minet.proof import prove
from tests.support import problems

FORMS = ["plan.sol", "plan.csv", "plan.json"]
INF = math.inf


def network_of(arcs, demand, **further):
    """From arcs (tail, head, capacity, cost) or (tail, head, capacity, cost, lower)."""
    rows = [(t, h, lower[0] if lower else 0, UNLIMITED if u == INF else u, c) for t, h, u, c, *lower in arcs]
    return problems.network_of(rows, demand, **further)


def solved(network, aut=1, **limits):
    return solve(network, Parameters(aut=aut), **limits)


def verdict_on(path, network):
    return prove(network, read_claim(path, network))


def saved_verdict(result, path, network=None):
    write_result(result, path)
    return verdict_on(path, network or result.network)


def triangle(**further):
    """The optimum is unique: flows 3, 1, 3 at a cost of 11."""
    return network_of([(0, 1, 3, 1), (0, 2, 9, 5), (1, 2, 9, 1)], [-4, 0, 4], **further)


def narrow(**further):
    """Only 3 of the 5 get through."""
    return network_of([(0, 1, 9, 1), (1, 2, 3, 2)], [-5, 0, 5], **further)


def endless(**further):
    """Arcs 2 and 3 make a cycle that costs -1."""
    return network_of([(0, 1, 9, 1), (1, 2, INF, 2), (2, 1, INF, -3)], [-5, 0, 5], **further)


def random_network(rng):
    """Any verdict, with or without loops, lower bounds, surplus, decimals, names and huge numbers."""
    nodes = rng.randint(1, 7)
    loops, bounded, amount, price = (rng.random() < 0.3 for _ in range(4))
    amount, price = 10**15 if amount else 1, 10**15 if price else 1
    arcs, demand = [], [0] * nodes
    for _ in range(rng.randint(0, 3 * nodes)):
        tail = rng.randrange(nodes)
        head = OUTSIDE if loops and rng.random() < 0.2 else rng.randrange(nodes)
        lower = rng.randint(-2, 2) * amount * bounded
        room = rng.choice([0, 1, 3, 9, INF]) * amount
        flow = lower + min(room, rng.randint(0, 4) * amount)
        demand[tail] -= flow
        if head != OUTSIDE:
            demand[head] += flow
        arcs.append((tail, head, lower + room, rng.randint(-3, 12) * price, lower))
    for _ in range(rng.choice([0, 0, 1, 2])):
        demand[rng.randrange(nodes)] += rng.randint(-6, 4) * amount
    return network_of(
        arcs,
        demand,
        cost_places=rng.choice([0, 0, 2, 25]),
        flow_places=rng.choice([0, 0, 1, 17]),
        names=tuple(rng.sample(["A", "B", "U", "1", "-2", "inf", "New York", "=x", "#3", "ü"], nodes))
        if rng.random() < 0.3
        else None,
        first_node=rng.randint(0, 1),
    )


def random_table_network(rng):
    """As tables give them: with names, and perhaps nodes that limit or cost, unlimited supplies and gains."""
    nodes, bounded = rng.randint(2, 6), rng.random() < 0.3
    names = rng.sample(["A", "B", "through A", "1", "New York", "=x", "a,b", "ü"], nodes)
    demand = [rng.choice([-9, -3, 0, 0, 2, 4]) for _ in range(nodes)]
    pairs = [rng.choices(range(nodes), k=2) for _ in range(rng.randint(nodes, 5 * nodes))]
    split = sorted({tail for tail, _ in pairs if rng.random() < 0.2})
    exits = {node: nodes + k for k, node in enumerate(split)}
    arcs = [
        (
            exits.get(tail, tail),
            head,
            rng.choice([2, 3, 9, INF]),
            rng.randint(-1, 9),
            rng.randint(0, 2) * bounded,
        )
        for tail, head in pairs
    ]
    arcs += [(exits.get(0, 0), 0, INF, -5)] * (rng.random() < 0.2)
    arcs += [(node, exit, rng.choice([0, 1, 5, INF]), rng.randint(1, 4)) for node, exit in exits.items()]
    has_gain = any(arc[3] < 0 for arc in arcs)
    unlimited = tuple(k for k in range(nodes) if demand[k] < 0 and not has_gain and rng.random() < 0.7)
    for node in unlimited:
        demand[node] = -ample_supply(4 * nodes + 2 * len(pairs))
    return network_of(
        arcs,
        demand + [0] * len(split),
        cost_places=rng.choice([0, 2]),
        names=(*names, *(names[node] for node in split)),
        meaning=Meaning(split=tuple(split), unlimited=unlimited, gains=rng.random() < 0.3),
    )


def in_floats(network, rng):
    """The problem with long floats for its costs, and a float as the unit of its amounts."""
    unit = 1 / 3
    capacity = [INF if room == UNLIMITED else room * unit for room in network.capacity.tolist()]
    cost = [price + rng.random() for price in network.cost.tolist()]
    numbers = Problem(network.tail, network.head, cost, network.demand * unit, capacity, network.lower * unit)
    return numbers._network.labelled(names=network.names, meaning=network.meaning)
