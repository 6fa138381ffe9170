"""Measure how closely the fitted quantiles follow the ranked values."""

import numpy as np

from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors

_D_INDEX_VALUES = 6


@frozen()
class FitIndicators:
    """These measure how closely a fit follows the values. One that is not defined is None."""

    r_squared: float | None
    """R² is that of the fitted line on the probability paper. The others are in the data's unit."""
    rmse: float | None
    correlation: float | None
    efficiency: float | None
    """This is the Nash-Sutcliffe efficiency, in percent."""
    d_index: float | None
    aic: float | None
    """The AIC is also None where the model gives an observed value no density."""


def fitted_at_positions(fit: Fit) -> Array:
    """Return the fitted value at each ranked value's plotting position, or NaN where that is 100 %."""
    on_paper = fit.plotting_positions < 1
    return np.where(
        on_paper, np.maximum(fit.fitted.quantile(1 - fit.plotting_positions), fit.fitted.floor), np.nan
    )


def _share_of_variance_explained(observed: Array, modelled: Array) -> Array:
    return np.asarray(1 - np.mean((observed - modelled) ** 2) / observed.var())


@ignore_float_errors
def fit_indicators(fit: Fit) -> FitIndicators:
    on_paper = fit.plotting_positions < 1
    observed, modelled = fit.sorted_values[on_paper], fitted_at_positions(fit)[on_paper]
    errors = observed - modelled
    covariance = np.mean((observed - observed.mean()) * (modelled - modelled.mean()))
    has_d_index = len(observed) >= _D_INDEX_VALUES and fit.values.mean() > 0
    scores = (
        _share_of_variance_explained(
            fit.fitted.to_paper(observed), fit.fitted.line(1 - fit.plotting_positions[on_paper])
        ),
        np.sqrt(np.mean(errors**2)),
        covariance / observed.std() / modelled.std(),
        100 * _share_of_variance_explained(observed, modelled),
        np.abs(errors[-_D_INDEX_VALUES:]).sum() / fit.values.mean() if has_d_index else np.nan,
        2 * fit.parameter_count - 2 * fit.fitted.log_density(fit.values).sum(),
    )
    return FitIndicators(*(float(value) if np.isfinite(value) else None for value in scores))
