"""Every file of tests/cases gives the outcome that expected.tsv lists."""

import csv
import re
from fractions import Fraction

import pytest

from minet.errors import InputError
from minet.files.problem_files import read_network
from minet.numerics.solving import solve
from minet.parameters import Parameters
from tests.support.problem_samples import CASES

ROWS = list(csv.DictReader((CASES / "expected.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_case(row):
    path = CASES / row["file"]
    nodes = CASES / row["options"].removeprefix("--nodes ") if row["options"] else None
    if row["outcome"] == "refused":
        with pytest.raises(InputError) as caught:
            read_network(path, nodes)
        assert re.search(row["value"], str(caught.value).replace(str(path), "FILE"))
        return
    network = read_network(path, nodes)
    for aut in 0, 1:
        result = solve(network, Parameters(aut=aut))
        assert result.status == row["outcome"]
        if row["value"]:
            unit = 10 ** (network.cost_places + network.flow_places)
            assert Fraction(result.objective, unit) == Fraction(row["value"])
