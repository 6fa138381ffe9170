"""Recognise wide tables, whose headings run through years, months, decades, days or hours."""

import re
from collections import defaultdict

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.words import MONTHS, TIME_WORDS, guess_quantity
from rainbow_tui.files.tables.table import SourceTable, heading_year

_SHORT_MONTHS = (
    "j f m a m j j a s o n d",
    "e f m a m j j a s o n d",
    "i ii iii iv v vi vii viii ix x xi xii",
)


@frozen()
class WideColumns:
    """A run of columns that each hold one year, month, decade (ten days), day or hour of a row."""

    part: str
    columns: tuple[int, ...]
    numbers: tuple[int, ...]


def find_named_wide_columns(table: SourceTable, free: list[int], has_years: bool) -> dict[str, WideColumns]:
    """Find the runs of columns headed by years or months, keyed by the station or variable they name."""
    years = {j: year for j in free if (year := heading_year(table.names[j]))}
    if len(years) >= 3 and not has_years:
        return {"": WideColumns("year", tuple(years), tuple(years.values()))}
    keys = [table.keys[j] for j in free]
    for at in range(len(keys) - 11):
        if " ".join(keys[at : at + 12]) in _SHORT_MONTHS:
            return {"": WideColumns("month", tuple(free[at : at + 12]), tuple(range(1, 13)))}
    groups: dict[str, dict[int, int]] = defaultdict(dict)
    for j in free:
        words = re.findall(r"[a-z]+|\d+", table.keys[j])
        if len(months := [MONTHS[word] for word in words if word in MONTHS]) == 1:
            rest = [word for word in words if word not in MONTHS and not re.fullmatch(r"\d+|i+", word)]
            groups[" ".join(rest)][j] = months[0]
    blocks = {}
    for label, group in groups.items():
        months = list(group.values())
        if len(set(months)) == len(months) >= 3:
            blocks[label] = WideColumns("month", tuple(group), tuple(months))
        elif months[::3] == months[1::3] == months[2::3]:
            decades = tuple(3 * month - 2 + k % 3 for k, month in enumerate(months))
            blocks[label] = WideColumns("decade", tuple(group), decades)
        elif len(set(months)) == 12 and months == months[:12] * (len(months) // 12):
            # Nothing but their place tells these apart, as for the rain and then the rainy days.
            for at in range(0, len(months), 12):
                run = tuple(group)[at : at + 12]
                name = f"{table.names[run[0]]} to {table.names[run[-1]]} (from column {run[0] + 1})"
                blocks[name] = WideColumns("month", run, tuple(months[:12]))
    return blocks


def find_numbered_wide_columns(
    table: SourceTable, free: list[int], time: dict[str, int]
) -> WideColumns | None:
    """Find a run of columns headed 1 to 12, D1 to D31 or 00:00 to 23:00, or just so many with no headings."""
    if not time or "hour" in time:
        return None
    if time.keys() & {"day", "day of year"}:
        parts = {24: "hour"}
    elif "date" in time:
        parts = {24: "hour", 31: "day"}
    else:
        parts = {31: "day", 3: "decade"} if "month" in time else {12: "month", 36: "decade"}
    if not any(table.names):
        columns = [j for j in free if j > max(time.values()) and any(table.sample[j])]
        # One column too many is their total.
        count = len(columns) - 1 if len(columns) in (13, 32, 37, 25) else len(columns)
        if count > 3 and count in parts:
            return WideColumns(parts[count], tuple(columns[:count]), tuple(range(1, count + 1)))
    groups: dict[tuple[str, str], dict[int, int]] = defaultdict(dict)
    for j in free:
        if match := re.fullmatch(r"([a-z]*) ?(\d\d?)(?: ?00){0,2} ?([a-z]*)", table.keys[j]):
            groups[match[1], match[3]][j] = int(match[2])
    for (before, after), group in groups.items():
        part, numbers = parts.get(len(group)), list(group.values())
        if not part or sorted(numbers) != list(range(min(numbers), min(numbers) + len(numbers))):
            continue
        # S1 to S12 are more likely stations than months.
        words = TIME_WORDS[part] | {"", part[0], "x", "j", "dec", "value", "val", "valor", "drf"}
        if min(numbers) <= 1 and after in words and (before in words or guess_quantity(before) != "unknown"):
            return WideColumns(part, tuple(group), tuple(numbers))
    return None
