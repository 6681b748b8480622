"""The library's verbs: read a problem, solve it, check a solution."""

import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minet.engine import solver
from minet.errors import InputError
from minet.files.problem_files import read_network
from minet.files.sheets.options import ReadOptions
from minet.files.solution_files import read_claim
from minet.files.text.paths import FilePath
from minet.library.screening import proven_by_screening
from minet.network import Network
from minet.numerics import solving
from minet.parameters import Parameters
from minet.problem import Origin, Problem
from minet.proof import claim_of, prove
from minet.report import Printer
from minet.solution import Solution

_DEFAULTS = Parameters()


class CheckError(InputError):
    """minet.check could not prove a solution. The message names the first violation."""


def read(
    path: FilePath | Any,
    nodes: FilePath | Any | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    assign: bool = False,
    maximize: bool = False,
) -> Problem:
    """Read a MINET or DIMACS file, a workbook, a cost matrix, or a table of arcs with its table of `nodes`.

    A table may also be a pandas or polars frame. `columns` gives the heading for a role, as in
    {"cost": "Kosten"}. `assign` reads a bare matrix as an assignment, and `maximize` takes costs as gains.
    What cannot be used raises InputError. What is odd or was guessed comes as a warning.
    """
    sources = [os.fspath(source) if isinstance(source, os.PathLike) else source for source in (path, nodes)]
    options = ReadOptions({} if columns is None else columns, assign, maximize, library=True)
    network = read_network(sources[0], sources[1], options=options)
    for notice in *network.notices, *network.meaning.guesses:
        warnings.warn(notice, stacklevel=2)
    files = (Path(name).absolute() for name in sources if isinstance(name, str) and name not in ("", "-"))
    return Problem._of(network, Origin(tuple(files)))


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
    msp, nsc, ksc, kvc, npa, deg, qvf, aut, and tra, which prints a trace.
    """
    if type(problem) is not Problem:
        _expect("problem", problem, Problem)
    network = problem._network
    if not parameters and start is None and time_limit is max_iterations is None and type(network) is Network:
        return Solution(solver.solve(network, _DEFAULTS), problem._origin)  # a tiny problem feels each call
    if start is not None:
        _expect("start", start, Solution)
    settings = _DEFAULTS.changed(parameters, network.arcs) if parameters else _DEFAULTS
    result = solving.solve(
        network,
        settings,
        time_limit=time_limit,
        max_iterations=max_iterations,
        start=None if start is None else start._result,
        watcher=Printer(network, settings, print) if settings.tra else None,
    )
    return Solution(result, problem._origin)


def check(problem: Problem, solution: Solution | FilePath) -> str:
    """Prove a solution, or a file that holds one, by exact arithmetic that is independent of the solver.

    Returns a sentence on what was proven: an optimum, infeasibility or unboundedness. Raises CheckError
    if the proof fails.
    """
    _expect("problem", problem, Problem)
    if not isinstance(solution, str | os.PathLike):
        _expect("solution", solution, Solution)
    network = problem._network
    if isinstance(solution, Solution) and (verdict := proven_by_screening(network, solution._result)):
        return verdict.message
    claim = claim_of(solution._result) if isinstance(solution, Solution) else read_claim(solution, network)
    if claim.strangers and problem._origin.matrix and not isinstance(solution, Solution):
        network = network.labelled(names=None)  # 0.1.0 kept no labels of frames, so its files have numbers
        claim = read_claim(solution, network)
    verdict = prove(network, claim)
    if not verdict:
        raise CheckError(verdict.message)
    return verdict.message


def _expect(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be a minet.{kind.__name__}, not {type(value).__name__}")
