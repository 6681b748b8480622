"""A first basis that is nearly optimal: cost scaling, then the crossover."""

from minet.engine.automatic.crossover import Crossover
from minet.engine.automatic.scaling.advice import MOST_VOLUME, Advice, Scaling
from minet.engine.run import Run
from minet.engine.simplex.basis import Basis
from minet.engine.simplex.columns import ROOT, shifted_supply, standard_columns
from minet.network import Integers, Network, exact_sum


def can_scale(network: Network, arcs: Integers | None) -> bool:
    return (network.arcs if arcs is None else arcs.size) > 0 and network.volume < MOST_VOLUME


class ScaledStart:
    """Each step takes up where a limit has stopped it."""

    def __init__(self, network: Network, arcs: Integers | None) -> None:
        self._network, self._columns = network, standard_columns(network, arcs)
        supply = shifted_supply(network)
        if network.has_loops or network.has_slack:
            supply[ROOT] = min(-exact_sum(supply), 0)
        columns, priced = self._columns, slice(supply.size, None)
        self._stage: Scaling | Advice | Crossover = Scaling(
            columns.tail[priced], columns.head[priced], columns.cost[priced], columns.capacity[priced], supply
        )

    def scale(self, run: Run) -> float:
        """Returns the share of the flow that these arcs seem unable to carry."""
        if not isinstance(self._stage, Scaling):
            return 0
        while not self._stage.is_done:
            run.check_in("cost scaling")
            self._stage.advance()
        return self._stage.stranded()

    def cross_over(self, run: Run) -> Basis:
        if isinstance(self._stage, Scaling):
            run.check_in("crossover")
            self._stage = self._stage.advice()
        if isinstance(self._stage, Advice):
            run.check_in("crossover")
            self._stage = Crossover(self._network, self._columns, self._stage)
        while not self._stage.is_done:
            run.check_in("crossover")
            self._stage.advance()
        return self._stage.basis
