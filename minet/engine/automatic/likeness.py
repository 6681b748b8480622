"""How much of an old solution is worth keeping, judged by a sample of what has changed."""

import math
from enum import Enum, auto

import numpy as np

from minet.engine.automatic.scaled_start import Guess
from minet.engine.automatic.scaling.schedule import spread_of
from minet.network import Integers, Network
from minet.result import Result

_SAMPLE = 1024
_NODES_PER_PIVOT = 30


class Likeness(Enum):
    CLOSE = auto()  # its basis needs few pivots
    SIMILAR = auto()  # its flow and prices are a head start for scaling
    STRANGE = auto()


def likeness(old: Network, new: Network) -> Likeness:
    cost_change = _change(old.cost, new.cost)
    if cost_change > 0.4:
        return Likeness.STRANGE
    change = cost_change + _change(old.demand, new.demand) + _change(old.capacity, new.capacity)
    return Likeness.CLOSE if change * math.sqrt(new.nodes) < 2 else Likeness.SIMILAR


def guess_from(start: Result, network: Network) -> Guess | None:
    """None where the old run took hardly any pivots: such a network is scaled more quickly from nothing."""
    old = start.network
    if start.phase_one_duals or _NODES_PER_PIVOT * start.iterations < network.nodes:
        return None
    potential = np.append(0, start.potential) * _factor(*_samples(old.cost, network.cost))
    flow = start.flow - network.lower if network.has_lower else start.flow
    return Guess(flow, potential.clip(-network.path_cost, network.path_cost).astype(np.int64))


def _samples(old: Integers, new: Integers) -> tuple[Integers, Integers]:
    stride = old.size // _SAMPLE | 1
    return old[::stride], new[::stride]


def _factor(old: Integers, new: Integers) -> float:
    """A change of units moves no optimum."""
    counts = (old != 0) & (new != 0)
    return abs(float(np.median(new[counts] / old[counts]))) if counts.any() else 1


def _change(old: Integers, new: Integers) -> float:
    """How far an entry moves on average, as a share of the spread. None counts for more than 1."""
    if old is new or not new.size:
        return 0
    old, new = _samples(old, new)
    return float(np.minimum(np.abs(new - _factor(old, new) * old) / spread_of(new), 1).mean())
