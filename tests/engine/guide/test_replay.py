"""Traces under deg=1 and qvf=1, replayed with the guide's matrix algebra and none of the engine's trees."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from minet.engine import run
from minet.engine.solver import solve
from minet.limits import UNLIMITED
from minet.network import OUTSIDE
from minet.parameters import Parameters
from minet.result import Status
from tests.support.problems import large_network, random_network, random_rule
from tests.support.strategies import Trace


class Tableau:
    """The arcs, the slack arcs, and last the node variables, so that node k's is column -k."""

    def __init__(self, network):
        slack = np.flatnonzero((network.demand < 0) & network.has_slack)
        unit = np.eye(network.nodes + 1)[:-1]
        arcs = unit[:, np.where(network.head == OUTSIDE, -1, network.head)] - unit[:, network.tail]
        demand = network.demand - arcs @ network.lower
        node_variables = np.diag(np.where(demand > 0, 1, -1))[:, ::-1]
        self.matrix = np.hstack([arcs, -unit[:, slack], node_variables])
        self.priced = network.arcs + slack.size
        self.cost, self.flow = np.zeros((2, self.matrix.shape[1]))
        self.upper, self.way = np.full(self.flow.size, np.inf), np.ones(self.flow.size)
        self.cost[: network.arcs] = network.cost
        self.upper[: network.arcs] = network.capacity - network.lower.astype(float)
        self.flow[self.priced :] = abs(demand[::-1])
        self.basic = np.arange(-network.nodes, 0)
        self.penalty = network.path_cost + 1

    def look(self, phase):
        """For each priced column, in the way that it would move: d, |s|, condition 13, and the step."""
        basic, is_node = self.basic, self.basic < 0
        alpha = np.rint(np.linalg.solve(self.matrix[:, basic], self.matrix * self.way))
        self.alpha, alpha = alpha, alpha[:, : self.priced]
        cost = self.cost * (phase == 2)
        cost[self.priced :] = self.penalty if phase == 2 else 1
        gain = cost[basic] @ alpha - (cost * self.way)[: self.priced]
        flow, upper = self.flow[basic], self.upper[basic]
        s = ((flow == 0) | (flow == upper)) @ alpha
        v = ((flow == 0).astype(int) - (flow == upper)) * ~is_node
        rooms = np.select([alpha > 0, alpha < 0], [flow[:, None], (upper - flow)[:, None]], np.inf)
        return gain, abs(s), (v @ alpha > 0) & (phase == 2), rooms.min(axis=0)

    def pivot(self, line):
        entering, leaving = line.entering - 1, line.leaving - (line.leaving > 0)
        self.flow[self.basic] -= line.step * self.alpha[:, entering]
        self.flow[entering] += line.step * self.way[entering]
        if leaving == entering:
            self.way[entering] *= -1
        else:
            self.way[entering], self.way[leaving] = 1, -1 if self.flow[leaving] else 1
            self.basic[self.basic == leaving] = entering


def visits(parameters, phase, count, marks):
    """Each section's number, its columns in the order of a visit, and the quota."""
    if parameters.msp == 2:
        first_only = parameters.npa == 2 or (phase == 1 and parameters.npa != 1)
        yield 0, range(count)[:: -1 if (phase, parameters.npa) == (1, 3) else 1], 1 if first_only else count
        return
    nsc = parameters.nsc
    for section in np.roll(range(nsc), -1 - marks.get("section", -1)):
        columns = range(section * count // nsc, (section + 1) * count // nsc)
        after = marks.get(section, columns.stop - 1)
        yield section, sorted(columns, key=lambda column, after=after: column <= after), parameters.kvc


def one_pass(parameters, phase, marks, gain, rank):
    """The improving columns that a pass sees, and how many columns it scans."""
    seen, scanned, fruitful = [], 0, 0
    for section, columns, quota in visits(parameters, phase, gain.size, marks):
        before, marks["section"] = len(seen), section
        for column in columns:
            scanned, marks[section] = scanned + 1, column
            if gain[column] > 0:
                seen.append(column)
                quota -= rank(column)[:2] == (0, 0)
                if not quota:
                    break
        fruitful += len(seen) > before
        if fruitful == parameters.ksc:
            break
    return seen, scanned


def replay(network, parameters):
    trace, tableau, marks, counts = Trace(), Tableau(network), {}, Counter()
    result = solve(network, parameters, watcher=trace)
    for line in trace.lines:
        gain, s, condemned, step = tableau.look(line.phase)
        assert not step[condemned].any()
        ranks = [*zip(condemned * parameters.qvf, s * parameters.deg, -gain, strict=True)]
        seen, scanned = one_pass(parameters, line.phase, marks, gain, ranks.__getitem__)
        assert (line.entering - 1, line.scanned) == (min(seen, key=ranks.__getitem__), scanned)
        counts.update(passed_over=int(condemned[seen].any()), taken=int(condemned[line.entering - 1]))
        tableau.pivot(line)
    assert result.status != Status.OPTIMAL or result.objective == solve(network, Parameters()).objective
    return counts


@pytest.mark.parametrize(("deg", "qvf"), [(1, 0), (0, 1), (1, 1)])
def test_every_pivot_follows_the_rule_and_every_condemned_column_would_be_degenerate(deg, qvf):
    counts = Counter()
    for seed in range(120):
        network = random_network(seed, most_nodes=16, density=7)
        if max(network.volume, network.path_cost, *network.capacity % UNLIMITED) < 10**6:  # for floats
            counts += replay(network, replace(random_rule(seed, network, tra=2), deg=deg, qvf=qvf))
    assert counts["passed_over"] > counts["taken"] > 10


@pytest.mark.parametrize("settings", [{}, {"msp": 2}, {"nsc": 5, "ksc": 2, "kvc": 3}])
def test_what_long_scans_remember_stays_true(settings):
    replay(large_network(1, nodes=60, degree=5), Parameters(aut=0, tra=2, deg=1, qvf=1, **settings))


def test_batches_change_no_pivot(monkeypatch):
    network, parameters = large_network(2, nodes=60, degree=5), Parameters(aut=0, deg=1, qvf=1)
    whole = solve(network, parameters)
    monkeypatch.setattr(run, "BATCH_WORK", 1)
    assert solve(network, parameters).phases == whole.phases


def test_qvf_turns_the_automatic_mode_off_unless_that_is_asked_for_too():
    assert Parameters().changed({"qvf": 1}, 9) == Parameters(aut=0, qvf=1)
    assert Parameters().changed({"qvf": 1, "aut": 1}, 9) == Parameters(aut=1, qvf=1)
