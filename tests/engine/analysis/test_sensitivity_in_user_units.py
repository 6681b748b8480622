"""Sensitivity through the library: with decimals, a full matrix, and nodes that limit or cost."""

import math
from decimal import Decimal

import numpy as np
import pytest

import minet


def with_decimals(rng, folder):
    tail, head = rng.integers(0, 5, (2, 16))
    head[:2] = np.where(rng.integers(2), minet.OUTSIDE, head[:2])
    demand, lower = np.array([-2.5, -1.5, 0, 1.5, 0.5]), (rng.random(16) < 0.1) / 2
    return minet.Problem(
        tail, head, rng.integers(-9, 99, 16) / 100, demand, rng.integers(1, 6, 16) / 2, lower
    )


def full_matrix(rng, folder):
    return minet.transport([2, 1, rng.integers(2, 4)], [1, 2, 2], rng.integers(0, 9, (3, 3)) / 4)


def through_a_depot(rng, folder):
    lanes = "".join(f"{lane[0]},{lane[1]},{rng.integers(9)}\n" for lane in ("AH", "BH", "HC", "AC", "BC"))
    (folder / "lanes.csv").write_text("from,to,cost\n" + lanes)
    (folder / "sites.csv").write_text(
        "node,supply,demand,capacity,cost\nA,4,,3,\nB,4,,,\nH,,,2,0.5\nC,,5,,\n"
    )
    return minet.read(folder / "lanes.csv", folder / "sites.csv")


def optimum(problem, name, index, change):
    column = [Decimal(str(value)) for value in getattr(problem, name).tolist()]
    column[index] += change * (column[index] != minet.UNLIMITED)
    solution = minet.solve(problem.replace(**{name: column}))
    return solution.objective if solution.status == "optimal" else Decimal("inf")


@pytest.mark.parametrize("make", [with_decimals, full_matrix, through_a_depot])
def test_against_solving_again(make, tmp_path):
    problems = [make(np.random.default_rng(seed), tmp_path) for seed in range(6)]
    solved = [(problem, minet.solve(problem)) for problem in problems]
    solved = [(problem, solution) for problem, solution in solved if solution.status == "optimal"]
    assert len(solved) >= 3
    step = Decimal("0.0001")
    for problem, solution in solved:
        report, best = solution.sensitivity(), solution.objective
        for name, change, prices in (
            ("demand", step, report.demand_up),
            ("demand", -step, report.demand_down),
            ("capacity", step, report.capacity_up),
        ):
            true = [float((optimum(problem, name, at, change) - best) / step) for at in range(prices.size)]
            assert prices.tolist() == [-math.inf if price < -40 else price for price in true]
        for ends, outwards in (report.cost_low, -step), (report.cost_high, step):
            for arc in np.flatnonzero(np.isfinite(ends)):
                change, flow = Decimal(str(ends[arc])) - Decimal(str(problem.cost[arc])), solution.flow[arc]
                for further in 0, outwards:
                    kept = best + (change + further) * Decimal(str(flow))
                    assert (optimum(problem, "cost", arc, change + further) == kept) == (further == 0)
