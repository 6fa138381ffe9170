"""Turn the chosen models' posterior draws into values, by their medians, and intervals, by their spread."""

from collections.abc import Callable
from dataclasses import field, replace
from functools import cached_property

import numpy as np

from rainbow_tui.analyses.trend.compute_candidates import ModelFit, variance_inflation
from rainbow_tui.analyses.trend.compute_choice import ModelSelection
from rainbow_tui.analyses.trend.compute_likelihood import (
    DESIGN_PRIOR,
    FLAT_PRIOR,
    maximise_likelihood,
    sample_posterior,
)
from rainbow_tui.analyses.trend.compute_model import YEAR, ChangingModel, Terms
from rainbow_tui.analyses.trend.compute_nil_share import NilShare
from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.posterior.average import PosteriorMedian
from rainbow_tui.engine.frequency.transforms import BoxCox, Identity
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.roots import solve_increasing

NilShares = Callable[[Terms], Array]
"""It gives the chance of a nil year: a row for each draw, and a column for each year or one for all."""
# Over these lengths a lone GEV passes from the prior on its shape to maximum likelihood. By the second, a
# record fixes the shape twice as closely as the prior does.
SHORT_RECORD, LONG_RECORD = 40, 80

ValuesFunction = Callable[[FittedDistribution], Array]
"""It gives the values that are asked for, with a row for each draw of the distribution."""


def yearly_exceedance(risk: float, lifetime: int, high: bool) -> float:
    """Convert a risk over a lifetime to the yearly exceedance probability, if nothing changes."""
    yearly = 1 - float((1 - risk) ** (1 / lifetime))
    return yearly if high else 1 - yearly


@frozen(eq=False)
class ModelDraws:
    """Many plausible sets of coefficients for one model. Every result has a row for each set."""

    model: ChangingModel
    points: Array
    nil_shares: NilShares
    floor: float
    stops_falls: bool
    """Outside the record, time may raise the location and the scale but not lower them."""
    extrapolated_share: float = 1.0
    """A trend keeps this share of its slope outside the record."""

    @ignore_float_errors
    def distributions(self, terms: Terms) -> list[FittedDistribution]:
        """Return the distribution of every draw in the years that these terms describe."""
        recorded = self.model.terms[YEAR]
        nearest = np.clip(terms[YEAR], recorded[0], recorded[-1])
        carried = nearest + self.extrapolated_share * (terms[YEAR] - nearest)
        parameters = self.model.parameters(self.points, {**terms, YEAR: carried})
        if self.stops_falls and (nearest != terms[YEAR]).any():
            held = self.model.parameters(self.points, {**terms, YEAR: nearest})
            parameters = Parameters(*map(np.maximum, parameters, held))
        shares = self.nil_shares(terms)
        return [FittedDistribution(self.model.distribution, parameters, Identity(), 0.0, shares, self.floor)]


@frozen(eq=False)
class DesignDraws:
    """The draws behind the design values, in which only the share of nil years can change."""

    posterior: PosteriorMedian
    nil_shares: NilShares | None = None

    def distributions(self, terms: Terms) -> list[FittedDistribution]:
        """Return the draws of the unchanging distribution, with the share of nil years for these terms."""
        if self.nil_shares is None:
            return list(self.posterior.draws)
        shares, distributions, start = self.nil_shares(terms), [], 0
        for each in self.posterior.draws:
            end = start + len(each.parameters.location)
            distributions.append(replace(each, nil_share=shares.take(range(start, end), axis=0, mode="wrap")))
            start = end
        return distributions


def _values_by_draw(draws: ModelDraws | DesignDraws, terms: Terms, values_of: ValuesFunction) -> Array:
    """Apply a function to the distributions of some draws, and return a row of values for each draw."""
    return np.concatenate([values_of(each) for each in draws.distributions(terms)])


def _select_draws(draws: FittedDistribution, rows: Array) -> FittedDistribution:
    def take_rows(values: Array | float) -> Array:
        return np.asarray(np.atleast_2d(values).take(rows.astype(int), axis=0, mode="wrap"))

    rescaling = draws.rescaling
    if isinstance(rescaling, BoxCox):
        rescaling = replace(rescaling, power=take_rows(rescaling.power))
    parameters = Parameters(*map(take_rows, draws.parameters))
    return replace(draws, parameters=parameters, rescaling=rescaling, nil_share=take_rows(draws.nil_share))


@ignore_float_errors
def lifetime_values(draws: FittedDistribution, lifetime: int, risk: float, high: bool) -> Array:
    """Return, for each draw, the value that is passed at least once in the lifetime with this risk."""
    by_year = draws.value_at(np.array([yearly_exceedance(risk, lifetime, high)]))
    # The answer lies between what the mildest and the harshest year would give, were all like it.
    least, span = by_year.min(axis=1), np.ptp(by_year, axis=1)

    def gap(share: Array, rows: Array) -> Array:
        above = _select_draws(draws, rows).exceedance_of((least[rows] + share * span[rows])[:, None])
        safe = (1 - above if high else above).prod(axis=1)
        return np.where(span[rows] > 0, (safe - (1 - risk)) * (1 if high else -1), 0)

    shares = solve_increasing(gap, np.full(len(least), 0.5), (0, 1), slope=risk, tolerance=1e-7 * risk)
    return np.asarray((least + shares * span)[:, None])


@frozen(eq=False)
class Ensemble:
    """The models that make up an answer, with their weights and posterior draws."""

    choice: ModelSelection
    nil_share: NilShare
    stationary_fit: Fit
    year_origin: int
    distribution_stated: bool
    stops_falls: bool
    scale_power: float
    """The prior on the scale has this power, as the design values have it for this kind of series."""
    seed: int
    _posteriors: dict[ModelFit, ModelDraws] = field(default_factory=dict, init=False)

    @property
    def design_weight(self) -> float:
        """The weight that the unchanging design values have in the answer."""
        if self.choice.weights:
            return round(1 - sum(self.choice.weights.values()), 12)
        return 0.0 if self.choice.recommended.structure.location or self.distribution_stated else 1.0

    @property
    def prior_weight(self) -> float:
        """The weight of the posterior median against maximum likelihood, where one model gives the answer."""
        model = self.choice.recommended.model
        if self._gumbel_stands_in(self.choice.recommended):
            return 1.0
        if not model.has_shape:
            return 0.0
        return float(np.interp(len(model.values), (SHORT_RECORD, LONG_RECORD), (1, 0)))

    def _gumbel_stands_in(self, fitted: ModelFit) -> bool:
        """Say whether a Gumbel is only there because the GEV had no peak."""
        return fitted.structure.distribution == "gumbel" and not self.distribution_stated

    def _changing_nil_shares(self, points: Array) -> NilShares:
        """Make a function that gives the chance of a nil year over time, from regression coefficients."""
        change = self.nil_share.change
        assert change

        def shares(terms: Terms) -> Array:
            years = terms[YEAR] + self.year_origin
            chances = change.shares(points, years)
            if not self.stops_falls:
                return chances
            return np.minimum(chances, change.shares(points, np.clip(years, *change.years[[0, -1]])))

        return shares

    @cached_property
    def likeliest_nil_shares(self) -> NilShares:
        """A function that gives the best estimate of the chance of a nil year, changing or constant."""
        if self.nil_share.change and self.nil_share.is_significant:
            return self._changing_nil_shares(self.nil_share.change.maximum.point[None])
        return lambda _: np.array([[self.nil_share.overall_share]])

    @cached_property
    def _changing_nil_share_draws(self) -> NilShares | None:
        change = self.nil_share.change
        return self._changing_nil_shares(change.sample_posterior(self.seed)) if change else None

    @cached_property
    def _nil_share_draws(self) -> NilShares:
        """A function that gives posterior draws of the chance of a nil year, changing only if significant."""
        if self.nil_share.is_significant and self._changing_nil_share_draws:
            return self._changing_nil_share_draws
        shares = self.nil_share.draw_constant_shares(self.seed)
        return lambda _: shares

    def likeliest_draw(self, fitted: ModelFit) -> ModelDraws:
        """Return a model's maximum likelihood fit, as a batch of one draw."""
        assert fitted.maximum
        point, floor = fitted.maximum.point[None], self.stationary_fit.fitted.floor
        return ModelDraws(fitted.model, point, self.likeliest_nil_shares, floor, self.stops_falls)

    def _posterior_draws(self, fitted: ModelFit) -> ModelDraws:
        """Return a model's posterior draws, widened for persistence. They are sampled once and kept."""
        if fitted not in self._posteriors:
            model, maximum = fitted.model, fitted.maximum_with_prior
            if self._gumbel_stands_in(fitted):
                gev = replace(model, structure=replace(model.structure, distribution="gev"))
                if gev_maximum := maximise_likelihood(gev, DESIGN_PRIOR):
                    model, maximum = gev, gev_maximum
            prior = DESIGN_PRIOR if maximum else FLAT_PRIOR
            maximum = maximum or fitted.maximum
            assert maximum
            drawn = sample_posterior(model, maximum, prior, self.scale_power, self.seed)
            points = _widen_for_persistence(drawn, fitted)
            shares, floor = self._nil_share_draws, self.stationary_fit.fitted.floor
            self._posteriors[fitted] = ModelDraws(model, points, shares, floor, self.stops_falls)
        return self._posteriors[fitted]

    @cached_property
    def _stationary_draws(self) -> DesignDraws:
        assert isinstance(self.stationary_fit.fitted, PosteriorMedian)
        nil_shares = self._nil_share_draws if self.nil_share.is_significant else None
        return DesignDraws(self.stationary_fit.fitted, nil_shares)

    @cached_property
    def _member_weights(self) -> dict[ModelDraws | DesignDraws, float]:
        """The draws whose medians are averaged, with their weights."""
        members: dict[ModelDraws | DesignDraws, float] = {}
        if self.design_weight:
            members[self._stationary_draws] = self.design_weight
        if self.choice.weights:
            # Growth compounds, so a doubtful trend carried on in full would swamp the mean in a far year.
            for fitted, weight in self.choice.weights.items():
                draws = replace(self._posterior_draws(fitted), extrapolated_share=1 - self.design_weight)
                members[draws] = weight
        elif not self.design_weight:
            if self.prior_weight > 0:
                members[self._posterior_draws(self.choice.recommended)] = self.prior_weight
            if self.prior_weight < 1:
                members[self.likeliest_draw(self.choice.recommended)] = 1 - self.prior_weight
        return members

    @ignore_float_errors
    def average_values(self, terms: Terms, values_of: ValuesFunction) -> Array:
        """Return the best estimates: the weighted mean of each model's posterior median."""
        drawn = {each: _values_by_draw(each, terms, values_of) for each in self._member_weights}
        medians = {each: np.nanmedian(values, axis=0) for each, values in drawn.items()}
        stacked = np.array(np.broadcast_arrays(*medians.values()))
        # Counting from the least keeps an answer on which all agree exact, so that nil stays nil.
        least = stacked.min(axis=0)
        weights = np.array([*self._member_weights.values()])
        average = least + weights @ np.where(stacked > least, stacked - least, 0)
        if self.choice.weights and not self.choice.recommended.structure.location:
            # A rise that is not proven is allowed for to be safe, so it may never lower a value.
            average = np.maximum(average, medians[self._stationary_draws])
        return np.asarray(average)

    def plausible_values(self, terms: Terms, values_of: ValuesFunction) -> list[Array]:
        """Return the draws of each model that an interval must span, the recommended one's first."""
        recommended = self.choice.recommended
        is_stationary = self.design_weight and not recommended.structure.location
        main = self._stationary_draws if is_stationary else self._posterior_draws(recommended)
        sources = [main, *map(self._posterior_draws, self.choice.rivals)]
        if self.design_weight and not is_stationary:
            sources.append(self._stationary_draws)
        if self._changing_nil_share_draws and not self.nil_share.is_significant:
            sources.append(replace(main, nil_shares=self._changing_nil_share_draws))
        return [_values_by_draw(each, terms, values_of) for each in sources]


def _widen_for_persistence(points: Array, fitted: ModelFit) -> Array:
    """Spread the drawn coefficients of the location as far as persistence leaves them uncertain."""
    term_inflations = map(fitted.variance_inflation, fitted.structure.location)
    inflations = [variance_inflation(fitted.persistence), *term_inflations]
    stretch = np.ones(points.shape[1])
    stretch[: len(inflations)] = np.sqrt(inflations)
    return np.asarray(points + (stretch - 1) * (points - points.mean(axis=0)))
