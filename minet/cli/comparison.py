"""One problem under several settings: which ones, how they are timed, and how their course is recorded."""

import math
from collections.abc import Sequence
from dataclasses import replace

from minet.console.answers import changes_from
from minet.engine.watcher import Iteration, Watcher
from minet.errors import InputError
from minet.network import Network
from minet.numerics import solving
from minet.parameters import Parameters
from minet.report import Run, idle_lines
from minet.result import Status

# One timing of a very short run is mostly noise, so it is repeated and the best time counts.
_MAX_REPEATS = 5
_REPEAT_SECONDS = 0.1

MAX_POINTS = 2000  # on the curve of one phase


def settings_from(texts: Sequence[str], network: Network) -> list[Parameters]:
    settings = []
    for text in texts:
        try:
            changes = changes_from(text)
            parameters = Parameters().changed(changes, network.arcs)
        except InputError as error:
            raise InputError(f"setting {text}: {error}") from None
        if parameters.tra:
            raise InputError(f"setting {text}: compare prints no trace; use minet solve --tra")
        if idle := idle_lines(changes, parameters):  # the run would not be the one that was meant
            raise InputError(f"setting {text}: {idle[0]}; join the parameters of one run with commas")
        settings.append(parameters)
    return settings


def usual_settings(network: Network) -> list[Parameters]:
    """The sequential rules, sectional ones scaled to the problem, both kinds with deg and qvf, and aut=1."""
    arcs = max(network.arcs, 1)
    root = math.isqrt(arcs)
    block = {"nsc": root, "kvc": math.ceil(arcs / root)}  # the best column of one whole section
    choices = [
        *({"msp": 2, "npa": npa} for npa in range(4)),
        {"msp": 2, "npa": 1, "deg": 1},
        {"msp": 2, "npa": 1, "qvf": 1},
        {"msp": 1},
        {"nsc": root, "ksc": min(root, 4), "kvc": min(arcs, 2)},
        block,
        block | {"deg": 1},
        block | {"qvf": 1},
        {"aut": 1},
    ]
    return list(dict.fromkeys(Parameters().changed(choice, arcs) for choice in choices))


def timed_run(network: Network, parameters: Parameters, time_limit: float, watcher: Watcher) -> Run:
    """Nothing is traced, so the time is that of minet solve."""
    runs: list[Run] = []
    while len(runs) < _MAX_REPEATS and sum(run.seconds for run in runs) < _REPEAT_SECONDS:
        runs.append(Run.of(solving.solve(network, parameters, time_limit=time_limit, watcher=watcher)))
        if runs[-1].status is Status.STOPPED:
            break
    return fastest(runs) or runs[0]


def fastest(runs: Sequence[Run]) -> Run | None:
    return min(_finished(runs), key=lambda run: run.seconds, default=None)


def disagreement(runs: Sequence[Run]) -> str | None:
    """The complaint, if two finished runs came to different ends."""
    examples: list[Run] = []
    for run in _finished(runs):
        if not any(map(run.agrees_with, examples)):
            examples.append(run)
    if len(examples) < 2:
        return None
    ends = "; ".join(f"{run.setting} gives {run.outcome}" for run in examples)
    return f"ERROR: the results differ: {ends}. This is a fault in MINET; please report it."


def conclusion(runs: Sequence[Run], time_limit: float) -> list[str]:
    lines, finished = [], _finished(runs)
    if best := fastest(runs):
        lines.append(f"* Fastest: {best.setting}")
    if len(finished) > 1 and not disagreement(runs):
        status, outcome = finished[0].status, finished[0].outcome
        end = f"optimal, objective {outcome}" if status is Status.OPTIMAL else outcome
        lines.append(f"The {len(finished)} finished runs agree: {end}")
    if stopped := len(runs) - len(finished):
        lines.append(f"Stopped at the time limit of {time_limit:g} s: {stopped} of {len(runs)} runs")
    return lines


def _finished(runs: Sequence[Run]) -> list[Run]:
    return [run for run in runs if run.status is not Status.STOPPED]


class Curves(Watcher):
    """Each phase's iterations, thinned out evenly so that a run of any length takes little memory."""

    def __init__(self) -> None:
        self._kept: dict[int, list[Iteration]] = {1: [], 2: []}
        self._stride = {1: 1, 2: 1}
        self._last: dict[int, Iteration] = {}

    def iterations(self, iterations: list[Iteration]) -> None:
        for iteration in iterations:
            phase = iteration.phase
            kept = self._kept[phase]
            self._last[phase] = iteration
            if not kept or iteration.number - kept[-1].number >= self._stride[phase]:
                kept.append(iteration)
                if len(kept) == MAX_POINTS:
                    del kept[1::2]
                    self._stride[phase] *= 2

    def points(self, phase: int) -> list[tuple[int, int]]:
        """Iteration numbers and values, from the phase's first iteration to its last."""
        kept = self._kept[phase]
        if kept and kept[-1] is not self._last[phase]:
            kept = [*kept, self._last[phase]]
        return [(iteration.number, iteration.value) for iteration in kept]


def traced(network: Network, run: Run) -> Curves:
    """Repeat the run pivot for pivot with the trace on, which would have spoilt its time."""
    curves = Curves()
    if run.iterations:
        solving.solve(network, replace(run.parameters, tra=1), max_iterations=run.iterations, watcher=curves)
    return curves
