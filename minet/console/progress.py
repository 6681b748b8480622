"""A run as it is shown while it goes on: the trace and phase lines, and a progress line once it is slow."""

import time

from minet.console.output import Output
from minet.engine.watcher import Progress, Watcher
from minet.network import Network
from minet.parameters import Parameters
from minet.report import Printer

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


class ProgressLine(Watcher):
    def __init__(self, output: Output, title: str = "", quiet_seconds: float = _QUIET_SECONDS) -> None:
        self._output = output
        self._title = title
        self._due = time.monotonic() + quiet_seconds

    def progress(self, progress: Progress) -> None:
        if (now := time.monotonic()) >= self._due:
            self._due = now + _REFRESH_SECONDS
            self._output.show_progress(
                f"{self._title}{progress.stage}: {progress.iterations} iterations, "
                f"{progress.seconds:.0f} s (Ctrl-C stops)"
            )


class RunDisplay(Printer):
    """In batch the lines and the progress go to different streams, which may share one window."""

    def __init__(self, network: Network, parameters: Parameters, lines: Output, progress: Output) -> None:
        def write(text: str) -> None:
            progress.show_progress("")
            lines.write(f"{text}\n")

        super().__init__(network, parameters, write)
        self._line = ProgressLine(progress)

    def progress(self, progress: Progress) -> None:
        self._line.progress(progress)
