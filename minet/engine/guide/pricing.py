"""V2.00's rules for choosing the entering column.

Every rule is sectional pricing in some form: sequential pricing is one section whose mark never moves.
"""

from typing import Any, NamedTuple

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, unsigned
from minet.engine.guide.degeneracy import compute_p, risk, update_p
from minet.engine.simplex.columns import NONE, ROOT, Columns, Potentials, gain, most_improving
from minet.engine.simplex.loop import Batch, Choice, simplex_loop
from minet.engine.simplex.pivot import Cycle
from minet.engine.simplex.tree import Tree
from minet.limits import UNLIMITED
from minet.network import Integers
from minet.parameters import Parameters

ALL = UNLIMITED  # as a quota


class Rule(NamedTuple):
    sections: int  # nsc
    visits: int  # ksc
    quota: int  # kvc
    moves_marks: bool = True
    backwards: bool = False
    avoids_degeneracy: bool = False


class Pricing(NamedTuple):
    rule: Rule
    marks: Indices  # how far into each section its next visit starts
    p: Potentials


class Candidate(NamedTuple):
    """The best column so far in one pass."""

    column: int
    gain: int
    risk: int


def rule_of(parameters: Parameters, phase: int) -> Rule:
    """The rule that V2.00's parameters ask for."""
    deg, npa = bool(parameters.deg), parameters.npa
    if parameters.msp == 1:
        return Rule(parameters.nsc, parameters.ksc, parameters.kvc, avoids_degeneracy=deg)
    takes_first = npa == 2 or (phase == 1 and npa != 1)
    backwards = phase == 1 and npa == 3
    return Rule(
        1, 1, 1 if takes_first else ALL, moves_marks=False, backwards=backwards, avoids_degeneracy=deg
    )


@compiled
def _scan_counting(
    columns: Columns,
    w: Potentials,
    p: Potentials,
    rule: Rule,
    start: int,
    stop: int,
    quota: int,
    best: Candidate,
) -> tuple[Candidate, bool, int, int]:
    """Scan until the quota is met. Also returns whether any improves, the quota left, the count scanned."""
    found, scanned = False, 0
    while scanned < stop - start and quota > 0:
        column = stop - 1 - scanned if rule.backwards else start + scanned
        scanned += 1
        saving = gain(columns, w, unsigned(column))
        if saving > 0:
            found = True
            danger = risk(columns, p, column) if rule.avoids_degeneracy else 0
            quota -= danger == 0
            if danger < best.risk or (danger == best.risk and saving > best.gain):
                best = Candidate(column, saving, danger)
    return best, found, quota, scanned


@compiled
def _choose(columns: Columns, tree: Tree, pricing: Pricing, tally: Any) -> Choice:
    """One pass, from the section after the one visited last."""
    (rule, marks, p), w, section = pricing, tree.potential, tally.section
    first, count = w.size, columns.cost.size - w.size
    best = Candidate(NONE, 0, UNLIMITED)
    scanned = fruitful = 0
    for _ in range(rule.sections):
        low = first + section * count // rule.sections
        high = first + (section + 1) * count // rule.sections
        whole = rule.quota >= high - low and not rule.avoids_degeneracy and not rule.backwards
        start, stop, quota, visited, fruit = low + marks[section], high, rule.quota, 0, False
        while visited < high - low and quota > 0:  # from the mark to the end, then round from the beginning
            if whole:
                column, saving = most_improving(columns, w, start, stop)
                best, found = Candidate(column, saving, 0) if saving > best.gain else best, saving > 0
                visited += stop - start
            else:
                best, found, quota, seen = _scan_counting(columns, w, p, rule, start, stop, quota, best)
                visited += seen
            start, stop, fruit = low, start, fruit or found
        if rule.moves_marks and visited < high - low:
            marks[section] = (marks[section] + visited) % (high - low)
        scanned += visited
        section = section + 1 if section + 1 < rule.sections else 0
        fruitful += fruit
        if fruitful == rule.visits:
            break
    tally.section = section
    return Choice(best.column, best.gain, scanned)


@compiled
def _after_exchange(
    columns: Columns, tree: Tree, pricing: Pricing, entering: int, cycle: Cycle, moved: int
) -> int:
    return update_p(columns, tree, pricing.p, cycle, moved) if pricing.rule.avoids_degeneracy else 0


_loop = simplex_loop(_choose, _after_exchange)


@kernel
def iterate(columns: Columns, tree: Tree, pricing: Pricing, batch: Batch, tally: Any, log: Integers) -> int:
    if pricing.rule.avoids_degeneracy:
        compute_p(columns, tree, pricing.p, as_index(ROOT))
    return _loop(columns, tree, pricing, batch, tally, log)
