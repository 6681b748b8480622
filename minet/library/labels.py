"""Matching supplies and demands to the rows and columns of a frame."""

import reprlib
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from minet.errors import InputError
from minet.files.sheets.assembling import two_sided
from minet.files.text.spelling import name_key
from minet.network import Integers

Labels = list[Any] | None


def labels_of(amounts: Any) -> Labels:
    """Those of a pandas series or of a dict."""
    return (
        list(amounts.index)
        if hasattr(amounts, "iloc")
        else list(amounts)
        if isinstance(amounts, Mapping)
        else None
    )


def positions(name: str, own: Labels, axis: Labels) -> Integers | None:
    """The row or column of each amount, or None if they go by position."""
    if own is None or axis is None or own == axis:
        return None
    if not (is_text(own) and is_text(axis)):
        if set(own) == set(axis):
            message = f"{name} has the labels of cost in another order, but only text labels are matched"
            warnings.warn(f"{message}: it is taken by position", stacklevel=3)
        return None
    side, place = "row" if name == "supply" else "column", {label: at for at, label in enumerate(axis)}
    for label in own:
        if label not in place:
            raise InputError(
                f"{name} has the label {label!r}, but cost has no such {side}: {reprlib.repr(axis)}"
            )
    listed = set(own)
    for label in axis:
        if label not in listed:
            raise InputError(f"cost has the {side} {label!r}, but {name} has no such label")
    if not len(own) == len(axis) == len(place):
        raise InputError(f"{name} cannot be matched to the {side}s of cost, since a label occurs twice")
    return np.array([place[label] for label in own], np.int64)


def is_text(labels: Labels) -> bool:
    return bool(labels) and all(isinstance(label, str) for label in labels or ())


def node_names(rows: Labels, columns: Labels, shape: tuple[int, int]) -> tuple[str, ...] | None:
    """A name for each node, if either side has text labels and they tell its nodes apart."""
    if not (is_text(rows) or is_text(columns)):
        return None
    sides = [
        list(map(str, labels or range(size))) for labels, size in zip((rows, columns), shape, strict=True)
    ]
    names = tuple(two_sided(*sides))
    return names if len(set(map(name_key, names)) - {""}) == len(names) else None
