"""The screen of a person at a terminal: line editing, completion, history and a pager."""

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TextIO

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import DummyHistory, FileHistory
from prompt_toolkit.shortcuts import CompleteStyle, clear

from minet.console import interrupts
from minet.console.answers import QUOTES
from minet.console.background import in_background
from minet.console.output import in_chunks
from minet.console.pager import Pager
from minet.console.prompts import Question, Topic
from minet.console.screen import Completions, Screen
from minet.printable import printable, printable_lines

_MOST_OFFERED = 200


class Terminal(Screen):
    def __init__(self, answers: TextIO, stream: TextIO) -> None:
        super().__init__(answers, stream)
        # Where the cursor is matters only to menus, and a terminal that does not tell would be waited for.
        os.environ.setdefault("PROMPT_TOOLKIT_NO_CPR", "1")
        self._sessions: dict[Topic, PromptSession[str]] = {}
        self._work: list[Callable[[], object]] = []

    def clear(self) -> None:
        clear()

    def meanwhile(self, work: Callable[[], object]) -> None:
        self._work.append(work)

    def write_table(self, chunks: Iterable[str]) -> None:
        lines = (line for chunk in chunks for line in printable_lines(chunk).splitlines())
        with interrupts.ignored():
            remaining = Pager(lines).remaining()
        super().write_table(in_chunks(remaining))

    def _read(self, question: Question) -> str:
        session = self._session(question.topic)
        with interrupts.ignored():
            while True:
                try:
                    return session.prompt(printable(question.prompt), handle_sigint=False)
                except KeyboardInterrupt:  # the key drops the line
                    if not session.default_buffer.text:
                        self.say("Ctrl-D ends the program.")

    def _session(self, topic: Topic) -> PromptSession[str]:
        """Each topic has its own history, so that the up arrow offers only what fits the question."""
        if topic not in self._sessions:
            completer = {
                Topic.PATH: _Completer(lambda _: (0, None)),
                Topic.SETTING: _Completer(lambda line: self.completions(line)),
            }.get(topic)
            session = self._sessions[topic] = PromptSession(
                history=_History(topic) if completer else DummyHistory(),
                completer=completer,
                complete_style=CompleteStyle.READLINE_LIKE,
                complete_while_typing=False,
            )
            session.app.after_render += lambda _: self._start_work()
        return self._sessions[topic]

    def _start_work(self) -> None:
        while self._work:
            in_background(self._work.pop(0))


class _Completer(Completer):
    def __init__(self, completions: Completions) -> None:
        self._completions = completions

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        line = document.text_before_cursor
        start, choices = self._completions(line)
        part, choices = _paths(line[start:]) if choices is None else (line[start:], choices)
        offered = sorted(choices)
        del offered[_MOST_OFFERED:-1]  # the first and the last decide what all have in common
        for choice in offered:
            yield Completion(choice, -len(part), display=printable(choice))


def _paths(text: str) -> tuple[str, list[str]]:
    """The text is one path, so that blanks need no quotes. A folder gets its slash."""
    folder, start = os.path.split(text.lstrip(f" {QUOTES}"))
    with contextlib.suppress(OSError, RuntimeError, ValueError):
        return start, [
            entry.name + os.sep * entry.is_dir()
            for entry in os.scandir(Path(folder).expanduser())
            if entry.name.startswith(start) and (start or not entry.name.startswith("."))
        ]
    return start, []


class _History(FileHistory):
    """File names or settings, kept from one day to the next. A fault in the file loses only them."""

    def __init__(self, topic: Topic) -> None:
        state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")  # noqa: PTH111
        self._path = Path(state, "minet", f"{topic.name.lower()}-history")
        super().__init__(self._path)

    def append_string(self, string: str) -> None:
        if string.strip().lower() not in ("", "1", "2", "3", "ok", "y", "n", "quit"):
            super().append_string(string)

    def load_history_strings(self) -> Iterable[str]:
        with contextlib.suppress(OSError):
            if self._path.is_file():
                return [line for line in super().load_history_strings() if line.isprintable()]
        return []

    def store_string(self, string: str) -> None:
        with contextlib.suppress(OSError, UnicodeError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            super().store_string(string)
