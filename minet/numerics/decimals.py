"""The network of the numbers as given: a plain one if they fit in 64 bits together, or else a wide one."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from minet.errors import EntryError, InputError
from minet.limits import UNLIMITED
from minet.meaning import ample_supply
from minet.network import Integers, Network, is_constant, zeros
from minet.numerics.arrays import Given, merged, number_column
from minet.numerics.digits import ALL, Decimals, narrowed
from minet.numerics.floats import SINGLE, Floats
from minet.numerics.images import amount_image, cost_image
from minet.numerics.wide import WideNetwork
from minet.survey import checked_network


def scaled_network(
    tail: Integers,
    head: Integers,
    cost: Decimals,
    capacity: Decimals,
    lower: Decimals,
    demand: Decimals,
    **labels: Any,
) -> Network:
    """The network of a file. It owns the arrays."""
    given = {"cost": cost, "capacity": capacity, "lower": lower, "demand": demand}
    return network_of({"tail": tail, "head": head} | labels, given)


def network_of(fields: dict[str, Any], given: Mapping[str, Given], like: Network | None = None) -> Network:
    """`fields` has the ends or the shape, and any labels. Columns `like` another's are shared."""
    arcs = math.prod(fields["shape"]) if "shape" in fields else fields["tail"].size
    for name, column in given.items():
        if name != "demand" and column.size != arcs:
            raise InputError(f"{name} has {column.size} entries, but tail has {arcs}: each needs one per arc")
    if "capacity" in given:
        given = {**given, **_uncrossed(given.get("lower", Decimals(zeros(arcs))), given["capacity"])}
    costs = cost_image(given["cost"], given["demand"].size)
    amounts = {name: column for name, column in given.items() if name != "cost"}
    flows = amount_image(amounts, may_circle="capacity" in given and costs.fields["cost"].min(initial=0) < 0)
    fields = fields | costs.fields | flows.fields
    for name in given if like else ():
        if np.array_equal(fields[name], old := getattr(like and like.image, name)):
            fields[name] = old
    image = checked_network(fields)
    is_plain = costs.is_same and flows.is_same and not (costs.precision or flows.precision)
    return image if is_plain else WideNetwork.of(image, given, costs, flows)


def columns_of(network: Network) -> dict[str, Given]:
    """The numbers as given, without bounds that were left out."""
    if isinstance(network, WideNetwork):
        return dict(network.given)
    columns: dict[str, Given] = {"cost": Decimals(network.cost, network.cost_places, precision=0)}
    for name in "capacity", "lower", "demand":
        if not is_constant(digits := getattr(network, name)):
            columns[name] = Decimals(digits, network.flow_places, precision=0)
    return columns


def rebuilt(network: Network, changes: Mapping[str, Given]) -> Network:
    """The network with other columns. Its unlimited supplies are made ample again."""
    given = columns_of(network) | dict(changes)
    if nodes := network.meaning.unlimited:
        demand = given["demand"].estimates()
        forced = np.abs(given["lower"].estimates()).sum() if "lower" in given else 0
        supply = number_column("demand", [-ample_supply(min(demand[demand > 0].sum() + forced, 1e30))])
        given["demand"] = merged(network.nodes, [(ALL, given["demand"]), (np.array(nodes), supply)])
    fields = {"shape": network.shape} if network.shape else {"tail": network.tail, "head": network.head}
    return network_of(fields | _labels(network), given, like=network)


def replaced(network: Network, **changes: Any) -> Network:
    """As dataclasses.replace, for a wide network too. New columns are in the network's own units."""
    given = columns_of(network)
    for name in changes.keys() & {"cost", "capacity", "lower", "demand"}:
        digits, places = changes.pop(name), network.cost_places if name == "cost" else network.flow_places
        own = np.where(digits == UNLIMITED, 0, places) if name == "capacity" else places
        given[name] = Decimals(narrowed(digits), own, precision=network.precision.get(name, 0))
    return network_of({"tail": network.tail, "head": network.head} | _labels(network) | changes, given)


def changed(network: Network, edits: Iterable[tuple[str, int, Decimal]]) -> Network:
    """The network with these entries changed, each named by its column and its index."""
    given = {name: Decimals(getattr(network.image, name), precision=0) for name in ("capacity", "lower")}
    columns: dict[str, Given] = given | columns_of(network)
    changes: dict[str, Given] = {}
    for name, index, number in edits:
        try:
            entry = np.array([index]), number_column(name, [number])
        except EntryError as error:
            raise EntryError(name, index, error.cause) from None
        columns[name] = changes[name] = merged(columns[name].size, [(ALL, columns[name]), entry])
    return rebuilt(network, changes)


def _uncrossed(lower: Given, capacity: Given) -> dict[str, Given]:
    """Refuses bounds that cross, which their images may hide. Returns both anew if some only seem to.

    A float32 such as 0.16 means its binary value among long ones. So then must an equal bound.
    """
    if lower.is_plain() and capacity.is_plain():
        return {}
    least, most = (np.clip(column.estimates(), -1e38, 1e38) for column in (lower, capacity))
    arcs = np.flatnonzero((most < least + 1e-14 * np.abs(least) + 1e-300) & ~capacity.is_unlimited())
    places = max(lower.needed_places(), capacity.needed_places())
    arcs = arcs[capacity.shown(arcs, places) < lower.shown(arcs, places)]
    if not arcs.size:
        return {}
    single = least[arcs].astype(np.float32)
    is_equal = (single == most[arcs].astype(np.float32)) & (SINGLE in (lower.doubt(), capacity.doubt()))
    if not is_equal.all():
        arc = int(arcs[is_equal.argmin()])
        cause = f"the upper bound {capacity.text(arc)} is below the lower bound {lower.text(arc)}"
        raise EntryError("capacity", arc, cause)
    both, bounds = (arcs, Floats.of(single.astype(float), SINGLE)), {"lower": lower, "capacity": capacity}
    return {name: merged(column.size, [(ALL, column), both]) for name, column in bounds.items()}


def _labels(network: Network) -> dict[str, Any]:
    return {name: getattr(network, name) for name in ("names", "first_node", "notices", "meaning")}
