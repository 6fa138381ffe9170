"""Round an estimate to the digits that its interval supports."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from rainbow_tui.engine.checks.sample_to_check import HeadlineValue
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name
from rainbow_tui.engine.messages import decimals_for, rounded_text
from rainbow_tui.engine.settings import Selection

# No float has more decimals than this.
MOST_DECIMALS = 324


def interval_width(estimate: Estimate) -> float:
    """Return the width of an estimate's interval. Its value stands in for a missing or infinite limit."""
    lower, upper = (
        limit if limit is not None and math.isfinite(limit) else estimate.value
        for limit in (estimate.lower, estimate.upper)
    )
    return upper - lower if math.isfinite(upper - lower) else 0.0


def supported_decimals(figure: float, estimate: Estimate) -> int:
    """Return the decimals to which an estimate's value or limit is rounded: -1 means tens, -2 hundreds.

    The step is a tenth to a hundredth of the interval. Without an interval, three digits are kept.
    """
    if not figure or not math.isfinite(figure):
        return 0
    if abs(figure) < 0.001 * abs(estimate.value) < math.inf:
        # A limit that is as good as zero takes the value's digits, and so does not read as 4.000e-13.
        figure = estimate.value
    magnitude = math.floor(math.log10(abs(figure)))
    if (width := interval_width(estimate)) <= 0:
        return 2 - magnitude
    decimals = 1 - math.floor(math.log10(width))
    # However wide the interval, a small quantity that cannot be negative keeps two digits of its own.
    return max(decimals, 1 - magnitude) if (estimate.lower or 0) >= 0 else decimals


def round_estimate(estimate: Estimate, most_decimals: int = MOST_DECIMALS) -> Estimate:
    """Round an estimate's value to the digits that its interval supports, and its limits outwards."""

    def round_outwards(limit: float | None, direction: int) -> float | None:
        if limit is None:
            return None
        decimals = min(supported_decimals(limit, estimate), most_decimals)
        nearest = round(limit, decimals)
        if (limit - nearest) * direction > 0:
            return round(nearest + direction * 10.0**-decimals, decimals)
        return nearest

    value = round(estimate.value, min(supported_decimals(estimate.value, estimate), most_decimals))
    lower, upper = round_outwards(estimate.lower, -1), round_outwards(estimate.upper, 1)
    return replace(estimate, value=value, lower=lower, upper=upper)


def text_like(estimate: Estimate, observed: Sequence[float], figure: float) -> str:
    """Write a figure in the digits of this estimate's interval, or with none as finely as the values."""
    decimals = supported_decimals(figure, estimate)
    if observed and not interval_width(estimate):
        decimals = max(decimals, decimals_for(observed))
    return rounded_text(figure, decimals)


def headline_as_shown(
    estimate: Estimate, recompute: Callable[[Selection], float], observed: Sequence[float] = ()
) -> HeadlineValue:
    """Give an estimate to the shared checks, so that their warnings quote it in the digits of the page."""
    name, to_text = estimate_name(estimate), partial(text_like, estimate, observed)
    return HeadlineValue(name, estimate.value, recompute, to_text, estimate.exceedance_percent)
