"""Print the tables of measured figures in the docs. Run nothing else meanwhile.

Needs pip install ".[bench]", and Debian's g++, liblemon-dev, liblemon-utils and time.
"""

import argparse
import platform
from importlib.metadata import version
from pathlib import Path

from benchmarks import (
    checking,
    graphs,
    infeasible,
    matrices,
    processes,
    reading_sheets,
    resolving,
    rules,
    solving,
    what_if,
)
from benchmarks.applications import APPLICATIONS
from benchmarks.other_fields import OTHER_FIELDS
from benchmarks.suite import LARGE, SUITE


def main() -> None:
    parts = {
        "applications": lambda: solving.against_peers([*APPLICATIONS], seed, runs, arguments.chart),
        "untuned": lambda: solving.against_peers([*OTHER_FIELDS], seed, runs),
        "suite": lambda: solving.against_peers(["random-8-8", *SUITE], seed, runs),
        "tiny": lambda: solving.tiny_calls(seed),
        "large": lambda: solving.against_peers([*LARGE], seed, runs=1),
        "infeasible": lambda: infeasible.against_feasible(seed, runs),
        "warm": lambda: resolving.warm_against_cold(seed, runs),
        "sweeping": lambda: resolving.after_sweeping_changes(seed, runs),
        "matrices": lambda: matrices.against_pot(seed, runs),
        "assignments": lambda: matrices.against_scipy(seed, runs),
        "matrix-memory": lambda: matrices.memory(seed),
        "networkx": lambda: graphs.against_networkx(seed, runs),
        "file": lambda: processes.from_file_to_answer(["random-128-14"], seed, runs, with_lemon=True),
        "huge": lambda: processes.from_file_to_answer(["random-8-20"], seed, runs=1, with_lemon=False),
        "sheets": lambda: reading_sheets.linear_growth(seed),
        "check": lambda: checking.check_against_reading(seed, runs),
        "waiting": lambda: processes.waiting(seed, runs),
        "rules": lambda: rules.cost_of_rules(seed, runs),
        "sensitivity": lambda: what_if.cost_of_sensitivity(seed, runs),
    }
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "parts", nargs="*", default=["applications"], help=f"all, or some of: {', '.join(parts)}"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--runs", type=int, default=3, help="of each solver; its best counts")
    parser.add_argument("--chart", type=Path, help="draw the applications' results into this file")
    arguments = parser.parse_args()
    seed, runs = arguments.seed, arguments.runs
    if unknown := set(arguments.parts) - {*parts, "all"}:
        parser.error(f"there is no part {unknown.pop()}")

    libraries = (f"{name} {version(name)}" for name in ("numba", "numpy", "ortools", "pot", "networkx"))
    print(f"Python {platform.python_version()}, {', '.join(libraries)}; seed {seed}.")
    for name in parts if "all" in arguments.parts else arguments.parts:
        parts[name]()


if __name__ == "__main__":
    main()
