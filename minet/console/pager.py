"""A long table on a terminal: it scrolls both ways and is searched, under headings that stay in view."""

import asyncio
import bisect
import itertools
from collections.abc import Callable, Iterator
from functools import partial

from prompt_toolkit.application import Application
from prompt_toolkit.filters import Condition
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import FormattedTextControl, HSplit, Layout, Window

_MORE = "-- More: Space a page, B back, / search, A all the rest, Q quit --"
_END = "-- End: B back, / search, Space or Q quit --"
_BATCH = 5000  # lines between two looks at the keys, so that Q or Ctrl-C ends a long search


class Pager:
    """The first line holds headings, as does each one after an empty line. Lines are made as needed."""

    def __init__(self, lines: Iterator[str]) -> None:
        self._source = lines
        self._lines: list[str] = []
        self._headings: list[int] = []
        self._top = 1  # the first line under the headings
        self._unread = 1  # all lines before this one have been in view
        self._indent = 0
        self._sought = ""
        self._found = 0
        self._typing: str | None = None  # the text of a search, until Enter
        self._remark = ""
        body = Window(FormattedTextControl(self._page), height=lambda: self._rows + 1)
        status = Window(FormattedTextControl(self._status), height=1)
        self._app: Application[bool] = Application(
            Layout(HSplit([body, status])), key_bindings=self._keys(), erase_when_done=True
        )

    def remaining(self) -> Iterator[str]:
        """Let the user read, and return what is to stay on the screen.

        That runs from the start, or from the last page if the user has jumped there, to that page or the end.
        """
        if not self._has(self._rows + 1):
            return iter(self._lines)
        wants_all = self._app.run(handle_sigint=False)
        start = self._lines[: self._top] if self._top <= self._unread else self._visible()[:1]
        rest = itertools.chain(self._lines[self._top :], self._source)
        return itertools.chain(start, itertools.islice(rest, None if wants_all else self._rows))

    @property
    def _rows(self) -> int:
        return max(self._app.output.get_size().rows - 3, 1)  # the question above stays in view too

    def _has(self, index: int) -> bool:
        for line in itertools.islice(self._source, max(index + 1 - len(self._lines), 0)):
            if not self._lines or not self._lines[-1]:
                self._headings.append(len(self._lines))
            self._lines.append(line)
        return index < len(self._lines)

    def _is_at_end(self) -> bool:
        return not self._has(self._top + self._rows)

    def _visible(self) -> list[str]:
        self._has(self._top + self._rows)
        heading = self._headings[bisect.bisect_left(self._headings, self._top) - 1]
        return [self._lines[heading], *self._lines[self._top : self._top + self._rows]]

    def _page(self) -> StyleAndTextTuples:
        heading, *lines = self._visible()
        page: StyleAndTextTuples = [("bold", heading[self._indent :])]
        for line in lines:
            page += [("", "\n"), ("reverse" * self._matches(line), line[self._indent :])]
        return page

    def _status(self) -> str:
        if self._typing is not None:
            return f"/{self._typing}"
        return self._remark or (_END if self._is_at_end() else _MORE)

    def _matches(self, line: str) -> bool:
        return bool(self._sought) and self._sought in " ".join(line.casefold().split())

    def _go(self, top: int) -> None:
        if self._top <= self._unread:
            self._unread = max(self._unread, self._top + self._rows)
        self._has(top + self._rows)
        self._top = max(min(top, len(self._lines) - self._rows), 1)
        self._found, self._remark = self._top - 1, ""

    def _onwards(self, lines: int) -> None:
        if self._is_at_end():
            self._app.exit(result=False)
        self._go(self._top + lines)

    def _sideways(self, way: int) -> None:
        columns = self._app.output.get_size().columns
        hidden = max(map(len, self._visible())) - columns
        self._indent = max(min(self._indent + way * columns // 2, hidden), 0)

    async def _to_end(self) -> None:
        while self._has(len(self._lines) + _BATCH):
            await asyncio.sleep(0)
        self._go(len(self._lines))
        self._app.invalidate()

    async def _search(self, step: int) -> None:
        index = self._found + step
        while index > 0 and self._has(index) and not self._matches(self._lines[index]):
            index += step
            if index % _BATCH == 0:
                await asyncio.sleep(0)
        if 0 < index < len(self._lines):
            self._go(index)
            self._found, self._remark = index, "-- Found: n next, N previous, Space a page, Q quit --"
        else:
            self._remark = f"-- Not found {'below; N looks above' if step > 0 else 'above; n looks below'} --"
        self._app.invalidate()

    def _keys(self) -> KeyBindings:
        keys, typing = KeyBindings(), Condition(lambda: self._typing is not None)
        actions: dict[tuple[str, ...], Callable[[], object]] = {
            (" ", "pagedown"): lambda: self._onwards(self._rows),
            ("c-m", "c-j"): lambda: self._onwards(1),
            ("down", "j"): lambda: self._go(self._top + 1),
            ("b", "B", "pageup"): lambda: self._go(self._top - self._rows),
            ("up", "k"): lambda: self._go(self._top - 1),
            ("g", "home"): lambda: self._go(1),
            ("G", "end"): lambda: self._app.create_background_task(self._to_end()),
            ("left",): lambda: self._sideways(-1),
            ("right",): lambda: self._sideways(1),
            ("/",): lambda: setattr(self, "_typing", ""),
            ("n",): lambda: self._app.create_background_task(self._search(1)),
            ("N",): lambda: self._app.create_background_task(self._search(-1)),
            ("a", "A"): lambda: self._app.exit(result=True),
            ("q", "Q", "c-c"): lambda: self._app.exit(result=False),
            ("c-d",): lambda: self._app.exit(exception=EOFError),
        }
        for names, action in actions.items():
            for name in names:
                keys.add(name, filter=~typing)(partial(_act, action))
        for name in "<any>", "<bracketed-paste>", "c-m", "c-j", "c-h", "c-c", "escape":
            keys.add(name, filter=typing)(self._type)
        return keys

    def _type(self, event: KeyPressEvent) -> None:
        text, key = self._typing or "", event.key_sequence[-1].key
        if key in ("c-m", "c-j"):
            self._typing, self._sought = None, " ".join(text.casefold().split()) or self._sought
            self._app.create_background_task(self._search(1))
        elif key in ("c-c", "escape"):
            self._typing = None
        elif key == "c-h":
            self._typing = text[:-1] if text else None
        elif event.data.isprintable():
            self._typing = text + event.data


def _act(action: Callable[[], object], _: KeyPressEvent) -> None:
    action()
