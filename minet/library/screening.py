"""Proving a large matrix of floats without turning every entry into a Python int."""

import numpy as np

from minet.network import Network, no_limits, zeros
from minet.numerics.digits import nearest_floats
from minet.numerics.wide import WideNetwork, WideResult
from minet.proof import Claim, Verdict, prove
from minet.proof.claim import ArcRecords, NodeRecords
from minet.proof.exact import Exact
from minet.result import Result, Status

_ERROR = 2.0**-48  # far more than a float sum of three terms can be off, as a share of their sizes


def proven_by_screening(network: Network, result: Result) -> Verdict | None:
    """The proof on those arcs that carry flow or whose reduced cost floats cannot show to be positive."""
    if not (isinstance(network, WideNetwork) and network.shape and isinstance(result, WideResult)):
        return None
    if result.network.given is not network.given or result.status is not Status.OPTIMAL:
        return None
    (rows, columns), w = network.shape, nearest_floats(result.potential, network.cost_places)
    if np.abs(w).max(initial=0) > 1e290:
        return None
    margin, cost = _ERROR * np.abs(w) + 1e-290, network.given["cost"].estimates().reshape(rows, columns)
    doubtful = cost <= np.add.outer((margin - w)[:rows], (margin + w)[rows:])
    arcs = np.flatnonzero(doubtful.ravel() | (result.image.flow != 0))

    tail, head = network.tails(arcs), network.heads(arcs)
    fields = {"tail": tail, "head": head, "cost": network.shown("cost", arcs), "demand": network.demand}
    fields |= {"capacity": no_limits(arcs.size), "lower": zeros(arcs.size)}
    labels = {name: getattr(network, name) for name in ("cost_places", "flow_places", "precision")}
    claim = Claim(
        ArcRecords(np.arange(arcs.size), tail, head, Exact(result.flows(arcs), network.flow_places)),
        NodeRecords(
            np.arange(network.nodes),
            Exact(result.potential, network.cost_places),
            Exact(result.unmet, network.flow_places),
            surplus=Exact(result.surplus, network.flow_places),
        ),
        status=result.status,
        objective=Exact.of(result.objective, network.cost_places + network.flow_places),
    )
    return prove(Network.trusted(fields | labels), claim)
