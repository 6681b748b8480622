"""Where a problem's arcs are: on which sheet, under which delimiter, and from which row on."""

from collections.abc import Sequence
from typing import NamedTuple

from minet.errors import InputError
from minet.files.sheets.headings import Rank
from minet.files.sheets.matrix_search import Matrix, find_matrix
from minet.files.sheets.options import ARC_ROLES, NEEDED, NODE_ROLES, ReadOptions
from minet.files.sheets.roles import claims_in
from minet.files.sheets.sheet import Sheet, filled, has_number, is_comment, listed
from minet.files.text.blocks import quoted

_MAX_DATA_ROWS = 50  # above a header
# A header is complete if it has a role of each of these groups.
_COMPLETE: dict[Sequence[str], list[set[str]]] = {
    ARC_ROLES: [{"from"}, {"to"}, {"cost"}],
    NODE_ROLES: [{"node"}, {"supply", "demand", "node-capacity"}],
}


class Header(NamedTuple):
    """The row of a sheet that is most like the header of one kind of table."""

    sheet: Sheet
    line: int
    lacking: int  # needed roles that no heading claims
    guessed: int  # those that no heading has by name
    cells: list[str]

    @property
    def merit(self) -> tuple[int, int, int]:
        return -self.lacking, -self.guessed, self.width

    @property
    def width(self) -> int:
        return len(filled(self.cells))

    def cells_below(self, positions: Sequence[int] = ()) -> list[str]:
        """Within the top rows, and in these columns if any are given."""
        rows = (cells for line, cells in self.sheet.top if line > self.line)
        return filled(cell for row in rows for at, cell in enumerate(row) if not positions or at in positions)


def best_header(sheet: Sheet, roles: Sequence[str], options: ReadOptions) -> Header | None:
    best, is_clear, widest, data_rows = None, False, 0, 0
    rows = [row for row in sheet.top if len(row[1]) == 2 or len(filled(row[1])) > 1]
    for at, (line, cells) in enumerate(rows):
        if _is_remark(cells):
            below = next((row for _, row in rows[at:] if not _is_remark(row)), None)
            if below and not has_number(below):
                continue  # another header follows
        claims = claims_in(cells, roles, options).values()
        ranks = [max((c.rank for c in claims if c.role in group), default=0) for group in _COMPLETE[roles]]
        header = Header(sheet, line, ranks.count(0), len(ranks) - ranks.count(Rank.NAME), cells)
        is_data = has_number(cells)
        if not header.guessed and not _is_remark(cells):
            return header
        # Data such as 'Plant 1,Supply,15' has a header's words, but is no wider than the row above.
        could_be = not is_data or (header.width > widest and header.lacking < len(ranks))
        if could_be and (not best or header.merit > best.merit):
            best, is_clear = header, set(NEEDED) <= {c.role for c in claims if c.is_sure}
        elif best and is_clear and is_data and header.width >= best.width:
            break  # a better header further down would drop these arcs
        widest, data_rows = max(widest, header.width), data_rows + is_data
        if data_rows > _MAX_DATA_ROWS:
            break
    return best


def complete_header(sheet: Sheet, roles: Sequence[str], options: ReadOptions) -> Header | None:
    header = best_header(sheet, roles, options)
    return header if header and not header.lacking else None


def _is_remark(cells: list[str]) -> bool:
    return is_comment(cells) and cells[0].strip() != "#"  # a lone # heads row numbers


class Found(NamedTuple):
    """What a sheet seems to hold. `standing` is how sure that is."""

    standing: int
    what: Header | Matrix

    @property
    def is_sure(self) -> bool:
        return self.standing == SURE


NODES, UNCLEAR, SURE = range(3)


def find_problem(sheets: Sequence[Sheet], options: ReadOptions) -> Found | None:
    """The arc table or the matrix, or else what comes nearest to one."""
    finds = [found for sheet in sheets if (found := _found_on(sheet, options))]
    if not finds:
        return None
    best = max(finds, key=_likelihood)
    hidden = best.what.sheet.is_hidden
    rivals = [found.what.sheet for found in finds if found.is_sure and found.what.sheet.is_hidden == hidden]
    if len(rivals) > 1 and rivals[0].title:
        raise rivalry(rivals, "arcs or a matrix")
    return best


def _likelihood(found: Found) -> tuple[object, ...]:
    sheet = found.what.sheet
    # A node table that we don't understand looks like a matrix, so in a workbook any other table comes first.
    is_list = bool(sheet.title) and isinstance(found.what, Header)
    return found.standing, not sheet.is_hidden, is_list, found.what.merit


def _found_on(sheet: Sheet, options: ReadOptions) -> Found | None:
    arcs = best_header(sheet, ARC_ROLES, options)
    lacking = arcs.lacking if arcs else 3
    if arcs and not lacking and arcs.guessed < 2:
        return Found(SURE, arcs)
    matrix = None if any(map(options.columns.get, NEEDED)) else find_matrix(sheet, options)
    # A matrix's labels may have the words of an arc table, so its margins count for more than those.
    if matrix and (matrix.shows_margins or (options.assign and lacking)):
        return Found(SURE, matrix)
    if arcs and not lacking:
        return Found(SURE, arcs)
    # 'Plant, North, South, Supply' has a node table's words too, but is more likely to lack a margin.
    nodes = complete_header(sheet, NODE_ROLES, options)
    if nodes and lacking > 1 and not (nodes.guessed and matrix and len(matrix.header) > 3):
        return Found(NODES, nodes)
    if matrix:
        return Found(UNCLEAR, matrix)
    below = next((cells for line, cells in sheet.top if arcs and line > arcs.line and has_number(cells)), [])
    return Found(UNCLEAR, arcs) if arcs and (lacking < 2 or len(filled(below)) > 2) else None


def rivalry(sheets: Sequence[Sheet], what: str) -> InputError:
    titles = listed([quoted(sheet.title) for sheet in sheets])
    remedy = "join them into one table, or hide those that don't count"
    return sheets[0].file_error(f"the sheets {titles} each hold {what}; {remedy}")
