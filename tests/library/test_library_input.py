"""What the library accepts as a column, and that nothing unchecked gets past it."""

import array
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as numpy_strategies

import minet

DATA = {"tail": [0, 0, 1], "head": [1, 2, 2], "cost": [1, 5, 1], "demand": [-4, 0, 4], "capacity": [3, 9, 9]}


def problem(**changes):
    return minet.Problem(**DATA | changes)


def typed(kind):
    return lambda values: np.array(values, kind)


def series(kind):
    return lambda values: pd.Series(values, index=[7, 5, 6], dtype=kind)


FORMS = {
    "tuple": tuple,
    "array.array": lambda values: array.array("h", values),
    "dict values": lambda values: dict(enumerate(values)).values(),
    "numpy scalars": lambda values: [np.int8(values[0]), np.float32(values[1]), values[2]],
    "decimals": lambda values: [Decimal(f"{value}.00") for value in values],
    "fractions": lambda values: list(map(Fraction, values)),
    "strided": lambda values: np.repeat(values, 2)[::2],
    "reversed": lambda values: np.array(values[::-1])[::-1],
    "unaligned": lambda values: np.frombuffer(b"\0" + np.array(values).tobytes(), np.int64, offset=1),
    "nothing masked": lambda values: np.ma.array(values, mask=False),
    "index": pd.Index,
    **{kind: typed(kind) for kind in ["i1", "i4", ">i8", "f2", "f4", ">f8", "longdouble", "object"]},
    **{f"pandas {kind}": series(kind) for kind in ["int64", "Int32", "Float32", "category", "object"]},
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_column_gives_the_same_integers(form):
    made = minet.Problem(**{name: FORMS[form](values) for name, values in DATA.items()})
    for name, values in DATA.items():
        column = getattr(made, name)
        assert (column.tolist(), column.dtype) == (values, np.int64)
        assert column.flags.c_contiguous and column.flags.aligned
    objective = minet.solve(made).objective
    assert (objective, type(objective)) == (11, int)


@pytest.mark.parametrize(
    "capacity",
    [
        [2**62 + 1, math.inf, 9],
        [2**62 + 1, minet.UNLIMITED, 9.0],
        [np.uint64(2**62 + 1), np.uint64(2**64 - 1), np.int8(9)],
        [2**62 + 1, 10**400, 9],
        [2**62 + 1, Decimal("Infinity"), 9],
        np.array([2**62 + 1, 2**64 - 1, 9], np.uint64),
        pd.Series([2**62 + 1, math.inf, 9], dtype=object),
    ],
)
def test_large_integers_never_pass_through_floats(capacity):
    made = problem(capacity=capacity)
    assert made.capacity.tolist() == [2**62 + 1, minet.UNLIMITED, 9]
    assert minet.solve(made).rounding is None


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("cost", [1, math.nan, 1], r"cost\[1\]: found nan"),
        ("cost", np.array([1, 1, math.inf]), r"cost\[2\]: found inf.*leave it out"),
        ("cost", [1, Decimal("sNaN"), 1], r"cost\[1\]: found sNaN"),
        ("cost", [1, -math.inf, 1], r"cost\[1\]: found -inf"),
        ("cost", [1, 1, 10**5000], r"cost\[2\]: 1.0e\+5000 is out of range"),
        ("cost", [1, Decimal("1e-99999999"), 1], r"cost\[1\].*out of range"),
        ("cost", [1, "5", 1], r"cost\[1\]: found '5'"),
        ("cost", np.array(["1", "5", "1"]), r"cost\[0\]: found '1'"),
        ("cost", pd.Series(["1", "5", "1"]), r"cost\[0\]: found '1'"),
        ("cost", np.array([1, 5, 1j]), r"cost\[0\]"),
        ("cost", np.array([1, 5, 1], "m8[s]"), r"cost\[0\]"),
        ("cost", [1, np.timedelta64(5, "s"), 1], r"cost\[1\]"),
        ("cost", np.ma.array([1, 5, 1], mask=[0, 0, 1]), r"cost\[2\]: found a masked entry"),
        ("cost", pd.Series([1, None, 1], dtype="Int64"), r"cost\[1\]: found"),
        ("cost", [1, pd.NA, 1], r"cost\[1\]: found <NA>"),
        ("cost", [1, 5], "cost has 2 entries, but tail has 3"),
        ("cost", [[1], [5], [1]], r"cost\[0\]: found \[1\]"),
        ("cost", np.ones((3, 1)), r"shape is \(3, 1\)"),
        ("cost", np.int64(1), r"shape is \(\)"),
        ("cost", None, "not NoneType"),
        ("cost", "151", "not str"),
        ("cost", {1, 5, 2}, "not set"),
        ("cost", {0: 1, 1: 5, 2: 1}, "not dict"),
        ("capacity", 5, "not int"),
        ("capacity", [1, None, 1], r"capacity\[1\]: found None.*math.inf"),
        ("capacity", [1, -math.inf, 1], r"capacity\[1\]: found -inf"),
        ("capacity", [1, -1e30, 1], r"capacity\[1\].*is below"),
        ("capacity", [1, -0.5, 1], r"capacity\[1\].*-0.5 is below"),
        ("capacity", [0.5, 1], "capacity has 2 entries"),
        ("lower", [0, 0, math.inf], r"lower\[2\]: found inf"),
        ("lower", [4, 0, 0], r"capacity\[0\].*below the lower bound 4"),
        ("demand", [-(2**63), 0, 2**63], r"demand\[\d\].*too large"),
        ("demand", [-0.5, 0.5], r"head\[1\]: there is no node 2"),
        ("tail", [0, 0.5, 1], r"tail\[1\]: 0.5 is not a node number"),
        ("tail", [0, 2**64, 1], r"tail\[1\].*not a node number"),
        ("tail", [0, -1, 1], r"tail\[1\]: there is no node -1"),
        ("tail", [0, minet.OUTSIDE, 1], r"tail\[1\]"),
        ("tail", [False, False, True], r"tail\[0\]: found False"),
        ("head", np.ones(3, bool), r"head\[0\]: found True"),
        ("head", np.array([1, 2, 2**64 - 2**31], np.uint64), r"head\[2\]"),
    ],
)
def test_bad_data_are_refused_with_their_place(name, values, message):
    with pytest.raises(minet.InputError, match=message):
        problem(**{name: values})


@pytest.mark.parametrize("kind", [np.int64, np.float64])
def test_the_callers_arrays_are_neither_changed_nor_kept(kind):
    arrays = {name: np.array(values, kind) for name, values in DATA.items()}
    made = minet.Problem(**arrays)
    minet.solve(made)
    for name, values in arrays.items():
        assert values.tolist() == DATA[name]
        values[:] = 99
    assert minet.solve(made).objective == 11


@pytest.mark.parametrize("name", [*DATA, "lower"])
def test_a_problem_cannot_be_changed(name):
    made = problem(lower=[0, 1, 0])
    with pytest.raises(ValueError, match="read-only"):
        getattr(made, name)[0] = 99
    with pytest.raises(ValueError, match="WRITEABLE"):
        getattr(made, name).flags.writeable = True
    with pytest.raises(AttributeError):
        setattr(made, name, [0, 0, 0])


@pytest.mark.parametrize("demand", [[], [0], [-0.5, 0.0], np.zeros(0, "U1")])
def test_a_problem_may_have_no_arcs(demand):
    assert minet.solve(minet.Problem([], [], [], demand)).objective == 0


NUMBERS = st.one_of(
    st.integers(-9, 9),
    st.integers(-(2**65), 2**65),
    st.sampled_from([minet.UNLIMITED, minet.UNLIMITED - 1, -(2**63), 1e18, 1e30, 1 / 3, 0.1, math.inf]),
    st.floats(),
    st.floats(-10, 10),
    st.floats(width=32).map(np.float32),
    st.decimals(),
    st.fractions(),
)
ANYTHING = st.one_of(
    st.lists(NUMBERS | st.none() | st.text(max_size=2) | st.booleans(), max_size=4),
    numpy_strategies.arrays(numpy_strategies.scalar_dtypes(), st.sampled_from([(), 0, 3, 3, 3, (3, 1)])),
)
COLUMN_NAMES = st.sampled_from([*DATA, "lower"])
NUMBER_NAMES = st.sampled_from(["cost", "capacity", "lower", "demand"])


@pytest.mark.filterwarnings("error")
@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(
    st.dictionaries(COLUMN_NAMES, ANYTHING, max_size=1)
    | st.dictionaries(NUMBER_NAMES, st.lists(NUMBERS, min_size=3, max_size=3), min_size=1)
)
def test_any_columns_are_refused_or_solved_with_a_proof(changes):
    try:
        made = problem(**changes)
        solution = minet.solve(made)
    except minet.InputError as error:
        assert any(name in str(error) for name in [*DATA, "lower", "flow"])
    else:
        assert minet.check(made, solution).startswith(f"PROVEN {solution.status.upper()}")
