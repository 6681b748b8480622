"""Choosing the entering column.

Every rule is sectional pricing in some form. Sequential pricing is one section whose mark never moves,
and the automatic mode's block search is many sections, each scanned whole.
"""

from typing import NamedTuple

from minet.compiling.jit import compiled
from minet.compiling.machine import Indices, signed, unsigned
from minet.engine.guide.degeneracy import risk
from minet.engine.simplex.columns import NONE, Columns, Potentials, gain
from minet.limits import UNLIMITED
from minet.parameters import Parameters

ALL = UNLIMITED  # as a quota
_GROUP = 8  # columns per step of the full scan


class Rule(NamedTuple):
    sections: int  # nsc
    visits: int  # ksc
    quota: int  # kvc
    moves_marks: bool = True
    backwards: bool = False
    avoids_degeneracy: bool = False
    reach: int = ALL  # columns beyond so many are not priced


class Choice(NamedTuple):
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
def _scan_whole(columns: Columns, w: Potentials, start: int, stop: int, best: Choice) -> tuple[Choice, bool]:
    """Take the first column of the largest gain. Also returns whether any column improves.

    The loop has no branch to mispredict: it keeps only the largest gain and the group that holds it.
    """
    largest, group, first, end = 0, unsigned(start), unsigned(start), unsigned(stop)
    while first + unsigned(_GROUP) <= end:
        found = largest
        for offset in range(_GROUP):
            found = max(found, gain(columns, w, first + unsigned(offset)))
        group = first if found > largest else group
        largest = found
        first += unsigned(_GROUP)
    for column in range(first, end):
        found = gain(columns, w, column)
        group = column if found > largest else group
        largest = max(largest, found)
    if largest > best.gain:
        while gain(columns, w, group) != largest:
            group += unsigned(1)
        best = Choice(signed(group), largest, 0)
    return best, largest > 0


@compiled
def _scan_counting(
    columns: Columns,
    w: Potentials,
    p: Potentials,
    rule: Rule,
    start: int,
    stop: int,
    quota: int,
    best: Choice,
) -> tuple[Choice, bool, int, int]:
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
                best = Choice(column, saving, danger)
    return best, found, quota, scanned


@compiled
def choose(
    columns: Columns, w: Potentials, p: Potentials, rule: Rule, marks: Indices, section: int
) -> tuple[Choice, int, int]:
    """One pass, from this section on. Also returns the next pass's section and the number of columns scanned.

    marks[s] is how far into section s its next visit starts.
    """
    first, count = w.size, min(columns.cost.size - w.size, rule.reach)
    best = Choice(NONE, 0, UNLIMITED)
    scanned = fruitful = 0
    for _ in range(rule.sections):
        low = first + section * count // rule.sections
        high = first + (section + 1) * count // rule.sections
        whole = rule.quota >= high - low and not rule.avoids_degeneracy and not rule.backwards
        start, stop, quota, visited, fruit = low + marks[section], high, rule.quota, 0, False
        while visited < high - low and quota > 0:  # from the mark to the end, then round from the beginning
            if whole:
                best, found = _scan_whole(columns, w, start, stop, best)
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
    return best, section, scanned
