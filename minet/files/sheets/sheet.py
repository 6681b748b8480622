"""Rows of cells, wherever they come from, and what a cell shows at a glance."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from minet.errors import InputError
from minet.files.text.blocks import quoted
from minet.files.text.top_lines import MAX_TOP_LINES

Row = tuple[int, list[str]]  # its line, and its cells

UNCALCULATED = "#UNCALCULATED!"  # stands for a formula that has no saved value

MAX_LISTED = 30  # items in a message
_MAX_TOP_CELLS = 2**16
_ERROR = re.compile(r"#[¡¿]?[^\W\d][\w/.]*[!?]|#(?:N/?[ADV]|Н/Д|GETTING_DATA)|ERR:5\d\d")  # noqa: RUF001
_TOTAL = re.compile(
    r"(grand |sub.?)?totals?( cost| profit| supply| demand| général)?"
    r"|sum|summe|gesamt(summe|ergebnis)?|average|avg"
)
_NO_NUMBER = {
    "",
    "-",
    "inf",
    "infinity",
    "\u221e",
    "unlimited",
    "no limit",
    "none",
    "null",
    "n/a",
    "tbd",
    "?",
}
# Looser than the reading of numbers, so that a column of odd ones is refused and not passed over.
_LIKE_A_NUMBER = re.compile(
    r"(?m)^[^\w\n]*+(?:[A-Z]{3} |US\$|R\$|kr\.? ?)?-?"  # a sign or a currency
    r"\d[\d.,' \u00a0\u202f\udca0]*+(?:[eE][+-]?\d++)?+"
    r"[^\d\n]{0,12}$"  # a unit
)


class Stored(str):
    """A number that was stored as one. Its point is a decimal point, whatever the cells of text have."""

    __slots__ = ()


class Unstored(str):
    """What a sparse frame shows where it has stored nothing."""

    __slots__ = ()


class Covered(str):
    """An empty cell that is merged with another, whose text it seems to have."""

    shown: str


class Sheet(ABC):
    """Bytes that are not UTF-8 stay in the cells as surrogates."""

    name: str  # the file's
    title = ""  # within a workbook
    is_hidden = False
    delimiter = ""  # in a CSV file

    @abstractmethod
    def rows(self, first: int) -> Iterator[Row]:
        """From this line on. Empty rows may be missing."""

    @cached_property
    def top(self) -> list[Row]:
        """The first rows that are not empty."""
        top, cells = [], 0
        for row in self.rows(0):
            if filled(row[1]):
                top.append(row)
                cells += len(row[1])
                if len(top) > MAX_TOP_LINES or (cells > _MAX_TOP_CELLS and len(top) > 10):
                    break
        return top

    def place(self, line: int | None = None, column: int | None = None) -> str:
        return f"{self.name}:{line}" if line else self.name

    def error(self, line: int | None, message: str, column: int | None = None) -> InputError:
        return InputError(f"{self.place(line, column)}: {message}")

    def file_error(self, message: str) -> InputError:
        return InputError(f"{self.name}: {message}")

    def tally(self, cells: int) -> None:  # noqa: B027
        """Hears how many cells of data were read."""

    def may_be_cut(self, line: int) -> bool:
        """Whether the file may have been cut off within this line."""
        return False


def filled(cells: Iterable[str]) -> list[str]:
    return [cell for cell in cells if cell.strip()]


def listed(items: Sequence[str], most: int = MAX_LISTED) -> str:
    return ", ".join(items[:most]) + f" and {len(items) - most} more" * (len(items) > most)


def has_number(cells: Iterable[str]) -> bool:
    return bool(_LIKE_A_NUMBER.search("\n".join(cells)))


def is_error(cell: str) -> bool:
    """Whether this is what a spreadsheet shows for a failed formula, in any language."""
    text = cell.strip().replace("Err:", "ERR:")
    return text.isupper() and bool(_ERROR.fullmatch(text))


def is_text(cell: str) -> bool:
    """Whether the cell is neither a number nor what people put in place of one."""
    return not (cell.strip().casefold() in _NO_NUMBER or has_number([cell]) or is_error(cell))


def error_fault(cell: str, what: str) -> str:
    if cell == UNCALCULATED:
        remedy = "open the workbook in a spreadsheet, and save it"
        return f"found a formula with no saved value as {what}; {remedy}"
    remedy = "mend the formula, or type a value"
    return f"found the spreadsheet's error {quoted(cell.strip())} as {what}; {remedy}"


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell.strip(" :").casefold()))


def is_comment(cells: list[str]) -> bool:
    first = cells[0].strip() if cells else ""
    return first.startswith(("#", "```")) and not is_error(first)
