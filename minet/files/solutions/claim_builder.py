"""Gathering the columns of a solution file, whatever its form, into a Claim."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.files.solutions.exact_cells import Cells
from minet.files.solutions.split_nodes import net_inflow, shown_names, with_exits
from minet.files.text.scanner import EMPTY, INTEGER, ROUNDED, WORD
from minet.files.text.spelling import CODE_PAGES, decoded, is_utf8, name_key
from minet.network import OUTSIDE, Integers, Network
from minet.proof.claim import ArcRecords, Claim, NodeRecords
from minet.proof.exact import ZERO, Exact
from minet.result import AT_LOWER, AT_UPPER, BASIC


class FieldNames(NamedTuple):
    """The fields that a record must have, and those that are checked if it has them."""

    needed: tuple[str, ...]
    optional: tuple[str, ...]


ARC_FIELDS = FieldNames(
    ("arc", "from", "to", "flow"), ("status", "lower", "capacity", "cost", "reduced_cost")
)
NODE_FIELDS = FieldNames(("node", "potential", "unmet"), ("status", "demand", "surplus"))
LABELS = ("node", "from", "to")  # the fields that name a node

_STATES = {"": AT_LOWER, "_": AT_LOWER, "B": BASIC, "U": AT_UPPER}  # the guide prints a blank as _


class NodeFinder:
    """The network's node for each label. Labels that it lacks are numbered on from its last node."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.strangers: list[str] = []
        self._others: dict[str, int] = {}  # the labels that are not spelled as in the network
        self._names = shown_names(network) or ()
        # Backwards, so that a node that is really called "through NAME" keeps that name.
        self._named = dict(zip(self._names[::-1], range(len(self._names))[::-1], strict=True))

    def find(self, cells: Cells) -> Integers:
        nodes = cells.digits - self.network.first_node
        unknown = (cells.kind != INTEGER) | (nodes < 0) | (nodes >= self.network.nodes)
        rows = np.flatnonzero(unknown | bool(self._named))
        named = self._named
        nodes[rows] = [named[label] if label in named else self._other(label) for label in cells.texts(rows)]
        return nodes

    def shown(self) -> Integers:
        """What `find` gives for the name under which each node is shown."""
        return np.array([self._named[name] for name in self._names], np.int64)

    def knows(self, label: str) -> bool:
        return _loosely(label) in self._loosely_named

    def _other(self, label: str) -> int:
        if label not in self._others:
            self._others[label] = self._look_up(label)
        return self._others[label]

    def _look_up(self, label: str) -> int:
        network, key = self.network, _loosely(label)
        if not key:
            return OUTSIDE
        for code_page in CODE_PAGES[:1] if is_utf8(label) else CODE_PAGES:
            if (node := self._loosely_named.get(_loosely(label, code_page))) is not None:
                return node
        is_number = not self._named and re.fullmatch("[0-9]{1,18}", key)
        if is_number and 0 <= int(key) - network.first_node < network.nodes:
            return int(key) - network.first_node
        self.strangers.append(decoded(label[:80]))
        return network.nodes + len(self.strangers) - 1

    @cached_property
    def _loosely_named(self) -> dict[str, int]:
        return {_loosely(name): node for name, node in self._named.items()}


def _loosely(name: str, code_page: str = CODE_PAGES[0]) -> str:
    """Names match as in a problem's tables. Reading has also unified the line ends within them."""
    return name_key(re.sub("\x1a*+(\r\n?|\n)", "\n", decoded(name, code_page)))


class Listing:
    """The arc records or the node records read so far, by column."""

    def __init__(self, fields: FieldNames, expected: int, finder: NodeFinder) -> None:
        self.fields = fields
        self.expected = expected
        self.count = 0
        self.finder = finder
        self._numbers: dict[str, list[Exact]] = defaultdict(list)
        self._others: dict[str, list[NDArray[Any]]] = defaultdict(list)

    @property
    def overflows(self) -> bool:
        """Whether reading may stop, because this cannot be a solution of the problem."""
        return self.count > self.expected

    def add(self, batch: Mapping[str, Cells]) -> None:
        self.count += next(iter(batch.values())).kind.size
        for name, cells in batch.items():
            if name == "arc":
                self._others[name].append(cells.serials())
            elif name in LABELS:
                self._others[name].append(self.finder.find(cells))
            elif name == "status":
                self._others[name].append(_states(cells, "BU" if "arc" in batch else "B"))
            elif name == "capacity":
                capacities, unlimited = cells.capacities()
                self._numbers[name].append(capacities)
                self._others["unlimited"].append(unlimited)
            elif name in ("demand", "surplus") and (endless := self.finder.network.meaning.unlimited):
                blank = np.isin(self._others["node"][-1], endless) & (cells.kind > ROUNDED)
                self._numbers[name].append(cells.numbers(f"the field {name!r}", blank))
            else:
                self._numbers[name].append(cells.numbers(f"the field {name!r}"))

    def multiply(self, name: str, rows: Integers, factor: int) -> None:
        """Correct some entries of a column of numbers."""
        if name in self._numbers:
            column = Exact.joined(self._numbers[name])
            digits = column.digits.astype(object)
            digits[rows] *= factor
            self._numbers[name] = [Exact(digits, column.places)]

    def columns(self, key: str) -> dict[str, Any]:
        """Each column in one piece, in the order of the key: a spreadsheet's rows may have been sorted."""
        whole: dict[str, Any] = {name: Exact.joined(self._numbers.pop(name)) for name in list(self._numbers)}
        whole |= {name: np.concatenate(self._others.pop(name)) for name in list(self._others)}
        if key in whole and (whole[key][1:] < whole[key][:-1]).any():
            order = np.argsort(whole[key], kind="stable")
            whole = {name: column[order] for name, column in whole.items()}
        return whole


def _states(cells: Cells, letters: str) -> NDArray[np.int8]:
    states = np.full(cells.kind.size, AT_LOWER, np.int8)
    unread = cells.kind != EMPTY
    for letter in letters:
        marked = (cells.kind == WORD) & (cells.digits == ord(letter))
        states[marked] = _STATES[letter]
        unread &= ~marked
    rows = np.flatnonzero(unread)
    for row, text in zip(rows.tolist(), cells.texts(rows), strict=True):
        if (mark := text.strip().upper()) not in ("", "_", *letters):
            raise cells.refuse(row, f"the status {' or '.join(letters)}, or none")
        states[row] = _STATES[mark]
    return states


class ClaimBuilder:
    """A reader adds to `arcs` and `nodes`, and then asks for the claim."""

    def __init__(self, network: Network) -> None:
        self.finder = NodeFinder(network)
        self.arcs = Listing(ARC_FIELDS, network.arcs, self.finder)
        self.nodes = Listing(NODE_FIELDS, network.own_nodes, self.finder)

    @property
    def records(self) -> int:
        return self.arcs.count + self.nodes.count

    def claim(self, **further: Any) -> Claim:
        """The claim of these records, with further fields of Claim."""
        arcs, nodes = self.arcs.columns("arc"), self.nodes.columns("node")
        nodes.pop("status", None)  # a node variable's mark follows from neither flows nor duals
        none = np.empty(0, np.int64)
        claim = Claim(
            ArcRecords(
                arcs.pop("arc", none),
                arcs.pop("from", none),
                arcs.pop("to", none),
                arcs.pop("flow", Exact(none)),
                arcs.pop("status", None),
                **arcs,
            ),
            NodeRecords(
                nodes.pop("node", none),
                nodes.pop("potential", Exact(none)),
                nodes.pop("unmet", Exact(none)),
                **nodes,
            ),
            tuple(self.finder.strangers),
            **further,
        )
        network = self.finder.network
        if any(listing.count != listing.expected for listing in (self.arcs, self.nodes)):
            return claim  # which the checker rejects for that
        if network.meaning.split:
            claim = with_exits(claim, network, self.finder.shown())
        return _with_stand_ins(claim, network) if network.meaning.unlimited else claim


def _with_stand_ins(claim: Claim, network: Network) -> Claim:
    """A file has no figures for an unlimited supply and what is left of it. The network has."""
    nodes = claim.nodes
    is_endless = np.isin(np.arange(network.nodes), network.meaning.unlimited)
    demand = Exact(network.demand, network.flow_places)

    def filled(given: Exact | None, figures: Exact) -> Exact | None:
        return None if given is None else given + figures.only(is_endless & ~given.differs(ZERO))

    surplus = filled(nodes.surplus, net_inflow(network, claim.arcs.flow) + nodes.unmet - demand)
    return replace(claim, nodes=nodes._replace(demand=filled(nodes.demand, demand), surplus=surplus))
