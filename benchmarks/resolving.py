"""Solving again from a solution after a change, beside solving from nothing."""

import statistics
from collections.abc import Iterator
from functools import partial

import numpy as np

import minet
from benchmarks.instances import problem_of
from benchmarks.measuring import figure, print_table, race, timed

_DRAWS = 5


def changes(problem: minet.Problem, flow: np.ndarray, draw: int) -> Iterator[tuple[str, minet.Problem]]:
    """Each kind, slightly and heavily. All touch arcs and nodes that the solution uses."""
    rng = np.random.default_rng(draw)
    arcs = rng.choice(np.flatnonzero(flow), 10, replace=False)
    sources, sinks = (
        rng.choice(np.flatnonzero(sign * problem.demand > 0), 5, replace=False) for sign in (-1, 1)
    )
    for words, percent in ("up a tenth", 110), ("tripled", 300):
        cost = problem.cost.copy()
        cost[arcs] = cost[arcs] * percent // 100
        yield f"costs {words}", problem.replace(cost=cost)
    for words, percent in ("down a tenth", 90), ("halved", 50):
        capacity = problem.capacity.copy()
        capacity[arcs] = capacity[arcs] * percent // 100
        yield f"capacities {words}", problem.replace(capacity=capacity)
    for words, percent in ("down a tenth", 10), ("halved", 50):
        demand = problem.demand.copy()
        amounts = np.minimum(-demand[sources], demand[sinks]) * percent // 100
        demand[sources] += amounts
        demand[sinks] -= amounts
        yield f"requirements {words}", problem.replace(demand=demand)


def warm_against_cold(seed: int, runs: int) -> None:
    problem = problem_of("random-8-16", seed)
    start = minet.solve(problem)

    results: dict[str, list[dict[str, float]]] = {}
    for draw in range(_DRAWS):
        for name, changed in changes(problem, start.flow, draw):
            results.setdefault(name, []).append(_cold_and_warm(changed, start, runs))

    rows = []
    for name, draws in results.items():
        ratios = [seconds["cold"] / seconds["warm"] for seconds in draws]
        medians = (figure(statistics.median(seconds[way] for seconds in draws)) for way in ("cold", "warm"))
        rows.append(
            [name, *medians, f"{statistics.median(ratios):.1f}", f"{min(ratios):.1f} to {max(ratios):.1f}"]
        )
    print_table(["ten entries of random-8-16", "cold", "warm", "ratio", "range"], rows)


def after_sweeping_changes(seed: int, runs: int) -> None:
    rng = np.random.default_rng(seed)

    def rows() -> Iterator[list[str]]:
        for name in "random-8-16", "streets-300", "torus-14", "transport-1000":
            problem = problem_of(name, seed)
            start, cost, row = minet.solve(problem), problem.cost, [name]
            for costs in cost * rng.integers(80, 121, cost.size) // 100, rng.permutation(cost):
                seconds = _cold_and_warm(problem.replace(cost=costs), start, runs)
                row.append(f"{seconds['cold'] / seconds['warm']:.1f}")
            yield row

    print_table(["instance", "every cost moves by up to 20%", "all costs are new"], rows())


def _cold_and_warm(problem: minet.Problem, start: minet.Solution, runs: int) -> dict[str, float]:
    def objective(start: minet.Solution | None) -> object:
        return minet.solve(problem, start=start).objective

    return race({"cold": partial(timed, objective, None), "warm": partial(timed, objective, start)}, runs)
