"""A problem that is written in plainer terms is still the same problem."""

import collections
import random
import re
import shutil
import subprocess
from decimal import Decimal

import pytest

from minet.errors import InputError
from minet.files.problem_files import read_network, write_network
from minet.files.problems.restating import with_finite_bounds
from minet.limits import UNLIMITED
from tests.support.problem_samples import read
from tests.support.solution_samples import (
    INF,
    endless,
    in_floats,
    network_of,
    random_network,
    random_table_network,
    solved,
)


def answer(network):
    result = solved(network)
    total = Decimal(result.objective).scaleb(-network.cost_places - network.flow_places)
    return total if result.status == "optimal" else result.status


@pytest.mark.parametrize("name", ["out.min", "out.csv"])
def test_what_tables_can_say_survives_conversion(tmp_path, name):
    kept = 0
    for seed in range(100):
        network = random_table_network(random.Random(seed))
        again = read_network(*write_network(network, tmp_path / name))
        assert answer(again) == answer(network), seed
        assert again.meaning.gains == (network.meaning.gains and name == "out.csv")
        kept += bool(again.meaning.split and again.meaning.unlimited)
    assert (kept > 3) == (name == "out.csv")


def test_finite_bounds_keep_the_answer():
    seen = collections.Counter()
    for seed in range(250):
        network = (random_network, random_table_network)[seed % 2](random.Random(seed))
        expected = answer(network)
        seen[expected if isinstance(expected, str) else "optimal"] += 1
        if expected != "unbounded":
            finite = with_finite_bounds(network)
            assert (finite.capacity != UNLIMITED).all() and not finite.has_slack
            assert answer(finite) == expected, seed
    assert min(seen.values()) > 5


@pytest.mark.parametrize("name", ["out.min", "out.csv"])
def test_floats_survive_conversion_with_and_without_finite_bounds(tmp_path, name):
    for seed in range(40):
        network = in_floats(random_table_network(rng := random.Random(seed)), rng)
        if (expected := answer(network)) != "unbounded":
            for written in network, with_finite_bounds(network):
                again = read_network(*write_network(written, tmp_path / name))
                assert answer(again) == pytest.approx(expected), seed


def test_a_cycle_may_need_more_than_all_supplies():
    network = network_of([(0, 1, 500, -1), (1, 0, INF, 0)], [-1, 1])
    assert answer(with_finite_bounds(network)) == -500


def test_an_unbounded_problem_gets_no_finite_bounds():
    with pytest.raises(InputError, match="unbounded, so any finite bound would change its answer"):
        with_finite_bounds(endless())


def test_a_bound_beyond_64_bits_is_refused():
    with pytest.raises(InputError, match="64 bits"):
        with_finite_bounds(network_of([(0, 1, INF, 1, 2**62)], [0, 0]))


@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs GLPK")
def test_glpk_finds_the_same_optimum(tmp_path):
    networks = [random_table_network(random.Random(seed)) for seed in range(60)]
    networks.append(read(tmp_path, "p min 2 1\nn 0 2.5\nn 1 -2.5\na 0 1 0 -1 3\n"))
    optima = {network: total for network in networks if not isinstance(total := answer(network), str)}
    assert len(optima) > 15
    for network, total in optima.items():
        write_network(with_finite_bounds(network), tmp_path / "finite.min")
        subprocess.run(["glpsol", "--mincost", "finite.min", "-o", "report"], cwd=tmp_path, check=True)
        found = re.search(r"Status: +OPTIMAL\nObjective: +(\S+)", (tmp_path / "report").read_text())
        assert float(found[1]) == pytest.approx(float(total))
