"""Where a problem comes from, and how it is to be read: the same options in batch and in the console."""

import argparse
import os
import re
import shlex
from dataclasses import dataclass, field
from typing import NoReturn

from minet.console.answers import path_from
from minet.errors import InputError
from minet.files.sheets.options import ROLES, ReadOptions


@dataclass(frozen=True)
class Source:
    file: str
    nodes: str | None = None
    options: ReadOptions = field(default_factory=ReadOptions)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the problem")
    group.add_argument("--nodes", metavar="FILE", help="the table of nodes, for a table of arcs")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        type=_column,
        metavar="ROLE=HEADING",
        help=f"take this heading for a role, or with ROLE= none; the roles are {', '.join(ROLES)}",
    )
    group.add_argument("--assign", action="store_true", help="pair the rows of a matrix with its columns")
    group.add_argument("--maximize", action="store_true", help="take the arcs' costs as gains")


def source_of(file: str, options: argparse.Namespace) -> Source:
    columns: dict[str, str] = {}
    for role, heading in options.column:
        if columns.setdefault(role, heading) != heading:
            raise InputError(f'--column gives {role} twice: as "{columns[role]}" and as "{heading}"')
    return Source(file, options.nodes, ReadOptions(columns, options.assign, options.maximize))


def source_from(answer: str) -> Source:
    """The answer to INPUT FILE: a file's name, which options may follow."""
    parts = re.fullmatch(r"(.+?)\s+(--[a-z].*)", answer)
    if not parts or os.path.exists(path_from(answer)):  # noqa: PTH110 - pathlib's raises on some bad names
        return Source(input_path(answer))
    words = shlex.shlex(parts[2], posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", ""  # a backslash is part of a path
    try:
        arguments = list(words)
    except ValueError:
        raise InputError(f"{parts[2]}: a quote is not closed") from None
    parser = _Parser(add_help=False)
    add_reading_options(parser)
    options = parser.parse_args(arguments)
    options.nodes = options.nodes and input_path(options.nodes)
    return source_of(input_path(parts[1]), options)


def input_path(answer: str) -> str:
    path = path_from(answer)
    if path == "-":
        raise InputError("-: standard input holds the console's answers; name a file, or use minet solve -")
    return path


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; type ? for what may follow the name of the file")


def _column(text: str) -> tuple[str, str]:
    role, equals, heading = text.partition("=")
    role = role.strip().lower().replace("_", "-")
    if not equals or role not in ROLES:
        raise argparse.ArgumentTypeError(f'"{text}" is not ROLE=HEADING; the roles are {", ".join(ROLES)}')
    return role, heading
