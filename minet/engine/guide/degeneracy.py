"""The guide's p and q vectors: potentials under a cost on each basic variable that stands at a bound.

In a strongly feasible tree such a variable has no room downwards. So p counts them on a node's path from
the root, each by its direction, and q just counts them. One number holds both, p in its upper half, so
that one walk keeps both up to date.
"""

from typing import NamedTuple

from minet.compiling.jit import compiled
from minet.compiling.machine import signed, unsigned
from minet.engine.simplex.columns import Columns, Potentials, starts_at
from minet.engine.simplex.given import ROOT
from minet.engine.simplex.pivot import Cycle
from minet.engine.simplex.tree import Tree, shift_subtree

_HALF = 32


class Vectors(NamedTuple):
    values: Potentials
    has_p: bool
    has_q: bool


@compiled
def risk(columns: Columns, vectors: Vectors, column: int) -> int:
    """The guide's |s(j)|, raised above all others if condition 13 says that the step must be 0.

    It does if more variables at a bound lie on the cycle's way down, where they block, than on its way up.
    """
    both = signed(vectors.values[columns.head[column]] - vectors.values[columns.tail[column]])
    is_condemned = (both >> (_HALF - 1)) & 1  # the sign of the lower half, which borrows from the upper
    return abs((both >> _HALF) + is_condemned) + (is_condemned << _HALF)


@compiled
def _due(columns: Columns, tree: Tree, vectors: Vectors, node: int) -> int:
    rise = 0
    if tree.room_down[node] == 0:
        column = tree.column[node]
        p = -1 if starts_at(columns, column, node) else 1
        q = column >= tree.parent.size  # in Phase-II a node variable stands at both of its bounds
        rise = (p * vectors.has_p << _HALF) + (q and vectors.has_q)
    due: int = vectors.values[tree.parent[node]] + unsigned(rise)
    return due


@compiled
def compute_vectors(columns: Columns, tree: Tree, vectors: Vectors, top: int) -> int:
    """Work them out for the nodes below top. Returns their number."""
    node = top
    while node != tree.last[top]:
        node = tree.next[node]
        vectors.values[node] = _due(columns, tree, vectors, node)
    return signed(tree.size[top])


@compiled
def _mend(columns: Columns, tree: Tree, vectors: Vectors, node: int) -> int:
    error = signed(_due(columns, tree, vectors, node) - vectors.values[node])
    return shift_subtree(tree, vectors.values, node, error) if error else 0


@compiled
def update_vectors(columns: Columns, tree: Tree, vectors: Vectors, cycle: Cycle, moved: int) -> int:
    """Bring them up to date after an exchange. Returns the number of nodes touched."""
    if cycle.step == 0:
        return 0 if moved == ROOT else _mend(columns, tree, vectors, moved)
    touched = 0
    for node in columns.tail[cycle.leaving], columns.head[cycle.leaving]:
        while node != cycle.apex:  # any column of the cycle may have reached or left a bound
            if touched > tree.size[cycle.apex]:  # so many have that it is less work to start afresh
                return touched + compute_vectors(columns, tree, vectors, cycle.apex)
            touched += _mend(columns, tree, vectors, node)
            node = tree.parent[node]
    return touched
