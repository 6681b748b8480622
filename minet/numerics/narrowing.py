"""Sensitivity for a wide result, whose numbers the engine's shortest paths cannot carry."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np

from minet.limits import MAX_PATH_COST, UNLIMITED
from minet.network import Integers
from minet.numerics.arrays import read_only
from minet.numerics.wide import WideResult
from minet.result import Result, Status

Prices = TypeVar("Prices")


def priced(function: Callable[..., Prices], result: Result, *more: Any) -> Prices:
    """What one of the functions of engine.analysis.sensitivity gives for any result.

    A figure that rests on a clipped cost comes from a second look, in units that hold every cost.
    """
    if not isinstance(result, WideResult) or result.status is not Status.OPTIMAL:
        return function(result.image, *more)
    network, image = result.network, result.image.network
    fine: Any = function(_narrowed(result, image.cost, image.cost_places), *more)
    if np.abs(image.cost).max(initial=0) < network.ceiling:
        return cast(Prices, fine)
    cost, limit = network.given["cost"], MAX_PATH_COST // (image.nodes + 1)
    top = min(float(cost.sizes().max()), 1e308)
    places = min(math.floor(math.log10(limit) - math.log10(top) - 0.01), image.cost_places)
    coarse: Any = function(_narrowed(result, cost.units(places, limit), places), *more)

    def chosen(one: Any, other: Any) -> Any:
        return read_only(np.where(np.isclose(one, other, 1e-12, 4 * image.nodes / 10.0**places), one, other))

    if fine is None or (isinstance(fine, tuple) and isinstance(fine[0], int)):  # a node and its price
        return cast(Prices, fine if fine is None or chosen(fine[1], coarse[1]) == fine[1] else coarse)
    if isinstance(fine, tuple):
        return cast(Prices, tuple(map(chosen, fine, coarse)))
    return cast(Prices, type(fine)(*map(chosen, vars(fine).values(), vars(coarse).values())))


def _narrowed(result: WideResult, cost: Integers, places: int) -> Result:
    """A plain result that is optimal for nearly these costs, with no room left that is only noise."""
    first, network = result.image, result.image.network
    potential = result.potential // 10 ** (result.network.cost_places - places)
    potential = (
        potential.astype(np.int64) if np.abs(potential).max(initial=0) <= MAX_PATH_COST else first.potential
    )
    noise = int(1e-13 * network.volume) * result.network.has_float_amounts
    is_empty = first.flow - network.lower <= noise
    is_full = (network.capacity != UNLIMITED) & (network.capacity - first.flow <= noise)
    flow = np.where(is_full, network.capacity, np.where(is_empty, network.lower, first.flow))
    lower = np.where(is_empty, flow, network.lower)
    rise = network.at_heads(potential) - potential[network.tail]
    cost = np.where(is_full, cost, np.maximum(cost, rise))
    cost = read_only(np.where(is_empty, cost, np.minimum(cost, rise)))
    ends = {"tail": network.tail, "head": network.head, "shape": None}
    plain = network.labelled(cost=cost, cost_places=places, lower=lower, **ends)
    surplus = np.where(first.surplus <= noise, 0, first.surplus)
    return replace(first, network=plain, flow=flow, potential=potential, surplus=surplus)
