"""Reading and writing a problem in any of the three formats."""

import contextlib
import os
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import get_args

from minet.errors import InputError
from minet.files.detection import Format, Start, find_start
from minet.files.problems.dimacs import read_dimacs
from minet.files.problems.minet_format import read_minet
from minet.files.problems.writers import dimacs_text, minet_text, table_texts
from minet.files.sheets.options import ROLES, Doubt, NodeFileError, NodeSources, ReadOptions
from minet.files.sheets.sources import opened, sheets_in
from minet.files.text.atomic import write_files
from minet.files.text.blocks import Block, Text
from minet.files.text.paths import WORKBOOK_ENDINGS, FilePath, ending, node_file
from minet.files.text.scanner import scan
from minet.network import Network
from minet.numerics.decimals import replaced
from minet.printable import printable

__all__ = [
    "ROLES",
    "Doubt",
    "Format",
    "NodeFileError",
    "ReadOptions",
    "output_paths",
    "read_network",
    "warm_up",
    "write_network",
]

_ENDINGS: dict[str, Format] = {".min": "dimacs", ".dimacs": "dimacs", ".dmx": "dimacs", ".csv": "csv"}
_FOREIGN_ENDINGS = {".json", ".lp", ".mps", ".pdf", ".png", ".svg", ".tsv", ".zip", *WORKBOOK_ENDINGS}


def read_network(
    path: object,
    nodes: object = None,
    ask_nodes: Callable[[], str | None] | None = None,
    options: ReadOptions | None = None,
) -> Network:
    """The problem in a frame or a file, or on standard input for "-". Every fault is an InputError.

    An arc table takes its node table from `nodes`, or else from its own workbook, or else from `ask_nodes`,
    whose None means that there is none. A fault in the node table is a NodeFileError, and a table that can be
    read in several ways raises a Doubt.
    """
    name = os.fsdecode(path) if isinstance(path, str | bytes | os.PathLike) else ""
    try:
        return _read(path, NodeSources(nodes, ask_nodes, _beside(name)), options or ReadOptions())
    except MemoryError:
        pass  # leave the handler first, since the exception holds on to all that was read
    raise InputError(
        f"{printable(name) or 'the frame'}: the problem is too large for the memory that is free"
    )


def _beside(name: str) -> Path | None:
    with contextlib.suppress(OSError, ValueError):
        if name not in ("", "-") and (beside := node_file(Path(name))).is_file():
            return beside
    return None


def _read(source: object, nodes: NodeSources, options: ReadOptions) -> Network:
    with opened(source, "arcs") as text:
        start = find_start(text) if isinstance(text, Text) and not text.is_workbook else None
        # What reads as MINET or DIMACS is that, whatever its title says. But a matrix may be all numbers.
        if not (isinstance(start, Start) and start.is_borne_out) or (
            options.assign and start.format == "minet"
        ):
            from minet.files.sheets import layout, tables  # which the other formats need not wait for

            sheets = sheets_in(text) if isinstance(text, Text) else [text]
            found = layout.find_problem(sheets, options)
            if found and (not isinstance(start, Start) or found.is_sure or found.what.line <= start.line):
                return tables.read_tables(found, sheets, nodes, options)
        if isinstance(text, Text) and isinstance(start, Start):
            return _read_records(text, start, nodes, options)
        if isinstance(start, InputError):
            raise start
        raise text.error(None, "found no table of arcs, with from, to and cost, and no matrix of costs")


def _read_records(text: Text, start: Start, nodes: NodeSources, options: ReadOptions) -> Network:
    text.skip_to(start.line)
    kind = f"this is a {start.format.upper()} file"
    if nodes.given is not None:
        raise text.error(None, f"{kind}, which has its own nodes; leave out the node table")
    if options.columns:
        raise text.error(None, f"{kind}, which has no headings; leave out {options.spelled(options.columns)}")
    network = read_dimacs(text) if start.format == "dimacs" else read_minet(text, start.title_note)
    if options.assign and not network.meaning.assignment:
        raise text.error(None, f"{kind}, which has its own requirements; leave out {options.flag('assign')}")
    if options.maximize and not network.meaning.maximum_flow:
        return replaced(
            network, cost=-network.cost.astype(object), meaning=replace(network.meaning, gains=True)
        )
    return network


def write_network(
    network: Network, path: FilePath, to: Format | None = None, protect: Iterable[FilePath] = ()
) -> list[Path]:
    """Write the problem, whole or not at all, and return the files made. Tables make two.

    Without `to`, the ending picks the format. A further .gz packs the files, and "-" is standard output.
    """
    paths, to = output_paths(path, to), _format_for(Path(path), to)
    if to == "csv":
        contents = dict(zip(paths, table_texts(network), strict=True))
    else:
        contents = {paths[0]: minet_text(network) if to == "minet" else dimacs_text(network)}
    if os.fspath(path) == "-":
        if len(contents) > 1:
            raise InputError("tables make two files, so they cannot go to standard output; name a file")
        sys.stdout.flush()
        sys.stdout.buffer.writelines(contents[paths[0]])
        return []
    return write_files(contents, protect)


def output_paths(path: FilePath, to: Format | None = None) -> list[Path]:
    """The files that `write_network` makes."""
    target = Path(path)
    return [target, node_file(target)] if _format_for(target, to) == "csv" else [target]


def _format_for(target: Path, to: Format | None) -> Format:
    if not to and ending(target) in _FOREIGN_ENDINGS:
        fault = f"a problem cannot be written as {ending(target)}; end the name in .csv, .min or .minet"
        raise InputError(f"{printable(str(target))}: {fault}")
    if to and to not in get_args(Format):
        raise InputError(f"unknown format {to!r}; the formats are minet, dimacs and csv")
    return to or _ENDINGS.get(ending(target), "minet")


def warm_up() -> None:
    """Load or compile what reading needs."""
    scan(Block(b"0\n", 1))
