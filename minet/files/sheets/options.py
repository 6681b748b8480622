"""What a user can say about how a problem is to be read, and the errors that ask for it."""

import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import NamedTuple

from minet.errors import InputError

NEEDED, BOUNDS, SIDES = ("from", "to", "cost"), ("capacity", "lower"), ("supply", "demand")
ARC_ROLES = *NEEDED, *BOUNDS
NODE_ROLES = "node", *SIDES, "node-capacity", "node-cost"
ROLES = *ARC_ROLES, *NODE_ROLES


@dataclass(frozen=True)
class ReadOptions:
    """--column, --assign and --maximize."""

    columns: Mapping[str, str] = field(default_factory=dict)  # each role's heading, or "" for none
    assign: bool = False
    maximize: bool = False
    library: bool = False  # remedies then name the keywords of minet.read, and no file is read unasked
    asking: bool = False  # somebody is answering questions, so one more is no bother

    def __post_init__(self) -> None:
        if not isinstance(self.columns, Mapping):
            raise InputError(f"columns must be a dict of headings by role, not {type(self.columns).__name__}")
        for role in self.columns:
            if role not in ROLES:
                raise InputError(f"there is no role {role!r} for a column; the roles are {', '.join(ROLES)}")
        headings = {role: "" if heading is None else str(heading) for role, heading in self.columns.items()}
        object.__setattr__(self, "columns", headings)

    def with_columns(self, columns: Mapping[str, str]) -> "ReadOptions":
        return replace(self, columns={**self.columns, **columns})

    def spelled(self, columns: Mapping[str, str]) -> str:
        """How the user would say this."""
        if self.library:
            return f"columns={dict(columns)!r}"
        return " ".join(f"--column {shlex.quote(f'{role}={heading}')}" for role, heading in columns.items())

    def column(self, role: str, heading: str) -> str:
        return self.spelled({role: heading})

    def naming(self, *roles: str) -> str:
        return self.spelled(dict.fromkeys(roles, "HEADING"))

    def flag(self, name: str) -> str:
        return f"{name}=True" if self.library else f"--{name}"


class NodeSources(NamedTuple):
    """Where the node table may come from. A workbook's own comes after the first of these."""

    given: object  # a path, a frame or None
    ask: Callable[[], str | None] | None
    beside: PathLike[str] | None  # a file that exists


class NodeFileError(InputError):
    """The node table is at fault, so it is worth asking for another."""


class Doubt(InputError):
    """A table can be read in several ways. The message ends with the options that would settle it."""

    def __init__(self, fault: str, remedy: str, question: str, choices: dict[str, ReadOptions]) -> None:
        super().__init__(fault, remedy, question, choices)
        self.fault, self.remedy = fault, remedy
        self.question = question
        self.choices = choices  # each answer, and the options with which to read again

    def __str__(self) -> str:
        return f"{self.fault}; {self.remedy}"
