"""Which column of a table plays which role: by the user's word, by its heading, or else by asking."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from minet.files.sheets.headings import NAMING_ROLES, Claim, Rank, claim, has_word, is_everyday, is_money, key
from minet.files.sheets.options import Doubt, ReadOptions
from minet.files.sheets.sheet import MAX_LISTED, error_fault, has_number, is_error, is_text, listed
from minet.files.sheets.table import Table
from minet.files.sheets.vocabulary import DIRECTIONS, SWITCHES, UNITS, WORDS
from minet.files.text.blocks import quoted
from minet.files.text.spelling import CODE_PAGES, decoded, is_utf8, name_key
from minet.printable import spelled_out

_MAX_LABEL = 200  # characters
_COMBINE = "combine them in one column"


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
        found = [at for at, each in enumerate(spellings) if form(wanted) in map(form, each)]
        if form(wanted) and found:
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
        self.table, self.options, self._roles = table, options, roles
        self.at: dict[str, int] = {}
        self.labels = labels_of(table.header)
        self._headed = {at for at, cell in enumerate(table.header) if cell.strip() or table.sample(at)}
        self.claims = claims_in(table.header, roles, options)
        self._doubtful: dict[int, str] = {}  # such a column matters only once a number turns up in it
        for at, found in list(self.claims.items()):
            if found.rank == Rank.NAME or found.role in NAMING_ROLES:
                continue
            # As yes and no under 'Available'. One cell alone may be the unit of numbers that come later.
            if at not in table.numeric and sum(map(is_text, table.sample(at))) > (len(table.top) > 2):
                del self.claims[at]
            elif not found.is_sure and found.role != "cost":
                self._doubtful[at] = self.claims.pop(at).role
        self._check_header()
        for role in roles:
            if options.columns.get(role) and not self.claimants(role):
                fault = f"expected {quoted(options.columns[role])} for {role}"
                if called(options.columns[role], table.header):
                    fault += " alone, but it is named for two roles"
                raise self.ask(role, fault, range(len(self.labels)))

    def _check_header(self) -> None:
        table = self.table
        below = table.top[0] if table.top and not has_number(table.top[0]) else []
        for at in sorted(table.numeric):
            if is_error(heading := table.header[at]):
                raise table.error(table.header_line, error_fault(heading, "a heading"), at)
            # As with 'Min' and 'Max' under one 'Capacity'. But 'min' alone is minutes, and '$/t' a unit.
            found = claim(below[at], self._roles) if at < len(below) else None
            is_role = found and found.is_sure and found.role in ("capacity", "supply", "demand")
            if found and is_role and not (at in self.claims and self.claims[at].role == found.role):
                fault = f"found {quoted(below[at])} below the headings; put each heading into one cell"
                raise table.error(table.header_line, fault, at)

    def claimants(self, role: str, rank: Rank | None = None) -> list[int]:
        """Those of this rank, or else of the highest."""
        ranks = {at: found.rank for at, found in self.claims.items() if found.role == role}
        return [at for at in ranks if ranks[at] == (rank or max(ranks.values()))]

    def settle(self, *roles: str) -> None:
        """Give each role to its claimant, if it has one."""
        for role in filter(self.claimants, roles):
            rivals = self.claimants(role)
            keys = [key(self.table.header[at]) for at in rivals]
            # A role's own name wins over its other names. But beside a unit cost, a "cost" may be a total.
            are_names = self.claims[rivals[0]].rank == Rank.NAME and role not in self.options.columns
            if are_names and keys.count(role) == 1 and "unitcost" not in keys:
                rivals = [rivals[keys.index(role)]]
            if len(rivals) > 1 or not self.claims[rivals[0]].is_sure:
                raise self._which(role, rivals)
            self.at[role] = rivals[0]

    def settle_late(self) -> None:
        """Once the rows are read: ask about the doubtful columns, and point out others that may matter."""
        table = self.table
        for at, role in self._doubtful.items():
            if at in table.numeric and not self.claimants(role, Rank.NAME) and not self._is_harmless(at):
                rivals = {*self.claimants(role), *(k for k in table.numeric if self._doubtful.get(k) == role)}
                raise self._which(role, sorted(rivals))
        for at in self.spare():
            if remark := self._remark(at):
                self.point_out(at, remark)

    def point_out(self, at: int, remark: str) -> None:
        message = f"{self.shown([at])} is left out, {remark}."
        self.table.notice(self.table.header_line, message, "columns like these")

    def _is_harmless(self, at: int) -> bool:
        """As a 'Floor' in every row, where the other columns go by their names or claim nothing."""
        header = self.table.header
        others = (claim(cell, self._roles) for cell in header[:at] + header[at + 1 :])
        are_names = not any(found and found.rank == Rank.WORDS for found in others)
        return are_names and is_everyday(header[at]) and not self.table.has_gaps(at)

    def _remark(self, at: int) -> str:
        """Why a column without a role may matter after all, if it may."""
        heading, cells = self.table.header[at], set(map(str.casefold, self.table.sample(at)))
        role = self.claims[at].role if at in self.claims else self._doubtful.get(at)
        if role and role not in NAMING_ROLES and at in self.table.numeric:
            remedy = f"if it is, add {self.options.column(role, self.labels[at])}"
            if role in self.at:
                remedy = f"if it counts beside {self.shown([self.at[role]])}, {_COMBINE}"
            return f"but may be a {_column(role)}; {remedy}"
        if has_word(heading, UNITS) and len(cells) > 1:
            return "so nothing is converted; give all rows one unit"
        if "from" in self.at and has_word(heading, DIRECTIONS):
            return "so every arc runs one way; give each way back a row of its own"
        if not role and (has_word(heading, SWITCHES) or cells.intersection(SWITCHES.split())):
            return "so every row counts; delete those that should not"
        return ""

    def _which(self, role: str, rivals: list[int]) -> Doubt:
        verb = "could each" if len(rivals) > 1 else "may or may not"
        choices = sorted({*rivals, *self.claimants(role, Rank.LAST)})
        doubt = self.ask(role, f"and {self.shown(rivals)} {verb} be the {_column(role)}", choices)
        if role == "cost":
            doubt.remedy += f"; if several columns make up the cost of a unit, {_COMBINE}"
        return doubt

    def require(self, *roles: str, hint: str = "") -> None:
        if missing := [role for role in roles if role not in self.at]:
            *others, last = WORDS[missing[0]].names[:4]
            fault = f"expected a column named {', '.join(others)} or {last}"
            remedy = "add " + self.options.naming(*missing) + hint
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
        found = f"{table.sheet.place(table.header_line)}: found the headings {self.shown(self._in_use)}"
        choices = {label: replace(options.with_columns(way), asking=True) for label, way in answers.items()}
        return Doubt(f"{found}, {fault}", remedy, question, choices)

    def reading(self) -> str:
        """How the table was read. Call this once its rows are."""
        taken = ", ".join(f"{role} = {self.shown([at])}" for role, at in self.at.items())
        spare = [self.shown([at]) + " (numbers)" * (at in self.table.numeric) for at in self.spare()]
        return f"{self.table.sheet.place()}: {taken}; left out {listed(spare) or 'nothing'}."

    def guesses(self) -> list[str]:
        place, options = self.table.sheet.place(), self.options
        guesses = [
            f"{place}: {self.shown([at])} is taken for the {_column(role)} by its words; "
            f"say so with {options.column(role, self.labels[at])}."
            for role, at in self.at.items()
            if self.claims[at].rank < Rank.NAME and key(self.labels[at]) not in ("weight", "profit")
        ]
        if spare := self.spare_numbers():
            guesses.append(f"{place}: the numbers under {self.shown(spare)} are left out.")
        return guesses

    @property
    def _in_use(self) -> list[int]:
        return sorted(self._headed | self.table.numeric)


def _column(role: str) -> str:
    return {"from": "start of each arc", "to": "end of each arc", "lower": "lower bound"}.get(role, role)
