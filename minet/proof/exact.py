"""Columns of decimals whose arithmetic never wraps: 64-bit while that is safe, and Python ints beyond."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minet.printable import decimal_text

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Exact:
    """The numbers digits / 10**places. A column of one number combines with a column of any length."""

    digits: NDArray[Any]  # int64 or object
    places: int = 0

    @staticmethod
    def of(digits: int, places: int = 0) -> "Exact":
        return Exact(np.array([digits], _dtype(abs(digits))), places)

    @staticmethod
    def joined(parts: Sequence["Exact"]) -> "Exact":
        places = max((part.places for part in parts), default=0)
        return Exact(np.concatenate([np.empty(0, np.int64), *(part._at(places) for part in parts)]), places)

    def __len__(self) -> int:
        return self.digits.size

    def __getitem__(self, which: NDArray[Any] | slice) -> "Exact":
        return Exact(self.digits[which], self.places)

    def __add__(self, other: "Exact") -> "Exact":
        places = max(self.places, other.places)
        left, right = self._at(places), other._at(places)
        return Exact(_holding(left, _size(left) + _size(right)) + right, places)

    def __neg__(self) -> "Exact":
        return Exact(-_holding(self.digits, _size(self.digits)), self.places)

    def __sub__(self, other: "Exact") -> "Exact":
        return self + -other

    def __mul__(self, other: "Exact") -> "Exact":
        digits = _holding(self.digits, _size(self.digits) * _size(other.digits)) * other.digits
        return Exact(digits, self.places + other.places)

    def __float__(self) -> float:
        return float(self.text())

    def __abs__(self) -> "Exact":
        return Exact(np.abs(_holding(self.digits, _size(self.digits))), self.places)

    def __lt__(self, other: "Exact") -> Mask:
        places = max(self.places, other.places)
        return self._at(places) < other._at(places)

    def __gt__(self, other: "Exact") -> Mask:
        return other < self

    def differs(self, other: "Exact") -> Mask:
        places = max(self.places, other.places)
        return np.asarray(self._at(places) != other._at(places))

    def only(self, where: Mask) -> "Exact":
        """These numbers where the mask is set, and 0 elsewhere."""
        return Exact(np.where(where, self.digits, 0), self.places)

    def sum(self) -> "Exact":
        return Exact.of(int(self._summable().sum()), self.places)

    def largest(self) -> "Exact":
        """Or 0, if that is larger."""
        return Exact.of(int(self.digits.max(initial=0)), self.places)

    def sums_by(self, groups: NDArray[Any], count: int) -> "Exact":
        """The sum of each group, for groups numbered from 0 to count - 1."""
        digits = self._summable()
        sums = np.zeros(count, digits.dtype)
        np.add.at(sums, groups, digits)
        return Exact(sums, self.places)

    def dot(self, other: "Exact") -> "Exact":
        used = self.digits != 0
        return (self[used] * other[used]).sum()

    def text(self, index: int = 0) -> str:
        return decimal_text(self.digits[index], self.places)

    def _at(self, places: int) -> NDArray[Any]:
        """The digits for at least as many places as these have."""
        if places == self.places:
            return self.digits
        factor: int = 10 ** (places - self.places)
        return np.asarray(_holding(self.digits, max(_size(self.digits), 1) * factor) * factor)

    def _summable(self) -> NDArray[Any]:
        return _holding(self.digits, _size(self.digits) * len(self))


def _size(digits: NDArray[Any]) -> int:
    return max(int(digits.max(initial=0)), -int(digits.min(initial=0)))


def _dtype(size: int) -> type:
    return np.int64 if size < 2**63 else object


def _holding(digits: NDArray[Any], size: int) -> NDArray[Any]:
    """The digits in a type that can hold a result of that size too."""
    return digits if _dtype(size) is np.int64 else digits.astype(object, copy=False)


ZERO = Exact.of(0)
