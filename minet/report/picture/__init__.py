"""Pictures. matplotlib is an extra and slow to load, so nothing here loads it before one is drawn."""

import contextlib
import importlib.util
import io
import logging
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING

from minet.errors import InputError
from minet.result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ENDINGS = ".png", ".svg", ".pdf"

# In an SVG file text stays text, and the same picture gives the same bytes.
_STYLE = {
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "svg.fonttype": "none",
    "svg.hashsalt": "minet",
    "pdf.fonttype": 42,
}
_UNDATED: dict[str, dict[str, None]] = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def require() -> None:
    """Refuse before a run what would fail after it."""
    if importlib.util.find_spec("matplotlib") is None:
        remedy = 'run pip install matplotlib, or pip install ".[plot]" in MINET\'s folder'
        raise InputError(f"a picture needs matplotlib: {remedy}")


def plan_picture(result: Result, ending: str) -> bytes:
    """The plan, with the bottleneck if there is one, or else the cycle that makes it unbounded."""
    with own_style():
        from minet.report.picture.painting import plan_figure

        return file_of(plan_figure(result, viewer_has_fonts=ending == ".svg"), ending)


@contextlib.contextmanager
def own_style() -> Iterator[None]:
    """Draw in here: the user's settings of matplotlib stay out, and so do its remarks on fonts."""
    require()
    logger = logging.getLogger("matplotlib")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        from matplotlib import style

        with style.context(["default", _STYLE]), warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.setLevel(level)


def file_of(figure: "Figure", ending: str) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=ending[1:], metadata=_UNDATED.get(ending))
    return file.getvalue()
