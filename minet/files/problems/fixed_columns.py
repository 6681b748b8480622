"""Records cut into columns of fixed width, for fields that touch."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from minet.files.text.blocks import Block
from minet.files.text.fields import Fields, Mask, fields_at
from minet.files.text.scanner import INFINITE, INTEGER, WORD, Records, scan
from minet.network import Integers


def lengths(records: Records) -> Integers:
    """Each line's length up to the end of its last field."""
    return records.stop[records.first + records.width - 1] - records.margin


def fixed_fields(records: Records, widths: tuple[int, ...]) -> tuple[list[Fields], Mask]:
    """The records cut into columns of these widths, and which of the records fit them."""
    fields, fits, starts = [], lengths(records) == sum(widths), records.margin
    for width in widths:
        fields.append(fixed_column(records.data, starts, width))
        fits &= fields[-1].kind != WORD
        starts = starts + width
    return fields, fits


def fixed_column(data: bytes, starts: Integers, width: int) -> Fields:
    """The cells that start here. All but a right-aligned integer or inf are words."""
    cells = sliding_window_view(np.frombuffer(data.replace(b"\n", b" ") + b" " * width, np.uint8), width)
    lines = np.full((starts.size, width + 3), ord("_"), np.uint8)  # each cell after a dummy field
    lines[:, 1], lines[:, 2:-1], lines[:, -1] = ord(" "), cells[np.minimum(starts, len(data))], ord("\n")
    records = scan(Block(lines.tobytes(), 1))
    last = records.first + records.width - 1
    fields = fields_at(records, last)
    fits = (records.width == 2) & (records.stop[last] - records.margin == width + 2)
    fields.kind[~fits | ((fields.kind != INTEGER) & (fields.kind != INFINITE))] = WORD
    return fields
