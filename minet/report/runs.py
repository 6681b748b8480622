"""Several runs of one problem, side by side."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from minet.numerics.refining import TOLERANCE
from minet.parameters import Parameters
from minet.report.words import objective
from minet.result import Result, Status

_HEADINGS = "#", "Settings", "Phase-I", "Phase-II", "Degen", "Priced", "Seconds", "Result"
_LEFT_ALIGNED = "Settings", "Result"


class Run(NamedTuple):
    """The figures of a result, without its arrays."""

    parameters: Parameters
    status: Status
    outcome: str  # the objective if optimal, otherwise the status
    phase_iterations: tuple[int, ...]
    degenerate: int
    priced: int
    seconds: float
    objective: Fraction = Fraction(0)
    tolerance: Fraction = Fraction(0)  # by how much floats let the objective miss the least
    is_changed: bool = False  # whether the problem was no longer the file's

    @classmethod
    def of(cls, result: Result, is_changed: bool = False) -> Self:
        status, network = result.status, result.network
        outcome = objective(network, result.objective) if status is Status.OPTIMAL else status.value
        iterations = tuple(phase.iterations for phase in result.phases)
        figures = iterations, result.degenerate, result.priced, result.seconds
        value = Fraction(result.objective, 10 ** (network.cost_places + network.flow_places))
        tolerance = Fraction(TOLERANCE) * max(abs(value), _terms(result.image)) if network.precision else 0
        return cls(result.parameters, status, outcome, *figures, value, Fraction(tolerance), is_changed)

    def agrees_with(self, other: "Run") -> bool:
        is_near = abs(self.objective - other.objective) <= self.tolerance + other.tolerance
        return self.status is other.status and (is_near or self.status is not Status.OPTIMAL)

    @property
    def iterations(self) -> int:
        return sum(self.phase_iterations)

    @property
    def setting(self) -> str:
        """The parameters that had an effect, as typed. ksc=1 and switches that are off go unsaid."""
        values = self.parameters
        if values.aut:
            return "aut=1"
        names = ["msp", "npa"] if values.msp == 2 else ["msp", "nsc", *["ksc"] * (values.ksc > 1), "kvc"]
        names += ["deg"] * values.deg + ["qvf"] * values.qvf
        return ",".join(f"{name}={getattr(values, name)}" for name in names)


def _terms(result: Result) -> Fraction:
    """The sum of |cost * flow|."""
    network, arcs = result.network, result.carrying()
    size = np.abs(network.cost[arcs].astype(float)) @ np.abs(result.flow[arcs].astype(float))
    return Fraction(size) / Fraction(10) ** (network.cost_places + network.flow_places)


def table_of_runs(
    runs: Sequence[Run], *, first: int = 1, marked: Run | None = None, width: int | None = None
) -> list[str]:
    """The runs, numbered from `first`. Where a window is too narrow, the longest figures give way."""
    shortest = min(run.seconds for run in runs)
    decimals = 3 + (shortest < 0.1) + (shortest < 0.01)
    for gap, brief in ("  ", False), (" ", False), (" ", width is not None):
        rows = [list(_HEADINGS)]
        for number, run in enumerate(runs, first):
            phases = [*map(str, run.phase_iterations), "-", "-"][:2]
            share = f"{run.degenerate / run.iterations:.0%}" if run.iterations else "-"
            priced = f"{run.priced / 1e6:.0f}M" if brief and run.priced >= 1e7 else str(run.priced)
            seconds = f"{'*' * (run is marked)}{run.seconds:.{decimals}f}"
            outcome = run.status.value if brief else run.outcome
            rows.append(
                ["*" * run.is_changed + str(number), run.setting, *phases, share, priced, seconds, outcome]
            )
        lines = _aligned(rows, gap)
        if max(map(len, lines)) <= (width or 80):
            break
    return lines + ["* on a changed problem"] * any(run.is_changed for run in runs)


def _aligned(rows: list[list[str]], gap: str) -> list[str]:
    columns = []
    for heading, cells in zip(_HEADINGS, zip(*rows, strict=True), strict=True):
        pad = str.ljust if heading in _LEFT_ALIGNED else str.rjust
        size = max(map(len, cells))
        columns.append([pad(cell, size) for cell in cells])
    return [gap.join(row).rstrip() for row in zip(*columns, strict=True)]
