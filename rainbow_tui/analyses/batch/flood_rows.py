"""The fields of a flood study in the batch CSV."""

import math

from rainbow_tui.analyses.batch.rows import BatchRow
from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.views.page.numbers import exact


def flood_fields(study: FloodStudy) -> BatchRow:
    """Return the batch CSV fields of a flood study."""
    curve, peaks = study.curve, study.chronology.peaks
    mean, variance, skew = curve.moments.tolist()
    parameters = {
        "mean_log10": exact(mean),
        "sd_log10": exact(math.sqrt(variance)),
        "skew": exact(skew),
        "station_skew": exact(curve.station_skew),
        "low_outlier_threshold": exact(study.low_outliers.threshold),
        "skew_option": curve.method.skew,
        "skew_weighting": curve.method.skew_weighting,
    }
    return {
        "first_year": peaks[0].year,
        "last_year": peaks[-1].year,
        "n": study.n,
        "distribution": "logpearson3",
        "method": "ema",
        "transform": "none",
        "parameters": " ".join(f"{name}={value}" for name, value in parameters.items()),
        "confidence": study.request.confidence,
        "tail": "high",
        "outlier_years": " ".join(str(peak.year) for peak in study.censored),
        "notes": " ".join(study.notes),
    }
