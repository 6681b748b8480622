"""Reading a table of arcs, and joining it with its nodes."""

from dataclasses import replace
from itertools import chain, groupby

import numpy as np

from minet.errors import InputError
from minet.files.problems.collecting import Growing, Lines
from minet.files.sheets import headings
from minet.files.sheets.assembling import (
    Routes,
    Sites,
    assembled,
    assignment,
    is_minus_one,
    picked,
    repeated,
    replaced,
)
from minet.files.sheets.headings import Claim, Rank, claim, is_gain, key
from minet.files.sheets.layout import Header
from minet.files.sheets.names import Nodes, Spellings
from minet.files.sheets.node_table import NodeTable, blaming_node_file
from minet.files.sheets.numbers import TableNumbers
from minet.files.sheets.options import ARC_ROLES, BOUNDS, NEEDED, SIDES, ReadOptions
from minet.files.sheets.roles import Roles, claims_in
from minet.files.sheets.sheet import filled, has_number, listed
from minet.files.sheets.table import Table
from minet.files.text.spelling import name_key
from minet.limits import UNLIMITED
from minet.meaning import Meaning
from minet.network import Network, zeros
from minet.numerics.digits import Decimals
from minet.numerics.solving import solve
from minet.parameters import Parameters
from minet.result import Status

_JOIN = "list them all under one header"
_EMPTY = {"cost": "", "capacity": "inf", "lower": "0"}  # what an empty cell stands for


class ArcTable:
    """An arc table that has been read, and waits for its node table."""

    def __init__(self, header: Header, options: ReadOptions) -> None:
        self.table = Table(header.sheet, header.line)
        self.roles = Roles(self.table, ARC_ROLES, options)
        self._refuse_arcs_beside()
        self._settle_roles()
        self._gains = options.maximize or is_gain(self.table.header[self.roles.at["cost"]])
        self._spellings = Spellings(self.table)
        self._routes = self._read()  # whose ends are spellings yet
        self._refuse_arcs_above()
        self.roles.settle_late()

    @property
    def names(self) -> list[str]:
        return self._spellings.cells

    def _refuse_arcs_beside(self) -> None:
        """As where inbound and outbound lanes stand side by side, with an empty column between them."""
        blocks = [list(run) for _, run in groupby(self.table.header, lambda cell: not cell.strip())]
        claims = [claims_in(block, ARC_ROLES, self.roles.options) for block in blocks if len(block) > 2]
        roles = [{found.role for found in each.values()} for each in claims]
        if sum("cost" in each and not each.isdisjoint(("from", "to")) for each in roles) > 1:
            raise self.table.error(self.table.header_line, f"found two tables of arcs side by side; {_JOIN}")

    def _refuse_arcs_above(self) -> None:
        """A title may have a number that is also a node's, but hardly two, or a node's name."""
        rows = [row for row in self.table.above() if len(filled(row)) > 2 and has_number(row)]
        known = set(map(name_key, self.names)) if rows else set()
        for row in rows:
            ends = filled(
                cell for at, cell in enumerate(row) if at in (self.roles.at["from"], self.roles.at["to"])
            )
            if len(ends) == 2 and len(known.intersection(map(name_key, ends))) > has_number(ends):
                raise self.table.error(self.table.header_line, f"found arcs above this header too; {_JOIN}")

    def _settle_roles(self) -> None:
        roles, header, options = self.roles, self.table.header, self.roles.options
        prices = [at for at, found in roles.claims.items() if found.role == "cost"]
        # A gain turns the question round, so it neither yields to a cost under --maximize nor beats a weight.
        is_named = "cost" in options.columns or (roles.claimants("cost", Rank.NAME) and not options.maximize)
        if not is_named and any(is_gain(header[at]) for at in prices):
            roles.claims |= dict.fromkeys(prices, Claim("cost", Rank.WORDS))
        roles.settle(*NEEDED)
        hint = f", and where there are bounds {options.naming(*BOUNDS)}"
        if options.assign:
            hint = "; a matrix has just one column of labels, so delete any other"
        elif roles.claimants("capacity", Rank.NAME):
            hint = ""
        roles.require(*NEEDED, hint=hint)
        roles.settle(*BOUNDS)
        cost, spare = (
            roles.at["cost"],
            [at for at in roles.spare_numbers() if not headings.is_other_thing(header[at])],
        )
        if roles.claims[cost].rank == Rank.LAST and name_key(header[cost]) != "weight" and spare:
            raise roles.ask("cost", f"and {roles.shown([cost])} may be a load, not the cost", [cost, *spare])
        if "capacity" not in {*roles.at, *options.columns}:
            self._look_for_capacity(spare)

    def _look_for_capacity(self, spare: list[int]) -> None:
        """Nobody would miss a capacity whose heading we don't know."""
        roles, table = self.roles, self.table
        needed = [table.header[roles.at[role]] for role in NEEDED]
        # Headings that had to be explained are likely to hide one.
        if spare and roles.options.asking and not all(claim(cell, NEEDED) for cell in needed):
            raise roles.ask("capacity", "but none that is known as a capacity", spare)
        unknown = [at for at in spare if headings.is_unknown(table.header[at])]
        are_names = all(map(headings.is_name, needed, NEEDED))
        if not are_names and (likely := list(filter(table.has_gaps, unknown))):
            raise roles.ask("capacity", f"and the numbers under {roles.shown(likely)} may be limits", likely)
        for at in unknown:
            remedy = roles.options.column("capacity", roles.labels[at])
            roles.point_out(at, f"so no arc has a limit; if it is the capacity, add {remedy}")

    def _read(self) -> Routes:
        at, numbers = self.roles.at, TableNumbers(self.table)
        lines, tail, head = Lines(), Growing(), Growing()
        amounts = [role for role in _EMPTY if role in at]
        for rows in self.table.batches(list(at.values()), ends=True):
            ends = list(chain.from_iterable(zip(rows.cells[at["from"]], rows.cells[at["to"]], strict=True)))
            spelled = self._spellings.number(ends, rows.lines, (at["from"], at["to"]))
            lines.add(rows.lines)
            tail.add(spelled[0::2])
            head.add(spelled[1::2])
            for role in amounts:
                numbers.read(role, rows.cells[at[role]], rows.lines, at[role], _EMPTY[role])
        columns = numbers.columns(*amounts)
        capacity = columns.get("capacity") or repeated(UNLIMITED, lines.size)
        lower = columns.get("lower") or Decimals(zeros(lines.size))
        no_limit = is_minus_one(capacity)
        floor = picked(lower, no_limit)
        no_limit[no_limit] = ~is_minus_one(floor) & (floor.estimates() > -1)
        capacity = replaced(capacity, no_limit, UNLIMITED)

        def blame(arc: int, cause: str) -> InputError:
            return self.table.error(lines[arc], cause)

        return Routes(tail.array(), head.array(), columns["cost"], capacity, lower, blame)

    def has_flow_alone(self) -> bool:
        """Whether anything flows where no node has a requirement."""
        routes = self._routes
        pays = routes.cost.digits > 0 if self._gains else routes.cost.digits < 0
        if not (pays.any() or routes.lower.digits.any()):
            return False
        names, node_of = np.unique(list(map(name_key, self.names)), return_inverse=True)
        routes = routes._replace(tail=node_of[routes.tail], head=node_of[routes.head])
        network = assembled(routes, self._idle(names.tolist()), Meaning(gains=self._gains), ())
        result = solve(network, Parameters(aut=1))
        return result.status is Status.UNBOUNDED or (
            result.status is Status.OPTIMAL and bool(result.flow.any())
        )

    def network(self, listing: NodeTable | None, meaning: Meaning) -> Network:
        """The problem. This uses the arcs up, so it can be called only once."""
        options, routes = self.roles.options, self._routes
        self._expect_bounds_in_kind(listing)
        if not (listing or options.assign):
            self._expect_no_requirements()
        with blaming_node_file():
            nodes = Nodes(self._spellings, listing.listed if listing else None)
        node_of = nodes.add_arc_ends()
        for ends in routes.tail, routes.head:
            ends[:] = node_of[ends]
        names = nodes.shown()
        if listing:
            sites = listing.sites(names, routes)
            nodes.point_out_loose_ends(routes.tail, routes.head, sites.demand.digits != 0, node_of)
        elif options.assign:
            (starts, tail), (ends, head) = (np.unique(side, return_inverse=True) for side in routes[:2])
            sides = ([names[node] for node in side.tolist()] for side in (starts, ends))
            routes, sites = assignment(routes._replace(tail=tail, head=head + starts.size), *sides)
        else:
            sites = self._idle(list(names))
        read = [self.roles, *([listing.roles] if listing else [])]
        self._point_out_units(read)
        meaning = replace(
            meaning,
            gains=self._gains,
            assignment=options.assign,
            readings=(*(roles.reading() for roles in read), *meaning.readings),
            guesses=(*(guess for roles in read for guess in roles.guesses()), *meaning.guesses),
        )
        return assembled(routes, sites, meaning, [notice for roles in read for notice in roles.table.notices])

    def _point_out_units(self, read: list[Roles]) -> None:
        taken = (roles.labels[at] for roles in read for at in roles.at.values())
        if len(sizes := dict.fromkeys(chain.from_iterable(map(headings.sizes_in, taken)))) > 1:
            self.table.notice(None, f"the headings count in {listed([*sizes])}, but nothing is converted.")

    def _idle(self, names: list[str]) -> Sites:
        return Sites(names, repeated(0, len(names)), self._routes.blame)

    def _expect_bounds_in_kind(self, listing: NodeTable | None) -> None:
        """A minimum in money is a charge, unless money is what flows."""
        roles = self.roles
        if listing and any(listing.roles.is_in_money(side) for side in SIDES):
            return
        for role, at in roles.at.items():
            says_so = "capacity" in key(roles.labels[at]) or "bound" in key(roles.labels[at])
            if (
                role in BOUNDS
                and role not in roles.options.columns
                and roles.is_in_money(role)
                and not says_so
            ):
                raise roles.ask(role, f"and {roles.shown([at])} is in money, so it may be no bound", [at])

    def _expect_no_requirements(self) -> None:
        roles = self.roles
        sides = [at for at in roles.spare_numbers() if headings.is_requirement(roles.labels[at])]
        if sides and not self.has_flow_alone():
            fault = f"found {roles.shown(sides)} among the arcs' columns, but no node table"
            remedy = "list the nodes in a table of their own, with the columns node, supply and demand"
            raise self.table.error(self.table.header_line, f"{fault}; {remedy}")
