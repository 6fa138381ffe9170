"""Compute a series' design values by the recommended method, at probabilities that suit its kind."""

from dataclasses import replace

from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse, with_uncertainty
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request, Settings
from rainbow_tui.engine.yearly.kinds import series_kind_of, statistic_of, tail_of
from rainbow_tui.engine.yearly.series import Series

_HIGH_RETURN_PERIODS = (2.0, 5.0, 10.0, 25.0, 50.0, 100.0)
_LOW_RETURN_PERIODS = (2.0, 5.0, 10.0, 20.0)
_DEPENDABLE_PERCENTS = (10.0, 20.0, 50.0, 80.0, 90.0)


def design_values(series: Series, settings: Settings) -> FrequencyResult:
    """Compute the design values by the recommended method, using only the model's plotting position.

    Raise AmbiguousInputError if the kind of series is unknown.
    """
    if not series.statistic and statistic_of(series):
        note = f"The values are taken to be {series_kind_of(series)}, going by the description."
        series = replace(series, notes=(*series.notes, note))
    request = with_design_probabilities(settings.request, series)
    request = replace(request, resamples=request.resamples or Request.resamples)
    model = Model(RECOMMENDED, position=settings.model.position)
    return with_uncertainty(analyse(series, replace(settings, model=model, request=request)))


def with_design_probabilities(request: Request, series: Series) -> Request:
    """Fill in a short list of probabilities that suit the series, if the request names none."""
    if request.exceedance or request.return_periods:
        return request  # The kind of series need not be known then.
    if tail_of(request, series) == "low":
        return replace(request, return_periods=_LOW_RETURN_PERIODS)
    if series_kind_of(series) == "totals":
        return replace(request, exceedance=_DEPENDABLE_PERCENTS)
    return replace(request, return_periods=_HIGH_RETURN_PERIODS)
