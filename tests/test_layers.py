"""Imports only go downwards, in the order that docs/architecture.md shows."""

import ast
from collections import Counter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "minet"
# For each folder, its rows from the top. Parts of one row do not know each other.
ROWS = {
    "": [
        "__main__", "cli", "console", "networkx_backend", "networkx", "library", "solution", "problem",
        "files", "report", "proof numerics", "engine", "survey", "compiling",
        "result", "network parameters", "meaning errors limits printable pickles",
    ],
    "engine": ["solver", "automatic guide", "phases", "run", "analysis", "simplex watcher"],
    "files": ["solution_files", "problem_files", "detection", "solutions", "sheets", "problems", "text"],
}  # fmt: skip
MODULES = [path for path in sorted(PACKAGE.rglob("*.py")) if path != PACKAGE / "__init__.py"]


def imports_of(path):
    """The package's modules that a file names, inside functions too, as lists of parts."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        yield from (name.split(".")[1:] for name in names if name.startswith("minet."))


@pytest.mark.parametrize("folder", ROWS)
def test_imports_only_go_downwards(folder):
    depth = {part: index for index, row in enumerate(ROWS[folder]) for part in row.split()}
    prefix = [folder] if folder else []
    upwards = []
    for path in MODULES:
        own = list(path.relative_to(PACKAGE).with_suffix("").parts)
        if own[: len(prefix)] != prefix or (part := own[len(prefix)]) == "__init__":
            continue
        for name in imports_of(path):
            other = name[len(prefix)] if name[: len(prefix)] == prefix else part
            if other not in (part, "__version__") and depth[other] <= depth[part]:
                upwards.append(f"{'.'.join(own)} imports {'.'.join(name)}")
    assert upwards == []


def test_no_two_modules_share_a_name():
    names = Counter(path.stem for path in MODULES if path.stem != "__init__")
    assert [name for name, count in names.items() if count > 1] == []
