"""The named fields that a solution has in CSV and in JSON alike."""

from collections.abc import Callable

from minet.files.text.formatting import Column, node_columns, row_numbers
from minet.limits import UNLIMITED
from minet.network import OUTSIDE
from minet.result import Result

NamedColumns = dict[str, Column]


def named_columns(
    result: Result, spell: Callable[[str], str], nothing: str
) -> tuple[NamedColumns, NamedColumns]:
    """The fields of the arcs and of the nodes. `nothing` stands for no status, no limit and the outside."""
    network = result.network
    node, tail, head = node_columns(network, spell)
    amounts, duals = network.flow_places, 0 if result.phase_one_duals else network.cost_places
    arcs = {
        "arc": Column(row_numbers, offset=1),
        "from": tail,
        "to": head._replace(special=(OUTSIDE, nothing)),
        "status": Column(result.arc_state, offset=1, words=(spell("U"), spell("B"), nothing)),
        "flow": Column(result.flow, amounts),
        "lower": Column(network.lower, amounts),
        "capacity": Column(network.capacity, amounts, special=(UNLIMITED, nothing)),
        "cost": Column(network.cost, network.cost_places),
        "reduced_cost": Column(result.reduced_cost, duals),
    }
    nodes = {
        "node": node,
        "status": Column(result.node_is_basic, words=(nothing, spell("B"))),
        "demand": Column(network.demand, amounts),
        "unmet": Column(result.unmet, amounts),
        "surplus": Column(result.surplus, amounts),
        "potential": Column(result.potential, duals),
    }
    return arcs, nodes
