"""Take a first look at a cell, which is enough to tell headings from data."""

import re
from functools import lru_cache
from typing import Literal

from rainbow_tui.files.cells.date_formats import detect_date_format
from rainbow_tui.files.cells.units import parse_known_unit
from rainbow_tui.files.cells.words import DRY_WORDS, TRACE_WORDS, fold_text, means_missing, month_number
from rainbow_tui.files.text.typed_numbers import parse_number

CellType = Literal["blank", "number", "date", "time", "month", "missing", "text"]

FOOTNOTE_MARKS = "*#^†"
_ZEROS = str.maketrans("123456789", "000000000")
_ONES = str.maketrans("023456789", "111111111")
_SPLIT_YEAR = re.compile(r"\d\d(\d\d) ?[-/–] ?(?:\d\d)?(\d\d)")
_WITH_SUFFIX = re.compile(r"(.*\d)\s*([^\d\s.,].{0,12})")


@lru_cache(maxsize=4096)
def cell_type(cell: str) -> CellType:
    """Classify a cell as blank, a number, a date, a time, a month, a missing value or text."""
    # Cells that differ only in their digits are of one kind, so few need looking at.
    return _classify_cell_pattern(cell[:100].translate(_ONES))


def is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(1[5-9]|2[0-3])\d\d(\.0+)?", cell, re.ASCII))


def parse_split_year(text: str) -> int:
    """Return the year in which `1971-72` or `1971/1972` ends, or 0 for any other text."""
    match = _SPLIT_YEAR.fullmatch(text)
    return int(text[:4]) + 1 if match and int(match[2]) == (int(match[1]) + 1) % 100 else 0


def split_off_unit(cell: str) -> tuple[str, str]:
    """Split a cell such as `12.5 mm` into its number and its unit, which is empty if it has none."""
    match = _WITH_SUFFIX.fullmatch(cell)
    return (match[1], match[2]) if match and parse_known_unit(match[2]) else (cell, "")


@lru_cache(maxsize=4096)
def _classify_cell_pattern(cell: str) -> CellType:
    """Classify a cell whose digits are all written as 1, as a number, a date, text and so on."""
    if not cell:
        return "blank"
    text = fold_text(cell).translate(_ONES)
    if parse_number(
        split_off_unit(text.replace("m1/s", "m3/s").strip(FOOTNOTE_MARKS + "<>"))[0].replace("e+1", "e+0")
    ):
        return "number"
    if detect_date_format(text.translate(_ZEROS)):
        return "date"
    if re.fullmatch(r"11?[:h]11(:11)?( ?[ap]m)?|11:?11 ?utc", text):
        return "time"
    if month_number(cell):
        return "month"
    return "missing" if means_missing(cell) or text in TRACE_WORDS or text in DRY_WORDS else "text"
