"""The library's verbs: read a problem, solve it, check a solution."""

import os
import warnings
from pathlib import Path

import numpy as np

from minet.engine import solver
from minet.errors import InputError
from minet.files.problem_files import read_network
from minet.files.solution_files import read_claim
from minet.files.text.paths import FilePath
from minet.network import Network, exact_sum
from minet.parameters import Parameters
from minet.problem import Origin, Problem
from minet.proof import Verdict, claim_of, prove
from minet.report import Printer
from minet.result import Result, Status
from minet.solution import Solution


class CheckError(InputError):
    """minet.check could not prove a solution. The message names the first violation."""


def read(path: FilePath, nodes: FilePath | None = None) -> Problem:
    """Read a MINET file, a DIMACS file, or a table of arcs with its table of `nodes`.

    A file that cannot be used raises InputError. What is odd in a usable one comes as a warning.
    """
    network = read_network(os.fspath(path), None if nodes is None else os.fspath(nodes))
    for notice in network.notices:
        warnings.warn(notice, stacklevel=2)
    files = tuple(Path(name).absolute() for name in (path, nodes) if name and name != "-")
    return Problem._of(network, Origin(files))


def solve(
    problem: Problem,
    *,
    start: Solution | None = None,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    **parameters: int,
) -> Solution:
    """Find a flow of least cost, or the reason why there is none.

    `start` is a solution of a problem with the same arcs, from whose basis the run continues. At
    `time_limit` seconds or `max_iterations` the status is "stopped". The `parameters` are the console's:
    msp, nsc, ksc, kvc, npa, deg, aut, and tra, which prints a trace.
    """
    _expect("problem", problem, Problem)
    if start is not None:
        _expect("start", start, Solution)
    settings = Parameters().changed(parameters, problem._network.arcs)

    def run(network: Network) -> Result:
        return solver.solve(
            network,
            settings,
            time_limit=time_limit,
            max_iterations=max_iterations,
            start=None if start is None else start._result,
            watcher=Printer(network, settings, print) if settings.tra else None,
        )

    result = run(problem._network)
    if _misses_narrowly(result) and (eased := problem._eased()):
        again = run(eased)
        result = result if again.status is Status.INFEASIBLE else again
    return Solution(result, problem._origin)


def check(problem: Problem, solution: Solution | FilePath) -> str:
    """Prove a solution, or a file that holds one, by exact arithmetic that is independent of the solver.

    Returns a sentence on what was proven: an optimum, infeasibility or unboundedness. Raises CheckError
    if the proof fails.
    """
    _expect("problem", problem, Problem)
    if not isinstance(solution, str | os.PathLike):
        _expect("solution", solution, Solution)

    def against(network: Network) -> Verdict:
        if isinstance(solution, Solution):
            return prove(network, claim_of(solution._result))
        return prove(network, read_claim(solution, network))

    verdict = against(problem._network)
    if not verdict and (eased := problem._eased()):
        verdict = against(eased) or verdict
    if not verdict:
        raise CheckError(verdict.message)
    return verdict.message


def _misses_narrowly(result: Result) -> bool:
    """Whether so little stays unmet that the noise of floats, even of 32 bits, may be to blame."""
    if result.status is not Status.INFEASIBLE:
        return False
    return exact_sum(np.abs(result.unmet)) * 10**4 <= exact_sum(np.abs(result.flow))


def _expect(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be a minet.{kind.__name__}, not {type(value).__name__}")
