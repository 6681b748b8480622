"""Floats are proven to the tolerances that are promised for them, and to no wider ones."""

import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import minet
from minet.proof import claim_of, prove
from minet.proof.exact import Exact

ROUNDED = Path(__file__).parents[1] / "released" / "0.1.0" / "rounded"
THIRD = 1 / 3


def exact(values):
    return Exact(np.array([int(Decimal(repr(float(x))).scaleb(60)) for x in values], object), 60)


def verdict(problem, flow, potential, unmet=(0, 0), status="optimal"):
    """On a claim that says no more than this."""
    claim = claim_of(minet.solve(problem)._result)
    arcs = claim.arcs._replace(flow=exact(flow), state=None)
    nodes = claim.nodes._replace(potential=exact(potential), unmet=exact(unmet), surplus=None)
    unsaid = dict.fromkeys(["objective", "phase_one_duals", "bottleneck", "cycle"])
    return prove(
        problem._network, replace(claim, arcs=arcs, nodes=nodes, status=minet.Status(status), **unsaid)
    )


@pytest.mark.parametrize(("excess", "holds"), [(5e-13, True), (2e-12, False)])
@pytest.mark.parametrize("forbidden", [1, 1e30])
def test_a_dearer_flow_passes_only_within_the_tolerance(excess, holds, forbidden):
    problem = minet.Problem([0] * 3, [1] * 3, [THIRD, THIRD * (1 + excess), forbidden], [-1, 1])
    for dual in problem.cost[:2]:
        found = verdict(problem, [0, 1, 0], [0, dual])
        assert found.proven == holds and ("tolerances" if holds else "reduced cost") in found.message


def test_the_least_gain_round_an_unlimited_cycle_is_not_excused():
    problem = minet.Problem([0, 1], [1, 0], [THIRD, -THIRD - 1e-14], [-1, 1])
    assert "reduced cost" in verdict(problem, [1, 0], [0, THIRD]).message


@pytest.mark.parametrize(
    ("imbalance", "error", "holds"),
    [(0, 5e-13, True), (0, 2e-12, False), (1e-7, 9e-8, True), (1e-7, 2e-7, False)],
)
def test_a_balance_holds_to_the_imbalance_and_a_trace_more(imbalance, error, holds):
    problem = minet.Problem([0], [1], [1], [-THIRD, THIRD * (1 + imbalance)])
    assert verdict(problem, [THIRD * (1 + error)], [0, 1]).proven == holds


def test_bounds_have_no_tolerance():
    problem = minet.Problem([0], [1], [1], [-THIRD, THIRD], [THIRD])
    assert "above the capacity" in verdict(problem, [np.nextafter(THIRD, 1)], [0, 1]).message


@pytest.mark.parametrize(("imbalance", "holds"), [(1e-7, False), (1e-5, True)])
def test_totals_that_count_as_balanced_are_no_proof_of_infeasibility(imbalance, holds):
    problem = minet.Problem([0], [1], [1], [-THIRD, THIRD * (1 + imbalance)])
    assert verdict(problem, [THIRD], [1, 1], [0, THIRD * imbalance], "infeasible").proven == holds


def test_a_matrix_is_screened_and_a_wrong_plan_still_shows():
    rng = np.random.default_rng(1)
    problem = minet.transport(*rng.dirichlet(np.ones(9), 2), rng.random((9, 9)))
    solution, other = minet.solve(problem), minet.solve(problem.replace(cost=rng.random(81)))
    assert minet.check(problem, solution).startswith("PROVEN OPTIMAL")
    with pytest.raises(minet.CheckError, match="another problem"):
        minet.check(problem, other)
    forged = type(solution._result)(problem._network, other._result.image)
    with pytest.raises(minet.CheckError, match="do not show them to be optimal"):
        minet.check(problem, minet.Solution(forged, solution._origin))


@pytest.mark.parametrize("ending", ["txt", "csv", "json"])
def test_files_keep_duals_that_no_float_holds(tmp_path, ending):
    rng = np.random.default_rng(2)
    problem = minet.transport([1] * 8, [1] * 8, 10 ** rng.uniform(-40, 40, (8, 8)))
    minet.solve(problem).write(tmp_path / f"plan.{ending}")
    problem.write(tmp_path / "problem.min")
    for again in problem, minet.read(tmp_path / "problem.min"):
        assert minet.check(again, tmp_path / f"plan.{ending}").startswith("PROVEN OPTIMAL")


@pytest.mark.parametrize("ending", ["txt", "csv", "json"])
def test_what_0_1_0_saved_is_proven_for_its_own_problem_only(ending):
    problem, path = minet.read(ROUNDED / "floats.min"), ROUNDED / f"floats-solution.{ending}"
    assert minet.check(problem, path).endswith("as they were rounded.")
    for name in "cost", "demand", "capacity":
        with pytest.raises(minet.CheckError, match="another problem"):
            minet.check(problem.replace(**{name: getattr(problem, name) * (1 + 1e-7)}), path)


def test_a_forged_solution_does_not_pass_for_one_that_0_1_0_saved(tmp_path):
    text = (ROUNDED / "floats-solution.json").read_text()
    (tmp_path / "plan.json").write_text(re.sub(r'"potential": [-.\d]+', '"potential": 7', text, count=1))
    with pytest.raises(minet.CheckError):
        minet.check(minet.read(ROUNDED / "floats.min"), tmp_path / "plan.json")


def test_so_are_its_solutions_of_float32_and_of_frames():
    weights, cost = np.float32([0.11, 0.27, 0.35]), np.sqrt(np.float32([[1, 2], [5, 3], [7, 11]]))
    single = minet.transport(weights / weights.sum(), np.float32([1 / 3, 2 / 3]), cost)
    assert minet.check(single, ROUNDED / "single-solution.json").endswith("as they were rounded.")
    frame = pd.DataFrame([[4, 6], [5, 3]], index=["Leeds", "Hull"], columns=["x", "y"])
    assert minet.check(minet.transport([8, 2], [7, 3], frame), ROUNDED / "frame-solution.json")


def test_a_table_is_proven_optimal_although_its_cycles_cost_nothing_but_for_the_last_digits(tmp_path):
    tail, head = np.nonzero(1 - np.eye(4))
    for height in np.random.default_rng(3).random((12, 4)):
        problem = minet.Problem(tail, head, height[head] - height[tail], [-3, 1, 1, 1])
        minet.solve(problem).write(tmp_path / "plan.sol")
        assert minet.check(problem, tmp_path / "plan.sol").startswith("PROVEN OPTIMAL")


def test_the_first_release_also_rounded_circulations_and_long_decimals(tmp_path):
    long, path = Decimal("2.9499983923971906"), tmp_path / "plan.txt"
    circulation = minet.Problem([0, 1], [1, 0], [1, THIRD], [0, 0], [THIRD, 1e-5 / 7])
    path.write_text(
        "1 1 2 0 0.3333333333333333 1 0\n2 2 1 0 0.000001428571428572 0.3333333333333333 0\n"
        "-1 0 B 0 0 0\n-2 0 B 0 0 0\n"
    )
    assert minet.check(circulation, path).endswith("as they were rounded.")
    problem = minet.Problem([0, 0], [1, 1], [1, 2], [-long, long], [10**6, 1])
    path.write_text(
        "1 1 2 B 2.949998392397 1000000 1 0\n2 1 2 0 1 2 0\n"
        "-1 1 0 -2.949998392398 0\n-2 -1 0 2.949998392397 1\n"
    )
    assert minet.check(problem, path).endswith("as they were rounded.")
    with pytest.raises(minet.CheckError, match="another problem"):
        minet.check(problem.replace(demand=[-long, long - Decimal("1e-9")]), path)


def test_the_first_release_rounded_noise_away_beside_flow_that_circles(tmp_path):
    noise, path = 0.1 + 0.2 - 0.3, tmp_path / "plan.txt"
    problem = minet.Problem([0, 1, 2], [1, 2, 0], [-3, 1, 1], [-noise, 0, noise], [420, 960, 960])
    path.write_text(
        "1 1 2 U 420 420 -3 1\n2 2 3 B 420 960 1 0\n3 3 1 B 420 960 1 0\n"
        "-1 0 0 0 2\n-2 0 B 0 0 0\n-3 0 0 0 1\n"
    )
    assert minet.check(problem, path).endswith("as they were rounded.")
    with pytest.raises(minet.CheckError, match="another problem"):
        minet.check(problem.replace(demand=[-1e-9 / 3, 0, 1e-9 / 3]), path)
