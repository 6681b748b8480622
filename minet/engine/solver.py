"""The one way into the engine: a network and parameters in, a result out."""

import copy
import numbers
from dataclasses import replace
from typing import cast

import numpy as np

from minet.engine.analysis.answer import (
    Reading,
    phase_one_duals,
    phase_two_duals,
    proving_duals,
    read_flows,
    show_closed_arcs,
)
from minet.engine.analysis.obstacles import bottleneck, unlimited_cycle
from minet.engine.automatic.one_call import solved_in_one_call
from minet.engine.automatic.strategy import Automatic, is_small
from minet.engine.guide.guided import Guided
from minet.engine.phases import Method, infeasibility, run_phases
from minet.engine.run import LimitReached, Run
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import NONE
from minet.engine.simplex.given import given
from minet.engine.watcher import Watcher
from minet.errors import FlowOverflow, InputError
from minet.limits import UNLIMITED
from minet.network import Integers, Network, zeros
from minet.parameters import Parameters
from minet.printable import decimal_text
from minet.result import Result, Status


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
    is_plain = start is None and time_limit is None and max_iterations is None and not parameters.tra
    if (
        is_plain
        and parameters.aut
        and is_small(network)
        and (result := solved_in_one_call(network, parameters))
    ):
        if watcher:
            for phase in result.phases:
                watcher.phase_ended(phase)
        return result
    _check_limits(time_limit, max_iterations)
    _keep_memory(network)
    method = None
    if start:
        _check_start(network, start.network)
        method = _stopped_method(network, parameters, start)  # copied before the clock starts
    run = Run(parameters.tra, time_limit, max_iterations, watcher)
    if not method:
        method = Automatic(network, start) if parameters.aut else Guided(network, parameters, start)
    try:
        status, stop_reason = run_phases(method, run), None
    except LimitReached as limit:
        status, stop_reason = Status.STOPPED, str(limit)
    reading = read_flows(method.basis)
    if reading.overflowing != NONE:
        return _despite_overflow(network, parameters, reading.overflowing)
    if status is Status.OPTIMAL:
        run.end_phase(reading.objective)
    engine = method if stop_reason else None
    cycle = unlimited_cycle(method.basis) if status is Status.UNBOUNDED else None
    return _result(method.basis, reading, run, parameters, status, stop_reason, cycle, engine)


def warm_up(automatic: bool) -> None:
    """Load or compile the engine ahead of need."""
    tail, head, one, zero = (np.array([value], np.int64) for value in (0, 1, 1, 0))
    solve(Network(tail, head, one, one, zero, np.array([-1, 1], np.int64)), Parameters(aut=int(automatic)))


def _keep_memory(network: Network) -> None:
    """Free an untouched block as large as the run will need.

    glibc then keeps that much from one stage to the next, instead of giving it back and faulting it in again.
    """
    np.empty(min(100 * (network.arcs + 2 * network.nodes), 31 << 20), np.uint8)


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
    if old.shape and old.shape == network.shape:
        return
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


def _despite_overflow(network: Network, parameters: Parameters, arc: int) -> Result:
    """Flow only overflows by circling for gain. Infeasibility and unboundedness show without that."""
    nothing, method = zeros(network.arcs), Automatic(replace(network, cost=zeros(network.arcs)), None)
    run = Run(0, None, None, None)
    if (status := run_phases(method, run)) is Status.INFEASIBLE:
        cycle = None
    else:
        capacity = np.where(network.capacity == UNLIMITED, UNLIMITED, 0)
        circling = replace(
            network, capacity=capacity, lower=nothing, demand=np.zeros(network.nodes, np.int64)
        )
        status, cycle = Status.UNBOUNDED, solve(circling, Parameters()).cycle
        if cycle is None:
            raise FlowOverflow(
                f"the flow on arc {arc + 1} (counting from 1) would reach "
                f"{decimal_text(UNLIMITED, network.flow_places)}, too large for 64 bits; "
                "give it a capacity, lower the capacities that feed it, or count flow in larger units"
            )
    basis = method.basis
    basis.network, basis.given = network, given(network)
    return _result(basis, read_flows(basis), run, parameters, status, None, cycle, None)


def _result(
    basis: Basis,
    reading: Reading,
    run: Run,
    parameters: Parameters,
    status: Status,
    stop_reason: str | None,
    cycle: Integers | None,
    engine: Method | None,
) -> Result:
    network, in_phase_one = basis.network, len(run.phases) == 1
    flow, arc_state, unmet, surplus, node_is_basic, slack_is_basic = reading.flows
    if status is Status.OPTIMAL:
        potential = proving_duals(basis, arc_state)
    else:
        potential = (phase_one_duals if in_phase_one else phase_two_duals)(basis)[basis.place[1:]]
        run.set_value(infeasibility(basis) if in_phase_one else reading.objective)
    if reading.has_closed_arcs:
        show_closed_arcs(network, potential, not in_phase_one, arc_state)
    cut = bottleneck(network, reading.flows) if status is Status.INFEASIBLE else None
    return Result(
        network, parameters, status, reading.objective, flow, arc_state, potential, in_phase_one,
        unmet, surplus, node_is_basic, slack_is_basic,
        tuple(run.phases), run.priced, run.seconds(), stop_reason, cut, cycle, engine,
    )  # fmt: skip
