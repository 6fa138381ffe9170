"""The draws that an answer is made of: whose medians give its value, and whose spread its interval."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rainbow_tui.analyses.trend.candidates import Fitted, variance_inflation
from rainbow_tui.analyses.trend.choice import ModelSelection
from rainbow_tui.analyses.trend.fitting import DESIGN_PRIOR, FLAT, find_peak, posterior_points
from rainbow_tui.analyses.trend.model import YEAR, ChangingModel, Terms
from rainbow_tui.analyses.trend.nil_share import NilShare
from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.posterior.laws import PosteriorMedian
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.roots import solve_increasing

NilShares = Callable[[Terms], Array]
"""Gives the chance of a nil year: a row for each draw, and a column for each year or one for them all."""
# Over these lengths a lone GEV passes from the prior on its shape to maximum likelihood. By the second, a
# record fixes the shape twice as closely as the prior does.
SHORT_RECORD, LONG_RECORD = 40, 80

ValuesFromLaws = Callable[[FittedDistribution], Array]
"""Gives the values that are asked for, with a row for each draw."""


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
        shares = self.nil_shares(terms)
        return [FittedDistribution(self.model.distribution, parameters, Identity(), 0.0, shares, self.floor)]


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


def _values_by_draw(draws: Draws | DesignDraws, terms: Terms, values_from: ValuesFromLaws) -> Array:
    """Apply a function to the distributions of some draws, and return its values with a row for each draw."""
    return np.concatenate([values_from(each) for each in draws.laws(terms)])


def _rows_of(law: FittedDistribution, rows: Array) -> FittedDistribution:
    def taken(values: Array | float) -> Array:
        return np.asarray(np.atleast_2d(values).take(rows.astype(int), axis=0, mode="wrap"))

    rescaling = law.rescaling
    if isinstance(rescaling, BoxCox):
        rescaling = replace(rescaling, power=taken(rescaling.power))
    parameters = Parameters(*map(taken, law.parameters))
    return replace(law, parameters=parameters, rescaling=rescaling, nil_share=taken(law.nil_share))


@ignore_float_errors
def lifetime_values(law: FittedDistribution, lifetime: int, risk: float, high: bool) -> Array:
    by_year = law.value_at(np.array([yearly_exceedance(risk, lifetime, high)]))
    # The answer lies between what the mildest and the harshest year would give, were all like it.
    least, span = by_year.min(axis=1), np.ptp(by_year, axis=1)

    def gap(share: Array, rows: Array) -> Array:
        above = _rows_of(law, rows).exceedance_of((least[rows] + share * span[rows])[:, None])
        safe = (1 - above if high else above).prod(axis=1)
        return np.where(span[rows] > 0, (safe - (1 - risk)) * (1 if high else -1), 0)

    shares = solve_increasing(gap, np.full(len(least), 0.5), (0, 1), slope=risk, tolerance=1e-7 * risk)
    return np.asarray((least + shares * span)[:, None])


@dataclass(frozen=True, eq=False)
class Ensemble:
    choice: ModelSelection
    nil_share: NilShare
    design: Fit
    year_origin: int
    distribution_stated: bool
    holds_falls: bool
    scale_power: float
    """Of the prior on the scale, as the design values have it for this kind of series."""
    seed: int
    _posteriors: dict[Fitted, Draws] = field(default_factory=dict, init=False)

    @property
    def design_weight(self) -> float:
        """That of the design values in the answer."""
        if self.choice.weights:
            return round(1 - sum(self.choice.weights.values()), 12)
        return 0.0 if self.choice.recommended.form.location or self.distribution_stated else 1.0

    @property
    def prior_weight(self) -> float:
        """That of the posterior median against maximum likelihood, where one model gives the answer."""
        model = self.choice.recommended.model
        if self._gumbel_stands_in(self.choice.recommended):
            return 1.0
        if not model.has_shape:
            return 0.0
        return float(np.interp(len(model.values), (SHORT_RECORD, LONG_RECORD), (1, 0)))

    def _gumbel_stands_in(self, fitted: Fitted) -> bool:
        """Say whether a Gumbel is only there because the GEV had no peak."""
        return fitted.form.distribution == "gumbel" and not self.distribution_stated

    def _changing_nil_shares(self, points: Array) -> NilShares:
        change = self.nil_share.change
        assert change

        def shares(terms: Terms) -> Array:
            years = terms[YEAR] + self.year_origin
            found = change.shares(points, years)
            if not self.holds_falls:
                return found
            return np.minimum(found, change.shares(points, np.clip(years, *change.years[[0, -1]])))

        return shares

    @cached_property
    def likeliest_nil_shares(self) -> NilShares:
        if self.nil_share.change and self.nil_share.supported:
            return self._changing_nil_shares(self.nil_share.change.peak.point[None])
        return lambda _: np.array([[self.nil_share.constant]])

    @cached_property
    def _plausible_nil_change(self) -> NilShares | None:
        change = self.nil_share.change
        return self._changing_nil_shares(change.posterior_points(self.seed)) if change else None

    @cached_property
    def _plausible_nil_shares(self) -> NilShares:
        if self.nil_share.supported and self._plausible_nil_change:
            return self._plausible_nil_change
        shares = self.nil_share.constant_draws(self.seed)
        return lambda _: shares

    def likeliest(self, fitted: Fitted) -> Draws:
        """Return the maximum likelihood fit alone."""
        assert fitted.peak
        point, floor = fitted.peak.point[None], self.design.law.floor
        return Draws(fitted.model, point, self.likeliest_nil_shares, floor, self.holds_falls)

    def _posterior(self, fitted: Fitted) -> Draws:
        if fitted not in self._posteriors:
            model, peak = fitted.model, fitted.peak_with_prior
            if self._gumbel_stands_in(fitted):
                gev = replace(model, form=replace(model.form, distribution="gev"))
                if found := find_peak(gev, DESIGN_PRIOR):
                    model, peak = gev, found
            prior = DESIGN_PRIOR if peak else FLAT
            peak = peak or fitted.peak
            assert peak
            points = _widened(posterior_points(model, peak, prior, self.scale_power, self.seed), fitted)
            shares, floor = self._plausible_nil_shares, self.design.law.floor
            self._posteriors[fitted] = Draws(model, points, shares, floor, self.holds_falls)
        return self._posteriors[fitted]

    @cached_property
    def _unchanging(self) -> DesignDraws:
        assert isinstance(self.design.law, PosteriorMedian)
        return DesignDraws(self.design.law, self._plausible_nil_shares if self.nil_share.supported else None)

    @cached_property
    def _members(self) -> dict[Draws | DesignDraws, float]:
        """The draws whose medians are averaged, with their weights."""
        members: dict[Draws | DesignDraws, float] = {}
        if self.design_weight:
            members[self._unchanging] = self.design_weight
        if self.choice.weights:
            # Growth compounds, so a doubtful trend carried on in full would swamp the mean in a far year.
            for fitted, weight in self.choice.weights.items():
                members[replace(self._posterior(fitted), carried_share=1 - self.design_weight)] = weight
        elif not self.design_weight:
            if self.prior_weight > 0:
                members[self._posterior(self.choice.recommended)] = self.prior_weight
            if self.prior_weight < 1:
                members[self.likeliest(self.choice.recommended)] = 1 - self.prior_weight
        return members

    @ignore_float_errors
    def values(self, terms: Terms, values_from: ValuesFromLaws) -> Array:
        """Return the answer: the weighted mean of each member's median."""
        drawn = {each: _values_by_draw(each, terms, values_from) for each in self._members}
        medians = {each: np.nanmedian(values, axis=0) for each, values in drawn.items()}
        stacked = np.array(np.broadcast_arrays(*medians.values()))
        # Counting from the least keeps an answer on which all agree exact, so that nil stays nil.
        least = stacked.min(axis=0)
        found = least + np.array([*self._members.values()]) @ np.where(stacked > least, stacked - least, 0)
        if self.choice.weights and not self.choice.recommended.form.location:
            # A rise that is not proven is allowed for to be safe, so it may never lower a value.
            found = np.maximum(found, medians[self._unchanging])
        return np.asarray(found)

    def plausible_values(self, terms: Terms, values_from: ValuesFromLaws) -> list[Array]:
        """Return the draws of each model that an interval must span, the recommended one's first."""
        recommended = self.choice.recommended
        by_design = self.design_weight and not recommended.form.location
        own = self._unchanging if by_design else self._posterior(recommended)
        sources = [own, *map(self._posterior, self.choice.rivals)]
        if self.design_weight and not by_design:
            sources.append(self._unchanging)
        if self._plausible_nil_change and not self.nil_share.supported:
            sources.append(replace(own, nil_shares=self._plausible_nil_change))
        return [_values_by_draw(each, terms, values_from) for each in sources]


def _widened(points: Array, fitted: Fitted) -> Array:
    """Spread the coefficients of the location as far as persistence leaves them uncertain."""
    inflations = [variance_inflation(fitted.persistence), *map(fitted.inflation, fitted.form.location)]
    stretch = np.ones(points.shape[1])
    stretch[: len(inflations)] = np.sqrt(inflations)
    return np.asarray(points + (stretch - 1) * (points - points.mean(axis=0)))
