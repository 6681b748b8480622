"""Reading flows and duals off a basis, in the problem's own terms."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import signed
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import ROOT, Columns, slack_nodes, starts_at
from minet.engine.simplex.tree import Tree
from minet.errors import InputError
from minet.limits import UNLIMITED
from minet.network import Integers, Network, exact_sum
from minet.printable import decimal_text
from minet.result import AT_LOWER, AT_UPPER, BASIC


class Flows(NamedTuple):
    flow: Integers
    arc_state: NDArray[np.int8]
    unmet: Integers
    surplus: Integers
    node_is_basic: NDArray[np.bool_]
    slack_is_basic: NDArray[np.bool_]
    objective: int


def read_flows(basis: Basis) -> Flows:
    network, slack = basis.network, slack_nodes(basis.network)
    amount = np.zeros(network.arcs + slack.size, np.int64)
    state = np.full(amount.size, AT_LOWER, np.int8)
    unmet, surplus = np.zeros((2, network.nodes), np.int64)
    node_is_basic, slack_is_basic = np.zeros((2, network.nodes), np.bool_)
    largest = _collect(basis.columns, basis.tree, amount, state, unmet, node_is_basic)
    surplus[slack], slack_is_basic[slack] = amount[network.arcs :], state[network.arcs :] == BASIC

    flow, arc_state = amount[: network.arcs], state[: network.arcs]
    if network.has_lower or largest == UNLIMITED:
        _refuse_overflow(network, flow)
        flow += network.lower
    carrying = np.flatnonzero(flow != 0)
    objective = _exact_dot(network.cost[carrying], flow[carrying])
    return Flows(flow, arc_state, unmet, surplus, node_is_basic, slack_is_basic, objective)


@kernel
def _collect(
    columns: Columns,
    tree: Tree,
    amount: Integers,
    state: NDArray[np.int8],
    unmet: Integers,
    node_is_basic: NDArray[np.bool_],
) -> int:
    """Visit the basic columns, then the full ones. Returns the largest amount."""
    largest = 0
    for index in range(1, columns.cost.size):
        is_basic = index < tree.parent.size
        column = signed(tree.column[index]) if is_basic else index
        if is_basic:
            flow = tree.room_down[index] if starts_at(columns, column, index) else tree.room_up[index]
        elif columns.reversed[column] and not _is_in_tree(columns, tree, column):
            flow = columns.capacity[column]
        else:
            continue
        variable, largest = columns.variable[column], max(largest, flow)
        if variable >= 0:
            amount[variable], state[variable] = flow, BASIC if is_basic else AT_UPPER
        else:
            unmet[-variable - 1] += flow if starts_at(columns, column, ROOT) else -flow
            node_is_basic[-variable - 1] |= is_basic
    return largest


@compiled
def _is_in_tree(columns: Columns, tree: Tree, column: int) -> bool:
    return bool(tree.column[columns.tail[column]] == column or tree.column[columns.head[column]] == column)


def phase_one_duals(basis: Basis) -> Integers:
    """In the engine's order: -1 below a supply's node variable, 1 below a demand's, 0 elsewhere."""
    column = basis.tree.column
    sign = np.where(basis.columns.reversed[column], -1, 1)
    return basis.duals(sign * (basis.columns.variable[column] < 0))


def phase_two_duals(basis: Basis) -> Integers:
    """In the engine's order, with every basic node variable at cost 0."""
    return basis.duals(basis.true_costs(basis.tree.column.astype(np.int64)))


def proving_duals(basis: Basis, arc_state: NDArray[np.int8]) -> Integers:
    """The duals of an optimal basis, in the problem's order and free of the penalty.

    The penalty keeps the subtrees under node variables far below those under loops and slack arcs.
    Here they are lowered just far enough that no arc between the two kinds improves.
    """
    network = basis.network
    if not (network.has_loops or network.has_slack):  # then there is only the first kind
        return basis.potentials()[1:] + basis.penalty
    duals = phase_two_duals(basis)[basis.place[1:]]
    side = phase_one_duals(basis)[basis.place[1:]]
    if not side.any():
        return duals
    between = (side[network.tail] != network.at_heads(side)) & (network.capacity != network.lower)
    gains = arc_state * (network.at_heads(duals) - duals[network.tail] - network.cost)
    lowered: Integers = duals + side * gains[between].max(initial=0)
    return lowered


def _refuse_overflow(network: Network, amount: Integers) -> None:
    """To the engine an unlimited arc is one of the largest capacity. If it fills, the true flow is larger."""
    overflows = (network.capacity == UNLIMITED) & (amount >= UNLIMITED - np.maximum(network.lower, 0))
    if overflows.any():
        raise InputError(
            f"the flow on arc {overflows.argmax() + 1} (counting from 1) would reach "
            f"{decimal_text(UNLIMITED, network.flow_places)}, too large for 64 bits; "
            "give it a capacity, lower the capacities that feed it, or count flow in larger units"
        )


def _exact_dot(cost: Integers, flow: Integers) -> int:
    fits = np.abs(cost * flow.astype(np.float64)) < 2.0**62
    if fits.all():
        return exact_sum(cost * flow)
    large = zip(cost[~fits].tolist(), flow[~fits].tolist(), strict=True)
    return exact_sum(cost[fits] * flow[fits]) + sum(int(c * x) for c, x in large)
