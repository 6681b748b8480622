"""Where the node table is: on a sheet of its own, on several, or on that of the arcs."""

from collections.abc import Iterator, Sequence

from minet.files.sheets.headings import claim
from minet.files.sheets.layout import Header, best_header, complete_header, rivalry
from minet.files.sheets.names import matches
from minet.files.sheets.options import ARC_ROLES, BOUNDS, NODE_ROLES, ReadOptions
from minet.files.sheets.roles import claims_in, labels_of
from minet.files.sheets.sheet import Row, Sheet, has_number, is_total
from minet.files.sheets.table import Table
from minet.printable import printable

_SPAN = 2**21  # more lines than a sheet has


def find_nodes(
    sheets: Sequence[Sheet], arc_names: Sequence[str], options: ReadOptions, is_expected: bool = True
) -> tuple[Header | None, list[Sheet]]:
    """The node table's header and its sheets. Unless one `is_expected`, it must be a likely one."""
    headers = [header for sheet in sheets if (header := best_header(sheet, NODE_ROLES, options))]
    if len(headers) > 1 and sheets[0].title:  # a list of carriers may have names and capacities too
        headers = [header for header in headers if matches(header.cells_below(), arc_names)] or headers
    headers.sort(key=lambda one: (not one.lacking, not one.sheet.is_hidden, one.merit), reverse=True)
    first = next((one for one in headers if is_expected or _is_likely(one, arc_names, options)), None)
    if not first:
        return None, []
    if len(headers) == 1 or not first.sheet.title:
        return first, [first.sheet]
    visible = [one for one in headers if first.sheet.is_hidden or not one.sheet.is_hidden]
    return _joined(first, visible, arc_names, options)


def _joined(
    first: Header, headers: list[Header], arc_names: Sequence[str], options: ReadOptions
) -> tuple[Header, list[Sheet]]:
    """Plants and customers often have a sheet each. But two sheets with one node may be two versions."""
    parts: dict[Sheet, tuple[Header, int]] = {}
    names: list[str] = []
    for header in headers:
        at = _name_column(header, arc_names, options)
        counts = not header.lacking or _roles(header, options).keys() >= {"node", "node-cost"}
        if at is not None and not matches(own := _names(header, at), names):
            parts[header.sheet] = header, at
            names += own
        elif counts and header is not first:
            raise rivalry([first.sheet, header.sheet], "nodes")
    if parts.keys() <= {first.sheet}:
        return first, [first.sheet]
    headings = {pair for header, _ in parts.values() for pair in _roles(header, options).items()}
    amounts = [role for role, _ in headings if role != "node"]
    if first.sheet not in parts or len(set(amounts)) < len(amounts):  # one would be left out for the other
        raise rivalry(list(dict.fromkeys([first.sheet, *parts])), "nodes")
    stack = _Stack(list(parts.values()), options.columns.get("node") or "node")
    return Header(stack, 1, 0, 0, stack.header), list(parts)


def _roles(header: Header, options: ReadOptions) -> dict[str, str]:
    """The heading with the best claim to each role."""
    claims = claims_in(header.cells, NODE_ROLES, options)
    best_last = sorted(claims, key=lambda at: claims[at].rank)
    return {claims[at].role: header.cells[at].strip() for at in best_last}


def _is_likely(header: Header, arc_names: Sequence[str], options: ReadOptions) -> bool:
    """A sheet that lacks a heading may still be the node table, and is then asked about."""
    cells = header.cells_below()
    has_signs = _roles(header, options).keys() & {"supply", "demand"} or matches(cells, arc_names) > 1
    return not header.lacking or bool(has_signs and has_number(cells))


def _names(header: Header, position: int) -> list[str]:
    return [cell for cell in header.cells_below([position]) if not is_total(cell)]


def _name_column(header: Header, arc_names: Sequence[str], options: ReadOptions) -> int | None:
    """The one column of nodes with the arcs' names, or else the first if it mostly has them."""
    if not has_number(header.cells_below()):
        return None
    claims = claims_in(header.cells, NODE_ROLES, options)
    counts = {at: matches(_names(header, at), arc_names) for at in claims if claims[at].role == "node"}
    if best := [at for at in counts if counts[at] == max(counts.values()) > 0]:
        return best[0] if len({tuple(_names(header, at)) for at in best}) == 1 else None
    first = next((at for at, cell in enumerate(header.cells) if cell.strip()), 0)
    names = _names(header, first)
    return first if 2 * matches(names, arc_names) > len(names) else None


class _Stack(Sheet):
    """Several sheets as one table. Their names share a column, and so do equal headings."""

    def __init__(self, parts: Sequence[tuple[Header, int]], name_heading: str) -> None:
        self.name, self.title = parts[0][0].sheet.name, " + ".join(one.sheet.title for one, _ in parts)
        self.header = [name_heading]
        self._parts: list[tuple[Header, list[int]]] = []  # each with the positions of its columns here
        for header, names in parts:
            cells, positions = Table(header.sheet, header.line).header, []
            for at, (cell, label) in enumerate(zip(map(str.strip, cells), labels_of(cells), strict=True)):
                if at == names:
                    positions.append(0)
                elif cell == label and cell in self.header[1:]:
                    positions.append(self.header.index(cell, 1))
                else:
                    positions.append(len(self.header))
                    self.header.append(cell)
            self._parts.append((header, positions))

    def place(self, line: int | None = None, column: int | None = None) -> str:
        if not line or line < _SPAN:
            return f"{self.name}:{printable(self.title)}"
        header, positions = self._parts[line // _SPAN - 1]
        return header.sheet.place(line % _SPAN, positions.index(column) if column in positions else None)

    def rows(self, first: int) -> Iterator[Row]:
        yield 1, self.header  # a table is always read from its header on
        for number, (header, positions) in enumerate(self._parts, 1):
            for line, cells in header.sheet.rows(header.line + 1):
                at = dict(zip(positions, cells, strict=False))
                yield number * _SPAN + line, [at.get(position, "") for position in range(len(self.header))]


class _Part(Sheet):
    """A rectangle of a workbook's sheet."""

    def __init__(self, sheet: Sheet, lines: range, columns: slice) -> None:
        self.name, self.title, self.is_hidden = sheet.name, sheet.title, sheet.is_hidden
        self._sheet, self._lines, self._columns = sheet, lines, columns

    def place(self, line: int | None = None, column: int | None = None) -> str:
        return self._sheet.place(line, column)

    def rows(self, first: int) -> Iterator[Row]:
        for line, cells in self._sheet.rows(max(first, self._lines.start)):
            if line not in self._lines:
                return
            yield line, [""] * (self._columns.start or 0) + cells[self._columns]


def share_sheet(arcs: Header, options: ReadOptions) -> tuple[Header, Sheet] | None:
    """The arcs' header and the rest of their sheet, if the node table is there: beside, above or below."""
    if not (nodes := best_header(arcs.sheet, NODE_ROLES, options)):
        return None
    for one, other in _halves(arcs, nodes):
        for arc_part, node_part in (one, other), (other, one):
            arcs_there = complete_header(arc_part, ARC_ROLES, options)
            nodes_there = best_header(node_part, NODE_ROLES, options)
            if arcs_there and nodes_there and _lists_ends(nodes_there, arcs_there, options):
                return arcs_there, node_part
    return None


def _lists_ends(nodes: Header, arcs: Header, options: ReadOptions) -> bool:
    """Whether a column names the arcs' ends, each once. Otherwise those columns are the arcs' own."""
    claims = claims_in(arcs.cells, ARC_ROLES, options)
    ends = arcs.cells_below([at for at in claims if claims[at].role in ("from", "to")])
    at = _name_column(nodes, ends, options)
    if at is None or claim(nodes.cells[at], ("cost", *BOUNDS)):
        return False
    names = _names(nodes, at)
    return matches(names, ends) > 1 and (not nodes.lacking or len(set(names)) == len(names))


def _halves(arcs: Header, nodes: Header) -> Iterator[tuple[Sheet, Sheet]]:
    """The sheet cut in two: along an empty column, or along the last empty row between the headers."""
    sheet, (upper, lower) = arcs.sheet, sorted((arcs.line, nodes.line))
    everything = range(1, 2**31)
    used = {at for line, cells in sheet.top if line >= upper for at, cell in enumerate(cells) if cell.strip()}
    for gap in sorted(at + 1 for at in used if at + 1 not in used)[:-1]:
        yield _Part(sheet, everything, slice(gap)), _Part(sheet, everything, slice(gap, None))
    for gap in sorted(set(range(upper, lower)) - {line for line, _ in sheet.top})[-1:]:
        yield _Part(sheet, everything[:gap], slice(None)), _Part(sheet, everything[gap:], slice(None))
