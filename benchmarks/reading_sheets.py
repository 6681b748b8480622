"""Reading tables, workbooks, frames and matrices, at two sizes: time and memory should grow linearly."""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

from benchmarks.measuring import figure, print_table

SIZES = 100_000, 1_000_000  # arcs

# Each read has a process of its own, which first reads a small file of the same kind. It prints the CPU
# seconds of the large read, and by how many KB that raised its peak memory. Linux only.
_READER = """
import re, sys, time, warnings, minet
warnings.simplefilter("ignore")
def memory(kind):
    return int(re.search(kind + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
for folder in sys.argv[1:3]:
    sources = [f"{folder}/{name}" for name in sys.argv[4:]]
    if sys.argv[3]:
        sources = list(map(__import__(sys.argv[3]).read_csv, sources))
    with open("/proc/self/clear_refs", "w") as peak:
        peak.write("5")
    before, began = memory("VmRSS"), time.process_time()
    minet.read(*sources)
print(time.process_time() - began, memory("VmHWM") - before)
"""
_KINDS = {
    "two CSV files": ["", "routes.csv", "sites.csv"],
    "two pandas frames": ["pandas", "routes.csv", "sites.csv"],
    "a matrix in CSV": ["", "matrix.csv"],
    "a workbook": ["", "network.xlsx"],
}


def linear_growth(seed: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folders = {arcs: _written(Path(scratch, str(arcs)), arcs, seed) for arcs in (100, *SIZES)}
        rows = (
            [
                kind,
                *(cell for arcs in SIZES for cell in _measured([folders[100], folders[arcs], *words], arcs)),
            ]
            for kind, words in _KINDS.items()
        )
        print_table(
            ["read", *(f"{arcs:,} arcs: {what}" for arcs in SIZES for what in ("seconds", "bytes an arc"))],
            rows,
        )


def _measured(arguments: list[Path | str], arcs: int) -> list[str]:
    seconds, kilobytes = subprocess.check_output([sys.executable, "-c", _READER, *arguments]).split()
    return [figure(float(seconds)), f"{1024 * int(kilobytes) / arcs:.0f}"]


def _written(folder: Path, arcs: int, seed: int) -> Path:
    """Ten arcs to a node, and costs in cents."""
    rng, nodes, side = np.random.default_rng(seed), arcs // 10, math.isqrt(arcs)
    heads, cents = rng.integers(nodes, size=arcs).tolist(), rng.integers(1, 10**4, size=arcs).tolist()
    routes = [["Origin", "Ship to", "Rate", "Weekly limit"]]
    routes += ([f"Site {arc // 10}", f"Site {heads[arc]}", cents[arc] / 100, 50] for arc in range(arcs))
    sites = [["Site", "Supply", "Orders"], *([f"Site {k}", k % 2 * 9, (1 - k % 2) * 7] for k in range(nodes))]
    matrix = [["", *(f"Shop {k}" for k in range(side)), "Supply"]]
    matrix += ([f"Plant {k}", *cents[k * side : (k + 1) * side], 9] for k in range(side))
    matrix.append(["Demand", *[7] * side, ""])
    folder.mkdir()
    for name, rows in ("routes", routes), ("sites", sites), ("matrix", matrix):
        (folder / f"{name}.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    book = openpyxl.Workbook(write_only=True)
    for title, rows in ("Routes", routes), ("Sites", sites):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(folder / "network.xlsx")
    return folder
