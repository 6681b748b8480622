"""What a file's name says: its kind, whether it is packed, and which node table belongs to it."""

import os
from pathlib import Path

FilePath = str | os.PathLike[str]

WORKBOOK_ENDINGS = ".ods", ".xls", ".xlsx"


def is_packed(path: Path) -> bool:
    return path.suffix.lower() == ".gz"


def ending(path: Path) -> str:
    """In lower case, and without a final .gz."""
    return (path.with_suffix("") if is_packed(path) else path).suffix.lower()


def node_file(arc_file: Path) -> Path:
    """plan.csv has plan.nodes.csv, and plan.csv.gz has plan.nodes.csv.gz."""
    if is_packed(arc_file):
        return Path(f"{node_file(arc_file.with_suffix(''))}{arc_file.suffix}")
    if ending(arc_file) == ".csv":
        return arc_file.with_suffix(".nodes" + arc_file.suffix)
    return Path(f"{arc_file}.nodes.csv")
