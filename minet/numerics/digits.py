"""A column of decimal numbers, and the arithmetic on it."""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.limits import UNLIMITED
from minet.network import Integers

Numbers = NDArray[Any]
Which = Integers | slice

ALL = slice(None)
MAX_EXPONENT = 900  # far beyond any float; a longer number could not be printed and read again

_POWERS = 10 ** np.arange(19, dtype=np.int64)
_FLOAT_POWERS = 10.0 ** np.arange(-323, 301)
_CHUNK = 2**16  # keeps the arrays in between small


class Decimals(NamedTuple):
    """A column of numbers, each digits * 10**-places. Floats has the same methods."""

    digits: Numbers  # int64, or Python ints if they must be; in a capacity, UNLIMITED means no limit
    places: int | NDArray[np.signedinteger[Any]] = 0  # negative for a number such as 1e30
    inexact: bool = False  # digits beyond 18 significant ones were dropped
    precision: float | None = None  # relative: 0 if every digit is meant, None for text
    rounding: str | None = None  # only the pickles of 0.1.0 have one

    @property
    def size(self) -> int:
        return self.digits.size

    def is_plain(self) -> bool:
        """Whether the digits are the numbers themselves, in 64 bits."""
        has_places = self.places if isinstance(self.places, int) else self.places.any()
        return not (has_places or self.inexact or self.digits.dtype == object)

    def is_unlimited(self) -> NDArray[np.bool_]:
        return np.asarray(self.digits == UNLIMITED)

    def negated(self) -> "Decimals":
        return self._replace(digits=-np.maximum(self.digits, -UNLIMITED))

    def doubt(self) -> float:
        """The relative precision if some number uses it up, as a float does that is printed in full, or 0."""
        precision = self.precision or 2.0**-51
        length = 10 ** min(int(-math.log10(precision)), 14)
        if not self.inexact and (
            self.precision == 0 or self.is_plain() or np.abs(self.digits).max(initial=0) < length
        ):
            return 0
        if not (places := self.needed_places()):
            return 0
        length *= 10 if places <= 4 and precision < 1e-9 else 1  # a large sum of money has 15 digits too
        long = self.digits[np.greater(self.places, 0) & ~self.is_unlimited()]
        while (long := long[np.abs(long) >= length]).size and not (long % 10).any():
            long = long // 10  # trailing zeros don't count
        return precision if long.size or self.inexact else 0

    def needed_places(self) -> int:
        """The fewest decimal places that hold every number."""
        places = max(self.places, 0) if isinstance(self.places, int) else int(self.places.max(initial=0))
        while places and not self._has_digits_beyond(places - 1):
            places -= 1
        return places

    def estimates(self) -> Numbers:
        """The numbers as floats, nearly. None is taken for larger than 1e300."""
        if isinstance(self.places, int) and 0 <= self.places < 300 and self.digits.dtype != object:
            return self.digits * 10.0**-self.places
        digits = np.clip(self.digits, -(10**300), 10**300) if self.digits.dtype == object else self.digits
        powers = _FLOAT_POWERS.take(self._shift(323, ALL), mode="clip")
        with np.errstate(over="ignore"):
            return np.asarray(np.clip(digits * powers, -1e300, 1e300), np.float64)

    def sizes(self) -> Numbers:
        return np.abs(self.estimates())

    def units(self, places: int, limit: int) -> Integers:
        """The numbers in units of 10**-places, rounded down, and clipped at plus and minus the limit."""
        if self.digits.dtype == object:
            return np.clip(self.exact(ALL, places), -limit, limit).astype(np.int64)
        if limit == UNLIMITED and isinstance(self.places, int) and self.places == places:
            return self.digits
        units, rooms = np.empty(self.size, np.int64), np.append(limit // _POWERS, 0)
        for start in range(0, self.size, _CHUNK):
            chunk = slice(start, start + _CHUNK)
            digits, shift = self.digits[chunk], self._shift(places, chunk)
            if (shift < 0).any():
                digits = digits // _POWERS.take(-shift, mode="clip") // np.where(shift < -18, 10, 1)
            room, scaled = rooms.take(shift, mode="clip"), digits * _POWERS.take(shift, mode="clip")
            units[chunk] = np.where(digits > room, limit, np.where(digits < -room, -limit, scaled))
        return units

    def exact(self, which: Which, places: int) -> Numbers:
        """The same for some of them, as Python ints of any size."""
        shift = np.atleast_1d(self._shift(places, which))
        digits: Numbers = self.digits[which].astype(object) * 10 ** np.maximum(shift, 0).astype(object)
        return digits // 10 ** np.maximum(-shift, 0).astype(object) if (shift < 0).any() else digits

    def shown(self, which: Which, places: int) -> Numbers:
        return self.exact(which, places)

    def text(self, index: int) -> str:
        """One number, for a message."""
        context = Context(19, Emin=MIN_EMIN, Emax=MAX_EMAX)
        exponent = int(np.broadcast_to(self._shift(0, ALL), self.size)[index])
        number = Decimal(int(self.digits[index])).scaleb(exponent, context).normalize(context)
        return format(number, "f" if -7 < number.adjusted() < 16 else "e")

    def _shift(self, places: int, which: Which) -> Integers:
        own = self.places if isinstance(self.places, int) else self.places[which]
        return places - np.asarray(own, np.int64)

    def _has_digits_beyond(self, places: int) -> bool:
        for start in range(0, self.size, _CHUNK):
            chunk = slice(start, start + _CHUNK)
            digits, excess = self.digits[chunk], -self._shift(places, chunk)
            rest = np.where(excess > 18, digits, digits % _POWERS.take(excess, mode="clip"))
            if ((rest != 0) & (digits != UNLIMITED)).any():
                return True
        return False


def nearest_floats(scaled: Numbers, places: int) -> Numbers:
    """The float nearest to each scaled / 10**places."""
    if scaled.dtype != object and places <= 22:
        floats = scaled.astype(np.float64)
        if not places or np.abs(floats).max(initial=0) < 2**53:
            return floats / float(10**places)  # both are exact, so the division rounds only once
    largest = int(np.finfo(np.float64).max) * 10**places
    return np.asarray(np.clip(scaled.astype(object), -largest, largest) / 10**places, np.float64)


def narrowed(scaled: Numbers) -> Numbers:
    """Whole numbers as int64, if they fit."""
    try:
        return scaled.astype(np.int64, copy=False)
    except OverflowError:
        return scaled
