"""Small tables laid out for the eye, rewritten with a column for each part of the time."""

import re
from itertools import pairwise

import numpy as np

from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.kinds import kind_of
from rainbow_tui.files.cells.words import MONTHS, is_summary, key, month_number
from rainbow_tui.files.tables.layout import find_layout
from rainbow_tui.files.tables.table import SourceTable, heading_year
from rainbow_tui.files.tables.titles import span_in, years_in

_MOST_ROWS = 400
_MOST_LISTED = 200_000
_FEWEST_IN_A_ROW = 5


def reshaped(table: SourceTable) -> SourceTable:
    if table.rows.size > _MOST_LISTED:
        return table
    steps = [_dated_by_title, _year_for_january, _bare_tips]
    if table.rows.size <= _MOST_ROWS:
        steps += [
            _dates_across,
            _single_row,
            _months_of_one_year,
            _wrapped_values,
            _decades_of_years,
            _wrapped_years,
            _day_labels,
        ]
    return next(filter(None, (step(table) for step in steps)), table)


def _flowing(table: SourceTable) -> list[NumberedRow]:
    """The values of a table without headings, row by row. Empty unless only its last row can be short."""
    rows = [(line, list(filter(None, cells))) for line, cells in table.numbered_rows()]
    if len({len(cells) for _, cells in rows[:-1]}) > 1 or len(rows[-1][1]) > len(rows[0][1]):
        return []
    values = [(line, [cell]) for line, cells in rows for cell in cells]
    return values if all(kind_of(cell) in ("number", "missing") for _, [cell] in values) else []


def _dated_by_title(table: SourceTable) -> SourceTable | None:
    """Values without dates, just as many as the years, months or days of the span in a title."""
    years = span_in([*table.titles[:30], *table.names[:1]])
    if not years:
        return None
    layout, source = find_layout(table, {}), f"{years[0]}-{years[-1]}, which a title names"
    wrapped = len(table.names) >= _FEWEST_IN_A_ROW and not any(table.names)
    if (layout.time and not wrapped) or (layout.across and layout.across.part == "year"):
        return None
    values = _flowing(table) if wrapped or len(table.names) == 1 else []
    for unit, noun in (("Y", "year"), ("M", "month"), ("D", "day")):
        dates = np.arange(str(years.start), str(years.stop), dtype=f"M8[{unit}]")
        if dates.size == len(values):
            rows = [(line, [str(date), *cells]) for date, (line, cells) in zip(dates, values, strict=True)]
            note = f"The values were read row by row, one for each {noun} of {source}."
            names = ["Year" if unit == "Y" else "Date", table.names[0] or "Value"]
            return table.rebuilt(names, rows, note)
    if layout.time or layout.stations or table.rows.size != len(years):
        return None
    rows = [(line, [str(y), *cells]) for y, (line, cells) in zip(years, table.numbered_rows(), strict=True)]
    return table.rebuilt(["Year", *table.names], rows, f"The rows are the years {source}.")


def _months_of_one_year(table: SourceTable) -> SourceTable | None:
    """The months across, in one row or in a row for each station, and their year in a title."""
    years = set().union(*map(years_in, table.titles[:30]))
    if len(years) != 1 or sum(bool(month_number(name)) for name in table.names) < 3:
        return None
    layout = find_layout(table, {})
    if layout.time or not (table.rows.size == 1 or layout.stations):
        return None
    rows = [(line, [str(*years), *cells]) for line, cells in table.numbered_rows()]
    return table.rebuilt(["Year", *table.names], rows, "The year was taken from a title.")


def _wrapped_values(table: SourceTable) -> SourceTable | None:
    """One run of values, so many to a line. Only a short last line shows that these are not columns."""
    if any(table.names) or len(table.names) < _FEWEST_IN_A_ROW or table.rows.size < 2:
        return None
    values = _flowing(table)
    if not len(values) % len(table.names) or find_layout(table, {}).time:
        return None
    return table.rebuilt([""], values, "The values were read row by row.")


def _decades_of_years(table: SourceTable) -> SourceTable | None:
    """Rows for 1931, 1941 and so on, each with the values of ten years, or of five."""
    count, stamps = len(table.names) - 1, table.sample[0]
    offsets = [str(offset) for offset in range(count)]
    if count not in (5, 10) or list(table.names[1:]) not in ([""] * count, offsets) or len(stamps) < 2:
        return None
    rows = table.numbered_rows()
    starts = [heading_year(cells[0]) for _, cells in rows]
    if not all(starts) or any(b - a != count for a, b in pairwise(starts)):
        return None
    years = [
        (line, [str(start + offset), cell])
        for start, (line, cells) in zip(starts, rows, strict=True)
        for offset, cell in enumerate(cells[1 : count + 1])
        if cell
    ]
    return table.rebuilt(["Year", ""], years, f"Each row holds {count} years.")


def _year_for_january(table: SourceTable) -> SourceTable | None:
    """A column of months, in which each year stands in the place of its first month."""
    stamp = table.first_column
    stamps = table.sample[stamp]
    if len(stamps) < 3 or len(years_in(stamps[0])) != 1 or month_number(stamps[1]) != 2:
        return None
    rows, year = [], ""
    for line, cells in table.numbered_rows():
        month = cells[stamp]
        if len(named := years_in(month)) == 1 and not is_summary(month):
            year, month = str(min(named)), "January"
        rows.append((line, [year if month_number(month) else month, month, *cells[stamp + 1 :]]))
    return table.rebuilt(["Year", "Month", *table.names[stamp + 1 :]], rows)


def _bare_tips(table: SourceTable) -> SourceTable | None:
    """Nothing but the time of each tip of a bucket."""
    cells = list(filter(None, table.cells(0)))
    only_times = {kind_of(cell) for cell in cells} <= {"date", "time"} and ":" in "".join(cells)
    if not only_times or len(cells) < len(table.names):
        return None
    rows = [(line, [*row[: len(cells)], "1"]) for line, row in table.numbered_rows()]
    return table.rebuilt([*table.names, "Tips"], rows)


def _dates_across(table: SourceTable) -> SourceTable | None:
    """A column for each date and a row for each station, as a map's table of attributes has them."""
    headed = any(table.names)
    headings = table.names if headed else table.cells(0)
    dated = [j for j, name in enumerate(headings) if _is_full_date(name)]
    # 2001-02 is a water year, unless it stands among other months.
    months = [j for j in dated if not heading_year(headings[j])]
    if len(months) < max(11, len(headings) / 2) or not (rows := table.numbered_rows()[0 if headed else 1 :]):
        return None
    label = next((j for j in range(dated[0]) if kind_of(rows[0][1][j]) == "text"), 0)
    names = [cells[label] if dated[0] else "" for _, cells in rows]
    turned = [(rows[0][0], [headings[j], *("".join(cells[j : j + 1]) for _, cells in rows)]) for j in dated]
    return table.rebuilt(["Date", *names], turned)


def _is_full_date(name: str) -> bool:
    """Not a month's first decade, as Jan 1."""
    return kind_of(name) == "date" and len(name) > 6 and bool(re.search(r"\d.*\d\d", name))


def _single_row(table: SourceTable) -> SourceTable | None:
    """Values on one line, perhaps after a label."""
    if table.rows.size != 1 or any(table.names):
        return None
    [(line, cells)] = table.numbered_rows()
    cells = list(filter(None, cells))
    label = cells.pop(0) if cells and kind_of(cells[0]) == "text" else ""
    # A year and its months are a table of one row.
    if len(cells) < _FEWEST_IN_A_ROW or (len(cells) in (13, 14) and heading_year(cells[0])):
        return None
    if any(kind_of(cell) not in ("number", "missing") for cell in cells):
        return None
    return table.rebuilt([label], [(line, [cell]) for cell in cells])


def _wrapped_years(table: SourceTable) -> SourceTable | None:
    """A row of years over a row of values, continued in further such pairs, as textbooks print them."""
    years = [j for j, name in enumerate(table.names) if heading_year(name)]
    if len(years) < 3 or table.rows.size < 3 or not table.rows.size % 2:
        return None
    rows = [(0, list(table.names)), *table.numbered_rows()]
    pairs: list[NumberedRow] = []
    for (_, above), (line, below) in zip(rows[::2], rows[1::2], strict=True):
        pairs += [(line, [above[j], below[j]]) for j in years if above[j] or below[j]]
    numbers = [heading_year(cells[0]) for _, cells in pairs]
    if not all(numbers) or not all(0 < after - before < 10 for before, after in pairwise(numbers)):
        return None
    return table.rebuilt(["Year", " ".join(rows[1][1][: years[0]]).strip()], pairs)


def _day_labels(table: SourceTable) -> SourceTable | None:
    """Years across, and rows such as 01-Jan or 31/01. A spreadsheet adds the year of typing to those."""
    years = [year for name in table.names if (year := heading_year(name))]
    if len(years) < 2 or table.rows.size <= 31 or all(abs(a - b) > 1 for a, b in pairwise(years)):
        return None
    stamp = table.first_column
    rows = table.numbered_rows()
    labels = [_month_and_day(cells[stamp]) for _, cells in rows]
    known = [label for label in labels if label]
    if len(known) < 0.9 * len(rows):
        return None
    if max(month for month, _ in known) > 12:
        labels = [label and (label[1], label[0]) for label in labels]
    rows = [
        (line, [*map(str, label or (cells[stamp], cells[stamp])), *cells[stamp + 1 :]])
        for label, (line, cells) in zip(labels, rows, strict=True)
    ]
    return table.rebuilt(["Month", "Day", *table.names[stamp + 1 :]], rows)


def _month_and_day(text: str) -> tuple[int, int] | None:
    """Two bare numbers come as they stand."""
    parts = re.findall(r"[a-z]+|[0-9]+", key(text.removesuffix(" 00:00:00")))
    parts = [part for part in parts if not heading_year(part)]
    numbers = [int(part) for part in parts if part.isdecimal() and len(part) <= 2]
    months = [MONTHS[part] for part in parts if part in MONTHS]
    both = [*months, *numbers]
    return (both[0], both[1]) if len(both) == len(parts) == 2 and numbers else None
