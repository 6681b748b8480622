"""The console up to its first answer. Nothing here loads numpy or numba, so the first prompt is quick."""

import datetime
import os
import sys
from contextlib import suppress

from minet import __version__
from minet.console.background import preload
from minet.console.prompts import HINT, INPUT_FILE
from minet.console.screen import Screen
from minet.limits import MAX_ARCS, MAX_NODES

_DIALOGUE = "minet.console.dialogue"


def run_console(file: str | None, options: str = "") -> bool:
    """Hold the dialogue. Returns False if a file of answers ran out where it had to correct one."""
    screen = _open_screen()
    screen.clear()
    screen.say(
        "MINET network LP optimizer V2.00",
        f"Reimplementation {__version__} of the program by I. Maros (MTA SZTAKI, 1987)",
        f"Max. problem size: M <= {MAX_NODES} & N <= {MAX_ARCS}",
        f"Date: {datetime.date.today():%Y %b %d}",
        *[HINT] * screen.is_typed,
        "",
    )
    with suppress(EOFError):
        answer = _first_answer(screen, file, options)
        from minet.console.dialogue import Dialogue

        Dialogue(screen).run(answer)
    return screen.interactive or not screen.refused


def _open_screen() -> Screen:
    plain = Screen(sys.stdin, sys.stdout)
    if not plain.interactive or os.environ.get("TERM") == "dumb":
        return plain
    from minet.console.terminal import Terminal  # prompt_toolkit is slow to load, and no use to a pipe

    return Terminal(sys.stdin, sys.stdout)


def _first_answer(screen: Screen, file: str | None, options: str) -> str:
    """Returns once the rest of the program is loaded too."""
    screen.meanwhile(_warm_up)
    while True:
        try:
            if file:
                screen.say(INPUT_FILE.prompt + file + options)
            # Quoted, because the shell has already made a plain name of it.
            answer = f'"{file}"{options}' if file else screen.ask(INPUT_FILE)
            preload(_DIALOGUE)
            return answer
        except KeyboardInterrupt:
            if not screen.interactive:
                raise
            file = None
            screen.say("")


def _warm_up() -> None:
    preload(_DIALOGUE)
    from minet.console.dialogue import warm_up

    warm_up()
