"""The pager, key by key, on a window of 7 rows and 20 columns."""

import itertools

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.data_structures import Size
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from minet.console.pager import Pager

TABLE = ["arcs", *(f"arc {k}" for k in range(1, 21)), "", "nodes", *(f"node  {k}" for k in range(1, 10))]
UP, DOWN = "\x1b[A", "\x1b[B"


class Window(DummyOutput):
    def get_size(self):
        return Size(7, 20)


def left_after(keys, lines=TABLE):
    """Each key is pressed when the pager has drawn what the one before did."""
    with create_pipe_input() as keyboard, create_app_session(keyboard, Window()):
        pager, waiting = Pager(iter(lines)), list(keys)

        def press(app):
            if waiting:
                app.loop.call_later(0.005, keyboard.send_text, waiting.pop(0))
                app.loop.call_later(0.02, app.invalidate)

        pager._app.after_render += press
        return list(pager.remaining())


@pytest.mark.parametrize(
    ("keys", "heading", "top"),
    [
        ("q", "arcs", "arc 1"),
        ("  \rq", None, "arc 10"),
        ("  bq", None, "arc 5"),
        ([DOWN, DOWN, UP, "x", "\x03"], None, "arc 2"),
        (" bbq", "arcs", "arc 1"),
        ("G ", "nodes", "node  6"),
        ("Ggq", "arcs", "arc 1"),
        (["/NODE 2\r", "q"], "nodes", "node  2"),
        (["/2\r", "n", "n", "N", "q"], "arcs", "arc 12"),
        (["/qa\x7f\x7f17\r", "q"], "arcs", "arc 17"),
        ([" ", "/nothing\r", "q"], None, "arc 5"),
        (["/9\x03", "q"], "arcs", "arc 1"),
    ],
)
def test_what_was_read_stays_and_after_a_jump_the_last_page_under_its_headings(keys, heading, top):
    at = TABLE.index(top)
    assert left_after(keys) == [*([heading] if heading else TABLE[:at]), *TABLE[at : at + 4]]


def test_a_short_table_needs_no_key_and_a_gives_all_the_rest():
    assert left_after("", TABLE[:5]) == TABLE[:5]
    assert left_after(" a") == left_after(" " * 8) == TABLE
    assert left_after(["/arc 17\r", "a"]) == ["arcs", *TABLE[17:]]


def test_a_search_without_end_can_be_left():
    assert left_after(["/x\r", "q"], map(str, itertools.count())) == list("01234")
