"""Networks from further fields. No rule or threshold is tuned on them: they show how far speed carries."""

from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.applications import grid_edges, hubs, network, two_way
from benchmarks.suite import Arrays


def evacuation(rng: Generator, side: int, minutes: int) -> Arrays:
    """Empty a building as early as its doors allow: a floor plan, copied for each minute."""
    room = np.arange(minutes * side * side).reshape(minutes, -1)
    (a, b), outside = grid_edges(side, side), room.size
    people, width = rng.poisson(6, side * side), rng.integers(2, 9, a.size)
    supply = np.zeros(outside + 1)
    supply[room[0]], supply[outside] = people, -people.sum()
    exits = rng.choice(side * side, side // 2, replace=False)
    return network(
        supply,
        (room[:-1, a], room[1:, b], width, 1),
        (room[:-1, b], room[1:, a], width, 1),
        (room[:-1], room[1:], 40, 0),
        (room[:, exits], outside, 12, 10 * np.arange(minutes)[:, None]),
        (room[-1], outside, 40, 100 * minutes),
    )


def courses(rng: Generator, students: int, offered: int) -> Arrays:
    """Give each student four courses from a ranked list of ten; the popular ones overflow."""
    student, course, sink = np.arange(students), students + np.arange(offered), students + offered
    wishes = course[hubs(rng, offered, 10 * students)].reshape(students, 10)
    supply = np.concatenate([np.full(students, 4), np.zeros(offered), [-4 * students]])
    seats = rng.integers(2, 8, offered) * students // offered
    return network(
        supply,
        (student[:, None], wishes, 1, np.arange(1, 11) ** 2),
        (course, sink, seats, 0),
        (student, sink, 4, 500),
    )


def retiming(rng: Generator, gates: int) -> Arrays:
    """Move a circuit's registers so that the fewest are needed: small costs, no capacities, short wires."""
    gate = np.arange(gates)
    reader = np.concatenate([gate, gate, gate[rng.random(gates) < 0.6]])
    driver = (reader - np.append(np.ones(gates, int), rng.geometric(0.02, reader.size - gates))) % gates
    registers = rng.poisson(0.3, reader.size) + (driver > reader)
    supply = np.bincount(driver, minlength=gates) - np.bincount(reader, minlength=gates)
    return network(supply, (driver, reader, reader.size, registers))


def reservoirs(rng: Generator, dams: int, hours: int) -> Arrays:
    """Sell the water of a river's dams when power is dearest: storage, and turbines that lose efficiency."""
    lake = np.arange(hours * dams).reshape(hours, dams)
    sea = lake.size
    below = np.column_stack([lake[:, 1:], np.full(hours, sea)])
    price = 60 + 25 * np.sin(np.arange(hours) * np.pi / 12) + np.cumsum(rng.normal(0, 0.5, hours))
    income = price[:, None, None] * rng.uniform(5, 20, (dams, 1)) * [1, 0.9, 0.7]
    rain = rng.poisson(rng.uniform(1, 8, dams), lake.shape)
    turbine = (rain.mean(0).cumsum() * 0.7).astype(int)[:, None] + 1
    return network(
        np.append(rain, -rain.sum()),
        (lake[:-1], lake[1:], rng.integers(100, 3000, dams), 0),
        (lake[:, :, None], below[:, :, None], turbine, -income),
        (lake, below, rain.sum(), 0),
    )


def debts(rng: Generator, firms: int, links: int) -> Arrays:
    """Settle net positions along the credit lines of a market with a few large banks."""
    a, b = rng.integers(0, firms, links), hubs(rng, firms, links)
    position = np.exp(rng.normal(5, 1.5, firms)).astype(int)
    position -= rng.permutation(position)
    credit = np.exp(rng.normal(5.5, 1, links)).astype(int) + 1
    return network(
        np.append(position, 0),
        *two_way(a, b, credit, rng.integers(1, 30, links)),
        *two_way(np.arange(firms), firms, np.abs(position).sum(), 200),
    )


OTHER_FIELDS = {
    "evacuation": partial(evacuation, side=24, minutes=60),
    "courses-small": partial(courses, students=400, offered=40),
    "courses": partial(courses, students=20000, offered=1000),
    "retiming": partial(retiming, gates=30000),
    "reservoirs-small": partial(reservoirs, dams=5, hours=168),
    "reservoirs": partial(reservoirs, dams=12, hours=2000),
    "debts": partial(debts, firms=30000, links=100000),
}
