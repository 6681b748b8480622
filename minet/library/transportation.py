"""Transportation problems from a cost matrix."""

import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from minet.errors import EntryError, InputError
from minet.files.sheets.frames import is_frame
from minet.library.float_matrix import float_matrix
from minet.library.labels import Labels, is_text, labels_of, node_names, positions
from minet.network import Integers
from minet.numerics.arrays import Column, Given, merged, number_column
from minet.numerics.decimals import network_of
from minet.numerics.digits import Numbers
from minet.numerics.floats import Floats
from minet.problem import Matrix, Origin, Problem


class _Entries(NamedTuple):
    """What a matrix holds, row by row."""

    shape: tuple[int, ...]
    values: Numbers
    cells: Integers | None = None  # row * columns + column, unless every cell has an entry
    sparse_type: Callable[..., Any] | None = None
    rows: Labels = None
    columns: Labels = None

    def only(self, kept: Numbers) -> "_Entries":
        return self._replace(
            values=self.values[kept], cells=kept.nonzero()[0] if self.cells is None else self.cells[kept]
        )


def transport(supply: Column, demand: Column, cost: Any) -> Problem:
    """The problem of shipping from the rows of a cost matrix to its columns.

    Supplies and demands are both given as amounts of 0 or more. An entry that is inf, masked, or not stored
    in a sparse matrix is no route. The rows are the first nodes, the columns follow, and the arcs go row by
    row. Where amounts and a frame both have text labels, they are matched by those. Solution.plan() returns
    the flow as a matrix.
    """
    if network := float_matrix(supply, demand, cost):
        return Problem._of(network, _origin(cost.shape, None))
    supplies, demands, entries = _amounts("supply", supply), _amounts("demand", demand), _entries(cost)
    rows, columns = shape = supplies.size, demands.size
    places: list[Any] = [slice(rows), slice(rows, None)]
    given = labels_of(supply), labels_of(demand)
    if (found := positions("supply", given[0], entries.rows)) is not None:
        places[0] = found
    if (found := positions("demand", given[1], entries.columns)) is not None:
        places[1] = found + rows
    if entries.shape != shape:
        raise InputError(
            f"cost has the shape {entries.shape}, expected {shape}: a row per supply and a column per demand"
        )
    entries, costs = _routes(entries)
    fields: dict[str, Any] = {
        "names": node_names(entries.rows or given[0], entries.columns or given[1], shape)
    }
    if entries.cells is None:
        fields["shape"] = shape
    else:
        fields |= {"tail": entries.cells // columns, "head": entries.cells % columns + rows}
    try:
        required = merged(rows + columns, [(places[0], supplies.negated()), (places[1], demands)])
        network = network_of(fields, {"cost": costs, "demand": required})
    except EntryError as error:
        name, place = ("supply", places[0]) if error.index < rows else ("demand", places[1])
        index = int((np.arange(rows + columns)[place] == error.index).argmax())
        raise EntryError(name, index, error.cause.removeprefix("-")) from None
    return Problem._of(network, _origin(shape, entries.sparse_type))


@lru_cache
def _origin(shape: tuple[int, int], sparse_type: Callable[..., Any] | None) -> Origin:
    return Origin(matrix=Matrix(shape, sparse_type))


def _amounts(name: str, values: Column) -> Given:
    column = number_column(name, list(values.values()) if isinstance(values, Mapping) else values)
    if (column.least if isinstance(column, Floats) else column.digits.min(initial=0)) < 0:
        index = int((column[0] < 0).argmax())
        raise EntryError(name, index, f"found {column.text(index)}, expected an amount of 0 or more")
    return column


def _routes(entries: _Entries) -> tuple[_Entries, Given]:
    """The entries that are not inf, and their costs."""
    try:
        return entries, number_column("cost", entries.values)
    except EntryError as error:
        fault, values = error, entries.values
    if values.dtype.kind == "f":
        kept = values != np.inf
    else:
        kinds = float, np.floating, Decimal
        kept = np.array(
            [not (isinstance(v, kinds) and str(v) in ("inf", "Infinity")) for v in values], np.bool_
        )
    if not kept.all():
        return _routes(entries.only(kept))
    row, column = divmod(
        fault.index if entries.cells is None else entries.cells[fault.index], entries.shape[1]
    )
    cause = fault.cause.replace(
        "a finite number (to forbid an arc, leave it out)", "a number, or inf for no route"
    )
    raise InputError(f"cost[{row}, {column}]: {cause}")


def _entries(cost: Any) -> _Entries:
    if type(cost) is np.ndarray:
        return _Entries(cost.shape, cost.ravel())
    if is_frame(cost):
        return _frame_entries(cost)
    if hasattr(cost, "tocsr") and len(cost.shape) == 2:
        matrix = cost.tocsr(copy=True)
        matrix.sum_duplicates()
        starts = np.arange(cost.shape[0], dtype=np.int64) * cost.shape[1]
        return _Entries(
            cost.shape, matrix.data, starts.repeat(np.diff(matrix.indptr)) + matrix.indices, type(matrix)
        )
    # Nested lists stay objects, so that no int passes through a float.
    entries = _entries(np.asarray(cost, None if hasattr(cost, "__array__") else object))
    is_masked = isinstance(cost, np.ma.MaskedArray) and np.ma.is_masked(cost)
    return entries.only(~np.ma.getmaskarray(cost).ravel()) if is_masked else entries


def _frame_entries(frame: Any) -> _Entries:
    """A frame of polars has no index, so there a first column of text holds the rows' labels."""
    headings: Labels = list(frame.columns)
    rows: Labels
    if hasattr(frame, "iloc"):
        rows, columns = list(frame.index), (frame.iloc[:, at] for at in range(frame.shape[1]))
    else:
        rows = frame.to_series(0).to_list() if frame.width else None
        frame, rows = (frame[:, 1:], rows) if is_text(rows) else (frame, None)
        columns = iter(frame.get_columns())
        headings = None if not rows and frame.columns[:1] == ["column_0"] else list(frame.columns)
    kinds = set(frame.dtypes)
    if len(kinds) <= 1 and not any(hasattr(kind, "fill_value") for kind in kinds):
        return _Entries(frame.shape, frame.to_numpy().ravel(), None, None, rows, headings)

    values, cells, hides_zeros = [], [], False
    for at, column in enumerate(columns):
        is_sparse = hasattr(column.dtype, "fill_value")
        stored = column.array.sp_index.indices.astype(np.int64) if is_sparse else np.arange(len(column))
        hides_zeros |= (
            is_sparse and stored.size < len(column) and str(column.dtype.fill_value) in ("0", "0.0")
        )
        values.append(column.array.sp_values if is_sparse else column.to_numpy())
        cells.append(stored * frame.shape[1] + at)
    if hides_zeros:
        warnings.warn(
            "cost is a sparse frame: an entry that is not stored is no route, although it shows as 0",
            stacklevel=4,
        )
    cell, is_mixed = np.concatenate(cells), len({part.dtype for part in values}) > 1
    if is_mixed:  # each number keeps its own type
        values = [np.fromiter(part, object) for part in values]
    order = cell.argsort()
    is_full = cell.size == frame.shape[0] * frame.shape[1]
    return _Entries(
        frame.shape, np.concatenate(values)[order], None if is_full else cell[order], None, rows, headings
    )
