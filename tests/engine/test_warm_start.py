"""Going on from an earlier result: after a change, and after a limit."""

import itertools
import pickle
from collections import Counter
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

from minet.engine.run import Run
from minet.engine.solver import solve
from minet.errors import InputError
from minet.parameters import Parameters
from tests.support.problems import changed, large_network, random_network, random_rule, shaped_network
from tests.support.proofs import prove
from tests.support.strategies import STRATEGIES, Trace, forced, name_of


def outcome(result):
    return prove(result), result.objective if result.status == "optimal" else result.phases[0].value


@pytest.mark.parametrize("automatic", [False, True])
def test_chains_of_changes_end_the_same_warm_as_cold(automatic):
    steps, iterations = Counter(), Counter()
    for seed in range(200):
        network = shaped_network(seed)
        parameters = Parameters() if automatic else random_rule(seed, network)
        warm = solve(network, parameters)
        for link in range(6):
            network, before = changed(6 * seed + link, network), warm.status
            with forced(STRATEGIES[(seed + link) % len(STRATEGIES)], seed):
                warm = solve(network, parameters, start=warm)
            cold = solve(network, parameters)
            assert outcome(warm) == outcome(cold)
            steps[before, warm.status] += 1
            iterations.update({("warm", before): warm.iterations, ("cold", before): cold.iterations})
    assert len(steps) >= 8  # of the nine ways from one verdict to another
    assert 4 * iterations["warm", "optimal"] < iterations["cold", "optimal"]
    assert 3 * iterations["warm", "infeasible"] < 2 * iterations["cold", "infeasible"]


@pytest.mark.parametrize("degree", [5, 40])
def test_a_large_network_needs_few_pivots_after_a_change(degree):
    network = large_network(3, 4000, degree)
    start = solve(network, Parameters())
    used = np.isin(np.arange(network.arcs), np.flatnonzero(start.flow)[::100])
    for change in [
        {"cost": np.where(used, 3 * network.cost, network.cost)},
        {"capacity": np.where(used, start.flow // 2, network.capacity)},
        {"demand": network.demand + np.sign(network.demand) * 10},
    ]:
        warm = solve(replace(network, **change), Parameters(), start=start)
        with forced(STRATEGIES[0]):
            cold = solve(warm.network, Parameters())
        assert warm.objective == cold.objective != start.objective and 3 * warm.iterations < cold.iterations
    assert solve(network, Parameters(), start=start).iterations == 0


def test_a_start_with_other_arcs_is_refused():
    network = large_network(0, 50, 2)
    start = solve(network, Parameters())
    with pytest.raises(InputError, match="50 nodes and 150 arcs, not 50 and 200"):
        solve(large_network(0, 50, 3), Parameters(), start=start)
    with pytest.raises(InputError, match="arc 50 has other ends"):
        solve(large_network(1, 50, 2), Parameters(), start=start)


@pytest.mark.parametrize("strategy", [None, *STRATEGIES], ids=lambda one: name_of(one) if one else "aut=0")
def test_a_run_goes_on_from_each_iteration_limit_to_the_same_end(strategy):
    for seed in range(40):
        network = random_network(seed)
        parameters = Parameters() if strategy else random_rule(seed, network)
        with forced(strategy):
            result = solve(network, parameters, max_iterations=0)
            while prove(result) == "stopped":
                assert result.stop_reason == "iteration limit"
                result = solve(network, parameters, max_iterations=2, start=result)
                assert result.iterations <= 2
        assert outcome(result) == outcome(solve(network, Parameters()))


def test_a_stopped_run_starts_other_settings_and_other_data_too():
    for seed in range(200):
        network = shaped_network(seed)
        start = solve(network, random_rule(seed, network), max_iterations=seed % 9)
        network = changed(seed, network) if seed % 2 else network
        assert outcome(solve(network, Parameters(), start=start)) == outcome(solve(network, Parameters()))


def test_a_time_limit_stops_every_stage_and_the_run_goes_on_from_there():
    network, watcher = large_network(4, 3000, 4), Trace()
    whole = solve(network, Parameters(), watcher=watcher)
    assert [stage for stage, _ in itertools.groupby(watcher.stages)] == [
        "cost scaling",
        "crossover",
        "Phase-I",
        "Phase-II",
    ]
    for batches in range(len(watcher.stages)):
        clock = Trace()  # a second passes with each batch
        with mock.patch.object(Run, "seconds", lambda run, clock=clock: len(clock.stages)):
            stopped = solve(network, Parameters(), time_limit=batches, watcher=clock)
        assert (prove(stopped), stopped.stop_reason) == ("stopped", "time limit")
        watched = Trace()
        result = solve(network, Parameters(), start=pickle.loads(pickle.dumps(stopped)), watcher=watched)
        assert result.objective == whole.objective and result.status == "optimal"
        assert len(watched.stages) <= len(watcher.stages) - batches + 1


def test_any_time_limit_that_is_a_number_from_0_up_will_do():
    network = random_network(1)
    assert solve(network, Parameters(), time_limit=10**400).status != "stopped"
    for limit in -1, float("nan"), "1":
        with pytest.raises(InputError, match="time limit"):
            solve(network, Parameters(), time_limit=limit)
