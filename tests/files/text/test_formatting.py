import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minet.files.text.formatting import Column, format_rows, row_numbers
from minet.files.text.spelling import csv_field, name_in
from minet.printable import decimal_text

quick = settings(derandomize=True, deadline=None, database=None, max_examples=150)


def text_of(count, *parts):
    return b"".join(format_rows(count, *parts)).decode()


@quick
@given(st.lists(st.integers(-(2**63), 2**63 - 1)), st.integers(0, 40), st.integers(0, 70))
def test_numbers_are_exact(values, places, width):
    column = Column(np.array([*values, -(2**63), 0, 1000]), places, width)
    expected = "".join(f"<{decimal_text(value, places):>{width}}>" for value in column.values)
    assert text_of(column.values.size, "<", column, ">") == expected


def test_words_offsets_and_special_values():
    values = np.array([0, -7, 1], np.int8)
    words = Column(values, offset=1, words=["no", "Zürich", ""], special=(-7, "out"))
    assert text_of(3, words, "|", "|", Column(values, offset=1, special=(0, "-")), "\n") == (
        "Zürich||-\nout||-6\n||2\n"
    )


@pytest.mark.parametrize("word", ["a", "long" * 500])
def test_chunks_are_whole_rows_and_bounded(word):
    count = 20_000
    chunks = list(format_rows(count, Column(row_numbers), Column(np.zeros(count, int), words=[word]), "\n"))
    assert len(chunks) > 1
    assert all(chunk.endswith(b"\n") and len(chunk) <= 2**22 for chunk in chunks)
    assert b"".join(chunks).decode() == "".join(f"{row}{word}\n" for row in range(count))


@pytest.mark.parametrize("value", [-1, 2])
def test_a_value_without_a_word_never_reaches_compiled_code(value):
    with pytest.raises(IndexError):
        text_of(1, Column(np.array([value]), words=["a", "b"]))


@quick
@given(st.text("'=+-@\t\r\n\",; #a\x1bü", max_size=6))
def test_a_name_is_no_formula_and_reads_back(name):
    [[cell, _]] = csv.reader(io.StringIO(csv_field(name) + ",1\n", newline=""))
    assert not cell.lstrip().startswith(tuple("=+-@"))
    assert name_in(cell) == name
