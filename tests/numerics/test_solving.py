"""A wide network is solved in several runs of the engine, which must look like one."""

import pickle
import re

import numpy as np
import pytest

import minet
from minet.engine.analysis.sensitivity import arc_prices, cheapest_delivery
from minet.numerics.decimals import columns_of, network_of
from minet.numerics.narrowing import priced


def needing_rounds(size=12):
    """The first round sees few of these costs."""
    cost = 10 ** np.random.default_rng(1).uniform(-30, 30, (size, size))
    return minet.transport(np.full(size, 1 / 7), np.full(size, 1 / 7), cost)


@pytest.mark.parametrize("aut", [0, 1])
def test_a_limit_holds_for_all_the_rounds_together_and_is_never_passed_off_as_optimal(aut):
    problem = needing_rounds(8)
    whole = minet.solve(problem, aut=aut)
    for limit in range(0, whole.iterations, 3):
        stopped = minet.solve(problem, aut=aut, max_iterations=limit)
        assert stopped.iterations <= limit and (stopped.status == "stopped" or minet.check(problem, stopped))
        again = minet.solve(problem, start=pickle.loads(pickle.dumps(stopped)))
        assert float(again.objective) == pytest.approx(float(whole.objective), rel=2e-12)
    assert minet.solve(problem, aut=aut, max_iterations=whole.iterations).status == "optimal"


def test_a_run_that_is_stopped_while_the_noise_is_eased_is_not_called_infeasible():
    problem = minet.Problem([0], [1], [1], [-1, 0.1 + 0.2], [0.3])
    statuses = {minet.solve(problem, aut=0, max_iterations=limit).status for limit in range(9)}
    assert statuses == {"stopped", "optimal"}


def test_the_phase_lines_come_once_and_in_the_users_units(capsys):
    solution = minet.solve(needing_rounds(), aut=0, tra=1)
    output = capsys.readouterr().out
    ends = re.findall(r"End of (\S+): iterations (\d+), degenerate \d+, \w+ (\S+)", output)
    assert [(name, float(value)) for name, _, value in ends] == [
        ("Phase-I", 0),
        ("Phase-II", pytest.approx(float(solution.objective), rel=1e-12, abs=0)),
    ]
    assert sum(int(count) for _, count, _ in ends) == solution.iterations
    assert float(output.splitlines()[1].split()[4]) == pytest.approx(1 / 7)  # the first step


def test_duals_and_reduced_costs_are_in_the_users_units():
    problem = minet.Problem([0, 0, 0], [1, 1, 1], [1 / 3, 2 / 3, 1e30], [-1, 1], [1 / 7, 1, 1])
    solution = minet.solve(problem)
    assert np.diff(solution.potential) == pytest.approx(2 / 3, rel=1e-12)
    assert solution.reduced_cost == pytest.approx([-1 / 3, 0, 1e30], rel=1e-12, abs=0)
    short = minet.solve(problem.replace(capacity=[1 / 7, 1 / 3, 0]))
    assert float(short.bottleneck.shortfall) == pytest.approx(11 / 21) == short.unmet[1]


@pytest.mark.parametrize("unit", [1, 0.1, 1 / 3])
@pytest.mark.parametrize("huge", [1e9, 1e30])
def test_sensitivity_shows_neither_a_clipped_cost_nor_the_noise_of_amounts(unit, huge):
    cost, capacity = np.array([1, 2, 0, 5]) * unit + [0, 0, huge, 0], np.array([1, 2, 9, 0]) * unit
    solution = minet.solve(minet.Problem([0] * 4, [1] * 4, cost, [-5 * unit, 3 * unit], capacity))
    worth = solution.sensitivity()
    assert (worth.demand_up[1], worth.demand_down[1]) == pytest.approx((huge, -2 * unit), rel=1e-9)
    assert worth.capacity_up == pytest.approx([-unit, 0, 0, 0], abs=1e-9)
    assert worth.cost_high[:2] == pytest.approx([huge, huge]) and worth.cost_low[2] == pytest.approx(2 * unit)
    assert np.array_equal(priced(arc_prices, solution._result)[2], worth.cost_high)
    assert priced(cheapest_delivery, solution._result, 1) == (0, pytest.approx(huge))


@pytest.mark.parametrize("scale", [1e-200, 1e-3, 1, -1e9])
def test_the_short_cut_for_small_matrices_gives_the_same_network(scale):
    rng = np.random.default_rng(2)
    quick = minet.transport(
        rng.dirichlet([1] * 4), rng.dirichlet([1] * 7), scale * rng.random((4, 7))
    )._network
    general = network_of({"shape": (4, 7)}, columns_of(quick))
    for name, value in vars(general.image).items():
        found = getattr(quick.image, name)
        assert value <= found < 1.001 * value if name == "path_cost" else np.array_equal(found, value), name
    assert (quick.rounding, quick.ceiling, quick.precision) == (
        general.rounding,
        general.ceiling,
        general.precision,
    )


@pytest.mark.parametrize("unit", [0.25, 1 / 3])
def test_sensitivity_sees_costs_of_every_size_however_many_forbid(unit):
    cost = [unit, 2 * unit, 1e30, 1e300, 1e300, 1e300, 1e300]
    tail, head, capacity = [0] * 7, [1, 1, 1, 1, 2, 2, 2], [1, 2, 9, 9, 9, 9, 9]
    worth = minet.solve(minet.Problem(tail, head, cost, [-9, 3, 0], capacity)).sensitivity()
    assert worth.demand_up[1:] == pytest.approx([1e30, 1e300], rel=1e-9)
    assert (worth.demand_down[1], worth.capacity_up[0]) == pytest.approx((-2 * unit, -unit), rel=1e-12)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("huge", [1e30, np.finfo(float).max])
def test_a_huge_cost_that_is_paid_leaves_the_other_reduced_costs_as_they_are(huge):
    problem = minet.Problem([0, 1, 2, 2], [1, 2, 3, 3], [huge, huge, 1 / 3, 1], [-1, 0, 0, 1])
    solution = minet.solve(problem)
    assert solution.reduced_cost == pytest.approx([0, 0, 0, 2 / 3], rel=1e-9, abs=0)
    assert solution.sensitivity().cost_high[0] == np.inf


def test_sensitivity_ends_although_every_cost_is_near_the_largest_float():
    solution = minet.solve(minet.Problem([0, 0], [1, 1], [1e308 / 3, 1e308 / 7], [-1, 1]))
    assert solution.sensitivity().cost_high[1] == pytest.approx(1e308 / 3, rel=1e-12)
