"""A problem as every layer sees it: checked 64-bit integers, with the scale and names to show them by."""

import mmap
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from minet.errors import EntryError, InputError
from minet.limits import MAX_ARCS, MAX_NODES, MAX_PATH_COST, UNLIMITED
from minet.meaning import Meaning
from minet.printable import decimal_text

Integers = NDArray[np.int64]

# The head of a MINET loop. Not -1, which is what an off-by-one or a failed look-up gives.
OUTSIDE = -(2**31)

_ZEROS, _NO_LIMITS = (np.broadcast_to(np.int64(value), 2**31 - 1) for value in (0, UNLIMITED))
_COLUMNS = "tail", "head", "cost", "capacity", "lower", "demand"


def zeros(size: int) -> Integers:
    """A read-only column of zeros that takes no memory."""
    return _ZEROS[:size]


def no_limits(size: int) -> Integers:
    """The same, of UNLIMITED."""
    return _NO_LIMITS[:size]


def blank(size: int, dtype: type = np.int64) -> NDArray[Any]:
    """Zeros, of which few will be overwritten. Only those take memory, unlike in numpy's huge pages."""
    if size < 2**23:
        return np.zeros(size, dtype)
    return np.frombuffer(mmap.mmap(-1, size * np.dtype(dtype).itemsize, access=mmap.ACCESS_COPY), dtype)


def is_constant(column: NDArray[Any]) -> bool:
    """Whether this is a column that takes no memory."""
    return column.strides == (0,) and column.size > 0


def exact_sum(values: Integers) -> int:
    """The sum as a Python int. Each half of up to 2**31 numbers adds up within 64 bits."""
    if values.size <= 64 or values.dtype == object:
        return sum(map(int, values.tolist()))
    return (int((values >> 32).sum()) << 32) + int((values & 0xFFFFFFFF).sum())


@dataclass(frozen=True, eq=False)
class Network:
    """Checked when made, so compiled code may trust it. It owns its arrays and makes them read-only."""

    tail: Integers  # nodes count from 0
    head: Integers  # or OUTSIDE
    cost: Integers  # in units of 10**-cost_places
    capacity: Integers  # or UNLIMITED; this and the next two are in units of 10**-flow_places
    lower: Integers
    demand: Integers  # negative for a supply
    cost_places: int = 0
    flow_places: int = 0
    names: tuple[str, ...] | None = None
    first_node: int = 1  # the number under which node 0 is shown, if there are no names
    rounding: str | None = None  # a sentence on what was rounded and how finely, if anything was
    notices: tuple[str, ...] = ()  # what a reader found worth pointing out
    meaning: Meaning = Meaning()  # noqa: RUF009 (it cannot be changed)

    # Rows and columns, if the arcs are a full matrix with no bounds: row by row, from the first nodes to the
    # others. `tail` and `head` are then made only when they are asked for.
    shape: tuple[int, int] | None = field(default=None, init=False)
    path_cost: int = field(init=False)  # no path or cycle costs more than this, or less than its negative
    has_lower: bool = field(init=False)
    has_loops: bool = field(init=False)
    balance: int = field(init=False)  # the guide's V: demand less supply
    volume: int = field(init=False)  # bounds all supplies, and all demands, with the lower bounds moved in

    # The columns that are not meant exactly, with the relative precision of each: see numerics/wide.py.
    precision: ClassVar[Mapping[str, float]] = {}

    def __post_init__(self) -> None:
        self._check_sizes()
        self._freeze()
        object.__setattr__(self, "has_loops", self._check_ends())
        object.__setattr__(self, "has_lower", self._check_bounds())
        supply, demand, forced = self._check_amounts()
        object.__setattr__(self, "balance", demand - supply)
        object.__setattr__(self, "volume", max(supply, demand) + forced)
        object.__setattr__(self, "path_cost", self._check_costs())

    @classmethod
    def trusted(cls, fields: dict[str, Any]) -> Self:
        """A network of these fields, the derived ones too, for which the caller vouches."""
        network = object.__new__(cls)
        object.__setattr__(network, "__dict__", fields)
        return network

    def labelled(self, **labels: Any) -> Self:
        """The same numbers with other names, first_node, notices or meaning."""
        return self.trusted(vars(self) | labels)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Integers:
            if name not in ("tail", "head") or not self.shape:
                raise AttributeError(f"a {type(self).__name__} has no attribute {name!r}")
            rows, columns = self.shape
            nodes = np.arange(rows + columns)
            ends = nodes[:rows].repeat(columns) if name == "tail" else np.tile(nodes[rows:], rows)
            ends.flags.writeable = False
            return vars(self).setdefault(name, ends)

    def __getstate__(self) -> dict[str, Any]:
        """Without what a full matrix implies."""
        implied = ("tail", "head", "capacity", "lower") if self.shape else ()
        return {name: value for name, value in vars(self).items() if name not in implied}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self.shape:
            vars(self).update(capacity=no_limits(self.arcs), lower=zeros(self.arcs))
        self._freeze()  # pickle hands arrays back writable

    @property
    def image(self) -> "Network":
        """What the engine solves. It differs only for a network whose numbers do not fit in 64 bits."""
        return self

    @property
    def nodes(self) -> int:
        return self.demand.size

    @property
    def arcs(self) -> int:
        return self.cost.size

    @property
    def own_nodes(self) -> int:
        """The nodes without the exits of those that are split."""
        return self.nodes - len(self.meaning.split)

    @property
    def own_arcs(self) -> int:
        """The arcs without those through split nodes."""
        return self.arcs - len(self.meaning.split)

    @property
    def has_slack(self) -> bool:
        """Whether each supply node has a slack arc, by which its surplus leaves for free."""
        return self.balance < 0 and not self.has_loops

    @property
    def has_float32_amounts(self) -> bool:
        """Whether some amounts came as long floats of single precision."""
        return any(share > 1e-9 for name, share in self.precision.items() if name != "cost")

    def is_closed(self) -> NDArray[np.bool_]:
        """Which arcs have no room between their bounds."""
        closed: NDArray[np.bool_] = self.capacity == (self.lower if self.has_lower else 0)
        return closed

    def label(self, node: int) -> str:
        """The node as the user's file calls it."""
        return self.names[node] if self.names else str(node + self.first_node)

    def tails(self, arcs: Integers | slice) -> Integers:
        """tail[arcs], without making a full matrix's."""
        return self._indices(arcs) // self.shape[1] if self.shape else self.tail[arcs]

    def heads(self, arcs: Integers | slice) -> Integers:
        """The same for head[arcs]."""
        return self._indices(arcs) % self.shape[1] + self.shape[0] if self.shape else self.head[arcs]

    def at_heads(self, values: Integers, arcs: Integers | slice = slice(None)) -> Integers:
        """The value at each arc's head, and 0 for the outside."""
        head = self.heads(arcs)
        if not self.has_loops:
            return values[head]
        return np.where(head == OUTSIDE, 0, values[np.maximum(head, 0)])

    def _indices(self, arcs: Integers | slice) -> Integers:
        return np.arange(*arcs.indices(self.arcs)) if isinstance(arcs, slice) else arcs

    def _freeze(self) -> None:
        for name in vars(self).keys() & _COLUMNS:
            column = vars(self)[name]
            if not (name in ("capacity", "lower") and is_constant(column)):  # kernels take one layout only
                column = vars(self)[name] = np.ascontiguousarray(column)
            column.flags.writeable = False

    def _amount(self, scaled: int) -> str:
        return decimal_text(scaled, self.flow_places)

    def _check_sizes(self) -> None:
        for name in "head", "cost", "capacity", "lower":
            if (size := getattr(self, name).size) != self.tail.size:
                raise InputError(
                    f"{name} has {size} entries, but tail has {self.tail.size}: each needs one per arc"
                )
        for count, limit, what in (self.nodes, MAX_NODES, "nodes"), (self.arcs, MAX_ARCS, "arcs"):
            if count > limit:
                raise InputError(f"{count} {what} are too many: the limit is {limit}")

    def _check_ends(self) -> bool:
        """Returns whether there is a MINET loop."""
        has_loops = False
        for name, ends in ("tail", self.tail), ("head", self.head):
            unsigned = ends.view(np.uint64)  # makes one comparison catch negative numbers too
            if self.arcs and unsigned.max() >= self.nodes:
                wrong = (unsigned >= self.nodes) & ((ends != OUTSIDE) | (name == "tail"))
                if wrong.any():
                    arc = int(wrong.argmax())
                    cause = f"there is no node {ends[arc]}: demand has {self.nodes} entries, counted from 0"
                    raise EntryError(name, arc, cause)
                has_loops = True
        return has_loops

    def _check_bounds(self) -> bool:
        """Returns whether there is a lower bound other than 0."""
        has_lower = bool(self.lower[: 1 if is_constant(self.lower) else None].any())
        crossed = self.capacity < (self.lower if has_lower else 0)
        if crossed.any():
            arc = int(crossed.argmax())
            upper, lower = self._amount(self.capacity[arc]), self._amount(self.lower[arc])
            raise EntryError("capacity", arc, f"the upper bound {upper} is below the lower bound {lower}")
        if not has_lower:
            return False
        too_wide = (self.capacity != UNLIMITED) & (self.capacity >= UNLIMITED + np.minimum(self.lower, 0))
        if too_wide.any():
            arc = int(too_wide.argmax())
            upper, lower = self._amount(self.capacity[arc]), self._amount(self.lower[arc])
            cause = f"the range from {lower} to {upper} is too large for 64 bits; narrow it, or use inf"
            raise EntryError("capacity", arc, cause)
        return True

    def _check_amounts(self) -> tuple[int, int, int]:
        """Returns all supplies, all demands and the sizes of all lower bounds, which must fit together."""
        supply = -exact_sum(self.demand[self.demand < 0])
        demand = exact_sum(self.demand[self.demand > 0])
        forced = 0
        if self.has_lower:
            forced = exact_sum(np.maximum(self.lower, 0)) - exact_sum(np.minimum(self.lower, 0))
        if max(supply, demand) + forced >= UNLIMITED:
            name = "lower" if forced > max(supply, demand) else "demand"
            column = getattr(self, name)
            index = _largest(column)
            raise EntryError(
                name,
                index,
                f"{self._amount(column[index])} is too large: supplies or demands, with the lower bounds, "
                f"must add up to less than {self._amount(UNLIMITED)} (64 bits); count flow in larger units",
            )
        return supply, demand, forced

    def _check_costs(self) -> int:
        """Returns a bound on the cost of a path, which has at most as many arcs as there are nodes."""
        if not self.arcs:
            return 0
        bound = max(int(self.cost.max()), -int(self.cost.min())) * (self.nodes + 1)
        if bound > MAX_PATH_COST:  # a few dear arcs among cheap ones may still fit
            sizes = np.sort(np.abs(np.maximum(self.cost, -UNLIMITED)))
            bound = exact_sum(sizes[-(self.nodes + 1) :])
        if bound > MAX_PATH_COST:
            arc = _largest(self.cost)
            cost, limit = (decimal_text(value, self.cost_places) for value in (self.cost[arc], MAX_PATH_COST))
            raise EntryError(
                "cost",
                arc,
                f"the cost {cost} is too large: in 64 bits a path may cost at most {limit}; "
                "count cost in larger units, or forbid an arc by leaving it out",
            )
        return bound


def _largest(values: Integers) -> int:
    """The index of the entry of the greatest size."""
    return int(np.abs(np.maximum(values, -UNLIMITED)).argmax())
