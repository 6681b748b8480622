"""A round of scaling, from a draft to one whose reduced costs are right to within a tolerance."""

import math

import numpy as np
from numpy.typing import NDArray

from minet.engine.automatic.scaling.buckets import UNSEEN, buckets_for
from minet.engine.automatic.scaling.discharge import desk_for, discharge
from minet.engine.automatic.scaling.draft import Draft
from minet.engine.automatic.scaling.forest import spanning_forest
from minet.engine.automatic.scaling.lifting import Lifting, fill_negative
from minet.engine.automatic.scaling.pendants import serve_pendants
from minet.engine.automatic.scaling.prices import reprice
from minet.engine.automatic.scaling.residual import EPSILON, build, graph_for, mirror, record

_PASSES = 3  # over the moves, that discharging may take before all nodes are repriced


class Round:
    def __init__(self, draft: Draft, tolerance: float, width: int, is_blank: bool) -> None:
        """`width` is the least room for which prices are lifted."""
        self._draft, self._unit = draft, tolerance / EPSILON
        graph = self._graph = graph_for(draft)
        widest = build(graph, draft, self._unit, is_blank)
        serve_pendants(graph, draft, self._unit)
        self._lifting = Lifting(graph, width, widest) if widest else None
        self._buckets, self._desk = buckets_for(graph), desk_for(graph)
        self.width, self.steps, self.doubtful = width, 0, 0
        self.is_done = self.has_failed = False

    @property
    def moves(self) -> int:
        return int(self._graph.first[-1])

    def advance(self) -> None:
        """A few passes over the arcs."""
        graph, desk, lifting = self._graph, self._desk, self._lifting
        if lifting and not lifting.is_done:
            lifting.advance()
        elif lifting:
            self.width, self._lifting = lifting.width, None
            self.is_done = self.has_failed = not fill_negative(graph)
        else:
            waiting = reprice(graph, self._buckets, desk.active)
            self.steps += 1
            self.is_done = not (waiting and discharge(graph, desk, waiting, _PASSES * self.moves))
            # Several times what long, thin networks need. Beyond it, the simplex had better take over.
            if not self.is_done and self.steps > 20 + 2 * math.isqrt(graph.price.size):
                self.is_done = self.has_failed = True
        if self.is_done:
            self.doubtful = record(graph, self._draft, self._unit)

    def cut_off(self) -> NDArray[np.bool_]:
        """Which nodes can reach no demand, once the round has left an excess stranded."""
        reprice(self._graph, self._buckets, self._desk.active)
        is_unseen: NDArray[np.bool_] = self._buckets.distance == UNSEEN
        return is_unseen

    def forest(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """This is the last use of the round."""
        if self._draft.is_mirrored:
            mirror(self._graph)
        return spanning_forest(self._graph, self._buckets)
