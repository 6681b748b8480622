import csv
import gzip
import json
import random
import re
from decimal import Decimal

import pytest

import minet
from minet.errors import InputError
from minet.files.solution_files import output_paths, table_chunks, write_result
from minet.files.text import blocks as text
from minet.network import OUTSIDE
from tests.support.solution_samples import (
    FORMS,
    INF,
    network_of,
    random_network,
    saved_verdict,
    solved,
    triangle,
    verdict_on,
)

ODD_NAMES = (
    "New York", 'say "hi"', '"', "back\\", 'a\\"b', "=1+1", "'=1+1", "'quoted", "-5", "+", "@a", "a,b;c",
    "B", "7", "7.0", "#1", "inf", "two\nlines", "cr\rlf\r\n.", "tab\there", "\x1b[2J", "\x7f\x9b",
    "\u202eevil", "Zürich", "東京", "😀", " padded ", "padded", "Padded", "{", "from", 'a, "b" ,c', "x" * 300,
    "Total",
)  # fmt: skip


def chain(names):
    arcs = [(k, k + 1, 9, 1) for k in range(len(names) - 1)]
    return network_of(arcs, [-2, *[0] * (len(names) - 2), 2], names=names)


def test_the_table(tmp_path):
    network = network_of([(0, 1, 3, 1), (0, 1, INF, 15), (1, OUTSIDE, 20, 0), (1, 0, 9, 7)], [-14, 4])
    result = solved(network)
    write_result(result, tmp_path / "plan")
    assert (tmp_path / "plan").read_bytes() == (
        b"1  1  2  U   3    3   1  14\n"
        b"2  1  2  B  11  inf  15   0\n"
        b"3  2  2  B  10   20   0   0\n"
        b"4  2  1      0    9   7   0\n"
        b"-1   1     0  -14  -15\n"
        b"-2  -1     0    4    0\n"
    )
    assert "".join(table_chunks(result, headings=True)) == (
        "arc  from  to  status  flow  capacity  cost   v\n"
        "  1     1   2  U          3         3     1  14\n"
        "  2     1   2  B         11       inf    15   0\n"
        "  3     2   2  B         10        20     0   0\n"
        "  4     2   1             0         9     7   0\n"
        "\n"
        "node  type  status  value  requirement    w\n"
        "  -1     1              0          -14  -15\n"
        "  -2    -1              0            4    0\n"
    )


def test_the_columns_of_any_table_are_aligned():
    for seed in range(100):
        network = random_network(random.Random(seed))
        for section in "".join(table_chunks(solved(network), headings=True)).split("\n\n"):
            assert len({len(line) for line in section.splitlines()}) == 1


def priced():
    arcs = [(0, 1, 15, 10), (0, 1, INF, 125, 1), (0, OUTSIDE, 90, 0)]
    return network_of(arcs, [-50, 40], names=("=1+1", "Le Havre, FR"), cost_places=2, flow_places=1)


# Later releases must read these as they stand.
SAVED = {
    "plan.sol": """\
1  =1+1            "Le Havre, FR"  U  1.5  1.5   0.1  1.15
2  =1+1            "Le Havre, FR"  B  2.5  inf  1.25     0
3  =1+1            =1+1            B    1    9     0     0
-=1+1             1     0  -5     0
-"Le Havre, FR"  -1     0   4  1.25
""",
    "plan.csv": """\
arc,from,to,status,flow,lower,capacity,cost,reduced_cost
1,'=1+1,"Le Havre, FR",U,1.5,0,1.5,0.1,-1.15
2,'=1+1,"Le Havre, FR",B,2.5,0.1,,1.25,0
3,'=1+1,,B,1,0,9,0,0
""",
    "plan.nodes.csv": """\
node,status,demand,unmet,surplus,potential
'=1+1,,-5,0,0,0
"Le Havre, FR",,4,0,0,1.25
""",
    "plan.json": """{"format": "minet-solution", "version": 1, "status": "optimal", "objective": 3.275,
"dual_phase": 2, "stop_reason": null, "rounding": null, "bottleneck": null, "cycle": null, "arcs": [
{"arc": 1, "from": "=1+1", "to": "Le Havre, FR", "status": "U", "flow": 1.5, "lower": 0, "capacity": 1.5,
 "cost": 0.1, "reduced_cost": -1.15},
{"arc": 2, "from": "=1+1", "to": "Le Havre, FR", "status": "B", "flow": 2.5, "lower": 0.1, "capacity": null,
 "cost": 1.25, "reduced_cost": 0},
{"arc": 3, "from": "=1+1", "to": null, "status": "B", "flow": 1, "lower": 0, "capacity": 9,
 "cost": 0, "reduced_cost": 0}], "nodes": [
{"node": "=1+1", "status": null, "demand": -5, "unmet": 0, "surplus": 0, "potential": 0},
{"node": "Le Havre, FR", "status": null, "demand": 4, "unmet": 0, "surplus": 0, "potential": 1.25}]}
""",
}


def save(folder, change=str, encoding="utf-8"):
    for name, content in SAVED.items():
        (folder / name).write_bytes(change(content).encode(encoding))


def test_each_form_is_written_as_documented(tmp_path):
    result = solved(priced())
    written = [path for form in FORMS for path in write_result(result, tmp_path / form)]
    assert [path.name for path in written] == list(SAVED)
    assert {path.name: path.read_text() for path in written[:3]}.items() <= SAVED.items()
    document = json.loads(written[3].read_text(), parse_float=Decimal)
    counts = {"nodes": 2, "arcs": 3, "iterations": result.iterations, "degenerate": result.degenerate}
    assert document == json.loads(SAVED["plan.json"], parse_float=Decimal) | {"counts": counts}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\n  \n"])
@pytest.mark.parametrize("form", FORMS)
def test_saved_files_are_read(tmp_path, form, line_end, encoding):
    save(tmp_path, lambda content: content.replace("\n", line_end), encoding)
    assert verdict_on(tmp_path / form, priced()).message.endswith("at a cost of 3.275.")


@pytest.mark.parametrize("form", FORMS)
def test_a_name_in_gz_is_packed(tmp_path, form):
    result = solved(priced())
    plain, packed = (write_result(result, tmp_path / name) for name in (form, f"{form}.gz"))
    assert [gzip.decompress(path.read_bytes()) for path in packed] == [path.read_bytes() for path in plain]
    assert verdict_on(packed[0], priced())


def test_a_plan_that_a_spreadsheet_sorted_and_saved_again(tmp_path):
    (tmp_path / "plan.csv").write_text(
        'Plan for May;;;\n;;;\nNote;Flow;From;To;Arc;Reduced cost\n"a;b";1,00;=1+1;;3;0\n'
        ';"2,5";=1+1;Le Havre, FR;2;0\n;;;;;\n; 1,5 ;=1+1;le havre, fr;1;-1,15E+00\n'
    )
    (tmp_path / "plan.nodes.csv").write_text("node\tunmet\tpotential\nLe Havre, FR\t0\t1,25\n=1+1\t0\t0\n")
    assert verdict_on(tmp_path / "plan.csv", priced())


def test_a_plan_that_a_spreadsheet_formatted(tmp_path):
    network = network_of([(0, 1, 4000, -15)], [-2500, 2500], names=("Győr", "Le Havre"), cost_places=1)
    (tmp_path / "plan.CSV").write_bytes(
        "arc;from;to;flow;capacity;cost\n;;;t;t;€\n1;Győr;Le\u00a0Havre;2.500;4 000;(1,50 €)\n"
        "Total;;;2.500;;\n".encode("cp1250")
    )
    (tmp_path / "plan.nodes.csv").write_bytes(
        "node,unmet,potential\nGyo\u030br,0,0\nLe Havre,0,\u22121.5\nTotal,0,-1.5\n".encode()
    )
    assert verdict_on(tmp_path / "plan.CSV", network).message.endswith("at a cost of -3750.")


def test_json_from_another_program(tmp_path):
    save(
        tmp_path, lambda content: re.sub(r": (\d)\b(?!\.)", r": \1.0", content).replace("optimal", "OPTIMAL")
    )
    assert verdict_on(tmp_path / "plan.json", priced())


def test_the_screens_table_is_read_too(tmp_path):
    table = "".join(table_chunks(solved(triangle()), headings=True))
    for content in table, re.sub(" +", "\t", table), f'Run 7 of the 5" pipes\n{table}# 2 more\n':
        (tmp_path / "plan").write_text(content)
        assert verdict_on(tmp_path / "plan", triangle())


def test_the_ending_picks_the_form():
    assert [path.name for path in output_paths("a.b.CSV")] == ["a.b.CSV", "a.b.nodes.CSV"]
    assert [path.name for path in output_paths("a.csv.txt")] == ["a.csv.txt"]


def test_the_node_file_does_not_overwrite_an_input(tmp_path):
    (tmp_path / "plan.nodes.csv").write_text("sites")
    with pytest.raises(InputError, match="never overwritten"):
        write_result(solved(triangle()), tmp_path / "plan.csv", protect=[tmp_path / "plan.nodes.csv"])
    with pytest.raises(InputError, match="names a folder"):
        write_result(solved(triangle()), f"{tmp_path}/results/")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["sites"]


@pytest.mark.parametrize("block_size", [text.BLOCK_SIZE, 7])
@pytest.mark.parametrize("form", FORMS)
def test_any_name_reads_back(tmp_path, monkeypatch, form, block_size):
    monkeypatch.setattr(text, "BLOCK_SIZE", block_size)
    assert saved_verdict(solved(chain(ODD_NAMES)), tmp_path / form)


def test_other_programs_get_the_names_and_a_terminal_no_control_character(tmp_path):
    result = solved(chain(ODD_NAMES))
    assert "".join(table_chunks(result, headings=True)).replace("\n", "").isprintable()
    write_result(result, tmp_path / "plan.json")
    assert (
        tuple(node["node"] for node in json.loads((tmp_path / "plan.json").read_text())["nodes"]) == ODD_NAMES
    )
    write_result(result, tmp_path / "plan.csv")
    with (tmp_path / "plan.nodes.csv").open(newline="", encoding="utf-8-sig") as file:
        cells = [row["node"] for row in csv.DictReader(file)]
    guarded = ("=1+1", "'=1+1", "-5", "+", "@a")
    assert cells == ["'" * (name in guarded) + name for name in ODD_NAMES]


@pytest.mark.parametrize("form", FORMS)
def test_a_solution_of_many_chunks_and_blocks(tmp_path, form):
    arcs = [(0, 1, 1, cost) for cost in range(20_000)]
    verdict = saved_verdict(solved(network_of(arcs, [-9, 9], cost_places=1)), tmp_path / form)
    assert verdict.message.endswith("at a cost of 3.6.")


@pytest.mark.parametrize("form", [*FORMS, "plan.xlsx"])
@pytest.mark.parametrize("cost", [[1, 10**30], [1 / 3, 1e-300], [1e308, 5e-324]])
def test_numbers_beyond_64_bits_are_kept_in_full(tmp_path, form, cost):
    problem = minet.Problem([0, 0], [1, 1], cost, [-2 / 3, 2 / 3], [1 / 7, INF] if cost[0] < 1 else None)
    minet.solve(problem).write(tmp_path / form)
    assert minet.check(problem, tmp_path / form).startswith("PROVEN OPTIMAL")


@pytest.mark.parametrize("demand", [[], [0, 0]])
@pytest.mark.parametrize("form", FORMS)
def test_a_problem_without_arcs(tmp_path, form, demand):
    assert saved_verdict(solved(network_of([], demand)), tmp_path / form)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("plan.sol", "2.5", "2.5x", r"plan.sol:2: found '2.5x', expected a number .* 'flow'"),
        ("plan.sol", "2.5", "9" * 2201, "plan.sol:2: .* at most 2200 digits"),
        ("plan.sol", "2.5", "1e-9999", "plan.sol:2: .* at most 2200 digits"),
        ("plan.sol", "  U", "  X", "plan.sol:1: found 'X', expected the status B or U"),
        ("plan.sol", "1    9", "1 1 9", "plan.sol:3: found 9 fields .* expected 7 or 8"),
        ("plan.sol", "\n3", "\n3.5", "plan.sol:3: found '3.5', expected the number of an arc"),
        ("plan.sol", SAVED["plan.sol"], "", "plan.sol: found no records"),
        ("plan.csv", "2.5", "", "plan.csv:3: found nothing, expected a number"),
        ("plan.csv", "2.5", "2,5", "plan.csv:3: found 10 cells .* expected 9"),
        ("plan.csv", "3,'", '3,"', "plan.csv:4: found a quote that is never closed"),
        ("plan.csv", "flow", "load", "expected a header row with the columns arc, from, to, flow"),
        ("plan.csv", "lower", "flow", "plan.csv:1: found the columns 'flow' and 'flow'"),
        ("plan.csv", SAVED["plan.csv"], SAVED["plan.nodes.csv"], "only the nodes"),
        ("plan.nodes.csv", "1.25", "nan", "plan.nodes.csv:3: found 'nan'"),
        ("plan.json", '"version": 1', '"version": 2', "found version '2', but this release reads version 1"),
        ("plan.json", "minet-solution", "other", "format: found 'other', expected minet-solution"),
        ("plan.json", "optimal", "fine", "status: found 'fine', expected optimal or infeasible"),
        ("plan.json", '"objective"', '"value"', "the key 'objective' is missing"),
        ("plan.json", "2.5", "true", r"arcs\[1\].flow: found 'true', expected a number"),
        ("plan.json", "2.5", "NaN", r"arcs\[1\].flow: found 'NaN'"),
        ("plan.json", '"arcs": [', '"arcs": [], "more": [', "'arcs' must list the records"),
        ("plan.json", '"cycle": null', '"cycle": 3', "cycle: found '3', expected a list"),
        ("plan.json", "]}", "", "plan.json:11: this is not valid JSON, or it is cut off"),
        ("plan.json", "2.5", "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, name, old, new, message):
    save(tmp_path)
    assert old in SAVED[name]
    (tmp_path / name).write_text(SAVED[name].replace(old, new))
    with pytest.raises(InputError, match=message):
        verdict_on(tmp_path / name.replace(".nodes", ""), priced())


def test_a_missing_node_file_is_named(tmp_path):
    (tmp_path / "plan.csv").write_text(SAVED["plan.csv"])
    with pytest.raises(InputError, match=r"plan\.nodes\.csv: there is no such file"):
        verdict_on(tmp_path / "plan.csv", priced())
