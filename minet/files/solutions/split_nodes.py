"""A node that limits or costs is two nodes in the network, and one in a solution file.

Its record is that of its entry. The arc to its exit has `through NAME` at both ends, so that it adds to no
sum over a node's arcs. All else about the exit follows from the arcs' records.
"""

from dataclasses import replace

import numpy as np

from minet.network import Integers, Network
from minet.proof.claim import ArcRecords, Claim, NodeRecords
from minet.proof.exact import ZERO, Exact
from minet.result import BASIC, Result

_FLOAT_NOISE = Exact.of(1, 13)  # of the largest flow: what amounts in floats may leave over at a node


def shown_names(network: Network) -> tuple[str, ...] | None:
    """The nodes' names, with `through NAME` in the place of each exit."""
    if not network.meaning.split:
        return network.names
    own = tuple(map(network.label, range(network.own_nodes)))
    return *own, *(f"through {own[node]}" for node in network.meaning.split)


def shown_tails(network: Network) -> Integers:
    """Exit and entry change places."""
    if not network.meaning.split:
        return network.tail
    entries, exits = _halves(network)
    other = np.arange(network.nodes)
    other[entries], other[exits] = exits, entries
    return other[network.tail]


def joined_unmet(result: Result) -> Integers:
    """Lower bounds can leave an exit short."""
    entries, exits = _halves(result.network)
    unmet = result.unmet.copy()
    unmet[entries] += unmet[exits]
    return unmet


def with_exits(claim: Claim, network: Network, found: Integers) -> Claim:
    """The claim about both halves. `found` holds the node that a reader finds for each shown name."""
    arcs, nodes = claim.arcs, claim.nodes
    entries, exits = _halves(network)
    tail = np.where(arcs.tail == found[shown_tails(network)], network.tail, arcs.tail)
    head = np.where(arcs.head == found[network.head], network.head, arcs.head)
    unmet = _parted_unmet(network, arcs.flow, nodes.unmet)
    none = Exact(np.zeros_like(exits))
    is_feasible = not unmet.differs(ZERO).any()
    duals = _exit_duals(network, arcs, Exact.joined([nodes.potential, none]), is_feasible)
    further = (None if given is None else Exact.joined([given, none]) for given in nodes[3:])
    whole = NodeRecords(np.append(nodes.node, exits), Exact.joined([nodes.potential, duals]), unmet, *further)
    claim = replace(claim, arcs=arcs._replace(tail=tail, head=head), nodes=whole)
    if (cut := claim.bottleneck) is None:
        return claim
    is_inside = np.isin(entries, cut.nodes) != np.isin(np.arange(network.own_arcs, network.arcs), cut.arcs)
    return replace(claim, bottleneck=cut._replace(nodes=np.append(cut.nodes, exits[is_inside])))


def net_inflow(network: Network, flow: Exact) -> Exact:
    """In a network that was read from tables, which have no MINET loops."""
    return flow.sums_by(network.head, network.nodes) - flow.sums_by(network.tail, network.nodes)


def _parted_unmet(network: Network, flow: Exact, stated: Exact) -> Exact:
    """An exit lacks what its arcs leave over, and its entry the rest."""
    entries, exits = _halves(network)
    lacking = -net_inflow(network, flow)[exits]
    unmet = Exact.joined([stated - lacking.sums_by(entries, network.own_nodes), lacking])
    if not network.precision.keys() - {"cost"}:
        return unmet
    is_noise = abs(unmet) < abs(flow).largest() * _FLOAT_NOISE
    return unmet.only(~(is_noise & np.isin(np.arange(network.nodes), [entries, exits])))


def _exit_duals(network: Network, arcs: ArcRecords, w: Exact, is_feasible: bool) -> Exact:
    """From the reduced cost of the arc through each node. In `w` the exits have 0.

    The guide's table has only v, which hides a positive reduced cost. Then each arc that leaves the exit
    bounds its dual from below, and the bound is tight if one of them is basic or has a v.
    """
    nothing, through = Exact(np.zeros(network.arcs, np.int64)), slice(network.own_arcs, None)
    reduced = arcs.reduced_cost or -(arcs.v or nothing)
    cost = Exact(network.cost, network.cost_places) if is_feasible else nothing
    gap = cost + w[network.tail] - w[network.head] - reduced
    if arcs.reduced_cost:
        return gap[through]
    leaving = np.flatnonzero(network.tail >= network.own_nodes)
    leaving = leaving[np.argsort((-gap[leaving]).digits)]
    exits, highest = network.tail[leaving] - network.own_nodes, np.zeros(len(network.meaning.split), np.int64)
    highest[exits] = leaving
    is_tight = np.isin(np.arange(highest.size), exits[((reduced < ZERO) | (arcs.state == BASIC))[leaving]])
    is_tight &= ~(reduced[through] < ZERO)
    return gap[through].only(~is_tight) - gap[highest].only(is_tight)


def _halves(network: Network) -> tuple[Integers, Integers]:
    return np.array(network.meaning.split, np.int64), np.arange(network.own_nodes, network.nodes)
