"""Read a column of dates, in one way for the whole column."""

import datetime
import re
from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbow_tui.engine.dated.periods import DAY
from rainbow_tui.engine.dated.record import Floats, Integers, Mask, Times, calendar_years_of, month_starts
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.files.cells.date_formats import detect_date_format
from rainbow_tui.files.cells.grid import CellBytes, cache_sized_slices, distinct_rows
from rainbow_tui.files.cells.words import fold_text, quote_text
from rainbow_tui.files.table_guide import TableError
from rainbow_tui.files.tables.table import SourceTable

Shorts = NDArray[np.int16]
NONE = -1
"""This stands for a part of a date that the file does not give."""
BAD = -2
"""This stands for a part of a date that cannot be read."""

_FIELD_RANGES = {
    "year": (1600, 2200),
    "month": (1, 12),
    "day": (1, 21),
    "day_of_year": (1, 366),
    "first": (1, 31),
    "second_field": (1, 31),
}
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "m")

_TWO_DIGIT_YEARS = NoticeType(
    "two_digit_years",
    "caution",
    "The years have two digits, so their century was assumed",
    "The years have two digits, and were taken as {first} to {last}.",
)
_SWAPPED_BACK = NoticeType(
    "day_and_month_swapped",
    "info",
    "Days and months that a spreadsheet had swapped were swapped back",
    "A spreadsheet had swapped the day and the month in {count:,} date. They were swapped back, which puts "
    "the rows in order.",
    plural="A spreadsheet had swapped the day and the month in {count:,} dates. They were swapped back, "
    "which puts the rows in order.",
)
_SPREADSHEET_DAYS = NoticeType(
    "numeric_dates",
    "info",
    "The dates were taken as a spreadsheet's day numbers",
    "The dates are numbers, and were taken as a spreadsheet's days since 1900.",
)
_UNIX_TIME = NoticeType(
    "numeric_dates",
    "info",
    "The dates were taken as Unix time",
    "The dates are numbers, and were taken as Unix time, in UTC.",
)


@frozen(eq=False)
class Timestamps:
    """This holds the dates and times of many rows, as one array for each part."""

    year: Shorts
    month: Shorts
    day: Shorts
    minute: Shorts
    """This is the minute of the day, up to 1440."""
    zone: Shorts
    """This is the number of minutes ahead of UTC, where the file says."""

    @classmethod
    def from_datetimes(cls, times: Times) -> "Timestamps":
        months = times.astype("M8[M]")
        day, minute = np.divmod((times - months).astype(np.int64), DAY)
        parts = (calendar_years_of(times), months.astype(np.int64) % 12 + 1, day + 1, minute, 0 * minute)
        return cls(*(part.astype(np.int16) for part in parts))

    def take(self, which: Any) -> "Timestamps":
        """Return the timestamps that a mask or an array of indices selects."""
        return Timestamps(*(part[which] for part in vars(self).values()))

    def is_readable(self) -> Mask:
        """Return which timestamps have a year, and no part that is unreadable or out of range."""
        in_range = (self.month <= 12) & (self.day <= 31) & (self.minute <= DAY)
        return in_range & (self.year >= 0) & (self.month > BAD) & (self.day > BAD) & (self.minute > BAD)

    def is_calendar_day(self) -> Mask:
        """Return which dates exist in the calendar, as 30 February does not."""
        # Only February ends before its 30th.
        late = ((self.day > 30) | ((self.day > 28) & (self.month == 2))).nonzero()[0]
        exist = np.ones(self.day.size, bool)
        exist[late] = self.day[late] <= days_in_month(self.year[late], self.month[late])
        return exist

    def days(self) -> Times:
        """Return midnight at the start of each date, or of its month or year if it says no more."""
        days = np.empty(self.year.size, "M8[m]")
        for part in cache_sized_slices(days.size):
            days[part] = month_starts(self.year[part], np.maximum(self.month[part], 1))
            days.view(np.int64)[part] += (np.maximum(self.day[part], 1) - 1) * np.int32(DAY)
        return days

    def minutes(self) -> Integers:
        """Return each time in minutes since 1970, taking midnight where there is no time of day."""
        return self.days().view(np.int64) + np.maximum(self.minute, 0)

    def water_years(self, first_month: int) -> Integers:
        """Return the water year of each date, numbered after the calendar year in which it ends."""
        return self.year.astype(np.int64) + ((self.month >= first_month) & (first_month > 1))


def days_in_month(year: NDArray[Any], month: NDArray[Any]) -> NDArray[np.int64]:
    return (month_starts(year, month + 1) - month_starts(year, month)).astype(np.int64) // DAY


def read_dates(
    table: SourceTable, column: int, warnings: list[Notice], order: str | None = None, monthly: bool = False
) -> Timestamps:
    """Parse a table's column of dates. `monthly` says each row is a month, which settles their order."""
    size = table.rows.size
    parts: dict[str, Shorts] = defaultdict(lambda: np.full(size, NONE, np.int16))
    at = 0
    for characters in table.cell_blocks(column):
        _parse_date_block(characters, at, parts)
        at += len(characters)
    if "first" not in parts and np.count_nonzero((parts["month"] > 12) | (parts["year"] < 1000)) > 0.3 * size:
        _parse_packed_dates(table, column, parts)
    if "day_of_year" in parts:
        ordinal = parts["day_of_year"] >= 0
        dates = split_day_of_year(parts["year"][ordinal], parts["day_of_year"][ordinal])
        parts["month"][ordinal], parts["day"][ordinal] = dates
    if "first" in parts:
        _resolve_day_month_order(table, column, parts, order, monthly)
    if "short_year" in parts:
        short = parts["short_year"] >= 0
        _refuse_yearless_dates(table, column, parts, short)
        parts["year"][short] = expand_two_digit_years(parts["short_year"][short], warnings)
    if "first" in parts:
        _undo_day_month_swaps(parts, warnings)
    year, month, day = parts["year"], parts["month"], parts["day"]
    if "next_year" in parts:
        spans = parts["next_year"] >= 0
        year[spans] = np.where(parts["next_year"] == year + 1, year + 1, BAD)[spans]
    elif (day == NONE).all() and (month > 0).sum() > 1 and (month == (year + 1) % 100)[month >= 0].all():
        # 1971-72 is a water year, not a month.
        year[month >= 0] += 1
        month[:] = NONE
    minute = parts["minute"]
    if "hour" in parts:
        hour = parts["hour"]
        clock = hour * 60 + np.maximum(minute, 0) + (parts["second"] >= 30)
        minute = np.where(hour < 0, NONE, np.where(minute < 60, clock, BAD)).astype(np.int16)
    zone = parts["zone"]
    zone[zone == NONE] = 0
    stamps = Timestamps(year, month, day, minute, zone)
    if "second" in parts and (early := (minute == DAY) & (parts["second"] >= 30)).any():
        _round_up_to_midnight(stamps, early, parts["second"])
    plausible = stamps.is_readable() & (year >= 1000) & (year < 3000) & (month != 0)
    if np.count_nonzero(plausible) < 0.7 * size and (counts := _parse_numeric_dates(table, column, warnings)):
        return counts
    return stamps


def has_day_or_month_first(cells: list[str]) -> bool:
    """Tell whether some of these dates are like 03/04/1971 or 03041971, so that their order matters."""
    return any(re.match(r"\d\d?\D+\d\d?\D|\d{3,4}(1[89]|20)\d\d$", cell) for cell in cells)


def split_day_of_year(year: Shorts, number: Shorts) -> tuple[Shorts, Shorts]:
    """Convert days of the year to months and days. A common year's day 366 gives a false 29 February."""
    days_after = (number.astype(np.int64) - 1) * np.timedelta64(DAY, "m")
    dates = Timestamps.from_datetimes(month_starts(year, 1) + days_after)
    over = dates.year != year
    month = np.where((number < 1) | (number > 366), BAD, np.where(over, 2, dates.month))
    return month.astype(np.int16), np.where(over, 29, dates.day).astype(np.int16)


def expand_two_digit_years(years: NDArray[Any], warnings: list[Notice]) -> NDArray[Any]:
    """Give two-digit years a century, ending no later than this year. Ordered rows may span several."""
    now = datetime.date.today().year
    full = now - (now - years.astype(np.int64)) % 100
    for direction in (1, -1):
        steps = np.mod(np.diff(years[::direction].astype(np.int64)), 100)
        if (steps < 30).all():
            since = np.concatenate(([0], np.cumsum(steps)))
            full = (full[::direction][-1] - since[-1] + since)[::direction].clip(BAD)
            break
    warnings.append(_TWO_DIGIT_YEARS(first=int(full.min()), last=int(full.max())))
    return full


def _parse_date_block(characters: CellBytes, at: int, parts: dict[str, Shorts]) -> None:
    """Parse a block of date cells into `parts`, reading all cells of the same shape together."""
    figures = characters - np.uint8(ord("0"))
    figures *= figures < 10
    shapes, codes = distinct_rows(np.subtract(characters, figures, out=figures))
    groups = [np.arange(codes.size)]
    if len(shapes) > 1:
        groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    for shape, rows in zip(shapes, groups, strict=True):
        folded = fold_text(shape.decode(errors="replace"))
        form = detect_date_format(folded)
        if not form:
            continue
        block = characters if len(shapes) == 1 else characters[rows]
        # Folding accents moves the digits, but keeps their order.
        digits = [position for position, byte in enumerate(shape) if byte == ord("0")]
        if folded.count("0") != len(digits):
            continue
        numbers = {}
        for name, (start, stop) in form.spans.items():
            first = folded.count("0", 0, start)
            number = np.zeros(rows.size, np.int16)
            for position in digits[first : first + stop - start]:
                number *= 10
                number += block[:, position] - np.uint8(ord("0"))
            numbers[name] = number
        if form.month:
            numbers["month"] = np.full(rows.size, form.month, np.int16)
        if form.am_pm:
            numbers["hour"] = numbers["hour"] % 12 + (12 if form.am_pm == "p" else 0)
        if form.zone_sign:
            numbers["zone"] = form.zone_sign * (numbers.pop("zone_hour") * 60 + numbers.pop("zone_minute", 0))
        where = slice(at, at + rows.size) if len(shapes) == 1 else rows + at
        for name, number in numbers.items():
            parts[name][where] = number


def _parse_packed_dates(table: SourceTable, column: int, parts: dict[str, Shorts]) -> None:
    """Parse dates such as 1971123 (a month's third decade), 1971365, or 31011971 less any leading zero."""
    cells = table.distinct_cells(column)
    figures = cells.map(lambda text: int(text) if text.isdecimal() and len(text) in (7, 8) else 0, np.int64)
    if (known := figures > 0).mean() < 0.7:
        return
    forms = (
        {"year": figures // 1000, "month": figures // 10 % 100, "day": figures % 10 * 10 - 9},
        {"year": figures // 1000, "day_of_year": figures % 1000},
        {"year": figures % 10_000, "first": figures // 10**6, "second_field": figures // 10**4 % 100},
    )
    for form in forms:
        if all(
            _FIELD_RANGES[name][0] <= field[known].min() and field[known].max() <= _FIELD_RANGES[name][1]
            for name, field in form.items()
        ):
            parts.clear()
            for name, field in form.items():
                parts[name] = np.where(known, field, NONE).astype(np.int16)
            return


def _round_up_to_midnight(stamps: Timestamps, early: Mask, seconds: Shorts) -> None:
    """Move times such as 23:59:59.999 to the next midnight, unless all times end in that way."""
    # A spreadsheet drifts like this when it adds 1/24 again and again.
    if (seconds[stamps.year >= 0] < 30).any():
        midnights = Timestamps.from_datetimes(stamps.take(early).days() + np.timedelta64(DAY, "m"))
        for name in ("year", "month", "day", "minute"):
            getattr(stamps, name)[early] = getattr(midnights, name)


def _resolve_day_month_order(
    table: SourceTable, column: int, parts: dict[str, Shorts], order: str | None, monthly: bool
) -> None:
    rows = (parts["first"] >= 0).nonzero()[0]
    first, second = parts["first"][rows], parts["second_field"][rows]

    def quote_first_date(mask: Mask) -> str:
        row = int(rows[mask.argmax()])
        return f"{quote_text(table.cell(row, column))} on {table.describe_row(row)}"

    if "short_year" in parts and ((third := parts["short_year"][rows]) >= 0).all() and third.max() <= 31:
        fastest = np.count_nonzero(np.diff(third)) > 10 * np.count_nonzero(np.diff(first)) + 40
        if (first > 31).mean() > 0.1 or fastest:
            parts["short_year"][rows], parts["month"][rows], parts["day"][rows] = first, second, third
            return
    against = {"dmy": (second > 12) & (first <= 12), "mdy": (first > 12) & (second <= 12)}
    possible = [name for name, mask in against.items() if not mask.any()]
    if order and order not in possible:
        raise RainbowError(f"The date {quote_first_date(against[order])} cannot be in the order {order}.")
    if not possible:
        raise RainbowError(
            f"The dates are in two orders: {quote_first_date(against['mdy'])} has the day first, and "
            f"{quote_first_date(against['dmy'])} the month. Write them all in one way."
        )
    if not order and len(possible) == 2 and (first != second).any():
        # Nobody records only the first twelve days of each January.
        monthly |= np.unique(first * second).size == 12 < rows.size
        if not (monthly and ((first == 1).all() or (second == 1).all())):
            raise AmbiguousInputError(
                f"Does the date {quote_first_date(first != second)} have the day or the month first? "
                "No row settles it.",
                "date_order",
                possible,
            )
        order = "dmy" if (first == 1).all() else "mdy"
    day, month = (first, second) if (order or possible[0]) == "dmy" else (second, first)
    parts["day"][rows], parts["month"][rows] = day, month


def _refuse_yearless_dates(table: SourceTable, column: int, parts: dict[str, Shorts], short: Mask) -> None:
    """Raise an error for dates such as 31-Jan, which would otherwise be read as January 1931."""
    numbers = parts["short_year"][short]
    if (
        (parts["day"] < 0).all()
        and numbers.size > 27
        and numbers.min() == 1
        and numbers.max() <= 31
        and (np.diff(numbers) == 1).mean() > 0.8
    ):
        example = quote_text(table.cell(int(short.argmax()), column))
        raise TableError(
            f"Its dates, such as {example}, have no year. Give it with " + remedy("table_year") + "."
        )


def _undo_day_month_swaps(parts: dict[str, Shorts], warnings: list[Notice]) -> None:
    """Swap back the days and months that a spreadsheet exchanged, if that puts the rows in order."""
    year, month, day = parts["year"].astype(np.int32), parts["month"], parts["day"]
    # A spreadsheet set for the other order takes 02/01 as 1 February, and leaves 13/01 as text.
    as_text = parts["first"] >= 0
    converted = ~as_text & (day > 0)
    if not converted.any() or (day[as_text] <= 12).any() or (day[converted] > 12).any():
        return

    def count_out_of_order(month: Shorts, day: Shorts) -> int:
        steps = np.diff((year * 400 + month * 32 + day)[as_text | converted])
        return int(min((steps < 0).sum(), (steps > 0).sum()))

    swapped = np.where(converted, day, month), np.where(converted, month, day)
    if count_out_of_order(*swapped) < count_out_of_order(month, day) / 2:
        parts["month"], parts["day"] = swapped
        warnings.append(_SWAPPED_BACK(count=int(converted.sum())))


def _parse_numeric_dates(table: SourceTable, column: int, warnings: list[Notice]) -> Timestamps | None:
    """Parse dates that lost their format: a spreadsheet's day numbers, Unix time, or 19710131.0."""
    numbers: Floats = table.distinct_cells(column).map(_parse_float_or_nan, float)
    known = np.isfinite(numbers)
    if known.mean() < 0.7:
        return None
    low, high = numbers[known].min(), numbers[known].max()
    numbers = np.where(known, numbers, low)
    if low >= 1500_01_01 and high <= 2400_12_31:
        year, month, day = np.array([numbers // 10_000, numbers // 100 % 100, numbers % 100], np.int16)
        stamps = Timestamps(year, month, day, minute=np.full_like(year, NONE), zone=np.zeros_like(year))
    elif low > -80_000 and 2_500 < high < 80_000:
        stamps = Timestamps.from_datetimes(_SPREADSHEET_EPOCH + np.rint(numbers * DAY).astype("m8[m]"))
        warnings.append(_SPREADSHEET_DAYS())
    elif 3e7 < (largest := max(high, -low)) < 1e13 and (numbers % 60 == 0).all():
        per_minute = 60 if largest < 1e10 else 60_000
        stamps = Timestamps.from_datetimes((numbers // per_minute).astype("M8[m]"))
        warnings.append(_UNIX_TIME())
    else:
        return None
    stamps.year[~known] = BAD
    return stamps


def _parse_float_or_nan(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return np.nan
