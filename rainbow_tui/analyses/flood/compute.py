"""Run a Bulletin 17C flood study from start to end."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from rainbow_tui.analyses.flood.compute_chronology import Chronology, build_chronology, plotting_positions
from rainbow_tui.analyses.flood.compute_curve import FloodCurve, fit_curve, log_confidence_limits
from rainbow_tui.analyses.flood.compute_low_outliers import LowOutliers, find_low_outliers
from rainbow_tui.analyses.flood.compute_moments import CensoredSample, LogIntervals, pearson3_quantiles
from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodFacts, FloodSettings, format_flow
from rainbow_tui.engine.frequency.estimates import Estimate, estimates_of, exceedances
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.perception_thresholds import with_overrides
from rainbow_tui.engine.settings import Request, Settings
from rainbow_tui.engine.yearly.kinds import statistic_of
from rainbow_tui.engine.yearly.selection import Sample, select_sample
from rainbow_tui.engine.yearly.series import Series, format_year_ranges

RETURN_PERIODS = (2.0, 5.0, 10.0, 25.0, 50.0, 100.0, 200.0, 500.0)
FEWEST_EXACT_PEAKS = 5
_DEFAULTS = FloodSettings(skew_weighting="hwn", low_outlier_threshold="mgbt")
# From this share of dry years the 100-year flood of simulated records climbs to several times the truth.
_MOSTLY_DRY_SHARE = 0.45
_LEAST_FLOW = 1e-6
# The curve is worked out here too, so that keeping its limits monotone does not depend on what was asked.
_EXCEEDANCES = (0.995, 0.99, 0.95, 0.9, 0.8, 0.6667, 0.4292, 0.3, *(1 / each for each in RETURN_PERIODS))


@frozen()
class CurveFlows:
    """The fitted curve and its limits, from common floods to rare ones. Limits without a solution are NaN."""

    exceedance: Array
    value: Array
    lower: Array
    upper: Array


@frozen()
class FloodStudy:
    sample: Sample
    """The sample holds the gauged years that are used."""
    request: Request
    chronology: Chronology
    low_outliers: LowOutliers
    curve: FloodCurve
    flows: CurveFlows
    estimates: tuple[Estimate, ...]
    positions: dict[int, float]

    @property
    def series(self) -> Series:
        return self.sample.series

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.series.notes, *self.chronology.notes)

    @cached_property
    def gauged_only(self) -> "FloodStudy | None":
        """The same study without its history, if it has one and the gauged years allow a fit."""
        gauged, perception = self.chronology.gauged_peaks, self.chronology.perception
        if len(gauged) < self.n:
            chronology = Chronology(gauged, {peak.year: perception[peak.year] for peak in gauged})
            with contextlib.suppress(FitError):
                return _fit_study(self.sample, self.curve.method, self.request, chronology)
        return None

    @property
    def n(self) -> int:
        """The number of years of which anything is known, whether gauged or historical."""
        return len(self.chronology.peaks)

    @property
    def gauged_years(self) -> int:
        return len(self.chronology.gauged_peaks)

    @property
    def is_mostly_dry(self) -> bool:
        return self.chronology.dry_share >= _MOSTLY_DRY_SHARE

    @property
    def low_outlier_peaks(self) -> list[AnnualPeak]:
        return [peak for peak in self.chronology.peaks if peak.high < self.low_outliers.threshold]

    @property
    def has_confidence_limits(self) -> bool:
        return self.estimates[0].lower is not None


def study_floods(series: Series, settings: Settings) -> FloodStudy:
    """Fit a Bulletin 17C flood frequency curve. The settings override what the series' own file asks for."""
    if (statistic := statistic_of(series)) and statistic != "max":
        raise RainbowError(
            "A flood study needs each year's largest flow ("
            + remedy("statistic", "max")
            + f"), and this series holds its {STATISTIC_NAMES[statistic]}."
        )
    facts, selection = series.floods or FloodFacts(), settings.selection
    request = replace(settings.request, tail="high").with_defaults(return_periods=RETURN_PERIODS)
    method = _complete_settings(with_overrides(facts.settings, overrides=settings.flood or FloodSettings()))
    # The gauged years of a study have no nil value of the user's, and no regulated peaks unless asked.
    excluded = (*selection.exclude, *(() if method.keep_regulated else facts.regulated))
    sample = select_sample(series, replace(selection, exclude=excluded, nil=None), method)
    near_zero = set(sample.near_zero_years)
    flows = [
        0.0 if year in near_zero else flow for year, flow in zip(series.years, series.values, strict=True)
    ]
    chronology = build_chronology(replace(series, values=tuple(flows)), method, selection)
    return _fit_study(sample, method, request, chronology)


def _complete_settings(method: FloodSettings) -> FloodSettings:
    """Fill in the default flood settings, and raise an error if the chosen skew lacks a regional value."""
    regional = method.regional_skew is not None or method.regional_skew_mse is not None
    method = with_overrides(replace(_DEFAULTS, skew="weighted" if regional else "station"), overrides=method)
    if method.skew != "station" and method.regional_skew is None:
        raise RainbowError(f"A {method.skew} skew needs " + remedy("regional_skew") + ".")
    if method.skew == "weighted" and method.regional_skew_mse is None:
        raise RainbowError(
            "A weighted skew needs "
            + remedy("regional_skew_mse")
            + ": the square of the standard error that the regional study gives."
        )
    return method


def _check_exact_peaks(peaks: Sequence[AnnualPeak], which: str) -> None:
    years = format_year_ranges(peak.year for peak in peaks)
    if len(peaks) < FEWEST_EXACT_PEAKS:
        shortfall = f"the record has them only in {years}" if peaks else "there is none"
        raise FitError(f"Too few exact peaks: {FEWEST_EXACT_PEAKS} {which} are needed, and {shortfall}.")
    if max(peak.low for peak in peaks) < min(peak.low for peak in peaks) * (1 + 1e-6):
        raise FitError(f"The exact peaks of {years} are all {peaks[0].flow_text}, so no curve can be fitted.")


@ignore_float_errors
def _censored_log_sample(chronology: Chronology, low_outliers: LowOutliers) -> CensoredSample:
    """Convert the years to log10 flows and intervals, censoring the peaks below the low-outlier threshold."""
    threshold = low_outliers.threshold
    by_test = low_outliers.test != "fixed" and threshold > 0
    below = (min(_LEAST_FLOW, threshold / 1000), threshold)
    flows = np.log10([below if peak.high < threshold else (peak.low, peak.high) for peak in chronology.peaks])
    recorded = LogIntervals.from_pairs(np.log10(np.maximum([*chronology.perception.values()], threshold)))
    exact = flows[:, 0] == flows[:, 1]
    return CensoredSample(flows[exact, 0], LogIntervals.from_pairs(flows[~exact]), recorded, by_test)


def _fit_study(sample: Sample, method: FloodSettings, request: Request, chronology: Chronology) -> FloodStudy:
    """Find a chronology's low outliers, fit its curve, and compute the design floods with their limits."""
    peaks = chronology.peaks
    exact = [peak for peak in peaks if peak.is_exact and peak.low > 0]
    _check_exact_peaks([peak for peak in exact if peak.kind == "systematic"], "gauged ones above zero")
    fixed = method.low_outlier_threshold
    low = find_low_outliers(chronology.gauged_peaks, None if isinstance(fixed, str) else fixed)
    _check_exact_peaks(
        [peak for peak in exact if peak.low >= low.threshold],
        f"from the low-outlier threshold of {format_flow(low.threshold)} up",
    )
    curve = fit_curve(_censored_log_sample(chronology, low), method)
    facts, requested = sample.series.floods or FloodFacts(), exceedances(request)
    positions = plotting_positions(chronology, facts.position_constant)
    rarest = min(*positions.values(), 0.5)
    flows = _evaluate_curve(curve, [*requested, rarest], chronology.dry_share, request.confidence)
    rows = [flows.exceedance.tolist().index(each) for each in requested]
    estimates = []
    for row, estimate in zip(rows, estimates_of(request, flows.value[rows], len(peaks), 0.0), strict=True):
        lower, upper = float(flows.lower[row]), float(flows.upper[row])
        estimates.append(estimate if math.isnan(lower) else replace(estimate, lower=lower, upper=upper))
    return FloodStudy(sample, request, chronology, low, curve, flows, tuple(estimates), positions)


@ignore_float_errors
def _evaluate_curve(curve: FloodCurve, extra: list[float], dry_share: float, confidence: float) -> CurveFlows:
    """Compute the flows and their limits at the standard and the extra exceedances, with 0 for dry years."""
    exceedance = np.unique([*_EXCEEDANCES, *extra])[::-1]
    limits = log_confidence_limits(curve, 1 - exceedance, confidence)
    if not np.isfinite(limits).all():
        limits[:] = np.nan
    wet = 1 - exceedance >= dry_share
    value, lower, upper = 10 ** np.array([pearson3_quantiles(curve.moments, 1 - exceedance), *limits]) * wet
    return CurveFlows(exceedance, value, lower, upper)
