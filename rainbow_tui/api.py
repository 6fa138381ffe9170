"""The public Python API: the subcommands, with their flags as keywords and their JSON as results."""

import os
from typing import Any

from rainbow_tui.engine.analysis import analyse, with_uncertainty
from rainbow_tui.engine.compare import compare_models
from rainbow_tui.engine.homogeneity import check_homogeneity
from rainbow_tui.engine.sample import select
from rainbow_tui.engine.series import Series
from rainbow_tui.engine.settings import Settings
from rainbow_tui.files.document import Document
from rainbow_tui.jobs.keywords import split_keywords
from rainbow_tui.jobs.opening import open_file
from rainbow_tui.jobs.overrides import override
from rainbow_tui.views.json_output import compare_data, fit_data, homogeneity_data, strict

_Path = str | os.PathLike[str]


def read_series(path: _Path, **options: Any) -> Series:
    """The yearly series of a station file or a sample. Options are the reading and yearly-series flags."""
    reading, derivation, others = split_keywords(options)
    if others:
        raise TypeError(f"read_series() got an unexpected option {next(iter(others))!r}")
    return open_file(os.fspath(path), reading, derivation).series


def _prepare(source: Series | _Path, options: dict[str, Any]) -> tuple[Series, Settings]:
    ignore_stored = options.pop("no_stored_settings", False)
    if isinstance(source, Series):
        document = Document(source)
    else:
        reading, derivation, options = split_keywords(options)
        document = open_file(os.fspath(source), reading, derivation)
    return document.series, override(Settings() if ignore_stored else document.settings, **options)


def fit(source: Series | _Path, **options: Any) -> dict[str, Any]:
    """Fit one model and estimate design values, as `rainbow fit --format json` does."""
    return dict(strict(fit_data(with_uncertainty(analyse(*_prepare(source, options))))))


def compare(source: Series | _Path, *, rank_by: str = "recommended", **options: Any) -> dict[str, Any]:
    """Fit the sensible models and rank them, as `rainbow compare --format json` does."""
    return dict(strict(compare_data(compare_models(*_prepare(source, options), rank_by))))


def homogeneity(source: Series | _Path, **options: Any) -> dict[str, Any]:
    """Test for a break, a trend and dependence, as `rainbow homogeneity --format json` does."""
    series, settings = _prepare(source, options)
    record = check_homogeneity(select(series, settings.selection), settings.request.seed)
    return dict(strict(homogeneity_data(record)))
