"""Generated networks in the manner of the classic test sets."""

import math
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

Column = NDArray[np.int64]
Arrays = tuple[Column, ...]  # tail, head, capacity, cost, supply


def split(rng: Generator, total: int, parts: int) -> Column:
    """Random positive integers that add up to total."""
    return 1 + rng.multinomial(total - parts, rng.dirichlet(np.ones(parts)))


def random_network(rng: Generator, nodes: int, degree: int, supply_per_source: int = 1000) -> Arrays:
    """In the manner of NETGEN: dear chains from each source keep it feasible, the rest is random."""
    k = round(math.sqrt(nodes))
    supply = np.zeros(nodes, int)
    supply[:k] = split(rng, supply_per_source * k, k)
    skeleton = []
    for source, middle in enumerate(np.array_split(rng.permutation(np.arange(k, nodes - k)), k)):
        chain, amount = np.append(source, middle), supply[source]
        sinks = rng.choice(np.arange(nodes - k, nodes), min(amount, rng.integers(2, 5)), replace=False)
        supply[sinks] -= split(rng, amount, sinks.size)
        tail = np.append(chain[:-1], rng.choice(chain, sinks.size))
        skeleton.append(
            [tail, np.append(middle, sinks), np.full(tail.size, amount), np.full(tail.size, 10000)]
        )
    skeleton = np.hstack(skeleton)
    extra = nodes * degree - skeleton.shape[1]
    tail, head = rng.integers(0, nodes - k, extra), rng.integers(k, nodes - 1, extra)
    head += head == tail
    arcs = np.hstack([skeleton, [tail, head, rng.integers(1, 1001, extra), rng.integers(1, 10001, extra)]])
    return *arcs[:, np.argsort(arcs[0], kind="stable")], supply


def torus(rng: Generator, length: int, width: int) -> Arrays:
    """In the manner of GOTO: push a large flow along a tube with thin short cuts. Hard for simplex."""
    node = np.arange(length * width).reshape(length, width)
    source, sink, amount = node.size, node.size + 1, 600 * width
    parts = []

    def add(tail: ArrayLike, head: ArrayLike, capacity: ArrayLike, cost: ArrayLike) -> None:
        parts.append([part.ravel() for part in np.broadcast_arrays(tail, head, capacity, cost)])

    for step in range(1, 7):
        size = (length - step, width)
        add(
            node[:-step], node[step:], rng.integers(1, 1000 >> (step - 1), size), rng.integers(0, 10001, size)
        )
    for step in (1, 2):
        add(node, np.roll(node, step, axis=1), 1000, rng.integers(0, 9, node.shape))
    add(source, node[0], amount, 0)
    add(node[-1], sink, amount, 0)
    add(source, sink, amount, 10000 * length)
    supply = np.zeros(node.size + 2, int)
    supply[source], supply[sink] = amount, -amount
    arcs = np.hstack(parts)
    return *arcs[:, np.argsort(arcs[0], kind="stable")], supply


def complete_bipartite(cost: Column, give: Column, take: Column) -> Arrays:
    tail, head = np.divmod(np.arange(cost.size), take.size)
    return tail, head + give.size, np.full(cost.size, give.sum()), cost.ravel(), np.append(give, -take)


def transport(rng: Generator, points: int) -> Arrays:
    """Move mass between two clouds of points in the plane at squared distance."""
    a, b = rng.integers(0, 1000, (2, points, 2))
    cost = ((a[:, None] - b[None]) ** 2).sum(2)
    return complete_bipartite(cost, split(rng, 500 * points, points), split(rng, 500 * points, points))


def assignment(rng: Generator, size: int) -> Arrays:
    return complete_bipartite(rng.integers(1, 100000, (size, size)), np.ones(size, int), np.ones(size, int))


def streets(rng: Generator, side: int) -> Arrays:
    """A planar two-way grid with few depots and customers: long paths, deep trees."""
    node = np.arange(side * side).reshape(side, side)
    a, b = np.append(node[:, :-1], node[:-1]), np.append(node[:, 1:], node[1:])
    length = np.tile(rng.integers(10, 1000, a.size), 2)
    capacity = np.tile(rng.choice([40, 60, 80, 100], a.size), 2)
    supply = np.zeros(node.size, int)
    ends = rng.choice(node.size, 2 * side, replace=False)
    supply[ends[:side]], supply[ends[side:]] = 50, -50
    return np.append(a, b), np.append(b, a), capacity, length, supply


def schedule(rng: Generator, trips: int, links: int) -> Arrays:
    """Cover timetabled trips with the fewest vehicles: unit flows, very degenerate."""
    trip, depot = np.arange(trips), np.full(trips, 2 * trips)
    first = np.repeat(trip, links)
    second = first + rng.integers(trips // 50, trips // 10, first.size)
    first, second = first[second < trips], second[second < trips]
    tail, head = np.concatenate([first, depot, trip]), np.concatenate([second + trips, trip + trips, depot])
    empty_run = rng.integers(1, 600, first.size) + (second - first) // 20
    cost = np.concatenate([empty_run, np.full(trips, 100000), np.zeros(trips, int)])
    supply = np.concatenate([np.ones(trips, int), -np.ones(trips, int), [0]])
    return tail, head, np.ones(tail.size, int), cost, supply


SUITE = {
    "random-8-10": partial(random_network, nodes=2**10, degree=8),
    "random-8-14": partial(random_network, nodes=2**14, degree=8),
    "random-8-16": partial(random_network, nodes=2**16, degree=8),
    "random-lo-8-16": partial(random_network, nodes=2**16, degree=8, supply_per_source=10),
    "random-64-12": partial(random_network, nodes=2**12, degree=64),
    "random-128-14": partial(random_network, nodes=2**14, degree=128),
    "torus-14": partial(torus, length=512, width=32),
    "transport-1000": partial(transport, points=1000),
    "assignment-1000": partial(assignment, size=1000),
    "streets-300": partial(streets, side=300),
    "schedule-10000": partial(schedule, trips=10000, links=40),
}
LARGE = {
    "random-8-18": partial(random_network, nodes=2**18, degree=8),
    "transport-3000": partial(transport, points=3000),
    "streets-1000": partial(streets, side=1000),
}
