"""Tell whether a series holds maxima, minima or totals, and which of its tails is the rare one."""

import re
from dataclasses import replace
from typing import Literal

from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.settings import Request, Tail
from rainbow_tui.engine.yearly.series import Series, Statistic

SeriesKind = Literal["maxima", "minima", "totals"]

KINDS: dict[Statistic, SeriesKind] = {"max": "maxima", "min": "minima", "total": "totals", "mean": "totals"}
_DESCRIBED: dict[Statistic, str] = {"max": "m[aá]xim", "min": "m[ií]nim", "total": "tota"}
_YEARLY = r"(?:yearly|ann?u[ae]\w+)"


def statistic_of(series: Series) -> Statistic | None:
    """Return a series' yearly statistic, or else the one in its description, as a .DTA file has no more."""
    if series.statistic:
        return series.statistic
    text = series.description[:300].lower()
    described = [
        name
        for name, stem in _DESCRIBED.items()
        if re.search(rf"\b(?:{_YEARLY} {stem}|{stem}\w+ {_YEARLY})", text)
    ]
    is_average = re.search(r"\b(?:mean|average|moyen|m[eé]di[ao])", text)
    return described[0] if len(described) == 1 and not is_average else None


def series_kind_of(series: Series) -> SeriesKind:
    """Return whether a series holds maxima, minima or totals (means count as totals), or raise if unknown."""
    if statistic := statistic_of(series):
        return KINDS[statistic]
    raise AmbiguousInputError(
        "Nothing says whether each year's value is its maximum, minimum, total or mean, and the design "
        "values depend on it.",
        "statistic",
        tuple(KINDS),
    )


def tail_of(request: Request, series: Series) -> Tail:
    """Return the tail of interest: the one asked for, or else low for minima and high for the rest."""
    return request.tail or ("low" if statistic_of(series) == "min" else "high")


def with_default_tail(request: Request, series: Series) -> Request:
    """Fill in the request's tail, if it has none, as low for minima and high for the rest."""
    return replace(request, tail=tail_of(request, series))
