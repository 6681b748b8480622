"""The time to find a problem infeasible, with its cheapest partial flow, beside that of its feasible twin."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import minet
from benchmarks.instances import problem_of
from benchmarks.measuring import figure, print_table, timed


def twins(problem: minet.Problem, flow: np.ndarray) -> Iterator[minet.Problem]:
    """With a tenth more demand, and with a border through the middle that lets too little pass."""
    demand, tail, head = problem.demand, problem.tail, problem.head
    yield problem.replace(demand=np.where(demand > 0, demand + demand // 10 + 1, demand))
    surplus = -demand.cumsum()
    is_inside = np.arange(demand.size) <= surplus.argmax() if surplus.max() > 0 else demand < 0
    leaves = is_inside[tail] & ~is_inside[head]
    yield problem.replace(capacity=np.where(leaves, flow * 9 // 10, problem.capacity))


def against_feasible(seed: int, runs: int) -> None:
    def best(problem: minet.Problem) -> tuple[minet.Solution, float]:
        return min((timed(partial(minet.solve, problem)) for _ in range(runs + 1)), key=lambda run: run[1])

    def rows() -> Iterator[list[str]]:
        for name in "random-8-14", "random-64-12", "streets-300", "torus-14", "unwrap", "transport-1000":
            problem = problem_of(name, seed)
            solution, seconds = best(problem)
            timings = map(best, twins(problem, solution.flow))
            ratios = (
                f"{took / seconds:.1f}" if twin.status == "infeasible" else "" for twin, took in timings
            )
            yield [name, figure(seconds), *ratios]

    print_table(["instance", "feasible", "too much demand, as a multiple", "a bottleneck"], rows())
