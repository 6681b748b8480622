"""The cells of a pandas or polars frame. Neither library is imported."""

import re
from collections.abc import Iterator
from decimal import Decimal
from numbers import Real
from typing import Any

from minet.files.sheets.sheet import Row, Sheet, Stored, Unstored

_ROWS_AT_A_TIME = 2**11
_NO_HEADING = re.compile(r"Unnamed: \d+|__UNNAMED__\d+")  # what their readers call an empty one


def is_frame(source: object) -> bool:
    kinds = ((kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__)
    return any(kind in (("pandas", "DataFrame"), ("polars", "DataFrame")) for kind in kinds)


class FrameSheet(Sheet):
    """The headings are line 1, so line 2 is the frame's row 0."""

    def __init__(self, frame: Any, name: str) -> None:
        self.name = name
        labels = list(frame.columns)
        if hasattr(frame, "iloc"):
            self._columns = [frame.iloc[:, at] for at in range(len(labels))]
            index = frame.index
            levels = [index.get_level_values(level) for level in range(index.nlevels)]
            # An index that only counts the rows is no column, unless the columns are only counted too.
            if any(index.names) or index.dtype.kind not in "iu" or frame.columns.dtype.kind in "iu":
                self._columns[:0] = [level.to_series() for level in levels]
                labels[:0] = index.names
        else:
            self._columns = frame.get_columns()
        self._header = list(map(_heading, labels))
        self._length = len(frame)

    def place(self, line: int | None = None, column: int | None = None) -> str:
        return f"{self.name}, row {line - 2}" if line and line > 1 else self.name

    def rows(self, first: int) -> Iterator[Row]:
        if first <= 1:
            yield 1, self._header
        for start in range(max(first - 2, 0), self._length, _ROWS_AT_A_TIME):
            part = slice(start, start + _ROWS_AT_A_TIME)
            columns = (_cells(getattr(column, "iloc", column)[part]) for column in self._columns)
            yield from enumerate(map(list, zip(*columns, strict=True)), start + 2)


def _heading(label: object) -> str:
    parts = map(_text, label if isinstance(label, tuple) else [label])
    return " ".join(part for part in parts if part and not _NO_HEADING.match(part))


def _cells(column: Any) -> list[str]:
    if hasattr(column, "sparse"):
        cells: list[str] = [Unstored(_text(column.array.fill_value))] * len(column)
        for at, value in zip(column.array.sp_index.indices, column.array.sp_values, strict=True):
            cells[at] = _text(value)
        return cells
    is_short = str(column.dtype).lower() in ("float16", "float32")  # a longer float would gain digits
    return list(map(_text, column.to_numpy() if is_short else column.to_list()))


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    text = str(value)
    if text in ("None", "nan", "NaN", "<NA>", "NaT"):
        return ""
    is_fraction = not isinstance(value, int) and isinstance(value, float | Decimal | Real)
    return Stored(text.removesuffix(".0")) if is_fraction else text
