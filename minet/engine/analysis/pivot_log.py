"""Turning the loop's log into the watcher's iterations."""

import numpy as np

from minet.engine.analysis.answer import phase_one_duals, phase_two_duals
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.given import ROOT
from minet.engine.watcher import Iteration, TreeNode
from minet.network import OUTSIDE, Integers


def traced(basis: Basis, log: Integers, number: int, phase: int, value: int) -> list[Iteration]:
    """`number` and `value` are those of the iteration before the log's first."""
    iterations = []
    for entering, leaving, step, gain, fall, scanned, length in log.tolist():
        if basis.is_settling:
            gain = 0  # the total that is unmet no longer changes
        elif phase == 1:
            gain = fall
        else:
            gain -= fall * basis.penalty
        number, value = number + 1, value - gain * step
        shown = _shown(entering), _shown(leaving)
        iterations.append(Iteration(number, phase, *shown, step, value, gain, scanned, length))
    return iterations


def tree_nodes(basis: Basis, phase: int) -> list[TreeNode]:
    duals = phase_one_duals(basis) if phase == 1 else phase_two_duals(basis)
    tree, flow, node_at = basis.tree, basis.tree_flow(), np.argsort(basis.place) - 1
    rows = []
    for node, place in enumerate(basis.place[1:]):
        parent = OUTSIDE if tree.parent[place] == ROOT else int(node_at[tree.parent[place]])
        variable = _shown(int(basis.columns.variable[tree.column[place]]))
        lower = int(basis.network.lower[variable - 1]) if 0 < variable <= basis.network.arcs else 0
        rows.append(TreeNode(node, parent, variable, int(flow[place]) + lower, int(duals[place])))
    return rows


def _shown(variable: int) -> int:
    return variable if variable < 0 else variable + 1
