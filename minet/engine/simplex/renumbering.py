"""Storing the nodes in thread order, so that a walk along the thread reads memory in sequence."""

import numpy as np

from minet.compiling.jit import kernel
from minet.compiling.machine import Indices, as_index
from minet.engine.simplex.columns import Columns
from minet.engine.simplex.given import ROOT
from minet.engine.simplex.tree import Tree, link


def renumbered(columns: Columns, tree: Tree, place: Indices) -> Tree:
    """The same tree on new numbers. The columns' ends and the nodes in `place` change to match."""
    new = Tree(*(np.empty_like(array) for array in tree._asdict().values()))
    _renumber(columns, tree, new, np.empty_like(place), place)
    return new


@kernel
def _renumber(columns: Columns, old: Tree, new: Tree, number: Indices, place: Indices) -> None:
    node = as_index(ROOT)
    for index in range(number.size):
        number[node] = index
        new.parent[index], new.column[index] = number[old.parent[node]], old.column[node]
        new.room_up[index], new.room_down[index] = old.room_up[node], old.room_down[node]
        new.size[index], new.last[index] = old.size[node], index + old.size[node] - 1
        new.potential[index] = old.potential[node]
        link(new, index, index + 1 if index + 1 < number.size else ROOT)
        node = old.next[node]
    for nodes in columns.tail, columns.head, place:
        for index in range(nodes.size):
            nodes[index] = number[nodes[index]]
