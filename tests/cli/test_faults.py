"""The command under faults of the machine: no traceback, no half-written file, and nothing lost."""

import contextlib
import os
import signal
from pathlib import Path
from unittest import mock

import pytest

from minet.files import problem_files, solution_files
from minet.numerics import solving
from tests.support.command_line import (  # noqa: F401
    CONTROL,
    assert_in_order,
    console,
    finished,
    folder,
    in_folder,
    minet,
    process,
    write_slow_problem,
)

resource = pytest.importorskip("resource")  # the faults are staged by Unix means
pytestmark = in_folder


def failing_once(module, name, error):
    real, errors = getattr(module, name), [error]

    def stand_in(*args, **kwargs):
        if errors:
            raise errors.pop()
        return real(*args, **kwargs)

    return mock.patch.object(module, name, stand_in)


def contents():
    return {file: file.read_bytes() for file in Path().rglob("*") if file.is_file()}


@contextlib.contextmanager
def disk_full_after(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@contextlib.contextmanager
def without_privileges():
    user = os.geteuid()
    os.seteuid(user or 65534)  # root may write anywhere
    try:
        yield
    finally:
        os.seteuid(user)


STAGES = [(problem_files, "read_network"), (solving, "solve"), (solution_files, "write_result")]


@pytest.mark.parametrize("stage", range(3))
def test_the_console_carries_on_after_a_lack_of_memory(stage):
    answers = [["small"], [3], ["y", "out"]]
    answers[stage].append(answers[stage][-1])
    with failing_once(*STAGES[stage], MemoryError()):
        status, out, _ = console(*answers[0], *answers[1], *answers[2], 3)
    assert status == 0
    assert_in_order(out, "not enough memory", "Written: out")


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs to limit a running process")
def test_a_run_that_really_exceeds_the_memory_leaves_the_problem_loaded():
    Path("large").write_text("p min 5000000 0\n")
    child = process(bufsize=0)
    child.stdin.write(b"large\n1\n")
    for line in child.stdout:
        if line.endswith(b"3:Run): 1\n"):
            break
    pages = int(Path(f"/proc/{child.pid}/statm").read_text().split()[0])
    resource.prlimit(child.pid, resource.RLIMIT_AS, (pages * resource.getpagesize() + 50_000_000,) * 2)
    status, out, err = finished(child, b"3\n1\n")
    assert (status, err) == (0, "")
    assert_in_order(out, "not enough memory", "Input file: .....large")


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (MemoryError(), 1, "not enough memory"),
        (KeyboardInterrupt(), 130, "Interrupted"),
        (KeyError(7), 1, "7"),
        (OSError("a library is missing"), 1, "unexpectedly: OSError: a library is missing"),
    ],
)
def test_a_fault_at_any_stage_of_a_batch_run_is_one_line(stage, error, status, message):
    with failing_once(*stage, error):
        outcome = minet("solve", "small", "-o", "out")
    assert (outcome.status, message in outcome.err, outcome.err.count("\n")) == (status, True, 1)


def test_ctrl_c_ends_a_piped_dialogue_because_its_answers_would_go_astray():
    with failing_once(solving, "solve", KeyboardInterrupt()):
        assert minet(typed="small\n3\ny\nout\n3\n").status == 130


@pytest.mark.parametrize("name", ["out", "out.csv", "out.json"])
def test_a_full_disk_leaves_the_old_file_and_the_solution(name):
    minet("solve", "small", "-o", name)
    before = contents()
    with disk_full_after(5000):
        batch = minet("solve", "med2", "-o", name)
        dialogue = console("med2", 3, "y", name, "", 3)
    assert (batch.status, batch.err) == (1, f"{name}: cannot be written: File too large\n")
    assert_in_order(dialogue.out, batch.err, "OUTPUT FILE", "-74 ")
    assert contents() == before


def test_an_unwritable_folder():
    minet("solve", "small", "-o", "out")
    Path().chmod(0o755)
    Path("locked").mkdir(mode=0o555)
    with without_privileges():
        batch = minet("solve", "small", "-o", "locked/out")
        dialogue = console("small", 3, "y", "locked/out", "", 3)
    assert (batch.status, batch.err) == (1, "locked/out: cannot be written: Permission denied\n")
    assert_in_order(dialogue.out, batch.err, "OUTPUT FILE", "-5 ")


@pytest.mark.parametrize("name", ["out", "out.csv"])
def test_ctrl_c_while_writing_leaves_the_old_file(name):
    minet("solve", "small", "-o", name)
    before, write_files = contents(), solution_files.write_files

    def interrupted(chunks):
        yield next(iter(chunks))
        signal.raise_signal(signal.SIGINT)

    def write(files, *rest):
        *_, last = files
        return write_files({**files, last: interrupted(files[last])}, *rest)

    with mock.patch.object(solution_files, "write_files", write):
        assert minet("solve", "med2", "-o", name).status == 130
    assert contents() == before


def test_ctrl_c_while_reading():
    os.mkfifo("slow")
    child = process("solve", "slow")
    with Path("slow").open("w"):  # returns once the reader has opened it too
        child.send_signal(signal.SIGINT)
        assert finished(child) == (130, "", "Interrupted.\n")


def test_ctrl_c_while_solving():
    write_slow_problem(Path("slow"))
    child = process("solve", "slow", "--msp", "2", "--npa", "1", "--tra", "1", "-o", "out")
    assert b"iter" in child.stdout.readline()
    child.send_signal(signal.SIGINT)
    status, _, err = finished(child)
    assert (status, err.splitlines()[-1], Path("out").exists()) == (130, "Interrupted.", False)


def test_ctrl_c_while_compiling():
    child = process("solve", "small", env={"NUMBA_CACHE_DIR": "cache"})
    assert child.stderr.readline().startswith(b"Compiling")
    child.send_signal(signal.SIGINT)
    assert finished(child) == (130, "", "Interrupted.\n")


def test_two_first_runs_at_once_and_a_damaged_and_unwritable_cache_cost_only_time():
    """Converting is enough, and quicker: every kernel goes through the same cache."""

    def convert(cache, **options):
        arguments = "convert", "small", "/dev/stdout", "--to", "dimacs"
        return process(*arguments, env={"NUMBA_CACHE_DIR": cache}, **options)

    outcomes = [*map(finished, [convert("cache"), convert("cache")])]
    assert "Compiling" not in finished(convert("cache")).err
    for index, file in enumerate(sorted(Path("cache").rglob("*.nb?"))):
        data = file.read_bytes()
        file.write_bytes(data[: len(data) // 2] + bytes(len(data) // 2 * (index % 3 == 0)))
    with disk_full_after(0):
        damaged_and_unwritable = convert("cache")
    outcomes.append(finished(damaged_and_unwritable))
    for status, out, err in outcomes:
        assert (status, out) == (0, outcomes[0].out)
        assert [line.split()[0] for line in err.splitlines()] == ["Compiling", "Written:"]
    assert "p min 5 6" in outcomes[0].out


@pytest.mark.parametrize("arguments", [["solve", "med2", "-o", "-"], ["med2"], ["--help"]])
def test_a_closed_pipe_ends_the_command_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    child = process(*arguments, stdout=writer)
    os.close(writer)
    status, _, err = finished(child)
    assert status == 1
    assert not err or err.endswith("Objective value: 48630\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
def test_a_full_standard_output():
    with Path("/dev/full").open("w") as full:
        assert finished(process(stdout=full)) == (
            1,
            "",
            "output: cannot be written: No space left on device\n",
        )


def test_a_missing_standard_input_is_an_empty_one():
    status, out, err = finished(process(stdin=None, preexec_fn=lambda: os.close(0)))
    assert (status, out.endswith("INPUT FILE: \n"), err) == (0, True, "")


def test_undecodable_answers_and_an_output_that_is_not_utf8():
    Path("arcs.csv").rename(os.fsdecode(b"caf\xe9"))
    typed = b"\xff\xfe\ncaf\xe9\nnodes.csv\n3\ny\n\n3\n"
    status, out, err = finished(process(env={"PYTHONIOENCODING": "ascii:strict"}), typed)
    assert (status, "Traceback" in err) == (0, False)
    assert_in_order(out, r"INPUT FILE: \xff\xfe", r"Input file: .....caf\xe9", r"Gy\u0151r", "Wien", "Select")


def test_control_characters_never_reach_the_terminal_raw():
    odd = "a\x1b[2J\x07\x9bb"
    Path(odd).write_text(f"from,to,cost,capacity\n{odd},B,1,1\nB,{odd.upper()},1,1\n", encoding="utf-8")
    Path("needs").write_text(f"node,demand\n{odd},-5\nB,5\n", encoding="utf-8")
    Path("broken").write_text(f"2 1\n1 2 {odd} 1\n0 0\n", encoding="utf-8")
    outcomes = [
        minet("solve", odd, "--nodes", "needs", "--tra", 3, "--aut", 0, "-o", "-"),
        minet("solve", "broken"),
        minet("solve", f"no\n{odd}"),
        minet("solve", "small", "-o", f"{odd}/x"),
        minet("solve", "small", f"--{odd}"),
        minet("compare", "small", odd),
        minet("convert", "small", f"{odd}.min"),
        console(odd, "needs", odd, f"{odd}=1", 3, odd, "y", odd, f"{odd}.csv", odd, 2, 3, "y", ""),
    ]
    for _, out, err in outcomes:
        assert not CONTROL.search(out + err)
        assert "x1b" in out + err
    assert outcomes[2].err.count("\n") == 1
