"""Putting what stays unmet where it belongs, once a problem has proved infeasible.

A Phase-I that prices costs, or starts from an old basis, finds the least total, but may park it at
nodes that never asked for it. So each node gets a second variable that is bounded by its requirement
and is priced like an arc, while the first, now twice as dear, is driven to 0. The total stays the
least, and with costs in effect the flow becomes the cheapest of those that ship the most.
"""

import numpy as np

from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import ROOT, Columns, shifted_supply


def begin_settling(basis: Basis) -> None:
    stated = np.append(0, -basis.network.demand)
    shifted = shifted_supply(basis.network)
    for sign in 1, -1:  # supply that stays, demand that goes without
        bound = np.maximum(sign * stated, sign * shifted)
        nodes = np.flatnonzero(bound > 0)
        ends = nodes, np.full_like(nodes, ROOT)
        tail, head = (end.astype(np.uint32) for end in ends[::sign])
        at_upper = np.zeros(nodes.size, np.bool_)
        basis.add(Columns(tail, head, np.zeros_like(nodes), bound[nodes], at_upper, -nodes.astype(np.int32)))
    basis.is_settling = True
    basis.price(basis.has_costs)
