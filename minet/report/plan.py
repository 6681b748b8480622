"""The plan, which is what a person acts on: the arcs that carry flow, the total, and what is left over."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from minet.report.aligning import Row, aligned_lines, sample
from minet.report.words import amount, arc_ends, objective, price
from minet.result import Result, Status

_CAUTIONS = {
    Status.INFEASIBLE: "NO FEASIBLE SOLUTION: this plan does not meet every requirement.",
    Status.UNBOUNDED: "UNBOUNDED SOLUTION: a cycle with no limit can make this plan cheaper without end.",
    Status.STOPPED: "STOPPED: the run did not finish, so this plan may be incomplete or too dear.",
}


class Plan:
    """Rows of text and exact numbers, for the screen and for a workbook alike."""

    def __init__(self, result: Result) -> None:
        self._result = result
        self.caution = _CAUTIONS.get(result.status, "")
        self.headings = ("From", "To", "Flow", "Unit cost", "Cost", "Note")
        self.arcs = np.flatnonzero(result.flow)

    def rows(self) -> Iterator[Row]:
        return map(self._row, self.arcs)

    def totals(self) -> Iterator[Row]:
        """The total, and a row for each node with supply left or demand unmet."""
        result, network = self._result, self._result.network
        yield "Total", "", "", "", Decimal(objective(network, result.objective)), ""
        left = result.surplus - np.minimum(result.unmet, 0)
        for title, amounts in ("Supply left", left), ("Demand unmet", result.unmet):
            for node in np.flatnonzero(amounts > 0):
                yield title, network.label(node), Decimal(amount(network, amounts[node])), "", "", ""

    def lines(self) -> Iterator[str]:
        """The headings, and then a line for each row."""
        typical = [*map(self._row, sample(self.arcs)), *self.totals()]
        return aligned_lines(self.headings, typical, self.rows(), self.totals())

    def _row(self, arc: int) -> Row:
        network, flow = self._result.network, int(self._result.flow[arc])
        cost = int(network.cost[arc])
        figures = amount(network, flow), price(network, cost), objective(network, flow * cost)
        return *arc_ends(network, arc), *map(Decimal, figures), "full" * bool(flow == network.capacity[arc])
