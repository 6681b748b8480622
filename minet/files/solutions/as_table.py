"""The guide's solution table: n arc records and then m node records, in aligned columns."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

import numpy as np

from minet.files.solutions.claim_builder import ClaimBuilder
from minet.files.solutions.exact_cells import Cells, cells_at, json_text, line_error
from minet.files.solutions.named_columns import NamedColumns, named_columns
from minet.files.text.blocks import Block, Text, quoted
from minet.files.text.formatting import (
    Column,
    format_rows,
    looped_heads,
    row_numbers,
    row_slices,
)
from minet.files.text.scanner import EMPTY, INTEGER, ROUNDED, Records, scan, syntax
from minet.files.text.templates import Spans
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.printable import decimal_text
from minet.report.aligning import screen_width
from minet.result import Result

# The fields of each record, under the names that ClaimBuilder knows. The status may be blank.
_ARC_FIELDS = ("arc", "from", "to", "status", "flow", "capacity", "cost", "v")
_NODE_FIELDS = ("node", "type", "status", "unmet", "demand", "potential")
_NODE_HEADINGS = ("node", "type", "status", "value", "requirement", "w")

_WIDEST_NAME = 32  # a longer name pushes its own line out, instead of widening all
_SYNTAX = syntax(initials=b"#")


def table_bytes(result: Result, headings: bool = False) -> Iterator[bytes]:
    """The table, in chunks of whole lines."""
    network = result.network
    arcs, nodes = named_columns(result, _name_field, nothing="")
    yield from _section(network.arcs, _arc_columns(result, arcs), _ARC_FIELDS if headings else ())
    if headings:
        yield b"\n"
    yield from _section(network.own_nodes, _node_columns(network, nodes), _NODE_HEADINGS if headings else ())


def _arc_columns(result: Result, arcs: NamedColumns) -> list[Column]:
    arcs["to"] = arcs["to"]._replace(values=partial(looped_heads, result.network))
    arcs["capacity"] = arcs["capacity"]._replace(special=(UNLIMITED, "inf"))
    reduced = arcs["reduced_cost"]
    arcs["v"] = reduced._replace(values=lambda rows: np.maximum(-reduced.at(rows), 0))
    return [arcs[name] for name in _ARC_FIELDS]


def _node_columns(network: Network, nodes: NamedColumns) -> list[Column]:
    if names := nodes["node"].words:
        nodes["node"] = Column(row_numbers, words=["-" + name for name in names[: network.own_nodes]])
    else:
        nodes["node"] = Column(lambda rows: -row_numbers(rows) - network.first_node, special=(0, "-0"))
    nodes["type"] = Column(lambda rows: -np.sign(network.demand[rows]))
    nodes["demand"] = nodes["demand"]._replace(special=(-UNLIMITED, "-inf"))
    return [nodes[name] for name in _NODE_FIELDS]


def _section(count: int, columns: list[Column], headings: Sequence[str]) -> Iterator[bytes]:
    parts: list[str | Column] = []
    titles = []
    for column, title in zip(columns, headings or [""] * len(columns), strict=True):
        if column.words is None:
            width = max(_number_width(column, count), len(title))
            parts += [column._replace(width=width), "  "]
            titles.append(title.rjust(width))
        else:
            sizes = [screen_width(word) for word in column.words]
            width = min(max([len(title), *sizes]), _WIDEST_NAME)
            padded = [word + " " * (width - size) for word, size in zip(column.words, sizes, strict=True)]
            parts += [column._replace(words=padded), "  "]
            titles.append(title.ljust(width))
    if headings:
        yield ("  ".join(titles) + "\n").encode()
    yield from format_rows(count, *parts[:-1], "\n")


def _number_width(column: Column, count: int) -> int:
    """Room for the longest whole part and the longest fraction."""
    low = high = divisor = 0
    special = ""
    for rows in row_slices(count, 1 << 15):
        values = column.at(rows)
        if column.special and (is_special := values == column.special[0]).any():
            special, values = column.special[1], values[~is_special]
        low, high = int(values.min(initial=low)), int(values.max(initial=high))
        if column.places and divisor % 10 == 0:
            divisor = int(np.gcd.reduce(values, initial=divisor))
    whole = max(
        len(decimal_text(end + column.offset, column.places).partition(".")[0]) for end in (low, high)
    )
    return max(whole + len("".join(decimal_text(divisor, column.places).partition(".")[1:])), len(special))


def _name_field(name: str) -> str:
    """The name as one field that is harmless on a terminal: as it is, or else as a JSON string."""
    if name and name.isprintable() and " " not in name and '"' not in name:
        return name
    escaped = (c if c.isprintable() and c not in '"\\' else json.dumps(c)[1:-1] for c in name)
    return '"' + "".join(escaped).replace("\x7f", r"\u007f") + '"'


def read_table(text: Text, builder: ClaimBuilder) -> None:
    """Comments, lines without a number, and a title above the first record are passed over."""
    unquote = cache(json_text)
    for block in text:
        records = scan(block._replace(data=_without_quoted(block.data)), _SYNTAX)
        is_node = np.frombuffer(block.data, np.uint8)[records.start[records.first]] == ord("-")
        wanted = np.logical_or.reduceat(records.kind <= ROUNDED, records.first)
        if not builder.records:
            wanted &= np.logical_or.accumulate(wanted & (is_node | (records.kind[records.first] == INTEGER)))
        arcs, nodes = records.part(wanted & ~is_node), records.part(wanted & is_node)
        records.start[nodes.first] += 1  # the minus sign is no part of the node
        records.digits[nodes.first] *= -1
        for listing, part, names in (builder.arcs, arcs, _ARC_FIELDS), (builder.nodes, nodes, _NODE_FIELDS):
            if part.first.size:
                fields = _fields(text, block, part, names)
                listing.add({name: _cells(text, block, part, at, unquote) for name, at in fields.items()})
            if listing.overflows:
                return
        text.tally(int(wanted.sum()))
    if not builder.records and builder.nodes.expected:
        raise text.error(None, "found no records, expected a solution as a table, CSV, JSON or a workbook")


def _without_quoted(data: bytes) -> bytes:
    """The text with an x for each byte of a quoted name, so that offsets hold for the text itself."""
    if b'"' not in data:
        return data
    codes = np.frombuffer(data.replace(rb"\\", b"xx").replace(rb"\"", b"xx"), np.uint8)
    in_quotes = np.logical_xor.accumulate(codes == ord('"'))
    ends = np.flatnonzero(codes == ord("\n"))  # each line starts outside quotes
    in_quotes ^= np.repeat(np.append(False, in_quotes[ends[:-1]]), np.diff(ends, prepend=-1))
    in_quotes[ends] = False
    return np.where(in_quotes, np.uint8(ord("x")), codes).tobytes()


def _cells(
    text: Text, block: Block, records: Records, fields: Integers, unquote: Callable[[bytes], str]
) -> Cells:
    """One field of each record; -1 stands for an empty one."""
    kind = np.where(fields >= 0, records.kind[fields], np.uint8(EMPTY))
    start, stop = records.start[fields], records.stop[fields]
    found = Spans(kind, records.digits[fields], records.places[fields], start, stop)
    error = partial(line_error, text, records.line)
    return cells_at(block.data, found, unquote, error)


def _fields(text: Text, block: Block, records: Records, names: Sequence[str]) -> dict[str, Integers]:
    """Where each record has each field, with -1 for a blank status."""
    blank = len(names) - records.width  # 1 where the status is left out
    wrong = (blank < 0) | (blank > 1)
    if wrong.any():
        record = int(wrong.argmax())
        line = block.data[records.margin[record] :].partition(b"\n")[0].strip()
        raise text.error(
            int(records.line[record]),
            f"found {records.width[record]} fields in {quoted(line)}, "
            f"expected {len(names) - 1} or {len(names)}: {' '.join(names).replace('status', '[status]')}",
        )
    status = names.index("status")
    fields = [records.first + index - blank * (index > status) for index in range(len(names))]
    fields[status] = np.where(blank, -1, fields[status])
    return dict(zip(names, fields, strict=True))
