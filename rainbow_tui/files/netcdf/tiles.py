"""Reading a block of neighbouring cells, and cutting a grid into blocks that are quick to read."""

import contextlib
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from rainbow_tui.engine.dated.record import Floats, Integers
from rainbow_tui.engine.errors import Progress
from rainbow_tui.files.netcdf.cube import Cube, Part
from rainbow_tui.files.netcdf.datasets import Numbers, stored_variable, unpacked

Tile = tuple[slice, ...]
"""A slice for each dimension of space."""

# Values in one reading, and cells in one tile, unless the file's own chunks are larger.
_USUAL_VALUES, _USUAL_CELLS = 1_000_000, 4096
_MOST_VALUES, _MOST_CELLS = 8_000_000, 65_536


def tile_shape(tile: Tile) -> list[int]:
    return [side.stop - side.start for side in tile]


def cells_in(tile: Tile) -> int:
    return math.prod(tile_shape(tile))


def tiles_of(cube: Cube, shape: tuple[int, ...], overlap: int) -> Iterator[Tile]:
    """Whole chunks of the file, where memory allows, as a compressed one is unpacked for any part of it.

    `overlap` is how many steps of `cube.timeline` must be in memory together.
    """
    steps = max(cube.chunk[0], overlap * cube.stored.size // cube.timeline.size)
    usual, most = min(_USUAL_CELLS, _USUAL_VALUES // steps), min(_MOST_CELLS, _MOST_VALUES // steps)
    sides = [min(pair) for pair in zip(cube.chunk[1:], shape, strict=True)]
    for axis in range(len(sides)):
        sides[axis] = min(sides[axis], max(1, most // math.prod(sides[axis + 1 :])))
    for axis in reversed(range(len(sides))):
        sides[axis] = min(shape[axis], sides[axis] * max(1, usual // math.prod(sides)))
    return itertools.product(
        *(
            [slice(start, min(start + side, length)) for start in range(0, length, side)]
            for side, length in zip(sides, shape, strict=True)
        )
    )


def cuts_of(cube: Cube, tile: Tile, overlap: int) -> list[int]:
    """Positions on `cube.timeline`, between each two of which a tile fits in memory."""
    size, own = cube.timeline.size, cube.chunk[0]
    length = max(1, _USUAL_VALUES // cells_in(tile) // own) * own
    length = max(length * size // cube.stored.size, overlap)
    files = [int(part.positions.min()) for part in cube.parts] if cube.timeline == cube.stored else []
    spans = itertools.pairwise(sorted({0, *files, size}))
    return [*(cut for start, stop in spans for cut in range(start, stop, length)), size]


class TileReader(contextlib.ExitStack):
    """Values come with a row for each step and a column for each cell. The last file is kept open."""

    def __init__(self, cube: Cube, tile: Tile, progress: Progress | None = None) -> None:
        super().__init__()
        self.cube, self._tile, self._progress = cube, tile, progress
        self._spans = [(part.positions.min(), part.positions.max()) for part in cube.parts]
        self._open: tuple[Part, Any] | None = None

    def stored(self, start: int, stop: int) -> Floats:
        """The stored steps from `start` to before `stop`, in their final unit."""
        return self.cube.converted(self.numbers(start, stop), start)

    def numbers(self, start: int, stop: int) -> Numbers:
        """As the files have them, but unpacked."""
        pieces = []
        for done, (part, (first, last)) in enumerate(zip(self.cube.parts, self._spans, strict=True)):
            if self._progress:
                self._progress(done / len(self._spans))
            if first < stop and last >= start:
                wanted = (part.positions >= start) & (part.positions < stop)
                if wanted.any():
                    pieces.append((part.positions[wanted] - start, self._rows(part, part.rows[wanted])))
        if len(pieces) == 1 and np.array_equal(pieces[0][0], np.arange(stop - start)):
            return pieces[0][1]
        kind = np.result_type("f4", *(values for _, values in pieces))
        numbers = np.full((stop - start, cells_in(self._tile)), np.nan, kind)
        for positions, values in pieces:
            numbers[positions] = values
        return numbers

    def _rows(self, part: Part, rows: Integers) -> Numbers:
        cube, first, last = self.cube, int(rows.min()), int(rows.max())
        if self._open is None or self._open[0] is not part:
            self.close()
            self._open = part, self.enter_context(stored_variable(part.path, cube.variable))
        variable = self._open[1]
        wanted = {"expver": slice(None), part.time: slice(first, last + 1)}
        wanted |= zip(part.space, self._tile, strict=True)
        kept = [name for name in variable.dimensions if name in wanted]
        stored = variable[tuple(wanted.get(name, cube.layer.get(name, 0)) for name in variable.dimensions)]
        stored = stored.transpose([kept.index(name) for name in wanted if name in kept])
        values = unpacked(stored, {name: variable.getncattr(name) for name in variable.ncattrs()}, cube.codes)
        for code in cube.traces:
            values = np.where(np.isclose(values, code, rtol=1e-6, atol=0), 0, values)
        if "expver" in kept:
            # ERA5's final and preliminary values lie side by side, each with gaps where the other is.
            values, *others = values
            for other in others:
                values = np.where(np.isnan(values), other, values)
        values = values.reshape(last + 1 - first, -1)
        return values if np.array_equal(rows, np.arange(first, last + 1)) else values[rows - first]
