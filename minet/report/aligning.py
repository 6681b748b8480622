"""Rows as lines of a table: text to the left, and numbers with their points under one another."""

import itertools
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from minet.network import Integers
from minet.printable import printable

Row = tuple[str | Decimal, ...]

_SAMPLED = 2000
_WIDEST_TEXT = 32  # a longer name pushes its own line out, instead of widening all


def sample(items: Integers | range) -> Iterable[int]:
    """Enough to set the widths by, so that the first page of a long table does not wait for the last."""
    return map(int, items[:: len(items) // _SAMPLED + 1])


def aligned_lines(headings: Sequence[str], typical: Sequence[Row], *parts: Iterable[Row]) -> Iterator[str]:
    """The headings and the rows of all parts, in columns that suit the typical rows."""
    columns = [_Column(heading, [row[at] for row in typical]) for at, heading in enumerate(headings)]
    yield "  ".join(column.heading for column in columns).rstrip()
    for row in itertools.chain(*parts):
        yield "  ".join(map(_Column.padded, columns, row)).rstrip()


def screen_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if not unicodedata.combining(c))


class _Column:
    def __init__(self, heading: str, cells: list[str | Decimal]) -> None:
        numbers = [_halves(cell) for cell in cells if isinstance(cell, Decimal)]
        whole, self._fraction = (max((len(halves[k]) for halves in numbers), default=0) for k in (0, 1))
        texts = [min(screen_width(printable(cell)), _WIDEST_TEXT) for cell in cells if isinstance(cell, str)]
        self._width = max(len(heading), whole + self._fraction, *texts)
        self.heading = heading.rjust(self._width) if numbers else heading.ljust(self._width)

    def padded(self, cell: str | Decimal) -> str:
        if isinstance(cell, Decimal):
            whole, fraction = _halves(cell)
            return (whole + fraction.ljust(self._fraction)).rjust(self._width)
        text = printable(cell)
        return text + " " * (self._width - screen_width(text))


def _halves(number: Decimal) -> tuple[str, str]:
    whole, point, fraction = f"{number:f}".replace("Infinity", "inf").partition(".")
    return whole, point + fraction
