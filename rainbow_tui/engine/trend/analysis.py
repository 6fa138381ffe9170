"""A record that may be changing: the model that it supports, and design values for a stated year."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rainbow_tui.engine.design.beside import (
    Estimates,
    bounded,
    design_draws,
    design_estimates,
    design_fit,
)
from rainbow_tui.engine.design.values import design_request
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.frequency.estimates import Estimate, estimates_of, exceedances, headline_estimate
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.posterior.laws import PRIORS
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.numerics.arrays import Array, quietly
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.trend.choice import Choice, Fitted, break_term, choose
from rainbow_tui.engine.trend.fitting import DRAWS, FLAT, ShapePrior, find_peak, posterior_points
from rainbow_tui.engine.trend.levels import Draws, yearly_exceedance
from rainbow_tui.engine.trend.model import YEAR, Terms
from rainbow_tui.engine.trend.outlook import FARTHEST_YEARS, Covariate, Outlook
from rainbow_tui.engine.yearly.kinds import statistic_of, with_tail
from rainbow_tui.engine.yearly.selection import Sample, all_equal, check_variety, floor_of
from rainbow_tui.engine.yearly.series import Statistic

FEWEST_VALUES = 15
# From here a record fixes a GEV's shape twice as closely as the prior of the design values does.
LONG_RECORD = 80


@dataclass(frozen=True, eq=False)
class Trend:
    sample: Sample
    outlook: Outlook
    covariate: Covariate | None
    statistic: Statistic
    request: Request
    """With its tail and probabilities filled in."""
    design: Fit
    """Of the whole sample, as if nothing changed."""
    years: tuple[int, ...]
    """Those that were fitted: not nil, and with a covariate."""
    choice: Choice

    @property
    def year(self) -> int:
        if self.outlook.at_year is not None:
            return self.outlook.at_year
        return self.years[-1] if self.covariate else self.sample.years[-1]

    @property
    def life(self) -> range:
        return range(self.year, self.year + (self.outlook.lifetime or 1))

    @property
    def changes(self) -> bool:
        return self.choice.recommended.form.term_count > 0

    @property
    def by_design(self) -> bool:
        """The answer is that of the design values."""
        return not (self.changes or self.outlook.distribution)

    @property
    def uses_prior(self) -> bool:
        """For a GEV on a short record, and for a Gumbel that is only there because the GEV had no peak."""
        distribution = self.choice.recommended.form.distribution
        stands_in = distribution == "gumbel" and not self.outlook.distribution
        return stands_in or (distribution == "gev" and len(self.years) < LONG_RECORD)

    @property
    def headline(self) -> Estimate:
        return headline_estimate(self.estimates)

    def terms(self, years: Sequence[int], *, recorded: bool = False) -> Terms:
        """Unless `recorded`, a stated value of the covariate holds in all these years."""
        stated = None if recorded else self.outlook.covariate_value
        found = _terms(years, self.years[0], self.covariate, stated)
        return found | {break_term(self.choice.step_year): 1.0 * (np.array(years) > self.choice.step_year)}

    def likeliest(self, fitted: Fitted) -> Draws:
        """The maximum likelihood fit alone."""
        assert fitted.peak
        share = np.array([[self.sample.nil_count / self.sample.n]])
        return Draws(
            fitted.model, fitted.peak.point[None], share, floor_of(min(self.sample.values), self.sample.nil)
        )

    def likeliest_estimates(self, fitted: Fitted) -> Estimates:
        """Of any model in the stated year, as other programs give them."""
        if not fitted.peak:
            return ()
        (values,) = self.likeliest(fitted).values(self.terms([self.year]), exceedances(self.request))
        return estimates_of(self.request, values, len(self.years), self.sample.nil)

    def _posterior(self, fitted: Fitted) -> Draws:
        assert fitted.peak
        bent, nil_count, seed = PRIORS["maxima"].bent, self.sample.nil_count, self.request.seed
        model, peak, prior = fitted.model, fitted.peak, FLAT
        if self.uses_prior:
            gev = replace(model, form=replace(model.form, distribution="gev"))
            usual = ShapePrior(bent.shape_mean, bent.shape_sd)
            if found := find_peak(gev, usual):
                model, peak, prior = gev, found, usual
        points = posterior_points(model, peak, prior, seed)
        shares = np.random.default_rng(seed).beta(
            nil_count + 0.5, self.sample.n - nil_count + 0.5, (DRAWS, 1)
        )
        return replace(
            self.likeliest(fitted), model=model, points=points, nil_shares=shares * bool(nil_count)
        )

    @cached_property
    def _own_posterior(self) -> Draws:
        return self._posterior(self.choice.recommended)

    @cached_property
    def _rival_posteriors(self) -> list[Draws]:
        return [self._posterior(each) for each in self.choice.rivals]

    @property
    def _central(self) -> Draws:
        return self._own_posterior if self.uses_prior else self.likeliest(self.choice.recommended)

    def _answer(self, request: Request, ask: Callable[[Draws], Array]) -> Estimates:
        """`request` is the same question put to a record that does not change."""
        if self.by_design:
            values = self.design.law.value_at(exceedances(request))
        else:
            values = np.nanmedian(ask(self._central), axis=0)
        found = estimates_of(request, values, self.sample.n, self.sample.nil)
        if not request.resamples:
            return found
        own = design_draws(self.design, request) if self.by_design else ask(self._own_posterior)
        return bounded(found, [own, *map(ask, self._rival_posteriors)], request.confidence)

    @cached_property
    def stationary(self) -> Estimates:
        return design_estimates(self.sample, self.design, self.request)

    @cached_property
    def estimates(self) -> Estimates:
        """Of the stated year."""
        terms, asked = self.terms([self.year]), exceedances(self.request)
        return self._answer(self.request, lambda draws: draws.values(terms, asked))

    @cached_property
    def over_life(self) -> tuple[Estimate, Estimate] | None:
        """The value with the stated risk, and that value if nothing changed."""
        if self.outlook.lifetime is None:
            return None
        terms, risk, high = self.terms(self.life), self.outlook.risk / 100, self.request.tail != "low"
        yearly = 100 * yearly_exceedance(risk, len(self.life), high)
        request = replace(self.request, exceedance=(yearly,), return_periods=())
        (found,) = self._answer(request, lambda draws: draws.lifetime_values(terms, risk, high))
        return found, design_estimates(self.sample, self.design, request)[0]

    def moving_value(self, years: Sequence[int], exceedance: float, *, recorded: bool = False) -> Array:
        asked = np.array([exceedance])
        if self.by_design:
            return np.repeat(self.design.law.value_at(asked), len(years))
        return np.asarray(
            np.nanmedian(self._central.values(self.terms(years, recorded=recorded), asked), axis=0)
        )

    @cached_property
    @quietly
    def residual_probabilities(self) -> Array:
        """The non-exceedance of each fitted value under its own year's distribution."""
        fitted = self.choice.recommended
        return np.asarray(self.likeliest(fitted).law(fitted.model.terms).cdf(fitted.model.values)[0])


def _terms(
    years: Sequence[int], first: int, covariate: Covariate | None, stated: float | None
) -> dict[str, Array]:
    """Time is 1 in the first year, as in Coles."""
    found = {YEAR: np.array(years) - (first - 1.0)}
    return found | ({covariate.name: covariate.at(years, stated)} if covariate else {})


def _fitted_years(sample: Sample, covariate: Covariate | None) -> dict[int, float]:
    check_variety(sample, FEWEST_VALUES, "a trend analysis")
    if covariate is None:
        return dict(sample.non_nil)
    name, by_year = covariate.name, covariate.by_year
    if name.lower() == YEAR:
        raise RainbowError("The year is always tried, so it cannot be the covariate too.")
    kept = {year: value for year, value in sample.non_nil if year in by_year}
    if len(kept) < FEWEST_VALUES:
        raise FitError(
            f"The covariate {name} has a value in only {len(kept)} of the record's years, "
            f"{sample.years[0]} to {sample.years[-1]}; a trend analysis needs at least {FEWEST_VALUES}."
        )
    own = [by_year[year] for year in kept]
    if all_equal(min(own), max(own)):
        raise FitError(f"The covariate {name} is {own[0]:g} in every year, so nothing can follow it.")
    if (
        all_equal(min(kept.values()), max(kept.values()))
        or abs(np.corrcoef(own, [*kept.values()])[0, 1]) > 1 - 1e-9
    ):
        raise FitError(f"The covariate {name} fixes the values exactly. Is it the series itself?")
    return kept


def analyse_trend(
    sample: Sample, request: Request, outlook: Outlook, covariate: Covariate | None = None
) -> Trend:
    """A series that does not say what it holds is taken as maxima."""
    if outlook.covariate_value is not None and covariate is None:
        raise RainbowError(remedy("covariate_value") + " has no use without " + remedy("covariate") + ".")
    kept = _fitted_years(sample, covariate)
    years = tuple(kept)
    if (year := outlook.at_year) is not None and max(years[0] - year, year - years[-1]) > FARTHEST_YEARS:
        raise RainbowError(
            f"The year {year} lies over {FARTHEST_YEARS} years from the record, {years[0]} to {years[-1]}."
        )
    statistic = statistic_of(sample.series) or "max"
    series = replace(sample.series, statistic=statistic)
    request = design_request(with_tail(request, series), series)
    usual = ("gev", "gumbel") if statistic == "max" else ("normal", "lognormal")
    distributions = (outlook.distribution,) if outlook.distribution else usual
    terms = _terms(years, years[0], covariate, None)
    choice = choose(np.array([*kept.values()]), np.array(years), terms, distributions)
    return Trend(sample, outlook, covariate, statistic, request, design_fit(sample, statistic), years, choice)
