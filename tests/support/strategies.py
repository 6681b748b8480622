"""Forcing aut=1 down each of its paths, which small problems would not take, and watching a run."""

import itertools
from contextlib import contextmanager
from unittest import mock

from minet.engine.automatic import scaled_start
from minet.engine.automatic import strategy as automatic
from minet.engine.automatic.scaling import schedule
from minet.engine.automatic.strategy import Strategy
from minet.engine.watcher import Watcher

STRATEGIES = [
    strategy
    for strategy in itertools.starmap(Strategy, itertools.product([False, True], repeat=4))
    if not strategy.selects or (strategy.scales and strategy.defers)
]


def name_of(strategy):
    return "+".join(name for name, is_on in strategy._asdict().items() if is_on) or "plain"


@contextmanager
def forced(strategy, seed=0):
    """The seed also brings on what takes a large network: more rounds, a dense one's restart, giving up."""
    with (
        mock.patch.object(automatic, "_SCALED_NODES", 0),  # or it would be solved in one call
        mock.patch.object(automatic, "strategy_for", lambda network: strategy),
        mock.patch.object(schedule, "_PIVOT", 10**6 if seed % 3 == 1 else schedule._PIVOT),
        mock.patch.object(scaled_start, "_DENSE", 0 if seed % 5 == 1 else scaled_start._DENSE),
        mock.patch.object(automatic, "_WARM_SELECTED_DENSITY", 0 if seed % 2 else 10**6),
        mock.patch.object(automatic, "_PATIENCE", -1 if seed % 7 == 1 else automatic._PATIENCE),
    ):
        yield


class Trace(Watcher):
    def __init__(self):
        self.lines, self.stages = [], []

    def iterations(self, iterations):
        self.lines += iterations

    def progress(self, progress):
        self.stages.append(progress.stage)
