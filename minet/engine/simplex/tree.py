"""The basis: a spanning tree that hangs from the root, threaded in preorder.

Invariant: every node can send some flow up to the root (room_up > 0). Such a tree is strongly
feasible, and a simplex that keeps it so never meets the same basis twice.
"""

from typing import NamedTuple

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, signed, unsigned
from minet.engine.simplex.columns import Potentials
from minet.engine.simplex.given import ROOT
from minet.network import Integers


class Tree(NamedTuple):
    parent: Indices  # the root is its own parent
    column: Indices  # the basic column between a node and its parent
    room_up: Integers  # how much more that column can carry towards the parent
    room_down: Integers  # and towards the node; the two add up to its capacity
    size: Indices  # of the node's subtree
    last: Indices  # the subtree runs along the thread from the node to this one
    next: Indices  # the thread is a ring
    previous: Indices
    potential: Potentials


@compiled
def link(tree: Tree, node: int, successor: int) -> None:
    tree.next[node] = successor
    tree.previous[successor] = node


@compiled
def _replace_last(tree: Tree, node: int, old: int, new: int) -> None:
    while tree.last[node] == old:
        tree.last[node] = new
        node = tree.parent[node]


@compiled
def detach(tree: Tree, top: int, apex: int) -> None:
    """Take top's subtree out. It will return below the apex, so sizes from there up stay right."""
    before, end, size = tree.previous[top], tree.last[top], tree.size[top]
    link(tree, before, tree.next[end])
    node = tree.parent[top]
    _replace_last(tree, node, end, before)
    while node != apex:
        tree.size[node] -= size
        node = tree.parent[node]


@compiled
def reroot(tree: Tree, top: int, new_top: int) -> None:
    """Turn the path from new_top up to top upside down, in a detached subtree.

    The new preorder is new_top's old subtree, then each node of the path with what is left of its own:
    the stretch of thread before its former child's subtree, and the stretch after it.
    """
    total = tree.size[top]
    child, parent = new_top, tree.parent[new_top]
    column, room_up, room_down = tree.column[child], tree.room_up[child], tree.room_down[child]
    child_size, child_last = tree.size[child], tree.last[child]
    before, after, end = tree.previous[child], tree.next[child_last], child_last
    while child != top:
        node = parent
        before_node = tree.previous[node]
        link(tree, end, node)
        end, before = before, before_node
        if tree.last[node] != child_last:
            link(tree, end, after)
            end = child_last = tree.last[node]
            after = tree.next[end]

        parent, tree.parent[node] = tree.parent[node], child
        column, tree.column[node] = tree.column[node], column
        old_up, old_down = tree.room_up[node], tree.room_down[node]
        tree.room_up[node], tree.room_down[node] = room_down, room_up
        room_up, room_down = old_up, old_down
        child_size, tree.size[node] = tree.size[node], total - child_size
        child = node
    while child != new_top:
        tree.last[child] = end
        child = tree.parent[child]
    tree.last[new_top], tree.size[new_top] = end, total


@compiled
def attach(tree: Tree, top: int, parent: int, apex: int) -> None:
    """Make a detached subtree the first child of a node at or below the apex."""
    end, size = tree.last[top], tree.size[top]
    tree.parent[top] = parent
    link(tree, end, tree.next[parent])
    link(tree, parent, top)
    _replace_last(tree, parent, parent, end)
    while parent != apex:
        tree.size[parent] += size
        parent = tree.parent[parent]


@compiled
def shift_subtree(tree: Tree, values: Potentials, top: int, amount: int) -> int:
    """Raise the subtree's values against all others. Returns how many it touched."""
    first, last, count = top, tree.last[top], signed(tree.size[top])
    if 2 * count > values.size:  # lowering the rest is the same, and less work
        first, last, count, amount = tree.next[last], tree.previous[top], values.size - count, -amount
    shift = unsigned(amount)
    for _ in range(count >> 1):  # from both ends, so that two loads are under way at a time
        values[first] += shift
        values[last] += shift
        first, last = tree.next[first], tree.previous[last]
    if count & 1:
        values[first] += shift
    return count


@kernel
def sum_from_root(tree: Tree, values: Integers) -> None:
    """Replace each node's value by the sum of the values on its path from the root."""
    node = tree.next[ROOT]
    while node != ROOT:
        values[node] += values[tree.parent[node]]
        node = tree.next[node]
