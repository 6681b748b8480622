"""A solution as two CSV files: one row for each arc, and one row for each node."""

from collections.abc import Iterator, Sequence
from functools import partial

from minet.errors import InputError
from minet.files.sheets.csv_rows import Table, is_total
from minet.files.sheets.header import delimiter_of
from minet.files.sheets.numbers import TableNumbers
from minet.files.solutions.claim_builder import LABELS, Sheet
from minet.files.solutions.exact_cells import cells_in
from minet.files.solutions.named_columns import NamedColumns, named_columns
from minet.files.text.blocks import Text
from minet.files.text.formatting import delimited_rows
from minet.files.text.spelling import byte_order_mark, csv_field, name_in
from minet.network import Integers
from minet.result import Result


def csv_bytes(result: Result) -> tuple[Iterator[bytes], Iterator[bytes]]:
    """The arc file and the node file, in chunks."""
    network = result.network
    arcs, nodes = named_columns(result, csv_field, nothing="")
    mark = byte_order_mark(network.names)
    return _file(mark, network.arcs, arcs), _file(mark, network.nodes, nodes)


def _file(mark: bytes, count: int, columns: NamedColumns) -> Iterator[bytes]:
    yield mark + ",".join(columns).encode() + b"\n"
    yield from delimited_rows(count, ",", *columns.values())


def header_delimiter(fields: Sequence[str], line: bytes) -> str | None:
    """The delimiter under which the line names all these fields, if there is one."""
    return delimiter_of(line, *([field] for field in fields))


def read_csv(text: Text, sheet: Sheet) -> None:
    """Read either file like any other table, since it may have been through a spreadsheet."""
    needs, extras = sheet.fields
    table = Table(text, partial(header_delimiter, needs), f"the columns {', '.join(needs)}")
    at = table.columns({name: [name] for name in (*needs, *extras)}, needs, extras)
    numbers = TableNumbers(table)
    for lines, cells in table.batches(list(at.values()), ends="arc" in at):
        if "node" in at and is_total(last := cells[at["node"]][-1]) and not sheet.finder.knows(last):
            lines = lines[:-1]
        batch = {}
        for name, position in at.items():
            texts = cells[position][: lines.size]
            if name in LABELS:
                texts = [name_in(cell) for cell in texts] if "'" in "".join(texts) else texts
            elif name != "status":
                texts = numbers.plain(name, texts, lines)
            batch[name] = cells_in(texts, partial(_error, text, lines))
        sheet.add(batch)
        if sheet.overflows:
            return
    for name, rows in numbers.thousands():
        sheet.multiply(name, rows, 1000)


def _error(text: Text, lines: Integers, row: int, message: str) -> InputError:
    return text.error(int(lines[row]), message)
