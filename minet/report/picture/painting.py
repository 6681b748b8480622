"""The picture of a plan: a scene, laid out on a page and painted."""

import itertools
import textwrap
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, PathPatch, Polygon
from matplotlib.path import Path

from minet.network import OUTSIDE
from minet.printable import printable
from minet.report.picture.lettering import Lettering
from minet.report.picture.placing import TIP, Band, Block, Frame, Layout, Point, Route
from minet.report.picture.scene import Box, Kind, Link, Scene, Subject
from minet.result import Result

_WHOLE = 150  # up to this many arcs, all are drawn if they fit the page
_PARTS = 40, 28, 20, 12, 6  # otherwise the most of these that fit
_PAGE_HEIGHT, _LEAST_WIDTH, _MARGIN = 2000.0, 430.0, 16.0  # in points, like all sizes here
_TITLE, _NAME, _TEXT, _FIGURE = 13.0, 9.5, 8.5, 7.5
_LEADING = 1.3
_NAME_ROOM, _NAME_LINES = 160.0, 3
_THICKEST, _THINNEST = 14.0, 0.7
_PAD = 6.0

# Told apart also by those who cannot tell red from green. In print the labels say the same.
_COLOURS: dict[Kind, str] = {"flow": "#5b8db8", "full": "#e69f00", "marked": "#b2182b"}
_FILLS = {-1: "#dcefe2", 0: "#f1f1f1", 1: "#e6e2f3"}
_INK, _FAINT = "#1a1a1a", "#555555"


def plan_figure(result: Result, viewer_has_fonts: bool = False) -> Figure:
    subject = Subject(result)
    size = subject.size()
    for most in [size] * (size <= _WHOLE) + [part for part in _PARTS if part < size]:
        page = _Page(subject.scene(most), viewer_has_fonts)
        if page.layout.height <= _PAGE_HEIGHT:
            break
    return page.painted()


class _Sign(NamedTuple):
    """The text in a box."""

    lines: list[str]
    note: str
    block: Block


class _Page:
    def __init__(self, scene: Scene, viewer_has_fonts: bool) -> None:
        self._scene = scene
        names = [printable(box.name) for box in scene.boxes]
        self._letters = Lettering([*names, *scene.captions], viewer_has_fonts)
        self._remarks = []
        if self._letters.missing:
            self._remarks.append(
                "A ? stands for a letter that no font here has; an .svg file keeps such letters."
            )
        self._signs = [*map(self._sign, scene.boxes, names)]
        bands = [
            Band(link.tail, link.head, _thickness(link), self._letters.width(link.label, _FIGURE) + 5)
            for link in scene.links
        ]
        self.layout = Layout([sign.block for sign in self._signs], bands)
        if self.layout.is_wrapped:
            self._remarks.append(
                "Each row goes on from the end of the one above, whose last nodes it repeats."
            )

    def _sign(self, box: Box, name: str) -> _Sign:
        """The note stands beside a short name, and under a long one."""
        letters = self._letters
        lines = letters.lines(name[:300], _NAME_ROOM, _NAME, bold=True)
        note = box.note
        if box.node != OUTSIDE and (len(lines) > _NAME_LINES or letters.shown(name) != name):
            note = ", ".join(filter(None, [f"node {box.node + 1}", note]))  # or two might look alike
        if len(lines) > _NAME_LINES:
            lines[_NAME_LINES - 1 :] = [f"…{name[-16:]}"]
        width = max((letters.width(line, _NAME, bold=True) for line in lines), default=0.0)
        note_width = letters.width(note, _TEXT) + 10 * bool(note)
        if len(lines) > 1 or width + note_width > _NAME_ROOM:
            lines, width = [*lines, *[""] * bool(note)], max(width, note_width)
        else:
            width += note_width
        return _Sign(lines, note, Block(box.side, width + 2 * _PAD, len(lines) * _NAME * _LEADING + 3))

    def painted(self) -> Figure:
        scene, layout = self._scene, self.layout
        figure = Figure(dpi=160)
        self._axes = figure.add_axes((0, 0, 1, 1))
        self._axes.set_axis_off()
        width = max(layout.width, _LEAST_WIDTH)
        captions = [textwrap.shorten(caption, 600, placeholder=" …") for caption in scene.captions]
        captions += ["Nothing flows."] * (not scene.links and not captions)
        heading = self._wrapped([scene.title], width, _TITLE, True) + self._wrapped(captions, width, _TEXT)
        top = -14 - sum(size * _LEADING + 1 for _, size, _ in heading)
        self._paragraph(heading, top)
        connectors = (f"({number})" for number in itertools.count(1))
        by_weight = sorted(zip(scene.links, layout.routes, strict=True), key=lambda pair: -pair[0].weight)
        for link, route in by_weight:
            self._paint_link(link, route)
            if route.breaks:
                connector = next(connectors)
                for point in route.breaks:
                    self._label(connector, point, link.kind)
        for frame in layout.frames:
            self._paint_box(frame)
        self._paint_key(layout.height + 20)
        bottom = self._paragraph(self._wrapped(self._remarks, width, _TEXT), layout.height + 30)
        self._axes.set(xlim=(-_MARGIN, width + _MARGIN), ylim=(bottom + _MARGIN / 2, top - _MARGIN))
        figure.set_size_inches((width + 2 * _MARGIN) / 72, (bottom - top + 1.5 * _MARGIN) / 72)
        return figure

    def _wrapped(
        self, sentences: list[str], room: float, size: float, bold: bool = False
    ) -> list[tuple[str, float, bool]]:
        return [
            (line, size, bold) for text in sentences for line in self._letters.lines(text, room, size, bold)
        ]

    def _paragraph(self, lines: list[tuple[str, float, bool]], y: float) -> float:
        for line, size, bold in lines:
            self._write(line, (0, y + size / 2), size, bold)
            y += size * _LEADING + 1
        return y

    def _write(self, text: str, at: Point, size: float, bold: bool = False, **style: Any) -> None:
        font = self._letters.font(size, bold)
        style = {"color": _INK if bold else _FAINT, "va": "center_baseline", "zorder": 4, **style}
        self._axes.text(*at, self._letters.shown(text), fontproperties=font, **style)

    def _label(self, text: str, at: Point, kind: Kind) -> None:
        pill = {"boxstyle": "round,pad=0.18", "fc": "white", "ec": _COLOURS[kind], "lw": 0.5}
        self._write(text, at, _FIGURE, color=_INK, ha="center", bbox=pill)

    def _paint_link(self, link: Link, route: Route) -> None:
        points: list[Point] = []
        codes = []
        for start, bend, level, end in route.stretches:
            middle = (bend[0] + level[0]) / 2
            points += [start, bend, (middle, bend[1]), (middle, level[1]), level, end]
            joined = len(points) > 6 and points[-7] == start
            codes += [Path.LINETO if joined else Path.MOVETO, Path.LINETO, *[Path.CURVE4] * 3, Path.LINETO]
        at, way = (0, -1) if route.leftwards else (-1, 1)
        x, y = points[at]
        base, half = x - way * TIP, max(_thickness(link) / 2 + 1.5, 2.8)
        points[at] = base, y
        colour = _COLOURS[link.kind]
        line = {"lw": _thickness(link), "ls": "-" if link.weight else ":", "capstyle": "butt"}
        self._axes.add_artist(PathPatch(Path(points, codes), fill=False, ec=colour, alpha=0.8, **line))
        self._axes.add_artist(Polygon([(x, y), (base, y - half), (base, y + half)], fc=colour, lw=0))
        self._label(link.label, route.label, link.kind)

    def _paint_box(self, frame: Frame) -> None:
        box, sign = self._scene.boxes[frame.node], self._signs[frame.node]
        self._rectangle(frame, box.side, box.kind)
        step = _NAME * _LEADING
        first = frame.top + (frame.height - step * (len(sign.lines) - 1)) / 2
        for row, line in enumerate(sign.lines):
            self._write(line, (frame.left + _PAD, first + row * step), _NAME, bold=True)
        at = frame.left + frame.width - _PAD, first + (len(sign.lines) - 1) * step
        self._write(sign.note, at, _TEXT, ha="right")

    def _rectangle(self, frame: Frame, side: int, kind: Kind) -> None:
        edge = {"ec": "#8a8a8a", "lw": 0.6} if kind == "flow" else {"ec": _COLOURS[kind], "lw": 1.6}
        corner, shape = (frame.left, frame.top), "round,pad=0,rounding_size=3"
        patch = FancyBboxPatch(corner, frame.width, frame.height, boxstyle=shape, fc=_FILLS[side], zorder=3)
        patch.set(**edge)
        self._axes.add_artist(patch)

    def _paint_key(self, y: float) -> None:
        """Only what is in the picture."""
        scene, x = self._scene, 0.0
        meanings: dict[Kind, str] = {"flow": "flow, wider if larger", "full": "full", "marked": scene.marked}
        for kind, meaning in meanings.items():
            if any(link.kind == kind for link in scene.links):
                self._axes.plot([x, x + 18], [y, y], color=_COLOURS[kind], lw=4, solid_capstyle="butt")
                self._write(meaning, (x + 23, y), _TEXT)
                x += 38 + self._letters.width(meaning, _TEXT)
        if any(box.kind == "marked" for box in scene.boxes):
            self._rectangle(Frame(0, x, y - 5, 18, 10), 0, "marked")
            self._write(f"held back by the {scene.marked.split()[-1]}", (x + 23, y), _TEXT)


def _thickness(link: Link) -> float:
    return max(link.weight * _THICKEST, _THINNEST)
