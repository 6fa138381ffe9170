"""Read numbers as people type them in a table, a .DTA file or the editor."""

import math
import re
from collections.abc import Iterable

MISSING_CODE = -999.0
DECIMAL_MARKS = {"point": ".", "comma": ","}

_MISSING_WORDS = {"", "-", "--", "---", "?", "na", "n/a", "#n/a", "nan", "null", "none", "missing"}
_SPACES = " \xa0\u202f\u2009'’"
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_OTHER_MARK = {".": ",", ",": "."}


def is_missing_word(text: str) -> bool:
    return _normalise_number_text(text) in _MISSING_WORDS


def parse_number(text: str, decimal: str = ".") -> float | None:
    """Return the number in a text, or None. `decimal` settles only what the text leaves open, as in 1,234."""
    text = _normalise_number_text(text)
    mark = _evident_decimal_mark(text) or decimal
    whole, _, fraction = text.partition(mark)
    separators = _SPACES + _OTHER_MARK[mark]
    # The last group has three digits; earlier ones have two in India.
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{separators}]\d{{2,3}})*[{separators}]\d{{3}}", whole):
        whole = re.sub(f"[{separators}]", "", whole)
    # Fortran writes an exponent with D.
    text = (f"{whole}.{fraction}" if mark in text else whole).replace("d", "e")
    return value if _PLAIN.fullmatch(text) and math.isfinite(value := float(text)) else None


def detect_decimal_mark(texts: Iterable[str]) -> str | None:
    """Return the decimal mark of a column of numbers, or None if it holds 1,234 and nothing settles that."""
    numbers = [_normalise_number_text(text) for text in texts if parse_number(text) is not None]
    open_marks = {text[-4] for text in numbers if _ONE_GROUP.fullmatch(text)}
    shown = {mark for text in numbers if (mark := _evident_decimal_mark(text))}
    if not open_marks:
        return "."
    if len(shown) == 1:
        return shown.pop()
    # 1.234 is what it seems, unless it stands among whole hundreds, as a thousand and more would.
    hundreds = any(len(text) == 3 and text.isdigit() for text in numbers)
    return "." if open_marks == {"."} and not shown and not hundreds else None


def has_ambiguous_mark(text: str) -> bool:
    """Tell whether the comma or point in a number could be a decimal mark or could group thousands."""
    return bool(_ONE_GROUP.fullmatch(_normalise_number_text(text)))


def _evident_decimal_mark(text: str) -> str | None:
    """Return the decimal mark that one number shows by itself, or None if it leaves that open."""
    marks = re.findall("[.,]", text)
    if not marks or _ONE_GROUP.fullmatch(text):
        return None
    return _OTHER_MARK[marks[0]] if len(marks) > 1 and len(set(marks)) == 1 else str(marks[-1])


def _normalise_number_text(text: str) -> str:
    text = re.sub("[−–—]", "-", text.strip().strip('"').strip().lower())
    return re.sub(r"^([+-])\s+", r"\1", text)
