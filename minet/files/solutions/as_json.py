"""A solution as one JSON document, with its status, objective, counts and reasons."""

import json
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from minet.errors import InputError
from minet.files.solutions.claim_builder import ClaimBuilder, Sheet
from minet.files.solutions.exact_cells import Cells, cells_in
from minet.files.solutions.named_columns import NamedColumns, named_columns
from minet.files.text.blocks import Text, quoted
from minet.files.text.formatting import Column, format_rows
from minet.files.text.spelling import name_key
from minet.network import Integers
from minet.printable import decimal_text
from minet.proof.claim import Bottleneck, Claim
from minet.proof.exact import Exact
from minet.result import Result, Status

# A later release may add keys under the same version. It changes the version if a key changes its meaning.
FORMAT, VERSION = "minet-solution", 1

_BATCH = 1024  # records; more would fall out of the processor's cache
_LACKS = ("outlet", "supply")  # indexed by Cut.lacks_supply


def json_bytes(result: Result) -> Iterator[bytes]:
    """The document in chunks, with a line for each record. It is ASCII, and its numbers are exact."""
    network = result.network
    arcs, nodes = named_columns(result, json.dumps, nothing="null")
    counts = {"nodes": network.nodes, "arcs": network.arcs}
    counts |= {"iterations": result.iterations, "degenerate": result.degenerate}
    head = {
        "format": json.dumps(FORMAT),
        "version": VERSION,
        "status": json.dumps(result.status),
        "objective": decimal_text(result.objective, network.cost_places + network.flow_places),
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
    yield from _records(network.arcs, arcs)
    yield b',\n  "nodes": '
    yield from _records(network.nodes, nodes)
    yield b"\n}\n"


def _bottleneck(result: Result, node: Column) -> Iterator[bytes]:
    if (cut := result.cut) is None:
        yield b"null"
        return
    yield f'{{"lacks": "{_LACKS[bool(cut.lacks_supply)]}"'.encode()
    for key in "required", "possible", "shortfall":
        yield f', "{key}": {decimal_text(getattr(cut, key), result.network.flow_places)}'.encode()
    yield b', "nodes": '
    yield from _list(cut.nodes, node)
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
    arcs = _Collector(text, "arcs", builder.arcs)
    nodes = _Collector(text, "nodes", builder.nodes)

    def collect(record: dict[str, Any]) -> Any:
        return arcs.take(record) if "arc" in record else nodes.take(record) if "node" in record else record

    source = _source(text, builder.arcs.expected + builder.nodes.expected)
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
    phase = entries.choice("dual_phase", ["1", "2"]) if entries.has("dual_phase") else None
    return builder.claim(
        status=Status(entries.choice("status", list(Status))),
        objective=entries.number("objective"),
        phase_one_duals=None if phase is None else phase == "1",
        bottleneck=bottleneck,
        cycle=entries.cells("cycle").serials() if entries.has("cycle") else None,
    )


def _source(text: Text, records: int) -> str:
    """The whole document, which may be no longer than that many records explain."""
    pieces = []
    text.tally(records)
    for block in text:
        pieces.append(block.data.decode(errors="surrogateescape"))
        text.tally(0)
    return "".join(pieces)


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
    """Passes one list's records on to a sheet in batches, and stands in for each of them in the document."""

    def __init__(self, text: Text, key: str, sheet: Sheet) -> None:
        self.text, self.key, self.sheet = text, key, sheet
        self.needs, self.extras = sheet.fields
        self.batch: list[dict[str, Any]] = []
        self.names: list[str] = []

    def take(self, record: dict[str, Any]) -> "_Collector":
        self.batch.append(record)
        if len(self.batch) == _BATCH:
            self._flush()
        return self

    def finish(self, listed: Any) -> None:
        self._flush()
        if not isinstance(listed, list) or not len(listed) == listed.count(self) == self.sheet.count:
            raise self.text.error(
                None, f"{self.key!r} must list the records with the key {self.needs[0]!r}, and only them"
            )

    def _flush(self) -> None:
        batch, self.batch, start = self.batch, [], self.sheet.count
        if not batch:
            return
        present = set().union(*batch)
        self.names = self.names or [*self.needs, *(name for name in self.extras if name in present)]
        if late := present.intersection(self.extras).difference(self.names):
            raise self.text.error(None, f"{self.key}[0]: the key {min(late)!r} is missing")
        place = self.key + "[{}]."
        columns = {name: list(map(dict.get, batch, repeat(name))) for name in self.names}
        self.sheet.add(
            {name: _cells(self.text, values, place + name, start) for name, values in columns.items()}
        )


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
