"""What a run tells its caller while it goes on. Numbers are in the network's scaled integers."""

from typing import NamedTuple

from minet.result import Phase


class Iteration(NamedTuple):
    """One line of the trace. Arcs count from 1, slack arcs follow them, and node k's variable is -k."""

    number: int
    phase: int
    entering: int
    leaving: int  # k counts from 1 here, whatever the nodes are called
    step: int
    value: int  # the infeasibility or the objective after it
    gain: int  # d(j): in plain units in Phase-I, in cost units in Phase-II
    scanned: int
    cycle_length: int


class TreeNode(NamedTuple):
    """A node of the basis tree, and the basic variable that joins it to its parent."""

    node: int  # counts from 0
    parent: int  # or OUTSIDE
    variable: int  # numbered as in the trace
    flow: int
    potential: int  # in plain units in Phase-I, in cost units in Phase-II


class Progress(NamedTuple):
    """Where a run stands."""

    stage: str  # "Phase-I", "Phase-II", or a few words for a stage before them
    iterations: int
    seconds: float


class Watcher:
    """Override what you need. Time spent here is not solution time, and an exception ends the run."""

    def progress(self, progress: Progress) -> None:
        """Called between batches of work, many times a second."""

    def iterations(self, iterations: list[Iteration]) -> None:
        """Called with every iteration, in batches, if tra >= 1."""

    def basis(self, phase: int, tree: list[TreeNode]) -> None:
        """Called after each iteration if tra = 3 and there are at most 50 nodes."""

    def phase_ended(self, phase: Phase) -> None:
        """Called when a phase has run to its end: not when it is stopped or finds an unbounded cycle."""
