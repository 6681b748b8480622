"""What a kernel's cache key sees, and how kernels are called."""

from collections import namedtuple

import numpy as np
import pytest

from minet.compiling import code_cache
from minet.compiling.fingerprint import fingerprint
from minet.compiling.jit import kernel

SOURCE = """
import enum, types, typing, numpy as np
from minet.compiling.jit import compiled
LIMIT, TABLE, UNUSED = 10, np.array([1, 2]), 5
other = types.ModuleType("other"); other.SHIFT = 3
class Ending(enum.IntEnum): DONE = 4
class Pair(typing.NamedTuple):
    left: int
    right: int = 6
def times(factor):
    return compiled(lambda x: factor * x)
seven_times = times(7)
@compiled
def inner(x, more=8):
    return Pair(x + TABLE[0] + other.SHIFT).right + seven_times(more) - LIMIT  # a comment
def outer(x):
    return inner(x) * Ending.DONE.value
def elsewhere(): return 9
"""


def key(source):
    exec(source, space := {"__name__": "toy"})
    return fingerprint(space["outer"])


@pytest.mark.parametrize(
    "change", ["10>11", "[1, 2]>[1, 0]", "3>0", "4>0", "6>0", "7>0", "8>0", "- LIMIT>+ LIMIT", "left>first"]
)
def test_the_key_changes_with_anything_that_a_kernel_reaches(change):
    assert key(SOURCE.replace(*change.split(">"))) != key(SOURCE)


@pytest.mark.parametrize("change", ["5>0", "9>0", "a comment>another", "def outer>\n\ndef outer"])
def test_and_with_nothing_else(change):
    assert key(SOURCE.replace(*change.split(">"))) == key(SOURCE)


def left_of(pair):
    return pair.left


def test_a_tuple_whose_fields_have_moved_gets_code_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    for fields, left in ("left right", 1), ("right left", 2):
        monkeypatch.setitem(globals(), "Pair", pair := namedtuple("Pair", fields))
        assert kernel(left_of)(pair(1, 2)) == left


@kernel
def first(values):
    return values[0]


@kernel
def first_twice(values):
    return 2 * first(values)


def test_a_kernel_takes_new_types_and_calls_another():
    values = np.array([3, 4])
    assert (first(values), first(values[::-1]), first_twice(values)) == (3, 4, 6)


def test_a_damaged_file_is_not_loaded_and_old_versions_go(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    for version in range(12):
        code_cache.save(code_cache.Entry("kernel", "here", str(version)), b"code")
    files = [*(tmp_path / "minet").iterdir()]
    assert len(files) == 8
    entry = code_cache.Entry(*files[0].stem.split("-"))
    assert code_cache.load(entry) == b"code"
    files[0].write_bytes(files[0].read_bytes()[:-1])
    assert code_cache.load(entry) is None
