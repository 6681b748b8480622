"""Reading DIMACS files."""

import itertools
import random
import re
from fractions import Fraction

import networkx as nx
import pytest
from scipy.optimize import linear_sum_assignment

from tests.support.problem_samples import arcs_of, demands_of, meaning, read, refusal
from tests.support.solution_samples import solved

MEANING = [("1", "2", 1, 5, -1), ("2", "3", 0, None, 4)], {"1": -4, "2": 0, "3": 4}


@pytest.mark.parametrize(
    "content",
    [
        "p min 3 2\nn 1 4\nn 3 -4\na 1 2 1 5 -1\na 2 3 0 -1 4",
        "c arcs: id, from, to\nc\nc---\np min 3 2\na 1 2 1 5 -1\nn 3 -4\ncomment 1 2\n\n"
        "a 2 3 0 inf 4\nn 1 +4\n",
        "A title\nP MIN 3 2 c sizes\n N 1 4\nN 3 -4 # sink\nA\t1\t2\t1.0\t5e0\t-1 c first\n"
        "A 2 3 0 -7 0.4E1\n",
        "p,min,3,2,,\nn,1,4,,,\nn,3,-4,,,\nc,note\na,1,2,1,5,-1\na,2,3,0,-1,4\n",
    ],
)
def test_forms(tmp_path, content):
    assert meaning(read(tmp_path, content)) == MEANING


def test_nodes_from_zero_keep_their_numbers(tmp_path):
    network = read(tmp_path, "p min 3 1\nn 2 -1\na 0 2 0 1 1\n")
    assert meaning(network) == ([("0", "2", 0, 1, 1)], {"0": 0, "1": 0, "2": 1})


def test_decimals_are_exact(tmp_path):
    network = read(tmp_path, "p min 3 1\nn 1 .1\nn 2 2e-1\nn 3 -0.30\na 1 3 0 2.5 1.25E-3\n")
    assert demands_of(network) == {"1": Fraction("-0.1"), "2": Fraction("-0.2"), "3": Fraction("0.3")}
    assert arcs_of(network) == [("1", "3", 0, Fraction("2.5"), Fraction("0.00125"))]
    assert network.rounding is None


def test_a_negative_upper_bound_is_no_limit_only_below_the_lower(tmp_path):
    pairs = list(itertools.product(["-20", "-2", "-1.5", "-1.25", "-1", "-0.001"], repeat=2))
    content = f"p min 2 {len(pairs)}\n" + "".join(f"a 1 2 {lower} {upper} 1\n" for lower, upper in pairs)
    expected = [None if Fraction(upper) < Fraction(lower) else Fraction(upper) for lower, upper in pairs]
    assert [arc[3] for arc in arcs_of(read(tmp_path, content))] == expected


def test_a_capacity_beyond_64_bits_is_kept(tmp_path):
    assert arcs_of(read(tmp_path, "p min 2 1\na 1 2 0 1e30 1\n")) == [("1", "2", 0, 10**30, 1)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("c\np sp 2 1\n", ":2: found 'p sp', a DIMACS shortest path problem, expected 'p min', 'p max' or"),
        ("p max 2\n", ":1: found 'p max 2', expected 'p max NODES ARCS'"),
        ("p max 2 0\nn 1 s\n", ":1: found no sink, expected one line 'n ID t'"),
        ("p max 3 0\nn 1 s\nn 3 t\nn 2 s\n", ":4: found a second source"),
        ("p max 2 0\nn 1 s\nn 1 t\n", ":3: found a second n line for node 1"),
        ("p max 2 0\nn 1 115\n", ":2: found '115' as the node's part, expected s for the source"),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2 0 5 1\n", ":4: found 6 fields.*expected 4: a FROM TO UPPER"),
        ("p max 2 2\nn 1 s\nn 2 t\na 1 2 5\n", ":4: found 1 arc, but the p line announces 2"),
        ("p asn 2 1\nn 1 1\n", ":2: found 3 fields.*expected 2: n ID"),
        ("p asn 3 2\nn 1\na 1 2 5\na 2 3 5\n", ":4: found an arc from a node with no n line"),
        ("p asn 3 1\nn 1\nn 2\na 1 2 5\n", ":4: found an arc to a node that has an n line"),
        ("p min 2\n", ":1: found 'p min 2', expected 'p min NODES ARCS'"),
        ("p min two 1\na 1 2 0 1 1\n", ":1: found 'p min two 1'"),
        ("n 1 4\np min 2 0\n", ":1: found 'n 1 4', expected the line 'p min"),
        ("p min 2 0\np min 2 0\n", ":2: found a second p line"),
        ("p min 2 0\nx 1 2\n", ":2: found 'x 1 2'"),
        ("p min 2 0\n97 1 2 0 1 1\n", ":2: found '97 1 2 0 1 1'"),
        ("p min 2 2\na 1 2 0 1 1\n", ":2: found 1 arc, but the p line announces 2"),
        ("p min 2 1\n" + "a 1 2 0 1 1\n" * 3, ":3: found 3 arcs, but the p line announces 1"),
        ("p min 2 1\na 1 2 0 1\n", ":2: found 5 fields.*expected 6"),
        ("p min 2 1\na 1 3 0 1 1\n", ":2: found '3' as the to node, expected a node from 1 to 2"),
        ("p min 2 1\nn 2 1\na 0 1 0 1 1\n", ":3: found node 0.*line 2"),
        ("p min 0 0\nn 0 0\n", ":2: found node 0"),
        ("p min 2 0\nn 1 1\nn 2 1\nn 1 1\n", ":4: found a second n line for node 1.*line 2"),
        ("p min 2 1\na 1 2 0 1 NaN\n", ":2: found 'NaN' as the cost"),
        ("p min 2 1\na 1 2 0 1 inf\n", ":2: found 'inf' as the cost.*leave it out"),
        ("p min 2 1\na 1 2 -inf 1 1\n", ":2: found '-inf' as the lower bound"),
        ("p min 2 1\na 1 2 0 1 1,5\n", ":2: found '1,5' as the cost.*decimal point"),
        ("p min 2 1\na 1 2 0 1,5\n", ":2: found 5 fields"),
        ("p min 2 1\na 1 2 3 2 1\n", ":2: the upper bound 2 is below the lower bound 3"),
        ("p min 2 2\na 1 2 0 1 1\nc\na 1 2 0 1 1e999\n", ":4: found '1e999' as the cost"),
        ("p min 2 0\nn 2 1\nn 1 1e30\n", ":3: .*too large"),
    ],
)
def test_faults(tmp_path, content, message):
    assert re.search(message, refusal(tmp_path, content))


def test_a_node_table_is_refused(tmp_path):
    assert "leave out the node table" in refusal(tmp_path, "p min 1 0\n", "node,demand\n")


@pytest.mark.parametrize("seed", range(20))
def test_a_maximum_flow_is_what_networkx_finds(tmp_path, seed):
    rng = random.Random(seed)
    graph, first = nx.gnp_random_graph(7, 0.4, rng, directed=True), seed % 2
    nx.set_edge_attributes(graph, {edge: rng.randint(0, 9) for edge in graph.edges}, "capacity")
    lines = [f"a {u + first} {v + first} {room}" for u, v, room in graph.edges(data="capacity")]
    lines += [f"n {first} s", f"n {first + 6} T"]
    rng.shuffle(lines)
    network = read(tmp_path, "\n".join([f"p max 7 {graph.size()}", *lines]))
    result = solved(network)
    assert network.meaning.maximum_flow
    assert result.flow[-1] == -result.objective == nx.maximum_flow_value(graph, 0, 6)


@pytest.mark.parametrize(("rows", "columns"), [(3, 3), (2, 5), (5, 2), (1, 4)])
def test_an_assignment_is_what_scipy_finds(tmp_path, rows, columns):
    rng = random.Random(rows)
    cost = [[rng.randint(-9, 30) for _ in range(columns)] for _ in range(rows)]
    lines = [f"p asn {rows + columns} {rows * columns}", *(f"n {columns + i + 1}" for i in range(rows))]
    lines += [f"a {columns + i + 1} {j + 1} {cost[i][j]}" for i in range(rows) for j in range(columns)]
    result = solved(read(tmp_path, "\n".join(lines)))
    assert result.status == "optimal" and result.flow.sum() == min(rows, columns)
    assert result.objective == sum(cost[i][j] for i, j in zip(*linear_sum_assignment(cost), strict=True))
