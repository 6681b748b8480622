"""The command line's grammar, help and exit statuses. It loads neither numpy nor numba."""

import argparse
import difflib
import math
import shlex
from collections.abc import Sequence
from enum import IntEnum
from typing import NoReturn

from minet import __version__
from minet.parameters import PARAMETERS
from minet.printable import printable

_COMPARE_SECONDS = 10

_COMMANDS = {
    "solve": "solve a problem, and save its solution",
    "check": "prove or reject a saved solution",
    "compare": "run a problem under several settings, side by side",
    "convert": "write a problem in another format",
    "compile": "compile everything now, as for a container image",
}
_STATUSES = """\
exit status: 0 optimal, 2 bad input or usage, 3 infeasible, 4 unbounded,
5 stopped at a limit, 130 interrupted, 1 anything else"""


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    UNBOUNDED = 4
    STOPPED = 5
    INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))

    def add_reading_options(self) -> None:
        from minet.console import source

        source.add_reading_options(self)


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The options, with `command` None for the console. Exits on --help, --version and bad usage."""
    if not arguments:  # the first prompt need not wait for a parser
        return argparse.Namespace(command=None, file=None, reading="")
    command = arguments[0] if arguments[0] in _COMMANDS else None
    if command:
        parser = _command_parser(command)
        options, rest = parser.parse_known_intermixed_args(arguments[1:])
        if rest:
            parser.error(f"unrecognized arguments: {' '.join(rest)}{_hint(command, rest[0])}")
    else:
        parser = _console_parser()
        options, rest = parser.parse_known_args(arguments)
        others = [word for word in arguments if word != "--"]
        if rest or (options.file is None and others):
            (likely,) = difflib.get_close_matches(options.file or "", _COMMANDS, n=1) or ["solve"]
            parser.error(
                f'the console takes one file, and how to read it; did you mean "minet {likely} ..."?'
            )
        if options.file in others:
            others.remove(options.file)
        options.reading = "".join(f" {shlex.quote(word)}" for word in others)
    options.command = command
    return options


def _hint(command: str, stray: str) -> str:
    """For the habits of the console, of another command, or of other solvers."""
    name, equals, value = stray.lstrip("-").lower().partition("=")
    if name in PARAMETERS and command == "solve":
        return f"; write --{name} {value if equals else 'N'}"
    if name in PARAMETERS and command == "compare":
        return "; write each run like msp=2,npa=1"
    if stray.startswith("-") or command == "compile":
        return ""
    return "; a table of nodes follows --nodes" + ", and a file to write follows -o" * (command == "solve")


def _console_parser() -> _Parser:
    commands = "".join(f"  {name:9}{summary}\n" for name, summary in _COMMANDS.items())
    parser = _Parser(
        prog="minet",
        usage="minet [FILE [options]]\n       minet COMMAND ...",
        description="MINET solves minimum-cost flow problems exactly.\n"
        "Without a command it opens the console of MINET V2.00.",
        epilog=f'commands:\n{commands}\n"minet COMMAND --help" gives the options of each.',
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="the answer to the console's first question")
    parser.add_argument("--version", action="version", version=f"minet {__version__}")
    parser.add_reading_options()
    return parser


def _command_parser(command: str) -> _Parser:
    parser = _Parser(
        prog=f"minet {command}",
        description=f"{_COMMANDS[command].capitalize()}.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    if command == "compile":
        return parser
    parser.add_argument(
        "file",
        metavar={"check": "PROBLEM", "convert": "IN"}.get(command, "FILE"),
        help="a MINET or DIMACS file, a table of arcs, a cost matrix or a workbook; - is standard input",
    )
    parser.add_reading_options()
    {"solve": _solve, "check": _check, "compare": _compare, "convert": _convert}[command](parser)
    return parser


def _solve(parser: _Parser) -> None:
    parser.usage = "minet solve FILE [options]"
    parser.epilog = _STATUSES
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="save the solution: .xlsx, .csv, .json, a picture (.png, .svg, .pdf), or else MINET's table; "
        "- is standard output",
    )
    parser.add_argument("--plan", action="store_true", help="print the arcs that carry flow, and the total")
    parser.add_argument(
        "--sensitivity",
        action="store_true",
        help="add what each change is worth to an .xlsx, .csv or .json file, or else print it",
    )
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help="stop after this much solving")
    parser.add_argument("--max-iterations", type=_count, metavar="N", help="stop after this many iterations")
    group = parser.add_argument_group(
        "run parameters", "The default is aut=1. Choosing a pricing sets aut=0."
    )
    for name, row in PARAMETERS.items():
        group.add_argument(f"--{name}", type=int, metavar="N", help=f"{row.menu.rstrip('.')} {row.meaning}")


def _check(parser: _Parser) -> None:
    parser.epilog = "exit status: 0 proven, 1 not proven, 2 bad input or usage"
    parser.add_argument(
        "solution", metavar="SOLUTION", help="a solution: MINET's table, CSV, JSON or a workbook"
    )


def _compare(parser: _Parser) -> None:
    parser.usage = "minet compare FILE [SETTING ...] [options]"
    parser.epilog = "exit status: 0 the runs agree, 1 they do not, 2 bad input, 5 none finished"
    parser.add_argument(
        "settings",
        nargs="*",
        default=[],
        metavar="SETTING",
        help="such as msp=2,npa=1; without any, a set that suits the problem",
    )
    parser.add_argument(
        "--time-limit",
        type=_seconds,
        default=_COMPARE_SECONDS,
        metavar="SECONDS",
        help="stop each run after this much solving (default: %(default)s)",
    )
    parser.add_argument(
        "--plot", metavar="FILE.png", help="draw the runs (.png, .svg or .pdf); needs matplotlib"
    )


def _convert(parser: _Parser) -> None:
    parser.add_argument("output", metavar="OUT", help="the file to write")
    parser.add_argument(
        "--to", choices=["minet", "dimacs", "csv"], help="the format, if OUT's ending is not to decide"
    )
    parser.add_argument(
        "--finite",
        action="store_true",
        help="for 'unlimited', write a bound that no optimal flow needs (for GLPK)",
    )


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f'"{text}" is not a number of seconds, 0 or more')
    return seconds


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'"{text}" is not a whole number, 0 or more')
    return int(text)
