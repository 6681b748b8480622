"""Every rule and every path of aut=1, proven by its duals and compared with HiGHS."""

from collections import Counter

import numpy as np
import pytest
from scipy.optimize import linprog

from minet.engine.analysis.invariants import verify
from minet.engine.guide.guided import Guided
from minet.engine.solver import solve
from minet.errors import InputError
from minet.limits import MAX_PATH_COST, UNLIMITED
from minet.network import OUTSIDE
from minet.parameters import Parameters
from tests.support.problems import large_network, network_of, random_network, random_rule, shaped_network
from tests.support.proofs import arc_rows, prove, unmet_ranges
from tests.support.strategies import STRATEGIES, Trace, forced, name_of

VERDICTS = {"optimal", "infeasible", "unbounded"}
every_strategy = pytest.mark.parametrize("strategy", STRATEGIES, ids=name_of)


def test_every_rule_proves_its_verdict():
    verdicts = Counter()
    for seed in range(3000):
        network = shaped_network(seed)
        verdicts[prove(solve(network, random_rule(seed, network)))] += 1
    assert min(verdicts[verdict] for verdict in VERDICTS) > 150


@every_strategy
def test_every_automatic_path_proves_its_verdict(strategy):
    first, verdicts = 500 * STRATEGIES.index(strategy), Counter()
    for seed in range(first, first + 500):
        with forced(strategy, seed // 4):
            verdicts[prove(solve(shaped_network(seed), Parameters()))] += 1
    assert min(verdicts[verdict] for verdict in VERDICTS) > 20


def test_the_tree_holds_after_every_pivot_of_every_rule():
    for seed in range(200):
        network = random_network(seed)
        prove(solve(network, random_rule(seed, network, tra=3)))


@every_strategy
def test_the_tree_holds_after_every_automatic_pivot(strategy):
    with forced(strategy):
        for seed in range(40):
            prove(solve(shaped_network(seed), Parameters(tra=3)))


@pytest.mark.parametrize("field", ["parent", "size", "last", "next", "room_up", "room_down", "potential"])
def test_verifying_notices_damage(field):
    basis = Guided(network_of([(0, 1, 0, 5, 1), (1, 2, 0, 5, 1)], [-2, 0, 2]), Parameters(), None).basis
    verify(basis)
    getattr(basis.tree, field)[1] ^= 2
    with pytest.raises(AssertionError, match="damaged"):
        verify(basis)


@pytest.mark.parametrize("settings", [{}, {"aut": 0, "nsc": 60, "kvc": 30}])
def test_runs_repeat_and_the_trace_changes_no_pivot(settings):
    network, watcher = large_network(2, 4000 if not settings else 300, 5), Trace()
    quiet, again = (solve(network, Parameters(**settings)) for _ in range(2))
    traced = solve(network, Parameters(tra=1, **settings), watcher=watcher)
    for result in again, traced:
        assert result.phases == quiet.phases and result.priced == quiet.priced
        assert (result.arc_state == quiet.arc_state).all()
    assert [line.number for line in watcher.lines] == [*range(1, quiet.iterations + 1)]
    assert watcher.lines[-1].value == quiet.objective


@every_strategy
def test_the_trace_ends_each_phase_at_its_value(strategy):
    for seed in range(60):
        watcher = Trace()
        with forced(strategy):
            result = solve(shaped_network(seed), Parameters(tra=1), watcher=watcher)
        last = {line.phase: line.value for line in watcher.lines}
        assert all(last.get(phase.number, phase.value) == phase.value for phase in result.phases)


def highs(network):
    """The least infeasibility and the least cost with it, which is None if there is no least."""
    arcs = arc_rows(network)
    arcs += [
        (node, OUTSIDE, 0, UNLIMITED, 0) for node in np.flatnonzero(network.demand < 0) if network.has_slack
    ]
    for node, (least, most) in enumerate(unmet_ranges(network)):
        arcs += [(node, OUTSIDE, 0, -least, 0), (OUTSIDE, node, 0, most, 0)]
    matrix = np.zeros((network.nodes + 1, len(arcs)))
    for column, (tail, head, *_) in enumerate(arcs):
        matrix[max(tail, -1), column] -= 1
        matrix[max(head, -1), column] += 1
    bounds = [(lower, None if capacity == UNLIMITED else capacity) for _, _, lower, capacity, _ in arcs]
    problem = {"A_eq": matrix[:-1], "b_eq": network.demand, "bounds": bounds}
    is_unmet = np.arange(len(arcs)) >= len(arcs) - 2 * network.nodes
    unmet = round(linprog(is_unmet, **problem).fun)
    cheapest = linprog([arc[4] for arc in arcs], A_ub=[is_unmet], b_ub=[unmet], **problem)
    return unmet, round(cheapest.fun) if cheapest.success else None


def test_highs_agrees_on_verdict_objective_and_the_cheapest_partial_flow():
    seen = Counter()
    for seed in range(600):
        network = random_network(seed)
        if (
            max(network.path_cost, *abs(network.demand), *network.capacity[network.capacity < UNLIMITED])
            > 10**6
        ):
            continue  # beyond floats
        unmet, cost = highs(network)
        with forced(STRATEGIES[seed % len(STRATEGIES)], seed // 10):
            automatic_result = solve(network, Parameters())
        for result in automatic_result, solve(network, random_rule(seed, network)):
            assert result.status == ("infeasible" if unmet else "unbounded" if cost is None else "optimal")
            assert abs(result.unmet).sum() == unmet
            if cost is not None and (result.parameters.aut or not unmet):
                assert result.objective == cost
        seen[result.status] += 1
    assert min(seen[verdict] for verdict in VERDICTS) > 15


@pytest.mark.parametrize("parameters", [Parameters(), Parameters(aut=0)])
class TestRange:
    def test_the_objective_may_pass_64_bits(self, parameters):
        network = network_of([(0, 1, 0, UNLIMITED, MAX_PATH_COST)], [-(2**62), 2**62])
        assert solve(network, parameters).objective == MAX_PATH_COST * 2**62

    def test_many_capacities_may_mean_plenty(self, parameters):
        arcs = [(node, (node + 1) % 30, 0, 10**18, cost) for node in range(30) for cost in (1, 2)]
        assert solve(network_of(arcs, [-7, *[0] * 28, 7]), parameters).objective == 7 * 29

    def test_a_flow_that_would_really_overflow_is_refused(self, parameters):
        arcs = [(0, 1, 0, 10**18, -1)] * 10 + [(1, 0, 0, UNLIMITED, 0)]
        with pytest.raises(InputError, match=r"arc 11 .* too large for 64 bits"):
            solve(network_of(arcs, [0, 0]), parameters)

    @pytest.mark.parametrize(
        ("more", "demand", "verdict"),
        [
            ([], [0, 0, -1, 1], "infeasible"),
            ([(2, 3, 0, UNLIMITED, -1), (3, 2, 0, UNLIMITED, 0)], [0, 0, -1, 1], "unbounded"),
        ],
    )
    def test_an_overflow_hides_no_verdict(self, parameters, more, demand, verdict):
        arcs = [(0, 1, 0, 10**18, -9)] * 10 + [(1, 0, 0, UNLIMITED, 0), *more]
        assert prove(solve(network_of(arcs, demand), parameters)) == verdict
