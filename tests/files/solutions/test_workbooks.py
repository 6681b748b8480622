"""Solutions as workbooks, and the columns of the true prices in every form that has them."""

import csv
import json
import random

import openpyxl
import pytest

from minet.engine.analysis.sensitivity import sensitivity
from minet.errors import InputError
from minet.files.solution_files import refuse_unfit, write_result
from minet.files.solutions import as_workbook
from tests.files.solutions.test_solution_files import ODD_NAMES, chain, priced
from tests.support.solution_samples import (
    INF,
    narrow,
    network_of,
    random_network,
    random_table_network,
    saved_verdict,
    solved,
    triangle,
    verdict_on,
)


def book_of(network, path):
    write_result(solved(network), path)
    return openpyxl.load_workbook(path)


def test_the_plan_comes_first_and_numbers_are_numbers(tmp_path):
    book = book_of(priced(), tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Plan", "Arcs", "Nodes"]
    assert list(book["Plan"].values)[1][:5] == ("=1+1", "Le Havre, FR", 1.5, 0.1, 0.15)
    assert list(book["Arcs"].values)[2] == (2, "=1+1", "Le Havre, FR", "B", 2.5, 0.1, None, 1.25, 0)
    assert list(book["Nodes"].values)[2] == ("Le Havre, FR", None, 4, 0, 0, 1.25)


def test_a_partial_plan_says_so_at_the_top(tmp_path):
    assert book_of(narrow(), tmp_path / "plan.xlsx")["Plan"]["A1"].value.startswith("NO FEASIBLE SOLUTION")


def test_no_name_becomes_a_formula_a_number_or_an_error(tmp_path):
    names = (*ODD_NAMES, "#N/A", "=cmd|' /c calc'!A1", "_x0041_", "TRUE", "\ufffe", "1e5")
    book = book_of(chain(names), tmp_path / "plan.xlsx")
    columns = book["Plan"]["A"], book["Arcs"]["B"], book["Arcs"]["C"], book["Nodes"]["A"]
    assert {cell.data_type for column in columns for cell in column} == {"s"}
    assert verdict_on(tmp_path / "plan.xlsx", chain(names))


def test_any_solution_is_proven_from_its_workbook(tmp_path):
    for seed in range(40):
        result = solved((random_network, random_table_network)[seed % 2](random.Random(seed)))
        assert saved_verdict(result, tmp_path / "plan.xlsx"), seed


def test_long_numbers_outlast_a_spreadsheet_but_hide_no_edit(tmp_path):
    amount, path = 123_456_789_012_345_678, tmp_path / "plan.xlsx"
    network = network_of([(0, 1, INF, 1)], [-amount, amount])
    book = book_of(network, path)
    assert (book["Arcs"]["J1"].value, book["Arcs"]["J2"].value) == ("exact_flow", str(amount))
    for flow, is_proven in (1.23456789012346e17, True), (1.2345e17, False):
        book["Arcs"]["E2"] = flow
        book.save(path)
        assert bool(verdict_on(path, network)) == is_proven


def test_a_fault_in_a_workbook_is_named_with_its_cell(tmp_path):
    book = book_of(triangle(), path := tmp_path / "plan.xlsx")
    book["Arcs"]["E3"] = "some"
    book.save(path)
    with pytest.raises(InputError, match=r"plan\.xlsx:Arcs!E3: found 'some'"):
        verdict_on(path, triangle())
    del book["Arcs"]
    book.save(path)
    with pytest.raises(InputError, match="columns arc, from, to, flow"):
        verdict_on(path, triangle())


def test_what_a_sheet_cannot_hold_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="too long for a cell"):
        write_result(solved(chain(("a", "b" * 40_000))), tmp_path / "plan.xlsx")
    monkeypatch.setattr(as_workbook, "MAX_ROWS", 3)
    refuse_unfit("plan.csv", triangle())
    with pytest.raises(InputError, match=r"holds 2 rows .* needs 3; end the name in \.csv"):
        refuse_unfit("plan.xlsx", triangle())
    with pytest.raises(InputError, match="holds 2 rows"):
        write_result(solved(triangle()), tmp_path / "plan.xlsx")
    assert not list(tmp_path.iterdir())


def arc_and_node_records(paths):
    if paths[0].suffix == ".csv":
        return [list(csv.DictReader(path.read_text().splitlines())) for path in paths]
    if paths[0].suffix == ".json":
        document = json.loads(paths[0].read_text(), parse_constant=pytest.fail)
        return document["arcs"], document["nodes"]
    sheets = [list(sheet.values) for sheet in openpyxl.load_workbook(paths[0]).worksheets[1:]]
    return [[dict(zip(rows[0], row, strict=True)) for row in rows[1:]] for rows in sheets]


@pytest.mark.parametrize("name", ["plan.csv", "plan.json", "plan.xlsx"])
def test_the_true_prices_are_further_columns(tmp_path, name):
    result = solved(triangle(cost_places=1))
    paths = write_result(result, tmp_path / name, sensitivity=sensitivity(result))
    arcs, nodes = arc_and_node_records(paths)
    assert [float(arcs[0][key]) for key in ("capacity_up", "cost_low", "cost_high")] == [-0.3, -INF, 0.4]
    assert [float(nodes[2][key]) for key in ("demand_up", "demand_down")] == [INF, -0.5]
    assert verdict_on(paths[0], result.network)
