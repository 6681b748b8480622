"""V2.00's rules for choosing the entering column.

Every rule is sectional pricing in some form: sequential pricing is one section whose mark never moves.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, unsigned
from minet.engine.simplex.columns import NONE, Columns, Potentials, gain, most_improving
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


class Pricing(NamedTuple):
    rule: Rule
    marks: Indices  # how far into each section its next visit starts


class Candidate(NamedTuple):
    """The best column so far in one pass: of the least risk of a degenerate step, then of the most gain."""

    column: int
    gain: int
    risk: int


class Scan(NamedTuple):
    """What a scan of some columns found. It ends early if it meets its quota."""

    best: Candidate
    improves: bool  # some column does
    quota: int  # what is left of it
    scanned: int


def rule_of(parameters: Parameters, phase: int) -> Rule:
    """The rule that V2.00's parameters ask for."""
    if parameters.msp == 1:
        return Rule(parameters.nsc, parameters.ksc, parameters.kvc)
    npa = parameters.npa
    takes_first = npa == 2 or (phase == 1 and npa != 1)
    return Rule(1, 1, 1 if takes_first else ALL, moves_marks=False, backwards=phase == 1 and npa == 3)


def sectional(scan: Callable[..., Scan]) -> Callable[..., Choice]:
    """Pricing with this way to scan columns. Its state has the fields of `Pricing`, and may have more."""

    @compiled
    def choose(columns: Columns, tree: Tree, pricing: Any, tally: Any) -> Choice:
        """One pass, from the section after the one visited last."""
        rule, marks, w, section = pricing.rule, pricing.marks, tree.potential, tally.section
        first, count = w.size, columns.cost.size - w.size
        best = Candidate(NONE, 0, UNLIMITED)
        scanned = fruitful = 0
        for _ in range(rule.sections):
            low = first + section * count // rule.sections
            high = first + (section + 1) * count // rule.sections
            quota = ALL if rule.quota >= high - low else rule.quota
            start, stop, visited, fruit = low + marks[section], high, 0, False
            while visited < high - low and quota > 0:  # from the mark to the end, then from the beginning
                best, improves, quota, seen = scan(columns, w, pricing, start, stop, quota, best)
                start, stop, visited, fruit = low, start, visited + seen, fruit or improves
            if rule.moves_marks and visited < high - low:
                marks[section] = (marks[section] + visited) % (high - low)
            scanned += visited
            section = section + 1 if section + 1 < rule.sections else 0
            fruitful += fruit
            if fruitful == rule.visits:
                break
        tally.section = section
        return Choice(best.column, best.gain, scanned)

    return choose


@compiled
def _scan(
    columns: Columns, w: Potentials, pricing: Pricing, start: int, stop: int, quota: int, best: Candidate
) -> Scan:
    if quota == ALL:
        column, saving = most_improving(columns, w, start, stop)
        return Scan(
            Candidate(column, saving, 0) if saving > best.gain else best, saving > 0, ALL, stop - start
        )
    left, column, step = quota, start, 1
    if pricing.rule.backwards:
        column, step = stop - 1, -1
    for scanned in range(1, stop - start + 1):
        saving = gain(columns, w, unsigned(column))
        if saving > 0:
            left -= 1
            if saving > best.gain:
                best = Candidate(column, saving, 0)
            if not left:
                return Scan(best, True, 0, scanned)
        column += step
    return Scan(best, left < quota, left, stop - start)


@compiled
def _no_upkeep(
    columns: Columns, tree: Tree, pricing: Pricing, entering: int, cycle: Cycle, moved: int
) -> int:
    return 0


_loop = simplex_loop(sectional(_scan), _no_upkeep)


@kernel
def iterate(columns: Columns, tree: Tree, pricing: Pricing, batch: Batch, tally: Any, log: Integers) -> int:
    return _loop(columns, tree, pricing, batch, tally, log)
