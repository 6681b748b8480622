"""The proofs: of an optimum by its duals, of infeasibility by Phase-I's, of unboundedness by a cycle."""

import contextlib
from dataclasses import dataclass

import numpy as np

from minet.network import Network
from minet.proof.certificates import check_bottleneck, check_cycle, find_cycle
from minet.proof.claim import Claim
from minet.proof.exact import ZERO, Exact, Mask
from minet.proof.facts import Facts, Violation, agree, forbid
from minet.proof.rounded import as_rounded
from minet.result import AT_LOWER, AT_UPPER, BASIC, Status

ONE = Exact.of(1)
TOLERANCE = Exact.of(1, 12)  # for floats: of the total amount, and of the sum of |cost * flow|
_FLOAT32_TOLERANCE = Exact.of(1, 6)  # of the total amount
_LAST_DIGIT = Exact.of(2, 16)  # of a float: how far the decimal that is shown for it may be from its value
_LEAST_FLOAT = Exact.of(5, 324)  # the same for a denormal one
_AS_ROUNDED = " This holds for the problem's numbers as they were rounded."


@dataclass(frozen=True)
class Verdict:
    """True if proven. The message says what was proven, or names the first violation."""

    proven: bool
    message: str

    def __bool__(self) -> bool:
        return self.proven

    def __str__(self) -> str:
        return self.message


def prove(network: Network, claim: Claim) -> Verdict:
    """Prove or reject the claim, in exact arithmetic."""
    facts = Facts(network, claim.strangers)
    try:
        facts.check_same_problem(claim)
        proven = _Proof(facts, claim).run()
    except Violation as violation:
        if rounded := as_rounded(facts, claim):
            with contextlib.suppress(Violation):
                rounded.check_same_problem(claim, numbers=False)
                return Verdict(True, f"PROVEN {_Proof(rounded, claim).run()}.{_AS_ROUNDED}")
        return Verdict(False, f"NOT PROVEN: {violation}.")
    caveat = " This holds to within the tolerances for floats." if network.precision else _AS_ROUNDED
    return Verdict(True, f"PROVEN {proven}.{caveat if network.precision or network.rounding else ''}")


class _Proof:
    """Each step raises a Violation, or may be relied on by those after it."""

    def __init__(self, facts: Facts, claim: Claim) -> None:
        self.facts, self.claim = facts, claim
        self.flow, self.unmet, self.potential = claim.arcs.flow, claim.nodes.unmet, claim.nodes.potential
        self.falls_short = self.unmet.differs(ZERO)
        self.feasible = not self.falls_short.any()
        self.can_fall = facts.lower < self.flow
        self.can_rise = facts.unlimited | (self.flow < facts.capacity)
        self.surplus = facts.net_inflow(self.flow) + self.unmet - facts.demand
        self.tolerance = ZERO  # of a balance
        if facts.has_float_amounts:  # flow that circles can outweigh all the requirements
            passing = abs(self.flow).sums_by(facts.tail, facts.outside)
            share = TOLERANCE + (_FLOAT32_TOLERANCE if facts.network.has_float32_amounts else ZERO)
            self.tolerance = facts.imbalance + Exact.joined([facts.total, passing]).largest() * share
        self.objective = self.flow.dot(facts.cost)
        w = Exact.joined([self.potential, ZERO])  # the outside has w = 0
        self.reduced = w[facts.tail] - w[facts.head] + (facts.cost if self.feasible else ZERO)

    def run(self) -> str:
        """Returns what was proven."""
        self._check_bounds()
        self._check_balances()
        self._check_status()
        if not self.feasible:
            proven = self._prove_infeasible()
        elif cycle := self._prove_cycle():
            proven = f"UNBOUNDED: the flows are feasible, and {cycle}"
        else:
            self._check_duals("the flows are feasible, but the duals do not show them to be optimal")
            proven = (
                f"OPTIMAL: all bounds, balances and dual conditions hold at a cost of {self.objective.text()}"
            )
        self._check_marks()
        self._check_figures()
        return proven

    def _check_bounds(self) -> None:
        facts, flow = self.facts, self.flow
        below = flow < facts.lower

        def complaint(j: int) -> str:
            side, bound = (
                ("below the lower bound", facts.lower) if below[j] else ("above the capacity", facts.capacity)
            )
            return f"{facts.arc(j)}: the flow {flow.text(j)} is {side} {bound.text(j)}"

        forbid(below | (~facts.unlimited & (facts.capacity < flow)), complaint)

    def _check_balances(self) -> None:
        """What is left over at a node can only have gone down its slack arc."""
        facts = self.facts

        def complaint(k: int) -> str:
            inflow = facts.net_inflow(self.flow).text(k)
            unmet = f", with {self.unmet.text(k)} given as unmet" if self.falls_short[k] else ""
            return (
                f"{facts.node(k)} is out of balance: inflow less outflow is {inflow}, "
                f"but its requirement is {facts.demand.text(k)}{unmet}"
            )

        forbid(
            (self.surplus < -self.tolerance) | ((self.surplus > self.tolerance) & ~facts.has_slack), complaint
        )

    def _check_status(self) -> None:
        claim, status = self.claim, self.claim.status
        if status is Status.STOPPED:
            so_far = "feasible" if self.feasible else "not yet feasible"
            raise Violation(f"the run was stopped; its flows are {so_far} and cost {self.objective.text()}")
        if status is Status.INFEASIBLE and self.feasible:
            raise Violation("the status is infeasible, but the flows meet every requirement")
        if status in (Status.OPTIMAL, Status.UNBOUNDED):
            forbid(
                self.falls_short,
                lambda k: f"the status is {status}, but {self.facts.node(k)} has {self.unmet.text(k)} unmet",
            )
        if claim.phase_one_duals is not None and claim.phase_one_duals == self.feasible:
            stated, needed = ("I", "II") if self.feasible else ("II", "I")
            raise Violation(f"the duals are given as Phase-{stated}'s, but these flows need Phase-{needed}'s")
        if claim.bottleneck is not None and self.feasible:
            raise Violation("a bottleneck is given, but the flows meet every requirement")
        if claim.cycle is not None and status is not Status.UNBOUNDED:
            raise Violation(f"a cycle is given, but the status is {status}")

    def _prove_cycle(self) -> str | None:
        """A form without a status has no cycle either, so there the duals must point to one."""
        cycle = self.claim.cycle
        if cycle is None and self.claim.status is not Status.OPTIMAL:
            cycle = find_cycle(self.facts, self.reduced, self.claim.arcs.state)
            if cycle is not None and self.claim.status is None:
                with contextlib.suppress(Violation):
                    self._check_duals("")
                    return None  # the cycle gains no more than the last digits of floats
        if cycle is None and self.claim.status is Status.UNBOUNDED:
            raise Violation("the status is unbounded, but no cycle is given")
        return None if cycle is None else check_cycle(self.facts, cycle)

    def _check_duals(self, failure: str) -> None:
        """Complementary slackness: no arc, and no slack arc, may gain by a move that is open to it."""
        facts, w = self.facts, self.potential
        gains_by_more, keeps_some = self.reduced < ZERO, self.surplus > self.tolerance
        arcs = (gains_by_more & self.can_rise) | ((self.reduced > ZERO) & self.can_fall)
        nodes = facts.has_slack & ((w < ZERO) | (keeps_some & w.differs(ZERO)))
        if facts.has_float_costs and self.feasible:
            self._excuse(arcs, nodes)

        def arc_complaint(j: int) -> str:
            side = "below its capacity" if gains_by_more[j] else "above its lower bound"
            return (
                f"{failure}: {facts.arc(j)} has the reduced cost {self.reduced.text(j)}, "
                f"yet its flow {self.flow.text(j)} is {side}"
            )

        forbid(arcs, arc_complaint)

        def slack_complaint(k: int) -> str:
            rule = (
                "keeps some supply, so its dual must be"
                if keeps_some[k]
                else "may keep supply, so its dual must be at least"
            )
            return f"{failure}: {facts.node(k)} {rule} 0, not {w.text(k)}"

        forbid(nodes, slack_complaint)

    def _excuse(self, arcs: Mask, nodes: Mask) -> None:
        """Unmark these arcs and slack arcs if all that they could gain is within the tolerance.

        Otherwise only the one that could gain most stays marked.
        """
        facts, flow, w = self.facts, self.flow[arcs], self.potential[nodes]
        rises = self.reduced[arcs] < ZERO
        rate = abs(self.reduced[arcs]) - abs(facts.cost[arcs]) * _LAST_DIGIT - _LEAST_FLOAT
        rate = Exact.joined([rate.only(rate > ZERO), abs(w)])
        room = (facts.capacity[arcs] - flow).only(rises) + (flow - facts.lower[arcs]).only(~rises)
        is_endless = np.append(rises & facts.unlimited[arcs], w < ZERO) & (rate > ZERO)
        # Without a negative cost no flow need circle, so no arc needs more than there is to ship.
        most = facts.total + abs(facts.lower).sum() + abs(self.flow).largest()
        gains = rate * (Exact.joined([room, self.surplus[nodes]]).only(~is_endless) + most.only(is_endless))
        if is_endless.any() and (facts.cost < ZERO).any():
            worst = is_endless
        else:
            worst = ~(gains < gains.largest()) & (gains.sum() > self._cost_tolerance())
        arcs[arcs], nodes[nodes] = worst[: rises.size], worst[rises.size :]

    def _cost_tolerance(self) -> Exact:
        return abs(self.flow).dot(abs(self.facts.cost)) * TOLERANCE

    def _prove_infeasible(self) -> str:
        """These are the optimality conditions of Phase-I, which minimises the sum of |unmet|."""
        facts, w = self.facts, self.potential
        failure = "requirements are unmet, but Phase-I's duals do not show that they must be"
        self._check_unmet_range()
        missed = abs(self.unmet - self.surplus.only(~facts.has_slack))
        is_noise = missed.largest() < facts.imbalance + facts.total * Exact.of(1, 13)
        if facts.has_float_amounts and (is_noise & (missed.sum() < facts.total * Exact.of(1, 6))).all():
            raise Violation("what is given as unmet is within the tolerance of floats, so it counts as met")
        signs = Exact((self.unmet > ZERO).astype(np.int64) - (self.unmet < ZERO))
        middle = ZERO
        if not (facts.is_loop.any() or facts.has_slack.any()):  # nothing ties the duals to the outside's 0
            middle = (w - signs)[self.falls_short][:1]
        due, low, high = middle + signs, middle - ONE, middle + ONE
        forbid(
            self.falls_short & w.differs(due),
            lambda k: (
                f"{failure}: {facts.node(k)} falls short, so its dual must be {due.text(k)}, not {w.text(k)}"
            ),
        )
        forbid(
            (w < low) | (high < w),
            lambda k: (
                f"{failure}: {facts.node(k)} has the dual {w.text(k)}, outside {low.text()} to {high.text()}"
            ),
        )
        self._check_duals(failure)
        if self.claim.bottleneck is not None:
            check_bottleneck(facts, self.claim.bottleneck)
        demand, supply = (abs(self.unmet.only(side)).sum().text() for side in (signs > ZERO, signs < ZERO))
        return (
            f"INFEASIBLE: {demand} of demand is unmet and {supply} of supply unsent, and no flow does better"
        )

    def _check_unmet_range(self) -> None:
        """Only lower bounds can leave a node with more unmet than it required."""
        facts, unmet, demand = self.facts, self.unmet, self.facts.demand
        least, most = demand.only(demand < ZERO) - self.tolerance, demand.only(demand > ZERO) + self.tolerance
        forced = facts.lower.differs(ZERO)
        exempt = np.zeros(facts.outside + 1, bool)
        exempt[facts.tail[forced]] = exempt[facts.head[forced]] = True
        forbid(
            ((unmet < least) | (most < unmet)) & ~exempt[:-1],
            lambda k: f"{facts.node(k)}: the unmet {unmet.text(k)} is not between 0 and {demand.text(k)}",
        )

    def _check_marks(self) -> None:
        facts, flow, state = self.facts, self.flow, self.claim.arcs.state
        if state is None:
            return
        forbid(
            (state == AT_UPPER) & self.can_rise,
            lambda j: f"{facts.arc(j)} is marked U, but its flow {flow.text(j)} is below its capacity",
        )
        if facts.network.image is not facts.network:  # the basis is that of other numbers
            return
        basic = state == BASIC
        forbid(
            basic & self.reduced.differs(ZERO),
            lambda j: f"{facts.arc(j)} is marked B, but its reduced cost is {self.reduced.text(j)}, not 0",
        )
        if basic.any():  # from a program that keeps no basis, a blank says nothing
            forbid(
                (state == AT_LOWER) & self.can_fall,
                lambda j: f"{facts.arc(j)} has no mark, but its flow {flow.text(j)} is above its lower bound",
            )

    def _check_figures(self) -> None:
        facts, claim = self.facts, self.claim
        agree("the reduced cost", claim.arcs.reduced_cost, self.reduced, "the duals make it", facts.arc)
        agree("v", claim.arcs.v, -self.reduced.only(self.reduced < ZERO), "the duals make it", facts.arc)
        agree("the surplus", claim.nodes.surplus, self.surplus, "the flows leave", facts.node, self.tolerance)
        within = self._cost_tolerance() if facts.has_float_costs or facts.has_float_amounts else None
        agree(
            "the cost of the flows",
            claim.objective,
            self.objective,
            "it is",
            lambda _: "the objective",
            within,
        )
