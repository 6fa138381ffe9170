"""The curve of a censored sample, with the skew asked for, and its confidence limits."""

import math
from dataclasses import dataclass

import numpy as np

from rainbow_tui.analyses.flood.covariance import (
    SMALL_SKEW,
    censored_skew_mse,
    grid,
    moment_covariance,
    plain_skew_mse,
    skew_information,
)
from rainbow_tui.analyses.flood.moments import Censored, expected_moments
from rainbow_tui.analyses.flood.pearson import quantiles
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.flood_inputs import FloodSettings
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import scipy_special

_FEWEST_DEGREES = 5


@dataclass(frozen=True)
class FloodCurve:
    sample: Censored
    method: FloodSettings
    plain_mse: bool
    """PeakFQ takes the skew's error from the plain formula once the test has censored anything."""
    moments: Array
    """Mean, variance and skew of the log10 flows."""
    station_skew: float
    station_skew_mse: float
    rough_mse: bool
    """The skew's error had no solution, and is taken to first order."""


def _skew_mse(sample: Censored, plain: bool, moments: Array, *, first_order: bool = False) -> Array:
    if plain:
        return plain_skew_mse(sample.n, moments[:, 2])
    return censored_skew_mse(sample.perception, moments, first_order=first_order)


@ignore_float_errors
def fit_curve(sample: Censored, method: FloodSettings, plain_mse: bool) -> FloodCurve:
    """`method` has no choice left open."""
    moments = station = expected_moments(sample)
    mse = _skew_mse(sample, plain_mse, station[None]).item()
    if rough := not mse > 0:
        mse = _skew_mse(sample, plain_mse, station[None], first_order=True).item()
    if method.skew != "station":
        share = 1.0
        if method.skew == "weighted" and method.regional_skew_mse:
            weight = skew_information(sample.perception, station) if method.skew_weighting == "hwn" else 1
            if not 0 < weight * mse < math.inf:
                raise FitError("The station skew cannot be weighted: too little of this record is measured.")
            share = weight * mse / (weight * mse + method.regional_skew_mse)
        moments = expected_moments(sample, method.regional_skew or 0.0, share)
    return FloodCurve(sample, method, plain_mse, moments, float(station[2]), mse, rough)


def _grid(curve: FloodCurve, moments: Array) -> tuple[Array, Array]:
    """Where the estimates might lie, were each of `moments` the truth."""
    covariance = moment_covariance(curve.sample.perception, moments)
    if curve.method.skew != "station":
        regional = curve.method.regional_skew_mse or 0.0
        own = np.zeros(len(moments))
        if curve.method.skew == "weighted" and regional:
            own = regional / (regional + _skew_mse(curve.sample, curve.plain_mse, moments))
        covariance[:, 2, :] *= own[:, None]
        covariance[:, :, 2] *= own[:, None]
        covariance[:, 2, 2] += (1 - own) ** 2 * regional
    return grid(moments, covariance)


def _covariance(first: Array, second: Array, weights: Array) -> Array:
    """Over a grid, which is the last axis but one."""
    weights = weights[..., None]
    centred = first - (weights * first).sum(axis=-2, keepdims=True)
    return np.asarray((weights * centred * second).sum(axis=-2))


def _limits(curve: FloodCurve, moments: Array, non_exceedance: Array, confidence: float) -> Array:
    (points,), (weights,) = _grid(curve, moments[None])
    inner_points, inner_weights = _grid(curve, points)
    inner = quantiles(inner_points, non_exceedance)
    y, sd = quantiles(points, non_exceedance), np.sqrt(_covariance(inner, inner, inner_weights))
    variance, both = _covariance(y, y, weights), _covariance(y, sd, weights)
    slope = both / variance
    rest = np.maximum(_covariance(sd, sd, weights) - slope * both, 1e-12 * variance)
    t = scipy_special().stdtrit(np.maximum(_FEWEST_DEGREES, variance / 2 / rest), 0.5 + confidence / 200)
    lower, upper = (
        quantiles(moments, non_exceedance) + side * np.sqrt(variance) / np.maximum(0.5, 1 - slope * side)
        for side in (-t, t)
    )
    return np.array([lower, upper])


@ignore_float_errors
def log_limits(curve: FloodCurve, non_exceedance: Array, confidence: float) -> Array:
    """Lower and upper limits, for rising probabilities. NaN if there is no solution."""
    mean, variance, skew = curve.moments
    if abs(skew) >= SMALL_SKEW:
        limits = _limits(curve, curve.moments, non_exceedance, confidence)
    else:
        below, above = (
            _limits(curve, np.array([mean, variance, end]), non_exceedance, confidence)
            for end in (-SMALL_SKEW, SMALL_SKEW)
        )
        limits = below + (above - below) * (skew + SMALL_SKEW) / (2 * SMALL_SKEW)
    limits[0] = np.minimum.accumulate(limits[0, ::-1])[::-1]
    limits[1] = np.maximum.accumulate(limits[1])
    return limits
