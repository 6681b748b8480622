"""The minet command: its streams, its faults and its exit status. What is slow to load is loaded late."""

import contextlib
import gc
import io
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from typing import NoReturn

from minet.cli.arguments import Exit, parse
from minet.console import interrupts
from minet.console.output import Output, describe
from minet.errors import InputError


def main() -> NoReturn:
    """Run the command line as a process, and end it."""
    try:
        _prepare_process()
        status = run(sys.argv[1:])
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    except KeyboardInterrupt:
        status = Exit.INTERRUPTED
    if not _flushed():
        os._exit(status or Exit.FAILED)  # Python would try again, and complain
    if threading.active_count() > 1:
        os._exit(status)  # do not wait for a compilation that nobody needs now
    gc.freeze()  # spares the last collection a walk through all of numba
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Carry out a command line, and return its exit status. Every fault ends here, as one line."""
    errors = Output(sys.stderr)
    try:
        options = parse(arguments)
        with _notices_to(errors):
            return _dispatch(options, errors)
    except SystemExit as request:  # --help, --version or bad usage
        return int(request.code or 0)
    except BrokenPipeError:  # the reader has seen enough
        return Exit.FAILED
    except KeyboardInterrupt:
        status, lines = Exit.INTERRUPTED, [""] * errors.is_terminal + ["Interrupted."]
    except InputError as error:
        status, lines = Exit.BAD_INPUT, [str(error)]
    except Exception as error:
        status, lines = Exit.FAILED, [describe(error)]
    with contextlib.suppress(OSError):
        errors.say(*lines)
    return status


def _dispatch(options: Namespace, errors: Output) -> Exit:
    from minet.console.background import preload
    from minet.console.start import run_console

    if options.command is None:
        return Exit.OK if run_console(options.file, options.reading) else Exit.BAD_INPUT
    preload("minet.cli.commands")
    from minet.cli.commands import COMMANDS

    return COMMANDS[options.command](options, Output(sys.stdout), errors)


def _prepare_process() -> None:
    interrupts.install()
    # MINET does no linear algebra, and loading numpy and numba makes little garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    # Undecodable bytes may well name a file, and a name that cannot be encoded is shown in escapes.
    for name, mode, errors in (
        ("stdin", "r", "surrogateescape"),
        ("stdout", "w", "backslashreplace"),
        ("stderr", "w", "backslashreplace"),
    ):
        stream = getattr(sys, name) or open(os.devnull, mode)  # noqa: PTH123, SIM115 - if started without it
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=errors, newline=None)
        setattr(sys, name, stream)


def _flushed() -> bool:
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except OSError:
        return False
    return True


@contextlib.contextmanager
def _notices_to(output: Output) -> Iterator[None]:
    """Show what the library logs, which is the notice of the one-time compilation."""
    import logging

    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            with contextlib.suppress(OSError):
                output.say(record.getMessage())

    logger, handler = logging.getLogger("minet"), Handler()
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
