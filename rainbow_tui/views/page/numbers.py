"""Numbers and the user's text, formatted for display."""

import math
import re

from rainbow_tui.views.page.blocks import Cell

NO_VALUE = "-"
NO_VALUE_CELL = Cell(NO_VALUE, missing=True)
_SMALLEST_P = 0.001

# These are the C0 and C1 controls, line separators, direction overrides and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def strip_control_characters(text: str) -> str:
    """Remove control characters and line breaks from text, so that it cannot steer a terminal."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0] in "\t\r\n" else "", text)


def number(value: float | None, decimals: int | None = None, *, digits: int = 4) -> str:
    """Write a number with fixed decimals, or else in so many significant digits without trailing zeros."""
    if value is None or math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "inf" if value > 0 else "-inf"
    if abs(value) >= 1e10 or (decimals or 0) > 9 or (decimals is None and 0 < abs(value) < 1e-5):
        return f"{value:.3e}"
    if decimals is not None:
        return f"{value:z.{decimals}f}"
    places = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value:z.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def exact_text(value: float) -> str:
    """Write a number as the user would type it, with no digit lost."""
    return repr(float(value)).removesuffix(".0")


def with_unit(text: str, unit: str) -> str:
    """Append a unit to a number's text, with a × before a unit such as `10^8 m3`."""
    if unit[:1].isdigit():
        return f"{text} × {unit}"
    return f"{text} {unit}" if unit else text


def observed_text(value: float, unit: str) -> str:
    """Write a recorded value with its unit, in all the digits that a gauge gives."""
    return with_unit(number(value, digits=6), unit)


def shown_description(description: str) -> str:
    """Reword a series' description for display. Files and JSON keep its own wording."""
    return description.replace("yearly monthly ", "yearly 1-month ")


def titled(label: str, unit: str) -> str:
    """Write a column or axis title with its unit in brackets."""
    return f"{label} ({unit})" if unit else label


def stacked(label: str, unit: str) -> str:
    """Write a column title with its unit on a second line."""
    return f"{label}\n({unit})" if unit else label


def period_text(years: float) -> str:
    """Write a return period: three digits for a short one, and whole years for a long one."""
    if years > 1e6 * (1 + 1e-9):
        return ">1000000"
    return f"{years:.3g}" if years < 100 else f"{years:.0f}"


def percent_text(percent: float) -> str:
    """Write a probability in percent, with the digits that tell it from 0 and from 100."""
    if 99 < percent < 100:
        return f"{100 - float(f'{100 - percent:.2g}'):.10g}"
    return number(float(f"{percent:.3g}"))


def p_value_text(p_value: float | None) -> str:
    if p_value is None:
        return NO_VALUE
    return f"<{_SMALLEST_P}" if p_value < _SMALLEST_P else f"{p_value:.3f}"


def p_phrase(p_value: float | None, *, at_most: bool = False) -> str:
    """Write a p-value for a sentence, as `p = 0.042` or `p < 0.001`."""
    if p_value is not None and p_value < _SMALLEST_P:
        return f"p < {_SMALLEST_P}"
    return f"p {'≤' if at_most else '='} {p_value_text(p_value)}"


def number_cell(value: float | None, decimals: int | None = None) -> Cell:
    return NO_VALUE_CELL if value is None else Cell(number(value, decimals), value)


def p_value_cell(p_value: float | None) -> Cell:
    return NO_VALUE_CELL if p_value is None else Cell(p_value_text(p_value), p_value)


def capitalised(text: str) -> str:
    """Make the first letter a capital, and leave the others as they are."""
    return text[:1].upper() + text[1:]
