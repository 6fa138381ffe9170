"""The first step that workers take: a tile of the files to its yearly values."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.dated.aggregate import derive_with_gaps
from rainbow_tui.engine.dated.derivation import is_depth
from rainbow_tui.engine.dated.record import Record, running_totals
from rainbow_tui.engine.dated.seasons import CUT_SEASON
from rainbow_tui.engine.dated.year_rule import YearRule, accumulate_slices, round_off_noise, sliding_sums
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.files.netcdf.cube import Cube
from rainbow_tui.files.netcdf.tiles import Tile, TileReader, cells_in, cuts_of


@dataclass(frozen=True, eq=False)
class Deriving:
    cube: Cube
    rule: YearRule | None
    """None if the values are yearly already."""
    selected: Array
    """For each year, whether it is used."""


class Yearly(NamedTuple):
    tile: Tile
    values: Array
    witness: int = 0
    """The one cell of the tile that gets the checks which would be too slow for all."""
    warnings: tuple[Notice, ...] = ()
    """About the witness."""


def derive_tile(deriving: Deriving, tile: Tile) -> Yearly:
    """Read a tile of cells and return their yearly values, with the warnings of its one inspected cell."""
    cube, rule = deriving.cube, deriving.rule
    with _WatchingReader(cube, tile) as reader:
        if rule is None:
            values = reader.finished(0, cube.timeline.size)
        else:
            # Converting a year's extreme is much less work than converting all its steps.
            convert_late = rule.takes_extremes and rule.run_length == 1 and cube.keeps_order
            read = reader.unconverted if convert_late else reader.finished
            cuts = cuts_of(cube, tile, rule.run_length)
            values = yearly_values(rule, read, cuts, cells_in(tile), is_depth(cube.meaning.quantity))
            if convert_late:
                values = cube.finished(cube.converted(values, 0), 0)
    if reader.witness is None:
        return Yearly(tile, values[deriving.selected])
    inspected, warnings = cube.inspected(reader.seen)
    if inspected.running != cube.running:
        return derive_tile(replace(deriving, cube=inspected), tile)
    if rule:
        record = cube.content(cube.finished(reader.seen[:, None], 0)[:, 0], "")
        assert isinstance(record, Record)
        series = derive_with_gaps(record, rule.derivation).series
        warnings += [each for each in series.warnings if each.code == CUT_SEASON]
    return Yearly(tile, values[deriving.selected], reader.witness, tuple(warnings))


@ignore_float_errors
def yearly_values(
    rule: YearRule, read: Callable[[int, int], Array], cuts: Iterable[int], count: int, are_depths: bool
) -> Array:
    """Return a column of yearly values for each of `count` records, read in blocks between the `cuts`.

    `read(start, stop)` gives a row for each step and a column for each record, with NaN for a gap.
    """
    windows, steps = rule.windows, rule.run_length
    values = rule.empty_years(count)
    gap_counts = np.zeros(values.shape, np.int32)
    for low, high in pairwise(cuts):
        starts, stops = windows.start.clip(low, high), windows.stop.clip(low, high)
        if not (touched := stops > starts).any():
            continue
        # A run belongs to the block in which it ends, so each block is read with the steps that lead into it.
        first = max(int(starts[touched].min()) - steps + 1, 0)
        runs = read(first, int(stops[touched].max()))
        if (gaps := np.isnan(runs)).any():
            accumulate_slices(np.add, gap_counts, gaps.view(np.uint8), starts - first, stops - first)
        if steps > 1:
            runs = sliding_sums(
                running_totals(np.where(gaps, 0.0, runs)), running_totals(~gaps, np.int32), steps
            )
        rule.accumulate_runs(values, runs, first)
    if steps > 1 or not rule.takes_extremes:
        # A block may span many years, so its running totals are noisier than those of one year.
        values = round_off_noise(values, np.fmax.reduce(np.abs(values), initial=1e-9), digits=11)
    if not are_depths:
        values /= steps
    values, _, kept = rule.finish_years(
        values, (windows.stop - windows.start).sum(axis=1)[:, None] - gap_counts
    )
    values[~kept] = np.nan
    return values


class _WatchingReader(TileReader):
    """Its witness is the cell with the largest value in the first reading that is not all zero."""

    def __init__(self, cube: Cube, tile: Tile) -> None:
        super().__init__(cube, tile)
        self.witness: int | None = None
        self.seen = np.full(cube.stored.size, np.nan)

    def finished(self, start: int, stop: int) -> Array:
        cube = self.cube
        first, last = cube.stored_span(start, stop)
        before = self.stored(first - 1, first) if cube.is_running else np.nan
        return cube.finished(cube.converted(self._watched(first, last), first), first, before)

    def unconverted(self, start: int, stop: int) -> Array:
        """The files' own numbers, without those that `finished` would make missing."""
        cube, numbers = self.cube, self._watched(start, stop)
        if cube.meaning.quantity == "rain" and np.fmin.reduce(numbers, axis=None) < 0:
            return np.where(np.isnan(cube.finished(cube.converted(numbers, start), start)), np.nan, numbers)
        return numbers

    def _watched(self, first: int, last: int) -> Array:
        numbers = self.numbers(first, last)
        if self.witness is None and (peaks := np.fmax.reduce(np.abs(numbers), axis=0, initial=0)).any():
            self.witness = int(peaks.argmax())
        if self.witness is not None:
            self.seen[first:last] = self.cube.converted(numbers[:, [self.witness]], first)[:, 0]
        return numbers
