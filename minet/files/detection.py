"""Telling a problem file's format from its content."""

import re
from typing import Literal, NamedTuple

from minet.errors import InputError
from minet.files.problems.dimacs import KINDS
from minet.files.sheets.header import (
    ARC_COLUMNS,
    arc_delimiter,
    column_wanted,
    delimiter_of,
    missing_end,
    node_delimiter,
)
from minet.files.text.blocks import Text, quoted
from minet.files.text.top_lines import Line, top_lines

Format = Literal["minet", "dimacs", "csv"]

_NUMBER = re.compile(rb"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?")
_SOLUTION_START = re.compile(
    rb"\s*+1(?: ++\S++){2} ++(?:[BU] ++)?[-.\d]++ ++(?:inf|[-.\d]++)(?: ++[-.\d]++){2}"
)
_EXPECTED = "MINET's 'm n', DIMACS's 'p min NODES ARCS', or a header row that names from and to"
_NEEDS_DELIMITER = "a table needs commas, semicolons or tabs between its columns"


class Start(NamedTuple):
    """What the top of a file shows."""

    format: Format
    title_note: str  # for messages: which line was taken for the title, if any was


def find_start(text: Text) -> Start:
    """Skip titles and comments, so that the text goes on with its first record or its header row."""
    titles: list[Line] = []
    false_start: InputError | None = None  # stands unless a table's header or a p line follows
    for line, rest in top_lines(text):
        words = re.findall(rb'[^\s,;"]+', line.text.partition(b"#")[0].lower())
        found = _format_of(line.text, words)
        if fault := _false_start(found, line.text, words):
            false_start = false_start or text.error(
                line.number, fault + _title_note(titles) * (found == "minet")
            )
        elif found == "minet" and false_start:
            break
        elif found:
            text.put_back(rest)
            return Start(found, _title_note(titles))
        elif _is_dimacs_record(words):
            raise _stray_record(text, line, titles)
        elif words:
            titles.append(line)
    raise false_start or _no_start(text, titles)


def _format_of(line: bytes, words: list[bytes]) -> Format | None:
    if (
        len(words) > 2
        and words[0] == b"p"
        and words[1].decode("latin-1") in KINDS
        and _are_numbers(words[2:4])
    ):
        return "dimacs"
    if arc_delimiter(line):
        return "csv"
    return "minet" if words and _are_numbers(words) else None


def _false_start(found: Format | None, line: bytes, words: list[bytes]) -> str | None:
    """Why no file starts with this line. It may be a table's title: a year, or a period's from and to."""
    if line.strip() == b"{":
        return f"found JSON, expected {_EXPECTED}"
    if _SOLUTION_START.fullmatch(line):
        return "found the first record of a solution, expected a problem"
    if found == "csv" and not delimiter_of(line, ARC_COLUMNS["cost"]):
        return _lacks(line, "cost")
    if found == "minet" and len(words) == 1 and len(words[0]) <= 5:  # a longer one may be two fixed columns
        return f"found 1 field in {quoted(words[0])}, expected 2: the numbers of nodes and arcs"
    return None


def _lacks(header: bytes, column: str) -> str:
    return f"found the header {quoted(header)}, expected {column_wanted(column, ARC_COLUMNS)}"


def _are_numbers(words: list[bytes]) -> bool:
    return all(map(_NUMBER.fullmatch, words))


def _is_dimacs_record(words: list[bytes]) -> bool:
    return len(words) > 2 and len(words) == {b"a": 6, b"n": 3}.get(words[0]) and _are_numbers(words[1:])


def _stray_record(text: Text, record: Line, titles: list[Line]) -> InputError:
    """A DIMACS record has come before any good p line."""
    blamed = next((title for title in titles if re.match(rb"\s*[pP]\s", title.text)), record)
    return text.error(blamed.number, f"found {quoted(blamed.text)}, expected the line 'p min NODES ARCS'")


def _title_note(titles: list[Line]) -> str:
    if not titles:
        return ""
    number, title = titles[-1]
    note = f"; line {number}, {quoted(title)}, was taken for a title"
    if _is_header_with_blanks(title):
        return f"{note}; {_NEEDS_DELIMITER}"
    return note + ", since it does not name from and to" * bool(re.search(rb"[,;\t]", title))


def _is_header_with_blanks(title: bytes) -> bool:
    return bool(arc_delimiter(b",".join(title.split())))


def _no_start(text: Text, titles: list[Line]) -> InputError:
    if not titles:
        return text.error(None, f"the file is empty or has only comments, expected {_EXPECTED}")
    for number, title in titles:
        if _is_header_with_blanks(title):
            return text.error(number, f"found the header {quoted(title)}, but {_NEEDS_DELIMITER}")
        if node_delimiter(title):
            return text.error(number, "found the header of a node table, expected the arc table here")
        if column := missing_end(title):
            return text.error(number, _lacks(title, column))
    return text.error(titles[0].number, f"found {quoted(titles[0].text)}, expected {_EXPECTED}")
