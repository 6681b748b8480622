"""Transportation problems from a cost matrix."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from minet.errors import EntryError, InputError
from minet.network import Integers
from minet.numerics.arrays import Column, number_column
from minet.numerics.digits import Decimals
from minet.problem import Matrix, Origin, Problem, problem_from


def transport(supply: Column, demand: Column, cost: Any) -> Problem:
    """The problem of shipping from the rows of a cost matrix to its columns.

    Supplies and demands are both given as amounts of 0 or more. Every entry of a dense matrix is a route,
    and every stored entry of a scipy.sparse one. The rows are the first nodes, the columns follow, and the
    arcs go row by row. Solution.plan() returns the flow as a matrix.
    """
    supplies, demands = _amounts("supply", supply), _amounts("demand", demand)
    shape = supplies.digits.size, demands.digits.size
    _check_labels("supply", supply, getattr(cost, "index", None))
    _check_labels("demand", demand, getattr(cost, "columns", None))
    rows, columns, costs, sparse_type = (
        _sparse(cost, shape) if hasattr(cost, "tocsr") else _dense(cost, shape)
    )
    try:
        numbers = {"cost": number_column("cost", costs), "demand": _requirements(supplies, demands)}
        return problem_from(rows, columns + shape[0], numbers, Origin(matrix=Matrix(shape, sparse_type)))
    except EntryError as error:
        index = error.index
        if error.field == "cost":
            cause = error.cause.replace("it out", "it out of a sparse matrix")
            raise InputError(f"cost[{rows[index]}, {columns[index]}]: {cause}") from None
        name, index = ("supply", index) if index < shape[0] else ("demand", index - shape[0])
        raise EntryError(name, index, error.cause.removeprefix("-")) from None


def _amounts(name: str, values: Column) -> Decimals:
    column = number_column(name, values)
    if (negative := column.digits < 0).any():
        index = int(negative.argmax())
        raise EntryError(name, index, f"found {column.text(index)}, expected an amount of 0 or more")
    return column


def _requirements(supplies: Decimals, demands: Decimals) -> Decimals:
    return Decimals(
        np.concatenate([-supplies.digits, demands.digits]),
        np.concatenate([np.broadcast_to(part.places, part.digits.shape) for part in (supplies, demands)]),
        supplies.inexact or demands.inexact,
        max(supplies.precision or 0, demands.precision or 0),
    )


def _check_labels(name: str, values: Column, labels: Any) -> None:
    """Entries are matched by position, which a pandas user may not expect."""
    own: Any = getattr(values, "index", None)
    if (
        hasattr(own, "equals")
        and hasattr(labels, "equals")
        and not own.equals(labels)
        and set(own) == set(labels)
    ):
        raise InputError(f"{name} has the labels of cost in another order; put both in the same order")


def _dense(cost: Any, shape: tuple[int, int]) -> tuple[Integers, Integers, Any, None]:
    matrix = _as_array(cost)
    _check_shape(matrix.shape, shape)
    rows, columns = np.arange(shape[0], dtype=np.int64), np.arange(shape[1], dtype=np.int64)
    return np.repeat(rows, shape[1]), np.tile(columns, shape[0]), matrix.ravel(), None


def _as_array(cost: Any) -> NDArray[Any]:
    """Nested lists and columns of several types stay objects, so that no int passes through a float."""
    if isinstance(cost, np.ma.MaskedArray):
        return cost
    if len(set(getattr(cost, "dtypes", ()))) > 1:
        cost = cost.astype(object)
    return np.asarray(cost, None if hasattr(cost, "__array__") else object)


def _sparse(cost: Any, shape: tuple[int, int]) -> tuple[Integers, Integers, Any, Any]:
    _check_shape(cost.shape, shape)
    matrix = cost.tocsr(copy=True)
    matrix.sum_duplicates()
    rows = np.repeat(np.arange(shape[0], dtype=np.int64), np.diff(matrix.indptr))
    return rows, matrix.indices.astype(np.int64), matrix.data, type(matrix)


def _check_shape(found: tuple[int, ...], shape: tuple[int, int]) -> None:
    if found != shape:
        raise InputError(
            f"cost has the shape {found}, expected {shape}: a row per supply and a column per demand"
        )
