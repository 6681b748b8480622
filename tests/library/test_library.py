"""The library's verbs and results."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import minet

CASES = Path(__file__).parents[1] / "cases"
COLUMNS = "tail", "head", "cost", "capacity", "lower", "demand"


@pytest.fixture
def small():
    return minet.Problem(
        tail=[0, 0, 1], head=[1, 2, 2], cost=[1, 5, 1], demand=[-4, 0, 4], capacity=[3, 9, 9]
    )


def random_problem(seed, m=60, n=500):
    rng = np.random.default_rng(seed)
    tail, head = rng.integers(0, m, (2, n))
    flow = rng.integers(0, 9, n) * (rng.random(n) < 0.3)
    demand = np.bincount(head, flow, m) - np.bincount(tail, flow, m)
    return minet.Problem(tail, head, rng.integers(-5, 99, n), demand, flow + rng.integers(0, 9, n))


def test_the_package_loads_lazily_and_lists_its_names():
    code = "import minet, sys; print('numpy' in sys.modules or 'numba' in sys.modules, *dir(minet))"
    shown = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert shown.split() == ["False", *sorted([*minet.__all__, "__version__"])]
    assert all(hasattr(minet, name) for name in minet.__all__) and not hasattr(minet, "slove")


def test_an_optimal_solution(small):
    solution = minet.solve(small)
    assert (solution.status, solution.objective, solution.flow.tolist()) == ("optimal", 11, [3, 1, 3])
    assert (solution.potential - solution.potential[0]).tolist() == [0, 4, 5]
    assert solution.reduced_cost.tolist() == [-3, 0, 0]
    assert solution.unmet.tolist() == solution.surplus.tolist() == [0, 0, 0]
    assert solution.bottleneck is solution.cycle is solution.rounding is None
    assert repr(solution) == "<minet.Solution: optimal, objective 11>"


def test_an_infeasible_solution_names_its_bottleneck(small):
    solution = minet.solve(small.replace(capacity=[9, 1, 2]))
    found = solution.bottleneck
    assert (solution.status, solution.unmet.tolist()) == ("infeasible", [-1, 0, 1])
    assert (found.nodes.tolist(), found.arcs.tolist()) == ([2], [1, 2])
    assert (found.shortfall, found.lacks_supply) == (1, True)


def test_an_unbounded_solution_names_its_cycle():
    solution = minet.solve(minet.Problem([0, 2, 1, 0], [1, 0, 2, 2], [1, -3, 1, 9], [0, 0, 0]))
    assert solution.status == "unbounded" and solution.cycle.tolist() in ([0, 2, 1], [2, 1, 0], [1, 0, 2])


def test_surplus_stays_or_leaves_by_a_loop(small):
    assert minet.solve(small.replace(demand=[-6, 0, 4])).surplus.tolist() == [2, 0, 0]
    solution = minet.solve(minet.Problem([0, 1], [1, minet.OUTSIDE], [1, 10], [-6, 4]))
    assert (solution.flow.tolist(), solution.objective) == ([6, 2], 26)


def test_only_a_trace_prints(small, capsys):
    minet.solve(small, msp=2)
    assert capsys.readouterr().out == ""
    minet.solve(small, msp=2, tra=1)
    assert "End of Phase-II" in capsys.readouterr().out


@pytest.mark.parametrize(
    "options",
    [
        {"msp": 3},
        {"mps": 1},
        {"npa": "1"},
        {"start": "med2.sol"},
        {"time_limit": -1},
        {"max_iterations": 1.5},
    ],
)
def test_bad_options_are_refused(small, options):
    with pytest.raises(minet.InputError):
        minet.solve(small, **options)


def test_a_path_is_not_a_problem():
    with pytest.raises(minet.InputError, match=r"must be a minet\.Problem, not str"):
        minet.solve("med2")


@pytest.mark.parametrize("scale", [1, 0.25, 1 / 3])
def test_replace_shares_the_other_columns(scale):
    problem = random_problem(1)
    problem = problem.replace(cost=problem.cost * scale, capacity=problem.capacity + 0.5 * (scale != 1))
    for name in "cost", "capacity", "demand":
        changed = problem.replace(**{name: getattr(problem, name) * 3})
        assert getattr(changed, name) == pytest.approx(getattr(problem, name) * 3)
        for other in set(COLUMNS) - {name}:
            assert np.shares_memory(*(getattr(one._network.image, other) for one in (changed, problem))), (
                other
            )


def test_replace_checks_the_new_column(small):
    with pytest.raises(minet.InputError, match="demand has 4 entries, but the problem has 3 nodes"):
        small.replace(demand=[-4, 0, 4, 0])
    with pytest.raises(minet.InputError, match="below the lower bound"):
        small.replace(lower=[4, 0, 0])


@pytest.mark.parametrize("step", [1, 0.25])
def test_a_chain_of_changes_solves_the_same_warm_as_cold(step):
    rng = np.random.default_rng(2)
    problem = random_problem(2)
    warm, counts = minet.solve(problem, aut=0), np.zeros(2)
    for name in ["cost", "capacity", "demand"] * 6:
        column = getattr(problem, name) + 0.0
        one, other = rng.choice(column.size, 2, replace=False)
        column[one] += 3 * step
        column[other] -= 3 * step * (name != "capacity")
        problem = problem.replace(**{name: column})
        warm, cold = minet.solve(problem, start=warm, aut=0), minet.solve(problem, aut=0)
        assert (warm.status, warm.objective) == (cold.status, cold.objective)
        minet.check(problem, warm)
        counts += warm.iterations, cold.iterations
    assert counts[0] < counts[1] / 5


def test_a_stopped_run_continues():
    problem = random_problem(3)
    stopped = minet.solve(problem, max_iterations=20, aut=0)
    assert (stopped.status, stopped.iterations) == ("stopped", 20)
    with pytest.raises(minet.CheckError):
        minet.check(problem, stopped)
    assert minet.solve(problem, start=stopped).objective == minet.solve(problem).objective


def test_a_start_with_other_arcs_is_refused():
    with pytest.raises(minet.InputError, match="arc"):
        minet.solve(random_problem(1), start=minet.solve(random_problem(2)))


@pytest.mark.parametrize("scale", [1, 1 / 3])
def test_problems_and_solutions_pickle(scale):
    problem = random_problem(4)
    problem = problem.replace(cost=problem.cost * scale)
    solution = minet.solve(problem)
    problem_again, solution_again = pickle.loads(pickle.dumps((problem, solution)))
    assert all(np.array_equal(getattr(problem_again, name), getattr(problem, name)) for name in COLUMNS)
    assert not problem_again.cost.flags.writeable and not solution_again.flow.flags.writeable
    assert minet.check(problem, solution_again)
    assert minet.solve(problem_again, start=solution_again).iterations == 0


def test_errors_pickle():
    with pytest.raises(minet.InputError) as raised:
        minet.Problem([0], [5], [1], [0])
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_solves_in_threads_share_no_state():
    base = random_problem(5, 400, 4000)
    start = minet.solve(base)
    problems = [base.replace(cost=np.roll(base.cost, shift)) for shift in range(12)]

    def flows(problem):
        return minet.solve(problem).flow.tolist(), minet.solve(problem, start=start).flow.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(flows, problems)) == list(map(flows, problems))


@pytest.mark.parametrize("name", ["plan.sol", "plan.csv", "plan.json"])
def test_check_proves_a_file_and_raises_for_another_problem(small, tmp_path, name):
    solution = minet.solve(small)
    solution.write(tmp_path / name)
    for given in solution, tmp_path / name, str(tmp_path / name):
        assert minet.check(small, given).startswith("PROVEN OPTIMAL")
        with pytest.raises(minet.CheckError, match="NOT PROVEN"):
            minet.check(small.replace(cost=[9, 5, 1]), given)


@pytest.mark.parametrize(("name", "to"), [("p.min", None), ("p", "minet"), ("p.txt", "dimacs")])
def test_a_written_problem_reads_back(small, tmp_path, name, to):
    small.write(tmp_path / name, to)
    again = minet.read(tmp_path / name)
    assert all(np.array_equal(getattr(again, column), getattr(small, column)) for column in COLUMNS)


def test_an_unknown_format_is_refused(small, tmp_path):
    with pytest.raises(minet.InputError, match="unknown format 'xml'"):
        small.write(tmp_path / "p", "xml")


def test_long_floats_survive_a_round_trip(tmp_path):
    rng = np.random.default_rng(7)
    supply, demand = (weights / weights.sum() for weights in rng.random((2, 9)))
    problem = minet.transport(supply, demand, rng.random((9, 9))).replace(capacity=[0.1] * 81)
    problem.write(tmp_path / "p.min")
    again, solution = minet.read(tmp_path / "p.min"), minet.solve(problem)
    assert all(np.array_equal(getattr(again, name), getattr(problem, name)) for name in COLUMNS)
    assert float(minet.solve(again).objective) == pytest.approx(float(solution.objective), rel=1e-12)
    solution.write(tmp_path / "p.sol")
    assert minet.check(again, tmp_path / "p.sol").startswith("PROVEN OPTIMAL")


def test_names_survive_a_change():
    problem = minet.read(CASES / "routes.csv", nodes=CASES / "sites.csv")
    changed = problem.replace(cost=problem.cost * 2)
    assert changed.names == problem.names and "Győr" in changed.names
    assert minet.solve(changed).objective == 2 * 545


def test_what_a_reader_points_out_is_a_warning(tmp_path):
    (tmp_path / "arcs.csv").write_text("from,to,cost\nWien,Graz,1\nwien,Linz,2\n")
    (tmp_path / "nodes.csv").write_text("node,demand\nWien,-1\nGraz,1\n")
    with pytest.warns(UserWarning, match="wien"):
        assert len(minet.read(tmp_path / "arcs.csv", tmp_path / "nodes.csv").names) == 3


def test_the_input_file_is_never_overwritten(small, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small.write("p.min")
    before = Path("p.min").read_bytes()
    changed = minet.read("p.min").replace(cost=[2, 2, 2])
    monkeypatch.chdir(tmp_path.parent)
    for writer in changed, minet.solve(changed):
        with pytest.raises(minet.InputError, match="never overwritten"):
            writer.write(tmp_path / "p.min")
    assert (tmp_path / "p.min").read_bytes() == before
