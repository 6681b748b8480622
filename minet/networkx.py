"""MINET in place of networkx.network_simplex: change the import and keep the program."""

import math
from collections.abc import Hashable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from minet.errors import EntryError, InputError
from minet.library.verbs import solve
from minet.network import Integers
from minet.numerics.arrays import has_decimals, number_column
from minet.numerics.balancing import is_balanced
from minet.numerics.floats import nearest_floats
from minet.printable import decimal_text
from minet.problem import Origin, Problem, problem_from
from minet.result import Result, Status

try:
    import networkx as nx
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "minet.networkx needs NetworkX: pip install networkx", name="networkx"
    ) from error

__all__ = ["network_simplex"]


def network_simplex(
    G: Any, demand: Hashable = "demand", capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> tuple[Any, dict[Any, dict[Any, Any]]]:
    """The least cost and a flow that has it, as flow[u][v], or flow[u][v][key] for a MultiDiGraph.

    The last three arguments name attributes. Where one is missing, a demand or a weight is 0 and a capacity
    is unlimited. Raises NetworkXUnfeasible if no flow meets the demands, as when they do not add up to 0,
    and NetworkXUnbounded if there is no least cost. Numbers that MINET cannot use raise minet.InputError.
    """
    if not G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    if len(G) == 0:
        raise nx.NetworkXError("the graph has no nodes")
    tail, head, edges = _edges(G)
    columns = {
        "demand": [data.get(demand, 0) for _, data in G.nodes(data=True)],
        "cost": [data.get(weight, 0) for data in edges],
        "capacity": [data.get(capacity, math.inf) for data in edges],
    }
    try:
        problem = _problem(G, tail, head, columns)
    except EntryError as error:
        attribute = {"demand": demand, "cost": weight}.get(error.field, capacity)
        place = _node(G, error.index) if error.field == "demand" else _edge(G, error.index)
        value = columns[error.field][error.index]
        is_infinite = isinstance(value, float | np.floating | Decimal) and math.isinf(value)
        kind = nx.NetworkXError if is_infinite else InputError
        raise kind(f"{place}, attribute {attribute!r}: {error.cause}") from None
    result = solve(problem)._result
    if result.status is Status.INFEASIBLE:
        raise nx.NetworkXUnfeasible("no flow meets every demand")
    if result.status is Status.UNBOUNDED:
        raise nx.NetworkXUnbounded("a cycle of negative cost has unlimited capacity")
    cost, flows = _numbers(result, columns)
    return cost, _flow_dict(G, iter(flows))


def _edges(G: Any) -> tuple[Integers, Integers, list[Any]]:
    """Tails, heads and attributes, in the order of G.edges, which is several times slower to walk."""
    number = {node: k for k, node in enumerate(G)}
    nodes, rows = zip(*G.adjacency(), strict=True)
    tail = np.repeat(np.array([number[node] for node in nodes], np.int64), [len(row) for row in rows])
    head = np.fromiter(map(number.__getitem__, chain.from_iterable(rows)), np.int64)
    edges = [data for row in rows for data in row.values()]
    if not G.is_multigraph():
        return tail, head, edges
    counts = np.array([len(parallel) for parallel in edges], np.int64)
    return (
        tail.repeat(counts),
        head.repeat(counts),
        [data for parallel in edges for data in parallel.values()],
    )


def _problem(G: Any, tail: Integers, head: Integers, columns: dict[str, list[Any]]) -> Problem:
    demand = number_column("demand", columns["demand"])
    try:
        cost = number_column("cost", columns["cost"])
    except EntryError:  # NetworkX never looks at the weight of a closed edge, unless it is a self-loop
        weighted = zip(columns["cost"], columns["capacity"], tail == head, strict=True)
        cost = number_column(
            "cost", [weight if limit != 0 or loop else 0 for weight, limit, loop in weighted]
        )
    try:
        capacity = number_column("capacity", columns["capacity"])
    except EntryError as error:
        if not str(columns["capacity"][error.index]).lower().startswith("-inf"):
            raise
        raise nx.NetworkXUnfeasible(f"{_edge(G, error.index)} has a negative capacity") from None
    if (negative := capacity.digits < 0).any():
        raise nx.NetworkXUnfeasible(f"{_edge(G, int(negative.argmax()))} has a negative capacity")
    problem = problem_from(tail, head, {"cost": cost, "capacity": capacity, "demand": demand}, Origin())
    if not is_balanced(demand, problem._network.flow_places):
        raise nx.NetworkXUnfeasible("the demands do not add up to 0")
    return problem


def _numbers(result: Result, columns: dict[str, list[Any]]) -> tuple[Any, list[Any]]:
    """The cost and the flows, in the type that arithmetic on the graph's own numbers would give."""
    network, places = result.network, result.network.flow_places
    flows = result.flow.tolist()
    if not has_decimals(network):
        return result.objective, flows
    kinds = set(map(type, chain.from_iterable(columns.values())))
    kind = Decimal if Decimal in kinds else Fraction if Fraction in kinds else float
    if places and kind is float:
        flows = nearest_floats(result.flow, places).tolist()
    elif places:
        flows = [kind(decimal_text(flow, places)) for flow in flows]
    return kind(decimal_text(result.objective, network.cost_places + places)), flows


def _flow_dict(G: Any, flows: Iterator[Any]) -> dict[Any, dict[Any, Any]]:
    if G.is_multigraph():
        return {u: {v: dict(zip(row[v], flows, strict=False)) for v in row} for u, row in G.adjacency()}
    return {u: dict(zip(row, flows, strict=False)) for u, row in G.adjacency()}


def _node(G: Any, index: int) -> str:
    return f"node {list(G)[index]!r}"


def _edge(G: Any, index: int) -> str:
    return f"edge {list(G.edges)[index]!r}"
