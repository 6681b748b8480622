"""The words beyond the guide: plan, show, set, reload and save."""

import os
from collections.abc import Callable
from pathlib import Path

from minet.console.answers import first_word, path_from
from minet.console.background import preload
from minet.console.editing import edited
from minet.console.loading import Loader
from minet.console.naming import Finder
from minet.console.output import describe, in_chunks
from minet.console.screen import Screen
from minet.console.workspace import Workspace
from minet.errors import InputError
from minet.files import problem_files, solution_files
from minet.files.text.atomic import refuse_clashes
from minet.files.text.paths import ending
from minet.report import picture
from minet.report.details import arc_lines, node_lines
from minet.report.plan import Plan
from minet.report.words import LISTED, listing
from minet.report.worth import arc_worth, node_worth
from minet.result import Status

_STALE = "This is from the last run, and the problem has changed since: type run to solve it again."


class Words:
    def __init__(self, screen: Screen, workspace: Workspace) -> None:
        self._screen, self._workspace = screen, workspace
        self.finder = Finder(workspace.network)
        self.actions: dict[str, Callable[[str], None]] = {
            "plan": self._plan,
            "show": self._show,
            "set": self._set,
            "reload": self._reload,
            "save": self._save,
        }

    def save_solution(self, path: str) -> bool:
        """Returns False if the user would rather keep a file that is there."""
        result, inputs = self._workspace.last_result(), self._workspace.inputs
        files = solution_files.output_paths(path, protect=inputs)
        if ending(files[0]) in picture.ENDINGS:
            preload("minet.report.picture.painting")
        if not self._write(files, lambda: solution_files.write_result(result, path, protect=inputs)):
            return False
        self.tell_if_stale()
        return True

    def tell_if_stale(self) -> None:
        if not self._workspace.fresh_result:
            self._screen.explain(_STALE)

    def _plan(self, rest: str) -> None:
        if rest:
            raise InputError(
                "plan takes nothing more; show NODE gives one node's flows, and save FILE a file"
            )
        plan = Plan(self._workspace.last_result())
        self._screen.write_table(in_chunks(plan.lines()))
        if plan.caution:  # last, so that the pager does not carry it out of sight
            self._screen.explain(plan.caution)
        self.tell_if_stale()

    def _show(self, rest: str) -> None:
        if not rest:
            raise InputError("write show NODE, show FROM TO or show arc N")
        screen, network, result = self._screen, self._workspace.network, self._workspace.fresh_result
        optimum = result if result and result.status is Status.OPTIMAL else None
        node, arcs = self.finder.target(rest)
        if node is not None:
            screen.say(*node_lines(network, node, result))
            screen.explain(*node_worth(optimum, node) if optimum else ())
            arcs = self.finder.through(node)
        for arc in arcs[:LISTED].tolist():
            screen.explain(*arc_lines(network, arc, result))
            screen.explain(*arc_worth(optimum, arc) if optimum else ())
        if len(arcs) > LISTED:
            screen.explain(f"Also parallel: {listing(arcs[LISTED:] + 1, str, 'arc')}.")
        if not result:
            screen.explain("Type run for the flows, and for what a change is worth.")
        elif not optimum:
            screen.explain(
                f"The last run ended {result.status.value}: without an optimum a change has no price."
            )

    def _set(self, rest: str) -> None:
        workspace = self._workspace
        network, lines = edited(workspace.network, self.finder, rest)
        is_first = not workspace.is_changed
        workspace.network = network
        self._screen.explain(*lines, *["The file stays as it is. Type run to see what moves."] * is_first)

    def _reload(self, rest: str) -> None:
        if rest:
            raise InputError("reload takes nothing more; NEW PROBLEM reads another file")
        workspace = self._workspace
        if loaded := Loader(self._screen, workspace.loaded.source, asks_for_nodes=False).load():
            self._screen.say(*["The changes are dropped."] * workspace.is_changed)
            workspace.reloaded(loaded)
            self.finder = Finder(loaded.network)

    def _save(self, rest: str) -> None:
        word, name = first_word(rest)
        path = path_from(name if word == "problem" else rest)
        if path in ("", "-"):
            raise InputError("name a file, as in save plan.xlsx, save plan.png or save problem changed.csv")
        if word != "problem":
            self.save_solution(path)
            return
        network, inputs = self._workspace.network, self._workspace.inputs
        files = problem_files.output_paths(path)
        refuse_clashes(files, inputs)
        self._write(files, lambda: problem_files.write_network(network, path, protect=inputs))

    def _write(self, files: list[Path], write: Callable[[], list[Path]]) -> bool:
        screen = self._screen
        for existing in filter(os.path.isfile, files if screen.is_typed else ()):
            if not screen.confirms(f"{existing} exists. Replace it?"):
                return False
        try:
            written = write()
        except OSError as error:
            raise InputError(describe(error)) from None
        screen.say(f"Written: {' and '.join(map(str, written))}")
        return True
