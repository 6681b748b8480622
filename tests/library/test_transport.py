"""Transportation problems from cost matrices."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import minet

COST = [[4, 6, 9], [5, 3, 8]]
PLAN = [[20, 0, 10], [0, 25, 15]]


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
        ([1, 1], [2], [[1], [math.inf]], r"cost\[1, 0\]: found inf.*sparse matrix"),
        ([1], [1, 0], np.ma.array([[1, 2]], mask=[[0, 1]]), r"cost\[0, 1\]: found a masked"),
        (pd.Series({"b": 1, "a": 2}), [3], pd.DataFrame([[1], [2]], index=["a", "b"]), "another order"),
    ],
)
def test_bad_data_are_refused_with_their_place(supply, demand, cost, message):
    with pytest.raises(minet.InputError, match=message):
        minet.transport(supply, demand, cost)


def test_another_problem_has_no_plan():
    with pytest.raises(minet.InputError, match=r"minet\.transport"):
        minet.solve(minet.Problem([0], [1], [1], [-1, 1])).plan()
