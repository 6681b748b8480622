"""The plan, which is what a person acts on: the arcs that carry flow, the total, and what is left over."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from minet.network import Integers, Network
from minet.report.aligning import Row, aligned_lines, sample
from minet.report.words import amount, arc_ends, measure, objective, price, total
from minet.result import Result, Status

_NOISE_RATIO = 10**13
_CAUTIONS = {
    Status.INFEASIBLE: "NO FEASIBLE SOLUTION: this plan does not meet every requirement.",
    Status.UNBOUNDED: "UNBOUNDED SOLUTION: a cycle with no limit improves this plan without end.",
    Status.STOPPED: "STOPPED: the run did not finish, so this plan is not the answer.",
}


def noise(network: Network, among: int | None = None) -> int:
    """What floats may leave over, as in 0.1 + 0.2 - 0.3, among amounts like this one or the demands."""
    if not network.precision.keys() - {"cost"}:
        return 0
    return int(network.demand.max(initial=0) if among is None else among) // _NOISE_RATIO


def is_full(result: Result, arc: int) -> bool:
    flow = int(result.flow[arc])
    return 0 <= int(result.network.capacity[arc]) - flow <= noise(result.network, abs(flow))


def left_over(result: Result) -> Integers:
    """The supply that stays at each node, because it is not needed or cannot leave."""
    left = result.surplus - np.minimum(result.unmet, 0)
    left[list(result.network.meaning.unlimited)] = 0  # the rest of a stand-in is no figure of the user's
    left[left <= noise(result.network)] = 0
    return left


class Plan:
    """Rows of text and exact numbers, for the screen and for a workbook alike."""

    def __init__(self, result: Result) -> None:
        self._result = result
        word, self._sign = measure(result.network)
        self._has_prices = word != "flow"
        self.caution = _CAUTIONS.get(result.status, "")
        self.headings = (
            "From",
            "To",
            "Flow",
            *[f"Unit {word}", word.capitalize()] * self._has_prices,
            "Note",
        )
        self.arcs = result.carrying()
        if least := noise(result.network):  # which is left out, unless a huge cost makes it count
            flow, cost = (np.abs(c[self.arcs]).astype(object) for c in (result.flow, result.network.cost))
            self.arcs = self.arcs[(flow > least) | (flow * cost > abs(result.objective) // _NOISE_RATIO)]
        if not self._has_prices:  # a maximum flow's way back is not the user's
            self.arcs = self.arcs[self.arcs < result.network.arcs - 1]

    def rows(self) -> Iterator[Row]:
        return map(self._row, self.arcs)

    def totals(self) -> Iterator[Row]:
        """The total, and a row for each node with supply left or demand unmet."""
        result, network = self._result, self._result.network
        blanks = ("", "") * self._has_prices
        yield "Total", "", *blanks, Decimal(total(network, result.objective)), ""
        for title, amounts in ("Supply left", left_over(result)), ("Demand unmet", result.unmet):
            for node in np.flatnonzero(amounts > 0).tolist():
                figure = Decimal(amount(network, amounts[node]))
                yield (
                    "Unpaired" if network.meaning.assignment else title,
                    network.label(node),
                    figure,
                    *blanks,
                    "",
                )

    def lines(self) -> Iterator[str]:
        """The headings, and then a line for each row."""
        totals = list(self.totals())
        return aligned_lines(
            self.headings, [*map(self._row, sample(self.arcs)), *totals], self.rows(), totals
        )

    def _row(self, arc: int) -> Row:
        network, flow = self._result.network, int(self._result.flow[arc])
        figures, cost = [amount(network, flow)], self._sign * int(network.cost[arc])
        if self._has_prices:
            figures += price(network, cost), objective(network, flow * cost)
        return *arc_ends(network, arc), *map(Decimal, figures), "full" * is_full(self._result, arc)
