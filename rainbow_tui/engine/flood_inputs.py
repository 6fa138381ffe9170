"""What is known of a river's floods, and the settings of a flood study. It loads no numpy."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen

PeakType = Literal["systematic", "historical", "below-threshold"]
Skew = Literal["station", "weighted", "regional"]
Weighting = Literal["hwn", "inv"]

_LARGEST_FLOW = 1e30
WEIGHTINGS: dict[Weighting, str] = {
    "hwn": "allows for censored years, as PeakFQ does from version 7.5",
    "inv": "by inverse mean square errors, as PeakFQ did up to version 7.4",
}


def format_flow(flow: float) -> str:
    """Format a flow that someone stated, keeping all its digits."""
    return f"{flow:,.10g}"


def format_year_span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def _check_flow_range(low: float, high: float, what: str) -> None:
    """Raise an error unless two flows are zero or more, in rising order and of a believable size."""
    if not (low >= 0 and high >= 0):
        raise RainbowError(f"{what} must be 0 or more, not {format_flow(high if low >= 0 else low)}.")
    if low > high:
        raise RainbowError(
            f"{what} runs from {format_flow(low)} down to {format_flow(high)}: put the lower first."
        )
    if any(0 < flow < 1 / _LARGEST_FLOW or _LARGEST_FLOW < flow < math.inf for flow in (low, high)):
        raise RainbowError(f"{what} must lie between {1 / _LARGEST_FLOW:g} and {_LARGEST_FLOW:g}.")


@dataclass(frozen=True, order=True)
class AnnualPeak:
    """A water year's largest flow, which lay from `low` to `high`. The two are equal if it was measured."""

    year: int
    low: float
    high: float
    kind: PeakType = "systematic"
    """A systematic peak comes from a gauge, which records a year whatever its size."""

    def __post_init__(self) -> None:
        _check_flow_range(self.low, self.high, f"The flow of {self.year}")
        if math.isinf(self.low):
            raise RainbowError(f"The flow of {self.year} is infinite.")

    @property
    def is_exact(self) -> bool:
        return self.low == self.high

    @property
    def is_unknown(self) -> bool:
        return self.low == 0 and math.isinf(self.high)

    @property
    def is_upper_limit(self) -> bool:
        """Whether the peak is known only to be below some flow."""
        return self.low == 0 < self.high

    @property
    def size(self) -> float:
        """One flow to rank and draw the peak by: its range's geometric mean, or the end that is known."""
        if self.is_exact or math.isinf(self.high):
            return self.low
        return math.sqrt(self.low * self.high) or self.high

    @property
    def flow_text(self) -> str:
        """The flow or its range in words, as `5,000`, `over 5,000` or `5,000 to 6,000`."""
        low, high = format_flow(self.low), format_flow(self.high)
        if self.is_exact:
            return low
        if math.isinf(self.high):
            return f"over {low}" if self.low else "unknown"
        return f"{low} to {high}" if self.low else f"under {high}"


@dataclass(frozen=True, order=True)
class Threshold:
    """A perception threshold: in these years any flood from `low` to `high` would have been recorded."""

    first: int
    last: int
    low: float
    """It is infinite where no flood would have been recorded."""
    high: float = math.inf

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise RainbowError(f"A period starts in {self.first}, after its end in {self.last}.")
        _check_flow_range(self.low, self.high, f"The threshold of {self.span}")

    @property
    def years(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def span(self) -> str:
        return format_year_span(self.first, self.last)

    @property
    def period_phrase(self) -> str:
        return f"in {self.first}" if self.first == self.last else f"from {self.first} to {self.last}"

    @property
    def can_miss_floods(self) -> bool:
        return self.low > 0 or self.high < math.inf

    def describe(self, unit: str) -> str:
        """Say which floods would have been recorded and when, with no capital letter or full stop."""
        if math.isinf(self.low):
            return f"{self.period_phrase}, nothing is known"
        sizes = [f"above {format_flow(self.low)}"] if self.low > 0 else []
        if math.isfinite(self.high):
            sizes.append(f"up to {format_flow(self.high)}")
        size = f" {' and '.join(sizes)} {unit}".rstrip() if sizes else ""
        return f"{self.period_phrase}, any flood{size} would have been recorded"


@frozen()
class FloodSettings:
    """The user's choices for a flood study. None leaves one to the specification file, or to the default."""

    historical: tuple[AnnualPeak, ...] = ()
    threshold: tuple[Threshold, ...] = ()
    """These and the historical floods override the file's own history in the same years."""
    skew: Skew | None = None
    """The default is weighted if there is a regional skew, and otherwise the station's."""
    regional_skew: float | None = None
    regional_skew_mse: float | None = None
    skew_weighting: Weighting | None = None
    low_outlier_threshold: float | Literal["mgbt"] | None = None
    """This is a flow, or by default the multiple Grubbs-Beck test. With 0, only zeros are censored."""
    keep_regulated: bool | None = None

    def __post_init__(self) -> None:
        if self.skew not in (None, *get_args(Skew)):
            raise RainbowError(f"The skew must be station, weighted or regional, not {self.skew}.")
        if self.skew_weighting not in (None, *WEIGHTINGS):
            raise RainbowError(f"The skew weighting must be hwn or inv, not {self.skew_weighting}.")
        if self.regional_skew is not None and not -1.41 <= self.regional_skew <= 3:
            raise RainbowError(f"The regional skew must lie between -1.41 and 3, not {self.regional_skew:g}.")
        if self.regional_skew_mse is not None and not 0 <= self.regional_skew_mse <= 1e10:
            raise RainbowError(
                f"The regional skew's mean square error must be 0 or more, not {self.regional_skew_mse:g}."
            )
        if isinstance(fixed := self.low_outlier_threshold, int | float):
            _check_flow_range(fixed, fixed, "The low-outlier threshold")
        elif fixed not in (None, "mgbt"):
            raise RainbowError(f"The low-outlier threshold must be a flow or mgbt, not {fixed}.")


# These are the codes of notices about peaks that only a flood study can use properly.
HISTORIC_PEAKS_LEFT_OUT = "historic_peaks_left_out"
UNUSED_HISTORY = "unused_history"
HISTORIC_PEAKS_KEPT = "historic_peaks_kept"
INEXACT_PEAKS_LEFT_OUT = "inexact_peaks_left_out"


@frozen()
class FloodFacts:
    """What a file of floods says beyond the gauged values of its series."""

    peaks: tuple[AnnualPeak, ...] = ()
    """These are historical floods, and gauged years known only as a range, which replace the year's value."""
    thresholds: tuple[Threshold, ...] = ()
    regulated: tuple[int, ...] = ()
    """These are the years of regulated or urban peaks."""
    settings: FloodSettings = field(default_factory=FloodSettings)
    confidence: float | None = None
    """The confidence level is in percent."""
    position_constant: float = 0.0
    answered: tuple[str, ...] = ()
    """Files of format 2 have no warning codes, so they list the warnings that a flood study can drop."""
