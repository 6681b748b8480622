"""Putting what stays unmet where it belongs, once a problem has proved infeasible.

A Phase-I that prices costs, or starts from an old basis, finds the least total, but may park it at
nodes that never asked for it. So each node gets a second variable that is bounded by its requirement
and is priced like an arc, while the first, now twice as dear, is driven to 0. The total stays the
least, and with costs in effect the flow becomes the cheapest of those that ship the most.
"""

import numpy as np

from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import Columns
from minet.engine.simplex.given import ROOT, shifted_supply
from minet.network import Integers


def begin_settling(basis: Basis) -> None:
    stated = np.append(0, -basis.network.demand)
    shifted = shifted_supply(basis.network)
    for sign in 1, -1:  # supply that stays, demand that goes without
        bound = np.maximum(sign * stated, sign * shifted)
        nodes = np.flatnonzero(bound > 0)
        ends = nodes, np.full_like(nodes, ROOT)
        tail, head = (end.astype(np.uint32) for end in ends[::sign])
        at_upper = np.zeros(nodes.size, np.bool_)
        first = basis.columns.cost.size
        basis.add(Columns(tail, head, np.zeros_like(nodes), bound[nodes], at_upper, -nodes.astype(np.int32)))
        _hand_over(basis, nodes, np.arange(first, first + nodes.size), upwards=sign > 0)
    basis.count_infeasibility()
    basis.is_settling = True
    basis.price(basis.has_costs)


def _hand_over(basis: Basis, nodes: Integers, seconds: Integers, upwards: bool) -> None:
    """Where a second variable can hold all that the first one does, it takes its place without a pivot."""
    tree, columns, place = basis.tree, basis.columns, basis.place[nodes]
    flow, bound = basis.tree_flow(place.astype(np.int64)), columns.capacity[seconds]
    fits = (
        (tree.column[place] == nodes) & ((columns.head[nodes] == ROOT) == upwards) & (flow + upwards <= bound)
    )
    place, flow, room = place[fits], flow[fits], (bound - flow)[fits]
    tree.column[place] = seconds[fits]
    tree.room_up[place], tree.room_down[place] = (room, flow) if upwards else (flow, room)
