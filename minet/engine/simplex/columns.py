"""The variables of the standard form, as the engine stores them.

Column k <= m is node k's variable (column 0 is the root's, and idle); only the later ones are priced.

A non-basic column always points the way its flow can move: at its upper bound it is stored reversed,
with its cost negated. So d(j) = w(head) - w(tail) - cost for every column, and a pivot has one case.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, signed, unsigned
from minet.engine.simplex.given import ROOT, Given, ends_of, given, range_of, slack_nodes
from minet.limits import UNLIMITED
from minet.network import Integers, Network

# Potentials wrap round like a clock: only their differences mean anything, and those always fit.
Potentials = NDArray[np.uint64]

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
def send_through(columns: Columns, column: int, flow: int, excess: Integers) -> None:
    """Fix the flow on a column that starts at its lower bound, and pass it on to the excess."""
    excess[columns.tail[column]] -= flow
    excess[columns.head[column]] += flow
    if flow == columns.capacity[column]:
        reverse(columns, column)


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


def joined(*parts: Columns) -> Columns:
    return Columns(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def standard_columns(network: Network, arcs: Integers | None = None, stride: int = 1) -> Columns:
    """The node variables, then these arcs or all, then the slack arcs."""
    return laid_out(given(network), network.nodes + 1, arcs, slack_nodes(network), stride)


def laid_out(given: Given, nodes: int, arcs: Integers | None, slack: Integers, stride: int = 1) -> Columns:
    """The variables of so many nodes, the root among them; these arcs or all; the slack arcs of these nodes.

    The arcs are dealt out like cards to `stride` hands, which then follow one another.
    """
    count = nodes + (given.cost.size if arcs is None else arcs.size) + slack.size
    empty = np.empty
    columns = Columns(
        empty(count, np.uint32),
        empty(count, np.uint32),
        empty(count, np.int64),
        empty(count, np.int64),
        empty(count, np.bool_),
        empty(count, np.int32),
    )
    lay_out(columns, given, nodes, slack[:0] if arcs is None else arcs, slack, stride)
    return columns


@kernel
def lay_out(columns: Columns, given: Given, nodes: int, arcs: Integers, slack: Integers, stride: int) -> None:
    count = columns.cost.size - nodes - slack.size
    hand = place = 0
    for column in range(columns.cost.size):
        if column < nodes:
            variable, tail, head, cost, capacity = -column if column else IDLE, column, ROOT, 0, UNLIMITED
        elif column < nodes + count:
            variable = arcs[place] if arcs.size else place
            start, end = ends_of(given, variable)
            tail, head, cost, capacity = (
                signed(start),
                signed(end),
                given.cost[variable],
                range_of(given, variable),
            )
            place += stride
            if place >= count:
                place = hand = hand + 1
        else:
            index = column - nodes - count
            variable, tail, head, cost, capacity = (
                given.cost.size + index,
                slack[index] + 1,
                ROOT,
                0,
                UNLIMITED,
            )
        columns.variable[column], columns.tail[column], columns.head[column] = variable, tail, head
        columns.cost[column], columns.capacity[column], columns.reversed[column] = cost, capacity, False
