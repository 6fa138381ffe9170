"""Distributions whose location and scale follow some terms: the year, a break or a covariate."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS, Distribution, Parameters
from rainbow_tui.engine.numerics.arrays import Array

YEAR = "year"

Terms = Mapping[str, Array]
"""The value of each term in each of some years."""


def break_term(year: int) -> str:
    """Name the term that is 0 up to this year and 1 after it."""
    return f"after {year}"


@dataclass(frozen=True)
class ModelStructure:
    distribution: str
    location: tuple[str, ...] = ()
    scale: tuple[str, ...] = ()
    proportional: bool = False
    """The terms multiply the whole distribution, so the scale keeps its ratio to the location."""
    break_year: int | None = None
    """The last year before the break, if one of the terms is a break."""

    @property
    def time_term(self) -> str | None:
        """The break or the year, whichever the location follows."""
        if self.break_year is not None:
            return break_term(self.break_year)
        return YEAR if YEAR in self.location else None

    @property
    def term_count(self) -> int:
        return len(self.location) + len(self.scale)

    def extends(self, other: "ModelStructure") -> bool:
        """By one step: a further term of the location, or a scale that follows the location's terms."""
        if self.distribution != other.distribution or other.scale:
            return False
        if self.scale:
            return self.location == other.location
        return len(self.location) == len(other.location) + 1 and set(other.location) < set(self.location)


@dataclass(frozen=True, eq=False)
class ChangingModel:
    """A form on a record. A *point* is its coefficients for the location, the log scale and the shape.

    The location is linear in its terms, and the scale log-linear.
    Points describe standardised values and terms, so no unit or origin can change a fit.
    """

    form: ModelStructure
    values: Array
    terms: Terms

    @property
    def distribution(self) -> Distribution:
        return DISTRIBUTIONS[self.form.distribution]

    @property
    def has_shape(self) -> bool:
        return self.distribution.variate.shape_limits is not None

    @property
    def scale_index(self) -> int:
        """The place in a point of the log scale's constant, after the coefficients of the location."""
        return len(self.form.location) + 1

    @cached_property
    def _paper(self) -> tuple[float, float]:
        on_paper = self.distribution.to_paper(self.values)
        return float(on_paper.mean()), float(on_paper.std())

    @cached_property
    def standard_values(self) -> Array:
        centre, spread = self._paper
        return (self.distribution.to_paper(self.values) - centre) / spread

    @cached_property
    def design(self) -> Array:
        return self.design_at(self.terms)

    def design_at(self, terms: Terms) -> Array:
        """Of shape (3, years, coefficients): times a point, each year's location, log scale and shape."""
        columns = []
        for row, names in enumerate([self.form.location, self.form.scale, ()][: 2 + self.has_shape]):
            own = [(terms[name] - self.terms[name].mean()) / self.terms[name].std() for name in names]
            columns += [np.outer(np.eye(3)[row], each) for each in (np.ones(len(terms[YEAR])), *own)]
        return np.stack(columns, axis=-1)

    def start(self) -> Array:
        """Return a point to search from: least squares, with a shape of zero, which allows every value."""
        point = np.linalg.lstsq(self.design[0], self._regressed)[0]
        residuals = self.reduced(self.design[0] @ point, np.zeros(1))
        point[self.scale_index] = np.log(max(residuals.std(), -residuals.min() / 3))
        return np.asarray(point)

    @property
    def _regressed(self) -> Array:
        return self.standard_values

    def reduced(self, location: Array, log_scale: Array) -> Array:
        """Return the values with each year's location and scale taken out."""
        return np.asarray((self.standard_values - location) * np.exp(-log_scale))

    def log_densities(self, location: Array, log_scale: Array, shape: Array) -> Array:
        """Of the standardised values."""
        reduced = self.reduced(location, log_scale)
        return np.asarray(self.distribution.variate.log_density(reduced, shape) - log_scale)

    def log_likelihood(self, points: Array) -> Array:
        """Of the values in their own unit, so that distributions can be compared."""
        centre, spread = self._paper
        stretch = len(self.values) * (math.log(spread) + centre * self.distribution.logarithmic)
        location, log_scale = points @ self.design[0].T, points @ self.design[1].T
        total = self.log_densities(location, log_scale, self.shape(points)).sum(axis=-1) - stretch
        return np.where(np.isnan(total), -np.inf, total)

    def shape(self, points: Array) -> Array:
        return np.asarray(points @ self.design[2, :1].T)

    def parameters(self, points: Array, terms: Terms) -> Parameters:
        """Of shape (..., years), on the distribution's paper."""
        centre, spread = self._paper
        location, log_scale, shape = (points @ part.T for part in self.design_at(terms))
        return Parameters(centre + spread * location, spread * np.exp(log_scale), shape)

    def coefficients(self, point: Array, covariance: Array) -> dict[str, tuple[float, float]]:
        """Each with its standard error, in the units of the values and the terms."""
        centre, spread = self._paper
        found: dict[str, tuple[float, float]] = {}

        def add(name: str, weights: Array, offset: float = 0.0) -> None:
            found[name] = offset + float(weights @ point), math.sqrt(weights @ covariance @ weights)

        origin, units = self.design_at({name: np.zeros(1) for name in self.terms})[:, 0], np.eye(len(point))
        add("location", spread * origin[0], centre)
        for index, name in enumerate(self.form.location, 1):
            add(f"location_{name}", spread * units[index] / self.terms[name].std())
        add("log_scale", origin[1], math.log(spread))
        for index, name in enumerate(self.form.scale, len(self.form.location) + 2):
            add(f"log_scale_{name}", units[index] / self.terms[name].std())
        if not self.form.scale:
            log_scale, error = found.pop("log_scale")
            found["scale"] = math.exp(log_scale), math.exp(log_scale) * error
        if self.has_shape:
            add("shape", origin[2])
        return found


class ProportionalModel(ChangingModel):
    """Positive values that grow or shrink by a factor, so that their spread follows their level.

    A point holds the coefficients of the log location, the log of the scale over the location, and the shape.
    """

    @cached_property
    def _paper(self) -> tuple[float, float]:
        # The zero has a meaning here, so the values are scaled and not centred.
        return 0.0, float(self.values.mean())

    @property
    def _regressed(self) -> Array:
        return np.log(self.standard_values)

    def reduced(self, location: Array, log_scale: Array) -> Array:
        return np.asarray((self.standard_values * np.exp(-location) - 1) * np.exp(-log_scale))

    def log_densities(self, location: Array, log_scale: Array, shape: Array) -> Array:
        return np.asarray(super().log_densities(location, log_scale, shape) - location)

    def parameters(self, points: Array, terms: Terms) -> Parameters:
        log_location, log_ratio, shape = (points @ part.T for part in self.design_at(terms))
        location = self._paper[1] * np.exp(log_location)
        return Parameters(location, location * np.exp(log_ratio), shape)

    def coefficients(self, point: Array, covariance: Array) -> dict[str, tuple[float, float]]:
        def combined(weights: Array, offset: float = 0.0) -> tuple[float, float]:
            return offset + float(weights @ point), math.sqrt(weights @ covariance @ weights)

        origin, units = self.design_at({name: np.zeros(1) for name in self.terms})[:, 0], np.eye(len(point))
        found = {}
        for parameter, weights in (("log_location", origin[0]), ("log_scale", origin[0] + origin[1])):
            found[parameter] = combined(weights, math.log(self._paper[1]))
            for index, name in enumerate(self.form.location, 1):
                found[f"{parameter}_{name}"] = combined(units[index] / self.terms[name].std())
        if self.has_shape:
            found["shape"] = combined(origin[2])
        return found
