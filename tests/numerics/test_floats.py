"""The vectorised conversions between floats and decimals agree with Python's own."""

from decimal import Decimal

import numpy as np
import pytest

from minet.numerics.floats import nearest_floats, shortest_decimals


def samples(kind):
    rng = np.random.default_rng(1)
    info = np.finfo(kind)
    bits = np.frombuffer(rng.bytes(20_000 * info.bits // 8), kind)
    with np.errstate(all="ignore"):
        twos = np.ldexp(kind(1), np.arange(info.minexp - info.nmant, info.maxexp))
        tens = np.array([float(f"1e{k}") for k in range(-323, 309)]).astype(kind)
        edges = np.concatenate([twos, tens])
        values = np.concatenate(
            [
                bits,
                edges,
                np.nextafter(edges, kind(0)),
                np.nextafter(edges, kind(np.inf)),
                rng.random(5000).astype(kind),
                rng.normal(0, 1000, 5000).round(2).astype(kind),
                (rng.integers(0, 2**20, 5000) / 2**12).astype(kind),
                rng.integers(0, 2**62, 2000).astype(kind),
                np.array([0.0, -0.0, info.max], kind),
            ]
        )
    return values[np.isfinite(values)]


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.float16])
def test_a_float_becomes_its_shortest_decimal(kind):
    values = samples(kind)
    digits, places = shortest_decimals(values)
    found = [Decimal(f"{d}e{-p}") for d, p in zip(digits.tolist(), places.tolist(), strict=True)]
    assert found == [Decimal(str(value)) for value in values]


@pytest.mark.parametrize("places", [0, 1, 2, 9, 15, 18, 22, 23, 40, 250])
@pytest.mark.parametrize("bits", [10, 53, 56, 63])
def test_a_decimal_becomes_its_nearest_float(places, bits):
    scaled = np.random.default_rng(2).integers(-(2**bits) + 1, 2**bits - 1, 2000)
    scaled[:3] = 0, 3, -1
    assert nearest_floats(scaled, places).tolist() == [value / 10**places for value in scaled.tolist()]
