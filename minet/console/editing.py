"""What `set` does: NODE or FROM TO, and then changes such as cost=3."""

import re
from dataclasses import replace
from decimal import Decimal

from minet.console.answers import nearest
from minet.console.naming import NAME, Finder, Target
from minet.errors import EntryError, InputError
from minet.network import Network
from minet.numerics.decimals import changed
from minet.parameters import PARAMETERS
from minet.report.details import arc_data, requirement
from minet.report.words import amount, arc_measure, arc_name, listing, node_name

ARC_FIELDS = "cost", "capacity", "lower"
NODE_FIELDS = "demand", "supply"
_GAINS = "gain", "profit"  # for cost, where the costs are gains
_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:e[+-]?[0-9]{1,2})?")
_USAGE = "write set FROM TO cost=3, or set NODE demand=5"

Edit = tuple[str, int, Decimal]


def edited(network: Network, finder: Finder, text: str) -> tuple[Network, list[str]]:
    """The network with all of these changes, and lines that say what they are."""
    name, values = _parsed(text)
    target = finder.target(name)
    if target.node is not None and values.keys() <= {*NODE_FIELDS}:
        return _node_edited(network, target.node, values)
    if target.node is not None:
        known = [*NODE_FIELDS, *ARC_FIELDS * len(through := finder.through(target.node))]
        _check_fields(values, known, f"node {node_name(network, target.node)}")
        if values.keys() & {*NODE_FIELDS}:
            raise InputError("set a node's requirement and what passes through it one after the other")
        target = Target(None, through)
    if len(target.arcs) > 1:
        arcs = listing(target.arcs + 1, str, "arc")
        raise InputError(f"{arcs} are parallel: name one, as in set arc {target.arcs[0] + 1} cost=3")
    return _arc_edited(network, int(target.arcs[0]), values)


def _parsed(text: str) -> tuple[str, dict[str, Decimal]]:
    unquoted = NAME.sub(lambda part: "#" * len(part[0]) if part[0][0] in "\"'" else part[0], text)
    first = re.search(r"(?<!\S)[^\s=]+\s*=", unquoted)
    if not first or not first.start():
        is_parameter = text.partition("=")[0].strip().lower() in PARAMETERS
        raise InputError(f"a run parameter needs no set: type {text} at the menu" if is_parameter else _USAGE)
    values = {}
    for change in re.split(r"[\s,]+(?=[^\s,=]+\s*=)", text[first.start() :].lower().rstrip(",")):
        field, _, value = map(str.strip, change.partition("="))
        if field in values:
            raise InputError(f"{field} is given twice")
        if not (_NUMBER.fullmatch(value) or value in ("inf", "unlimited")):
            raise InputError(f'{field} needs a number such as 1250 or 2.5, not "{value}"')
        values[field] = Decimal(value.replace("unlimited", "inf"))
        if values[field].is_infinite() and field in ("cost", "lower", "demand", *_GAINS):
            raise InputError(f"{field} cannot be {value}" + "; capacity=0 closes an arc" * (field == "cost"))
    return text[: first.start()], values


def _check_fields(values: dict[str, Decimal], known: list[str], owner: str) -> None:
    for field in values:
        if field not in known:
            raise InputError(f'{owner} has no "{field}": it has {", ".join(known)}{nearest(field, known)}')


def _arc_edited(network: Network, arc: int, values: dict[str, Decimal]) -> tuple[Network, list[str]]:
    sign, owner = arc_measure(network, arc)[1], f"arc {arc_name(network, arc)}"
    _check_fields(values, [*ARC_FIELDS, *_GAINS * (sign < 0)], owner)
    values = {"cost" if field in _GAINS else field: value for field, value in values.items()}
    if sign < 0 and "cost" in values:  # as in the file, the figure is a gain
        values["cost"] = values["cost"].copy_negate()
    new = _changed(network, [(field, arc, value) for field, value in values.items()], owner)
    was, now = arc_data(network, arc), arc_data(new, arc)
    changes = ", ".join(f"{now[field]} (was {was[field].split()[-1]})" for field in values)
    return new, [f"A{owner[1:]}: {changes}."]


def _node_edited(network: Network, node: int, values: dict[str, Decimal]) -> tuple[Network, list[str]]:
    if len(values) > 1:
        raise InputError("a node has a supply or a demand; set one of them")
    ((field, value),) = values.items()
    unlimited = {*network.meaning.unlimited} - {node} | ({node} if value.is_infinite() else set())
    base = network.labelled(meaning=replace(network.meaning, unlimited=tuple(sorted(unlimited))))
    demand = Decimal(0) if value.is_infinite() else value.copy_negate() if field == "supply" else value
    owner = f"node {node_name(network, node)}"
    new = _changed(base, [("demand", node, demand)], owner)
    lines = [f"N{owner[1:]}: {requirement(new, node)} (was {requirement(network, node)})."]
    if new.balance > 0:
        lines.append(f"Demand now exceeds supply by {amount(new, new.balance)}.")
    return new, lines


def _changed(network: Network, edits: list[Edit], owner: str) -> Network:
    try:
        new = changed(network, edits)
    except EntryError as error:
        raise InputError(f"{owner}: {error.cause}") from None
    # Any supply node can shed a surplus. If it may pay to send it one, no stand-in is large enough.
    if new.meaning.unlimited and (new.cost < 0).any() and (new.at_heads(new.demand) < 0).any():
        fault = "a supply cannot be unlimited where arcs gain and some lead into a supply node"
        raise InputError(f"{fault}; give {node_name(new, new.meaning.unlimited[0])} a number")
    return new
