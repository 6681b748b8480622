"""Starting from the basis of an earlier run on the same arcs."""

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import kernel
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import Columns, send_through
from minet.engine.simplex.given import shifted_supply, slack_nodes
from minet.limits import UNLIMITED
from minet.network import Integers, Network, exact_sum
from minet.result import AT_LOWER, AT_UPPER, BASIC, Result


def resumed(network: Network, columns: Columns, start: Result) -> Basis:
    """The old tree, mended where the new data do not fit it."""
    state = _states(network, start)[columns.variable[1:]]
    full = np.flatnonzero(state == AT_UPPER) + 1
    full = full[columns.capacity[full] != UNLIMITED]
    supply = shifted_supply(network)
    # If a node's excess might overflow, those arcs start at their lower bounds instead.
    if network.volume + exact_sum(columns.capacity[full]) < UNLIMITED:
        _fill(columns, full, supply)
    return Basis(network, columns, np.flatnonzero(state == BASIC) + 1, supply)


@kernel
def _fill(columns: Columns, full: Integers, excess: Integers) -> None:
    for column in full:
        send_through(columns, column, columns.capacity[column], excess)


def _states(network: Network, start: Result) -> NDArray[np.int8]:
    """Indexed by variable: the arcs, the slack arcs, and then the nodes' -m to -1."""
    is_basic = np.concatenate([start.slack_is_basic[slack_nodes(network)], start.node_is_basic[::-1]])
    return np.concatenate([start.arc_state, np.where(is_basic, BASIC, AT_LOWER).astype(np.int8)])
