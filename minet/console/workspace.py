"""What the console holds of one problem: its file, its changes, its parameters and its runs."""

from dataclasses import replace

import numpy as np

from minet.console.loading import Loaded
from minet.errors import InputError
from minet.network import Network
from minet.parameters import Parameters
from minet.report import Run
from minet.result import Result

_V2_NODES, _V2_ARCS = 1500, 8000  # the most that the original could load


def is_same(one: Network, other: Network) -> bool:
    """Whether two networks state one problem."""
    if one is other:
        return True
    columns = "tail", "head", "cost", "capacity", "lower", "demand", "cost_places", "flow_places"
    return one.names == other.names and all(
        np.array_equal(getattr(one, c), getattr(other, c)) for c in columns
    )


class Workspace:
    def __init__(self, loaded: Loaded) -> None:
        self.loaded = loaded
        self.network = network = loaded.network  # with the changes that were set
        self.parameters = Parameters(aut=int(network.nodes > _V2_NODES or network.arcs > _V2_ARCS))
        self.runs: list[Run] = []
        self.result: Result | None = None  # of the last run, which may be older than the changes

    @property
    def inputs(self) -> list[str]:
        return [*self.loaded.stamps, "/dev/stdin"]  # the answers may come from a file too

    @property
    def is_changed(self) -> bool:
        return not is_same(self.network, self.loaded.network)

    @property
    def fresh_result(self) -> Result | None:
        """The last run's, if the problem is still the one that it solved."""
        return self.result if self.result and is_same(self.result.network, self.network) else None

    def last_result(self) -> Result:
        if not self.result:
            raise InputError("there is no solution yet: type run first")
        return self.result

    def reloaded(self, loaded: Loaded) -> None:
        if loaded.stamps != self.loaded.stamps:
            self.runs = []  # they are another problem's
        self.loaded, self.network = loaded, loaded.network
        old, arcs = self.parameters, max(loaded.network.arcs, 1)
        self.parameters = replace(old, nsc=min(old.nsc, arcs), ksc=min(old.ksc, arcs), kvc=min(old.kvc, arcs))
