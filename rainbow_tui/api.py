"""The public Python API: the subcommands, with their flags as keywords and their JSON as results."""

import os
from dataclasses import replace
from typing import Any

from rainbow_tui.engine.frequency.analysis import analyse, with_uncertainty
from rainbow_tui.engine.frequency.compare import compare_models
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.keywords import split_keywords
from rainbow_tui.jobs.opening import open_file
from rainbow_tui.jobs.overrides import NIL_IS_IDLE, OPTIONS, overridden
from rainbow_tui.views.json_output import compare_data, fit_data, homogeneity_data, strict

_Path = str | os.PathLike[str]
_NOT_FOR_HOMOGENEITY = set(OPTIONS) - {"from_year", "to_year", "exclude", "nil", "seed"}


def read_series(path: _Path, **options: Any) -> Series:
    """The yearly series of a station file or a sample. Options are the reading and yearly-series flags."""
    reading, derivation, others = split_keywords(options)
    if others:
        raise TypeError(f"read_series() got an unexpected option {next(iter(others))!r}")
    return open_file(os.fspath(path), reading, derivation).series


def _prepare(source: Series | _Path, options: dict[str, Any]) -> tuple[Series, Settings]:
    if isinstance(source, Series):
        document = Document(source)
    else:
        reading, derivation, options = split_keywords(options)
        document = open_file(os.fspath(source), reading, derivation)
    document = overridden(document, **options)
    return document.series, document.settings


def fit(source: Series | _Path, **options: Any) -> dict[str, Any]:
    """Fit one model and estimate design values, as `rainbow fit --format json` does."""
    return dict(strict(fit_data(with_uncertainty(analyse(*_prepare(source, options))))))


def compare(source: Series | _Path, *, rank_by: str = "recommended", **options: Any) -> dict[str, Any]:
    """Fit the sensible models and rank them, as `rainbow compare --format json` does."""
    return dict(strict(compare_data(compare_models(*_prepare(source, options), rank_by))))


def homogeneity(source: Series | _Path, **options: Any) -> dict[str, Any]:
    """Test for a break, a trend and dependence, as `rainbow homogeneity --format json` does."""
    if unused := sorted(options.keys() & _NOT_FOR_HOMOGENEITY):
        raise TypeError(f"homogeneity() got an unexpected option {unused[0]!r}")
    series, settings = _prepare(source, options)
    if options.get("nil") is not None:
        series = replace(series, warnings=(*series.warnings, NIL_IS_IDLE))
    record = check_homogeneity(select(series, settings.selection), settings.request.seed)
    return dict(strict(homogeneity_data(record)))
