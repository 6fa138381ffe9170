"""Recognise or ask about numbers that are codes and not measurements, such as -1, 999 or 25399.75."""

import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.record import Floats
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.messages import count_with_noun, join_messages, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.files.read_options import IMPOSSIBLE, UNREADABLE
from rainbow_tui.files.text.typed_numbers import parse_number

Counts = NDArray[np.intp]

_NEGATIVE_CODES = (-99, -99.9, -99.99, -888, -999, -999.9, -999.99, -8888, -9999, -9999.9, -99999, -32768)
_POSITIVE_CODES = (99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999)
# These stand for a trace in some countries, and for a gap in others.
_AMBIGUOUS_CODES = (99, 9.99, 88.8, 88.88, 777, 777.7, 7777, 888, 888.8, 8888, 8888.8, 88888, 32767, 65535)
_ALL_CODES = np.array(sorted((*_NEGATIVE_CODES, *_POSITIVE_CODES, *_AMBIGUOUS_CODES)))
_MOST_CODES = 3
_MEANING_LABELS = {"missing": "missing", "trace": "a trace", "real": "a real value"}

_READ_AS_CODE = NoticeType(
    "missing_code_assumed",
    "caution",
    "A value far above all others was read as a missing code",
    "{value:g} stands far above all other values and was read as a missing code ({count:,} time). If it is "
    "real, use {remedy}.",
    plural="{value:g} stands far above all other values and was read as a missing code ({count:,} times). "
    "If it is real, use {remedy}.",
)
_READ_AS_VALUE = NoticeType(
    "missing_code_kept",
    "grave",
    "A probable missing code was read as a value",
    "{value:g} was read as a value ({count:,} time). If it is a missing code, use {remedy}.",
    plural="{value:g} was read as a value ({count:,} times). If it is a missing code, use {remedy}.",
)


def numeric_codes(codes: Iterable[str], decimal: str = ".") -> list[float]:
    """Return the codes that are numbers, as floats, and leave out those that are words."""
    return [number for code in codes if (number := parse_number(code, decimal)) is not None]


def drop_known_codes(
    values: Floats, counts: Counts, real: list[float], keep: bool, notes: list[str], warnings: list[Notice]
) -> None:
    """Set well-known missing codes such as -999 or 9999 to NaN if they lie far from the other values.

    `values` are a column's distinct values. What was done is added to `notes` and `warnings`.
    """
    is_code = _is_common_missing_code(values)
    others = values[~(is_code & (np.abs(values) > 99.5)) & (values != -99) & ~np.isnan(values)]
    low, high = others.min(initial=0), others.max(initial=0)
    for code in sorted(set(values[is_code].tolist()).difference(real, _AMBIGUOUS_CODES)):
        matches = values == code
        count = int(counts[matches].sum())
        if code < 0 and code < 2 * low:
            notes.append(f"The code {code:g} was read as missing ({count_with_noun(count, 'time')}).")
            values[matches] = np.nan
        elif code > (2 if code > 100 else 4) * high > 0 and not keep:
            warnings.append(_READ_AS_CODE(value=code, count=count, remedy=remedy("real", f"{code:g}")))
            values[matches] = np.nan
        elif code < 0 or (code > high and (code > 100 or count > 1)) or (code > 9000 and count > 1):
            warnings.append(_READ_AS_VALUE(value=code, count=count, remedy=remedy("missing", f"{code:g}")))


def ask_about_suspected_codes(
    values: Floats, quantity: Quantity, real: list[float], place: Callable[[int], str]
) -> None:
    """Raise a question if one of the values, as the file writes them, looks like a missing-value code."""
    distinct, counts = np.unique(values.compress(np.abs(values) > 0), return_counts=True)
    below = int(np.searchsorted(distinct, 0))
    doubts = (
        *_negative_suspects(distinct, counts, below, quantity),
        *_high_suspects(distinct[below:], counts[below:]),
        *_frequent_suspects(distinct[below:], counts[below:]),
    )
    for value, reason in doubts:
        if value not in real:
            matches = values == value
            code, count, where = f"{value:.15g}", int(matches.sum()), place(int(matches.argmax()))
            where = f"{count:,} times, first on {where}" if count > 1 else f"on {where}"
            raise code_question(f"The value {code} stands {where}, and {reason}.", code)


def code_question(sentence: str, code: str) -> AmbiguousInputError:
    """Return the error that asks whether a code in a file means missing, a trace or a real value."""
    names = possible_code_meanings(code)
    meanings = _join_with_or([_MEANING_LABELS[name] for name in names])
    remedies = _join_with_or([remedy(name, code) for name in names])
    text = sentence + " Does it mean " + meanings + "? Say so with " + remedies + "."
    return AmbiguousInputError(text, "missing", [code])


def _join_with_or(texts: Sequence[str]) -> str:
    return join_messages(", ", texts[:-1]) + " or " + texts[-1]


def possible_code_meanings(code: str) -> list[str]:
    """Return which of `missing`, `trace` and `real` a number, flag letter or word in a file can mean."""
    if code == IMPOSSIBLE or re.fullmatch("[A-Z]", code):
        return ["missing", "real"]
    if code == UNREADABLE:
        return ["missing"]
    return ["missing", "trace"] if parse_number(code) is None else list(_MEANING_LABELS)


def _is_common_missing_code(values: Floats) -> NDArray[np.bool_]:
    is_code: NDArray[np.bool_] = _ALL_CODES.take(np.searchsorted(_ALL_CODES, values), mode="clip") == values
    return is_code


def _negative_suspects(
    distinct: Floats, counts: Counts, below: int, quantity: Quantity
) -> list[tuple[float, str]]:
    """Return the negative values that look like missing codes, each with the reason."""
    # What is truly below zero, such as a tidal flow or a frost, takes many values and joins on to the rest.
    if not below:
        return []
    lows = list(zip(distinct[:below].tolist(), counts[:below].tolist(), strict=True))
    if quantity == "flow" and below <= _MOST_CODES:
        return [(value, "the other flows are not negative") for value, _ in lows]
    if quantity == "rain":
        # One stray is left out with a warning, as are the small negatives of a model or a weighing gauge.
        few = below <= _MOST_CODES
        return [(v, "rain cannot be negative") for v, count in lows if count > 1 and (few or v <= -1)]
    if distinct.size < 8 or lows[0][1] < 2:
        return []
    lowest, following, highest = distinct[[0, 1, -1]].tolist()
    alone = below == 1 and lowest <= -1 and quantity in ("unknown", "evaporation")
    apart = following - lowest > (highest - following) / 2
    return [(lowest, "lies apart from all other values")] if alone or apart else []


def _high_suspects(distinct: Floats, counts: Counts) -> list[tuple[float, str]]:
    """Return a value far above the rest that looks like a code: a true extreme does not recur exactly."""
    for top in range(min(_MOST_CODES, distinct.size - 5), 0, -1):
        value, before = distinct[-top], distinct[-top - 1]
        repeats = counts[-top] > 1 and distinct.size > 10
        if (value > 3 * before and repeats) or (value > max(2 * before, 700) and value in _AMBIGUOUS_CODES):
            return [(float(value), f"the next value below it is {before:g}")]
    return []


def _frequent_suspects(distinct: Floats, counts: Counts) -> list[tuple[float, str]]:
    """Return codes such as 99.9 that lie among the real values but occur too often to be real."""
    suspects = []
    for at in (_is_common_missing_code(distinct) & (counts > 2)).nonzero()[0] if distinct.size > 10 else ():
        start, stop = np.searchsorted(distinct, distinct[at] * np.array([0.75, 1.25]))
        if 2 * counts[at] > counts[start:stop].sum() + 2:
            suspects.append((float(distinct[at]), "is more common than all values near it together"))
    return suspects
