"""The network that arcs and nodes make, once their cells are numbers."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from minet.errors import EntryError, InputError
from minet.files.text.fields import Mask
from minet.files.text.spelling import name_key
from minet.limits import UNLIMITED
from minet.meaning import Meaning, ample_supply
from minet.network import Integers, Network, zeros
from minet.numerics.decimals import scaled_network
from minet.numerics.digits import Decimals

Blame = Callable[[int, str], InputError]  # gives an error that names the place of this arc or node


class Routes(NamedTuple):
    """One entry an arc, in the order that scaled_network takes."""

    tail: Integers
    head: Integers
    cost: Decimals
    capacity: Decimals
    lower: Decimals
    blame: Blame


class Sites(NamedTuple):
    """One entry a node."""

    names: Sequence[str]
    demand: Decimals  # -UNLIMITED for a supply without limit
    blame: Blame
    # Of what leaves a node. Only the first nodes need have these, and the others are free.
    capacity: Decimals = Decimals(zeros(0))
    cost: Decimals = Decimals(zeros(0))


def assembled(routes: Routes, sites: Sites, meaning: Meaning, notices: Sequence[str]) -> Network:
    """With `meaning.gains`, the arcs' costs come as gains."""
    arcs = routes.tail.size
    if meaning.gains:
        routes = routes._replace(cost=routes.cost.negated())
    split = np.flatnonzero((sites.capacity.digits != UNLIMITED) | (sites.cost.digits != 0))
    if split.size:
        routes, sites = _split(routes, sites, split)
    unlimited = sites.demand.digits == -UNLIMITED
    demand = _with_ample_supply(routes, sites, unlimited) if unlimited.any() else sites.demand
    meaning = replace(
        meaning, split=tuple(split.tolist()), unlimited=tuple(np.flatnonzero(unlimited).tolist())
    )
    try:
        return scaled_network(
            *routes[:5], demand, names=tuple(sites.names), notices=tuple(notices), meaning=meaning
        )
    except EntryError as error:
        if error.field == "demand":
            raise sites.blame(error.index, error.cause) from None
        if error.index >= arcs:
            raise sites.blame(int(split[error.index - arcs]), error.cause) from None
        raise routes.blame(error.index, error.cause) from None


def _split(routes: Routes, sites: Sites, split: Integers) -> tuple[Routes, Sites]:
    """See Meaning.split."""
    exit_of = np.arange(len(sites.names))
    exit_of[split] = len(sites.names) + np.arange(split.size)
    nothing = Decimals(zeros(split.size))
    routes = Routes(
        np.concatenate([exit_of[routes.tail], split]),
        np.concatenate([routes.head, exit_of[split]]),
        joined(routes.cost, picked(sites.cost, split)),
        joined(routes.capacity, picked(sites.capacity, split)),
        joined(routes.lower, nothing),
        routes.blame,
    )
    names = [*sites.names, *(sites.names[node] for node in split.tolist())]
    return routes, Sites(names, joined(sites.demand, nothing), sites.blame)


def _with_ample_supply(routes: Routes, sites: Sites, unlimited: Mask) -> Decimals:
    demand = sites.demand
    # Any supply node can shed a surplus. If it may pay to send it one, no stand-in is large enough.
    if (routes.cost.digits < 0).any() and (demand.digits[routes.head] < 0).any():
        fault = (
            "a supply cannot be unlimited where arcs gain and some lead into a supply node; write a number"
        )
        raise sites.blame(int(unlimited.argmax()), fault)
    required = demand.sizes()[demand.digits > 0].sum() + routes.lower.sizes().sum()
    return replaced(demand, unlimited, -min(ample_supply(min(required, UNLIMITED)), UNLIMITED - 1))


def two_sided(starts: Sequence[str], ends: Sequence[str]) -> list[str]:
    """The names of both sides as one list, with a mark on those that both have."""
    counts = Counter(key for side in (starts, ends) for key in set(map(name_key, side)))
    sides = ("from", starts), ("to", ends)
    return [
        f"{name} ({mark})" if counts[name_key(name)] > 1 else name for mark, side in sides for name in side
    ]


def assignment(routes: Routes, starts: Sequence[str], ends: Sequence[str]) -> tuple[Routes, Sites]:
    """The larger side supplies, since only supply may be left over. Heads count on from the last start."""
    demand = np.repeat(np.array([-1, 1]), [len(starts), len(ends)])
    if len(starts) < len(ends):
        routes, demand = routes._replace(tail=routes.head, head=routes.tail), -demand
    return routes, Sites(two_sided(starts, ends), Decimals(demand), lambda _, cause: InputError(cause))


def touched(ends: Integers, nodes: int) -> Mask:
    """Which of the first nodes are among these ends."""
    return np.bincount(ends, minlength=nodes)[:nodes] > 0


def repeated(value: int, count: int) -> Decimals:
    return Decimals(np.full(count, value))


def picked(values: Decimals, index: Integers | Mask) -> Decimals:
    places = values.places if isinstance(values.places, int) else values.places[index]
    return values._replace(digits=values.digits[index], places=places)


def joined(first: Decimals, second: Decimals) -> Decimals:
    digits, inexact = np.concatenate([first.digits, second.digits]), first.inexact or second.inexact
    if first.is_plain() and second.is_plain():
        return Decimals(digits)
    return Decimals(digits, np.concatenate([_places(first), _places(second)]), inexact)


def replaced(values: Decimals, where: Mask, others: Decimals | int) -> Decimals:
    if not where.any():
        return values
    others = others if isinstance(others, Decimals) else repeated(others, where.size)
    digits = np.where(where, others.digits, values.digits)
    return Decimals(
        digits, np.where(where, _places(others), _places(values)), values.inexact or others.inexact
    )


def is_minus_one(values: Decimals) -> Mask:
    found: Mask = values.digits < 0
    found[found] = np.isclose(picked(values, found).estimates(), -1, rtol=1e-15, atol=0)
    return found


def _places(values: Decimals) -> Integers:
    return np.broadcast_to(values.places, values.digits.shape).astype(np.int16)
