"""A first basis that is nearly optimal: rounds of cost scaling, then the crossover."""

import math
from typing import NamedTuple

import numpy as np

from minet.engine.automatic.crossover import Advice, Crossover
from minet.engine.automatic.scaling.draft import adopt, blank_draft, potentials, vented
from minet.engine.automatic.scaling.rounds import Round
from minet.engine.automatic.working_set import WorkingSet, part_of
from minet.engine.run import Run
from minet.engine.simplex.given import given, slack_nodes
from minet.network import Integers, Network, exact_sum

# Measured: the sum of scaling and pivoting changes little from half to twice these values.
_COARSENESS = 8
_COARSEST = 0.11  # of the costs' spread
_FINER = 8  # from one round to the next
_FINEST = 0.5  # whole costs that differ by less are equal
_REFILLS = 2  # of a working set, between rounds
_BUILD = 4
_PIVOT = 3
_WARM_SLOTS = 2
_TRIAL_STEPS = 7
_DENSE = 100  # arcs a node: too many to scale them all


class Guess(NamedTuple):
    """The solution of a similar problem."""

    flow: Integers  # above the lower bounds
    potential: Integers  # the root's first


def spread_of(cost: Integers) -> int:
    """How much the costs typically differ, or else how large they are."""
    sample = np.sort(cost[:: cost.size // 500 | 1]) if cost.size else np.ones(1, np.int64)
    usual = sample[np.abs(sample) <= np.abs(sample).max() // 2]
    if usual.size > 1 and 0 < 100 * int(usual[-1] - usual[0]) < np.abs(sample).max():
        sample = usual  # the others are prohibitive, and would hide all differences among these
    low, high = sample[sample.size // 4], sample[3 * sample.size // 4]
    return int(high - low) or int(np.abs(sample).mean()) or 1


def _least_width(network: Network) -> int:
    """The least room for which to lift prices. Few arcs of ordinary capacity are quicker to fill."""
    stride = network.arcs // 500 | 1
    if not 0 < np.count_nonzero(network.cost[::stride] < 0) * stride < network.nodes:
        return 1
    return min(4 * int(np.median(network.capacity[::stride])) + 1, network.volume or 2**31)


class ScaledStart:
    """It holds all its state, so a run that a limit has stopped takes up where it was."""

    def __init__(self, network: Network, selects: bool, guess: Guess | None) -> None:
        self._network, self._guess = network, guess
        self._working_set = WorkingSet(network) if selects else None
        self._refills_left, self._may_vent = _REFILLS, not network.has_loops
        self._is_on_trial = selects and not guess
        self._round: Round | None = None
        self._crossover: Crossover | None = None
        arcs = None
        if self._working_set and guess:
            used = np.flatnonzero(guess.flow)
            self._working_set = WorkingSet(network, used)
            arcs = np.concatenate([used, self._working_set.take_best(guess.potential, _WARM_SLOTS)])
        elif self._working_set:
            arcs = self._working_set.take_best(np.zeros(network.nodes + 1, np.int64), 8)
        self._begin(arcs)

    def finish(self, run: Run, takes_all: bool) -> Crossover:
        """Its basis has columns for all arcs, or for those that it uses."""
        while not self._crossover:
            run.check_in("cost scaling")
            if not self._round:
                self._round = Round(self._draft, self._tolerance, self._width, self._is_blank)
            elif not self._round.is_done and not (
                self._is_on_trial
                and self._round.steps == _TRIAL_STEPS
                and self._is_dense()
                and self._is_stuck()
            ):
                self._round.advance()
            elif self._plans_another(self._round):
                self._round = None
            else:
                advice, self._round = self._advice(self._round, takes_all), None
                del self._draft
                self._crossover = Crossover(self._network, advice)
        while not self._crossover.is_done:
            run.check_in("crossover")
            self._crossover.advance()
        return self._crossover

    def _begin(self, arcs: Integers | None, spread: int = 0) -> None:
        network, guess = self._network, self._guess
        self._arcs, self._width, self._is_blank = arcs, _least_width(network), not guess
        self._draft = blank_draft(network, given(network) if arcs is None else part_of(given(network), arcs))
        # The error allowed in a reduced cost. A pivot that mends one is dearer in a larger tree.
        share = min(_COARSENESS / math.sqrt(network.nodes + 1), _COARSEST)
        self._tolerance = self._aim = share * (spread or spread_of(self._draft.arcs.cost))
        if guess:
            adopt(self._draft, guess.flow if arcs is None else guess.flow[arcs], guess.potential)
            self._width = max(network.volume, 1)

    def _plans_another(self, last: Round) -> bool:
        network, nodes = self._network, self._network.nodes
        self._is_blank, self._width = False, max(last.width, network.volume)
        if self._working_set and self._arcs is not None and self._changes_arcs(self._working_set, self._arcs):
            return True
        cost, stride = self._draft.arcs.cost, self._draft.arcs.cost.size // 20_000 | 1
        used = cost[::stride][self._draft.flow[: cost.size : stride] > 0]
        if used.size and 2 * int(np.abs(used).max()) + 2 < self._tolerance:  # it saw no difference among them
            self._begin(self._arcs, spread_of(used))
            return True
        if last.has_failed:
            return False
        if self._draft.excess.any():
            if not self._may_vent or self._arcs is not None:
                return False
            self._draft, self._may_vent = vented(self._draft, network, last.cut_off()), False
            return True
        # An arc in doubt takes about a pivot, whose cost grows with the root of the number of nodes.
        if (
            self._tolerance < _FINEST
            or _PIVOT * last.doubtful * math.sqrt(nodes) <= (last.steps + _BUILD) * last.moves
        ):
            return False
        self._tolerance /= _FINER
        return True

    def _changes_arcs(self, working_set: WorkingSet, arcs: Integers) -> bool:
        network, draft = self._network, self._draft
        was_on_trial, self._is_on_trial = self._is_on_trial, False
        if (5 * np.count_nonzero(draft.flow[: arcs.size]) > 2 * arcs.size and was_on_trial) or (
            self._is_stuck() and not self._is_dense()
        ):
            self._begin(None)  # the flow needs many more arcs than these
        elif was_on_trial and self._is_stuck():
            # The cheap arcs all stay nearby. A few others show coarsely where the flow must go.
            others = working_set.take_any(4 * network.nodes)
            self._begin(np.concatenate([arcs, others]))
            self._tolerance = max(self._aim, 0.03 * spread_of(network.cost[others]))
        else:
            w = potentials(draft)
            is_wrong = 2 * working_set.count_below(w, -int(self._tolerance)) > network.nodes
            if not self._refills_left or not (is_wrong or self._tolerance > self._aim):
                return False
            self._refills_left -= 1 + (self._tolerance > self._aim)
            self._tolerance = min(self._tolerance, max(self._aim, self._tolerance / _FINER))
            more = working_set.take_best(w, 4, below=0)
            self._arcs = np.concatenate([arcs, more])
            flow = np.insert(draft.flow, arcs.size, np.zeros_like(more))
            self._draft = draft._replace(arcs=part_of(given(network), self._arcs), flow=flow)
        return True

    def _is_dense(self) -> bool:
        return self._network.arcs >= _DENSE * self._network.nodes

    def _is_stuck(self) -> bool:
        """Whether more than a hundredth of the flow is still on its way."""
        return 100 * exact_sum(np.maximum(self._draft.excess, 0)) > self._network.volume

    def _advice(self, last: Round, takes_all: bool) -> Advice:
        draft, count = self._draft, self._draft.arcs.cost.size
        in_forest, is_seed = last.forest()
        used = np.arange(count) if takes_all else np.flatnonzero(in_forest[:count] | (draft.flow[:count] > 0))
        arcs, flow, is_basic = (
            used if self._arcs is None else self._arcs[used],
            draft.flow[used],
            in_forest[used],
        )
        if draft.vents.size or self._network.has_slack:  # an outlet is a slack arc, or else a node variable
            slack, nodes = slack_nodes(self._network) + 1, np.abs(draft.vents)
            vent_flow, hangs = np.zeros(is_seed.size, np.int64), np.zeros(is_seed.size, np.bool_)
            vent_flow[nodes], hangs[nodes] = draft.flow[count:] * (draft.vents > 0), in_forest[count:]
            flow, is_basic = np.append(flow, vent_flow[slack]), np.append(is_basic, hangs[slack])
            hangs[slack] = False
            is_seed |= hangs
        return Advice(arcs, flow, is_basic, is_seed)
