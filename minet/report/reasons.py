"""What holds a flow back, or why nothing does: the bottleneck, the minimum cut and the endless cycle."""

from functools import partial

import numpy as np

from minet.network import OUTSIDE, Integers, Network, exact_sum
from minet.report.words import LISTED, amount, arc_name, is_maximum_flow, listing, measure, node_name, price
from minet.result import Cut, Result, Status


def reason_lines(result: Result) -> list[str]:
    """One sentence a line; none if the run was optimal or stopped."""
    network, cut = result.network, result.cut
    if result.cycle is not None:
        return _cycle_lines(network, result.cycle)
    if cut is None:
        return []
    lines = _imbalance_lines(result)
    return lines + _bottleneck_lines(network, cut) + _reversal_lines(network) if bottleneck(result) else lines


def bottleneck(result: Result) -> Cut | None:
    """None also where nothing is in the way, and the whole network just lacks supply."""
    network, cut = result.network, result.cut
    is_whole = cut and len(cut.nodes) == network.nodes and network.balance > 0 and not network.has_loops
    return None if is_whole else cut


def minimum_cut(result: Result) -> Integers:
    """The full arcs that part a maximum flow's source from its sink. No arcs for any other result."""
    network = result.network
    if result.status is not Status.OPTIMAL or not is_maximum_flow(network):
        return np.zeros(0, np.int64)
    # The sink's dual is above the source's, and an arc that costs nothing climbs only if it is full.
    near_source = result.potential <= result.potential[network.head[-1]]
    return np.flatnonzero(near_source[network.tail] & ~near_source[network.head])


def _reversal_lines(network: Network) -> list[str]:
    """MINET and DIMACS give a supply opposite signs, which is the likeliest slip of all."""
    starts, ends = network.demand[network.tail], network.demand[network.head[network.head != OUTSIDE]]
    if starts.min(initial=0) == 0 < starts.max(initial=0) and ends.min(initial=0) < 0 == ends.max(initial=0):
        return ["No arc leaves a supply or enters a demand: are the signs reversed?"]
    return []


def _imbalance_lines(result: Result) -> list[str]:
    network = result.network
    units = partial(amount, network)
    if network.balance > 0:
        demand = exact_sum(np.maximum(network.demand, 0))
        supply = demand - network.balance
        return [
            f"Demand exceeds supply: the nodes need {units(demand)} in all, but supply {units(supply)}; "
            f"{units(network.balance)} short."
        ]
    stranded = -exact_sum(result.unmet)
    if network.balance < 0 and network.has_loops and stranded > 0:
        return [
            f"The loops cannot take the surplus: supply exceeds demand by {units(-network.balance)}, "
            f"a problem with loops has no other outlet, and {units(stranded)} cannot leave."
        ]
    return []


def _bottleneck_lines(network: Network, cut: Cut) -> list[str]:
    units = partial(amount, network)
    carriers, forcers, forced = border(network, cut)
    named = cut.nodes[cut.nodes < network.own_nodes]  # an exit has no requirement, and no name of its own
    named = named if len(named) else cut.nodes
    nodes = listing(named, partial(node_name, network), "node")
    one = len(named) == 1
    they, them = ("it", "it") if one else ("they", "them")
    need, supply = ("needs", "supplies") if one else ("need", "supply")
    wants, offers = (need, supply) if cut.lacks_supply else (supply, need)
    way, other_way = ("into", "out of") if cut.lacks_supply else ("out of", "into")

    if cut.required > 0:
        own = network.demand[cut.nodes]
        claim = f"N{nodes[1:]} {wants} {units(cut.required)}"
        if own.min() < 0 < own.max():
            claim += f" more than {they} {offers}"
        if forced:
            claim += f" and lower bounds force {units(forced)} {other_way} {them}"
    else:
        claim = f"Lower bounds force {units(forced)} {other_way} {nodes}"

    if len(carriers):
        arcs, carry = ("arc", "carries") if len(carriers) == 1 else ("arcs", "carry")
        limit = f"the {arcs} {way} {them} {carry} at most {units(cut.possible + forced)}"
    else:
        limit = f"no arc leads {way} {them}"
    if cut.required < 0:
        limit = f"{they} {offers} only {units(-cut.required)} and {limit}"

    lines = [f"{claim}, but {limit}; {units(cut.shortfall)} {'short' if cut.lacks_supply else 'too much'}."]
    lists = [
        f"{title}: {listing(arcs, partial(arc_name, network), 'arc')}."
        for title, arcs in (("Bottleneck", carriers), ("Forced", forcers))
        if len(arcs)
    ]
    return [*lines, " ".join(lists)] if lists else lines


def border(network: Network, cut: Cut) -> tuple[Integers, Integers, int]:
    """The border arcs that could relieve the set, those whose bounds burden it, and by how much they do."""
    arcs = cut.arcs
    helps = np.isin(network.tail[arcs], cut.nodes) != cut.lacks_supply
    relief = np.where(helps, network.capacity[arcs], -network.lower[arcs])
    burdens = relief < 0
    return arcs[(helps | (relief > 0)) & ~burdens], arcs[burdens], -exact_sum(relief[burdens])


def _cycle_lines(network: Network, cycle: Integers) -> list[str]:
    own = cycle[cycle < network.own_arcs]
    stops = [node_name(network, node) for node in network.tail[own[:LISTED]]]
    route = " -> ".join([*stops, *["..."] * (len(own) > LISTED), stops[0]])
    arcs = listing(cycle + 1, str, "Arc")
    saving = price(network, -exact_sum(network.cost[cycle]))
    word, sign = measure(network)
    return [
        f"{arcs} {'forms' if len(cycle) == 1 else 'form'} a cycle with no limit: {route}.",
        f"Each unit sent round it {'lowers' if sign > 0 else 'raises'} the {word} by {saving}.",
    ]
