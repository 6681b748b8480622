"""Networks shaped like the jobs that people give to flow solvers."""

from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from benchmarks.suite import Arrays, Column, split

Group = tuple[ArrayLike, ArrayLike, ArrayLike, ArrayLike]


def network(supply: ArrayLike, *groups: Group) -> Arrays:
    """Join groups of (tail, head, capacity, cost), each broadcast to one shape."""
    arcs = np.hstack([[part.ravel() for part in np.broadcast_arrays(*group)] for group in groups])
    return *arcs.astype(np.int64), np.asarray(supply, np.int64)


def two_way(a: ArrayLike, b: ArrayLike, capacity: ArrayLike, cost: ArrayLike) -> tuple[Group, Group]:
    return (a, b, capacity, cost), (b, a, capacity, cost)


def grid_edges(rows: int, columns: int) -> tuple[Column, Column]:
    node = np.arange(rows * columns).reshape(rows, columns)
    return np.append(node[:, :-1], node[:-1]), np.append(node[:, 1:], node[1:])


def hubs(rng: Generator, nodes: int, count: int) -> Column:
    """Nodes drawn so that a few are very popular."""
    return (nodes * rng.random(count) ** 3).astype(int)


def tracking(rng: Generator, frames: int, objects: int) -> Arrays:
    """Link detections into tracks: a unit circulation through one hub, with negative costs."""
    place = np.cumsum(rng.normal(0, 4, (frames, objects, 2)), axis=0) + rng.uniform(0, 1000, (objects, 2))
    seen = np.arange(frames * objects).reshape(frames, objects)
    count, hub = seen.size, 2 * seen.size
    groups = [
        (hub, seen, 1, 4000),
        (seen + count, hub, 1, 4000),
        (seen, seen + count, 1, rng.integers(-2500, 800, seen.shape)),
    ]
    for gap in (1, 2):
        distance = np.linalg.norm(place[:-gap, :, None] - place[gap:, None], axis=3)
        nearest = np.argsort(distance, axis=2)[:, :, :3]
        cost = 40 * np.take_along_axis(distance, nearest, 2) + 600 * (gap - 1)
        groups.append((seen[:-gap, :, None] + count, seen[gap:, :1, None] + nearest, 1, cost))
    return network(np.zeros(hub + 1), *groups)


def datacentre(rng: Generator, machines: int, jobs: int) -> Arrays:
    """Place tasks on machines, by way of racks and a cluster node, or let them wait: hubs and many ties."""
    tasks, racks = 100 * jobs, machines // 25
    task, machine = np.arange(tasks), tasks + np.arange(machines)
    rack, job = machine[-1] + 1 + np.arange(racks), machine[-1] + 1 + racks + np.arange(jobs)
    cluster, sink = job[-1] + 1, job[-1] + 2
    supply = np.concatenate([np.ones(tasks), np.zeros(sink - tasks), [-tasks]])
    return network(
        supply,
        (task[:, None], rng.choice(machine, (tasks, 7)), 1, rng.integers(10, 60, (tasks, 7))),
        (task[:, None], rng.choice(rack, (tasks, 2)), 1, rng.integers(50, 100, (tasks, 2))),
        (task, cluster, 1, 120),
        (task, job[task // 100], 1, rng.integers(150, 400, tasks)),
        (cluster, rack, tasks, 0),
        (rack[np.arange(machines) // 25], machine, 10, 0),
        (machine, sink, 10, 0),
        (job, sink, 100, 0),
    )


def unwrap(rng: Generator, side: int) -> Arrays:
    """Unwrap the phase of a radar image: pair up nearby residues on a grid with no capacities."""
    phase = rng.normal(
        0, 0.4 + 0.9 * np.kron(rng.random((side // 20 + 1,) * 2), np.ones((20, 20)))[: side + 1, : side + 1]
    )
    down, right = (
        np.round(np.diff(np.angle(np.exp(1j * phase)), axis=axis) / (2 * np.pi)) for axis in (0, 1)
    )
    residue = (np.diff(down, axis=1) - np.diff(right, axis=0)).ravel()
    a, b = grid_edges(side, side)
    node = np.arange(side * side).reshape(side, side)
    border, plenty = np.concatenate([node[0], node[-1], node[:, 0], node[:, -1]]), np.abs(residue).sum()
    inner = two_way(a, b, plenty, rng.integers(1, 101, a.size))
    return network(np.append(residue, -residue.sum()), *inner, *two_way(border, node.size, plenty, 1))


def line(rng: Generator, nodes: int) -> Arrays:
    """Compare two histograms along one axis: one long path with flow both ways."""
    total, step = 100 * nodes, np.arange(nodes - 1)
    return network(
        split(rng, total, nodes) - split(rng, total, nodes),
        *two_way(step, step + 1, total, rng.integers(1, 100, step.size)),
    )


def clusters(rng: Generator, points: int, centres: int) -> Arrays:
    """One step of k-means with equal sizes: very many rows and few columns."""
    point, centre = rng.normal(size=(points, 1, 4)), rng.normal(size=(centres, 4))
    supply = np.append(np.ones(points), np.full(centres, -(points // centres)))
    return network(
        supply,
        (np.arange(points)[:, None], points + np.arange(centres), 1, 1000 * ((point - centre) ** 2).sum(2)),
    )


def roads(rng: Generator, side: int, depots: int) -> Arrays:
    """A large road map on which little moves: most of the network is never used."""
    a, b = grid_edges(side, side)
    main = np.where(b - a == 1, a // side % 10 == 0, a % side % 10 == 0)
    kept = main | (rng.random(a.size) < 0.62)
    a, b, main = a[kept], b[kept], main[kept]
    crossings = np.flatnonzero(
        (np.arange(side * side) // side % 10 == 0) & (np.arange(side * side) % side % 10 == 0)
    )
    supply = np.zeros(side * side)
    ends = rng.choice(crossings, 2 * depots, replace=False)
    supply[ends[:depots]], supply[ends[depots:]] = 40, -40
    return network(
        supply, *two_way(a, b, np.where(main, 100, 40), rng.integers(50, 500, a.size) // np.where(main, 2, 1))
    )


def payments(rng: Generator, nodes: int, channels: int) -> Arrays:
    """Route one payment through a network with hubs; five parallel arcs make each cost convex."""
    a, b = np.append(np.arange(1, nodes), hubs(rng, nodes, channels)), hubs(rng, nodes, nodes - 1 + channels)
    b[: nodes - 1] %= np.arange(1, nodes)
    a, b = a[a != b, None], b[a != b, None]
    size = np.exp(rng.normal(7, 1.5, a.shape)).astype(int) + 5
    supply = np.zeros(nodes)
    supply[40], supply[55] = 3000, -3000
    return network(supply, *two_way(a, b, size // 5, (10**7 // size + 1) * np.arange(1, 6)))


def supply_chain(rng: Generator, weeks: int, plants: int, depots: int, shops: int) -> Arrays:
    """Make, store and deliver, week by week; a shortage is allowed at a high price."""
    width = plants + depots + shops
    node = np.arange(weeks * width).reshape(weeks, width)
    plant, depot, shop, source = node[:, :plants], node[:, plants:-shops], node[:, -shops:], node.size
    season = 1 + 0.5 * np.sin(np.arange(weeks) * 2 * np.pi / 52)[:, None]
    need = rng.poisson(season * rng.integers(5, 60, shops))
    supply = np.zeros(node.size + 1)
    supply[shop], supply[source] = -need, need.sum()
    near, plenty = rng.integers(0, depots, (shops, 4)), need.sum()
    return network(
        supply,
        (source, plant, int(1.1 * plenty / plant.size), rng.integers(200, 300, plants)),
        (plant[:-1, :, None], depot[1:, None], plenty, rng.integers(10, 90, (plants, depots))),
        (depot[:-1], depot[1:], 8000, 3),
        (depot[:, near], shop[:, :, None], plenty, rng.integers(5, 120, near.shape)),
        (source, shop, plenty, 5000),
    )


def bookings(rng: Generator, slots: int, requests: int, rooms: int) -> Arrays:
    """Accept the most valuable bookings: a time line, with one arc of negative cost for each request."""
    start = rng.integers(0, slots - 1, requests)
    end = np.minimum(start + rng.geometric(30 / slots, requests), slots - 1)
    supply = np.zeros(slots)
    supply[0], supply[-1] = rooms, -rooms
    step = np.arange(slots - 1)
    return network(
        supply,
        (step, step + 1, rooms, 0),
        (start, end, 1, -(end - start) * rng.integers(800, 1200, requests)),
    )


def trades(rng: Generator, nodes: int, degree: int) -> Arrays:
    """Find the most profitable round trips in a dense market: no supplies, and many arcs end up full."""
    tail, step = np.repeat(np.arange(nodes), degree), rng.integers(1, nodes, nodes * degree)
    return network(
        np.zeros(nodes),
        (tail, (tail + step) % nodes, rng.integers(10, 101, tail.size), rng.integers(-50, 101, tail.size)),
    )


def priorities(rng: Generator, nodes: int, degree: int) -> Arrays:
    """Goals in order of rank, written as costs that span ten powers of ten."""
    tail, head = rng.integers(0, nodes, (2, nodes * degree))
    ring = np.arange(nodes)
    supply = split(rng, 50 * nodes, nodes) - split(rng, 50 * nodes, nodes)
    links = (tail, head, rng.integers(1, 200, tail.size), 10 ** rng.uniform(0, 9, tail.size))
    return network(supply, links, (ring, np.roll(ring, 1), 50 * nodes, 10**10))


APPLICATIONS = {
    "tracking-small": partial(tracking, frames=100, objects=20),
    "tracking": partial(tracking, frames=1000, objects=60),
    "datacentre-small": partial(datacentre, machines=100, jobs=11),
    "datacentre": partial(datacentre, machines=2500, jobs=270),
    "unwrap": partial(unwrap, side=400),
    "line": partial(line, nodes=20000),
    "clusters": partial(clusters, points=20000, centres=20),
    "roads-small": partial(roads, side=100, depots=8),
    "roads": partial(roads, side=400, depots=30),
    "payments": partial(payments, nodes=15000, channels=35000),
    "supply-chain-small": partial(supply_chain, weeks=12, plants=3, depots=8, shops=40),
    "supply-chain": partial(supply_chain, weeks=104, plants=10, depots=40, shops=800),
    "bookings": partial(bookings, slots=5000, requests=50000, rooms=200),
    "trades": partial(trades, nodes=1200, degree=60),
    "priorities": partial(priorities, nodes=20000, degree=8),
}
