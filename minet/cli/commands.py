"""The batch commands. Results go to `out`; errors, notices and progress to `errors`."""

from argparse import Namespace
from collections.abc import Callable
from itertools import chain
from pathlib import Path

from minet.cli import comparison, comparison_plot
from minet.cli.arguments import Exit
from minet.cli.compile_all import compile_all
from minet.console.output import Output, in_chunks
from minet.console.progress import ProgressLine, RunDisplay
from minet.console.source import source_of
from minet.engine.analysis.sensitivity import Sensitivity, sensitivity
from minet.errors import InputError
from minet.files import problem_files, solution_files
from minet.files.problems.restating import with_finite_bounds
from minet.network import Network
from minet.numerics import solving
from minet.numerics.narrowing import priced
from minet.parameters import PARAMETERS, Parameters
from minet.proof import prove
from minet.report import Run, idle_lines, notice_lines, summary_lines, table_of_runs
from minet.report.plan import Plan
from minet.report.worth import sensitivity_lines
from minet.result import Result, Status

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
    if saves:
        solution_files.output_paths(options.output, protect=_inputs(options))
        solution_files.refuse_unfit(options.output, network)
    given = {name: value for name in PARAMETERS if (value := getattr(options, name)) is not None}
    parameters = Parameters().changed(given, network.arcs)
    errors.say(*(f"Note: {line}" for line in idle_lines(given, parameters)))
    report = errors if options.output == "-" else out
    result = solving.solve(
        network,
        parameters,
        time_limit=options.time_limit,
        max_iterations=options.max_iterations,
        watcher=RunDisplay(network, parameters, report, errors),
    )
    errors.show_progress("")
    report.explain("", *summary_lines(result))
    adds = options.sensitivity and saves and solution_files.holds_sensitivity(options.output)
    if saves:  # before any table is printed, whose reader may not wait for the end
        figures = _sensitivity(result, errors) if adds else None
        solution_files.write_result(result, options.output, protect=_inputs(options), sensitivity=figures)
    elif options.output == "-":
        out.write_file(solution_files.table_chunks(result, headings=False))
    if options.plan:
        plan = Plan(result)
        report.write_table(in_chunks(chain([""], filter(None, [plan.caution]), plan.lines())))
    if options.sensitivity and not adds and (figures := _sensitivity(result, errors)):
        report.write_table(in_chunks(chain([""], sensitivity_lines(network, figures))))
    return _EXITS[result.status]


def _sensitivity(result: Result, errors: Output) -> Sensitivity | None:
    """None if there is no optimum. The verdict then decides the exit status, as ever."""
    errors.show_progress("Working out what each change is worth (Ctrl-C stops)")
    try:
        return priced(sensitivity, result)
    except InputError as error:
        errors.explain(f"Note: {error}")
        return None
    finally:
        errors.show_progress("")


def check(options: Namespace, out: Output, errors: Output) -> Exit:
    if options.file == options.solution == "-":
        raise InputError("standard input can hold the problem or the solution, but not both")
    network = _read(options, errors)
    verdict = prove(network, solution_files.read_claim(options.solution, network))
    out.explain(verdict.message)
    return Exit.OK if verdict else Exit.FAILED


def convert(options: Namespace, out: Output, errors: Output) -> Exit:
    network = _read(options, errors)
    if options.finite:
        network = with_finite_bounds(network)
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


def compile_everything(options: Namespace, out: Output, errors: Output) -> Exit:
    out.say(f"Compiled: {compile_all()}")
    return Exit.OK


COMMANDS: dict[str, Callable[[Namespace, Output, Output], Exit]] = {
    "solve": solve,
    "check": check,
    "compare": compare,
    "convert": convert,
    "compile": compile_everything,
}


def _read(options: Namespace, errors: Output) -> Network:
    source = source_of(options.file, options)
    network = problem_files.read_network(source.file, source.nodes, options=source.options)
    options.nodes = options.nodes or network.meaning.node_file  # an input too, although nobody named it
    errors.explain(*notice_lines(network))
    return network


def _inputs(options: Namespace) -> list[str]:
    return ["/dev/stdin" if name == "-" else name for name in (options.file, options.nodes) if name]


def _check_folder(path: str) -> None:
    if not path:
        raise InputError("the name of the file to write is empty")
    if not (folder := Path(path).parent).is_dir():
        raise InputError(f"{path}: cannot be written: there is no folder {folder}")
