"""The one way into the engine: a network and parameters in, a result out."""

import copy
import numbers
from dataclasses import replace
from typing import cast

import numpy as np

from minet.engine.analysis.answer import phase_one_duals, phase_two_duals, proving_duals, read_flows
from minet.engine.analysis.obstacles import bottleneck, unlimited_cycle
from minet.engine.automatic.strategy import Automatic
from minet.engine.guide.guided import Guided
from minet.engine.phases import Method, infeasibility, run_phases
from minet.engine.run import LimitReached, Run
from minet.engine.watcher import Watcher
from minet.errors import InputError
from minet.network import Network
from minet.parameters import Parameters
from minet.result import AT_LOWER, AT_UPPER, Result, Status


def solve(
    network: Network,
    parameters: Parameters,
    *,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    start: Result | None = None,
    watcher: Watcher | None = None,
) -> Result:
    """Solve the network, from the first basis or from that of `start`."""
    _check_limits(time_limit, max_iterations)
    if start:
        _check_start(network, start.network)
    method = _stopped_method(network, parameters, start) if start else None  # copied before the clock starts
    run = Run(
        parameters.tra,
        time_limit,
        None if max_iterations is None else int(max_iterations),
        watcher or Watcher(),
    )
    if not method:
        method = Automatic(network, start) if parameters.aut else Guided(network, parameters, start)
    try:
        status, stop_reason = run_phases(method, run), None
    except LimitReached as limit:
        status, stop_reason = Status.STOPPED, str(limit)
    return _result(method, run, parameters, status, stop_reason)


def warm_up(automatic: bool) -> None:
    """Load or compile the engine ahead of need."""
    tail, head, one, zero = (np.array([value], np.int64) for value in (0, 1, 1, 0))
    solve(Network(tail, head, one, one, zero, np.array([-1, 1], np.int64)), Parameters(aut=int(automatic)))


def _check_limits(time_limit: object, max_iterations: object) -> None:
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and cast(float, time_limit) >= 0):
        raise InputError(f"the time limit must be a number of seconds, 0 or more, not {time_limit!r}")
    if max_iterations is not None and not (
        isinstance(max_iterations, numbers.Integral) and int(max_iterations) >= 0
    ):
        raise InputError(f"the iteration limit must be a whole number, 0 or more, not {max_iterations!r}")


def _check_start(network: Network, old: Network) -> None:
    remedy = "a start must have the same arcs in the same order; solve without it"
    if (old.nodes, old.arcs) != (network.nodes, network.arcs):
        sizes = f"{old.nodes} nodes and {old.arcs} arcs, not {network.nodes} and {network.arcs}"
        raise InputError(f"the start belongs to a problem with {sizes}: {remedy}")
    if old.tail is not network.tail or old.head is not network.head:
        differs = (old.tail != network.tail) | (old.head != network.head)
        if differs.any():
            raise InputError(
                f"the start belongs to a problem whose arc {differs.argmax()} has other ends: {remedy}"
            )


def _stopped_method(network: Network, parameters: Parameters, start: Result) -> Method | None:
    """A copy of a stopped run's state, if it had the same data and settings."""
    old = start.network
    if not start.engine or replace(start.parameters, tra=parameters.tra) != parameters:
        return None
    data = "cost", "capacity", "lower", "demand"
    if not all(np.array_equal(getattr(old, name), getattr(network, name)) for name in data):
        return None
    # The copy refers to the new network wherever the original refers to the old one.
    return cast(Method, copy.deepcopy(start.engine, {id(old): network}))


def _result(
    method: Method, run: Run, parameters: Parameters, status: Status, stop_reason: str | None
) -> Result:
    basis = method.basis
    network, flows = basis.network, read_flows(basis)
    in_phase_one = len(run.phases) == 1
    if status == Status.OPTIMAL:
        potential = proving_duals(basis, flows.arc_state)
        run.end_phase(flows.objective)
    else:
        potential = (phase_one_duals if in_phase_one else phase_two_duals)(basis)[basis.place[1:]]
        run.set_value(infeasibility(basis) if in_phase_one else flows.objective)
    result = Result(
        network,
        parameters,
        status,
        **flows._asdict(),
        potential=potential,
        phase_one_duals=in_phase_one,
        phases=tuple(run.phases),
        priced=run.priced,
        seconds=0.0,
        stop_reason=stop_reason,
        cut=bottleneck(network, flows) if status == Status.INFEASIBLE else None,
        cycle=unlimited_cycle(basis) if status == Status.UNBOUNDED else None,
        engine=method if status == Status.STOPPED else None,
    )
    # A closed arc stands at both bounds. It is shown at the upper one if it would improve.
    closed = np.flatnonzero(network.is_closed())
    result.arc_state[closed] = np.where(result.reduced_cost(closed) < 0, AT_UPPER, AT_LOWER)
    return replace(result, seconds=run.seconds())
