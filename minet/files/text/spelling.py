"""The names of nodes in files: how they are decoded, when two are the same, and how CSV guards them."""

import contextlib
import re
import unicodedata
from collections.abc import Iterable

# A file does not say which code page it is in. The first is the likeliest.
CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1257, 1255, 1256, 1258)]
CODE_PAGES += ["cp932", "cp936", "cp949", "cp950", "mac-roman", "cp850", "cp852", "cp437"]
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")  # reading keeps such bytes as surrogates
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_OTHER_WIDTH = re.compile("[\u00a0\u2000-\u200a\u202f\u3000\uff01-\uffee]+")  # not all of NFKC: m² is not m2
_WHOLE_FLOAT = re.compile(r"([0-9]+)\.0+")

# A name that already starts with apostrophes before such a sign gets one more, so that none is lost.
_LIKE_A_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[\s#]|\s$|^$')


def is_utf8(name: str) -> bool:
    return name.isascii() or not _NOT_UTF8.search(name)


def decoded(name: str, code_page: str = CODE_PAGES[0]) -> str:
    """The name with its accents composed, and with what was not UTF-8 read in the code page."""
    return composed(as_typed(name, code_page))


def composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def as_typed(name: str, code_page: str = CODE_PAGES[0]) -> str:
    """Like `decoded`, but the accents stay as they are."""
    if name.isascii():
        return name

    def in_code_page(part: str) -> str:  # escapes keep distinct names distinct
        return part.encode(errors="surrogateescape").decode(code_page, errors="backslashreplace")

    if code_page == CODE_PAGES[0]:  # Western text is next to never UTF-8 by chance, so a name may mix the two
        name = _NOT_UTF8.sub(lambda run: in_code_page(run[0]), name)
    elif not is_utf8(name):
        with contextlib.suppress(UnicodeEncodeError):  # JSON can spell surrogates that stand for no byte
            name = in_code_page(name)
    return name


def trimmed(name: str) -> str:
    return name.strip().strip(_INVISIBLE).strip()


def name_key(name: str) -> str:
    """What is left of a name without case, outer blanks, Unicode form and width, and a float's .0."""
    if not name.isascii():
        name = composed(_OTHER_WIDTH.sub(lambda run: unicodedata.normalize("NFKC", run[0]), name))
    key = trimmed(name).casefold()
    return whole[1] if (whole := _WHOLE_FLOAT.fullmatch(key)) else key


def csv_field(name: str) -> str:
    """The name as it stands in a CSV file: with an apostrophe before a formula, and quoted if need be."""
    if _LIKE_A_FORMULA.match(name):
        name = "'" + name
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name


def name_in(cell: str) -> str:
    """The name in a cell, whose quotes the CSV reader has already taken off."""
    return cell[1:] if cell.startswith("'") and _LIKE_A_FORMULA.match(cell) else cell


def byte_order_mark(names: Iterable[str] | None) -> bytes:
    """What a CSV file starts with. Without the mark, Excel reads UTF-8 in the local code page."""
    return b"" if all(map(str.isascii, names or ())) else "\ufeff".encode()
