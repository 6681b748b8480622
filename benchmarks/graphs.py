"""NetworkX's flow functions with MINET as their backend, beside NetworkX's own: from graph to result."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from benchmarks.instances import random_network
from benchmarks.measuring import Timed, figure, print_table, race, timed

_IMPORTS = "import importlib.metadata, minet.networkx_backend, networkx"  # NetworkX needs the first itself
_FUNCTIONS = nx.network_simplex, nx.min_cost_flow, nx.min_cost_flow_cost, nx.max_flow_min_cost


def graphs(seed: int) -> Iterator[tuple[str, nx.DiGraph]]:
    rng = np.random.default_rng(seed)
    yield "transportation, 5 by 5", _transportation(rng, 5)
    yield "transportation, 5 by 5, float costs", _transportation(rng, 5, unit=0.25)
    yield "transportation, 100 by 100", _transportation(rng, 100)
    *arcs, supply = (column.tolist() for column in random_network(rng, 1250, 8))
    graph = nx.DiGraph()
    graph.add_nodes_from((node, {"demand": -amount}) for node, amount in enumerate(supply))
    for tail, head, room, cost in zip(*arcs, strict=True):
        room += graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
        graph.add_edge(tail, head, capacity=room, weight=cost)
    yield "random, 10,000 edges", graph


def _transportation(rng: np.random.Generator, size: int, unit: float = 1) -> nx.DiGraph:
    amounts, graph = rng.integers(1, 10, (size, size)), nx.DiGraph()
    graph.add_nodes_from((k, {"demand": -int(amounts[k].sum())}) for k in range(size))
    graph.add_nodes_from((size + k, {"demand": int(amounts[:, k].sum())}) for k in range(size))
    costs = rng.integers(1, 100, (size, size))
    graph.add_weighted_edges_from((i, size + j, int(cost) * unit) for (i, j), cost in np.ndenumerate(costs))
    return graph


def _with_source_and_sink(graph: nx.DiGraph) -> nx.DiGraph:
    joined = nx.DiGraph(graph.edges(data=True))
    for node, demand in graph.nodes(data="demand"):
        if demand:
            joined.add_edge(*(("s", node) if demand < 0 else (node, "t")), capacity=abs(demand))
    return joined


def _call(function: Callable[..., Any], graph: nx.DiGraph, ends: list[str], backend: str) -> Timed:
    answer, seconds = timed(partial(function, graph, *ends, backend=backend))
    if isinstance(answer, dict):
        return nx.cost_of_flow(graph, answer), seconds
    return answer[0] if isinstance(answer, tuple) else answer, seconds


def against_networkx(seed: int, runs: int) -> None:
    def rows() -> Iterator[list[str]]:
        for name, plain in graphs(seed):
            for function in _FUNCTIONS:
                ends = ["s", "t"] if function is nx.max_flow_min_cost else []
                graph = _with_source_and_sink(plain) if ends else plain
                rivals = {one: partial(_call, function, graph, ends, one) for one in ("minet", "networkx")}
                rivals["minet"]()  # loads the engine
                ours, theirs = race(rivals, runs if len(graph) > 100 else 100 * runs).values()
                yield [f"{name}: {function.__name__}", figure(ours), figure(theirs), f"{theirs / ours:.1f}"]

    print_table(["graph", "MINET", "NetworkX", "ratio"], rows())
    report = subprocess.run(
        [sys.executable, "-X", "importtime", "-c", _IMPORTS], capture_output=True, text=True
    )
    micro = {line.split()[-1]: line.split("|")[1] for line in report.stderr.splitlines()}
    ours, theirs = (int(micro[name]) / 1e6 for name in ("minet.networkx_backend", "networkx"))
    print(f"\nMINET adds {figure(ours)} s to the {figure(theirs)} s of import networkx.")
