"""Design values for many yearly series at once. Those with equally many values are fitted together."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntFlag
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.design.compute import design_request
from rainbow_tui.analyses.grid.checks import failed_checks, near_zero, with_slips
from rainbow_tui.analyses.grid.design_values import design_quantiles
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency.choices import distribution_of, model_refusal, parameter_count, resolve
from rainbow_tui.engine.frequency.estimates import probabilities
from rainbow_tui.engine.frequency.fit import FEWEST_VALUES, Fit
from rainbow_tui.engine.frequency.goodness import corrected_tests, is_rejected, textbook_tests
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.record_length import SHORT_RECORD
from rainbow_tui.engine.frequency.simulation import simulate
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.engine.yearly import homogeneity
from rainbow_tui.engine.yearly.kinds import SeriesKind, kind_of, with_tail
from rainbow_tui.engine.yearly.selection import floor_of
from rainbow_tui.engine.yearly.series import Series

# Values at a time, which keeps the work in the processor's cache.
_BATCH = 40_000


class Flag(IntFlag):
    NO_DATA = 1
    FIT_FAILED = 2
    """Too few values, only equal ones, or no finite solution."""
    POOR_FIT = 4
    """A named model rules out a value that has happened, or the corrected tests reject it."""
    NOT_HOMOGENEOUS = 8
    NOT_INDEPENDENT = 16
    SHORT_RECORD = 32
    SLIPPED_DECIMAL = 64
    NEAR_ZERO = 128
    """Negligible values count as nil."""


class CellValues(NamedTuple):
    estimates: Array
    """The value, its lower and its upper limit, in shape (3, probabilities, series). NaN where unknown."""
    years: Array
    flags: Array


@dataclass(frozen=True)
class CellRequest:
    """What is asked of every series."""

    model: Model
    request: Request
    probabilities: tuple[tuple[float, float], ...]
    """Each (exceedance in percent, return period), in the order of the output."""
    nil: float | str | None
    kind: SeriesKind | None
    """Needed by the recommended model only."""

    @classmethod
    def of(cls, series: Series, settings: Settings) -> "CellRequest":
        """`series` says what the values are. Its own values do not count."""
        model = resolve(settings.model, series)
        if reason := model_refusal(model):
            raise RainbowError(reason)
        request = with_tail(design_request(settings.request, series), series)
        asked = sorted(dict(probabilities(request)).items(), key=lambda pair: pair[not request.exceedance])
        kind = kind_of(series) if model.is_recommended else None
        return cls(model, request, tuple(asked), settings.selection.nil, kind)

    @property
    def exceedance(self) -> Array:
        return np.array([percent / 100 for percent, _ in self.probabilities])

    @property
    def has_limits(self) -> bool:
        return self.model.is_recommended or self.request.resamples > 0


@ignore_float_errors
def fit_cells(question: CellRequest, yearly: Array) -> CellValues:
    """`yearly` has a row for each year and a column for each series, with NaN for a missing year."""
    observed = ~np.isnan(yearly)
    years = observed.sum(axis=0, dtype=np.int16)
    found = CellValues(
        np.full((3, len(question.probabilities), years.size), np.nan), years, np.zeros(years.size, np.int16)
    )
    for cells, records in _alike(yearly, observed):
        if homogeneity.FEWEST_VALUES <= len(records) <= homogeneity.LONGEST_CHECKED:
            varied = _varied(records)
            shifting, dependent = failed_checks(np.ascontiguousarray(records), question.request.seed)
            found.flags[cells] = varied * (Flag.NOT_HOMOGENEOUS * shifting + Flag.NOT_INDEPENDENT * dependent)
        if question.nil is None and (negligible := near_zero(records)).any():
            found.flags[cells[negligible.any(axis=0)]] |= Flag.NEAR_ZERO.value
            records = np.where(negligible, 0, records)
        found.flags[cells[with_slips(records)]] |= Flag.SLIPPED_DECIMAL.value
        negative = records.min(axis=0) < 0
        for signed in np.unique(negative).tolist():
            own = negative == signed
            _fit_alike(question, records if own.all() else records[:, own], cells[own], signed, found)
    failed = ~np.isfinite(found.estimates[0]).all(axis=0)
    found.estimates[..., failed] = np.nan
    found.flags[failed] = np.where(years[failed], Flag.FIT_FAILED, Flag.NO_DATA)
    return found


def _alike(yearly: Array, used: Array) -> Iterator[tuple[Array, Array]]:
    """Columns that use equally many values, and those values in their order."""
    counts = used.sum(axis=0)
    for count in np.unique(counts[counts > 0]).tolist():
        columns, size = np.flatnonzero(counts == count), max(_BATCH // count, 1)
        for start in range(0, columns.size, size):
            cells = columns[start : start + size]
            values = yearly.take(cells, axis=1)
            yield cells, values if count == len(yearly) else values.T[used[:, cells].T].reshape(-1, count).T


def _varied(records: Array) -> Array:
    """As `all_equal` judges it."""
    lowest = records.min(axis=0)
    return np.asarray(records.max(axis=0) - lowest > np.maximum(1e-13 * np.abs(lowest), 1e-60))


def _fit_alike(question: CellRequest, records: Array, cells: Array, signed: bool, found: CellValues) -> None:
    """Records of one length. `signed`: all of them have a negative value, or else none has."""
    model, given = question.model, question.nil
    nil = None if given == "off" or (given is None and signed) else float(given or 0)
    floor = floor_of(-1 if signed else 0, nil)
    counted = records > (-np.inf if nil is None else nil)
    found.flags[cells[counted.sum(axis=0) < SHORT_RECORD]] |= Flag.SHORT_RECORD.value
    if question.kind:
        # It would take a nil value of 0 for the default, which gives way to negative values.
        samples = records.T if nil is None else np.maximum(records.T, nil)
        limits = design_quantiles(
            samples, question.kind, question.exceedance, question.request.confidence, nil
        )
        found.estimates[..., cells] = limits.transpose(0, 2, 1)
        return
    for columns, values in _alike(records, counted):
        usable = _varied(values) & _in_range(values, model)
        if len(values) < max(FEWEST_VALUES, parameter_count(model) + 1) or not usable.any():
            continue
        samples, own = np.ascontiguousarray(values.T[usable]), cells[columns[usable]]
        nil_count = len(records) - len(values)
        law, valid = _laws(samples, model, nil_count, floor)
        found.estimates[0][:, own] = np.where(valid, law.value_at(question.exceedance), np.nan).T
        lowest, highest = values.min(axis=0)[usable], values.max(axis=0)[usable]
        lower, upper = law.quantile(np.array([0.0, 1.0])).T
        slack = 1e-9 * (highest - lowest)
        found.flags[own[(upper < highest - slack) | (lower > lowest + slack)]] |= Flag.POOR_FIT.value
        for row in np.flatnonzero(valid) if question.has_limits else ():
            fit = Fit(model, _laws(samples[row], model, nil_count, floor)[0], samples[row], nil_count)
            _add_limits(question, fit, own[row], found)


def _in_range(values: Array, model: Model) -> Array:
    transform, lowest = TRANSFORMS[model.transform], values.min(axis=0)
    if distribution_of(model).positive or transform.needs == "positive":
        inside = lowest + model.constant > 0
    else:
        inside = (lowest + model.constant >= 0) | (transform.needs == "any")
    if transform.name == "smemax":
        median = np.median(values, axis=0)
        inside &= (lowest < median) & (median < values.max(axis=0))
    return np.asarray(inside)


def _laws(samples: Array, model: Model, nil_count: int, floor: float) -> tuple[FittedDistribution, Array]:
    """As `fit_model` fits one, and which of them hold."""
    distribution, shifted = distribution_of(model), samples + model.constant
    rescaling = TRANSFORMS[model.transform].fit(shifted, model, None)
    on_paper = distribution.to_paper(rescaling.forward(shifted))
    parameters = distribution.estimators[model.method or ""](on_paper, model)
    least = 1e-12 * np.ptp(on_paper, axis=-1, keepdims=True)
    share = nil_count / (nil_count + samples.shape[-1])
    law = FittedDistribution(distribution, parameters, rescaling, model.constant, share, floor)
    return law, parameters.valid & (least > 0) & (least < parameters.scale)


def _add_limits(question: CellRequest, fit: Fit, cell: int, found: CellValues) -> None:
    """The resamples of one series are a batch already."""
    request = question.request
    simulation = simulate(fit, request.resamples, request.seed)
    lower, upper = simulation.value_limits(question.exceedance, request.confidence)
    value = found.estimates[0, :, cell]
    known = ~np.isnan(lower + np.minimum(upper, 0))
    found.estimates[1:, :, cell] = np.where(
        known, [np.minimum(lower, value), np.maximum(upper, value)], np.nan
    )
    if is_rejected(corrected_tests(textbook_tests(fit), simulation.distances)):
        found.flags[cell] |= Flag.POOR_FIT.value
