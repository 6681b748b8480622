"""What a heading's words claim for its column."""

import difflib
import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from minet.files.text.spelling import as_typed, name_key


class Words(NamedTuple):
    """The words for one role, in the singular and parted by blanks. The manual lists them."""

    names: tuple[str, ...]  # whole headings; the role's own name comes first
    firm: str = ""  # these claim the role even beside words that we don't know
    loose: str = ""  # these claim it beside plain words, and raise a question beside others
    vague: str = ""  # these only raise a question
    last: str = ""  # these claim it if nothing else does


_GAINS = "profit gain revenue margin benefit"
_COSTS, _LOOSE_COSTS = "cost price tariff charge fee", "freight haulage expense"
_UPPER = "max maximum limit cap upper ub high ceiling throughput"
# Where a heading has equally strong words of several roles, the earlier role wins.
WORDS = {
    "cost": Words(("cost", "unit cost"), f"{_COSTS} toll fare {_GAINS}", f"rate {_LOOSE_COSTS}", last="weight"),
    "node-cost": Words(("cost", "unit cost"), _COSTS, _LOOSE_COSTS, "rate"),
    "lower": Words(("lower", "minimum", "lower bound"), "", "lower min minimum lb low", "required committed"),
    "supply": Words(("supply",), "supply", "available availability stock inventory hand production output offer"),
    "demand": Words(("demand",), "demand", "required requirement order need needed sale forecast consumption"),
    "capacity": Words(("capacity", "upper", "upper bound"), "capacity bandwidth", _UPPER, "available allowance quota"),
    "node-capacity": Words(("capacity",), "capacity", _UPPER),
    "from": Words(
        ("from", "source", "origin", "tail", "from node"),
        loose="from source src origin orig start tail sender departure",
        last="supplier plant factory",
    ),
    "to": Words(
        ("to", "target", "destination", "head", "to node"),
        loose="to destination dest dst target end head sink receiver recipient consignee arrival",
        last="customer store market",
    ),
    "node": Words(
        ("node", "name", "id"),
        "node name id site location loc place facility city town depot warehouse dc hub station port vertex "
        "plant factory supplier customer store market",
    ),
}  # fmt: skip


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# What else a heading may say. These change nothing:
_PLAIN = _set(WORDS["node"].firm) | _set("""
    a an the of in on at by for and each per total net qty quantity amount volume unit piece pc item flow
    load bound level lane route arc edge link leg road rail sea air line pipe code cd no number point zone
    ship shipping shipment shipped transport transportation delivery deliver collect pickup handling
    processing variable standard contract contracted agreed allowed planned plan expected current open
    unrestricted production output daily weekly monthly yearly annual wk pallet case box carton crate bag
    barrel bbl drum container teu truck truckload lorry wagon t ton tonne mt kg lbs litre liter l gallon m3
    cbm mw mwh kwh gwh mbps gbps passenger seat""")
# With these it is about something else, whatever its other words:
_OTHER_THINGS = _set("""
    date dt time deadline speed exchange fx fixed setup lat latitude lon lng longitude percent pct ratio
    utilization utilisation type class category status mode flag note comment description currency uom valid
    centre center tax vat interest discount safety reorder reduced unmet""")
# These measure something else, but a capacity, a supply or a demand may be counted in them:
_OTHER_MEASURES = _set("""
    day hour hr h minute second sec km kilometre kilometer mile mi metre meter mph kph distance duration length
    height width depth gradient slope temperature temp pressure age lead transit travel drive delay stop hop
    risk score rating credit defect damage loss failure fill growth service emission co2 noise""")
# With these even a firm word may mean something else:
_DOUBTFUL = _set("storage holding shortage penalty used unused old previous prior last")
_ENDS = _set("origin source destination dest plant factory supplier customer warehouse depot site node")
_LABELS = _set("id code name ref")
_OWN_OUTPUT = _set("capacityup demandup demanddown")  # the rest claim nothing by their words

_MONEY = re.compile(
    r"(?i)[$\u00a2-\u00a5\u20a0-\u20bf]|(?<![a-z])(?:usd|eur|gbp|chf|jpy|cad|aud|cny|inr|dollars?|euros?)(?![a-z])"
)
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z](?!h\b))|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"m3|co2|[^\W\d_]+|[/%]")
_PHRASES = {"at most": "max", "up to": "max", "at least": "min", "per cent": "pct", "%": "pct", "/": "per"}
_PHRASES["per min"] = "per minute"
_ROLE_WORDS = _set(" ".join(" ".join(words[1:]) for words in WORDS.values()))
_KNOWN = _ROLE_WORDS | _PLAIN | _OTHER_THINGS | _OTHER_MEASURES | _DOUBTFUL | _LABELS
_MAX_HEADING = 100  # characters
_NAMES_OF_NODES = "from", "to", "node"


class Rank(IntEnum):
    LAST = 1
    WORDS = 2
    NAME = 3


class Claim(NamedTuple):
    role: str
    rank: Rank
    is_sure: bool = True  # otherwise the user is asked


def key(heading: str) -> str:
    """The heading without what people vary: 'Unit_Cost (EUR)' gives 'unitcost'."""
    bare = _BRACKETS.sub("", heading)
    return re.sub(r"[\W_]+", "", name_key(as_typed(bare if bare.strip() else heading)))


def is_money(text: str) -> bool:
    return bool(_MONEY.search(as_typed(text)))


def is_gain(heading: str) -> bool:
    words = set(_words(heading))
    return bool(words & _set(_GAINS)) and not words & _set(_COSTS)


def is_other_thing(heading: str) -> bool:
    """Whether the heading rules out an amount of flow."""
    return bool(set(_words(heading)) & (_OTHER_THINGS | _LABELS))


@lru_cache(4096)
def claim(heading: str, roles: Sequence[str]) -> Claim | None:
    """Which of these roles the heading claims, if any."""
    if len(heading) > _MAX_HEADING or key(heading) in _OWN_OUTPUT:
        return None
    by_words = _claim_by_words(heading, roles)
    for role in roles:
        # 'Minimum (days)' is no bound, but 'Capacity (days)' and 'Cost (days)' are what they say.
        if key(heading) in _keys(role) and (by_words or key(heading) not in ("minimum", "upper", "lower")):
            return Claim(role, Rank.NAME)
    return by_words


@lru_cache
def _keys(role: str) -> list[str]:
    return list(map(key, WORDS[role].names))


def _claim_by_words(heading: str, roles: Sequence[str]) -> Claim | None:
    everything = _words(heading)
    above = everything[: everything.index("per")] if "per" in everything else everything
    # What follows "per" is a period or a unit, except for a role's word as in 'Units per week (max)'.
    words = set(above) | (set(everything) & _ROLE_WORDS - _PLAIN - {"order", "weight"})
    if words & _OTHER_THINGS or not (found := _strongest(words, roles)):
        is_price = "cost" in roles and "per" in everything and is_money(heading) and not words - _PLAIN
        return Claim("cost", Rank.WORDS, not set(everything) & _OTHER_MEASURES) if is_price else None
    role, strength = found
    own = _set(" ".join(WORDS[role][1:]))
    unknown = words.intersection(_words(_BRACKETS.sub(" ", heading))) - own - _PLAIN - _LABELS
    is_sure = strength == "firm" or (strength != "vague" and not unknown)
    if role in _NAMES_OF_NODES:
        is_ruled_out = words & _OTHER_MEASURES or _ends_in(words) > 1
    else:
        is_ruled_out = words & _LABELS or _is_other_amount(role, strength, words, everything)
        is_sure = _is_sure_amount(role, words, everything, is_sure)
    return None if is_ruled_out else Claim(role, Rank.LAST if strength == "last" else Rank.WORDS, is_sure)


def _strongest(words: set[str], roles: Sequence[str]) -> tuple[str, str] | None:
    """The role that these words point to, and how strongly. An amount wins over a node's name."""
    found = [
        (role, strength)
        for strength in Words._fields[1:]
        for role, listed in WORDS.items()
        if role in roles and words & _set(getattr(listed, strength))
    ]
    bounds = [pair for pair in found if pair[1] == "loose" and pair[0].endswith(("lower", "capacity"))]
    prices = [pair for pair in found if pair[1] == "firm" and pair[0].endswith("cost")]
    if found and not prices and bounds and (found[0][1] != "firm" or bounds[0][0] == "lower"):
        return bounds[0]  # 'Min capacity' is a lower bound, and 'Max freight' a capacity
    return min(found, key=lambda pair: (pair[1] == "last", pair[0] in _NAMES_OF_NODES), default=None)


def _ends_in(words: set[str]) -> int:
    return sum(bool(words & _set(WORDS[end].loose)) for end in ("from", "to"))


def _is_other_amount(role: str, strength: str, words: set[str], everything: list[str]) -> bool:
    is_least = bool(words & _set(WORDS["lower"].loose))
    if role.endswith("cost"):  # 'Minimum charge', 'Price cap', 'Total cost'
        if is_least or words & _set(_UPPER) or ("total" in words and not {"per", "unit"} & set(everything)):
            return True
    elif role != "lower" and is_least:
        return True
    if role in ("supply", "demand"):  # 'Order number' is no amount, and 'Supply/demand' gives no sign
        return everything[-1] in ("number", "no") or all(
            words & _set(" ".join(WORDS[side][1:])) for side in ("supply", "demand")
        )
    return strength != "firm" and bool(words & _OTHER_MEASURES)


def _is_sure_amount(role: str, words: set[str], everything: list[str], by_strength: bool) -> bool:
    if words & _DOUBTFUL or (role in ("cost", "capacity") and words & _ENDS):
        return False  # an arc table's 'Plant capacity' is not the arc's
    if role.endswith("cost"):
        return by_strength and not set(everything) & _OTHER_MEASURES - words  # as in 'Rate per km'
    if role == "lower":  # 'Lower limit' is one, but not 'Min/max'
        return not words - _PLAIN - _set(WORDS[role].loose) - {"limit", "capacity"} and "max" not in words
    return by_strength and not (role == "demand" and words & _set(_UPPER))


def _words(heading: str) -> list[str]:
    text = _MONEY.sub(" ", name_key(_HUMP.sub(" ", as_typed(heading[:_MAX_HEADING]))))
    text = f" {' '.join(_WORD.findall(text))} "
    for phrase, word in _PHRASES.items():
        text = text.replace(f" {phrase} ", f" {word} ")
    words = [word for found in text.split() for word in _known_forms(found)]
    return words if len(words) == 1 else ["kg" if word == "lb" else word for word in words]


@lru_cache(4096)
def _known_forms(word: str) -> tuple[str, ...]:
    """The word in the singular, or the two that it runs together, or the role's name that it misspells."""
    for form in word, word.removesuffix("s"), word.removesuffix("es"), re.sub("ies$", "y", word):
        if form in _KNOWN:
            return (form,)
    for cut in range(2, len(word) - 1):
        pair = word[:cut], word[cut:].removesuffix("s")
        if _KNOWN.issuperset(pair) and _ROLE_WORDS.intersection(pair):
            return pair
    near = difflib.get_close_matches(word, ("capacity", "supply", "demand", "destination", "origin"), 1, 0.85)
    return tuple(near or [word])
