"""The library's problem: a checked network in the user's units."""

import contextlib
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
from minet.network import Integers, Network, zeros
from minet.numerics.arrays import (
    Column,
    Numbers,
    has_decimals,
    in_user_units,
    node_column,
    number_column,
    read_only,
)
from minet.numerics.decimals import columns_of, scaled_network
from minet.numerics.digits import Decimals
from minet.numerics.survey import checked_network


class Matrix(NamedTuple):
    """The cost matrix that a transportation problem was made from."""

    shape: tuple[int, int]
    sparse_type: Callable[..., Any] | None


@dataclasses.dataclass(frozen=True)
class Origin:
    """Where a problem came from."""

    files: tuple[Path, ...] = ()  # never overwritten
    matrix: Matrix | None = None
    # The numbers as given. The network may hold them rounded, so replace() starts from these.
    columns: dict[str, Decimals] = dataclasses.field(default_factory=dict)


_NOWHERE = Origin()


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
        given = {"tail": tail, "head": head, "cost": cost, "demand": demand, "capacity": capacity}
        if lower is None and all(
            type(v) is np.ndarray and v.dtype == np.int64 and v.ndim == 1 for v in given.values()
        ):
            vars(self).update(
                _network=checked_network({k: v.copy() for k, v in given.items()}), _origin=_NOWHERE
            )
            return
        tails, heads = node_column("tail", tail), node_column("head", head)
        columns = {"cost": number_column("cost", cost), "demand": number_column("demand", demand)}
        columns |= _given(capacity=capacity, lower=lower)
        vars(self).update(vars(problem_from(tails, heads, columns, Origin())))

    @classmethod
    def _of(cls, network: Network, origin: Origin) -> Self:
        problem = cls.__new__(cls)
        vars(problem).update(_network=network, _origin=origin)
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
        return in_user_units(self._network, self._network.cost, self._network.cost_places)

    @cached_property
    def capacity(self) -> Numbers:
        """Each arc's upper bound. No limit is UNLIMITED among integers, and inf among floats."""
        network = self._network
        capacity = self._amounts(network.capacity)
        if has_decimals(network):
            return read_only(np.where(network.capacity == UNLIMITED, np.inf, capacity))
        return capacity

    @cached_property
    def lower(self) -> Numbers:
        """Each arc's lower bound."""
        return self._amounts(self._network.lower)

    @cached_property
    def demand(self) -> Numbers:
        """Each node's requirement, negative for a supply."""
        return self._amounts(self._network.demand)

    @property
    def names(self) -> tuple[str, ...] | None:
        """Each node's name, if the problem was read from tables."""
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
        nodes = self._network.nodes
        changes = _given(cost=cost, capacity=capacity, lower=lower, demand=demand)
        if demand is not None and (size := changes["demand"].digits.size) != nodes:
            raise InputError(f"demand has {size} entries, but the problem has {nodes} nodes")
        return self._rebuilt(changes)

    def write(self, path: FilePath, to: Format | None = None) -> None:
        """Save the problem in the format `to`, or else in the one that the path's ending stands for."""
        write_network(self._network, path, to, self._origin.files)

    def _rebuilt(self, changes: dict[str, Decimals], ease: bool = False) -> "Problem":
        network = self._network
        columns = columns_of(network) | self._origin.columns | changes
        labels = {"names": network.names, "first_node": network.first_node, "meaning": network.meaning}
        return problem_from(
            network.tail, network.head, columns, self._origin, previous=network, ease=ease, **labels
        )

    def _eased(self) -> Network | None:
        """The network with its long floats moved within their precision, the way that helps it be feasible.

        Floats that fit are first solved as they stand, but 0.1 + 0.2 is meant to pass a capacity of 0.3.
        """
        amounts = (column for name, column in self._origin.columns.items() if name != "cost")
        if any(column.uncertainty()[1].any() for column in amounts):
            with contextlib.suppress(InputError):
                return self._rebuilt({}, ease=True)._network
        return None

    def _amounts(self, scaled: Integers) -> Numbers:
        return in_user_units(self._network, scaled, self._network.flow_places)


def problem_from(
    tail: Integers, head: Integers, columns: dict[str, Decimals], origin: Origin, **fields: Any
) -> Problem:
    """The problem with these columns, which it then owns. Capacity and lower may be left out."""
    capacity = columns.get("capacity") or Decimals(np.full(tail.size, UNLIMITED), precision=0)
    lower = columns.get("lower") or Decimals(zeros(tail.size), precision=0)
    network = scaled_network(tail, head, columns["cost"], capacity, lower, columns["demand"], **fields)
    given = columns | {"capacity": capacity, "lower": lower}
    return Problem._of(network, Origin(origin.files, origin.matrix, given))


def _given(**columns: Column | None) -> dict[str, Decimals]:
    return {name: number_column(name, values) for name, values in columns.items() if values is not None}
