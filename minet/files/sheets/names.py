"""Matching the names in an arc table with one another, and with those of the node table."""

import difflib
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from minet.files.sheets.assembling import touched
from minet.files.sheets.sheet import error_fault, is_error, listed
from minet.files.sheets.table import MAX_NOTICES, Table
from minet.files.text.blocks import quoted
from minet.files.text.fields import Mask
from minet.files.text.spelling import CODE_PAGES, as_typed, composed, is_utf8, name_in, name_key, trimmed
from minet.network import Integers

_MAX_COMPARED = 20_000  # names, in the search for the nearest
_MAX_NAMED = 200  # dead ends in a notice


class Spellings:
    """The distinct cells of a table's name columns, in the order of their first appearance."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.lines: list[int] = []
        self._numbers: dict[str, int] = {}

    @property
    def cells(self) -> list[str]:
        return list(self._numbers)

    def number(self, cells: Sequence[str], lines: Integers, positions: tuple[int, int]) -> Integers:
        """Each cell's place among the spellings. Every line has two cells, from these columns."""
        numbers = np.fromiter(map(self._numbers.get, cells, itertools.repeat(-1)), np.int64, len(cells))
        for at in np.flatnonzero(numbers < 0).tolist():
            numbers[at] = self._numbers.setdefault(cells[at], len(self._numbers))
            if len(self.lines) < len(self._numbers):
                self.lines.append(int(lines[at // 2]))
                _expect_name(self.table, cells[at], self.lines[-1], positions[at % 2])
        return numbers


class Listed(NamedTuple):
    """A name column of the node table."""

    table: Table
    cells: Sequence[str]
    lines: Sequence[int]
    position: int | None = None


def matches(cells: Sequence[str], others: Sequence[str], code_page: str = CODE_PAGES[0]) -> int:
    """How many of the names are among the others."""
    keys, other_keys = ({name_key(_name(cell, code_page)) for cell in column} for column in (cells, others))
    return len(keys & other_keys)


class Nodes:
    """The nodes of a problem: those that the node table lists, in its order, and then those it omits."""

    def __init__(self, spellings: Spellings, listing: Listed | None) -> None:
        self.names: list[str] = []
        self._spellings, self._listed = spellings, listing
        self._by_spelling: dict[str, int] = {}
        self._by_key: dict[str, list[int]] = {}
        self._code_page = self._choose_code_page()
        if listing:
            self._add_listed(*listing)

    def _choose_code_page(self) -> str:
        """The one under which the most names of the two tables match."""
        columns = [Listed(self._spellings.table, self._spellings.cells, self._spellings.lines)]
        columns += [self._listed] if self._listed else []
        foreign = [[cell for cell in column.cells if not cell.isascii()] for column in columns]
        if all(is_utf8(cell) for cells in foreign for cell in cells):
            return CODE_PAGES[0]
        others = foreign[1] if self._listed else []
        code_page = max(CODE_PAGES, key=lambda page: matches(foreign[0][:1000], others, page))
        for table, cells, lines, _ in columns:
            if (row := next((row for row, cell in enumerate(cells) if not is_utf8(cell)), None)) is not None:
                reading = f"it is read as {code_page}, which gives {quoted(_name(cells[row], code_page))}"
                table.notice(
                    lines[row], f"the file is not in UTF-8; {reading}. If that is wrong, save it as UTF-8."
                )
        return code_page

    def _add_listed(
        self, table: Table, cells: Sequence[str], lines: Sequence[int], position: int | None
    ) -> None:
        for cell, line in zip(cells, lines, strict=True):
            _expect_name(table, cell, line, position)
            name = _name(cell, self._code_page)
            if (first := self._by_spelling.get(composed(name))) is not None:
                where = table.sheet.place(lines[first])
                kind = "column" if lines[first] == line else "row"  # a matrix has labels along a row too
                fault = f"found a second {kind} for the node {quoted(name)}, expected one"
                raise table.error(line, f"{fault}; the first is at {where}, so join the two or rename one")
            self._add(name)

    def add_arc_ends(self) -> Integers:
        """Returns the node of each spelling in the arc table."""
        table, nodes, kind = self._spellings.table, [], "names like these"
        for cell, line in zip(self._spellings.cells, self._spellings.lines, strict=True):
            name = _name(cell, self._code_page)
            node = self._by_spelling.get(composed(name))
            if node is None:
                node = self._alike(name, line) if name_key(name) in self._by_key else self._add(name)
                if name.startswith("#"):
                    table.notice(line, f"{quoted(name)} is taken for a node, not for a comment.", kind)
            if name != (first := self.names[node]):
                form = ", though their accents are stored differently" * (composed(name) == composed(first))
                table.notice(line, f"{quoted(name)} and {quoted(first)} are taken for one node{form}.", kind)
            nodes.append(node)
        return np.array(nodes, np.int64)

    def shown(self) -> tuple[str, ...]:
        """The names without their outer blanks, unless only those tell two nodes apart."""
        names = map(composed, self.names)
        return tuple(name if len(self._by_key[name_key(name)]) > 1 else trimmed(name) for name in names)

    def point_out_loose_ends(
        self, tail: Integers, head: Integers, has_requirement: Mask, node_of: Integers
    ) -> None:
        """Give notice of nodes whose arcs don't suit their requirement, as a slip in a name makes them."""
        joins = tail != head
        is_left, is_entered = touched(tail[joins], len(self.names)), touched(head[joins], len(self.names))
        self._point_out_stranded(np.setdiff1d(np.flatnonzero(has_requirement), node_of), node_of)
        self._point_out_dead_ends((is_left != is_entered) & ~has_requirement, is_entered, node_of)

    def _point_out_stranded(self, stranded: Integers, ends: Integers) -> None:
        """Give notice of nodes that have a requirement but no arc, with the nearest name that has one."""
        if not self._listed or not stranded.size:
            return
        table, lines, candidates = self._listed.table, self._listed.lines, self._candidates(np.unique(ends))
        for rank, node in enumerate(stranded.tolist()):
            message = f"the node {quoted(self.names[node])} has a requirement but no arc"
            for near in _nearest(self.names[node], candidates, 0.4) if rank < MAX_NOTICES else ():
                message += f"; the nearest name in the arc table is {quoted(self.names[near])}"
            table.notice(lines[node], f"{message}.", "nodes with a requirement but no arc")

    def _point_out_dead_ends(self, is_dead: Mask, is_entered: Mask, node_of: Integers) -> None:
        if not (dead_ends := np.flatnonzero(is_dead).tolist()):
            return
        table, candidates = self._spellings.table, self._candidates(np.unique(node_of[~is_dead[node_of]]))
        for node in dead_ends[:MAX_NOTICES]:
            name = self.names[node]
            way = "enter but never leave" if is_entered[node] else "leave but never enter"
            message = f"{quoted(name)} is a dead end: it has no supply or demand, and flow can {way} it"
            # Hub 1 is no slip for Hub 12.
            near = [self.names[other] for other in _nearest(name, candidates, 0.75)]
            is_slip = near and re.findall(r"\d", name) == re.findall(r"\d", near[0])
            line = self._spellings.lines[int((node_of == node).argmax())]
            table.notice(line, f"{message}; is {quoted(near[0])} meant?" if is_slip else f"{message}.")
        if others := dead_ends[MAX_NOTICES:]:
            names = listed([quoted(self.names[node]) for node in others], _MAX_NAMED)
            table.notice(None, f"these are dead ends too: {names}.")

    def _candidates(self, nodes: Integers) -> dict[str, int]:
        """A misspelt name makes a node that is not listed, and those come last."""
        return {name_key(self.names[node]): node for node in nodes[-_MAX_COMPARED:].tolist()}

    def _add(self, name: str) -> int:
        node = self._by_spelling[composed(name)] = len(self.names)
        self._by_key.setdefault(name_key(name), []).append(node)
        self.names.append(name)
        return node

    def _alike(self, name: str, line: int) -> int:
        """The node whose name differs from this one only in what `name_key` leaves out."""
        nodes = self._by_key[name_key(name)]
        closest = [node for node in nodes if trimmed(self.names[node]) == trimmed(name)] or nodes
        if len(closest) > 1:
            first, second = (quoted(self.names[node]) for node in closest[:2])
            fault = f"{quoted(name)} is ambiguous: the node table lists {first} and {second}"
            raise self._spellings.table.error(line, f"{fault}; write one of these")
        return closest[0]


def _expect_name(table: Table, cell: str, line: int, position: int | None) -> None:
    if not trimmed(cell):
        raise table.error(line, "found an empty cell, expected the name of a node; fill it in", position)
    if is_error(cell):
        raise table.error(line, error_fault(cell, "the name of a node"), position)


def _nearest(name: str, candidates: dict[str, int], likeness: float) -> list[int]:
    """The node with the most similar name, if any is like enough."""
    near = difflib.get_close_matches(name_key(name)[:100], candidates, 1, likeness)
    return [candidates[key] for key in near]


def _name(cell: str, code_page: str) -> str:
    return name_in(as_typed(cell, code_page))
