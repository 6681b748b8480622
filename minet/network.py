"""A problem as every layer sees it: checked 64-bit integers, with the scale and names to show them by."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from minet.errors import EntryError, InputError
from minet.limits import MAX_ARCS, MAX_NODES, MAX_PATH_COST, UNLIMITED
from minet.printable import decimal_text

Integers = NDArray[np.int64]

# The head of a MINET loop. Not -1, which is what an off-by-one or a failed look-up gives.
OUTSIDE = -(2**31)


def zeros(size: int) -> Integers:
    """A read-only column of zeros that takes no memory."""
    return np.ndarray(size, np.int64, buffer=bytes(8), strides=(0,))


def exact_sum(values: Integers) -> int:
    """The sum as a Python int. Each half of up to 2**31 numbers adds up within 64 bits."""
    if values.size <= 64:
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

    path_cost: int = field(init=False)  # no path or cycle costs more than this, or less than its negative
    has_lower: bool = field(init=False)
    has_loops: bool = field(init=False)
    balance: int = field(init=False)  # the guide's V: demand less supply
    volume: int = field(init=False)  # bounds all supplies, and all demands, with the lower bounds moved in

    def __post_init__(self) -> None:
        self._check_sizes()
        self._freeze()
        object.__setattr__(self, "has_loops", self._check_ends())
        object.__setattr__(self, "has_lower", self._check_bounds())
        supply, demand, forced = self._check_amounts()
        object.__setattr__(self, "balance", demand - supply)
        object.__setattr__(self, "volume", max(supply, demand) + forced)
        object.__setattr__(self, "path_cost", self._check_costs())

    def __setstate__(self, state: dict[str, object]) -> None:
        self.__dict__.update(state)
        self._freeze()  # pickle hands arrays back writable

    @property
    def nodes(self) -> int:
        return self.demand.size

    @property
    def arcs(self) -> int:
        return self.tail.size

    @property
    def has_slack(self) -> bool:
        """Whether each supply node has a slack arc, by which its surplus leaves for free."""
        return self.balance < 0 and not self.has_loops

    def is_closed(self) -> NDArray[np.bool_]:
        """Which arcs have no room between their bounds."""
        closed: NDArray[np.bool_] = self.capacity == (self.lower if self.has_lower else 0)
        return closed

    def label(self, node: int) -> str:
        """The node as the user's file calls it."""
        return self.names[node] if self.names else str(node + self.first_node)

    def at_heads(self, values: Integers, arcs: Integers | slice = slice(None)) -> Integers:
        """The value at each arc's head, and 0 for the outside."""
        head = self.head[arcs]
        if not self.has_loops:
            return values[head]
        return np.where(head == OUTSIDE, 0, values[np.maximum(head, 0)])

    def _freeze(self) -> None:
        for name in "tail", "head", "cost":  # kernels read these, and take one layout only
            object.__setattr__(self, name, np.ascontiguousarray(getattr(self, name)))
        for column in self.tail, self.head, self.cost, self.capacity, self.lower, self.demand:
            column.flags.writeable = False

    def _amount(self, scaled: int) -> str:
        return decimal_text(scaled, self.flow_places)

    def _check_sizes(self) -> None:
        for name in "head", "cost", "capacity", "lower":
            if (size := getattr(self, name).size) != self.arcs:
                raise InputError(
                    f"{name} has {size} entries, but tail has {self.arcs}: each needs one per arc"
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
        has_lower = bool(self.lower[: None if any(self.lower.strides) else 1].any())  # see zeros()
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
