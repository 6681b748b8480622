"""The automatic method (aut=1): a start and a pricing to suit the network's size and density."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from minet.engine.automatic.block_search import Blocks, block_length, iterate
from minet.engine.automatic.greedy_start import greedy_basis
from minet.engine.automatic.likeness import Likeness, guess_from, likeness
from minet.engine.automatic.scaled_start import ScaledStart
from minet.engine.automatic.scaling.draft import MOST_VOLUME
from minet.engine.automatic.scaling.schedule import are_graded
from minet.engine.automatic.shortlist import shortlist
from minet.engine.automatic.working_set import WorkingSet
from minet.engine.run import BATCH_WORK, Run, StartOver
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import standard_columns
from minet.engine.simplex.loop import Ending
from minet.engine.simplex.warm import resumed
from minet.network import Network
from minet.result import AT_LOWER, Result

# Each threshold is about where its technique begins to pay, across many families of networks.
_SCALED_NODES = 1500  # or a third as many in a dense network, and twice as many in a thin one
_SHORTLISTED_NODES = 4000
_DEFERRED_ARCS = 20_000
_SELECTED_DENSITY, _WARM_SELECTED_DENSITY = 32, 9  # old prices show better which arcs matter
_ONE_CALL_ARCS = 100_000

_RENUMBER_AFTER = 15  # in potentials shifted, as a multiple of the number of columns
_PATIENCE = 30  # with an old basis, in work for each arc and node: about half of a cold solve


class Strategy(NamedTuple):
    scales: bool  # start from the advice of cost scaling
    selects: bool  # scale on each node's cheapest arcs only
    defers: bool  # give columns to a working set only
    shortlists: bool  # price the most promising columns only


def strategy_for(network: Network) -> Strategy:
    nodes, arcs = network.nodes, network.arcs
    defers = arcs >= _DEFERRED_ARCS
    # With nothing to ship, flow goes wherever it gains, and each node's cheapest arcs are no guide.
    selects = defers and arcs > _SELECTED_DENSITY * nodes and network.volume > 0
    scales = not is_small(network) and 3 * nodes >= _SCALED_NODES
    if scales and nodes < 3 * _SCALED_NODES and not selects:
        scales = not are_graded(network.cost)
    return Strategy(scales, selects, defers, nodes >= _SHORTLISTED_NODES)


def is_small(network: Network) -> bool:
    """Whether it needs none of the techniques, and is quickly solved."""
    nodes, arcs = network.demand.size, network.cost.size
    return nodes < _SCALED_NODES * (2 if arcs < 10 * _SCALED_NODES else 1) and arcs < _ONE_CALL_ARCS


class Automatic:
    must_settle = True
    _working_set: WorkingSet | None = None
    _scaled_start: ScaledStart | None = None
    _old: Result | None = None  # while its basis is on trial

    def __init__(self, network: Network, start: Result | None) -> None:
        self._network = network
        strategy = self._strategy = strategy_for(network)
        scales = strategy.scales and network.volume < MOST_VOLUME
        if start and (start.arc_state == AT_LOWER).all():  # it was stopped before it had anything to offer
            start = None
        kinship = likeness(start.network, network) if start and scales else Likeness.CLOSE
        if start and kinship == Likeness.CLOSE:
            self._resume(start)
            self._old = start if scales else None
        elif scales:
            self._begin_scaling(start if kinship == Likeness.SIMILAR else None)
        else:
            self.basis = greedy_basis(network)

    @cached_property
    def basis(self) -> Basis:
        """Until the scaled start has a basis, a run that is stopped shows the node variables."""
        return Basis(self._network, standard_columns(self._network, np.empty(0, np.int64)))

    def prepare(self, run: Run) -> None:
        if not self._scaled_start:
            return
        defers = self._strategy.defers
        crossover = self._scaled_start.finish(run, takes_all=not defers)
        self.basis, self._scaled_start = crossover.basis, None
        if defers:
            self._working_set = WorkingSet(self._network, crossover.arcs)
            self._take_in(self._network.nodes // 2)

    def optimize(self, run: Run) -> Ending:
        while (ending := self._search_blocks(run)) == Ending.OPTIMAL and self._take_in(0):
            pass
        return ending

    def _begin_scaling(self, start: Result | None) -> None:
        network, strategy = self._network, self._strategy
        guess = guess_from(start, network) if start else None
        is_dense = strategy.defers and network.arcs > _WARM_SELECTED_DENSITY * network.nodes
        self._scaled_start = ScaledStart(network, strategy.selects or (is_dense and bool(guess)), guess)

    def _resume(self, start: Result) -> None:
        network, arcs = self._network, None
        if self._strategy.defers:
            arcs = np.flatnonzero(start.arc_state != AT_LOWER)
            self._working_set = WorkingSet(network, arcs)
        self.basis = resumed(network, standard_columns(network, arcs), start)
        if self._working_set:  # those that came close before, since the new potentials may hold the penalty
            self.basis.add_arcs(
                self._working_set.take_promising(np.append(0, start.potential), network.nodes), 1
            )

    def _take_in(self, more: int) -> bool:
        """Returns whether the working set has grown."""
        basis = self.basis
        if not self._working_set:
            return False
        if basis.has_costs:
            arcs = self._working_set.take_promising(basis.potentials(), more)
        else:
            arcs = self._working_set.take_all()
        if arcs.size:
            basis.add_arcs(arcs, 4)
        return arcs.size > 0

    def _search_blocks(self, run: Run) -> Ending:
        """Pivot among the columns that there are: on the best of a block as long as their square root."""
        basis = self.basis
        count = basis.columns.cost.size - basis.size
        while True:
            reach = shortlist(basis.columns, basis.tree) if self._strategy.shortlists else count
            is_short = 0 < reach < count
            # A shortlist stays in the cache, so its blocks may be longer. It serves several times its cost.
            blocks = Blocks(
                2 * math.isqrt(reach) if is_short else block_length(min(count, self._network.arcs)), reach
            )
            ending = run.pivot(
                basis, iterate, blocks, max(8 * count, 48 * basis.size) if is_short else BATCH_WORK
            )
            if ending != Ending.PAUSED and not (ending == Ending.OPTIMAL and is_short):
                return ending
            if self._old and run.work > _PATIENCE * (self._network.arcs + 8 * basis.size):
                self._begin_scaling(self._old)
                self._old = self._working_set = None
                del self.basis
                raise StartOver
            if basis.tally["shifted"] > _RENUMBER_AFTER * basis.columns.cost.size:
                basis.renumber()
