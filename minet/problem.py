"""The library's problem: a checked network in the user's units."""

import dataclasses
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, NoReturn, Self

import numpy as np

from minet.errors import InputError
from minet.files.problem_files import Format, write_network
from minet.files.text.paths import FilePath
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.numerics.arrays import (
    Column,
    Given,
    floats_of,
    has_decimals,
    in_user_units,
    node_column,
    number_column,
    plain_integers,
    read_only,
)
from minet.numerics.decimals import network_of, rebuilt
from minet.numerics.digits import Decimals, Numbers
from minet.numerics.wide import WideNetwork
from minet.survey import usual_network


class Matrix(NamedTuple):
    """The cost matrix that a transportation problem was made from."""

    shape: tuple[int, int]
    sparse_type: Callable[..., Any] | None


@dataclasses.dataclass(frozen=True)
class Origin:
    """Where a problem came from."""

    files: tuple[Path, ...] = ()  # never overwritten
    matrix: Matrix | None = None


_NOWHERE = Origin()
_ARRAY, _INT64 = np.ndarray, np.dtype(np.int64)


class Immutable:
    """An object whose attributes cannot be set."""

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")


class Problem(Immutable):
    """Minimise cost @ flow, where lower <= flow <= capacity and inflow - outflow = demand at each node.

    `demand` has one entry per node, negative for a supply; the other columns have one per arc. Nodes count
    from 0. By default capacities are unlimited (math.inf) and lower bounds are 0. The data are copied and
    checked, and bad data raise InputError.
    """

    _network: Network
    _origin: Origin

    def __init__(
        self,
        tail: Column,
        head: Column,
        cost: Column,
        demand: Column,
        capacity: Column | None = None,
        lower: Column | None = None,
    ) -> None:
        network = _plain_network(tail, head, cost, demand, capacity) if lower is None else None
        if network is None:
            ends = {"tail": node_column("tail", tail), "head": node_column("head", head)}
            required = {"cost": number_column("cost", cost), "demand": number_column("demand", demand)}
            network = network_of(ends, required | _given(capacity=capacity, lower=lower))
        fields = self.__dict__
        fields["_network"], fields["_origin"] = network, _NOWHERE

    @classmethod
    def _of(cls, network: Network, origin: Origin) -> Self:
        """Pickles call this. One of 0.1.0 may have a rounded network, and the numbers as given beside it."""
        if given := vars(origin).get("columns"):
            network, origin = rebuilt(network, given), Origin(origin.files, origin.matrix)
        problem = cls.__new__(cls)
        problem.__dict__.update(_network=network, _origin=origin)
        return problem

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, (self._network, self._origin)

    def __repr__(self) -> str:
        return f"<minet.Problem: {self._network.nodes} nodes, {self._network.arcs} arcs>"

    @property
    def tail(self) -> Integers:
        """The node that each arc leaves."""
        return read_only(self._network.tail)

    @property
    def head(self) -> Integers:
        """The node that each arc enters, or OUTSIDE."""
        return read_only(self._network.head)

    @cached_property
    def cost(self) -> Numbers:
        """The cost of a unit of flow on each arc."""
        return self._column("cost")

    @cached_property
    def capacity(self) -> Numbers:
        """Each arc's upper bound. No limit is UNLIMITED among integers, and inf among floats."""
        network = self._network
        if not has_decimals(network):
            return read_only(network.image.capacity)
        given = network.given.get("capacity") if isinstance(network, WideNetwork) else None
        unlimited = given.is_unlimited() if given else network.capacity == UNLIMITED
        return read_only(np.where(unlimited, np.inf, self._column("capacity")))

    @cached_property
    def lower(self) -> Numbers:
        """Each arc's lower bound."""
        return self._column("lower")

    @cached_property
    def demand(self) -> Numbers:
        """Each node's requirement, negative for a supply."""
        return self._column("demand")

    @property
    def names(self) -> tuple[str, ...] | None:
        """Each node's name, if the problem came from tables or from a frame with labels."""
        return self._network.names

    def replace(
        self,
        *,
        cost: Column | None = None,
        capacity: Column | None = None,
        lower: Column | None = None,
        demand: Column | None = None,
    ) -> "Problem":
        """A problem with the same nodes and arcs, and these columns changed. It shares the others."""
        network, changes = self._network, _given(cost=cost, capacity=capacity, lower=lower, demand=demand)
        if demand is not None and (size := changes["demand"].size) != network.nodes:
            raise InputError(f"demand has {size} entries, but the problem has {network.nodes} nodes")
        if demand is not None and network.meaning.unlimited:  # a supply stays so unless it is changed
            is_same = floats_of(changes["demand"]) == self.demand
            unlimited = tuple(node for node in network.meaning.unlimited if is_same[node])
            network = network.labelled(meaning=dataclasses.replace(network.meaning, unlimited=unlimited))
        return self._of(rebuilt(network, changes), self._origin)

    def write(self, path: FilePath, to: Format | None = None) -> None:
        """Save the problem in the format `to`, or else in the one that the path's ending stands for."""
        write_network(self._network, path, to, self._origin.files)

    def _column(self, name: str) -> Numbers:
        """Whole numbers beyond 64 bits show as floats, unless they came as Python's ints."""
        network = self._network
        given = network.given.get(name) if isinstance(network, WideNetwork) else None
        is_ints = isinstance(given, Decimals) and given.digits.dtype == object
        if given and (has_decimals(network) or (getattr(network, name).dtype == object and not is_ints)):
            return read_only(floats_of(given))
        places = network.cost_places if name == "cost" else network.flow_places
        return in_user_units(network, getattr(network, name), places)


def _plain_network(tail: Any, head: Any, cost: Any, demand: Any, capacity: Any) -> Network | None:
    """The quick way for integers, on which the time of a tiny problem turns."""
    columns: list[Any] = []
    for values in (tail, head, cost, demand) if capacity is None else (tail, head, cost, demand, capacity):
        if type(values) is _ARRAY and values.dtype is _INT64 and values.ndim == 1:
            columns.append(values.copy())
        elif (integers := plain_integers(values)) is not None:
            columns.append(integers)
        else:
            return None
    return usual_network(*columns)


def _given(**columns: Column | None) -> dict[str, Given]:
    return {name: number_column(name, values) for name, values in columns.items() if values is not None}
