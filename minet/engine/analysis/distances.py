"""Dijkstra's search from island to island, for many questions, in batches that Ctrl-C can come between."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, signed, unsigned
from minet.engine.analysis.detours import FAR, Ferries, Islands
from minet.network import Integers


class Questions(NamedTuple):
    """Each asks how far it is from the run below a place to an island, or to the rest of its own."""

    source: Indices  # questions with one source are neighbours, and share a search
    goal: Indices
    distance: Integers  # that of some known path or FAR; in the end, the least


class Search(NamedTuple):
    label: Integers  # the shortest distance so far, by island
    is_goal: NDArray[np.bool_]
    reached: Indices
    heap: Indices  # the nearest island first
    slot: Indices  # where each island stands in the heap
    counts: Integers  # what a batch leaves for the next


def distances(
    islands: Islands, ferries: Ferries, source: Indices, goal: Indices, known: Integers, budget: int
) -> Integers:
    order, size = np.argsort(source), islands.top.size
    questions = Questions(source[order], goal[order], known[order])
    reached, heap, slot = np.zeros((3, size), np.uint32)
    search = Search(np.full(size, FAR), np.zeros(size, np.bool_), reached, heap, slot, np.zeros(5, np.int64))
    while _answer(islands, ferries, questions, search, budget) < source.size:
        pass
    found = np.empty_like(known)
    found[order] = questions.distance
    return found


@compiled
def _lift(search: Search, island: int, at: int) -> None:
    """Put the island into this slot of the heap, or as far above it as it belongs."""
    label, heap = search.label, search.heap
    while at > 0 and label[heap[unsigned((at - 1) >> 1)]] > label[island]:
        above = heap[unsigned(at)] = heap[unsigned((at - 1) >> 1)]
        search.slot[above], at = at, (at - 1) >> 1
    heap[unsigned(at)], search.slot[island] = island, at


@compiled
def _take_nearest(search: Search, size: int) -> int:
    """The gap sinks to the bottom, and the last entry fills it. `size` is what the heap has afterwards."""
    label, heap = search.label, search.heap
    nearest, at = heap[0], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += label[heap[unsigned(child + 1)]] < label[heap[unsigned(child)]]
        below = heap[unsigned(at)] = heap[unsigned(child)]
        search.slot[below], at = at, child
    if at < size:
        _lift(search, heap[size], at)
    return nearest  # type: ignore[no-any-return]


@compiled
def _offer(search: Search, island: int, distance: int, size: int, reached: int) -> tuple[int, int]:
    """Take a shorter way to the island. Returns the new size of the heap, and the number reached."""
    if search.label[island] == FAR:
        search.slot[island], search.reached[reached] = size, island
        size, reached = size + 1, reached + 1
    search.label[island] = distance
    _lift(search, island, signed(search.slot[island]))
    return size, reached


@kernel
def _answer(islands: Islands, ferries: Ferries, questions: Questions, search: Search, budget: int) -> int:
    """Returns how many questions have been answered. The search under way is for those up to `asked`."""
    answered, asked, wanted, size, reached = search.counts
    label, goal = search.label, questions.goal
    while answered < goal.size and budget > 0:
        source = island = questions.source[answered]
        distance = 0
        if asked == answered:
            while asked < goal.size and questions.source[asked] == source:
                wanted += not search.is_goal[goal[asked]]
                search.is_goal[goal[asked]] = True
                if questions.distance[asked] < label[goal[asked]]:
                    size, reached = _offer(search, goal[asked], questions.distance[asked], size, reached)
                asked += 1
        elif wanted and size:
            size -= 1
            island = _take_nearest(search, size)
            distance = label[island]
            wanted -= search.is_goal[island]
        else:
            for question in range(answered, asked):
                questions.distance[question], search.is_goal[goal[question]] = label[goal[question]], False
            for index in range(reached):
                label[search.reached[index]] = FAR
            answered, wanted, size, reached = asked, 0, 0, 0
        if wanted:
            first, stop, source_end = (
                ferries.start[island],
                ferries.start[islands.end[island]],
                islands.end[source],
            )
            for ferry in range(unsigned(first), unsigned(stop)):
                to, further = ferries.to[ferry], distance + ferries.length[ferry]
                if further < label[islands.top[to]] and not source <= to < source_end:
                    size, reached = _offer(search, islands.top[to], further, size, reached)
            budget -= stop - first
        budget -= 16  # about what a visit to the heap costs
    for index, count in enumerate((answered, asked, wanted, size, reached)):
        search.counts[index] = count
    return signed(answered)
