"""Forcing aut=1 down each of its paths, which small problems would not take, and watching a run."""

import itertools
from contextlib import contextmanager
from unittest import mock

from minet.engine.automatic import strategy as automatic
from minet.engine.automatic.strategy import Strategy
from minet.engine.watcher import Watcher

STRATEGIES = [
    strategy
    for strategy in itertools.starmap(Strategy, itertools.product([False, True], repeat=4))
    if not strategy.widens or (strategy.scales and strategy.selects)
]


def name_of(strategy):
    return "+".join(name for name, is_on in strategy._asdict().items() if is_on) or "plain"


@contextmanager
def forced(strategy):
    with mock.patch.object(automatic, "strategy_for", lambda network, is_warm: strategy):
        yield


class Trace(Watcher):
    def __init__(self):
        self.lines, self.stages = [], []

    def iterations(self, iterations):
        self.lines += iterations

    def progress(self, progress):
        self.stages.append(progress.stage)
