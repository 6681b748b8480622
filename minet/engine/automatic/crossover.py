"""Making a basis out of the flow and the forest that scaling advises.

An arc strictly between its bounds that the forest had no place for is loose. A pivot on it, the cheaper
way round, takes it into the tree or to a bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import kernel
from minet.engine.automatic.scaling.draft import Draft
from minet.engine.run import BATCH_WORK
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import Columns, gain, reverse, send_through, standard_columns
from minet.engine.simplex.given import shifted_supply, slack_nodes
from minet.engine.simplex.pivot import exchange, is_unlimited, ratio_test, update_potentials
from minet.engine.simplex.tree import Tree
from minet.network import Integers, Network

_NODES_IN_CACHE = 2000


class Advice(NamedTuple):
    arcs: Integers  # those that are to have columns
    flow: Integers  # on these and then on the slack arcs; within the bounds
    in_forest: NDArray[np.bool_]
    is_seed: NDArray[np.bool_]  # the node of each tree that hangs on the root


def advice_from(
    network: Network,
    draft: Draft,
    arcs: Integers | None,
    in_forest: NDArray[np.bool_],
    is_seed: NDArray[np.bool_],
    takes_all: bool,
) -> Advice:
    """For a draft on these arcs or all. An outlet becomes a slack arc, and any other vent a node variable."""
    count = draft.arcs.cost.size
    used = np.arange(count) if takes_all else np.flatnonzero(in_forest[:count] | (draft.flow[:count] > 0))
    flow, is_basic = draft.flow[used], in_forest[used]
    if draft.vents.size or network.has_slack:
        slack, nodes = slack_nodes(network) + 1, np.abs(draft.vents)
        vent_flow, hangs = np.zeros(is_seed.size, np.int64), np.zeros_like(is_seed)
        vent_flow[nodes], hangs[nodes] = draft.flow[count:] * (draft.vents > 0), in_forest[count:]
        flow, is_basic = np.append(flow, vent_flow[slack]), np.append(is_basic, hangs[slack])
        hangs[slack] = False
        is_seed |= hangs
    return Advice(used if arcs is None else arcs[used], flow, is_basic, is_seed)


class Crossover:
    def __init__(self, network: Network, advice: Advice) -> None:
        columns, excess = standard_columns(network, advice.arcs), shifted_supply(network)
        forest, loose = np.empty(excess.size, np.int64), np.empty(advice.flow.size, np.int64)
        count = _sort_out(columns, advice, excess, forest, loose)
        self._loose, self._flow, self.arcs = loose[:count], advice.flow, advice.arcs
        self.basis = Basis(network, columns, forest[1:], excess)
        if network.nodes > _NODES_IN_CACHE:
            self.basis.renumber()

    @property
    def is_done(self) -> bool:
        """Until then, the flows in `basis` count on the loose arcs."""
        return not self._loose.size

    def advance(self) -> None:
        done = _pivot_on(self.basis.columns, self.basis.tree, self._loose, self._flow, BATCH_WORK)
        self._loose = self._loose[done:]
        self.basis.count_infeasibility()


@kernel
def _sort_out(columns: Columns, advice: Advice, excess: Integers, forest: Integers, loose: Integers) -> int:
    """List the forest's columns and the loose ones, whose number it returns, and send all other flow."""
    planted = count = 0
    for node in range(excess.size):
        if advice.is_seed[node]:
            forest[planted] = node
            planted += 1
    for place in range(advice.flow.size):
        column = excess.size + place
        if advice.in_forest[place]:
            forest[planted] = column
            planted += 1
        elif advice.flow[place]:
            send_through(columns, column, advice.flow[place], excess)
            loose[count] = column
            count += not columns.reversed[column]
    return count


@kernel
def _pivot_on(columns: Columns, tree: Tree, loose: Integers, flows: Integers, work: int) -> int:
    done = 0
    while done < loose.size and work > 0:
        entering, flow = loose[done], flows[loose[done] - tree.parent.size]
        cycle = ratio_test(columns, tree, entering, columns.capacity[entering] - flow)
        if gain(columns, tree.potential, entering) <= 0 or is_unlimited(columns, tree, entering, cycle):
            reverse(columns, entering)
            cycle = ratio_test(columns, tree, entering, flow)
        saving = gain(columns, tree.potential, entering)
        moved = exchange(columns, tree, entering, cycle)
        work -= cycle.length + update_potentials(tree, cycle, moved, saving)
        done += 1
    return done
