"""The first lines of a file, among which its first record or its header row is sought."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from minet.files.text.blocks import Block, Text
from minet.files.text.fields import plain_signs

MAX_HEADER = 2**16  # bytes of a title or a header row that are looked at
_MAX_TITLE_LINES, _MAX_TITLE_BYTES = 1000, 2**18

_CONTENT = re.compile(
    rb"""\n
    (?! [ \t]*+ [cC] \s )                       # a comment in DIMACS, and a title anywhere else
    (?= (?:\#[,;])? [ \t\f\v,;"]*+ [^\#\n] )    # not blank and no comment; a lone # heads row numbers
    ( (?: [^"\n]++
        | (?<=[\n,;\t]) "[^"]{0,400}+" (?=[,;\t\n])  # a quoted heading may be wrapped onto the next line
        | " )*+ )""",
    re.VERBOSE,
)


class Line(NamedTuple):
    """A line near the top of a file."""

    number: int
    text: bytes


def top_lines(text: Text) -> Iterator[tuple[Line, Block]]:
    """The first lines that are neither blank nor comments, each with the rest of the block that it starts."""
    count = size = 0
    for block in text:
        for match in _CONTENT.finditer(b"\n" + block.data):
            rest = block.after(match.start())
            yield Line(rest.line, plain_signs(match[1][:MAX_HEADER])), rest
            count, size = count + 1, size + len(match[1])
            if count > _MAX_TITLE_LINES or size > _MAX_TITLE_BYTES:
                return
        text.tally(0)
