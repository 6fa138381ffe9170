"""The draws that an answer is made of: whose medians give its value, and whose spread its interval."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rainbow_tui.analyses.trend.candidates import Fitted
from rainbow_tui.analyses.trend.choice import ModelSelection
from rainbow_tui.analyses.trend.fitting import DESIGN_PRIOR, FLAT, find_peak, posterior_points
from rainbow_tui.analyses.trend.levels import DesignDraws, Draws, NilShares
from rainbow_tui.analyses.trend.model import YEAR, Terms
from rainbow_tui.analyses.trend.nil_share import NilShare
from rainbow_tui.analyses.trend.persistence import variance_inflation
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.posterior.laws import PosteriorMedian
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors

# Over these lengths a lone GEV passes from the prior on its shape to maximum likelihood. By the second, a
# record fixes the shape twice as closely as the prior does.
SHORT_RECORD, LONG_RECORD = 40, 80

ValuesFromLaws = Callable[[list[FittedDistribution]], Array]
"""Gives the values that are asked for, with a row for each draw."""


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
            return self.choice.unchanging_weight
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
            floor = self.design.law.floor
            self._posteriors[fitted] = Draws(
                model, points, self._plausible_nil_shares, floor, self.holds_falls
            )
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
        medians = {each: np.nanmedian(values_from(each.laws(terms)), axis=0) for each in self._members}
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
        return [values_from(each.laws(terms)) for each in sources]


def _widened(points: Array, fitted: Fitted) -> Array:
    """Spread the coefficients of the location as far as persistence leaves them uncertain."""
    inflations = [variance_inflation(fitted.persistence), *map(fitted.inflation, fitted.form.location)]
    stretch = np.ones(points.shape[1])
    stretch[: len(inflations)] = np.sqrt(inflations)
    return np.asarray(points + (stretch - 1) * (points - points.mean(axis=0)))
