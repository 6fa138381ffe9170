"""Keep a summary of a grid's design values for its page and map. Its size does not grow with the grid."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from rainbow_tui.analyses.grid.compute import CellFlag, CellRequest, CellResults
from rainbow_tui.engine.frequency.estimates import Estimate, headline_estimate
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.files.netcdf.tiles import Tile, tile_shape

_MOST_DRAWN = 90_000


class GridTally:
    """Running counts, extremes and sums of a grid's design values, and a thinned map of them."""

    def __init__(self, cell_request: CellRequest, shape: tuple[int, ...]) -> None:
        asked = [Estimate(percent, period, math.nan) for percent, period in cell_request.probabilities]
        self.headline = asked.index(headline_estimate(asked))
        self.cells, self.fitted = math.prod(shape), 0
        self.flagged: Counter[CellFlag] = Counter()
        self.years: set[int] = set()
        """The lengths of record that the fitted cells have."""
        self.lowest, self.highest = np.full((2, len(asked)), np.nan)
        self.sums = np.zeros((3, len(asked)))
        """The sums of the values, and of their lower and upper limits."""
        self.stride = math.ceil((self.cells / _MOST_DRAWN) ** (1 / max(len(shape), 1)))
        self.drawn = np.full([math.ceil(length / self.stride) for length in shape], np.nan)
        """The headline value of every `stride`th cell."""

    def add_tile(self, tile: Tile, results: CellResults) -> None:
        """Add the results of one tile of cells to the counts, extremes, sums and map."""
        fitted = ~np.isnan(results.estimates[0, 0])
        estimates = results.estimates[..., fitted]
        self.fitted += int(fitted.sum())
        self.flagged.update({flag: int(np.count_nonzero(results.flags & flag.value)) for flag in CellFlag})
        self.years.update(np.unique(results.years[fitted]).tolist())
        self.lowest = np.fmin(self.lowest, np.fmin.reduce(estimates[0], axis=1, initial=np.nan))
        self.highest = np.fmax(self.highest, np.fmax.reduce(estimates[0], axis=1, initial=np.nan))
        self.sums += estimates.sum(axis=2)
        stride, block = self.stride, results.estimates[0, self.headline].reshape(tile_shape(tile))
        target = tuple(slice(-(-side.start // stride), -(-side.stop // stride)) for side in tile)
        self.drawn[target] = block[tuple(slice(-side.start % stride, None, stride) for side in tile)]


@dataclass(frozen=True, eq=False)
class GridResult:
    """The summary of a finished grid run, from which its page and its JSON are made."""

    output: str
    command: str
    description: str
    unit: str
    period: tuple[int, int]
    cell_request: CellRequest
    tally: GridTally
    coordinates: tuple[Array, ...] = ()
    """The latitudes and longitudes of the drawn cells, if known. They broadcast to their shape."""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
