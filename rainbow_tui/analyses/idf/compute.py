"""Compute intensity-duration-frequency and depth-duration-frequency curves."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from rainbow_tui.analyses.idf.formula import ShermanFormula, fit_sherman_formula
from rainbow_tui.analyses.idf.inference import inference_warnings, require_shape
from rainbow_tui.analyses.idf.maxima import DurationMaxima
from rainbow_tui.analyses.idf.shapes import DayShape, infer_depth
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.time_step import FIXED_STEPS
from rainbow_tui.engine.dated.gaps import YEARS_LEFT_OUT
from rainbow_tui.engine.dated.periods import HOUR, duration_label, duration_text
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency.advice import RECOMMENDED_REMEDY, doubtful_rows_notice
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse_sample, with_uncertainty
from rainbow_tui.engine.frequency.design_estimates import design_estimates, design_fit
from rainbow_tui.engine.frequency.estimates import Estimate
from rainbow_tui.engine.frequency.record_length import extrapolation_warnings, short_record_warnings
from rainbow_tui.engine.frequency.rounding import headline_as_shown
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import join_messages, remedy
from rainbow_tui.engine.notices import Notice, NoticeType, merge_by_subject
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.selection import select_sample

IDF_PERIODS = (2.0, 5.0, 10.0, 25.0, 50.0, 100.0)
DEPTH_RAISED = "depth_raised"
RISING_INTENSITY = "rising_intensity"

CORRECTIONS: dict[str, Callable[[int], float]] = {
    "none": lambda steps: 1.0,
    # This is the formula of Weiss (1964).
    "weiss": lambda steps: steps / (steps - 0.125),
    # One reading takes Hershfield's (1961) factor, and more take the table in Linsley, Kohler and Paulhus.
    "hershfield": lambda steps: (1.13, 1.04, 1.03, 1.02, 1.01, 1.0)[bisect_left((1, 2, 4, 8, 24), steps)],
    # The Brazilian rule has a factor of its own for one reading.
    "cetesb": lambda steps: 1.14 if steps == 1 else CORRECTIONS["hershfield"](steps),
}
"""Each gives the factor by which a true maximum exceeds one made of so many readings at fixed times."""
CORRECTION_NAMES = {"weiss": "Weiss", "hershfield": "Hershfield", "cetesb": "CETESB", "none": "none"}

_UNCORRECTED = FIXED_STEPS.with_template(
    "The {step} maxima are single readings at fixed times, which cut storms in two: the true maxima are "
    "about 13 % higher. Allow for that with {correction}."
)
_NOTHING_CORRECTED = NoticeType(
    "nothing_corrected",
    "caution",
    "No duration is corrected",
    "No duration is a whole number of readings of {step}, so none is corrected.",
)
_RAISED = NoticeType(
    DEPTH_RAISED,
    "caution",
    "Some depths were raised to that of a shorter duration",
    "The fitted depth fell as the duration grew, and was raised to that of the shorter duration at "
    "{durations}. The table marks those depths.",
)
_RISING_INTENSITY = NoticeType(
    RISING_INTENSITY,
    "grave",
    "The intensity rises with the duration",
    "The fitted intensity for {durations} rises above that of a shorter duration, which rain cannot do. "
    "Check the largest values, or choose a distribution with fewer parameters.",
)
_GUMBEL_BY_DEFAULT = NoticeType(
    "gumbel_by_default",
    "caution",
    "Gumbel's rare depths tend to be too low",
    "With no model named, these depths are Gumbel's. On real gauges its 50-year depth was exceeded in 4 % "
    "of years, where 2 % is meant, and the recommended one in 2.1 %. So the recommended depth stands beside "
    "each. To use it throughout, give {recommended}.",
)


@frozen()
class IdfRow:
    """This is the corrected depth for one duration and return period."""

    duration_minutes: int
    depth: Estimate
    raised: bool = False
    """If this is set, the fit gave less than for a shorter duration, whose depth was taken."""
    inferred: bool = False
    recommended: Estimate | None = None
    """Where Gumbel was fitted only because no model was named, this is the recommended depth."""

    @property
    def return_period(self) -> float:
        return self.depth.return_period

    @property
    def intensity(self) -> Estimate:
        """The depth that falls in an hour, on average."""
        return self.depth.converted(lambda depth: depth * HOUR / self.duration_minutes)


@frozen(eq=False)
class DurationCurve:
    """This is the fit for one duration, with a row for each return period.

    An inferred duration has the fit and the factor of the measured one that it comes from.
    """

    minutes: int
    analysis: FrequencyResult
    factor: float
    rows: tuple[IdfRow, ...]

    @property
    def inferred(self) -> bool:
        return self.rows[0].inferred

    @property
    def sample_to_check(self) -> SampleToCheck:
        """Return the maxima for the shared checks, which quote a depth as it is corrected and rounded."""
        analysis = self.analysis
        depth = analysis.headline.converted(lambda value: value * self.factor)
        headline = headline_as_shown(depth, lambda years: self.factor * analysis.headline_value_of(years))
        return SampleToCheck(analysis.sample, analysis.request.seed, duration_text(self.minutes), headline)


@frozen(eq=False)
class IdfResult:
    maxima: DurationMaxima
    correction: str
    curves: tuple[DurationCurve, ...]
    """These are the curves of the wanted durations."""
    fitted: tuple[DurationCurve, ...]
    """These are the measured curves that they rest on."""
    shape: DayShape | None
    """With this the durations under the shortest measured one were inferred, if any were."""
    formula: ShermanFormula | None
    warnings: tuple[Notice, ...]
    other_samples: tuple[SampleToCheck, ...] = ()
    """The shape was taken from these maxima of a gauge nearby."""

    @property
    def rows(self) -> list[IdfRow]:
        return [row for curve in self.curves for row in curve.rows]

    @property
    def unit(self) -> str:
        return self.curves[0].analysis.sample.series.unit


def fit_idf_curves(
    maxima: DurationMaxima,
    settings: Settings,
    correction: str = "none",
    shape: DayShape | None = None,
    progress: Progress | None = None,
) -> IdfResult:
    """Fit each measured duration, and infer the shorter ones with `shape`, asking for it if it is needed."""
    if settings.request.tail == "low":
        raise RainbowError("IDF curves are of high values: the low tail does not apply.")
    shape = require_shape(shape, maxima.unmeasured[0], maxima.shortest) if maxima.unmeasured else None
    request = replace(settings.request, tail="high").with_defaults(return_periods=IDF_PERIODS)
    fitted = _fit_measured_curves(maxima, replace(settings, request=request), correction, progress)
    warnings = [
        *maxima.warnings,
        *_duration_order_warnings(fitted),
        *_duration_fit_warnings(fitted),
        *_correction_warnings(fitted, correction, maxima.step),
    ]
    if not settings.model.is_named and (compared := _with_recommended_depths(fitted)):
        fitted = compared
        warnings.append(_GUMBEL_BY_DEFAULT(recommended=RECOMMENDED_REMEDY))
    curves = [curve for curve in fitted if curve.minutes in maxima.wanted]
    if shape:
        curves[:0] = [_inferred_curve(fitted[0], shape, minutes) for minutes in maxima.unmeasured]
        warnings[:0] = inference_warnings(shape, maxima.shortest)
    table = [(each.minutes, row.return_period, row.intensity.value) for each in curves for row in each.rows]
    formula = fit_sherman_formula(*np.array(table).T)
    return IdfResult(maxima, correction, tuple(curves), tuple(fitted), shape, formula, tuple(warnings))


def _fit_measured_curves(
    maxima: DurationMaxima, settings: Settings, correction: str, progress: Progress | None
) -> list[DurationCurve]:
    curves: list[DurationCurve] = []
    for minutes, series in maxima.by_duration.items():
        if progress:
            progress(len(curves) / len(maxima.by_duration))
        try:
            analysis = analyse_sample(
                select_sample(series, settings.selection), settings.model, settings.request
            )
        except FitError as error:
            gaps = [each for each in series.warnings if each.code == YEARS_LEFT_OUT]
            sentences = [f"The {duration_label(minutes)} maxima:", str(error), *gaps]
            raise FitError(join_messages(" ", sentences)) from error
        analysis = with_uncertainty(analysis)
        factor = correction_factor(correction, minutes, maxima.step)
        rows = _depth_rows(minutes, analysis.estimates, factor, curves[-1].rows if curves else ())
        curves.append(DurationCurve(minutes, analysis, factor, rows))
    return curves


def _with_recommended_depths(curves: Sequence[DurationCurve]) -> list[DurationCurve] | None:
    """Set the recommended depth beside each fitted one, or return None if that method fails on a duration."""
    compared: list[DurationCurve] = []
    recommended: tuple[IdfRow, ...] = ()
    for curve in curves:
        sample = curve.analysis.sample
        try:
            estimates = design_estimates(sample, design_fit(sample, "max"), curve.analysis.request)
        except FitError:
            return None
        recommended = _depth_rows(curve.minutes, estimates, curve.factor, recommended)
        rows = (
            replace(row, recommended=other.depth) for row, other in zip(curve.rows, recommended, strict=True)
        )
        compared.append(replace(curve, rows=tuple(rows)))
    return compared


def _inferred_curve(measured: DurationCurve, shape: DayShape, minutes: int) -> DurationCurve:
    confidence = measured.analysis.request.confidence
    depths = (infer_depth(shape, row.depth, measured.minutes, minutes, confidence) for row in measured.rows)
    return replace(
        measured, minutes=minutes, rows=tuple(IdfRow(minutes, each, inferred=True) for each in depths)
    )


def correction_factor(correction: str, minutes: int, step: int | None) -> float:
    """Return the factor for a duration's maxima, from a gauge that is read every `step` minutes."""
    if correction != "none" and step is None:
        raise RainbowError(
            "A table of maxima does not say how often the gauge was read, which the correction needs. "
            "Give that time step, as in " + remedy("gauge_step", "1d") + "."
        )
    return CORRECTIONS[correction](minutes // step) if step and minutes % step == 0 else 1.0


def _depth_rows(
    minutes: int, estimates: Sequence[Estimate], factor: float, shorter: Sequence[IdfRow]
) -> tuple[IdfRow, ...]:
    """Correct a duration's estimates, and raise them to the rows of a shorter duration, if there is one."""
    rows = [IdfRow(minutes, estimate.converted(lambda depth: depth * factor)) for estimate in estimates]
    return tuple(map(_raise_to_shorter_duration, shorter, rows) if shorter else rows)


def _raise_to_shorter_duration(shorter: IdfRow, row: IdfRow) -> IdfRow:
    """Raise a depth and its limits to a shorter duration's if it is less, since a spell holds its parts."""
    depth, least = row.depth, shorter.depth
    if depth.value >= least.value:
        return row
    lower, upper = (
        limit if limit is None or other is None else max(limit, other)
        for limit, other in ((depth.lower, least.lower), (depth.upper, least.upper))
    )
    return replace(row, depth=replace(depth, value=least.value, lower=lower, upper=upper), raised=True)


def _correction_warnings(curves: Sequence[DurationCurve], correction: str, step: int | None) -> list[Notice]:
    """Warn if maxima of single readings are left uncorrected, or if no duration can be corrected."""
    if step is None:
        return []
    if correction == "none" and any(curve.minutes == step for curve in curves):
        return [_UNCORRECTED(step=duration_label(step), correction=remedy("correction", "weiss"))]
    if all(curve.minutes % step for curve in curves):
        return [_NOTHING_CORRECTED(step=duration_text(step))]
    return []


def _duration_order_warnings(curves: Sequence[DurationCurve]) -> list[Notice]:
    """Warn where the fitted depth falls, or the intensity rises, as the duration grows."""
    warnings = []
    if raised := [duration_text(curve.minutes) for curve in curves if any(row.raised for row in curve.rows)]:
        warnings.append(_RAISED(durations=", ".join(raised)))
    # A spell that divides into shorter ones cannot be more intense than the heaviest of them.
    rising = dict.fromkeys(
        duration_text(longer.minutes)
        for shorter, longer in combinations(curves, 2)
        if longer.minutes % shorter.minutes == 0
        for short, long in zip(shorter.rows, longer.rows, strict=True)
        if long.intensity.value > 1.001 * short.intensity.value
    )
    if rising:
        warnings.append(_RISING_INTENSITY(durations=", ".join(rising)))
    return warnings


def _duration_fit_warnings(curves: Sequence[DurationCurve]) -> list[Notice]:
    analyses = {duration_text(curve.minutes): curve.analysis for curve in curves}
    warnings = merge_by_subject(
        {name: (*each.model_warnings, *each.sample.warnings) for name, each in analyses.items()}
    )
    if doubted := [name for name, each in analyses.items() if each.in_doubt]:
        warnings.append(doubtful_rows_notice(", ".join(doubted)))
    shortest = min((curve.analysis for curve in curves), key=lambda analysis: analysis.sample.n)
    warnings += short_record_warnings(shortest.sample.n)
    return warnings + extrapolation_warnings(shortest.sample, shortest.estimates)
