"""Cost matrices of floats, from the caller's arrays to the plan: beside POT and SciPy, and in memory."""

import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import minet
from benchmarks.measuring import figure, print_table, timed

# Rows, columns, and the dimensions of the points whose squared distances are the costs.
TRANSPORTS = {
    "words": (20, 30, 50),
    "clouds-100": (100, 100, 2),
    "clouds-1000": (1000, 1000, 2),
    "features-1000": (1000, 1000, 50),
    "axis-1000": (1000, 1000, 1),
    "tall": (10000, 20, 4),
    "wide": (50, 4000, 4),
    "clouds-2500": (2500, 2500, 3),
}
ASSIGNMENTS = {
    "100 x 10": (100, 10, 4),
    "1000 x 100": (1000, 100, 4),
    "5000 x 200": (5000, 200, 4),
    "1200 x 1000": (1200, 1000, 2),
    "1000 x 1000": (1000, 1000, 2),
}

_LEAST_SECONDS = 1  # of turns, so that a very short call has many


def distances(rng: np.random.Generator, rows: int, columns: int, dimensions: int) -> np.ndarray:
    from scipy.spatial.distance import cdist

    return cdist(rng.normal(size=(rows, dimensions)), rng.normal(size=(columns, dimensions)), "sqeuclidean")


def transport(rng: np.random.Generator, rows: int, columns: int, dimensions: int) -> tuple[np.ndarray, ...]:
    cost = distances(rng, rows, columns, dimensions)
    return rng.dirichlet(np.full(rows, 3)), rng.dirichlet(np.full(columns, 3)), cost


def plan(supply: np.ndarray, demand: np.ndarray, cost: np.ndarray) -> np.ndarray:
    return minet.solve(minet.transport(supply, demand, cost)).plan()


def against_pot(seed: int, runs: int) -> None:
    import ot

    def rivals(rng: np.random.Generator) -> Iterator[tuple[str, list[Callable[[], float]]]]:
        for name, sizes in TRANSPORTS.items():
            data = transport(rng, *sizes)
            solvers = plan, partial(ot.emd, numItermax=10**9)
            yield name, [partial(_paid, solver, *data) for solver in solvers]

    _compare("POT", rivals(np.random.default_rng(seed)), runs)


def against_scipy(seed: int, runs: int) -> None:
    """Each column is paired with one of the rows."""
    from scipy.optimize import linear_sum_assignment

    def theirs(cost: np.ndarray) -> float:
        return float(cost[linear_sum_assignment(cost)].sum())

    def rivals(rng: np.random.Generator) -> Iterator[tuple[str, list[Callable[[], float]]]]:
        for name, (rows, columns, dimensions) in ASSIGNMENTS.items():
            cost = distances(rng, rows, columns, dimensions)
            yield name, [partial(_paid, plan, np.ones(rows), np.ones(columns), cost), partial(theirs, cost)]

    _compare("SciPy", rivals(np.random.default_rng(seed)), runs)


def memory(seed: int, size: int = 5000) -> None:
    """In a process of its own, whose peak nothing else has raised."""
    code = f"from benchmarks.matrices import _growth; _growth({seed}, {size})"
    grown = int(subprocess.check_output([sys.executable, "-c", code]))
    row = [
        f"{size} x {size}",
        f"{8 * size**2 / 1e6:.0f}",
        f"{grown / 1e6:.0f}",
        f"{grown / (8 * size**2):.2f}",
    ]
    print_table(["floats", "the matrix, MB", "more at the peak, MB", "ratio"], [row])


def _growth(seed: int, size: int) -> None:
    import resource

    rng = np.random.default_rng(seed)
    plan(*transport(rng, 300, 300, 1))  # loads the compiled code
    data = transport(rng, size, size, 2)
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    plan(*data)
    print(1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before))


def _paid(
    solver: Callable[..., np.ndarray], supply: np.ndarray, demand: np.ndarray, cost: np.ndarray
) -> float:
    return float(np.vdot(solver(supply, demand, cost), cost))


def _compare(peer: str, rivals: Iterator[tuple[str, list[Callable[[], float]]]], runs: int) -> None:
    ratios = []

    def rows() -> Iterator[list[str]]:
        for name, calls in rivals:
            if not math.isclose(*(call() for call in calls), rel_tol=1e-9):
                sys.exit(f"{name}: the answers differ")
            turns: list[list[float]] = []
            ends = time.perf_counter() + _LEAST_SECONDS
            while len(turns) < runs or time.perf_counter() < ends:
                turns.append([timed(call)[1] for call in calls])
            ours, theirs = np.min(turns, axis=0)
            ratios.append(theirs / ours)
            yield [name, figure(ours), figure(theirs), f"{ratios[-1]:.2f}"]
        yield ["geometric mean", "", "", f"{statistics.geometric_mean(ratios):.2f}"]

    print_table(["matrix", "MINET", peer, "ratio"], rows())
