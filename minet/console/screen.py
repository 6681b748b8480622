"""Questions and answers in plain text, for a pipe, a file or a dumb terminal."""

import os
import stat
from collections.abc import Callable, Iterable
from typing import TextIO

from minet.console import prompts
from minet.console.answers import first_word
from minet.console.output import Output
from minet.console.prompts import Question, Topic

YES_OR_NO = {"y": True, "yes": True, "n": False, "no": False}
_MAX_ANSWER = 4096  # no path is longer

# For a line as far as it is typed: where its last part starts, and what could stand there.
# None stands for the names of files.
Completions = Callable[[str], tuple[int, Iterable[str] | None]]


class Screen(Output):
    """An answer that would not be seen is echoed after its prompt, so that the output reads as if typed."""

    def __init__(self, answers: TextIO, stream: TextIO) -> None:
        super().__init__(stream)
        self._answers = answers
        self.is_typed = answers.isatty()  # whether a person answers, and so can be asked more
        self.interactive = self.is_typed and self.is_terminal
        self._echoes = not self.is_typed or _is_file(stream)  # a pipe may lead back to the terminal
        self.refused = False  # whether a refused answer is being asked for again
        self.completions: Completions = lambda _: (0, ())

    def ask(self, question: Question) -> str:
        """The answer without outer blanks. Gives help by itself. Raises EOFError for the end, or quit."""
        while True:
            answer = _cut(self._read(question)).strip()
            word, subject = first_word(answer)
            if question.topic is Topic.PATH and answer != "?" and not self._is_no_file(answer, subject):
                word = ""
            if word in ("help", "?"):
                self.explain(*prompts.help_on(subject) if subject else question.help)
            elif answer or question.optional:
                self.refused = False
                if word in ("quit", "exit") and not subject:
                    raise EOFError
                return answer

    def confirms(self, question: str) -> bool:
        while (answer := self.ask(prompts.yes_or_no(question))).lower() not in YES_OR_NO:
            self.refuse(f'"{answer}" is not an answer: type Y or N')
        return YES_OR_NO[answer.lower()]

    def refuse(self, message: str) -> None:
        self.explain(message)
        self.refused = True

    def clear(self) -> None:
        """Start on a clear screen, where there is one."""

    def meanwhile(self, work: Callable[[], object]) -> None:
        """Do this in the background once the next prompt is up, if somebody has to type the answer."""

    def _is_no_file(self, answer: str, rest: str) -> bool:
        """Whether an answer at a file's prompt may be help or quit. In a script any name is a file's."""
        return self.is_typed and not os.path.exists(answer) and "." not in rest  # noqa: PTH110 - never raises

    def _read(self, question: Question) -> str:
        self.write(question.prompt)
        line = rest = self._answers.readline(_MAX_ANSWER + 1)
        while rest and not rest.endswith("\n"):
            rest = self._answers.readline(_MAX_ANSWER) if len(rest) >= _MAX_ANSWER else ""
        answer = line.rstrip("\r\n").removeprefix("\ufeff")
        if self._echoes or not line:
            self.say(answer)
        if not line or answer == "\x1a":  # DOS ends a file with Ctrl-Z
            raise EOFError
        return answer


def _is_file(stream: TextIO) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def _cut(answer: str) -> str:
    """The dots keep an overlong answer from passing for its beginning."""
    return answer if len(answer) <= _MAX_ANSWER else f"{answer[:40]}..."
