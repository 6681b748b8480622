"""The picture of a comparison: the course of each phase, and the times."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from minet.cli.comparison import Curves, fastest
from minet.errors import InputError
from minet.files.text.atomic import write_files
from minet.network import Network
from minet.printable import printable
from minet.report import Run, picture
from minet.result import Status

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_WIDE_RANGE = 30  # figures further apart than this go on a logarithmic axis


def check(path: str) -> None:
    """Refuse before the runs what would fail after them."""
    picture.require()
    if Path(path).suffix.lower() not in picture.ENDINGS:
        raise InputError(f"{path}: the name of a plot must end in one of {', '.join(picture.ENDINGS)}")


def draw(
    path: str, title: str, network: Network, runs: Sequence[Run], curves: Sequence[Curves], protect: list[str]
) -> None:
    with picture.own_style():
        content = picture.file_of(_figure(title, network, runs, curves), Path(path).suffix.lower())
    write_files({Path(path): [content]}, protect)


def _figure(title: str, network: Network, runs: Sequence[Run], curves: Sequence[Curves]) -> "Figure":
    from matplotlib.figure import Figure  # optional, and slow to load

    bars_height = 0.9 + 0.25 * min(len(runs), 60)
    figure = Figure(figsize=(10, 4.2 + bars_height), dpi=110, layout="constrained")
    heading = f"{printable(title)}: {network.nodes} nodes, {network.arcs} arcs"
    figure.suptitle(heading, fontweight="bold")
    grid = figure.add_gridspec(2, 1, height_ratios=[4, bars_height])
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    left, right = top.subplots(1, 2)
    _draw_phase(left, 1, curves, 10**network.flow_places)
    left.set(title="Phase-I", ylabel="infeasibility")
    _draw_phase(right, 2, curves, 10 ** (network.flow_places + network.cost_places))
    right.set(title="Phase-II", ylabel="objective")
    _draw_times(bottom.subplots(), runs)
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _draw_phase(axes: "Axes", phase: int, curves: Sequence[Curves], scale: int) -> None:
    ends = []
    courses = [curve.points(phase) for curve in curves]
    for index, points in enumerate(courses):
        if points:
            numbers, values = [number for number, _ in points], [value / scale for _, value in points]
            dashes = ["-", "--", ":"][index // 10 % 3]  # there are ten colours
            width = 1.5 + 2.5 * min(courses[index + 1 :].count(points), 2)  # shows from under its equals
            axes.plot(numbers, values, dashes, color=f"C{index}", linewidth=width)
            axes.plot(numbers[-1], values[-1], "o", color=f"C{index}", markersize=width + 4)
            ends.append(numbers[-1])
    if not ends:
        axes.text(0.5, 0.5, "no iterations", ha="center", transform=axes.transAxes, color="grey")
        axes.set(xticks=[], yticks=[])
    elif max(ends) > _WIDE_RANGE * min(ends):
        axes.set_xscale("log")
    else:
        axes.locator_params(axis="x", integer=True)
    axes.set_xlabel("iteration")
    axes.grid(alpha=0.25)


def _draw_times(axes: "Axes", runs: Sequence[Run]) -> None:
    """The bars have the colours of the curves, and so serve as their legend."""
    unit, per_second = ("s", 1) if max(run.seconds for run in runs) >= 1 else ("ms", 1000)
    times = [run.seconds * per_second for run in runs]
    rows = range(len(runs))
    stripes = [["", "||", "...."][row // 10 % 3] for row in rows]  # like the dashes of their curves
    bars = axes.barh(rows, times, color=[f"C{row}" for row in rows], hatch=stripes, edgecolor="white")
    best = fastest(runs)
    labels = [
        f"{format(time, '#.3g').rstrip('.')} {unit}{_remark(run, best)}"
        for time, run in zip(times, runs, strict=True)
    ]
    axes.bar_label(bars, labels, padding=4, fontsize="small")
    axes.set_yticks(rows, [run.setting for run in runs])
    axes.invert_yaxis()
    axes.margins(x=0.18, y=0.02)
    axes.set(title="Solution time", xlabel="seconds" if unit == "s" else "milliseconds")


def _remark(run: Run, best: Run | None) -> str:
    if run.status is Status.STOPPED:
        return ", stopped"
    return ", fastest" if run is best else ""
