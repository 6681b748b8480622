"""Where a problem's tables are: on which sheet, under which delimiter, and from which row on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from minet.files.sheets.headings import Rank
from minet.files.sheets.matrix_search import Matrix, find_matrix
from minet.files.sheets.names import matches
from minet.files.sheets.options import ARC_ROLES, NODE_ROLES, ReadOptions
from minet.files.sheets.roles import claims_in, listed
from minet.files.sheets.sheet import Row, Sheet, filled, has_number, is_comment
from minet.files.text.blocks import quoted

_MAX_DATA_ROWS = 50  # above a header
# A header is complete if it has a role of each of these groups.
_NEEDED: dict[Sequence[str], list[set[str]]] = {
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
        return filled(
            cell for cells in rows for at, cell in enumerate(cells) if not positions or at in positions
        )


def best_header(sheet: Sheet, roles: Sequence[str], options: ReadOptions) -> Header | None:
    best, widest, data_rows = None, 0, 0
    rows = [row for row in sheet.top if len(row[1]) == 2 or len(filled(row[1])) > 1]
    for at, (line, cells) in enumerate(rows):
        if _is_remark(cells):
            below = next((row for _, row in rows[at:] if not _is_remark(row)), None)
            if below and not has_number(below):
                continue  # another header follows
        claims = claims_in(cells, roles, options).values()
        ranks = [max((c.rank for c in claims if c.role in group), default=0) for group in _NEEDED[roles]]
        header = Header(sheet, line, ranks.count(0), len(ranks) - ranks.count(Rank.NAME), cells)
        is_data = has_number(cells)
        if not header.guessed and not _is_remark(cells):
            return header
        # Data such as 'Plant 1,Supply,15' has a header's words, but is no wider than the row above.
        could_be = not is_data or (header.width > widest and header.lacking < len(ranks))
        if could_be and (not best or header.merit > best.merit):
            best = header
        widest, data_rows = max(widest, header.width), data_rows + is_data
        if data_rows > _MAX_DATA_ROWS:
            break
    return best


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
    if best.is_sure:
        _refuse_rivals([found.what.sheet for found in finds if found.is_sure], "arcs or a matrix")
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
    matrix = None if options.columns.keys() & {"from", "to", "cost"} else find_matrix(sheet, options)
    # A matrix's labels may have the words of an arc table, so its margins count for more than those.
    if matrix and (matrix.shows_margins or (options.assign and lacking)):
        return Found(SURE, matrix)
    if arcs and not lacking:
        return Found(SURE, arcs)
    # 'Plant, North, South, Supply' has a node table's words too, but is more likely to lack a margin.
    nodes = _complete(sheet, NODE_ROLES, options)
    if nodes and lacking > 1 and not (nodes.guessed and matrix and len(matrix.header) > 3):
        return Found(NODES, nodes)
    if matrix:
        return Found(UNCLEAR, matrix)
    below = next((cells for line, cells in sheet.top if arcs and line > arcs.line and has_number(cells)), [])
    return Found(UNCLEAR, arcs) if arcs and (lacking < 2 or len(filled(below)) > 2) else None


def find_nodes(sheets: Sequence[Sheet], arc_names: Sequence[str], options: ReadOptions) -> list[Header]:
    """The headers of what may be the node table, the likeliest first."""
    headers = [header for sheet in sheets if (header := best_header(sheet, NODE_ROLES, options))]
    if len(headers) > 1 and sheets[0].title:  # a list of carriers may have names and capacities too
        headers = [header for header in headers if matches(header.cells_below(), arc_names)] or headers
    _refuse_rivals([header.sheet for header in headers if not header.lacking], "nodes")
    return sorted(
        headers, key=lambda one: (not one.lacking, not one.sheet.is_hidden, one.merit), reverse=True
    )


def _refuse_rivals(sheets: list[Sheet], what: str) -> None:
    sheets = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    if len(sheets) > 1 and sheets[0].title:
        titles = listed([quoted(sheet.title) for sheet in sheets])
        remedy = "join them into one table, or hide those that don't count"
        raise sheets[0].file_error(f"the sheets {titles} each hold {what}; {remedy}")


class _Part(Sheet):
    """A rectangle of a workbook's sheet."""

    def __init__(self, sheet: Sheet, lines: range, columns: slice) -> None:
        self.name, self.title = sheet.name, sheet.title
        self._sheet, self._lines, self._columns = sheet, lines, columns

    def place(self, line: int | None = None, column: int | None = None) -> str:
        return self._sheet.place(line, column)

    def rows(self, first: int) -> Iterator[Row]:
        for line, cells in self._sheet.rows(max(first, self._lines.start)):
            if line not in self._lines:
                return
            yield line, [""] * (self._columns.start or 0) + cells[self._columns]


def share_sheet(arcs: Header, options: ReadOptions) -> tuple[Header, Header] | None:
    """The headers of both tables, if the node table stands beside the arcs, or above or below them."""
    if not (nodes := _complete(arcs.sheet, NODE_ROLES, options)):
        return None
    for one, other in _halves(arcs, nodes):
        for arc_part, node_part in (one, other), (other, one):
            arcs_there = _complete(arc_part, ARC_ROLES, options)
            nodes_there = _complete(node_part, NODE_ROLES, options)
            if not (arcs_there and nodes_there):
                continue
            # Without the arcs' names, those columns are the arcs' own.
            claims = claims_in(nodes_there.cells, NODE_ROLES, options)
            names = nodes_there.cells_below([at for at in claims if claims[at].role == "node"])
            if matches(names, arcs_there.cells_below()) > 1:
                return arcs_there, nodes_there
    return None


def _complete(sheet: Sheet, roles: Sequence[str], options: ReadOptions) -> Header | None:
    header = best_header(sheet, roles, options)
    return header if header and not header.lacking else None


def _halves(arcs: Header, nodes: Header) -> Iterator[tuple[Sheet, Sheet]]:
    """The sheet cut in two: along an empty column, or along the last empty row between the headers."""
    sheet, (upper, lower) = arcs.sheet, sorted((arcs.line, nodes.line))
    everything = range(1, 2**31)
    used = {at for line, cells in sheet.top if line >= upper for at, cell in enumerate(cells) if cell.strip()}
    for gap in sorted(at + 1 for at in used if at + 1 not in used)[:-1]:
        yield _Part(sheet, everything, slice(gap)), _Part(sheet, everything, slice(gap, None))
    for gap in sorted(set(range(upper, lower)) - {line for line, _ in sheet.top})[-1:]:
        yield _Part(sheet, everything[:gap], slice(None)), _Part(sheet, everything[gap:], slice(None))
