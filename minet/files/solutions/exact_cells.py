"""A column of a solution file, a batch of records at a time, and the exact numbers in it."""

import json
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from minet.errors import InputError
from minet.files.text.blocks import Text, quoted
from minet.files.text.fields import fields_in
from minet.files.text.scanner import DECIMAL, EMPTY, INFINITE, INTEGER, Bytes, Places
from minet.files.text.templates import Spans
from minet.limits import UNLIMITED
from minet.network import Integers
from minet.proof.exact import Exact, Mask

# Digits before the point, and after it: room for a product of any two numbers that a problem may hold.
MAX_DIGITS = 2200

_NUMBER = re.compile(
    rf"([-+]?)(?=\.?\d)(\d{{0,{MAX_DIGITS}}})(?:\.(\d{{0,{MAX_DIGITS}}}))?(?:e([-+]?\d{{1,4}}))?", re.I | re.A
)
_ANY_NUMBER = re.compile(r"[-+]?\d++\.?\d*+(e[-+]?\d+)?", re.I | re.A)


class Cells(NamedTuple):
    """The scanner's reading of each cell, and the text to turn to where that is not enough."""

    kind: Bytes
    digits: Integers
    places: Places
    texts: Callable[[Integers], list[str]]  # of these rows, without their quotes
    error: Callable[[int, str], InputError]  # one that names this row's place

    def refuse(self, row: int, expected: str) -> InputError:
        found = self.texts(np.array([row]))[0]
        return self.error(row, f"found {quoted(found) if found else 'nothing'}, expected {expected}")

    def numbers(self, what: str, skipped: Mask | None = None) -> Exact:
        """Every cell exactly, however long its number; the `skipped` ones count as 0."""
        if skipped is None and self.kind.max(initial=INTEGER) == INTEGER:
            return Exact(self.digits.copy())
        scanned = (self.kind <= DECIMAL) & (np.abs(self.places) <= 18)
        unread = np.flatnonzero(~scanned if skipped is None else ~scanned & ~skipped)
        if skipped is not None:
            scanned &= ~skipped
        digits, places = np.where(scanned, self.digits, 0), np.where(scanned, self.places, 0)
        if unread.size:
            digits = digits.astype(object)
            for row, text in zip(unread.tolist(), self.texts(unread), strict=True):
                if (number := _parsed(text.strip())) is None:
                    limit = f" of at most {MAX_DIGITS} digits" * bool(_ANY_NUMBER.fullmatch(text.strip()))
                    raise self.refuse(row, f"a number{limit} for {what}")
                digits[row], places[row] = number
        return _at_common_places(digits, places)

    def capacities(self) -> tuple[Exact, Mask]:
        """The capacities, and which of them are unlimited."""
        unlimited = (self.kind == EMPTY) | (self.kind == INFINITE)
        unlimited |= (self.kind == INTEGER) & (self.digits == UNLIMITED)
        odd = np.flatnonzero(~unlimited & (self.kind > DECIMAL))
        unlimited[odd] = [text.strip().lower() in ("", "inf", "infinity") for text in self.texts(odd)]
        return self.numbers("the capacity", unlimited), unlimited

    def serials(self) -> Integers:
        """Arc numbers, counted from 0."""
        numbers = self.numbers("the arc")
        if numbers.places or numbers.digits.dtype != np.int64:
            odd = numbers.digits.astype(object) % 10**numbers.places != 0
            odd |= abs(numbers) > Exact.of(UNLIMITED)
            raise self.refuse(int(odd.argmax()), "the number of an arc")
        return np.asarray(numbers.digits - 1)


def cells_in(texts: Sequence[str], error: Callable[[int, str], InputError]) -> Cells:
    return Cells(*fields_in(texts), lambda rows: [texts[row] for row in rows.tolist()], error)


def cells_at(
    data: bytes, found: Spans, unquote: Callable[[bytes], str], error: Callable[[int, str], InputError]
) -> Cells:
    """Fields that were scanned where they stand in the data."""

    def texts(rows: Integers) -> list[str]:
        starts = found.start[rows]
        stops = np.where(found.kind[rows] == EMPTY, starts, found.stop[rows])
        return [unquote(data[a:b]) for a, b in zip(starts.tolist(), stops.tolist(), strict=True)]

    return Cells(found.kind, found.digits, found.places, texts, error)


def line_error(text: Text, lines: Integers | range, row: int, message: str) -> InputError:
    return text.error(int(lines[row]), message)


def json_text(field: bytes) -> str:
    """A field that may be a JSON string."""
    text = field.decode(errors="surrogateescape")
    try:
        return str(json.loads(text, strict=False)) if text.startswith('"') else text
    except ValueError:
        return text


def _parsed(text: str) -> tuple[int, int] | None:
    """The digits and the fewest places of a number."""
    if not (match := _NUMBER.fullmatch(text)):
        return None
    sign, whole, fraction, exponent = match.groups("")
    digits = (whole + fraction).rstrip("0")
    places = len(digits) - len(whole) - int(exponent or 0)
    if not digits:
        return 0, 0
    if places > MAX_DIGITS or len(digits) - places > MAX_DIGITS:
        return None
    return int(sign + digits), places


def _at_common_places(digits: Integers, places: Places) -> Exact:
    """As 64-bit integers if they fit."""
    if digits.dtype == np.int64 and not places.any():
        return Exact(digits)
    common = max(int(places.max()), 0)
    shifts = common - places.astype(np.int64)
    if digits.dtype == np.int64 and shifts.max() <= 18 and (np.abs(digits) <= UNLIMITED // 10**shifts).all():
        return Exact(digits * 10**shifts, common)
    wide = digits.astype(object) * 10 ** shifts.astype(object)
    return Exact(wide.astype(np.int64) if np.abs(wide).max() <= UNLIMITED else wide, common)
