"""For the methods that set their own values beside the design values of a single record."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.frequency.estimates import Estimate, estimate, exceedances
from rainbow_tui.engine.frequency.fit import Fit, fit_model
from rainbow_tui.engine.frequency.posterior.laws import PosteriorMedian
from rainbow_tui.engine.frequency.simulation import limits, values_at
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.engine.yearly.series import Statistic

Estimates = tuple[Estimate, ...]


def design_fit(sample: Sample, statistic: Statistic) -> Fit:
    """That of `design_values`, without its tests and checks, which take longer than the fit."""
    return fit_model(replace(sample, series=replace(sample.series, statistic=statistic)), Model(RECOMMENDED))


def design_estimates(sample: Sample, fit: Fit, request: Request) -> Estimates:
    """Return the estimates of a recommended fit, with their intervals unless no resamples are asked for."""
    assert isinstance(fit.law, PosteriorMedian)
    estimates = estimate(fit, sample, request)
    if not request.resamples:
        return estimates
    return bounded(estimates, [values_at(fit.law.draws, exceedances(request))], request.confidence)


@ignore_float_errors
def bounded(estimates: Estimates, draws: Sequence[Array], confidence: float) -> Estimates:
    """With limits that span the interval of each set of plausible values. The error is the first set's."""
    usable = [each[~np.isnan(each).any(axis=1)] for each in draws]
    ends = np.concatenate(
        [[[each.value for each in estimates]], *(limits(one, confidence) for one in usable)]
    )
    columns = np.array([usable[0].std(axis=0), np.nanmin(ends, axis=0), np.nanmax(ends, axis=0)]).tolist()
    return tuple(
        replace(each, standard_error=error, lower=lower, upper=upper)
        for each, error, lower, upper in zip(estimates, *columns, strict=True)
    )
