"""A small problem in one compiled call, since the Python between the usual calls would take longer.

It makes the same pivots as the usual way. Whatever it cannot finish is left to that way, from the start.
"""

import time

import numpy as np
from numpy import empty, int8, int64, zeros
from numpy.typing import NDArray

from minet.compiling.jit import kernel, seconds_waited
from minet.engine.analysis.answer import Flows, collect, free_of_penalty, number_of, show_closed_arcs
from minet.engine.automatic.block_search import Blocks, block_length, iterate, stride_for
from minet.engine.automatic.greedy_start import greedy_forest
from minet.engine.run import BATCH_WORK
from minet.engine.simplex.columns import NONE, Columns, lay_out
from minet.engine.simplex.given import Given, given, shift_supply
from minet.engine.simplex.loop import LOG_FIELDS, TALLY, Batch, Ending
from minet.engine.simplex.planting import plant
from minet.engine.simplex.tree import Tree
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.parameters import Parameters
from minet.result import Phase, Result, Status

_MOST_WORK = 10 * BATCH_WORK
_OPTIMAL = Status.OPTIMAL


def solved_in_one_call(network: Network, parameters: Parameters) -> Result | None:
    began, demand = time.perf_counter() - seconds_waited(), network.demand
    nodes, arcs = demand.size, network.cost.size
    flow, state, duals = zeros(arcs, int64), empty(arcs, int8), empty(nodes + 1, int64)
    unmet, surplus = zeros(nodes, int64), zeros(nodes, int64)
    node_is_basic, slack_is_basic = zeros(nodes, bool), zeros(nodes, bool)
    is_optimal, has_closed_arcs, words, first_counts, second_counts, priced = _solve(
        *given(network), demand, network.path_cost + 1, network.balance < 0, network.has_loops,
        stride_for(nodes, arcs), block_length(arcs), empty(4 * arcs + 20 * nodes + 64, int64),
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
    stride: int, block: int, space: Integers,
    flow: Integers, state: NDArray[np.int8], unmet: Integers, surplus: Integers,
    node_is_basic: NDArray[np.bool_], slack_is_basic: NDArray[np.bool_], duals: Integers,
) -> tuple[bool, bool, tuple[int, int, int, int], tuple[int, int], tuple[int, int], int]:  # fmt: skip
    """The arguments are plain arrays, which pass several times faster than tuples."""
    arcs, size = Given(tail, head, cost, capacity, lower, rows, width), duals.size
    wide, rest = space[: 7 * size].reshape(7, size), space[7 * size :]
    excess, forest, scratch, slack, supplies = wide[3], wide[4], wide[5], wide[6], 0
    for node in range(demand.size if has_surplus and not has_loops else 0):
        slack[supplies] = node
        supplies += demand[node] < 0
    count = size + cost.size + supplies
    tally, words, log = rest[:8].view(TALLY)[0], rest[8:12], rest[:0].reshape(0, LOG_FIELDS)
    prices, narrow = rest[12 : 12 + 2 * count].reshape(2, count), rest[12 + 2 * count :].view(np.uint32)
    links, ends = (
        narrow[: 7 * size].reshape(7, size),
        narrow[7 * size : 7 * size + 4 * count].reshape(4, count),
    )
    columns = Columns(
        ends[0], ends[1], prices[0], prices[1], ends[2].view(np.bool_)[:count], ends[3].view(np.int32)
    )
    tree = Tree(
        links[0], links[1], wide[0], wide[1], links[2], links[3], links[4], links[5], wide[2].view(np.uint64)
    )

    space[: 3 * size], rest[:12], links[:] = 0, 0, 0
    lay_out(columns, arcs, size, slack[:0], slack[:supplies], stride)
    shift_supply(arcs, demand, excess)
    greedy_forest(columns, supplies, excess, forest, scratch)
    tally.infeasibility = plant(columns, tree, forest[: size - 1], excess, penalty, links[6])
    blocks = Blocks(block, count - size)
    ending = iterate(columns, tree, blocks, Batch(True, UNLIMITED, _MOST_WORK), tally, log)
    first_counts, priced = (tally.iterations, tally.degenerate), tally.priced
    is_feasible = ending == Ending.FEASIBLE.value
    ending = iterate(columns, tree, blocks, Batch(False, UNLIMITED, _MOST_WORK * is_feasible), tally, log)

    overflowing, has_closed_arcs = collect(
        columns, tree, arcs, slack, Flows(flow, state, unmet, surplus, node_is_basic, slack_is_basic), words
    )
    for node in range(size):
        links[6, node] = node
    free_of_penalty(tree, arcs, links[6], state, penalty, has_surplus or has_loops, duals, scratch)
    is_optimal = ending == Ending.OPTIMAL.value and overflowing == NONE
    objective, second_counts = (words[0], words[1], words[2], words[3]), (tally.iterations, tally.degenerate)
    return is_optimal, has_closed_arcs, objective, first_counts, second_counts, priced + tally.priced
