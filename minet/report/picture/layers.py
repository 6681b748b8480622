"""Nodes in columns from left to right, and an order in each column under which few arcs cross.

This is Sugiyama's scheme. An arc has a place in each column that it passes, so it runs through no node.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean

_SWEEPS = 12


@dataclass(eq=False)
class Stop:
    """A place in a column: a node, or the spot where an arc passes."""

    node: int | None
    column: int
    left: list["Leg"] = field(default_factory=list)
    right: list["Leg"] = field(default_factory=list)
    middle: float = 0.0  # its rank in the column, and later its height on the page
    height: float = 0.0

    def neighbours(self) -> list["Stop"]:
        return [leg.start for leg in self.left] + [leg.end for leg in self.right]


@dataclass(eq=False)
class Leg:
    """The part of an arc between two columns."""

    arc: int
    start: Stop  # the left one
    end: Stop


def columns_for(sides: Sequence[int], arcs: Sequence[tuple[int, int]], spread: bool) -> list[list[Stop]]:
    """A node's side is -1 for a supply, 1 for a demand, or 0. An arc that closes a cycle runs leftwards.

    If `spread`, supplies and demands go to the outer columns; otherwise they stand next to their neighbours.
    """
    order = _flow_order(sides, arcs)
    rank = {node: place for place, node in enumerate(order)}
    forwards = [(tail, head) if rank[tail] < rank[head] else (head, tail) for tail, head in arcs]
    depth = _depths(sides, order, forwards, spread)
    stops = [Stop(node, depth[node]) for node in range(len(sides))]
    for arc, (left, right) in enumerate(forwards):
        passes = [Stop(None, column) for column in range(depth[left] + 1, depth[right])]
        stops += passes
        for start, end in itertools.pairwise([stops[left], *passes, stops[right]]):
            start.right.append(leg := Leg(arc, start, end))
            end.left.append(leg)
    columns: list[list[Stop]] = [[] for _ in range(max(depth, default=-1) + 1)]
    for stop in _by_neighbourhood(stops):
        columns[stop.column].append(stop)
    return _untangled([column for column in columns if column])


def _flow_order(sides: Sequence[int], arcs: Sequence[tuple[int, int]]) -> list[int]:
    """The nodes so that every arc leads onwards, but for those that close a cycle."""
    heads: list[list[int]] = [[] for _ in sides]
    for tail, head in arcs:
        heads[tail].append(head)
    seen: set[int] = set()
    finished: list[int] = []

    def visit(node: int) -> None:
        if node not in seen:
            seen.add(node)
            for head in heads[node]:
                visit(head)
            finished.append(node)

    for node in sorted(range(len(sides)), key=sides.__getitem__):
        visit(node)
    return finished[::-1]


def _depths(sides: Sequence[int], order: list[int], arcs: list[tuple[int, int]], spread: bool) -> list[int]:
    depth = [0] * len(sides)
    for node in order:
        depth[node] = max((depth[tail] + 1 for tail, head in arcs if head == node), default=0)
    last = max([1, *depth])
    for node in reversed(order):
        onward = [depth[head] for tail, head in arcs if tail == node]
        entered = any(head == node for _, head in arcs)
        if not onward:
            depth[node] = last if sides[node] > 0 and (spread or not entered) else depth[node]
        elif not entered and not (spread and sides[node] < 0):
            depth[node] = min(onward) - 1
    return depth


def _by_neighbourhood(stops: list[Stop]) -> list[Stop]:
    """Depth first, which keeps the branches of a tree apart. A basic flow is nearly a forest."""
    found: dict[Stop, None] = {}
    waiting = sorted(stops, key=lambda stop: not stop.neighbours())[::-1]
    while waiting:
        if (stop := waiting.pop()) not in found:
            found[stop] = None
            waiting += stop.neighbours()[::-1]
    return list(found)


def _untangled(columns: list[list[Stop]]) -> list[list[Stop]]:
    """Sweep to and fro, sorting each column by the mean place of its neighbours, and keep the best order."""
    for column in columns:
        _number(column)
    orders = [(_crossings(columns), [*map(list, columns)])]
    for sweep in range(_SWEEPS):
        step = -1 if sweep % 2 else 1
        for column in columns[::step][1:]:
            for stop in column:
                behind = [other.middle for other in stop.neighbours() if other.column == stop.column - step]
                stop.middle = fmean(behind or [stop.middle])
            column.sort(key=lambda stop: stop.middle)
            _number(column)
        orders.append((_crossings(columns), [*map(list, columns)]))
    return min(orders, key=lambda order: order[0])[1]


def _number(column: list[Stop]) -> None:
    for place, stop in enumerate(column):
        stop.middle = (place + 0.5) / len(column)


def _crossings(columns: list[list[Stop]]) -> int:
    return sum(
        (one.start.middle - other.start.middle) * (one.end.middle - other.end.middle) < 0
        for column in columns
        for one, other in itertools.combinations([leg for stop in column for leg in stop.right], 2)
    )
