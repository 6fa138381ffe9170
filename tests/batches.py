"""The recommended design values of many samples, as the cells of a grid get them."""

import numpy as np

from rainbow_tui.analyses.grid.compute import CellSettings, fit_cells
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request


def design_quantiles(samples, kind, exceedance, confidence=95.0):
    """Return the value and its limits at each exceedance (a fraction), in shape (3, ..., exceedances)."""
    samples = np.asarray(samples, float)
    probabilities = tuple((100 * each, 1 / each) for each in exceedance)
    yearly = samples.reshape(-1, samples.shape[-1]).T
    estimates = np.empty((3, len(probabilities), yearly.shape[1]))
    has_negative = (yearly < 0).any(axis=0)
    # Naming the nil value keeps values near zero from counting as nil.
    for nil, cells in ((0.0, ~has_negative), ("off", has_negative)):
        settings = CellSettings(Model(RECOMMENDED), Request(confidence=confidence), probabilities, nil, kind)
        estimates[..., cells] = fit_cells(settings, yearly[:, cells]).estimates
    return estimates.transpose(0, 2, 1).reshape(3, *samples.shape[:-1], -1)
