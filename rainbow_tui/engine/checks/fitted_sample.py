"""Prepare a fitted model for the checks, so that they can say how much a fault changes its answer."""

import numpy as np

from rainbow_tui.engine.checks.sample_to_check import HeadlineValue, SampleToCheck
from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.frequency.fit import fit_model
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import select_sample


def sample_to_check_for(analysis: FrequencyResult, factor: float = 1.0) -> SampleToCheck:
    """Return an analysis's sample for checking, with its headline value times the correction `factor`."""
    sample, headline = analysis.sample, analysis.headline

    def recompute(selection: Selection) -> float:
        fitted = fit_model(select_sample(sample.series, selection), analysis.model).fitted
        return factor * float(fitted.value_at(np.array([headline.exceedance_percent / 100])).item())

    leading = HeadlineValue(
        estimate_name(headline), factor * headline.value, recompute, headline.exceedance_percent
    )
    return SampleToCheck(sample, analysis.request.seed, headline=leading)
