"""Run a frequency analysis in two stages: the point estimates at once, and their uncertainty afterwards."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frequency import advice
from rainbow_tui.engine.frequency.estimates import (
    Estimate,
    headline_estimate,
    point_estimates,
    with_default_probabilities,
    with_intervals,
)
from rainbow_tui.engine.frequency.fit import Fit, fit_model, fit_warnings
from rainbow_tui.engine.frequency.goodness import (
    TEST_LABELS,
    FitTest,
    corrected_tests,
    is_rejected,
    rejecting_tests,
    textbook_tests,
)
from rainbow_tui.engine.frequency.indicators import FitIndicators, fit_indicators
from rainbow_tui.engine.frequency.posterior.average import PosteriorMedian
from rainbow_tui.engine.frequency.record_length import extrapolation_warnings, short_sample_warnings
from rainbow_tui.engine.frequency.rounding import headline_as_shown
from rainbow_tui.engine.frequency.simulation import Simulation, simulate
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import list_names
from rainbow_tui.engine.notices import Notice, NoticeType, gravest_first
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request, Selection, Settings
from rainbow_tui.engine.yearly.kinds import with_default_tail
from rainbow_tui.engine.yearly.selection import Sample, select_sample
from rainbow_tui.engine.yearly.series import Series

POOR_FIT = "poor_fit"
MODEL_REJECTED = NoticeType(
    POOR_FIT,
    "grave",
    "The model does not fit",
    "The model does not fit: {tests} rejects it at the 5 % level.",
    plural="The model does not fit: {tests} reject it at the 5 % level.",
)
_DOUBTFUL = NoticeType(
    "doubtful_fit",
    "caution",
    "The fit is doubtful",
    "The fit is doubtful: {test} alone rejects it, and only just, at the 5 % level.",
)
_FLOORED = NoticeType(
    "floored",
    "caution",
    "The model falls below the lowest possible value",
    "The model falls below {floor:g} at some of the probabilities asked; those estimates are set to "
    "{floor:g}. A skewed distribution or a transformation may suit the low values better.",
)
_NO_FINITE_VALUE = NoticeType(
    "no_finite_value",
    "grave",
    "The model has no finite value for the rarest events",
    "The model has no finite value at the rarest probabilities asked. Choose another.",
)
_NO_UPPER_LIMIT = NoticeType(
    "no_upper_limit",
    "caution",
    "The rarest estimates have no upper limit",
    "Under this model the record sets no upper limit on the rarest estimates.",
)
FAILED_RESAMPLES = NoticeType(
    "failed_resamples",
    "info",
    "Some resamples could not be fitted",
    "{failed} of {resamples} resamples could not be fitted and were left out.",
)
_MANY_FAILED_RESAMPLES = NoticeType(
    "failed_resamples",
    "caution",
    "Many resamples could not be fitted",
    "{failed} of {resamples} resamples could not be fitted and were left out. Take the intervals and tests "
    "as rough.",
)


@frozen(eq=False)
class FrequencyResult:
    sample: Sample
    request: Request
    """The request has its default probabilities filled in."""
    fit: Fit
    estimates: tuple[Estimate, ...]
    tests: dict[str, FitTest]
    indicators: FitIndicators
    simulation: Simulation | None = None
    recommended: Estimate | None = None
    """For a classical model, this is the recommended answer to its headline, once uncertainty is added."""
    prior_warnings: tuple[Notice, ...] = ()

    @property
    def model(self) -> Model:
        return self.fit.model

    @property
    def needs_simulation(self) -> bool:
        """Return whether intervals and corrected tests are wanted and have not been computed yet."""
        return self.simulation is None and self.request.resamples > 0

    @property
    def rejected(self) -> bool:
        return is_rejected(self.tests)

    @property
    def headline(self) -> Estimate:
        return headline_estimate(self.estimates)

    @property
    def outside_recommended(self) -> bool:
        """Return whether the headline estimate lies outside the interval of the recommended answer."""
        return advice.is_outside_interval(self.headline.value, self.recommended)

    @property
    def in_doubt(self) -> bool:
        """Return whether the model is rejected or disagrees, so the recommended answer should be shown."""
        return self.recommended is not None and (self.rejected or self.outside_recommended)

    @property
    def is_floored(self) -> bool:
        """Return whether a classical model's estimate for non-nil years was raised to the lowest possible."""
        non_nil_percent = 100 * (1 - self.sample.nil_count / self.sample.n)
        non_nil = [each for each in self.estimates if each.exceedance_percent < non_nil_percent - 1e-9]
        return not self.model.is_recommended and any(each.value <= self.fit.fitted.floor for each in non_nil)

    @property
    def sample_warnings(self) -> tuple[Notice, ...]:
        """Return the warnings that hold whatever the model, without the shared checks on the record."""
        return (*short_sample_warnings(self.sample), *self.sample.warnings)

    @property
    def model_warnings(self) -> tuple[Notice, ...]:
        rejection = _rejected_fit_warnings(self)
        return (*rejection, *self.prior_warnings, *fit_warnings(self.fit), *_estimate_warnings(self))

    @property
    def warnings(self) -> tuple[Notice, ...]:
        warnings = list(self.model_warnings)
        if self.recommended and self.in_doubt:
            warnings.append(advice.recommendation_notice(self.headline, self.recommended, self.sample))
            warnings += advice.assumed_kind_warnings(self.sample, self.model, self.request)
        warnings += [*self.sample_warnings, *extrapolation_warnings(self.sample, self.estimates)]
        return gravest_first(warnings)

    def estimates_at(self, percents: Iterable[float]) -> list[Estimate]:
        """Return the estimates that were asked for and those at more exceedances, from the highest down."""
        asked = [each.exceedance_percent for each in self.estimates]
        more = tuple(
            percent for percent in percents if not any(math.isclose(percent, each) for each in asked)
        )
        request = replace(self.request, exceedance=more, return_periods=())
        estimates = point_estimates(self.fit, self.sample, request)
        if self.simulation and estimates:
            estimates = with_intervals(estimates, self.fit, self.simulation, request)
        return sorted([*self.estimates, *estimates], key=lambda each: each.exceedance_percent)

    def headline_value_of(self, selection: Selection) -> float:
        """Fit the same model to other years of the series, and return its headline value."""
        fitted = fit_model(select_sample(self.sample.series, selection), self.model).fitted
        return float(fitted.value_at(np.array([self.headline.exceedance_percent / 100])).item())

    def sample_to_check(self) -> SampleToCheck:
        """Return the sample for the shared checks, with its headline value."""
        # A classical model's digits do not follow its interval.
        shown = self.headline if self.model.is_recommended else replace(self.headline, lower=None, upper=None)
        headline = headline_as_shown(shown, self.headline_value_of, self.sample.values)
        return SampleToCheck(self.sample, self.request.seed, headline=headline)


def analyse(series: Series, settings: Settings) -> FrequencyResult:
    """Select a series' values, fit the model, and return point estimates and textbook tests of fit."""
    sample = select_sample(series, settings.selection, settings.flood)
    return analyse_sample(sample, settings.model, settings.request)


def analyse_recommended(series: Series, settings: Settings) -> FrequencyResult:
    """Analyse a series by the recommended method whatever model is set, assuming its kind if unknown."""
    series = advice.assume_series_kind(series, settings.model, settings.request)
    model = Model(RECOMMENDED, position=settings.model.position)
    return with_uncertainty(analyse(series, replace(settings, model=model)))


def analyse_sample(sample: Sample, model: Model, request: Request) -> FrequencyResult:
    """Fit a model to a sample, and return point estimates and textbook tests of fit."""
    fit = fit_model(sample, model)
    extremes = fit.fitted.distribution.for_extremes or sample.series.statistic == "max"
    request = with_default_probabilities(with_default_tail(request, sample.series), extremes=extremes)
    return FrequencyResult(
        sample, request, fit, point_estimates(fit, sample, request), textbook_tests(fit), fit_indicators(fit)
    )


def with_uncertainty(analysis: FrequencyResult, progress: Progress | None = None) -> FrequencyResult:
    """Add intervals, corrected p-values and a second opinion, unless no resamples are asked for."""
    if not analysis.needs_simulation:
        return analysis
    analysis = with_simulation(analysis, progress)
    sample, headline = analysis.sample, analysis.headline
    if analysis.model.is_recommended:
        conflicts = advice.prior_conflict_warnings(sample, analysis.fit, headline)
        return replace(analysis, prior_warnings=tuple(conflicts))
    recommended = advice.recommended_estimate(sample, analysis.model, analysis.request, headline)
    return replace(analysis, recommended=recommended)


def with_simulation(analysis: FrequencyResult, progress: Progress | None = None) -> FrequencyResult:
    """Add simulated intervals and corrected p-values to an analysis, but no second opinion."""
    if not analysis.needs_simulation:
        return analysis
    fit, request = analysis.fit, analysis.request
    if isinstance(fit.fitted, PosteriorMedian):
        # The posterior draws give the intervals. A thousand refits would take seconds, so the tests are
        # corrected as for the two-parameter model on whose probability paper it is drawn.
        stand_in = fit_model(analysis.sample, Model(fit.fitted.distribution.name, "lmoments"))
        tested = simulate(stand_in, request.resamples, request.seed, progress)
        simulation = replace(tested, refitted=fit.fitted.draws, plausible=fit.fitted.draws, failed=0)
    else:
        simulation = simulate(fit, request.resamples, request.seed, progress)
    estimates = with_intervals(analysis.estimates, fit, simulation, request)
    tests = corrected_tests(analysis.tests, simulation.statistics)
    return replace(analysis, simulation=simulation, estimates=estimates, tests=tests)


def _rejected_fit_warnings(analysis: FrequencyResult) -> list[Notice]:
    names = [TEST_LABELS[name] for name in rejecting_tests(analysis.tests)]
    if analysis.rejected:
        return [MODEL_REJECTED(tests=list_names(names), count=len(names))]
    return [_DOUBTFUL(test=names[0])] if names else []


def _estimate_warnings(analysis: FrequencyResult) -> list[Notice]:
    """Warn of estimates that are floored or infinite, and of resamples that could not be fitted."""
    warnings, estimates = [], analysis.estimates
    if analysis.is_floored:
        warnings.append(_FLOORED(floor=analysis.fit.fitted.floor))
    if any(math.isinf(each.value) for each in estimates):
        warnings.append(_NO_FINITE_VALUE())
    elif any(each.upper is not None and math.isinf(each.upper) for each in estimates):
        warnings.append(_NO_UPPER_LIMIT())
    if (simulation := analysis.simulation) and simulation.failed:
        notice = _MANY_FAILED_RESAMPLES if simulation.failed > simulation.resamples / 10 else FAILED_RESAMPLES
        warnings.append(notice(failed=simulation.failed, resamples=simulation.resamples))
    return warnings
