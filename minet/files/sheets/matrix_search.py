"""Finding a cost matrix: labels down its first column and along its first row, and its margins."""

from collections.abc import Sequence
from typing import NamedTuple

from minet.files.sheets.headings import Rank, claim
from minet.files.sheets.options import ARC_ROLES, NODE_ROLES, ReadOptions
from minet.files.sheets.roles import called
from minet.files.sheets.sheet import Sheet, filled, has_number, is_comment, is_error

NO_ROUTE = {"", "inf", *"-xXmM\u2013\u2014\udc96\udc97\u221e"}  # with the dashes of Unicode and Windows
_MAX_MARGIN_SEARCH = 3  # labels at the end of a long axis
OTHER_SIDE = {"supply": "demand", "demand": "supply"}  # a margin column usually gives the first


class Margins(NamedTuple):
    side: str  # that the column gives
    column: int
    row: int


class Matrix(NamedTuple):
    """Where a matrix stands."""

    sheet: Sheet
    line: int  # of the columns' labels
    corner: int  # the column of the rows' labels
    header: list[str]  # from the corner on
    shows_margins: bool  # both, within the sheet's top rows

    @property
    def merit(self) -> tuple[int, int, int]:
        """As that of an arc table's header in which no heading is known."""
        return -3, -3, len(self.header)


def find_matrix(sheet: Sheet, options: ReadOptions) -> Matrix | None:
    """The block of numbers with labels above it and beside it, if there is one."""
    top = [(line, cells) for line, cells in sheet.top if not _is_note(cells)]
    width = max((len(cells) for _, cells in top), default=0)
    rows = [cells + [""] * (width - len(cells)) for _, cells in top]
    numeric = [at for at, column in enumerate(zip(*rows, strict=True)) if has_number(column)]
    first = _row_of_labels(rows, numeric)
    if not (body := rows[first + 1 :]):
        return None
    corner = next((at for at in range(width) if 2 * len(filled(row[at] for row in body)) > len(body)), width)
    header, last = rows[first], numeric[-1]
    if first and not header[last].strip():  # a margin's heading may span two rows
        header[last] = rows[first - 1][last]
    header = header[corner : max(last, *(at for at, cell in enumerate(header) if cell.strip())) + 1]
    if len(header) < 3 or 2 * sum(_may_be_cost(row[corner + 1]) for row in body) <= len(body):
        return None
    labels = [row[corner] for row in body]
    shows_margins = find_margins(header[1:], labels, options) is not None
    if not shows_margins and _is_list(header, labels):
        return None
    return Matrix(sheet, top[first][0], corner, header, shows_margins)


def _row_of_labels(rows: list[list[str]], numeric: list[int]) -> int:
    """The first row with a label over each column of numbers, unless it is a title over another such."""

    def covers(row: list[str]) -> bool:  # the first of those columns may hold labels, and the last a margin
        return (
            all(row[at].strip() for at in numeric[1:-1]) and len(set(filled(row[at] for at in numeric))) > 1
        )

    first = next((at for at, row in enumerate(rows) if covers(row)), len(rows))
    below = rows[first + 1 : first + 2]
    return first + any(
        covers(row) and not has_number(row) and not all(_may_be_cost(row[at]) for at in numeric[1:])
        for row in below
    )


def _is_list(header: list[str], labels: list[str]) -> bool:
    """Whether this is rather a list of arcs between numbered nodes."""
    claims = (claim(cell, ARC_ROLES) for cell in header[1:])
    if any(found and found.rank == Rank.NAME and found.role in ("to", "cost") for found in claims):
        return True
    return header[0].strip().isdigit() or (has_number(labels[:1]) and len(set(labels)) < len(labels))


def _is_note(cells: list[str]) -> bool:
    return is_comment(cells) and not has_number(cells[1:])


def _may_be_cost(cell: str) -> bool:
    return cell.strip() in NO_ROUTE or has_number([cell]) or is_error(cell)


def find_margin(labels: Sequence[str], side: str, options: ReadOptions) -> int | None:
    """The one label of an axis that gives this side. 'Order 1' and 'Order 2' are none."""
    if side in options.columns:
        found = called(options.columns[side], labels)
    else:
        roles = (side, "node-capacity") if side == "supply" else (side,)
        ends = {*range(len(labels))[:_MAX_MARGIN_SEARCH], *range(len(labels))[-_MAX_MARGIN_SEARCH:]}
        claims = {
            at: c for at in ends if (c := claim(labels[at], NODE_ROLES)) and c.role in roles and c.is_sure
        }
        found = [at for at, c in claims.items() if c.rank == max(other.rank for other in claims.values())]
    return found[0] if len(found) == 1 else None


def find_margins(columns: Sequence[str], rows: Sequence[str], options: ReadOptions) -> Margins | None:
    for of_column, of_row in OTHER_SIDE.items():
        column, row = find_margin(columns, of_column, options), find_margin(rows, of_row, options)
        if column is not None and row is not None:
            return Margins(of_column, column, row)
    return None
