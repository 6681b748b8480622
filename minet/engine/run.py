"""One run's clock, limits and counts, and the batches in which it pivots."""

import time
from collections.abc import Callable

import numpy as np

from minet.compiling import jit
from minet.engine.analysis.answer import read_flows
from minet.engine.analysis.invariants import verify
from minet.engine.analysis.pivot_log import traced, tree_nodes
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.loop import LOG_FIELDS, Batch, Ending
from minet.engine.watcher import Progress, Watcher
from minet.limits import UNLIMITED
from minet.result import Phase

BATCH_WORK = 4_000_000  # some hundredths of a second
_LOG_ROWS = 0, 256, 256, 1  # by trace level
_MOST_NODES_SHOWN = 50

# A tiny problem is solved in less time than it would take to make these anew.
_PHASE_ONE, _PHASE_TWO = Phase(1, 0, 0, 0), Phase(2, 0, 0, 0)
NO_LOG = np.zeros((0, LOG_FIELDS), np.int64)
_ENDINGS, _PAUSED, _AT_LIMIT = tuple(Ending), Ending.PAUSED, Ending.AT_LIMIT


class LimitReached(Exception):
    """Ends a run early. The argument names the limit."""


class StartOver(Exception):
    """A method gives up its basis for a better start."""


class Run:
    def __init__(
        self, trace: int, time_limit: float | None, max_iterations: int | None, watcher: Watcher | None
    ) -> None:
        self.phases = [_PHASE_ONE]
        self.iterations = self.priced = self.work = 0
        self._trace, self._time_limit, self._watcher = trace, time_limit, watcher
        self._max_iterations = UNLIMITED if max_iterations is None else min(int(max_iterations), UNLIMITED)
        self._log = np.zeros((_LOG_ROWS[trace], LOG_FIELDS), np.int64) if trace else NO_LOG
        self._began = time.perf_counter() - jit.seconds_waited()

    def seconds(self) -> float:
        """The time spent on solving alone."""
        return time.perf_counter() - jit.seconds_waited() - self._began

    def check_in(self, stage: str) -> None:
        """Call this before each batch of work, of whatever kind."""
        if self._time_limit is not None and self.seconds() >= self._time_limit:
            raise LimitReached("time limit")
        if self._watcher:
            self._tell(self._watcher.progress, Progress(stage, self.iterations, self.seconds()))

    def set_value(self, value: int) -> None:
        number, iterations, degenerate, _ = self.phases[-1]
        self.phases[-1] = Phase(number, iterations, degenerate, value)

    def end_phase(self, value: int) -> None:
        self.set_value(value)
        if self._watcher:
            self._tell(self._watcher.phase_ended, self.phases[-1])

    def begin_phase_two(self, basis: Basis) -> None:
        self.phases.append(Phase(2, 0, 0, read_flows(basis).objective) if self._trace else _PHASE_TWO)

    def start_over(self) -> None:
        """The iterations so far count for Phase-I."""
        self.phases = [Phase(1, self.iterations, sum(phase.degenerate for phase in self.phases), 0)]

    def pivot(
        self, basis: Basis, iterate: Callable[..., int], pricing: object, work: int = UNLIMITED
    ) -> Ending:
        """Iterate to an ending, or pause once the work is done: at the same pivot, whatever the batches."""
        ending, end = _PAUSED, self.work + work
        while ending is _PAUSED and self.work < end:
            number, iterations, degenerate, value = self.phases[-1]
            self.check_in("Phase-I" if number == 1 else "Phase-II")
            allowed = self._max_iterations - self.iterations
            batch = Batch(number == 1 and not basis.is_settling, allowed, min(end - self.work, BATCH_WORK))
            ending = _ENDINGS[iterate(basis.columns, basis.tree, pricing, batch, basis.tally, self._log)]

            done, stalled, priced, worked = basis.tally.item()[:4]
            self.iterations += done
            self.priced += priced
            self.work += worked
            self.phases[-1] = Phase(number, iterations + done, degenerate + stalled, value)
            if self._trace and done:
                self._tell(self._report, basis, self.iterations - done, done)
        if ending is _AT_LIMIT:
            raise LimitReached("iteration limit")
        return ending

    def _report(self, basis: Basis, before: int, done: int) -> None:
        phase, watcher = self.phases[-1], self._watcher or Watcher()
        iterations = traced(basis, self._log[:done], before, phase.number, phase.value)
        self.set_value(iterations[-1].value)
        watcher.iterations(iterations)
        if self._trace == 3:
            verify(basis)
            if basis.network.nodes <= _MOST_NODES_SHOWN:
                watcher.basis(phase.number, tree_nodes(basis, phase.number))

    def _tell(self, report: Callable[..., None], *news: object) -> None:
        """Report with the clock stopped."""
        before = self.seconds()
        report(*news)
        self._began += self.seconds() - before
