"""The invariants of a basis, checked after every iteration under tra=3."""

import numpy as np

from minet.engine.simplex.basis import Basis
from minet.engine.simplex.given import ROOT, shifted_supply
from minet.network import exact_sum


def verify(basis: Basis) -> None:
    """Raises AssertionError, naming the invariant that is broken."""
    tree, columns = basis.tree, basis.columns
    nodes = np.arange(basis.size)
    order = [ROOT]
    while len(order) <= basis.size and tree.next[order[-1]] != ROOT:
        order.append(int(tree.next[order[-1]]))
    _require(sorted(order) == nodes.tolist(), "the thread visits every node once")
    _require((tree.previous[tree.next] == nodes).all(), "the thread reads the same backwards")

    position = np.argsort(order)
    below, above = nodes[1:], tree.parent[1:]
    _require((position[above] < position[below]).all(), "a parent comes before its children")
    _require((position[tree.last[below]] <= position[tree.last[above]]).all(), "subtrees are nested")
    _require((tree.size == 1 + np.bincount(above, tree.size[1:], basis.size)).all(), "subtree sizes add up")
    _require((position[tree.last] == position + tree.size - 1).all(), "a subtree ends at its last node")

    column = tree.column[1:]
    tail, head = columns.tail[column], columns.head[column]
    _require(((tail == below) & (head == above) | (head == below) & (tail == above)).all(), "columns join")
    _require((tree.room_up[1:] > 0).all(), "the tree is strongly feasible")
    _require((tree.room_down >= 0).all(), "flows are within their bounds")
    _require((tree.room_up[1:] + tree.room_down[1:] == columns.capacity[column]).all(), "rooms add up")
    rise = (tree.potential[head] - tree.potential[tail]).view(np.int64)
    _require((rise == columns.cost[column]).all(), "d is 0 on basic columns")

    flow = np.where(columns.reversed, columns.capacity, 0)
    flow[tree.column] = basis.tree_flow()
    _require(exact_sum(flow[: basis.size]) == basis.tally["infeasibility"], "the infeasibility is up to date")
    np.negative(flow, out=flow, where=columns.reversed)
    sent = np.zeros(basis.size, np.int64)
    np.add.at(sent, columns.tail, flow)
    np.subtract.at(sent, columns.head, flow)
    _require((sent[basis.place] == shifted_supply(basis.network))[1:].all(), "every node is in balance")


def _require(holds: object, invariant: str) -> None:
    if not holds:
        raise AssertionError(f"the basis is damaged; it should hold that {invariant}")
