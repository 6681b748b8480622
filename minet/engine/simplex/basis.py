"""The state of the simplex between batches, and the ways to change it other than by a pivot."""

import numpy as np

from minet.engine.simplex.columns import Columns, joined, laid_out
from minet.engine.simplex.given import ROOT, given, shifted_supply
from minet.engine.simplex.loop import TALLY
from minet.engine.simplex.planting import planted
from minet.engine.simplex.renumbering import renumbered
from minet.engine.simplex.tree import sum_from_root
from minet.network import Integers, Network, exact_sum

_NO_COLUMNS = np.empty(0, np.int64)


class Basis:
    """Columns and a tree on them. An arc that has no column stands at its lower bound.

    Both phases can be run as one: a node variable then costs a penalty above the cost of any path,
    so that the sum of the node variables is the senior objective and c'x the junior one.
    """

    def __init__(
        self,
        network: Network,
        columns: Columns,
        forest: Integers | None = None,
        excess: Integers | None = None,
    ) -> None:
        """`excess` is what each node must send into the forest; by default, with no other flow."""
        self.network, self.given, self.columns = network, given(network), columns
        self.has_costs = True
        self.is_settling = False  # see settling.py
        excess = shifted_supply(network) if excess is None else excess
        self.tally = np.zeros(1, TALLY)[0]
        self.tree, self.tally["infeasibility"] = planted(
            columns, _NO_COLUMNS if forest is None else forest, excess, self.penalty
        )
        self.place = np.arange(excess.size, dtype=np.uint32)  # where each node has been moved to

    @property
    def size(self) -> int:
        """The number of nodes with the root, and the index of the first column that is priced."""
        return self.network.nodes + 1

    @property
    def penalty(self) -> int:
        """The cost of a unit that stays unmet."""
        return self.network.path_cost + 1 if self.has_costs else 1

    def count_infeasibility(self) -> None:
        self.tally["infeasibility"] = exact_sum(self.tree_flow(np.flatnonzero(self.tree.column < self.size)))

    def price(self, with_costs: bool) -> None:
        """Give the arcs their costs, or none as in V2.00's Phase-I, and work out the potentials."""
        columns = self.columns
        if with_costs != self.has_costs:
            self.has_costs = with_costs
            columns.cost[:] = self.true_costs() if with_costs else 0
        if self.is_settling:
            unmet = columns.variable < 0
            columns.cost[unmet] = np.where(columns.reversed[unmet], -self.penalty, self.penalty)
        columns.cost[: self.size] = self.penalty * (2 if self.is_settling else 1)
        self.tree.potential[:] = self.duals(columns.cost[self.tree.column]).view(np.uint64)

    def true_costs(self, which: Integers | slice = slice(None)) -> Integers:
        """The problem's own costs of these columns, in the direction in which they are stored."""
        variable = self.columns.variable[which]
        if not self.network.arcs:
            return np.zeros(variable.size, np.int64)
        is_arc = (variable >= 0) & (variable < self.network.arcs)
        cost = self.network.cost.take(variable, mode="clip") * is_arc
        return np.where(self.columns.reversed[which], -cost, cost)

    def duals(self, tree_costs: Integers) -> Integers:
        """The potentials under which each node's basic column, at this cost, has d = 0."""
        duals = np.where(
            self.columns.tail.take(self.tree.column) == self.tree.parent, tree_costs, -tree_costs
        )
        duals[ROOT] = 0
        sum_from_root(self.tree, duals)
        return duals

    def potentials(self) -> Integers:
        """The potentials in effect, in the problem's order after the root's 0."""
        potential = self.tree.potential
        relative: Integers = (potential[self.place] - potential[ROOT]).view(np.int64)
        return relative

    def tree_flow(self, nodes: Integers | slice = slice(None)) -> Integers:
        """The flow on these nodes' basic columns."""
        tree, column = self.tree, self.tree.column[nodes]
        points_down = (self.columns.tail[column] == tree.parent[nodes]) != self.columns.reversed[column]
        return np.where(points_down, tree.room_up[nodes], tree.room_down[nodes])

    def add(self, columns: Columns) -> None:
        """Take in non-basic columns whose ends are in the problem's order."""
        moved = columns._replace(tail=self.place[columns.tail], head=self.place[columns.head])
        self.columns = joined(self.columns, moved)

    def add_arcs(self, arcs: Integers, stride: int) -> None:
        columns = laid_out(self.given, 0, arcs, arcs[:0], stride)
        if not self.has_costs:
            columns.cost[:] = 0
        self.add(columns)

    def renumber(self) -> None:
        self.tree = renumbered(self.columns, self.tree, self.place)
        self.tally["shifted"] = 0
