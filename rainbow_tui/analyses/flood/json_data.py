"""The JSON of a flood study. An infinite limit is null."""

import math
from dataclasses import asdict

from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.analyses.flood.sentences import basis_sentence
from rainbow_tui.views.json_output import JsonData


def _curve_data(study: FloodStudy) -> JsonData:
    """Return the JSON of a flood curve's number of years, parameters and estimates."""
    mean, variance, skew = study.curve.moments.tolist()
    return {
        "n": study.n,
        "parameters": {"mean_log10": mean, "sd_log10": math.sqrt(variance), "skew": skew},
        "estimates": [asdict(estimate) for estimate in study.estimates],
    }


def flood_data(study: FloodStudy) -> JsonData:
    """Return the JSON of a flood study."""
    method, low, chronology = study.curve.method, study.low_outliers, study.chronology
    censored = set(study.censored)
    return {
        "description": study.series.description,
        "unit": study.series.unit or None,
        "basis": basis_sentence(study),
        "confidence": study.request.confidence,
        **_curve_data(study),
        "skew_option": method.skew,
        "skew_weighting": method.skew_weighting,
        "station_skew": study.curve.station_skew,
        "station_skew_mse": study.curve.station_skew_mse,
        "regional_skew": method.regional_skew,
        "regional_skew_mse": method.regional_skew_mse,
        "low_outliers": {
            "count": len(censored),
            "threshold": low.threshold,
            "test": low.test,
            "p_values": [{"flow": flow, "p": p} for flow, p in low.p_values],
        },
        "gauged_only": _curve_data(study.gauged_only) if study.gauged_only else None,
        "thresholds": [
            asdict(each) | {"assumed": chronology.assumes(each)} for each in chronology.thresholds
        ],
        "peaks": [
            asdict(peak)
            | {"low_outlier": peak in censored, "plotting_position": study.positions.get(peak.year)}
            for peak in chronology.peaks
            if peak.kind != "below-threshold"
        ],
        "notes": study.notes,
    }
