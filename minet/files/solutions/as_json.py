"""A solution as one JSON document, with its status, objective, counts and reasons."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import repeat
from typing import Any

from minet.errors import InputError
from minet.files.solutions.claim_builder import ClaimBuilder, Listing
from minet.files.solutions.exact_cells import Cells, cells_at, cells_in, json_text, line_error
from minet.files.solutions.named_columns import NamedColumns, Prices, named_columns, price_columns
from minet.files.text.blocks import Text, quoted
from minet.files.text.formatting import Column, format_rows
from minet.files.text.spelling import name_key
from minet.files.text.templates import Template
from minet.network import Integers, Network
from minet.printable import decimal_text
from minet.proof.claim import Bottleneck, Claim
from minet.proof.exact import Exact
from minet.result import Result, Status

# A later release may add keys under the same version. It changes the version if a key changes its meaning.
FORMAT, VERSION = "minet-solution", 1

_BATCH = 1024  # records; more would fall out of the processor's cache
_SHORTEST_RUN = 8  # fewer records are left to the json module
_INFINITY = '"{}"'  # JSON has no such number
_RECORD_LINE = re.compile(rb'^( *)(\{"(arc|node)": .*\}),\n', re.MULTILINE)
_TAKEN = "\0taken"  # the key of what stands in the document for a run of records that have been read
_LACKS = ("outlet", "supply")  # indexed by Cut.lacks_supply


def json_bytes(result: Result, arc_prices: Prices, node_prices: Prices) -> Iterator[bytes]:
    """The document in chunks, with a line for each record. It is ASCII, and its numbers are exact."""
    network = result.network
    arcs, nodes = named_columns(result, json.dumps, nothing="null")
    counts = {"nodes": network.own_nodes, "arcs": network.arcs}
    counts |= {"iterations": result.iterations, "degenerate": result.degenerate}
    places = network.cost_places + network.flow_places
    head = {
        "format": json.dumps(FORMAT),
        "version": VERSION,
        "status": json.dumps(result.status),
        "objective": decimal_text(result.objective, places),
        **{key: decimal_text(-result.objective, places) for key in _gain_keys(network)},
        "counts": json.dumps(counts),
        "dual_phase": 1 if result.phase_one_duals else 2,
        "stop_reason": json.dumps(result.stop_reason),
        "rounding": json.dumps(network.rounding),
    }
    yield ("{\n" + "".join(f'  "{key}": {value},\n' for key, value in head.items())).encode()
    yield b'  "bottleneck": '
    yield from _bottleneck(result, nodes["node"])
    yield b',\n  "cycle": '
    yield from [b"null"] if result.cycle is None else _list(result.cycle, arcs["arc"])
    yield b',\n  "arcs": '
    yield from _records(network.arcs, arcs | price_columns(arc_prices, _INFINITY))
    yield b',\n  "nodes": '
    yield from _records(network.own_nodes, nodes | price_columns(node_prices, _INFINITY))
    yield b"\n}\n"


def _gain_keys(network: Network) -> list[str]:
    """What the objective is called once it is negated."""
    return ["gain"] * network.meaning.gains + ["maximum_flow"] * network.meaning.maximum_flow


def _bottleneck(result: Result, node: Column) -> Iterator[bytes]:
    if (cut := result.cut) is None:
        yield b"null"
        return
    yield f'{{"lacks": "{_LACKS[bool(cut.lacks_supply)]}"'.encode()
    for key in "required", "possible", "shortfall":
        yield f', "{key}": {decimal_text(getattr(cut, key), result.network.flow_places)}'.encode()
    yield b', "nodes": '
    yield from _list(cut.nodes[cut.nodes < result.network.own_nodes], node)
    yield b', "arcs": '
    yield from _list(cut.arcs, Column(cut.arcs, offset=1))
    yield b"}"


def _list(values: Integers, style: Column) -> Iterator[bytes]:
    return _array(format_rows(values.size, ", ", style._replace(values=values)), skip=2, end=b"]")


def _records(count: int, fields: NamedColumns) -> Iterator[bytes]:
    parts: list[str | Column] = []
    for key, column in fields.items():
        parts += [f', "{key}": ' if parts else f',\n    {{"{key}": ', column]
    return _array(format_rows(count, *parts, "}"), skip=1, end=b"\n  ]")


def _array(chunks: Iterator[bytes], skip: int, end: bytes) -> Iterator[bytes]:
    """Each entry comes with a comma before it, which the first one loses."""
    yield b"[" + next(chunks, b"")[skip:]
    yield from chunks
    yield end


def read_json(text: Text, builder: ClaimBuilder) -> Claim:
    """Numbers stay text until they are read exactly, and records are taken out as the parser meets them."""
    arcs, nodes = _Collector(text, "arcs", builder.arcs), _Collector(text, "nodes", builder.nodes)

    def collect(record: dict[str, Any]) -> Any:
        return arcs.take(record) if "arc" in record else nodes.take(record) if "node" in record else record

    text.tally(builder.arcs.expected + builder.nodes.expected)  # it may be no longer than these explain
    source = "".join(_without_runs(text, {"arc": arcs, "node": nodes}))
    try:
        document = json.loads(source, object_hook=collect, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise text.error(error.lineno, f"this is not valid JSON, or it is cut off: {error.msg}") from None
    except RecursionError:
        raise text.error(None, "this JSON is nested too deeply to be a solution") from None
    entries = _Entries(text, document, "")
    entries.choice("format", [FORMAT])
    if (version := entries.number("version").text()) != str(VERSION):
        raise text.error(None, f"found version {quoted(version)}, but this release reads version {VERSION}")
    for collector in arcs, nodes:
        collector.finish(entries.needed(collector.key))
    bottleneck = (
        _read_bottleneck(entries.within("bottleneck"), builder) if entries.has("bottleneck") else None
    )
    objective = entries.number("objective")
    for key in filter(entries.has, _gain_keys(builder.finder.network)):
        if entries.number(key).differs(-objective).any():
            raise text.error(None, f"{key}: expected {(-objective).text()}, which is the objective negated")
    phase = entries.choice("dual_phase", ["1", "2"]) if entries.has("dual_phase") else None
    return builder.claim(
        status=Status(entries.choice("status", list(Status))),
        objective=objective,
        phase_one_duals=None if phase is None else phase == "1",
        bottleneck=bottleneck,
        cycle=entries.cells("cycle").serials() if entries.has("cycle") else None,
    )


def _without_runs(text: Text, collectors: dict[str, "_Collector"]) -> Iterator[str]:
    """The document in pieces. Runs of records that are laid out as ours are read at the scanner's speed."""
    unquote = cache(json_text)
    for block in text:
        data, at = block.data, 0
        while (start := _RECORD_LINE.search(data, at)) and (keys := _keys_of(start[2])):
            texts = [f", {json.dumps(key)}: ".encode() for key in keys]
            template = Template([start[1] + b"{" + texts[0][2:], *texts[1:], b"},\n"], b"\\", b"null")
            found, end = template.match(data, start.start())
            if (count := found[0].kind.size) < _SHORTEST_RUN:
                break
            error = partial(line_error, text, range(block.after(start.start()).line, text.lines + 1))
            batch = {key: cells_at(data, one, unquote, error) for key, one in zip(keys, found, strict=True)}
            collectors[keys[0]].add(batch)
            yield data[at : start.start()].decode(errors="surrogateescape")
            yield json.dumps({keys[0]: None, _TAKEN: count}) + "," + "\n" * count
            at = end
        yield data[at:].decode(errors="surrogateescape")
        text.tally(0)


def _keys_of(record: bytes) -> list[str]:
    try:
        return list(json.loads(record))
    except (ValueError, RecursionError):
        return []


def _read_bottleneck(entries: "_Entries", builder: ClaimBuilder) -> Bottleneck:
    return Bottleneck(
        builder.finder.find(entries.cells("nodes")),
        entries.cells("arcs").serials(),
        entries.choice("lacks", _LACKS) == _LACKS[True],
        *(entries.number(key) for key in ("required", "possible", "shortfall")),
    )


class _Entries:
    """A JSON object whose values are checked as they are asked for."""

    def __init__(self, text: Text, value: Any, prefix: str) -> None:
        if not isinstance(value, dict):
            raise text.error(
                None, f"{prefix.rstrip('.') or 'the document'} is not an object with the keys of one"
            )
        self.text, self.values, self.prefix = text, value, prefix

    def has(self, key: str) -> bool:
        return self.values.get(key) is not None

    def needed(self, key: str) -> Any:
        if not self.has(key):
            raise self.text.error(None, f"the key {self.prefix + key!r} is missing")
        return self.values[key]

    def within(self, key: str) -> "_Entries":
        return _Entries(self.text, self.needed(key), f"{key}.")

    def choice(self, key: str, choices: Sequence[str]) -> str:
        if (value := name_key(_spelled(self.needed(key)))) not in choices:
            raise self._single(key).refuse(0, " or ".join(choices))
        return value

    def number(self, key: str) -> Exact:
        return self._single(key).numbers(f"the {key}")

    def cells(self, key: str) -> Cells:
        if not isinstance(values := self.needed(key), list):
            raise self._single(key).refuse(0, "a list")
        return _cells(self.text, values, self.prefix + key + "[{}]")

    def _single(self, key: str) -> Cells:
        return _cells(self.text, [self.needed(key)], self.prefix + key)


class _Collector:
    """Passes one list's records on in batches, and stands in for each of them in the document."""

    def __init__(self, text: Text, key: str, listing: Listing) -> None:
        self.text, self.key, self.listing = text, key, listing
        self.needs, self.extras = listing.fields
        self.batch: list[dict[str, Any]] = []
        self.names: list[str] = []
        self.stood_in = self.position = 0  # in the document, and in the list as the file has it

    def take(self, record: dict[str, Any]) -> "_Collector":
        self.stood_in += 1
        if _TAKEN in record and str(record[_TAKEN]).isdecimal():
            self._flush()
            self.position += int(record[_TAKEN][:18])
        else:
            self.batch.append(record)
            if len(self.batch) == _BATCH:
                self._flush()
        return self

    def add(self, batch: dict[str, Cells]) -> None:
        """The first batch settles which of the optional keys every record must have."""
        self.names = self.names or [*self.needs, *(name for name in self.extras if name in batch)]
        if odd := set(self.names).symmetric_difference(batch).intersection(self.needs + self.extras):
            raise self.text.error(None, f"{self.key}: the key {min(odd)!r} is missing from some records")
        self.listing.add({name: batch[name] for name in self.names})

    def finish(self, listed: Any) -> None:
        self._flush()
        if not isinstance(listed, list) or not len(listed) == listed.count(self) == self.stood_in:
            raise self.text.error(
                None, f"{self.key!r} must list the records with the key {self.needs[0]!r}, and only them"
            )

    def _flush(self) -> None:
        batch, self.batch, start = self.batch, [], self.position
        if not batch:
            return
        self.position += len(batch)
        names = set().union(*batch).intersection(self.extras).union(self.needs, self.names)
        columns = {name: list(map(dict.get, batch, repeat(name))) for name in names}
        place = self.key + "[{}]."
        self.add({name: _cells(self.text, values, place + name, start) for name, values in columns.items()})


def _cells(text: Text, values: list[Any], place: str, start: int = 0) -> Cells:
    texts = values
    if not set(map(type, values)) <= {str}:
        texts = ["" if value is None else _spelled(value) for value in values]

    def error(row: int, message: str) -> InputError:
        return text.error(None, f"{place.format(start + row)}: {message}")

    return cells_in(texts, error)


def _spelled(value: Any) -> str:
    if isinstance(value, str | bool):
        return value if isinstance(value, str) else json.dumps(value)
    return "[...]" if isinstance(value, list) else "{...}"
