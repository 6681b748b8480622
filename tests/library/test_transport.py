"""Transportation problems from cost matrices."""

import math
import pickle
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import minet

COST = [[4, 6, 9], [5, 3, 8]]
PLAN = [[20, 0, 10], [0, 25, 15]]
LABELLED = pd.DataFrame([[4, 6], [5, 3]], index=["Leeds", "Hull"], columns=["x", "y"])


@pytest.mark.parametrize("form", [list, np.array, np.asfortranarray, pd.DataFrame])
def test_a_dense_matrix_gives_a_dense_plan(form):
    solution = minet.solve(minet.transport([30, 40], pd.Series([20, 25, 25]), form(COST)))
    assert (solution.plan().tolist(), solution.objective) == (PLAN, 365)


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_array, sparse.csc_matrix, sparse.lil_array])
def test_a_sparse_matrix_has_only_its_stored_routes(form):
    cost = form(sparse.coo_array(([0, 9, 1, 2, 8], ([0, 0, 1, 1, 1], [0, 2, 1, 1, 2]))).tocsr())
    stored = cost.nnz
    problem = minet.transport([30, 40], [20, 25, 25], cost)
    assert problem.cost.tolist() == [0, 9, 3, 8] and cost.nnz == stored
    plan = minet.solve(problem).plan()
    assert sparse.issparse(plan) and plan.toarray().tolist() == PLAN


def test_duplicate_entries_are_summed_as_scipy_does():
    assert minet.transport([1], [1], sparse.coo_array(([2, 3], ([0, 0], [0, 0])))).cost.tolist() == [5]


@pytest.mark.parametrize(
    "cost",
    [
        [[4, math.inf, 9], [math.inf, 3, 8]],
        np.array([[4, math.inf, 9], [math.inf, 3, 8]], np.float32),
        np.ma.masked_invalid([[4, math.nan, 9], [math.inf, 3, 8]]),
        np.ma.masked_equal([[4, 0, 9], [0, 3, 8]], 0),
        pd.DataFrame({0: [4, math.inf], 1: [math.inf, 3], 2: [9, 8]}),
        pd.DataFrame([[4, math.nan, 9], [math.nan, 3, 8]]).astype(pd.SparseDtype(float)),
    ],
)
def test_an_entry_that_is_inf_masked_or_not_stored_is_no_route(cost):
    problem = minet.transport([30, 40], [20, 25, 25], cost)
    assert problem.cost.tolist() == [4, 9, 3, 8] and minet.solve(problem).plan().tolist() == PLAN
    assert minet.solve(minet.transport([10, 60], [20, 25, 25], cost)).status == "infeasible"


def test_a_sparse_frame_that_shows_zeros_gets_a_warning():
    cost = pd.DataFrame([[4, 0], [5, 3]]).astype(pd.SparseDtype(int, 0))
    with pytest.warns(UserWarning, match="no route, although it shows as 0"):
        assert minet.solve(minet.transport([1, 1], [1, 1], cost)).objective == 7


@pytest.mark.parametrize("mark", [10**9, 1e30, sys.maxsize, 2**100, sys.float_info.max])
@pytest.mark.parametrize("step", [1, 0.25, 1 / 3])
def test_a_huge_cost_that_forbids_changes_nothing_else(mark, step):
    rng = np.random.default_rng(3)
    cost, is_forbidden = (
        (rng.permutation(144).reshape(12, 12) ** 3 * step).astype(object),
        np.tri(12, k=-2) > 0,
    )
    weights = rng.dirichlet(np.ones(12)) if step == 1 / 3 else np.ones(12)
    without, problem = (
        minet.transport(weights, weights, np.where(is_forbidden, m, cost))
        for m in (math.inf, mark * 10**6 if mark == 10**9 else mark)
    )
    expected, solution = minet.solve(without), minet.solve(problem)
    assert (
        solution.plan() == pytest.approx(expected.plan(), abs=1e-12)
        and solution.flow.dtype == expected.flow.dtype
    )
    assert float(solution.objective) == pytest.approx(float(expected.objective), rel=1e-12)
    assert (type(solution.objective), solution.rounding) == (type(expected.objective), expected.rounding)
    assert minet.check(problem, solution)


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("mark", [1e9, 1e30, math.inf])
def test_the_noise_of_weights_is_not_forced_over_a_forbidden_route(kind, mark):
    rng = np.random.default_rng(5)
    for _ in range(6):
        supply, demand = rng.dirichlet(np.ones(6), (2, 2)).reshape(2, 12)
        if kind is np.float32:  # the first halves differ, and the second ones don't
            supply[:6] = supply[:6].astype(kind)
        is_across = np.arange(12)[:, None] // 6 != np.arange(12) // 6
        solution = minet.solve(
            minet.transport(supply, demand, np.where(is_across, mark, rng.random((12, 12))))
        )
        assert solution.status == "optimal" and not solution.plan()[is_across].any()
        assert solution.plan().sum(axis=0) == pytest.approx(demand, abs=abs(sum(supply - demand)) + 2e-12)


def test_text_labels_are_matched_and_kept():
    for supply in pd.Series({"Hull": 2, "Leeds": 8}), {"Hull": 2, "Leeds": 8}, [8, 2]:
        solution = minet.solve(minet.transport(supply, pd.Series({"y": 3, "x": 7}), LABELLED))
        assert (solution.objective, solution.plan().tolist()) == (40, [[7, 1], [0, 2]])
        assert solution.arc_table()["from"] == ["Leeds", "Leeds", "Hull", "Hull"]
    square = pd.DataFrame([[0, 1], [1, 0]], index=["a", "b"], columns=["a", "c"])
    assert minet.transport([1, 1], [1, 1], square).names == ("a (from)", "b", "a (to)", "c")


def test_other_labels_go_by_position_with_a_warning_if_their_order_differs():
    with pytest.warns(UserWarning, match="by position"):
        problem = minet.transport(pd.Series([30, 40], [1, 0]), [20, 25, 25], pd.DataFrame(COST))
    assert problem.demand[:2].tolist() == [-30, -40] and problem.names is None


def test_a_polars_frame_may_mix_types_and_start_with_its_labels():
    cost = pl.DataFrame({"plant": ["Leeds", "Hull"], "x": [4, 5], "y": [6.0, 3.5]})
    problem = minet.transport({"Hull": 2, "Leeds": 8}, pl.Series([7, 3]), cost)
    assert problem.names == ("Leeds", "Hull", "x", "y") and minet.solve(problem).objective == 41


def test_a_full_matrix_needs_no_tails_and_heads_until_they_are_asked_for():
    problem = minet.transport([1 / 3, 2 / 3], [1 / 7, 2 / 7, 4 / 7], np.sqrt(COST))
    again = pickle.loads(pickle.dumps(problem.replace(cost=np.sqrt(COST).ravel() + 1)))
    for network in problem._network, problem._network.image, again._network.image:
        assert network.shape == (2, 3) and not {"tail", "head"} & vars(network).keys()
    assert (again.tail.tolist(), again.head.tolist()) == ([0, 0, 0, 1, 1, 1], [2, 3, 4] * 2)
    with pytest.raises(minet.InputError, match="cost has 5 entries, but tail has 6"):
        problem.replace(cost=[1] * 5)
    assert minet.solve(problem.replace(capacity=[0.3] * 6)).plan().max() <= 0.3


def test_float_assignments_agree_with_scipy():
    rng = np.random.default_rng(1)
    for size in 1, 2, 10, 80:
        cost = rng.normal(size=(size, size))
        plan = minet.solve(minet.transport(np.ones(size), np.ones(size), cost)).plan()
        assert plan.argmax(axis=1).tolist() == linear_sum_assignment(cost)[1].tolist()


def test_the_plan_survives_a_change_and_shows_unused_supply():
    solution = minet.solve(minet.transport([30, 40], [20, 25, 25], COST).replace(demand=[-30, -40, 5, 0, 0]))
    assert solution.plan().tolist() == [[5, 0, 0], [0, 0, 0]] and solution.surplus[:2].tolist() == [25, 40]


@pytest.mark.parametrize("form", [list, pd.DataFrame])
def test_large_integers_beside_floats_stay_exact(form):
    assert minet.transport([1], [1, 0], form([[2**55 + 1, 2.0]])).cost.tolist() == [2**55 + 1, 2]


@pytest.mark.parametrize(
    ("supply", "demand", "cost", "message"),
    [
        ([1, 1], [1, 1], COST, r"shape \(2, 3\), expected \(2, 2\)"),
        ([1, 1], [1, 1], [[1, 2], [3]], "shape"),
        ([1, 1], [1, 1], sparse.eye_array(3), "shape"),
        ([1, -1], [1], [[1], [1]], r"supply\[1\]: found -1"),
        ([1, 1e30], [1], [[1], [1]], r"supply\[1\]: 1e\+30 is too large"),
        ([1], [1, 1e30], [[1, 1]], r"demand\[1\]: 1e\+30 is too large"),
        ([1, 1], [2], [[1], [-math.inf]], r"cost\[1, 0\]: found -inf"),
        ([1], [1, 0, 0], np.array([[math.inf, 1, math.nan]]), r"cost\[0, 2\]: found nan.*inf for no route"),
        ([1], [1, 0, 0], np.ma.array([[1, 2, math.nan]], mask=[[1, 0, 0]]), r"cost\[0, 2\]: found nan"),
        ([1], [1, 0], [[1, None]], r"cost\[0, 1\]: found None"),
        ([1], [1], 5, "shape"),
        ([1], [1, 0], pl.DataFrame({"x": [1], "y": ["2"]}), r"cost\[0, 1\]: found '2'"),
        ([1, 1], [1, 1], pl.DataFrame({"x": [1, None], "y": [2.5, 1]}), r"cost\[1, 0\]: found"),
        (pd.Series({"Hul": 2, "Leeds": 8}), [7, 3], LABELLED, "supply has the label 'Hul'.*no such row"),
        ([2, 8], {"x": 10}, LABELLED, "cost has the column 'y', but demand has no such label"),
        (pd.Series([1, 1, 1], ["Hull", "Leeds", "Hull"]), [2, 1], LABELLED, "a label occurs twice"),
        ({"Hull": 1e30, "Leeds": 1}, [2, 1], LABELLED, r"supply\[0\]: 1e\+30 is too large"),
    ],
)
def test_bad_data_are_refused_with_their_place(supply, demand, cost, message):
    with pytest.raises(minet.InputError, match=message):
        minet.transport(supply, demand, cost)


def test_another_problem_has_no_plan():
    with pytest.raises(minet.InputError, match=r"minet\.transport"):
        minet.solve(minet.Problem([0], [1], [1], [-1, 1])).plan()
