"""Nodes that limit or cost, unlimited supplies and gains in solution files."""

import collections
import json
import random

import pytest

from minet.errors import InputError
from minet.files.solution_files import column_tables, write_result
from minet.meaning import Meaning
from tests.support.solution_samples import (
    FORMS,
    INF,
    in_floats,
    network_of,
    random_table_network,
    saved_verdict,
    solved,
    verdict_on,
)


def hub():
    """A mine without limit sends 3 through a hub, which takes no more, and 1 past it."""
    arcs = [(0, 1, INF, 1), (3, 2, INF, 1), (0, 2, INF, 9), (1, 3, 3, 2)]
    meaning = Meaning(split=(1,), unlimited=(0,), gains=True)
    return network_of(arcs, [-10, 0, 4, 0], names=("Mine", "Hub", "Shop", "Hub"), meaning=meaning)


@pytest.mark.parametrize("form", FORMS)
def test_every_verdict_is_proven_from_the_file(tmp_path, form):
    seen = collections.Counter()
    for seed in range(120):
        network = random_table_network(rng := random.Random(seed))
        result = solved(network if seed % 3 else in_floats(network, rng), aut=seed % 2)
        assert saved_verdict(result, tmp_path / form).message.startswith(f"PROVEN {result.status.upper()}"), (
            seed
        )
        seen[result.status] += bool(result.network.meaning.split)
    assert len(seen) == 3 and min(seen.values()) > 1


def test_a_file_speaks_of_the_one_node_and_gives_no_figure_for_no_limit(tmp_path):
    result = solved(hub())
    arcs, nodes = write_result(result, tmp_path / "plan.csv")
    assert arcs.read_text().splitlines()[2::2] == [
        "2,Hub,Shop,B,3,0,,1,0",
        "4,through Hub,through Hub,U,3,0,3,2,-5",
    ]
    assert nodes.read_text().splitlines()[1:] == ["Mine,,,0,,0", "Hub,,0,0,0,1", "Shop,,4,0,0,9"]
    (table,) = write_result(result, tmp_path / "plan")
    assert table.read_text().splitlines()[4].split() == ["-Mine", "1", "0", "-inf", "0"]
    arcs, nodes = column_tables(result)
    assert arcs["from"] == ["Mine", "Hub", "Mine", "through Hub"] and nodes["node"] == ["Mine", "Hub", "Shop"]
    assert arcs["capacity"].tolist() == [INF, INF, INF, 3] and nodes["demand"].tolist() == [-INF, 0, 4]


@pytest.mark.parametrize(
    "changes",
    [
        {"3,0,3,2,-5": "3,0,3,2,-4"},
        {"Mine,Hub,B,3": "Mine,Hub,B,4", "Hub,Shop,B,3": "Hub,Shop,B,4", "Mine,Shop,B,1": "Mine,Shop,B,0"},
        {"Hub,Shop,B,3": "Hub,Shop,B,4", "Mine,Shop,B,1": "Mine,Shop,B,0"},
        {"through Hub,through Hub": "through Hub,Shop"},
        {"Mine,,,0": "Mine,,-5,0"},
    ],
)
def test_a_plan_that_cheats_at_the_hub_is_rejected(tmp_path, changes):
    paths = write_result(solved(hub()), tmp_path / "plan.csv")
    for old, new in changes.items():
        (path,) = (path for path in paths if old in path.read_text())
        path.write_text(path.read_text().replace(old, new))
    assert not verdict_on(paths[0], hub())


def test_json_gives_the_gain(tmp_path):
    (path,) = write_result(solved(hub()), tmp_path / "plan.json")
    document = json.loads(path.read_text())
    assert (document["objective"], document["gain"], document["counts"]["nodes"]) == (21, -21, 3)
    path.write_text(json.dumps(document | {"gain": 21}))
    with pytest.raises(InputError, match="gain: expected -21"):
        verdict_on(path, hub())
