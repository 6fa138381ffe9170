"""Reference values, for the tests and for the validation page of the manual.

"Published" values are printed in the source named. "Computed" ones come from scipy 1.17, lmoments3 1.0.8,
pymannkendall 1.4.3 or the formula in the source, never from this project.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS, Parameters, lieblein
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.transforms import BoxCox, Logarithm
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.selection import summarise
from rainbow_tui.engine.yearly.serial_tests import wald_wolfowitz
from tests.fitting import analysed, sample_of, values_at
from tests.floods import FLOOD_REFERENCES as FLOOD_REFERENCES
from tests.networks import fremantle, published_network, region_of, trend_of

PERIODS = np.array([2, 5, 10, 20, 50, 100, 200, 500, 1000])
TRANSFORM_PERIODS = np.array([2, 5, 10, 25, 50, 100, 200, 500, 1000])


@dataclass(frozen=True)
class Reference:
    case: str
    source: str
    expected: str
    """As printed."""
    ours: Callable[[], list[float]]
    tolerance: float | None = None
    """None: half a unit of the last digit printed."""

    def rows(self):
        """Each printed value, its decimals, ours and the tolerance."""
        for text, ours in zip(self.expected.split(), self.ours(), strict=True):
            decimals = len(text.partition(".")[2])
            yield float(text), decimals, ours, self.tolerance or 0.5001 * 10**-decimals


def hundred_year(source, **options):
    return values_at(source, return_periods=[100], **options)


def parameters(source, **options):
    return list(analysed(source, **options).fit.parameters.values())


def order_statistics(distribution):
    [estimate] = analysed("uccle", distribution=distribution, method="osa", return_periods=[100]).estimates
    return [estimate.value, estimate.standard_error]


def lieblein_errors(n, scale):
    return list(lieblein.standard_error(n, 5, scale, -np.log(-np.log(1 - 1 / PERIODS))))


def transformed_normal(rescaling, mean, sd):
    law = FittedDistribution(DISTRIBUTIONS["normal"], Parameters(np.array([mean]), np.array([sd])), rescaling)
    return list(law.value_at(1 / TRANSFORM_PERIODS))


def frequency_factors(n):
    values = np.arange(1.0, n + 1) + 100
    found = values_at(
        values, distribution="gumbel", method="frequency-factor", return_periods=[5, 10, 15, 20, 50, 100]
    )
    return list((np.array(found) - values.mean()) / values.std(ddof=1))


def record(name):
    return check_homogeneity(sample_of(name))


def statistics(name, *tests):
    return [record(name).tests[test].statistic for test in tests]


def critical_values(n):
    critical = check_homogeneity(sample_of(range(1, n + 1))).critical
    return [*critical["buishand_q"], *critical["buishand_r"]]


def bombay_summary():
    summary = summarise(sample_of("bombay-total").values)
    return [summary.n, summary.mean, summary.sd]


def region_figures(region):
    return [*region.measures.ratios, max(region.measures.discordancy), region.growth_curve[0].value]


HOSKING, RFA, COLES = "Hosking's LMOMENTS", "lmomRFA 3.8", "Coles 2001"
UCCLE_GUMBEL = {"distribution": "gumbel", "exceedance": [5, 10, 20, 50]}
R04, V14, VT, COMPUTED = "Raes 2004", "Vivekanandan 2014", "Vivekanandan, transformations", "computed"

# fmt: off
REFERENCES = [
    Reference("Bombay total: n, mean, sd", f"{R04}, table 2", "33 2063 453.2", bombay_summary),
    Reference("Bombay total, normal, regression, 10-90 %", f"{R04}, table 3",
              "2686 2472 2318 2186 2063 1940 1808 1654 1440", lambda: values_at("bombay-total")),
    Reference("The same: R²", f"{R04}, figure 5", "0.98",
              lambda: [analysed("bombay-total").indicators.r_squared]),
    Reference("Bombay total, normal, moments", f"{R04}, table 4 (it rounds k)",
              "2643 2444 2303 2179 2063 1947 1823 1682 1483",
              lambda: values_at("bombay-total", method="moments"), 4),
    Reference("Bombay September, square root", f"{R04}, table 5", "576 455 376 315 263 216 170 123 71",
              lambda: values_at("bombay-september", transform="sqrt"), 1),
    Reference("Bombay October, nil 10, log, 10-70 %", f"{R04}, table 6", "164 105 75 56 41 29 18",
              lambda: values_at("bombay-october", nil=10, transform="log")[:7]),
    Reference("Uccle, Gumbel, moments, 5, 10, 20, 50 %", f"{R04}, table 7", "62.1 54.9 47.3 35.9",
              lambda: values_at("uccle", **UCCLE_GUMBEL)),
    Reference("Uccle, Gumbel, regression, Gringorten", COMPUTED, "62.71 55.315 47.61 35.97",
              lambda: values_at("uccle", method="regression", position="gringorten", **UCCLE_GUMBEL)),
    Reference("Bombay September, gamma, ML: shape, scale", COMPUTED, "2.1941 134.52",
              lambda: parameters("bombay-september", distribution="gamma")),
    Reference("Bombay September, Weibull, ML: shape, scale", COMPUTED, "1.5395 329.40",
              lambda: parameters("bombay-september", distribution="weibull")),
    Reference("Bombay total: Q/√n, R/√n", COMPUTED, "0.8972 1.1571",
              lambda: statistics("bombay-total", "buishand_q", "buishand_r")),
    Reference("Bombay total, normal, moments: KS distance", COMPUTED, "0.09308",
              lambda: [analysed("bombay-total", method="moments").tests["kolmogorov_smirnov"].statistic]),
    Reference("Nile: Q/√n, R/√n, break, means", COMPUTED, "2.9666 2.9666 1898 1097.75 849.97",
              lambda: [*statistics("nile", "buishand_q", "buishand_r"), record("nile").break_year,
                       *record("nile").means]),
    # Both sides are simulations of 20,000 records, whose 99 % points have a standard error near 0.01.
    Reference("Critical Q/√n and R/√n, n = 10", f"{R04}, table 8", "1.05 1.14 1.29 1.21 1.28 1.38",
              lambda: critical_values(10), 0.03),
    Reference("The same, n = 30", f"{R04}, table 8", "1.12 1.24 1.46 1.40 1.50 1.70",
              lambda: critical_values(30), 0.03),
    Reference("The same, n = 100", f"{R04}, table 8", "1.17 1.29 1.55 1.50 1.62 1.86",
              lambda: critical_values(100), 0.03),
    Reference("Frequency factors, n = 10", f"{R04}, table A2.2", "1.06 1.85 2.29 2.61 3.59 4.32",
              lambda: frequency_factors(10), 0.01),
    Reference("The same, n = 50", f"{R04}, table A2.2", "0.82 1.47 1.83 2.09 2.89 3.49",
              lambda: frequency_factors(50), 0.01),
    Reference("The same, n = 20 (misprinted there)", COMPUTED, "0.92 1.62 2.02 2.30 3.18 3.84",
              lambda: frequency_factors(20)),
    Reference("Uccle, Gumbel, order statistics: location, scale", COMPUTED, "32.282 9.9826",
              lambda: parameters("uccle", distribution="gumbel", method="osa")),
    Reference("The same: 100-year value, SE", COMPUTED, "78.20 6.369", lambda: order_statistics("gumbel")),
    # The printed weights sum to 0.99999. Used as they are they give 21.3346, a figure that moves with the
    # unit; on centred values, which is how we use them, 21.3354.
    Reference("Uccle, Fréchet, order statistics: 100-year value, SE", COMPUTED, "110.56 21.33",
              lambda: order_statistics("frechet"), 0.01),
    Reference("Fatehabad, SE for 2-1000 years", f"{V14}, table 4", "3.4 5.4 7.1 8.9 11.2 13.0 14.7 17.1 18.9",
              lambda: lieblein_errors(58, 21.756), 0.1),
    Reference("Hissar, SE", f"{V14}, table 5", "7.0 11.2 14.8 18.4 23.3 27.0 30.7 35.6 39.3",
              lambda: lieblein_errors(43, 38.941), 0.1),
    Reference("Tohana, SE", f"{V14}, table 5", "4.8 7.6 10.0 12.5 15.7 18.2 20.7 24.1 26.6",
              lambda: lieblein_errors(61, 31.617), 0.1),
    Reference("Monsoon, log, 2-1000 years", f"{VT}, table 3", "1802 2002 2115 2242 2329 2409 2486 2581 2650",
              lambda: transformed_normal(Logarithm(), 3.256, 0.054), 3),
    Reference("Monsoon, Box-Cox", f"{VT}, table 3", "1810 2003 2108 2222 2297 2365 2429 2507 2562",
              lambda: transformed_normal(BoxCox(np.array([0.554]), np.ones(1)), 113.3, 7.9), 3),
    Reference("Uccle, 100 years, L-moments: Gumbel, GEV, Pearson III, gen. logistic, gen. Pareto", COMPUTED,
              "79.18 84.13 80.93 87.54 75.54",
              lambda: [hundred_year("uccle", distribution=name, method="lmoments")[0]
                       for name in ("gumbel", "gev", "pearson3", "genlogistic", "genpareto")]),
    Reference("Uccle, 100 years, ML: Gumbel, GEV", COMPUTED, "75.56 89.39",
              lambda: [hundred_year("uccle", distribution=name, method="ml")[0]
                       for name in ("gumbel", "gev")]),
    Reference("Uccle, GEV, ML: location, scale, ξ", COMPUTED, "31.595 8.769 0.148",
              lambda: parameters("uccle", distribution="gev", method="ml")),
    Reference("Bombay total, GEV, ML: location, scale, ξ", COMPUTED, "1907.8 454.2 -0.295",
              lambda: parameters("bombay-total", distribution="gev", method="ml")),
    Reference("Uccle, 100 years, log-Pearson III", COMPUTED, "82.71",
              lambda: hundred_year("uccle", distribution="logpearson3")),
    Reference("Bombay September, Box-Cox, moments: λ, 10 % value", COMPUTED, "0.2509 570.1",
              lambda: [parameters("bombay-september", transform="boxcox", method="moments")[2],
                       values_at("bombay-september", transform="boxcox", method="moments")[0]]),
    Reference("Nile: SNHT", "R package trend", "43.219", lambda: statistics("nile", "snht")),
    Reference("Nile: Mann-Kendall S, z, Sen's slope", COMPUTED, "-1387 -4.128 -2.6",
              lambda: [record("nile").kendall_s, *statistics("nile", "mann_kendall"),
                       record("nile").sen_slope]),
    Reference("9 12 4 3 0 4 2 1 4 2 9 7: Wald-Wolfowitz z", "R package trend", "1.9198",
              lambda: [wald_wolfowitz(np.array([9, 12, 4, 3, 0, 4, 2, 1, 4, 2, 9, 7.0]))]),
]


def network_references(folder):
    """Regions and trends, whose data lie in the folder of references. H and Z are simulated on both sides."""
    cascades, maxwind, swiss = (
        region_of(published_network(folder, name)) for name in ("cascades", "maxwind", "swiss")
    )
    trend, kappa = trend_of(*fremantle(folder)), cascades.measures.kappa
    gev = trend.choice.models[:5]
    return [
        Reference("Cascades: L-CV, L-skewness, L-kurtosis", HOSKING, "0.1103 0.0279 0.1366",
                  lambda: cascades.measures.ratios),
        Reference("The same: largest D; kappa's k, h", HOSKING, "2.63 0.1236 -0.2955",
                  lambda: [max(cascades.measures.discordancy), kappa.k, kappa.h]),
        Reference("The same: H1, H2, H3", HOSKING, "0.62 -1.49 -2.37",
                  lambda: cascades.measures.heterogeneity, 0.3),
        Reference("The same: Z of gen. logistic, GEV, gen. normal, Pearson III", HOSKING,
                  "3.46 -2.94 -1.51 -1.60", lambda: [*cascades.measures.z.values()][:4], 0.5),
        Reference("The same: gen. normal (ξ = −k), 100-year factor", HOSKING, "0.994 0.195 0.057 1.480",
                  lambda: [*cascades.parameters.values(), cascades.growth_curve[0].value]),
        Reference("Maxwind: ratios, largest D, 100-year factor", RFA, "0.1114 0.2529 0.1793 3.500 1.777",
                  lambda: region_figures(maxwind)),
        Reference("Swiss summer maxima: the same", RFA, "0.2280 0.2731 0.2023 4.025 2.659",
                  lambda: region_figures(swiss)),
        Reference("The same: H1, H2, H3, Z of the GEV", RFA, "-1.13 -1.95 -2.64 -1.03",
                  lambda: [*swiss.measures.heterogeneity, swiss.measures.z["gev"]], 0.3),
        Reference("Fremantle, GEV: log L with μ(t), μ(SOI), both, and μ(t) with σ(t)", COLES,
                  "49.9 47.2 53.9 50.7", lambda: [each.log_likelihood for each in gev[1:]], 0.1),
        Reference("The same, μ(t): each parameter and its standard error", COLES,
                  "1.38 0.03 0.00203 0.00052 0.124 0.010 -0.125 0.070",
                  lambda: [figure for pair in gev[1].coefficients.values() for figure in pair]),
        Reference("The same: 100-year level in 1989, unchanging and by those four", COMPUTED,
                  "1.893 2.004 1.896 2.013 1.924",
                  lambda: [trend.likeliest_estimates(each)[0].value for each in gev]),
    ]
# fmt: on
