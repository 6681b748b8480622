"""Whatever the bytes, a reader gives a result or a clear error. Set MINET_FUZZ_ROUNDS for a long run."""

import os
import random
import re
from unittest import mock

import pytest

from minet.errors import InputError
from minet.files.solution_files import output_paths
from minet.files.text import blocks as text
from tests.support.problem_samples import CASES, SHEETS, meaning, read
from tests.support.solution_samples import FORMS, random_network, saved_verdict, solved, verdict_on
from tests.support.workbooks import parts_of, zipped

ROUNDS = range(int(os.environ.get("MINET_FUZZ_ROUNDS", "300")))

SAMPLES = [path.read_bytes() for path in sorted(CASES.iterdir()) if path.stat().st_size < 400]
SITES = (CASES / "sites.csv").read_bytes()
ROUTES = [(CASES / name).read_bytes() for name in ("routes.csv", "routes-spreadsheet.csv")]
MATRICES = [path.read_bytes() for path in sorted(SHEETS.glob("matrix*.csv"))]
WORKBOOKS = [(SHEETS / name).read_bytes() for name in ("network.xlsx", "matrix.xlsx", "uncalculated.xlsx")]
STARTS = [b"", b"2 1\n", b"    2    1\n", b"p min 2 1\na ", b"from;to;cost\na;b;"]
PIECES = [
    *(bytes([byte]) for byte in b" \t\n\r,;\"\\#-+.eE0159acnpBU'($[]{}:|\x00\x1a\x1b\x80\xa0\xff"),
    *b"inf nan 1e30 1e-30 1e400 -1e-400 0.5 1,000 1.000 9223372036854775807 -9223372036854775808".split(),
    *b"9999999999 0.12345678901234567890123 from to cost lower node supply demand Total min".split(),
    *b"capacity profit unlimited #N/A M".split(),
    *(sign.encode() for sign in "\u2212\u00a0\u0663\u2028\ufeff€"),
    *(b"", b"9" * 30, b"null", b"true", b"[]", b"{}", b'{"arc": 1}', b'{"node": []}', b'"\\ud800\\udc80"'),
]


def mutated(rng, data):
    tokens = re.findall(rb"[\w.]+|.", data, re.S)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(len(tokens) + 1)
        if rng.random() < 0.3:  # damage that parses gets further
            at = rng.choice([index for index, token in enumerate(tokens) if token[:1].isdigit()] or [0])
        end = at + rng.choice([0, 0, 1, 1, 1, 1, 9, 9999])
        tokens[at:end] = [rng.choice(PIECES if rng.random() < 0.7 else tokens or PIECES)]
    return b"".join(tokens)


def assert_clear(error, folder):
    assert re.match(r"[\w.]+(:\d+|:[^:]*)?: ", str(error).removeprefix(str(folder))[1:])
    assert str(error).isprintable()


def check_problem(folder, content, nodes=None, **options):
    """The outcome must not depend on where the blocks end."""
    outcomes = []
    for size in text.BLOCK_SIZE, 23:
        with mock.patch.object(text, "BLOCK_SIZE", size):
            try:
                outcomes.append(meaning(read(folder, content, nodes, **options)))
            except InputError as error:
                assert_clear(error, folder)
                outcomes.append(None)
    assert outcomes[0] == outcomes[1]


def test_mutated_problems(tmp_path):
    for rng in map(random.Random, ROUNDS):
        check_problem(tmp_path, mutated(rng, rng.choice(SAMPLES)))


def test_mutated_tables(tmp_path):
    for rng in map(random.Random, ROUNDS[::2]):
        arcs, nodes = (
            mutated(rng, data) if rng.random() < 0.7 else data for data in (rng.choice(ROUTES), SITES)
        )
        check_problem(tmp_path, arcs, nodes)


def test_mutated_matrices(tmp_path):
    for rng in map(random.Random, ROUNDS[::2]):
        check_problem(tmp_path, mutated(rng, rng.choice(MATRICES)), assign=rng.random() < 0.4)


def test_mutated_workbooks(tmp_path):
    for rng in map(random.Random, ROUNDS[::4]):
        content = rng.choice(WORKBOOKS)
        parts = parts_of(content)
        name = rng.choice([name for name in parts if "sheet" in name or rng.random() < 0.2])
        content = (
            mutated(rng, content) if rng.random() < 0.2 else zipped(parts | {name: mutated(rng, parts[name])})
        )
        try:
            read(tmp_path, content)
        except InputError as error:
            assert_clear(error, tmp_path)


def test_generated_files(tmp_path):
    for rng in map(random.Random, ROUNDS):
        pieces = [
            rng.choice(PIECES) if rng.random() < 0.9 else rng.randbytes(2) for _ in range(rng.randrange(20))
        ]
        check_problem(tmp_path, rng.choice(STARTS) + b"".join(pieces))


@pytest.mark.parametrize("form", FORMS)
def test_a_damaged_solution_gives_a_clear_error_or_a_true_verdict(tmp_path, form):
    for rng in map(random.Random, ROUNDS[::10]):
        result = solved(random_network(rng))
        truth = saved_verdict(result, tmp_path / form).message
        files = {path: path.read_bytes() for path in output_paths(tmp_path / form)}
        for path in rng.choices(list(files), k=10):
            path.write_bytes(mutated(rng, files[path]))
            try:
                verdict = verdict_on(tmp_path / form, result.network)
            except InputError as error:
                assert_clear(error, tmp_path)
            else:
                assert verdict.message.isprintable()
                assert not verdict or verdict.message.split(":")[0] == truth.split(":")[0]
                assert not verdict or result.status == "unbounded" or verdict.message == truth
            path.write_bytes(files[path])
