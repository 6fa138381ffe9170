"""Changes to a series in the editor, and their undoing."""

import re
from collections import deque
from collections.abc import Mapping
from dataclasses import replace

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.yearly.series import Series, fill_years
from rainbow_tui.files.text.pasting import PastedValues, parse_paste
from rainbow_tui.files.text.typed_numbers import (
    MISSING_CODE,
    has_ambiguous_mark,
    is_missing_word,
    parse_number,
)

MAX_UNDO = 1000


@frozen()
class UndoStep:
    before: Series
    after: Series
    year: int
    """The cursor was on this year."""


class UndoHistory:
    def __init__(self, series: Series) -> None:
        self.series = series
        self._done: deque[UndoStep] = deque(maxlen=MAX_UNDO)
        self._undone: list[UndoStep] = []

    def record_edit(self, series: Series, year: int) -> None:
        if series != self.series:
            self._done.append(UndoStep(self.series, series, year))
            self._undone.clear()
            self.series = series

    def undo(self) -> UndoStep | None:
        if not self._done:
            return None
        self._undone.append(step := self._done.pop())
        self.series = step.before
        return step

    def redo(self) -> UndoStep | None:
        if not self._undone:
            return None
        self._done.append(step := self._undone.pop())
        self.series = step.after
        return step


def parse_year(text: str) -> int:
    if not re.fullmatch("[0-9]{1,4}", text.strip()):
        raise RainbowError("Type a year in figures, such as 1990.")
    return int(text)


def is_heading(text: str, after_value: bool) -> bool:
    """Tell whether a pasted line is a heading to skip.

    Amid a run of values a lone word stands for a year, and skipping it would shift the later ones.
    """
    text = text.strip().lower()
    if is_missing_word(text) or text in ("nil", "dry", "tr", "trace") or not re.match(r"[^\W\d]{2}", text):
        return False
    return not after_value or ("\t" in text and not re.search(r"\t\s*-?\d", text))


def parse_entry(text: str, year: int) -> PastedValues:
    """Parse what was typed on the row of `year`: a value, or one line of a paste that arrived as keys.

    A doubt is refused, not asked: the rest of such a paste would answer the question.
    """
    pair_without_value = re.fullmatch(rf"{year}[\t;, ](.*)", text)
    if is_missing_word(text) or (pair_without_value and is_missing_word(pair_without_value[1])):
        return PastedValues((None,))
    text = text.strip()
    if "," in text and has_ambiguous_mark(text):
        raise RainbowError(f"Is {text} a decimal? Type {text.replace(',', '.')} or {text.replace(',', '')}.")
    if re.fullmatch(rf"{year},\d+|(18|19|20)\d\d,\d\d+", text):
        raise RainbowError(f"Is {text} a year and its value? Put a space between them, or a decimal point.")
    if " " not in text.lstrip("+- ") and text.count(",") < 2 and (value := parse_number(text)) is not None:
        return PastedValues((None if value == MISSING_CODE else value,))
    if not re.search(r"[\s;,]", text):
        raise RainbowError(f"{text[:30]} is not a number.")
    try:
        return parse_paste(text)
    except AmbiguousInputError as error:
        raise RainbowError(str(error)) from error


def with_values(series: Series, values: Mapping[int, float | None]) -> Series:
    """Return the series with these values set, grown to hold them. An empty one moves to their years."""
    moves = not series.observed and not series.first_year <= min(values) <= series.last_year + 1
    old = {} if moves else dict(zip(series.years, series.values, strict=True))
    first_year, filled = fill_years({**old, **values}.items())
    return replace(series, first_year=first_year, values=filled)


def extend_to_year(series: Series, year: int) -> Series:
    """Return the series with empty years added as far as `year`."""
    pairs = [(series.first_year, None), *zip(series.years, series.values, strict=True), (year, None)]
    first_year, values = fill_years(pairs)
    return replace(series, first_year=first_year, values=values)


def insert_row(series: Series, year: int) -> Series:
    """Return the series with the values from `year` on moved one year later."""
    at = year - series.first_year
    return replace(series, values=(*series.values[:at], None, *series.values[at:]))


def delete_row(series: Series, year: int) -> Series:
    """Return the series without the value of `year`, and the later ones moved one year earlier."""
    at = year - series.first_year
    return replace(series, values=(*series.values[:at], *series.values[at + 1 :]))


def trim_to_years(series: Series, first: int, last: int) -> Series:
    values = series.values[first - series.first_year : last - series.first_year + 1]
    return replace(series, first_year=first, values=values)
