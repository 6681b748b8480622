"""Reading MINET files."""

import re

import pytest

from minet.files.problem_files import read_network
from tests.support.problem_samples import CASES, arcs_of, meaning, read, refusal, saved

PLAIN = "3 2\n1 2 5 -1\n2 3 inf 4\n-4 0 4\n"
MEANING = [("1", "2", 0, 5, -1), ("2", "3", 0, None, 4)], {"1": -4, "2": 0, "3": 4}


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        "3;2;;\n1;2;5;-1\n;;;\n2;3;INF;+4\n-4;0;4;\n",
        '"3","2"\n"1","2","5","-1"\n"2","3","Infinity","4"\n"-4","0","4"\n',
        "3, 2 # sizes\n1,2 5;-1#first\n\f\n2\t3\t9223372036854775807\t004\n-4\n0\n4",
        PLAIN.replace("-", "\u2212").replace(" ", "\u00a0"),
        PLAIN.replace(" ", "\u00a0").encode("cp1252"),
        "    3    2\n    1    2         5        -1\n    2    3       inf         4\n"
        "        -4         0         4\n",
    ],
)
def test_free_format(tmp_path, content):
    assert meaning(read(tmp_path, content)) == MEANING


@pytest.mark.parametrize(
    "title",
    [
        "1988 plan",
        "3 2 plan",
        "2026-12-21",
        "p values",
        "p min cost flow",
        "p plan 1988 2",
        "c 3 2",
        "Coal, from Pécs, to Győr",
        "from to upper cost",
        "a 1988 plan\nsecond line",
        "# from,to,upper,cost",
        "#\tfrom\tto",
    ],
)
def test_titles(tmp_path, title):
    assert meaning(read(tmp_path, f"{title}\n{PLAIN}")) == MEANING


def test_a_loop_leaves_the_network(tmp_path):
    assert arcs_of(read(tmp_path, "1 1\n1 1 5 2\n-3\n")) == [("1", None, 0, 5, 2)]


@pytest.mark.parametrize("requirements", [(-999999999, -999999999, 1999999998), (5, 1000000000, -7)])
def test_touching_requirements(tmp_path, requirements):
    content = "    3    0\n" + "".join(f"{value:10}" for value in requirements)
    assert tuple(read(tmp_path, content).demand) == requirements


def test_touching_header_and_nodes(tmp_path):
    arcs = f"{9999:5}{10000:5}{9999999999:10}{-999999999:10}\n" * 10000
    network = read(tmp_path, "1000010000\n" + arcs + (f"{0:10}" * 5 + "\n") * 2000)
    assert (network.nodes, network.arcs) == (10000, 10000)
    assert set(arcs_of(network)) == {("9999", "10000", 0, 9999999999, -999999999)}


def test_free_format_comes_before_fixed_columns(tmp_path):
    assert read(tmp_path, "    1    0\n         51000000000\n").demand.tolist() == [51000000000]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1988\n" + PLAIN, ":1: found 1 field in '1988'"),
        ("3 Z\n1 2 5 1\n", ":2: .*line 1, '3 Z', was taken for a title"),
        ("-3 0\n", ":1: found -3 as the number of nodes"),
        ("3.0 0\n0 0 0\n", r":1: found '3\.0'.*decimal"),
        ("3 1\n0 2 5 1\n0 0 0\n", ":2: found '0' as the from node, expected a node from 1 to 3"),
        ("3 1\n1 2 5. 1\n0 0 0\n", r":2: found '5\.'.*decimal"),
        ("3 1\n1 2 1e3 1\n0 0 0\n", ":2: found '1e3'"),
        ("3 1\n1 2 5 inf\n0 0 0\n", ":2: found 'inf' as the cost"),
        ("3 1\n1,2,,1\n0 0 0\n", ":2: found an empty field as the upper bound"),
        ("3 1\n1;2;5;1,5\n0 0 0\n", ":2: found 5 fields.*decimals or thousands"),
        ("3 1\n1 2 1\u00a0000 1\n0 0 0\n", ":2: found 5 fields.*decimals or thousands"),
        ("3 1\n1 2 9223372036854775808 1\n0 0 0\n", ":2: .*too large for 64 bits.*inf"),
        ("3 0\n0\n1\n9223372036854775807\n", ":4: 9223372036854775807 is too large"),
        ("3 0\n-4,,4\n", ":2: found an empty field as the requirement of node 2"),
        ("2 0\n-1,000 1,000\n", ":2: found 4 requirements.* 2 nodes.*thousands"),
        ("2 0\n0 0\nEND\n", ":3: found 'END'.*expected the end of the file"),
        ("3 3\n1 2 5 1\n2 3 5 1\n-4 0 4\n", ":4: .*2 arcs, but the first record announces 3"),
        ("3 1\n1 2 5 1\n2 3 5 1\n-4 0 4\n", ":3: .*2 arcs, but the first record announces 1"),
        ("    3    1\n    1    49999999999         4\n0 0 0\n", ":2: found '4' as the to node"),
        ("    3    1\n    1    2                   4\n0 0 0\n", ":2: found 3 fields"),
        ("    3    0\n-999999999-999999999\n", ":2: found 2 requirements.* 3 nodes"),
    ],
)
def test_faults(tmp_path, content, message):
    assert re.search(message, refusal(tmp_path, content))


@pytest.mark.parametrize("sample", ["plain", "v1-touching-columns"])
def test_no_cut_goes_unnoticed(tmp_path, sample):
    content = (CASES / sample).read_bytes().rstrip()
    for length in range(len(content) - 1):
        assert refusal(tmp_path, content[:length]).startswith("problem:")
    (notice,) = read_network(saved(tmp_path, content[:-1])).notices  # inside the very last number
    assert "no line end" in notice
