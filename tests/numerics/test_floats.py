"""Columns of floats and of decimals agree with Python's own exact arithmetic."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from minet.numerics.arrays import number_column
from minet.numerics.digits import ALL, Decimals, nearest_floats
from minet.numerics.floats import Floats


def fractions(column, method):
    places = column.needed_places()
    return [Fraction(number, 10**places) for number in getattr(column, method)(ALL, places)]


def any_floats():
    values = np.frombuffer(np.random.default_rng(1).bytes(8 * 3000), np.float64)
    return np.append(values[np.isfinite(values)], [0.0, -0.0, 5e-324, -np.finfo(float).max, 1 / 3])


@pytest.mark.parametrize(("kind", "length"), [(np.float64, 13), (np.float32, 6), (np.float16, 3)])
def test_floats_that_people_could_type_are_their_decimals(kind, length):
    rng, reach = np.random.default_rng(2), int(np.log10(np.finfo(kind).max)) - length
    for exponents in rng.integers(-length, 1, 500), rng.integers(-reach, reach + 1, 500):
        texts = [f"{rng.integers(-(10**length) + 1, 10**length)}e{exponent}" for exponent in exponents]
        values = np.array(texts, float).astype(kind)
        expected = [Fraction(Decimal(str(value))) for value in values]
        assert fractions(number_column("cost", values), "exact") == expected


def test_a_long_float_means_its_binary_value_and_shows_as_its_shortest_decimal():
    values = any_floats().tolist()
    column = number_column("cost", [*values, 0.1])
    assert fractions(column, "exact") == [*map(Fraction, values), Fraction(1, 10)]
    assert fractions(column, "shown") == [Fraction(repr(value)) for value in [*values, 0.1]]
    assert (column.least, column.most, column.tiniest) == (min(values), max(values), 5e-324)


@pytest.mark.parametrize("places", [-280, -20, 0, 9, 17, 290])
def test_units_are_never_above_a_number_that_they_hold_and_hardly_below(places):
    rng, limit = np.random.default_rng(3), 2**58 + 1
    decimals = Decimals(
        rng.integers(-(2**63), 2**63, 999) >> rng.integers(64, size=999), rng.integers(-25, 25, 999) + places
    )
    for column in decimals, number_column("cost", any_floats()):
        for unit, number in zip(
            column.units(places, limit).tolist(), fractions(column, "exact"), strict=True
        ):
            right = min(max(math.floor(number * Fraction(10) ** places), -limit), limit)
            assert 0 <= right - unit <= (1 + abs(right) / 2**49) * isinstance(column, Floats)


@pytest.mark.parametrize("places", [0, 1, 2, 9, 15, 18, 22, 23, 40, 250])
@pytest.mark.parametrize("bits", [10, 53, 56, 63])
def test_a_decimal_becomes_its_nearest_float(places, bits):
    scaled = np.random.default_rng(2).integers(-(2**bits) + 1, 2**bits - 1, 2000)
    scaled[:3] = 0, 3, -1
    assert nearest_floats(scaled, places).tolist() == [value / 10**places for value in scaled.tolist()]
