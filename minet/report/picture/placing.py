"""Where everything stands on the page, in points from the top left.

Nothing overlaps, by construction. Each arc has a slot of its own at each node, and its figure stands in that
slot, on a straight stretch before the node. Arcs bend and cross only in the gaps, where there is no text.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from minet.report.picture.layers import Leg, Stop, columns_for

TIP = 6.0  # the length of an arrow's head
_PAGE_WIDTH = 1000.0  # a longer chain goes on in another row
_LEAST_GAP = 45.0
_LEAST_SLOT = 13.0
_SPACE = 5.0  # between the stops of a column, at least
_ROW_SPACE = 26.0
_ROUNDS = 20

Point = tuple[float, float]


class Block(NamedTuple):
    """What a node needs."""

    side: int  # -1 for a supply, 1 for a demand, or 0
    width: float
    height: float


class Band(NamedTuple):
    """What an arc needs."""

    tail: int
    head: int
    thickness: float
    label_width: float


class Frame(NamedTuple):
    node: int
    left: float
    top: float
    width: float
    height: float


class Stretch(NamedTuple):
    """An arc between two columns: level from `start` to `bend`, curved to `level`, and level to `end`."""

    start: Point
    bend: Point
    level: Point
    end: Point


@dataclass
class Route:
    stretches: list[Stretch] = field(default_factory=list)
    leftwards: bool = False
    label: Point = (0.0, 0.0)
    breaks: list[Point] = field(default_factory=list)  # where it leaves one row and goes on in the next


class Layout:
    def __init__(self, blocks: Sequence[Block], bands: Sequence[Band]) -> None:
        self.frames: list[Frame] = []
        self.routes = [Route() for _ in bands]
        self.width = self.height = 0.0
        self._blocks, self._bands = blocks, bands
        for spread in True, False:  # long arcs to the outer columns are hard to follow from row to row
            if len(rows := self._rows(self._columns(spread))) <= 1:
                break
        self.is_wrapped = len(rows) > 1
        for row in rows:
            # A node of a shared column is repeated only if it has arcs in both rows.
            first = row[0] if row is rows[0] else [stop for stop in row[0] if stop.right]
            last = row[-1] if row is rows[-1] else [stop for stop in row[-1] if stop.left or not stop.right]
            self._place([first, *row[1:-1], last] if len(row) > 1 else row)

    def _columns(self, spread: bool) -> list[list[Stop]]:
        ends = [(band.tail, band.head) for band in self._bands]
        columns = columns_for([block.side for block in self._blocks], ends, spread)
        for stop in itertools.chain(*columns):
            own = 0.0 if stop.node is None else self._blocks[stop.node].height
            stop.height = max(own, sum(map(self._slot, stop.left)), sum(map(self._slot, stop.right)))
        tallest = max((sum(stop.height + _SPACE for stop in column) for column in columns), default=0.0)
        _settle(columns, tallest)
        # A tall picture needs wide gaps, or its curves are steep. It may take them while it fits one row.
        self._gap = _LEAST_GAP
        room = (_PAGE_WIDTH - self._span(columns)) / max(len(columns) - 1, 1) if columns else 0.0
        self._gap += max(min(tallest / 6 - _LEAST_GAP, room - 1), 0.0)
        return columns

    def _slot(self, leg: Leg) -> float:
        return max(self._bands[leg.arc].thickness + 5, _LEAST_SLOT)

    def _approach(self, column: list[Stop]) -> float:
        """The length of the straight stretch before a column's nodes."""
        arcs = [leg.arc for stop in column if stop.node is not None for leg in stop.left]
        return max((self._bands[arc].label_width for arc in arcs), default=0.0) + TIP + 10

    def _breadth(self, column: list[Stop]) -> float:
        return max([30.0, *(self._blocks[stop.node].width for stop in column if stop.node is not None)])

    def _rows(self, columns: list[list[Stop]]) -> list[list[list[Stop]]]:
        """Each row starts with the column that ended the one above."""
        rows = [columns[:1]] if columns else []
        for column in columns[1:]:
            if len(rows[-1]) > 2 and self._span([*rows[-1], column]) > _PAGE_WIDTH:
                rows.append(rows[-1][-1:])
            rows[-1].append(column)
        return rows

    def _span(self, row: list[list[Stop]]) -> float:
        return self._lefts(row)[-1] + self._breadth(row[-1])

    def _lefts(self, row: list[list[Stop]]) -> list[float]:
        steps = (self._breadth(a) + TIP + self._gap + self._approach(b) for a, b in itertools.pairwise(row))
        return list(itertools.accumulate(steps, initial=0.0))

    def _place(self, row: list[list[Stop]]) -> None:
        stops = list(itertools.chain(*row))
        top = self.height + _ROW_SPACE * bool(self.height)
        shift = top - min(stop.middle - stop.height / 2 for stop in stops)
        self.height = shift + max(stop.middle + stop.height / 2 for stop in stops)
        starts: dict[Leg, Point] = {}
        for column, left in zip(row, self._lefts(row), strict=True):
            breadth, approach = self._breadth(column), self._approach(column)
            self.width = max(self.width, left + breadth)
            for stop in column:
                middle = stop.middle + shift
                if stop.node is not None:
                    self.frames.append(Frame(stop.node, left, middle - stop.height / 2, breadth, stop.height))
                elif column is row[0] or column is row[-1]:
                    self.routes[stop.left[0].arc].breaks.append((left + breadth / 2, middle))
                for leg, y in self._ports(stop, stop.left, middle) if column is not row[0] else ():
                    end = left if stop.node is not None else left + breadth
                    self._extend(leg, starts[leg], (left - approach, y), end)
                starts |= {leg: (left + breadth, y) for leg, y in self._ports(stop, stop.right, middle)}

    def _ports(self, stop: Stop, legs: list[Leg], middle: float) -> list[tuple[Leg, float]]:
        """The legs on one side of a stop, in the order of their other ends, each with its height."""
        ports, y = [], middle - sum(map(self._slot, legs)) / 2
        for leg in sorted(legs, key=lambda leg: (leg.start if leg.end is stop else leg.end).middle):
            ports.append((leg, y + self._slot(leg) / 2))
            y += self._slot(leg)
        return ports

    def _extend(self, leg: Leg, start: Point, level: Point, end: float) -> None:
        route = self.routes[leg.arc]
        route.stretches.append(Stretch(start, (start[0] + TIP, start[1]), level, (end, level[1])))
        if leg.end.node is not None:
            route.leftwards = leg.end.node == self._bands[leg.arc].tail
            route.label = (level[0] + end - TIP) / 2, level[1]


def _settle(columns: list[list[Stop]], tallest: float) -> None:
    """Bring each stop level with its neighbours, as far as the order of its column allows."""
    for column in columns:
        _stack(column, [(place + 0.5) / len(column) * tallest for place in range(len(column))])
    for column in [*columns[1:], *columns[-2::-1]] * _ROUNDS:
        _stack(column, [fmean(other.middle for other in stop.neighbours() or [stop]) for stop in column])


def _stack(column: list[Stop], wishes: list[float]) -> None:
    """The heights nearest to those wished for, in order and apart: adjacent violators are pooled."""
    space = _SPACE if len(column) > 12 else 3 * _SPACE
    steps = ((one.height + other.height) / 2 + space for one, other in itertools.pairwise(column))
    offsets = list(itertools.accumulate(steps, initial=0.0))
    pools: list[list[float]] = []
    for wish, offset in zip(wishes, offsets, strict=True):
        pools.append([wish - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    levels = (fmean(pool) for pool in pools for _ in pool)
    for stop, level, offset in zip(column, levels, offsets, strict=True):
        stop.middle = level + offset
