"""The design values of a series: the recommended model, asked what suits the kind of series."""

import contextlib
from dataclasses import dataclass, replace

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.advice import assumed_series
from rainbow_tui.engine.frequency.analysis import (
    FrequencyResult,
    analyse,
    analyse_recommended,
    with_uncertainty,
)
from rainbow_tui.engine.frequency.record_length import EXTRAPOLATION, reach_warnings
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request, Settings
from rainbow_tui.engine.yearly.kinds import SeriesKind, kind_of, statistic_of, tail_of
from rainbow_tui.engine.yearly.series import Series

_HIGHS = (2.0, 5.0, 10.0, 25.0, 50.0, 100.0)
_LOWS = (2.0, 5.0, 10.0, 20.0)
_DEPENDABLE = (10.0, 20.0, 50.0, 80.0, 90.0)


@dataclass(frozen=True, eq=False)
class Design:
    analysis: FrequencyResult
    """Of the recommended model, with its intervals. Its request names the tail and the probabilities."""

    @property
    def kind(self) -> SeriesKind:
        return kind_of(self.analysis.sample.series)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Only the headline's reach is a caution: the table marks the other extrapolations."""
        analysis = self.analysis
        others = [each for each in analysis.warnings if each.code != EXTRAPOLATION]
        return (*others, *reach_warnings(analysis.sample, (analysis.headline,)))


def design_values(series: Series, settings: Settings) -> Design:
    """Of `settings.model` only the plotting position counts.

    Raises AmbiguousInputError if the kind of series is unknown.
    """
    if not series.statistic and statistic_of(series):
        note = f"The values are taken to be {kind_of(series)}, going by the description."
        series = replace(series, notes=(*series.notes, note))
    request = design_request(settings.request, series)
    request = replace(request, resamples=request.resamples or Request.resamples)
    model = Model(RECOMMENDED, position=settings.model.position)
    return Design(with_uncertainty(analyse(series, replace(settings, model=model, request=request))))


def design_request(request: Request, series: Series) -> Request:
    """With a short list of probabilities that suit the series, if none were asked for."""
    if request.exceedance or request.return_periods:
        return request  # The kind of series need not be known then.
    if tail_of(request, series) == "low":
        return replace(request, return_periods=_LOWS)
    if kind_of(series) == "totals":
        return replace(request, exceedance=_DEPENDABLE)
    return replace(request, return_periods=_HIGHS)


def report_analysis(series: Series, settings: Settings) -> FrequencyResult:
    """Of the model that was named. With none, the design values, unless the record is too short for them."""
    if not settings.model.is_named:
        assumed = assumed_series(series, settings.model, settings.request)
        with contextlib.suppress(FitError):
            return analyse_recommended(
                assumed, replace(settings, request=design_request(settings.request, assumed))
            )
    return with_uncertainty(analyse(series, settings))
