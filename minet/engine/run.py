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


class LimitReached(Exception):
    """Ends a run early. The argument names the limit."""


class Run:
    def __init__(
        self, trace: int, time_limit: float | None, max_iterations: int | None, watcher: Watcher
    ) -> None:
        self.phases = [Phase(1, 0, 0, 0)]
        self.priced = 0
        self._trace, self._time_limit, self._watcher = trace, time_limit, watcher
        self._max_iterations = UNLIMITED if max_iterations is None else min(max_iterations, UNLIMITED)
        self._log = np.zeros((_LOG_ROWS[trace], LOG_FIELDS), np.int64)
        self._began = time.perf_counter() - jit.seconds_waited()

    @property
    def iterations(self) -> int:
        return sum(phase.iterations for phase in self.phases)

    def seconds(self) -> float:
        """The time spent on solving alone."""
        return time.perf_counter() - jit.seconds_waited() - self._began

    def check_in(self, stage: str) -> None:
        """Call this before each batch of work, of whatever kind."""
        seconds = self.seconds()
        if self._time_limit is not None and seconds >= self._time_limit:
            raise LimitReached("time limit")
        self._tell(self._watcher.progress, Progress(stage, self.iterations, seconds))

    def set_value(self, value: int) -> None:
        self.phases[-1] = self.phases[-1]._replace(value=value)

    def end_phase(self, value: int) -> None:
        self.set_value(value)
        self._tell(self._watcher.phase_ended, self.phases[-1])

    def begin_phase_two(self, basis: Basis) -> None:
        self.phases.append(Phase(2, 0, 0, read_flows(basis).objective if self._trace else 0))

    def pivot(
        self, basis: Basis, iterate: Callable[..., int], pricing: object, work: int = UNLIMITED
    ) -> Ending:
        """Iterate to an ending, or pause once the work is done: at the same pivot, whatever the batches."""
        ending = Ending.PAUSED
        while ending == Ending.PAUSED and work > 0:
            ending = self._batch(basis, iterate, pricing, min(work, BATCH_WORK))
            work -= int(basis.tally["work"])
        return ending

    def _batch(self, basis: Basis, iterate: Callable[..., int], pricing: object, work: int) -> Ending:
        phase, tally = self.phases[-1], basis.tally
        self.check_in("Phase-I" if phase.number == 1 else "Phase-II")
        before = self.iterations
        batch = Batch(phase.number == 1 and not basis.is_settling, self._max_iterations - before, work)
        tally["iterations"] = tally["degenerate"] = tally["priced"] = tally["work"] = 0
        ending = Ending(iterate(basis.columns, basis.tree, pricing, batch, tally, self._log))

        done = int(tally["iterations"])
        self.priced += int(tally["priced"])
        self.phases[-1] = Phase(
            phase.number, phase.iterations + done, phase.degenerate + int(tally["degenerate"]), phase.value
        )
        if self._trace and done:
            self._tell(self._report, basis, before, done)
        if ending == Ending.AT_LIMIT:
            raise LimitReached("iteration limit")
        return ending

    def _report(self, basis: Basis, before: int, done: int) -> None:
        phase = self.phases[-1]
        iterations = traced(basis, self._log[:done], before, phase.number, phase.value)
        self.set_value(iterations[-1].value)
        self._watcher.iterations(iterations)
        if self._trace == 3:
            verify(basis)
            if basis.network.nodes <= _MOST_NODES_SHOWN:
                self._watcher.basis(phase.number, tree_nodes(basis, phase.number))

    def _tell(self, report: Callable[..., None], *news: object) -> None:
        """Report with the clock stopped."""
        before = self.seconds()
        report(*news)
        self._began += self.seconds() - before
