"""The values that a changing model gives: in one year, and over a lifetime."""

from dataclasses import dataclass

import numpy as np

from rainbow_tui.engine.frequency.law import Law
from rainbow_tui.engine.frequency.transforms import Identity
from rainbow_tui.engine.numerics.arrays import Array, quietly
from rainbow_tui.engine.numerics.roots import solve_increasing
from rainbow_tui.engine.trend.model import ChangingModel, Terms


def yearly_exceedance(risk: float, lifetime: int, high: bool) -> float:
    """Of the value that has this risk, a fraction, if nothing changes."""
    yearly = 1 - float((1 - risk) ** (1 / lifetime))
    return yearly if high else 1 - yearly


@dataclass(frozen=True, eq=False)
class Draws:
    """Versions of one model. Every answer has a row for each."""

    model: ChangingModel
    points: Array
    nil_shares: Array
    """A column: the same in every year."""
    floor: float

    def law(self, terms: Terms, rows: Array | slice = slice(None)) -> Law:
        parameters = self.model.parameters(self.points[rows], terms)
        return Law(self.model.distribution, parameters, Identity(), 0.0, self.nil_shares[rows], self.floor)

    @quietly
    def values(self, terms: Terms, exceedance: Array) -> Array:
        """Of one year at several probabilities, or of several years at one."""
        return self.law(terms).value_at(exceedance)

    @quietly
    def lifetime_values(self, terms: Terms, risk: float, high: bool) -> Array:
        """A column of the values that are passed at least once in the years of `terms`, with this chance."""
        lifetime = len(next(iter(terms.values())))
        by_year = self.values(terms, np.array([yearly_exceedance(risk, lifetime, high)]))
        # The answer lies between what the mildest and the harshest year would give, were all like it.
        least, span = by_year.min(axis=1), np.ptp(by_year, axis=1)

        def gap(share: Array, rows: Array) -> Array:
            above = self.law(terms, rows).exceedance_of((least[rows] + share * span[rows])[:, None])
            safe = (1 - above if high else above).prod(axis=1)
            return np.where(span[rows] > 0, (safe - (1 - risk)) * (1 if high else -1), 0)

        shares = solve_increasing(gap, np.full(len(least), 0.5), (0, 1), slope=risk, tolerance=1e-7 * risk)
        return np.asarray((least + shares * span)[:, None])
