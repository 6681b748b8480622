"""Nodes that limit, cost or supply without limit; gains; and the node table beside a file."""

import random
import re
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from minet.files.problem_files import ReadOptions, read_network
from minet.numerics.solving import solve
from minet.parameters import Parameters
from tests.support.problem_samples import arcs_of, demands_of, read, refusal, saved

ARCS = "from,to,cost\nP,H,1\nH,C,1\nP,C,5\n"


def optimum(network):
    result = solve(network, Parameters(aut=1))
    unit = 10 ** (network.cost_places + network.flow_places)
    return Fraction(result.objective, unit) if result.status == "optimal" else None


@pytest.mark.parametrize("seed", range(40))
def test_against_a_linear_program_without_splits(tmp_path, seed):
    rng, gains = random.Random(seed), seed % 4 == 0
    supply, demand = [rng.choice(["unlimited", 9, 4.5]), 6, 0, 0, 0, 0], [0, 0, 0, rng.choice([0, 1]), 3, 2.5]
    limits, fees = (
        [rng.choice(values) for _ in supply] for values in (["", "", -1, 0, 2, 5.5], ["", 0, 1, 0.25])
    )
    arcs = [(a, b, rng.randint(0, 9), rng.choice(["", 4])) for a in range(5) for b in range(max(a + 1, 2), 6)]
    rows = "".join(f"N{a},N{b},{cost},{upper}\n" for a, b, cost, upper in arcs)
    nodes = "".join(f"N{k},{supply[k]},{demand[k]},{limits[k]},{fees[k]}\n" for k in range(6))
    header = f"from,to,{'profit' if gains else 'cost'},capacity\n"
    network = read(tmp_path, header + rows, "node,supply,demand,capacity,cost\n" + nodes)

    leaves, enters = (np.array([[arc[end] == k for arc in arcs] for k in range(6)], float) for end in (0, 1))
    bounded = [(k, limit) for k, limit in enumerate(limits) if limit not in ("", -1)]
    bounded += [(k, supply[k]) for k in (0, 1) if supply[k] != "unlimited"]
    program = linprog(
        [(-cost if gains else cost) + (fees[a] or 0) for a, _, cost, _ in arcs],
        *zip(*((leaves[k], limit) for k, limit in bounded), strict=True),
        (enters - leaves)[2:],
        demand[2:],
        [(0, upper or None) for *_, upper in arcs],
    )
    assert optimum(network) == (pytest.approx(program.fun) if program.success else None)


def test_a_split_node_keeps_its_name_and_its_requirement(tmp_path):
    network = read(tmp_path, ARCS, "node,demand,capacity,cost\nP,-9,,\nH,1,3,0.5\nC,4,2,\n")
    assert network.names == ("P", "H", "C", "H") and network.meaning.split == (1,)
    assert network.demand.tolist() == [-9, 1, 4, 0]
    assert (network.tail.tolist(), network.head.tolist()) == ([0, 3, 0, 1], [1, 2, 2, 3])
    assert arcs_of(network)[-1] == ("H", "H", 0, 3, 0.5)
    (notice,) = network.notices
    assert notice.endswith("nodes:4: no arc leaves 'C', so its capacity has no effect.")


def test_a_capacity_is_a_supply_only_where_there_is_no_other(tmp_path):
    plants = read(tmp_path, ARCS, "node,capacity,demand\nP,9,\nH,3,\nC,,4\n")
    assert (demands_of(plants)["P"], plants.meaning.split, optimum(plants)) == (-9, (1,), 11)
    assert read(tmp_path, ARCS, "node,capacity,demand\nP,unlimited,\nC,,4\n").meaning.unlimited == (0,)
    assert optimum(read(tmp_path, ARCS, "node,capacity,demand\nP,9,\nH,,-1\nC,,4\n")) is None


def test_an_unlimited_supply_covers_lower_bounds_and_is_never_used_up(tmp_path):
    network = read(
        tmp_path, "from,to,cost,lower\nP,Q,1,50\nP,C,1,\n", "node,supply,demand\nP,∞,\nQ,1,\nC,,2\n"
    )
    assert optimum(network) == 52
    assert solve(network, Parameters(aut=1)).surplus[0] > 0


@pytest.mark.parametrize(
    ("arcs", "nodes", "message"),
    [
        (ARCS, "node,supply,demand\nP,1,\nC,,unlimited\n", ":3: found 'inf' as the demand"),
        (ARCS, "node,supply,demand\nP,1,\nC,,-1\n", "no node has a demand; put"),
        (ARCS, "Plant,Supply,Customer,Demand\nP,1,C,1\n", "'Plant', 'Customer'.*one column"),
        (ARCS, ",Plant,Supply,Customer,Demand\n,P,1,C,1\n", "'Plant', 'Customer'.*one column"),
        (ARCS, "Name,Demand,,Hub,Limit\nP,-1,,H,1\nH,,,,\nC,1,,,\n", "'Name', 'Hub'.*one column"),
        (ARCS, "Shop,Orders\nC,1\n\nName,Supply\nP,1\n", ":4: found nodes above this header"),
        (ARCS, "node,demand,#REF!\nP,-1,3\nC,1,\n", ":1: .*'#REF!' as a heading"),
        (ARCS, "node,demand,capacity\nP,-1,\nH,,-4\nC,1,\n", ":3: found -4 as the capacity"),
        ("from,to,cost\nP,Q,-1\nQ,C,1\n", "node,supply\nP,unlimited\nQ,1\nC,-1\n", ":2: .*write a number"),
    ],
)
def test_refusals(tmp_path, arcs, nodes, message):
    assert re.search(message, refusal(tmp_path, arcs, nodes))


@pytest.mark.parametrize(
    ("content", "maximize"),
    [
        ("from,to,cost\n1,2,7\n", True),
        ("from,to,Profit\n1,2,7\n", True),
        ("from,to,Unit profit\n1,2,7\n", False),
        ("2 1\n1 2 inf 7\n0 0\n", True),
    ],
)
def test_gains_are_held_negated(tmp_path, content, maximize):
    network = read(tmp_path, content, maximize=maximize)
    assert network.meaning.gains and arcs_of(network) == [("1", "2", 0, None, -7)]


def test_amounts_whose_side_another_column_tells_are_refused(tmp_path):
    nodes = "Site,Type,Qty\nP,plant,3\nC,shop,2\n"
    assert "a column each" in refusal(tmp_path, ARCS, nodes)
    assert "no node has a demand; put" in refusal(tmp_path, ARCS, nodes, columns={"supply": "Qty"})


def test_a_cost_beside_a_profit(tmp_path):
    arcs = "from,to,cost,profit\nA,B,2,7\n"
    assert arcs_of(read(tmp_path, arcs))[0][4] == 2
    assert "--column cost=cost or --column cost=profit" in refusal(tmp_path, arcs, maximize=True)


@pytest.mark.parametrize(
    ("arcs", "library", "is_used"),
    [
        (ARCS, False, True),
        (ARCS, True, False),
        ("from,to,profit\nP,C,3\n", False, True),
        ("from,to,cost,capacity\nP,C,-3,1\nC,P,1,\n", False, False),
        ("from,to,cost,lower\nP,C,3,1\nC,P,1,\n", False, False),
    ],
)
def test_the_node_table_beside_a_file_is_used_if_nothing_would_flow(tmp_path, arcs, library, is_used):
    beside = saved(tmp_path, "node,demand\nP,-1\nC,1\n", "may.nodes.csv")
    network = read_network(saved(tmp_path, arcs, "may.csv"), options=ReadOptions(library=library))
    assert network.demand.any() == is_used == (network.meaning.node_file == str(beside))
    assert str(beside) in network.notices[0]


@pytest.mark.parametrize("other", ["Gyo\u030br", "Ｇｙőｒ"])
def test_names_in_another_unicode_form_are_one_node(tmp_path, other):
    network = read(tmp_path, f"from,to,cost\n{other},m²,1\nm²,m2,1\n", "node,demand\nGyőr,-1\nm2,1\n")
    assert network.names == ("Győr", "m2", "m²")
    assert "taken for one node" in network.notices[0]
