"""What typed answers mean: file names, settings such as msp=2, and what a slip may have meant."""

import difflib
import heapq
import os
import re
import unicodedata
from collections.abc import Callable, Iterable

from minet.errors import InputError
from minet.parameters import PARAMETERS

QUOTES = "\"'"
_MOST_COMPARED = 2000  # letter by letter, which is slow


def first_word(answer: str) -> tuple[str, str]:
    """In lower case, and the rest as it is."""
    word, rest = [*answer.split(maxsplit=1), "", ""][:2]
    return word.lower(), rest


def path_from(answer: str) -> str:
    """The file that an answer names, as typed, pasted or dropped into the window."""
    if len(answer) > 2 and answer[0] == answer[-1] and answer[0] in QUOTES:
        answer = answer[1:-1]
    elif os.sep == "/":
        answer = answer.replace("\\ ", " ")
    if "\0" in answer:
        raise InputError(f"{answer}: a file name cannot hold a null character")
    try:
        os.fsencode(answer)
    except UnicodeError:
        raise InputError(f"{answer}: this system's file names cannot hold these characters") from None
    return os.path.expanduser(answer)  # noqa: PTH111 - pathlib's drops a final slash, and fails on ~nobody


def changes_from(setting: str) -> dict[str, int]:
    """The values in a text such as "msp=2" or "MSP = 2, npa=1". Their ranges are not checked here."""
    changes = {}
    for part in re.split(r",|(?<=\d)\s+(?=[a-z]+\s*=)", setting.lower().strip(" \t,")):
        name, equals, value = "".join(part.split()).partition("=")
        if not equals:
            raise InputError(f'"{part.strip()}" has no "=": write parameter=value, such as msp=2')
        if name not in PARAMETERS:
            known = f"the parameters are {', '.join(PARAMETERS)}{nearest(name, PARAMETERS)}"
            raise InputError(f'unknown parameter "{name}": {known}')
        if not re.fullmatch(r"[+-]?[0-9]{1,4000}", value):
            raise InputError(f'{name} needs a whole number, not "{value}"')
        changes[name] = int(value)
    return changes


def nearest(slip: str, choices: Iterable[str], spelled: Callable[[str], str] = str) -> str:
    """The end of a message that offers the choices most like the slip, or "" if none is."""
    key = plain(slip[:100])
    pairs = {key[at : at + 2] for at in range(len(key))}
    alike = heapq.nlargest(
        _MOST_COMPARED,
        ((plain(choice[:100]), choice) for choice in choices),
        key=lambda pair: (sum(map(pair[0].__contains__, pairs)), -len(pair[0])),
    )
    likeness = {
        choice: max(difflib.SequenceMatcher(None, key, other).ratio(), 0.7 * (len(key) > 2 and key in other))
        for other, choice in alike
    }
    best = max([0.6, *likeness.values()])
    found = [spelled(choice) for choice, ratio in likeness.items() if ratio == best][:3]
    return f"; did you mean {' or '.join(found)}?" if found else ""


def plain(name: str) -> str:
    """Without case and accents, which are what a hurried hand leaves out."""
    if not name.isascii():
        name = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return name.casefold()
