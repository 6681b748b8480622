import ast
import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minet.proof
from minet.files.solution_files import write_result
from minet.network import OUTSIDE
from minet.proof import claim_of, prove
from minet.proof.exact import Exact
from tests.support.solution_samples import (
    FORMS,
    INF,
    endless,
    narrow,
    network_of,
    random_network,
    saved_verdict,
    solved,
    triangle,
    verdict_on,
)


@pytest.fixture(params=["memory", *FORMS])
def judge(request, tmp_path):
    """The verdict on a result, taken directly or by way of a file."""

    def verdict(result, network=None):
        if request.param == "memory":
            return prove(network or result.network, claim_of(result))
        return saved_verdict(result, tmp_path / request.param, network)

    return verdict


@pytest.fixture
def judge_table(tmp_path):
    def verdict(network, *records):
        (tmp_path / "table").write_text("\r\n".join(records), newline="")
        return verdict_on(tmp_path / "table", network)

    return verdict


def assert_rejected(verdict, reason):
    assert not verdict
    assert verdict.message.startswith("NOT PROVEN: ") and reason in verdict.message


def tampered(result, **changes):
    return replace(
        result, **{name: np.array(values, getattr(result, name).dtype) for name, values in changes.items()}
    )


def spare():
    """The first node sends 4 and keeps 1; the second sends all of its 2."""
    return network_of([(0, 2, 9, 3), (1, 2, 9, 1)], [-5, -2, 6])


def drained():
    return network_of([(0, 1, 9, 1), (1, OUTSIDE, 9, 2), (1, 1, 4, -1), (0, 1, 9, 8, 2)], [-5, 1])


def test_every_verdict_on_random_problems_is_proven(judge):
    seen = set()
    for seed in range(200):
        result = solved(random_network(random.Random(seed)), aut=seed % 2)
        verdict = judge(result)
        assert verdict and verdict.message.startswith(f"PROVEN {result.status.upper()}: "), seed
        seen.add(result.status)
    assert seen == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize(
    ("network", "message"),
    [
        (triangle(cost_places=2, flow_places=1), "at a cost of 0.011."),
        (triangle(rounding="Costs were rounded."), "as they were rounded."),
        (narrow(), "2 of demand is unmet and 2 of supply unsent, and no flow does better."),
        (network_of([(0, 0, INF, -2)], [0]), "the cycle of arc 1 has no limit and costs -2."),
        (network_of([(0, 1, INF, 2**58)], [-(2**62), 2**62]), f"at a cost of {2**120}."),
    ],
)
def test_the_message_says_what_was_proven(judge, network, message):
    verdict = judge(solved(network))
    assert verdict and verdict.message.endswith(message)


@pytest.mark.parametrize(
    ("network", "changes", "reason"),
    [
        (triangle(), {"flow": [4, 0, 4]}, "arc 1 (1 to 2): the flow 4 is above the capacity 3"),
        (triangle(), {"flow": [-1, 5, -1]}, "arc 1 (1 to 2): the flow -1 is below the lower bound 0"),
        (triangle(), {"flow": [3, 1, 2]}, "node 2 is out of balance: inflow less outflow is 1"),
        (triangle(), {"flow": [3, 0, 3]}, "node 1 is out of balance"),
        (triangle(), {"flow": [2, 2, 2]}, "arc 1 (1 to 2) has the reduced cost -3, yet its flow 2 is below"),
        (triangle(), {"potential": [0, 3, 5]}, "arc 3 (2 to 3) has the reduced cost -1"),
        (
            triangle(),
            {"potential": [0, 4, 4]},
            "arc 2 (1 to 3) has the reduced cost 1, yet its flow 1 is above",
        ),
        (triangle(), {"unmet": [0, 0, 1]}, "node 3 is out of balance"),
        (triangle(), {"arc_state": [-1, -1, 0]}, "arc 2 (1 to 3) is marked U"),
        (triangle(), {"arc_state": [0, 0, 0]}, "arc 1 (1 to 2) is marked B"),
        (triangle(), {"arc_state": [1, 0, 0]}, "arc 1 (1 to 2) has no mark"),
        (triangle(names=("a\x1b", "b", "c")), {"flow": [3, 0, 3]}, r"node 'a\x1b' is out"),
        (spare(), {"flow": [3, 3]}, "node 2 is out of balance"),
        (spare(), {"flow": [5, 2]}, "node 3 is out of balance"),
        (spare(), {"flow": [5, 1]}, "node 2 keeps some supply, so its dual must be 0, not 2"),
        (spare(), {"flow": [5, 1], "potential": [-2, 0, 1]}, "node 1 may keep supply"),
        (drained(), {"flow": [4, 4, 4, 1]}, "the flow 1 is below the lower bound 2"),
        (drained(), {"flow": [2, 3, 4, 2]}, "node 1 is out of balance"),
        (drained(), {"flow": [3, 4, 3, 2]}, "arc 3 (2 to 2) has the reduced cost -1"),
        (drained(), {"potential": [-2, -1]}, "arc 2 (2 to the outside) has the reduced cost 1"),
        (narrow(), {"flow": [2, 2], "unmet": [-3, 0, 3]}, "arc 2 (2 to 3) has the reduced cost -2"),
        (narrow(), {"potential": [0, 0, 0]}, "node 3 falls short, so its dual must be 2, not 0"),
        (narrow(), {"potential": [-1, 1, 1]}, "arc 1 (1 to 2) has the reduced cost -2"),
        (narrow(), {"potential": [-1, -3, 1]}, "node 2 has the dual -3, outside -1 to 1"),
        (narrow(), {"flow": [5, 3], "unmet": [0, -2, 2]}, "node 2: the unmet -2 is not between 0 and 0"),
        (endless(), {"flow": [5, 6, 0]}, "node 2 is out of balance"),
    ],
)
def test_tampering_is_rejected(judge, network, changes, reason):
    result = solved(network)
    assert judge(result)
    assert_rejected(judge(tampered(result, **changes)), reason)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"cost": [1, 5, 2]}, "arc 3 (2 to 3): the cost is given as 1, but the problem has 2"),
        ({"capacity": [3, 9, 2**63 - 1]}, "the capacity is given as 9, but the problem has inf"),
        ({"capacity": [3, 8, 9]}, "the capacity is given as 9, but the problem has 8"),
        ({"demand": [-5, 0, 4]}, "node 1: the requirement is given as -4, but the problem has -5"),
        ({"tail": [0, 1, 1]}, "arc 2 (2 to 3) is given as 1 to 3"),
        ({"head": [1, 2, OUTSIDE]}, "arc 3 (2 to the outside) is given as 2 to 3"),
        ({"demand": [-4, 0, 4, 0]}, "it has 3 of the 4 nodes"),
        (
            {name: [0] for name in ("tail", "head", "cost", "capacity", "lower")},
            "more arcs than this one's 1",
        ),
    ],
)
def test_a_solution_of_another_problem_is_noticed(judge, changes, reason):
    verdict = judge(solved(triangle()), tampered(triangle(), **changes))
    assert_rejected(verdict, reason)
    assert "another problem" in verdict.message


@pytest.mark.parametrize("form", FORMS)
def test_other_names_mean_another_problem(tmp_path, form):
    result = solved(triangle(names=("a", "b", "c")))
    assert_rejected(saved_verdict(result, tmp_path / form, triangle(names=("a", "x", "c"))), "has no node b")
    assert_rejected(saved_verdict(result, tmp_path / form, triangle()), "has no node a")


def test_a_stopped_run_is_not_proven(judge):
    arcs = [(0, 1, 1, abs(cost - 10)) for cost in range(21)]  # dear at whichever end pricing starts
    for limit in 1, 4:
        result = solved(network_of(arcs, [-3, 3]), aut=0, max_iterations=limit)
        assert result.status == "stopped"
        assert not judge(result)


@pytest.mark.parametrize(
    ("network", "path", "value", "reason"),
    [
        (triangle(), ["objective"], 10, "the cost of the flows is given as 10, but it is 11"),
        (triangle(), ["objective"], 11 + 2**64, "but it is 11"),
        (triangle(), ["status"], "infeasible", "the flows meet every requirement"),
        (triangle(), ["status"], "unbounded", "no cycle is given"),
        (triangle(), ["status"], "stopped", "the run was stopped"),
        (triangle(), ["dual_phase"], 1, "given as Phase-I's"),
        (triangle(), ["cycle"], [1], "a cycle is given, but the status is optimal"),
        (triangle(), ["arcs", 0, "reduced_cost"], 0, "is given as 0, but the duals make it -3"),
        (triangle(), ["arcs", 0, "lower"], 1, "the lower bound is given as 1"),
        (triangle(), ["arcs", 0, "arc"], 2, "no record of arc 1"),
        (triangle(), ["nodes", 2, "node"], 1, "no record of node 3"),
        (spare(), ["nodes", 0, "surplus"], 0, "the surplus is given as 0, but the flows leave 1"),
        (narrow(), ["status"], "optimal", "the status is optimal, but node 1 has -2 unmet"),
        (narrow(), ["bottleneck", "shortfall"], 3, "the shortfall is given as 3, but it is 2"),
        (narrow(), ["bottleneck", "possible"], 2, "the amount possible is given as 2"),
        (narrow(), ["bottleneck", "required"], 6, "the amount required is given as 6"),
        (narrow(), ["bottleneck", "arcs"], [1], "not those that cross"),
        (narrow(), ["bottleneck", "nodes"], [9], "a node that the problem lacks"),
        (narrow(), ["bottleneck", "lacks"], "outlet", "requires -5, and its arcs can carry 0"),
        (endless(), ["cycle"], [], "the cycle has no arcs"),
        (endless(), ["cycle"], [2, 4], "lacks the cycle's arc 4"),
        (endless(), ["cycle"], [3], "the cycle is broken"),
        (network_of([(0, 0, INF, -1), (0, 0, 5, -1)], [0]), ["cycle"], [2], "the cycle has a limit"),
        (
            network_of([(0, 0, INF, -1), (0, 0, INF, 0)], [0]),
            ["cycle"],
            [2],
            "costs 0, which is not negative",
        ),
    ],
)
def test_whatever_json_states_is_checked(tmp_path, network, path, value, reason):
    file = tmp_path / "plan.json"
    write_result(solved(network), file)
    document = inner = json.loads(file.read_text())
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    file.write_text(json.dumps(document, indent=1, sort_keys=True))
    assert_rejected(verdict_on(file, network), reason)


def test_a_bottleneck_must_have_no_way_out():
    network = network_of([(0, 1, 1, 1), (0, 2, INF, 1)], [-9, 2, 3])
    claim = claim_of(solved(network))
    for nodes, arcs, lacks_supply, reason in ([0], [0, 1], False, "may keep"), ([2], [1], True, "no limit"):
        cut = claim.bottleneck._replace(nodes=np.array(nodes), arcs=np.array(arcs), lacks_supply=lacks_supply)
        assert_rejected(prove(network, replace(claim, bottleneck=cut)), reason)


def test_a_reduced_cost_in_csv_is_checked(tmp_path):
    file = tmp_path / "plan.csv"
    write_result(solved(triangle()), file)
    file.write_text(file.read_text().replace(",-3\n", ",3\n"))
    assert_rejected(verdict_on(file, triangle()), "the reduced cost is given as 3")


@pytest.mark.parametrize("shift", [0, -7, Fraction(1, 2), 2**63 - 5, 10**40])
def test_another_programs_table_without_marks_and_with_shifted_duals(judge_table, shift):
    w = [str(dual + shift) if isinstance(shift, int) else float(dual + shift) for dual in (0, 4, 5)]
    arcs = "1\t1\t2\t3\t3\t1\t3", "3 2 3  3.000 9 1 0", " 2 1 3 +1 9 5 0 "
    assert judge_table(triangle(), *arcs, f"-1 1 0 -4 {w[0]}", f"-2 0 0 0 {w[1]}", f"-3 -1 0 4 {w[2]}")


def test_shifted_phase_one_duals(judge_table):
    assert judge_table(
        narrow(), "1 1 2 3 9 1 0", "2 2 3 3 3 2 2", "-1 1 -2 -5 0", "-2 0 0 0 0", "-3 -1 2 5 2"
    )


def test_an_optimum_that_is_no_vertex(judge_table):
    network = network_of([(0, 1, INF, 2), (0, 1, 1, 2)], [-1, 1])
    arcs = f"1 1 2 0.{'3' * 30} {2**63 - 1} 2 0", f"2 1 2 0.{'6' * 29}7 1 2 0"
    assert judge_table(network, *arcs, "-1 1 0 -1 0", "-2 -1 0 1 2").message.endswith("a cost of 2.")


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (["1 1 2 3 3 1 2", "-1 1 0 -3 0", "-2 -1 0 3 4"], "v is given as 2, but the duals make it 3"),
        (["1 1 2 3 3 1 3", "-1 1 0 -3 0", "-2 1 0 3 4"], "node 2: the type is given as 1"),
        (["1 1 2 3 3 1 3", "-1 1 0 -3 0"], "cut off: it has 1 of the 2 nodes"),
        (["1 1 2 2 3 1 2", "-1 1 -1 -3 -1", "-2 -1 1 3 1"], "do not show that they must be"),
        ([f"1 1 2 {3 + 2**64} 3 1 3", "-1 1 0 -3 0", "-2 -1 0 3 4"], "above the capacity"),
        ([f"1 1 2 2.{'9' * 25} 3 1 3", "-1 1 0 -3 0", "-2 -1 0 3 4"], "out of balance"),
        (["1 1 2 3 3 1 1", f"-1 1 0 -3 {2**63 - 1}", f"-2 -1 0 3 {1 - 2**63}"], "above its lower bound"),
    ],
)
def test_a_wrong_table_is_rejected(judge_table, records, reason):
    assert_rejected(judge_table(network_of([(0, 1, 3, 1)], [-3, 3]), *records), reason)


def test_flows_that_balance_only_modulo_64_bits(judge):
    result = solved(network_of([(0, 1, INF, 0)] * 4, [0, 0]))
    assert_rejected(judge(tampered(result, flow=[2**62] * 4)), f"outflow is {-(2**64)}")


def test_a_long_cycle_is_found_in_a_table(tmp_path):
    ring = [(k, (k + 1) % 3000, INF, -1 if k == 7 else 0) for k in range(3000)]
    assert saved_verdict(solved(network_of(ring, [0] * 3000)), tmp_path / "plan").message.endswith(
        "costs -1."
    )


def test_a_gaining_arc_on_no_cycle_proves_nothing(judge_table):
    network = network_of([(0, 1, INF, -1), (1, 0, INF, 2)], [0, 0])
    verdict = judge_table(network, "1 1 2 0 inf -1 1", "2 2 1 0 inf 2 0", "-1 0 0 0 0", "-2 0 0 0 0")
    assert_rejected(verdict, "the duals do not show them to be optimal")


edges = st.sampled_from([0, 1, -1, 2**62, 2**63 - 1, -(2**63), 2**32])
columns = st.builds(
    Exact,
    st.lists(edges | st.integers(-(2**63), 2**63 - 1), min_size=3, max_size=3).map(np.array),
    st.integers(0, 21),
)


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(columns, columns)
def test_the_checkers_arithmetic_never_wraps(left, right):
    def fractions(column):
        return [Fraction(int(digits), 10**column.places) for digits in column.digits]

    pairs = list(zip(fractions(left), fractions(right), strict=True))
    assert fractions(left - right) == [a - b for a, b in pairs]
    assert fractions(abs(left) + right) == [abs(a) + b for a, b in pairs]
    assert list(left < right) == [a < b for a, b in pairs]
    assert fractions(left.dot(right)) == [sum(a * b for a, b in pairs)]
    assert fractions(left.sums_by(np.array([0, 0, 0]), 1)) == fractions(left.sum()) == [sum(fractions(left))]


def test_the_checker_shares_nothing_with_the_solver():
    allowed = ("minet.proof", "minet.limits", "minet.network", "minet.result", "minet.printable")
    for file in Path(minet.proof.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("minet"):
                assert node.module.startswith(allowed)
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
                assert node.func.attr not in ("reduced_cost", "at_heads")
