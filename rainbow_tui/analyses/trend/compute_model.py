"""Define distributions whose location and scale follow some terms: the year, a break or a covariate."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS, Distribution, Parameters
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array

YEAR = "year"

Terms = Mapping[str, Array]
"""It holds the value of each term in each of some years."""


def break_term_name(year: int) -> str:
    """Name the term that is 0 up to this year and 1 after it."""
    return f"after {year}"


@frozen()
class ModelStructure:
    distribution: str
    location: tuple[str, ...] = ()
    scale: tuple[str, ...] = ()
    proportional: bool = False
    """The terms multiply the whole distribution, so the scale keeps its ratio to the location."""
    break_year: int | None = None
    """This is the last year before the break, if one of the terms is a break."""

    @property
    def time_term(self) -> str | None:
        """The name of the break or the year, whichever the location follows, or None."""
        if self.break_year is not None:
            return break_term_name(self.break_year)
        return YEAR if YEAR in self.location else None

    @property
    def term_count(self) -> int:
        return len(self.location) + len(self.scale)

    def extends(self, other: "ModelStructure") -> bool:
        """Say whether this is the other model plus one step: a term of the location, or a changing scale."""
        if self.distribution != other.distribution or other.scale:
            return False
        if self.scale:
            return self.location == other.location
        return len(self.location) == len(other.location) + 1 and set(other.location) < set(self.location)


@frozen(eq=False)
class ChangingModel:
    """A model structure on a record. A *point* is its coefficients for the location, log scale and shape.

    The location is linear in its terms, and the scale log-linear.
    Points describe standardised values and terms, so no unit or origin can change a fit.
    """

    structure: ModelStructure
    values: Array
    terms: Terms

    @property
    def distribution(self) -> Distribution:
        return DISTRIBUTIONS[self.structure.distribution]

    @property
    def has_shape(self) -> bool:
        return self.distribution.variate.shape_limits is not None

    @property
    def scale_index(self) -> int:
        """The place in a point of the log scale's constant, after the coefficients of the location."""
        return len(self.structure.location) + 1

    @cached_property
    def _centre_and_spread(self) -> tuple[float, float]:
        """The mean and standard deviation that standardise the values, or their logs for a log-normal."""
        on_paper = self.distribution.to_paper(self.values)
        return float(on_paper.mean()), float(on_paper.std())

    @cached_property
    def standardised_values(self) -> Array:
        centre, spread = self._centre_and_spread
        return (self.distribution.to_paper(self.values) - centre) / spread

    @cached_property
    def design_matrix(self) -> Array:
        return self.design_matrix_at(self.terms)

    def design_matrix_at(self, terms: Terms) -> Array:
        """Return the (3, years, coefficients) array that turns a point into location, log scale and shape."""
        columns = []
        followed = [self.structure.location, self.structure.scale, ()]
        for row, names in enumerate(followed if self.has_shape else followed[:2]):
            scores = [(terms[name] - self.terms[name].mean()) / self.terms[name].std() for name in names]
            columns += [np.outer(np.eye(3)[row], each) for each in (np.ones(len(terms[YEAR])), *scores)]
        return np.stack(columns, axis=-1)

    def starting_point(self) -> Array:
        """Return a point to search from: least squares, with a shape of zero, which allows every value."""
        values = self.standardised_values
        response = np.log(values) if self.structure.proportional else values
        point = np.linalg.lstsq(self.design_matrix[0], response)[0]
        residuals = self.reduced_values(self.design_matrix[0] @ point, np.zeros(1))
        point[self.scale_index] = np.log(max(residuals.std(), -residuals.min() / 3))
        return np.asarray(point)

    def reduced_values(self, location: Array, log_scale: Array) -> Array:
        """Return the values with each year's location and scale taken out."""
        return np.asarray((self.standardised_values - location) * np.exp(-log_scale))

    def log_densities(self, location: Array, log_scale: Array, shape: Array) -> Array:
        """Return the log density of each standardised value."""
        reduced = self.reduced_values(location, log_scale)
        return np.asarray(self.distribution.variate.log_density(reduced, shape) - log_scale)

    def log_likelihood(self, points: Array) -> Array:
        """Return the log-likelihood of the values in their own unit, so distributions can be compared."""
        centre, spread = self._centre_and_spread
        stretch = len(self.values) * (math.log(spread) + centre * self.distribution.logarithmic)
        location, log_scale = points @ self.design_matrix[0].T, points @ self.design_matrix[1].T
        total = self.log_densities(location, log_scale, self.shape_parameter(points)).sum(axis=-1) - stretch
        return np.where(np.isnan(total), -np.inf, total)

    def shape_parameter(self, points: Array) -> Array:
        return np.asarray(points @ self.design_matrix[2, :1].T)

    def parameters(self, points: Array, terms: Terms) -> Parameters:
        """Return each point's location, scale and shape in each year, of the logs for a log-normal."""
        centre, spread = self._centre_and_spread
        location, log_scale, shape = (points @ part.T for part in self.design_matrix_at(terms))
        return Parameters(centre + spread * location, spread * np.exp(log_scale), shape)

    def coefficients(self, point: Array, covariance: Array) -> dict[str, tuple[float, float]]:
        """Return each coefficient with its standard error, in the units of the values and the terms."""
        origin = self.design_matrix_at({name: np.zeros(1) for name in self.terms})[:, 0]
        shape = [("shape", 0.0, origin[2])] if self.has_shape else []
        named = {}
        for name, offset, weights in (*self._coefficient_formulas(origin, np.eye(len(point))), *shape):
            value, error = offset + float(weights @ point), math.sqrt(weights @ covariance @ weights)
            # A constant scale is reported itself, though it is fitted as its logarithm.
            named[name] = (math.exp(value), math.exp(value) * error) if name == "scale" else (value, error)
        return named

    def _coefficient_formulas(self, origin: Array, units: Array) -> Iterator[tuple[str, float, Array]]:
        """Yield each coefficient's name, with the offset and weights that give it from a point."""
        centre, spread = self._centre_and_spread
        yield "location", centre, spread * origin[0]
        for index, name in enumerate(self.structure.location, 1):
            yield f"location_{name}", 0.0, spread * units[index] / self.terms[name].std()
        yield "log_scale" if self.structure.scale else "scale", math.log(spread), origin[1]
        for index, name in enumerate(self.structure.scale, self.scale_index + 1):
            yield f"log_scale_{name}", 0.0, units[index] / self.terms[name].std()


class ProportionalModel(ChangingModel):
    """A model of positive values that grow or shrink by a factor, so that their spread follows their level.

    A point holds the coefficients of the log location, the log of the scale over the location, and the shape.
    """

    @cached_property
    def _centre_and_spread(self) -> tuple[float, float]:
        # The zero has a meaning here, so the values are scaled and not centred.
        return 0.0, float(self.values.mean())

    def reduced_values(self, location: Array, log_scale: Array) -> Array:
        return np.asarray((self.standardised_values * np.exp(-location) - 1) * np.exp(-log_scale))

    def log_densities(self, location: Array, log_scale: Array, shape: Array) -> Array:
        return np.asarray(super().log_densities(location, log_scale, shape) - location)

    def parameters(self, points: Array, terms: Terms) -> Parameters:
        log_location, log_ratio, shape = (points @ part.T for part in self.design_matrix_at(terms))
        location = self._centre_and_spread[1] * np.exp(log_location)
        return Parameters(location, location * np.exp(log_ratio), shape)

    def _coefficient_formulas(self, origin: Array, units: Array) -> Iterator[tuple[str, float, Array]]:
        """Yield each coefficient's name, with the offset and weights that give it from a point."""
        for parameter, weights in (("log_location", origin[0]), ("log_scale", origin[0] + origin[1])):
            yield parameter, math.log(self._centre_and_spread[1]), weights
            for index, name in enumerate(self.structure.location, 1):
                yield f"{parameter}_{name}", 0.0, units[index] / self.terms[name].std()
