"""Making a basis out of the flow and the forest that scaling advises.

An arc strictly between its bounds that the forest had no place for is loose. A pivot on it, the cheaper
way round, takes it into the tree or to a bound.
"""

import numpy as np

from minet.compiling.jit import kernel
from minet.engine.automatic.scaling.advice import Advice
from minet.engine.run import BATCH_WORK
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import Columns, gain, reverse, send_through, shifted_supply
from minet.engine.simplex.pivot import exchange, is_unlimited, ratio_test, update_potentials
from minet.engine.simplex.tree import Tree
from minet.network import Integers, Network

_NODES_IN_CACHE = 2000


class Crossover:
    def __init__(self, network: Network, columns: Columns, advice: Advice) -> None:
        first = network.nodes + 1
        off_forest = np.flatnonzero((advice.flow > 0) & ~advice.in_forest)
        flow, off_forest = advice.flow[off_forest], off_forest + first
        excess = shifted_supply(network)
        send_through(columns, off_forest, flow, excess)
        is_loose = ~columns.reversed[off_forest]
        self._loose, self._flow = off_forest[is_loose], flow[is_loose]

        forest = np.flatnonzero(np.concatenate([advice.is_seed, advice.in_forest]))[1:]
        self.basis = Basis(network, columns, forest, excess)
        if first > _NODES_IN_CACHE:
            self.basis.renumber()

    @property
    def is_done(self) -> bool:
        """Until then, the flows in `basis` count on the loose arcs."""
        return not self._loose.size

    def advance(self) -> None:
        done = _pivot_on(self.basis.columns, self.basis.tree, self._loose, self._flow, BATCH_WORK)
        self._loose, self._flow = self._loose[done:], self._flow[done:]
        self.basis.count_infeasibility()


@kernel
def _pivot_on(columns: Columns, tree: Tree, loose: Integers, flow: Integers, work: int) -> int:
    done = 0
    while done < loose.size and work > 0:
        entering = loose[done]
        cycle = ratio_test(columns, tree, entering, columns.capacity[entering] - flow[done])
        if gain(columns, tree.potential, entering) <= 0 or is_unlimited(columns, tree, entering, cycle):
            reverse(columns, entering)
            cycle = ratio_test(columns, tree, entering, flow[done])
        saving = gain(columns, tree.potential, entering)
        moved = exchange(columns, tree, entering, cycle)
        work -= cycle.length + update_potentials(tree, cycle, moved, saving)
        done += 1
    return done
