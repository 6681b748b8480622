"""The automatic method (aut=1): a start and a pricing to suit the network's size and density."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from minet.engine.automatic.block_search import Blocks, iterate
from minet.engine.automatic.scaled_start import ScaledStart, can_scale
from minet.engine.automatic.shortlist import shortlist
from minet.engine.automatic.working_set import WorkingSet
from minet.engine.run import BATCH_WORK, Run
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import standard_columns
from minet.engine.simplex.loop import Ending
from minet.engine.simplex.warm import resumed
from minet.network import Integers, Network
from minet.result import AT_LOWER, Result

_MOST_STRANDED = 0.5
_RENUMBER_AFTER = 15  # in potentials shifted, as a multiple of the number of columns


class Strategy(NamedTuple):
    scales: bool  # start from the advice of cost scaling
    selects: bool  # give columns to a working set only
    widens: bool  # scale again on all arcs if the working set cannot carry the flow
    shortlists: bool  # price the most promising columns only


def strategy_for(network: Network, is_warm: bool) -> Strategy:
    """Each threshold is about where its technique begins to pay, across many families of networks."""
    density = network.arcs / max(network.nodes, 1)
    scales = network.nodes >= (1000 if density < 12 else 1500) and not is_warm
    return Strategy(
        scales=scales,
        selects=(density > 32 or is_warm) and network.arcs >= 20_000,
        widens=density < 100,
        shortlists=network.nodes >= 4000,
    )


class Automatic:
    must_settle = True

    def __init__(self, network: Network, start: Result | None) -> None:
        if start and (start.arc_state == AT_LOWER).all():  # it was stopped before it had anything to offer
            start = None
        self._network = network
        self._strategy = strategy_for(network, start is not None)
        self._working_set = WorkingSet(network) if self._strategy.selects else None
        self._scaled_start: ScaledStart | None = None
        arcs = None
        if self._working_set:
            arcs = self._working_set.close_arcs(start) if start else self._working_set.cheap_arcs()
        if start:
            self.basis = resumed(network, standard_columns(network, arcs), start)
            self.basis.renumber()
        elif self._strategy.scales and can_scale(network, arcs):
            self._scaled_start = ScaledStart(network, arcs)
        else:
            self.basis = self._first_basis(arcs)

    @cached_property
    def basis(self) -> Basis:
        """Until the scaled start has a basis, a run that is stopped shows the node variables."""
        return self._first_basis(np.zeros(0, np.int64))

    def prepare(self, run: Run) -> None:
        if not self._scaled_start:
            return
        stranded = self._scaled_start.scale(run)
        if self._working_set and stranded and self._strategy.widens:
            self._working_set, self._scaled_start = None, ScaledStart(self._network, None)
            self._scaled_start.scale(run)
        elif self._working_set and stranded > _MOST_STRANDED:
            # The cheap arcs are no guide here, and there are too many others to scale.
            self._working_set = self._scaled_start = None
            self.basis = self._first_basis(None)
            return
        self.basis, self._scaled_start = self._scaled_start.cross_over(run), None

    def optimize(self, run: Run) -> Ending:
        while (ending := self._search_blocks(run)) == Ending.OPTIMAL and self._working_set:
            arcs = self._working_set.improving_arcs(self.basis)
            if not arcs.size:
                break
            self.basis.add_arcs(self._interleaved(arcs))
        return ending

    def _search_blocks(self, run: Run) -> Ending:
        """Pivot among the columns that there are: on the best of a block as long as their square root."""
        basis = self.basis
        count = basis.columns.cost.size - basis.size
        life = max(8 * count, 48 * basis.size)  # of a shortlist, in work: several times that of making one
        while True:
            reach = shortlist(basis.columns, basis.tree) if self._strategy.shortlists else count
            is_short = 0 < reach < count
            # A shortlist stays in the cache, so its blocks may be longer.
            blocks = Blocks(max(math.isqrt(reach), 1) * (2 if is_short else 1), reach)
            ending = run.pivot(basis, iterate, blocks, life if is_short else BATCH_WORK)
            if ending != Ending.PAUSED and not (ending == Ending.OPTIMAL and is_short):
                return ending
            if basis.tally["shifted"] > _RENUMBER_AFTER * basis.columns.cost.size:
                basis.renumber()

    def _first_basis(self, arcs: Integers | None) -> Basis:
        return Basis(self._network, standard_columns(self._network, self._interleaved(arcs)))

    def _interleaved(self, arcs: Integers | None) -> Integers:
        """Files list a node's arcs together. Dealt out like cards, a block holds arcs of many nodes."""
        if arcs is None:
            arcs = np.arange(self._network.arcs)
        stride = max(arcs.size // max(self._network.nodes, 1), 3)
        return np.concatenate([arcs[first::stride] for first in range(stride)])
