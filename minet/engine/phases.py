"""The two phases, from a method's first basis to a verdict."""

from typing import Protocol

from minet.engine.analysis.answer import read_flows
from minet.engine.run import Run, StartOver
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.loop import Ending
from minet.engine.simplex.settling import begin_settling
from minet.network import exact_sum
from minet.result import Status


class Method(Protocol):
    """A start and a way of pricing. It holds all the state of a run, so a stopped run can go on from it."""

    must_settle: bool

    @property
    def basis(self) -> Basis: ...

    def prepare(self, run: Run) -> None:
        """Do whatever comes before the first pivot."""

    def optimize(self, run: Run) -> Ending:
        """Pivot until the phase ends."""


def run_phases(method: Method, run: Run) -> Status:
    """A stopped run goes on from the top too: a step that is already done changes nothing."""
    try:
        return _run_phases(method, run)
    except StartOver:
        run.start_over()
        return _run_phases(method, run)


def _run_phases(method: Method, run: Run) -> Status:
    method.prepare(run)
    basis = method.basis
    run.set_value(infeasibility(basis))
    if method.optimize(run) == Ending.UNBOUNDED:
        # That is the verdict only if the problem is feasible, and then Phase-II meets such a cycle again.
        basis.price(with_costs=False)
        method.optimize(run)
    if basis.tally["infeasibility"] and method.must_settle and not basis.is_settling:
        begin_settling(basis)
        method.optimize(run)
    run.end_phase(infeasibility(basis))
    if basis.tally["infeasibility"] or basis.is_settling:
        return Status.INFEASIBLE

    if not basis.has_costs:
        basis.price(with_costs=True)
    run.begin_phase_two(basis)
    return Status.UNBOUNDED if method.optimize(run) == Ending.UNBOUNDED else Status.OPTIMAL


def infeasibility(basis: Basis) -> int:
    return (
        exact_sum(abs(read_flows(basis).flows.unmet))
        if basis.is_settling
        else int(basis.tally["infeasibility"])
    )
