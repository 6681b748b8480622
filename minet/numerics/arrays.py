"""Lists, arrays and pandas columns as checked copies, and scaled integers as arrays in the user's units."""

import math
import reprlib
from collections.abc import Collection, Mapping, Set
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction
from typing import Any, NoReturn, Protocol

import numpy as np
from numpy.typing import NDArray

from minet.errors import EntryError, InputError
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.numerics.digits import Decimals
from minet.numerics.floats import nearest_floats, shortest_decimals
from minet.printable import decimal_text


class _Array(Protocol):
    def __array__(self) -> NDArray[Any]: ...


Column = Collection[Any] | _Array
Numbers = NDArray[Any]  # int64 in an integer problem, float64 in one with decimals

_MAX_EXPONENT = 30_000  # of a Decimal or a Fraction; places are 16-bit numbers


def node_column(name: str, values: Column) -> Integers:
    """A new int64 array of node numbers."""
    column = number_column(name, values)
    if column.is_plain():
        return column.digits
    wrong = column.sizes() > 1e18
    if not wrong.any():
        nodes, _, wrong = column.rounded(0)
    if wrong.any():
        index = int(wrong.argmax())
        raise EntryError(name, index, f"{column.text(index)} is not a node number")
    return nodes


def number_column(name: str, values: Column) -> Decimals:
    """The numbers, in arrays that the caller does not hold. Only a capacity may be infinite."""
    if type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind == "i":
        return _from_array(name, values)  # the usual case, for which numpy.ma need not be loaded
    if isinstance(values, np.ma.MaskedArray) and values.ndim == 1 and np.ma.is_masked(values):
        _refuse(name, int(np.ma.getmaskarray(values).argmax()), "a masked entry")
    if not hasattr(values, "__array__"):
        if not isinstance(values, Collection) or isinstance(values, str | bytes | Set | Mapping):
            raise InputError(f"{name} must be a list or an array of numbers, not {type(values).__name__}")
        return _from_objects(name, list(values))
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, but its shape is {array.shape}")
    if array.dtype.kind == "O" or not array.size:
        return _from_objects(name, array.tolist())
    if array.dtype.kind not in "iuf":
        _refuse(name, 0, _shown(array[0]))
    return _from_array(name, array)


def in_user_units(network: Network, scaled: Integers, places: int) -> Numbers:
    """A read-only array: the integers themselves if the network has no decimals, or else floats."""
    return read_only(nearest_floats(scaled, places) if has_decimals(network) else scaled)


def exact_number(network: Network, scaled: int, places: int) -> int | Decimal:
    return Decimal(decimal_text(scaled, places)) if has_decimals(network) else int(scaled)


def has_decimals(network: Network) -> bool:
    return bool(network.cost_places or network.flow_places)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view


def _from_array(name: str, array: NDArray[Any]) -> Decimals:
    if array.dtype.kind == "f":
        return _from_floats(name, array)
    if array.dtype.kind == "u" and array.max() > UNLIMITED:
        return _from_exact_numbers(name, array.tolist())
    return Decimals(array.astype(np.int64), precision=0)


def _from_floats(name: str, array: NDArray[np.floating[Any]]) -> Decimals:
    if array.itemsize > 8:  # no more than 18 digits could be kept, and a long double mostly holds a double
        with np.errstate(over="ignore"):
            array = array.astype(np.float64)
    unlimited = np.zeros(array.size, np.bool_)
    if name == "capacity":  # 2**63 is what UNLIMITED becomes in an array of floats
        unlimited = (array == np.inf) | (array == np.float64(UNLIMITED))
        array = np.where(unlimited, 0, array)
    if not (finite := np.isfinite(array)).all():
        index = int(finite.argmin())
        _refuse(name, index, str(array[index]))
    precision = float(np.finfo(array.dtype).eps)
    if np.abs(array).max() <= 2 / precision and np.array_equal(array, np.rint(array)):
        column = Decimals(array.astype(np.int64), precision=0)
    else:
        column = Decimals(*shortest_decimals(array), precision=precision)
    column.digits[unlimited] = UNLIMITED
    return column


def _from_objects(name: str, values: list[Any]) -> Decimals:
    """Converts each type by itself, so that an int never passes through a float."""
    kinds = dict.fromkeys(map(type, values))
    if len(kinds) == 1:
        return _from_one_type(name, values)
    kind_of = np.fromiter(map({kind: k for k, kind in enumerate(kinds)}.get, map(type, values)), np.int64)
    objects = np.fromiter(values, object, len(values))
    digits, places = np.empty(len(values), np.int64), np.empty(len(values), np.int16)
    inexact, precision = False, 0.0
    for kind in range(len(kinds)):
        where = np.flatnonzero(kind_of == kind)
        try:
            part = _from_one_type(name, objects[where].tolist())
        except EntryError as error:
            raise EntryError(name, int(where[error.index]), error.cause) from None
        digits[where], places[where] = part.digits, part.places
        inexact, precision = inexact or part.inexact, max(precision, part.precision or 0)
    return Decimals(digits, places, inexact, precision)


def _from_one_type(name: str, values: list[Any]) -> Decimals:
    first = values[0]
    if isinstance(first, bool | np.timedelta64):  # both pass for integers
        _refuse(name, 0, _shown(first))
    if isinstance(first, float | np.floating | np.integer):
        return _from_array(name, np.array(values))
    if isinstance(first, int):
        try:
            return Decimals(np.array(values, np.int64), precision=0)
        except OverflowError:
            pass
    if not isinstance(first, int | Decimal | Fraction):
        _refuse(name, 0, _shown(first))
    return _from_exact_numbers(name, values)


def _from_exact_numbers(name: str, values: list[int | Decimal | Fraction]) -> Decimals:
    context = Context(18, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
    digits, places = np.empty(len(values), np.int64), np.zeros(len(values), np.int16)
    for index, value in enumerate(values):
        if isinstance(value, Decimal) and not value.is_finite():
            if name != "capacity" or value.is_nan() or value < 0:
                _refuse(name, index, str(value))
            digits[index] = UNLIMITED
        elif -UNLIMITED <= value <= UNLIMITED and value == math.floor(value):
            digits[index] = int(value)
        else:
            number = (
                value if isinstance(value, Decimal) else context.divide(value.numerator, value.denominator)
            )
            number = context.plus(number)
            if abs(exponent := int(number.as_tuple().exponent)) > _MAX_EXPONENT:
                raise EntryError(name, index, f"{number:.1e} is out of range")
            digits[index], places[index] = int(context.scaleb(number, -exponent)), -exponent
    return Decimals(digits, places, context.flags[Inexact], 0)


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
