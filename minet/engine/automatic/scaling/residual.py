"""The residual graph: for each arc, a move forwards and a move back, stored with the node that it leaves.

A round takes the draft's reduced costs for its costs, rounded to 32 bits so that eight moves fill
a cache line, and starts its own prices at 0. A move's reduced cost is cost + price[head] - price[tail].
Invariant: no move that has room has a reduced cost below -EPSILON, or a small multiple of it in a slow round.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.compiling.machine import Indices, as_index, prefetch, signed, unsigned
from minet.engine.automatic.scaling.draft import Draft, arc_of
from minet.network import Integers

EPSILON_BITS = 4
EPSILON = 1 << EPSILON_BITS
DEAREST = 2**22  # costs are cut off here
HOPELESS = 2**28  # the highest price; a node that reaches it takes no further part
CLOSED = 2**29  # added to the cost of a move without room: more than any open move and its head's price
_SAMPLE = 2000  # nodes
LEFT_OUT = 2**32 - 1  # in place of an arc's move

# `toll` is twice the cost, plus 1 if the mate has room: that spares a backward search a cache miss per move.
MOVE = np.dtype([("head", np.uint32), ("toll", np.int32)])
LANE = np.dtype([("room", np.int64), ("mate", np.uint32)])


class Graph(NamedTuple):
    first: Indices  # node k's moves are first[k] to first[k + 1] - 1
    moves: Any  # of MOVE
    lanes: Any  # of LANE, one for each move
    excess: Integers
    price: NDArray[np.int32]
    forward: Indices  # each arc's move


def graph_for(draft: Draft) -> Graph:
    """Room for any round on this draft. Pages that a round leaves untouched cost nothing."""
    nodes, moves = draft.excess.size, 2 * draft.flow.size
    first, price = np.empty(nodes + 1, np.uint32), np.empty(nodes, np.int32)
    forward = np.empty(draft.flow.size, np.uint32)
    return Graph(first, np.empty(moves, MOVE), np.empty(moves, LANE), draft.excess, price, forward)


@compiled
def moves_of(graph: Graph, node: int) -> range:
    return range(unsigned(graph.first[node]), unsigned(graph.first[node + as_index(1)]))


@compiled
def expect(graph: Graph, node: int) -> None:
    """Start loading the moves of a node whose turn is near."""
    for offset in range(0, 24, 8):
        prefetch(graph.moves, graph.first[node] + offset)


@compiled
def cost_of(move: Any) -> int:
    """More than half of CLOSED if the move has no room."""
    cost: int = move.toll >> 1
    return cost


@compiled
def is_open(move: Any) -> bool:
    return bool(move.toll < CLOSED)


@compiled
def mate_is_open(move: Any) -> bool:
    return bool(move.toll & 1)


@compiled
def is_free(move: Any) -> bool:
    """Whether its arc is strictly between its bounds."""
    return bool((signed(move.toll) - CLOSED >> 63 & move.toll & 1) != 0)


@compiled
def mate_cost(move: Any) -> int:
    toll = signed(move.toll)
    return -(toll << 35 >> 36)  # the shifts drop CLOSED and keep the sign


@compiled
def mate_length(move: Any) -> int:
    """The mate's cost, or more than any distance if it has no room. A branch on that would mispredict."""
    return mate_cost(move) + (signed(~move.toll & 1) << 40)


@compiled
def _toll(cost: int, has_room: bool, mate_has_room: bool) -> int:
    return 2 * (cost if has_room else cost + CLOSED) + mate_has_room


@compiled
def push(graph: Graph, node: int, index: int, amount: int) -> None:
    move, lane = graph.moves[index], graph.lanes[index]
    cost, has_room = cost_of(move), lane.room > amount
    move.toll, graph.moves[lane.mate].toll = _toll(cost, has_room, True), _toll(-cost, True, has_room)
    lane.room -= amount
    graph.lanes[lane.mate].room += amount
    graph.excess[node] -= amount
    graph.excess[move.head] += amount


@compiled
def discount(graph: Graph, index: int, amount: int) -> None:
    """Lower a move's cost, and so raise its mate's."""
    graph.moves[index].toll -= 2 * amount
    graph.moves[graph.lanes[index].mate].toll += 2 * amount


@kernel
def build(graph: Graph, draft: Draft, unit: float, is_blank: bool) -> int:
    """Returns the most room on a move of negative cost. A blank draft has no flow and no price."""
    first, forward, per_unit = graph.first, graph.forward, 1 / unit
    for node in range(graph.price.size):
        first[node + 1] = graph.price[node] = 0
    first[0] = widest = 0
    for arc in range(forward.size):
        tail, head, cost, capacity = arc_of(draft, arc)
        flow = 0 if is_blank else draft.flow[arc]
        reduced = (cost + (0.0 if is_blank else draft.price[head] - draft.price[tail])) * per_unit
        is_kept = capacity > 0 and tail != head
        # Rounding up makes no cycle of empty arcs negative. Until its move is known, the arc keeps the cost.
        forward[arc] = (
            signed(np.ceil(min(max(reduced, -DEAREST), DEAREST))) + DEAREST if is_kept else LEFT_OUT
        )
        first[tail] += is_kept
        first[head] += is_kept
    for node in range(1, first.size):
        first[node] += first[node - 1]
    for arc in range(forward.size):
        if forward[arc] == LEFT_OUT:
            continue
        tail, head, _, _ = arc_of(draft, min(arc + 12, forward.size - 1))
        soon = first[tail if draft.is_mirrored else head] - 1
        prefetch(graph.moves, soon)
        prefetch(graph.lanes, soon)
        tail, head, _, capacity = arc_of(draft, arc)
        cost, flow = signed(forward[arc]) - DEAREST, 0 if is_blank else draft.flow[arc]
        out = first[tail] = forward[arc] = as_index(first[tail] - 1)
        back = first[head] = as_index(first[head] - 1)
        move, mate = graph.moves[out], graph.moves[back]
        move.head, move.toll = head, _toll(cost, flow < capacity, flow > 0)
        mate.head, mate.toll = tail, _toll(-cost, flow > 0, flow < capacity)
        lane, other = graph.lanes[out], graph.lanes[back]
        lane.room, lane.mate, other.room, other.mate = capacity - flow, back, flow, out
        widest = max(widest, capacity - flow if cost < 0 else flow if cost else 0)
    return widest


@kernel
def record(graph: Graph, draft: Draft, unit: float) -> int:
    """Put the round's flow and prices into the draft. Returns how many arcs are in doubt.

    Those are the arcs between their bounds or close to improving, less the number that a tree can hold.
    """
    price, doubtful = graph.price, 0
    for arc, index in enumerate(graph.forward):
        if index != LEFT_OUT:
            move = graph.moves[index]
            flow = graph.lanes[graph.lanes[index].mate].room if mate_is_open(move) else 0
            if flow != draft.flow[arc]:
                draft.flow[arc] = flow
    for node in range(graph.price.size):
        draft.price[node] += unit * graph.price[node]
    stride = price.size // _SAMPLE | 1
    for node in range(stride // 2, price.size, stride):
        for index in moves_of(graph, as_index(node)):
            move = graph.moves[index]
            if cost_of(move) + price[move.head] - price[node] < EPSILON:
                doubtful += 1 if mate_is_open(move) else 2  # an arc between its bounds is met from both ends
    return doubtful * stride // 2 - price.size


@kernel
def mirror(graph: Graph) -> None:
    """Make the costs, excesses and prices what they would be with every arc turned round, but not rooms."""
    for index in range(graph.first[graph.price.size]):
        move = graph.moves[index]
        move.toll = _toll(mate_cost(move), mate_is_open(move), is_open(move))
    for node in range(graph.price.size):
        graph.excess[node], graph.price[node] = -graph.excess[node], HOPELESS - graph.price[node]
