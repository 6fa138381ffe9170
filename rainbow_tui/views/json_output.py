"""Results as the data behind `--format json`. The keys are a promise: add to them, never rename."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from rainbow_tui.engine.messages import Message
from rainbow_tui.engine.notices import Notice, gravest_first
from rainbow_tui.engine.yearly.selection import Sample, period_of, summarise
from rainbow_tui.views.yearly.series import selected_series

if TYPE_CHECKING:
    from rainbow_tui.engine.frequency.analysis import Analysis
    from rainbow_tui.engine.frequency.compare import Comparison
    from rainbow_tui.engine.settings import Request
    from rainbow_tui.engine.yearly.homogeneity import Homogeneity

Data = dict[str, Any]


def strict(data: Any) -> Any:
    """With lists for tuples, plain floats and text, and None for what JSON cannot hold."""
    if isinstance(data, dict):
        return {key: strict(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [strict(value) for value in data]
    if isinstance(data, float):
        return float(data) if math.isfinite(data) else None
    return "".join(data) if isinstance(data, Message) else data


def json_text(data: Data) -> str:
    return json.dumps(strict(data), indent=2, allow_nan=False) + "\n"


def notices_data(notices: Iterable[Notice]) -> Data:
    """The same sentences twice, the gravest first: as text alone, and with their codes."""
    ranked = gravest_first(notices)
    coded = [{"code": each.code, "severity": each.severity, "text": each} for each in ranked]
    return {"warnings": ranked, "notices": coded}


def sample_data(sample: Sample) -> Data:
    """What every result says about the values behind it."""
    series = sample.series
    first, last = period_of(series, sample.selection)
    return {
        "description": series.description,
        "unit": series.unit or None,
        "statistic": series.statistic,
        "n": sample.n,
        "selection": {
            "from": first,
            "to": last,
            "excluded": sample.excluded,
            "nil": sample.nil,
            "nil_count": sample.nil_count,
        },
        "notes": series.notes,
    }


def request_data(request: "Request") -> Data:
    simulation = {name: getattr(request, name) for name in ("confidence", "resamples", "seed")}
    return {"tail": request.tail or "high"} | simulation


def series_data(sample: Sample) -> Data:
    series = selected_series(sample)
    return sample_data(sample) | {
        "years": list(series.years),
        "values": series.values,
        "summary": asdict(summarise(sample.values)),
    }


def model_data(analysis: "Analysis") -> Data:
    """The part of a fit that depends on the model."""
    indicators = asdict(analysis.indicators)
    return {
        "model": asdict(analysis.model),
        "parameters": analysis.fit.parameters,
        "r_squared": indicators.pop("r_squared"),
        "fits": not analysis.rejected,
        "estimates": [asdict(estimate) for estimate in analysis.estimates],
        "tests": {name: asdict(test) for name, test in analysis.tests.items()},
        "indicators": indicators,
        "failed_resamples": analysis.simulation.failed if analysis.simulation else 0,
    }


def fit_data(analysis: "Analysis") -> Data:
    shared = sample_data(analysis.sample) | request_data(analysis.request)
    return shared | model_data(analysis)


def compare_data(comparison: "Comparison") -> Data:
    from rainbow_tui.views.frequency.compare import recommendation

    models = []
    for candidate in comparison.candidates:
        row: Data = {
            "model": asdict(candidate.model),
            "parameters": {},
            "r_squared": None,
            "fits": False,
            "estimates": [],
            "tests": {},
            "indicators": {},
            "failed_resamples": 0,
            **notices_data(()),
            "recommended": False,
            "failure": candidate.failure,
        }
        if analysis := candidate.analysis:
            row |= model_data(analysis)
            row |= notices_data(analysis.model_warnings) | {"recommended": analysis is comparison.recommended}
        models.append(row)
    return (
        sample_data(comparison.sample)
        | request_data(comparison.request)
        | {
            "rank_by": comparison.rank_by,
            "recommendation": recommendation(comparison),
            "models": models,
        }
    )


def homogeneity_data(record: "Homogeneity") -> Data:
    tests = {name: asdict(test) for name, test in record.tests.items()}
    tests["mann_kendall"]["s"] = record.kendall_s
    for name, levels in record.critical.items():
        tests[name]["critical"] = dict(zip(("90", "95", "99"), levels, strict=True))
    return sample_data(record.sample) | {
        "seed": record.seed,
        "homogeneous": record.homogeneous,
        "independent": record.independent,
        "verdict": record.verdict,
        "break_year": record.break_year,
        "means": record.means,
        "tests": tests,
        "sen_slope": record.sen_slope,
    }
