"""The same problem in plainer terms, for formats and solvers that know less than MINET."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from minet.errors import InputError
from minet.files.text.spelling import name_key
from minet.limits import UNLIMITED
from minet.meaning import Meaning
from minet.network import Network
from minet.numerics.decimals import replaced
from minet.parameters import Parameters
from minet.result import Status


def with_plain_nodes(network: Network) -> Network:
    """Both halves of a split node become nodes in their own right."""
    if not network.meaning.split:
        return network
    names = _labels(network)[: network.own_nodes]
    exits = (f"{names[node]} (exit)" for node in network.meaning.split)
    return network.labelled(names=_with_further(names, exits), meaning=replace(network.meaning, split=()))


def with_finite_bounds(network: Network) -> Network:
    """The problem as GLPK needs it: a limit on every arc, nodes from 1, and no supply left over."""
    network = with_plain_nodes(network)
    if network.first_node != 1:
        network = network.labelled(names=_labels(network), first_node=1)
    network = network.labelled(meaning=replace(network.meaning, unlimited=()))
    if network.has_slack:
        network = _with_dummy_destination(network)
    unlimited = network.capacity == UNLIMITED
    if not unlimited.any():
        return network
    bound = np.array(_ample_bound(network), object)
    return replaced(network, capacity=np.where(unlimited, bound, network.capacity))


def _ample_bound(network: Network) -> int:
    """More than some optimal flow has on any unlimited arc. No bound can make a problem feasible."""
    # Above the lower bounds, a flow is paths, which carry at most the volume, and cycles.
    most = network.volume + max(int(network.lower.max()), 0)
    if network.cost.min() < 0:  # only then can a cycle pay
        from minet.numerics.solving import solve

        result = solve(network, Parameters(aut=1))
        if result.status is Status.UNBOUNDED:
            raise InputError(
                "the problem is unbounded, so any finite bound would change its answer; "
                "minet solve shows the cycle that needs a limit"
            )
        most = max(most, int(result.flow[network.capacity == UNLIMITED].max()))
    if network.image is not network:  # floats are rounded, so leave them room
        return 2 * most + 1
    if most + 1 - min(int(network.lower.min()), 0) >= UNLIMITED:
        raise InputError("a bound that no flow needs would not fit in 64 bits; count flow in larger units")
    return most + 1


def _with_dummy_destination(network: Network) -> Network:
    """The guide's way to balance a problem: one more node, to which each supply can go for nothing."""
    sources = np.flatnonzero(network.demand < 0)
    free = np.zeros_like(sources)
    return replaced(
        network,
        tail=np.append(network.tail, sources),
        head=np.append(network.head, free + network.nodes),
        cost=np.append(network.cost, free),
        capacity=np.append(network.capacity, free + UNLIMITED),
        lower=np.append(network.lower, free),
        demand=np.append(network.demand, -network.balance),
        names=_with_further(_labels(network), ["unused supply"]),
        meaning=Meaning(gains=network.meaning.gains),
    )


def _labels(network: Network) -> tuple[str, ...]:
    return tuple(map(network.label, range(network.nodes)))


def _with_further(names: tuple[str, ...], further: Iterable[str]) -> tuple[str, ...]:
    """The names and then the further ones, each with as many primes as it takes to be new."""
    taken, added = set(map(name_key, names)), []
    for name in further:
        while name_key(name) in taken:
            name += "'"
        taken.add(name_key(name))
        added.append(name)
    return (*names, *added)
