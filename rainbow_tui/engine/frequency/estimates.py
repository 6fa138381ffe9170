"""Estimate the values at chosen probabilities."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rainbow_tui.engine.distributions import lieblein
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.simulation import Simulation, simulated_values, standard_deviations
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.yearly.selection import Sample

DEFAULT_EXCEEDANCE = (10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0)
DEFAULT_RETURN_PERIODS = (2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0)
# A return period above this many record lengths is marked as an extrapolation.
EXTRAPOLATION_FACTOR = 2
ESTIMATE_NAMES = {"common": "{} % value", "high": "{}-year value", "low": "{}-year low"}
"""A common value is named by its exceedance, and a rare high or low by its return period."""


@frozen()
class Estimate:
    exceedance_percent: float
    return_period: float
    """The return period is on the side of the tail that was asked for."""
    value: float
    """For a nil estimate this is the nil value, and the answer is "this or less"."""
    nil: bool = False
    extrapolated: bool = False
    standard_error: float | None = None
    lower: float | None = None
    upper: float | None = None
    design_value: float | None = None
    """With order statistics, this is the value one standard error further into the tail."""

    def converted(self, convert: Callable[[float], float]) -> "Estimate":
        """Apply a change of scale, such as a correction factor, to the value, its error and its limits."""
        figures = {name: getattr(self, name) for name in ("value", "standard_error", "lower", "upper")}
        changes: dict[str, Any] = {name: convert(each) for name, each in figures.items() if each is not None}
        return replace(self, **changes)


def with_default_probabilities(request: Request, *, extremes: bool) -> Request:
    """Fill in the standard return periods for extremes and lows, or else the standard exceedances."""
    if extremes or request.tail == "low":
        return request.with_defaults(return_periods=DEFAULT_RETURN_PERIODS)
    return request.with_defaults(exceedance=DEFAULT_EXCEEDANCE)


def requested_probabilities(request: Request) -> list[tuple[float, float]]:
    """Return each requested probability as (exceedance in percent, return period), in the order asked."""
    high = request.tail != "low"
    return [(float(p), 100 / (p if high else 100 - p)) for p in request.exceedance] + [
        (100 / t if high else 100 - 100 / t, float(t)) for t in request.return_periods
    ]


def exceedances(request: Request) -> Array:
    """Return the requested exceedance probabilities as fractions, in the order asked."""
    return np.array([percent / 100 for percent, _ in requested_probabilities(request)])


def return_period_of(exceedance_percent: float) -> float:
    """Return the return period of an exceedance percent, on whichever side of the median it lies."""
    return 100 / min(exceedance_percent, 100 - exceedance_percent)


def is_extrapolated(exceedance_percent: float, years: float) -> bool:
    """Return whether a probability's return period is over twice the record, allowing for rounding."""
    return return_period_of(exceedance_percent) > EXTRAPOLATION_FACTOR * years * (1 + 1e-9)


def headline_estimate(estimates: Sequence[Estimate]) -> Estimate:
    """Pick the estimate to lead with: the 100-year value, or the 80 % value, or else the rarest asked."""
    for wanted in ((1, 100), (99, 100), (99, 100 / 99), (1, 100 / 99), (80, 1.25)):
        for each in estimates:
            if all(map(math.isclose, (each.exceedance_percent, each.return_period), wanted)):
                return each
    return max(estimates, key=lambda each: return_period_of(each.exceedance_percent))


def estimate_name(estimate: Estimate, templates: Mapping[str, str] = ESTIMATE_NAMES) -> str:
    """Name an estimate, as `100-year value` or `80 % value`, or by other templates with the same keys."""
    percent, period = estimate.exceedance_percent, estimate.return_period
    if period < 5:
        return templates["common"].format(f"{round(percent, 4 if percent > 99 else 1):g}")
    return templates["low" if percent > 50 else "high"].format(f"{period:{'.3g' if period < 100 else '.0f'}}")


def estimates_of(
    request: Request, values: Array, years: float, nil: float | None = None
) -> tuple[Estimate, ...]:
    """Pair each requested probability with its value, marking those that are nil or extrapolated."""
    return tuple(
        Estimate(
            percent,
            period,
            value,
            nil=nil is not None and value <= nil,
            extrapolated=is_extrapolated(percent, years),
        )
        for (percent, period), value in zip(requested_probabilities(request), values.tolist(), strict=True)
    )


@ignore_float_errors
def point_estimates(fit: Fit, sample: Sample, request: Request) -> tuple[Estimate, ...]:
    estimates = estimates_of(request, fit.fitted.value_at(exceedances(request)), sample.n, sample.nil)
    # Lieblein's formula knows nothing of transformations or nil values; with those the error is simulated.
    if fit.model.method != "osa" or fit.model.transform != "none" or fit.nil_count:
        return estimates
    errors = _lieblein_standard_errors(fit, 1 - exceedances(request))
    return tuple(_with_standard_error(fit, request, *pair) for pair in zip(estimates, errors, strict=True))


def _lieblein_standard_errors(fit: Fit, non_exceedance: Array) -> list[float]:
    fitted = fit.fitted
    reduced = fitted.reduced_variate(non_exceedance)
    errors = lieblein.standard_error(
        len(fit.values), fit.model.group_size, fitted.parameters.scale.item(), reduced
    )
    line = fitted.line(non_exceedance)
    return list((fitted.from_paper(line + errors) - fitted.from_paper(line)).tolist())


def _with_standard_error(fit: Fit, request: Request, estimate: Estimate, error: float) -> Estimate:
    """Add a finite standard error to an estimate, and with order statistics its design value too."""
    if not math.isfinite(error):
        return estimate
    design = None
    if fit.model.method == "osa":
        design = max(estimate.value + (-error if request.tail == "low" else error), fit.fitted.floor)
    return replace(estimate, standard_error=error, design_value=design)


def with_intervals(
    estimates: Sequence[Estimate], fit: Fit, simulation: Simulation, request: Request
) -> tuple[Estimate, ...]:
    """Add the simulated standard errors and confidence limits to the estimates."""
    exceedance = exceedances(request)
    errors = standard_deviations(simulated_values(simulation.refitted, exceedance)).tolist()
    lowers, uppers = simulation.value_limits(exceedance, request.confidence).tolist()
    completed = []
    for each, error, lower, upper in zip(estimates, errors, lowers, uppers, strict=True):
        if each.standard_error is None:
            each = _with_standard_error(fit, request, each, error)
        if not math.isnan(lower + min(upper, 0)):
            # A biased estimator can fall outside its interval; widening it errs on the safe side.
            each = replace(each, lower=min(lower, each.value), upper=max(upper, each.value))
        completed.append(each)
    return tuple(completed)
