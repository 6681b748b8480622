"""What the problem readers share: records block by block, columns of fields, and words for a bad one."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.files.text.blocks import Block, Text, quoted
from minet.files.text.scanner import EMPTY, INFINITE, INTEGER, MAX_NUMBER, WORD, Bytes, Records, scan
from minet.limits import MAX_ARCS, MAX_NODES
from minet.network import Integers

Mask = NDArray[np.bool_]

# Word processors put these in. The last blank is the non-breaking one of the Windows code pages.
MINUS_SIGNS = "\u2212\u2013\u2012\u2011\u2010"
_BLANKS = "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\ufeff"
_MINUS = re.compile("|".join(MINUS_SIGNS).encode())
_BLANK = re.compile("|".join(_BLANKS).encode() + rb"|(?<![\x80-\x9f\xa1-\xff])\xa0")

# Records beyond the announced number are counted for the message, but not for ever.
MAX_SURPLUS = 10_000_000


class Fields(NamedTuple):
    """The same field of several records."""

    kind: Bytes
    digits: Integers
    places: NDArray[np.int16]

    def are_integers_in(self, low: int, high: int) -> Mask:
        good: Mask = (self.kind == INTEGER) & (self.digits >= low) & (self.digits <= high)
        return good


def plain_signs(data: bytes) -> bytes:
    """The text with typographic minus signs and blanks turned into those of ASCII."""
    return data if data.isascii() else _BLANK.sub(b" ", _MINUS.sub(b"-", data))


def records_in(text: Text, roles: Bytes) -> Iterator[Records]:
    """The records of the rest of a file, some at a time and never none."""
    for block in text:
        records = scan(block._replace(data=plain_signs(block.data)), roles)
        text.tally(records.kind.size)
        if records.line.size:
            yield records


def fields_at(records: Records, index: slice | Integers) -> Fields:
    """Kinds and digits are looked at several times, which is faster without gaps between them."""
    kind, digits = np.ascontiguousarray(records.kind[index]), np.ascontiguousarray(records.digits[index])
    return Fields(kind, digits, records.places[index])


def fields_in(texts: Sequence[str]) -> Fields:
    """Each text read as one field. For the scanner it stands on a line of its own, after a dummy field."""
    lines = "\n_ ".join(["", *texts])
    if lines.count("\n") > len(texts):
        lines = "\n_ ".join(["", *(text.replace("\n", "?") for text in texts)])
    records = scan(Block(lines.encode(errors="replace"), 1))
    fields = fields_at(records, records.first + records.width - 1)
    fields.kind[records.width == 1], fields.kind[records.width > 2] = EMPTY, WORD
    fields.digits[records.width != 2] = 0
    return fields


def columns(records: Records, *positions: int) -> list[Fields]:
    """The fields at these positions of every record. Where a record is too short they mean nothing."""
    first, width = records.first, max(positions) + 1
    if first.size and first[-1] - first[0] == width * (first.size - 1) and (records.width == width).all():
        return [fields_at(records, slice(first[0] + at, first[-1] + width, width)) for at in positions]
    return [fields_at(records, np.minimum(first + at, records.kind.size - 1)) for at in positions]


def first_false(good: Mask) -> int | None:
    return None if good.all() else int(good.argmin())


def count_of(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def size_fault(nodes: int, arcs: int) -> str | None:
    """What is wrong with the sizes that a header gives, if anything."""
    for count, limit, what in (nodes, MAX_NODES, "nodes"), (arcs, MAX_ARCS, "arcs"):
        if not 0 <= count <= limit:
            return f"found {count} as the number of {what}, expected 0 up to the limit of {limit}"
    return None


def field_fault(found: str, name: str, expected: str) -> str:
    """Words for a field that is not what it should be."""
    (kind,), _, (places,) = fields_in([found])
    if kind == EMPTY:
        return f"found an empty field as {name}, expected {expected}"
    hint = ""
    if len(found) > MAX_NUMBER:
        hint = f"; it has {len(found)} characters, and the limit for a number is {MAX_NUMBER}"
    elif kind == INFINITE:
        hint = "; only an upper bound may be infinite" + "; to forbid an arc, leave it out" * ("cost" in name)
    elif kind != WORD and places < 0:
        hint = "; it is too large for 64 bits: count in larger units" + ", or write inf" * ("inf" in expected)
    elif re.fullmatch(r"[+-]?[\d.]+,[\d,.]+", found):
        hint = "; write a decimal point, and no thousands separators"
    return f"found {quoted(found)} as {name}, expected {expected}{hint}"


def width_fault(records: Records, record: int, expected: str) -> str:
    """Words for a record with the wrong number of fields."""
    found = records.record_text(record)
    count = count_of(records.width[record], "field")
    return f"found {count} in {quoted(found)}, expected {expected}{separator_hint(found)}"


def separator_hint(record: bytes) -> str:
    """A word on decimal commas and thousands separators, if the record seems to have one."""
    mixes_separators = re.search(rb"\d,\d", record) and re.search(rb'\d[ \t;]|"', record)
    if mixes_separators or re.search(rb"\d[ ,]0\d\d", record):
        return "; a comma or a blank parts two fields, so it cannot mark decimals or thousands"
    return ""


def integers(values: Integers) -> Fields:
    """These values as if they had been read."""
    return Fields(np.full(values.size, INTEGER, np.uint8), values, np.zeros(values.size, np.int16))
