"""What moved between the run before a change and the run after it."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.printable import decimal_text
from minet.report.aligning import Row, aligned_lines
from minet.report.plan import noise
from minet.report.words import arc_ends, counted, figure, measure, total
from minet.result import Result, Status

_MOST_ARCS = 8


def movement_lines(before: Result, after: Result) -> list[str]:
    old, new = before.network, after.network
    line = f"Total {measure(new)[0]}: {_outcome(before)} before the change, {_outcome(after)} now"
    if not before.status is after.status is Status.OPTIMAL:
        return [f"{line}."]
    places = max(network.cost_places + network.flow_places for network in (old, new))
    rise = int((Fraction(_outcome(after)) - Fraction(_outcome(before))) * 10**places)
    line += f" ({'+' * (rise > 0)}{decimal_text(rise, places)})." if rise else " (the same)."
    if not (
        old.names == new.names and np.array_equal(old.tail, new.tail) and np.array_equal(old.head, new.head)
    ):
        return [line, "The arcs are not the same, so the flows are not compared."]
    return [line, *_flow_lines(before, after)]


def _outcome(result: Result) -> str:
    return total(result.network, result.objective) if result.status is Status.OPTIMAL else result.status.value


def _flow_lines(before: Result, after: Result) -> list[str]:
    old, new = before.network, after.network
    places = max(old.flow_places, new.flow_places)

    def finest(network: Network, amounts: Integers) -> Any:
        finer = places - network.flow_places
        return amounts.astype(object) * 10**finer if finer else amounts

    was, now = finest(old, before.flow), finest(new, after.flow)
    moved = np.flatnonzero((was != now)[: -1 if measure(new)[0] == "flow" else None])
    change = now[moved].astype(object) - was[moved].astype(object)
    is_real = np.abs(change) > max(noise(n) * 10 ** (places - n.flow_places) for n in (old, new))
    moved, change = moved[is_real], change[is_real]
    if not len(moved):
        return ["No flow has moved."]
    rows: list[Row] = []
    for at in np.argsort(-np.abs(change), kind="stable")[:_MOST_ARCS]:
        arc = moved[at]
        figures = (Decimal(figure(new, scaled, places)) for scaled in (was[arc], now[arc], change[at]))
        rows.append((*arc_ends(new, arc), *figures))
    which = ", the most on these" * (len(moved) > len(rows))
    lines = [f"The flow has moved on {counted(len(moved), 'arc')}{which}:"]
    lines += aligned_lines(("From", "To", "Before", "Now", "Change"), rows, rows)

    # Each run starts afresh, so among equal optima it may land on another although nothing forces it to.
    within = (was[moved] <= finest(new, new.capacity[moved])) | (new.capacity[moved] == UNLIMITED)
    is_tie = (
        np.array_equal(finest(old, old.demand), finest(new, new.demand))
        and (within & (was[moved] >= finest(new, new.lower[moved]))).all()
        and change @ new.cost[moved].astype(object) == 0
        and (measure(new)[0] != "flow" or was[-1] == now[-1])
    )
    return lines + ["The plan before is still as good: the two are tied."] * bool(is_tie)
