"""The compiled scanner: it cuts a block of lines into fields and reads the numbers among them.

It knows no format and finds no fault. A reader checks whole columns of fields with numpy, and turns
to the text again only to word an error. Decimals have a kernel of their own, which a file of integers
never waits for.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.files.text.blocks import Block
from minet.limits import UNLIMITED
from minet.network import Integers

MAX_NUMBER = 400  # characters, and the size of an exponent: room for any float, however it is printed

# The kinds of field. The numbers come first, so `kind <= ROUNDED` asks for a finite one.
INTEGER = 0  # digits alone, within 64 bits
DECIMAL = 1  # with a point or an exponent, or too large for 64 bits; exact
ROUNDED = 2  # like DECIMAL, but digits beyond the 18th or 19th were lost
INFINITE = 3  # inf or infinity, with digits = UNLIMITED
WORD = 4  # anything else; digits = its byte if it has only one, otherwise 0
EMPTY = 5  # nothing between two separators, with fields before and after
_UNREAD = 6  # starts like a number, and is left to the second kernel

# What a byte does. The first two continue a field.
_PART, _PART_OR_COMMENT, _BLANK, _SEPARATOR, _COMMENT, _NEWLINE = range(6)
_ZERO, _PLUS, _MINUS, _POINT, _LETTER_E, _SPACE, _LINE_FEED = b"0+-.e \n"
_LOWER_CASE = 0x20
_INF, _INFINITY = (int.from_bytes(word) for word in (b"inf", b"infinity"))

Bytes = NDArray[np.uint8]
Offsets = NDArray[np.int32]
Places = NDArray[np.int16]


def syntax(
    blanks: bytes = b"", separators: bytes = b"", comment: bytes = b"", initials: bytes = b""
) -> Bytes:
    """What each byte does. White space always parts fields, and so do the further `blanks`.

    Two `separators` in a row enclose an empty field. A `comment` byte hides the rest of its line, and
    one of the `initials` does so if it is the first thing on the line.
    """
    roles = np.full(256, _PART, np.uint8)
    roles[list(b" \t\f\v" + blanks)] = _BLANK
    roles[list(separators)] = _SEPARATOR
    roles[list(comment)] = _COMMENT
    roles[list(initials)] = _PART_OR_COMMENT
    roles[_LINE_FEED] = _NEWLINE
    return roles


def unspaced_syntax(separators: bytes) -> Bytes:
    """Roles under which white space is part of a field. The bytes that continue one have the role 0."""
    roles = np.full(256, _PART, np.uint8)
    roles[[*separators, _LINE_FEED]] = _SEPARATOR
    return roles


PLAIN = syntax()


class Records(NamedTuple):
    """The lines of a block that have fields. A number's value is digits * 10**-places."""

    data: bytes
    # One entry for each record:
    line: Integers  # its number in the file
    margin: Integers  # the offset at which its line starts
    first: Integers  # the index of its first field
    width: Integers  # how many fields it has
    # One entry for each field:
    kind: Bytes
    digits: Integers
    places: Places  # as few as possible, and negative only if the value exceeds 64 bits
    start: Offsets
    stop: Offsets

    def part(self, chosen: slice | Integers | NDArray[np.bool_]) -> "Records":
        """Some of the records. Their fields keep their indices."""
        return self._replace(
            line=self.line[chosen],
            margin=self.margin[chosen],
            first=self.first[chosen],
            width=self.width[chosen],
        )

    def field_text(self, field: int) -> str:
        return self.data[self.start[field] : self.stop[field]].decode(errors="surrogateescape")

    def record_text(self, record: int) -> bytes:
        first = self.first[record]
        return self.data[self.start[first] : self.stop[first + self.width[record] - 1]]


def scan(block: Block, roles: Bytes = PLAIN) -> Records:
    """The records of a block."""
    data = block.data if block.data.endswith(b"\n") else block.data + b"\n"  # which ends every inner loop
    # Room for the worst case. Only the pages that get used take memory.
    line, margin, first = (np.empty(len(data) // 2 + 1, np.int64) for _ in range(3))
    kind, digits, start, stop = (np.empty(len(data), dtype) for dtype in ("u1", "i8", "i4", "i4"))
    codes = np.frombuffer(data, np.uint8)
    count = _scan(codes, roles, block.line, line, margin, first, kind, digits, start, stop)
    kind, digits, start, stop = (column[: first[count]] for column in (kind, digits, start, stop))
    places = read_places(codes, kind, digits, start, stop)
    width = first[1 : count + 1] - first[:count]
    return Records(
        data, line[:count], margin[:count], first[:count], width, kind, digits, places, start, stop
    )


def read_places(codes: Bytes, kind: Bytes, digits: Integers, start: Offsets, stop: Offsets) -> Places:
    """Finish, in place, the fields that `read_field` left to the second kernel."""
    places = np.zeros(kind.size, np.int16)
    if kind.max(initial=0) == _UNREAD:
        _read_decimals(codes, kind, digits, places, start, stop)
    return places


@kernel
def _scan(
    data: Bytes,
    roles: Bytes,
    number: int,
    line: Integers,
    margin: Integers,
    first: Integers,
    kind: Bytes,
    digits: Integers,
    start: Offsets,
    stop: Offsets,
) -> int:
    """Fill the arrays of `Records`, with one more entry in `first`. Returns the number of records."""
    at = record = field = opening = separators = number * 0  # a literal 0 would compile each callee twice
    first[0] = margin[0] = 0
    while at < data.size:
        role = roles[byte_at(data, at)]
        if role == _PART or (role == _PART_OR_COMMENT and field > opening):
            if separators > 1 and field > opening:
                kind[field], digits[field], start[field], stop[field] = EMPTY, 0, at, at
                field += 1
            separators = 0
            slot = np.uint64(field)
            start[slot] = at
            at, kind[slot], digits[slot] = read_field(data, roles, at)
            stop[slot] = at
            at += byte_at(data, at) == _SPACE  # the usual blank takes no turn of the loop
            field += 1
        elif role == _NEWLINE:
            at += 1
            if field > opening:
                line[np.uint64(record)] = number
                record += 1
                first[np.uint64(record)] = opening = field
            margin[np.uint64(record)] = at
            number += 1
        elif _BLANK <= role <= _SEPARATOR:
            separators += role == _SEPARATOR
            at += 1
        else:
            while byte_at(data, at) != _LINE_FEED:
                at += 1
    return record


@compiled
def byte_at(data: Bytes, at: int) -> int:
    return data[np.uint64(at)]  # type: ignore[no-any-return]  # unsigned, to spare the check for wrapping


@compiled
def read_field(data: Bytes, roles: Bytes, start: int) -> tuple[int, int, int]:
    """The end, kind and digits of the field that starts here."""
    sign = byte_at(data, start)
    body = start + 1 if (sign == _MINUS) | (sign == _PLUS) else start
    at, value = body, 0
    while 0 <= byte_at(data, at) - _ZERO <= 9:
        value = 10 * value + (byte_at(data, at) - _ZERO)
        at += 1
    stop = at
    while roles[byte_at(data, stop)] <= _PART_OR_COMMENT:
        stop += 1
    if stop == at and 0 < at - body <= 18:
        return stop, INTEGER, -value if sign == _MINUS else value
    if stop == start + 1:
        return stop, WORD, sign + 0
    if sign != _MINUS and _spells_infinity(data, body, stop):
        return stop, INFINITE, UNLIMITED
    following = byte_at(data, at)
    is_numeral = following == _POINT or (at > body and (at == stop or following | _LOWER_CASE == _LETTER_E))
    return stop, _UNREAD if is_numeral and stop - start <= MAX_NUMBER else WORD, 0


@compiled
def _spells_infinity(data: Bytes, at: int, stop: int) -> bool:
    word = 0
    if stop - at <= 8:
        while at < stop:
            word = word << 8 | byte_at(data, at) | _LOWER_CASE
            at += 1
    return (word == _INF) | (word == _INFINITY)  # `in` would take longer to compile


@kernel
def _read_decimals(
    data: Bytes, kind: Bytes, digits: Integers, places: Places, start: Offsets, stop: Offsets
) -> None:
    for field in range(kind.size):
        if kind[field] == _UNREAD:
            sign = data[start[field]]
            body = start[field] + ((sign == _MINUS) | (sign == _PLUS))
            kind[field], value, places[field] = _decimal(data, body, stop[field])
            digits[field] = -value if sign == _MINUS else value


@compiled
def _decimal(data: Bytes, start: int, stop: int) -> tuple[int, int, int]:
    """The kind, digits and places of any number without its sign."""
    at, value, places, points, dropped, kind = start, 0, 0, 0, -1, DECIMAL
    while at < stop:
        digit = byte_at(data, at) - _ZERO
        if digit == _POINT - _ZERO:
            points += 1
        elif not 0 <= digit <= 9:
            break
        elif dropped < 0 and value <= (UNLIMITED - digit) // 10:
            value = 10 * value + digit
            places += points
        else:
            dropped = digit if dropped < 0 else dropped
            kind = ROUNDED if digit else kind
            places += points - 1
        at += 1
    exponent = _exponent(data, at, stop)
    if points > 1 or at == start + points or abs(exponent) > MAX_NUMBER:
        return WORD, 0, 0
    if at == stop and points == 0 and places == 0:
        return INTEGER, value, 0
    places -= exponent
    if value == UNLIMITED and (places != 0 or kind == ROUNDED):  # must not pass for "no limit"
        value, places, dropped, kind = value // 10, places - 1, 7, ROUNDED
    if dropped >= 5 and value < UNLIMITED - 1:
        value += 1
    while places > 0 and value % 10 == 0:
        value, places = value // 10, places - 1
    while places < 0 and value <= UNLIMITED // 10:
        value, places = value * 10, places + 1
    return kind, value, places


@compiled
def _exponent(data: Bytes, at: int, stop: int) -> int:
    """The exponent that fills the rest of a field. Anything else there gives one beyond the limit."""
    if at == stop:
        return 0
    sign = byte_at(data, at + 1)
    body = at + 2 if (sign == _MINUS) | (sign == _PLUS) else at + 1
    value = 0 if byte_at(data, at) | _LOWER_CASE == _LETTER_E and body < stop else MAX_NUMBER + 1
    while body < stop and value <= MAX_NUMBER:
        digit = byte_at(data, body) - _ZERO
        value = 10 * value + digit if 0 <= digit <= 9 else MAX_NUMBER + 1
        body += 1
    return -value if sign == _MINUS else value
