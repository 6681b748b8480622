"""Every line of tests/sheets/expected.tsv holds for `minet solve`, and what is solved can be checked."""

import csv
import re
import shlex

import pytest

from tests.support.command_line import minet
from tests.support.problem_samples import SHEETS

LINES = (SHEETS / "expected.tsv").read_text(encoding="utf-8").splitlines()
ROWS = list(csv.DictReader(LINES, delimiter="\t", quoting=csv.QUOTE_NONE))
STATUSES = {"optimal": 0, "refused": 2, "infeasible": 3}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']} {row['options']}"[:60])
def test_sample(row, tmp_path, monkeypatch):
    monkeypatch.chdir(SHEETS)
    options, plan = shlex.split(row["options"]), tmp_path / "plan.csv"
    status, out, err = minet("solve", row["file"], *options, "-o", plan)
    assert re.search(row["says"], out + err)
    if status == 2 and row["outcome"] == "optimal?":  # a refusal that names the doubt is right too
        return
    assert status == STATUSES[row["outcome"].rstrip("?")], err
    if status == 2:
        assert re.search(row["value"], err) and err.count("\n") == 1
    elif status == 0:
        assert f"Objective value: {row['value']}\n" in out
        assert minet("check", row["file"], plan, *options).status == 0
