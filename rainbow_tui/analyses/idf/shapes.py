"""Describe how the heaviest rain grows within a day, and infer the depths that a gauge cannot measure.

`scripts/short_durations.py` tunes the constants on half of the reference gauges, and tests them on the rest.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from statistics import NormalDist
from typing import Literal

import numpy as np

from rainbow_tui.engine.dated.periods import DAY, HOUR
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frozen import frozen

SHORTEST_INFERRED = 5
UNKNOWN = "unknown"
CENTRAL_RATIO = 0.43
# This spans the wettest coasts and the driest interiors. Senegal, at about 0.64, lies inside too.
USUAL_RATIOS = (0.15, 0.65)
OFFSET_MINUTES = 60.0
TAIL_EXPONENT = 0.02

# Each error is the standard deviation of a logarithm. These remain when a gauge's own ratio is known.
_SHAPE_ERRORS = {5: 0.16, 15: 0.13, 30: 0.10, HOUR: 0.07, 12 * HOUR: 0.06, DAY: 0.0}
# A ratio from a gauge within 100 km is off by the first. One that is stated for the place should do better.
_NEARBY_RATIO_ERROR, _STATED_RATIO_ERROR = 0.14, 0.11
# The ratio of a single year is off by this. The error of a nearby gauge was measured on so many years.
_YEARLY_RATIO_ERROR, _NEARBY_YEARS = 0.39, 30

ShareCurve = Callable[[float], float]
"""This gives the depth in so many minutes as a share of the depth in 24 hours."""


@frozen()
class DayShape:
    """This says which share of the 24-hour depth falls in a shorter duration, and how well that is known."""

    source: Literal["ratio", "unknown", "gauge", "rule"]
    share: ShareCurve
    ratio_errors: tuple[float, float]
    """These are the errors of the ratio, downwards and upwards."""
    name: str = ""
    """This names the rule or the recording gauge."""
    correction: str = "hershfield"
    """This names the correction that takes daily readings to 24 hours, unless the user names another."""

    @property
    def ratio(self) -> float:
        """The mean yearly maximum in 60 minutes, over that in 24 hours."""
        return self.share(HOUR)

    def share_at(self, minutes: float, return_period: float) -> float:
        """Return the share in storms of a return period. A rule takes no account of that."""
        if self.source == "rule":
            return self.share(minutes)
        return rare_storm_share(self.share(minutes), return_period)


def typical_share(ratio: float, minutes: float, offset: float = OFFSET_MINUTES) -> float:
    """Return the share of the 24-hour depth in so many minutes, where that of an hour is `ratio`."""
    # Short storms level off over more minutes. The second term keeps the depth rising at any ratio under 1.
    theta = min(offset * ratio**3, 25 * (1 - ratio))
    exponent = math.log(ratio * DAY / HOUR) / math.log((DAY + theta) / (HOUR + theta))
    return float(minutes / DAY * ((DAY + theta) / (minutes + theta)) ** exponent)


def rare_storm_share(share: float, return_period: float, exponent: float = TAIL_EXPONENT) -> float:
    """Raise a typical year's share for a rare storm, as short rain has a heavier tail than long rain."""
    # The gauges say nothing of storms beyond 100 years.
    return float(share ** ((min(max(return_period, 2), 100) / 2) ** -exponent))


def interpolate_in_logs(known: Mapping[int, float], minutes: float) -> float:
    """Read a value between durations, on the straight lines that join them on logarithmic axes."""
    durations, values = np.array(sorted(known.items())).T
    if minutes in durations or not ((values > 0) & np.isfinite(values)).all():
        return float(np.interp(minutes, durations, values))
    return float(np.exp(np.interp(np.log(minutes), np.log(durations), np.log(values))))


def _power_law_share(exponent: float, minutes: float) -> float:
    return float((minutes / DAY) ** exponent)


def _rule_shape(name: str, share: ShareCurve) -> DayShape:
    return DayShape("rule", share, (_STATED_RATIO_ERROR, _STATED_RATIO_ERROR), name)


_CETESB_SHARES = {5: 0.106, 10: 0.168, 15: 0.218, 20: 0.252, 25: 0.283, 30: 0.311} | {
    hours * HOUR: share for hours, share in {1: 0.42, 6: 0.72, 8: 0.78, 10: 0.82, 12: 0.85, 24: 1.0}.items()
}
RULES = {
    "one-third": _rule_shape("one-third", partial(_power_law_share, 1 / 3)),
    "dyck-peschke": _rule_shape("Dyck-Peschke", partial(_power_law_share, 1 / 4)),
    "cetesb": replace(
        _rule_shape("CETESB", partial(interpolate_in_logs, _CETESB_SHARES)), correction="cetesb"
    ),
}
UNKNOWN_SHAPE = DayShape(
    "unknown",
    partial(typical_share, CENTRAL_RATIO),
    (math.log(CENTRAL_RATIO / USUAL_RATIOS[0]) / 1.96, math.log(USUAL_RATIOS[1] / CENTRAL_RATIO) / 1.96),
)


def shape_from_ratio(ratio: float | str) -> DayShape:
    """Make the shape for a stated ratio of the 1-hour to the 24-hour depth, which may be `unknown`."""
    if isinstance(ratio, str):
        return UNKNOWN_SHAPE
    if not HOUR / DAY < ratio < 1:
        raise RainbowError(
            f"Rain cannot have a ratio of {ratio:g}: the wettest hour holds more than 1/24 (0.042) of the "
            "wettest 24 hours, and less than all of it. Give a fraction, such as 0.4."
        )
    return DayShape("ratio", partial(typical_share, ratio), (_STATED_RATIO_ERROR, _STATED_RATIO_ERROR))


def shape_from_shares(shares: Mapping[int, float], years: int, name: str) -> DayShape:
    """Make the shape of a recording gauge from its shares. Below them, the typical shape goes on."""
    known = {DAY: 1.0}
    for minutes in sorted(shares.keys() - {DAY}, reverse=True):
        # Means over different years can be out of order. The depth must rise, and the intensity fall.
        longer = min(known)
        lowest, highest = (known[longer] * (minutes / longer) ** slope for slope in (0.99, 0.01))
        known[minutes] = min(max(shares[minutes], lowest), highest)
    shortest = min(known)
    # The ratio is the one whose typical shape passes through the gauge's share nearest below an hour.
    trials = np.linspace(0.05, 0.99, 189).tolist()
    nearest = max(shortest, HOUR)
    through = [typical_share(trial, nearest) for trial in trials]
    ratio = float(np.interp(interpolate_in_logs(known, nearest), through, trials))

    def share(minutes: float) -> float:
        if minutes >= shortest:
            return interpolate_in_logs(known, minutes)
        return known[shortest] * typical_share(ratio, minutes) / typical_share(ratio, shortest)

    sampling = _YEARLY_RATIO_ERROR * math.sqrt(max(1 / years - 1 / _NEARBY_YEARS, 0))
    error = math.hypot(_NEARBY_RATIO_ERROR, sampling)
    return DayShape("gauge", share, (error, error), name)


def infer_depth(
    shape: DayShape, measured: Estimate, duration: int, minutes: int, confidence: float
) -> Estimate:
    """Infer the depth in so many minutes from that measured in a longer duration, with the step's error."""
    period = measured.return_period
    share = shape.share_at(minutes, period) / shape.share_at(duration, period)
    depth = replace(measured.converted(lambda value: value * share), standard_error=None, design_value=None)
    if depth.lower is None or depth.upper is None or measured.upper is None or not 0 < depth.value < math.inf:
        return depth
    quantile = NormalDist().inv_cdf(0.5 + confidence / 200)
    down, up = (quantile * _step_error(minutes, ratio_error) for ratio_error in shape.ratio_errors)
    # The errors of the record and of the step are independent, so their logarithms add in squares.
    below = math.log(depth.value / depth.lower) if depth.lower > 0 else math.inf
    lower = depth.value * math.exp(-math.hypot(below, down))
    upper = depth.value * math.exp(math.hypot(math.log(depth.upper / depth.value), up))
    if shape.source == "rule":
        # That a client demands a rule says nothing of the rain, so the ratio is still unknown.
        anywhere = infer_depth(UNKNOWN_SHAPE, measured, duration, minutes, confidence)
        assert anywhere.lower is not None and anywhere.upper is not None
        lower, upper = min(lower, anywhere.lower), max(upper, anywhere.upper)
    return replace(depth, lower=lower, upper=min(upper, measured.upper))


def _step_error(minutes: int, ratio_error: float) -> float:
    """Return the error of an inferred depth. The ratio matters in full up to an hour, and less beyond."""
    shape_error = np.interp(np.log(minutes), np.log(list(_SHAPE_ERRORS)), list(_SHAPE_ERRORS.values()))
    weight = min(math.log(DAY / minutes) / math.log(DAY / HOUR), 1)
    return math.hypot(shape_error, weight * ratio_error)
