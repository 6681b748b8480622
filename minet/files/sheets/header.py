"""Until the solution files use table.find_table."""

import csv
from collections.abc import Sequence

from minet.files.sheets.headings import key


def delimiter_of(line: bytes, *needed: Sequence[str]) -> str | None:
    for delimiter in ",;\t|":
        try:
            cells = next(csv.reader([line[:65536].decode(errors="replace")], delimiter=delimiter), [])
        except csv.Error:
            continue
        if {key(names[0]) for names in needed} <= set(map(key, cells)):
            return delimiter
    return None
