"""Writing problems, and reading them back."""

import gzip
import random

import numpy as np
import pytest

from minet.errors import InputError
from minet.files.problem_files import read_network, write_network
from minet.files.problems import dimacs
from minet.files.problems import writers as problem_writers
from minet.limits import UNLIMITED
from minet.network import OUTSIDE, Network
from tests.support.problem_samples import arcs_of, demands_of, meaning, read, saved

NAMES = [
    "Győr",
    "=1+1",
    "'=1",
    "-5",
    "a,b",
    'say "x"',
    "two\nlines",
    "#1",
    "# a",
    "7",
    "07",
    "wien",
    "Wien",
    "x;y",
]


def random_network(rng, to):
    """One that the format can hold."""
    nodes = rng.randint(0, 12)
    arcs = rng.randint(0, 15) if nodes else 0
    size = rng.choice([9, 3000, 10**15])

    def column(count, low, high):
        return np.array([rng.randint(low, high) * (rng.random() < 0.8) for _ in range(count)], np.int64)

    tail, head = column(arcs, 0, nodes - 1), column(arcs, 0, nodes - 1)
    lower = column(arcs, -size, size) * (to != "minet" and rng.random() < 0.5)
    capacity = np.where(column(arcs, 0, 2) == 1, UNLIMITED, lower + column(arcs, 0, size))
    more = {}
    if to == "minet":
        head[head == tail] = OUTSIDE
    else:
        more = {"cost_places": rng.choice([0, 1, 3, 20]), "flow_places": rng.choice([0, 1, 3, 20])}
        more["first_node"] = rng.randint(0, 1)
    if to == "csv" and rng.random() < 0.7:
        more["names"] = tuple(rng.sample(NAMES, nodes))
    return Network(tail, head, column(arcs, -size, size), capacity, lower, column(nodes, -size, size), **more)


@pytest.mark.parametrize("to", ["minet", "dimacs", "csv"])
def test_round_trip(tmp_path, to):
    rng = random.Random(to)
    for _ in range(150):
        network = random_network(rng, to)
        again = read_network(*write_network(network, tmp_path / rng.choice(["out", "out.gz"]), to))
        assert arcs_of(again) == arcs_of(network)
        assert list(demands_of(again).items()) == list(demands_of(network).items())
        assert again.rounding is None


@pytest.mark.parametrize(
    ("name", "contents"),
    [
        ("out", {"out": "6 1\n1 2 inf 3\n-4 4 0 0 0\n0\n"}),
        ("out.MIN", {"out.MIN": "p min 6 1\nn 1 4\nn 2 -4\na 1 2 0 -1 3\n"}),
        (
            "out.csv.gz",
            {
                "out.csv.gz": "from,to,cost,capacity\n1,2,3,\n",
                "out.nodes.csv.gz": "node,supply,demand\n1,4,0\n2,0,4\n3,0,0\n4,0,0\n5,0,0\n6,0,0\n",
            },
        ),
    ],
)
def test_the_ending_picks_the_format(tmp_path, name, contents):
    paths = write_network(read(tmp_path, "6 1\n1 2 inf 3\n-4 4 0 0 0 0\n"), tmp_path / name)
    unpack = gzip.decompress if name.endswith(".gz") else bytes
    assert {path.name: unpack(path.read_bytes()).decode() for path in paths} == contents


@pytest.mark.parametrize(
    ("content", "name", "reason"),
    [
        ("p min 2 1\na 1 2 1 2 3\n", "out", "arc 1, from node 1, has a lower bound"),
        ("p min 2 1\na 2 2 0 2 3\n", "out", "arc 1, from node 2, is a self-loop"),
        ("p min 2 1\na 1 2 0 2 0.5\n", "out", r"the cost of arc 1 is 0\.5"),
        ("p min 2 1\nn 2 0.5\na 1 2 0 -1 1\n", "out", r"the requirement of node 2 is -0\.5"),
        ("1 1\n1 1 2 3\n0\n", "out.min", "is a MINET loop"),
        ("1 1\n1 1 2 3\n0\n", "out.csv", "is a MINET loop"),
        ("1 0\n0\n", "out.xlsx", r"cannot be written as \.xlsx"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(tmp_path, content, name, reason):
    with pytest.raises(InputError, match=reason):
        write_network(read(tmp_path, content), tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["problem"]


def test_no_limit_stays_so_above_a_lower_bound_that_is_a_float(tmp_path):
    network = read(tmp_path, "p min 2 2\na 1 2 -2.3333333333333335 inf 1\na 2 1 1e-40 inf 1\n")
    assert arcs_of(read_network(*write_network(network, tmp_path / "out.min"))) == arcs_of(network)


def test_names_become_comments(tmp_path):
    (path,) = write_network(read(tmp_path, 'from,to,cost\nGyőr,"a\nb",1\n'), tmp_path / "out.min")
    assert path.read_bytes().decode() == "c node 1: Győr\nc node 2: a\\nb\np min 2 1\na 1 2 0 -1 1\n"


def test_many_isolated_nodes_read_back(tmp_path, monkeypatch):
    for module in dimacs, problem_writers:
        monkeypatch.setattr(module, "MAX_UNNAMED_NODES", 2)
    network = read(tmp_path, "5 0\n0 0 0 0 0\n")
    assert meaning(read_network(*write_network(network, tmp_path / "out.min"))) == meaning(network)


def test_an_input_is_not_overwritten(tmp_path):
    source = saved(tmp_path, "1 0\n0\n", "out.nodes.csv")
    with pytest.raises(InputError, match="input file"):
        write_network(read_network(source), tmp_path / "out.csv", protect=[source])
    assert list(tmp_path.iterdir()) == [source]
