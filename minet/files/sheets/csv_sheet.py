"""The cells of a CSV file, as spreadsheets save one."""

import contextlib
import csv
import io
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

from minet.files.sheets.sheet import Row, Sheet, filled
from minet.files.text.blocks import Text
from minet.files.text.top_lines import Line, top_lines

_DELIMITERS = ",;\t|"
_MAX_TOP_LINE, _MAX_TOP_CELLS = 2**20, 2**11  # in the search for a header, all rows are cut at one column


class CsvSheet(Sheet):
    """A text file as one delimiter parts it. Its rows can be read once."""

    def __init__(self, text: Text, delimiter: str, lines: list[Line]) -> None:
        self.name, self.delimiter = text.name, delimiter
        self._text, self._top_lines = text, lines

    @cached_property
    def top(self) -> list[Row]:
        top = []
        for number, line in self._top_lines:
            with contextlib.suppress(csv.Error):  # each line alone, since a title's quotes need not match
                content = [line[:_MAX_TOP_LINE].decode(errors="surrogateescape")]
                row = next(csv.reader(content, delimiter=self.delimiter, skipinitialspace=True))
                if filled(cells := row[:_MAX_TOP_CELLS]):
                    top.append((number, cells))
        return top

    def rows(self, first: int) -> Iterator[Row]:
        self._text.skip_to(first)
        reader = csv.reader(chain.from_iterable(self._blocks()), delimiter=self.delimiter, strict=True)
        line = first
        try:
            for row in reader:
                yield line, row
                line = first + reader.line_num
        except csv.Error as error:
            if "limit" in str(error):
                cause = "a cell is too long, or its quote is never closed"
                raise self.error(line, f"{cause}: the limit is {csv.field_size_limit()} characters") from None
            cause = "found a quote that is never closed, or text after a closing quote"
            raise self.error(line, f'{cause}; inside quotes, write a quote as ""') from None

    def tally(self, cells: int) -> None:
        self._text.tally(cells)

    def may_be_cut(self, line: int) -> bool:
        return self._text.lacks_line_end and line == self._text.lines

    def _blocks(self) -> Iterator[io.StringIO]:
        # The csv module takes no blanks around a quoted cell.
        edge = re.escape(self.delimiter)
        padded = re.compile(rf'(?<![^{edge}\n]) *+("(?:[^"]++|"")*+") *+(?=[{edge}\n])')
        for block in self._text:
            content = block.data.decode(errors="surrogateescape")
            if ' "' in content or '" ' in content:
                content = padded.sub(r"\1", content)
            self._text.tally(0)
            yield io.StringIO(content)


def csv_sheets(text: Text) -> list[Sheet]:
    """The file under each delimiter that it may have. Its header decides which of them is read."""
    lines = list(top_lines(text, comments=True))
    top = b"".join(line.text[:_MAX_TOP_LINE] for line in lines)
    present = [delimiter for delimiter in _DELIMITERS if delimiter.encode() in top]
    return [CsvSheet(text, delimiter, lines) for delimiter in present or ","]
