"""Which role a heading gives its column, and when MINET asks instead."""

import re
import shlex
from pathlib import Path

import pytest

from minet.errors import InputError
from minet.files.problem_files import Doubt, ReadOptions, read_network
from minet.files.sheets.headings import claim
from minet.files.sheets.options import ARC_ROLES, NODE_ROLES
from minet.files.sheets.vocabulary import WORDS
from tests.support.problem_samples import arcs_of, demands_of, meaning, read, refusal

ARCS, NODES = "from,to,cost\nA,B,2\n", "node,demand\nA,-3\nB,3\n"
# A role with ? is one that MINET asks about.
OF_ARCS = {
    "from": "Origin DC|StartNode|FROMNODE|src_loc_cd|Pick-up point|Starting node|Plant",
    "to": "Ship To|Dest.|Drop-off|EndNode|Destination airport|Customer|Receiving plant|Ship-to party",
    "cost": "Rate per pallet|Freight $/unit|£ per tonne|Tariff|Unit profit|Cost to serve|Costs|weight|"
    "Linehaul rate|All-in rate",
    "cost?": "Rate per km|Cost savings|Annual cost|Shipping (EUR)|Zorp rate|Destination charges",
    "capacity": "Weekly limit|Max pallets|UB|Capacity (days)|Capacity hours|Capacity ($)|"
    "Tonnes per week (max)|"
    "Max flow rate|Max lb|Up to|Capacty|Fixed capacity|Max pallets a day|maxqty",
    "capacity?": "Max weight|Max zorp|Available|Plant capacity|Tonnes per week|Capacity used|Kapazität|"
    "Capacidad|Höchstmenge",
    "lower": "Min qty|Lower limit|LB|At least|Min capacity",
    "lower?": "Min order|Min/Max|Committed volume|Floor|Mínimo|Mindestmenge",
    None: "Speed limit|Exchange rate|Max days|Fixed cost|Total cost|Minimum charge|Price cap|Minimum (days)|"
    "Time (min)|Height limit|Valid from|Start date|Cost centre|Capacity utilisation|Distance (km)|"
    "# trucks|From/To|arc|status|flow|reduced_cost|capacity_up|cost_low|cost_high|exact_cost",
}
OF_NODES = {
    "node": "node_id|Site|Location code|Customer name",
    "supply": "Available (pallets)|Stock on hand|Hours available|Max supply|Supply ($)|Production (t/wk)",
    "demand": "Required|Orders|Customer orders|Number of orders|Demand 2026|Requested",
    "demand?": "Max demand|Order value|Real-time demand",
    "node-capacity": "Capacity|Max throughput|Plant capacity|Distribution centre capacity",
    "node-capacity?": "Storage capacity|Max stock",
    "node-cost": "Unit cost|Handling ($/t)|Production cost",
    "node-cost?": "Operating cost|Holding cost|Rate|Umschlagkosten|Coût",
    None: "Imbalance|Balance|supply_demand|Supply/Demand|Safety stock|Min stock|Order number|Order date|"
    "Days of stock|Fixed cost|Latitude|unmet|surplus|potential|demand_up|demand_down",
}


@pytest.mark.parametrize(("roles", "headings"), [(ARC_ROLES, OF_ARCS), (NODE_ROLES, OF_NODES)])
def test_what_headings_claim(roles, headings):
    expected = {heading: role for role, listed in headings.items() for heading in listed.split("|")}
    claims = {heading: claim(heading, roles) for heading in expected}
    assert {
        text: found and found.role + "?" * (not found.is_sure) for text, found in claims.items()
    } == expected


def test_the_manual_lists_the_words_of_each_role():
    manual = (Path(__file__).parents[3] / "docs/spreadsheets.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| `([a-z-]+)` \|(.*)\|(.*)\|(.*)\|(.*)\|$", manual)
    listed = {role: [re.findall(r"[a-z]+(?: [a-z]+)?", cell) for cell in cells] for role, *cells in rows}
    assert listed == {
        role: [
            list(words.names),
            f"{words.firm} {words.loose}".split(),
            words.vague.split(),
            words.last.split(),
        ]
        for role, words in WORDS.items()
    }


def test_the_reading_names_every_column(tmp_path):
    arcs = "Lane,Origin DC,to,Miles,Rate,,Note\nL1,A,B,40,2,7,\n" + "L2,A,B,,2,,\n" * 3000 + "L3,A,B,,2,,5\n"
    network = read(tmp_path, arcs, NODES, library=True)
    assert network.meaning.readings[0].endswith(
        "problem: from = 'Origin DC', to = 'to', cost = 'Rate'; "
        "left out 'Lane', 'Miles' (numbers), 'column 6' (numbers), 'Note' (numbers)."
    )
    assert network.meaning.readings[1].endswith("nodes: node = 'node', demand = 'demand'; left out nothing.")
    origin, rate, numbers = network.meaning.guesses
    assert "'Origin DC'" in origin and "columns={'cost': 'Rate'}" in rate and "'Miles'" in numbers


@pytest.mark.parametrize(
    ("header", "row", "arc"),
    [
        ("from,source,to,cost", "A,SAP,B,2", ("A", "B", 0, None, 2)),
        ("from,to,Rate,cost,Max,capacity", "A,B,7,2,8,5", ("A", "B", 0, 5, 2)),
        ("from,to,weight,Tariff", "A,B,7,2", ("A", "B", 0, None, 2)),
        ("from,to,weight,length", "A,B,2,7", ("A", "B", 0, None, 2)),
        ("from,to,cost,Available", "A,B,2,yes", ("A", "B", 0, None, 2)),
        ("from,to,cost,Floor,Max zorp", "A,B,2,,", ("A", "B", 0, None, 2)),
        ("from,to,cost,Capacity %,capacity", "A,B,2,80,5", ("A", "B", 0, 5, 2)),
        ("from,to,cost,capacity,lower", "A,B,2,-1.0,1", ("A", "B", 1, None, 2)),
        ("from,to,cost,capacity,lower", "A,B,2,-1,-1", ("A", "B", -1, -1, 2)),
        ("from,to,cost,capacity,lower", "A,B,2,-1,-2.5", ("A", "B", -2.5, -1, 2)),
        ("n,cost,to,from", "7,2,#4,A\n8,2,#4,A", ("A", "#4", 0, None, 2)),
        ("# from,to,cost", "A,B,2", ("A", "B", 0, None, 2)),
        ("# to,from,cost\nOrigin DC,Ship To,Rate", "A,B,2", ("A", "B", 0, None, 2)),
        ("Goods from Leeds, to shops, by rate\nWeek,3,2026\nfrom,to,cost", "A,B,2", ("A", "B", 0, None, 2)),
    ],
)
def test_which_column_wins(tmp_path, header, row, arc):
    assert arcs_of(read(tmp_path, f"{header}\n{row}\n", NODES))[0] == arc


@pytest.mark.parametrize(
    ("arcs", "nodes", "answers"),
    [
        ("from,to,Rate,Price\nA,B,2,7\n", NODES, ["Rate"]),
        ("from,to,weight,Profit\nA,B,2,7\n", NODES, ["weight"]),
        ("from,to,weight,Toll\nA,B,2,7\n", NODES, ["weight"]),
        ("from,to,cost,cost\nA,B,7,2\n", NODES, ["column 4"]),
        ("from,to,Weight (kg),Frachtsatz\nA,B,7,2\n", NODES, ["Frachtsatz", "none of these"]),
        ("from,to,cost,Minimum ($)\nA,B,2,9\n", NODES, ["none of these"]),
        ("from,to,cost,Max\nA,B,2,$1\n", NODES, ["none of these"]),
        ("from,to,cost,Max zorp\nA,B,2,1\n", NODES, ["none of these"]),
        ("Von;Nach;Kosten;Kapazität\nA;B;2;1\n", NODES, ["Von", "Nach", "Kosten", "none of these"]),
        ("from,to,cost,Capacity %,Max pallets\nA,B,2,1,1\n", NODES, ["none of these"]),
        ("Von;Nach;Kosten;km\nA;B;2,0;1\n", NODES, ["Von", "Nach", "Kosten", "none of these"]),
        ("from,to,cost,Floor\nA,B,2,0\n", NODES, ["none of these"]),
        ("from,to,cost,Floor qty\nA,B,2,1\n", NODES, ["none of these"]),
        ("from,to,cost,Low,High\nA,B,2,1,5\n", NODES, ["none of these", "none of these"]),
        (ARCS, "Ort,Saldo\nA,3\nB,-3\n", ["Ort", "Saldo: a positive number is a supply"]),
        (ARCS, "node,supply_demand\nA,-3\nB,3\n", ["supply_demand: a positive number is a demand"]),
        (ARCS, "node,demand,lat,Wk 1\nA,,50,3\nB,3,51,\n", ["Wk 1"]),
        (ARCS, "node,supply,capacity\nA,3,\nB,,3\n", ["capacity"]),
        (ARCS, "node,Stock,Available,demand\nA,3,9,\nB,,,3\n", ["Stock"]),
        (ARCS, "Site,Depot,demand\nA,B,-3\nB,A,3\n", ["Site"]),
    ],
)
def test_answers_to_the_questions_settle_a_doubt(tmp_path, arcs, nodes, answers):
    expected, options = meaning(read(tmp_path, ARCS, NODES)), ReadOptions()
    refusal(tmp_path, arcs, nodes)
    for answer in answers:
        with pytest.raises(Doubt) as caught:
            read_network(tmp_path / "problem", tmp_path / "nodes", options=options)
        assert re.search(r":1: found the headings '.*--column", str(caught.value))
        options = caught.value.choices[answer]
    assert meaning(read_network(tmp_path / "problem", tmp_path / "nodes", options=options)) == expected


def test_a_remedy_can_be_pasted_into_a_shell(tmp_path):
    arcs = 'from,to,"Joe\'s rate",Rate $\nA,B,2,7\n'
    flag, setting, *_ = shlex.split(refusal(tmp_path, arcs).partition("; add ")[2])
    assert flag == "--column"
    assert arcs_of(read(tmp_path, arcs, columns=dict([setting.split("=")])))[0][4] == 2


def test_a_minimum_in_money_bounds_a_flow_of_money(tmp_path):
    network = read(tmp_path, "from,to,cost,Minimum ($)\nA,B,2,1\n", "node,Demand ($)\nA,-3\nB,3\n")
    assert arcs_of(network) == [("A", "B", 1, None, 2)]


def test_a_named_column_may_be_in_any_code_page_and_lack_its_unit(tmp_path):
    arcs = "from;to;cost;Költség fő (Ft)\nA;B;7;2\n".encode("cp1250")
    assert arcs_of(read(tmp_path, arcs, columns={"cost": "költség fő"}))[0][4] == 2


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (ARCS, {"columns": {"capacity": "Cap"}}, "found the headings 'from', 'to', 'cost', expected 'Cap'"),
        (ARCS, {"columns": {"capacity": "cost", "cost": "cost"}}, "named for two roles"),
        ("1 0\n0\n", {"columns": {"cost": "c"}}, "MINET file.*leave out --column cost=c"),
        ("1 0\n0\n", {"assign": True, "library": True}, "leave out assign=True"),
        ("from,to,cost,Demand\nA,B,2,3\n", {}, "'Demand' among the arcs' columns, but no node table"),
        ("Von,Nach,Kosten\n1,2,3\n1,3,4\n", {}, r"^(?!.*needs commas).*--column from=HEADING"),
        ("from,to,cost,Limit\nA,B,2,none\nA,B,3,40 t\n", {}, ":2: found 'none' as the capacity"),
        ("from,to,Rate,\x1b[2J Price\nA,B,2,3\n", {}, r"^[ -~]*$"),
        ("from,to,cost,Capacity,\n,,,Min,Max\nA,B,2,0,5\n", {}, "'Max' below the headings"),
        ("Origin DC,Ship to,Rate\nA,B,2\n\nfrom,to,cost\nB,C,1\n", {}, ":4: found 'cost' as the cost.*join"),
        ("from,to,cost,,Node,Supply/Demand\nA,B,2,,A,3\n", {}, "'Supply/Demand' among the arcs' columns"),
        ("LOCFR,LOCTO,PREIS,MAXQTY\nA,B,2,3\n", {}, "if each row is an arc, add --column from="),
        ("from,to,Price,Price unit\nA,B,200,100\n", {}, "combine them in one column"),
        ("Leeds,Hub,2\nHub,York,1\n", {}, "expected .*header row"),
    ],
)
def test_refusals(tmp_path, content, options, message):
    assert re.search(message, refusal(tmp_path, content, **options))


def test_a_doubtful_column_is_asked_about_however_late_its_numbers_come(tmp_path):
    arcs = "from,to,cost,Floor\n" + "A,B,2,\n" * 3000 + "A,B,2,1\n"
    assert "--column lower=Floor" in refusal(tmp_path, arcs, NODES)
    assert read(tmp_path, arcs, NODES, columns={"lower": "Floor"}).lower.sum() == 1


def test_unknown_numbers_with_gaps_may_be_capacities(tmp_path):
    arcs = "from,to,Rate,Trucks can carry\nA,B,2,1\nA,B,3,\n"
    assert "--column 'capacity=Trucks can carry'" in refusal(tmp_path, arcs, NODES)
    assert arcs_of(read(tmp_path, arcs, NODES, columns={"capacity": "Trucks can carry"}))[0][3] == 1
    assert not read(tmp_path, arcs, NODES, columns={"capacity": ""}).notices
    assert "no arc has a limit" in read(tmp_path, arcs.replace("Rate", "weight"), NODES).notices[0]
    assert not read(tmp_path, arcs.replace("Trucks can carry", "Miles"), NODES).notices


@pytest.mark.parametrize(
    ("heading", "cells", "remark"),
    [
        ("Is active", ("Y", "N"), "every row counts"),
        ("Status", ("Include", "Exclude"), "every row counts"),
        ("Two-way", ("Y", "N"), "every arc runs one way"),
        ("Currency", ("EUR", "GBP"), "nothing is converted"),
        ("Fuel surcharge", (1, 0), "if it counts beside 'cost', combine"),
        ("Floor", (1, 4), "add --column lower=Floor"),
        ("High season", (1, 4), "add --column 'capacity=High season'"),
        ("Zorp", (1, ""), "no arc has a limit.*--column capacity=Zorp"),
        ("Rating", (1, ""), "no arc has a limit"),
    ],
)
def test_a_column_that_is_left_out_but_may_matter_gets_a_notice(tmp_path, heading, cells, remark):
    network = read(tmp_path, "from,to,cost,{}\nA,B,2,{}\nA,B,3,{}\n".format(heading, *cells), NODES)
    assert arcs_of(network) == [("A", "B", 0, None, 2), ("A", "B", 0, None, 3)]
    (notice,) = network.notices
    assert re.search(f"'{heading}' is left out.*{remark}", notice)


def test_unknown_numbers_at_some_nodes_may_be_their_limits(tmp_path):
    (notice,) = read(tmp_path, ARCS, "node,demand,Durchsatz\nA,-3,2\nB,3,\n").notices
    assert "--column node-capacity=Durchsatz" in notice
    assert not read(tmp_path, ARCS, "node,demand,Population\nA,-3,2\nB,3,7\n").notices


def test_headings_in_units_of_different_size_get_a_notice(tmp_path):
    arcs, nodes = "from,to,cost (€/t)\nA,B,2\n", "node,Supply (tonnes),Demand ({})\nA,3,\nB,,3\n"
    (notice,) = read(tmp_path, arcs, nodes.format("kg")).notices
    assert re.search("count in t.*kg, but nothing is converted", notice)
    assert not read(tmp_path, arcs, nodes.format("t")).notices


def test_an_unknown_role_is_refused():
    with pytest.raises(InputError, match=r"no role 'price'.*node-cost"):
        ReadOptions({"price": "Preis"})


@pytest.mark.parametrize(
    "content",
    [
        "From plants,to shops,at cost\n2 1\n1 2 inf 2\n-3 3\n",
        "from,to,upper,cost\n2,1\n1,2,inf,2\n-3,3\n",
        "c from, to, cost\np min 2 1\na 1 2 0 inf 2\nn 1 3\nn 2 -3\n",
    ],
)
def test_a_title_does_not_make_a_table_of_another_format(tmp_path, content):
    assert meaning(read(tmp_path, content)) == ([("1", "2", 0, None, 2)], {"1": -3, "2": 3})


def test_a_signed_column_needs_no_other_side(tmp_path):
    assert demands_of(read(tmp_path, ARCS, "node,demand,Stock\nA,-3,50\nB,3,60\n")) == {"A": -3, "B": 3}


@pytest.mark.parametrize(
    "error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "#WERT!", "#¡VALOR!", "Err:502"]
)
@pytest.mark.parametrize("row", ["{0},{0},{0}", "{0},B,2", "A,B,{0}", ",,{0}", "{0},,"])
def test_a_spreadsheet_error_is_refused_where_it_counts(tmp_path, error, row):
    for line, arcs in (3, f"{ARCS}{row}\n"), (2, ARCS.replace("\n", f"\n{row}\n", 1)):
        assert refusal(tmp_path, arcs.format(error), NODES).startswith(f"problem:{line}: found")
    assert len(arcs_of(read(tmp_path, f"id,from,to,cost\n{error},A,B,2\n", NODES))) == 1
