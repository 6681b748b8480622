"""Making a strongly feasible tree out of any forest of columns. Every kind of start ends here."""

import numpy as np

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, unsigned
from minet.engine.simplex.columns import Columns, reverse
from minet.engine.simplex.given import ROOT
from minet.engine.simplex.tree import Tree, link
from minet.limits import UNLIMITED
from minet.network import Integers


def planted(columns: Columns, forest: Integers, excess: Integers, penalty: int) -> tuple[Tree, int]:
    """The tree, and the sum of its node variables, which cost the penalty. It uses up the excess.

    `excess` is what each node must send into the forest. A forest column that cannot carry its share is set
    to its bound and left out, and the node variable below it takes the rest. So the flow is always within
    its bounds, though it may leave requirements unmet.
    """
    size = excess.size
    links, rooms = np.zeros((6, size), np.uint32), np.zeros((3, size), np.int64)
    tree = Tree(
        links[0],
        links[1],
        rooms[0],
        rooms[1],
        links[2],
        links[3],
        links[4],
        links[5],
        rooms[2].view(np.uint64),
    )
    return tree, plant(columns, tree, forest, excess, penalty, np.empty(size, np.uint32))


@compiled
def _hang_on_root(columns: Columns, tree: Tree, node: int, excess: int) -> None:
    """Make the node's own variable basic, pointing the way the excess needs; upwards if there is none."""
    columns.tail[node], columns.head[node] = (node, as_index(ROOT)) if excess >= 0 else (as_index(ROOT), node)
    columns.reversed[node] = False
    tree.parent[node], tree.column[node] = ROOT, node
    tree.room_up[node] = UNLIMITED - excess if excess >= 0 else -excess
    tree.room_down[node] = UNLIMITED - tree.room_up[node]


@compiled
def _hang(columns: Columns, tree: Tree, node: int, column: int, parent: int, excess: Integers) -> None:
    capacity = columns.capacity[column]
    least, most = (0, capacity) if columns.tail[column] == node else (-capacity, 0)
    upwards = min(max(excess[node], least), most)
    excess[parent] += upwards
    if upwards == excess[node] and upwards < most:
        tree.parent[node], tree.column[node] = parent, column
        tree.room_up[node], tree.room_down[node] = most - upwards, upwards - least
    else:
        if upwards != 0:
            reverse(columns, column)
        _hang_on_root(columns, tree, node, excess[node] - upwards)


@kernel
def plant(
    columns: Columns, tree: Tree, forest: Integers, excess: Integers, penalty: int, order: Indices
) -> int:
    # Peel leaves. The XOR of a node's columns names the last one that it has left.
    degree, infeasibility = tree.last, unsigned(0)
    for column in forest:
        for end in columns.tail[column], columns.head[column]:
            degree[end] += 1
            tree.column[end] ^= column
    peeled = 0
    for first in range(1, excess.size):
        node = as_index(first)
        while node != ROOT and degree[node] <= 1 and tree.size[node] == 0:
            order[peeled], tree.size[node] = node, 1
            peeled += 1
            if degree[node] == 0:
                _hang_on_root(columns, tree, node, excess[node])
                break
            column = tree.column[node]
            parent = as_index(columns.tail[column] ^ columns.head[column] ^ node)
            degree[parent] -= 1
            tree.column[parent] ^= column
            _hang(columns, tree, node, column, parent, excess)
            node = parent

    # Children came before their parents. Backwards, each node joins the thread just after its parent.
    tree.column[ROOT], tree.size[ROOT], tree.last[ROOT] = ROOT, 1, ROOT
    for node in range(excess.size):
        columns.cost[node] = penalty
    for index in range(peeled - 1, -1, -1):
        node = order[index]
        link(tree, node, tree.next[tree.parent[node]])
        link(tree, tree.parent[node], node)
        tree.last[node], column = node, tree.column[node]
        cost = columns.cost[column] if columns.head[column] == node else -columns.cost[column]
        tree.potential[node] = tree.potential[tree.parent[node]] + unsigned(cost)
        if column == node:
            infeasibility += unsigned(tree.room_up[node] if cost > 0 else tree.room_down[node])
    for node in order[:peeled]:  # now siblings come in thread order, so the last one's end counts
        tree.size[tree.parent[node]] += tree.size[node]
        tree.last[tree.parent[node]] = tree.last[node]
    return infeasibility
