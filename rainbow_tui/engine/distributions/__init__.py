"""List the distributions in one registry, which menus, flags, the comparison and the tests all read."""

from rainbow_tui.engine.distributions.base import METHODS, Distribution, Parameters
from rainbow_tui.engine.distributions.exponential import EXPONENTIAL, PARETO
from rainbow_tui.engine.distributions.gamma import GAMMA, LOG_PEARSON3, PEARSON3
from rainbow_tui.engine.distributions.generalised import GENLOGISTIC, GENNORMAL, GENPARETO, GEV
from rainbow_tui.engine.distributions.gumbel import FRECHET, GUMBEL
from rainbow_tui.engine.distributions.normal import LOGNORMAL, NORMAL
from rainbow_tui.engine.distributions.weibull import WEIBULL

__all__ = ["DISTRIBUTIONS", "METHODS", "Distribution", "Parameters"]

DISTRIBUTIONS = {
    distribution.name: distribution
    for distribution in (
        NORMAL,
        LOGNORMAL,
        WEIBULL,
        GAMMA,
        GUMBEL,
        EXPONENTIAL,
        PARETO,
        FRECHET,
        GEV,
        PEARSON3,
        LOG_PEARSON3,
        GENLOGISTIC,
        GENPARETO,
        GENNORMAL,
    )
}
