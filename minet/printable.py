"""Values as text to show: outside text made safe for a terminal, and scaled integers as decimals."""

import re

# Control characters, line separators, the marks that reverse text, and bytes that could not be decoded.
_UNSAFE = "\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff"
_IN_LINE = re.compile(f"[\n{_UNSAFE}]")
_IN_LINES = re.compile(f"[{_UNSAFE}]")


def printable(line: str) -> str:
    """The text as one line, with an escape such as \\x1b for whatever a terminal would act on."""
    return _IN_LINE.sub(_escaped, line)


def printable_lines(text: str) -> str:
    """The same, but line ends stay."""
    return _IN_LINES.sub(_escaped, text)


def spelled_out(line: str) -> str:
    """Like `printable`, with escapes also for what is harmless but cannot be seen, as a no-break space."""
    return re.sub("[^ -~]", lambda match: match[0] if match[0].isprintable() else _escaped(match), line)


def _escaped(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\x{code - 0xDC00:02x}" if 0xDC80 <= code <= 0xDCFF else ascii(match[0])[1:-1]


def decimal_text(scaled: int, places: int) -> str:
    """scaled / 10**places, exactly and without trailing zeros."""
    whole, fraction = divmod(abs(int(scaled)), 10**places)
    text = f"{whole}.{fraction:0{places}}".rstrip("0") if fraction else str(whole)
    return f"-{text}" if scaled < 0 else text
