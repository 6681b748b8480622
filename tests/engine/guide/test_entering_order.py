"""The columns that enter, worked out by hand from V2.00's rules."""

import pytest

from minet.engine.solver import solve
from minet.limits import UNLIMITED
from minet.network import OUTSIDE
from minet.parameters import Parameters
from tests.support.problems import network_of
from tests.support.strategies import Trace


def trace(network, **settings):
    watcher = Trace()
    solve(network, Parameters(tra=2, aut=0, **settings), watcher=watcher)
    return watcher.lines


# One unit and six parallel arcs. In Phase-I all have d = 2; then d is the basic arc's cost less their own.
PARALLEL = network_of([(0, 1, 0, UNLIMITED, cost) for cost in (9, 7, 3, 1, 5, 8)], [-1, 1])


@pytest.mark.parametrize(
    ("settings", "entering"),
    [
        ({"msp": 2, "npa": 0}, [1, 4]),  # the first, then the best
        ({"msp": 2, "npa": 1}, [1, 4]),  # the first of equals, then the best
        ({"msp": 2, "npa": 2}, [1, 2, 3, 4]),
        ({"msp": 2, "npa": 3}, [6, 4]),  # from the end, then the best
        ({}, [1, 2, 3, 4]),  # each visit goes on after the mark
        ({"kvc": 2}, [1, 4]),  # sees 1 and 2, then 3 and 4
        ({"nsc": 2}, [1, 4]),  # the second pass begins in the second section
        ({"nsc": 3}, [1, 3, 4]),  # after 3, the other sections have nothing, and 4 follows its mark
        ({"nsc": 3, "ksc": 2}, [1, 5, 4]),  # sees 1 and 3; 5 and 2; 4
        ({"nsc": 6}, [1, 2, 3, 4]),
        ({"nsc": 6, "ksc": 6}, [1, 4]),
    ],
)
def test_parallel_arcs(settings, entering):
    assert [line.entering for line in trace(PARALLEL, **settings)] == entering


def test_the_largest_gain_of_phase_one_goes_before_the_first():
    # Arc 1 leaves the network (d = 1); arc 2 joins the supply to the demand (d = 2).
    network = network_of([(0, OUTSIDE, 0, 5, 0), (0, 1, 0, 5, 0)], [-2, 1])
    assert trace(network, msp=2, npa=0)[0].entering == 1
    assert trace(network, msp=2, npa=1)[0].entering == 2


def test_anti_degeneracy_passes_over_a_column_whose_cycle_holds_a_variable_at_a_bound():
    # Arc 1 leaves the transshipment node, whose variable is basic at 0, so s is not 0; for arc 2 it is.
    network = network_of([(1, 2, 0, 5, 0), (0, 2, 0, 5, 0)], [-1, 0, 1])
    assert [(line.entering, line.step) for line in trace(network)] == [(1, 0), (2, 1)]
    assert [(line.entering, line.step) for line in trace(network, deg=1)] == [(2, 1)]


def test_a_move_from_bound_to_bound_is_an_iteration():
    network = network_of([(0, 1, 0, 2, 1), (0, 1, 0, 9, 4)], [-5, 5])
    # Arc 1 fills. Arc 2 empties both node variables, and the later one on its cycle leaves.
    assert [line[:7] for line in trace(network)] == [(1, 1, 1, 1, 2, 6, 2), (2, 1, 2, -2, 3, 0, 2)]
