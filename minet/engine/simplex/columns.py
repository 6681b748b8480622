"""The variables of the standard form, as the engine stores them.

Lower bounds are shifted to 0. The engine counts nodes from 1, and node 0, the root, is the outside.
Column k <= m is node k's variable (column 0 is the root's, and idle); only the later ones are priced.

A non-basic column always points the way its flow can move: at its upper bound it is stored reversed,
with its cost negated. So d(j) = w(head) - w(tail) - cost for every column, and a pivot has one case.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled
from minet.compiling.machine import Indices, signed, unsigned
from minet.limits import UNLIMITED
from minet.network import Integers, Network

# Potentials wrap round like a clock: only their differences mean anything, and those always fit.
Potentials = NDArray[np.uint64]

ROOT = 0
NONE = -1
IDLE = 2**31 - 1  # the variable of the root's column
_GROUP = 8  # columns per step of a scan


class Columns(NamedTuple):
    tail: Indices
    head: Indices
    cost: Integers
    capacity: Integers
    reversed: NDArray[np.bool_]
    variable: NDArray[np.int32]  # an arc's index, n + i for the i-th slack arc, or -k for node k's variable


@compiled
def gain(columns: Columns, potential: Potentials, column: int) -> int:
    """The guide's d(j): what one unit of flow sent through this column saves."""
    rise = signed(potential[columns.head[column]] - potential[columns.tail[column]])
    saving: int = rise - columns.cost[column]
    return saving


@compiled
def most_improving(columns: Columns, w: Potentials, start: int, stop: int) -> tuple[int, int]:
    """The first of these columns that has the largest gain, and that gain; or NONE and 0.

    The loop has no branch to mispredict: it keeps only the largest gain and the group that holds it.
    """
    largest, group, first, end = 0, unsigned(start), unsigned(start), unsigned(stop)
    while first + unsigned(_GROUP) <= end:
        found = largest
        for offset in range(_GROUP):
            found = max(found, gain(columns, w, first + unsigned(offset)))
        group = first if found > largest else group
        largest = found
        first += unsigned(_GROUP)
    for column in range(first, end):
        found = gain(columns, w, column)
        group = column if found > largest else group
        largest = max(largest, found)
    if largest == 0:
        return NONE, 0
    while gain(columns, w, group) != largest:
        group += unsigned(1)
    return signed(group), largest


@compiled
def reverse(columns: Columns, column: int) -> None:
    columns.tail[column], columns.head[column] = columns.head[column], columns.tail[column]
    columns.cost[column] = -columns.cost[column]
    columns.reversed[column] = not columns.reversed[column]


@compiled
def swap(columns: Columns, one: int, other: int) -> None:
    tail, head, cost, capacity, at_upper, variable = columns
    tail[one], tail[other] = tail[other], tail[one]
    head[one], head[other] = head[other], head[one]
    cost[one], cost[other] = cost[other], cost[one]
    capacity[one], capacity[other] = capacity[other], capacity[one]
    at_upper[one], at_upper[other] = at_upper[other], at_upper[one]
    variable[one], variable[other] = variable[other], variable[one]


@compiled
def starts_at(columns: Columns, column: int, node: int) -> bool:
    """Whether the column, as the problem states it, leaves this end."""
    return bool((columns.tail[column] == node) != columns.reversed[column])


def send_through(columns: Columns, which: Integers, flow: Integers, excess: Integers) -> None:
    """Fix the flow on these columns, which start at their lower bounds, and pass it on to the excess."""
    np.subtract.at(excess, columns.tail[which], flow)
    np.add.at(excess, columns.head[which], flow)
    full = which[flow == columns.capacity[which]]
    columns.tail[full], columns.head[full] = columns.head[full], columns.tail[full]
    columns.cost[full] *= -1
    columns.reversed[full] = True


def joined(*parts: Columns) -> Columns:
    return Columns(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def slack_nodes(network: Network) -> Integers:
    return np.flatnonzero(network.demand < 0) if network.has_slack else np.zeros(0, np.int64)


def arc_columns(network: Network, arcs: Integers | None, before: int = 0, after: int = 0) -> Columns:
    """Columns for these arcs or for all, between so many free, unlimited columns to the root."""
    which = slice(None) if arcs is None else arcs
    count = network.arcs if arcs is None else arcs.size
    kinds: tuple[Any, ...] = np.uint32, np.uint32, np.int64, np.int64, np.bool_, np.int32
    columns = Columns(*(np.zeros(before + count + after, kind) for kind in kinds))
    columns.capacity[:before] = columns.capacity[before + count :] = UNLIMITED
    tail, head, cost, capacity, _, variable = (array[before : before + count] for array in columns)
    heads = np.maximum(network.head[which], ROOT - 1) if network.has_loops else network.head[which]
    np.add(network.tail[which], 1, out=tail, casting="unsafe")
    np.add(heads, 1, out=head, casting="unsafe")
    cost[:], capacity[:] = network.cost[which], network.capacity[which]
    if network.has_lower:
        np.subtract(capacity, network.lower[which], out=capacity, where=capacity != UNLIMITED)
    variable[:] = np.arange(count, dtype=np.int32) if arcs is None else arcs
    return columns


def standard_columns(network: Network, arcs: Integers | None = None) -> Columns:
    """The node variables, then these arcs or all, then the slack arcs."""
    nodes, slack = np.arange(network.nodes + 1), slack_nodes(network)
    columns = arc_columns(network, arcs, nodes.size, slack.size)
    columns.tail[: nodes.size], columns.variable[: nodes.size] = nodes, -nodes
    columns.variable[ROOT] = IDLE
    if slack.size:
        columns.tail[-slack.size :] = slack + 1
        columns.variable[-slack.size :] = network.arcs + np.arange(slack.size)
    return columns


def shifted_supply(network: Network) -> Integers:
    """What each of the engine's nodes must send out once every arc carries its lower bound."""
    supply = np.zeros(network.nodes + 1, np.int64)
    np.negative(network.demand, out=supply[1:])
    if network.has_lower:
        np.subtract.at(supply, network.tail + 1, network.lower)
        np.add.at(supply, np.maximum(network.head + 1, ROOT), network.lower)
    supply[ROOT] = 0
    return supply
