"""A solution as two CSV files: one row for each arc, and one row for each node."""

import contextlib
import os
import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import chain
from pathlib import Path

from minet.errors import InputError
from minet.files.solutions.claim_builder import LABELS, ClaimBuilder, Listing
from minet.files.solutions.exact_cells import cells_at, line_error
from minet.files.solutions.from_cells import read_cells
from minet.files.solutions.named_columns import Prices, named_columns, price_columns
from minet.files.text.blocks import Block, Text, open_text
from minet.files.text.formatting import csv_table
from minet.files.text.paths import node_file
from minet.files.text.scanner import WORD
from minet.files.text.spelling import csv_field, name_in
from minet.files.text.templates import Template
from minet.network import Network
from minet.proof import Claim
from minet.result import Result

_WORDS = {*LABELS, "status"}


def csv_bytes(result: Result, arc_prices: Prices, node_prices: Prices) -> tuple[Iterator[bytes], ...]:
    """The arc file and the node file, in chunks."""
    network = result.network
    arcs, nodes = named_columns(result, csv_field, nothing="")
    return (
        csv_table(network, network.arcs, arcs | price_columns(arc_prices)),
        csv_table(network, network.own_nodes, nodes | price_columns(node_prices)),
    )


def read_csv(arc_text: Text, path: Path, network: Network) -> Claim:
    """The open file of the arcs, and that of the nodes beside it."""
    builder, node_path = ClaimBuilder(network), _existing_node_file(path)
    if not arc_text.stored_size:  # a pipe, which cannot be read twice
        read_cells(arc_text, builder.arcs)
    else:
        with contextlib.suppress(InputError), open_text(node_path) as node_text:  # the other reader words it
            is_plain = _read_plain(arc_text, builder.arcs) and _read_plain(node_text, builder.nodes)
            if is_plain and not builder.finder.strangers:
                return builder.claim()
        builder = ClaimBuilder(network)
        with open_text(path) as text:
            read_cells(text, builder.arcs)
    with open_text(node_path) as text:
        read_cells(text, builder.nodes)
    return builder.claim()


def _existing_node_file(arc_file: Path) -> Path:
    """A program that saves one of the two files again may change the case of its ending."""
    path = node_file(arc_file)
    choices = path, path.with_suffix(path.suffix.lower()), path.with_suffix(path.suffix.upper())
    return next(filter(os.path.exists, choices), path)


def _read_plain(text: Text, listing: Listing) -> bool:
    """Read either file at the scanner's speed. Gives up, with False, unless it is as plain as ours."""
    top = next(text, Block(b"\n", 1))
    heading = top.data.partition(b"\n")[0]
    text.put_back(top.after(len(heading) + 1))
    names = heading.decode(errors="replace").split(",")
    known = [name for name in chain(*listing.fields) if name in names]
    is_plain = re.fullmatch(rb"[a-z_,]+", heading) and len(set(names)) == len(names)
    if not is_plain or not set(listing.fields.needed) <= set(known):
        return False
    template, unquote = Template([b"", *[b","] * (len(names) - 1), b"\n"], escape=b'"'), cache(_unquoted)
    for block in text:
        found, end = template.match(block.data, 0)
        error = partial(line_error, text, range(block.line, text.lines + 1))
        batch = {name: cells_at(block.data, found[names.index(name)], unquote, error) for name in known}
        if end < len(block.data) or any((batch[name].kind == WORD).any() for name in set(known) - _WORDS):
            return False
        listing.add(batch)
        if listing.overflows:
            return False
    return True


def _unquoted(field: bytes) -> str:
    text = field.decode(errors="surrogateescape")
    return name_in(text[1:-1].replace('""', '"') if text.startswith('"') else text)
