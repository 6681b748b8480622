"""The nodes and arcs that typed names stand for."""

import contextlib
import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from minet.console.answers import QUOTES, nearest
from minet.errors import InputError
from minet.files.text.spelling import decoded, name_key
from minet.network import OUTSIDE, Integers, Network
from minet.report.words import arc_name, listing, node_name, own_nodes

# In quotes, where a quote is doubled; or else up to a blank. An apostrophe inside a name is a letter.
_QUOTED = r"""(?:"(?:[^"]|"")*"|'(?:[^']|'')*')(?!\S)"""
NAME = re.compile(rf"{_QUOTED}|\S+")
NAME_SO_FAR = re.compile(rf"{_QUOTED}|[{QUOTES}].*|\S+")  # the last may still lack its closing quote
_MOST_PARTS = 12


class Target(NamedTuple):
    """A node, or else arcs: several if they are parallel."""

    node: int | None
    arcs: Integers


def typed(name: str) -> str:
    """The name as it has to be typed."""
    if re.fullmatch(r"[^\s\"'=][^\s=]*", name) and name.lower() not in ("arc", "through", "->"):
        return name
    return '"' + name.replace('"', '""') + '"'


def unquoted(part: str) -> str:
    if len(part) > 1 and part[0] == part[-1] and part[0] in QUOTES:
        return part[1:-1].replace(part[0] * 2, part[0])
    return part


class Finder:
    """Serves for every changed form of the network too, since `set` leaves nodes and arcs as they are."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.names = (network.names or ())[: network.own_nodes]

    def target(self, text: str) -> Target:
        """What NODE, FROM TO, arc N or through NODE names. Without quotes, only one reading may fit."""
        parts = [part for part in NAME.findall(text) if part != "->"]
        names = [*map(unquoted, parts)]
        try:
            return self._strictly(parts[0].lower() if parts else "", names)
        except InputError:
            readings = []
            for cut in range(1, len(names) + 1) if len(names) <= _MOST_PARTS else ():
                joined = [" ".join(half) for half in (names[:cut], names[cut:]) if half]
                with contextlib.suppress(InputError):
                    readings.append(self._strictly(parts[0].lower() * (cut == 1), joined, hints=False))
            if len(readings) == 1:
                return readings[0]
            raise

    def heads(self, tail: str) -> Iterable[str]:
        """The names that can follow this one in FROM TO."""
        if not self.names or (node := self._find(unquoted(tail))) is None:
            return ()
        heads = np.unique(self._network.head[self._leaving(node)])
        return (self.names[head] for head in heads[heads != OUTSIDE].tolist())

    def through(self, node: int) -> Integers:
        network = self._network
        return network.own_arcs + np.flatnonzero(network.tail[network.own_arcs :] == node)

    def _strictly(self, keyword: str, names: list[str], hints: bool = True) -> Target:
        if len(names) == 1:
            return Target(self._node(names[0], hints), np.zeros(0, np.int64))
        if len(names) != 2:
            whole = nearest(" ".join(names), self.names, typed)
            raise InputError(
                f"name a node, or an arc as FROM TO or arc N; a name with blanks needs quotes{whole}"
            )
        if keyword == "arc" and (names[1].isdecimal() or self._find(names[0]) is None):
            if not 1 <= _number(names[1]) <= self._network.arcs:
                raise InputError(
                    f"there is no arc {names[1]}: there are {self._network.arcs}, counted from 1"
                )
            return Target(None, np.array([int(names[1]) - 1]))
        if keyword == "through" and self._find(names[0]) is None:
            if not len(arcs := self.through(self._node(names[1], hints))):
                raise InputError(f"{names[1]} has no capacity or cost of its own in the table of nodes")
            return Target(None, arcs)
        return Target(None, self._between(*(self._node(name, hints) for name in names)))

    def _between(self, tail: int, head: int) -> Integers:
        network = self._network
        forwards, backwards = self._arcs(tail, head), self._arcs(head, tail)
        if len(forwards) or (len(backwards) and network.meaning.assignment):  # a pair has no direction
            return forwards if len(forwards) else backwards
        fault = f"no arc leads from {node_name(network, tail)} to {node_name(network, head)}"
        if len(backwards):
            fault += f"; did you mean {listing(backwards, lambda arc: arc_name(network, arc), 'arc')}?"
        raise InputError(fault + "; a new arc goes into the file, and then reload" * (not len(backwards)))

    def _arcs(self, tail: int, head: int) -> Integers:
        arcs = self._leaving(tail)
        heads = self._network.head[arcs]
        return arcs[np.flatnonzero((heads == head) | ((heads == OUTSIDE) & (head == tail)))]

    def _leaving(self, node: int) -> Integers:
        network = self._network
        return np.flatnonzero(own_nodes(network, network.tail[: network.own_arcs]) == node)

    def _node(self, name: str, hints: bool) -> int:
        network = self._network
        if (node := self._find(name)) is not None:
            return node
        if self.names:
            raise InputError(f'there is no node "{name}"{nearest(name, self.names, typed) if hints else ""}')
        last = network.first_node + network.nodes - 1
        raise InputError(f'there is no node "{name}": the nodes are numbered {network.first_node} to {last}')

    def _find(self, name: str) -> int | None:
        if name in self.names:
            return self.names.index(name)
        if (key := name_key(decoded(name))) in self._by_key:
            return self._by_key[key]
        node = _number(name) - self._network.first_node
        is_number = 0 <= node < self._network.own_nodes
        # Where names are numbers too, a slip must not reach the node that happens to stand in that place.
        return node if is_number and not any(map(str.isdecimal, self.names)) else None

    @cached_property
    def _by_key(self) -> dict[str, int | None]:
        """None for a key that several names share."""
        nodes: dict[str, int | None] = {}
        for node, key in enumerate(map(name_key, self.names)):
            nodes[key] = None if key in nodes else node
        return nodes


def _number(text: str) -> int:
    return int(text) if re.fullmatch("[0-9]{1,18}", text) else -1
