"""Screen values for missing codes and for what cannot be, in one way whatever they were read from."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.record import Floats, Record
from rainbow_tui.engine.dated.suspects import suspect_rain_warnings
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.values.codes import is_confirmed_real, numeric_codes, screen_codes
from rainbow_tui.files.values.impossible import screen_impossible_record, screen_impossible_series

_NEGATIVE_RAIN_LEFT_OUT = NoticeType(
    "negative_rain_left_out",
    "caution",
    "Rain below zero was read as missing",
    "Rain cannot be negative: {count:,} value read as missing, the first on {place}.",
    plural="Rain cannot be negative: {count:,} values read as missing, the first on {place}.",
)
_NEGATIVE_KEPT = NoticeType(
    "negative_values_kept",
    "caution",
    "Values below zero are used, and may be missing codes",
    "{count:,} value below zero: name any code with {remedy}.",
    plural="{count:,} values below zero: name any code with {remedy}.",
)
_NEGATIVE_RAIN_KEPT = replace(_NEGATIVE_KEPT, severity="grave")


@frozen(eq=False)
class StoredValues:
    """One variable's values at one place, as the file holds them: a code shows only before any conversion."""

    values: Floats
    quantity: Quantity
    place: Callable[[int], str]
    """This says where a value is, as its line or its date."""
    codes_are_known: bool = False
    """A weather service declares its missing codes, so no others are looked for."""


class ScreenedValues(NamedTuple):
    values: Floats
    notes: tuple[str, ...]
    warnings: tuple[Notice, ...]


def screen(
    stored: StoredValues, reading: ReadOptions, assemble: Callable[[ScreenedValues], Record | Series]
) -> Record | Series:
    """Screen stored values, have `assemble` convert them to a record or a series, and screen that too.

    Every reader ends here. `reading` holds the options as the user gave them, and the result names any
    that no step has used.
    """
    values, notes, warnings = stored.values, list[str](), list[Notice]()
    if not stored.codes_are_known:
        values, notes, warnings = screen_codes(values, stored.quantity, reading, stored.place)
    values, negatives = _screen_negatives(replace(stored, values=values), reading)
    content = assemble(ScreenedValues(values, tuple(notes), (*warnings, *negatives)))
    if isinstance(content, Series):
        content = screen_impossible_series(content, stored.quantity, reading)
    else:
        content = screen_impossible_record(content, reading)
        suspects = suspect_rain_warnings(content)
        content = replace(content, suspects=suspects, warnings=(*content.warnings, *suspects))
    return replace(content, warnings=(*content.warnings, *reading.unused_warnings()))


def _screen_negatives(stored: StoredValues, reading: ReadOptions) -> tuple[Floats, list[Notice]]:
    """Set a little negative rain to missing, and warn of any rain or flow that stays below zero."""
    values = stored.values
    if stored.quantity not in ("rain", "flow") or not (negative := values < 0).any():
        return values, []
    count = int(negative.sum())
    confirmed = [each for each in numeric_codes(reading.real).values() if each < 0]
    is_wrong = stored.quantity == "rain" and not any(is_confirmed_real(each, reading) for each in confirmed)
    if is_wrong and negative.mean() < 0.3:
        left_out = _NEGATIVE_RAIN_LEFT_OUT(count=count, place=stored.place(int(negative.argmax())))
        return np.where(negative, np.nan, values), [left_out]
    return values, [
        (_NEGATIVE_RAIN_KEPT if is_wrong else _NEGATIVE_KEPT)(count=count, remedy=remedy("missing"))
    ]
