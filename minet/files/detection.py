"""Telling a problem file's format from its content."""

import re
from typing import Literal, NamedTuple

from minet.errors import InputError
from minet.files.problems.dimacs import KINDS
from minet.files.sheets.headings import claim
from minet.files.sheets.options import ARC_ROLES
from minet.files.text.blocks import Text, quoted
from minet.files.text.fields import plain_signs
from minet.files.text.top_lines import Line, top_lines

Format = Literal["minet", "dimacs", "csv"]

_MAX_TITLE = 2**16  # bytes of a line that are looked at
_NUMBER = re.compile(rb"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?")
_SOLUTION_START = re.compile(
    rb"\s*+1(?: ++\S++){2} ++(?:[BU] ++)?[-.\d]++ ++(?:inf|[-.\d]++)(?: ++[-.\d]++){2}"
)
_EXPECTED = "MINET's 'm n', DIMACS's 'p min NODES ARCS', or a table's header row"
_NEEDS_DELIMITER = "a table needs commas, semicolons or tabs between its columns"


class Start(NamedTuple):
    """The first record of a MINET or DIMACS file."""

    format: Format
    line: int
    is_borne_out: bool  # by the next line; otherwise it may be a table's title or row
    title_note: str  # for messages: which line was taken for the title, if any was


def find_start(text: Text) -> Start | InputError:
    """Takes nothing from the text. An error that is returned stands unless the file holds a table."""
    titles: list[Line] = []
    false_start: InputError | None = None  # stands unless a p line follows
    lines = (line._replace(text=plain_signs(line.text[:_MAX_TITLE])) for line in top_lines(text))
    for line in lines:
        words = _words(line)
        found = _format_of(words)
        if not titles and (fault := _other_kind(line.text)):
            raise text.error(line.number, fault)
        if fault := _false_start(found, words):
            false_start = false_start or text.error(line.number, fault + _title_note(titles))
        elif found == "minet" and false_start:
            break
        elif found:
            below = _words(next(lines, Line(0, b"")))
            if found == "minet":  # an arc may have inf as its third field, and a table a node called #4
                is_borne_out = len(words) < 3 and bool(below) and _are_numbers(below[:2])
                is_borne_out &= not re.search(rb"[,;\t]#\w", line.text)
            else:
                is_borne_out = below[:1] in ([], [b"a"], [b"n"])
            return Start(found, line.number, is_borne_out, _title_note(titles))
        elif _is_dimacs_record(words):
            return _stray_record(text, line, titles)
        elif words:
            titles.append(line)
    return false_start or _no_start(text, titles)


def _words(line: Line) -> list[bytes]:
    return re.findall(rb'[^\s,;"]+', line.text.partition(b"#")[0].lower())


def _format_of(words: list[bytes]) -> Format | None:
    if (
        len(words) > 2
        and words[0] == b"p"
        and words[1].decode("latin-1") in KINDS
        and _are_numbers(words[2:4])
    ):
        return "dimacs"
    return "minet" if words and _are_numbers(words) else None


def _other_kind(line: bytes) -> str | None:
    if re.match(rb'\s*\{\s*(?:$|")', line):
        return f"found JSON, expected {_EXPECTED}"
    if _SOLUTION_START.fullmatch(line):
        return "found the first record of a solution, expected a problem"
    return None


def _false_start(found: Format | None, words: list[bytes]) -> str | None:
    """Why no file starts with this line. It may be a table's title, such as a year."""
    if found == "minet" and len(words) == 1 and len(words[0]) <= 5:  # a longer one may be two fixed columns
        return f"found 1 field in {quoted(words[0])}, expected 2: the numbers of nodes and arcs"
    return None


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
    return note + f"; {_NEEDS_DELIMITER}" * _is_header_with_blanks(title)


def _is_header_with_blanks(title: bytes) -> bool:
    claims = (claim(word, ARC_ROLES) for word in title.decode(errors="replace").split()[:20])
    return not re.search(rb"[,;\t|]", title) and {"from", "to", "cost"} <= {c.role for c in claims if c}


def _no_start(text: Text, titles: list[Line]) -> InputError:
    if not titles:
        return text.error(None, f"the file is empty or has only comments, expected {_EXPECTED}")
    for number, title in titles[:5]:
        if _is_header_with_blanks(title):
            return text.error(number, f"found the header {quoted(title)}, but {_NEEDS_DELIMITER}")
    return text.error(titles[0].number, f"found {quoted(titles[0].text)}, expected {_EXPECTED}")
