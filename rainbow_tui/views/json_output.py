"""Build the data behind `--format json`. The keys are a promise: add to them, never rename."""

import json
import math
from collections.abc import Iterable
from typing import Any

from rainbow_tui.engine.messages import Message
from rainbow_tui.engine.notices import Notice, gravest_first
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.yearly.selection import Sample, selected_period

JsonData = dict[str, Any]


def to_json_types(data: Any) -> Any:
    """Convert data to what JSON can hold: lists, plain floats and text, with None for NaN and infinity."""
    if isinstance(data, dict):
        return {key: to_json_types(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [to_json_types(value) for value in data]
    if isinstance(data, float):
        return float(data) if math.isfinite(data) else None
    return "".join(data) if isinstance(data, Message) else data


def to_json_text(data: JsonData) -> str:
    return json.dumps(to_json_types(data), indent=2, allow_nan=False) + "\n"


def notices_json(notices: Iterable[Notice]) -> JsonData:
    """Return the JSON of a result's warnings, the gravest first: as text alone, and with their codes."""
    ranked = gravest_first(notices)
    coded = [{"code": each.code, "severity": each.severity, "text": each} for each in ranked]
    return {"warnings": ranked, "notices": coded}


def sample_json(sample: Sample) -> JsonData:
    """Return the JSON that describes the values behind a result."""
    series = sample.series
    first, last = selected_period(series, sample.selection)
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


def request_json(request: Request) -> JsonData:
    """Return the JSON of the tail, confidence level, resamples and seed that were asked for."""
    simulation = {name: getattr(request, name) for name in ("confidence", "resamples", "seed")}
    return {"tail": request.tail or "high"} | simulation


def sample_and_request_json(sample: Sample, request: Request) -> JsonData:
    return sample_json(sample) | request_json(request)
