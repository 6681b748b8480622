"""Decoding and scanning, which all formats share."""

import gzip
import io
import re
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minet.errors import InputError
from minet.files import problem_files
from minet.files.problem_files import read_network
from minet.files.text import blocks as text
from minet.files.text import scanner
from minet.files.text.blocks import Block
from minet.files.text.scanner import scan
from minet.limits import UNLIMITED
from tests.support.problem_samples import CASES, meaning, read, refusal

SAMPLES = ["titled.txt", "v1-touching-columns", "lower-bounds.min", "float-costs.min", "routes.csv"]
SAVINGS = {
    "crlf": lambda content: content.replace("\n", "\r\n").encode(),
    "cr": lambda content: content.replace("\n", "\r").encode(),
    "cr cr lf": lambda content: content.replace("\n", "\r\r\n").encode(),
    "no last line end": lambda content: content.rstrip().encode(),
    "ctrl-z": lambda content: content.encode() + b"\x1a\x1a",
    "ctrl-z and line end": lambda content: content.rstrip().encode() + b"\x1a\r\n",
    "gzip": lambda content: gzip.compress(content.encode()),
    "gzip members": lambda content: gzip.compress(content[:9].encode()) + gzip.compress(content[9:].encode()),
    "gzip utf-16": lambda content: gzip.compress(content.encode("utf-16")),
    "utf-16-be with a mark": lambda content: ("\ufeff" + content).encode("utf-16-be"),
    **{
        name: lambda content, name=name: content.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("block_size", [7, text.BLOCK_SIZE])
def test_the_way_of_saving_changes_nothing(tmp_path, monkeypatch, saving, block_size):
    expected = [meaning(read_network(CASES / sample)) for sample in SAMPLES]
    monkeypatch.setattr(text, "BLOCK_SIZE", block_size)
    contents = [(CASES / sample).read_bytes().decode() for sample in SAMPLES]
    assert [meaning(read(tmp_path, SAVINGS[saving](content))) for content in contents] == expected


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("block_size", [1, 2, 3, 50])
def test_line_numbers_hold_across_blocks(tmp_path, monkeypatch, end, block_size):
    monkeypatch.setattr(text, "BLOCK_SIZE", block_size)
    lines = ["p min 2 21", *["a 1 2 0 5 1", "", "c note"] * 20, "a 1 2 7 5 1"]
    assert refusal(tmp_path, end.join(lines)) == "problem:62: the upper bound 5 is below the lower bound 7"


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"2 0\n-1 1\n"))))
    assert read_network("-").demand.tolist() == [-1, 1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"PK\x03\x04\x14\x00", r"workbook is damaged.*as CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", r"\.xls\).*as CSV"),
        (b"\xfd7zXZ\x00", "unpack"),
        (b"\x7fELF\x02\x01\x01" + bytes(100), "binary"),
        (bytes(1000), "binary"),
        (gzip.compress(b"2 0\n-1 1\n")[:-3], "damaged or cut off"),
        ("2 0\n-1 1\n".encode("utf-16")[:-1], "cut off"),
        (b" \n# nothing\n", "empty"),
        (b"\x1b[2J\n", r"'\\x1b\[2J'"),
        (b"2 0\n" + b"1" * 401 + b" 0\n", ":2: .*401 characters.*limit"),
        (b"100000001 0\n", ":1: .*limit of 100000000"),
        (b"p min 1000000000000 1\n", ":1: .*limit of 100000000"),
        (b"p min 2 1000000001\n", ":1: .*limit of 1000000000"),
        (b"p min 100000000 1\nn 1 0\na 1 2 0 1 1\n", ":1: .*100000000 nodes.*limit"),
        (b"words\n" * 5000 + b"2 0\n0 0\n", ":1: found 'words'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_no_problem(tmp_path, content, words):
    assert re.search(words, refusal(tmp_path, content))


def test_paths_that_cannot_be_read(tmp_path):
    for path, words in (tmp_path, "folder"), (tmp_path / "none", "no such file"), ("a\0b", r"a\\x00b"):
        with pytest.raises(InputError, match=words):
            read_network(path)


def test_lack_of_memory_is_an_input_error(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(problem_files, "read_minet", fail)
    with pytest.raises(InputError, match=r"plain: .*memory"):
        read_network(CASES / "plain")


NUMBER = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?"
NEAR_THE_LIMIT = st.builds(
    "{}{}".format,
    st.integers(UNLIMITED - 9, UNLIMITED + 9),
    st.sampled_from(["", ".0", ".9", "e-1", "0", "e1"]),
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.from_regex(NUMBER, fullmatch=True)
    | NEAR_THE_LIMIT
    | st.text("0123456789+-.ex", min_size=1, max_size=4)
)
def test_the_scanner_agrees_with_decimal(word):
    records = scan(Block(word.encode(), 1))
    (kind,), (digits,), (places,) = records.kind, records.digits.tolist(), records.places.tolist()
    if not re.fullmatch(NUMBER, word):
        assert kind == scanner.WORD
        return
    exact, found = Fraction(Decimal(word)), digits * Fraction(10) ** -places
    assert (kind == scanner.INTEGER) == (word.lstrip("+-").isdigit() and abs(exact) <= UNLIMITED)
    assert (kind == scanner.ROUNDED) == (found != exact)
    assert abs(found - exact) <= abs(exact) / 10**17
    assert digits != UNLIMITED or exact == UNLIMITED
