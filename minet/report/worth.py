"""What a change is worth: in words for one node or arc, and as tables for all."""

import math
from collections.abc import Iterator
from decimal import Decimal

from minet.engine.analysis.sensitivity import Sensitivity, arc_prices, cheapest_delivery, node_prices
from minet.limits import UNLIMITED
from minet.network import Network
from minet.numerics.narrowing import priced
from minet.report.aligning import Row, aligned_lines, sample
from minet.report.plan import is_full, noise
from minet.report.words import arc_ends, arc_measure, measure, node_name
from minet.result import Result


def node_worth(result: Result, node: int) -> list[str]:
    network = result.network
    if node in network.meaning.unlimited or measure(network)[0] == "flow":
        return []
    up, down = (float(prices[node]) for prices in priced(node_prices, result))
    demand = network.demand[node]
    if demand < 0:
        changes = {"More supply": down, "Less supply": up}
    else:
        changes = {"More demand": up, "Less demand": down} if demand else {"A demand": up, "A supply": down}
    lines = [f"{change} here {_effect(network, rate)}." for change, rate in changes.items()]
    if up == math.inf and not network.has_loops:
        lines.append(
            "No spare supply can reach it."
            if result.surplus.max() > noise(network)
            else "There is no spare supply."
        )
        if (delivery := priced(cheapest_delivery, result, node)) and delivery[0] != node:
            source, effect = node_name(network, delivery[0]), _effect(network, delivery[1])
            lines.append(f"More delivered here from {source}, the cheapest source, {effect}.")
    return lines


def arc_worth(result: Result, arc: int) -> list[str]:
    network = result.network
    capacity_up, low, high = (float(prices[0]) for prices in priced(arc_prices, result, [arc]))
    lines = []
    if is_full(result, arc):
        lines.append(f"More capacity {_effect(network, capacity_up, lasts=True)}.")
    elif network.capacity[arc] != UNLIMITED:
        lines.append("More capacity changes nothing: the arc is not full.")
    if measure(network)[0] == "flow":
        return lines
    word, sign = arc_measure(network, arc)
    low, high = sorted([sign * low, sign * high])
    if math.isinf(low) and math.isinf(high):
        return [*lines, f"The plan stays the best whatever its unit {word}."]
    if math.isinf(low) or math.isinf(high):
        span = f"{_figure(high):f} or less" if math.isinf(low) else f"{_figure(low):f} or more"
    else:
        span = f"from {_figure(low):f} to {_figure(high):f}" if low < high else f"exactly {_figure(low):f}"
    return [*lines, f"The plan stays the best while its unit {word} is {span}."]


def sensitivity_lines(network: Network, figures: Sensitivity) -> Iterator[str]:
    """A table of the nodes and one of the arcs. Where the total is a gain or a flow, so are the figures."""
    sign = measure(network)[1]
    word = "cost" if sign > 0 else "gain"

    def node_row(node: int) -> Row:
        rates = figures.demand_up[node], figures.demand_down[node]
        return network.label(node), *(_figure(sign * rate) for rate in rates)

    def arc_row(arc: int) -> Row:
        span = sorted([sign * figures.cost_low[arc], sign * figures.cost_high[arc]])
        return (
            Decimal(arc + 1),
            *arc_ends(network, arc),
            *map(_figure, [sign * figures.capacity_up[arc], *span]),
        )

    nodes, arcs = range(network.own_nodes), range(network.arcs)
    headings = "node", "demand_up", "demand_down"
    yield from aligned_lines(headings, [*map(node_row, sample(nodes))], map(node_row, nodes))
    yield ""
    arc_headings = "arc", "from", "to", "capacity_up", f"{word}_low", f"{word}_high"
    yield from aligned_lines(arc_headings, [*map(arc_row, sample(arcs))], map(arc_row, arcs))


def _effect(network: Network, rate: float, lasts: bool = False) -> str:
    """A rate holds only until another arc fills or empties, but spare capacity never comes to pay."""
    word, sign = measure(network)
    if rate == math.inf:
        return "leaves no feasible solution"
    if rate == 0:
        return f"leaves the total {word} as it is" + ", at first" * (not lasts)
    verb = f"{'raises' if sign * rate > 0 else 'lowers'} the total {word}"
    if math.isinf(rate):
        return f"{verb} at one jump"
    return f"{verb} by {_figure(abs(rate)):f} a unit, at first"


def _figure(value: float) -> Decimal:
    """The shortest decimal that gives the float back."""
    return Decimal(repr(float(value) + 0.0)).normalize()
