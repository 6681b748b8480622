"""NetworkX's four functions for flows of least cost, with its arguments, results and exceptions.

The messages that programs match on are NetworkX's too. Numbers that MINET cannot carry raise InputError.
"""

import contextlib
import math
from collections.abc import Hashable
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, NoReturn

import numpy as np

from minet.errors import EntryError, InputError
from minet.library.verbs import solve
from minet.limits import UNLIMITED
from minet.problem import Problem
from minet.result import Status

try:
    import networkx as nx
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "minet.networkx needs NetworkX: pip install networkx", name="networkx"
    ) from error

__all__ = ["max_flow_min_cost", "min_cost_flow", "min_cost_flow_cost", "network_simplex"]

FlowDict = dict[Any, dict[Any, Any]]

# Problem needs longer to recognise a few short decimals among floats than NetworkX to solve a tiny graph.
_FEW_EDGES, _MILLION = 100, 10**6


def network_simplex(
    G: Any, demand: Hashable = "demand", capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> tuple[Any, FlowDict]:
    """The least cost and a flow that has it, as flow[u][v], or flow[u][v][key] for a MultiDiGraph.

    The last three arguments name attributes. Where one is missing, a demand or a weight is 0 and a capacity
    is unlimited. Raises NetworkXUnfeasible if no flow meets the demands, as when they do not add up to 0,
    and NetworkXUnbounded if there is no least cost.
    """
    graph = _Graph(G, demand, capacity, weight)
    cost, flows = graph.cheapest()
    return cost, graph.flow_dict(flows)


def min_cost_flow(
    G: Any, demand: Hashable = "demand", capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> FlowDict:
    """The flow of network_simplex."""
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(
    G: Any, demand: Hashable = "demand", capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> Any:
    """The cost of network_simplex."""
    return _Graph(G, demand, capacity, weight).cheapest()[0]


def max_flow_min_cost(
    G: Any, s: Hashable, t: Hashable, capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> FlowDict:
    """The cheapest of the largest flows from s to t. An undirected edge counts as one in each direction."""
    for node in s, t:
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if s == t:
        raise nx.NetworkXError("source and sink are the same node")
    if G.is_multigraph():
        raise nx.NetworkXError("max_flow_min_cost takes no MultiGraph or MultiDiGraph")
    graph = _Graph(G if G.is_directed() else G.to_directed(as_view=True), "demand", capacity, weight)
    source, sink = graph.number[s], graph.number[t]
    most = graph.largest_flow(source, sink)
    graph.demand[source], graph.demand[sink] = -most, most  # as in NetworkX, other nodes keep theirs
    return graph.flow_dict(graph.cheapest()[1])


class _Graph:
    """A graph's numbers as lists. It is walked once, since that is slow for a view."""

    def __init__(self, G: Any, demand: Hashable, capacity: Hashable, weight: Hashable) -> None:
        if not G.is_directed():
            raise nx.NetworkXNotImplemented("not implemented for undirected type")
        self.attributes = {"demand": demand, "capacity": capacity, "cost": weight}
        self.is_multigraph = G.is_multigraph()
        self.rows = {u: self._plain(row) for u, row in G.adjacency()}
        if not self.rows:
            raise nx.NetworkXError("graph has no nodes")
        self.number = {node: k for k, node in enumerate(self.rows)}
        rows = self.rows.values()
        self.tail = np.arange(len(rows)).repeat(list(map(len, rows)))
        self.head = np.fromiter(map(self.number.__getitem__, chain.from_iterable(rows)), np.int64)
        edges = list(chain.from_iterable(map(dict.values, rows)))
        if self.is_multigraph:
            counts = np.fromiter(map(len, edges), np.int64)
            self.tail, self.head = self.tail.repeat(counts), self.head.repeat(counts)
            edges = list(chain.from_iterable(map(dict.values, edges)))
        nodes = dict(G.nodes.items())
        self.demand = [nodes[node].get(demand, 0) for node in self.rows]
        self.cost = [data.get(weight, 0) for data in edges]
        self.capacity = [data.get(capacity, math.inf) for data in edges]

    def _plain(self, row: Any) -> dict[Any, Any]:
        """A node's edges in dictionaries. A filtered view's len() counts neighbours that it hides."""
        if self.is_multigraph:
            return {v: keyed if type(keyed) is dict else dict(keyed.items()) for v, keyed in row.items()}
        return row if type(row) is dict else dict(row.items())

    def cheapest(self) -> tuple[Any, list[Any]]:
        cost = self.cost
        if 0 in self.capacity:  # the weight of a closed edge is never looked at, unless it is a self-loop
            edges = zip(cost, self.capacity, (self.tail == self.head).tolist(), strict=True)
            cost = [weight if limit != 0 or is_loop else 0 for weight, limit, is_loop in edges]
        try:
            return _solved(self.tail, self.head, cost, self.demand, self.capacity)
        except EntryError as error:
            self._refuse(error, cost)

    def largest_flow(self, source: int, sink: int) -> Any:
        """What a further edge from the sink can carry back to the source."""
        tail, head = np.append(self.tail, sink), np.append(self.head, source)
        gain, nothing = [0] * len(self.cost) + [-1], [0] * len(self.demand)
        try:
            return _solved(tail, head, gain, nothing, [*self.capacity, math.inf])[1][-1]
        except nx.NetworkXUnbounded:
            raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.") from None
        except EntryError as error:
            self._refuse(error, [])

    def flow_dict(self, flows: list[Any]) -> FlowDict:
        rest = iter(flows)
        if self.is_multigraph:
            return {
                u: {v: dict(zip(keys, rest, strict=False)) for v, keys in row.items()}
                for u, row in self.rows.items()
            }
        return {u: dict(zip(row, rest, strict=False)) for u, row in self.rows.items()}

    def _refuse(self, error: EntryError, cost: list[Any]) -> NoReturn:
        """Raise what NetworkX does for these numbers, or else why MINET cannot take them."""
        with contextlib.suppress(TypeError, ArithmeticError):  # an entry that is no number
            for field, values in ("demand", self.demand), ("cost", cost):
                for index, value in enumerate(values):
                    if abs(value) == math.inf:
                        what = "demand" if field == "demand" else "weight"
                        raise nx.NetworkXError(f"{self._place(field, index)} has infinite {what}") from None
            for index, value in enumerate(self.capacity):
                if value < 0:
                    place = self._place("capacity", index)
                    raise nx.NetworkXUnfeasible(f"{place} has negative capacity") from None
        place = self._place(error.field, error.index)
        raise InputError(f"{place}, attribute {self.attributes[error.field]!r}: {error.cause}") from None

    def _place(self, field: str, index: int) -> str:
        if field == "demand":
            return f"node {list(self.rows)[index]!r}"
        edges: list[Any] = [(u, v) for u, row in self.rows.items() for v in row]
        if self.is_multigraph:
            edges = [(u, v, key) for u, v in edges for key in self.rows[u][v]]
        return f"edge {edges[index]!r}"


def _solved(
    tail: Any, head: Any, cost: list[Any], demand: list[Any], capacity: list[Any]
) -> tuple[Any, list[Any]]:
    """The least cost and its flows, in the types that arithmetic on the graph's own numbers would give."""
    limits = [UNLIMITED if limit == math.inf else limit for limit in capacity]  # so ints stay among ints
    kinds = set(map(type, chain(cost, demand, limits)))
    kind = Decimal if Decimal in kinds else Fraction if Fraction in kinds else float
    if kind is not float or (float in kinds and kinds <= {int, float} and len(cost) <= _FEW_EDGES):
        # As whole multiples of a unit, thirds are exact too. What does not fit that way counts as floats do.
        with contextlib.suppress(ValueError, OverflowError, TypeError):
            (costs, price), (amounts, unit) = _whole(cost), _whole(demand + limits)
            objective, flows = _solved(tail, head, costs, amounts[: len(demand)], amounts[len(demand) :])
            flows = flows if unit == 1 else [kind(flow) / unit for flow in flows]
            return objective if price * unit == 1 else kind(objective) / (price * unit), flows
    problem = Problem(tail, head, cost, demand, limits)
    if problem._network.balance:  # MINET would leave spare supply unused
        raise nx.NetworkXUnfeasible("total node demand is not zero")
    solution = solve(problem)
    if solution.status is Status.INFEASIBLE:
        raise nx.NetworkXUnfeasible("no flow satisfies all node demands")
    if solution.status is Status.UNBOUNDED:
        raise nx.NetworkXUnbounded("negative cycle with infinite capacity found")
    objective = solution.objective
    if not problem._network.flow_places:  # whole flows stay ints, whatever the costs
        return objective if isinstance(objective, int) else kind(objective), solution._result.flow.tolist()
    flows = solution.flow.tolist()
    if kind is not float:  # a float's decimal may pass an exact limit by a hair
        flows = [kind(repr(flow)) for flow in flows]
        flows = [min(x, most) if isinstance(most, kind) else x for x, most in zip(flows, limits, strict=True)]
    return kind(objective), flows


def _whole(values: list[Any]) -> tuple[list[int], int]:
    """The numbers times a factor that makes them whole, and that factor. A long float is a ValueError."""
    finite, kinds = set(values) - {UNLIMITED}, set(map(type, values))
    if not kinds.isdisjoint((np.float16, np.float32, np.longdouble)):
        raise ValueError
    if float in kinds or np.float64 in kinds:
        factor, times = _MILLION, {value: round(value * _MILLION) for value in finite}
        if any(whole / _MILLION != value or abs(value) > _MILLION for value, whole in times.items()):
            raise ValueError
    else:
        exact = {value: Fraction(str(value)) for value in finite}
        factor = math.lcm(*(number.denominator for number in exact.values()))
        times = {value: int(number * factor) for value, number in exact.items()}
    common = math.gcd(factor, *times.values())
    return [times[value] // common if value in times else UNLIMITED for value in values], factor // common
