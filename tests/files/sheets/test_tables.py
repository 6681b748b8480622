"""Reading arc tables and node tables."""

import re
from fractions import Fraction

import pytest

from minet.errors import InputError
from minet.files.problem_files import NodeFileError, read_network
from tests.support.problem_samples import arcs_of, demands_of, meaning, read, refusal, saved

ARCS = "from,to,cost,capacity\nGyőr,Hub,0.5,40\nHub,Wien,2,\n"
NODES = "node,demand\nGyőr,-4\nWien,4\n"
MEANING = (
    [("Győr", "Hub", 0, 40, Fraction(1, 2)), ("Hub", "Wien", 0, None, 2)],
    {"Győr": -4, "Hub": 0, "Wien": 4},
)


def notices(network):
    return "\n".join(network.notices)


@pytest.mark.parametrize(
    "arcs",
    [
        ARCS,
        "sep=;\nPlan 2026;;;\n\nUpper;Unit_Cost (€);TARGET;Origin\n40;0,50 €;Hub;Győr\n;;;\n;2;Wien;Hub\n",
        'tail\thead\tweight\tcapacity\tminimum\tnote\nGyőr\tHub\t.5\t4e1\t\t"two\nlines"\nHub\tWien\t2\t∞\t0\t\n',
        'from, to, cost, capacity\n"Győr" , "Hub", "0,5", 40\n# a note, too\n Hub ,WIEN, 2, inf\n',
        "#,from,to,cost,capacity\n1,Győr,Hub,0.5,40,\n2,Hub,Wien,2,,\n",
        "from,to,cost,capacity\nGyőr,Hub,0.5,40\nHub,Wien,2\n",
        "from,to,cost,capacity,note\nGyo\u030br,Hub,0.5,４０,\n,,,,see below\nHub,Wien,2,,\nTotal,,2.5,40,\n",
        "from,to,cost,capacity\n,,EUR/t,t\nNorth,,,\nGyőr,Hub,0.5,40\nHub,Wien,2,\n\nPrices of May 2026\n",
        "|from|to|cost|capacity|\n|---|---|---|---|\n|Győr|Hub|0.5|40|\n|Hub|Wien|2||\n",
        "from,to,cost,capacity\nGyőr,Hub,0.5,40\nfrom,to,cost,capacity\nHub,Wien,2,\n",
        'from,to,"unit\ncost",capacity,lower\nGyőr,Hub, $0.50 ,40, - \nHub,Wien, $2.00 ,, - \n',
        "2026,,,\nFrom:,1 May,To:,31 May\n" + ARCS.replace("\n", "\n,,EUR/m3,m3\n", 1),
        'id,"road\nno",from,to,cost,capacity,note\n1,7,Győr,Hub,0.5,40,\n2,8,Hub,Wien,2,,\n',
        ARCS + "\nTotal cost,10,,\n",
        ARCS.replace("2,\n", "2,NULL\n"),
        ARCS.encode("cp1250"),
    ],
)
def test_arc_tables(tmp_path, arcs):
    assert meaning(read(tmp_path, arcs, NODES)) == MEANING


@pytest.mark.parametrize(
    "nodes",
    [
        "Sites\n\nName;Supply\nGyőr;4\nWien;(4)\n",
        "id,supply,demand\nGyőr,4.25,0.25\nWien,,4\nHub,,\n",
        "id,name,demand\n1,Győr,\u22124\n2,Wien,4\n",
        "name,id,demand\nFactory,Győr,4-\nShop,Wien,4\n",
        "node,supply,demand\nGyőr,4,\nWien,,4\nTotal,4,4\n",
        "node,supply,demand\n,t,t\nTotal,4,4\nGyőr,4,-\nWien,-,4\n",
        "Győr,2026\nnode,supply,demand\nGyőr,4,\nSumme,4,\nWien,,4\nSumme,,4\n",
        "node,supply,demand\nGyőr,4,\nTotal supply,4,\nWien,,4\nTotal demand,,4\n",
        NODES.encode("cp1250"),
        NODES.encode("utf-16"),
    ],
)
def test_node_tables(tmp_path, nodes):
    assert meaning(read(tmp_path, ARCS, nodes)) == MEANING


@pytest.mark.parametrize(
    ("delimiter", "cells", "values"),
    [
        (",", ["1.000", "2.125"], ["1", "2.125"]),
        (",", ['"1,000"', "0.5"], ["1000", "0.5"]),
        (",", ['"1,000"', '"$1,234,567"', '"1,00,000"'], ["1000", "1234567", "100000"]),
        (",", ["1.250", '"0,5"'], ["1250", "0.5"]),
        (";", ["1,125", "0,125"], ["1.125", "0.125"]),
        (";", ["-1.000", "1.234,5"], ["-1000", "1234.5"]),
        (";", ["1.000", "2.000.000"], ["1000", "2000000"]),
        (";", ["1\u00a0234,5", "1'234", "1,5E+03"], ["1234.5", "1234", "1500"]),
        (";", ["1 200 Ft", "-3 Ft"], ["1200", "-3"]),
        (";", ["CHF 1'200.50", "CHF -3.00"], ["1200.5", "-3"]),
        (",", ["$ -", "$1.50"], ["0", "1.5"]),
        ("\t", ["1.125", "1234.567"], ["1.125", "1234.567"]),
    ],
)
def test_marks_in_numbers(tmp_path, delimiter, cells, values):
    rows = [("from", "to", "cost"), *(("A", "B", cell) for cell in cells)]
    network = read(tmp_path, "\n".join(map(delimiter.join, rows)))
    assert [arc[4] for arc in arcs_of(network)] == list(map(Fraction, values))


def test_a_mark_is_settled_by_a_much_later_row(tmp_path):
    network = read(tmp_path, "from;to;cost;capacity\n" + "A;B;1;1.500\n" * 9000 + "A;B;0,5;7\n")
    assert network.capacity.tolist() == [1500] * 9000 + [7]
    assert ":2: '1.500' is read as 1500, since line 9002 has '0,5'" in notices(network)


@pytest.mark.parametrize(
    ("arcs", "message"),
    [
        ('from,to,cost\nA,B,"1,000"\n', ":2: '1,000' is ambiguous: it is 1 if .* 1000 if"),
        ("from;to;cost\nA;B;4\nA;B;1.250\n", r":3: '1\.250' is ambiguous"),
        ("from;to;cost\nA;B;0,5\nA;B;0.5\nA;B;1,250\n", ":4: '1,250' is ambiguous"),
        ("from,to,cost\nA,B,0,5\n", ":2: found 4 cells.*quotes"),
        ("from,to,cost,note\nA,B,1,\nA,B,0,5,\n", ":3: found 5 cells"),
        ("from,to,cost,note\nA,B,0,5,\nA,B,1,\n", ":3: found 4 cells"),
        ("from,to,cost,capacity\nA,B,1,5\nA,B,1", ":3: found 3 cells.*cut off"),
        ('from,to,cost,note\nA,B,1,"open\nA,B,1,\n', ":2: .*never closed"),
        ("from,to,cost\nA,B,\n", ":2: found an empty cell as the cost"),
        ("from,to,cost\n\nA, ,1\n", ":3: found an empty cell, expected the name"),
        ("from,to,cost\nA,B,NULL\n", ":2: found an empty cell as the cost"),
        ("from,to,cost\nA,B,NaN\n", ":2: found 'NaN' as the cost"),
        ("from,to,cost\nA,B,inf\n", ":2: found 'inf' as the cost"),
        ("from,to,cost\nA,B,-\n", ":2: found '-' as the cost"),
        ("from,to,cost,capacity\nA,B,1,-\n", ":2: found '-' as the capacity"),
        ("from,to,capacity\n1,2,3\n", ":1: .*a column named cost"),
        ("from,to,cost\nA,B,5 kg\n", ":2: found '5 kg'"),
        ("from,to,cost\nA,B,n/a\n", ":2: found 'n/a'"),
        ("from,to,cost\nA,B,1\nA;B;2\n", ":3: found 1 cell in 'A;B;2', expected 3 .* parted by ','"),
        ('from,to,cost\nA,B,1\n"A,""B, C"",2"\n', ":3: found 1 cell"),
        ("from,to,cost\nA,B,1\nA", ":3: found 1 cell.*cut off"),
        ("from,to,cost\nA,B,1\n,B,2\n", ":3: found an empty cell"),
        ("from to cost\nA B 1\n", ":1: .*needs commas, semicolons or tabs"),
        ("from to cost\n1 2 1\n", ":2: .*needs commas, semicolons or tabs"),
        ("<html><table><tr><td>from", "a web page.*as CSV"),
        ("from,to,cost\nA,B,5%\n", ":2: found '5%'"),
        ("from,to,cost\nA,B,1 2\n", ":2: found '1 2'"),
        ('from,to,cost\nA,B,"1\n2"\n', r":2: found '1\\n2'"),
        ("from;to;cost\nA;B;21.12.2026\n", ":2: found '21.12.2026'"),
        ("from,to,cost\nA,B,$1\nA,B,€1\n", ":3: .*same currency"),
        ("from,to,cost,lower\nA,B,1,\nA,B,1,1e30\n", ":3: .*too large"),
        ('from,to,cost,capacity\n"A\nA",B,1,1\nA,B,1,-2\n', ":4: the upper bound -2"),
        ("from,to,Cost,Unit cost\n", ":1: .*'Cost', 'Unit cost' could each be the cost"),
        ("from,to,cost,capacity,Capacity\n", ":1: .*could each be the capacity"),
        ("Routes\nfrom,till,cost\nA,B,1\n", ":2: .*a column named to"),
        ("Von,Nach,Preis\nA,B,1\n\nfrom,to,cost\nB,C,1\n", ":4: found arcs above this header"),
        ("Von,Nach,Preis\n1,2,7\n\nfrom,to,cost\n2,1,1\n", ":4: found arcs above this header"),
        ("from,to,cost,,from,to,cost\nA,B,1,,B,C,1\n", ":1: .*side by side"),
        ("Plant,DC,Rate,Max,,from,to,cost\nA,B,1,3,,B,C,1\n", ":1: .*side by side"),
        (NODES, ":1: found the header of a node table"),
    ],
)
def test_faults_in_the_arc_table(tmp_path, arcs, message):
    assert re.search(message, refusal(tmp_path, arcs))


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ("", "empty"),
        (ARCS, ":1: found the header of an arc table"),
        ("node,demand\nWien,1\nWien,2\n", ":3: found a second row for the node 'Wien'.*nodes:2"),
        ("node,demand\n,1\n", ":2: found an empty cell"),
        ("node,demand\nWien,x\n", ":2: found 'x' as the demand"),
        ("node,demand\nHub,1\nWien,1e30\n", ":3: .*too large"),
    ],
)
def test_faults_in_the_node_table(tmp_path, nodes, message):
    with pytest.raises(NodeFileError, match=f"nodes.*{message}"):
        read(tmp_path, ARCS, nodes)


def test_the_node_table_is_asked_for_only_after_a_good_arc_table(tmp_path):
    arcs, nodes = saved(tmp_path, ARCS), saved(tmp_path, NODES, "nodes")
    assert meaning(read_network(arcs, ask_nodes=lambda: str(nodes))) == MEANING
    assert "no node table" in notices(read_network(arcs, ask_nodes=lambda: None))
    with pytest.raises(NodeFileError, match="no such file"):
        read_network(arcs, ask_nodes=lambda: str(tmp_path / "none"))
    assert read_network(saved(tmp_path, "1 0\n0\n"), ask_nodes=pytest.fail).nodes == 1
    with pytest.raises(InputError, match="cost"):
        read_network(saved(tmp_path, "from,to\n"), ask_nodes=pytest.fail)


def test_a_title_with_the_number_of_a_node_is_no_arc(tmp_path):
    assert read(tmp_path, "Week,2,2026\nfrom,to,cost\n1,2,5\n").arcs == 1


def test_names_that_differ_in_case_or_blanks(tmp_path):
    arcs = "from,to,cost\nwien,Graz ,1\nWien,Graz,1\n"
    merged = read(tmp_path, arcs, "node,demand\nWien,0\n")
    assert merged.names == ("Wien", "Graz")
    assert ":2: 'wien' and 'Wien' are taken for one node" in notices(merged)
    apart = read(tmp_path, arcs, "node,demand\nWien,0\nwien,0\nGraz,0\nGraz ,0\n")
    assert [arc[:2] for arc in arcs_of(apart)] == [("wien", "Graz "), ("Wien", "Graz")]
    assert ":2: 'wien' is ambiguous" in refusal(tmp_path, arcs, "node,demand\nWien,0\nWIEN,0\n")


def test_a_node_without_an_arc_is_pointed_out(tmp_path):
    network = read(tmp_path, ARCS, "node,demand\nGyőr,-4\nWein,4\nSpare,0\n")
    _, notice = network.notices
    assert re.search(r"nodes:3: the node 'Wein' .* no arc; the nearest name .* 'Wien'", notice)


def test_every_dead_end_is_named(tmp_path):
    arcs = (
        ARCS + "Győr,Wiien,1,\nGyőr,Hub 2,1,\nSpring,Hub,1,\n" + "".join(f"Hub,D{k},1,\n" for k in range(9))
    )
    slip, numbered, spring, _, _, others = read(tmp_path, arcs, NODES).notices
    assert re.search(r"problem:4: 'Wiien' is a dead end.*enter but never leave it; is 'Wien' meant\?", slip)
    assert "'Hub 2'" in numbered and "meant" not in numbered
    assert re.search("'Spring'.*leave but never enter", spring)
    assert re.findall(r"'D(\d)'", others) == list("2345678")


def test_numbered_nodes_that_became_floats(tmp_path):
    network = read(tmp_path, "from,to,cost\n1.0,20.0,1\n", "node,demand\n1,-1\n20,1\n")
    assert meaning(network) == ([("1", "20", 0, None, 1)], {"1": -1, "20": 1})
    assert "'1.0' and '1' are taken for one node" in notices(network)


def test_rows_that_are_left_out_are_pointed_out_but_not_endlessly(tmp_path):
    network = read(tmp_path, ARCS + "see below,,,\n" * 8, NODES)
    assert network.notices[0].endswith("problem:4: 'see below' is taken for a note, and left out.")
    assert network.notices[5:] == (f"{tmp_path / 'problem'}: there are 3 more notes.",)


def test_a_doubt_is_noticed_among_plain_decimals(tmp_path):
    arcs = "from;to;cost\n" + "A;B;0.5\n" * 5000 + "A;B;1.250\n" + "A;B;0.5\n" * 5000 + "A;B;0,5\n"
    assert ":5002: '1.250' is ambiguous" in refusal(tmp_path, arcs)


def test_a_node_called_total_stays(tmp_path):
    assert (
        demands_of(read(tmp_path, "from,to,cost\nA,Total,1\n", "node,demand\nA,1\nTotal,1\n"))["Total"] == 1
    )
    assert demands_of(read(tmp_path, "from,to,cost\nA,B,1\n", "node,demand\nA,-1\nTotal,1\n"))["Total"] == 1
