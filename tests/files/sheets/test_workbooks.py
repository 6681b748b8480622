"""Reading .xlsx workbooks, good and bad."""

import datetime
import gzip
import re
from fractions import Fraction

import openpyxl.worksheet._reader
import pytest

from minet.files.problem_files import read_network
from minet.files.sheets import workbook as reader
from tests.support.command_line import console
from tests.support.problem_samples import arcs_of, meaning, read, refusal, saved
from tests.support.workbooks import LANES, SITES, edited, workbook, zipped

MEANING = (
    [("A", "B", 0, 3, Fraction(9, 8)), ("B", "C", 0, None, 1), ("A", "C", 0, None, 5)],
    {"A": -4, "B": 0, "C": 4},
)
BOOK = workbook(Lanes=LANES, Sites=SITES)
PLANTS, SHOPS = [["Plant", "Capacity"], ["A", 4]], [["Shop", "Demand"], ["C", 4]]
MATRIX = [[None, "X", "Y", "Supply"], ["P", 1, None, 5], ["Q", 3, 4, 6], ["Demand", 3, 2]]
CAPACITY = b'<c r="D2" t="n"><v>3</v></c>'
CALCULATED = edited(BOOK, b' fullCalcOnLoad="1"', b"", "xl/workbook.xml")


def shifted(rows, down, right):
    return [[]] * down + [[None] * right + row for row in rows]


def merged(lanes, *ranges):
    cells = "".join(f'<mergeCell ref="{each}"/>' for each in ranges)
    content = workbook(Lanes=lanes, Sites=SITES)
    return edited(content, b"</sheetData>", f"</sheetData><mergeCells>{cells}</mergeCells>".encode())


def with_cell(value):
    return workbook(Lanes=[*LANES[:2], ["B", "C", value], LANES[3]], Sites=SITES)


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "Notes": [["Plan"], ["Version", 3]],
            "Sites": shifted(SITES, 2000, 30),
            "Lanes": shifted(LANES, 3, 1),
        },
        {"Model": [[*lane, None, *site] for lane, site in zip(LANES, [[], *SITES], strict=True)]},
        {"Model": [*SITES, [], ["Lanes"], *LANES]},
        {"Model": [*LANES, [], *SITES]},
        {"Lanes": LANES, "Carriers": [["Name", "Capacity"], ["Own fleet", 9]], "Sites": SITES},
        {"Lanes": LANES, "Plants": PLANTS, "Shops": SHOPS, "Map": [["Site", "Lat"], ["A", 53], ["C", 51]]},
        {"Model": [*LANES, [], *SITES[:2], ["B"]], "Shops": SHOPS},
        {
            "Plants": shifted([["Plant", "Supply"], ["A", 4], ["Total", 4]], 2, 1),
            "Lanes": LANES,
            "Shops": [["Kunde", "ID", "Orders"], ["C", 7, 4], ["Total", None, 4]],
        },
        {"Lanes": LANES, "Sites": SITES, "Result": [["From", "To", "Flow", "Capacity"], ["A", "B", 3, 3]]},
        {"Old": LANES[:2], "Lanes": LANES, "Sites": SITES, "hidden": ["Old", "Sites"]},
        {
            "Lanes": [
                [*row[:3], None, name, row[3]] for row, name in zip(LANES, ["ID", 1, 2, 3], strict=True)
            ],
            "Sites": SITES,
        },
    ],
)
def test_the_tables_are_found_wherever_they_are(tmp_path, sheets):
    assert meaning(read(tmp_path, workbook(**sheets))) == MEANING


@pytest.mark.parametrize("header", [["Nodes", "Supply/Demand"], ["Ort", "Saldo"]])
def test_nodes_beside_the_arcs_are_found_by_their_names(tmp_path, header):
    sites = [header, ["A", 4], ["B", 0], ["C", -4]]
    content = workbook(Model=[[*lane, None, *site] for lane, site in zip(LANES, sites, strict=True)])
    assert "--column" in refusal(tmp_path, content)
    assert meaning(read(tmp_path, content, columns={"node": header[0], "supply": header[1]})) == MEANING


def test_numbers_beyond_an_empty_column_are_not_taken_for_numbered_nodes(tmp_path):
    lanes = [["From", "To", "Cost", None, "Capacity", "Miles"], [1, 2, 5, None, 2, 9], [2, 3, 5, None, 3, 9]]
    assert [arc[3] for arc in arcs_of(read(tmp_path, workbook(Lanes=lanes)))] == [2, 3]


def test_nodes_beside_the_arcs_that_are_left_out_get_a_notice(tmp_path):
    network = read(tmp_path, workbook(Model=[*LANES, [], *SITES]), "node,demand\nA,-1\nC,1\n")
    assert network.notices[0].endswith("the table of nodes on this sheet is left out.")


def test_sheets_of_numbered_nodes_are_joined_by_their_own_column(tmp_path):
    content = workbook(
        Lanes=[["From", "To", "Cost"], [1, 2, 5], [1, 3, 5]],
        Plants=[["Plant", "Supply"], [1, 9]],
        Shops=[["Priority", "Shop", "Demand"], [3, 2, 4], [2, 3, 5], *([1, k, 0] for k in range(4, 9))],
    )
    demands = meaning(read(tmp_path, content))[1]
    assert {node: amount for node, amount in demands.items() if amount} == {"1": -9, "2": 4, "3": 5}


def test_a_merged_name_stands_for_each_of_its_rows(tmp_path):
    lanes = [["Rates"], LANES[0], ["North"], LANES[1], [None, *LANES[3][1:]], LANES[2]]
    arcs, demands = meaning(read(tmp_path, merged(lanes, "A1:XFD1", "A3:D3", "A4:A5")))
    assert (sorted(arcs), demands) == (sorted(MEANING[0]), MEANING[1])


def test_a_sheet_that_is_left_out_is_warned_of_if_it_has_numbers(tmp_path):
    content = workbook(Costs=MATRIX, Limits=[row[:3] for row in MATRIX[:3]])
    assert "the sheet 'Limits' seems to bound the arcs" in refusal(tmp_path, content)
    (guess,) = read(tmp_path, content, columns={"capacity": ""}).meaning.guesses
    assert guess.endswith("left out the sheet 'Limits'.")
    assert not read(tmp_path, workbook(Costs=MATRIX, Notes=[["May"]])).meaning.guesses


def test_a_node_table_from_elsewhere(tmp_path):
    assert meaning(read(tmp_path, workbook(Lanes=LANES), workbook(Notes=[["May"]], Sites=SITES))) == MEANING
    network = read(tmp_path, BOOK, "node,demand\nA,-1\nB,1\n")
    assert network.demand.tolist() == [-1, 1, 0]
    assert network.meaning.readings[-1].endswith("left out the sheet 'Sites'.")
    assert meaning(read_network(saved(tmp_path, BOOK), ask_nodes=pytest.fail)) == MEANING


def test_the_console_asks_for_another_input_if_a_workbooks_nodes_are_bad(tmp_path):
    path = saved(tmp_path, workbook(Lanes=LANES, Sites=[*SITES, SITES[1]]))
    out = console(path).out
    assert out.count("second row") == 1 and "NODE FILE" not in out


def test_stored_numbers_are_as_the_spreadsheet_shows_them(tmp_path):
    costs = [arc[4] for arc in arcs_of(read(tmp_path, with_cell("0,5")))]  # text proves nothing about 1.125
    assert costs == [Fraction(9, 8), Fraction(1, 2), 5]
    content = edited(BOOK, b"1.125", b"3.3000000000000003")
    assert arcs_of(read(tmp_path, content))[0][4] == Fraction(33, 10)


@pytest.mark.parametrize(
    ("content", "cell", "capacity"),
    [
        (BOOK, b'<c r="D2"><f>1+6</f><v>7</v></c>', 7),
        (BOOK, b'<c r="D2"><f t="array" ref="D2">SUM(1,6)</f><v>7</v></c>', 7),
        (BOOK, b'<c r="D2" t="str"><f>""</f><v></v></c>', None),
        (CALCULATED, b'<c r="D2"><f>1-1</f><v>0</v></c>', 0),
    ],
)
def test_a_formula_counts_with_its_saved_value(tmp_path, content, cell, capacity):
    assert arcs_of(read(tmp_path, edited(content, CAPACITY, cell)))[0][3] == capacity


def test_a_formula_that_does_not_count_needs_no_value(tmp_path):
    assert meaning(read(tmp_path, workbook(Lanes=[[*row, "=1+1"] for row in LANES], Sites=SITES))) == MEANING


def test_a_stated_size_is_not_trusted(tmp_path):
    for size in b"A1:B2", b"A1:XFD1048576":
        assert meaning(read(tmp_path, edited(BOOK, b"A1:D4", size))) == MEANING


def test_formatted_rows_below_the_data_are_not_parsed(tmp_path, monkeypatch):
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (line, line) for line in range(5, 50_000))
    parser, parsed = openpyxl.worksheet._reader.WorkSheetParser, []
    parse_row = parser.parse_row
    monkeypatch.setattr(parser, "parse_row", lambda *row: parsed.append(1) or parse_row(*row))
    assert meaning(read(tmp_path, edited(BOOK, b"</sheetData>", rows + b"</sheetData>"))) == MEANING
    assert len(parsed) < 50


def test_a_row_after_a_long_gap_counts(tmp_path):
    content = workbook(Lanes=[*LANES[:3], *[[]] * 100_000, LANES[3]], Sites=SITES)
    assert meaning(read(tmp_path, content)) == MEANING


def test_rows_need_not_be_numbered(tmp_path):
    content = BOOK
    for line in range(1, 5):
        content = edited(content, b'<row r="%d"' % line, b"<row")
    assert meaning(read(tmp_path, content)) == MEANING


BAD = {
    r":Lanes!C3: .*no saved value as the cost": with_cell("=1+1"),
    r":Lanes!D2: .*no saved value": edited(BOOK, CAPACITY, b'<c r="D2"><f>1+6</f><v>0</v></c>'),
    r":Lanes!C3: .*'#DIV/0!'": with_cell("#DIV/0!"),
    r":Lanes!C3: found '2026-05-01": with_cell(datetime.date(2026, 5, 1)),
    r":Lanes!C3: found 'True'": with_cell(True),
    r":Sites!A4: .*'#N/A'": workbook(Lanes=LANES, Sites=[*SITES, ["#N/A", 1]]),
    r":Orte!1: .*--column node=": workbook(Lanes=LANES, Orte=[["Ort", "Angebot", "Bedarf"], *SITES[1:]]),
    r":Sites!1: .*named node": workbook(Lanes=LANES, Sites=[row[1:] for row in SITES]),
    r"'May', 'June' each hold arcs.*hide": workbook(May=LANES, June=LANES, Sites=SITES),
    r"'Sites', 'Shops' each hold nodes.*join": workbook(Lanes=LANES, Sites=SITES, Shops=SHOPS),
    r"'Sites', 'Fees' each": workbook(Lanes=LANES, Sites=SITES, Fees=[["Site", "Handling cost"], ["A", 1]]),
    r"'Hubs' each": workbook(Lanes=LANES, Plants=PLANTS, Shops=SHOPS, Hubs=[["Hub", "Limit"], ["B", 1]]),
    r":Shops!C2: .*'#N/A'": workbook(
        Lanes=LANES, Plants=PLANTS, Shops=shifted([SHOPS[0], ["C", "#N/A"], ["B", 1]], 0, 1)
    ),
    r"--column 'demand=Wk 1'": workbook(Lanes=LANES, Plants=PLANTS, Shops=[["Shop", "Wk 1"], ["C", 4]]),
    r"'Limits' seems to bound.*--column capacity= ": workbook(
        Lanes=[row[:3] for row in LANES], Sites=SITES, Limits=[["From", "To", "Max"], ["A", "B", 3]]
    ),
    r"'Trucks' seems to bound": workbook(
        Lanes=[row[:3] for row in LANES], Sites=SITES, Trucks=[["From", "To", "Slots"], ["A", "B", 3]]
    ),
    r"'More' seems to bound": workbook(
        Costs=MATRIX, More=[["Max per route"], *(row[:3] for row in MATRIX[:3])]
    ),
    r":Lanes!D3: found a merged cell as the capacity": merged(LANES, "D2:D4"),
    r":Lanes!C2: found a merged cell as the cost": merged(MATRIX, "B2:C2"),
    r"no table of arcs": workbook(Notes=[["May"]], Empty=[]),
    r"damaged or cut off.*save it": BOOK[:-200],
    r"workbook is damaged": edited(BOOK, b"</row>", b"</rov>"),
    r"sheet is too large": edited(BOOK, b'<row r="4"', b'<row r="99999999999"'),
    r"\(\.ods\); save it as \.xlsx": zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}),
    r"\(\.xlsb\); save it": zipped({"xl/workbook.bin": ""}),
    r"zip archive, but no workbook": zipped({"routes.csv": ""}),
    r"encrypted.*no password": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
    r"packed workbook.*unpack": gzip.compress(BOOK),
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_workbook_gets_one_line(tmp_path, message):
    found = refusal(tmp_path, BAD[message])
    assert re.search(message, found) and found.isprintable()


def test_the_limits_on_what_is_unpacked(tmp_path, monkeypatch):
    swollen = edited(BOOK, b"</sheetData>", b'<row r="5">' + b"<c/>" * 2**19 + b"</row></sheetData>")
    monkeypatch.setattr(reader, "MAX_CELLS", 10_000)
    assert "10000 cells" in refusal(tmp_path, edited(BOOK, CAPACITY, CAPACITY + b'<c r="XFD2" s="0"/>'))
    monkeypatch.setattr(reader, "MAX_LINE", 2**20)
    assert "unpacks to 2 MB, and the limit for it is 1 MB" in refusal(tmp_path, swollen)
    monkeypatch.setattr(reader, "MAX_PACKING", 10**6)
    assert "a row is too long" in refusal(tmp_path, swollen)
    monkeypatch.setattr(reader, "MAX_UNPACKED", 2**20)
    assert "unpacks to 2 MB" in refusal(tmp_path, swollen)
