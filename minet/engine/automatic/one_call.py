"""A small problem in one compiled call, since the Python between the usual calls would take longer.

It makes the same pivots as the usual way. Whatever it cannot finish is left to that way, from the start.
"""

import time

import numpy as np
from numpy import empty, int8, int64, uint32, zeros
from numpy.typing import NDArray

from minet.compiling.jit import kernel, seconds_waited
from minet.compiling.machine import carve, signed
from minet.engine.analysis.answer import Flows, collect, free_of_penalty, number_of, show_closed_arcs
from minet.engine.automatic.block_search import Blocks, block_length, iterate, stride_for
from minet.engine.automatic.greedy_start import greedy_forest
from minet.engine.run import BATCH_WORK, NO_LOG
from minet.engine.simplex.columns import NONE, Columns, lay_out
from minet.engine.simplex.given import Given, given, shift_supply
from minet.engine.simplex.loop import TALLY, Batch, Ending
from minet.engine.simplex.planting import plant
from minet.engine.simplex.tree import Tree
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.parameters import Parameters
from minet.result import Phase, Result, Status

_MOST_WORK = 10 * BATCH_WORK
_OTHER_WORDS, _NODE_WORDS = 12, 13  # of the space; a column takes up to 4, and a node may bring two columns
_OPTIMAL = Status.OPTIMAL


def solved_in_one_call(network: Network, parameters: Parameters) -> Result | None:
    began, demand = time.perf_counter() - seconds_waited(), network.demand
    nodes, arcs = demand.size, network.cost.size
    flow, state, duals = zeros(arcs, int64), empty(arcs, int8), empty(nodes + 1, int64)
    unmet, surplus = zeros(nodes, int64), zeros(nodes, int64)
    node_is_basic, slack_is_basic = zeros(nodes, bool), zeros(nodes, bool)
    space = empty(_OTHER_WORDS + (_NODE_WORDS + 8) * (nodes + 1) + 4 * arcs + 8, int64)
    is_optimal, has_closed_arcs, words, first_counts, second_counts, priced = _solve(
        *given(network), demand, network.path_cost + 1, network.balance < 0, network.has_loops,
        stride_for(nodes, arcs), block_length(arcs), space, NO_LOG,
        flow, state, unmet, surplus, node_is_basic, slack_is_basic, duals,
    )  # fmt: skip
    if not is_optimal:
        return None
    objective, potential = number_of(*words), duals[1:]
    if has_closed_arcs:
        show_closed_arcs(network, potential, True, state)
    return Result(
        network, parameters, _OPTIMAL, objective, flow, state, potential, False,
        unmet, surplus, node_is_basic, slack_is_basic,
        (Phase(1, *first_counts, 0), Phase(2, *second_counts, objective)),
        priced, time.perf_counter() - seconds_waited() - began,
    )  # fmt: skip


@kernel
def _solve(
    tail: Integers, head: Integers, cost: Integers, capacity: Integers, lower: Integers,
    rows: int, width: int, demand: Integers, penalty: int, has_surplus: bool, has_loops: bool,
    stride: int, block: int, space: Integers, log: Integers,
    flow: Integers, state: NDArray[np.int8], unmet: Integers, surplus: Integers,
    node_is_basic: NDArray[np.bool_], slack_is_basic: NDArray[np.bool_], duals: Integers,
) -> tuple[bool, bool, tuple[int, int, int, int], tuple[int, int], tuple[int, int], int]:  # fmt: skip
    """The arguments are plain arrays, which pass several times faster than tuples."""
    arcs, size, supplies = Given(tail, head, cost, capacity, lower, rows, width), duals.size, signed(0)
    for word in range(_OTHER_WORDS + _NODE_WORDS * size):
        space[word] = 0
    tally, words, at = carve(space, 0, 1, TALLY)[0], carve(space, 8, 4, int64), _OTHER_WORDS
    tree = Tree(
        carve(space, at, size, uint32), carve(space, at + size, size, uint32),
        carve(space, at + 2 * size, size, int64), carve(space, at + 3 * size, size, int64),
        carve(space, at + 4 * size, size, uint32), carve(space, at + 5 * size, size, uint32),
        carve(space, at + 6 * size, size, uint32), carve(space, at + 7 * size, size, uint32),
        carve(space, at + 8 * size, size, np.uint64),
    )  # fmt: skip
    excess, scratch = carve(space, at + 9 * size, size, int64), carve(space, at + 10 * size, size, int64)
    order, slack = carve(space, at + 11 * size, size, uint32), carve(space, at + 12 * size, size, int64)
    for node in range(demand.size if has_surplus and not has_loops else 0):
        slack[supplies] = node
        supplies += demand[node] < 0
    count, at = size + cost.size + supplies, at + _NODE_WORDS * size
    half = count // 2 + 1
    columns = Columns(
        carve(space, at, count, uint32), carve(space, at + half, count, uint32),
        carve(space, at + 2 * half, count, int64), carve(space, at + 4 * half, count, int64),
        carve(space, at + 6 * half, count, np.bool_), carve(space, at + 7 * half, count, np.int32),
    )  # fmt: skip

    lay_out(columns, arcs, size, slack[:0], slack[:supplies], stride)
    shift_supply(arcs, demand, excess)
    greedy_forest(columns, supplies, excess, duals, scratch)
    tally.infeasibility = plant(columns, tree, duals[:-1], excess, penalty, order)
    blocks = Blocks(block, count - size)
    ending, first_counts, priced = Ending.FEASIBLE.value, (0, 0), 0
    for phase in range(2):
        if ending == Ending.FEASIBLE.value:
            first_counts, priced = (tally.iterations, tally.degenerate), tally.priced
            ending = iterate(columns, tree, blocks, Batch(phase == 0, UNLIMITED, _MOST_WORK), tally, log)

    overflowing, has_closed_arcs = collect(
        columns, tree, arcs, slack, Flows(flow, state, unmet, surplus, node_is_basic, slack_is_basic), words
    )
    for node in range(size):
        order[node] = node
    free_of_penalty(tree, arcs, order, state, penalty, has_surplus or has_loops, duals, scratch)
    is_optimal = ending == Ending.OPTIMAL.value and tally.infeasibility == 0 and overflowing == NONE
    objective, second_counts = (words[0], words[1], words[2], words[3]), (tally.iterations, tally.degenerate)
    return is_optimal, has_closed_arcs, objective, first_counts, second_counts, priced + tally.priced
