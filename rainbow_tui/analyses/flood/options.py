"""The options of a flood study. Each sets the field of `FloodSettings` that has its name."""

import math
import re
from collections.abc import Callable

from rainbow_tui.engine.errors import OptionError, RainbowError
from rainbow_tui.engine.flood_inputs import AnnualPeak, Threshold
from rainbow_tui.options.option import Option
from rainbow_tui.options.typed import parse_typed_number
from rainbow_tui.options.value_types import (
    ValueType,
    choice_type,
    number_or_word_type,
    number_type,
    switch_type,
)
from rainbow_tui.views.page.numbers import exact_text

UNKNOWN = "unknown"
_YEAR_SPAN = re.compile(r"(-?[0-9]{1,9})(?:\s*(?:-|–|to|\s)\s*(-?[0-9]{1,9}))?")
_FLOW_BOUND = re.compile(r"(over|above|>|under|below|<)\s*(.+)")
_FLOW_RANGE = re.compile(r"(.*[0-9.])\s*(?:-|–|to)\s*(.+)")


def parse_year_span(text: str) -> tuple[int, int]:
    if not (match := _YEAR_SPAN.fullmatch(text.strip())):
        raise OptionError(f"{text!r} is not a year, or a run of years such as 1890-1929.")
    return int(match[1]), int(match[2] or match[1])


def _parse_flow(text: str) -> float:
    return math.inf if text == "inf" else parse_typed_number(text)


def _parse_flow_range(text: str) -> tuple[float, float | None]:
    """Parse one flow, a range or a bound such as `over 500`. The upper end is None for a single flow."""
    text = text.strip().lower()
    if match := _FLOW_BOUND.fullmatch(text):
        flow = _parse_flow(match[2])
        return (flow, math.inf) if match[1] in ("over", "above", ">") else (0.0, flow)
    if match := _FLOW_RANGE.fullmatch(text):
        return _parse_flow(match[1].strip()), _parse_flow(match[2])
    return _parse_flow(text), None


def parse_historical_flood(year: int, text: str) -> AnnualPeak:
    low, high = (0.0, math.inf) if text.strip().lower() == UNKNOWN else _parse_flow_range(text)
    if low == 0 and not high:
        raise OptionError("A historical flood has a flow above 0.")
    return AnnualPeak(year, low, low if high is None else high, "historical")


def parse_perception_threshold(first: int, last: int, text: str) -> Threshold:
    low, high = (math.inf, None) if text.strip().lower() == UNKNOWN else _parse_flow_range(text)
    return Threshold(first, last, low, math.inf if high is None else high)


def format_flood_flows(flood: AnnualPeak) -> str:
    """Write a historical flood's flow or range as the user would type it."""
    upper = "" if flood.is_exact else f"-{exact_text(flood.high)}"
    return UNKNOWN if flood.is_unknown else exact_text(flood.low) + upper


def format_threshold_flows(threshold: Threshold) -> str:
    """Write a perception threshold's flow or range as the user would type it."""
    upper = f"-{exact_text(threshold.high)}" if math.isfinite(threshold.high) else ""
    return UNKNOWN if math.isinf(threshold.low) else exact_text(threshold.low) + upper


def _years_and_flow_parser(example: str, make: Callable[[int, int, str], object]) -> Callable[[str], object]:
    """Make a parser for text of the form YEARS:FLOW, which passes the two parts to `make`."""

    def parse(text: str) -> object:
        # A dictionary in Python gives the sign =.
        years, *flows = re.split("[:=]", text, maxsplit=1)
        if not flows:
            raise OptionError(f"{text!r} should have the form {example}.")
        try:
            return make(*parse_year_span(years), flows[0])
        except RainbowError as error:
            raise OptionError(str(error)) from None

    return parse


def _parse_single_year_flood(first: int, last: int, text: str) -> AnnualPeak:
    if first != last:
        raise OptionError(f"A flood has one year, not {first}-{last}.")
    return parse_historical_flood(first, text)


HISTORICAL = Option(
    "historical",
    "Historical floods",
    ValueType(
        "YEAR:FLOW",
        _years_and_flow_parser("1897:25000", _parse_single_year_flood),
        lambda flood: f"{flood.year}:{format_flood_flows(flood)}",
        repeated=True,
    ),
    "A flood outside the gauged years, as in 1897:25000, 1864:41000-60000 or 1869:50000-inf.",
)
THRESHOLD = Option(
    "threshold",
    "Thresholds",
    ValueType(
        "YEARS:FLOW",
        _years_and_flow_parser("1890-1929:18000", parse_perception_threshold),
        lambda threshold: f"{threshold.span}:{format_threshold_flows(threshold)}",
        repeated=True,
    ),
    "1890-1929:18000 says that in those years any flood above 18000 would have been recorded.",
)
HISTORY_OPTIONS = (HISTORICAL, THRESHOLD)
FLOOD_METHOD_OPTIONS = (
    Option(
        "skew",
        "Skew",
        choice_type(("station", "weighted", "regional")),
        "From this record, from a regional study, or both, each weighted by its precision.",
        "weighted if there is a regional skew",
    ),
    Option(
        "regional_skew",
        "Regional skew",
        number_type("G"),
        "Of the logarithms, from a regional study.",
        "none",
    ),
    Option(
        "regional_skew_mse",
        "Its mean square error",
        number_type("M"),
        "The square of the regional skew's standard error.",
        "none",
    ),
    Option(
        "skew_weighting",
        "Skew weighting",
        choice_type(("hwn", "inv")),
        "hwn allows for censored years, as PeakFQ does from 7.5. inv is that of PeakFQ up to 7.4.",
        "hwn",
    ),
    Option(
        "low_outlier_threshold",
        "Low outliers below",
        number_or_word_type("FLOW", "mgbt"),
        "Smaller peaks count only as being below this flow. With 0, only dry years do.",
        "the multiple Grubbs-Beck test",
    ),
    Option(
        "keep_regulated",
        "Regulated peaks",
        switch_type("left out", "kept"),
        "Keep the peaks that the USGS marks as regulated or urban (codes 6 and C).",
        default=False,
    ),
)
FLOOD_OPTIONS = (*HISTORY_OPTIONS, *FLOOD_METHOD_OPTIONS)
