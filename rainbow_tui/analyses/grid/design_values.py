"""Design values of many samples at once, such as the cells of a grid, with the digits of `design_values`."""

import numpy as np

from rainbow_tui.engine.frequency.posterior.laws import FEWEST_VALUES, PRIORS, posterior_law
from rainbow_tui.engine.frequency.simulation import limits
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.yearly.kinds import SeriesKind
from rainbow_tui.engine.yearly.selection import all_equal, floor_of


@ignore_float_errors
def design_quantiles(
    samples: Array, kind: SeriesKind, exceedance: Array, confidence: float = 95.0, nil: float | None = 0.0
) -> Array:
    """The value, lower limit and upper limit at each exceedance (a fraction), in shape (3, ..., exceedances).

    Samples have shape (..., n), with NaN for a missing year. Values up to `nil` are nil; with 0, as for a
    series, not in a sample that has negative values. A sample with too few other values, or only equal
    ones, gives NaN. Nothing is random, and no sample affects another.
    """
    samples, exceedance = np.asarray(samples, float), np.asarray(exceedance, float)
    found = np.full((3, *samples.shape[:-1], len(exceedance)), np.nan)
    # One sample's grid fills the processor's cache already, so a loop is as fast as a larger array.
    for place in np.ndindex(samples.shape[:-1]):
        observed = samples[place][np.isfinite(samples[place])]
        lowest = observed.min(initial=np.inf)
        own_nil = None if nil == 0 and lowest < 0 else nil
        values = observed if own_nil is None else observed[observed > own_nil]
        if len(values) < FEWEST_VALUES or all_equal(values.min(), values.max()):
            continue
        law = posterior_law(values, PRIORS[kind], len(observed) - len(values), floor_of(lowest, own_nil))
        draws = np.concatenate([each.value_at(exceedance) for each in law.draws])
        found[:, *place] = np.median(draws, axis=0), *limits(draws, confidence)
    return found
