"""Reading and writing a problem in any of the three formats."""

import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from minet.errors import InputError
from minet.files.detection import Format, find_start
from minet.files.problems.dimacs import read_dimacs
from minet.files.problems.minet_format import read_minet
from minet.files.problems.writers import dimacs_text, minet_text, table_texts
from minet.files.sheets.options import ROLES, Doubt, ReadOptions
from minet.files.sheets.tables import ArcTable, NodeFileError
from minet.files.text.atomic import write_files
from minet.files.text.blocks import Block, open_text
from minet.files.text.paths import WORKBOOK_ENDINGS, FilePath, ending, node_file
from minet.files.text.scanner import scan
from minet.network import Network
from minet.printable import printable

__all__ = [
    "ROLES",
    "Doubt",
    "Format",
    "NodeFileError",
    "ReadOptions",
    "read_network",
    "warm_up",
    "write_network",
]

_ENDINGS: dict[str, Format] = {".min": "dimacs", ".dimacs": "dimacs", ".dmx": "dimacs", ".csv": "csv"}
_FOREIGN_ENDINGS = {".json", ".lp", ".mps", ".tsv", ".zip", *WORKBOOK_ENDINGS}


def read_network(
    path: Any,
    nodes: Any = None,
    ask_nodes: Callable[[], str | None] | None = None,
    options: ReadOptions | None = None,
) -> Network:
    """The problem in a file, or on standard input for "-". Every fault is an InputError.

    An arc table takes its node table from `nodes`, or else from `ask_nodes`, whose None means that there
    is none. A fault in the node table is a NodeFileError.
    """
    try:
        return _read(path, nodes, ask_nodes)
    except MemoryError:
        pass  # leave the handler first, since the exception holds on to all that was read
    raise InputError(f"{printable(os.fspath(path))}: the problem is too large for the memory that is free")


def _read(path: FilePath, nodes: FilePath | None, ask_nodes: Callable[[], str | None] | None) -> Network:
    with open_text(path) as text:
        start = find_start(text)
        if start.format != "csv":
            if nodes is not None:
                fault = f"this is a {start.format.upper()} file, which has its own nodes"
                raise text.error(None, f"{fault}; leave out the node table")
            return read_dimacs(text) if start.format == "dimacs" else read_minet(text, start.title_note)
        arcs = ArcTable(text)
    return arcs.network(ask_nodes() if nodes is None and ask_nodes else nodes)


def write_network(
    network: Network, path: FilePath, to: Format | None = None, protect: Iterable[FilePath] = ()
) -> list[Path]:
    """Write the problem, whole or not at all, and return the files made. Tables make two.

    Without `to`, the ending picks the format. A further .gz packs the files, and "-" is standard output.
    """
    target = Path(path)
    if not to and ending(target) in _FOREIGN_ENDINGS:
        fault = f"a problem cannot be written as {ending(target)}; end the name in .csv, .min or .minet"
        raise InputError(f"{printable(str(target))}: {fault}")
    to = to or _ENDINGS.get(ending(target), "minet")
    if to == "csv":
        contents = dict(zip([target, node_file(target)], table_texts(network), strict=True))
    elif to in ("minet", "dimacs"):
        contents = {target: minet_text(network) if to == "minet" else dimacs_text(network)}
    else:
        raise InputError(f"unknown format {to!r}; the formats are minet, dimacs and csv")
    if os.fspath(path) == "-":
        if len(contents) > 1:
            raise InputError("tables make two files, so they cannot go to standard output; name a file")
        sys.stdout.flush()
        sys.stdout.buffer.writelines(contents[target])
        return []
    return write_files(contents, protect)


def warm_up() -> None:
    """Load or compile what reading needs."""
    scan(Block(b"0\n", 1))
