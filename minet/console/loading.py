"""Reading a problem in the console, with the questions that its tables call for."""

import os
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from minet.console import prompts
from minet.console.screen import Screen
from minet.console.source import Source, input_path
from minet.errors import InputError
from minet.files import problem_files
from minet.files.problem_files import NodeFileError
from minet.files.sheets.options import Doubt, ReadOptions
from minet.files.text.paths import node_file
from minet.network import Network
from minet.report import notice_lines

Stamp = tuple[int, int] | None


class Loaded(NamedTuple):
    network: Network
    source: Source  # with every answer that was given, so that it reads again without a question
    stamps: dict[str, Stamp]  # of each file, as it was before it was read

    def changed_files(self) -> list[str]:
        return [file for file, stamp in self.stamps.items() if stamp != _stamp(file)]


class Loader:
    def __init__(self, screen: Screen, source: Source, *, asks_for_nodes: bool = True) -> None:
        self._screen = screen
        self._source = source
        self._asks_for_nodes = asks_for_nodes and source.nodes is None
        self._stamps = {file: _stamp(file) for file in (source.file, source.nodes) if file}

    def load(self) -> Loaded | None:
        """None if the user gives up at a question."""
        if os.path.isfile(self._source.file):  # noqa: PTH113 - pathlib's raises on some bad names
            self._screen.say("", "Input started:")
        if (network := self._read()) is None:
            return None
        self._screen.say(
            f"Problem size: number of nodes (M) {network.nodes:7}",
            f"              number of arcs  (N) {network.arcs:7}",
        )
        self._screen.explain(*notice_lines(network))
        return Loaded(network, self._source, self._stamps)

    def _read(self) -> Network | None:
        may_ask = self._asks_for_nodes
        while True:
            source = self._source
            try:
                return problem_files.read_network(source.file, source.nodes, self._node_file, source.options)
            except Doubt as doubt:
                if (options := self._choice(doubt)) is None:
                    return None
                self._source = replace(self._source, options=options)
            except NodeFileError as error:
                if not (may_ask and self._source.nodes):
                    raise
                self._screen.refuse(str(error))
                del self._stamps[self._source.nodes]
                self._source, self._asks_for_nodes = replace(self._source, nodes=None), True

    def _node_file(self) -> str | None:
        screen = self._screen
        if not self._asks_for_nodes:
            return None
        self._asks_for_nodes = False
        if not screen.refused:
            screen.say("This is a table of arcs. Name its table of nodes, or press Enter for none.")
            if screen.is_typed and os.path.isfile(beside := node_file(Path(self._source.file))):  # noqa: PTH113
                screen.explain(f"{beside} lies beside it, and may be the one.")
        while answer := screen.ask(prompts.NODE_FILE):
            try:
                nodes = input_path(answer)
            except InputError as error:
                screen.refuse(str(error))
            else:
                self._source, self._stamps[nodes] = replace(self._source, nodes=nodes), _stamp(nodes)
                break
        return self._source.nodes

    def _choice(self, doubt: Doubt) -> ReadOptions | None:
        screen = self._screen
        choices = {str(number): choice for number, choice in enumerate(doubt.choices.items(), 1)}
        screen.refuse(doubt.fault)  # a script that ends here has not been served
        screen.explain(doubt.question, *(f"{number:>3}  {label}" for number, (label, _) in choices.items()))
        while (answer := screen.ask(prompts.CHOICE)) and answer not in choices:
            screen.refuse(f'"{answer}" is not a choice: type a number from 1 to {len(choices)}')
        return choices[answer][1] if answer else None


def _stamp(file: str) -> Stamp:
    """None for what is gone, or is no regular file."""
    if not os.path.isfile(file):  # noqa: PTH113
        return None
    status = os.stat(file)  # noqa: PTH116
    return status.st_mtime_ns, status.st_size
