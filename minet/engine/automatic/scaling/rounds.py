"""A round of scaling, from a draft to one whose reduced costs are right to within a tolerance."""

import math

import numpy as np
from numpy.typing import NDArray

from minet.engine.automatic.scaling.buckets import UNSEEN, buckets_for
from minet.engine.automatic.scaling.discharge import Desk, desk_for, discharge
from minet.engine.automatic.scaling.draft import Draft
from minet.engine.automatic.scaling.forest import spanning_forest
from minet.engine.automatic.scaling.lifting import Lifting, fill_negative
from minet.engine.automatic.scaling.pendants import serve_pendants
from minet.engine.automatic.scaling.prices import reprice
from minet.engine.automatic.scaling.residual import EPSILON, EPSILON_BITS, build, graph_for, mirror, record

_PATIENT_STEPS, _MOST_BITS = 14, EPSILON_BITS + 3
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
        self._left: list[int] = []  # the excess before each step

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
            desk = self._desk = self._hurried(desk)
            waiting = reprice(graph, self._buckets, desk.active, desk.bits)
            self.steps += 1
            self.is_done = not (waiting and discharge(graph, desk, waiting, _PASSES * self.moves))
            # Several times what long, thin networks need. Beyond it, the simplex had better take over.
            if not self.is_done and self.steps > 20 + 2 * math.isqrt(graph.price.size):
                self.is_done = self.has_failed = True
        if self.is_done:
            self.doubtful = record(graph, self._draft, self._unit)

    def _hurried(self, desk: Desk) -> Desk:
        """The last of the excess may have far to go. While it falls slowly, the error allowed doubles."""
        left = self._left
        left.append(int(np.maximum(self._graph.excess, 0).sum()))
        # In a very large network, the pivots that mend that error are dearer than the steps.
        patience = max(_PATIENT_STEPS, math.isqrt(self._graph.price.size) // 20)
        is_slow = self.steps >= patience and 0.85 * left[-2] < left[-1] < left[0] / 2
        return desk._replace(bits=desk.bits + 1) if is_slow and desk.bits < _MOST_BITS else desk

    def cut_off(self) -> NDArray[np.bool_]:
        """Which nodes can reach no demand, once the round has left an excess stranded."""
        reprice(self._graph, self._buckets, self._desk.active, self._desk.bits)
        is_unseen: NDArray[np.bool_] = self._buckets.distance == UNSEEN
        return is_unseen

    def forest(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """This is the last use of the round."""
        if self._draft.is_mirrored:
            mirror(self._graph)
        return spanning_forest(self._graph, self._buckets)
