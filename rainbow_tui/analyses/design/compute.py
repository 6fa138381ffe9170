"""Compute a series' design values by the recommended method, at probabilities that suit its kind."""

import contextlib
from dataclasses import dataclass, replace

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.advice import assume_series_kind
from rainbow_tui.engine.frequency.analysis import (
    FrequencyResult,
    analyse,
    analyse_recommended,
    with_uncertainty,
)
from rainbow_tui.engine.frequency.record_length import EXTRAPOLATION, extrapolation_warnings
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request, Settings
from rainbow_tui.engine.yearly.kinds import SeriesKind, series_kind_of, statistic_of, tail_of
from rainbow_tui.engine.yearly.series import Series

_HIGH_RETURN_PERIODS = (2.0, 5.0, 10.0, 25.0, 50.0, 100.0)
_LOW_RETURN_PERIODS = (2.0, 5.0, 10.0, 20.0)
_DEPENDABLE_PERCENTS = (10.0, 20.0, 50.0, 80.0, 90.0)


@dataclass(frozen=True, eq=False)
class DesignResult:
    analysis: FrequencyResult
    """This is the recommended model with its intervals. Its request names the tail and the probabilities."""

    @property
    def series_kind(self) -> SeriesKind:
        return series_kind_of(self.analysis.sample.series)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Return the warnings, naming extrapolation only for the headline: the table marks the rest."""
        analysis = self.analysis
        others = [each for each in analysis.warnings if each.code != EXTRAPOLATION]
        return (*others, *extrapolation_warnings(analysis.sample, (analysis.headline,)))


def design_values(series: Series, settings: Settings) -> DesignResult:
    """Compute the design values by the recommended method, using only the model's plotting position.

    Raise AmbiguousInputError if the kind of series is unknown.
    """
    if not series.statistic and statistic_of(series):
        note = f"The values are taken to be {series_kind_of(series)}, going by the description."
        series = replace(series, notes=(*series.notes, note))
    request = with_design_probabilities(settings.request, series)
    request = replace(request, resamples=request.resamples or Request.resamples)
    model = Model(RECOMMENDED, position=settings.model.position)
    return DesignResult(with_uncertainty(analyse(series, replace(settings, model=model, request=request))))


def with_design_probabilities(request: Request, series: Series) -> Request:
    """Fill in a short list of probabilities that suit the series, if the request names none."""
    if request.exceedance or request.return_periods:
        return request  # The kind of series need not be known then.
    if tail_of(request, series) == "low":
        return replace(request, return_periods=_LOW_RETURN_PERIODS)
    if series_kind_of(series) == "totals":
        return replace(request, exceedance=_DEPENDABLE_PERCENTS)
    return replace(request, return_periods=_HIGH_RETURN_PERIODS)


def report_analysis(series: Series, settings: Settings) -> FrequencyResult:
    """Analyse a series for a report: by the named model, or else the recommended one if it can be fitted."""
    if not settings.model.is_named:
        assumed = assume_series_kind(series, settings.model, settings.request)
        with contextlib.suppress(FitError):
            return analyse_recommended(
                assumed, replace(settings, request=with_design_probabilities(settings.request, assumed))
            )
    return with_uncertainty(analyse(series, settings))
