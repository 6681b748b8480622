"""Reading a problem from a table of arcs and a table of nodes."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from minet.errors import InputError
from minet.files.problems.collecting import Arcs, Numbers, spread
from minet.files.sheets.csv_rows import TOTALS_LEFT_OUT, Table, is_total
from minet.files.sheets.header import (
    ARC_COLUMNS,
    NODE_COLUMNS,
    arc_delimiter,
    node_delimiter,
    positions_of,
)
from minet.files.sheets.names import Listed, Nodes, Spellings, matches
from minet.files.sheets.numbers import TableNumbers
from minet.files.text.blocks import Text, open_text
from minet.files.text.fields import fields_in, integers
from minet.files.text.paths import FilePath
from minet.files.text.scanner import ROUNDED
from minet.limits import UNLIMITED
from minet.network import Network, zeros
from minet.numerics.digits import Decimals

# Each column of numbers, with what an empty cell stands for, and the value if there is no such column.
_ARC_NUMBERS = ("cost", "", 0), ("capacity", "inf", UNLIMITED), ("lower", "0", 0)


class NodeFileError(InputError):
    """The node table is at fault, so it is worth asking for another."""


class _NodeTable(NamedTuple):
    listed: Listed
    demand: Decimals  # one entry a row


class ArcTable:
    """An arc table that has been read, and waits for its node table."""

    def __init__(self, text: Text) -> None:
        """The text starts at its header row."""
        self._table = table = Table(text, arc_delimiter, "from and to")
        self._arcs, self._spellings, numbers = Arcs(text), Spellings(table), TableNumbers(table)
        at = table.columns(ARC_COLUMNS, ["from", "to", "cost"], ["capacity", "lower"])
        for lines, cells in table.batches(list(at.values()), ends=True):
            ends = [end for pair in zip(cells[at["from"]], cells[at["to"]], strict=True) for end in pair]
            spelled = self._spellings.number(ends, lines.repeat(2))
            cost, capacity, lower = (
                numbers.read(column, cells[at[column]], lines, empty)
                if column in at
                else integers(np.full(lines.size, missing))
                for column, empty, missing in _ARC_NUMBERS
            )
            self._arcs.add(lines, spelled[0::2], spelled[1::2], cost, capacity, lower)
        numbers.settle({"cost": self._arcs.cost, "capacity": self._arcs.capacity, "lower": self._arcs.lower})

    def network(self, node_path: FilePath | None) -> Network:
        """The problem. This uses the arcs up, so it can be called only once."""
        listed, rows = None, Decimals(zeros(0), 0)
        with _blaming_node_file():
            if node_path is not None:
                listed, rows = _read_nodes(node_path, self._spellings.cells)
            nodes = Nodes(self._spellings, listed)
            nodes.add_listed()
        node_of = nodes.add_arc_ends()
        passable = np.ones(len(nodes.names), np.bool_)
        for ends in self._arcs.tail.array(), self._arcs.head.array():
            ends[:] = node_of[ends]
            passable &= np.bincount(ends, minlength=passable.size) > 0
        nodes.point_out_stranded(np.setdiff1d(np.flatnonzero(rows.digits), node_of), node_of)
        nodes.point_out_dead_ends(passable, node_of)
        notices = self._table.notices + (listed.table.notices if listed else [])
        if not listed:
            notices.append(
                f"{self._table.text.name}: no node table is given, so no node has supply or demand."
            )

        def demand_error(node: int, cause: str) -> InputError:
            assert listed  # without a node table every requirement is 0
            return NodeFileError(str(listed.table.text.error(listed.lines[node], cause)))

        demand = spread(rows, np.arange(rows.digits.size), len(nodes.names))
        return self._arcs.network(demand, demand_error, names=nodes.shown(), notices=tuple(notices))


@contextlib.contextmanager
def _blaming_node_file() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise NodeFileError(str(error)) from None


def _read_nodes(path: FilePath, arc_names: list[str]) -> _NodeTable:
    with open_text(path) as text:
        table = Table(text, node_delimiter, "node and demand or supply (node may also be name or id)")
        at = table.columns(NODE_COLUMNS, [], ["demand", "supply"])
        names: dict[int, list[str]] = {
            position: [] for position in positions_of(NODE_COLUMNS["node"], table.header)
        }
        numbers, amounts = TableNumbers(table), {column: Numbers() for column in at}
        lines: list[int] = []
        for rows in table.batches([*names, *at.values()]):
            lines += rows.lines.tolist()
            for position, cells in names.items():
                cells += rows.cells[position]
            for column, amount in amounts.items():
                amount.add(numbers.read(column, rows.cells[at[column]], rows.lines, "0"))
            if all(len(set(rows.cells[position])) < rows.lines.size - 1 for position in names):
                break  # a node is repeated even without a row of totals, so the table will be refused
    numbers.settle(amounts)
    # A table may have both an id and a name. The one that the arcs use counts.
    used = max(names.values(), key=lambda cells: matches(cells, arc_names) if len(names) > 1 else 0)
    listed = Listed(table, used, lines)
    demand = _net_demand(listed, {column: amount.decimals() for column, amount in amounts.items()})
    return _without_totals(_NodeTable(listed, demand), arc_names)


def _without_totals(nodes: _NodeTable, arc_names: list[str]) -> _NodeTable:
    """A row that is called Total, adds up the others and has no arc is no node."""
    (table, cells, lines), demand = nodes
    row = next((row for row in reversed(range(len(cells))) if is_total(cells[row])), None)
    if row is None or len(cells) < 2 or matches([cells[row]], arc_names):
        return nodes
    values = np.sign(demand.digits) * demand.sizes()
    if abs(values.sum() - 2 * values[row]) > 1e-9 * np.abs(values).sum():
        return nodes
    table.notice(lines[row], TOTALS_LEFT_OUT)
    places = demand.places if isinstance(demand.places, int) else np.delete(demand.places, row)
    return _NodeTable(
        Listed(table, [*cells[:row], *cells[row + 1 :]], [*lines[:row], *lines[row + 1 :]]),
        demand._replace(digits=np.delete(demand.digits, row), places=places),
    )


def _net_demand(listed: Listed, amounts: dict[str, Decimals]) -> Decimals:
    """Demand less supply, exactly."""
    if "supply" not in amounts:
        return amounts["demand"]
    supply = amounts["supply"]
    if "demand" not in amounts:
        return supply._replace(digits=-supply.digits)
    demand = amounts["demand"]
    for column, other in ("supply", "demand"), ("demand", "supply"):
        for row in np.flatnonzero(amounts[column].digits < 0)[:1]:
            listed.table.notice(listed.lines[row], f"a negative {column} counts as {other}.")
    places = [np.broadcast_to(amount.places, len(listed.lines)).tolist() for amount in (demand, supply)]
    differences = map(_difference, demand.digits.tolist(), supply.digits.tolist(), *places)
    fields = fields_in(list(differences))
    for row in np.flatnonzero(fields.kind > ROUNDED)[:1]:
        raise listed.table.text.error(
            listed.lines[row], "supply and demand differ too much in size for 64 bits"
        )
    net = Numbers()
    net.add(fields)
    difference = net.decimals()
    return difference._replace(inexact=difference.inexact or demand.inexact or supply.inexact)


def _difference(digits: int, less: int, places: int, less_places: int) -> str:
    finest = max(places, less_places)
    return f"{digits * 10 ** (finest - places) - less * 10 ** (finest - less_places)}e{-finest}"
