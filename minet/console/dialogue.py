"""The dialogue as small steps. Each asks or does one thing, and returns the step that follows."""

import os
from collections.abc import Callable
from functools import partial
from typing import Optional

from minet.console import prompts
from minet.console.answers import changes_from, path_from
from minet.console.output import describe
from minet.console.progress import RunDisplay
from minet.console.screen import Screen, Topic
from minet.engine import solver
from minet.errors import InputError
from minet.files import problem_files, solution_files
from minet.files.problem_files import NodeFileError
from minet.network import Network
from minet.parameters import PARAMETERS, Parameters
from minet.report import Run, idle_lines, notice_lines, summary_lines, table_of_runs
from minet.result import Result

Step = Callable[[], Optional["Step"]]

_V2_NODES, _V2_ARCS = 1500, 8000  # the most that the original could load
_RUNS_SHOWN = 12


def warm_up() -> None:
    """Get ready for a first problem, which is most often a small one."""
    problem_files.warm_up()
    solver.warm_up(False)


class Dialogue:
    _file: str
    _network: Network
    _parameters: Parameters
    _result: Result

    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._inputs: list[str] = []
        self._runs: list[Run] = []
        self._commands: dict[str, Step] = {"1": self._display, "2": self._modify, "3": self._solve}
        self._selections: dict[str, Step | None] = {"1": self._new_problem, "2": self._display, "3": None}
        # Where a refusal, a lack of memory or Ctrl-C leads: each question sets it for the work it starts.
        self._retry: Step = self._ask_input_file

    def run(self, first_answer: str) -> None:
        """Go on until END. Raises EOFError at the end of input, and KeyboardInterrupt unless interactive."""
        step: Step | None = partial(self._read, first_answer)
        while step:
            try:
                step = step()
            except InputError as error:
                step = partial(self._refuse, str(error))
            except MemoryError as error:
                step = partial(self._refuse, describe(error))
            except KeyboardInterrupt:
                if not self._screen.interactive:
                    raise  # the remaining answers would meet the wrong questions
                step = self._interrupted

    def _refuse(self, message: str) -> Step:
        self._screen.refuse(message)
        return self._retry

    def _interrupted(self) -> Step:
        self._screen.say("", "Interrupted.")
        return self._retry

    # The problem

    def _new_problem(self) -> Step:
        self._forget("_network", "_result")
        self._screen.say("")
        return self._ask_input_file

    def _ask_input_file(self) -> Step:
        self._retry = self._ask_input_file
        return partial(self._read, self._screen.ask(prompts.INPUT_FILE, Topic.PATH))

    def _read(self, answer: str) -> Step:
        self._file = _input_path(answer)
        if os.path.isfile(self._file):  # noqa: PTH113 - pathlib's raises on some bad names
            self._screen.say("", "Input started:")
        network = self._network = self._read_network()
        self._parameters = Parameters(aut=int(network.nodes > _V2_NODES or network.arcs > _V2_ARCS))
        self._runs = []
        self._screen.say(
            f"Problem size: number of nodes (M) {network.nodes:7}",
            f"              number of arcs  (N) {network.arcs:7}",
        )
        self._screen.explain(*notice_lines(network))
        return self._display

    def _read_network(self) -> Network:
        while True:
            self._inputs = [self._file, "/dev/stdin"]  # the answers may come from a file too
            try:
                return problem_files.read_network(self._file, ask_nodes=self._ask_node_file)
            except NodeFileError as error:
                self._screen.refuse(str(error))

    def _ask_node_file(self) -> str | None:
        if not self._screen.refused:
            self._screen.say("This is a table of arcs. Name its table of nodes, or press Enter for none.")
        while answer := self._screen.ask(prompts.NODE_FILE, Topic.PATH, optional=True):
            try:
                self._inputs.append(_input_path(answer))
                return self._inputs[-1]
            except InputError as error:
                self._screen.refuse(str(error))
        return None

    # The parameters

    def _display(self) -> Step:
        values = self._parameters
        menu = [
            f"{name}= {getattr(values, name)} {row.menu}{row.meaning}" for name, row in PARAMETERS.items()
        ]
        self._screen.say("", f"Input file: .....{self._file}", "", "Run parameters", "", *menu, "")
        return self._ask_command

    def _ask_command(self) -> Step:
        self._retry = self._ask_command
        self._screen.meanwhile(partial(solver.warm_up, bool(self._parameters.aut)))
        answer = self._screen.ask(prompts.COMMAND, Topic.SETTING)
        if "=" not in answer and answer.lower() not in (*self._commands, "ok"):
            way_out = "; Ctrl-D quits" if self._screen.interactive else ""
            raise InputError(f'"{answer}" is not a command: type 1, 2, 3 or a change such as msp=2{way_out}')
        return self._obey(answer)

    def _modify(self) -> Step:
        self._screen.say(prompts.MODIFICATION)
        return self._ask_change

    def _ask_change(self) -> Step:
        self._retry = self._ask_change
        return self._obey(self._screen.ask(prompts.CHANGE, Topic.SETTING))

    def _obey(self, answer: str) -> Step:
        """The command prompt and Modify take the same answers, and a change stays at its prompt."""
        if answer in self._commands:
            return self._commands[answer]
        if "".join(answer.lower().split()) == "ok":
            return self._ask_command
        changes = changes_from(answer)
        old, new = self._parameters, self._parameters.changed(changes, self._network.arcs)
        self._parameters = new
        if new.ksc != old.ksc and "ksc" not in changes:
            self._screen.say(f"ksc is lowered to {new.ksc}, since it cannot exceed nsc")
        if new.aut != old.aut and "aut" not in changes:
            self._screen.say("aut=0 is set too, so that this pricing is used; aut=1 undoes that")
        self._screen.say(*idle_lines(changes, new))
        return self._retry

    # The run

    def _solve(self) -> Step:
        self._retry = self._ask_command
        self._forget("_result")
        screen, network, parameters = self._screen, self._network, self._parameters
        screen.say("")
        solver.warm_up(bool(parameters.aut))  # or the first run would look slower than those after it
        display = RunDisplay(network, parameters, screen, screen)
        self._result = solver.solve(network, parameters, watcher=display)
        self._retry = self._ask_details
        self._runs.append(Run.of(self._result))
        screen.explain("", *summary_lines(self._result), "")
        if len(self._runs) > 1:
            shown = self._runs[-_RUNS_SHOWN:]
            screen.say(*table_of_runs(shown, first=len(self._runs) - len(shown) + 1, width=screen.width), "")
        return self._ask_details

    # The solution

    def _ask_details(self) -> Step:
        if self._confirms(prompts.DETAILS):
            return self._ask_output_file
        return self._finish_run

    def _ask_output_file(self) -> Step | None:
        self._retry = self._ask_output_file
        answer = self._screen.ask(prompts.OUTPUT_FILE, Topic.PATH, optional=True)
        if answer not in ("", "-", *self._selections):
            return partial(self._save, path_from(answer))
        self._retry = self._ask_selection
        self._screen.say("")
        self._screen.write_table(solution_files.table_chunks(self._result, headings=True))
        return self._selections.get(answer, self._finish_run)

    def _save(self, path: str) -> Step:
        files = solution_files.output_paths(path, protect=self._inputs)
        if self._screen.interactive:
            for existing in filter(os.path.isfile, files):
                if not self._confirms(f"{existing} exists. Replace it? (Y/N) "):
                    return self._ask_output_file
        try:
            written = solution_files.write_result(self._result, path, protect=self._inputs)
        except OSError as error:
            raise InputError(describe(error)) from None
        self._retry = self._ask_selection
        self._screen.say(f"Written: {' and '.join(map(str, written))}")
        return self._finish_run

    def _finish_run(self) -> Step:
        self._screen.say("")
        return self._ask_selection

    def _ask_selection(self) -> Step | None:
        self._retry = self._ask_selection
        answer = self._screen.ask(prompts.SELECT)
        if answer not in self._selections:
            raise InputError(f'"{answer}" is not a selection: type 1, 2 or 3')
        return self._selections[answer]

    def _confirms(self, question: str) -> bool:
        while (answer := self._screen.ask(question)).lower() not in ("y", "yes", "n", "no"):
            self._screen.refuse(f'"{answer}" is not an answer: type Y or N')
        return answer.lower() in ("y", "yes")

    def _forget(self, *attributes: str) -> None:
        """Free the memory of large arrays before their successors need it."""
        for attribute in attributes:
            vars(self).pop(attribute, None)


def _input_path(answer: str) -> str:
    path = path_from(answer)
    if path == "-":
        raise InputError("-: standard input holds the console's answers; name a file, or use minet solve -")
    return path
