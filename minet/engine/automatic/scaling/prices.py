"""Repricing all nodes at once, by a search for shortest paths backwards from the demands.

Discharging raises a price in small steps that see one move ahead. This gives every excess a whole path.
"""

from minet.compiling.jit import kernel
from minet.compiling.machine import Indices, as_index, signed
from minet.engine.automatic.scaling.buckets import EMPTY, REACH, UNSEEN, Buckets, is_empty, put, take
from minet.engine.automatic.scaling.residual import (
    HOPELESS,
    Graph,
    mate_length,
    moves_of,
)


@kernel
def reprice(graph: Graph, buckets: Buckets, active: Indices, bits: int) -> int:
    """Lists the nodes with an excess that may still reach a demand, and returns their number.

    The error allowed is 2**bits.
    """
    price, distance = graph.price, buckets.distance
    entries = wanted = taken = level = highest = signed(0)
    for node in range(price.size):
        distance[node] = UNSEEN
        wanted += graph.excess[node] > 0
        if graph.excess[node] < 0:
            entries += 1
            put(buckets, entries, as_index(node), level)
    total, spare = wanted, wanted // 6  # the last few are far away, and can wait for a later search
    while taken < entries and (wanted > spare or not is_empty(buckets, level)):
        if is_empty(buckets, level):
            level += 1
            continue
        node = take(buckets, graph, level)
        taken += 1
        if distance[node] != level:
            continue
        if graph.excess[node] > 0:
            wanted -= 1
            active[wanted] = node
        for index in moves_of(graph, node):
            move = graph.moves[index]
            reduced = mate_length(move) + price[node] - price[move.head]
            reach = level + max((reduced >> bits) + 1, 0)
            if reach < distance[move.head] and (reach < REACH or distance[move.head] == UNSEEN):
                entries, highest = entries + 1, max(highest, min(reach, REACH))
                put(buckets, entries, move.head, min(reach, REACH))
    for unread in range(level, highest + 1):
        buckets.top[unread] = EMPTY

    # The farthest go first, so that one sweep gathers the excesses along a path.
    count = 0
    for node in range(price.size):
        if graph.excess[node] > 0 and distance[node] > level and wanted <= spare:  # or it is cut off
            active[count] = node
            count += 1
        price[node] = min(price[node] + (min(distance[node], level) << bits), HOPELESS)
    for place in range(wanted, total):
        active[count] = active[place]
        count += 1
    return count
