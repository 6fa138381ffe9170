"""The values that a changing record gives: in one year, and over a lifetime."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rainbow_tui.analyses.trend.model import YEAR, ChangingModel, Terms
from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.posterior.laws import PosteriorMedian
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.roots import solve_increasing

NilShares = Callable[[Terms], Array]
"""Gives the chance of a nil year: a row for each draw, and a column for each year or one for them all."""


def yearly_exceedance(risk: float, lifetime: int, high: bool) -> float:
    """Of the value that has this risk, a fraction, if nothing changes."""
    yearly = 1 - float((1 - risk) ** (1 / lifetime))
    return yearly if high else 1 - yearly


@dataclass(frozen=True, eq=False)
class Draws:
    """Versions of one model. Every answer has a row for each."""

    model: ChangingModel
    points: Array
    nil_shares: NilShares
    floor: float
    holds_falls: bool
    """Outside the record, time may raise the location and the scale but not lower them."""
    carried_share: float = 1.0
    """The share of its slope that a trend keeps outside the record."""

    @ignore_float_errors
    def laws(self, terms: Terms) -> list[FittedDistribution]:
        recorded = self.model.terms[YEAR]
        nearest = np.clip(terms[YEAR], recorded[0], recorded[-1])
        carried = nearest + self.carried_share * (terms[YEAR] - nearest)
        parameters = self.model.parameters(self.points, {**terms, YEAR: carried})
        if self.holds_falls and (nearest != terms[YEAR]).any():
            held = self.model.parameters(self.points, {**terms, YEAR: nearest})
            parameters = Parameters(*map(np.maximum, parameters, held))
        return [
            FittedDistribution(
                self.model.distribution, parameters, Identity(), 0.0, self.nil_shares(terms), self.floor
            )
        ]


@dataclass(frozen=True, eq=False)
class DesignDraws:
    """The draws behind the design values, in which only the share of nil years can change."""

    law: PosteriorMedian
    nil_shares: NilShares | None = None

    def laws(self, terms: Terms) -> list[FittedDistribution]:
        if self.nil_shares is None:
            return list(self.law.draws)
        shares, found, start = self.nil_shares(terms), [], 0
        for law in self.law.draws:
            end = start + len(law.parameters.location)
            found.append(replace(law, nil_share=shares.take(range(start, end), axis=0, mode="wrap")))
            start = end
        return found


def yearly_values(laws: Sequence[FittedDistribution], exceedance: Array) -> Array:
    """Return the values of one year at several probabilities, or of several years at one."""
    return np.concatenate([law.value_at(exceedance) for law in laws])


def lifetime_values(laws: Sequence[FittedDistribution], lifetime: int, risk: float, high: bool) -> Array:
    """Return a column of the values that are passed at least once in the laws' years, with this chance."""
    return np.concatenate([_lifetime_values(law, lifetime, risk, high) for law in laws])


def _rows_of(law: FittedDistribution, rows: Array) -> FittedDistribution:
    def taken(values: Array | float) -> Array:
        return np.asarray(np.atleast_2d(values).take(rows.astype(int), axis=0, mode="wrap"))

    rescaling = law.rescaling
    if isinstance(rescaling, BoxCox):
        rescaling = replace(rescaling, power=taken(rescaling.power))
    parameters = Parameters(*map(taken, law.parameters))
    return replace(law, parameters=parameters, rescaling=rescaling, nil_share=taken(law.nil_share))


@ignore_float_errors
def _lifetime_values(law: FittedDistribution, lifetime: int, risk: float, high: bool) -> Array:
    by_year = law.value_at(np.array([yearly_exceedance(risk, lifetime, high)]))
    # The answer lies between what the mildest and the harshest year would give, were all like it.
    least, span = by_year.min(axis=1), np.ptp(by_year, axis=1)

    def gap(share: Array, rows: Array) -> Array:
        above = _rows_of(law, rows).exceedance_of((least[rows] + share * span[rows])[:, None])
        safe = (1 - above if high else above).prod(axis=1)
        return np.where(span[rows] > 0, (safe - (1 - risk)) * (1 if high else -1), 0)

    shares = solve_increasing(gap, np.full(len(least), 0.5), (0, 1), slope=risk, tolerance=1e-7 * risk)
    return np.asarray((least + shares * span)[:, None])
