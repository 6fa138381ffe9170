"""Compute design values for many yearly series at once. Those of equal length are fitted together."""

from collections.abc import Iterator
from enum import IntFlag
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.design.compute import with_design_probabilities
from rainbow_tui.analyses.grid.screening import find_slipped_records, mark_near_zero, screen_homogeneity
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency.choices import (
    distribution_of,
    model_refusal,
    parameter_count,
    resolve_model,
)
from rainbow_tui.engine.frequency.estimates import requested_probabilities
from rainbow_tui.engine.frequency.fit import FEWEST_VALUES, Fit, bounds_exceeded, fit_samples
from rainbow_tui.engine.frequency.goodness import corrected_tests, is_rejected, textbook_tests
from rainbow_tui.engine.frequency.posterior.average import PRIORS, posterior_values
from rainbow_tui.engine.frequency.record_length import SHORT_RECORD
from rainbow_tui.engine.frequency.simulation import interval_of, simulate
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.engine.yearly import homogeneity
from rainbow_tui.engine.yearly.kinds import SeriesKind, series_kind_of, with_default_tail
from rainbow_tui.engine.yearly.selection import all_equal, lowest_possible_estimate, nil_threshold
from rainbow_tui.engine.yearly.series import Series

# Fitting this many values at a time keeps the work in the processor's cache.
_BATCH = 40_000
# So does drawing from this many posteriors, which still share the cost of each call to numpy.
_POSTERIORS = 32


class CellFlag(IntFlag):
    """The bits that say what is wrong with a grid cell's record or fit."""

    NO_DATA = 1
    FIT_FAILED = 2
    """The cell has too few values, only equal ones, or no finite solution."""
    POOR_FIT = 4
    """A named model rules out a value that has happened, or the corrected tests reject it."""
    NOT_HOMOGENEOUS = 8
    NOT_INDEPENDENT = 16
    SHORT_RECORD = 32
    SLIPPED_DECIMAL = 64
    NEAR_ZERO = 128
    """Some values are negligible, and count as nil."""
    DOUBTFUL_VALUE = 256
    """A stored number looks like a missing code, or cannot be real."""


class CellResults(NamedTuple):
    """The design values, record lengths and flags of many grid cells."""

    estimates: Array
    """The value and its lower and upper limits, in shape (3, probabilities, cells). Unknown ones are NaN."""
    years: Array
    flags: Array


@frozen()
class CellSettings:
    """The model and the probabilities for which every cell of a grid gets design values."""

    model: Model
    request: Request
    probabilities: tuple[tuple[float, float], ...]
    """The pairs of exceedance in percent and return period, in the order of the output."""
    nil: float | str | None
    kind: SeriesKind | None
    """The kind of series for the recommended model, or None for any other model."""

    @classmethod
    def from_settings(cls, series: Series, settings: Settings) -> "CellSettings":
        """Complete the user's settings with the defaults for what `series` says its values are."""
        model = resolve_model(settings.model, series)
        if reason := model_refusal(model):
            raise RainbowError(reason)
        request = with_default_tail(with_design_probabilities(settings.request, series), series)
        distinct = dict(requested_probabilities(request)).items()
        probabilities = sorted(distinct, key=lambda pair: pair[not request.exceedance])
        kind = series_kind_of(series) if model.is_recommended else None
        return cls(model, request, tuple(probabilities), settings.selection.nil, kind)

    @property
    def exceedance_fractions(self) -> Array:
        return np.array([percent / 100 for percent, _ in self.probabilities])


@ignore_float_errors
def fit_cells(settings: CellSettings, yearly: Array) -> CellResults:
    """Check and fit the series of many cells: a column of yearly values for each, with NaN for a gap."""
    observed = ~np.isnan(yearly)
    years = observed.sum(axis=0, dtype=np.int16)
    estimates = np.full((3, len(settings.probabilities), years.size), np.nan)
    results = CellResults(estimates, years, np.zeros(years.size, np.int16))
    for cells, records in _group_by_length(yearly, observed):
        lowest = records.min(axis=0)
        if homogeneity.FEWEST_VALUES <= len(records) <= homogeneity.LONGEST_CHECKED:
            shifting, dependent = screen_homogeneity(np.ascontiguousarray(records), settings.request.seed)
            results.flags[cells[shifting]] |= CellFlag.NOT_HOMOGENEOUS.value
            results.flags[cells[dependent]] |= CellFlag.NOT_INDEPENDENT.value
        if settings.nil is None and (negligible := mark_near_zero(records)).any():
            results.flags[cells[negligible.any(axis=0)]] |= CellFlag.NEAR_ZERO.value
            records = np.where(negligible, 0, records)
        results.flags[cells[find_slipped_records(records)]] |= CellFlag.SLIPPED_DECIMAL.value
        for has_negative in np.unique(lowest < 0).tolist():
            alike = (lowest < 0) == has_negative
            _fit_records(settings, records if alike.all() else records[:, alike], cells[alike], results)
    failed = ~np.isfinite(estimates[0]).all(axis=0)
    estimates[..., failed] = np.nan
    results.flags[failed] = np.where(years[failed], CellFlag.FIT_FAILED, CellFlag.NO_DATA)
    return results


def _group_by_length(yearly: Array, used: Array) -> Iterator[tuple[Array, Array]]:
    """Yield batches of the columns that use equally many values, each with those values in time order."""
    counts = used.sum(axis=0)
    for count in np.unique(counts[counts > 0]).tolist():
        columns, size = np.flatnonzero(counts == count), max(_BATCH // count, 1)
        for start in range(0, columns.size, size):
            cells = columns[start : start + size]
            values = yearly.take(cells, axis=1)
            yield cells, values if count == len(yearly) else values.T[used[:, cells].T].reshape(-1, count).T


def _fit_records(settings: CellSettings, records: Array, cells: Array, results: CellResults) -> None:
    """Fit records of one length, of which all or none have a negative value, and store their results."""
    model, exceedance, lowest = settings.model, settings.exceedance_fractions, records[:, 0].min()
    nil = nil_threshold(settings.nil, lowest < 0)
    floor = lowest_possible_estimate(lowest, nil)
    non_nil = records > (-np.inf if nil is None else nil)
    results.flags[cells[non_nil.sum(axis=0) < SHORT_RECORD]] |= CellFlag.SHORT_RECORD.value
    for columns, values in _group_by_length(records, non_nil):
        usable = _can_be_fitted(values, model)
        if len(values) < max(FEWEST_VALUES, parameter_count(model) + 1) or not usable.any():
            continue
        samples, targets = np.ascontiguousarray(values.T[usable]), cells[columns[usable]]
        nil_count = len(records) - len(values)
        if settings.kind:
            for start in range(0, len(samples), _POSTERIORS):
                part = slice(start, start + _POSTERIORS)
                draws = posterior_values(samples[part], PRIORS[settings.kind], nil_count, floor, exceedance)
                results.estimates[..., targets[part]] = _summarise_draws(draws, settings.request.confidence)
            continue
        fitted, succeeded = fit_samples(samples, model, nil_count, floor)
        results.estimates[0][:, targets] = np.where(succeeded, fitted.value_at(exceedance), np.nan).T
        bounds = fitted.quantile(np.array([0.0, 1.0]))
        below, above = bounds_exceeded(bounds, values.min(axis=0)[usable], values.max(axis=0)[usable])
        results.flags[targets[below | above]] |= CellFlag.POOR_FIT.value
        for row in np.flatnonzero(succeeded) if settings.request.resamples else ():
            fit = Fit(model, fit_samples(samples[row], model, nil_count, floor)[0], samples[row], nil_count)
            _simulate_cell(settings, fit, targets[row], results)


def _summarise_draws(draws: Array, confidence: float) -> Array:
    """Sort draws along their last axis, and return their medians and their lower and upper limits."""
    draws.sort()
    count = draws.shape[-1]
    medians = (draws[..., (count - 1) // 2] + draws[..., count // 2]) / 2
    # A draw that failed is sorted last, and leaves no median.
    medians[np.isnan(draws[..., -1])] = np.nan
    lower, upper = interval_of(np.arange(count)[:, None], confidence)[:, 0]
    return np.stack([medians, draws[..., lower], draws[..., upper]])


def _can_be_fitted(records: Array, model: Model) -> Array:
    """Mark the records that vary, and whose values lie in the range that the model can take."""
    lowest, transform = records.min(axis=0), TRANSFORMS[model.transform]
    refused: Array = all_equal(lowest, records.max(axis=0))
    if not model.is_recommended:
        refused |= transform.out_of_range(
            lowest + model.constant, distribution_of(model).needs_positive_values
        )
    return ~(refused | transform.lacks_inner_median(records.T))


def _simulate_cell(settings: CellSettings, fit: Fit, cell: int, results: CellResults) -> None:
    """Simulate one cell's interval and goodness-of-fit tests, and store them among the results."""
    request, exceedance = settings.request, settings.exceedance_fractions
    simulation = simulate(fit, request.resamples, request.seed)
    lower, upper = simulation.value_limits(exceedance, request.confidence)
    value = results.estimates[0, :, cell]
    widened = [np.minimum(lower, value), np.maximum(upper, value)]
    results.estimates[1:, :, cell] = np.where(np.isnan(lower + np.minimum(upper, 0)), np.nan, widened)
    if is_rejected(corrected_tests(textbook_tests(fit), simulation.statistics)):
        results.flags[cell] |= CellFlag.POOR_FIT.value
