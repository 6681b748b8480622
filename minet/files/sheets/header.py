"""Finding a table's columns by name."""

import csv
import difflib
import re
from collections.abc import Mapping, Sequence

from minet.files.text.blocks import quoted
from minet.files.text.top_lines import MAX_HEADER

Names = Mapping[str, Sequence[str]]

# What each column may be called. Its own name comes first.
ARC_COLUMNS: Names = {
    "from": ("from", "source", "origin", "tail", "from node"),
    "to": ("to", "target", "destination", "head", "to node"),
    "cost": ("cost", "unit cost", "weight"),
    "capacity": ("capacity", "upper", "upper bound"),
    "lower": ("lower", "minimum", "lower bound"),
}
NODE_COLUMNS: Names = {"node": ("node", "name", "id"), "demand": ("demand",), "supply": ("supply",)}

_DELIMITERS = ",;\t|"
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_BOUND_LIKE = {"capacity": ("cap", "max", "limit", "ub"), "lower": ("min", "low", "lb")}


def arc_delimiter(line: bytes) -> str | None:
    """The delimiter under which this line is the header row of an arc table, if there is one."""
    return delimiter_of(line, ARC_COLUMNS["from"], ARC_COLUMNS["to"])


def node_delimiter(line: bytes) -> str | None:
    """The delimiter under which this line is the header row of a node table, if there is one."""
    return delimiter_of(line, NODE_COLUMNS["node"], [*NODE_COLUMNS["demand"], *NODE_COLUMNS["supply"]])


def missing_end(line: bytes) -> str | None:
    """Which of from and to this line lacks, if it has the looks of an arc table's header otherwise."""
    for present, missing in ("from", "to"), ("to", "from"), ("cost", "from"):
        if delimiter_of(line, ARC_COLUMNS[present]):
            return missing
    return None


def column_wanted(column: str, names: Names) -> str:
    *others, last = names[column][:4]
    return f"a column named {', '.join(others)} or {last}"


def delimiter_of(line: bytes, *needed: Sequence[str]) -> str | None:
    """The delimiter under which the line has a column of each kind, given by its spellings."""
    row = line[:MAX_HEADER].decode(errors="replace")
    for delimiter in _DELIMITERS:
        try:
            cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            continue
        if all(positions_of(spellings, cells) for spellings in needed):
            return delimiter
    return None


def positions_of(spellings: Sequence[str], header: Sequence[str]) -> list[int]:
    """The columns that bear one of these names, in the order of the names."""
    keys = {position: _key(cell) for position, cell in enumerate(header) if cell}
    return [position for wanted in map(_key, spellings) for position, key in keys.items() if key == wanted]


def rival_fault(column: str, positions: list[int], header: Sequence[str]) -> str | None:
    """Why the first of several columns for one purpose cannot simply be preferred, if it cannot."""
    keys = [_key(header[position]) for position in positions]
    # Beside a unit cost, a "cost" may well be a total.
    if len(keys) > 1 and (keys[0] != column or keys[1] in (column, "unitcost")):
        first, second = (quoted(header[position].strip()) for position in positions[:2])
        return f"found the columns {first} and {second}, expected one for {column}; rename the other"
    return None


def look_alike(column: str, names: Names, header: Sequence[str]) -> str | None:
    """A heading that is ignored, but may have been meant for this column."""
    known = {_key(spelling) for spellings in names.values() for spelling in spellings}
    for cell in header:
        key = _key(cell)
        if key in known or not key:
            continue
        is_alike = key.startswith(_BOUND_LIKE.get(column, ()))
        is_alike |= any(name in key for name in names[column])
        if is_alike or difflib.get_close_matches(key[:40], names[column], 1, 0.8):
            return cell.strip()
    return None


def _key(cell: str) -> str:
    """The heading without what people vary: 'Unit_Cost (EUR)' gives 'unitcost'."""
    return re.sub(r"[\W_]+", "", _UNIT.sub("", cell) if _UNIT.sub("", cell).strip() else cell).casefold()
