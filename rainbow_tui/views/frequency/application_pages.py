"""What the applications' views share."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rainbow_tui.engine.flood_inputs import span_text
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.yearly.selection import Sample, period_of
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.views.page.blocks import Cell, Page, Tone
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, exact


def fit_cell(fits: bool | None, simulated: bool) -> Cell:
    """The textbook tests pass nearly anything, so without a simulation a pass is not called a fit."""
    if fits is None:
        return NO_VALUE_CELL
    return Cell("no" if not fits else "yes" if simulated else "untested")


def tone_for(warnings: Sequence[Notice], rejected: bool = False) -> Tone:
    return "bad" if rejected else "caution" if warnings else "neutral"


def years_in_force(sample: Sample, *others: str, nil: bool = True) -> str:
    """For a result made of many samples, which differ in their number of values."""
    first, last = period_of(sample.series, sample.selection)
    excluded = [year for year in sample.selection.exclude if first <= year <= last]
    parts = [
        span_text(first, last),
        *others,
        f"excluded {year_ranges(excluded)}" if excluded else "none excluded",
    ]
    if nil:
        parts.append("nil off" if sample.nil is None else f"nil ≤ {exact(sample.nil)}")
    return " · ".join([*parts, f"unit {sample.series.unit}" if sample.series.unit else "no unit set"])


def as_one_page(pages: Sequence[Page]) -> Page:
    """The verdict of the first, and the evidence of all."""
    return replace(pages[0], blocks=tuple(block for page in pages for block in page.blocks))


def nearest(candidates: Sequence[float], wanted: float) -> int:
    """The index of the return period that is closest in ratio."""
    return min(range(len(candidates)), key=lambda index: abs(math.log(candidates[index] / wanted)))
