"""Text in a picture: the fonts that have its letters, its width, and its lines."""

import contextlib
import textwrap
import unicodedata
from collections.abc import Iterable

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

_FONT = "DejaVu Sans"  # comes with matplotlib


class Lettering:
    def __init__(self, texts: Iterable[str], viewer_has_fonts: bool) -> None:
        self._families = [_FONT]
        self.missing = {letter for text in texts for letter in text} - _letters(font_manager.findfont(_FONT))
        for entry in sorted(font_manager.fontManager.ttflist, key=lambda entry: entry.name):
            is_stand_in = entry.name.replace(" ", "").strip(".").startswith("LastResort")  # boxes for all
            if self.missing and not is_stand_in and (found := self.missing & _letters(entry.fname)):
                self._families.append(entry.name)
                self.missing -= found
        if viewer_has_fonts:
            self.missing = {letter for letter in self.missing if not letter.isprintable()}

    def font(self, size: float, bold: bool = False) -> FontProperties:
        weight = "bold" if bold else "normal"
        return FontProperties(family=[*self._families, "sans-serif"], size=size, weight=weight)

    def shown(self, text: str) -> str:
        return "".join("?" if letter in self.missing else letter for letter in text)

    def width(self, text: str, size: float, bold: bool = False) -> float:
        """In points. A wide letter is as wide as a W, whichever font it comes from."""
        text = "".join("W" if unicodedata.east_asian_width(c) in "WF" else c for c in self.shown(text))
        return float(text_to_path.get_text_width_height_descent(text, self.font(size, bold), ismath=False)[0])

    def lines(self, text: str, room: float, size: float, bold: bool = False) -> list[str]:
        """The text in lines that are no wider than `room`."""
        lines, letters = [text], len(text)
        while (widest := max((self.width(line, size, bold) for line in lines), default=0)) > room:
            letters = min(letters - 1, int(letters * room / widest) + 1)
            lines = textwrap.wrap(text, letters)
        return lines


def _letters(font_file: str) -> set[str]:
    with contextlib.suppress(OSError, RuntimeError):  # a font that is gone or cannot be read has none
        return set(map(chr, font_manager.get_font(font_file).get_charmap()))
    return set()
