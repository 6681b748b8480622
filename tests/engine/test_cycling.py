"""Inputs on which a careless network simplex cycles or stalls."""

import itertools
import random

import networkx as nx
import pytest

from minet.engine.solver import solve
from minet.engine.watcher import Watcher
from minet.limits import UNLIMITED
from minet.parameters import Parameters
from tests.support.problems import network_of
from tests.support.proofs import prove

RULES = [
    *(Parameters(msp=2, npa=npa, deg=deg, aut=0, tra=3) for npa in range(4) for deg in (0, 1)),
    Parameters(aut=0, tra=3),
    Parameters(nsc=3, ksc=2, kvc=2, aut=0, tra=3),
    Parameters(tra=3),
]
# Three nodes and twelve arcs, in the manner of Cunningham's example: (tail, head, cost).
TRIANGLE = [
    (tail, head, cost)
    for (tail, head), costs in zip(
        itertools.permutations(range(3), 2),
        [(1, -1), (-2, 2), (1, -1), (-2, 2), (1, -2), (2, -2)],
        strict=True,
    )
    for cost in costs
]


class Bases(Watcher):
    """Fails on a basis that comes twice with nothing but degenerate iterations between."""

    def __init__(self):
        self.seen = set()

    def iterations(self, iterations):
        if iterations[-1].step or iterations[-1].entering == iterations[-1].leaving:
            self.seen.clear()

    def basis(self, phase, tree):
        basis = phase, frozenset(node.variable for node in tree)
        assert basis not in self.seen
        self.seen.add(basis)


def solved(network, rule):
    result = solve(network, rule, watcher=Bases(), max_iterations=100_000)
    assert prove(result) != "stopped"
    return result


def careless_pivots(arcs, tree):
    """Every tree that a degenerate pivot can lead to, with no flow anywhere and any tie-break."""
    graph = nx.Graph((*arcs[arc][:2], {"arc": arc}) for arc in tree)
    for entering, (tail, head, cost) in enumerate(arcs):
        steps = itertools.pairwise(nx.shortest_path(graph, head, tail))
        cycle = {(arc := graph[a][b]["arc"]): 1 if arcs[arc][0] == a else -1 for a, b in steps}
        if cost + sum(way * arcs[arc][2] for arc, way in cycle.items()) < 0:
            yield from (tree - {arc} | {entering} for arc, way in cycle.items() if way < 0)


def test_a_careless_simplex_can_cycle_on_the_triangle():
    pairs = itertools.combinations(range(len(TRIANGLE)), 2)
    trees = [frozenset((a, b)) for a, b in pairs if {*TRIANGLE[a][:2]} != {*TRIANGLE[b][:2]}]
    pivots = nx.DiGraph((tree, after) for tree in trees for after in careless_pivots(TRIANGLE, tree))
    assert not nx.is_directed_acyclic_graph(pivots)


@pytest.mark.parametrize("rule", RULES)
def test_the_triangle_in_any_order(rule):
    for seed in range(12):
        arcs = random.Random(seed).sample(TRIANGLE, len(TRIANGLE))
        capacity = UNLIMITED if seed % 2 else 1
        result = solved(network_of([(t, h, 0, capacity, c) for t, h, c in arcs], [0, 0, 0]), rule)
        assert result.status == ("unbounded" if seed % 2 else "optimal")


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    "cost",
    [
        [[3, 5, 5, 11], [9, 7, 9, 15], [7, 7, 11, 13], [13, 13, 13, 17]],
        [[1] * 6] * 6,
        [[row * column for column in range(7)] for row in range(7)],
    ],
    ids=["ties", "all equal", "products"],
)
def test_assignments_where_half_of_every_basis_is_degenerate(cost, rule):
    size = len(cost)
    arcs = [(i, size + j, 0, UNLIMITED, cost[i][j]) for i in range(size) for j in range(size)]
    least = min(sum(cost[i][j] for i, j in enumerate(order)) for order in itertools.permutations(range(size)))
    assert solved(network_of(arcs, [-1] * size + [1] * size), rule).objective == least


@pytest.mark.parametrize("rule", RULES)
def test_costs_that_double_from_layer_to_layer(rule):
    """In the manner of Zadeh's networks, where the cheapest way changes with every unit that is sent."""
    size = 9
    amounts = [1, 3, 5] + [5 * 2**layer for layer in range(1, size - 2)]
    pairs = [(i, j) for i in range(size) for j in range(size) if i != j or i in (0, size - 1)]
    arcs = [(i, size + j, 0, UNLIMITED, 2 ** max(i, j) - 1) for i, j in pairs]
    demand = [-amount for amount in amounts] + [2, 2, *amounts[2:]]
    assert solved(network_of(arcs, demand), rule).status == "optimal"


@pytest.mark.parametrize("rule", RULES)
def test_shortest_paths_that_improve_in_powers_of_two_move_no_flow(rule):
    """A ladder on which a label-correcting order can take exponentially many degenerate pivots."""
    size = 12
    arcs = [(i, j, 0, 1, -(2 ** (j - 1)) + 2**i - 1) for j in range(size) for i in reversed(range(j))]
    result = solved(network_of(arcs, [0] * size), rule)
    assert result.objective == 0 and result.iterations == result.degenerate > 0
