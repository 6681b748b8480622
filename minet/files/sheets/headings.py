"""What a heading's words claim for its column."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from minet.files.sheets import vocabulary as known
from minet.files.sheets.options import BOUNDS, SIDES
from minet.files.sheets.vocabulary import WORDS
from minet.files.text.spelling import as_typed, name_key

NAMING_ROLES = "from", "to", "node"  # the others hold numbers

_MAX_HEADING = 100  # characters
_MONEY = re.compile(
    r"(?i)[$\u00a2-\u00a5\u20a0-\u20bf]|(?<![a-z])(?:usd|eur|gbp|chf|jpy|cad|aud|cny|inr|dollar|euro)s?(?![a-z])"
)
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z](?!h\b))|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")  # but kWh is one word
_WORD = re.compile(r"m3|co2|[^\W\d_]+|[/%]")


class Rank(IntEnum):
    """What a claim rests on. The higher wins."""

    LAST = 1
    WORDS = 2
    NAME = 3


class Claim(NamedTuple):
    role: str
    rank: Rank
    is_sure: bool = True  # otherwise the user is asked


@lru_cache(4096)
def claim(heading: str, roles: Sequence[str]) -> Claim | None:
    """Which of these roles the heading claims, if any."""
    if len(heading) > _MAX_HEADING or not _WORD.search(heading) or key(heading) in known.OWN_OUTPUT:
        return None
    by_words = _Heading(heading).claim(roles)
    for role in roles:
        # 'Minimum (days)' is no bound, but 'Capacity (days)' is what it says.
        is_ruled_out = not by_words and key(heading) in _set(known.MOST, known.LEAST)
        if key(heading) in map(key, WORDS[role].names) and not is_ruled_out:
            # 'Capacity %' may be a share of another column.
            return Claim(role, Rank.WORDS if heading.rstrip().endswith("%") else Rank.NAME)
    return by_words


@lru_cache(4096)
def key(heading: str) -> str:
    """The heading without what people vary: 'Unit_Cost (EUR)' gives 'unitcost'."""
    bare = _BRACKETS.sub("", heading)
    return re.sub(r"[\W_]+", "", name_key(as_typed(bare if bare.strip() else heading)))


def is_name(heading: str, role: str) -> bool:
    """Whether the heading is a name of the role, or the 'weight' of graph libraries."""
    return key(heading) in (*map(key, WORDS[role].names), "weight")


def is_money(text: str) -> bool:
    return bool(_MONEY.search(as_typed(text)))


def is_gain(heading: str) -> bool:
    return has_word(heading, known.GAINS) and not has_word(heading, known.PRICES)


def has_word(heading: str, *lists: str) -> bool:
    return _Heading(heading).has(*lists)


def is_other_thing(heading: str) -> bool:
    """Whether the heading rules out an amount of flow."""
    return has_word(heading, known.OTHER_THINGS, known.LUMP_SUMS, known.LABELS)


def is_unknown(heading: str) -> bool:
    """Whether the heading has words, but none that tells what its numbers are."""
    words = _words(heading)
    tells = (
        _ROLE_WORDS.intersection(words) or has_word(heading, known.OTHER_MEASURES) or key(heading) == "flow"
    )
    return bool(words) and not (tells or claim(heading, BOUNDS))


def sizes_in(heading: str) -> list[str]:
    """The units of flow that the heading speaks of, each in its first spelling."""
    return [size.split()[0] for size in known.SIZES if _set(size).intersection(_words(heading))]


def is_requirement(heading: str) -> bool:
    found = claim(heading, SIDES)
    return bool(found) or {"supply", "demand"} <= set(_words(heading))


def is_everyday(heading: str) -> bool:
    """Whether all that we know of the heading is a word such as 'Floor'."""
    return has_word(heading, known.EVERYDAY) and _KNOWN_WORDS.intersection(_words(heading)) <= _set(
        known.EVERYDAY
    )


class _Heading:
    def __init__(self, text: str) -> None:
        self._text, self._all = text, _words(text)
        per = self._all.index("per") if "per" in self._all else len(self._all)
        self._per = set(self._all[per + 1 :])
        # What follows "per" is a period or a unit, except for a role's word as in 'Tonnes per day (max)'.
        self._words = set(self._all[:per]) | (self._per & _ROLE_WORDS - _set(known.PLAIN, "order weight"))

    def has(self, *lists: str) -> bool:
        return not self._words.isdisjoint(_set(*lists))

    def claim(self, roles: Sequence[str]) -> Claim | None:
        found = self._strongest(roles) or self._by_stem(roles) or self._by_unit(roles)
        if not found or self._rules_out(*found):
            return None
        role, strength = found
        return Claim(role, Rank.LAST if strength == "last" else Rank.WORDS, self._is_sure(role, strength))

    def _strongest(self, roles: Sequence[str]) -> tuple[str, str] | None:
        """The role that the words point to, and how strongly."""
        found = [
            (role, strength)
            for strength in known.Words._fields[1:]
            for role, words in WORDS.items()
            if role in roles and self.has(getattr(words, strength))
        ]
        if not self.has(known.PRICES):  # 'Min capacity' is a lower bound, and 'Max freight' a capacity
            for bound in ("lower", "loose"), ("capacity", "loose"), ("node-capacity", "loose"):
                if bound in found and (bound[0] == "lower" or found[0][1] != "firm" or found[0][0] == "node"):
                    return bound
        # An amount wins over a node's name, as in 'Customer orders'.
        return min(found, key=lambda pair: (pair[1] == "last", pair[0] in NAMING_ROLES), default=None)

    def _by_stem(self, roles: Sequence[str]) -> tuple[str, str] | None:
        unknown = " ".join(self._words - _KNOWN_WORDS)
        words = unicodedata.normalize("NFD", unknown).encode("ascii", "ignore").decode().split()
        for role, stem in known.STEMS.items():
            if role in roles and any(re.search(stem, word) for word in words):
                return role, "vague"
        return None

    def _by_unit(self, roles: Sequence[str]) -> tuple[str, str] | None:
        """'$ per tonne' is a cost, and 'Tonnes per week' may be a capacity."""
        if self._words <= _set(known.PLAIN):
            if is_money(self._text) and self._per:
                return "cost" if "cost" in roles else "node-cost", "loose"
            if is_money(self._text) and "cost" in roles:
                return "cost", "vague"
            if self._words and self._per & _set(known.PERIODS, "day hour") and "capacity" in roles:
                return "capacity", "vague"
        return None

    def _rules_out(self, role: str, strength: str) -> bool:
        # 'Supply date' is a date, but 'Real-time demand' is still a demand.
        if self.has(known.OTHER_THINGS) and self._all[-1] not in ("capacity", "supply", "demand"):
            return True
        if role in NAMING_ROLES:  # 'From/to' is a matrix's corner
            return self.has(known.OTHER_MEASURES) or (
                self.has(WORDS["from"].loose) and self.has(WORDS["to"].loose)
            )
        if self.has(known.LABELS) or (self.has(known.LEAST) and role != "lower"):
            return True
        if role in SIDES:  # 'Order number' is no amount, and 'Supply/demand' gives no sign
            names_both = self.has(*WORDS["supply"][1:]) and self.has(*WORDS["demand"][1:])
            return names_both or self._all[-1] in ("number", "no")
        if role.endswith("cost"):  # 'Price cap' and 'Total cost' are none
            is_sum = self.has("total") and not self._per and not self.has("unit")
            if is_sum or self.has(known.LUMP_SUMS) or self._words & _set(known.MOST) - _set(known.PLAIN):
                return True
        return strength != "firm" and self.has(known.OTHER_MEASURES) and not self.has(known.PRICES)

    def _is_sure(self, role: str, strength: str) -> bool:
        if strength == "vague" or self.has(known.DOUBTFUL, known.OTHER_THINGS):
            return False
        if role in ("cost", "capacity", "lower") and self.has(known.ENDS):
            return False
        if role.endswith("cost") and (
            self.has(known.PERIODS) or self._per & _set(known.PERIODS, known.OTHER_MEASURES)
        ):
            return False  # as in 'Rate per km'
        if role == "demand" and self.has(known.MOST):
            return False
        harmless = _set(known.PLAIN, known.PERIODS, known.LABELS, *WORDS[role][1:])
        harmless |= _set("limit capacity" if role == "lower" else "")
        harmless |= _set(known.OTHER_MEASURES if role in SIDES else "")
        unknown = self._words.intersection(_words(_BRACKETS.sub(" ", self._text))) - harmless
        return strength == "firm" or not unknown


@cache
def _set(*lists: str) -> frozenset[str]:
    return frozenset(" ".join(lists).split())


_ROLE_WORDS = _set(*(each for words in WORDS.values() for each in words[1:]))
_KNOWN_WORDS = _ROLE_WORDS | _set(known.PLAIN, known.PERIODS, known.LUMP_SUMS, known.LABELS)
_KNOWN_WORDS |= _set(known.OTHER_THINGS, known.OTHER_MEASURES, known.DOUBTFUL)


def _words(heading: str) -> list[str]:
    text = _MONEY.sub(" ", name_key(_HUMP.sub(" ", as_typed(heading[:_MAX_HEADING]))))
    text = f" {' '.join(_WORD.findall(text))} "
    for phrase, word in known.PHRASES.items():
        text = text.replace(f" {phrase} ", f" {word} ")
    words = [word for found in text.split() for word in _known_forms(found)]
    return ["lbs" if word == "lb" and len(words) > 1 else word for word in words]  # alone, it is a bound


@lru_cache(4096)
def _known_forms(word: str) -> tuple[str, ...]:
    """The word without its ending, or the two that it runs together, or the role's name that it misspells."""
    stems = [word.removesuffix(ending) for ending in ("", "s", "es", "ed", "ing")]
    for form in *stems, re.sub("ie[sd]$", "y", word), re.sub("ed$", "e", word):
        if form in _KNOWN_WORDS and (form == word or len(form) > 2):
            return (form,)
    for cut in range(2, len(word) - 1):
        pair = word[:cut], word[cut:].removesuffix("s")
        if _KNOWN_WORDS.issuperset(pair) and _ROLE_WORDS.intersection(pair):
            return pair
    near = difflib.get_close_matches(word, ("capacity", "supply", "demand", "destination", "origin"), 1, 0.85)
    return tuple(near or [word])
