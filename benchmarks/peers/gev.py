"""The 100-year value and its interval by pyextremes."""

import pandas as pd
from pyextremes import EVA

from benchmarks.peers.script import report


def fit(values):
    maxima = pd.Series(values, pd.date_range("1934-07-01", periods=len(values), freq="365D"))
    analysis = EVA.from_extremes(maxima)
    analysis.fit_model("MLE", "genextreme")
    value, lower, upper = analysis.model.get_return_value(0.01, alpha=0.95, n_samples=1000)
    resamples = len(analysis.model.fit_parameter_cache)
    return {"value": value, "lower": lower, "upper": upper, "resamples": resamples}


if __name__ == "__main__":
    report(fit)
