"""Networks of stations, and changing records: the published ones and made-up ones."""

from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

from rainbow_tui.analyses.region.compute import RegionSettings, form_region, with_bounds
from rainbow_tui.analyses.region.compute_sites import LMomentRatios, Network, Site, site_from_sample
from rainbow_tui.analyses.trend.compute import Covariate, TrendSettings, analyse_trend
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.yearly.series import Series, fill_years
from tests.fitting import sample_of


def network_of(columns, first_year=1951, **about):
    named = columns.items() if hasattr(columns, "items") else enumerate(columns)
    sites = (site_from_sample(str(k), sample_of(Series(first_year, tuple(v), **about))) for k, v in named)
    return Network("", tuple(sites))


def made_up_columns(sites=8, years=30, correlation=0.0, seed=1):
    rng = np.random.default_rng(seed)
    scores = correlation**0.5 * rng.normal(size=years) + (1 - correlation) ** 0.5 * rng.normal(
        size=(sites, years)
    )
    return stats.genextreme.ppf(stats.norm.cdf(scores), -0.1, 40, 10)


@cache
def published_network(folder, name):
    if name == "cascades":
        rows = pd.read_csv(folder / "cascades-lmoments.csv").itertuples()
        return Network(
            "", tuple(Site(str(r.site), r.n, r.mean, LMomentRatios(r.t, r.t3, r.t4)) for r in rows)
        )
    if name == "maxwind":
        return network_of(
            dict(iter(pd.read_csv(folder / "maxwind.csv").groupby("site", sort=False).speed)), 1
        )
    return network_of(pd.read_csv(folder / "swiss-rainfall.csv", index_col=0), 1962)


def region_of(network, resamples=0, periods=(100.0,), confidence=95.0, tail=None, **pooling):
    request = Request(return_periods=periods, resamples=resamples, confidence=confidence, tail=tail)
    return with_bounds(form_region(network, RegionSettings(**pooling), request))


def trend_of(series, covariate=None, resamples=0, exceedance=(1.0,), tail=None, **outlook):
    """`covariate` maps years to values."""
    request = Request(exceedance, tail=tail, resamples=resamples)
    named = None if covariate is None else Covariate("soi", covariate)
    return analyse_trend(sample_of(series), request, TrendSettings(**outlook), named)


@cache
def fremantle(folder):
    """The sea levels, and the Southern Oscillation Index by year."""
    table = pd.read_csv(folder / "fremantle.csv", index_col=0)
    return Series(*fill_years(table.sea_level_m.items()), statistic="max"), table.soi.to_dict()
