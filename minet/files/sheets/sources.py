"""The sheets of a file or a frame."""

import contextlib
import os
from collections.abc import Iterator

from minet.errors import InputError
from minet.files.sheets.csv_sheet import csv_sheets
from minet.files.sheets.frames import FrameSheet, is_frame
from minet.files.sheets.sheet import Sheet
from minet.files.sheets.workbook import workbook_sheets
from minet.files.text.blocks import Text, open_text


def sheets_in(text: Text) -> list[Sheet]:
    """A workbook's sheets, or a CSV file under each delimiter that it may have."""
    return workbook_sheets(text) if text.is_workbook else csv_sheets(text)


@contextlib.contextmanager
def opened(source: object, what: str) -> Iterator[Text | Sheet]:
    """A path as an open file, or a frame as a sheet. `what` it holds is how messages call a frame."""
    if is_frame(source):
        yield FrameSheet(source, f"the frame of {what}")
    elif isinstance(source, str | bytes | os.PathLike):
        with open_text(os.fsdecode(source)) as text:
            yield text
    else:
        kind = type(source).__name__
        raise InputError(f"the {what} must be a path, or a DataFrame of pandas or polars, not {kind}")
