"""minet compare and its plot."""

import random
import re
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from minet.cli.comparison import MAX_POINTS, Curves, traced
from minet.engine.watcher import Iteration
from minet.files.problem_files import read_network
from minet.numerics import solving
from minet.parameters import Parameters
from minet.report import Run
from minet.result import Status
from tests.support.command_line import folder, in_folder, minet  # noqa: F401

pytestmark = in_folder


def rows(out):
    return [line.split() for line in out.split("\n\n")[0].splitlines()[1:]]


def tamper_with_sequential_runs(monkeypatch, change):
    solve = solving.solve

    def tampered(network, parameters, **options):
        result = solve(network, parameters, **options)
        return change(result) if parameters.msp == 2 else result

    monkeypatch.setattr(solving, "solve", tampered)


def test_the_usual_settings_agree_and_the_fastest_is_marked():
    status, out, err = minet("compare", "med2")
    table = rows(out)
    settings = [row[1] for row in table]
    assert (status, err) == (0, "")
    assert {*(f"msp=2,npa={npa}" for npa in range(4)), "msp=1,nsc=37,kvc=38,deg=1", "aut=1"} < set(settings)
    assert {row[-1] for row in table} == {"48630"}
    (marked,) = [row for row in table if row[-2].startswith("*")]
    assert float(marked[-2][1:]) == min(float(row[-2].lstrip("*")) for row in table)
    assert f"* Fastest: {marked[1]}\n" in out
    assert max(map(len, out.splitlines())) <= 80
    again = rows(minet("compare", "med2", *settings).out)
    assert [row[:-2] for row in again] == [row[:-2] for row in table]


@pytest.mark.parametrize("problem", ["infeasible", "unbounded", "empty"])
def test_problems_without_an_optimum_or_without_arcs(problem):
    Path("empty").write_text("1 0\n0\n")
    status, out, _ = minet("compare", problem, "--plot", "runs.png")
    assert status == 0
    assert f"runs agree: {problem.replace('empty', 'optimal, objective 0')}\n" in out
    assert Path("runs.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("change", [{"objective": 38}, {"status": Status.INFEASIBLE}])
def test_different_results_fail_loudly(change, monkeypatch):
    tamper_with_sequential_runs(monkeypatch, lambda result: replace(result, **change))
    status, out, err = minet("compare", "small", "aut=1", "msp=2")
    assert status == 1
    assert re.match("ERROR.*aut=1 gives 37; msp=2,npa=3 gives (38|infeasible)", err)
    assert "agree" not in out


def write_near_ties(path):
    rng, side = random.Random(1), range(1, 7)
    nodes = "".join(f"n {k} 1\nn {k + 6} -1\n" for k in side)
    costs = {(i, j): 1 / 3 + rng.randrange(40) * 1e-15 for i in side for j in side}
    arcs = "".join(f"a {i} {j + 6} 0 1 {cost!r}\n" for (i, j), cost in costs.items())
    Path(path).write_text(f"p min 12 37\n{nodes}{arcs}a 1 7 0 1 {1e4 / 3}\n")


def test_floats_agree_within_their_tolerance_and_no_further():
    write_near_ties("ties")
    status, out, _ = minet("compare", "ties")
    assert status == 0 and "runs agree" in out
    assert len({row[-1] for row in rows(out)}) > 1
    run = Run.of(solving.solve(read_network("ties"), Parameters()))
    assert not run.agrees_with(run._replace(objective=run.objective * (1 + Fraction(3, 10**12))))


def test_a_stopped_run_neither_wins_nor_disagrees(monkeypatch):
    tamper_with_sequential_runs(monkeypatch, lambda result: replace(result, status=Status.STOPPED, seconds=0))
    status, out, _ = minet("compare", "small", "msp=2", "--time-limit", 5, "aut=1")
    assert (status, [row[-1] for row in rows(out)]) == (0, ["stopped", "37"])
    assert "Fastest: aut=1\nStopped at the time limit of 5 s: 1 of 2 runs" in out


def test_a_comparison_in_which_no_run_finishes_counts_as_stopped():
    status, out, _ = minet("compare", "med2", "msp=2", "--time-limit", 0)
    assert (status, rows(out)[0][-1]) == (5, "stopped")


def test_ctrl_c_keeps_the_runs_that_are_done(monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    tamper_with_sequential_runs(monkeypatch, interrupt)
    status, out, _ = minet("compare", "small", "aut=1", "msp=2")
    assert (status, [row[1] for row in rows(out)]) == (130, ["aut=1"])


@pytest.mark.parametrize(
    "arguments", ["msp=7", "fast", "tra=1", "npa=1", "--plot runs.txt", "--plot no/runs.png"]
)
def test_bad_arguments_are_refused_before_any_run(arguments):
    status, out, err = minet("compare", "small", "aut=1", *arguments.split())
    assert (status, out) == (2, "")
    assert arguments.split()[-1] in err


def test_without_matplotlib_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, out, err = minet("compare", "small", "--plot", "runs.png")
    assert (status, out) == (2, "")
    assert "pip install matplotlib" in err


def test_the_plot_names_each_setting_whatever_the_file_is_called():
    Path("med2").rename("$\\x$ 網")
    assert minet("compare", "$\\x$ 網", "msp=2", "aut=1", "--plot", "runs.svg").status == 0
    picture = Path("runs.svg").read_text(encoding="utf-8")
    assert all(text in picture for text in ("msp=2,npa=3", "aut=1", "infeasibility", "objective"))


def test_the_curves_end_where_the_timed_run_did():
    network = read_network("med2")
    run = Run.of(solving.solve(network, Parameters(aut=0)))
    curves = traced(network, run)
    assert curves.points(1)[-1] == (run.phase_iterations[0], 0)
    assert curves.points(2)[-1] == (run.iterations, 48630)


def test_a_long_curve_is_thinned_evenly():
    curves = Curves()
    curves.iterations([Iteration(number, 2, 1, 1, 0, -number, 1, 1, 1) for number in range(1, 50_001)])
    numbers = [number for number, _ in curves.points(2)]
    assert MAX_POINTS / 2 <= len(numbers) <= MAX_POINTS
    assert numbers == [*range(1, 50_000, 32), 50_000]
