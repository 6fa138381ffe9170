"""Second opinions on the leading estimate: the recommended one, one without the prior, one without a slip."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name
from rainbow_tui.engine.frequency.fit import Fit, fit_model
from rainbow_tui.engine.frequency.posterior.laws import PRIORS, MedianLaw, Prior, posterior_law
from rainbow_tui.engine.frequency.simulation import limits, values_at
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.numerics.arrays import quietly
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request
from rainbow_tui.engine.yearly.kinds import kind_of, with_assumed_kind
from rainbow_tui.engine.yearly.selection import Sample, select
from rainbow_tui.engine.yearly.slips import Slip, brief

ADVISED = remedy("distribution", RECOMMENDED)
# A prior this wide leaves the shape to the record.
_VAGUE_SD = 0.6
# The record contradicts the prior if it leaves less than this chance on the far side of the prior's mean.
_CONTRADICTING = 0.02


def recommended_law(sample: Sample, request: Request) -> MedianLaw | None:
    """None where the values allow none. An unknown kind of series is assumed."""
    try:
        law = fit_model(
            replace(sample, series=with_assumed_kind(sample.series, request)), Model(RECOMMENDED)
        ).law
    except FitError:
        return None
    return law if isinstance(law, MedianLaw) else None


@quietly
def recommended_estimate(sample: Sample, request: Request, like: Estimate) -> Estimate | None:
    if (law := recommended_law(sample, request)) is None:
        return None
    draws = values_at(law.draws, np.array([like.exceedance_percent / 100]))
    lower, upper = limits(draws, request.confidence)[:, 0].tolist()
    value = float(np.median(draws))
    return Estimate(like.exceedance_percent, like.return_period, value, lower=lower, upper=upper)


def lies_outside(value: float, other: Estimate | None) -> bool:
    if other is None or other.lower is None or other.upper is None:
        return False
    return not other.lower <= value <= other.upper


def pointer(own: Estimate, recommended: Estimate) -> str:
    """From a classical model that is in doubt to the recommended answer."""
    answer = f"The recommended {estimate_name(own)} is {brief(recommended.value)}"
    if recommended.lower is not None and recommended.upper is not None:
        answer += f" ({brief(recommended.lower)} to {brief(recommended.upper)})"
    outside = f", and this model's {brief(own.value)} lies outside that" * lies_outside(
        own.value, recommended
    )
    return f"{answer}{outside}. Use " + ADVISED + "."


@quietly
def prior_warnings(sample: Sample, fit: Fit, leading: Estimate) -> list[str]:
    """For the recommended model of maxima, whose prior is that of storms and floods."""
    if kind_of(sample.series) != "maxima" or (fit.parameters["boxcox_weight"] > 0.95 and _is_flood_like(fit)):
        return []
    bent = PRIORS["maxima"].bent
    alone = posterior_law(
        fit.values, Prior(replace(bent, shape_sd=_VAGUE_SD), 0), fit.nil_count, fit.law.floor
    )
    shapes = alone.draws[0].parameters.shape
    heavier = np.mean(shapes > bent.shape_mean)
    if _CONTRADICTING < heavier < 1 - _CONTRADICTING:
        return []
    value = alone.value_at(np.array([leading.exceedance_percent / 100])).item()
    tail = "heavier tail than" if heavier > 0.5 else "shorter tail than"
    return [
        f"The record has a {tail} the method expects of storms and floods (ξ {np.median(shapes):.2f}, not "
        f"{bent.shape_mean:g}). A GEV of the record alone puts the {estimate_name(leading)} at "
        f"{brief(value)}."
    ]


def _is_flood_like(fit: Fit) -> bool:
    """So varied that the bound at zero, not the upper tail, sets a GEV's shape."""
    return bool(fit.values.std() > 0.5 * fit.values.mean())


@quietly
def slip_warning(sample: Sample, slip: Slip, model: Model, leading: Estimate) -> str:
    selection = replace(sample.selection, exclude=(*sample.selection.exclude, *slip.years))
    try:
        law = fit_model(select(sample.series, selection), model).law
    except FitError:
        return slip.plain_warning
    without = law.value_at(np.array([leading.exceedance_percent / 100])).item()
    return slip.warning(estimate_name(leading), leading.value, without)
