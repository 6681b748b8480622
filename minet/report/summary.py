"""The lines around a run: notices before it, and after it the verdict and what else there is to know."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from minet.limits import UNLIMITED
from minet.network import Network, exact_sum, zeros
from minet.numerics import solving
from minet.numerics.decimals import replaced
from minet.parameters import Parameters
from minet.report.plan import left_over
from minet.report.reasons import minimum_cut, reason_lines
from minet.report.words import (
    PHASE_NAMES,
    amount,
    arc_name,
    counted,
    listing,
    measure,
    node_name,
    objective,
    total,
)
from minet.result import Result, Status

_VERDICTS = {
    Status.OPTIMAL: "OPTIMAL SOLUTION",
    Status.INFEASIBLE: "NO FEASIBLE SOLUTION",
    Status.UNBOUNDED: "UNBOUNDED SOLUTION",
}
_NEEDED_MSP = {"nsc": 1, "ksc": 1, "kvc": 1, "npa": 2}


def notice_lines(network: Network) -> list[str]:
    """How each table was read, and what the reader found worth pointing out."""
    return [*network.meaning.readings, *(f"Note: {notice}" for notice in network.notices)]


def idle_lines(names: Iterable[str], parameters: Parameters) -> list[str]:
    """A line for each of these parameters that the chosen pricing does not use."""
    idle = [name for name in names if _NEEDED_MSP.get(name, parameters.msp) != parameters.msp]
    return [f"{name} takes effect with msp={_NEEDED_MSP[name]}" for name in idle]


def summary_lines(result: Result) -> list[str]:
    network = result.network
    lines = [_VERDICTS.get(result.status) or _stop(result), f"Solution time: {result.seconds:.3f} seconds"]
    if result.status is Status.OPTIMAL:
        lines.append(f"Objective value: {objective(network, result.objective)}")
        lines += _own_total_lines(result) + surplus_lines(result)
    lines += reason_lines(result) + _both_ends_lines(result) + partial_plan_lines(result)
    if result.status is Status.INFEASIBLE and not result.parameters.aut:
        lines.append("aut=1 finds the best partial plan: the cheapest of those that ship the most.")
    if network.rounding:
        lines.append(f"Note: {network.rounding}")
    return lines


def surplus_lines(result: Result) -> list[str]:
    network, surplus = result.network, left_over(result)
    nodes, name = np.flatnonzero(surplus), partial(node_name, network)
    if not len(nodes):
        return []
    if network.meaning.assignment:
        return [f"Unpaired: {listing(nodes, name)}"]
    if len(nodes) == 1:
        where = f"at node {name(nodes[0])}"
    else:
        where = listing(nodes, lambda node: f"{amount(network, surplus[node])} at node {name(node)}")
    return [f"Unused supply: {amount(network, exact_sum(surplus))} ({where})"]


def partial_plan_lines(result: Result) -> list[str]:
    """What the automatic method makes of a problem that has no feasible solution."""
    if result.status is not Status.INFEASIBLE or not result.parameters.aut:
        return []
    network, unmet = result.network, result.unmet
    short, stuck = _short_and_stuck(result)
    required = exact_sum(np.maximum(network.demand if short else -network.demand, 0))
    if ((unmet < np.minimum(network.demand, 0)) | (unmet > np.maximum(network.demand, 0))).any():
        deed = "keeps the lower bounds, but not the balances,"
    else:
        deed = f"ships {amount(network, required - (short or stuck))} of {amount(network, required)}"
    worth = f"at a {measure(network)[0]} of {total(network, result.objective)}"
    return [f"{'A' if _has_endless_cycle(network) else 'The best'} partial plan {deed} {worth}."]


def _has_endless_cycle(network: Network) -> bool:
    """Whether a negative cycle has no limit, or none within 64 bits. No partial plan is then the best."""
    is_open = network.image.capacity >= UNLIMITED // (2 * network.arcs + 1)
    if not (network.image.cost[is_open] < 0).any():
        return False
    capacity, demand = np.where(is_open, UNLIMITED, 0), np.zeros(network.nodes, np.int64)
    circulation = replaced(network, capacity=capacity, lower=zeros(network.arcs), demand=demand)
    return solving.solve(circulation, Parameters()).status is Status.UNBOUNDED


def _stop(result: Result) -> str:
    where = f"in {PHASE_NAMES[result.phases[-1].number]}" if result.phases else "before Phase-I"
    return f"STOPPED: {result.stop_reason} reached {where}, after {counted(result.iterations, 'iteration')}"


def _own_total_lines(result: Result) -> list[str]:
    network, word = result.network, measure(result.network)[0]
    figure = total(network, result.objective)
    if word != "flow":
        return [f"Total gain: {figure}"] * (word == "gain")
    cut = minimum_cut(result)
    arcs = (
        listing(cut, partial(arc_name, network), "arc")
        if len(cut)
        else "no arcs, for no way leads to the sink"
    )
    return [f"Maximum flow: {figure}", f"Minimum cut: {arcs}."]


def _both_ends_lines(result: Result) -> list[str]:
    """Scripts read the phase line, so its figure is explained here and not there."""
    short, stuck = _short_and_stuck(result) if result.status is Status.INFEASIBLE else (0, 0)
    if not (short and stuck):
        return []
    units = partial(amount, result.network)
    return [
        f"The infeasibility {units(short + stuck)} counts both ends: "
        f"{units(short)} that cannot arrive and {units(stuck)} that cannot leave."
    ]


def _short_and_stuck(result: Result) -> tuple[int, int]:
    return exact_sum(np.maximum(result.unmet, 0)), -exact_sum(np.minimum(result.unmet, 0))
