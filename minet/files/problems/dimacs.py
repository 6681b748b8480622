"""Reading DIMACS files: a `p min`, `p max` or `p asn` line, and then `n` and `a` lines."""

import re
from itertools import chain

import numpy as np

from minet.errors import InputError
from minet.files.problems.collecting import Arcs, Growing, Lines, Numbers, spread
from minet.files.text.blocks import Text, quoted
from minet.files.text.fields import (
    MAX_SURPLUS,
    Fields,
    Mask,
    columns,
    count_of,
    field_fault,
    first_false,
    integers,
    records_in,
    size_fault,
    width_fault,
)
from minet.files.text.scanner import INFINITE, INTEGER, ROUNDED, WORD, Records, syntax
from minet.limits import UNLIMITED
from minet.meaning import Meaning
from minet.network import Integers, Network
from minet.numerics.digits import Decimals

KINDS = {
    "min": "minimum-cost flow",
    "max": "maximum flow",
    "asn": "assignment",
    "sp": "shortest path",
    "edge": "graph",
    "col": "colouring",
    "cnf": "satisfiability",
    "sat": "satisfiability",
    "mat": "matching",
    "geom": "geometric",
}

# A node that no record names takes memory on the p line's word alone. This many may.
MAX_UNNAMED_NODES = 10_000_000

# Where the p line has commas they part fields. Elsewhere 1,5 must not pass for two numbers.
_BLANKS = syntax(blanks=b'"', separators=b";", comment=b"#", initials=b"cC")
_COMMAS = syntax(blanks=b'"', separators=b",;", comment=b"#", initials=b"cC")

# The node line and the arc line of each kind that is read.
_FORMS = {
    "min": ("n ID SUPPLY", "a FROM TO LOWER UPPER COST"),
    "max": ("n ID s|t", "a FROM TO UPPER"),
    "asn": ("n ID", "a FROM TO COST"),
}
_NODE, _FINITE = "a node from 1 to {}", "a finite number"
_FIELDS = {  # what a message calls each, and what it expects
    "ID": ("the node", _NODE),
    "FROM": ("the from node", _NODE),
    "TO": ("the to node", _NODE),
    "SUPPLY": ("the supply", _FINITE),
    "LOWER": ("the lower bound", _FINITE),
    "UPPER": ("the upper bound", "a number or inf"),
    "COST": ("the cost", _FINITE),
    "s|t": ("the node's part", "s for the source or t for the sink"),
}
_POWERS_OF_TEN = np.uint64(10) ** np.arange(20, dtype=np.uint64)


def read_dimacs(text: Text) -> Network:
    """The text starts at its p line."""
    block = next(text)
    text.put_back(block)
    batches = records_in(text, _COMMAS if re.match(rb'[\s,"]*[pP]"?\s*,', block.data) else _BLANKS)
    records = next(batches)
    reader = _Reader(text, records.part(slice(1)))
    for batch in chain([records.part(slice(1, None))], batches):
        reader.add(batch)
    return reader.network()


class _Reader:
    def __init__(self, text: Text, header: Records) -> None:
        self._text, self._p_line = text, int(header.line[0])
        self._kind = header.field_text(min(1, header.width[0] - 1)).lower()
        self._nodes, self._announced = self._sizes(header)
        self._node_form, self._arc_form = _FORMS[self._kind]
        self._arcs = Arcs(text, self._announced)
        self._found = 0  # arcs, with those beyond the announced number
        self._surplus_line = 0
        self._ids, self._id_lines = Growing(), Lines()
        self._demands, self._is_sink = Numbers(), Growing(dtype=bool)
        self._first_named: dict[int, int] = {}  # the lines on which node 0 and node m first appear

    def _sizes(self, header: Records) -> tuple[int, int]:
        kind = self._kind
        if kind in KINDS and kind not in _FORMS:
            found = f"'p {kind}', a DIMACS {KINDS[kind]} problem"
            raise self._text.error(self._p_line, f"found {found}, expected 'p min', 'p max' or 'p asn'")
        form = f"p {kind if kind in _FORMS else 'min'} NODES ARCS"
        sizes = columns(header, 2, 3)
        if (
            kind not in _FORMS
            or not _has_width(header, 4)[0]
            or any(size.kind[0] != INTEGER for size in sizes)
        ):
            expected = f"'{form}' with two whole numbers within the limits"
            raise self._text.error(
                self._p_line, f"found {quoted(header.record_text(0))}, expected {expected}"
            )
        nodes, arcs = (int(size.digits[0]) for size in sizes)
        if fault := size_fault(nodes, arcs):
            raise self._text.error(self._p_line, fault)
        return nodes, arcs

    def add(self, records: Records) -> None:
        letter = _letters(records, 0)
        is_arc, is_node = letter == ord("a"), letter == ord("n")
        arcs, nodes = records if is_arc.all() else records.part(is_arc), records.part(is_node)
        arc_fields, node_fields = _fields(arcs, self._arc_form), _fields(nodes, self._node_form)
        good = np.zeros_like(is_arc)
        good[is_arc] = np.logical_and.reduce(self._tests(arcs, arc_fields))
        good[is_node] = np.logical_and.reduce(self._tests(nodes, node_fields))
        if (bad := first_false(good)) is not None:
            raise self._record_error(records.part(slice(bad, bad + 1)))
        self._add_arcs(arcs.line, arc_fields)
        if nodes.line.size:
            self._add_nodes(nodes.line, node_fields)

    def _tests(self, records: Records, fields: dict[str, Fields]) -> list[Mask]:
        """Which records have the right width, and then which are right in each field."""
        tests = [_has_width(records, 1 + len(fields))]
        for name, field in fields.items():
            if _FIELDS[name][1] == _NODE:
                tests.append(field.are_integers_in(0, self._nodes))
            elif name == "s|t":
                tests.append((field.kind == WORD) & np.isin(field.digits, list(b"stST")))
            else:
                tests.append(field.kind <= (INFINITE if name == "UPPER" else ROUNDED))
        return tests

    def _record_error(self, record: Records) -> InputError:
        line, letter = int(record.line[0]), _letters(record, 0)[0]
        if letter not in (ord("a"), ord("n")):
            found = "a second p line" if letter == ord("p") else quoted(record.record_text(0))
            return self._text.error(
                line, f"found {found}, expected '{self._arc_form}', '{self._node_form}' or a comment"
            )
        form = self._arc_form if letter == ord("a") else self._node_form
        words, position = form.split(), int(np.argmin(self._tests(record, _fields(record, form))))
        if not position:
            return self._text.error(line, width_fault(record, 0, f"{len(words)}: {form}"))
        found, (name, expected) = record.field_text(record.first[0] + position), _FIELDS[words[position]]
        return self._text.error(line, field_fault(found, name, expected.format(self._nodes)))

    def _add_arcs(self, lines: Integers, fields: dict[str, Fields]) -> None:
        room = self._announced - self._found
        self._found += lines.size
        if self._found > self._announced:
            self._surplus_line = self._surplus_line or int(lines[room])
            if self._found > self._announced + MAX_SURPLUS:
                raise self._count_error(f"more than {self._found - 1} arcs")
            return
        tail, head = fields["FROM"].digits, fields["TO"].digits
        self._note_numbering(lines, tail)
        self._note_numbering(lines, head)
        self._keep(lines, tail, head, fields)

    def _keep(self, lines: Integers, tail: Integers, head: Integers, fields: dict[str, Fields]) -> None:
        cost, lower, upper = (
            fields.get(name) or integers(np.full(lines.size, default))
            for name, default in (("COST", 0), ("LOWER", 0), ("UPPER", UNLIMITED))
        )
        self._arcs.add(lines, tail, head, cost, _with_unlimited(upper, lower), lower)

    def _add_nodes(self, lines: Integers, fields: dict[str, Fields]) -> None:
        self._note_numbering(lines, fields["ID"].digits)
        self._ids.add(fields["ID"].digits)
        if supply := fields.get("SUPPLY"):
            self._demands.add(supply._replace(digits=-supply.digits))
        if part := fields.get("s|t"):
            self._is_sink.add(part.digits | ord(" ") == ord("t"))
        self._id_lines.add(lines)
        if self._ids.size > self._nodes + 1:  # then a node is repeated, and there is no need to read on
            self._check_repeats(self._ids.array())

    def _note_numbering(self, lines: Integers, nodes: Integers) -> None:
        for node in 0, self._nodes:
            if (named := nodes == node).any():
                line = int(lines[named.argmax()])
                self._first_named[node] = min(line, self._first_named.get(node, line))
        if 0 in self._first_named and self._nodes in self._first_named:
            count, zero_line = self._nodes, self._first_named[0]
            raise self._text.error(
                zero_line,
                f"found node 0, expected a node from 1 to {count}; "
                f"nodes may count from 0 only if there is no node {count}, which line "
                f"{self._first_named[count]} names",
            )

    def _check_repeats(self, ids: Integers) -> None:
        order = np.argsort(ids, kind="stable")
        repeats = order[1:][np.diff(ids[order]) == 0]
        if repeats.size:
            second = int(repeats.min())
            first_line = self._id_lines[int((ids == ids[second]).argmax())]
            message = (
                f"found a second n line for node {ids[second]}, expected one; the first is line {first_line}"
            )
            raise self._text.error(self._id_lines[second], message)

    def _count_error(self, found: str) -> InputError:
        message = f"found {found}, but the p line announces {self._announced}"
        if self._surplus_line:
            return self._text.error(self._surplus_line, message)
        return self._text.error(self._text.lines, f"{message}; is the file cut off?")

    def network(self) -> Network:
        if self._found != self._announced:
            raise self._count_error(count_of(self._found, "arc"))
        if self._nodes > (most := MAX_UNNAMED_NODES + 2 * self._found + self._ids.size):
            raise self._text.error(
                self._p_line,
                f"the p line announces {self._nodes} nodes, but the records can name only "
                f"{most - MAX_UNNAMED_NODES}; the limit for nodes without an arc or an n line "
                f"is {MAX_UNNAMED_NODES}",
            )
        ids = self._ids.array()
        self._check_repeats(ids)
        if self._kind == "max":
            self._add_return_arc(ids)
        first_node = 0 if 0 in self._first_named else 1
        for ends in ids, self._arcs.tail.array(), self._arcs.head.array():
            ends -= first_node

        def demand_error(node: int, cause: str) -> InputError:
            line = self._id_lines[int((ids == node).argmax())]
            return self._text.error(line, f"with supply counted as negative, {cause}")

        if self._kind == "min":
            demand = spread(self._demands.decimals(), ids, self._nodes)
        else:
            demand = Decimals(self._pair(ids) if self._kind == "asn" else np.zeros(self._nodes, np.int64))
        meaning = Meaning(maximum_flow=self._kind == "max", assignment=self._kind == "asn")
        return self._arcs.network(demand, demand_error, first_node=first_node, meaning=meaning)

    def _add_return_arc(self, ids: Integers) -> None:
        """The flow is largest where an arc that carries it back, and gains 1 a unit, gains most."""
        is_sink, ends = self._is_sink.array(), []
        for letter, part, entries in ("t", "sink", is_sink), ("s", "source", ~is_sink):
            if entries.sum() != 1:
                line = self._id_lines[np.flatnonzero(entries)[1]] if entries.any() else self._p_line
                found = f"a second {part}" if entries.any() else f"no {part}"
                raise self._text.error(line, f"found {found}, expected one line 'n ID {letter}'")
            ends.append(ids[entries])
        self._keep(np.array([self._p_line]), ends[0], ends[1], {"COST": integers(np.array([-1]))})

    def _pair(self, ids: Integers) -> Integers:
        """An assignment's requirements. Only supply may be left over, so the larger side has to send."""
        is_listed = np.zeros(self._nodes, bool)
        is_listed[ids] = True
        tail, head = self._arcs.tail.array(), self._arcs.head.array()
        if (bad := first_false(is_listed[tail] & ~is_listed[head])) is not None:
            found = "to a node that has an n line" if is_listed[tail[bad]] else "from a node with no n line"
            expected = "arcs that lead from the nodes with an n line to the others"
            raise self._text.error(self._arcs.lines[bad], f"found an arc {found}, expected {expected}")
        if 2 * ids.size < self._nodes:
            tail[:], head[:], is_listed = head.copy(), tail.copy(), ~is_listed
        return np.where(is_listed, -1, 1)


def _fields(records: Records, form: str) -> dict[str, Fields]:
    names = form.split()[1:]
    return dict(zip(names, columns(records, *range(1, 1 + len(names))), strict=True))


def _letters(records: Records, position: int) -> Integers:
    """That field of each record as a letter in lower case, if it is one."""
    index = records.first + position
    is_word = records.kind.take(index, mode="clip") == WORD
    letters: Integers = (records.digits.take(index, mode="clip") | ord(" ")) * is_word
    return letters


def _has_width(records: Records, width: int) -> Mask:
    """Which records have that many fields, before any that start a comment with a lone c."""
    exact: Mask = records.width == width
    return (
        exact if exact.all() else exact | ((records.width > width) & (_letters(records, width) == ord("c")))
    )


def _with_unlimited(upper: Fields, lower: Fields) -> Fields:
    """An upper bound that is negative and below the lower bound means no limit."""
    unlimited = upper.digits < 0
    if not unlimited.any():
        return upper
    # Both sizes on the coarser scale of the two, which cannot overflow.
    size, lower_size = np.abs(upper.digits).astype(np.uint64), np.abs(lower.digits).astype(np.uint64)
    finer = upper.places - lower.places
    scale = _POWERS_OF_TEN[np.minimum(np.abs(finer), 19)]
    is_larger = np.where(finer >= 0, (size - np.uint64(1)) // scale >= lower_size, size > lower_size // scale)
    unlimited &= (lower.digits >= 0) | is_larger
    upper.kind[unlimited], upper.digits[unlimited], upper.places[unlimited] = INFINITE, UNLIMITED, 0
    return upper
