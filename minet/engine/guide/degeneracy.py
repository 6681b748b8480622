"""The guide's p vector: potentials under a cost of 1 on each basic column that stands at a bound."""

from minet.compiling.jit import compiled
from minet.compiling.machine import signed, unsigned
from minet.engine.simplex.columns import ROOT, Columns, Potentials, starts_at
from minet.engine.simplex.pivot import Cycle
from minet.engine.simplex.tree import Tree, shift_subtree


@compiled
def risk(columns: Columns, p: Potentials, column: int) -> int:
    """The guide's |s(j)|. If it is not 0, the column's cycle holds a variable at a bound."""
    return abs(signed(p[columns.head[column]] - p[columns.tail[column]]))


@compiled
def _due(columns: Columns, tree: Tree, p: Potentials, node: int) -> int:
    rise = 0
    if tree.room_down[node] == 0:  # room_up never is
        rise = -1 if starts_at(columns, tree.column[node], node) else 1
    due: int = p[tree.parent[node]] + unsigned(rise)
    return due


@compiled
def compute_p(columns: Columns, tree: Tree, p: Potentials, top: int) -> int:
    """Work out p for the nodes below top. Returns their number."""
    node = top
    while node != tree.last[top]:
        node = tree.next[node]
        p[node] = _due(columns, tree, p, node)
    return signed(tree.size[top])


@compiled
def update_p(columns: Columns, tree: Tree, p: Potentials, cycle: Cycle, moved: int) -> int:
    """Bring p up to date after an exchange. Returns the number of nodes touched."""
    if cycle.step > 0:  # any column of the cycle may have reached or left a bound
        return compute_p(columns, tree, p, cycle.apex)
    if moved == ROOT:
        return 0
    return shift_subtree(tree, p, moved, signed(_due(columns, tree, p, moved) - p[moved]))
