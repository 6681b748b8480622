"""The first lines of a file, among which its first record or its header row is sought."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from minet.files.text.blocks import Text

MAX_TOP_LINES, _MAX_TOP_BYTES = 1000, 2**18

_LINE = rb"""
    ( (?: [^"\n]++
        | (?<=[\n,;\t]) "[^"]{0,400}+" (?=[,;\t\n])  # a quoted heading may be wrapped onto the next line
        | " )*+ )"""
_FILLED = re.compile(rb"""\n (?= [ \t\f\v,;"]*+ [^\n] )""" + _LINE, re.VERBOSE)
_CONTENT = re.compile(
    rb"""\n
    (?! [ \t]*+ [cC] \s )                       # a comment in DIMACS, and a title anywhere else
    (?= (?:\#[,;])? [ \t\f\v,;"]*+ [^\#\n] )    # not blank and no comment; a lone # heads row numbers
    """
    + _LINE,
    re.VERBOSE,
)


class Line(NamedTuple):
    """A line near the top of a file."""

    number: int
    text: bytes


def top_lines(text: Text, comments: bool = False) -> Iterator[Line]:
    """The first lines that are not blank. They are not taken from the text: see `Text.skip_to`.

    With `comments`, the last few comments above the first other line are given too, and all below it.
    """
    first = next(_lines(text, _CONTENT), None) if comments else None
    count = size = 0
    for line in _lines(text, _FILLED if comments else _CONTENT, first.number - 100 if first else 0):
        yield line
        count, size = count + 1, size + len(line.text)
        if count > MAX_TOP_LINES or (size > _MAX_TOP_BYTES and count > 4):  # a wide matrix needs a few
            return


def _lines(text: Text, pattern: re.Pattern[bytes], start: int = 0) -> Iterator[Line]:
    for block in text.preview():
        number, counted = block.line, 0
        for match in pattern.finditer(b"\n" + block.data):
            number, counted = number + block.data.count(b"\n", counted, match.start()), match.start()
            if number >= start:
                yield Line(number, match[1])
        text.tally(0)
