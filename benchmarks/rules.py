"""What V2.00's pricing rules cost, on problems of about the size that V2.00 could load."""

import math
from functools import partial

import minet
from benchmarks.instances import problem_of
from benchmarks.measuring import Timed, print_table, race

_NAMES = ["random-8-10", "torus-9", "transport-80", "streets-35"]


def settings(arcs: int) -> dict[str, dict[str, int]]:
    rules = {f"msp=2, npa={npa}": {"msp": 2, "npa": npa} for npa in (0, 2, 3)}
    for name, rule in (
        ("msp=2, npa=1", {"msp": 2, "npa": 1}),
        ("the defaults", {"aut": 0}),
        ("nsc=√n, kvc=n", {"nsc": math.isqrt(arcs), "kvc": arcs}),
    ):
        rules |= {name: rule, f"{name}, deg=1": rule | {"deg": 1}, f"{name}, qvf=1": rule | {"qvf": 1}}
    return rules | {"aut=1": {}}


def cost_of_rules(seed: int, runs: int) -> None:
    """Each cell has the milliseconds, then the iterations and how many of them were degenerate."""
    columns = [_cells(problem_of(name, seed), runs) for name in _NAMES]
    print_table(["setting", *_NAMES], ([rule, *(cells[rule] for cells in columns)] for rule in columns[0]))


def _cells(problem: minet.Problem, runs: int) -> dict[str, str]:
    rules, counts = settings(problem.tail.size), {}

    def run(rule: str) -> Timed:
        solution = minet.solve(problem, **rules[rule])
        counts[rule] = f"{solution.iterations} / {solution.degenerate}"
        return solution.objective, solution.seconds

    seconds = race({rule: partial(run, rule) for rule in rules}, runs)
    return {rule: f"{1000 * seconds[rule]:.1f} ({counts[rule]})" for rule in rules}
