"""Solving any network: a plain one by the engine alone, and a wide one through its image."""

from dataclasses import replace
from typing import Any

import numpy as np

from minet.engine import solver
from minet.engine.watcher import Iteration, Progress, TreeNode, Watcher
from minet.errors import FlowOverflow
from minet.limits import UNLIMITED
from minet.network import Network
from minet.numerics.easing import DEAR, eased
from minet.numerics.images import amount_image
from minet.numerics.refining import TOLERANCE, is_precise, refined
from minet.numerics.wide import WideNetwork, WideResult
from minet.parameters import Parameters
from minet.result import Phase, Result, Status

_COARSEST = 1e-6  # as a share of the requirements, the largest unit in which flow may be counted


def solve(
    network: Network,
    parameters: Parameters,
    *,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    start: Result | None = None,
    watcher: Watcher | None = None,
) -> Result:
    """As the engine's solve, for the numbers as given."""
    start = start and start.image
    if not isinstance(network, WideNetwork):
        return solver.solve(
            network,
            parameters,
            time_limit=time_limit,
            max_iterations=max_iterations,
            start=start,
            watcher=watcher,
        )
    runs, image = _Runs(network, parameters, time_limit, max_iterations, watcher), network.image
    while True:
        try:
            result, duals = runs.run(image, start), None
            if not _is_plainly_right(network, result):
                result = eased(network, result, runs.run)
                if not is_precise(network, result):
                    result, duals = refined(network, result, runs.run)
                _refuse_circling(network, result)
            return runs.ended(result, duals)
        except FlowOverflow:  # a negative cycle needs coarser units
            if not (network.has_float_amounts and image.flow_places):
                raise
            given = {name: column for name, column in network.given.items() if name != "cost"}
            image = replace(image, **amount_image(given, True, UNLIMITED / 10**image.flow_places).fields)
            if given["demand"].estimates().any() and np.abs(image.demand).max() * _COARSEST < 1:
                raise


def _is_plainly_right(network: WideNetwork, result: Result) -> bool:
    """In a full matrix each unit takes one arc, so its average cost mostly spares a look at the flows."""
    image = result.network
    if not (image.shape and network.ceiling == UNLIMITED and "cost" in network.precision and image.volume):
        return False
    average = result.objective / image.volume
    is_fine = average * TOLERANCE > 1.01 and average * DEAR * (image.nodes + 1) > image.path_cost
    return is_fine and result.status is Status.OPTIMAL


def _refuse_circling(network: WideNetwork, result: Result) -> None:
    """Raise FlowOverflow if a negative cycle has reached a bound that the image could not hold."""
    if result.cycle is not None and "capacity" in network.given:
        name, arcs = "capacity", result.cycle[~network.given["capacity"].is_unlimited()[result.cycle]]
    elif result.status is Status.OPTIMAL and result.network.has_lower:
        name, arcs = "lower", network.raised(result.network)
        arcs = arcs[result.flow[arcs] == result.network.lower[arcs]]
    else:
        return
    if arcs.size:
        arc = int(arcs[network.given[name].sizes()[arcs].argmin()])
        raise FlowOverflow(
            f"a negative cycle takes the flow on arc {arc + 1} (counting from 1) to "
            f"{network.given[name].text(arc)}, too large for 64 bits beside the other amounts; "
            "narrow its bounds, or count flow in larger units"
        )


class _Runs(Watcher):
    """Several runs of the engine as one. They share its limits, and only the first is traced."""

    def __init__(
        self,
        network: WideNetwork,
        parameters: Parameters,
        time_limit: float | None,
        max_iterations: int | None,
        watcher: Watcher | None,
    ) -> None:
        self._network, self._parameters, self._watcher = network, parameters, watcher or Watcher()
        self._time_limit, self._max_iterations, self._is_watched = time_limit, max_iterations, bool(watcher)
        self._done: list[Result] = []
        self._phases_told = self._runs = 0

    def run(self, image: Network, start: Result | None) -> Result:
        seconds, iterations, self._runs = self._time_limit, self._max_iterations, self._runs + 1
        for result in self._done:
            seconds = seconds and max(seconds - result.seconds, 0)
            iterations = iterations and iterations - result.iterations
        parameters = self._parameters if self._runs == 1 else Parameters()
        watcher = self if self._is_watched else None
        result = solver.solve(
            image, parameters, time_limit=seconds, max_iterations=iterations, start=start, watcher=watcher
        )
        self._done.append(result)
        return result

    def ended(self, result: Result, duals: Any) -> Result:
        """The result with the counts of all the runs. Those after the first belong to the last phase."""
        if self._runs > 1:
            done, last = self._done, result.phases[-1]
            first = done[0].phases[0]._replace(value=0) if last.number == 2 else Phase(1, 0, 0, 0)
            last = last._replace(
                iterations=sum(run.iterations for run in done) - first.iterations,
                degenerate=sum(run.degenerate for run in done) - first.degenerate,
            )
            result = replace(
                result,
                parameters=self._parameters,
                phases=(first, last)[-last.number :],
                seconds=sum(run.seconds for run in done),
                priced=sum(run.priced for run in done),
            )
        is_moved = result.network is not self._network.image
        network = self._network.labelled(is_moved=True) if is_moved else self._network
        wide = WideResult(network, result, duals)
        if self._is_watched:
            has_ended = result.status in (Status.OPTIMAL, Status.INFEASIBLE)
            for phase in wide.phases[self._phases_told : None if has_ended else -1]:
                self._watcher.phase_ended(phase)
        return wide

    def progress(self, progress: Progress) -> None:
        self._watcher.progress(progress)

    def phase_ended(self, phase: Phase) -> None:
        """Any other end may not be the last word."""
        if self._runs == phase.number == 1 and not phase.value:
            self._phases_told = 1
            self._watcher.phase_ended(phase)

    def iterations(self, iterations: list[Iteration]) -> None:
        lines = []
        for line in iterations:
            cost, flow = self._units(line.phase)
            lines.append(
                line._replace(step=line.step * flow, value=line.value * flow * cost, gain=line.gain * cost)
            )
        self._watcher.iterations(lines)

    def basis(self, phase: int, tree: list[TreeNode]) -> None:
        cost, flow = self._units(phase)
        self._watcher.basis(
            phase, [at._replace(flow=at.flow * flow, potential=at.potential * cost) for at in tree]
        )

    def _units(self, phase: int) -> tuple[int, int]:
        """The image's units of cost and of flow, in the network's."""
        network, image = self._network, self._network.image
        cost = 1 if phase == 1 else 10 ** (network.cost_places - image.cost_places)
        return cost, 10 ** (network.flow_places - image.flow_places)
