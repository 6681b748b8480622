"""Numbers as spreadsheets show them: decimal commas, thousands separators, currency signs, brackets.

Most cells show by themselves which mark is the decimal one. A cell such as 1,000 does not: the other
numbers of its file must settle it, or the file is refused.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from minet.files.problems.collecting import Numbers
from minet.files.sheets.headings import Rank, claim
from minet.files.sheets.options import ROLES
from minet.files.sheets.sheet import Covered, Stored, error_fault, is_error
from minet.files.sheets.table import Table
from minet.files.text.blocks import quoted
from minet.files.text.fields import MINUS_SIGNS, field_fault, fields_in, first_false
from minet.files.text.scanner import EMPTY, INFINITE, MAX_NUMBER, ROUNDED
from minet.network import Integers
from minet.numerics.digits import Decimals

_PLAIN_INTEGERS = re.compile(r"(?:-?[0-9]*+\n|inf\n)*+")
_PLAIN_DECIMALS = re.compile(r"(?:-?[0-9]*+(?:\.[0-9]++)?+\n|inf\n)*+")
_SIGNS = str.maketrans(
    dict.fromkeys(MINUS_SIGNS + "\udc96", "-")  # surrogates stand for bytes of a Windows code page
    | dict.fromkeys("\u2019\udc92", "'")
    | {"\udca0": " "}
    | {chr(ord(sign) + 0xFEE0): sign for sign in "0123456789+-.,"}  # the full-width forms
)
# A database writes NULL for an empty cell.
_WORDS = dict.fromkeys(("unlimited", "no limit", "infinite", "\u221e"), "inf") | {"null": ""}
_MAY_BE_UNLIMITED = {"capacity", "node-capacity", "supply"}
_DASH_IS_ZERO = {"supply", "demand", "lower", "node-cost"}  # elsewhere it might as well mean "none"

# The surrogates are the euro, pound and yen signs, zł and Kč in the Windows code pages.
_CURRENCY = re.compile(
    "(?:US|R)?\\$|[\u00a2-\u00a5\u20a0-\u20bf\udc80\udc88\udca3\udca5]|z[ł\udcb3]|K[č\udce8]|Ft|kr\\.?|lei"
    "|AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HUF|INR|JPY|MXN|NOK|PLN|RON|SEK|USD"
)
_MARK_NAMES = {".": "point", ",": "comma"}
_OTHER_MARK = {".": ",", ",": "."}
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_THREE_PLACES = re.compile(rf"(?m)^{_EITHER_WAY.pattern}$")
_DECIMAL = re.compile(r"[+-]?[0-9]*(?:([.,])[0-9]*)?(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(  # groups of two are the Indian way
    r"([+-]?[1-9][0-9]{0,2}([.,'\s])(?:(?:[0-9]{3}\2)*|(?<=,)(?:[0-9]{2},)+)[0-9]{3})(?:(?!\2)([.,])([0-9]*))?"
)


class _Cell(NamedTuple):
    line: int
    text: str


class TableNumbers:
    """Reads the number columns of one table, and remembers what they show about its decimal mark."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._decimal_marks: dict[str, _Cell] = {}  # the first cell that proves each to be one
        self._doubts: dict[str, _Cell] = {}  # the first cell whose mark could be either
        self._doubtful: dict[tuple[str, str], list[int]] = {}  # by column and mark: the rows
        self._rows: Counter[str] = Counter()  # read so far, by column
        self._columns: defaultdict[str, Numbers] = defaultdict(Numbers)
        self._currencies: dict[str, str] = {}

    def plain(self, column: str, cells: Sequence[str], lines: Integers) -> Sequence[str]:
        """The cells as the scanner reads numbers. A doubtful mark is decimal: see `thousands`."""
        row = self._rows[column]
        self._rows[column] += len(cells)
        if self._tell_nothing_new(column, cells):
            return cells
        numbered = enumerate(zip(lines.tolist(), cells, strict=True), row)
        return [self._plain(column, at, line, cell) for at, (line, cell) in numbered]

    def thousands(self) -> Iterator[tuple[str, Integers]]:
        """Once all is read: the columns and rows whose doubtful mark turns out to separate thousands."""
        marks = self._thousands_marks()
        return ((column, np.array(rows)) for (column, mark), rows in self._doubtful.items() if mark in marks)

    def read(
        self, role: str, cells: Sequence[str], lines: Integers, position: int, empty: str = ""
    ) -> Integers:
        """Add the cells to the role's column, with `empty` for an empty one. Returns their digits."""
        what = f"the {role.removeprefix('node-')}"
        if self._table.sheet.title and Covered in (kinds := list(map(type, cells))):
            fault = f"found a merged cell as {what}; unmerge it, and give each cell its own value"
            raise self._table.error(int(lines[kinds.index(Covered)]), fault, position)
        texts = self.plain(role, cells, lines)
        fields = fields_in(texts if all(texts) else [text or empty for text in texts])
        bad = first_false(fields.kind <= (INFINITE if role in _MAY_BE_UNLIMITED else ROUNDED))
        if bad is not None:
            raise self._table.error(
                int(lines[bad]), _fault(texts[bad], what, fields.kind[bad] == EMPTY), position
            )
        self._columns[role].add(fields)
        return fields.digits

    def columns(self, *roles: str) -> dict[str, Decimals]:
        """Call this once, when all is read."""
        columns = {role: self._columns[role].decimals() for role in roles}
        for role, rows in self.thousands():
            _times_1000(columns[role], rows)
        return columns

    def _tell_nothing_new(self, column: str, cells: Sequence[str]) -> bool:
        """Whether the cells are plain numbers that can neither raise a new doubt nor settle one."""
        if not self._table.sheet.delimiter:
            cells = [cell for cell in cells if not isinstance(cell, Stored)] or [""]
        joined = "\n".join(cells) + "\n"
        if joined.count("\n") != len(cells) or (column in _DASH_IS_ZERO and "-\n" in joined):
            return False
        if "." in self._decimal_marks and ("." in self._doubts or not _THREE_PLACES.search(joined)):
            return bool(_PLAIN_DECIMALS.fullmatch(joined))
        return bool(_PLAIN_INTEGERS.fullmatch(joined))

    def _thousands_marks(self) -> set[str]:
        thousands = set()
        for mark, doubt in self._doubts.items():
            proven = set(self._decimal_marks)
            if not proven and self._table.sheet.delimiter == "," and set(self._doubts) == {"."}:
                continue  # where commas part the cells, the point is the usual decimal mark
            as_decimal = doubt.text.replace(",", ".").rstrip("0").rstrip(".")
            as_whole = doubt.text.replace(mark, "")
            if len(proven) != 1:
                clear = as_decimal.replace(".", mark) if doubt.text.endswith("0") else doubt.text + "0"
                raise self._table.error(
                    doubt.line,
                    f"{quoted(doubt.text)} is ambiguous: it is {as_decimal} if the {_MARK_NAMES[mark]} marks "
                    f"decimals, and {as_whole} if it separates thousands; write {as_whole} or {clear}",
                )
            if mark not in proven:
                thousands.add(mark)
            if mark == "," or mark in thousands:
                proof = self._decimal_marks[proven.pop()]
                value = as_whole if mark in thousands else as_decimal
                sheet = self._table.sheet
                where = f"line {proof.line}" if sheet.delimiter else sheet.place(proof.line)
                reason = f"since {where} has {quoted(proof.text)}"
                self._table.notice(doubt.line, f"{quoted(doubt.text)} is read as {value}, {reason}.")
        return thousands

    def _plain(self, column: str, row: int, line: int, cell: str) -> str:
        """The cell as the scanner reads numbers. What is no number stays as it is, for the message."""
        if isinstance(cell, Stored):
            return cell
        text = cell.strip()
        if len(text) > MAX_NUMBER:
            return text
        if text == "-" or not (match := _DECIMAL.fullmatch(text)):
            text = self._bare(column, line, text)
            match = _DECIMAL.fullmatch(text)
        if match and not match[1]:
            return text
        if match and _EITHER_WAY.fullmatch(text):
            self._doubts.setdefault(match[1], _Cell(line, text))
            self._doubtful.setdefault((column, match[1]), []).append(row)
        elif match and match[1] not in self._decimal_marks:
            self._decimal_marks[match[1]] = _Cell(line, text)
        if match:
            return text.replace(",", ".")
        if grouped := _GROUPED.fullmatch(text):
            whole, separator, mark, fraction = grouped.groups("")
            if mark := mark or _OTHER_MARK.get(separator, ""):
                self._decimal_marks.setdefault(mark, _Cell(line, text))
            return f"{whole.replace(separator, '')}.{fraction}"
        return text if text.lower().lstrip("+") in ("inf", "infinity") else cell.strip()

    def _bare(self, column: str, line: int, cell: str) -> str:
        """The cell without a currency sign, and with a plain minus sign in front."""
        text = cell.translate(_SIGNS).strip().removeprefix("'")
        if text.lower() in _WORDS:
            return _WORDS[text.lower()]
        if _CURRENCY.sub("", text).strip() == "-" and (text != "-" or column in _DASH_IS_ZERO):
            return "0"  # as the accounting format shows it
        if (sign := _CURRENCY.search(text)) and re.search("[0-9]", text):
            if self._currencies.setdefault(column, sign[0]) != sign[0]:
                fault = f"found {quoted(cell)} as the {column}, expected the same currency as above"
                raise self._table.error(line, fault)
            before, after = text[: sign.start()].strip(), text[sign.end() :].strip()
            if not (before[-1:].isdigit() and after[:1].isdigit()):
                text = before + after
        if negative := re.fullmatch(r"\(\s*([0-9].*?)\s*\)|([0-9].*)-", text):
            return "-" + (negative[1] or negative[2])
        return text


def _fault(cell: str, what: str, is_empty: bool) -> str:
    expected = "a number, or nothing for no limit" if "capacity" in what else "a finite number"
    if is_error(cell):
        return error_fault(cell, what)
    if is_empty:
        return f"found an empty cell as {what}, expected {expected}"
    if (found := claim(cell, ROLES)) and found.rank == Rank.NAME:
        expected += "; if another table starts here, join the two under one header"
    return field_fault(cell, what, expected)


def _times_1000(values: Decimals, rows: Integers) -> None:
    """In place, for numbers with at most three places."""
    if isinstance(values.places, int):
        values.digits[rows] *= 1000
    else:
        values.digits[rows] *= 10 ** (3 - values.places[rows].astype(np.int64))
        values.places[rows] = 0
