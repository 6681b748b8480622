"""Any problem under any setting, with numbers up to and beyond the range: proven, or refused clearly."""

import os

from hypothesis import HealthCheck, event, given, settings
from hypothesis import strategies as st

import minet
from minet.limits import MAX_PATH_COST, UNLIMITED
from tests.support.proofs import prove
from tests.support.strategies import STRATEGIES, forced

EXAMPLES = int(os.environ.get("MINET_EXAMPLES", 700))
EDGES = [2**31, 2**53, MAX_PATH_COST // 7, MAX_PATH_COST // 2, MAX_PATH_COST, 10**18, 2**61, 2**62, UNLIMITED]
small = st.integers(0, 6)
huge = st.builds(int.__add__, st.sampled_from(EDGES), st.integers(-2, 1))


@st.composite
def problems(draw):
    """Each column is tame or wild by itself, or nearly every problem would be refused."""
    nodes, arcs = draw(st.integers(1, 5)), draw(st.integers(0, 9))

    def column(values, size=arcs):
        return draw(st.lists(values, min_size=size, max_size=size))

    def sizes():
        return draw(st.sampled_from([small, small, small | huge, small | st.integers(0, 2**65)]))

    def numbers():
        return st.builds(int.__mul__, sizes(), st.sampled_from([1, -1]))

    node = st.integers(0, nodes - 1)
    lower = column(draw(st.sampled_from([st.just(0), st.just(0) | numbers()])))
    room = column(sizes() | st.just(None))
    demand = column(st.just(0) | numbers(), nodes)
    demand[0] -= sum(demand) * draw(st.booleans())
    return {
        "tail": column(node),
        "head": column(draw(st.sampled_from([node, node | st.just(minet.OUTSIDE)]))),
        "cost": column(numbers()),
        "lower": lower,
        "capacity": [
            UNLIMITED if more is None else least + more for least, more in zip(lower, room, strict=True)
        ],
        "demand": demand,
    }


rules = st.just({}) | st.fixed_dictionaries(
    {},
    optional={
        "msp": st.integers(1, 2),
        "npa": st.integers(0, 3),
        "deg": st.integers(0, 1),
        "nsc": st.integers(1, 3),
        "kvc": st.integers(1, 3),
    },
)


@settings(
    max_examples=EXAMPLES,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[*HealthCheck],
)
@given(problems(), rules, st.sampled_from(STRATEGIES), st.sampled_from(["cost", "capacity", "demand"]))
def test_proven_or_refused(data, rule, strategy, rotated):
    solution = None
    for columns in data, data | {rotated: data[rotated][1:] + data[rotated][:1]}:
        try:
            problem = minet.Problem(**columns)
            with forced(strategy):
                solution = minet.solve(problem, start=solution, max_iterations=10_000, **rule)
        except minet.InputError as error:
            assert any(cause in str(error) for cause in ("64 bits", "out of range", "below the lower bound"))
            event("refused")
            return
        assert problem.cost.tolist() == columns["cost"] and problem.demand.tolist() == columns["demand"]
        result = solution._result
        event(prove(result) if result.image is result else "beyond 64 bits")
        assert minet.check(problem, solution)
