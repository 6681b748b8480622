"""The 64-bit integers that the engine gets for costs and amounts: exact if they fit, or else rounded.

Rounding only ever relaxes the problem: costs and lower bounds go down, and capacities up. So the optimum of
the image is a bound on the true one, and a flow is within its true bounds once it is clipped to them.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, NoReturn

import numpy as np

from minet.compiling.jit import kernel
from minet.errors import EntryError
from minet.limits import ALWAYS_KEPT, MAX_PATH_COST, UNLIMITED
from minet.network import Integers, exact_sum
from minet.numerics.arrays import Given, read_only
from minet.numerics.digits import Decimals, Numbers
from minet.numerics.floats import DOUBLE, Floats

BALANCED = 1e-6  # totals of inexact requirements that differ by less than this share count as equal
ROUNDED_TOTAL = 2**60  # rounded amounts add up to less
FAR_BELOW = 2.0**-20  # clipping must gain at least this factor

_MOST_PLACES = 290  # keeps the factors within the range of floats
_LEAST_TOTAL = 1e-275  # which still has 15 digits at that many places


class Image(NamedTuple):
    """The fields of a network, and how they differ from the numbers as given."""

    fields: dict[str, Any]
    precision: dict[str, float]  # as in Network
    is_same: bool  # nothing was rounded or clipped
    ceiling: int = UNLIMITED  # costs of this size stand for larger ones


def cost_image(cost: Given, nodes: int) -> Image:
    """Costs too far above all others are clipped, since they are mostly there to keep flow away."""
    limit = MAX_PATH_COST // (nodes + 1)
    if cost.is_plain() and -limit <= cost[0].min(initial=0) and cost[0].max(initial=0) <= limit:
        return Image({"cost": cost[0]}, {}, True)
    needed, values = cost.needed_places(), cost.estimates()
    doubt = cost.doubt() or (DOUBLE if isinstance(cost, Decimals) and cost.inexact else 0)
    precision = {"cost": doubt} if doubt else {}
    if isinstance(cost, Floats):
        least, top, tiniest = cost.least, max(cost.most, -cost.least), cost.tiniest
    else:
        least, tiniest = float(values.min(initial=0)), 0
        top = max(float(values.max(initial=0)), -least)
        if not cost.inexact and needed <= finest(_dearest_path(values, top, nodes, needed), MAX_PATH_COST):
            return Image({"cost": cost.units(needed, UNLIMITED), "cost_places": needed}, precision, True)

    # The ceiling comes down past each wide gap in the costs, while enough are left for a tree.
    enough, gap, ceiling = min(nodes, cost.size / 2), 4 * (nodes + 1), top
    while tiniest * gap < (level := min(ceiling, 1e300) * FAR_BELOW):
        low = values[values < level]
        if low.size < enough or not 0 < (below := float(low.max(initial=-least)) * gap) < level:
            break
        ceiling = below
    places = min(finest(ceiling, limit), needed)
    if ceiling < top:
        limit = min(limit, math.ceil(min(ceiling * 10.0**places, limit)))
    is_clipped = top * 10.0**places >= limit or isinstance(cost, Decimals)
    fields = {"cost": cost.units(places, limit), "cost_places": places}
    return Image(fields, precision, False, limit if is_clipped else UNLIMITED)


def amount_image(given: Mapping[str, Given], flow: float = 0, may_circle: bool = False) -> Image:
    """`given` has the requirements, and may have bounds. The units will also hold a `flow` of that size.

    A capacity that they cannot hold becomes unlimited, and a lower bound far below 0 is raised. That changes
    nothing unless flow circles up to them.
    """
    if all(column.is_plain() for column in given.values()):
        return Image({name: column[0] for name, column in given.items()}, {}, True)
    demand, lower, capacity = given["demand"], given.get("lower"), given.get("capacity")
    requirements = read_only(demand.estimates())
    total, balances = totalled(requirements, demand.precision or 0.0)
    if (stated := total + (float(np.abs(lower.estimates()).sum()) if lower else 0)) >= UNLIMITED:
        _refuse_largest(
            given, ["demand", "lower"], math.inf, "too large for 64 bits; count flow in larger units"
        )
    precision = {name: doubt for name, column in given.items() if (doubt := column.doubt())}
    needed = {name: column.needed_places() for name, column in given.items()}
    places, depth = max(needed.values()), math.inf

    # They stay exact if they fit, unless that would leave floats a trace out of balance.
    fits = not flow and places <= max(finest(stated, UNLIMITED), 0)
    fits = fits and all(isinstance(column, Decimals) and not column.inexact for column in given.values())
    if fits and balances and (excess := abs(exact_sum(demand.units(places, UNLIMITED)))):
        share = 0 if demand.is_plain() else demand.precision or 0
        if excess <= 2 * share * total * 10**places:  # a float such as 1/249 is short only by chance
            precision["demand"] = share
        fits = "demand" not in precision
    if not fits:
        if lower or capacity:
            total, depth = _with_bounds(total, lower, capacity, flow)
        if total < _LEAST_TOTAL:
            names = ["demand"] if requirements.any() else given
            _refuse_largest(given, names, _LEAST_TOTAL, "too small to be scaled; count flow in smaller units")
        places = places and max(finest(max(total, flow), ROUNDED_TOTAL), 0)  # whole amounts stay whole
        precision = {name: DOUBLE for name in given if needed[name] > places} | precision

    if fits or "demand" not in precision:
        units = demand.units(places, UNLIMITED)
    else:
        round_demand(requirements, 10.0**places, balances, units := np.empty(demand.size, np.int64))
    fields: dict[str, Any] = {"flow_places": places, "demand": units}
    if lower:
        fields["lower"] = lower.units(places, int(min(depth * 10.0**places, UNLIMITED)))
    if not capacity:
        return Image(fields, precision, fits)
    most, unlimited = -capacity.negated().units(places, UNLIMITED), capacity.is_unlimited()
    fields["capacity"] = np.where(unlimited, UNLIMITED, most)
    is_clipped = ((most == UNLIMITED) & ~unlimited).any()
    if is_clipped and may_circle:  # long decimals will have to give way, if flow circles up to such a bound
        precision = {name: DOUBLE for name in given if needed[name] > ALWAYS_KEPT} | precision
    return Image(fields, precision, fits and not is_clipped)


def _with_bounds(
    total: float, lower: Given | None, capacity: Given | None, flow: float
) -> tuple[float, float]:
    """The amount that the units must hold, and how far below 0 a lower bound need be."""
    floors = lower.estimates() if lower else np.zeros(0)
    limits = capacity.estimates()[~capacity.is_unlimited()] if capacity else np.zeros(0)
    total += float(floors.sum(where=floors > 0) - limits.sum(where=limits < 0))
    if not total:  # nothing need flow, so the narrowest bound sets the unit
        bounds = np.abs(np.append(limits, floors))
        total = float(bounds.min(where=bounds > _LEAST_TOTAL, initial=min(bounds.max(initial=0), 1) or 1))
    depth = 2 * max(total, flow)
    return total - float(np.clip(floors, -depth, 0).sum()), depth


def finest(total: float, limit: float) -> int:
    """The most decimal places at which the total stays clearly below the limit."""
    if total <= 0:
        return _MOST_PLACES
    return min(math.floor(math.log10(limit) - math.log10(min(total, 1.7e308)) - 1e-9), _MOST_PLACES)


def _dearest_path(costs: Numbers, top: float, nodes: int, places: int) -> float:
    """A bound on what a path costs, as Network finds it."""
    if top > MAX_PATH_COST or places <= finest(top * (nodes + 1), MAX_PATH_COST):
        return top * (nodes + 1)
    return float(np.sort(np.abs(costs))[-(nodes + 1) :].sum())


def _refuse_largest(given: Mapping[str, Given], names: Iterable[str], most: float, cause: str) -> NoReturn:
    sizes = {name: np.abs(given[name].estimates()) for name in names if name in given}
    sizes = {name: np.where(size <= most, size, 0) for name, size in sizes.items()}
    name = max(sizes, key=lambda name: sizes[name].max(initial=0))
    index = int(sizes[name].argmax())
    raise EntryError(name, index, f"{given[name].text(index)} is {cause}")


@kernel
def totalled(demand: Numbers, precision: float) -> tuple[float, bool]:
    """The larger of all supplies and all demands, and whether the other is close enough to count as equal."""
    supplied = demanded = 0.0
    for node in range(demand.size):
        supplied, demanded = supplied - min(demand[node], 0.0), demanded + max(demand[node], 0.0)
    total = max(supplied, demanded)
    return total, abs(supplied - demanded) < max(BALANCED, 2 * precision) * total


@kernel
def round_demand(demand: Numbers, scale: float, balances: bool, units: Integers) -> int:
    """If it `balances`, the larger side gives up the difference, each node its share. Returns the other."""
    supplied = demanded = 0
    for node in range(demand.size):
        unit = int(np.rint(demand[node] * scale))
        units[node] = min(unit, -1) if demand[node] < 0 else unit  # a supply keeps its slack arc
        supplied, demanded = supplied - min(units[node], 0), demanded + max(units[node], 0)
    if balances:
        excess, larger, passed, taken = demanded - supplied, max(supplied, demanded), 0, 0
        for node in range(demand.size):
            if units[node] and (units[node] > 0) == (excess > 0):
                passed += abs(units[node])
                due = excess if passed == larger else int(np.rint(passed / larger * excess))
                units[node] -= due - taken
                taken = due
    return min(supplied, demanded)
