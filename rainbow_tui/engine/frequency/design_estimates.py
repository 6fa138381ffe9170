"""Give the design values of a single record to the analyses that set their own values beside them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.frequency.estimates import Estimate, exceedances, point_estimates
from rainbow_tui.engine.frequency.fit import Fit, fit_model
from rainbow_tui.engine.frequency.posterior.average import PosteriorMedian
from rainbow_tui.engine.frequency.simulation import interval_of, simulated_values
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.engine.yearly.series import Statistic

Estimates = tuple[Estimate, ...]


def design_fit(sample: Sample, statistic: Statistic) -> Fit:
    """Fit the recommended method as `design_values` does, without the slower tests and checks."""
    return fit_model(replace(sample, series=replace(sample.series, statistic=statistic)), Model(RECOMMENDED))


def design_estimates(sample: Sample, fit: Fit, request: Request) -> Estimates:
    """Return the estimates of a recommended fit, with their intervals unless no resamples are asked for."""
    assert isinstance(fit.fitted, PosteriorMedian)
    estimates = point_estimates(fit, sample, request)
    if not request.resamples:
        return estimates
    return with_limits(
        estimates, [simulated_values(fit.fitted.draws, exceedances(request))], request.confidence
    )


@ignore_float_errors
def with_limits(estimates: Estimates, draws: Sequence[Array], confidence: float) -> Estimates:
    """Add limits that span the interval of every set of draws, and the standard error of the first set."""
    usable = [each[~np.isnan(each).any(axis=1)] for each in draws]
    ends = np.concatenate(
        [[[each.value for each in estimates]], *(interval_of(rows, confidence) for rows in usable)]
    )
    columns = np.array([usable[0].std(axis=0), np.nanmin(ends, axis=0), np.nanmax(ends, axis=0)]).tolist()
    return tuple(
        replace(each, standard_error=error, lower=lower, upper=upper)
        for each, error, lower, upper in zip(estimates, *columns, strict=True)
    )
