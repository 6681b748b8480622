"""The dialogue as small steps. Each asks or does one thing, and returns the step that follows."""

from collections.abc import Callable
from functools import partial
from typing import Optional

from minet.console import prompts
from minet.console.actions import Words
from minet.console.answers import changes_from, first_word, nearest, path_from
from minet.console.completing import completions
from minet.console.loading import Loader
from minet.console.output import describe
from minet.console.progress import RunDisplay
from minet.console.prompts import Question
from minet.console.screen import YES_OR_NO, Screen
from minet.console.source import source_from
from minet.console.workspace import Workspace, is_same
from minet.engine import solver
from minet.errors import InputError
from minet.files import problem_files, solution_files
from minet.numerics import solving
from minet.parameters import PARAMETERS
from minet.report import Run, idle_lines, summary_lines, table_of_runs
from minet.report.movement import movement_lines

Step = Callable[[], Optional["Step"]]

_RUNS_SHOWN = 12


def warm_up() -> None:
    """Get ready for a first problem, which is most often a small one."""
    problem_files.warm_up()
    solver.warm_up(False)


class Dialogue:
    _workspace: Workspace
    _words: Words

    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._commands: dict[str, Step] = {"1": self._display, "2": self._modify, "3": self._solve}
        self._selections: dict[str, Step | None] = {"1": self._new_problem, "2": self._new_run, "3": None}
        # Where a refusal, a lack of memory or Ctrl-C leads: each question sets it for the work it starts.
        self._retry: Step = self._ask_input_file
        screen.completions = lambda line: completions(
            line, self._words.finder, settings=self._retry in (self._ask_command, self._ask_change)
        )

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

    def _ask(self, step: Step, question: Question) -> str:
        self._retry = step
        return self._screen.ask(question)

    def _word(self, answer: str) -> Step | None:
        """Do what the answer says if it starts with one of the words. They return to their prompt."""
        word, rest = first_word(answer)
        if word == "run" and not rest:
            self._tell_of_changed_files()
            return self._solve
        if word not in self._words.actions:
            return None
        self._words.actions[word](rest)
        return self._retry

    def _no_answer(self, answer: str, fault: str) -> InputError:
        meant = nearest(first_word(answer)[0], prompts.WORDS) or ", or help" * self._screen.is_typed
        return InputError(f'"{answer}" is not {fault}{meant}')

    # The problem

    def _new_problem(self) -> Step:
        self._retry = self._ask_input_file
        del self._workspace, self._words  # frees the large arrays before their successors need the memory
        self._screen.say("")
        return self._ask_input_file

    def _ask_input_file(self) -> Step:
        return partial(self._read, self._ask(self._ask_input_file, prompts.INPUT_FILE))

    def _read(self, answer: str) -> Step:
        if not (loaded := Loader(self._screen, source_from(answer)).load()):
            return self._ask_input_file
        self._workspace = Workspace(loaded)
        self._words = Words(self._screen, self._workspace)
        return self._display

    def _tell_of_changed_files(self) -> None:
        for file in self._workspace.loaded.changed_files():
            self._screen.explain(
                f"Note: {file} has changed on disk since it was read; reload reads it again."
            )

    # The parameters

    def _new_run(self) -> Step:
        self._display()
        self._tell_of_changed_files()
        return self._ask_command

    def _display(self) -> Step:
        workspace = self._workspace
        menu = [
            f"{name}= {getattr(workspace.parameters, name)} {row.menu}{row.meaning}"
            for name, row in PARAMETERS.items()
        ]
        file = workspace.loaded.source.file + " (with changes)" * workspace.is_changed
        self._screen.say("", f"Input file: .....{file}", "", "Run parameters", "", *menu, "")
        return self._ask_command

    def _ask_command(self) -> Step:
        self._screen.meanwhile(partial(solver.warm_up, bool(self._workspace.parameters.aut)))
        return self._obey(self._ask(self._ask_command, prompts.COMMAND), expects_change=False)

    def _modify(self) -> Step:
        self._screen.say(prompts.MODIFICATION)
        return self._ask_change

    def _ask_change(self) -> Step:
        return self._obey(self._ask(self._ask_change, prompts.CHANGE), expects_change=True)

    def _obey(self, answer: str, expects_change: bool) -> Step:
        """The command prompt and Modify take the same answers, and a change stays at its prompt."""
        if step := self._commands.get(answer) or self._word(answer):
            return step
        if "".join(answer.lower().split()) == "ok":
            return self._ask_command
        word = first_word(answer)[0]
        is_slip = "=" not in word and word not in PARAMETERS and nearest(word, prompts.WORDS)
        if is_slip or not ("=" in answer or expects_change):
            raise self._no_answer(answer, "a command: type 1, 2, 3 or a change such as msp=2")
        changes, workspace = changes_from(answer), self._workspace
        old = workspace.parameters
        new = workspace.parameters = old.changed(changes, workspace.network.arcs)
        if new.ksc != old.ksc and "ksc" not in changes:
            self._screen.say(f"ksc is lowered to {new.ksc}, since it cannot exceed nsc")
        if new.aut != old.aut and "aut" not in changes:
            self._screen.say("aut=0 is set too, so that this pricing is used; aut=1 undoes that")
        self._screen.say(*idle_lines(changes, new))
        return self._retry

    # The run

    def _solve(self) -> Step:
        self._retry = self._ask_command
        screen, workspace = self._screen, self._workspace
        network, parameters, before = workspace.network, workspace.parameters, workspace.result
        screen.say("")
        solver.warm_up(bool(parameters.aut))  # or the first run would look slower than those after it
        display = RunDisplay(network, parameters, screen, screen)
        result = workspace.result = solving.solve(network, parameters, watcher=display)
        self._retry = self._ask_details
        runs = workspace.runs
        runs.append(Run.of(result, workspace.is_changed))
        screen.explain("", *summary_lines(result), "")
        if before and not is_same(before.network, network):
            screen.say(*movement_lines(before, result), "")
        if len(runs) > 1:
            shown = runs[-_RUNS_SHOWN:]
            screen.say(*table_of_runs(shown, first=len(runs) - len(shown) + 1, width=screen.width), "")
        return self._ask_details

    # The solution

    def _ask_details(self) -> Step:
        answer = self._ask(self._ask_details, prompts.DETAILS)
        if answer.lower() in YES_OR_NO:
            return self._ask_output_file if YES_OR_NO[answer.lower()] else self._finish_run
        if step := self._word(answer):
            return step
        raise self._no_answer(answer, "an answer: type Y or N")

    def _ask_output_file(self) -> Step | None:
        screen = self._screen
        answer = self._ask(self._ask_output_file, prompts.OUTPUT_FILE)
        if answer not in ("", "-", *self._selections):
            is_habit = screen.is_typed and answer.lower() in YES_OR_NO
            if is_habit and not screen.confirms(f'Do you mean a file named "{answer}"?'):
                return self._ask_output_file
            return self._finish_run if self._words.save_solution(path_from(answer)) else self._ask_output_file
        self._retry = self._ask_selection
        screen.say("")
        screen.write_table(solution_files.table_chunks(self._workspace.last_result(), headings=True))
        self._words.tell_if_stale()
        return self._selections.get(answer, self._finish_run)

    def _finish_run(self) -> Step:
        self._screen.say("")
        return self._ask_selection

    def _ask_selection(self) -> Step | None:
        answer = self._ask(self._ask_selection, prompts.SELECT)
        if answer in self._selections:
            return self._selections[answer]
        if step := self._word(answer):
            return step
        raise self._no_answer(answer, "a selection: type 1, 2 or 3")
