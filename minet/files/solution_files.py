"""Solution files. The name's ending picks the form that is written, and the content the form that is read.

Each function loads the forms itself, so that a run which saves nothing does not wait for them.
"""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from minet.errors import InputError
from minet.files.sheets.headings import key
from minet.files.text.atomic import refuse_clashes, write_files
from minet.files.text.blocks import Block, Text, open_text
from minet.files.text.paths import WORKBOOK_ENDINGS, FilePath, ending, node_file
from minet.network import Network
from minet.proof import Claim
from minet.report import picture
from minet.result import Result

if TYPE_CHECKING:
    from minet.engine.analysis.sensitivity import Sensitivity

_TOP_LINES, _TOP_BYTES = 30, 2**14  # the lines, and the bytes of each, that are looked at to tell the form


def output_paths(path: FilePath, protect: Iterable[FilePath] = ()) -> list[Path]:
    """The files that writing there makes: NAME.csv has NAME.nodes.csv beside it. Refuses an unfit name."""
    name, path = os.fspath(path), Path(path)
    if not os.path.basename(name) or os.path.isdir(name):  # noqa: PTH112, PTH119 (Path drops a final slash)
        raise InputError(f"{name!r} names a folder, expected the name of a file")
    if ending(path) in WORKBOOK_ENDINGS and ending(path) != ".xlsx":
        raise InputError(f"{name!r} names a kind of workbook that MINET cannot write; end the name in .xlsx")
    if ending(path) in picture.ENDINGS:
        picture.require()
    paths = [path, node_file(path)] if ending(path) == ".csv" else [path]
    refuse_clashes(paths, protect)
    return paths


def refuse_unfit(path: FilePath, network: Network) -> None:
    """Raise InputError if it is clear before solving that the form cannot hold the solution."""
    if ending(Path(path)) == ".xlsx":
        from minet.files.solutions.as_workbook import refuse_too_many_rows

        refuse_too_many_rows(max(network.arcs, network.own_nodes))


def holds_sensitivity(path: FilePath) -> bool:
    return ending(Path(path)) in (".csv", ".json", ".xlsx")


def write_result(
    result: Result, path: FilePath, protect: Iterable[FilePath] = (), sensitivity: "Sensitivity | None" = None
) -> list[Path]:
    """Write the solution, whole or not at all, and return the files made. Raises OSError or InputError.

    `sensitivity`, of all arcs, adds its columns to a form that holds them.
    """
    from minet.files.solutions import as_csv, as_json, as_table, as_workbook
    from minet.files.solutions.named_columns import prices

    paths = output_paths(path, protect)
    form, further = ending(paths[0]), prices(result.network, sensitivity)
    contents: Iterable[Iterable[bytes]]
    if form == ".csv":
        contents = as_csv.csv_bytes(result, *further)
    elif form == ".json":
        contents = [as_json.json_bytes(result, *further)]
    elif form == ".xlsx":
        contents = [[as_workbook.workbook_bytes(result, *further)]]
    elif form in picture.ENDINGS:
        contents = [[picture.plan_picture(result, form)]]
    else:
        contents = [as_table.table_bytes(result)]
    return write_files(dict(zip(paths, contents, strict=True)))


def column_tables(result: Result) -> tuple[dict[str, Any], dict[str, Any]]:
    """The columns of the two CSV files: text in lists, and numbers in new arrays."""
    from minet.files.solutions.named_columns import column_values, named_columns

    network = result.network
    arcs, nodes = named_columns(result, str, nothing="")
    return (
        {name: column_values(network, network.arcs, name, column) for name, column in arcs.items()},
        {name: column_values(network, network.own_nodes, name, column) for name, column in nodes.items()},
    )


def table_chunks(result: Result, headings: bool) -> Iterator[str]:
    """The table in chunks of whole lines, safe to show on a terminal."""
    from minet.files.solutions.as_table import table_bytes

    return (chunk.decode() for chunk in table_bytes(result, headings))


def read_claim(path: FilePath, network: Network) -> Claim:
    """What a solution file says about this network. A file that is no solution at all raises InputError."""
    from minet.files.solutions import as_csv, as_json, as_table, from_cells
    from minet.files.solutions.claim_builder import ClaimBuilder

    if ending(Path(path)) in picture.ENDINGS:
        raise InputError(
            f"{os.fspath(path)!r} names a picture, which cannot be checked; save the solution as .csv"
        )
    builder = ClaimBuilder(network)
    with open_text(path) as text:
        form = "workbook" if text.is_workbook else _form_of(text)
        if form == "json":
            return as_json.read_json(text, builder)
        if form == "table":
            as_table.read_table(text, builder)
            return builder.claim(loops_return=True)
        if form == "workbook":
            from_cells.read_cells(text, builder.arcs, builder.nodes)
            return builder.claim()
        if os.fspath(path) == "-":
            raise text.error(None, "a solution in CSV is two files, so it cannot come from standard input")
        return as_csv.read_csv(text, Path(path), network)


def _form_of(text: Text) -> str:
    from minet.files.solutions.claim_builder import NODE_FIELDS

    top = next(text, Block(b"", 1))
    text.put_back(top)
    for line in top.data.split(b"\n", _TOP_LINES)[:-1]:
        if line.lstrip().startswith(b"{"):
            return "json"
        headings = set(map(key, re.split("[,;\t|]", line[:_TOP_BYTES].decode(errors="replace"))))
        if headings.issuperset(NODE_FIELDS.needed):
            raise text.error(None, "this holds only the nodes of a solution; name the file of its arcs")
        if {"from", "to"} <= headings:  # the screen's table may come with tabs, but only it has v
            return "table" if "v" in headings and b"\t" in line else "csv"
    return "table"
