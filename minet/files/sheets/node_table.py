"""Reading a table of nodes: their names, requirements, capacities and costs."""

import contextlib
from collections.abc import Iterator
from itertools import combinations, compress

import numpy as np

from minet.errors import InputError
from minet.files.sheets.assembling import (
    Routes,
    Sites,
    is_minus_one,
    joined,
    picked,
    repeated,
    replaced,
    touched,
)
from minet.files.sheets.headings import Rank, is_other_thing, is_unknown
from minet.files.sheets.layout import Header, best_header
from minet.files.sheets.names import Listed, matches
from minet.files.sheets.numbers import TableNumbers
from minet.files.sheets.options import (
    ARC_ROLES,
    NODE_ROLES,
    SIDES,
    Doubt,
    NodeFileError,
    ReadOptions,
)
from minet.files.sheets.roles import Roles
from minet.files.sheets.sheet import has_number, is_total
from minet.files.sheets.table import TOTALS_LEFT_OUT, Table
from minet.files.text.blocks import quoted
from minet.files.text.fields import Mask, fields_in
from minet.files.text.scanner import ROUNDED
from minet.limits import UNLIMITED
from minet.numerics.digits import Decimals

# What an empty cell stands for. An empty capacity sets no limit, but unlike "inf" it is never a supply.
_EMPTY = {"supply": 0, "demand": 0, "node-capacity": -1, "node-cost": 0}


@contextlib.contextmanager
def blaming_node_file() -> Iterator[None]:
    try:
        yield
    except Doubt:
        raise
    except InputError as error:
        raise NodeFileError(str(error)) from None


class NodeTable:
    def __init__(self, header: Header, arc_names: list[str], options: ReadOptions) -> None:
        self.table = Table(header.sheet, header.line)
        self.roles = roles = Roles(self.table, NODE_ROLES, options)
        named = [at for at, found in roles.claims.items() if found.role == "node"]
        if not named:
            if (arcs := best_header(header.sheet, ARC_ROLES, options)) and not arcs.lacking:
                fault = "found the header of an arc table, expected the node table here"
                raise self.table.error(header.line, fault)
            roles.require("node")
        roles.settle(*_EMPTY)
        names, lines = self._read(named)
        roles.settle_late()
        self._refuse_two_lists(names, arc_names)
        roles.at = {"node": self._name_column(names, arc_names), **roles.at}
        self.listed = Listed(self.table, names[roles.at["node"]], lines, roles.at["node"])
        self._refuse_nodes_above(arc_names)
        self._drop_guessed_side()
        self._drop_totals(arc_names)
        if "node-capacity" not in {*roles.at, *options.columns}:
            self._look_for_capacity()

    def _look_for_capacity(self) -> None:
        """Every node has a place and a size, but only some have a limit."""
        roles = self.roles
        for at in filter(self.table.has_gaps, roles.spare_numbers()):
            if is_unknown(self.table.header[at]) and not is_other_thing(self.table.header[at]):
                remedy = roles.options.column("node-capacity", roles.labels[at])
                roles.point_out(at, f"so no node has a limit; if it is the capacity, add {remedy}")

    def _read(self, named: list[int]) -> tuple[dict[int, list[str]], list[int]]:
        at, numbers = self.roles.at, TableNumbers(self.table)
        names: dict[int, list[str]] = {position: [] for position in named}
        lines: list[int] = []
        named = sorted(named, key=lambda position: -self.roles.claims[position].rank)
        for rows in self.table.batches([*named, *at.values()]):
            lines += rows.lines.tolist()
            for position, cells in names.items():
                cells += rows.cells[position]
            for role, position in at.items():
                numbers.read(role, rows.cells[position], rows.lines, position, str(_EMPTY[role]))
            columns = ([cell for cell in rows.cells[position] if not is_total(cell)] for position in names)
            if all(len(set(cells)) < len(cells) - 1 for cells in columns):
                break  # nodes are repeated, so the table will be refused
        self._values = {
            role: repeated(empty, len(lines)) for role, empty in _EMPTY.items()
        } | numbers.columns(*at)
        return names, lines

    def _refuse_two_lists(self, names: dict[int, list[str]], arc_names: list[str]) -> None:
        """As in 'Plant, Supply, Customer, Demand', where a row speaks of two nodes."""
        amounts = self.roles.at.values()
        for first, second in combinations(sorted(names), 2):
            if not (any(first < at < second for at in amounts) and max(amounts) > second):
                continue
            left, right = (matches(names[at], arc_names) for at in (first, second))
            is_parted = "" in self.table.header[first + 1 : second]  # by an empty column
            if left and right and (is_parted or matches(names[first] + names[second], arc_names) > left):
                fault = f"found nodes under both {self.roles.shown([first, second])}, each with amounts"
                raise self.table.error(self.table.header_line, f"{fault}; list them all in one column")

    def _refuse_nodes_above(self, arc_names: list[str]) -> None:
        """As where the plants have a list of their own, above that of the customers."""
        table, at = self.table, self.roles.at["node"]
        above = [cells[at] for cells in table.above() if has_number(cells[at + 1 :])]
        if above and matches([*above, *self.listed.cells], arc_names) > matches(self.listed.cells, arc_names):
            raise table.error(table.header_line, "found nodes above this header too; list them all below it")

    def _name_column(self, names: dict[int, list[str]], arc_names: list[str]) -> int:
        """A table may have both an id and a name. The one that the arcs use counts."""
        roles = self.roles
        for rank in reversed(Rank) if len(names) > 1 else ():
            counts = {at: matches(names[at], arc_names) for at in roles.claimants("node", rank)}
            best = [at for at, count in counts.items() if count and count == max(counts.values())]
            if rank < Rank.NAME and any(names[at] != names[best[0]] for at in best):
                raise roles.ask("node", f"and {roles.shown(best)} could each name the nodes", best)
            if best:
                return best[0]
        return roles.claimants("node")[0]

    def _drop_guessed_side(self) -> None:
        """A column with both signs gives both sides, so a 'Stock' beside it is something else."""
        roles = self.roles
        for side, other in SIDES, SIDES[::-1]:
            digits = self._values[side].digits
            is_signed = digits.min(initial=0) < 0 < digits.max(initial=0)
            ranks = [roles.claims[roles.at[role]].rank for role in (side, other) if role in roles.at]
            if is_signed and ranks == [Rank.NAME, Rank.WORDS]:
                del roles.at[other]
                self._values[other] = repeated(0, digits.size)

    def _drop_totals(self, arc_names: list[str]) -> None:
        """A row that is called Total, adds up the others and has no arc is no node."""
        table, cells, lines, position = self.listed
        is_sum = np.array([is_total(cell) for cell in cells], bool)
        if is_sum.all() or not is_sum.any() or matches(list(filter(is_total, cells)), arc_names):
            return
        for column in map(self._values.__getitem__, SIDES):
            values = column.estimates() * (column.digits != UNLIMITED)
            sums = values[is_sum & (values != 0)]
            if not np.allclose(sums, values[~is_sum].sum(), rtol=0, atol=1e-9 * np.abs(values).sum()):
                return
        for row in np.flatnonzero(is_sum).tolist():
            table.notice(lines[row], TOTALS_LEFT_OUT, "notes")
        self.listed = Listed(table, [*compress(cells, ~is_sum)], [*compress(lines, ~is_sum)], position)
        self._values = {role: picked(column, ~is_sum) for role, column in self._values.items()}

    def sites(self, names: tuple[str, ...], routes: Routes) -> Sites:
        """All the nodes. Those that this table lists come first."""
        listed = len(self.listed.lines)
        is_left, is_entered = touched(routes.tail, listed), touched(routes.head, listed)
        demand, capacity, cost = self._net_demand(), self._values["node-capacity"], self._values["node-cost"]
        is_given = ~is_minus_one(capacity)
        for row in np.flatnonzero(is_given & (capacity.digits < 0))[:1]:
            raise self._error(row, f"found {capacity.text(row)} as the capacity, expected 0 or more")
        plants = is_given & is_left & ~is_entered & (demand.digits == 0)
        if plants.any() and not (demand.digits < 0).any():
            demand, is_given = replaced(demand, plants, capacity.negated()), is_given & ~plants
            self.table.notice(
                None, "no node has a supply, so the capacity of a node that no arc enters is its supply."
            )
        limits = is_given & (capacity.digits != UNLIMITED)
        self._expect_both_sides(demand, limits & is_entered & ~is_left)
        for row in np.flatnonzero(~is_left & (limits | (cost.digits != 0))).tolist():
            what = "capacity" if limits[row] else "cost"
            message = f"no arc leaves {quoted(names[row])}, so its {what} has no effect."
            self.table.notice(self.listed.lines[row], message, "nodes like these")
        capacity, cost = replaced(capacity, ~(limits & is_left), UNLIMITED), replaced(cost, ~is_left, 0)
        return Sites(names, joined(demand, repeated(0, len(names) - listed)), self._error, capacity, cost)

    def _error(self, row: int, cause: str) -> InputError:
        return NodeFileError(str(self.table.error(self.listed.lines[row], cause)))

    def _net_demand(self) -> Decimals:
        """Demand less supply, exactly."""
        supply, demand = (self._values[side] for side in SIDES)
        for side, other in (SIDES, SIDES[::-1]) if self.roles.at.keys() >= set(SIDES) else ():
            for row in np.flatnonzero(self._values[side].digits < 0)[:1]:
                self.table.notice(self.listed.lines[row], f"a negative {side} counts as {other}.")
        net = replaced(demand, supply.digits != 0, supply.negated())
        both = (supply.digits != 0) & (supply.digits != UNLIMITED) & (demand.digits != 0)
        if not (rows := np.flatnonzero(both)).size:
            return net
        pairs = [picked(column, rows) for column in (demand, supply)]
        places = [np.broadcast_to(column.places, rows.size).tolist() for column in pairs]
        fields = fields_in(list(map(_difference, *(column.digits.tolist() for column in pairs), *places)))
        for row in rows[fields.kind > ROUNDED][:1]:
            raise self._error(row, "supply and demand differ too much in size for 64 bits")
        differences = Decimals(fields.digits, fields.places, bool((fields.kind == ROUNDED).any()))
        return replaced(net, both, picked(differences, np.maximum(np.cumsum(both) - 1, 0)))

    def _expect_both_sides(self, demand: Decimals, limited_sinks: Mask) -> None:
        roles = self.roles
        found = {"supply": (demand.digits < 0).any(), "demand": (demand.digits > 0).any()}
        missing = [side for side in SIDES if not found[side]]
        open_sides = [side for side in missing if side not in roles.options.columns]
        spare = [at for at in roles.spare_numbers() if not is_other_thing(roles.labels[at])]
        if "demand" in open_sides and limited_sinks.any():
            spare.append(roles.at["node-capacity"])
        names_no_side = len(open_sides) == 2 and not roles.at.keys() & {*SIDES, "node-capacity"}
        if (open_sides and spare) or names_no_side:
            raise self._side_doubt(open_sides, spare or roles.spare())
        if len(missing) == 1:
            side, other = missing[0], SIDES[missing[0] == "supply"]
            # The user has shown where the amounts are, or the column for that side holds them with a minus.
            if open_sides and (roles.options.columns.get(other) or self._values[side].digits.any()):
                remedy = "put supplies and demands in two columns without signs, or in one with both signs"
                raise NodeFileError(str(self.table.error(None, f"no node has a {side}; {remedy}")))
            self.table.notice(None, f"no node has a {side}.")

    def _side_doubt(self, sides: list[str], spare: list[int]) -> Doubt:
        roles = self.roles
        if len(sides) == 1:
            fault = f"but no node has a {sides[0]}, which {roles.shown(spare)} might give"
            return roles.ask(sides[0], fault, spare)
        answers = {
            f"{roles.labels[at]}: a positive number is a {side}": {side: roles.labels[at]}
            for at in spare
            for side in sides
        }
        label = roles.labels[spare[0]] if len(spare) == 1 else "HEADING"
        supply, demand = (roles.options.column(side, label) for side in sides)
        remedy = f"add {supply} if a positive number there is a supply, or {demand} if it is a demand"
        remedy += "; without minus signs, the two need a column each"
        question = "Which column gives the amounts?"
        return roles.doubt("expected a column of supply or demand", question, answers, remedy)


def _difference(digits: int, less: int, places: int, less_places: int) -> str:
    finest = max(places, less_places)
    return f"{digits * 10 ** (finest - places) - less * 10 ** (finest - less_places)}e{-finest}"
