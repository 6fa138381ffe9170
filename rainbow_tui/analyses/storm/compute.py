"""Compute a design storm from the depths that IDF curves give."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from rainbow_tui.analyses.idf.compute import DEPTH_RAISED, RISING_INTENSITY, IdfResult
from rainbow_tui.analyses.idf.gauge import Gauge
from rainbow_tui.analyses.idf.inference import unused_shape_warnings
from rainbow_tui.analyses.idf.maxima import USUAL_DAYS, USUAL_DURATIONS, duration_to_fit
from rainbow_tui.analyses.idf.shapes import SHORTEST_INFERRED, interpolate_in_logs
from rainbow_tui.analyses.storm.blocks import Pattern, alternating_blocks, pattern_blocks
from rainbow_tui.analyses.storm.request import StormRequest
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.dated.periods import DAY, duration_text
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import RECOMMENDED, Model

_CUT_TO_STORM = NoticeType(
    "depth_cut",
    "caution",
    "A shorter duration has more rain than the whole storm",
    "The fitted depth in {duration} is {percent:.1f} % above that of the whole storm, and was cut to it. "
    "An IDF table with both durations gives the larger depth for each. Try a storm of {duration} too.",
)
_CUT_DEEPLY = replace(_CUT_TO_STORM, severity="grave")
_DEEP_CUT_PERCENT = 10
_WIDE_GAP = NoticeType(
    "wide_interpolation",
    "caution",
    "Depths are interpolated between durations that lie far apart",
    "The maxima have no duration between {shorter} and {longer}, so those depths are interpolated. They "
    "can be a fifth too low or more, and the interval does not allow for that.",
)
# Services publish 1 and 6 hours with nothing between them, and the curve is nearly straight there.
_WIDEST_USUAL_GAP = 6
_LIKE_A_FRACTION = NoticeType(
    "percent_like_fraction",
    "grave",
    "A percentage looks like a fraction",
    "{option} is in percent, so {value:g} means {value:g} %. If you meant a fraction or a factor, change it.",
)
_UNFINISHED_PATTERN = NoticeType(
    "pattern_scaled",
    "caution",
    "The pattern ends at neither 1 nor 100",
    "The pattern in {name} ends at {last:g}, which is taken as the whole storm. Check that it is complete.",
)


@frozen(eq=False)
class DesignStorm:
    request: StormRequest
    blocks: tuple[float, ...]
    """These are the depths of the blocks, in time order."""
    point_depth: Estimate
    """This is the depth before the areal reduction and the uplift."""
    pattern: Pattern | None
    whole: IdfResult
    """This gives the depth of the storm's length, or those of the two durations around it."""
    parts: IdfResult | None
    """This gives the depths of shorter durations, if the blocks need them."""
    warnings: tuple[Notice, ...]

    @property
    def block(self) -> int:
        """The length of a block in minutes."""
        return self.request.length // len(self.blocks)

    @property
    def depth(self) -> Estimate:
        return self.point_depth.converted(lambda value: value * self.request.depth_factor)

    @property
    def depth_source(self) -> Literal["measured", "inferred", "interpolated"]:
        if len(self.whole.curves) > 1:
            return "interpolated"
        return "inferred" if self.whole.shape else "measured"

    @property
    def inferring(self) -> IdfResult | None:
        """The curves in which durations were inferred, if the depth or the blocks needed any."""
        return next((idf for idf in (self.whole, self.parts) if idf and idf.shape), None)

    @property
    def notes(self) -> tuple[str, ...]:
        return (self.inferring or self.whole).maxima.notes

    @property
    def samples_to_check(self) -> list[SampleToCheck]:
        """The maxima behind the depth, those behind the largest block, and those of a gauge nearby."""
        peak = self.parts.fitted[:1] if self.parts else ()
        curves = {curve.minutes: curve for curve in (*peak, *self.whole.fitted)}
        nearby = self.inferring.other_samples if self.inferring else ()
        return [*(curve.sample_to_check for curve in curves.values()), *nearby]


def durations_to_measure(request: StormRequest, step: int) -> list[int]:
    """List the durations of a record's maxima that a storm can need."""
    below, above = (rounded(request.length / step) * step for rounded in (math.floor, math.ceil))
    candidates = {step, 2 * step, request.block or step, below, above, *USUAL_DURATIONS, *USUAL_DAYS}
    return sorted(minutes for minutes in candidates if 0 < minutes <= above and minutes % step == 0)


def design_storm(gauge: Gauge, request: StormRequest, pattern: Pattern | None = None) -> DesignStorm:
    """Make the storm from the gauge's recommended depths, as a pattern or else as alternating blocks."""
    asked = replace(gauge.settings.request, return_periods=(request.return_period,))
    gauge = replace(gauge, settings=replace(gauge.settings, model=Model(RECOMMENDED), request=asked))
    step = gauge.maxima.shortest
    around = _durations_around(request.length, list(gauge.maxima.by_duration))
    whole = gauge.limited_to(around).fit_curves()
    point_depth = _depth_at(whole, request.length)
    if not math.isfinite(point_depth.value):
        raise FitError(
            f"The record gives no finite depth for a return period of {request.return_period:g} years."
        )

    # A recording gauge gives blocks that it measured. A daily one can give no useful storm in that way.
    is_measured = not pattern and step < DAY and step <= request.length
    block = request.block_for(step if is_measured else SHORTEST_INFERRED)
    count = request.length // block
    # A pattern needs only the depth of the whole storm.
    needed = [request.length] if pattern else list(range(block, request.length + 1, block))
    parts = (
        _fit_shorter_durations(replace(gauge, correction=whole.correction), needed) if needed[1:] else None
    )
    known = {row.duration_minutes: row.depth.value for row in (parts.rows if parts else ())}
    known[request.length] = point_depth.value
    if pattern:
        blocks = pattern_blocks(pattern, point_depth.value, count)
    else:
        depths = np.array([interpolate_in_logs(known, minutes) for minutes in needed])
        blocks = alternating_blocks(depths, request.peak_percent)

    warnings = (
        *_curve_warnings(whole, parts),
        *_cut_warnings(known, point_depth.value),
        *_gap_warnings(list(gauge.maxima.by_duration), needed),
        *_input_warnings(request, pattern),
        *unused_shape_warnings(gauge.shape, gauge.maxima, needed[0]),
    )
    scaled = tuple((blocks * request.depth_factor).tolist())
    return DesignStorm(request, scaled, point_depth, pattern, whole, parts, warnings)


def _durations_around(length: int, measured: Sequence[int]) -> list[int]:
    """Return the length itself if IDF curves give its depth, and else the measured durations beside it."""
    if duration_to_fit(length, min(measured)) in measured:
        return [length]
    if not min(measured) < length < max(measured):
        raise RainbowError(
            f"A storm of {duration_text(length)} is beyond these maxima, which are of "
            f"{list_names([duration_text(each) for each in measured], 12)}. Change "
            + remedy("length")
            + ", or use the dated record that they were made from."
        )
    return [max(each for each in measured if each < length), min(each for each in measured if each > length)]


def _depth_at(idf: IdfResult, minutes: int) -> Estimate:
    """Read the depth and its limits from the curves, between their durations if need be."""
    depth = idf.rows[0].depth
    if len(idf.rows) == 1:
        return depth
    between: dict[str, Any] = {
        name: interpolate_in_logs(
            {row.duration_minutes: getattr(row.depth, name) for row in idf.rows}, minutes
        )
        for name in ("value", "lower", "upper")
        if all(getattr(row.depth, name) is not None for row in idf.rows)
    }
    return replace(depth, standard_error=None, **between)


def _fit_shorter_durations(gauge: Gauge, ends: Sequence[int]) -> IdfResult:
    """Fit the durations between a block and the whole storm. Their values will do, without intervals."""
    measured = list(gauge.maxima.by_duration)
    first = _durations_around(ends[0], measured)[0]
    durations = [end for end in ends[:-1] if end < measured[0]]
    durations += [each for each in measured if first <= each < ends[-1]]
    settings = replace(gauge.settings, request=replace(gauge.settings.request, resamples=0))
    return replace(gauge, settings=settings).limited_to(durations).fit_curves()


def _curve_warnings(whole: IdfResult, parts: IdfResult | None) -> list[Notice]:
    """Take the warnings of the storm's depth, and those of other kinds that only its parts have."""
    said = {warning.code for warning in whole.warnings}
    more = [warning for warning in (parts.warnings if parts else ()) if warning.code not in said]
    # The blocks are put in order whatever the curves do.
    return [each for each in (*more, *whole.warnings) if each.code not in (DEPTH_RAISED, RISING_INTENSITY)]


def _cut_warnings(depths: Mapping[int, float], whole: float) -> list[Notice]:
    """Warn if the fit of a shorter duration has more rain than the whole storm."""
    minutes = max(depths, key=depths.__getitem__)
    if not 0 < whole < depths[minutes]:
        return []
    percent = 100 * (depths[minutes] / whole - 1)
    notice = _CUT_DEEPLY if percent > _DEEP_CUT_PERCENT else _CUT_TO_STORM
    return [notice(duration=duration_text(minutes), percent=percent)]


def _gap_warnings(measured: Sequence[int], needed: Sequence[int]) -> list[Notice]:
    return [
        _WIDE_GAP(shorter=duration_text(shorter), longer=duration_text(longer))
        for shorter, longer in pairwise(measured)
        if longer > _WIDEST_USUAL_GAP * shorter and any(shorter < minutes < longer for minutes in needed)
    ]


def _input_warnings(request: StormRequest, pattern: Pattern | None) -> list[Notice]:
    percents = {"peak": request.peak_percent, "uplift": request.uplift_percent}
    warnings = [
        _LIKE_A_FRACTION(option=remedy(name), value=value)
        for name, value in percents.items()
        if 0 < value < 2
    ]
    if pattern and not any(math.isclose(pattern.last_depth, whole, rel_tol=0.005) for whole in (1, 100)):
        warnings.append(_UNFINISHED_PATTERN(name=pattern.name, last=pattern.last_depth))
    return warnings
