"""Which column of a table plays which role: by the user's word, by its heading, or else by asking."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from minet.files.sheets.headings import NAMING_ROLES, Claim, Rank, claim, is_money, is_switch, key
from minet.files.sheets.options import Doubt, ReadOptions
from minet.files.sheets.sheet import MAX_LISTED, error_fault, has_number, is_error, listed
from minet.files.sheets.table import Table
from minet.files.sheets.vocabulary import WORDS
from minet.files.text.blocks import quoted
from minet.files.text.spelling import CODE_PAGES, decoded, is_utf8, name_key
from minet.printable import spelled_out

_MAX_LABEL = 200  # characters
_NO_NUMBER = {"-", "inf", "infinity", "\u221e", "unlimited", "no limit", "none", "n/a", "tbd", "?"}


def labels_of(header: Sequence[str]) -> list[str]:
    """How the user can call each column: by its heading, or by its number if that is missing or repeated."""
    headings = [spelled_out(" ".join(decoded(cell).split())) * (len(cell) <= _MAX_LABEL) for cell in header]
    counts = Counter(headings)
    return [text if text and counts[text] == 1 else f"column {at}" for at, text in enumerate(headings, 1)]


def called(wanted: str, header: Sequence[str]) -> list[int]:
    """The columns that the user means. Case and a unit in brackets count only where they tell two apart."""
    labels = labels_of(header)
    spellings = [
        {label, *(decoded(cell, page) for page in CODE_PAGES[: 1 if is_utf8(cell) else None])}
        for label, cell in zip(labels, header, strict=True)
    ]
    for form in str.strip, name_key, key:
        if form(wanted) and (
            found := [at for at, each in enumerate(spellings) if form(wanted) in map(form, each)]
        ):
            return found
    return []


def claims_in(header: Sequence[str], roles: Sequence[str], options: ReadOptions) -> dict[int, Claim]:
    """By position. A role that the user has settled has no other claimant."""
    claims = {at: found for at, cell in enumerate(header) if cell and (found := claim(cell, roles))}
    if "node" in roles and header and not header[0].strip():  # as pandas writes its index
        claims[0] = Claim("node", Rank.LAST)
    claims = {at: found for at, found in claims.items() if found.role not in options.columns}
    for role in roles:
        if wanted := options.columns.get(role):
            claims |= dict.fromkeys(called(wanted, header), Claim(role, Rank.NAME))
    return claims


class Roles:
    """The roles of a table's columns, settled one by one."""

    def __init__(self, table: Table, roles: Sequence[str], options: ReadOptions) -> None:
        self.table, self.options = table, options
        self.at: dict[str, int] = {}
        self.labels = labels_of(table.header)
        self._headed = {at for at, cell in enumerate(table.header) if cell.strip() or table.sample(at)}
        self.claims = claims_in(table.header, roles, options)
        self._blank: dict[int, str] = {}  # a doubtful column matters only once a number turns up in it
        for at, found in list(self.claims.items()):
            if found.rank == Rank.NAME or found.role in NAMING_ROLES or at in table.numeric:
                continue
            if self._holds_text(at):
                del self.claims[at]  # as a column of yes and no under 'Available'
            elif not found.is_sure and found.role != "cost":
                self._blank[at] = self.claims.pop(at).role
        self._check_header(roles)
        for role in roles:
            if options.columns.get(role) and not self.claimants(role):
                fault = f"expected {quoted(options.columns[role])} for {role}"
                if called(options.columns[role], table.header):
                    fault += " alone, but it is named for two roles"
                raise self.ask(role, fault, range(len(self.labels)))

    def _check_header(self, roles: Sequence[str]) -> None:
        table = self.table
        below = table.top[0] if table.top and not has_number(table.top[0]) else []
        for at, heading in enumerate(table.header):
            if is_switch(heading) and at not in self.claims:
                message = (
                    f"{self.shown([at])} is left out, so every row counts; delete those that should not."
                )
                table.notice(table.header_line, message)
            if at not in table.numeric:
                continue
            if is_error(heading):
                raise table.error(table.header_line, error_fault(heading, "a heading"), at)
            # As with 'Min' and 'Max' under one 'Capacity'. But 'min' alone is minutes, and '$/t' a unit.
            found = claim(below[at], roles) if at < len(below) else None
            is_role = found and found.is_sure and found.role in ("capacity", "supply", "demand")
            if found and is_role and not (at in self.claims and self.claims[at].role == found.role):
                fault = f"found {quoted(below[at])} below the headings; put each heading into one cell"
                raise table.error(table.header_line, fault, at)

    def claimants(self, role: str, rank: Rank | None = None) -> list[int]:
        """Those of this rank, or else of the highest."""
        ranks = {at: found.rank for at, found in self.claims.items() if found.role == role}
        return [at for at in ranks if ranks[at] == (rank or max(ranks.values()))]

    def settle(self, role: str) -> None:
        """Give the role to its claimant, if it has one."""
        rivals = self.claimants(role)
        keys = [key(self.table.header[at]) for at in rivals]
        # A role's own name wins over its other names. But beside a unit cost, a "cost" may well be a total.
        are_names = rivals == self.claimants(role, Rank.NAME) and role not in self.options.columns
        if are_names and keys.count(role) == 1 and "unitcost" not in keys:
            rivals = [rivals[keys.index(role)]]
        if len(rivals) > 1:
            raise self.ask(role, f"and {self.shown(rivals)} could each be the {_column(role)}", rivals)
        for at in rivals:
            if not self.claims[at].is_sure:
                raise self._unsure(role, at)
            self.at[role] = at

    def settle_late(self) -> None:
        """Call this once the rows are read."""
        for at, role in self._blank.items():
            if at in self.table.numeric and not self.claimants(role, Rank.NAME):
                raise self._unsure(role, at)

    def _unsure(self, role: str, at: int) -> Doubt:
        return self.ask(role, f"and {self.shown([at])} may or may not be the {_column(role)}", [at])

    def require(self, *roles: str, hint: str = "") -> None:
        if missing := [role for role in roles if role not in self.at]:
            *others, last = WORDS[missing[0]].names[:4]
            fault = f"expected a column named {', '.join(others)} or {last}"
            remedy = "add " + self.options.spelled(dict.fromkeys(missing, "HEADING")) + hint
            raise self.ask(missing[0], fault, self.spare(), remedy)

    def is_in_money(self, role: str) -> bool:
        at = self.at.get(role)
        return at is not None and any(map(is_money, [self.table.header[at], *self.table.sample(at)[:5]]))

    def spare(self) -> list[int]:
        """The columns that have no role, and are not blank."""
        return [at for at in self._in_use if at not in self.at.values()]

    def spare_numbers(self) -> list[int]:
        return [at for at in self.spare() if at in self.table.numeric]

    def shown(self, positions: Sequence[int]) -> str:
        return listed([quoted(self.labels[at]) for at in positions])

    def ask(self, role: str, fault: str, positions: Sequence[int], remedy: str = "") -> Doubt:
        """The question which of these columns has the role."""
        answers = {self.labels[at]: {role: self.labels[at]} for at in positions}
        if role not in (*NAMING_ROLES, "cost"):
            answers["none of these"] = {role: ""}
        return self.doubt(fault, f"Which column is the {_column(role)}?", answers, remedy)

    def doubt(
        self, fault: str, question: str, answers: Mapping[str, Mapping[str, str]], remedy: str = ""
    ) -> Doubt:
        options, table = self.options, self.table
        ways = [options.spelled(way) + " for none" * ("" in way.values()) for way in answers.values()]
        remedy = remedy or f"add {' or '.join(ways[:MAX_LISTED])}"
        found = (
            f"{table.sheet.place(table.header_line)}: found the headings {self.shown(self._in_use)}, {fault}"
        )
        choices = {
            label: replace(options.with_columns(columns), asking=True) for label, columns in answers.items()
        }
        return Doubt(found, remedy, question, choices)

    def reading(self) -> str:
        """How the table was read. Call this once its rows are."""
        taken = ", ".join(f"{role} = {self.shown([at])}" for role, at in self.at.items())
        spare = [self.shown([at]) + " (numbers)" * (at in self.table.numeric) for at in self.spare()]
        return f"{self.table.sheet.place()}: {taken}; left out {listed(spare) or 'nothing'}."

    def guesses(self) -> list[str]:
        place, options = self.table.sheet.place(), self.options
        guesses = [
            f"{place}: {self.shown([at])} is taken for the {_column(role)} by its words; "
            f"say so with {options.spelled({role: self.labels[at]})}."
            for role, at in self.at.items()
            if self.claims[at].rank < Rank.NAME and key(self.labels[at]) not in ("weight", "profit")
        ]
        if spare := self.spare_numbers():
            guesses.append(f"{place}: the numbers under {self.shown(spare)} are left out.")
        return guesses

    @property
    def _in_use(self) -> list[int]:
        return sorted(self._headed | self.table.numeric)

    def _holds_text(self, at: int) -> bool:
        sample = self.table.sample(at)
        is_text = (cell.casefold() not in _NO_NUMBER and not is_error(cell) for cell in sample)
        # One cell alone may be the unit of a column whose numbers come later.
        return sum(is_text) > (len(self.table.top) > 2)


def _column(role: str) -> str:
    return {"from": "start of each arc", "to": "end of each arc", "lower": "lower bound"}.get(role, role)
