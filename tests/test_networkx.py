"""The four functions give NetworkX's results and raise its exceptions, also as its backend."""

import collections
import copy
import math
import os
import random
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

import minet
from minet.networkx import max_flow_min_cost, min_cost_flow, min_cost_flow_cost, network_simplex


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


def outcome(solver, graph, *ends):
    try:
        return solver(graph, *ends)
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
            assert (min_cost_flow_cost(graph), min_cost_flow(graph)) == ours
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
        path((Fraction(-1, 3), Fraction(1, 3)), weight=Fraction(2, 7), capacity=Fraction(5, 9)),
        path((-(2**60) - 1, 2**60 + 1), weight=0.0),
        path((-(2**53) - 1, 2**53 + 1), weight=0.5),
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


@pytest.mark.parametrize("edges", [1, 150])
def test_decimals_give_the_same_exact_floats_in_small_and_large_graphs(edges):
    graph = path((-0.3, 0.3), nx.MultiDiGraph, weight=0.7, capacity=0.1)
    graph.add_edges_from([("s", "t", {"weight": 1.1 + k}) for k in range(edges)])
    cost, flow = network_simplex(graph)
    assert (cost, flow["s"]["t"][0], flow["s"]["t"][1]) == (0.29, 0.1, 0.2)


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


@pytest.mark.parametrize("weight", [math.nan, "3", None])
def test_an_unusable_number_is_refused_with_its_edge(weight):
    with pytest.raises(minet.InputError, match=r"edge \('s', 't'\), attribute 'weight'"):
        network_simplex(path(weight=weight))


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_filtered_view_is_solved_like_its_copy(kind):
    rng, solved = random.Random(2), 0
    for _ in range(100):
        graph = random_graph(rng, kind)
        hidden = [edge for edge in graph.edges if rng.random() < 0.2]
        view = nx.restricted_view(graph, rng.sample(list(graph), rng.random() < 0.2), hidden)
        ours = outcome(network_simplex, view)
        assert ours == outcome(network_simplex, view.copy())
        solved += not isinstance(ours, type)
    assert solved > 20


@pytest.mark.parametrize("unit", [1, Fraction(1, 3)])
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_the_cheapest_largest_flow_agrees_with_networkx(kind, unit):
    rng, seen = random.Random(3), collections.Counter()
    for _ in range(60):
        graph = kind(random_graph(rng, kind).edges(data=True))
        for *_, data in graph.edges(data=True):
            data["weight"] = abs(data.get("weight", 0))  # so that NetworkX returns
            data["capacity"] = data.get("capacity", 2) * unit
        ends = rng.choices([*graph, "elsewhere"], k=2)
        ours, theirs = (outcome(solver, graph, *ends) for solver in (max_flow_min_cost, nx.max_flow_min_cost))
        seen[ours if isinstance(ours, type) else "optimal"] += 1
        if isinstance(theirs, type):
            assert ours is theirs
        else:
            directed, most = graph.to_directed(), nx.maximum_flow_value(graph, *ends)
            nx.set_node_attributes(directed, dict(zip(ends, (-most, most), strict=True)), "demand")
            assert cost_of_feasible(directed, ours) == cost_of_feasible(directed, theirs)
    assert len(seen) == 3


def test_the_largest_flow_through_floats_is_found():
    rng = random.Random(4)
    for _ in range(40):
        graph = nx.gnp_random_graph(8, 0.5, rng, directed=True)
        for *_, data in graph.edges(data=True):
            data.update(weight=rng.random(), capacity=rng.random() * 10 ** rng.randint(-3, 3))
        flow = max_flow_min_cost(graph, 0, 7)
        assert sum(flow[u][7] for u in graph.pred[7]) == pytest.approx(nx.maximum_flow_value(graph, 0, 7))


@pytest.mark.filterwarnings("error")
def test_the_backend_sees_a_graph_that_changed_and_does_not_warn():
    graph = path(weight=3)
    assert nx.min_cost_flow_cost(graph, backend="minet") == 6
    graph["s"]["t"]["weight"] = 4
    assert nx.min_cost_flow_cost(graph, backend="minet") == 8


def test_with_priority_minet_solves_what_it_can_and_networkx_the_rest(monkeypatch):
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["minet"])
    graph = nx.DiGraph([("a", "t"), ("b", "t")])
    nx.set_node_attributes(graph, {"a": -0.1, "b": -0.2, "t": 0.3}, "demand")
    assert nx.min_cost_flow_cost(graph) == 0  # for NetworkX these do not add up
    huge = path((-(10**30) - 1, 10**30 + 1), weight=3)
    assert nx.network_simplex(huge) == (3 * 10**30 + 3, {"s": {"t": 10**30 + 1}, "t": {}})
    cycle = nx.DiGraph([(0, 1, {"weight": -1, "capacity": 10**30}), (1, 0, {"capacity": 10**31})])
    assert nx.min_cost_flow_cost(cycle) == -(10**30)
    with pytest.raises(NotImplementedError):
        nx.network_simplex(huge, backend="minet")


def python(*arguments, **environment):
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True).stdout


def test_networkx_loads_no_engine_until_a_flow_is_asked_for():
    program = (
        "import sys, networkx as nx; nx.shortest_path(nx.path_graph(3), 0, 2);"
        "print(sorted({'minet', 'numpy', 'numba'} & set(sys.modules)))"
    )
    assert python("-c", program, NETWORKX_BACKEND_PRIORITY="minet") == "['minet']\n"


def test_networkxs_own_tests_pass_but_for_a_tie(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    modules = [f"networkx.algorithms.flow.tests.test_{name}" for name in ("mincost", "networksimplex")]
    options = ["-k", "not test_digraph1", "--pyargs"]  # which expects one of several optimal flows
    backend = {"NETWORKX_TEST_BACKEND": "minet", "NETWORKX_FALLBACK_TO_NX": "True"}
    report = python("-m", "pytest", *options, *modules, PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", **backend)
    assert re.search(r"= \d\d+ passed, 2 deselected", report), report


@pytest.mark.parametrize("kind", [Decimal, Fraction])
def test_floats_balance_beside_exact_weights_too(kind):
    graph = nx.DiGraph([(0, 2, {"weight": kind(2)}), (1, 2, {"weight": kind(2)})])
    nx.set_node_attributes(graph, {0: -0.1, 1: -0.2, 2: 0.1 + 0.2}, "demand")
    assert float(min_cost_flow_cost(graph)) == pytest.approx(0.6, rel=1e-12)


def test_a_flow_keeps_within_a_fraction_that_had_to_be_rounded():
    graph = nx.MultiDiGraph([(0, 1, {"capacity": Fraction(5, 7)}), (0, 1, {"weight": 1})])
    nx.set_node_attributes(graph, {0: -(2**0.5), 1: 2**0.5}, "demand")
    assert min_cost_flow(graph)[0][1][0] == Fraction(5, 7)
