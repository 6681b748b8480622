"""Solving any network: a plain one by the engine alone, and a wide one through its image."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from minet.engine import solver
from minet.engine.watcher import Iteration, Progress, TreeNode, Watcher
from minet.errors import FlowOverflow
from minet.limits import UNLIMITED
from minet.network import Integers, Network
from minet.numerics.easing import eased
from minet.numerics.images import amount_image
from minet.numerics.refining import is_precise, refined
from minet.numerics.wide import WideNetwork, WideResult
from minet.parameters import Parameters
from minet.result import Phase, Result, Status

_COARSEST = 1e-6  # the largest unit of flow, as a share of the largest requirement or of 1
_NOBODY = Watcher()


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
    runs = _Runs(network, parameters, time_limit, max_iterations, watcher or _NOBODY)
    image = network.image
    while True:
        flow = 0.0  # that is known to circle
        try:
            result, duals = eased(network, runs.run(image, start), runs.run), None
            if not is_precise(network, result):
                result, duals = refined(network, result, runs.run)
            if not (reached := _bounds_reached(network, result)):
                return runs.ended(result, duals)
            name, arcs = reached
            sizes = np.abs(network.given[name].estimates()[arcs])
            arc = int(arcs[sizes.argmin()])
            flow = sizes.min() if name == "capacity" else 0  # a flow may stop far short of a deep lower bound
            raise FlowOverflow(
                f"a negative cycle takes the flow on arc {arc + 1} (counting from 1) to "
                f"{network.given[name].text(arc)}, too large for 64 bits beside the other amounts; "
                "narrow its bounds, or count flow in larger units"
            )
        except FlowOverflow:  # so try coarser units
            if not (network.has_float_amounts and image.flow_places):
                raise
            given = {name: column for name, column in network.given.items() if name != "cost"}
            image = replace(image, **amount_image(given, max(flow, UNLIMITED / 10**image.flow_places)).fields)
            largest = np.abs(given["demand"].estimates()).max()
            if largest and 10.0**-image.flow_places > _COARSEST * max(largest, 1):
                raise


def _bounds_reached(network: WideNetwork, result: Result) -> tuple[str, Integers] | None:
    """Where a negative cycle has run into bounds that the image could not hold."""
    image, given = result.network, network.given
    if result.cycle is not None and "capacity" in given:
        name, arcs = "capacity", result.cycle[~given["capacity"].is_unlimited()[result.cycle]]
    elif image.has_lower and result.status is Status.OPTIMAL:
        is_raised = (
            given["lower"].estimates() < np.minimum(image.lower, 0) * 1.000001 / 10.0**image.flow_places
        )
        name, arcs = "lower", np.flatnonzero(is_raised & (result.flow == image.lower))
    else:
        return None
    return (name, arcs) if arcs.size else None


@dataclass
class _Runs(Watcher):
    """Several runs of the engine as one. They share its limits, and only the first is traced."""

    network: WideNetwork
    parameters: Parameters
    time_limit: float | None
    max_iterations: int | None
    watcher: Watcher
    _done: list[Result] = field(default_factory=list)
    _runs = _phases_told = 0

    def run(self, image: Network, start: Result | None) -> Result:
        self._runs += 1
        seconds, iterations = self.time_limit, self.max_iterations
        for result in self._done:
            seconds = seconds and max(seconds - result.seconds, 0)
            iterations = iterations and iterations - result.iterations
        parameters = self.parameters if self._runs == 1 else Parameters()
        watcher = None if self.watcher is _NOBODY else self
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
                parameters=self.parameters,
                phases=(first, last)[-last.number :],
                seconds=sum(run.seconds for run in done),
                priced=sum(run.priced for run in done),
            )
        is_moved = result.network is not self.network.image
        network = self.network.labelled(is_moved=True) if is_moved else self.network
        wide = WideResult(network, result, duals)
        if self.watcher is not _NOBODY:
            has_ended = result.status in (Status.OPTIMAL, Status.INFEASIBLE)
            for phase in wide.phases[self._phases_told : None if has_ended else -1]:
                self.watcher.phase_ended(phase)
        return wide

    def progress(self, progress: Progress) -> None:
        self.watcher.progress(progress)

    def phase_ended(self, phase: Phase) -> None:
        """Any other end may not be the last word."""
        if self._runs == phase.number == 1 and not phase.value:
            self._phases_told = 1
            self.watcher.phase_ended(phase)

    def iterations(self, iterations: list[Iteration]) -> None:
        lines = []
        for line in iterations:
            cost, flow = self._units(line.phase)
            lines.append(
                line._replace(step=line.step * flow, value=line.value * flow * cost, gain=line.gain * cost)
            )
        self.watcher.iterations(lines)

    def basis(self, phase: int, tree: list[TreeNode]) -> None:
        cost, flow = self._units(phase)
        self.watcher.basis(
            phase, [at._replace(flow=at.flow * flow, potential=at.potential * cost) for at in tree]
        )

    def _units(self, phase: int) -> tuple[int, int]:
        """The image's units of cost and of flow, in the network's."""
        network, image = self.network, self.network.image
        cost = 1 if phase == 1 else 10 ** (network.cost_places - image.cost_places)
        return cost, 10 ** (network.flow_places - image.flow_places)
