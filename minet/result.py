"""What a run produces, in the scaled integers of its network."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from minet.network import Integers, Network
from minet.parameters import Parameters
from minet.pickles import sealed, unsealed

# An arc's state. For a non-basic arc it is the direction in which its flow can move.
AT_LOWER, BASIC, AT_UPPER = 1, 0, -1


class Status(StrEnum):
    """How a run ended."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    STOPPED = "stopped"


class Phase(NamedTuple):
    """The counts of one phase."""

    number: int  # 1 or 2
    iterations: int
    degenerate: int
    value: int  # the infeasibility (Phase-I) or the objective (Phase-II) at its end


class Cut(NamedTuple):
    """Why a problem is infeasible: a set of nodes whose border cannot carry what they require."""

    nodes: Integers
    arcs: Integers  # every arc with exactly one end in the set, MINET loops included
    lacks_supply: bool  # True: the set needs more than can reach it; False: it has more than can leave it
    required: int  # the set's net demand, or its net supply; lower bounds can make this 0 or less
    possible: int  # the most that can cross that way, less what lower bounds force the other way

    @property
    def shortfall(self) -> int:
        return self.required - self.possible


@dataclass(eq=False)  # not frozen, which would triple the time to make one
class Result:
    """The last basis of a run, with its flows, duals and counts."""

    network: Network
    parameters: Parameters
    status: Status
    objective: int  # the cost of `flow`, whatever the status; in units of 10**-(cost_places + flow_places)
    flow: Integers
    arc_state: NDArray[np.int8]
    potential: Integers  # w; Phase-I's if `phase_one_duals`
    phase_one_duals: bool  # then w is -1, 0 or 1 in plain units, and belongs to arc costs of 0
    unmet: Integers  # inflow - outflow - surplus + unmet = demand, at every node
    surplus: Integers  # the flow on the node's slack arc
    node_is_basic: NDArray[np.bool_]
    slack_is_basic: NDArray[np.bool_]
    phases: tuple[Phase, ...]  # those that began; if stopped or unbounded, the last did not end
    priced: int  # columns scanned
    seconds: float
    stop_reason: str | None = None  # if stopped: "time limit" or "iteration limit"
    cut: Cut | None = None  # if infeasible
    cycle: Integers | None = None  # if unbounded: arcs in order; never a loop or a slack arc
    engine: object = None  # if stopped: all that the run needs to go on exactly where it left off

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"engine": sealed(self.engine, self.network)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, engine=unsealed(state["engine"], state["network"]))

    @property
    def image(self) -> "Result":
        """The result as the engine gave it, for the network's image."""
        return self

    @property
    def iterations(self) -> int:
        return sum(phase.iterations for phase in self.phases)

    @property
    def degenerate(self) -> int:
        return sum(phase.degenerate for phase in self.phases)

    def carrying(self) -> Integers:
        """The arcs with a flow. That of the others is not read, since it may never have been in memory."""
        if self.network.has_lower:
            return self.flow.nonzero()[0]
        arcs: Integers = (self.arc_state != AT_LOWER).nonzero()[0]
        return arcs[self.flow[arcs].nonzero()]

    def reduced_cost(self, arcs: Integers | slice = slice(None)) -> Integers:
        """c + w(from) - w(to), with c = 0 under Phase-I's duals. The table's v is max(0, -this)."""
        network = self.network
        difference = self.potential[network.tails(arcs)] - network.at_heads(self.potential, arcs)
        return difference if self.phase_one_duals else difference + network.cost[arcs]
