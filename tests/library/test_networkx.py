"""The drop-in gives NetworkX's results and raises its exceptions."""

import collections
import copy
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

import minet
from minet.networkx import network_simplex


def random_graph(rng, kind):
    graph = kind()
    nodes = rng.sample([0, 1, -5, "a", "b", (1, 2), frozenset([3]), 2.5], rng.randint(1, 8))
    demand = dict.fromkeys(nodes, 0)
    graph.add_nodes_from(nodes)
    for _ in range(rng.randint(0, 25)):
        u, v = rng.choices(nodes, k=2)
        data = {"weight": rng.randint(-2, 12), "capacity": rng.choice([0, 1, 3, 8, 8, math.inf])}
        graph.add_edge(u, v, **{name: value for name, value in data.items() if rng.random() < 0.9})
        amount = rng.choice([0, 0, 1, 2])
        demand[u] -= amount
        demand[v] += amount
    nx.set_node_attributes(graph, {node: amount for node, amount in demand.items() if amount}, "demand")
    return graph


def outcome(solver, graph, **names):
    try:
        return solver(graph, **names)
    except nx.NetworkXException as error:
        return type(error)


def shape(flow):
    return {key: shape(value) for key, value in flow.items()} if isinstance(flow, dict) else type(flow)


def cost_of_feasible(graph, flow):
    cost, balance = 0, dict.fromkeys(graph, 0)
    for u, v, *key, data in graph.edges(data=True, **{"keys": True} if graph.is_multigraph() else {}):
        amount = flow[u][v][key[0]] if key else flow[u][v]
        assert 0 <= amount <= data.get("capacity", math.inf)
        cost += amount * data.get("weight", 0)
        balance[u] -= amount
        balance[v] += amount
    assert balance == dict(graph.nodes(data="demand", default=0))
    return cost


def path(demands=(-2, 2), kind=nx.DiGraph, **data):
    graph = kind([("s", "t", data)])
    nx.set_node_attributes(graph, dict(zip("st", demands, strict=True)), "demand")
    return graph


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_random_graphs_agree_with_networkx(kind):
    rng, seen = random.Random(1), collections.Counter()
    for _ in range(400):
        graph = random_graph(rng, kind)
        before = copy.deepcopy(graph)
        ours = outcome(network_simplex, graph)
        assert nx.utils.graphs_equal(graph, before)
        seen[ours if isinstance(ours, type) else "optimal"] += 1
        if ours is nx.NetworkXUnbounded:  # NetworkX may never return from such a graph
            unlimited = [e for e in graph.edges(data=True) if e[2].get("capacity", math.inf) == math.inf]
            weighted = [(u, v, {"weight": data.get("weight", 0)}) for u, v, data in unlimited]
            assert nx.negative_edge_cycle(nx.MultiDiGraph(weighted))
        elif isinstance(ours, type):
            assert ours is outcome(lambda graph: nx.network_simplex(graph, weight="none"), graph)
        else:
            cost, flow = nx.network_simplex(graph)
            assert ours[0] == cost == cost_of_feasible(graph, ours[1])
            assert type(ours[0]) is int and shape(ours[1]) == shape(flow)
    assert len(seen) == 3 and min(seen.values()) >= 10


@pytest.mark.parametrize(
    "graph",
    [
        nx.DiGraph(),
        nx.empty_graph(2, nx.MultiDiGraph),
        path(kind=nx.Graph),
        path(kind=nx.MultiGraph),
        path((-3, 2)),
        path((-2, 3)),
        path((-2.5, 2.25)),
        path((-math.inf, 2)),
        path(weight=math.inf),
        path(weight=-math.inf),
        path((0, 0), weight=math.inf, capacity=0),
        path(capacity=1),
        path(capacity=-1),
        path(capacity=-math.inf),
        path(capacity=10**30, weight=-1),
        path(capacity=2.0, weight=0.25),
        path((-0.5, 0.5), nx.MultiDiGraph, weight=3),
        path((Fraction(-1, 10), Fraction(1, 10)), weight=3),
        path((Decimal("-0.1"), Decimal("0.1")), weight=3),
        nx.DiGraph([(0, 0, {"weight": -1})]),
        nx.DiGraph([(0, 0, {"weight": -1, "capacity": 4})]),
        nx.DiGraph([(0, 0, {"weight": math.inf, "capacity": 0})]),
        nx.DiGraph([(0, 0, {"capacity": -1})]),
        nx.DiGraph([(0, 1, {"weight": -1}), (1, 0, {})]),
        path((2, -2), weight=3).reverse(copy=False),
        nx.compose(path(weight=3), nx.DiGraph([("s", "x"), ("x", "t")])).subgraph("st"),
    ],
)
def test_special_graphs_agree_with_networkx(graph):
    assert outcome(network_simplex, graph) == outcome(nx.network_simplex, graph)


def test_attributes_may_have_other_names():
    graph = nx.MultiDiGraph([("s", "t", "road", {"km": 2, "most": 1}), ("s", "t", "rail", {"km": 5})])
    nx.set_node_attributes(graph, {"s": -3, "t": 3}, "need")
    expected = 12, {"s": {"t": {"road": 1, "rail": 2}}, "t": {}}
    assert network_simplex(graph, "need", "most", "km") == expected
    assert network_simplex(G=graph, weight="km", capacity="most", demand="need") == expected


@pytest.mark.parametrize("total", [0.3, 0.1 + 0.2])
def test_floats_balance_where_networkx_finds_no_flow(total):
    graph = nx.DiGraph([("a", "t", {"weight": 0.9}), ("b", "t", {"weight": 2})])
    nx.set_node_attributes(graph, {"a": -0.1, "b": -0.2, "t": total}, "demand")
    assert network_simplex(graph) == (0.49, {"a": {"t": 0.1}, "t": {}, "b": {"t": 0.2}})


@pytest.mark.parametrize("weight", [math.nan, "3", None, 10**30])
def test_an_unusable_number_is_refused_with_its_edge(weight):
    with pytest.raises(minet.InputError, match=r"edge \('s', 't'\), attribute 'weight'"):
        network_simplex(path(weight=weight))
