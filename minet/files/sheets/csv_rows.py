"""Until the solution files use table.find_table."""

from typing import Any

from minet.files.sheets import table
from minet.files.sheets.sheet import is_total
from minet.files.sheets.sources import sheets_in
from minet.files.text.blocks import Text

__all__ = ["Table", "is_total"]


class Table(table.Table):
    def __init__(self, text: Text, find_delimiter: Any, headings: str) -> None:
        if not (found := table.find_table(sheets_in(text), find_delimiter.args[0])):
            raise text.error(None, f"expected a header row with {headings}")
        vars(self).update(vars(found))

    def columns(self, names: Any, needed: Any, optional: Any) -> dict[str, int]:
        return self.positions([*needed, *optional])
