"""The rows of a sheet from its header on, some thousand at a time, without those that hold no data."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from minet.errors import InputError
from minet.files.sheets.headings import key
from minet.files.sheets.sheet import Covered, Sheet, has_number, is_comment, is_error, is_total
from minet.files.text.blocks import quoted
from minet.files.text.fields import count_of
from minet.network import Integers

# Each row with data allows one more of either.
MAX_EMPTY_ROWS, _MAX_NOTES = 2**20, 10_000  # the first is a whole sheet
TOTALS_LEFT_OUT = "this row is taken for totals, and left out."
MAX_NOTICES = 5  # of one kind
_BATCH_CELLS = 2**13
_DIGIT, _LETTER, _WORD = re.compile(r"\d"), re.compile(r"[^\W\d]"), re.compile(r"\w")
_FIGURE = re.compile(r"\b\d")  # unlike the 3 of m3
_ROW_IN_A_CELL = re.compile(r"([,;\t|]).*\1")


class Rows(NamedTuple):
    """Some rows, column by column."""

    lines: Integers
    cells: dict[int, Sequence[str]]  # by the column's position


class Table:
    """A header row, and what lies beneath it."""

    def __init__(self, sheet: Sheet, header_line: int) -> None:
        self.sheet, self.header_line, self.error = sheet, header_line, sheet.error
        self._notices: list[str] = []
        self._kinds: Counter[str] = Counter()
        self._rows_read = self._skipped = 0
        self._has_short_row = False
        self._rows = sheet.rows(header_line)
        self.header = next(self._rows)[1]
        self.top = [cells for line, cells in sheet.top if line > header_line and not is_comment(cells)]
        if not sheet.delimiter:  # where cells cannot slip, a column needs no heading
            self.header = self.header + [""] * (max(map(len, self.top), default=0) - len(self.header))
        self._top_data_rows = sum(map(has_number, self.top))
        # The columns that hold a number. It is complete once all rows are read.
        self.numeric = {at for at in range(len(self.header)) if has_number(self.sample(at))}

    @property
    def notices(self) -> list[str]:
        left_out = {kind: count - MAX_NOTICES for kind, count in self._kinds.items() if count > MAX_NOTICES}
        return self._notices + [
            f"{self.sheet.place()}: there are {n} more {kind}." for kind, n in left_out.items()
        ]

    def notice(self, line: int | None, message: str, kind: str = "") -> None:
        """Of the notices of one `kind`, such as "notes", all but the first few are only counted."""
        self._kinds[kind] += bool(kind)
        if self._kinds[kind] <= MAX_NOTICES:
            self._notices.append(f"{self.sheet.place(line)}: {message}")

    def above(self) -> list[list[str]]:
        """The rows that were passed over as titles."""
        return [cells for line, cells in self.sheet.top if line < self.header_line and not is_comment(cells)]

    def sample(self, position: int) -> list[str]:
        """The column's first cells that are not empty."""
        return [cell for row in self.top if position < len(row) and (cell := row[position].strip())]

    def has_gaps(self, position: int) -> bool:
        """Whether some of the first rows have no number in this column, or 0, as is usual for a bound."""
        numbers = [cell for cell in self.sample(position) if cell.strip("0.,") and has_number([cell])]
        return len(numbers) < self._top_data_rows

    def positions(self, headings: Sequence[str]) -> dict[str, int]:
        """Where each of these headings is that the table has, whatever its case and punctuation."""
        keys = list(map(key, self.header))
        for heading in headings:
            if keys.count(key(heading)) > 1:
                raise self.error(
                    self.header_line, f"found the columns '{heading}' and '{heading}', expected one"
                )
        return {heading: keys.index(key(heading)) for heading in headings if key(heading) in keys}

    def batches(self, positions: Sequence[int], ends: bool = False) -> Iterator[Rows]:
        """Those columns of the rows that hold data. With `ends`, every such row fills the first two."""
        first, second, *_ = *positions, positions[0]
        needed = positions[: 2 + ends][-1]  # in an arc table, the cost
        width, usual_width, last_used = len(self.header), 0, max(positions)
        lines: list[int] = []
        cells: list[str] = []  # flat, since lists of rows would keep the garbage collector busy
        for line, row in self._rows:
            is_plain = len(row) == width == usual_width and row[first].strip() and row[second] and row[needed]
            if not is_plain or "#" in row[0] or row == self.header:
                if self._holds_no_data(line, row, positions, ends):
                    self._count_skipped(line)
                    continue
                usual_width = usual_width or (len(row) if self.sheet.delimiter else width)
                row = self._fitted(line, row, usual_width, last_used)
                for at in (first, second) if ends else ():
                    row[at] = cell.shown if isinstance(cell := row[at], Covered) else cell
            self._rows_read += 1
            lines.append(line)
            cells += row
            if len(cells) >= _BATCH_CELLS:
                yield self._batch(lines, cells, positions)
                lines, cells = [], []
        if lines:
            yield self._batch(lines, cells, positions)

    def _batch(self, lines: list[int], cells: list[str], positions: Sequence[int]) -> Rows:
        width = len(self.header)
        self.sheet.tally(len(lines) * len(positions))
        unknown = set(range(width)).difference(self.numeric, positions)
        self.numeric.update(at for at in unknown if has_number(cells[at::width]))
        return Rows(np.array(lines), {at: cells[at::width] for at in positions})

    def _holds_no_data(self, line: int, row: list[str], positions: Sequence[int], ends: bool) -> bool:
        """Whether the row is empty, a comment, the header again, or else units, totals or a note."""
        if not (content := "".join(row).strip()) or row == self.header[: len(row)]:
            return True
        picked = [row[position].strip() if position < len(row) else "" for position in positions]
        if any(map(is_error, picked)):
            return False
        if is_comment(row) and not _DIGIT.search("".join(row[1:])):
            return True  # a node called #1 has a number beside it
        if not any(picked):
            return True
        names = picked[: 1 + ends]
        if not (self._rows_read or _FIGURE.search(" ".join(picked)) or all(map(_WORD.search, names))):
            self.notice(line, "this row is taken for units, and left out.", "notes")
        elif not ends or (self.sheet.may_be_cut(line) and len(row) < len(self.header)):
            return False
        elif all(names) and not (is_total(names[0]) and has_number(names[1:]) and not any(picked[2:])):
            return False  # but 'Total cost, 420' is no arc
        elif any(map(is_total, row)):
            self.notice(line, TOTALS_LEFT_OUT, "notes")
        elif content in map(str.strip, row) and _LETTER.search(content):
            if self.sheet.delimiter and _ROW_IN_A_CELL.search(content) and _DIGIT.search(content):
                hint = f", parted by {self.sheet.delimiter!r}"
                raise self._width_error(line, [content], len(self.header), hint)
            self.notice(line, f"{quoted(content)} is taken for a note, and left out.", "notes")
        else:
            return False
        return True

    def _count_skipped(self, line: int) -> None:
        self._skipped += 1
        if self._skipped > MAX_EMPTY_ROWS + self._rows_read:
            raise self.error(line, f"too many rows without data: the limit is {MAX_EMPTY_ROWS}")
        if self._kinds["notes"] > _MAX_NOTES + self._rows_read:
            raise self.error(line, f"too many notes between the rows: the limit is {_MAX_NOTES}")

    def _fitted(self, line: int, row: list[str], usual_width: int, last_used: int) -> list[str]:
        """The row at the header's width, unless that could hide a split number or a cut."""
        width, delimiter = len(self.header), self.sheet.delimiter
        overflows = "".join(row[width:]).strip()
        # Empty cells beyond the header are padding, unless a comma in some rows has pushed them there.
        uneven = delimiter == "," and len(row) != usual_width and max(len(row), usual_width) > width
        if delimiter and (uneven or overflows):
            hint = "; put a name or a number that holds a comma in quotes" * (delimiter == ",")
            raise self._width_error(line, row, width if len(row) > width else usual_width, hint)
        if overflows:
            self.notice(line, "the cells beyond the last heading are left out.", "rows like this")
        if delimiter and len(row) <= last_used and not self._has_short_row:
            if self.sheet.may_be_cut(line) and usual_width > len(row):
                raise self._width_error(line, row, width, "; is the file cut off?")
            self._has_short_row = True
            self.notice(line, "this row is shorter than the header; missing cells count as empty.")
        return row[:width] + [""] * (width - len(row))

    def _width_error(self, line: int, row: list[str], expected: int, hint: str) -> InputError:
        found = f"{count_of(len(row), 'cell')} in {quoted(self.sheet.delimiter.join(row))}"
        return self.error(line, f"found {found}, expected {expected} as in the rows above{hint}")


def find_table(sheets: Sequence[Sheet], needed: Sequence[str]) -> Table | None:
    """The table under the first of the sheets' top rows that has all these headings."""
    keys = set(map(key, needed))
    found = (
        Table(sheet, line) for sheet in sheets for line, cells in sheet.top if keys <= set(map(key, cells))
    )
    return next(found, None)
