"""Reading flows and duals off a basis, in the problem's own terms."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, signed
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import NONE, Columns, starts_at
from minet.engine.simplex.given import ROOT, Given, ends_of, lower_of, range_of, slack_nodes
from minet.engine.simplex.tree import Tree
from minet.limits import UNLIMITED
from minet.network import Integers, Network, blank
from minet.result import AT_LOWER, AT_UPPER, BASIC

States = NDArray[np.int8]


class Flows(NamedTuple):
    flow: Integers
    arc_state: States
    unmet: Integers
    surplus: Integers
    node_is_basic: NDArray[np.bool_]
    slack_is_basic: NDArray[np.bool_]


class Reading(NamedTuple):
    flows: Flows
    objective: int
    overflowing: int  # an unlimited arc whose true flow is beyond 64 bits, or NONE
    has_closed_arcs: bool


def read_flows(basis: Basis) -> Reading:
    network, zeros = basis.network, np.zeros
    nodes, state = network.nodes, np.empty(network.arcs, np.int8)
    amounts, marks = (
        (zeros(nodes, np.int64), zeros(nodes, np.int64)),
        (zeros(nodes, np.bool_), zeros(nodes, np.bool_)),
    )
    flows, words = (
        Flows((blank if network.shape else zeros)(network.arcs, np.int64), state, *amounts, *marks),
        zeros(4, np.int64),
    )
    overflowing, has_closed_arcs = collect(
        basis.columns, basis.tree, basis.given, slack_nodes(network), flows, words
    )
    return Reading(flows, number_of(*words.tolist()), overflowing, has_closed_arcs)


def number_of(first: int, second: int, third: int, fourth: int) -> int:
    return first + (second << 32) + (third << 64) + (fourth << 96)


@kernel
def collect(
    columns: Columns, tree: Tree, given: Given, slack: Integers, flows: Flows, words: Integers
) -> tuple[int, bool]:
    """Visit the basic columns, then the full ones. The objective comes in words that are 32 bits apart."""
    arcs, overflowing = given.cost.size, NONE
    for arc in range(arcs):
        flows.arc_state[arc] = AT_LOWER
    has_closed_arcs = False
    for capacity in given.capacity:
        has_closed_arcs |= capacity == 0
    for arc in range(given.lower.size):
        has_closed_arcs |= range_of(given, arc) == 0
        flows.flow[arc] = given.lower[arc]
        _add_product(words, given.cost[arc], given.lower[arc])
    for index in range(1, columns.cost.size):
        is_basic = index < tree.parent.size
        column = signed(tree.column[index]) if is_basic else index
        if is_basic:
            flow = tree.room_down[index] if starts_at(columns, column, index) else tree.room_up[index]
        elif columns.reversed[column] and not _is_in_tree(columns, tree, column):
            flow = columns.capacity[column]
        else:
            continue
        variable = signed(columns.variable[column])
        if variable < 0:
            flows.unmet[-variable - 1] += flow if starts_at(columns, column, ROOT) else -flow
            flows.node_is_basic[-variable - 1] |= is_basic
        elif variable >= arcs:
            node = slack[variable - arcs]
            flows.surplus[node], flows.slack_is_basic[node] = flow, is_basic
        else:
            flows.arc_state[variable] = BASIC if is_basic else AT_UPPER
            if columns.capacity[column] == UNLIMITED and flow >= UNLIMITED - max(
                lower_of(given, variable), 0
            ):
                overflowing = variable  # to the engine it is an arc of the largest capacity, and it is full
            elif flow:
                flows.flow[variable] += flow
                _add_product(words, given.cost[variable], flow)
    return overflowing, has_closed_arcs


@compiled
def _is_in_tree(columns: Columns, tree: Tree, column: int) -> bool:
    return bool(tree.column[columns.tail[column]] == column or tree.column[columns.head[column]] == column)


@compiled
def _halves(number: int) -> tuple[int, int]:
    """Low and high, each at most 2**31 in size, so that their products fit."""
    carry = number >> 31 & 1
    return (number & 0xFFFFFFFF) - (carry << 32), (number >> 32) + carry


@compiled
def _add_product(words: Integers, cost: int, flow: int) -> None:
    (cost_low, cost_high), (flow_low, flow_high) = _halves(cost), _halves(flow)
    products = cost_low * flow_low, cost_low * flow_high + cost_high * flow_low, cost_high * flow_high
    for word in range(3):
        words[word] += products[word] & 0xFFFFFFFF
        words[word + 1] += products[word] >> 32


def phase_one_duals(basis: Basis) -> Integers:
    """In the engine's order: -1 below a supply's node variable, 1 below a demand's, 0 elsewhere."""
    column = basis.tree.column
    sign = np.where(basis.columns.reversed[column], -1, 1)
    return basis.duals(sign * (basis.columns.variable[column] < 0))


def phase_two_duals(basis: Basis) -> Integers:
    """In the engine's order, with every basic node variable at cost 0."""
    return basis.duals(basis.true_costs(basis.tree.column.astype(np.int64)))


def proving_duals(basis: Basis, arc_state: States) -> Integers:
    """The duals of an optimal basis, in the problem's order and free of the penalty.

    The penalty keeps the subtrees under node variables far below those under loops and slack arcs.
    Here they are lowered just far enough that no arc between the two kinds improves.
    """
    network, duals = basis.network, np.empty(basis.size, np.int64)
    has_outlets = network.has_loops or network.has_slack
    free_of_penalty(
        basis.tree,
        basis.given,
        basis.place,
        arc_state,
        basis.penalty,
        has_outlets,
        duals,
        np.empty_like(duals),
    )
    return duals[1:]


@kernel
def free_of_penalty(
    tree: Tree,
    given: Given,
    place: Indices,
    state: States,
    penalty: int,
    has_outlets: bool,
    duals: Integers,
    is_low: Integers,
) -> None:
    node, low_nodes, drop = tree.next[ROOT], 0, 0
    is_low[ROOT] = 0
    while node != ROOT:
        is_low[node] = is_low[tree.parent[node]] | (tree.column[node] < duals.size)
        node, low_nodes = tree.next[node], low_nodes + is_low[node]
    for index in range(duals.size):
        duals[index] = (
            signed(tree.potential[place[index]] - tree.potential[ROOT]) + penalty * is_low[place[index]]
        )
    for arc in range(state.size if low_nodes and has_outlets else 0):
        tail, head = ends_of(given, arc)
        if range_of(given, arc):
            drop = max(drop, state[arc] * (duals[head] - duals[tail] - given.cost[arc]))
    for index in range(duals.size):
        duals[index] -= drop * is_low[place[index]]


def show_closed_arcs(network: Network, potential: Integers, with_costs: bool, state: States) -> None:
    """A closed arc stands at both bounds. It is shown at the upper one if it would improve."""
    closed = np.flatnonzero(network.is_closed())
    rise = network.at_heads(potential, closed) - potential[network.tails(closed)]
    state[closed] = np.where(rise > network.cost[closed] * with_costs, AT_UPPER, AT_LOWER)
