"""How finely to scale, and for how long. Every measure is taken from a sample."""

import math

import numpy as np

from minet.engine.automatic.scaling.draft import Draft
from minet.engine.automatic.scaling.rounds import Round
from minet.network import Integers, Network

# Measured: the sum of scaling and pivoting changes little from half to twice these values.
FINER = 8  # from one round to the next
_COARSENESS = 5
_COARSEST = 0.07  # of the costs' spread
_PIVOT = 3  # what an arc in doubt costs in pivots, in moves looked at, over the root of the number of nodes
_BUILD = 4  # a further round costs so many steps to begin
_FEWEST_STEPS, _MOST_STEPS = 8, 24  # and then as many as the last, within these bounds

_FINEST = 0.5  # whole costs that differ by less are equal
_SAMPLE = 500


def _sorted_sample(cost: Integers) -> Integers:
    return np.sort(cost[:: cost.size // _SAMPLE | 1]) if cost.size else np.ones(1, np.int64)


def spread_of(cost: Integers) -> int:
    """How much the costs typically differ, or else how large they are."""
    sample = _sorted_sample(cost)
    sizes = np.abs(sample)
    usual = sample[sizes <= (largest := sizes.max()) // 2]
    if usual.size and 0 < 100 * int(usual[-1] - usual[0]) < largest:
        sample = usual  # the others are prohibitive, and would hide all differences among these
    low, high = sample[sample.size // 4], sample[3 * sample.size // 4]
    return int(high) - int(low) or int(np.abs(sample).mean()) or 1


def are_graded(cost: Integers) -> bool:
    """Whether the cheap arcs differ on a far finer scale than the others, which takes several rounds."""
    sample = _sorted_sample(cost)
    fine_spread = int(sample[3 * sample.size // 8]) - int(sample[sample.size // 8])
    return 0 < FINER**3 * fine_spread < spread_of(cost)


def tolerance_for(cost: Integers, nodes: int) -> float:
    """The error that a first round allows in a reduced cost. To mend one is dearer in a larger tree."""
    return spread_of(cost) * min(_COARSENESS / math.sqrt(nodes + 1), _COARSEST)


def least_width(network: Network) -> int:
    """The least room for which a first round lifts prices. A few ordinary arcs are quicker to fill."""
    stride = network.arcs // _SAMPLE | 1
    if not 0 < np.count_nonzero(network.cost[::stride] < 0) * stride < network.nodes:
        return 1
    return min(4 * int(np.median(network.capacity[::stride])) + 1, network.volume or 2**31)


def costs_in_use(draft: Draft) -> Integers:
    cost, stride = draft.arcs.cost, draft.arcs.cost.size // (40 * _SAMPLE) | 1
    return cost[::stride][draft.flow[: cost.size : stride] > 0]


def were_blurred(used: Integers, tolerance: float) -> bool:
    """Whether a round saw no difference among most costs in use, and needed no arc that is much dearer."""
    sizes = np.sort(np.abs(used))
    return sizes.size > 0 and max(2 * (sizes[9 * sizes.size // 10] + 1.0), sizes[-1] / 16) < tolerance


def pays_to_go_on(last: Round, tolerance: float, nodes: int) -> bool:
    """Whether another round would take less work than the pivots that it saves."""
    steps = _BUILD + min(max(last.steps, _FEWEST_STEPS), _MOST_STEPS)
    return tolerance >= _FINEST and _PIVOT * last.doubtful * math.sqrt(nodes) > steps * last.moves
