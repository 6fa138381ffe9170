"""How far the sites' true L-CV and L-skewness may lie apart, given how their records scatter."""

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array

# A few records cannot tell a small spread from a huge one, so the prior says what is usual among stations
# that somebody would pool. It is half a Student's t, whose long tail gives way to records that differ more.
_USUAL_SHARE_OF_L_CV = 0.08
_USUAL_L_SKEWNESS = 0.02
_PRIOR_DEGREES = 2
_GRID_POINTS = 400


def draw_spreads(
    observed: Array, by_chance: Array, weights: Array, l_cv: float, rng: "np.random.Generator"
) -> Array:
    """Draw the standard deviations of the two ratios between sites from their posterior, once for each run.

    `observed` holds each site's departures from the region, and `by_chance` those in each run, where the
    sites are alike. Their weighted mean square is taken as a χ² that is matched to the runs.
    """
    seen, scatter = weights @ observed**2, weights @ by_chance**2
    chance, degrees = scatter.mean(axis=0), 2 * scatter.mean(axis=0) ** 2 / scatter.var(axis=0)
    # The sites make the region's mean themselves, so they scatter less about it than about the true one.
    visible = 1 - weights @ weights
    grid = np.linspace(0, 3, _GRID_POINTS)[:, None] * np.sqrt((seen + chance) / visible)
    total = chance + visible * grid**2
    usual = np.array([_USUAL_SHARE_OF_L_CV * l_cv, _USUAL_L_SKEWNESS])
    log_prior = -(_PRIOR_DEGREES + 1) / 2 * np.log1p((grid / usual) ** 2 / _PRIOR_DEGREES)
    log_density = log_prior - degrees / 2 * (np.log(total) + seen / total)
    below = np.exp(log_density - log_density.max(axis=0)).cumsum(axis=0)
    picked = [np.searchsorted(each, each[-1] * rng.random(len(scatter))) for each in below.T]
    cv, skewness = np.take_along_axis(grid, np.transpose(picked), 0).T
    # Skewness rises about as fast as L-CV in a distribution of amounts, though few records can show it.
    return np.stack([cv, np.hypot(cv, skewness)], axis=-1)
