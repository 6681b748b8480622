"""Reading a problem from its sheets: a matrix, or a table of arcs and wherever its nodes are."""

from collections.abc import Container, Sequence

from minet.errors import InputError
from minet.files.sheets.arc_table import ArcTable
from minet.files.sheets.headings import claim
from minet.files.sheets.layout import NODES, Found, Header, best_header
from minet.files.sheets.matrix import MatrixReader
from minet.files.sheets.matrix_search import find_matrix
from minet.files.sheets.node_search import find_nodes, share_sheet
from minet.files.sheets.node_table import NodeTable, blaming_node_file
from minet.files.sheets.options import (
    ARC_ROLES,
    BOUNDS,
    NEEDED,
    NodeFileError,
    NodeSources,
    ReadOptions,
)
from minet.files.sheets.roles import claims_in
from minet.files.sheets.sheet import Sheet, has_number, listed
from minet.files.sheets.sources import opened, sheets_in
from minet.files.text.blocks import quoted
from minet.meaning import Meaning
from minet.network import Network
from minet.printable import printable


def read_tables(found: Found, sheets: Sequence[Sheet], nodes: NodeSources, options: ReadOptions) -> Network:
    main = found.what
    as_arcs = f"if each row is an arc, add {options.naming(*NEEDED)}"
    if found.standing == NODES:
        fault = "found the header of a node table, expected the arc table here"
        raise main.sheet.error(main.line, f"{fault}; {as_arcs}")
    others = [sheet for sheet in sheets if sheet.title and sheet is not main.sheet and sheet.top]
    if isinstance(main, Header):
        return _read_arcs(main, others, nodes, options)
    if nodes.given is not None:
        fault = "this is a matrix, which has its own nodes"
        raise main.sheet.error(main.line, f"{fault}; leave out the node table, or {as_arcs}")
    _expect_no_bounds(others, options.columns, options)
    return MatrixReader(main, options).network(_leaving_out(others))


def _read_arcs(header: Header, others: list[Sheet], nodes: NodeSources, options: ReadOptions) -> Network:
    source, rest = nodes.given, []
    if options.assign and source is not None:
        fault = f"{options.flag('assign')} sets the requirements"
        raise header.sheet.file_error(f"{fault}; leave out the node table")
    if header.sheet.title and not options.assign and (pair := share_sheet(header, options)):
        header, rest = pair[0], [pair[1]]
    arcs, own, lacks_nodes = ArcTable(header, options), None, source is None and not options.assign
    if lacks_nodes:
        own, used = find_nodes([*rest, *others], arcs.names, options, is_expected=False)
        others = [sheet for sheet in others if sheet not in used]
    elif rest:
        arcs.table.notice(None, "the table of nodes on this sheet is left out.")
    _expect_no_bounds(others, {*options.columns, *arcs.roles.at}, options)
    if own:
        try:
            return arcs.network(NodeTable(own, arcs.names, options), _leaving_out(others))
        except NodeFileError as error:  # there is no other file to ask for
            raise InputError(str(error)) from None
    if lacks_nodes:
        source = _outside_nodes(arcs, nodes, options)
    listing = None if source is None else _read_nodes(source, arcs, options)
    beside = str(source) if listing and source is nodes.beside else None
    return arcs.network(listing, _leaving_out(others, beside))


def _outside_nodes(arcs: ArcTable, nodes: NodeSources, options: ReadOptions) -> object:
    """The node file that the user names when asked, or the one beside the arcs, or None."""
    if nodes.ask and (path := nodes.ask()) is not None:
        return path
    beside = printable(str(nodes.beside)) if nodes.beside and not nodes.ask else ""
    if beside and not options.library and not arcs.has_flow_alone():
        arcs.table.notice(None, f"no node table is given, so {beside} is taken, which lies beside this file.")
        return nodes.beside
    hint = f"; to use {beside}, name it with {'nodes=' if options.library else '--nodes'}" * bool(beside)
    arcs.table.notice(None, f"no node table is given, so no node has supply or demand{hint}.")
    return None


def _expect_no_bounds(others: list[Sheet], settled: Container[str], options: ReadOptions) -> None:
    """Refuse to leave out a sheet that bounds the arcs, be it a list of them or a matrix."""
    for sheet in others:
        if sheet.is_hidden or not (header := best_header(sheet, ARC_ROLES, options)):
            continue
        claims = list(claims_in(header.cells, ARC_ROLES, options).values())
        if not {"from", "to"} <= {found.role for found in claims}:
            matrix = find_matrix(sheet, options)
            above = [cell for line, row in sheet.top if matrix and line < matrix.line for cell in row]
            titles = (sheet.title, matrix.header[0], *above) if matrix else ()
            claims = [found for title in titles if (found := claim(title, ARC_ROLES))]
        for found in claims:
            if found.role in BOUNDS and found.role not in settled:
                raise sheet.file_error(
                    f"the sheet {quoted(sheet.title)} seems to bound the arcs; list arcs, costs and bounds "
                    f"in one table, or add {options.column(found.role, '')} if it does not count"
                )


def _read_nodes(source: object, arcs: ArcTable, options: ReadOptions) -> NodeTable:
    with blaming_node_file(), opened(source, "nodes") as text:
        sheets = [text] if isinstance(text, Sheet) else sheets_in(text)
        if header := find_nodes(sheets, arcs.names, options)[0]:
            return NodeTable(header, arcs.names, options)
        expected = "expected a header row with node and demand or supply"
        for sheet in sheets:
            for line, cells in sheet.top[:1]:
                raise sheet.error(line, f"found {quoted((sheet.delimiter or ',').join(cells))}, {expected}")
        raise text.error(None, f"the file is empty, {expected}")


def _leaving_out(sheets: list[Sheet], node_file: str | None = None) -> Meaning:
    if not sheets:
        return Meaning(node_file=node_file)
    titles = listed([quoted(sheet.title) for sheet in sheets])
    line = f"{sheets[0].name}: left out the sheet{'s' * (len(sheets) > 1)} {titles}."
    has_numbers = any(has_number(cells) for sheet in sheets for _, cells in sheet.top)
    return Meaning(readings=(line,), guesses=(line,) * has_numbers, node_file=node_file)
