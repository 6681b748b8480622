"""Each solver from data in memory to the optimal cost. Building its model is timed; reading is not."""

import subprocess
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import numpy as np
from ortools.graph.python import min_cost_flow

import minet
from benchmarks.instances import FOLDER
from benchmarks.measuring import Timed, timed
from benchmarks.suite import Column

PEERS = ["LEMON simplex", "LEMON scaling", "OR-Tools"]


def solvers_for(path: Path) -> dict[str, Callable[[], Timed]]:
    problem = minet.read(path)
    data = [np.array(getattr(problem, name)) for name in ("tail", "head", "cost", "demand", "capacity")]
    with_minet(*data)  # compiles what this instance needs
    return {
        "MINET": partial(timed, with_minet, *data),
        "LEMON simplex": partial(with_lemon, "simplex", path),
        "LEMON scaling": partial(with_lemon, "scaling", path),
        "OR-Tools": partial(timed, with_ortools, *data),
    }


def with_minet(tail: Column, head: Column, cost: Column, demand: Column, capacity: Column) -> object:
    return minet.solve(minet.Problem(tail, head, cost, demand, capacity)).objective


def with_ortools(tail: Column, head: Column, cost: Column, demand: Column, capacity: Column) -> int:
    solver = min_cost_flow.SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(tail, head, capacity, cost)
    solver.set_nodes_supplies(np.arange(demand.size), -demand)
    solver.solve()
    return solver.optimal_cost()


def with_lemon(method: str, path: Path) -> Timed:
    repeats = "20" if path.stat().st_size < 10**6 else "1"  # so that it runs warm, as the others do
    _, objective, seconds = subprocess.check_output([_lemon_timer(), method, path, repeats]).split()
    return int(objective), float(seconds)


@cache
def _lemon_timer() -> Path:
    source, program = Path(__file__).with_name("lemon_time.cc"), FOLDER / "lemon_time"
    subprocess.run(["g++", "-O3", "-march=native", "-w", "-o", program, source, "-llemon"], check=True)
    return program
