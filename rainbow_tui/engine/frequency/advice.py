"""Second opinions on the leading estimate: the recommended one, one without the prior, one without a slip."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, with_default_probabilities
from rainbow_tui.engine.frequency.fit import Fit, fit_model
from rainbow_tui.engine.frequency.posterior.laws import PRIORS, MedianLaw, Prior, posterior_law
from rainbow_tui.engine.frequency.simulation import limits, values_at
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.numerics.arrays import quietly
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request
from rainbow_tui.engine.yearly.kinds import kind_of, statistic_of, with_assumed_kind
from rainbow_tui.engine.yearly.selection import Sample, select
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.engine.yearly.slips import Slip, brief

ADVISED = remedy("distribution", RECOMMENDED)
# A prior this wide leaves the shape to the record.
_VAGUE_SD = 0.6
# The record contradicts the prior if it leaves less than this chance on the far side of the prior's mean.
_CONTRADICTING = 0.02
# Temperatures and levels vary less than this beside their mean. Storms and floods vary more.
_LEAST_VARIATION = 0.12


def assumed_series(series: Series, model: Model, request: Request) -> Series:
    """With a kind, for where nobody can be asked. A distribution for extremes hints at one as well."""
    named = DISTRIBUTIONS.get(model.distribution or "")
    extremes = named is not None and named.for_extremes
    return with_assumed_kind(series, with_default_probabilities(request, extremes=extremes))


def recommended_law(sample: Sample, model: Model, request: Request) -> MedianLaw | None:
    """As a second opinion on `model`. None where the values allow none."""
    sample = replace(sample, series=assumed_series(sample.series, model, request))
    try:
        law = fit_model(sample, Model(RECOMMENDED)).law
    except FitError:
        return None
    return law if isinstance(law, MedianLaw) else None


@quietly
def recommended_estimate(sample: Sample, model: Model, request: Request, like: Estimate) -> Estimate | None:
    if (law := recommended_law(sample, model, request)) is None:
        return None
    draws = values_at(law.draws, np.array([like.exceedance_percent / 100]))
    lower, upper = limits(draws, request.confidence)[:, 0].tolist()
    value = float(np.median(draws))
    return Estimate(like.exceedance_percent, like.return_period, value, lower=lower, upper=upper)


def lies_outside(value: float, other: Estimate | None) -> bool:
    if other is None or other.lower is None or other.upper is None:
        return False
    return not other.lower <= value <= other.upper


def opening(sample: Sample, model: Model, request: Request) -> str:
    """Of a sentence on the recommended answer, which owns up to an assumed kind."""
    if statistic_of(sample.series):
        return "The recommended"
    return f"If the values are {kind_of(assumed_series(sample.series, model, request))}, the recommended"


def pointer(start: str, own: Estimate, recommended: Estimate) -> str:
    """From a classical model that is in doubt to the recommended answer."""
    answer = f"{start} {estimate_name(own)} is {brief(recommended.value)}"
    if recommended.lower is not None and recommended.upper is not None:
        answer += f" ({brief(recommended.lower)} to {brief(recommended.upper)})"
    outside = f", and this model's {brief(own.value)} lies outside that" * lies_outside(
        own.value, recommended
    )
    return f"{answer}{outside}. Use " + ADVISED + "."


def pointer_for(parts: str) -> str:
    """As `pointer`, for some of the durations or periods of one table."""
    return (
        f"For {parts} the model is rejected, or lies outside the recommended interval. Use " + ADVISED + "."
    )


@quietly
def prior_warnings(sample: Sample, fit: Fit, leading: Estimate) -> list[str]:
    """For the recommended model of maxima, whose prior is that of storms and floods."""
    if kind_of(sample.series) != "maxima" or sample.slip:
        return []
    bent = PRIORS["maxima"].bent
    alone = posterior_law(
        fit.values, Prior(replace(bent, shape_sd=_VAGUE_SD), 0), fit.nil_count, fit.law.floor
    )
    shapes = alone.draws[0].parameters.shape
    heavier = np.mean(shapes > bent.shape_mean)
    # Where Box-Cox has taken over, it is the bound at zero that bends a GEV.
    if heavier > 1 - _CONTRADICTING and fit.parameters["boxcox_weight"] < 0.5:
        finding = "has a heavier tail than"
    elif heavier < _CONTRADICTING:
        finding = "has a shorter tail than"
    elif fit.values.min() < 0 or fit.values.std() < _LEAST_VARIATION * fit.values.mean():
        finding = "looks more like levels or temperatures than"
    else:
        return []
    value = alone.value_at(np.array([leading.exceedance_percent / 100])).item()
    return [
        f"The record {finding} the storms and floods that the method expects. Left to itself (ξ "
        f"{np.median(shapes):z.2f}, not {bent.shape_mean:g}), it puts the {estimate_name(leading)} at "
        f"{brief(value)}."
    ]


@quietly
def slip_warning(sample: Sample, slip: Slip, model: Model, leading: Estimate) -> str:
    selection = replace(sample.selection, exclude=(*sample.selection.exclude, *slip.years))
    try:
        law = fit_model(select(sample.series, selection), model).law
    except FitError:
        return slip.plain_warning
    without = law.value_at(np.array([leading.exceedance_percent / 100])).item()
    return slip.warning(estimate_name(leading), leading.value, without)
