"""The named fields that a solution has in every form."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from minet.files.solutions.split_nodes import joined_unmet, shown_names, shown_tails
from minet.files.text.formatting import Column, column_texts, node_columns, row_numbers
from minet.limits import UNLIMITED
from minet.network import OUTSIDE, Integers, Network
from minet.numerics.arrays import in_user_units
from minet.numerics.digits import Numbers
from minet.result import Result

if TYPE_CHECKING:
    from minet.engine.analysis.sensitivity import Sensitivity

NamedColumns = dict[str, Column]
Prices = dict[str, NDArray[np.float64]]


def named_columns(
    result: Result, spell: Callable[[str], str], nothing: str
) -> tuple[NamedColumns, NamedColumns]:
    """The fields of the arcs and of the nodes. `nothing` stands for no status, no limit and the outside.

    There is a row for each arc, and for each of the network's own nodes.
    """
    network = result.network
    node, tail, head = node_columns(network, spell, shown_names(network))
    amounts, duals = network.flow_places, 0 if result.phase_one_duals else network.cost_places
    # Worked out a chunk at a time, unless some chunks might need Python ints and others not.
    reduced_cost = result.reduced_cost if network.image is network else result.reduced_cost()

    def unless_unlimited(values: Integers, sign: int) -> Column:
        if not network.meaning.unlimited:
            return Column(values, amounts)
        values = values.copy()
        values[list(network.meaning.unlimited)] = sign * UNLIMITED
        return Column(values, amounts, special=(sign * UNLIMITED, nothing))

    arcs = {
        "arc": Column(row_numbers, offset=1),
        "from": tail._replace(values=shown_tails(network)),
        "to": head._replace(special=(OUTSIDE, nothing)),
        "status": Column(result.arc_state, offset=1, words=(spell("U"), spell("B"), nothing)),
        "flow": Column(result.flow, amounts),
        "lower": Column(network.lower, amounts),
        "capacity": Column(network.capacity, amounts, special=(UNLIMITED, nothing)),
        "cost": Column(network.cost, network.cost_places),
        "reduced_cost": Column(reduced_cost, duals),
    }
    nodes = {
        "node": node,
        "status": Column(result.node_is_basic, words=(nothing, spell("B"))),
        "demand": unless_unlimited(network.demand, -1),
        "unmet": Column(joined_unmet(result), amounts),
        "surplus": unless_unlimited(result.surplus, 1),
        "potential": Column(result.potential, duals),
    }
    return arcs, nodes


def column_values(network: Network, count: int, name: str, column: Column) -> list[str] | Numbers:
    """The column for a frame. No limit is inf, and the outside among numbered nodes is OUTSIDE."""
    if column.words is not None:
        return list(column_texts(count, column))
    values = column.at(slice(0, count))
    if name in ("arc", "from", "to", "node"):
        return np.where(values == OUTSIDE, OUTSIDE, values + column.offset)
    numbers = np.array(in_user_units(network, values, column.places))
    if column.special and (is_endless := values == column.special[0]).any():
        return np.where(is_endless, math.copysign(math.inf, column.special[0]), numbers)
    return numbers


def prices(network: Network, sensitivity: "Sensitivity | None") -> tuple[Prices, Prices]:
    """The further fields of the arcs and of the nodes that say what a change is worth."""
    if sensitivity is None:
        return {}, {}
    return (
        {name: getattr(sensitivity, name) for name in ("capacity_up", "cost_low", "cost_high")},
        {name: getattr(sensitivity, name)[: network.own_nodes] for name in ("demand_up", "demand_down")},
    )


def price_columns(figures: Prices, infinity: str = "{}") -> NamedColumns:
    """Floats in their shortest form. `infinity` is the pattern for inf and -inf."""
    columns = {}
    for name, values in figures.items():
        distinct, index = np.unique(values + 0.0, return_inverse=True)  # the sum has no negative zero
        texts = (repr(value).removesuffix(".0") for value in distinct.tolist())
        columns[name] = Column(index, words=[infinity.format(t) if "inf" in t else t for t in texts])
    return columns
