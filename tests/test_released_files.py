"""Files that a release has written must open, whole, in every later one. Add to these; never change them."""

from decimal import Decimal
from pathlib import Path

import pytest

import minet

FOLDER = Path(__file__).parent / "released"
PROBLEMS = [
    ("0.1.0/named.csv", "optimal", Decimal("2.7")),
    ("0.1.0/decimal.min", "optimal", Decimal("2.7")),
    ("0.1.0/loops.minet", "optimal", 13),
    ("0.1.0/infeasible.minet", "infeasible", None),
    ("0.1.0/unbounded.min", "unbounded", None),
    ("0.2.0/hub.csv", "optimal", Decimal("-17.75")),  # gains, a split node, no limit on a supply, true prices
    ("0.2.0/finite.min", "optimal", Decimal("-17.75")),
    ("0.2.0/flow.max", "optimal", -6),
    ("0.2.0/pairs.asn", "optimal", 6),
    ("0.2.0/long.min", "optimal", 3 * 123456789012345678),
]


@pytest.mark.parametrize(("name", "status", "objective"), PROBLEMS)
def test_problems_keep_their_answers_and_solutions_their_proofs(name, status, objective):
    path = FOLDER / name
    problem = minet.read(path, path.with_suffix(".nodes.csv") if path.suffix == ".csv" else None)
    solution = minet.solve(problem)
    assert solution.status == status and objective in (None, solution.objective)
    saved = [one for one in path.parent.glob(f"{path.stem}-solution.*") if ".nodes" not in one.suffixes]
    assert saved
    for one in saved:
        assert minet.check(problem, one).startswith(f"PROVEN {status.upper()}")
