"""What Tab offers at the prompts that take the words."""

import re
from collections.abc import Iterable

from minet.console.answers import plain
from minet.console.editing import ARC_FIELDS, NODE_FIELDS
from minet.console.naming import NAME_SO_FAR, Finder, typed
from minet.console.prompts import WORDS
from minet.parameters import PARAMETERS


def completions(line: str, finder: Finder, settings: bool) -> tuple[int, Iterable[str] | None]:
    """As screen.Completions describes them. `settings` is whether the prompt takes run parameters."""
    if saving := re.match(r"(?i)\s*save\s+(problem\s+)?", line):
        is_word = len(rest := line[saving.end() :]) > 2 and not saving[1] and "problem".startswith(rest)
        return saving.end(), ["problem "] if is_word else None
    parts = list(NAME_SO_FAR.finditer(line))
    start = parts.pop().start() if parts and parts[-1].end() == len(line) else len(line)
    word, *names = [part[0] for part in parts] or [""]
    begun = plain(line[start:].lstrip("\"'"))
    choices = _choices(word.lower(), names, finder, settings)
    return start, (choice for choice in choices if plain(choice.lstrip('"')).startswith(begun))


def _choices(word: str, names: list[str], finder: Finder, settings: bool) -> Iterable[str]:
    parameters = [f"{name}=" for name in PARAMETERS] * settings
    if not word:
        return [*WORDS, *parameters, *["ok"] * settings]
    if word in ("help", "?"):
        return [*WORDS, *PARAMETERS]
    if word not in ("show", "set"):
        return parameters if "=" in word else ()
    if not names:
        return map(typed, finder.names)
    is_node = len(names) == 1 or "=" in names[1]
    fields = [f"{field}=" for field in (NODE_FIELDS if is_node else ARC_FIELDS)] * (word == "set")
    return [*map(typed, finder.heads(names[0]) if len(names) == 1 else ()), *fields]
