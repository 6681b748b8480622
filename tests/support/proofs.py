"""Proofs of the engine's results in Python's own integers, whatever the verdict."""

from minet.limits import UNLIMITED
from minet.network import OUTSIDE
from minet.result import AT_LOWER, AT_UPPER, BASIC


def prove(result):
    """Asserts that the result proves its own verdict, and returns the verdict."""
    network = result.network
    arcs = arc_rows(network)
    flow, state = result.flow.tolist(), result.arc_state.tolist()
    demand, unmet, surplus = network.demand.tolist(), result.unmet.tolist(), result.surplus.tolist()
    assert result.objective == sum(arc[4] * x for arc, x in zip(arcs, flow, strict=True))

    for node, requirement in enumerate(demand):
        if sum(demand) < 0 and requirement < 0 and not network.has_loops:
            arcs.append((node, OUTSIDE, 0, UNLIMITED, 0))
            flow.append(surplus[node])
            state.append(BASIC if result.slack_is_basic[node] else AT_LOWER)
        else:
            assert surplus[node] == 0
    assert [b - x for b, x in zip(demand, inflow(arcs, flow, network.nodes), strict=True)] == unmet
    for (_, _, lower, capacity, _), x, side in zip(arcs, flow, state, strict=True):
        assert lower <= x <= capacity
        assert x == {AT_LOWER: lower, BASIC: x, AT_UPPER: capacity}[side]
    basis = [arc[:2] for arc, side in zip(arcs, state, strict=True) if side == BASIC]
    prove_spanning(basis + [(node, OUTSIDE) for node in result.node_is_basic.nonzero()[0]], network.nodes)

    w = dict(enumerate(result.potential.tolist())) | {OUTSIDE: 0}
    for (tail, head, _, _, cost), side in zip(arcs, state, strict=True):
        gain = w[head] - w[tail] - (0 if result.phase_one_duals else cost)
        assert gain == 0 or side != BASIC
        assert gain * side <= 0 or result.status in ("unbounded", "stopped")

    if result.status == "infeasible":
        prove_infeasible(result, arcs, w)
    elif result.status != "stopped":
        assert not any(unmet) and not result.phase_one_duals
    if result.status == "unbounded":
        cycle = [arcs[arc] for arc in result.cycle]
        assert [arc[1] for arc in cycle] == [arc[0] for arc in cycle[1:] + cycle[:1]]
        assert all(arc[3] == UNLIMITED for arc in cycle) and sum(arc[4] for arc in cycle) < 0
    return result.status


def arc_rows(network):
    columns = network.tail, network.head, network.lower, network.capacity, network.cost
    return list(zip(*(column.tolist() for column in columns), strict=True))


def inflow(arcs, flow, nodes):
    net = [0] * nodes
    for (tail, head, *_), x in zip(arcs, flow, strict=True):
        net[tail] -= x
        if head != OUTSIDE:
            net[head] += x
    return net


def prove_spanning(edges, nodes):
    assert len(edges) == nodes
    leader = {}
    for ends in edges:
        first, second = ends
        while first in leader:
            first = leader[first]
        while second in leader:
            second = leader[second]
        assert first != second
        leader[first] = second


def unmet_ranges(network):
    """Between 0 and the requirement, or what the lower bounds make of it."""
    arcs = arc_rows(network)
    forced = inflow(arcs, [arc[2] for arc in arcs], network.nodes)
    return [
        (min(0, b, b - x), max(0, b, b - x)) for b, x in zip(network.demand.tolist(), forced, strict=True)
    ]


def prove_infeasible(result, arcs, w):
    network, cut = result.network, result.cut
    assert result.unmet.any() and result.phase_one_duals
    for node, (least, most) in enumerate(unmet_ranges(network)):
        value = int(result.unmet[node])
        assert least <= value <= most
        assert abs(w[node]) <= 1 and w[node] * value == abs(value)  # so the total is the least

    inside = set(cut.nodes.tolist())
    entering = [arc for arc in arcs if arc[1] in inside and arc[0] not in inside]
    leaving = [arc for arc in arcs if arc[0] in inside and arc[1] not in inside]
    helping, hindering = (entering, leaving) if cut.lacks_supply else (leaving, entering)
    assert cut.required == sum(int(network.demand[node]) for node in inside) * (1 if cut.lacks_supply else -1)
    assert cut.possible == sum(arc[3] for arc in helping) - sum(arc[2] for arc in hindering)
    assert all(arc[3] != UNLIMITED for arc in helping) and cut.shortfall > 0
    border = [j for j, arc in enumerate(arcs[: network.arcs]) if (arc[0] in inside) != (arc[1] in inside)]
    assert cut.arcs.tolist() == border
