"""The guide's solution table: n arc records and then m node records, in aligned columns."""

import json
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

import numpy as np

from minet.errors import InputError
from minet.files.solutions.claim_builder import ClaimBuilder
from minet.files.solutions.exact_cells import Cells
from minet.files.text.blocks import Block, Text, quoted
from minet.files.text.formatting import (
    Column,
    format_rows,
    looped_heads,
    node_columns,
    row_numbers,
    row_slices,
)
from minet.files.text.scanner import EMPTY, INTEGER, ROUNDED, Records, scan, syntax
from minet.limits import UNLIMITED
from minet.network import Integers
from minet.printable import decimal_text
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
    node, tail, head = node_columns(network, _name_field)
    yield from _section(network.arcs, _arc_fields(result, tail, head), _ARC_FIELDS if headings else ())
    if headings:
        yield b"\n"
    yield from _section(network.nodes, _node_fields(result, node.words), _NODE_HEADINGS if headings else ())


def _arc_fields(result: Result, tail: Column, head: Column) -> list[Column]:
    network = result.network

    def v(arcs: slice) -> Integers:
        return np.maximum(-result.reduced_cost(arcs), 0)

    return [
        Column(row_numbers, offset=1),
        tail,
        head._replace(values=partial(looped_heads, network)),
        Column(result.arc_state, offset=1, words=("U", "B", "")),
        Column(result.flow, network.flow_places),
        Column(network.capacity, network.flow_places, special=(UNLIMITED, "inf")),
        Column(network.cost, network.cost_places),
        Column(v, 0 if result.phase_one_duals else network.cost_places),
    ]


def _node_fields(result: Result, names: Sequence[str] | None) -> list[Column]:
    network = result.network
    if names:
        node = Column(row_numbers, words=["-" + name for name in names])
    else:
        node = Column(lambda nodes: -row_numbers(nodes) - network.first_node, special=(0, "-0"))
    return [
        node,
        Column(lambda nodes: -np.sign(network.demand[nodes])),
        Column(result.node_is_basic, words=("", "B")),
        Column(result.unmet, network.flow_places),
        Column(network.demand, network.flow_places),
        Column(result.potential, 0 if result.phase_one_duals else network.cost_places),
    ]


def _section(count: int, columns: list[Column], headings: Sequence[str]) -> Iterator[bytes]:
    parts: list[str | Column] = []
    titles = []
    for column, title in zip(columns, headings or [""] * len(columns), strict=True):
        if column.words is None:
            width = max(_number_width(column, count), len(title))
            parts += [column._replace(width=width), "  "]
            titles.append(title.rjust(width))
        else:
            sizes = [_screen_width(word) for word in column.words]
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


def _screen_width(word: str) -> int:
    if word.isascii():
        return len(word)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in word if not unicodedata.combining(c))


def _name_field(name: str) -> str:
    """The name as one field that is harmless on a terminal: as it is, or else as a JSON string."""
    if name and name.isprintable() and " " not in name and '"' not in name:
        return name
    escaped = (c if c.isprintable() and c not in '"\\' else json.dumps(c)[1:-1] for c in name)
    return '"' + "".join(escaped).replace("\x7f", r"\u007f") + '"'


def _name_in(field: bytes) -> str:
    text = field.decode(errors="surrogateescape")
    try:
        return str(json.loads(text, strict=False)) if text.startswith('"') else text
    except ValueError:
        return text


def read_table(text: Text, builder: ClaimBuilder) -> None:
    """Comments, lines without a number, and a title above the first record are passed over."""
    unquote = cache(_name_in)
    for block in text:
        records = scan(block._replace(data=_without_quoted(block.data)), _SYNTAX)
        is_node = np.frombuffer(block.data, np.uint8)[records.start[records.first]] == ord("-")
        wanted = np.logical_or.reduceat(records.kind <= ROUNDED, records.first)
        if not builder.records:
            wanted &= np.logical_or.accumulate(wanted & (is_node | (records.kind[records.first] == INTEGER)))
        arcs, nodes = records.part(wanted & ~is_node), records.part(wanted & is_node)
        records.start[nodes.first] += 1  # the minus sign is no part of the node
        records.digits[nodes.first] *= -1
        for sheet, part, names in (builder.arcs, arcs, _ARC_FIELDS), (builder.nodes, nodes, _NODE_FIELDS):
            if part.first.size:
                fields = _fields(text, block, part, names)
                sheet.add({name: _cells(text, block, part, at, unquote) for name, at in fields.items()})
            if sheet.overflows:
                return
        text.tally(int(wanted.sum()))
    if not builder.records and builder.nodes.expected:
        raise text.error(None, "found no records, expected a solution as a table, in CSV or in JSON")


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
    present = fields >= 0

    def texts(rows: Integers) -> list[str]:
        starts = records.start[fields[rows]]
        stops = np.where(present[rows], records.stop[fields[rows]], starts)
        return [unquote(block.data[a:b]) for a, b in zip(starts.tolist(), stops.tolist(), strict=True)]

    def error(row: int, message: str) -> InputError:
        return text.error(int(records.line[row]), message)

    kind = np.where(present, records.kind[fields], np.uint8(EMPTY))
    return Cells(kind, records.digits[fields], records.places[fields], texts, error)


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
