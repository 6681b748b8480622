"""A column of floats: as decimals if people could have typed them all, and otherwise as it is."""

import math
from decimal import Context, Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.compiling.jit import compiled, kernel
from minet.limits import UNLIMITED
from minet.network import Integers
from minet.numerics.digits import Decimals, Numbers, Which

DOUBLE, SINGLE, HALF = 2.0**-52, 2.0**-23, 2.0**-10  # the precisions of float64, float32 and float16

_TENS = np.array([10**power for power in range(23)], np.float64)  # all that a float holds exactly
_LONG = -1  # in place of an entry's places
_MOST_MARKS = 16  # different numbers such as the largest float, which stand for "never" or "plenty"


class Floats(NamedTuple):
    """Finite floats, some of them long. A long one means its binary value, and a short one its decimal."""

    values: Numbers  # read-only float64; in a capacity, 2**63 means no limit
    precision: float  # of the type that they came in
    least: float
    most: float
    tiniest: float  # the least size other than 0
    is_long: bool  # for certain; floats of extreme sizes are not looked at

    @classmethod
    def of(cls, values: Numbers, precision: float) -> "Floats":
        """It takes over the array. `most` is NaN if an entry is not finite."""
        values.setflags(write=False)
        return cls(values, precision, *_extent(values, precision))

    @property
    def size(self) -> int:
        return self.values.size

    def is_plain(self) -> bool:
        return False

    def is_unlimited(self) -> NDArray[np.bool_]:
        return np.asarray(self.values == float(UNLIMITED))

    def negated(self) -> "Floats":
        return Floats.of(0 - self.values, self.precision)

    def doubt(self) -> float:
        return self.precision

    def needed_places(self) -> int:
        is_whole = not self.is_long and (self.values == np.rint(self.values)).all()
        return 0 if is_whole else 53 - math.frexp(self.tiniest)[1]

    def estimates(self) -> Numbers:
        return self.values

    def units(self, places: int, limit: int) -> Integers:
        """As for Decimals, but lower still by up to 2**-49 of each number."""
        units = np.empty(self.values.size, np.int64)
        _floor(self.values, 10.0**places, limit, units)
        return units

    def exact(self, which: Which, places: int) -> Numbers:
        values = self.values[which]
        mantissa, exponent = np.frexp(values)
        twos = exponent + (places - 53)
        whole = (mantissa * 2.0**53).astype(np.int64) >> np.maximum(-twos, 0)
        exact: Numbers = whole.astype(object) * 5**places << np.maximum(twos, 0).astype(object)
        digits, own = _shortened(values, DOUBLE)
        short = (own != _LONG).nonzero()[0]
        exact[short] = Decimals(digits, own).exact(short, places)
        return exact

    def shown(self, which: Which, places: int) -> Numbers:
        """As files show them: the shortest decimals that read back as the same floats."""
        context, values = Context(17), self.values[which].tolist()
        return np.fromiter((int(Decimal(repr(x)).scaleb(places, context)) for x in values), object)

    def text(self, index: int) -> str:
        return repr(float(self.values[index])).removesuffix(".0")


def as_typed(column: Floats) -> Decimals | Floats:
    """Decimals, if every float is whole or has at most 13 digits (a float32, 6), or is a mark."""
    if column.is_long:
        return column
    digits, places = _shortened(column.values, column.precision)
    if not places.any():
        return Decimals(digits, 0, False, column.precision)
    if (odd := (places == _LONG).nonzero()[0]).size:  # too large or too small for the kernel to tell
        kind, length = (np.float32, 6) if column.precision == SINGLE else (np.float64, 13)
        distinct = np.unique(column.values[odd])
        printed = []
        for value in distinct:
            printed.append(_printed(kind(value)))
            if abs(printed[-1][0]) >= 10**length:
                if abs(value) < 2**63 or distinct.size > _MOST_MARKS:
                    return column
                printed[-1] = _printed(value)  # a mark may be paid, so it keeps the digits of a double
        digits[odd], places[odd] = np.array(printed)[distinct.searchsorted(column.values[odd])].T
    is_uniform = (places == places[0]).all()
    return Decimals(digits, int(places[0]) if is_uniform else places, False, column.precision)


def _printed(value: np.floating[Any]) -> tuple[int, int]:
    """The digits and the places of its shortest decimal."""
    mantissa, exponent = np.format_float_scientific(value, unique=True).split("e")
    return int(mantissa.replace(".", "")), len(mantissa.partition(".")[2]) - int(exponent)


def _shortened(values: Numbers, precision: float) -> tuple[Integers, NDArray[np.int16]]:
    values.setflags(write=False)
    digits, places = np.empty(values.size, np.int64), np.empty(values.size, np.int16)
    _shorten(values, precision, digits, places)
    return digits, places


@compiled
def _is_extreme(value: float, precision: float) -> bool:
    return abs(value) > 2 / precision or 0 < abs(value) < 1e-9


@compiled
def _places(value: float, precision: float, likely: int) -> int:
    """At how many decimal places the float is short, or _LONG."""
    for attempt in range(-1, _TENS.size):
        count = likely if attempt < 0 else attempt
        digits = np.rint(value * _TENS[count])
        back = digits / _TENS[count]
        is_same = back == value or (precision == SINGLE and count > 0 and np.float32(back) == value)
        if is_same and (abs(digits) < (1e6 if precision == SINGLE else 1e13) or not count):
            return count
    return _LONG


@kernel
def _shorten(values: Numbers, precision: float, digits: Integers, places: Numbers) -> None:
    most = 0
    for index in range(values.size):
        value = values[index]
        if value == 2.0**63:
            digits[index], places[index] = UNLIMITED, 0
            continue
        count = _LONG if _is_extreme(value, precision) else _places(value, precision, most)
        digits[index] = 0 if count == _LONG else np.rint(value * _TENS[count])
        places[index], most = count, max(most, count)
    for index in range(values.size):  # the same places for all, as far as they allow it
        if 0 <= places[index] < most and abs(values[index]) * _TENS[most] < 1e18:
            digits[index] *= int(_TENS[most - places[index]]) if digits[index] else 0
            places[index] = most


@kernel
def _extent(values: Numbers, precision: float) -> tuple[float, float, float, bool]:
    count = 0
    for value in values:
        if not _is_extreme(value, precision):
            count = _places(value, precision, count)
        if count == _LONG:
            break
    # The bits of the sizes are in the same order as the sizes, and comparing those can be vectorised.
    gain = loss = 0
    tiniest = UNLIMITED
    for index in range(values.size):
        bits: Any = np.float64(values[index]).view(np.int64)
        size = bits & UNLIMITED
        gain, loss = max(gain, size if bits < 0 else 0), max(loss, bits)
        tiniest = min(tiniest, size if size else UNLIMITED)
    least, most = -np.int64(gain).view(np.float64), np.int64(loss).view(np.float64)
    greatest = most if least > -np.inf and most < np.inf else np.nan
    return least, greatest, np.int64(tiniest).view(np.float64) if gain or loss else 1.0, count == _LONG


@kernel
def _floor(values: Numbers, scale: float, limit: int, units: Integers) -> None:
    for index in range(values.size):
        scaled = values[index] * scale
        error = 0.0 if scale == 1 and abs(scaled) < 2.0**53 else 2.0**-50  # of the product
        lower = np.floor(scaled * (1 - error if scaled > 0 else 1 + error))
        unit = limit if lower >= limit else -limit if lower <= -limit else int(lower)
        units[index] = min(unit, -1) if values[index] < 0 else unit
