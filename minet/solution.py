"""The library's solution: a run's result in the user's units."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from minet.errors import InputError
from minet.files.solution_files import column_tables, write_result
from minet.files.text.paths import FilePath
from minet.limits import MAX_PATH_COST
from minet.network import Integers, blank
from minet.numerics.arrays import has_decimals, in_user_units, read_only
from minet.numerics.digits import ALL, Numbers, narrowed, nearest_floats
from minet.numerics.floats import Floats
from minet.numerics.wide import WideResult
from minet.printable import decimal_text
from minet.problem import Immutable, Origin
from minet.result import Result, Status

if TYPE_CHECKING:
    from minet.engine.analysis.sensitivity import Sensitivity


@dataclass(frozen=True, eq=False)
class Bottleneck:
    """Why a problem is infeasible: the arcs across the border of a set of nodes cannot carry enough."""

    nodes: Integers
    arcs: Integers  # every arc with exactly one end among the nodes
    shortfall: int | Decimal
    lacks_supply: bool  # True: the nodes need more than can reach them; False: they have more than can leave


class Solution(Immutable):
    """What minet.solve found. Look at `status` first: only an optimal solution's flow is the answer."""

    _result: Result
    _origin: Origin

    def __init__(self, result: Result, origin: Origin) -> None:
        fields = self.__dict__
        fields["_result"], fields["_origin"] = result, origin

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self._result, self._origin)

    def __repr__(self) -> str:
        objective = f", objective {self.objective}" if self.status is Status.OPTIMAL else ""
        return f"<minet.Solution: {self.status}{objective}>"

    @property
    def status(self) -> Status:
        """Optimal, infeasible, unbounded, or stopped at a limit."""
        return self._result.status

    @property
    def objective(self) -> int | Decimal:
        """The cost of `flow`, whatever the status."""
        result = self._result
        places = result.network.cost_places + result.network.flow_places
        return Decimal(decimal_text(result.objective, places)) if places else int(result.objective)

    @cached_property
    def flow(self) -> Numbers:
        """The flow on each arc."""
        result = self._result
        if isinstance(result, WideResult) and has_decimals(result.network):
            return read_only(self._spread(*result.float_flows(), result.network.arcs))
        return self._amounts(result.flow)

    @cached_property
    def potential(self) -> Numbers:
        """Each node's dual value w."""
        return self._duals(self._result.potential)

    @cached_property
    def reduced_cost(self) -> Numbers:
        """cost + w(tail) - w(head) for each arc. Until a feasible flow is found, costs count as 0."""
        result = self._result
        cost = result.network.given["cost"] if isinstance(result, WideResult) else None
        if not isinstance(cost, Floats) or result.status is not Status.OPTIMAL:
            return self._duals(result.reduced_cost())
        network = result.network
        w = nearest_floats(result.potential, network.cost_places)
        # Floats are far quicker, and will do unless a huge cost has got into the duals.
        if network.cost_places and np.abs(w).max() < min(
            MAX_PATH_COST / 10**network.image.cost_places, 1e290
        ):
            reduced = cost.values + (w[network.tails(ALL)] - network.at_heads(w))
        else:
            reduced = self._duals(result.reduced_cost())
        return read_only(np.where(reduced * result.arc_state > 0, reduced, 0))  # the rest is noise

    @cached_property
    def unmet(self) -> Numbers:
        """The part of each node's requirement that is not met, with the requirement's sign."""
        return self._amounts(self._result.unmet)

    @cached_property
    def surplus(self) -> Numbers:
        """The supply that stays unused at each node because supply exceeds demand."""
        return self._amounts(self._result.surplus)

    @property
    def iterations(self) -> int:
        """The simplex iterations of both phases."""
        return self._result.iterations

    @property
    def degenerate(self) -> int:
        """The iterations that moved no flow."""
        return self._result.degenerate

    @property
    def seconds(self) -> float:
        """The time spent solving, without reading, compiling or printing."""
        return self._result.seconds

    @property
    def rounding(self) -> str | None:
        """What was rounded and how finely, or None if the data were solved exactly as given."""
        return self._result.network.rounding

    @cached_property
    def bottleneck(self) -> Bottleneck | None:
        """Why there is no feasible flow, or None."""
        network, cut = self._result.network, self._result.cut
        if cut is None:
            return None
        shortfall = (
            Decimal(decimal_text(cut.shortfall, network.flow_places))
            if has_decimals(network)
            else int(cut.shortfall)
        )
        return Bottleneck(read_only(cut.nodes), read_only(cut.arcs), shortfall, bool(cut.lacks_supply))

    @property
    def cycle(self) -> Integers | None:
        """If unbounded, the arcs of a negative cycle with no limit, in order; otherwise None."""
        return None if self._result.cycle is None else read_only(self._result.cycle)

    def plan(self) -> Any:
        """The flow of a problem from minet.transport, as a new matrix: dense or sparse like its costs."""
        result, matrix = self._result, self._origin.matrix
        if matrix is None:
            raise InputError(
                "only a problem made by minet.transport has a plan as a matrix; use flow instead"
            )
        if isinstance(result, WideResult) and has_decimals(result.network):
            arcs, flow = result.float_flows()
        else:
            arcs = result.carrying()
            flow = self._amounts(result.flow[arcs])
        network, (rows, columns) = result.network, matrix.shape
        if network.arcs == rows * columns and not matrix.sparse_type:
            return self._spread(arcs, flow, network.arcs).reshape(rows, columns)
        row, column = network.tails(arcs), network.heads(arcs) - rows
        if matrix.sparse_type:
            return matrix.sparse_type((flow.copy(), (row, column)), shape=matrix.shape)
        return self._spread(row * columns + column, flow, rows * columns).reshape(rows, columns)

    def arc_table(self) -> dict[str, Any]:
        """The columns of the CSV file of arcs, from which pandas and polars make a frame."""
        return column_tables(self._result)[0]

    def node_table(self) -> dict[str, Any]:
        """The same for the nodes."""
        return column_tables(self._result)[1]

    def sensitivity(self, arcs: Any = None) -> "Sensitivity":
        """What each change is worth, whatever the basis: at every node, and on these arcs or on all."""
        from minet.engine.analysis.sensitivity import sensitivity
        from minet.numerics.narrowing import priced

        return priced(sensitivity, self._result, arcs)

    def write(self, path: FilePath) -> None:
        """Save the solution: in the form that the path's ending stands for, or else as MINET's table."""
        write_result(self._result, path, self._origin.files)

    @staticmethod
    def _spread(places: Integers, values: Numbers, size: int) -> Numbers:
        spread = blank(size, values.dtype.type)
        spread[places] = values
        return spread

    def _amounts(self, scaled: Integers) -> Numbers:
        return in_user_units(self._result.network, scaled, self._result.network.flow_places)

    def _duals(self, scaled: Integers) -> Numbers:
        network = self._result.network
        return in_user_units(
            network, narrowed(scaled), 0 if self._result.phase_one_duals else network.cost_places
        )
