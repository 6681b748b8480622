"""One exchange of basis: the ratio test on the entering column's cycle, the new flows, the new tree.

Flow goes round the cycle from its apex down to the column's tail, through the column, and from its
head up to the apex again.
"""

from typing import NamedTuple

from minet.compiling.jit import compiled
from minet.compiling.machine import as_index, signed
from minet.engine.simplex.columns import Columns, reverse, starts_at
from minet.engine.simplex.given import ROOT
from minet.engine.simplex.tree import Tree, attach, detach, reroot, shift_subtree
from minet.limits import UNLIMITED


class Cycle(NamedTuple):
    tail: int
    head: int
    apex: int
    length: int
    room: int  # on the entering column
    step: int
    leaving: int  # the entering column again, if it goes from bound to bound
    blocked: int  # the node whose column to its parent leaves, or the root if the entering column blocks
    blocked_on_head_side: bool


@compiled
def ratio_test(columns: Columns, tree: Tree, entering: int, room: int) -> Cycle:
    """Of the columns that block first, the last on the cycle leaves: so the tree stays strongly feasible."""
    tail, head = columns.tail[entering], columns.head[entering]
    down, up, length = tail, head, 1
    tail_room, head_room = room, UNLIMITED
    tail_blocked = head_blocked = as_index(ROOT)
    while down != up:
        length += 1
        if tree.size[down] < tree.size[up]:  # the smaller subtree cannot contain the apex
            if tree.room_down[down] < tail_room:
                tail_room, tail_blocked = tree.room_down[down], down
            down = tree.parent[down]
        else:
            if tree.room_up[up] <= head_room:
                head_room, head_blocked = tree.room_up[up], up
            up = tree.parent[up]
    on_head_side = head_blocked != ROOT and head_room <= tail_room
    blocked = head_blocked if on_head_side else tail_blocked
    leaving = entering if blocked == ROOT else signed(tree.column[blocked])
    return Cycle(tail, head, up, length, room, min(head_room, tail_room), leaving, blocked, on_head_side)


@compiled
def is_unlimited(columns: Columns, tree: Tree, entering: int, cycle: Cycle) -> bool:
    """Whether the cycle runs forwards through unlimited arcs only."""
    if columns.capacity[entering] != UNLIMITED or columns.reversed[entering]:
        return False
    for node, upwards in (cycle.tail, False), (cycle.head, True):
        while node != cycle.apex:
            column = tree.column[node]
            if columns.capacity[column] != UNLIMITED or starts_at(columns, column, node) != upwards:
                return False
            node = tree.parent[node]
    return True


@compiled
def relief(columns: Columns, tree: Tree, cycle: Cycle) -> int:
    """By how much the sum of the node variables falls with each unit sent round the cycle."""
    fall = 0
    if cycle.apex == ROOT:
        for node, upwards in (cycle.tail, False), (cycle.head, True):
            while tree.parent[node] != ROOT:
                node = tree.parent[node]
            column = tree.column[node]
            if node != ROOT and column < tree.parent.size:
                fall += -1 if starts_at(columns, column, node) == upwards else 1
    return fall


@compiled
def _send(tree: Tree, node: int, apex: int, upwards: int) -> None:
    while node != apex:
        tree.room_up[node] -= upwards
        tree.room_down[node] += upwards
        node = tree.parent[node]


@compiled
def exchange(columns: Columns, tree: Tree, entering: int, cycle: Cycle) -> int:
    """Move the flow and rebuild the tree. Returns the top of the subtree that moved, or the root."""
    if cycle.step > 0:
        _send(tree, cycle.tail, cycle.apex, -cycle.step)
        _send(tree, cycle.head, cycle.apex, cycle.step)
    if cycle.blocked == ROOT:
        reverse(columns, entering)
        return as_index(ROOT)

    if (columns.tail[cycle.leaving] == cycle.blocked) == cycle.blocked_on_head_side:
        reverse(columns, cycle.leaving)  # it is full along the cycle, so it must point against it

    forwards = cycle.room - cycle.step
    backwards = columns.capacity[entering] - forwards
    if cycle.blocked_on_head_side:
        top, parent, room_up, room_down = cycle.head, cycle.tail, backwards, forwards
    else:
        top, parent, room_up, room_down = cycle.tail, cycle.head, forwards, backwards
    detach(tree, cycle.blocked, cycle.apex)
    reroot(tree, cycle.blocked, top)
    attach(tree, top, parent, cycle.apex)
    tree.column[top], tree.room_up[top], tree.room_down[top] = entering, room_up, room_down
    return top


@compiled
def update_potentials(tree: Tree, cycle: Cycle, moved: int, gain: int) -> int:
    """Bring the entering column's gain to 0. Returns the number of nodes touched."""
    if moved == ROOT:
        return 0
    return shift_subtree(tree, tree.potential, moved, -gain if cycle.blocked_on_head_side else gain)
