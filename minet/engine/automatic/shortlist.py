"""Pricing a few promising columns instead of all.

Near the optimum a pivot makes only a column or two improve, and a search of all columns for them takes
far longer than the pivot. But potentials then move little, so those columns nearly improved before.
"""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import kernel
from minet.compiling.machine import Indices, signed, unsigned
from minet.engine.simplex.columns import Columns, gain, swap
from minet.engine.simplex.tree import Tree

_SAMPLE = 1024
_NODES_PER_EXTRA = 20


def shortlist(columns: Columns, tree: Tree) -> int:
    """Move the promising columns to the front. Returns their number, or 0 if no column improves."""
    first, w = tree.parent.size, tree.potential
    stride = (columns.cost.size - first) // _SAMPLE | 1
    tail, head, cost = (array[first::stride] for array in (columns.tail, columns.head, columns.cost))
    gains = (w[head] - w[tail]).view(np.int64) - cost
    # Beside those that improve, as many again and some more that come closest.
    near = np.count_nonzero(gains > 0) + first // (_NODES_PER_EXTRA * stride)
    losing = np.sort(gains[gains < 0])[::-1]
    if near >= losing.size:
        return columns.cost.size - first
    is_basic, listed = np.zeros(columns.cost.size, np.uint8), np.empty(columns.cost.size, np.uint32)
    count = _list(columns, tree, int(losing[near]), is_basic, listed)
    _move_to_front(columns, tree, listed[:count])
    return count


@kernel
def _list(columns: Columns, tree: Tree, floor: int, is_basic: NDArray[np.uint8], listed: Indices) -> int:
    for column in tree.column:
        is_basic[column] = 1
    count = largest = 0
    for column in range(unsigned(tree.parent.size), unsigned(columns.cost.size)):
        # Setting the sign bit makes a basic column look worst; a branch for it would often mispredict.
        saving = gain(columns, tree.potential, column) | signed(is_basic[column]) << 63
        if saving > floor:
            listed[count], largest = column, max(largest, saving)
            count += 1
    return count if largest else 0


@kernel
def _move_to_front(columns: Columns, tree: Tree, listed: Indices) -> None:
    for index, column in enumerate(listed):
        front = tree.parent.size + index
        for end in columns.tail[front], columns.head[front]:
            if tree.column[end] == front:
                tree.column[end] = column
        swap(columns, front, column)
