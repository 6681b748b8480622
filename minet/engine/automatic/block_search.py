"""Pricing by blocks: the best column of the next block that has an improving one enters."""

import math
from typing import Any, NamedTuple

from minet.compiling.jit import compiled, kernel
from minet.engine.simplex.columns import NONE, Columns, most_improving, swap
from minet.engine.simplex.loop import Batch, Choice, simplex_loop
from minet.engine.simplex.pivot import Cycle
from minet.engine.simplex.tree import Tree
from minet.network import Integers


class Blocks(NamedTuple):
    length: int
    reach: int  # columns beyond so many are not priced


def block_length(columns: int) -> int:
    """A longer block finds better columns, but takes longer than the pivots that they save."""
    return 3 * math.isqrt(columns) // 2 + 1


def stride_for(nodes: int, arcs: int) -> int:
    """Files list a node's arcs together. Dealt out to so many hands, a block holds arcs of many nodes."""
    return max(arcs // (nodes or 1), 3)


@compiled
def _choose(columns: Columns, tree: Tree, blocks: Blocks, tally: Any) -> Choice:
    first, scanned = tree.parent.size, 0
    while scanned < blocks.reach:
        start = tally.section if tally.section < blocks.reach else 0
        stop = tally.section = min(start + blocks.length, blocks.reach)
        column, gain = most_improving(columns, tree.potential, first + start, first + stop)
        scanned += stop - start
        if column != NONE:
            return Choice(column, gain, scanned)
    return Choice(NONE, 0, scanned)


@compiled
def _after_exchange(
    columns: Columns, tree: Tree, blocks: Blocks, entering: int, cycle: Cycle, moved: int
) -> int:
    if cycle.leaving - tree.parent.size >= blocks.reach:  # it is likely to be wanted again: keep it priced
        swap(columns, entering, cycle.leaving)
        tree.column[moved] = cycle.leaving
    return 0


_loop = simplex_loop(_choose, _after_exchange)


@kernel
def iterate(columns: Columns, tree: Tree, blocks: Blocks, batch: Batch, tally: Any, log: Integers) -> int:
    return _loop(columns, tree, blocks, batch, tally, log)
