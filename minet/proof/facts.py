"""The problem as the checker sees it, and the test that a claim speaks of this very problem."""

from collections.abc import Callable, Mapping

import numpy as np

from minet.limits import UNLIMITED
from minet.network import OUTSIDE, Integers, Network
from minet.proof.claim import Claim
from minet.proof.exact import ZERO, Exact, Mask


class Violation(Exception):
    """The first thing that is wrong with a claim."""


def forbid(wrong: Mask, complaint: Callable[[int], str]) -> None:
    """Raise the complaint about the first wrong entry, if there is one."""
    if wrong.any():
        raise Violation(complaint(int(wrong.argmax())))


def agree(
    what: str,
    stated: Exact | None,
    right: Exact,
    source: str,
    place: Callable[[int], str],
    within: Exact | None = None,
) -> None:
    """A figure need not be stated, but if it is, it must be right."""
    if stated is not None:
        forbid(
            stated.differs(right) if within is None else abs(stated - right) > within,
            lambda i: f"{place(i)}: {what} is given as {stated.text(i)}, but {source} {right.text(i)}",
        )


class Facts:
    """A network in exact numbers. The outside is one more node, after the last."""

    def __init__(self, network: Network, strangers: tuple[str, ...]) -> None:
        self.network = network
        self._strangers = strangers
        self.outside = network.nodes
        self.is_loop = network.head == OUTSIDE
        self.tail = network.tail
        self.head = np.where(self.is_loop, self.outside, network.head)
        self.unlimited = network.capacity == UNLIMITED
        capacity, lower, demand = (
            Exact(column, network.flow_places) for column in (network.capacity, network.lower, network.demand)
        )
        self.take(Exact(network.cost, network.cost_places), capacity, lower, demand, network.precision)

    def take(
        self, cost: Exact, capacity: Exact, lower: Exact, demand: Exact, precision: Mapping[str, float]
    ) -> None:
        """The columns named in `precision` are not meant exactly, and are proven to within tolerances."""
        self.cost, self.capacity, self.lower, self.demand = (
            cost,
            capacity.only(~self.unlimited),
            lower,
            demand,
        )
        self.has_float_costs, self.has_float_amounts = "cost" in precision, bool(precision.keys() - {"cost"})
        balance = demand.sum()
        self.total = Exact.joined(
            [demand.only(demand > ZERO).sum(), -demand.only(demand < ZERO).sum()]
        ).largest()
        share = Exact.of(int(max(2 * precision.get("demand", 0), 1e-6) * 10**9), 9)  # more only for float16
        is_balanced = "demand" in precision and (abs(balance) < self.total * share).all()
        self.imbalance = abs(balance) if is_balanced else ZERO  # which does not count
        self.has_slack = (demand < ZERO) & (balance < ZERO) & (not is_balanced and not self.is_loop.any())

    def net_inflow(self, flow: Exact) -> Exact:
        count = self.outside + 1
        return (flow.sums_by(self.head, count) - flow.sums_by(self.tail, count))[: self.outside]

    def label(self, node: int) -> str:
        """The node as the user calls it, in a form that is harmless on a terminal."""
        if node == OUTSIDE:
            return "the outside"
        name = self.network.label(node) if node < self.outside else self._strangers[node - self.outside]
        return name if name and name.isprintable() else repr(name)

    def node(self, node: int) -> str:
        return f"node {self.label(node)}"

    def arc(self, arc: int) -> str:
        return f"arc {arc + 1} ({self.label(self.tail[arc])} to {self.label(self.network.head[arc])})"

    def check_same_problem(self, claim: Claim, numbers: bool = True) -> None:
        arcs, nodes = claim.arcs, claim.nodes
        _check_count("arc", arcs.arc.size, self.network.arcs)
        _check_count("node", nodes.node.size, self.network.nodes)
        try:
            self._check_ends(claim)
            if numbers:
                self._check_capacities(arcs.capacity, arcs.unlimited)
                agree("the lower bound", arcs.lower, self.lower, "the problem has", self.arc)
                agree("the cost", arcs.cost, self.cost, "the problem has", self.arc)
                agree("the requirement", nodes.demand, self.demand, "the problem has", self.node)
            agree("the type", nodes.type, Exact(-np.sign(self.demand.digits)), "the problem has", self.node)
        except Violation as violation:
            raise Violation(f"this is a solution of another problem: {violation}") from None

    def _check_ends(self, claim: Claim) -> None:
        arcs, listed = claim.arcs, claim.nodes.node
        forbid(listed >= self.outside, lambda k: f"the problem has no {self.node(listed[k])}")
        forbid(_missing(listed), lambda k: f"it has no record of {self.node(k)}")
        forbid(_missing(arcs.arc), lambda j: f"it has no record of {self.arc(j)}")
        head = np.where(self.is_loop & claim.loops_return, self.tail, self.network.head)
        forbid(
            (arcs.tail != self.tail) | (arcs.head != head),
            lambda j: f"{self.arc(j)} is given as {self.label(arcs.tail[j])} to {self.label(arcs.head[j])}",
        )

    def _check_capacities(self, capacity: Exact | None, unlimited: Mask | None) -> None:
        if capacity is not None and unlimited is not None:
            forbid(
                (unlimited != self.unlimited) | capacity.only(~unlimited).differs(self.capacity),
                lambda j: (
                    f"{self.arc(j)}: the capacity is given as {'inf' if unlimited[j] else capacity.text(j)}, "
                    f"but the problem has {'inf' if self.unlimited[j] else self.capacity.text(j)}"
                ),
            )


def _missing(numbers: Integers) -> Mask:
    """Which of 0, 1, 2, ... are absent. A reader has put a complete list in order, so then none is."""
    wanted = np.arange(numbers.size)
    misplaced: Mask = numbers != wanted
    if misplaced.any() and (absent := ~np.isin(wanted, numbers)).any():
        return absent
    return misplaced


def _check_count(what: str, stated: int, right: int) -> None:
    if stated > right:  # a reader stops counting there
        raise Violation(f"this is a solution of another problem: it has more {what}s than this one's {right}")
    if stated < right:
        raise Violation(
            f"this is a solution of another problem, or it is cut off: it has {stated} of the {right} {what}s"
        )
