"""The cells of an .xlsx workbook. openpyxl reads them, once a quick survey has shown that to be safe."""

import contextlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import IO, Any

from minet.errors import InputError
from minet.files.sheets.sheet import UNCALCULATED, Covered, Row, Sheet, Stored, has_number
from minet.files.text.blocks import MAX_LINE, SAVE_AS, Text
from minet.printable import printable

MAX_UNPACKED = 2**29  # bytes; a full sheet of six columns takes half of that
MAX_PACKING = 100  # how many times its stored size a workbook of more than MAX_LINE may unpack to
MAX_CELLS = 2**26  # of a sheet, with the empty ones before each row's last format or value
_MAX_ROWS = 2**20  # a whole sheet
_AS_CSV = "save its tables as CSV"

_ROW = re.compile(rb'<(?:\w+:)?row\b(?:[^>]*?\sr="(\d{1,18})")?')
_MERGED = re.compile(rb'mergeCell\s+ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_STALE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


class _Workbook:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.last_row: int | None = 0  # that has a value, on any sheet
        self.is_stale = False  # its maker has asked for all formulas to be worked out anew
        self.merged: dict[str, list[tuple[bytes, ...]]] = {}  # by the sheet's file: the ranges' corners
        with self.reading():
            stream = text.stream
            self._stream: IO[bytes] = stream if stream.seekable() else io.BytesIO(stream.read(MAX_UNPACKED))
            with zipfile.ZipFile(self._stream) as archive:
                self._survey(archive)
            self.formulas = self._loaded(data_only=False)

    @cached_property
    def values(self) -> Any:
        """openpyxl gives either a formula or its saved value, so a workbook with formulas is read twice."""
        return self._loaded(data_only=True)

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # of styles and charts that openpyxl passes over
                yield
        except (InputError, MemoryError):
            raise
        except Exception:  # zipfile, the XML parser and openpyxl each have many ways to fail
            fault = f"the workbook is damaged or cut off; open it in a spreadsheet, and {SAVE_AS}"
            raise self.text.error(None, fault) from None

    def _loaded(self, data_only: bool) -> Any:
        import openpyxl  # slow to import

        book = openpyxl.load_workbook(self._stream, read_only=True, data_only=data_only, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # a size that is stated wrongly would cut rows off
        return book

    def _survey(self, archive: zipfile.ZipFile) -> None:
        names = archive.namelist()
        if "mimetype" in names:
            raise self.text.error(None, f"this is an OpenDocument file (.ods); {SAVE_AS}")
        if "xl/workbook.bin" in names:
            raise self.text.error(None, f"this is a binary workbook (.xlsb); {SAVE_AS}")
        if not any(name.startswith("xl/") for name in names):
            raise self.text.error(None, "this is a zip archive, but no workbook; unpack it first")
        size = sum(part.file_size for part in archive.infolist())  # zipfile holds each part to its word
        limit = min(MAX_UNPACKED, max(MAX_LINE, MAX_PACKING * self._stream.seek(0, io.SEEK_END)))
        if size > limit:
            fault = f"the workbook unpacks to {size >> 20} MB, and the limit for it is {limit >> 20} MB"
            raise self.text.error(None, f"{fault}; {_AS_CSV}")
        for name in names:
            with archive.open(name) as part:
                if name.endswith("workbook.xml"):
                    self.is_stale = bool(_STALE.search(part.read()))
                elif name.endswith(".xml") and b"worksheet" in (start := part.read(2**12)):
                    self.merged[name] = _MERGED.findall(self._pass_rows(start, part))

    def _pass_rows(self, xml: bytes, part: IO[bytes]) -> bytes:
        """Note the last row with a value, and return the sheet's end.

        Formats often go down to the sheet's last row, and openpyxl would take its time over each.
        """
        while True:
            value = max(map(xml.rfind, (b"v>", b"is>", b"<f", b":f")))
            for row in _last_row(xml, max(value, 0)):
                self.last_row = (
                    max(self.last_row, int(row[1])) if row[1] and self.last_row is not None else None
                )
            if not (more := part.read(2**20)):
                return xml
            xml = xml[next((row.start() for row in _last_row(xml, len(xml))), 0) :] + more
            if len(xml) > MAX_LINE:
                raise self.text.error(None, f"a row is too long: the limit is {MAX_LINE >> 20} MB; {_AS_CSV}")


def _last_row(xml: bytes, end: int) -> list[re.Match[bytes]]:
    """The start of the last row before this offset, if there is one."""
    near = list(_ROW.finditer(xml, max(end - 2**13, 0), end))
    return (near or list(_ROW.finditer(xml, 0, end)))[-1:]


class _Merges:
    """Marks the cells that merged ones cover, as the rows go by."""

    def __init__(self, corners: list[tuple[bytes, ...]]) -> None:
        from openpyxl.utils import column_index_from_string as number

        self._starting: dict[int, list[tuple[int, range]]] = {}  # by first line: the last, and the columns
        for left, top, right, bottom in corners:
            columns = range(number(left.decode()) - 1, number(right.decode()))
            self._starting.setdefault(int(top), []).append((int(bottom), columns))
        self._open: list[tuple[int, range, Covered]] = []
        self._width = 0

    def mark(self, line: int, cells: list[str]) -> int:
        """Returns how many cells that took."""
        self._width = max(self._width, len(cells))
        self._open = [merge for merge in self._open if merge[0] >= line]
        for bottom, columns in self._starting.get(line, ()):
            if shown := "".join(cells[columns.start : columns.start + 1]):
                covered = Covered()
                covered.shown = shown
                # Text across several columns is a title.
                self._open.append((bottom, columns if has_number([shown]) else columns[:1], covered))
        for _, columns, covered in self._open:
            cells += [""] * (min(columns.stop, self._width) - len(cells))
            cells[columns.start : columns.stop] = [
                cell or covered for cell in cells[columns.start : columns.stop]
            ]
        return sum(len(columns) + 1 for _, columns, _ in self._open)


class WorkbookSheet(Sheet):
    def __init__(self, book: _Workbook, sheet: Any) -> None:
        self.name, self.title, self._book = book.text.name, sheet.title, book
        self.is_hidden = sheet.sheet_state != "visible"
        self._merged = book.merged.get(sheet._worksheet_path)

    def place(self, line: int | None = None, column: int | None = None) -> str:
        from openpyxl.utils import get_column_letter

        letters = "" if column is None else get_column_letter(column + 1)
        return f"{self.name}:{printable(self.title)}" + (f"!{letters}{line}" if line else "")

    def rows(self, first: int) -> Iterator[Row]:
        rows = self._rows(first)
        while True:
            with self._book.reading():
                some = list(islice(rows, 256))
            if not some:
                return
            yield from some

    def _rows(self, first: int) -> Iterator[Row]:
        book, saved, size = self._book, None, 0
        merges = self._merged and _Merges(self._merged)
        rows = book.formulas[self.title].iter_rows(max_row=book.last_row, values_only=True)
        for line, values in enumerate(rows, 1):
            size += len(values)
            if line > _MAX_ROWS or size > MAX_CELLS:
                fault = f"the sheet is too large: the limit is {_MAX_ROWS} rows and {MAX_CELLS} cells"
                raise self.error(None, f"{fault}; delete the rows and columns that are not used")
            if line < first or values.count(None) == len(values):
                continue
            cells = list(map(_text, values))
            if _FORMULA in cells:
                saved = saved or enumerate(book.values[self.title].iter_rows(min_row=line), line)
                results = next(row for number, row in saved if number == line)
                cells = [
                    self._result(results[at]) if cell == _FORMULA else cell for at, cell in enumerate(cells)
                ]
            size += merges.mark(line, cells) if merges else 0
            yield line, cells

    def _result(self, cell: Any) -> str:
        if cell.value is None:
            return "" if cell.data_type == "str" else UNCALCULATED
        if self._book.is_stale and cell.value == 0:  # what a program writes that cannot calculate
            return UNCALCULATED
        return _unescaped(cell.value) if isinstance(cell.value, str) else _text(cell.value)


_FORMULA = "="


def _text(value: object) -> str:
    if isinstance(value, str):
        return _FORMULA if value.startswith("=") else _unescaped(value)
    if isinstance(value, float):
        return Stored(f"{value:.15g}" if abs(value) < 1e15 else value)  # the digits that a spreadsheet shows
    if type(value).__name__.endswith("Formula"):
        return _FORMULA
    return "" if value is None else str(value)


def _unescaped(text: str) -> str:
    """XML cannot hold a control character, so a workbook has _x000D_ for it."""
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def workbook_sheets(text: Text) -> list[Sheet]:
    book = _Workbook(text)
    return [WorkbookSheet(book, sheet) for sheet in book.formulas.worksheets]
