"""Reading the MINET format: `m n`, then n records `from to upper cost`, then m requirements."""

from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np

from minet.errors import InputError
from minet.files.problems.collecting import Arcs, Lines, Numbers
from minet.files.problems.fixed_columns import fixed_column, fixed_fields, lengths
from minet.files.text.blocks import Block, Text
from minet.files.text.fields import (
    MAX_SURPLUS,
    Fields,
    Mask,
    columns,
    count_of,
    field_fault,
    fields_at,
    first_false,
    integers,
    records_in,
    separator_hint,
    size_fault,
    width_fault,
)
from minet.files.text.scanner import DECIMAL, INFINITE, INTEGER, ROUNDED, Records, scan, syntax
from minet.network import OUTSIDE, Integers, Network

_SYNTAX = syntax(blanks=b'"', separators=b",;", comment=b"#")

# The fixed columns of V1.00.
_HEADER_COLUMNS, _ARC_COLUMNS, _REQUIREMENT_COLUMN = (5, 5), (5, 5, 10, 10), 10


def read_minet(text: Text, title_note: str) -> Network:
    """The text starts at its first record."""
    batches = records_in(text, _SYNTAX)
    records = next(batches)
    nodes, arc_count, in_columns = _read_header(text, records.part(slice(1)), title_note)
    arcs = Arcs(text, arc_count)
    requirements = _Requirements(text, nodes, arc_count, in_columns)
    for batch in chain([records.part(slice(1, None))], batches):
        missing = arc_count - arcs.count
        if missing and (bad := _add_arcs(arcs, batch.part(slice(missing)), nodes)) is not None:
            raise _arc_error(text, batch.part(slice(bad, None)), batches, nodes, arcs.count + bad, arc_count)
        if batch.line.size > missing:
            requirements.add(batch.part(slice(missing, None)))
    if arcs.count < arc_count:
        raise text.error(text.lines, f"the file ends after {_arc_counts(arcs.count, arc_count)}")
    numbers, lines = requirements.finish()
    demand = numbers.decimals()
    notices = []
    if text.lacks_line_end and demand.digits.sum():
        notices.append(
            f"{text.name}:{text.lines}: the requirements do not balance and the last line has no line end; "
            "check that its last number is whole."
        )
    return arcs.network(demand, lambda node, cause: text.error(lines[node], cause), notices=tuple(notices))


def _read_header(text: Text, record: Records, title_note: str) -> tuple[int, int, bool]:
    """The numbers of nodes and arcs, and whether they stand in V1.00's columns."""
    fixed, (in_columns,) = fixed_fields(record, _HEADER_COLUMNS)
    line, free = int(record.line[0]), record.width[0] == 2
    if not free and not in_columns:
        raise text.error(line, width_fault(record, 0, "2: the numbers of nodes and arcs") + title_note)
    sizes = columns(record, 0, 1) if free else fixed
    for position, name in enumerate(["the number of nodes", "the number of arcs"]):
        if sizes[position].kind[0] != INTEGER:
            raise text.error(line, _fault(record, record.first[0] + position, name, "a whole number"))
    nodes, arcs = (int(size.digits[0]) for size in sizes)
    if fault := size_fault(nodes, arcs):
        raise text.error(line, fault)
    return nodes, arcs, bool(in_columns)


def _add_arcs(arcs: Arcs, records: Records, nodes: int) -> int | None:
    """Add all the records, or return the first that is no arc."""
    fields, whole = columns(records, 0, 1, 2, 3), records.width == 4
    if (touching := np.flatnonzero(~whole)).size:
        fixed, whole[touching] = fixed_fields(records.part(touching), _ARC_COLUMNS)
        for free, cut in zip(fields, fixed, strict=True):
            free.kind[touching], free.digits[touching] = cut.kind, cut.digits
    bad = first_false(np.logical_and.reduce([whole, *_good_fields(fields, nodes)]))
    if bad is None:
        tail, head, upper, cost = fields
        heads = np.where(head.digits == tail.digits, OUTSIDE, head.digits - 1)
        numbers = map(integers, (cost.digits, upper.digits, np.zeros_like(heads)))
        arcs.add(records.line, tail.digits - 1, heads, *numbers)
    return bad


def _good_fields(fields: list[Fields], nodes: int) -> list[Mask]:
    tail, head, upper, cost = fields
    is_bound = ((upper.kind == INTEGER) | (upper.kind == INFINITE)) & (upper.digits >= 0)
    return [tail.are_integers_in(1, nodes), head.are_integers_in(1, nodes), is_bound, cost.kind == INTEGER]


def _arc_error(
    text: Text, records: Records, later: Iterator[Records], nodes: int, found: int, announced: int
) -> InputError:
    """The first of the records is no arc, and `found` arcs stand before it."""
    record, line = records.part(slice(1)), int(records.line[0])
    left = 0
    for batch in chain([records], later):
        left += int(batch.width.sum())
        if left > nodes:
            break
    if left == nodes:
        return text.error(line, f"the requirements seem to start here, after {_arc_counts(found, announced)}")
    if record.width[0] != 4:
        if not fixed_fields(record, _ARC_COLUMNS)[1][0]:
            expected = f"4 for arc {found + 1} of {announced}: from, to, upper bound and cost"
            return text.error(line, width_fault(record, 0, expected))
        edges = record.margin[0] + np.cumsum([0, *_ARC_COLUMNS])
        record = scan(Block(b" ".join(record.data[start:stop] for start, stop in pairwise(edges)), line))
    node = f"a node from 1 to {nodes}"
    wanted = [
        ("the from node", node),
        ("the to node", node),
        ("the upper bound", "a whole number from 0 up, or inf"),
        ("the cost", "a whole number"),
    ]
    position = int(np.argmin(_good_fields(columns(record, 0, 1, 2, 3), nodes)))
    return text.error(line, _fault(record, record.first[0] + position, *wanted[position]))


def _arc_counts(found: int, announced: int) -> str:
    return f"{count_of(found, 'arc')}, but the first record announces {announced}"


def _fault(records: Records, field: int, name: str, expected: str) -> str:
    fault = field_fault(records.field_text(field), name, expected)
    if records.kind[field] in (DECIMAL, ROUNDED) and records.places[field] >= 0:
        fault += "; a MINET file has no decimal points or exponents, but a DIMACS file or a table may"
    return fault


class _Reading:
    """The requirements as one way of parting the fields gives them."""

    def __init__(self, nodes: int) -> None:
        self.count = 0
        self.numbers, self.lines = Numbers(), Lines()
        self._nodes = nodes

    def add(self, fields: Fields, lines: Integers) -> None:
        kept = slice(max(0, self._nodes + 1 - self.count))  # one more, to show where a surplus starts
        self.numbers.add(Fields(fields.kind[kept], fields.digits[kept], fields.places[kept]))
        self.lines.add(lines[kept])
        self.count += lines.size


class _Requirements:
    """Two touching columns can look like one long number, so only the final count tells which it was."""

    def __init__(self, text: Text, nodes: int, arcs: int, in_columns: bool) -> None:
        self._text, self._nodes, self._arcs = text, nodes, arcs
        self._free = _Reading(nodes)
        self._free_error: InputError | None = None
        self._fixed = _Reading(nodes) if in_columns else None
        self._records = 0
        self._like_arcs = 0  # how many of the first records have four fields
        self._hint = ""

    def add(self, records: Records) -> None:
        if self._like_arcs == self._records:
            other = first_false(records.width == 4)
            self._like_arcs += records.line.size if other is None else other
        self._records += records.line.size
        self._add_free(records)
        self._add_fixed(records)
        if self._free_error and not self._fixed:
            raise self._free_error
        if self._free.count > self._nodes + MAX_SURPLUS:
            raise self._count_error(self._free, "more than ")

    def finish(self) -> tuple[Numbers, Lines]:
        readings = [reading for reading in (None if self._free_error else self._free, self._fixed) if reading]
        for reading in readings:
            if reading.count == self._nodes:
                return reading.numbers, reading.lines
        raise self._count_error(readings[-1])

    def _add_free(self, records: Records) -> None:
        first = int(records.first[0])
        fields, lines = fields_at(records, slice(first, None)), np.repeat(records.line, records.width)
        if not self._free_error and (bad := first_false(fields.kind == INTEGER)) is not None:
            node = self._free.count + bad + 1
            name = f"the requirement of node {node}" if node <= self._nodes else "a further field"
            expected = "a whole number" if node <= self._nodes else "the end of the file"
            self._free_error = self._text.error(int(lines[bad]), _fault(records, first + bad, name, expected))
        if not self._free.count:
            self._hint = separator_hint(records.data[records.start[first] :][:10_000])
        self._free.add(fields, lines)

    def _add_fixed(self, records: Records) -> None:
        if not self._fixed:
            return
        counts, rest = np.divmod(lengths(records), _REQUIREMENT_COLUMN)
        within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        starts = np.repeat(records.margin, counts) + within * _REQUIREMENT_COLUMN
        fields = fixed_column(records.data, starts, _REQUIREMENT_COLUMN)
        if rest.any() or (fields.kind != INTEGER).any():
            self._fixed = None
        else:
            self._fixed.add(fields, np.repeat(records.line, counts))

    def _count_error(self, reading: _Reading, prefix: str = "") -> InputError:
        found = prefix + count_of(reading.count - bool(prefix), "requirement")
        message = f"found {found}, but the first record announces {count_of(self._nodes, 'node')}"
        if reading.count < self._nodes:
            return self._text.error(
                self._text.lines, f"{message}; is the file cut off? A 0 must be given too"
            )
        arcs, rest = divmod(reading.count - self._nodes, 4)
        if not rest and arcs <= self._like_arcs:
            message += f"; or there are {_arc_counts(self._arcs + arcs, self._arcs)}"
            return self._text.error(reading.lines[0], message)
        return self._text.error(reading.lines[self._nodes], message + self._hint)
