"""Evaluate a fully specified distribution: one that was fitted, or a batch of simulated ones."""

import numpy as np

from rainbow_tui.engine.distributions import Distribution, Parameters
from rainbow_tui.engine.frequency.transforms import Rescaling
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors


@frozen(eq=False)
class FittedDistribution:
    """This is a distribution with all its parameters set, or a batch of them.

    Probabilities are fractions. `quantile`, `cdf` and `log_density` describe the non-nil values alone.
    """

    distribution: Distribution
    parameters: Parameters
    rescaling: Rescaling
    constant: float = 0.0
    nil_share: Array | float = 0.0
    floor: float = -np.inf
    """No estimate lies below this: the nil value, or zero for a series with no negative value."""

    @ignore_float_errors
    def transformed(self, values: Array) -> Array:
        """Add the constant to values and apply the transformation."""
        return self.rescaling.forward(values + self.constant)

    @ignore_float_errors
    def untransformed(self, values: Array) -> Array:
        """Undo the transformation and the constant, which gives values in their own unit."""
        return self.rescaling.inverse(values) - self.constant

    @ignore_float_errors
    def to_paper(self, values: Array) -> Array:
        """Convert values to the value axis of the probability paper on which the fit is a straight line."""
        return self.distribution.to_paper(self.transformed(values))

    @ignore_float_errors
    def from_paper(self, values: Array) -> Array:
        """Convert positions on the value axis of the probability paper back to values."""
        return self.untransformed(self.distribution.from_paper(values))

    @ignore_float_errors
    def reduced_variate(self, non_exceedance: Array) -> Array:
        """Convert non-exceedance probabilities to the probability axis of the probability paper."""
        return self.distribution.variate.quantile(non_exceedance, self.parameters.shape)

    @ignore_float_errors
    def line(self, non_exceedance: Array) -> Array:
        """Return the height of the fitted line on probability paper at each non-exceedance probability."""
        return np.asarray(
            self.parameters.location + self.parameters.scale * self.reduced_variate(non_exceedance)
        )

    def quantile(self, non_exceedance: Array) -> Array:
        return self.from_paper(self.line(non_exceedance))

    def cdf(self, values: Array) -> Array:
        return self.transformed_cdf(self.transformed(values))

    @ignore_float_errors
    def transformed_cdf(self, transformed: Array) -> Array:
        location, scale, shape = self.parameters
        return self.distribution.variate.cdf(
            (self.distribution.to_paper(transformed) - location) / scale, shape
        )

    @ignore_float_errors
    def transformed_log_density(self, transformed: Array) -> Array:
        location, scale, shape = self.parameters
        on_paper = self.distribution.to_paper(transformed)
        density = self.distribution.variate.log_density((on_paper - location) / scale, shape) - np.log(scale)
        return np.asarray(density - on_paper if self.distribution.logarithmic else density)

    @ignore_float_errors
    def log_density(self, values: Array) -> Array:
        slope = self.rescaling.log_slope(values + self.constant)
        return np.asarray(self.transformed_log_density(self.transformed(values)) + slope)

    @ignore_float_errors
    def value_at(self, exceedance: Array) -> Array:
        """Return the value that is exceeded with each probability, nil years included. Nil is the floor."""
        among_non_nil = exceedance / (1 - self.nil_share)
        is_nil = among_non_nil >= 1 - 1e-12
        values = self.quantile(1 - np.where(is_nil, 0.5, among_non_nil))
        return np.where(is_nil, self.floor, np.maximum(values, self.floor))

    @ignore_float_errors
    def describe(self) -> dict[str, float]:
        """Return a single distribution's parameters by their textbook names, on the transformed scale."""
        location, scale, shape = (parameter.item() for parameter in self.parameters)
        named = self.distribution.describe(*self.rescaling.textbook_location_scale(location, scale), shape)
        return named | self.rescaling.named_parameters()

    def exceedance_of(self, values: Array) -> Array:
        """Return the probability of a higher value in any year, nil or not. Nil values are not told apart."""
        return np.asarray((1 - self.nil_share) * (1 - self.cdf(np.maximum(values, self.floor))))
