"""What the sensitivity report costs, counted in cold solves of the same problem."""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.instances import problem_of
from benchmarks.measuring import figure, print_table, timed
from minet.engine.analysis.sensitivity import arc_prices, node_prices, sensitivity
from minet.engine.solver import solve
from minet.parameters import Parameters

_WHOLE = ["random-8-10", "streets-35", "transport-1000", "assignment-1000"]
_IN_PART = ["random-8-16", "streets-300"]  # too many islands for a whole report


def cost_of_sensitivity(seed: int, runs: int) -> None:
    headings = ["network", "nodes", "arcs", "solve (s)", "all nodes", "one arc", "whole report"]
    print_table(headings, (_row(name, seed, runs) for name in _WHOLE + _IN_PART))


def _row(name: str, seed: int, runs: int) -> list[str]:
    def best(work: Callable[[], object]) -> float:
        return min(timed(work)[1] for _ in range(max(runs, 2)))  # the first may compile

    network = problem_of(name, seed)._network
    result, cold = solve(network, Parameters()), best(partial(solve, network, Parameters()))
    # The slowest of a few arcs that are empty, full, and in between.
    kinds = np.sign(result.flow - network.lower) + (result.flow == network.capacity)
    arcs = [
        arc
        for kind in range(3)
        for arc in np.random.default_rng(seed).permutation(np.flatnonzero(kinds == kind))[:2]
    ]
    seconds = [
        best(partial(node_prices, result)),
        max(best(partial(arc_prices, result, [arc])) for arc in arcs),
    ]
    whole = f"{best(partial(sensitivity, result)) / cold:.0f}" if name in _WHOLE else ""
    sizes = f"{network.nodes:,}", f"{network.arcs:,}"
    return [name, *sizes, figure(cold), *(f"{taken / cold:.1f}" for taken in seconds), whole]
