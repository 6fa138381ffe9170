"""The first step that workers take: a tile of the files to its yearly values."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.grid.years import YearRule, yearly_values
from rainbow_tui.engine.dated.aggregate import derive_with_gaps
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.dated.seasons import CUT_SEASON
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.files.netcdf.cube import Cube
from rainbow_tui.files.netcdf.tiles import Tile, TileReader, cells_in, cuts_of


@dataclass(frozen=True, eq=False)
class Deriving:
    cube: Cube
    derivation: Derivation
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
    cube, rule = deriving.cube, deriving.rule
    with _WatchingReader(cube, tile) as reader:
        if rule is None:
            values = reader.finished(0, cube.timeline.size)
        else:
            # Converting a year's extreme is much less work than converting all its steps.
            late = rule.picks and cube.keeps_order
            read = reader.unconverted if late else reader.finished
            values = yearly_values(rule, read, cuts_of(cube, tile, rule.steps), cells_in(tile))
            values = cube.finished(cube.converted(values, 0), 0) if late else values
    if reader.witness is None:
        return Yearly(tile, values[deriving.selected])
    inspected, warnings = cube.inspected(reader.seen)
    if inspected.running != cube.running:
        return derive_tile(replace(deriving, cube=inspected), tile)
    if rule:
        own = cube.finished(reader.seen[:, None], 0)[:, 0]
        if isinstance(record := cube.content(own, ""), Record):
            derived = derive_with_gaps(record, deriving.derivation)
            warnings += [each for each in derived.series.warnings if each.code == CUT_SEASON]
    return Yearly(tile, values[deriving.selected], reader.witness, tuple(warnings))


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
