"""One node or arc: its data and, after a run, its flows."""

from decimal import Decimal

import numpy as np

from minet.network import Integers, Network
from minet.report.aligning import Row, aligned_lines
from minet.report.plan import is_full, left_over
from minet.report.words import (
    amount,
    arc_ends,
    arc_measure,
    arc_name,
    bound,
    counted,
    measure,
    node_name,
    objective,
    own_nodes,
    price,
)
from minet.result import Result

_MOST_ARCS = 12


def requirement(network: Network, node: int) -> str:
    demand = int(network.demand[node])
    if node in network.meaning.unlimited:
        return "supply unlimited"
    return f"{'supply' if demand < 0 else 'demand'} {amount(network, abs(demand))}"


def arc_data(network: Network, arc: int) -> dict[str, str]:
    """Each of the arc's figures in words, by the network's name for it."""
    word, sign = arc_measure(network, arc)
    return {
        "cost": f"unit {word} {price(network, sign * int(network.cost[arc]))}",
        "capacity": f"capacity {bound(network, network.capacity[arc])}",
        "lower": f"lower bound {amount(network, network.lower[arc])}",
    }


def node_lines(network: Network, node: int, result: Result | None) -> list[str]:
    facts = [requirement(network, node) if network.demand[node] else "no supply or demand"]
    if result and node in network.meaning.unlimited:
        facts.append(f"{amount(network, -network.demand[node] - result.surplus[node])} used")
    elif result:
        amounts = {"left": left_over(result)[node], "short": result.unmet[node]}
        facts += [f"{amount(network, figure)} {word}" for word, figure in amounts.items() if figure > 0]
    arcs = np.flatnonzero((network.head == node) | (own_nodes(network, network.tail) == node))
    if measure(network)[0] == "flow":
        arcs = arcs[arcs < network.arcs - 1]  # the way back is not the user's
    return [f"Node {node_name(network, node)}: {', '.join(facts)}.", *_arc_table(network, arcs, result)]


def arc_lines(network: Network, arc: int, result: Result | None) -> list[str]:
    data = arc_data(network, arc)
    if not network.lower[arc]:
        del data["lower"]
    if measure(network)[0] == "flow":
        del data["cost"]
    lines = [f"Arc {arc_name(network, arc)}: {', '.join(data.values())}."]
    if result:
        flow, (word, sign) = int(result.flow[arc]), arc_measure(network, arc)
        line = f"It carries {amount(network, flow) if flow else 'nothing'}"
        if flow and "cost" in data:
            line += f" at a {word} of {objective(network, sign * flow * int(network.cost[arc]))}"
        lines.append(f"{line}{', and is full' * (flow != 0 and is_full(result, arc))}.")
    return lines


def _arc_table(network: Network, arcs: Integers, result: Result | None) -> list[str]:
    """Of many arcs, those with the largest flows."""
    if not len(arcs):
        return ["It has no arcs."]
    shown, rest = arcs[:_MOST_ARCS], ""
    if result and len(arcs) > _MOST_ARCS:
        used = arcs[result.flow[arcs] != 0]
        shown = np.sort(used[np.argsort(-np.abs(result.flow[used]), kind="stable")[:_MOST_ARCS]])
        rest = " without flow" if len(shown) == len(used) else " with no more flow than these"
    word, sign = measure(network)

    def row(arc: int) -> Row:
        flow = [Decimal(amount(network, result.flow[arc]))] if result else []
        capacity = Decimal(bound(network, network.capacity[arc]).replace("unlimited", "inf"))
        cost = [Decimal(price(network, sign * int(network.cost[arc])))] * (word != "flow")
        return Decimal(arc + 1), *arc_ends(network, arc), *flow, capacity, *cost

    rows = [*map(row, shown.tolist())]
    headings = "Arc", "From", "To", *["Flow"] * bool(result), "Capacity", *[f"Unit {word}"] * (word != "flow")
    lines = [*aligned_lines(headings, rows, rows)] if rows else []
    return lines + [f"Not listed: {counted(len(arcs) - len(rows), 'arc')}{rest}."] * (len(arcs) > len(rows))
