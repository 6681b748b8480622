"""The example scripts run as a user would run them."""

import re
import subprocess
import sys
from pathlib import Path

import minet

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(script, *arguments):
    command = [sys.executable, EXAMPLES / script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_the_library_script():
    shown = run("library.py")
    assert "optimal: cost 11" in shown and "PROVEN OPTIMAL" in shown and "0.5 too little" in shown


def test_the_sweep_agrees_with_cold_solves_in_threads_and_on_a_local_dask_cluster():
    shown = run("scenarios.py")
    assert run("scenarios.py", "--cluster") == shown
    problem = minet.read(EXAMPLES / "med2")
    base = minet.solve(problem).objective
    scenarios = re.findall(r"without arc (\d+): (\d+) more", shown)
    assert scenarios
    for arc, more in scenarios:
        capacity = problem.capacity.copy()
        capacity[int(arc)] = 0
        assert minet.solve(problem.replace(capacity=capacity)).objective == base + int(more)
