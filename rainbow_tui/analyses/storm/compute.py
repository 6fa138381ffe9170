"""Compute a design storm from the depths that IDF curves give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from rainbow_tui.analyses.idf.compute import DEPTH_RAISED, RISING_INTENSITY, IdfResult
from rainbow_tui.analyses.idf.gauge import Gauge
from rainbow_tui.analyses.idf.inference import require_shape, unused_shape_warning
from rainbow_tui.analyses.idf.maxima import USUAL_DAYS, USUAL_DURATIONS
from rainbow_tui.analyses.idf.shapes import SHORTEST_INFERRED, interpolate_in_logs
from rainbow_tui.analyses.storm.blocks import Pattern, alternating_blocks, pattern_blocks
from rainbow_tui.analyses.storm.request import StormRequest
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.dated.periods import DAY, duration_text
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.messages import list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import RECOMMENDED, Model

_CUT_TO_STORM = NoticeType(
    "depth_cut",
    "caution",
    "A shorter duration has more rain than the whole storm",
    "The fitted depth in {durations} is above that of the whole storm, and was cut to it. Try a storm of "
    "that length too.",
)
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


@dataclass(frozen=True, eq=False)
class DesignStorm:
    request: StormRequest
    block: int
    """This is the length of a block in minutes."""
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
    # A recording gauge gives blocks that it measured. A daily one can give no useful storm in that way.
    is_measured = not pattern and step < DAY and step <= request.length
    block = request.block_for(step if is_measured else SHORTEST_INFERRED)
    ends = range(block, request.length + 1, block)
    around = _durations_around(request.length, list(gauge.maxima.by_duration))
    for needed in (request.length, request.length if pattern else block):
        if needed < step:
            require_shape(gauge.shape, needed, step)

    whole = gauge.limited_to(around).fit_curves()
    point_depth = _depth_at(whole, request.length)
    if not math.isfinite(point_depth.value):
        raise FitError(
            f"The record gives no finite depth for a return period of {request.return_period:g} years."
        )
    parts = None if pattern or len(ends) == 1 else _fit_shorter_durations(gauge, ends)
    known = {row.duration_minutes: row.depth.value for row in (parts.rows if parts else ())}
    known[request.length] = point_depth.value
    if pattern:
        blocks = pattern_blocks(pattern, point_depth.value, len(ends))
    else:
        blocks = alternating_blocks(
            np.array([interpolate_in_logs(known, end) for end in ends]), request.peak_percent
        )

    warnings = [*_curve_warnings(whole, parts), *_input_warnings(request, pattern)]
    if larger := [duration_text(minutes) for minutes, depth in known.items() if depth > point_depth.value]:
        warnings.append(_CUT_TO_STORM(durations=list_names(larger)))
    if gauge.shape and gauge.limited_to([request.length if pattern else block]).ignores_shape:
        warnings.append(unused_shape_warning(gauge.shape))
    scaled = tuple((blocks * request.depth_factor).tolist())
    return DesignStorm(request, block, scaled, point_depth, pattern, whole, parts, tuple(warnings))


def _durations_around(length: int, measured: Sequence[int]) -> list[int]:
    """Return the length itself if IDF curves give its depth, and else the measured durations beside it."""
    if length in measured or length < min(measured) <= DAY:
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


def _fit_shorter_durations(gauge: Gauge, ends: range) -> IdfResult:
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
    return [each for each in (*whole.warnings, *more) if each.code not in (DEPTH_RAISED, RISING_INTENSITY)]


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
