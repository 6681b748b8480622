"""Reading a cost matrix, as a transportation problem or as an assignment."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from minet.errors import InputError
from minet.files.sheets.assembling import (
    Routes,
    Sites,
    assembled,
    assignment,
    joined,
    picked,
    repeated,
    two_sided,
)
from minet.files.sheets.headings import claim, is_gain, key
from minet.files.sheets.matrix_search import NO_ROUTE, OTHER_SIDE, Margins, Matrix, find_margin, find_margins
from minet.files.sheets.names import Listed, Nodes, Spellings
from minet.files.sheets.numbers import TableNumbers
from minet.files.sheets.options import NEEDED, NODE_ROLES, SIDES, Doubt, ReadOptions
from minet.files.sheets.roles import labels_of
from minet.files.sheets.sheet import Covered, Unstored, filled, has_number, is_text, is_total, listed
from minet.files.sheets.table import Table
from minet.files.text.blocks import quoted
from minet.files.text.fields import first_false
from minet.limits import UNLIMITED
from minet.meaning import Meaning
from minet.network import Integers, Network, zeros
from minet.numerics.digits import Decimals

_CODES = re.compile(r"(?i)(?:^|[\W_])(?:id|no|nr|number)\.?$")


class MatrixReader:
    """Rows and columns count within the matrix, without its labels."""

    def __init__(self, matrix: Matrix, options: ReadOptions) -> None:
        self._options, self._corner = options, matrix.corner
        self._table = table = Table(matrix.sheet, matrix.line)
        self._numbers = TableNumbers(table)
        header = table.header[matrix.corner :]  # the top rows are cut off in a very wide file
        header[: len(matrix.header)] = [new or old for new, old in zip(header, matrix.header, strict=False)]
        while not header[-1].strip() and len(header) > len(matrix.header):
            header.pop()
        self._title, *self._headings = header
        columns: list[list[str]] = [[] for _ in header]
        lines: list[int] = []
        for batch in table.batches(range(matrix.corner, matrix.corner + len(header))):
            lines += batch.lines.tolist()
            for column, cells in zip(columns, batch.cells.values(), strict=True):
                column += cells
        self._labels, *self._cells = columns
        self._lines = np.array(lines, np.int64)

    def network(self, meaning: Meaning) -> Network:
        options = self._options
        if odd := {role: text for role, text in options.columns.items() if text and role not in OTHER_SIDE}:
            fault = "this is a matrix, which has only margins"
            raise self._table.error(None, f"{fault}; leave out {options.spelled(odd)}")
        self._expect_one_block()
        margins = find_margins(self._headings, self._labels, options)
        if options.assign == bool(margins) or (options.assign and self._lone_margin()):
            raise self._refusal(bool(margins))
        rows, columns = self._kept(margins)
        starts = self._names([self._labels[row] for row in rows], self._lines[rows].tolist())
        ends = self._names([self._headings[at] for at in columns], [self._table.header_line] * len(columns))
        tail, head = self._read_costs(rows, columns)
        if margins:
            self._read_margins(rows, columns, *margins)
        amounts = self._numbers.columns("cost", *SIDES)
        order = np.argsort(tail, kind="stable")  # as one reads: row by row
        tail, head = tail[order], head[order]

        def blame(arc: int, cause: str) -> InputError:
            return self._error(rows[tail[arc]], columns[head[arc]], cause)

        bounds = repeated(UNLIMITED, tail.size), Decimals(zeros(tail.size))
        routes = Routes(tail, head + len(rows), picked(amounts["cost"], order), *bounds, blame)
        if not margins:
            routes, sites = assignment(routes, starts, ends)
        else:
            if margins.side == "demand":  # the matrix is turned: its columns supply
                routes, starts, ends = routes._replace(tail=head, head=tail + len(columns)), ends, starts
            demand = joined(amounts["supply"].negated(), amounts["demand"])
            sites = Sites(two_sided(starts, ends), demand, lambda _, cause: self._table.error(None, cause))
        meaning = replace(meaning, gains=self._holds_gains(), assignment=not margins)
        meaning = self._described(meaning, len(rows), columns, margins)
        return assembled(routes, sites, meaning, self._table.notices)

    def _holds_gains(self) -> bool:
        """The corner heads the numbers, but a title or the sheet's name may speak of anything."""
        options, sheet = self._options, self._table.sheet
        if options.maximize or is_gain(self._title):
            return True
        titles = [cell for row in self._table.above() for cell in row]
        if "cost" not in options.columns and (title := next(filter(is_gain, [*titles, sheet.title]), "")):
            fault = f"{sheet.place()}: found a matrix under the title {quoted(title)}"
            as_gains, as_costs = options.flag("maximize"), options.column("cost", "")
            remedy = f"add {as_gains} if it holds gains, or {as_costs} if not"
            choices = {"gains": replace(options, maximize=True), "costs": options.with_columns({"cost": ""})}
            raise Doubt(fault, remedy, "What does it hold?", choices)
        return False

    def _expect_one_block(self) -> None:
        """Beside the costs there may be shipments, distances or limits, and nothing tells which is which."""
        top = self._table.sheet.top
        above, beside = (
            [line for line, cells in top if set(labels) <= set(cells)]
            for labels in (self._headings[:2], self._labels[:1])
        )
        if len(above) > 1 and len(beside) > 1 and not has_number(self._headings[:2]):
            remedy = "keep only the costs and their margins; to bound routes, list them as arcs"
            raise self._table.error(above[1], f"found a second block with the same labels; {remedy}")

    def _kept(self, margins: Margins | None) -> tuple[list[int], list[int]]:
        """The rows and the columns that are nodes."""
        rows, columns = list(range(len(self._labels))), list(range(len(self._headings)))
        others = set(rows)
        if margins:
            _, column, row = margins
            others.remove(row)
            rows = self._within(self._labels, row, self._cells[column])
            demands = [cells[row] for cells in self._cells]
            columns = self._within(self._headings, column, demands)
            self._refuse_costs(self._headings, demands)
            self._refuse_costs(*([each[at] for at in rows] for each in (self._labels, self._cells[column])))
        else:
            while rows and not filled(cells[rows[-1]] for cells in self._cells):
                rows.pop()
            self._refuse_false_labels([self._labels[row].strip() for row in rows])
        for at in sorted(others.difference(rows)):
            self._table.notice(self._lines[at], "this row is no part of the matrix; it is left out.", "notes")
        return rows, columns

    def _within(self, labels: Sequence[str], margin: int, amounts: Sequence[str]) -> list[int]:
        """The nodes along one axis. They lie on one side of its margin; beyond it there may be remarks."""
        places = [at for at in range(len(labels)) if not is_total(labels[at])]
        before = [at for at in places if at < margin]
        beyond = [at for at in places if at > margin and amounts[at].strip()]
        if not before:
            return [at for at in places if margin < at <= max(beyond, default=margin)]
        if strays := [at for at in beyond if not is_text(amounts[at])]:
            fault = f"found {quoted(labels[strays[0]])} with an amount, beyond {quoted(labels[margin])}"
            raise self._table.error(None, f"{fault}; move it into the matrix, or delete it")
        return before

    def _refuse_costs(self, labels: Sequence[str], amounts: Sequence[str]) -> None:
        """A column such as 'Production cost' is no node, and must not be left out either."""
        for label, amount in zip(labels, amounts, strict=True):
            found = None if amount.strip(" -0") else claim(label, NODE_ROLES)
            if found and found.is_sure and found.role == "node-cost":
                fault = f"found {quoted(label)} among the labels, with no amount"
                raise self._table.error(None, f"{fault}; add those costs to the routes' own, and delete them")

    def _refuse_false_labels(self, labels: list[str]) -> None:
        """Without margins, nothing else shows that a row or a column is no node."""
        for label in filter(is_total, [*self._headings, *labels]):
            raise self._table.error(None, f"found {quoted(label)} among the labels; delete the totals")
        if _CODES.search(label := self._headings[0]):
            raise self._table.error(None, f"{quoted(label)} seems to number the rows; delete that column")
        corner, line = self._title.split(), self._table.header_line
        if corner and _may_be_costs(self._headings):
            fault = f"the numbers beside {quoted(self._title)} may be costs, expected the columns' labels"
            raise self._table.error(line, f"{fault}; add a first row of names, or empty the corner")
        is_one_of_the_columns = corner[:1] == self._headings[0].split()[:1] and has_number(labels[:1])
        if corner and not claim(self._title, ("node",)) and (_may_be_costs(labels) or is_one_of_the_columns):
            fault = f"the numbers under {quoted(self._title)} may be costs, expected the rows' labels"
            raise self._table.error(line, f"{fault}; add a first column of names, or empty the corner")

    def _names(self, cells: list[str], lines: list[int]) -> tuple[str, ...]:
        return Nodes(Spellings(self._table), Listed(self._table, cells, lines)).shown()

    def _read_costs(self, rows: list[int], columns: list[int]) -> tuple[Integers, Integers]:
        """Column by column. Returns each route's row and column, among those kept."""
        if any(type(cell) is Unstored and cell for column in columns for cell in self._cells[column]):
            message = "an entry that is not stored is no route, although the frame shows a number."
            self._table.notice(None, message)
        tails, lines = [np.zeros(0, np.int64)], self._lines[rows]
        for column in columns:
            cells = [self._cells[column][row] for row in rows]
            open_rows = [
                at
                for at, cell in enumerate(cells)
                if type(cell) is Covered or (cell.strip() not in NO_ROUTE and type(cell) is not Unstored)
            ]
            tails.append(np.array(open_rows, np.int64))
            cells = [cells[at] for at in open_rows]
            self._numbers.read("cost", cells, lines[tails[-1]], self._corner + 1 + column)
        return np.concatenate(tails), np.repeat(np.arange(len(columns)), [tail.size for tail in tails[1:]])

    def _read_margins(self, rows: list[int], columns: list[int], side: str, column: int, row: int) -> None:
        for role, some, at in (side, rows, column), *((OTHER_SIDE[side], [row], at) for at in columns):
            cells = [self._cells[at][each] for each in some]
            digits = self._numbers.read(role, cells, self._lines[some], self._corner + 1 + at)
            if (bad := first_false(digits >= 0)) is not None:
                raise self._error(
                    some[bad], at, f"found {quoted(cells[bad])} as the {role}, expected 0 or more"
                )

    def _error(self, row: int, column: int, message: str) -> InputError:
        return self._table.error(int(self._lines[row]), message, self._corner + 1 + column)

    def _described(self, meaning: Meaning, rows: int, columns: list[int], margins: Margins | None) -> Meaning:
        what = "gains" if meaning.gains else "costs"
        reading = f"{self._table.sheet.place()}: a matrix of {what}, {rows} by {len(columns)}"
        if not margins:
            return replace(meaning, readings=(f"{reading}, as an assignment.", *meaning.readings))
        heading, label = self._headings[margins.column].strip(), self._labels[margins.row].strip()
        spare = sorted(set(range(len(self._headings))) - {margins.column, *columns})
        reading += f"; {margins.side} = the column {quoted(heading)}"
        reading += f", {OTHER_SIDE[margins.side]} = the row {quoted(label)}"
        reading += f"; left out {listed([quoted(self._headings[at]) for at in spare]) or 'nothing'}."
        are_named = {key(heading), key(label)} <= {*OTHER_SIDE, *map(key, self._options.columns.values())}
        if not are_named or any(has_number(self._cells[at]) for at in spare):
            meaning = replace(meaning, guesses=(reading, *meaning.guesses))
        return replace(meaning, readings=(reading, *meaning.readings))

    def _lone_margin(self) -> tuple[str, str] | None:
        """The label of a margin that lacks its counterpart, and the side that it gives."""
        for side in SIDES:
            for labels in self._headings, self._labels:
                if (at := find_margin(labels, side, self._options)) is not None:
                    return labels[at], side
        return None

    def _refusal(self, has_margins: bool) -> InputError:
        options, table = self._options, self._table
        headings = labels_of([self._title, *self._headings])
        found = f"{table.sheet.place(table.header_line)}: found the headings "
        found += listed(list(map(quoted, headings)))
        if has_margins:
            return InputError(f"{found}, with supplies and demands; leave out {options.flag('assign')}")
        last = {"supply": headings[-1], "demand": "".join(labels_of(self._labels)[-1:])}
        plain, pairs = replace(options, assign=False, asking=True), replace(options, assign=True)
        margins = f"supplies under {quoted(last['supply'])} and demands beside {quoted(last['demand'])}"
        choices = {
            "an assignment of rows to columns, at the least cost": pairs,
            "an assignment of rows to columns, for the greatest gain": replace(pairs, maximize=True),
            f"a matrix with {margins}": plain.with_columns(last),
            f"one arc to a row, starting at {quoted(headings[0])}": plain.with_columns({"from": headings[0]}),
        }
        if lone := self._lone_margin():
            label, side = lone
            missing = OTHER_SIDE[side]
            fault = f"{found}, a matrix where {quoted(label.strip())} gives the {side}, with no {missing}"
            remedy = f"add that margin, or name it with {options.naming(missing)}"
            if options.assign:
                remedy = f"delete that margin, or if it is none add {options.column(side, '')}"
            choices = dict(list(choices.items())[2:])
        else:
            fault = f"{found}, over a block of numbers with no supplies and no demands"
            remedy = f"to pair its rows with its columns, add {options.flag('assign')}; "
            remedy += "to ship amounts, give it a column Supply and a row Demand, "
            remedy += f"or if its last column and row are those, add {options.spelled(last)}"
        as_arcs = options.naming(*NEEDED)
        return Doubt(fault, f"{remedy}; if each row is an arc, add {as_arcs}", "What is this table?", choices)


def _may_be_costs(labels: Sequence[str]) -> bool:
    """Whether the labels are numbers that don't simply count."""
    counts = ([str(first + at) for at in range(len(labels))] for first in (0, 1))
    return not any(map(str.isalpha, "".join(labels))) and [label.strip() for label in labels] not in counts
