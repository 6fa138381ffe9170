"""Estimate one period of the year at chosen probabilities, by a model where one can be trusted."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse_sample, with_uncertainty
from rainbow_tui.engine.frequency.estimates import Estimate, is_extrapolated, requested_probabilities
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.special import scipy_special
from rainbow_tui.engine.settings import Model, Request
from rainbow_tui.engine.yearly.selection import Sample

EstimateBasis = Literal["model", "observed", "always nil", "too few years"]

FEWEST_YEARS = 5
FEWEST_FOR_A_MODEL = 8
# These are about the 5 % points of Anderson-Darling for the models below. Moments fit the Gumbel less well.
# Fixed limits keep the choice of model from hanging on a seed.
_DEFAULT_LIMIT = 0.75
_LIMITS = {("gumbel", "moments"): 1.0}

_SKEWED = (
    Model("gamma", "ml"),
    Model("weibull", "ml"),
    Model("normal", "moments", "sqrt"),
    Model("lognormal", "moments"),
)
_SYMMETRIC = (Model("normal", "moments"), Model("gamma", "ml"), Model("weibull", "ml"))
_MAXIMA = (Model("gumbel", "moments"), Model("gamma", "ml"), Model("lognormal", "moments"))


@frozen(eq=False)
class PeriodValues:
    label: str
    sample: Sample
    basis: EstimateBasis
    estimates: tuple[Estimate, ...]
    """An estimate's value is NaN where the record gives no answer."""
    analysis: FrequencyResult | None = None
    failure: str = ""
    """This says why the observed values stand in for a model."""

    @property
    def fits(self) -> bool | None:
        """Return whether the period's model passes the tests of fit, or None if it has no model."""
        return None if self.analysis is None else not self.analysis.rejected


def is_model_left_open(model: Model) -> bool:
    return model.distribution is None and model.transform == "none"


def misfit_ratio(analysis: FrequencyResult) -> float:
    """Return the Anderson-Darling statistic over its 5 % limit. Above 1, the model fits poorly."""
    limit = _LIMITS.get((str(analysis.model.distribution), str(analysis.model.method)), _DEFAULT_LIMIT)
    return (analysis.tests["anderson_darling"].statistic or 0.0) / limit


def period_values(
    label: str, sample: Sample, quantity: Quantity, model: Model, request: Request
) -> PeriodValues:
    """Estimate one period's values by a fitted model, or from the observed values if none can be fitted."""
    if sample.n < FEWEST_YEARS:
        unknown = tuple(Estimate(*pair, math.nan) for pair in requested_probabilities(request))
        return PeriodValues(label, sample, "too few years", unknown)
    if sample.nil_count == sample.n:
        return PeriodValues(label, sample, "always nil", _observed_estimates(sample, request))
    try:
        if is_model_left_open(model):
            analysis = _choose_model(sample, quantity, model, request)
        else:
            analysis = analyse_sample(sample, model, request)
    except FitError as error:
        return PeriodValues(label, sample, "observed", _observed_estimates(sample, request), None, str(error))
    analysis = with_uncertainty(analysis)
    return PeriodValues(label, sample, "model", analysis.estimates, analysis)


def _choose_model(sample: Sample, quantity: Quantity, chosen: Model, request: Request) -> FrequencyResult:
    """Fit the first suitable model in a fixed order, or the closest, so that neighbours seldom differ."""
    if (wet := len(sample.non_nil)) < FEWEST_FOR_A_MODEL:
        raise FitError(f"Years above nil: {wet}, where a model is chosen from {FEWEST_FOR_A_MODEL} on.")
    candidates: tuple[Model, ...] = _SKEWED if quantity in ("rain", "flow") else _SYMMETRIC
    if sample.series.statistic == "max":
        candidates = _MAXIMA
    tried, failures = [], []
    for candidate in candidates:
        model = replace(
            chosen,
            distribution=candidate.distribution,
            transform=candidate.transform,
            method=chosen.method or candidate.method,
        )
        try:
            tried.append(analyse_sample(sample, model, request))
        except FitError as error:
            failures.append(error)
            continue
        if misfit_ratio(tried[-1]) <= 1:
            break
    if not tried:
        raise failures[0]
    return min(tried, key=misfit_ratio)


def _observed_estimates(sample: Sample, request: Request) -> tuple[Estimate, ...]:
    """Interpolate between ranked values at Weibull positions, never beyond, with distribution-free limits."""
    n, nil = sample.n, -math.inf if sample.nil is None else sample.nil
    ranked = np.maximum(np.sort(sample.values), nil)
    outside = (100 - request.confidence) / 200
    estimates = []
    for percent, period in requested_probabilities(request):
        below = 1 - percent / 100
        rank = below * (n + 1)
        value = float(np.interp(rank, np.arange(1, n + 1), ranked))
        if value > nil and not 1 - 1e-9 <= rank <= n + 1e-9:
            value = math.nan
        lower = upper = None
        if request.resamples and not math.isnan(value):
            # How many of the years fall below the true value is binomial.
            at_most = scipy_special().bdtr(np.arange(n), n, below)
            padded = [nil, *ranked.tolist(), math.inf]
            lower = min(padded[int((at_most <= outside).sum())], value)
            upper = max(padded[int((at_most < 1 - outside).sum()) + 1], value)
        extrapolated = is_extrapolated(percent, n)
        estimates.append(Estimate(percent, period, value, value <= nil, extrapolated, None, lower, upper))
    return tuple(estimates)
