"""The benchmark problems by name. Another seed gives other instances of the same families."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator

import minet
from benchmarks.applications import APPLICATIONS, line
from benchmarks.other_fields import OTHER_FIELDS
from benchmarks.suite import LARGE, SUITE, Arrays, random_network, streets, torus, transport

FOLDER = Path(__file__).parent.parent / "build" / "benchmarks"
FAMILIES: dict[str, Callable[[Generator], Arrays]] = {
    **APPLICATIONS,
    **OTHER_FIELDS,
    **SUITE,
    **LARGE,
    "random-8-8": partial(random_network, nodes=2**8, degree=8),
    "random-8-20": partial(random_network, nodes=2**20, degree=8),
    "line-200000": partial(line, nodes=200_000),
    # Small enough for the slowest of V2.00's rules.
    "torus-9": partial(torus, length=64, width=8),
    "transport-80": partial(transport, points=80),
    "streets-35": partial(streets, side=35),
}


def problem_of(name: str, seed: int) -> minet.Problem:
    tail, head, capacity, cost, supply = FAMILIES[name](np.random.default_rng(seed))
    return minet.Problem(tail=tail, head=head, cost=cost, demand=-supply, capacity=capacity)


def file_of(name: str, seed: int) -> Path:
    """The instance as a DIMACS file, which is kept for later runs."""
    path = FOLDER / f"{name}.seed{seed}.min"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        problem_of(name, seed).write(path)
    return path
