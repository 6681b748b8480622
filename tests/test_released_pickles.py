"""What a release has pickled loads, whole, in every later one. Add to these samples; never change them."""

import gzip
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import minet

FOLDER = Path(__file__).parent / "released"
# Each file holds a problem and a solution: here are that solution's status and the problem's objective.
SAMPLES = {
    "0.1.0/pickles/integer": ("optimal", 11),
    "0.1.0/pickles/decimal": ("optimal", 100.075),
    "0.1.0/pickles/floats": ("optimal", 0.08433180233135254),
    "0.1.0/pickles/eased": ("optimal", 0.3),
    "0.1.0/pickles/named": ("optimal", 2.7),
    "0.1.0/pickles/dense": ("optimal", 365),
    "0.1.0/pickles/sparse": ("optimal", 365),
    "0.1.0/pickles/infeasible": ("infeasible", 9),
    "0.1.0/pickles/unbounded": ("unbounded", None),
    "0.1.0/pickles/stopped-guided": ("stopped", 2561),
    "0.1.0/pickles/stopped-automatic": ("stopped", 2561),
    "0.1.0/pickles/stopped-scaling": ("stopped", 1287),
    "0.1.0/pickles/stopped-working-set": ("stopped", 106),
    "0.2.0/pickles/refined-matrix": ("optimal", 0.8071838688734183),
    "0.2.0/pickles/huge-whole": ("optimal", 2**64 + 9),
    "0.2.0/pickles/stopped": ("stopped", 2561),
}


def loaded(name):
    return pickle.loads(gzip.decompress((FOLDER / f"{name}.pickle.gz").read_bytes()))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_pickle_opens_whole_and_serves_as_a_start(name, tmp_path):
    (problem, solution), (status, objective) = loaded(name), SAMPLES[name]
    assert solution.status == status and not (problem.cost.flags.writeable or solution.flow.flags.writeable)
    assert float(solution.objective) == pytest.approx(float(problem.cost @ solution.flow), rel=1e-12)
    assert solution.reduced_cost.size == solution.flow.size and solution.potential.size == problem.demand.size
    assert (solution.bottleneck is not None, solution.cycle is not None) == (
        status == "infeasible",
        status == "unbounded",
    )
    solution.write(tmp_path / "plan.json")
    if status != "stopped":
        for claim in solution, tmp_path / "plan.json", pickle.loads(pickle.dumps(solution)):
            assert minet.check(problem, claim).startswith(f"PROVEN {status.upper()}")
    for factor, aut in (1, 1), (1, 0), (2, 1):
        changed = problem.replace(cost=problem.cost * factor)
        again = minet.solve(changed, start=solution, aut=aut)
        assert again.status == status.replace("stopped", "optimal") and minet.check(changed, again)
        assert objective is None or float(again.objective) == pytest.approx(objective * factor, rel=1e-12)


def test_names_plans_and_the_numbers_as_given_are_kept():
    assert len(loaded("0.1.0/pickles/named")[0].names) == 3
    assert loaded("0.1.0/pickles/dense")[1].plan().tolist() == [[20, 0, 10], [0, 25, 15]]
    assert loaded("0.1.0/pickles/sparse")[1].plan().toarray().tolist() == [[20, 0, 10], [0, 25, 15]]
    assert loaded("0.1.0/pickles/eased")[0].demand.tolist() == [-1, 0.1 + 0.2]
    assert loaded("0.1.0/pickles/floats")[0].capacity.tolist() == [1 / 3] * 20


def test_a_stopped_solution_loads_before_anything_of_minet_is_imported():
    path = FOLDER / "0.1.0/pickles/stopped-scaling.pickle.gz"
    code = "import gzip, pickle, sys; print(pickle.load(gzip.open(sys.argv[1]))[1].status)"
    assert subprocess.check_output([sys.executable, "-c", code, path], text=True).strip() == "stopped"


@pytest.mark.parametrize("aut", [0, 1])
def test_the_engines_state_is_taken_up_by_its_own_release_and_troubles_no_other(aut, monkeypatch):
    problem = loaded("0.1.0/pickles/stopped-guided")[0]
    whole, stopped = minet.solve(problem, aut=aut), minet.solve(problem, aut=aut, max_iterations=5)
    stored = pickle.dumps(stopped)
    again = pickle.loads(stored)
    assert type(again._result.engine) is type(stopped._result.engine) is not type(None)
    assert len({minet.solve(problem, aut=aut, start=start).iterations for start in (stopped, again)}) == 1
    moved = pickle.loads(stored.replace(b"minet.engine", b"minet.gone__"))
    monkeypatch.setattr(minet, "__version__", "99.0")
    for solution in moved, pickle.loads(stored):
        assert solution._result.engine is None and np.array_equal(solution.flow, stopped.flow)
        assert minet.solve(problem, aut=aut, start=solution).objective == whole.objective
