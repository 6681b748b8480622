"""The rows of a table, as spreadsheets save them, some thousand at a time."""

import csv
import io
import operator
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from minet.errors import InputError
from minet.files.sheets.header import Names, column_wanted, look_alike, positions_of, rival_fault
from minet.files.text.blocks import Text, quoted
from minet.files.text.fields import count_of
from minet.files.text.top_lines import top_lines
from minet.network import Integers

# Each row with data allows one more of either.
MAX_EMPTY_ROWS, _MAX_NOTES = 2**20, 10_000  # the first is a whole sheet
TOTALS_LEFT_OUT = "this row is taken for totals, and left out."
MAX_NOTICES = 5  # of one kind
_BATCH_ROWS = 1024
_BATCH_BYTES = 2**22
_DIGIT, _LETTER, _WORD = re.compile(r"\d"), re.compile(r"[^\W\d]"), re.compile(r"\w")
_FIGURE = re.compile(r"\b\d")  # unlike the 3 of m3
_ROW_IN_A_CELL = re.compile(r"([,;\t|]).*\1")


FindDelimiter = Callable[[bytes], str | None]


class Rows(NamedTuple):
    """Some rows, column by column."""

    lines: Integers
    cells: dict[int, Sequence[str]]  # by the column's position


class Table:
    """A table, from its header row on. Bytes that are not UTF-8 stay in the cells as surrogates."""

    def __init__(self, text: Text, find_delimiter: FindDelimiter, headings: str) -> None:
        """The header is the first row that has a delimiter. `headings` tells the user what it must name."""
        self.text = text
        self.header_line, self.delimiter = _find_header(text, find_delimiter, headings)
        self._notices: list[str] = []
        self._kinds: Counter[str] = Counter()
        self._unread = 0  # bytes since the last batch
        self._rows_read = self._skipped = 0
        self._first_short: int | None = None
        self._reader = csv.reader(chain.from_iterable(self._blocks()), delimiter=self.delimiter, strict=True)
        self._rows = self._numbered_rows()
        self.header = next(self._rows)[1]

    @property
    def notices(self) -> list[str]:
        left_out = {kind: count - MAX_NOTICES for kind, count in self._kinds.items() if count > MAX_NOTICES}
        return self._notices + [
            f"{self.text.name}: there are {n} more {kind}." for kind, n in left_out.items()
        ]

    def notice(self, line: int, message: str, kind: str = "") -> None:
        """Of the notices of one `kind`, such as "notes", all but the first few are only counted."""
        self._kinds[kind] += bool(kind)
        if self._kinds[kind] <= MAX_NOTICES:
            self._notices.append(f"{self.text.name}:{line}: {message}")

    def columns(self, names: Names, needed: Sequence[str], optional: Sequence[str]) -> dict[str, int]:
        """The position of each of these columns that the table has."""
        found, header, line = {}, self.header, self.header_line
        for column in (*needed, *optional):
            positions = positions_of(names[column], header)
            if fault := rival_fault(column, positions, header):
                raise self.text.error(line, fault)
            if positions:
                found[column] = positions[0]
                for other in positions[1:]:
                    self.notice(
                        line, f"the column {quoted(header[other])} is ignored, since there is '{column}'."
                    )
            elif column in needed:
                headings = quoted(self.delimiter.join(header))
                raise self.text.error(
                    line, f"found the header {headings}, expected {column_wanted(column, names)}"
                )
            elif alike := look_alike(column, names, header):
                self.notice(
                    line, f"the column {quoted(alike)} is ignored; if it is meant as {column}, call it so."
                )
        return found

    def batches(self, positions: Sequence[int], ends: bool = False) -> Iterator[Rows]:
        """Those columns of the rows that hold data. With `ends`, every such row fills the first two."""
        used = operator.itemgetter(*positions)  # gives a tuple, since every table needs two columns
        width, usual_width = len(self.header), 0
        lines: list[int] = []
        cells: list[str] = []  # flat, since lists of rows would keep the garbage collector busy

        def batch() -> Rows:
            return Rows(np.array(lines), {at: cells[k :: len(positions)] for k, at in enumerate(positions)})

        for line, row in self._rows:
            picked = used(row) if len(row) == width == usual_width else None
            if not (picked and picked[0].strip() and picked[1] and "#" not in row[0] and row != self.header):
                if self._holds_no_data(line, row, positions, ends):
                    self._count_skipped(line)
                    continue
                usual_width = usual_width or len(row)
                picked = used(self._fitted(line, row, usual_width, max(positions)))
            self._rows_read += 1
            lines.append(line)
            cells += picked
            if len(lines) == _BATCH_ROWS or self._unread > _BATCH_BYTES:
                yield batch()
                lines, cells, self._unread = [], [], 0
        if lines:
            yield batch()

    def _holds_no_data(self, line: int, row: list[str], positions: Sequence[int], ends: bool) -> bool:
        """Whether the row is empty, a comment, the header again, or else units, totals or a note."""
        if not (content := "".join(row).strip()) or row == self.header:
            return True
        if row[0].lstrip().startswith(("#", "```")) and not _DIGIT.search("".join(row[1:])):
            return True  # a node called #1 has a number beside it
        picked = [row[position].strip() if position < len(row) else "" for position in positions]
        if not any(picked):
            return True
        names = picked[: 1 + ends]
        if not (self._rows_read or _FIGURE.search(" ".join(picked)) or all(map(_WORD.search, names))):
            self.notice(line, "this row is taken for units, and left out.", "notes")
        elif not ends or all(names) or self._may_be_cut(line, row):
            return False
        elif any(map(is_total, row)):
            self.notice(line, TOTALS_LEFT_OUT, "notes")
        elif content in map(str.strip, row) and _LETTER.search(content):
            if _ROW_IN_A_CELL.search(content) and _DIGIT.search(content):
                raise self._width_error(line, [content], len(self.header), f", parted by {self.delimiter!r}")
            self.notice(line, f"{quoted(content)} is taken for a note, and left out.", "notes")
        else:
            return False
        return True

    def _count_skipped(self, line: int) -> None:
        self._skipped += 1
        if self._skipped > MAX_EMPTY_ROWS + self._rows_read:
            raise self.text.error(line, f"too many rows without data: the limit is {MAX_EMPTY_ROWS}")
        if self._kinds["notes"] > _MAX_NOTES + self._rows_read:
            raise self.text.error(line, f"too many notes between the rows: the limit is {_MAX_NOTES}")

    def _may_be_cut(self, line: int, row: list[str]) -> bool:
        return self.text.lacks_line_end and line == self.text.lines and len(row) < len(self.header)

    def _fitted(self, line: int, row: list[str], usual_width: int, last_used: int) -> list[str]:
        """The row at the header's width, unless that could hide a split number or a cut."""
        width = len(self.header)
        # Empty cells beyond the header are padding, unless a comma in some rows has pushed them there.
        uneven = self.delimiter == "," and len(row) != usual_width and max(len(row), usual_width) > width
        if uneven or "".join(row[width:]).strip():
            hint = "; put a name or a number that holds a comma in quotes" * (self.delimiter == ",")
            raise self._width_error(line, row, width if len(row) > width else usual_width, hint)
        if len(row) <= last_used and self._first_short is None:
            if self._may_be_cut(line, row) and usual_width > len(row):
                raise self._width_error(line, row, width, "; is the file cut off?")
            self._first_short = line
            self.notice(line, "this row is shorter than the header; missing cells count as empty.")
        return row + [""] * (last_used + 1 - len(row))

    def _width_error(self, line: int, row: list[str], expected: int, hint: str) -> InputError:
        found = f"{count_of(len(row), 'cell')} in {quoted(self.delimiter.join(row))}"
        return self.text.error(line, f"found {found}, expected {expected} as in the rows above{hint}")

    def _numbered_rows(self) -> Iterator[tuple[int, list[str]]]:
        line = self.header_line
        try:
            for row in self._reader:
                yield line, row
                line = self.header_line + self._reader.line_num
        except csv.Error as error:
            if "limit" in str(error):
                cause = "a cell is too long, or its quote is never closed"
                raise self.text.error(
                    line, f"{cause}: the limit is {csv.field_size_limit()} characters"
                ) from None
            cause = "found a quote that is never closed, or text after a closing quote"
            raise self.text.error(line, f'{cause}; inside quotes, write a quote as ""') from None

    def _blocks(self) -> Iterator[io.StringIO]:
        # The csv module takes no blanks around a quoted cell.
        edge = re.escape(self.delimiter)
        padded = re.compile(rf'(?<![^{edge}\n]) *+("(?:[^"]++|"")*+") *+(?=[{edge}\n])')
        tallied = 0
        for block in self.text:
            content = block.data.decode(errors="surrogateescape")
            if ' "' in content or '" ' in content:
                content = padded.sub(r"\1", content)
            self.text.tally(self._rows_read - tallied)
            tallied = self._rows_read
            self._unread += len(content)
            yield io.StringIO(content)


def is_total(cell: str) -> bool:
    return cell.strip(" :").casefold() in ("total", "totals", "grand total", "sum")


def _find_header(text: Text, find_delimiter: FindDelimiter, headings: str) -> tuple[int, str]:
    """The header's line and delimiter. The text then goes on from there."""
    first = None
    for line, rest in top_lines(text):
        if delimiter := find_delimiter(line.text):
            text.put_back(rest)
            return line.number, delimiter
        first = first or line
    if first:
        raise text.error(first.number, f"found {quoted(first.text)}, expected a header row with {headings}")
    raise text.error(None, f"the file is empty, expected a header row with {headings}")
