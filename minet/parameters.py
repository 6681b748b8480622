"""The run parameters: one table behind the menu, the flags, completion and validation."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple, Self

from minet.errors import InputError


class Parameter(NamedTuple):
    """One row of the menu."""

    name: str
    low: int
    high: int | str  # a number, "n" for the number of arcs, or another parameter's name
    menu: str  # the range and the leader dots, as the guide prints them
    meaning: str
    chooses_pricing: bool  # setting such a parameter turns the automatic mode off


def _row(default: int, low: int, high: int | str, menu: str, meaning: str, pricing: bool = True) -> Any:
    return field(default=default, metadata={"row": (low, high, menu, meaning, pricing)})


@dataclass(frozen=True)
class Parameters:
    """The values in effect for a run."""

    msp: int = _row(1, 1, 2, "(1,2).....", "pricing: 1=sectional, 2=sequential")
    nsc: int = _row(1, 1, "n", "(1-n).....", "number of sectors")
    ksc: int = _row(1, 1, "nsc", "(1-nsc)....", "number of sectors to be scanned per iteration")
    kvc: int = _row(1, 1, "n", "(1-n).....", "number of candidates per sector")
    tra: int = _row(0, 0, 3, "(0-3).....", "level of iteration report", pricing=False)
    npa: int = _row(3, 0, 3, "(0-3).....", "strategic parameter of sequential pricing")
    deg: int = _row(0, 0, 1, "(0-1).....", "1=anti-degeneracy column selection, 0=no")
    aut: int = _row(1, 0, 1, "(0-1).....", "1=automatic pricing (fastest), 0=as set above", pricing=False)
    qvf: int = _row(0, 0, 1, "(0-1).....", "1=pass over columns sure to be degenerate, 0=no")

    def changed(self, changes: Mapping[str, Any], arcs: int) -> Self:
        """These values after the checked changes, for a problem with that many arcs.

        A pricing parameter sets aut=0 unless aut is among the changes, and ksc follows nsc down.
        """
        for name in changes:
            if name not in PARAMETERS:
                raise InputError(f"unknown parameter {name!r}; the parameters are {', '.join(PARAMETERS)}")
        values = self
        for name, row in PARAMETERS.items():  # in menu order, so nsc is known before ksc
            if name in changes:
                update = {name: values._checked(row, changes[name], arcs)}
                if row.chooses_pricing and "aut" not in changes:
                    update["aut"] = 0
                values = replace(values, **update)
        return replace(values, ksc=min(values.ksc, values.nsc))

    def _checked(self, row: Parameter, given: Any, arcs: int) -> int:
        try:
            value = operator.index(given)
        except TypeError:
            raise InputError(f"{row.name} must be a whole number, not {given!r}") from None
        if isinstance(row.high, int):
            high, source = row.high, ""
        else:
            high, source = max(arcs, 1) if row.high == "n" else getattr(self, row.high), f" ({row.high})"
        if not row.low <= value <= high:
            raise InputError(
                f"{row.name}={value} is out of range: it must be from {row.low} to {high}{source}"
            )
        return int(value)


PARAMETERS = {column.name: Parameter(column.name, *column.metadata["row"]) for column in fields(Parameters)}
