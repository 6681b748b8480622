"""Frames of pandas and polars are read as their CSV files are."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import minet
from minet.files.problem_files import ReadOptions, read_network
from tests.support.problem_samples import SHEETS, arcs_of, meaning


@pytest.mark.parametrize("library", [pd, pl])
@pytest.mark.parametrize(
    "names",
    [
        ["lanes-export.csv", "sites-throughput.csv"],
        ["lanes-start-end.csv", "sites-indexed.csv"],
        ["lanes-limit.csv", "sites-unlimited.csv"],
        ["matrix.csv"],
    ],
)
def test_a_frame_means_what_its_file_does(library, names):
    paths = [SHEETS / name for name in names]
    assert meaning(read_network(*map(library.read_csv, paths))) == meaning(read_network(*paths))


def test_a_named_index_is_a_column():
    lanes = pd.DataFrame(
        {"Origin": [*"AAB"], "Destination": [*"BCC"], "Rate": [1, 5, 1], "Max": [3, None, None]}
    )
    sites = pd.DataFrame({"demand": [-4, 4]}, index=pd.Index(["A", "C"], name="site"))
    with pytest.warns(UserWarning, match="'(Rate|site)' is taken for the"):
        problem = minet.read(lanes.set_index(["Origin", "Destination"]), sites, columns={"capacity": "Max"})
    solution = minet.solve(problem)
    assert solution.objective == 11
    assert pd.DataFrame(solution.arc_table())["flow"].tolist() == [3, 1, 3]
    assert pl.DataFrame(solution.node_table())["demand"].to_list() == [-4, 4, 0]


def test_an_index_gives_a_matrix_its_labels():
    costs, options = [[4, 6], [5, 3]], ReadOptions(assign=True)
    named = read_network(pd.DataFrame(costs, index=[*"pq"], columns=[*"xy"]), options=options)
    counted = read_network(pd.DataFrame(costs), options=options)
    assert named.names == tuple("pqxy") and named.cost.tolist() == counted.cost.tolist() == [4, 6, 5, 3]
    with pytest.raises(minet.InputError, match="may be costs"):
        read_network(pd.DataFrame([[4, 6, 1], [5, 3, 1]], columns=[*"xyz"]), options=options)


def test_what_a_sparse_matrix_has_not_stored_is_no_route():
    frame = pd.DataFrame([[4, 0], [5, 3]], index=[*"pq"], columns=[*"xy"]).astype(pd.SparseDtype(int, 0))
    network = read_network(frame, options=ReadOptions(assign=True))
    assert network.cost.tolist() == [4, 5, 3] and "not stored is no route" in network.notices[0]


@pytest.mark.parametrize(
    "column",
    [
        pd.Series([1.125, 0.1, None]),
        pd.Series([1.125, 0.1, np.inf], dtype="float32"),
        pd.Series([1.125, 0.1, None], dtype="Float32"),
        pd.Series([Decimal("1.125"), "0,1", None]),
        pd.Series([1.125, 0.1, None], dtype="category"),
        pl.Series([1.125, 0.1, None], dtype=pl.Float32),
        pl.Series([Decimal("1.125"), Decimal("0.1"), None]),
    ],
)
def test_types_of_numbers(column):
    library = pd if isinstance(column, pd.Series) else pl
    frame = library.DataFrame({"from": [1.0] * 3, "to": [2] * 3, "cost": [1] * 3, "capacity": column})
    assert [arc[:4] for arc in arcs_of(read_network(frame))] == [
        ("1", "2", 0, upper) for upper in (Fraction(9, 8), Fraction(1, 10), None)
    ]


def test_faults_name_the_row_and_the_keyword():
    frame = pd.DataFrame({"from": [*"AB"], "to": [*"BC"], "cost": [1, None]})
    with pytest.raises(minet.InputError, match="the frame of arcs, row 1: found an empty cell as the cost"):
        minet.read(frame)
    with pytest.raises(minet.InputError, match=r"add columns=\{'cost': 'HEADING'\}"):
        minet.read(frame.rename(columns={"cost": "Kosten"}))
    with pytest.raises(minet.InputError, match=r"must be a path, or a DataFrame.*not list"):
        minet.read([1, 2])
