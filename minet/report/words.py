"""Figures, nodes, arcs and lists of them, as the problem's author would put them."""

from collections.abc import Callable

import numpy as np

from minet.limits import UNLIMITED
from minet.network import OUTSIDE, Integers, Network
from minet.printable import decimal_text, printable

LISTED = 6  # a longer list is cut
PHASE_NAMES = {1: "Phase-I", 2: "Phase-II"}
_FLOAT_DIGITS = 15


def figure(network: Network, scaled: int, places: int) -> str:
    """Exact, unless the data were floats: beyond the digits that those hold, a fraction is only noise."""
    noise = min(len(str(abs(scaled))) - _FLOAT_DIGITS, places) if network.precision else 0
    return decimal_text(round(int(scaled), -noise) if noise > 0 else scaled, places)


def amount(network: Network, scaled: int) -> str:
    return figure(network, scaled, network.flow_places)


def bound(network: Network, scaled: int) -> str:
    return "unlimited" if scaled == UNLIMITED else amount(network, scaled)


def price(network: Network, scaled: int) -> str:
    return figure(network, scaled, network.cost_places)


def objective(network: Network, scaled: int) -> str:
    return figure(network, scaled, network.cost_places + network.flow_places)


def phase_value(network: Network, phase: int, scaled: int) -> str:
    """The infeasibility in Phase-I, the objective in Phase-II."""
    return amount(network, scaled) if phase == 1 else objective(network, scaled)


def is_maximum_flow(network: Network) -> bool:
    """A cost or a requirement that was set later makes it a problem like any other."""
    if not network.meaning.maximum_flow or network.demand.any() or network.cost[:-1].any():
        return False
    return bool(network.cost[-1] == -(10**network.cost_places) and network.capacity[-1] == UNLIMITED)


def measure(network: Network) -> tuple[str, int]:
    """What the user calls the total, and the sign that turns the objective into it."""
    if is_maximum_flow(network):
        return "flow", -1
    return ("gain", -1) if network.meaning.gains else ("cost", 1)


def arc_measure(network: Network, arc: int) -> tuple[str, int]:
    """The same for one arc's figure. Among gains, what passes through a node still has a cost."""
    return ("gain", -1) if network.meaning.gains and arc < network.own_arcs else ("cost", 1)


def total(network: Network, scaled: int) -> str:
    """An objective as the user's total: a cost, a gain or a flow."""
    return objective(network, measure(network)[1] * scaled)


def own_nodes(network: Network, nodes: Integers) -> Integers:
    """These nodes, with a split node in the place of its exit."""
    own, exits = nodes.copy(), nodes >= network.own_nodes
    own[exits] = np.array(network.meaning.split, np.int64)[nodes[exits] - network.own_nodes]
    return own


def node_name(network: Network, node: int) -> str:
    """The node's label, quoted if it could be taken for several in a list."""
    label = printable(network.label(node))
    return f'"{label}"' if "," in label or " and " in label else label


def arc_ends(network: Network, arc: int) -> tuple[str, str]:
    """The names for the columns From and To."""
    tail, head = network.label(network.tail[arc]), network.head[arc]
    if arc >= network.own_arcs:
        return f"through {tail}", ""
    return tail, "(outside)" if head == OUTSIDE else network.label(head)


def route(network: Network, arc: int) -> str:
    tail, head = node_name(network, network.tail[arc]), network.head[arc]
    if arc >= network.own_arcs:
        return f"through {tail}"
    return f"loop at {tail}" if head == OUTSIDE else f"{tail} -> {node_name(network, head)}"


def arc_name(network: Network, arc: int) -> str:
    return f"{arc + 1} ({route(network, arc)})"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listing(items: Integers, name: Callable[[int], str], noun: str = "") -> str:
    """Such as "node 4", "nodes 4 and 5" or "nodes 1, 2, 3, 4, 5 and 70 more"."""
    if len(items) > LISTED:
        names = [*map(name, items[: LISTED - 1].tolist()), f"{len(items) - LISTED + 1} more"]
    else:
        names = [*map(name, items.tolist())]
    if len(names) == 1:
        return f"{noun} {names[0]}".lstrip()
    return f"{noun and noun + 's '}{', '.join(names[:-1])} and {names[-1]}"
