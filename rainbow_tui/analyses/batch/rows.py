"""The rows of the batch CSV, one for each estimate. The columns are a promise: never rename one."""

import math
from collections.abc import Sequence

from rainbow_tui.analyses.flood.compute import FloodStudy
from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.notices import Notice, any_grave
from rainbow_tui.engine.yearly.homogeneity import Homogeneity
from rainbow_tui.engine.yearly.outliers import grubbs_beck
from rainbow_tui.engine.yearly.selection import Sample, summarise
from rainbow_tui.views.output.csv_text import CsvField
from rainbow_tui.views.page.numbers import exact_text

BatchRow = dict[str, CsvField]

_RECORD_TESTS = ("buishand_q", "buishand_r", "pettitt", "snht", "mann_kendall", "von_neumann")
_FIT_TESTS = ("chi_square", "kolmogorov_smirnov", "anderson_darling")
COLUMNS = (
    *("file", "station", "unit", "statistic", "first_year", "last_year", "n"),
    *("exceedance_percent", "return_period", "value", "lower", "upper", "standard_error"),
    *("nil", "extrapolated", "confidence", "tail"),
    *("distribution", "method", "transform", "parameters", "r_squared", "fits"),
    *(f"{name}_p" for name in _FIT_TESTS),
    *("record_verdict", "homogeneous", "break_year", "sen_slope"),
    *(f"{name}_p" for name in _RECORD_TESTS),
    *("outlier_years", "missing_count", "nil_count", "mean", "sd", "skew"),
    *("description", "notes", "warnings", "failure", "notices"),
)
HEADER = ",".join((*COLUMNS, "fingerprint")) + "\n"


def sample_csv_fields(sample: Sample) -> BatchRow:
    series, summary, outliers = sample.series, summarise(sample.values), grubbs_beck(sample)
    return {
        "description": series.description,
        "unit": series.unit,
        "statistic": series.statistic,
        "first_year": min(sample.years, default=None),
        "last_year": max(sample.years, default=None),
        "n": sample.n,
        "missing_count": len(sample.missing_years),
        "nil_count": sample.nil_count,
        "mean": summary.mean,
        "sd": summary.sd,
        "skew": summary.skew,
        "outlier_years": " ".join(map(str, sorted([*outliers.low, *outliers.high]))),
        "notes": " ".join(series.notes),
    }


def homogeneity_csv_fields(record: Homogeneity, notices: Sequence[Notice]) -> BatchRow:
    """Return the batch CSV fields of the homogeneity tests. A record with a grave notice does not pass."""
    return {
        "record_verdict": "doubtful" if record.verdict == "pass" and any_grave(notices) else record.verdict,
        "homogeneous": bool(record.is_homogeneous),
        "break_year": record.break_year if record.has_break else None,
        "sen_slope": record.sen_slope,
        **{f"{name}_p": record.tests[name].best_p_value for name in _RECORD_TESTS},
    }


def model_csv_fields(analysis: FrequencyResult) -> BatchRow:
    model, request = analysis.model, analysis.request
    parameters = analysis.fit.parameters | ({"constant": model.constant} if model.constant else {})
    return {
        "distribution": model.distribution,
        "method": model.method,
        "transform": model.transform,
        "parameters": " ".join(f"{name}={exact_text(value)}" for name, value in parameters.items()),
        "r_squared": analysis.indicators.r_squared,
        "fits": not analysis.rejected,
        **{f"{name}_p": analysis.tests[name].best_p_value for name in _FIT_TESTS},
        "confidence": request.confidence if request.resamples else None,
        "tail": request.tail,
    }


def flood_csv_fields(study: FloodStudy) -> BatchRow:
    curve, peaks = study.curve, study.chronology.peaks
    mean, variance, skew = curve.moments.tolist()
    parameters = {
        "mean_log10": exact_text(mean),
        "sd_log10": exact_text(math.sqrt(variance)),
        "skew": exact_text(skew),
        "station_skew": exact_text(curve.station_skew),
        "low_outlier_threshold": exact_text(study.low_outliers.threshold),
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
        "outlier_years": " ".join(str(peak.year) for peak in study.low_outlier_peaks),
        "notes": " ".join(study.notes),
    }
