"""Reading a problem from its sheets: a matrix, or a table of arcs and wherever its nodes are."""

from collections.abc import Sequence

from minet.errors import InputError
from minet.files.sheets.arc_table import ArcTable
from minet.files.sheets.layout import NODES, Found, Header, find_nodes, share_sheet
from minet.files.sheets.matrix import read_matrix
from minet.files.sheets.matrix_search import Matrix
from minet.files.sheets.names import matches
from minet.files.sheets.node_table import NodeTable, blaming_node_file
from minet.files.sheets.options import NODE_ROLES, NodeFileError, NodeSources, ReadOptions
from minet.files.sheets.roles import claims_in, listed
from minet.files.sheets.sheet import Sheet, has_number
from minet.files.sheets.sources import opened, sheets_in
from minet.files.text.blocks import quoted
from minet.meaning import Meaning
from minet.network import Network
from minet.printable import printable


def read_tables(found: Found, sheets: Sequence[Sheet], nodes: NodeSources, options: ReadOptions) -> Network:
    main = found.what
    if found.standing == NODES:
        raise main.sheet.error(main.line, "found the header of a node table, expected the arc table here")
    others = [sheet for sheet in sheets if sheet.title and sheet is not main.sheet and sheet.top]
    if isinstance(main, Matrix):
        if nodes.given is not None:
            hint = f", or name its arcs' columns with {options.spelled({'from': 'HEADING'})}"
            raise main.sheet.error(
                main.line, f"this is a matrix, which has its own nodes; leave out the node table{hint}"
            )
        return read_matrix(main, options, _leaving_out(others))
    if options.assign:
        if nodes.given is not None:
            raise main.sheet.file_error(
                f"{options.flag('assign')} sets the requirements; leave out the node table"
            )
        return ArcTable(main, options).network(None, _leaving_out(others))
    own = None
    if main.sheet.title and (pair := share_sheet(main, options)):
        main, own = pair
    arcs = ArcTable(main, options)
    if nodes.given is not None:
        return arcs.network(_read_nodes(nodes.given, arcs, options), _leaving_out(others))
    if own := own or _own_nodes(others, arcs, options):
        others = [sheet for sheet in others if sheet is not own.sheet]
        try:
            return arcs.network(NodeTable(own, arcs.names, options), _leaving_out(others))
        except NodeFileError as error:  # there is no other file to ask for
            raise InputError(str(error)) from None
    return _with_outside_nodes(arcs, nodes, options, others)


def _with_outside_nodes(
    arcs: ArcTable, nodes: NodeSources, options: ReadOptions, others: list[Sheet]
) -> Network:
    if nodes.ask and (path := nodes.ask()) is not None:
        return arcs.network(_read_nodes(path, arcs, options), _leaving_out(others))
    beside = printable(str(nodes.beside)) if nodes.beside and not nodes.ask else ""
    if beside and not options.library and not arcs.has_flow_alone():
        arcs.table.notice(None, f"no node table is given, so {beside} is taken, which lies beside this file.")
        return arcs.network(_read_nodes(nodes.beside, arcs, options), _leaving_out(others, str(nodes.beside)))
    hint = f"; to use {beside}, name it with {'nodes=' if options.library else '--nodes'}" * bool(beside)
    arcs.table.notice(None, f"no node table is given, so no node has supply or demand{hint}.")
    return arcs.network(None, _leaving_out(others))


def _own_nodes(sheets: list[Sheet], arcs: ArcTable, options: ReadOptions) -> Header | None:
    """A sheet that lacks a heading may still be the node table, and is then asked about."""
    for header in find_nodes(sheets, arcs.names, options):
        cells = header.cells_below()
        roles = {found.role for found in claims_in(header.cells, NODE_ROLES, options).values()}
        is_likely = roles & {"supply", "demand"} or matches(cells, arcs.names) > 1
        if not header.lacking or (is_likely and has_number(cells)):
            return header
    return None


def _read_nodes(source: object, arcs: ArcTable, options: ReadOptions) -> NodeTable:
    with blaming_node_file(), opened(source, "nodes") as text:
        sheets = [text] if isinstance(text, Sheet) else sheets_in(text)
        for header in find_nodes(sheets, arcs.names, options)[:1]:
            return NodeTable(header, arcs.names, options)
        expected = "expected a header row with node and demand or supply"
        for sheet in sheets:
            for line, cells in sheet.top[:1]:
                raise sheet.error(line, f"found {quoted((sheet.delimiter or ',').join(cells))}, {expected}")
        raise text.error(None, f"the file is empty, {expected}")


def _leaving_out(sheets: list[Sheet], node_file: str | None = None) -> Meaning:
    titles = listed([quoted(sheet.title) for sheet in sheets])
    line = f"{sheets[0].name}: left out the sheet{'s' * (len(sheets) > 1)} {titles}." if sheets else ""
    return Meaning(readings=(line,) if line else (), node_file=node_file)
