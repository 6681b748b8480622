"""A solution as a workbook with the sheets Plan, Arcs and Nodes."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from minet.errors import InputError
from minet.files.solutions.from_cells import DIGITS, EXACT
from minet.files.solutions.named_columns import NamedColumns, Prices, named_columns
from minet.files.text.formatting import Column, column_texts
from minet.network import Network
from minet.report.plan import Plan
from minet.result import Result

MAX_ROWS, _MAX_TEXT = 2**20, 32_767  # Excel's limits
_ROWS_MEASURED, _NARROWEST, _WIDEST = 200, 9, 40

# What XML cannot hold is written as _x0007_, and so is the underscore of a name that looks like that.
_UNFIT = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

Row = Iterable[str | Decimal | float | None]


def refuse_too_many_rows(rows: int) -> None:
    if rows >= MAX_ROWS:
        raise InputError(
            f"a sheet holds {MAX_ROWS - 1} rows under its headings, but this solution needs {rows}; "
            "end the name in .csv"
        )


def workbook_bytes(result: Result, arc_prices: Prices, node_prices: Prices) -> bytes:
    import openpyxl

    network, plan = result.network, Plan(result)
    caution, totals = [[plan.caution]] * bool(plan.caution), list(plan.totals())
    refuse_too_many_rows(max(network.arcs, network.own_nodes, len(caution) + plan.arcs.size + len(totals)))
    _refuse_long_names(network)
    arcs, nodes = named_columns(result, str, nothing="")
    book = openpyxl.Workbook(write_only=True)
    _add_sheet(book, "Plan", plan.headings, chain(plan.rows(), totals), above=caution)
    _add_sheet(book, "Arcs", *_table(network.arcs, arcs, arc_prices))
    _add_sheet(book, "Nodes", *_table(network.own_nodes, nodes, node_prices))
    book.save(file := io.BytesIO())
    return file.getvalue()


def _refuse_long_names(network: Network) -> None:
    if (longest := max(map(len, network.names or [""]))) + len("through ") > _MAX_TEXT:
        raise InputError(
            f"a name of {longest} characters is too long for a cell; end the file's name in .csv"
        )


def _table(count: int, columns: NamedColumns, prices: Prices) -> tuple[Iterable[str], Iterator[Row]]:
    def cells(column: Column) -> Iterator[str | float | None]:
        texts = column_texts(count, column)
        return texts if column.words is not None else (float(text) if text else None for text in texts)

    table: dict[str, Iterable[Any]] = {name: cells(column) for name, column in columns.items()}
    table |= {name: values.tolist() for name, values in prices.items()}
    for name, column in columns.items():
        if column.words is None and any(map(_is_long, column_texts(count, column))):
            table[EXACT + name] = (text * _is_long(text) for text in column_texts(count, column))
    return table, zip(*table.values(), strict=True)


def _is_long(number: str) -> bool:
    return len(number) > DIGITS and Decimal(f"{float(number):.{DIGITS}g}") != Decimal(number)


def _add_sheet(
    book: Any, title: str, headings: Iterable[str], rows: Iterator[Row], above: Iterable[Row] = ()
) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet, bold = book.create_sheet(title), Font(bold=True)

    def cell(value: str | Decimal | float | None, is_bold: bool = False) -> Any:
        if not isinstance(value, str):  # a cell's digits would round the largest floats up to inf
            return value if value is None or math.fabs(value) < 1e308 else cell(str(float(value)))
        text = _UNFIT.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        if text[:1].isalpha() and not is_bold:
            return text
        made = WriteOnlyCell(sheet, text)
        made.data_type, made.quotePrefix = "s", not is_bold  # text now, and still text after an edit
        if is_bold:
            made.font = bold
        return made if text else None

    top, first = [*above, headings], list(islice(rows, _ROWS_MEASURED))
    for position, column in enumerate(zip(headings, *first, strict=True), 1):
        width = max(len(str(value)) for value in column) + 2
        sheet.column_dimensions[get_column_letter(position)].width = min(max(width, _NARROWEST), _WIDEST)
    sheet.freeze_panes = f"A{len(top) + 1}"
    for row in top:
        sheet.append([cell(value, is_bold=True) for value in row])
    for row in chain(first, rows):
        sheet.append([cell(value) for value in row])
