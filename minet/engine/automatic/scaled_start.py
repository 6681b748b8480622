"""A first basis that is nearly optimal: rounds of cost scaling, on all arcs or some, then the crossover."""

from typing import NamedTuple

import numpy as np

from minet.engine.automatic.crossover import Crossover, advice_from
from minet.engine.automatic.scaling.draft import adopt, blank_draft, potentials, vented
from minet.engine.automatic.scaling.rounds import Round
from minet.engine.automatic.scaling.schedule import (
    FINER,
    costs_in_use,
    least_width,
    pays_to_go_on,
    spread_of,
    tolerance_for,
    were_blurred,
)
from minet.engine.automatic.working_set import WorkingSet, part_of
from minet.engine.run import Run
from minet.engine.simplex.given import given
from minet.network import Integers, Network, exact_sum

_DENSE = 100  # arcs a node: too many to scale them all
_TRIAL_STEPS = 7  # in which a dense network's cheapest arcs must carry nearly all the flow
_STUCK, _STUCK_DENSE = 0.01, 0.04  # as shares of the flow
_REFILLS = 2  # of the working set, between rounds
_COLD_SLOTS, _WARM_SLOTS, _REFILL_SLOTS = 8, 4, 4
_FAR = 0.03  # the tolerance with which to begin a dense network again, as a share of all costs' spread


class Guess(NamedTuple):
    """The solution of a similar problem."""

    flow: Integers  # above the lower bounds
    potential: Integers  # the root's first


class ScaledStart:
    """It holds all its state, so a run that a limit has stopped takes up where it was."""

    _round: Round | None = None
    _crossover: Crossover | None = None

    def __init__(self, network: Network, selects: bool, guess: Guess | None) -> None:
        self._network, self._guess = network, guess
        self._is_on_trial, self._refills_left = selects and not guess, _REFILLS
        self._may_vent = not network.has_loops  # scaling could not tell outlets from loops
        arcs = None
        if selects and guess:
            used = np.flatnonzero(guess.flow)
            self._working_set = WorkingSet(network, used)
            arcs = np.append(used, self._working_set.take_best(guess.potential, _WARM_SLOTS))
        elif selects:
            self._working_set = WorkingSet(network)
            arcs = self._working_set.take_best(np.zeros(network.nodes + 1, np.int64), _COLD_SLOTS)
        self._begin(arcs)

    def finish(self, run: Run, takes_all: bool) -> Crossover:
        """Its basis has columns for all arcs, or only for those that it uses."""
        while not self._crossover:
            run.check_in("cost scaling")
            if not self._round:
                self._round = Round(self._draft, self._tolerance, self._width, self._is_blank)
            elif not (self._round.is_done or self._fails_trial(self._round)):
                self._round.advance()
            elif self._plans_another(self._round):
                self._round = None
            else:
                advice = advice_from(self._network, self._draft, self._arcs, *self._round.forest(), takes_all)
                del self._draft, self._round  # the columns can have their memory
                self._crossover = Crossover(self._network, advice)
        while not self._crossover.is_done:
            run.check_in("crossover")
            self._crossover.advance()
        return self._crossover

    def _begin(self, arcs: Integers | None, costs: Integers | None = None) -> None:
        """A new draft on these arcs or all, with a tolerance to suit these costs or theirs."""
        network, guess = self._network, self._guess
        self._arcs, self._is_blank = arcs, not guess
        self._draft = blank_draft(network, given(network) if arcs is None else part_of(given(network), arcs))
        self._aim = tolerance_for(self._draft.arcs.cost if costs is None else costs, network.nodes)
        if guess:
            adopt(self._draft, guess.flow if arcs is None else guess.flow[arcs], guess.potential)
        self._tolerance, self._width = self._aim, max(network.volume, 1) if guess else least_width(network)

    def _plans_another(self, last: Round) -> bool:
        network, draft = self._network, self._draft
        self._is_blank, self._width = False, max(last.width, network.volume)
        if self._arcs is not None and (self._widens(self._arcs) or self._refills(self._arcs)):
            return True
        if were_blurred(used := costs_in_use(draft), self._tolerance):
            self._begin(self._arcs, used)
            return True
        if last.has_failed:
            return False
        if draft.excess.any():  # all arcs cannot carry it, so the problem is infeasible
            if vents := self._may_vent and self._arcs is None:
                self._draft, self._may_vent = vented(draft, network, last.cut_off()), False
            return vents
        if goes_on := pays_to_go_on(last, self._tolerance, network.nodes):
            self._tolerance /= FINER
        return goes_on

    def _fails_trial(self, current: Round) -> bool:
        return self._is_on_trial and current.steps == _TRIAL_STEPS and self._is_dense() and self._is_stuck()

    def _widens(self, arcs: Integers) -> bool:
        """Begin again with more arcs, if these do not suit the flow."""
        network, was_on_trial, self._is_on_trial = self._network, self._is_on_trial, False
        is_crowded = was_on_trial and 5 * np.count_nonzero(self._draft.flow[: arcs.size]) > 2 * arcs.size
        if is_crowded or (self._is_stuck() and not self._is_dense()):
            self._begin(None)
            return True
        if was_on_trial and self._is_stuck():
            # The cheap arcs all stay nearby. A few others show coarsely where the flow must go.
            others = self._working_set.take_any(4 * network.nodes)
            self._begin(np.append(arcs, others))
            self._tolerance = max(self._aim, _FAR * spread_of(network.cost[others]))
            return True
        return False

    def _refills(self, arcs: Integers) -> bool:
        """Go on with the arcs that the prices call for, if there are many."""
        draft, w, is_coarse = self._draft, potentials(self._draft), self._tolerance > self._aim
        if self._refills_left <= 0:
            return False
        if (
            not is_coarse
            and 2 * self._working_set.count_below(w, -int(self._tolerance)) <= self._network.nodes
        ):
            return False
        if is_coarse:
            self._tolerance = max(self._aim, self._tolerance / FINER)
        self._refills_left -= 1 + is_coarse
        more = self._working_set.take_best(w, _REFILL_SLOTS, below=0)
        self._arcs, flow = np.append(arcs, more), np.insert(draft.flow, arcs.size, np.zeros_like(more))
        self._draft = draft._replace(arcs=part_of(given(self._network), self._arcs), flow=flow)
        return True

    def _is_dense(self) -> bool:
        return self._network.arcs >= _DENSE * self._network.nodes

    def _is_stuck(self) -> bool:
        """Whether much of the flow is still on its way."""
        share = _STUCK_DENSE if self._is_dense() else _STUCK
        return exact_sum(np.maximum(self._draft.excess, 0)) > share * self._network.volume
