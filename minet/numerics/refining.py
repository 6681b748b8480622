"""Making the optimum of rounded costs the optimum of the costs as given.

The duals bound how far it is off. While that is too far, the reduced costs of the arcs in doubt are scaled
up and solved for, from the same basis (iterative refinement: Gleixner, Steffy and Wolter, 2016).
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from minet.compiling.jit import kernel
from minet.limits import MAX_PATH_COST, UNLIMITED
from minet.network import OUTSIDE, Integers, Network
from minet.numerics.digits import Numbers
from minet.numerics.easing import Run
from minet.numerics.wide import WideNetwork
from minet.result import AT_LOWER, AT_UPPER, BASIC, Result, Status

TOLERANCE = 9e-13  # of the sum of |cost * flow|; the rest of 1e-12 is left for the reader's own sums


def is_precise(network: WideNetwork, result: Result) -> bool:
    """Whether the image's answer will do. Its costs are less than a unit too low, unless they are clipped."""
    image = result.network
    if network.has_exact_costs or result.status in (Status.INFEASIBLE, Status.STOPPED):
        return True
    if result.status is Status.UNBOUNDED or "cost" not in network.precision:
        return False
    if image.has_lower and image.lower.min() < 0:
        return False
    if network.ceiling != UNLIMITED and (np.abs(image.cost[result.carrying()]) >= network.ceiling).any():
        return False
    error = image.volume if image.shape else float(result.flow.sum(dtype=float))
    clipped = image.arcs * image.path_cost * network.has_float_amounts  # a flow may lose its last unit
    return error <= TOLERANCE * (abs(result.objective) - clipped)


def refined(network: WideNetwork, first: Result, run: Run) -> tuple[Result, Numbers]:
    """A result for the same image that holds for the costs as given, and duals that show it."""
    image, nodes = first.network, first.network.nodes
    unit = 10 ** (network.cost_places - image.cost_places)
    begun = duals = np.append(first.potential, 0).astype(object) * unit  # the outside is the last node
    result, reach, rounds_up = first, 0, False
    while result.status is not Status.STOPPED:
        if result.cycle is not None:
            if network.given["cost"].exact(result.cycle, network.cost_places).sum() < 0:
                break
            rounds_up = True  # it was rounding down that made the cycle negative

        # The other arcs stay at their lower bounds for as long as the duals move by less than `reach`.
        moved = duals - begun
        if (drift := (moved.max() - moved.min()) // unit) >= reach:
            reach = 2 * drift + nodes + 1
            part = _Part(network, image, _in_doubt(network, result, first.potential, reach))
        reduced, flow = part.cost + duals[part.tail] - duals[part.head], part.of(result.flow, result.surplus)
        rises, is_unlimited = reduced < 0, part.capacity == UNLIMITED
        room = np.where(rises, part.capacity - flow * ~is_unlimited, flow - part.lower)
        is_wrong = (room > 0) & (reduced != 0)
        gains, allowed, noise = np.abs(reduced[is_wrong]), 0, unit << 10 if "cost" in network.precision else 0
        is_endless = np.where(rises, is_unlimited, part.lower < 0)  # a lower bound may lie deeper still
        if noise and not is_endless[is_wrong].any():
            # With clipped costs the sum is smaller, so that a dear arc in use does not excuse the others.
            sizes = np.minimum(np.abs(part.cost), network.ceiling * unit)
            allowed = int(
                sizes @ np.maximum(np.abs(flow) - network.has_float_amounts, 0) * Fraction(TOLERANCE)
            )
        if gains @ room[is_wrong] <= allowed:
            result = replace(result, status=Status.OPTIMAL, cycle=None)
            return part.marked(result, rises, (room == 0) & (np.abs(reduced) > noise)), duals[:-1]

        # No cycle can gain if one of its arcs loses more than all the others could win.
        worst = gains.max()
        step = 10 ** len(str(finest)) if (finest := 2 * worst * (nodes + 1) ** 2 // MAX_PATH_COST) else 1
        limit = (worst // step + 1) * (nodes + 1)
        cost = np.clip(-(-reduced // step) if rounds_up else reduced // step, -limit, limit)
        result, moves = part.solved(result, cost.astype(np.int64), run)
        duals = duals + np.append(moves, 0).astype(object) * step
    return result, duals[:-1]


def _in_doubt(network: WideNetwork, result: Result, duals: Integers, reach: int) -> Integers:
    """The arcs that are not at 0 for certain: by their reduced costs under these duals of the image."""
    image, reach = result.network, min(reach, 5 * MAX_PATH_COST)
    doubtful = result.arc_state != AT_LOWER
    if image.shape:
        _mark_near(image.cost, duals, image.shape[0], reach, doubtful)
    else:
        doubtful |= (image.cost + duals[image.tail] - image.at_heads(duals) <= reach) | (image.lower != 0)
    if network.ceiling != UNLIMITED:
        doubtful |= image.cost == -network.ceiling
    return np.flatnonzero(doubtful)


@kernel
def _mark_near(cost: Integers, duals: Integers, rows: int, reach: int, marks: Numbers) -> None:
    columns = duals[rows:]
    for row in range(rows):
        costs, marked, most = cost[row * columns.size :], marks[row * columns.size :], reach - duals[row]
        for column in range(columns.size):
            marked[column] |= costs[column] - columns[column] <= most


class _Part:
    """Some arcs with their exact costs, and then the slack arcs, which need a cost here too."""

    def __init__(self, network: WideNetwork, image: Network, arcs: Integers) -> None:
        self._image, self._arcs, self._slack = (
            image,
            arcs,
            np.flatnonzero((image.demand < 0) & image.has_slack),
        )
        none = np.zeros_like(self._slack)
        self.tail = np.append(image.tails(arcs), self._slack)
        self._head = np.append(image.heads(arcs), none + OUTSIDE)
        self.head = np.where(self._head == OUTSIDE, image.nodes, self._head)
        self.cost = np.append(network.given["cost"].exact(arcs, network.cost_places), none)
        self.lower = np.append(image.lower[arcs], none)
        self.capacity = np.append(image.capacity[arcs], none + UNLIMITED)

    def of(self, by_arc: Numbers, by_node: Numbers) -> Numbers:
        return np.append(by_arc[self._arcs], by_node[self._slack])

    def solved(self, result: Result, cost: Integers, run: Run) -> tuple[Result, Integers]:
        """The whole result after going on with these costs, and the duals that belong to them."""
        image, none = self._image, np.zeros(self._image.nodes, np.int64)
        network = Network(self.tail, self._head, cost, self.capacity, self.lower, image.demand)
        flow, state = self.of(result.flow, result.surplus), self._states(result)
        start = replace(result, network=network, flow=flow, arc_state=state, potential=none, surplus=none)
        found = run(network, replace(start, slack_is_basic=none != 0, cycle=None, engine=None))
        result = replace(result, status=found.status, stop_reason=found.stop_reason, cycle=None)
        if found.phase_one_duals:  # it was stopped before it had taken up the flow
            return result, none
        cycle = None if found.cycle is None else self._arcs[found.cycle]
        result = replace(result, cycle=cycle, node_is_basic=found.node_is_basic)
        return self._with(result, found.flow, found.arc_state), found.potential

    def marked(self, result: Result, rises: Numbers, is_held: Numbers) -> Result:
        """The result with a mark on each arc that its reduced cost holds at a bound, even a basic one."""
        state, outside = self._states(result), self._image.nodes
        state[is_held] = np.where(rises[is_held], AT_UPPER, AT_LOWER)
        # That may cut trees off the basis. The last node of each gets its node variable.
        nodes, ends = np.arange(outside + 1), np.array([self.tail, self.head])[:, state == BASIC]
        top = np.where(np.append(result.node_is_basic, True), outside, nodes)
        while ((tops := top[ends])[0] != tops[1]).any():
            np.maximum.at(top, tops.min(axis=0), tops.max(axis=0))
            while (top != top[top]).any():
                top = top[top]
        result.node_is_basic = result.node_is_basic | (top == nodes)[:-1]
        return self._with(result, self.of(result.flow, result.surplus), state)

    def _states(self, result: Result) -> Numbers:
        return self.of(result.arc_state, np.where(result.slack_is_basic, BASIC, AT_LOWER)).astype(np.int8)

    def _with(self, result: Result, flow: Integers, state: Numbers) -> Result:
        """In place, since a copy of a large network's flow would take longer than all the rest."""
        count = self._arcs.size
        result.flow[self._arcs], result.arc_state[self._arcs] = flow[:count], state[:count]
        result.surplus[self._slack], result.slack_is_basic[self._slack] = flow[count:], state[count:] == BASIC
        return result
