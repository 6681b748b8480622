"""`minet compile`: small jobs of every kind, which between them call every kernel as users' jobs do."""

import errno
import tempfile
from pathlib import Path

import numpy as np

import minet
from minet.compiling import code_cache
from minet.compiling.interpreted import IS_INTERPRETED
from minet.errors import InputError


def compile_all() -> Path:
    """Returns the folder that keeps the machine code. Raises OSError if none does."""
    if IS_INTERPRETED:
        raise InputError("nothing can be compiled while NUMBA_DISABLE_JIT is set")
    folder = code_cache.writable_folder()
    if folder is None:
        raise OSError(errno.EACCES, "no folder for machine code is writable; name one in NUMBA_CACHE_DIR")
    code_cache.unsaved.clear()
    _solve_all_kinds()
    with tempfile.TemporaryDirectory() as scratch:
        _write_and_read(Path(scratch))
    if code_cache.unsaved:
        raise OSError(errno.EIO, f"the machine code could not be kept ({code_cache.unsaved[0]})", str(folder))
    return folder


def _ring(nodes: int, degree: int) -> minet.Problem:
    """Random arcs, a few of negative cost, and a dear ring that makes the problem feasible."""
    rng, ring = np.random.default_rng(0), np.arange(nodes)
    tail, head, cost, capacity = rng.integers(1, nodes, (4, nodes * degree))
    tail[:nodes], head[:nodes], cost[:nodes], capacity[:nodes] = ring, np.roll(ring, 1), nodes, nodes**2
    return minet.Problem(tail, head, cost - 9, ring - ring[::-1], capacity)


def _solve_all_kinds() -> None:
    small = _ring(20, 4)
    for problem, aut in (small, 0), (small, 1), (_ring(2000, 40), 1), (_ring(5000, 4), 1):
        solution = minet.solve(problem, aut=aut)
        for change in {"cost": problem.cost[::-1]}, {"capacity": np.ones_like(problem.cost)}:
            minet.solve(problem.replace(**change), start=solution, aut=aut)
    minet.solve(small, max_iterations=1)  # a limit keeps it from being solved in one call
    minet.solve(_ring(20, 80), deg=1).sensitivity()
    minet.solve(minet.transport([1, 1], [1, 1], [[1 / 3, 1e30], [1 / 7, 1 / 9]]))  # a cost that forbids
    rng = np.random.default_rng(0)
    for rows, columns in (2, 2), (50, 2000), (2000, 50):  # floats, with supply to spare
        minet.solve(minet.transport(rng.random(rows) + 50, rng.random(columns), rng.random((rows, columns))))


def _write_and_read(folder: Path) -> None:
    for cost in 1, 0.5:
        problem = minet.Problem([0], [1], [cost], [-1, 1])
        problem.write(folder / "problem.min")
        problem = minet.read(folder / "problem.min")
        for name in "solution.txt", "solution.csv", "solution.json":
            minet.solve(problem).write(folder / name)
            minet.check(problem, folder / name)
        (folder / "problem.min").unlink()
