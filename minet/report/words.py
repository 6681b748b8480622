"""Nodes, arcs and lists of them, as the reports word them."""

from collections.abc import Callable

from minet.network import OUTSIDE, Integers, Network
from minet.printable import decimal_text, printable

LISTED = 6  # a longer list is cut
PHASE_NAMES = {1: "Phase-I", 2: "Phase-II"}


def amount(network: Network, scaled: int) -> str:
    return decimal_text(scaled, network.flow_places)


def price(network: Network, scaled: int) -> str:
    return decimal_text(scaled, network.cost_places)


def objective(network: Network, scaled: int) -> str:
    return decimal_text(scaled, network.cost_places + network.flow_places)


def phase_value(network: Network, phase: int, scaled: int) -> str:
    """The infeasibility in Phase-I, the objective in Phase-II."""
    return amount(network, scaled) if phase == 1 else objective(network, scaled)


def node_name(network: Network, node: int) -> str:
    """The node's label, quoted if it could be taken for several in a list."""
    label = printable(network.label(node))
    return f'"{label}"' if "," in label or " and " in label else label


def arc_ends(network: Network, arc: int) -> tuple[str, str]:
    """The names for the columns From and To."""
    head = network.head[arc]
    return network.label(network.tail[arc]), "(outside)" if head == OUTSIDE else network.label(head)


def arc_name(network: Network, arc: int) -> str:
    tail, head = node_name(network, network.tail[arc]), network.head[arc]
    ends = f"loop at {tail}" if head == OUTSIDE else f"{tail} -> {node_name(network, head)}"
    return f"{arc + 1} ({ends})"


def listing(items: Integers, name: Callable[[int], str], noun: str = "") -> str:
    """Such as "node 4", "nodes 4 and 5" or "nodes 1, 2, 3, 4, 5 and 70 more"."""
    if len(items) > LISTED:
        names = [*map(name, items[: LISTED - 1].tolist()), f"{len(items) - LISTED + 1} more"]
    else:
        names = [*map(name, items.tolist())]
    if len(names) == 1:
        return f"{noun} {names[0]}".lstrip()
    return f"{noun and noun + 's '}{', '.join(names[:-1])} and {names[-1]}"
