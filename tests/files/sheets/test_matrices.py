"""Cost matrices, with margins or as assignments."""

import re

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from minet.files.problem_files import Doubt, read_network
from minet.numerics.solving import solve
from minet.parameters import Parameters
from tests.support.problem_samples import arcs_of, meaning, read, refusal
from tests.support.workbooks import workbook

MATRIX = ",X,Y,Supply\nP,1,2,5\nQ,-,4,6\nDemand,3,7,\n"
MEANING = (
    [("P", "X", 0, None, 1), ("P", "Y", 0, None, 2), ("Q", "Y", 0, None, 4)],
    {"P": -5, "Q": -6, "X": 3, "Y": 7},
)


@pytest.mark.parametrize(
    "content",
    [
        MATRIX,
        "Rates, May\n\nFrom/To;X;Y;Available\nP;1,00 €;2,00 €;5\nQ;M;4,00 €;6\nOrders;3;7;11\nSource: ERP\n",
        "Plant\tX\tY\tCapacity\tNote\nP\t1\t2\t5\tnew\nQ\t\t4\t6\t\nRequired\t3\t7\t\t\n",
        ",,To,,Supply\n,,X,Y,\nFrom,P,1,2,5\n,Q,x,4,6\n,Demand,3,7,\n,Total cost,31,,\n",
        ",X,Y,Total,Supply\nP,1,2,3,5\nQ,,4,4,6\nDemand,3,7,10,\nTotal,4,13,17,11\n",
        ",North,South,t\n,X,Y,Supply\n,EUR/t,EUR/t,t\nP,1,2,5\nQ,,4,6\nDemand,3,7,\n",
        ",Supply,X,Y\nDemand,,3,7\nP,5,1,2\nQ,6,–,4\n",
        ",X,Y,Supply,Remarks\nP,1,2,5,new\nQ,,4,6,\nDemand,3,7,,checked\nSigned,,,today,\n",
        ",P,Q,Demand\nX,1,,3\nY,2,4,7\nSupply,5,6,\n",
    ],
)
def test_layouts(tmp_path, content):
    assert meaning(read(tmp_path, content)) == MEANING


def test_a_row_and_a_column_with_one_label_are_two_nodes(tmp_path):
    network = read(tmp_path, ",1,2,Supply\n1,5,6,unlimited\n3,7,8,1\nDemand,1,1\n")
    assert network.names == ("1 (from)", "3", "1 (to)", "2")
    assert network.meaning.unlimited == (0,)


def test_labels_with_the_words_of_a_margin(tmp_path):
    network = read(tmp_path, ",Demand 1,Demand 2,Supply\nSupply 1,1,2,5\nSupply 2,3,4,6\nDemand,3,7\n")
    assert network.demand.tolist() == [-5, -6, 3, 7]
    assert read(tmp_path, ",Order 1,Order 2\nStock 1,1,2\nStock 2,3,4\n", assign=True).arcs == 4


def test_labels_with_the_words_of_an_arc_table(tmp_path):
    assert read(tmp_path, "Plant,Customer,Toll Bar,Fare Hill,Supply\nP,1,2,3,9\nDemand,1,1,1,\n").nodes == 4


def test_a_matrix_wider_than_the_search_for_its_header(tmp_path):
    width = 3000
    rows = [["", *(f"Shop {k}" for k in range(width))], *([name, *map(str, range(width))] for name in "PQ")]
    network = read(tmp_path, "\n".join(map(",".join, rows)), assign=True)
    assert (network.nodes, network.arcs) == (width + 2, 2 * width)


@pytest.mark.parametrize("shape", [(2, 2), (3, 5), (5, 3), (6, 6)])
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("layout", ["named", "counted", "listed"])
def test_assignments_agree_with_scipy(tmp_path, shape, maximize, layout):
    costs = np.random.default_rng(shape).integers(-5, 30, shape)
    mark = "n" * (layout == "named")
    rows = [
        ["", *(f"{mark}{k}" for k in range(shape[1]))],
        *([f"{mark}{k}", *row] for k, row in enumerate(costs)),
    ]
    if layout == "listed":
        rows = [["from", "to", "cost"], *([*pair, cost] for pair, cost in np.ndenumerate(costs))]
    network = read(
        tmp_path, "\n".join(",".join(map(str, row)) for row in rows), assign=True, maximize=maximize
    )
    best = costs[linear_sum_assignment(costs, maximize)].sum()
    assert solve(network, Parameters(aut=1)).objective == (-best if maximize else best)
    assert network.meaning.assignment and network.meaning.gains == maximize


def test_a_footnote_is_nobody_to_assign(tmp_path):
    network = read(tmp_path, ",X,Y,Z\nP,1,2,3\nQ,4,5,6\nin minutes\n", assign=True)
    assert network.nodes == 5 and "problem:4: this row is no part" in network.notices[-1]


def test_the_answers_about_a_bare_block(tmp_path):
    with pytest.raises(Doubt, match=r"--assign.*--column") as caught:
        read(tmp_path, MATRIX.replace("Supply", "Offre").replace("Demand", "Besoin"))
    cheapest, dearest, margins, _ = caught.value.choices.values()
    assert (cheapest.assign, cheapest.maximize, dearest.assign, dearest.maximize) == (True, False, True, True)
    assert meaning(read_network(tmp_path / "problem", options=margins)) == MEANING


def test_a_corner_that_speaks_of_profit_makes_gains(tmp_path):
    assert arcs_of(read(tmp_path, "Profit" + MATRIX))[0][4] == -1


@pytest.mark.parametrize(
    "content",
    ["Profit per unit\n" + MATRIX, workbook(Profits=[row.split(",") for row in MATRIX.splitlines()])],
    ids=["title", "sheet"],
)
def test_a_title_that_speaks_of_profit_raises_a_question(tmp_path, content):
    with pytest.raises(Doubt, match=r"--maximize if .* --column cost= if not") as caught:
        read(tmp_path, content)
    answers = [read_network(tmp_path / "problem", options=each) for each in caught.value.choices.values()]
    assert [arcs_of(network)[0][4] for network in answers] == [-1, 1]


def test_the_library_hears_of_margins_that_were_found_by_their_words(tmp_path):
    assert not read(tmp_path, MATRIX).meaning.guesses
    assert "'Orders'" in read(tmp_path, MATRIX.replace("Demand", "Orders")).meaning.guesses[0]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (MATRIX.replace("Demand", "R"), {}, "'Supply' gives the supply, with no demand"),
        (MATRIX.replace("Supply", "Z"), {}, "'Demand' gives the demand, with no supply"),
        (MATRIX.replace("Supply", "Z"), {"assign": True}, "delete that margin"),
        (MATRIX, {"assign": True}, "leave out --assign"),
        (MATRIX, {"nodes": "node,demand\n"}, "has its own nodes"),
        (MATRIX, {"columns": {"capacity": "Y"}}, "leave out --column capacity=Y"),
        (MATRIX.replace("4", "#N/A"), {}, ":3: .*'#N/A' as the cost"),
        (MATRIX.replace("4", "4 km"), {}, ":3: found '4 km'"),
        (MATRIX.replace("-", "n/a"), {}, ":3: found 'n/a' as the cost"),
        (MATRIX.replace("6", ""), {}, ":3: found an empty cell as the supply"),
        (MATRIX.replace("7", "-7"), {}, ":4: found '-7' as the demand"),
        (MATRIX.replace("Q", "P"), {}, ":3: found a second row for the node 'P'"),
        (MATRIX.replace("Y", "X"), {}, ":1: found a second column for the node 'X'"),
        (MATRIX + "\n,X,Y,Supply\nP,0,5,5\n", {}, ":6: found a second block"),
        (",X,Y,\nP,1,2,\nQ,3,4,\n\n" + MATRIX, {}, ":5: found a second block"),
        (MATRIX + "R,0,5,5\n", {}, "found 'R' with an amount, beyond 'Demand'"),
        (MATRIX + "R,0,5,unlimited\n", {}, "found 'R' with an amount"),
        (",X,Y,Supply,Production cost\nP,1,2,5,9\nDemand,3,1,,\n", {}, "'Production cost' among the labels"),
        (",Supply,X,Y\nDemand,,3,7\nP,,1,2\nQ,6,3,4\n", {}, ":3: found an empty cell as the supply"),
        (",X,Unit cost,Supply\nP,1,2,5\nDemand,3,-,\n", {}, "'Unit cost' among the labels, with no amount"),
        (",X,Y,Average\nP,1,3,2\nQ,3,5,4\n", {"assign": True}, "delete the totals"),
        ("Name,Staff no.,X,Y\nP,1,3,2\nQ,2,5,4\n", {"assign": True}, "delete that column"),
        (",X,Y,Total\nP,1,2,3\nQ,3,4,7\n", {"assign": True}, "delete the totals"),
        ("Job A,Job B,Job C\n1,2,3\n2,5,6\n", {"assign": True}, "may be costs"),
        ("P,4,3\nQ,2,1\nR,5,5\n", {"assign": True}, "may be costs"),
        ("Cut,Sew,Pack\n5,2,3\n7,5,6\n", {"assign": True}, "may be costs"),
        ("Worker,Task,Cost\n1,2,5\n2,1,6\n", {"assign": True}, "--column from="),
    ],
)
def test_refusals(tmp_path, content, options, message):
    assert re.search(message, refusal(tmp_path, content, **options))
