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
from minet.network import Integers

_SAMPLE = 512
_NODES_PER_EXTRA = 20


def shortlist(columns: Columns, tree: Tree) -> int:
    """Move the promising columns to the front. Returns their number, or 0 if no column improves."""
    count = columns.cost.size - tree.parent.size
    stride, losses = count // _SAMPLE | 1, np.empty(2 * _SAMPLE + 1, np.int64)
    improving, losing = _sample(columns, tree, stride, losses)
    # Beside those that improve, as many again and some more that come closest.
    near = improving + tree.parent.size // (_NODES_PER_EXTRA * stride)
    if near >= losing:
        return count
    losses[:losing].partition(near)
    is_basic, listed = np.zeros(columns.cost.size, np.uint8), np.empty(count + 1, np.uint32)
    return _list(columns, tree, -int(losses[near]), is_basic, listed)


@kernel
def _sample(columns: Columns, tree: Tree, stride: int, losses: Integers) -> tuple[int, int]:
    """Counts the columns that improve and those that lose, and lists what these lose."""
    improving = losing = 0
    for column in range(tree.parent.size, columns.cost.size, stride):
        loss = losses[losing] = -gain(columns, tree.potential, unsigned(column))
        improving, losing = improving + (loss < 0), losing + (loss > 0)
    return improving, losing


@kernel
def _list(columns: Columns, tree: Tree, floor: int, is_basic: NDArray[np.uint8], listed: Indices) -> int:
    for basic in tree.column:
        is_basic[basic] = 1
    count = largest = 0
    for column in range(unsigned(tree.parent.size), unsigned(columns.cost.size)):
        # Setting the sign bit makes a basic column look worst. Branches would often mispredict here.
        saving = gain(columns, tree.potential, column) | signed(is_basic[column]) << 63
        listed[unsigned(count)], largest = column, max(largest, saving)
        count += saving > floor
    for index in range(count if largest else 0):
        front, promising = tree.parent.size + index, signed(listed[index])
        if is_basic[front]:
            tail, head = columns.tail[front], columns.head[front]
            tree.column[tail if tree.column[tail] == front else head] = promising
            is_basic[promising] = 1
        swap(columns, front, promising)
    return count if largest else 0
