"""V2.00's pricing under deg=1 or qvf=1, where only a safe column counts towards the quota.

A pass may then go over most of the columns, and meet the same unsafe ones as the pass before. So a bit
for each column remembers whether it improves, and a pivot mends only the bits that it can have changed.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, highest_bit, lowest_bit, signed, unsigned
from minet.engine.guide.degeneracy import Vectors, compute_vectors, risk, update_vectors
from minet.engine.guide.pricing import Candidate, Pricing, Rule, Scan, sectional
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import Columns, Potentials, gain
from minet.engine.simplex.given import ROOT
from minet.engine.simplex.loop import Batch, simplex_loop
from minet.engine.simplex.pivot import Cycle
from minet.engine.simplex.tree import Tree
from minet.network import Integers

_MENDING_COST = 3  # of a bit, against that of working it out in a scan
_ERA, _SCANNED = range(2)


class Memory(NamedTuple):
    improves: NDArray[np.uint64]  # 64 columns to a word
    era: Integers  # a word holds only in the era in which it was worked out
    counts: Integers  # the present era, and the columns scanned since the last pivot
    start: Integers  # of each node's list
    touching: Indices  # the priced columns that have an end at the node


class Caution(NamedTuple):
    rule: Rule
    marks: Indices
    vectors: Vectors
    memory: Memory


def caution_for(basis: Basis, pricing: Pricing, deg: bool, qvf: bool) -> Caution:
    columns, size = basis.columns, basis.size
    ends = np.stack((columns.tail[size:], columns.head[size:])).astype(np.int64)
    listed = np.sort(ends << 32 | np.arange(size, columns.cost.size), axis=None)
    start, words = np.searchsorted(listed, np.arange(size + 1) << 32), columns.cost.size // 64 + 1
    era, counts = np.zeros(words, np.int64), np.zeros(2, np.int64)
    memory = Memory(np.zeros(words, np.uint64), era, counts, start, listed.astype(np.uint32))
    return Caution(*pricing, Vectors(np.zeros(size, np.uint64), deg, qvf), memory)


@compiled
def _improving(columns: Columns, w: Potentials, memory: Memory, word: int) -> int:
    if memory.era[word] != memory.counts[_ERA]:
        first, bits = unsigned(64 * word), unsigned(0)
        for column in range(first, min(first + unsigned(64), unsigned(columns.cost.size))):
            bits |= unsigned(gain(columns, w, column) > 0) << (column - first)
        memory.improves[word], memory.era[word] = bits, memory.counts[_ERA]
    return memory.improves[word]  # type: ignore[no-any-return]


@compiled
def _scan_safely(
    columns: Columns, w: Potentials, caution: Caution, start: int, stop: int, quota: int, best: Candidate
) -> Scan:
    backwards, improves, scanned = caution.rule.backwards, False, stop - start
    first, last = start >> 6, (stop - 1) >> 6
    for step in range(last - first + 1):
        word = last - step if backwards else first + step
        bits = _improving(columns, w, caution.memory, word)
        bits &= unsigned(-1) << unsigned(max(start - 64 * word, 0))
        bits &= unsigned(-1) >> unsigned(max(64 * (word + 1) - stop, 0))
        improves |= bits != 0
        while bits and quota:
            bit = highest_bit(bits) if backwards else lowest_bit(bits)
            bits ^= unsigned(1) << unsigned(bit)
            column = 64 * word + bit
            danger = risk(columns, caution.vectors, unsigned(column))
            if danger <= best.risk:
                quota -= danger == 0
                saving = gain(columns, w, unsigned(column))
                if danger < best.risk or saving > best.gain:
                    best = Candidate(column, saving, danger)
        if not quota:
            scanned = stop - column if backwards else column + 1 - start
            break
    caution.memory.counts[_SCANNED] += scanned
    return Scan(best, improves, quota, scanned)


@compiled
def _mend_bit(columns: Columns, w: Potentials, memory: Memory, column: int) -> None:
    word, bit = unsigned(column) >> unsigned(6), unsigned(column) & unsigned(63)
    others = memory.improves[word] & ~(unsigned(1) << bit)
    memory.improves[word] = others | unsigned(gain(columns, w, column) > 0) << bit


@compiled
def _mend_memory(columns: Columns, tree: Tree, memory: Memory, entering: int, moved: int) -> None:
    """The gains that changed are those between the subtree that moved and the rest of the tree."""
    nodes, scanned = tree.parent.size, memory.counts[_SCANNED]
    memory.counts[_SCANNED] = 0
    _mend_bit(columns, tree.potential, memory, as_index(entering))
    node, count = moved, signed(tree.size[moved])
    if 2 * count > nodes:
        node, count = tree.next[tree.last[moved]], nodes - count
    if _MENDING_COST * count * memory.touching.size > scanned * nodes:  # it is less work to forget
        memory.counts[_ERA] += 1
        return
    for _ in range(count):
        for index in range(unsigned(memory.start[node]), unsigned(memory.start[node + 1])):
            _mend_bit(columns, tree.potential, memory, memory.touching[index])
        node = tree.next[node]


@compiled
def _upkeep(columns: Columns, tree: Tree, caution: Caution, entering: int, cycle: Cycle, moved: int) -> int:
    _mend_memory(columns, tree, caution.memory, entering, moved)
    return update_vectors(columns, tree, caution.vectors, cycle, moved)


_loop = simplex_loop(sectional(_scan_safely), _upkeep)


@kernel
def iterate_cautiously(
    columns: Columns, tree: Tree, caution: Caution, batch: Batch, tally: Any, log: Integers
) -> int:
    caution.memory.counts[_ERA] += 1
    compute_vectors(columns, tree, caution.vectors, as_index(ROOT))
    return _loop(columns, tree, caution, batch, tally, log)
