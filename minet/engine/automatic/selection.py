"""Each node's best arcs, in one pass over all arcs that does not depend on branch prediction.

An arc competes for a slot at its tail and one at its head, which is quicker than ranking. A slot keeps the
least key: the reduced cost in the high bits, and in the low ones the arc's number, scrambled to break ties.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import signed, unsigned
from minet.engine.simplex.given import Given
from minet.limits import UNLIMITED
from minet.network import Integers

SCATTER = 0x9E3779B1  # multiplying by it spreads consecutive numbers over any number of low bits
_GATHER = pow(SCATTER, -1, 2**32)
_EMPTY = UNLIMITED


class Contest(NamedTuple):
    w: Integers
    below: int  # only lower reduced costs count
    shift: int  # the reduced cost goes so far up in the key
    mask: int  # of the arc's bits
    slots_out: int  # for each node; this and the next are 0 or a power of two
    slots_in: int


def best_arcs(
    arcs: Given, taken: NDArray[np.bool_], w: Integers, below: int, bound: int, slots: tuple[int, int]
) -> Integers:
    """Take the winners among the arcs not yet taken. No reduced cost is as large in size as the bound."""
    contest = Contest(
        w, min(below, bound), 63 - bound.bit_length(), (1 << taken.size.bit_length()) - 1, *slots
    )
    tails, heads = (arcs.rows, arcs.width) if arcs.width else (w.size, w.size)
    keys = np.full(tails * slots[0] + heads * slots[1] + 1, _EMPTY)
    if arcs.width:
        _scan_matrix(arcs, taken, contest, keys, np.empty(arcs.width, np.int64))
    else:
        _scan_list(arcs, taken, contest, keys)
    return keys[: _winners(taken, contest, keys)]


@compiled
def _key(contest: Contest, scrambled: int, reduced: int, is_taken: bool) -> int:
    key = reduced << contest.shift & ~contest.mask | scrambled & contest.mask
    return max(key, _EMPTY ^ (signed(is_taken) - 1))


@kernel
def _scan_list(arcs: Given, taken: NDArray[np.bool_], contest: Contest, keys: Integers) -> None:
    w, spare = contest.w, keys.size - 1
    for arc in range(arcs.tail.size):
        tail, head = arcs.tail[arc] + 1, max(arcs.head[arc] + 1, 0)
        reduced = arcs.cost[arc] + w[unsigned(tail)] - w[unsigned(head)]
        if reduced < contest.below:
            key = _key(contest, arc * SCATTER, reduced, taken[arc])
            lot = (tail * 40503 + head) * SCATTER >> 24  # drawn by the ends, so that parallel arcs meet
            row = contest.slots_out + contest.slots_in
            out = unsigned(tail * row + (lot & contest.slots_out - 1) if contest.slots_out else spare)
            into = unsigned(
                head * row + row - 1 - (lot & contest.slots_in - 1) if contest.slots_in else spare
            )
            keys[out], keys[into] = min(keys[out], key), min(keys[into], key)
    keys[spare] = _EMPTY


@kernel
def _scan_matrix(
    arcs: Given, taken: NDArray[np.bool_], contest: Contest, keys: Integers, line: Integers
) -> None:
    """Each of its inner loops runs on several numbers at once."""
    width, outs = arcs.width, contest.slots_out
    w = contest.w[arcs.rows + 1 :]
    for row in range(arcs.rows):
        first, start = row * width, contest.w[row + 1]
        cost, is_taken, scrambled = arcs.cost[first:], taken[first:], first * SCATTER
        least = UNLIMITED
        for column in range(width):
            least = min(least, cost[column] - w[column])
        if least + start >= contest.below:
            continue
        for column in range(width):
            line[column] = _key(contest, scrambled, cost[column] + start - w[column], is_taken[column])
            scrambled += SCATTER
        _keep_least(keys[arcs.rows * outs + (row & contest.slots_in - 1) * width :], line, width)
        length = width if outs else 0
        while length > outs:  # fold the line in half, until a key for each slot is left
            kept = max((length + 1) // 2, outs)
            _keep_least(line, line[kept:], length - kept)
            length = kept
        _keep_least(keys[row * outs :], line, length)


@compiled
def _keep_least(kept: Integers, offered: Integers, count: int) -> None:
    for index in range(count):
        kept[index] = min(kept[index], offered[index])


@kernel
def _winners(taken: NDArray[np.bool_], contest: Contest, keys: Integers) -> int:
    """Turn the keys into a list of arcs, and return its length."""
    count = 0
    for key in keys:
        arc = unsigned(key * _GATHER & contest.mask)
        if key != _EMPTY and key >> contest.shift < contest.below:
            keys[unsigned(count)] = arc
            count += not taken[arc]
            taken[arc] = True
    return count
