"""Fit log-Pearson III to a censored sample with the chosen skew, and compute its confidence limits."""

import math

import numpy as np

from rainbow_tui.analyses.flood.compute_covariance import (
    SMALL_SKEW,
    censored_skew_mse,
    moment_covariance,
    quadrature_grid,
    skew_information,
    uncensored_skew_mse,
)
from rainbow_tui.analyses.flood.compute_moments import CensoredSample, expected_moments, pearson3_quantiles
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.flood_inputs import FloodSettings
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import scipy_special

_FEWEST_DEGREES = 5


@frozen()
class FloodCurve:
    sample: CensoredSample
    method: FloodSettings
    moments: Array
    """These are the mean, variance and skew of the log10 flows."""
    station_skew: float
    station_skew_mse: float
    is_mse_approximate: bool
    """The skew's error had no solution, and is taken to first order."""


def _station_skew_mse(sample: CensoredSample, moments: Array, *, first_order: bool = False) -> Array:
    if sample.censored_by_test:
        return uncensored_skew_mse(sample.year_count, moments[:, 2])
    return censored_skew_mse(sample.perception, moments, first_order=first_order)


@ignore_float_errors
def fit_curve(sample: CensoredSample, method: FloodSettings) -> FloodCurve:
    """Fit log-Pearson III by expected moments, with the station, weighted or regional skew that is set."""
    moments = station = expected_moments(sample)
    mse = _station_skew_mse(sample, station[None]).item()
    if is_approximate := not mse > 0:
        mse = _station_skew_mse(sample, station[None], first_order=True).item()
    if method.skew != "station":
        share = 1.0
        if method.skew == "weighted" and method.regional_skew_mse:
            weight = skew_information(sample.perception, station) if method.skew_weighting == "hwn" else 1
            if not 0 < weight * mse < math.inf:
                raise FitError("The station skew cannot be weighted: too little of this record is measured.")
            share = weight * mse / (weight * mse + method.regional_skew_mse)
        moments = expected_moments(sample, method.regional_skew or 0.0, share)
    return FloodCurve(sample, method, moments, float(station[2]), mse, is_approximate)


def _sampling_grid(curve: FloodCurve, moments: Array) -> tuple[Array, Array]:
    """Return weighted points where the estimated moments might lie, were each row of `moments` the truth."""
    covariance = moment_covariance(curve.sample.perception, moments)
    if curve.method.skew != "station":
        regional = curve.method.regional_skew_mse or 0.0
        station_share = np.zeros(len(moments))
        if curve.method.skew == "weighted" and regional:
            station_share = regional / (regional + _station_skew_mse(curve.sample, moments))
        covariance[:, 2, :] *= station_share[:, None]
        covariance[:, :, 2] *= station_share[:, None]
        covariance[:, 2, 2] += (1 - station_share) ** 2 * regional
    return quadrature_grid(moments, covariance)


def _weighted_covariance(first: Array, second: Array, weights: Array) -> Array:
    """Return the covariance of two quantities over a weighted grid, which is the last axis but one."""
    weights = weights[..., None]
    centred = first - (weights * first).sum(axis=-2, keepdims=True)
    return np.asarray((weights * centred * second).sum(axis=-2))


def _limits_for_moments(curve: FloodCurve, moments: Array, non_exceedance: Array, confidence: float) -> Array:
    """Return the lower and upper confidence limits of the log quantiles, for a curve with these moments."""
    (points,), (weights,) = _sampling_grid(curve, moments[None])
    inner_points, inner_weights = _sampling_grid(curve, points)
    inner = pearson3_quantiles(inner_points, non_exceedance)
    y = pearson3_quantiles(points, non_exceedance)
    sd = np.sqrt(_weighted_covariance(inner, inner, inner_weights))
    variance, both = _weighted_covariance(y, y, weights), _weighted_covariance(y, sd, weights)
    slope = both / variance
    rest = np.maximum(_weighted_covariance(sd, sd, weights) - slope * both, 1e-12 * variance)
    t = scipy_special().stdtrit(np.maximum(_FEWEST_DEGREES, variance / 2 / rest), 0.5 + confidence / 200)
    estimate, sides = pearson3_quantiles(moments, non_exceedance), np.array([-t, t])
    return np.asarray(estimate + sides * np.sqrt(variance) / np.maximum(0.5, 1 - slope * sides))


@ignore_float_errors
def log_confidence_limits(curve: FloodCurve, non_exceedance: Array, confidence: float) -> Array:
    """Return the lower and upper limits of the log flows at rising probabilities, or NaN with no solution."""
    mean, variance, skew = curve.moments
    if abs(skew) >= SMALL_SKEW:
        limits = _limits_for_moments(curve, curve.moments, non_exceedance, confidence)
    else:
        below, above = (
            _limits_for_moments(curve, np.array([mean, variance, end]), non_exceedance, confidence)
            for end in (-SMALL_SKEW, SMALL_SKEW)
        )
        limits = below + (above - below) * (skew + SMALL_SKEW) / (2 * SMALL_SKEW)
    limits[0] = np.minimum.accumulate(limits[0, ::-1])[::-1]
    limits[1] = np.maximum.accumulate(limits[1])
    return limits
