"""The simplex loop. It runs in short batches, so that Python can stop it, time it and report on it."""

from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from minet.compiling.jit import compiled
from minet.compiling.machine import signed, unsigned
from minet.engine.simplex.columns import NONE, Columns
from minet.engine.simplex.pivot import Cycle, exchange, is_unlimited, ratio_test, relief, update_potentials
from minet.engine.simplex.tree import Tree
from minet.limits import UNLIMITED
from minet.network import Integers


class Ending(IntEnum):
    PAUSED = 0  # the batch is used up
    FEASIBLE = 1
    OPTIMAL = 2  # no column improves
    UNBOUNDED = 3
    AT_LIMIT = 4  # a column improves, but no iteration is left


class Choice(NamedTuple):
    """What a pass of pricing found."""

    column: int  # or NONE
    gain: int
    scanned: int


class Batch(NamedTuple):
    until_feasible: bool
    allowed: int  # iterations
    work: int


# What the loop counts: the first four for each batch, the others from one batch to the next.
TALLY = np.dtype(
    [
        ("iterations", np.int64),
        ("degenerate", np.int64),
        ("priced", np.int64),
        ("work", np.int64),  # columns scanned and nodes touched
        ("infeasibility", np.uint64),  # unmet supply plus unmet demand, each below 2**63
        ("section", np.int64),  # where pricing goes on
        ("entering", np.int64),
        ("shifted", np.int64),
    ]
)
LOG_FIELDS = 7


def simplex_loop(choose: Callable[..., Choice], after_exchange: Callable[..., int]) -> Callable[..., int]:
    """The loop under one way of pricing, whose own state is `pricing`.

    `choose` picks any improving column, and `after_exchange` updates that state and returns its work.
    """

    @compiled
    def loop(columns: Columns, tree: Tree, pricing: Any, batch: Batch, tally: Any, log: Integers) -> int:
        """Pivot until there is an ending. A log that has rows gets one per iteration; a full log pauses."""
        tally.iterations = tally.degenerate = tally.priced = tally.work = 0
        log_room = len(log) or UNLIMITED
        while tally.work < batch.work and tally.iterations < log_room:
            if batch.until_feasible and tally.infeasibility == 0:
                return Ending.FEASIBLE.value
            choice = choose(columns, tree, pricing, tally)
            entering = tally.entering = choice.column
            tally.priced += choice.scanned
            if entering == NONE:
                return Ending.OPTIMAL.value

            cycle = ratio_test(columns, tree, entering, columns.capacity[entering])
            if is_unlimited(columns, tree, entering, cycle):
                return Ending.UNBOUNDED.value
            if tally.iterations == batch.allowed:
                return Ending.AT_LIMIT.value
            _record(columns, tree, choice, cycle, tally, log)

            moved = exchange(columns, tree, entering, cycle)
            shifted = update_potentials(tree, cycle, moved, choice.gain)
            tally.shifted += shifted
            tally.work += choice.scanned + cycle.length + shifted
            tally.work += after_exchange(columns, tree, pricing, entering, cycle, moved)
        return Ending.PAUSED.value

    return loop


@compiled
def _record(columns: Columns, tree: Tree, choice: Choice, cycle: Cycle, tally: Any, log: Integers) -> None:
    """Count the iteration that is about to be made."""
    fall = relief(columns, tree, cycle) if cycle.step > 0 or len(log) else 0
    if len(log):
        variables = signed(columns.variable[choice.column]), signed(columns.variable[cycle.leaving])
        for field, value in enumerate(
            (*variables, cycle.step, choice.gain, fall, choice.scanned, cycle.length)
        ):
            log[tally.iterations, field] = value
    tally.iterations += 1
    tally.degenerate += cycle.step == 0
    tally.infeasibility -= unsigned(fall) * unsigned(cycle.step)
