"""Checking a solution file, beside only reading it and its problem."""

import csv
import json
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import minet
from benchmarks.instances import file_of
from benchmarks.measuring import figure, print_table, timed
from minet.files.solution_files import read_claim


def _python_reads(path: Path) -> None:
    """The standard library only splits the file: it finds no nodes, and in CSV no numbers either."""
    with path.open(newline="") as file:
        json.load(file) if path.suffix == ".json" else sum(1 for _ in csv.reader(file))


def check_against_reading(seed: int, runs: int, name: str = "random-128-14") -> None:
    source = file_of(name, seed)
    problem = minet.read(source)
    solution = minet.solve(problem)

    def best(work: Callable[[], object]) -> float:
        return min(timed(work)[1] for _ in range(runs))

    def rows(folder: Path) -> Iterator[list[str]]:
        for path in folder / "plan.csv", folder / "plan.json", folder / "plan.txt":
            solution.write(path)
            minet.check(problem, path)  # loads the kernels
            reading = best(partial(minet.read, source)), best(partial(read_claim, path, problem._network))
            checking = best(lambda path=path: minet.check(minet.read(source), path))
            python = None if path.suffix == ".txt" else best(partial(_python_reads, path))
            yield [
                path.name,
                *map(figure, (*reading, checking)),
                f"{checking / sum(reading):.2f}",
                figure(python),
            ]

    headings = [
        name,
        "read the problem",
        "read the file",
        "check",
        "ratio",
        "Python's csv or json on the file",
    ]
    with tempfile.TemporaryDirectory() as folder:
        print_table(headings, rows(Path(folder)))
