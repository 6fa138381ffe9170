"""Find the model that a changing record supports, and its design values for a stated year."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from rainbow_tui.analyses.design.compute import with_design_probabilities
from rainbow_tui.analyses.trend.compute_candidates import ModelFit
from rainbow_tui.analyses.trend.compute_choice import ModelSelection, select_model
from rainbow_tui.analyses.trend.compute_model import YEAR, Terms, break_term_name
from rainbow_tui.analyses.trend.compute_nil_share import NilShare, fit_nil_share
from rainbow_tui.analyses.trend.compute_values import (
    Ensemble,
    ValuesFunction,
    lifetime_values,
    yearly_exceedance,
)
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.stability import stability_notices
from rainbow_tui.engine.errors import FitError, RainbowError
from rainbow_tui.engine.frequency.design_estimates import Estimates, design_estimates, design_fit, with_limits
from rainbow_tui.engine.frequency.estimates import Estimate, estimates_of, exceedances, headline_estimate
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.posterior.average import PRIORS
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.yearly.kinds import statistic_of, with_default_tail
from rainbow_tui.engine.yearly.selection import Sample, all_equal, require_enough_values
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE, Statistic

TREND_DISTRIBUTIONS = ("gev", "gumbel", "normal", "lognormal")
LONGEST_LIFETIME = 500
FARTHEST_YEARS = 500
RECENT_YEARS = 10
FEWEST_VALUES = 15


@frozen()
class TrendSettings:
    """What the user asks of a changing record: the year, lifetime, risk, covariate value and distribution."""

    at_year: int | None = None
    """None stands for the last year of the record. A lifetime starts in this year."""
    lifetime: int | None = None
    risk: float = 10.0
    """The risk is in percent, over the lifetime."""
    covariate_value: float | None = None
    """With None the covariate is as recorded, and in other years at its recent mean."""
    distribution: str | None = None
    """None gives GEV or log-normal for maxima, and otherwise the likelier of normal and log-normal."""

    def __post_init__(self) -> None:
        if self.lifetime is not None and not 1 <= self.lifetime <= LONGEST_LIFETIME:
            raise RainbowError(
                f"A lifetime must lie between 1 and {LONGEST_LIFETIME} years, not {self.lifetime}."
            )
        if not 0.1 <= self.risk <= 99:
            raise RainbowError(f"The risk must lie between 0.1 and 99 %, not {self.risk:g}.")
        if self.covariate_value is not None and not abs(self.covariate_value) <= MAX_MAGNITUDE:
            raise RainbowError(f"The covariate's value is past the limit of {MAX_MAGNITUDE:g}.")
        if self.distribution not in (None, *TREND_DISTRIBUTIONS):
            raise RainbowError(f"A trend takes {', '.join(TREND_DISTRIBUTIONS)}, not {self.distribution}.")


@frozen()
class Covariate:
    name: str
    by_year: Mapping[int, float]
    """It may run past the record, as a projection does."""
    warnings: tuple[Notice, ...] = ()
    column: str | None = None
    """This is the column that it was read from, as the reader names it."""

    @property
    def recent_mean(self) -> float:
        return statistics.fmean(self.by_year[year] for year in sorted(self.by_year)[-RECENT_YEARS:])

    def values_in(self, years: Sequence[int], stated: float | None = None) -> Array:
        """Return the covariate in each year: as stated, or else as recorded, or else its recent mean."""
        if stated is not None:
            return np.full(len(years), stated)
        recent = self.recent_mean
        return np.array([self.by_year.get(year, recent) for year in years])


@frozen(eq=False)
class Trend:
    sample: Sample
    settings: TrendSettings
    covariate: Covariate | None
    statistic: Statistic
    request: Request
    """Its tail and probabilities are filled in."""
    stationary_fit: Fit
    """This is fitted to the whole sample, as if nothing changed."""
    years: tuple[int, ...]
    """The years that are nil or have no covariate are left out."""
    choice: ModelSelection
    nil_share: NilShare

    @property
    def year(self) -> int:
        """The year that the design values are for: the stated one, or the last that has all its data."""
        if self.settings.at_year is not None:
            return self.settings.at_year
        if self.covariate:
            return max(year for year in self.sample.years if year in self.covariate.by_year)
        return self.sample.years[-1]

    @property
    def lifetime_years(self) -> range:
        return range(self.year, self.year + (self.settings.lifetime or 1))

    @property
    def values_change(self) -> bool:
        """Whether the record supports a change in the values that are not nil."""
        return self.choice.recommended.structure.term_count > 0

    @property
    def changes(self) -> bool:
        """Whether the record supports a change, in its values or in its share of nil years."""
        return self.values_change or self.nil_share.is_significant

    @property
    def allows_for_rise(self) -> bool:
        """Whether the answer takes in a part of a rise that the record leans to but does not support."""
        return bool(self.choice.weights) and not self.values_change

    @property
    def equals_design_values(self) -> bool:
        """Whether the answer is just that of the design analysis, which assumes no change."""
        return self.ensemble.design_weight == 1 and not self.nil_share.is_significant

    @property
    def stops_falls(self) -> bool:
        """Whether a falling trend stops at the record's ends. Nothing should be built smaller on a guess."""
        return self.statistic == "max" and self.request.tail != "low"

    @property
    def followed_covariate(self) -> Covariate | None:
        """The covariate, if the recommended model follows it."""
        followed = self.covariate and self.covariate.name in self.choice.recommended.structure.location
        return self.covariate if followed else None

    @property
    def headline_estimate(self) -> Estimate:
        return headline_estimate(self.estimates)

    @cached_property
    def ensemble(self) -> Ensemble:
        """The weighted set of models whose posterior draws give the values and their intervals."""
        return Ensemble(
            self.choice,
            self.nil_share,
            self.stationary_fit,
            year_origin=self.years[0] - 1,
            distribution_stated=bool(self.settings.distribution),
            stops_falls=self.stops_falls,
            scale_power=PRIORS["maxima" if self.statistic == "max" else "totals"].shape_family.scale_power,
            seed=self.request.seed,
        )

    @cached_property
    def stability_notice_codes(self) -> set[str]:
        """The codes with which other analyses warn of a change or of dependence in this record."""
        return {notice.code for notice in stability_notices([SampleToCheck(self.sample, self.request.seed)])}

    def terms(self, years: Sequence[int], *, recorded: bool = False) -> Terms:
        """Return time, break and covariate for these years. Unless `recorded`, a stated covariate holds."""
        stated = None if recorded else self.settings.covariate_value
        terms = _model_terms(years, self.years[0], self.covariate, stated)
        year = self.choice.likeliest_break_year
        return {**terms, break_term_name(year): 1.0 * (np.array(years) > year)}

    def nil_share_in(self, year: int) -> float:
        return float(self.ensemble.likeliest_nil_shares(self.terms([year])).item())

    def likeliest_estimates(self, fitted: ModelFit) -> Estimates:
        """Return any model's maximum likelihood values in the stated year."""
        if not fitted.maximum:
            return ()
        (distribution,) = self.ensemble.likeliest_draw(fitted).distributions(self.terms([self.year]))
        (values,) = distribution.value_at(exceedances(self.request))
        return estimates_of(self.request, values, len(self.years), self.sample.nil)

    def _estimate(self, request: Request, terms: Terms, values_of: ValuesFunction) -> Estimates:
        """Compute the estimates and their limits. `request` gives the probabilities that label them."""
        values = self.ensemble.average_values(terms, values_of)
        if not np.isfinite(values).all():
            raise FitError(
                "The year or the covariate lies too far from the record for the model to give a value."
            )
        estimates = estimates_of(request, values, self.sample.n, self.sample.nil)
        if not request.resamples:
            return estimates
        return with_limits(estimates, self.ensemble.plausible_values(terms, values_of), request.confidence)

    @cached_property
    def stationary_estimates(self) -> Estimates:
        return design_estimates(self.sample, self.stationary_fit, self.request)

    @cached_property
    def estimates(self) -> Estimates:
        """The design values of the stated year."""
        values_of = partial(FittedDistribution.value_at, exceedance=exceedances(self.request))
        return self._estimate(self.request, self.terms([self.year]), values_of)

    @cached_property
    def lifetime_estimates(self) -> tuple[Estimate, Estimate] | None:
        """The value that has the stated risk over the lifetime, and that value if nothing changed."""
        if self.settings.lifetime is None:
            return None
        risk, high = self.settings.risk / 100, self.request.tail != "low"
        yearly = 100 * yearly_exceedance(risk, len(self.lifetime_years), high)
        request = replace(self.request, exceedance=(yearly,), return_periods=())
        values_of = partial(lifetime_values, lifetime=len(self.lifetime_years), risk=risk, high=high)
        (estimate,) = self._estimate(request, self.terms(self.lifetime_years), values_of)
        return estimate, design_estimates(self.sample, self.stationary_fit, request)[0]

    def quantile_by_year(self, terms: Terms, exceedance: float) -> Array:
        """Return the value with this exceedance probability in each year that the terms describe."""
        values = self.ensemble.average_values(terms, lambda draws: draws.value_at(np.array([exceedance])))
        return np.broadcast_to(values, len(terms[YEAR]))

    def estimates_by_year(self, terms: Terms, like: Estimate) -> Estimates:
        """Return the estimate with the probability of `like`, and its limits, in each year of the terms."""
        exceedance, nil = np.array([like.exceedance_percent / 100]), self.sample.nil
        values = self.quantile_by_year(terms, exceedance.item())
        bare = replace(like, standard_error=None, lower=None, upper=None)
        estimates = tuple(
            replace(bare, value=each, nil=nil is not None and each <= nil) for each in values.tolist()
        )
        if not self.request.resamples:
            return estimates
        draws = self.ensemble.plausible_values(terms, lambda each: each.value_at(exceedance))
        by_year = [np.broadcast_to(each, (len(each), len(values))) for each in draws]
        return with_limits(estimates, by_year, self.request.confidence)

    def change_between(self, start: int, end: int) -> float:
        """Return what time alone, with any covariate held still, adds to the headline value."""
        terms = dict(self.terms([start, end]))
        if self.covariate:
            terms[self.covariate.name] = self.terms([self.year])[self.covariate.name].repeat(2)
        before, after = self.quantile_by_year(terms, self.headline_estimate.exceedance_percent / 100)
        return float(after - before)

    @cached_property
    @ignore_float_errors
    def residual_probabilities(self) -> Array:
        """The non-exceedance of each fitted value under its own year's distribution."""
        model = self.choice.recommended.model
        (distribution,) = self.ensemble.likeliest_draw(self.choice.recommended).distributions(model.terms)
        return np.asarray(distribution.cdf(model.values)[0])


def _model_terms(years: Sequence[int], first: int, covariate: Covariate | None, held: float | None) -> Terms:
    """Return time and any covariate for each year. Time is 1 in the first year, as in Coles."""
    time = {YEAR: np.array(years) - (first - 1.0)}
    return time | ({covariate.name: covariate.values_in(years, held)} if covariate else {})


def _values_to_fit(sample: Sample, covariate: Covariate | None) -> dict[int, float]:
    """Return by year the values that are not nil and have a covariate, raising an error if unusable."""
    require_enough_values(sample, FEWEST_VALUES, "a trend analysis")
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
    covariates, values = [by_year[year] for year in kept], list(kept.values())
    if all_equal(min(covariates), max(covariates)):
        raise FitError(f"The covariate {name} is {covariates[0]:g} in every year, so nothing can follow it.")
    if all_equal(min(values), max(values)) or abs(np.corrcoef(covariates, values)[0, 1]) > 1 - 1e-9:
        raise FitError(f"The covariate {name} fixes the values exactly. Is it the series itself?")
    return kept


def analyse_trend(
    sample: Sample, request: Request, settings: TrendSettings, covariate: Covariate | None = None
) -> Trend:
    """Test a sample for change and choose its model. A series of unknown kind is taken as maxima."""
    if settings.covariate_value is not None and covariate is None:
        raise RainbowError(remedy("covariate_value") + " has no use without " + remedy("covariate") + ".")
    kept = _values_to_fit(sample, covariate)
    years = tuple(kept)
    if (year := settings.at_year) is not None and max(years[0] - year, year - years[-1]) > FARTHEST_YEARS:
        raise RainbowError(
            f"The year {year} lies over {FARTHEST_YEARS} years from the record, {years[0]} to {years[-1]}."
        )
    statistic = statistic_of(sample.series) or "max"
    series = replace(sample.series, statistic=statistic)
    request = with_design_probabilities(with_default_tail(request, series), series)
    terms = _model_terms(years, years[0], covariate, None)
    choice = select_model(kept, terms, statistic, settings.distribution, high=request.tail != "low")
    design, nil_share = design_fit(sample, statistic), fit_nil_share(sample)
    return Trend(sample, settings, covariate, statistic, request, design, years, choice, nil_share)
