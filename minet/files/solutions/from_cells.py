"""Reading a solution's arcs or nodes like any other table, since a spreadsheet may have saved them."""

import math
from functools import partial

from minet.errors import InputError
from minet.files.sheets.numbers import TableNumbers
from minet.files.sheets.sheet import is_total
from minet.files.sheets.sources import sheets_in
from minet.files.sheets.table import Table, find_table
from minet.files.solutions.claim_builder import LABELS, Listing
from minet.files.solutions.exact_cells import cells_in
from minet.files.text.blocks import Text
from minet.files.text.spelling import name_in
from minet.network import Integers

# A spreadsheet keeps 15 digits. A longer number also stands in full, as text, under a heading that starts so.
DIGITS, EXACT = 15, "exact_"


def read_cells(text: Text, *listings: Listing) -> None:
    """Fill each listing from the sheet that has its columns. A CSV file is one sheet."""
    sheets = sheets_in(text)
    for listing in listings:
        if not (table := find_table(sheets, listing.fields.needed)):
            raise text.error(
                None, f"expected a header row with the columns {', '.join(listing.fields.needed)}"
            )
        _read_table(table, listing)


def _read_table(table: Table, listing: Listing) -> None:
    fields = [*listing.fields.needed, *listing.fields.optional]
    at, exact_at = table.positions(fields), table.positions([EXACT + name for name in fields])
    numbers = TableNumbers(table)
    for lines, cells in table.batches([*at.values(), *exact_at.values()], ends="arc" in at):
        if "node" in at and is_total(last := cells[at["node"]][-1]) and not listing.finder.knows(last):
            lines = lines[:-1]
        batch = {}
        for name, position in at.items():
            texts = cells[position][: lines.size]
            if name not in (*LABELS, "status"):
                texts = numbers.plain(name, texts, lines)
            elif table.sheet.delimiter and "'" in "".join(texts):
                texts = list(map(name_in, texts))
            if EXACT + name in exact_at:
                texts = list(map(_in_full, texts, cells[exact_at[EXACT + name]]))
            batch[name] = cells_in(texts, partial(_error, table, lines, position))
        listing.add(batch)
        if listing.overflows:
            return
    for name, rows in numbers.thousands():
        listing.multiply(name, rows, 1000)


def _in_full(rounded: str, exact: str) -> str:
    """A number that was edited counts as it stands."""
    try:
        return exact if math.isclose(float(rounded), float(exact), rel_tol=10.0 ** (1 - DIGITS)) else rounded
    except ValueError:
        return rounded


def _error(table: Table, lines: Integers, position: int, row: int, message: str) -> InputError:
    return table.error(int(lines[row]), message, position)
