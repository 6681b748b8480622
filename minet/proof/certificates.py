"""The reasons why there is no optimum: a bottleneck, or a negative cycle with no limit."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from minet.network import Integers
from minet.proof.claim import Bottleneck
from minet.proof.exact import ZERO, Exact
from minet.proof.facts import Facts, Violation, agree, forbid
from minet.result import BASIC

_ARCS_SHOWN = 8

Steps = dict[int, list[tuple[int, int]]]  # for each node, its arcs and the nodes that they lead to


def check_bottleneck(facts: Facts, cut: Bottleneck) -> None:
    """The set must require more than its border can carry, and every figure given must be right."""
    forbid(
        (cut.nodes < 0) | (cut.nodes >= facts.outside),
        lambda _: "the bottleneck has a node that the problem lacks",
    )
    inside = np.zeros(facts.outside + 1, bool)
    inside[cut.nodes] = True
    enters, leaves = inside[facts.head] & ~inside[facts.tail], inside[facts.tail] & ~inside[facts.head]
    if not np.array_equal(np.sort(cut.arcs), np.flatnonzero(enters | leaves)):
        raise Violation("the bottleneck's arcs are not those that cross the border of its nodes")
    required = facts.demand[inside[:-1]].sum()
    helping, hindering = enters, leaves
    if not cut.lacks_supply:
        required, helping, hindering = -required, leaves, enters
        forbid(
            facts.has_slack & inside[:-1], lambda k: f"{facts.node(k)} of the bottleneck may keep its supply"
        )
    forbid(helping & facts.unlimited, lambda j: f"{facts.arc(j)} crosses the bottleneck and has no limit")
    possible = facts.capacity[helping].sum() - facts.lower[hindering].sum()
    if not (possible < required).all():
        raise Violation(
            f"the bottleneck requires {required.text()}, and its arcs can carry {possible.text()}"
        )
    for what, stated, right in (
        ("the amount required", cut.required, required),
        ("the amount possible", cut.possible, possible),
        ("the shortfall", cut.shortfall, required - possible),
    ):
        agree(what, stated, right, "it is", lambda _: "the bottleneck")


def check_cycle(facts: Facts, cycle: Integers) -> str:
    """Any amount can be sent round these arcs, at a gain. Returns that in words."""
    if not cycle.size:
        raise Violation("the cycle has no arcs")
    forbid(
        (cycle < 0) | (cycle >= facts.tail.size),
        lambda i: f"the problem lacks the cycle's arc {cycle[i] + 1}",
    )
    following = np.roll(cycle, -1)
    forbid(
        facts.head[cycle] != facts.tail[following],
        lambda i: f"the cycle is broken: {facts.arc(cycle[i])} does not lead to {facts.arc(following[i])}",
    )
    forbid(~facts.unlimited[cycle], lambda i: f"the cycle has a limit, on {facts.arc(cycle[i])}")
    cost = facts.cost[cycle].sum()
    floats = (Fraction(float(facts.cost[cycle[at : at + 1]])) for at in range(cycle.size))
    if not ((cost < ZERO).all() or (facts.network.precision.get("cost") and sum(floats) < 0)):
        raise Violation(f"the cycle costs {cost.text()}, which is not negative")
    arcs = ", ".join(str(arc + 1) for arc in cycle[:_ARCS_SHOWN]) + (
        ", ..." if cycle.size > _ARCS_SHOWN else ""
    )
    return f"the cycle of arc{'s' * (cycle.size > 1)} {arcs} has no limit and costs {cost.text()}"


def find_cycle(facts: Facts, reduced: Exact, state: NDArray[np.int8] | None) -> Integers | None:
    """A cycle of unlimited arcs whose reduced costs are at most 0, and not all 0.

    The basis at which a simplex gives up has one: the arc that would enter, and its path in the tree.
    """
    if state is not None and facts.network.image is not facts.network:  # its duals may be a little off
        reduced = reduced.only(state != BASIC)
    gaining = facts.unlimited & (reduced < ZERO)
    if not gaining.any() or not (facts.unlimited & (facts.cost < ZERO)).any():
        return None
    usable = np.flatnonzero(facts.unlimited & ~(reduced > ZERO))
    forward: Steps = defaultdict(list)
    backward: Steps = defaultdict(list)
    for arc, tail, head in zip(
        usable.tolist(), facts.tail[usable].tolist(), facts.head[usable].tolist(), strict=True
    ):
        forward[tail].append((arc, head))
        backward[head].append((arc, tail))
    # Kosaraju: in this order each search fills one strong component.
    assigned: dict[int, int] = {}
    for root in reversed(_finishing_order(forward)):
        if root not in assigned:
            component = set(_search(backward, root, assigned))
            for tail in component:
                for arc, head in forward[tail]:
                    if gaining[arc] and head in component:
                        return _closed(facts, backward, arc)
    return None


def _finishing_order(steps: Steps) -> list[int]:
    """The nodes as a depth-first search leaves them."""
    order, seen = [], set()
    stack: list[tuple[int, Iterable[tuple[int, int]]]] = [(-1, iter([(-1, node) for node in steps]))]
    while stack:
        for _, node in stack[-1][1]:
            if node not in seen:
                seen.add(node)
                stack.append((node, iter(steps[node])))
                break
        else:
            order.append(stack.pop()[0])
    return order[:-1]


def _search(steps: Steps, start: int, reached_by: dict[int, int]) -> list[int]:
    """The nodes reached that are new to `reached_by`, which learns the arc that led to each."""
    reached_by[start] = -1
    found = [start]
    for node in found:
        for arc, other in steps[node]:
            if other not in reached_by:
                reached_by[other] = arc
                found.append(other)
    return found


def _closed(facts: Facts, backward: Steps, first: int) -> Integers:
    """The arc, and a way from its head back to its tail."""
    way_back: dict[int, int] = {}
    _search(backward, int(facts.tail[first]), way_back)
    cycle = [first]
    while (arc := way_back[int(facts.head[cycle[-1]])]) >= 0:
        cycle.append(arc)
    return np.array(cycle, np.int64)
