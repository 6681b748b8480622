"""minet solve, check, compare and convert. Results go to `out`; errors, notices and progress to `errors`."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from minet.cli import comparison, comparison_plot
from minet.cli.arguments import Exit
from minet.console.output import Output
from minet.console.progress import ProgressLine, RunDisplay
from minet.engine import solver
from minet.errors import InputError
from minet.files import problem_files, solution_files
from minet.network import Network
from minet.parameters import PARAMETERS, Parameters
from minet.proof import prove
from minet.report import Run, idle_lines, notice_lines, summary_lines, table_of_runs
from minet.result import Status

_EXITS = {
    Status.OPTIMAL: Exit.OK,
    Status.INFEASIBLE: Exit.INFEASIBLE,
    Status.UNBOUNDED: Exit.UNBOUNDED,
    Status.STOPPED: Exit.STOPPED,
}


def solve(options: Namespace, out: Output, errors: Output) -> Exit:
    saves = options.output not in (None, "-")
    if saves:  # a slip of the pen should show before a long run, not after it
        _check_folder(options.output)
        solution_files.output_paths(options.output, protect=_inputs(options))
    network = _read(options, errors)
    given = {name: value for name in PARAMETERS if (value := getattr(options, name)) is not None}
    parameters = Parameters().changed(given, network.arcs)
    errors.say(*(f"Note: {line}" for line in idle_lines(given, parameters)))
    report = errors if options.output == "-" else out
    result = solver.solve(
        network,
        parameters,
        time_limit=options.time_limit,
        max_iterations=options.max_iterations,
        watcher=RunDisplay(network, parameters, report, errors),
    )
    errors.show_progress("")
    report.explain("", *summary_lines(result))
    if saves:
        solution_files.write_result(result, options.output, protect=_inputs(options))
    elif options.output == "-":
        out.write_file(solution_files.table_chunks(result, headings=False))
    return _EXITS[result.status]


def check(options: Namespace, out: Output, errors: Output) -> Exit:
    if options.file == options.solution == "-":
        raise InputError("standard input can hold the problem or the solution, but not both")
    network = _read(options, errors)
    verdict = prove(network, solution_files.read_claim(options.solution, network))
    out.explain(verdict.message)
    return Exit.OK if verdict else Exit.FAILED


def convert(options: Namespace, out: Output, errors: Output) -> Exit:
    network = _read(options, errors)
    written = problem_files.write_network(network, options.output, options.to, protect=_inputs(options))
    if written:
        errors.say(f"Written: {' and '.join(map(str, written))}")
    return Exit.OK


def compare(options: Namespace, out: Output, errors: Output) -> Exit:
    if options.plot is not None:
        comparison_plot.check(options.plot)
        _check_folder(options.plot)
    network = _read(options, errors)
    settings = comparison.settings_from(options.settings, network) or comparison.usual_settings(network)
    runs: list[Run] = []
    try:
        for number, parameters in enumerate(settings, 1):
            progress = ProgressLine(errors, f"Run {number} of {len(settings)}, ", quiet_seconds=0.2)
            runs.append(comparison.timed_run(network, parameters, options.time_limit, progress))
    finally:  # Ctrl-C keeps the runs that are done
        errors.show_progress("")
        if runs:
            out.say(*table_of_runs(runs, marked=comparison.fastest(runs), width=out.width), "")
    out.explain(*comparison.conclusion(runs, options.time_limit))
    if disagreement := comparison.disagreement(runs):
        errors.explain(disagreement)
        return Exit.FAILED
    if options.plot is not None:
        curves = []
        for number, run in enumerate(runs, 1):
            errors.show_progress(f"Tracing run {number} of {len(runs)} for the plot (Ctrl-C stops)")
            curves.append(comparison.traced(network, run))
        errors.show_progress("")
        comparison_plot.draw(options.plot, Path(options.file).name, network, runs, curves, _inputs(options))
    return Exit.OK if comparison.fastest(runs) else Exit.STOPPED


COMMANDS: dict[str, Callable[[Namespace, Output, Output], Exit]] = {
    command.__name__: command for command in (solve, check, compare, convert)
}


def _read(options: Namespace, errors: Output) -> Network:
    network = problem_files.read_network(options.file, options.nodes)
    errors.explain(*notice_lines(network))
    return network


def _inputs(options: Namespace) -> list[str]:
    return ["/dev/stdin" if name == "-" else name for name in (options.file, options.nodes) if name]


def _check_folder(path: str) -> None:
    if not path:
        raise InputError("the name of the file to write is empty")
    if not (folder := Path(path).parent).is_dir():
        raise InputError(f"{path}: cannot be written: there is no folder {folder}")
