"""The time to solve, beside other solvers."""

import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.instances import file_of
from benchmarks.measuring import figure, print_table, race, timed
from benchmarks.peers import PEERS, solvers_for, with_minet, with_ortools


def against_peers(names: list[str], seed: int, runs: int, chart: Path | None = None) -> None:
    results: dict[str, dict[str, float]] = {}
    solvers = ["MINET", *PEERS]

    def rows() -> Iterator[list[str]]:
        for name in names:
            seconds = results[name] = race(solvers_for(file_of(name, seed)), runs)
            yield [name, *(figure(seconds.get(solver)) for solver in solvers), f"{_ratio(seconds):.1f}"]

    print_table(["instance", *solvers, "ratio"], rows())
    ratios = [_ratio(seconds) for seconds in results.values()]
    print(f"\nGeometric mean of the ratios {statistics.geometric_mean(ratios):.2f}, least {min(ratios):.2f}.")
    if chart:
        _draw(results, chart)


def tiny_calls(seed: int) -> None:
    """From the caller's arrays to the objective."""
    rng, rows = np.random.default_rng(seed), []
    for nodes, arcs in (5, 10), (20, 100), (120, 1000):
        tail, head = rng.integers(0, nodes, (2, arcs))
        capacity, cost = rng.integers(1, 50, arcs), rng.integers(1, 100, arcs)
        flow = rng.integers(0, capacity) * (rng.random(arcs) < 0.3)
        demand = (np.bincount(head, flow, nodes) - np.bincount(tail, flow, nodes)).astype(int)
        data = tail, head, cost, demand, capacity
        seconds = race(
            {"MINET": partial(timed, with_minet, *data), "OR-Tools": partial(timed, with_ortools, *data)},
            3000,
        )
        ratio = seconds["OR-Tools"] / seconds["MINET"]
        rows.append([str(arcs), *(f"{1e6 * one:.0f}" for one in seconds.values()), f"{ratio:.1f}"])
    print_table(["arcs", "MINET, microseconds", "OR-Tools", "ratio"], rows)


def _ratio(seconds: dict[str, float]) -> float:
    return min(seconds[peer] for peer in PEERS) / seconds["MINET"]


def _draw(results: dict[str, dict[str, float]], path: Path) -> None:
    picture = Figure(figsize=(8, 1.4 + 0.3 * len(results)), dpi=110, layout="constrained")
    axes = picture.subplots()
    for peer, marker in zip(PEERS, "os^", strict=True):
        axes.scatter(
            [times[peer] / times["MINET"] for times in results.values()],
            [*results],
            marker=marker,
            label=peer,
        )
    axes.axvline(1, color="black", label="MINET")
    axes.set(xscale="log", xlabel="time, as a multiple of MINET's")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.invert_yaxis()
    axes.grid(color="0.9")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    picture.legend(loc="outside upper center", ncols=4, frameon=False)
    picture.savefig(path)
