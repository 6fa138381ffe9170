"""Reduce a tile of grid cells to their yearly values. This is the first task that the workers get."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.grid.stored_extremes import StoredExtremes
from rainbow_tui.engine.dated.aggregate import derive_with_gaps
from rainbow_tui.engine.dated.derivation import is_depth
from rainbow_tui.engine.dated.record import Record, running_totals
from rainbow_tui.engine.dated.seasons import CUT_SEASON
from rainbow_tui.engine.dated.windows import YearWindows
from rainbow_tui.engine.dated.year_rule import YearRule, accumulate_slices, round_off_noise, sliding_sums
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.files.netcdf.cube import Cube
from rainbow_tui.files.netcdf.datasets import SpecialValues
from rainbow_tui.files.netcdf.tiles import ForwardTileReader, Tile, count_cells, time_block_edges

Strips = Iterable[tuple[slice, Array]]
"""A block of steps, a few columns at a time: which columns they are, and their values."""

# Arithmetic makes several copies in double precision, so it takes about this many values at a time.
_STRIP_VALUES = 250_000
_REUSED_BYTES = 30_000_000


@frozen(eq=False)
class GridSource:
    """The NetCDF variable that a worker reads, and how it takes yearly values from it."""

    cube: Cube
    rule: YearRule | None
    """It is None if the values are yearly already."""
    used_years: Array
    """A mask that marks the years that take part."""


class TileSpan(NamedTuple):
    """A tile of cells over a span of years, which one task reads."""

    tile: Tile
    years: slice
    """These count from the first year of the files."""


class Inspection(NamedTuple):
    """The warnings about the one cell of a span that gets the checks which would be too slow for all."""

    span: TileSpan
    cell: int
    warnings: tuple[Notice, ...]


class YearlySpan(NamedTuple):
    """The yearly values of a tile over a span of years, with what was seen of its stored numbers."""

    values: Array
    """It has a column for each cell."""
    extremes: StoredExtremes
    special_values: SpecialValues
    inspections: tuple[Inspection, ...] = ()


class YearlyTile(NamedTuple):
    """All the yearly values of a tile of grid cells, with a column for each cell."""

    tile: Tile
    values: Array
    doubts: Array
    """For each cell, this is a stored number that looks like a missing code or cannot be real, or NaN."""
    special_values: SpecialValues
    inspections: tuple[Inspection, ...] = ()


def read_yearly_span(source: GridSource, span: TileSpan) -> YearlySpan:
    """Read a tile of cells over a span of years, and return their yearly values and its one inspection."""
    # Once it has freed so large a block, glibc keeps smaller ones for reuse. Otherwise it returns each to the
    # system, and fetching them again takes a third of the time.
    np.empty(_REUSED_BYTES, np.uint8)
    cube, rule, tile = source.cube, source.rule, span.tile
    with _InspectingReader(cube, tile) as reader:
        values = _reduce_span(reader, rule, span) if rule else _read_span(reader, span)
    if not (used := source.used_years[span.years]).all():
        values = values[used]
    if reader.inspected_cell is None:
        return YearlySpan(values, reader.extremes, reader.special_values)
    inspected, warnings = cube.inspect_cell(reader.inspected_values)
    if inspected.running != cube.running:
        return read_yearly_span(replace(source, cube=inspected), span)
    if rule:
        record = cube.to_record_or_series(cube.to_step_values(reader.inspected_values[:, None], 0)[:, 0], "")
        assert isinstance(record, Record)
        series = derive_with_gaps(record, rule.derivation).series
        warnings += [each for each in series.warnings if each.code == CUT_SEASON]
    inspection = Inspection(span, reader.inspected_cell, tuple(warnings))
    return YearlySpan(values, reader.extremes, reader.special_values, (inspection,))


def _read_span(reader: "_InspectingReader", span: TileSpan) -> Array:
    """Read values that are yearly already."""
    start, stop = span.years.start, span.years.stop
    values = np.empty((stop - start, count_cells(span.tile)))
    for columns, strip in reader.read_step_values(start, stop):
        values[:, columns] = strip
    return values


def _reduce_span(reader: "_InspectingReader", rule: YearRule, span: TileSpan) -> Array:
    """Read the time steps of a span's years, and reduce them to yearly values."""
    cube, windows, years = reader.cube, rule.windows, span.years
    own = YearWindows(windows.years[years], windows.start[years], windows.stop[years], windows.steps[years])
    # Converting a year's extreme is much less work than converting all its steps.
    convert_late = rule.takes_extremes and rule.run_length == 1 and cube.keeps_order
    read = reader.read_unconverted if convert_late else reader.read_step_values
    cuts, count = time_block_edges(cube, span.tile, rule.run_length), count_cells(span.tile)
    values = reduce_to_years(
        replace(rule, windows=own), read, cuts, count, is_depth(cube.conversion.quantity)
    )
    for columns in _strips_of(values) if convert_late else ():
        values[:, columns] = cube.to_step_values(cube.convert_units(values[:, columns], 0), 0)
    return values


@ignore_float_errors
def reduce_to_years(
    rule: YearRule, read: Callable[[int, int], Strips], cuts: Iterable[int], count: int, are_depths: bool
) -> Array:
    """Return a column of yearly values for each of `count` records, read in blocks between the `cuts`.

    `read(start, stop)` gives strips with a row for each step, a column for each record, and NaN for a gap.
    If steps are to be added up, the strips are overwritten.
    """
    windows, steps = rule.windows, rule.run_length
    adds_steps = steps > 1 or not rule.takes_extremes
    values = rule.empty_years(count)
    gap_counts = np.zeros(values.shape, np.int32)
    for low, high in pairwise(cuts):
        starts, stops = windows.start.clip(low, high), windows.stop.clip(low, high)
        if not (touched := stops > starts).any():
            continue
        # A run belongs to the block in which it ends, so each block is read with the steps that lead into it.
        first = max(int(starts[touched].min()) - steps + 1, 0)
        for columns, runs in read(first, int(stops[touched].max())):
            if (gaps := np.isnan(runs)).any():
                counts = gap_counts[:, columns]
                accumulate_slices(np.add, counts, gaps.view(np.uint8), starts - first, stops - first)
                if adds_steps:
                    np.copyto(runs, 0.0, where=gaps)
            if steps > 1:
                runs = sliding_sums(running_totals(runs), running_totals(~gaps, np.int32), steps)
            rule.accumulate_runs(values[:, columns], runs, first)
    recorded_steps = (windows.stop - windows.start).sum(axis=1, keepdims=True)
    for columns in _strips_of(values):
        strip = values[:, columns]
        if adds_steps:
            # A block may span many years, so its running totals are noisier than those of one year.
            strip = round_off_noise(strip, np.fmax.reduce(np.abs(strip), initial=1e-9), digits=11)
        if not are_depths:
            strip /= steps
        strip, _, kept = rule.finish_years(strip, recorded_steps - gap_counts[:, columns])
        values[:, columns] = np.where(kept, strip, np.nan)
    return values


def _strips_of(block: Array) -> list[slice]:
    """Split the columns of a block into strips that are small enough for arithmetic."""
    width = max(_STRIP_VALUES // len(block), 1)
    return [slice(start, start + width) for start in range(0, block.shape[1], width)]


class _InspectingReader(ForwardTileReader):
    """A tile reader that keeps every cell's extremes, and one cell's whole record for the slower checks."""

    def __init__(self, cube: Cube, tile: Tile) -> None:
        super().__init__(cube, tile)
        self.extremes = StoredExtremes(count_cells(tile))
        self._steps_seen = 0
        self.inspected_cell: int | None = None
        self.inspected_values = np.full(cube.stored.size, np.nan)

    def read_step_values(self, start: int, stop: int) -> Iterator[tuple[slice, Array]]:
        """Read a range of time steps in the final unit and at the time step that was asked for."""
        cube = self.cube
        first, last = cube.stored_span(start, stop)
        row_before = self.read_converted(first - 1, first) if cube.is_cumulative else None
        numbers = self._read_block(first, last)
        for columns in _strips_of(numbers):
            before = np.nan if row_before is None else row_before[:, columns]
            yield columns, cube.to_step_values(cube.convert_units(numbers[:, columns], first), first, before)

    def read_unconverted(self, start: int, stop: int) -> Iterator[tuple[slice, Array]]:
        """Read a range of time steps in the files' own unit, with NaN for impossible negative rain."""
        cube, numbers = self.cube, self._read_block(start, stop)
        for columns in _strips_of(numbers):
            strip = numbers[:, columns]
            if cube.conversion.quantity == "rain" and np.fmin.reduce(strip, axis=None) < 0:
                values = cube.to_step_values(cube.convert_units(strip, start), start)
                strip = np.where(np.isnan(values), np.nan, strip)
            yield columns, strip

    def _read_block(self, first: int, last: int) -> Array:
        """Read stored numbers and keep those of one cell: the wettest in the first block not all zero."""
        numbers, cell = self.read_unpacked(first, last), self.inspected_cell
        # Blocks overlap under a sliding window, and a number must not count twice.
        fresh, self._steps_seen = numbers[max(self._steps_seen - first, 0) :], max(self._steps_seen, last)
        for columns in _strips_of(fresh) if len(fresh) else ():
            self.extremes.add_numbers(columns, fresh[:, columns])
        if cell is None and (peaks := np.fmax.reduce(np.abs(numbers), axis=0, initial=0)).any():
            cell = self.inspected_cell = int(peaks.argmax())
        if cell is not None:
            self.inspected_values[first:last] = self.cube.convert_units(numbers[:, [cell]], first)[:, 0]
        return numbers
