"""Solution files. The name's ending picks the form that is written, and the content the form that is read."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from minet.errors import InputError
from minet.files.solutions.as_csv import csv_bytes, header_delimiter, read_csv
from minet.files.solutions.as_json import json_bytes, read_json
from minet.files.solutions.as_table import read_table, table_bytes
from minet.files.solutions.claim_builder import NODE_FIELDS, ClaimBuilder
from minet.files.text.atomic import refuse_clashes, write_files
from minet.files.text.blocks import Block, Text, open_text
from minet.files.text.paths import WORKBOOK_ENDINGS, FilePath, ending, node_file
from minet.network import Network
from minet.proof import Claim
from minet.result import Result

_TOP_LINES = 30  # that are looked at to tell the form


def output_paths(path: FilePath, protect: Iterable[FilePath] = ()) -> list[Path]:
    """The files that writing there makes: NAME.csv has NAME.nodes.csv beside it. Refuses an unfit name."""
    name, path = os.fspath(path), Path(path)
    if not os.path.basename(name) or os.path.isdir(name):  # noqa: PTH112, PTH119 (Path drops a final slash)
        raise InputError(f"{name!r} names a folder, expected the name of a file")
    if ending(path) in WORKBOOK_ENDINGS:  # it may well be the workbook that the tables came from
        raise InputError(f"{name!r} names a workbook, which MINET cannot write; end the name in .csv")
    paths = [path, node_file(path)] if ending(path) == ".csv" else [path]
    refuse_clashes(paths, protect)
    return paths


def write_result(result: Result, path: FilePath, protect: Iterable[FilePath] = ()) -> list[Path]:
    """Write the solution, whole or not at all, and return the files made. Raises OSError or InputError."""
    paths = output_paths(path)
    if ending(paths[0]) == ".csv":
        return write_files(dict(zip(paths, csv_bytes(result), strict=True)), protect)
    chunks = json_bytes(result) if ending(paths[0]) == ".json" else table_bytes(result)
    return write_files({paths[0]: chunks}, protect)


def table_chunks(result: Result, headings: bool) -> Iterator[str]:
    """The table in chunks of whole lines, safe to show on a terminal."""
    return (chunk.decode() for chunk in table_bytes(result, headings))


def read_claim(path: FilePath, network: Network) -> Claim:
    """What a solution file says about this network. A file that is no solution at all raises InputError."""
    builder = ClaimBuilder(network)
    with open_text(path) as text:
        form = _form_of(text)
        if form == "json":
            return read_json(text, builder)
        if form == "table":
            read_table(text, builder)
            return builder.claim(loops_return=True)
        if os.fspath(path) == "-":
            raise text.error(None, "a solution in CSV is two files, so it cannot come from standard input")
        read_csv(text, builder.arcs)
    with open_text(_existing_node_file(Path(path))) as text:
        read_csv(text, builder.nodes)
    return builder.claim()


def _form_of(text: Text) -> str:
    top = next(text, Block(b"", 1))
    text.put_back(top)
    for line in top.data.split(b"\n", _TOP_LINES)[:-1]:
        if line.lstrip().startswith(b"{"):
            return "json"
        if header_delimiter(NODE_FIELDS.needed, line):
            raise text.error(None, "this holds only the nodes of a solution; name the file of its arcs")
        if header_delimiter(["from", "to"], line):  # the screen's table may come with tabs, but only it has v
            return "table" if header_delimiter(["v"], line) == "\t" else "csv"
    return "table"


def _existing_node_file(arc_file: Path) -> Path:
    """A program that saves one of the two files again may change the case of its ending."""
    path = node_file(arc_file)
    choices = path, path.with_suffix(path.suffix.lower()), path.with_suffix(path.suffix.upper())
    return next(filter(os.path.exists, choices), path)
