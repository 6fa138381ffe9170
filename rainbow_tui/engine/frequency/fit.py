"""Fit a model to one sample, or to many samples of one length at once."""

import numpy as np

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.choices import (
    distribution_of,
    fit_refusal,
    model_label,
    parameter_count,
    resolve_model,
)
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.posterior.average import PRIORS, fit_posterior
from rainbow_tui.engine.frequency.transforms import LAMBDA_LIMITS, TRANSFORMS
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.engine.settings import Model
from rainbow_tui.engine.yearly.kinds import series_kind_of
from rainbow_tui.engine.yearly.selection import Sample, lowest_possible_estimate, require_enough_values

FEWEST_VALUES = 3
_UPPER_BOUND = NoticeType(
    "bound_passed",
    "grave",
    "The model rules out a value that has happened",
    "The fitted upper bound, {bound:.4g}, is below the observed {value:.4g}: the model calls a value "
    "impossible that has happened, so its high estimates are too low.",
)
_LOWER_BOUND = NoticeType(
    "bound_passed",
    "caution",
    "The model rules out a value that has happened",
    "The fitted lower bound, {bound:.4g}, is above the observed {value:.4g}: the model calls a value "
    "impossible that has happened, so its low estimates are too high.",
)
_LAMBDA_AT_LIMIT = NoticeType(
    "lambda_at_limit",
    "caution",
    "Box-Cox leaves some skewness",
    "Box-Cox λ stopped at its limit of {power:g}, so some skewness remains.",
)
_OFF_THE_PAPER = NoticeType(
    "off_the_paper",
    "info",
    "The smallest value is left out of the plot",
    "California positions put the smallest value at 100 %, off the paper: it is left out of the plot, the "
    "regression line and the indicators.",
)


@frozen(eq=False)
class Fit:
    """This holds a model that was fitted to a sample, with the values that it was fitted to."""

    model: Model
    """It names its distribution and, unless that is the recommended one, its method."""
    fitted: FittedDistribution
    values: Array
    """These are the non-nil values, in time order."""
    nil_count: int = 0

    @property
    def sorted_values(self) -> Array:
        return np.sort(self.values)

    @property
    def plotting_positions(self) -> Array:
        """Return the empirical exceedance probability of each non-nil value, from the smallest up."""
        return POSITIONS[self.model.position].exceedance(len(self.values))

    @property
    def parameter_count(self) -> int:
        if self.model.is_recommended:
            return parameter_count(self.model)
        transform = TRANSFORMS[self.model.transform]
        return self.fitted.distribution.parameter_count + transform.parameter_count(self.model)

    @property
    def parameters(self) -> dict[str, float]:
        """Return the fitted parameters by their textbook names."""
        return self.fitted.describe()


@ignore_float_errors
def fit_model(sample: Sample, model: Model) -> Fit:
    """Fit a model to a sample, or raise FitError with the reason why that is not possible."""
    model = resolve_model(model, sample.series)
    require_enough_values(sample, FEWEST_VALUES, "a fit")
    if reason := fit_refusal(model, sample):
        raise FitError(reason)
    require_enough_values(sample, parameter_count(model) + 1, f"the {model_label(model, method=False)} model")

    values = np.array([value for _, value in sample.non_nil])
    floor = lowest_possible_estimate(min(sample.values), sample.nil)
    if model.is_recommended:
        median = fit_posterior(values, PRIORS[series_kind_of(sample.series)], sample.nil_count, floor)
        return Fit(model, median, values, sample.nil_count)
    fitted, succeeded = fit_samples(values, model, sample.nil_count, floor)
    if not succeeded.all():
        raise FitError(_fit_failure_message(model))
    return Fit(model, fitted, values, sample.nil_count)


def fit_samples(
    samples: Array, model: Model, nil_count: int, floor: float
) -> tuple[FittedDistribution, Array]:
    """Fit a classical model to a sample of non-nil values, or to each row, and mark the valid fits."""
    distribution, shifted = distribution_of(model), samples + model.constant
    rescaling = TRANSFORMS[model.transform].fit(shifted, model, None)
    on_paper = distribution.to_paper(rescaling.forward(shifted))
    parameters = distribution.estimators[model.method or ""](on_paper, model)
    least_scale = 1e-12 * np.ptp(on_paper, axis=-1, keepdims=True)
    nil_share = nil_count / (nil_count + samples.shape[-1])
    fitted = FittedDistribution(distribution, parameters, rescaling, model.constant, nil_share, floor)
    return fitted, parameters.valid & (least_scale > 0) & (least_scale < parameters.scale)


def bounds_exceeded(bounds: Array, lowest: Array, highest: Array) -> tuple[Array, Array]:
    """Return whether observed values lie below the fitted lower bound, and whether above the upper one."""
    slack = 1e-9 * (highest - lowest)
    return bounds[..., 0] > lowest + slack, bounds[..., 1] < highest - slack


def _fit_failure_message(model: Model) -> str:
    label = model_label(model, method=False)
    if model.method == "ml":
        return (
            f"Maximum likelihood did not reach an optimum for the {label} model: the likelihood of these "
            "values has no peak. Use L-moments or another distribution."
        )
    return (
        f"The {label} model cannot be fitted to these values: too many of them are equal. "
        "Use another estimator or distribution."
    )


def upper_bound(fit: Fit) -> float:
    """Return the largest value that the fitted distribution allows, which may be infinite."""
    return float(fit.fitted.quantile(np.ones(1)).item())


@ignore_float_errors
def fit_warnings(fit: Fit) -> list[Notice]:
    """Return the warnings about the fitted model itself, such as a bound that observed values pass."""
    fitted, warnings = fit.fitted, []
    lowest, highest = fit.values.min(), fit.values.max()
    bounds = fitted.quantile(np.array([0.0, 1.0]))
    below, above = bounds_exceeded(bounds, lowest, highest)
    if above:
        warnings.append(_UPPER_BOUND(bound=bounds[1], value=highest))
    if below:
        warnings.append(_LOWER_BOUND(bound=bounds[0], value=lowest))
    if fit.model.is_recommended:
        return warnings
    if caution := fitted.distribution.caution(fitted.parameters.scale.item(), fitted.parameters.shape.item()):
        warnings.append(caution)
    if fit.model.boxcox_lambda is None and (power := fit.parameters.get("lambda")) in LAMBDA_LIMITS:
        warnings.append(_LAMBDA_AT_LIMIT(power=power))
    if fit.plotting_positions[0] >= 1:
        warnings.append(_OFF_THE_PAPER())
    return warnings
