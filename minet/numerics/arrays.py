"""Lists, arrays and the columns of frames as checked copies, and scaled integers in the user's units."""

import math
import reprlib
from collections.abc import Collection, Iterable, Mapping, Set
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal, Inexact
from fractions import Fraction
from typing import Any, NoReturn, Protocol

import numpy as np

from minet.errors import EntryError, InputError
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.numerics.digits import MAX_EXPONENT, Decimals, Numbers, Which, narrowed, nearest_floats
from minet.numerics.floats import DOUBLE, HALF, SINGLE, Floats, as_typed


class _Array(Protocol):
    def __array__(self) -> Numbers: ...


Column = Collection[Any] | _Array
Given = Decimals | Floats


def plain_integers(values: Any) -> Integers | None:
    """A copy, in the usual case of an array of signed integers or a list of ints."""
    if type(values) is np.ndarray:
        return values.astype(np.int64) if values.dtype.kind == "i" and values.ndim == 1 else None
    try:
        return np.array(values, np.int64) if type(values) is list and {*map(type, values)} <= {int} else None
    except OverflowError:
        return None


def node_column(name: str, values: Column) -> Integers:
    """A new int64 array of node numbers."""
    column = number_column(name, values)
    if isinstance(column, Decimals) and column.is_plain():
        return column.digits
    numbers = column.estimates()
    if (wrong := (np.abs(numbers) > 1e15) | (numbers != np.rint(numbers))).any():
        raise EntryError(
            name, int(wrong.argmax()), f"{column.text(int(wrong.argmax()))} is not a node number"
        )
    return numbers.astype(np.int64)


def number_column(name: str, values: Column) -> Given:
    """The numbers, in arrays that the caller does not hold. Only a capacity may be infinite."""
    if (integers := plain_integers(values)) is not None:
        return Decimals(integers, precision=0)
    if not hasattr(values, "__array__"):
        if not isinstance(values, Collection) or isinstance(values, str | bytes | Set | Mapping):
            raise InputError(f"{name} must be a list or an array of numbers, not {type(values).__name__}")
        return _from_objects(name, list(values))
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, but its shape is {array.shape}")
    if array is not values and isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        _refuse(name, int(np.ma.getmaskarray(values).argmax()), "a masked entry")
    if array.dtype.kind == "O" or not array.size:
        return _from_objects(name, array.tolist())
    if array.dtype.kind == "f":
        return _from_floats(name, array)
    if array.dtype.kind not in "iu":
        _refuse(name, 0, _shown(array[0]))
    if array.max() > UNLIMITED:
        return _from_exact_numbers(name, array.tolist())
    return Decimals(array.astype(np.int64), precision=0)


def merged(size: int, parts: Iterable[tuple[Which, Given]]) -> Given:
    """A column with each part in its place. A later one overwrites an earlier one."""
    parts = list(parts)
    precision = max(part.precision or part.doubt() for _, part in parts)
    if any(isinstance(part, Floats) for _, part in parts) and all(_fits_floats(part) for _, part in parts):
        values = np.empty(size)
        for which, part in parts:
            values[which] = floats_of(part)
        return Floats.of(values, precision)
    decimals = [(which, _as_decimals(part)) for which, part in parts]
    digits = np.empty(size, np.result_type(*(part.digits for _, part in decimals)))
    places = np.empty(size, np.int16)
    for which, part in decimals:
        digits[which], places[which] = part.digits, part.places
    return Decimals(
        digits, places if places.any() else 0, any(part.inexact for _, part in decimals), precision
    )


def floats_of(column: Given, which: Which = slice(None)) -> Numbers:
    """The nearest floats. As among Floats, no limit is 2**63."""
    if isinstance(column, Floats):
        return column.values[which]
    places = column.needed_places()
    floats = nearest_floats(column.exact(which, places), places)
    return np.where(column.digits[which] == UNLIMITED, float(UNLIMITED), floats)


def in_user_units(network: Network, scaled: Numbers, places: int) -> Numbers:
    """A read-only array: the integers themselves if the network has no decimals, or else floats."""
    return read_only(nearest_floats(scaled, places) if has_decimals(network) else scaled)


def has_decimals(network: Network) -> bool:
    return bool(network.cost_places or network.flow_places)


def read_only(array: Numbers) -> Numbers:
    view = array.view()
    view.setflags(write=False)
    return view


def _fits_floats(column: Given) -> bool:
    """Whether no number lies beyond the range of floats."""
    if isinstance(column, Floats):
        return True
    sizes = column.sizes()[column.digits != 0]
    return bool(((sizes > 1e-300) & (sizes < 1e300)).all())


def _as_decimals(column: Given) -> Decimals:
    if isinstance(column, Decimals):
        return column
    return _from_exact_numbers(
        "", [UNLIMITED if x == 2**63 else Decimal(repr(x)) for x in column.values.tolist()]
    )


def _from_floats(name: str, array: Numbers) -> Given:
    with np.errstate(over="ignore"):  # a long double mostly holds a double, and a float16 a short decimal
        values = (array.astype(str) if array.itemsize == 2 else array).astype(np.float64)
    if name == "capacity":
        values[values == np.inf] = UNLIMITED
    floats = Floats.of(values, {2: HALF, 4: SINGLE}.get(array.itemsize, DOUBLE))
    if math.isnan(floats.most):
        index = int(np.isfinite(values).argmin())
        _refuse(name, index, str(array[index]))
    return as_typed(floats)


def _from_objects(name: str, values: list[Any]) -> Given:
    """Converts each type by itself, so that an int never passes through a float."""
    kinds = dict.fromkeys(map(type, values))
    if len(kinds) <= 1:
        return _from_one_type(name, values) if values else Decimals(np.zeros(0, np.int64))
    kind_of = np.fromiter(map({kind: k for k, kind in enumerate(kinds)}.get, map(type, values)), np.int64)
    objects, parts = np.fromiter(values, object, len(values)), []
    for kind in range(len(kinds)):
        where = np.flatnonzero(kind_of == kind)
        try:
            parts.append((where, _from_one_type(name, objects[where].tolist())))
        except EntryError as error:
            raise EntryError(name, int(where[error.index]), error.cause) from None
    return merged(len(values), parts)


def _from_one_type(name: str, values: list[Any]) -> Given:
    first = values[0]
    if isinstance(first, bool | np.timedelta64):  # both pass for integers
        _refuse(name, 0, _shown(first))
    if isinstance(first, float | np.floating | np.integer):
        return number_column(name, np.array(values))
    if (integers := plain_integers(values)) is not None:
        return Decimals(integers, precision=0)
    if not isinstance(first, int | Decimal | Fraction):
        _refuse(name, 0, _shown(first))
    return _from_exact_numbers(name, values)


def _from_exact_numbers(name: str, values: list[int | Decimal | Fraction]) -> Decimals:
    """Whole numbers keep all their digits, and others 18. A cost goes up, so that no cycle turns negative."""
    context = Context(18, ROUND_CEILING if name == "cost" else ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[])
    digits, places, largest = np.empty(len(values), object), np.zeros(len(values), np.int16), 10**MAX_EXPONENT
    for index, value in enumerate(values):
        if isinstance(value, Decimal) and not value.is_finite():
            if name != "capacity" or value.is_nan() or value < 0:
                _refuse(name, index, str(value))
            digits[index] = UNLIMITED
        elif -largest <= value <= largest and value == math.floor(value):
            digits[index] = int(value)
        else:
            number = context.divide(
                *(value.as_integer_ratio() if isinstance(value, Fraction) else (value, 1))
            )
            if abs(exponent := int(number.as_tuple().exponent)) > MAX_EXPONENT:
                raise EntryError(name, index, f"{number:.1e} is out of range")
            digits[index], places[index] = int(context.scaleb(number, -exponent)), -exponent
    return Decimals(narrowed(digits), places, context.flags[Inexact], 0)


def _shown(value: Any) -> str:
    return reprlib.repr(value.item() if isinstance(value, np.str_ | np.bool_) else value)


def _refuse(name: str, index: int, found: str) -> NoReturn:
    expected = {
        "tail": "a node number",
        "head": "a node number",
        "capacity": "a number, or math.inf for no limit",
        "cost": "a finite number (to forbid an arc, leave it out)",
    }.get(name, "a finite number")
    raise EntryError(name, index, f"found {found}, expected {expected}")
