"""Find the months in which a record is kept, and the month in which its year should begin."""

import math

import numpy as np

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import MONTH_NAMES, consecutive_months
from rainbow_tui.engine.dated.record import (
    Floats,
    Integers,
    Record,
    calendar_years_of,
    month_starts,
    step_numbers,
)
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Statistic

ALL_MONTHS = tuple(range(1, 13))
_FEWEST_YEARS = 5
# These months are counted from January as 0.
_BEFORE_NEW_YEAR, _AFTER_NEW_YEAR = [10, 11], [0, 1]
CUT_SEASON = "cut_season"
_CUT_MAXIMA = NoticeType(
    CUT_SEASON,
    "caution",
    "The calendar year cuts the season of the maxima in two",
    "Most yearly maxima fall around New Year, so one season can count in two years. Start the year in "
    "{month}, with {year_start}.",
)
_CUT_MINIMA = NoticeType(
    CUT_SEASON,
    "caution",
    "The calendar year cuts the season of the minima in two",
    "Most yearly minima fall around New Year, so one season can count in two years. Start the year in "
    "{month}, with {year_start}.",
)
_CUT_TOTALS = NoticeType(
    CUT_SEASON,
    "grave",
    "The calendar year cuts the wet season in two",
    "The wet season lies across New Year, so each total joins the halves of two seasons. Start the year in "
    "{month}, with {year_start}.",
)


def recorded_months(record: Record) -> tuple[int, ...]:
    """Return the months in which the gauge is read in most years, in the order of the season."""
    months, edges = record.month_edges
    known = np.diff(record.known_before[edges.clip(0, record.values.size)])
    years = np.bincount(months % 12, known / np.diff(edges), minlength=12)
    # A record of a year or two holds some months more often than others, whatever the gauge.
    if years.min() >= years.max() / 2 or np.ptp(years) < 1.5:
        return ALL_MONTHS
    in_order = consecutive_months(int(years.argmin()) + 1, 12)
    return tuple(month for month in in_order if years[month - 1] >= 0.75 * years.max())


def partly_recorded_season(record: Record, derivation: Derivation) -> tuple[int, ...]:
    """Return the recorded months of the period, or else of the year, unless the whole period is recorded."""
    recorded, asked = recorded_months(record), derivation.months_touched
    if set(asked) <= set(recorded):
        return ()
    return tuple(month for month in recorded if month in asked) or recorded


def cut_extremes_warnings(record: Record, positions: Integers, statistic: Statistic) -> list[Notice]:
    """Warn if the yearly extremes, which lie at `positions`, crowd around New Year."""
    count = positions.size
    if count < _FEWEST_YEARS:
        return []
    shares = np.bincount(step_numbers(record.times(positions), "month") % 12, minlength=12) / count
    # By chance a third of them lie in those four months; this is three standard errors more.
    least = max(0.5, 1 / 3 + 3 * math.sqrt(2 / 9 / count))
    return _suggest_year_start(_CUT_MAXIMA if statistic == "max" else _CUT_MINIMA, record, shares, least)


def cut_totals_warnings(record: Record) -> list[Notice]:
    """Warn if calendar years cut the wet season in two."""
    months, edges = record.month_edges
    totals = np.add.reduceat(record.amounts, edges[:-1].clip(0))
    whole = ~np.isnan(totals)
    counts = np.bincount(months[whole] % 12, minlength=12)
    if counts.min() < _FEWEST_YEARS or not totals[whole].sum() > 0:
        return []
    means = np.bincount(months[whole] % 12, totals[whole]) / counts
    return _suggest_year_start(_CUT_TOTALS, record, means / means.sum(), 0.5)


def _suggest_year_start(
    notice_type: NoticeType, record: Record, shares: Floats, least: float
) -> list[Notice]:
    """Suggest starting the year in a quiet month, if November to February hold the share `least` or more."""
    before, after = shares[_BEFORE_NEW_YEAR].sum(), shares[_AFTER_NEW_YEAR].sum()
    if before + after < least or min(before, after) < 0.1:
        return []
    # This is the share near the first day of each month, in which nearer months weigh more.
    near = shares[(np.arange(12)[:, None] + np.arange(-3, 3)) % 12] @ [1, 2, 3, 3, 2, 1]
    if near.min() > near[0] / 3:
        return []
    quiet = np.flatnonzero(near <= max(near.min(), near[0] / 4)).tolist()
    # Of the quiet months, prefer one that loses no year at the ends of the record.
    best = min(quiet, key=lambda month: (-_count_whole_years(record, month + 1), near[month]))
    return [notice_type(month=MONTH_NAMES[best], year_start=remedy("year_start", best + 1))]


def _count_whole_years(record: Record, start: int) -> int:
    """Count the years that begin in this month and lie wholly inside the record."""
    first, last = calendar_years_of(record.times([0, record.values.size]))
    edges = record.positions(month_starts(np.arange(first, last + 1), start))
    return int(((edges >= 0) & (edges <= record.values.size)).sum()) - 1
