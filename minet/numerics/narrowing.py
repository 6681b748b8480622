"""Sensitivity for a wide result, whose numbers the engine's shortest paths cannot carry."""

import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np

from minet.engine import solver
from minet.limits import MAX_PATH_COST, UNLIMITED
from minet.network import Integers
from minet.numerics.arrays import read_only
from minet.numerics.images import FAR_BELOW, finest
from minet.numerics.wide import WideResult
from minet.parameters import Parameters
from minet.result import Result, Status

Prices = TypeVar("Prices")


@np.errstate(over="ignore")  # a price beyond the range of floats is inf
def priced(function: Callable[..., Prices], result: Result, *more: Any) -> Prices:
    """What one of the functions of engine.analysis.sensitivity gives for any result.

    No one unit may suit all costs. So it looks again in finer ones, down to the costs that are paid.
    """
    if not isinstance(result, WideResult) or result.status is not Status.OPTIMAL:
        return function(result.image, *more)
    network, image = result.network, result.image.network
    if network.has_exact_costs:
        return function(_narrowed(result, image.cost, image.cost_places), *more)
    cost, limit = network.given["cost"], MAX_PATH_COST // (image.nodes + 1)
    sizes = np.abs(cost.estimates())
    paid = sizes[result.image.carrying()]
    usual, top = np.median(paid) if paid.size else 0, float(sizes.max(initial=0))
    ceiling, figures, error = top if top < 1e300 else sys.float_info.max, None, np.inf
    while True:
        places = min(finest(ceiling, limit), network.cost_places)
        finer = function(_narrowed(result, cost.units(places, limit), places), *more)
        figures, error = _sharpened(figures, finer, error), 4 * image.nodes / 10.0**places
        top = float(sizes.max(where=sizes < ceiling * FAR_BELOW, initial=0))
        if not top or top < usual or places == network.cost_places:
            return cast(Prices, figures)
        ceiling = min(4 * (image.nodes + 1) * top, ceiling / 10)


def _sharpened(coarse: Any, fine: Any, error: float) -> Any:
    """The fine figures where they agree with the coarse ones. The others rest on a clipped cost."""
    if coarse is None:
        return fine
    if isinstance(fine, np.ndarray):
        return read_only(np.where(np.isclose(fine, coarse, 1e-12, error), fine, coarse))
    if not isinstance(fine, tuple):
        return type(fine)(*_sharpened(tuple(vars(coarse).values()), tuple(vars(fine).values()), error))
    if isinstance(fine[0], int):  # a node and its price
        return fine if np.isclose(fine[1], coarse[1], 1e-12, error) else coarse
    return tuple(_sharpened(one, other, error) for one, other in zip(coarse, fine, strict=True))


def _narrowed(result: WideResult, cost: Integers, places: int) -> Result:
    """A plain result that is optimal for nearly these costs, with no room left that is only noise."""
    first, network = result.image, result.image.network
    potential = result.potential // 10 ** (result.network.cost_places - places)
    if np.abs(potential).max(initial=0) > MAX_PATH_COST:  # an unused dear arc is in the basis
        potential = solver.solve(replace(network, cost=cost), Parameters(), start=first).potential
    potential = potential.astype(np.int64)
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
