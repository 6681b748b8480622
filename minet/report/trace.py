"""The lines that appear while a run goes on: the trace, and the end of each phase."""

from collections.abc import Callable, Iterable

from minet.engine.watcher import Iteration, TreeNode, Watcher
from minet.network import OUTSIDE, Network
from minet.parameters import Parameters
from minet.printable import decimal_text, printable
from minet.report.words import PHASE_NAMES, amount, phase_value
from minet.result import Phase

_MEASURES = {1: "infeasibility", 2: "objective"}
_TRACE_WIDTHS = 6, 5, 8, 8, 8, 13, 8, 8, 6
_BASIS_WIDTHS = 12, 8, 8, 8, 13


class Printer(Watcher):
    """Reports a run through `write`, which works like print: it gets whole lines, and ends the last one."""

    def __init__(self, network: Network, parameters: Parameters, write: Callable[[str], None]) -> None:
        self._network = network
        self._columns = 6 if parameters.tra == 1 else 9
        self._write = write
        self._headed_phase: int | None = None

    def iterations(self, iterations: list[Iteration]) -> None:
        lines = []
        for iteration in iterations:
            if iteration.phase != self._headed_phase:
                self._headed_phase = iteration.phase
                lines.append(self._heading(iteration.phase))
            lines.append(self._trace_line(iteration))
        if lines:
            self._write("\n".join(lines))

    def basis(self, phase: int, tree: list[TreeNode]) -> None:
        rows = [("node", "parent", "variable", "flow", "w")]
        for node, parent, variable, flow, potential in tree:
            above = "root" if parent == OUTSIDE else self._label(parent)
            figures = amount(self._network, flow), self._dual(phase, potential)
            rows.append((self._label(node), above, self._variable(variable), *figures))
        self._write("\n".join(f"{'':6}|{_aligned(row, _BASIS_WIDTHS)}" for row in rows))
        self._headed_phase = None

    def phase_ended(self, phase: Phase) -> None:
        self._write(
            f"End of {PHASE_NAMES[phase.number]}: iterations {phase.iterations}, "
            f"degenerate {phase.degenerate}, "
            f"{_MEASURES[phase.number]} {phase_value(self._network, phase.number, phase.value)}"
        )

    def _heading(self, phase: int) -> str:
        titles = "iter", "phase", "enters", "leaves", "step", _MEASURES[phase], "d(j)", "scanned", "cycle"
        return _aligned(titles[: self._columns], _TRACE_WIDTHS)

    def _trace_line(self, iteration: Iteration) -> str:
        number, phase, entering, leaving, step, value, gain, scanned, cycle_length = iteration
        fields = [number, phase, self._variable(entering), self._variable(leaving)]
        fields += amount(self._network, step), phase_value(self._network, phase, value)
        if self._columns > len(fields):
            fields += self._dual(phase, gain), scanned, cycle_length
        return _aligned(fields, _TRACE_WIDTHS)

    def _label(self, node: int) -> str:
        return printable(self._network.label(node))

    def _variable(self, variable: int) -> str:
        return str(variable) if variable > 0 else f"-{self._label(-variable - 1)}"

    def _dual(self, phase: int, scaled: int) -> str:
        return decimal_text(scaled, 0 if phase == 1 else self._network.cost_places)


def _aligned(fields: Iterable[object], widths: tuple[int, ...]) -> str:
    return " ".join(str(field).rjust(width) for field, width in zip(fields, widths, strict=False))
