"""The simplex loop. It runs in short batches, so that Python can stop it, time it and report on it."""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, signed, unsigned
from minet.engine.guide.degeneracy import compute_p, update_p
from minet.engine.guide.pricing import Choice, Rule, choose
from minet.engine.simplex.columns import NONE, ROOT, Columns, Potentials, swap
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


class Batch(NamedTuple):
    until_feasible: bool
    allowed: int  # iterations
    work: int


# What the loop counts. The first two and `shifted` carry over from one batch to the next.
TALLY = np.dtype(
    [
        ("infeasibility", np.uint64),  # unmet supply plus unmet demand, each below 2**63
        ("section", np.int64),
        ("entering", np.int64),
        ("iterations", np.int64),
        ("degenerate", np.int64),
        ("priced", np.int64),
        ("shifted", np.int64),
        ("work", np.int64),  # columns scanned and nodes touched
    ]
)
LOG_FIELDS = 7


@kernel
def iterate(
    columns: Columns,
    tree: Tree,
    rule: Rule,
    marks: Indices,
    p: Potentials,
    batch: Batch,
    tally: Any,
    log: Integers,
) -> int:
    """Pivot until there is an ending. A log that has rows gets one per iteration, and a full log pauses."""
    if rule.avoids_degeneracy:
        compute_p(columns, tree, p, as_index(ROOT))
    log_room = len(log) or UNLIMITED
    while tally.work < batch.work and tally.iterations < log_room:
        if batch.until_feasible and tally.infeasibility == 0:
            return Ending.FEASIBLE.value
        choice, tally.section, scanned = choose(columns, tree.potential, p, rule, marks, tally.section)
        entering = tally.entering = choice.column
        tally.priced += scanned
        if entering == NONE:
            return Ending.OPTIMAL.value

        cycle = ratio_test(columns, tree, entering, columns.capacity[entering])
        if is_unlimited(columns, tree, entering, cycle):
            return Ending.UNBOUNDED.value
        if tally.iterations == batch.allowed:
            return Ending.AT_LIMIT.value
        _record(columns, tree, choice, scanned, cycle, tally, log)

        moved = exchange(columns, tree, entering, cycle)
        shifted = update_potentials(tree, cycle, moved, choice.gain)
        tally.shifted += shifted
        tally.work += scanned + cycle.length + shifted
        if rule.avoids_degeneracy:
            tally.work += update_p(columns, tree, p, cycle, moved)
        if cycle.leaving - tree.parent.size >= rule.reach:  # it is likely to be wanted again: keep it priced
            swap(columns, entering, cycle.leaving)
            tree.column[moved] = cycle.leaving
    return Ending.PAUSED.value


@compiled
def _record(
    columns: Columns, tree: Tree, choice: Choice, scanned: int, cycle: Cycle, tally: Any, log: Integers
) -> None:
    """Count the iteration that is about to be made."""
    fall = relief(columns, tree, cycle) if cycle.step > 0 or len(log) else 0
    if len(log):
        variables = signed(columns.variable[choice.column]), signed(columns.variable[cycle.leaving])
        for field, value in enumerate((*variables, cycle.step, choice.gain, fall, scanned, cycle.length)):
            log[tally.iterations, field] = value
    tally.iterations += 1
    tally.degenerate += cycle.step == 0
    tally.infeasibility -= unsigned(fall) * unsigned(cycle.step)
