"""A solution as two CSV files: one row for each arc, and one row for each node."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import chain

from minet.files.sheets.csv_rows import Table, is_total
from minet.files.sheets.header import delimiter_of
from minet.files.sheets.numbers import TableNumbers
from minet.files.solutions.claim_builder import LABELS, Sheet
from minet.files.solutions.exact_cells import cells_at, cells_in, line_error
from minet.files.solutions.named_columns import Prices, named_columns, price_columns
from minet.files.text.blocks import Block, Text
from minet.files.text.formatting import csv_table
from minet.files.text.scanner import WORD
from minet.files.text.spelling import csv_field, name_in
from minet.files.text.templates import Template
from minet.result import Result

_WORDS = {*LABELS, "status"}


def csv_bytes(result: Result, arc_prices: Prices, node_prices: Prices) -> tuple[Iterator[bytes], ...]:
    """The arc file and the node file, in chunks."""
    network = result.network
    arcs, nodes = named_columns(result, csv_field, nothing="")
    return (
        csv_table(network, network.arcs, arcs | price_columns(arc_prices)),
        csv_table(network, network.own_nodes, nodes | price_columns(node_prices)),
    )


def header_delimiter(fields: Sequence[str], line: bytes) -> str | None:
    """The delimiter under which the line names all these fields, if there is one."""
    return delimiter_of(line, *([field] for field in fields))


def read_plain_csv(text: Text, sheet: Sheet) -> bool:
    """Read either file at the scanner's speed. Gives up, with False, unless it is as plain as ours."""
    top = next(text, Block(b"\n", 1))
    heading = top.data.partition(b"\n")[0]
    text.put_back(top.after(len(heading) + 1))
    names = heading.decode(errors="replace").split(",")
    known = [name for name in chain(*sheet.fields) if name in names]
    is_plain = re.fullmatch(rb"[a-z_,]+", heading) and len(set(names)) == len(names)
    if not is_plain or not set(sheet.fields.needed) <= set(known):
        return False
    template, unquote = Template([b"", *[b","] * (len(names) - 1), b"\n"], escape=b'"'), cache(_unquoted)
    for block in text:
        found, end = template.match(block.data, 0)
        error = partial(line_error, text, range(block.line, text.lines + 1))
        batch = {name: cells_at(block.data, found[names.index(name)], unquote, error) for name in known}
        if end < len(block.data) or any((batch[name].kind == WORD).any() for name in set(known) - _WORDS):
            return False
        sheet.add(batch)
        if sheet.overflows:
            return False
    return True


def _unquoted(field: bytes) -> str:
    text = field.decode(errors="surrogateescape")
    return name_in(text[1:-1].replace('""', '"') if text.startswith('"') else text)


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
            batch[name] = cells_in(texts, partial(line_error, text, lines))
        sheet.add(batch)
        if sheet.overflows:
            return
    for name, rows in numbers.thousands():
        sheet.multiply(name, rows, 1000)
