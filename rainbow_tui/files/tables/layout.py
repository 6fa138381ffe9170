"""Work out what each column of a table is for: the time, the station or the values."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import field
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.cell_types import cell_type, is_year, parse_split_year
from rainbow_tui.files.cells.words import (
    BOOKKEEPING_WORDS,
    CODE_WORDS,
    NAME_WORDS,
    PARAMETER_WORDS,
    STATION_WORDS,
    TIME_WORDS,
    guess_quantity,
    heading_key,
    heading_words,
    is_place_heading,
    is_summary_label,
    means_missing,
    month_number,
)
from rainbow_tui.files.tables.table import SourceTable, TablePlace
from rainbow_tui.files.tables.wide_columns import (
    WideColumns,
    find_named_wide_columns,
    find_numbered_wide_columns,
)
from rainbow_tui.files.text.typed_numbers import parse_number

# More rows than this without a date are more likely days than years, and get a question.
MOST_UNDATED_ROWS = 200

_PART_LIMITS = {"month": 12, "day": 31, "day of year": 366, "decade": 36, "hour": 2400, "minute": 59}
# No measurement keeps each of its values for so many rows.
_SHORTEST_RUN = 24
_MONTH_LENGTHS_BUT_FEBRUARY = ["30"] * 4 + ["31"] * 7
_COMPACT_DATE = re.compile(
    r"(1[6-9]|2[0-3])\d\d((0[1-9]|1[0-2])([0-3]\d(\d\d){0,3})?|[0-3]\d\d)|[0-3]?\d[0-3]\d(1[89]|20)\d\d"
)


@frozen()
class TableLayout:
    """The role of each column of a table: the time, the station or the values."""

    time: dict[str, int]
    """This gives the column for each of `TIME_WORDS` that the table has."""
    across: WideColumns | None = None
    values: tuple[int, ...] = ()
    stations: tuple[int, ...] = ()
    """These columns name the station."""
    labels: tuple[int, ...] = ()
    """These other columns hold text or codes, and may turn out to name the station."""
    parameter: int | None = None
    time_repeats: dict[int, tuple[int, ...]] = field(default_factory=dict)
    """For a column of time, these later ones take its place for the values beside them."""
    blocks: dict[str, WideColumns] = field(default_factory=dict)
    """These are all the runs of named wide columns, of which `across` is the first."""
    states_stations: bool = False
    """The user has said which column names the station, or that none does."""

    @cached_property
    def data_columns(self) -> tuple[int, ...]:
        """Return the columns of the time and of the values."""
        across = (j for block in (self.across, *self.blocks.values()) if block for j in block.columns)
        repeats = (j for columns in self.time_repeats.values() for j in columns)
        return tuple(dict.fromkeys((*self.time.values(), *repeats, *self.values, *across)))

    @property
    def has_year(self) -> bool:
        """Tell whether a column of time, or the headings of the columns across, give the year."""
        return not {"year", "date"}.isdisjoint((*self.time, self.across.part if self.across else ""))

    def time_columns_for(self, value: int) -> dict[str, int]:
        return {role: self._nearest_time(value, j) for role, j in self.time.items()}

    def _nearest_time(self, value: int, first: int) -> int:
        """Pick the time column before a column of values, or after it if the table runs right to left."""
        columns = (first, *self.time_repeats.get(first, ()))
        if len(columns) > 1 and self.values and self.values[0] < first and self.values[-1] < columns[-1]:
            return next((j for j in columns if j > value), columns[-1])
        return max((j for j in columns if j < value), default=first)


@frozen(eq=False, kw_only=True)
class StatedTable(SourceTable):
    """A table whose columns the user has described."""

    layout: TableLayout
    layout_in_file: TableLayout
    """This is the layout before any column was added or moved, and goes with `place_in_file`."""
    place_in_file: TablePlace


def find_layout(table: SourceTable, roles: Mapping[int, str]) -> TableLayout:
    """Work out the role of each column. `roles` gives those that a weather service or the user has stated."""
    free = [j for j in range(len(table.keys)) if j not in roles]
    known = {role: j for j, role in roles.items()}
    has_years = any(_is_headed_year(table, j) or _holds_dates(table, j) for j in free[:5])
    blocks = find_named_wide_columns(table, free, has_years)
    across = next(iter(blocks.values()), None)
    free = sorted(set(free).difference(*(block.columns for block in blocks.values())))
    time = {role: j for role, j in known.items() if role in TIME_WORDS} or _time_columns(table, free, across)
    later = {j: _find_time_repeats(table, free, role, j) for role, j in time.items()}
    used = set(later).union(*later.values())
    free = [j for j in free if j not in used]
    across = across or find_numbered_wide_columns(table, free, time)
    free = [j for j in free if not across or j not in across.columns]
    parameter = next((j for j in free if table.keys[j] in PARAMETER_WORDS), None)
    if parameter is None and not roles:
        parameter = next((j for j in free if _holds_variable_names(table, j)), None)
    free = [j for j in free if j != parameter]
    stations = [j for j in free if _holds_station_names(table, j)]
    values = [j for j in free if j not in stations and _holds_values(table, j)]
    if len(values) > 1 or across:
        # Only a table with values in its columns across can do without any of these columns.
        values = [j for j in values if not _is_bookkeeping(table, j, time)] or ([] if across else values)
        codes = [j for j in free if heading_words(table.names[j]) & CODE_WORDS - {"no", "nr", "id", "index"}]
        kept = [j for j in values if not _is_constant(table, j, stations + codes)]
        values = kept if kept or across else values
    labels = [j for j in free if j not in stations and j not in values and any(table.sample[j])]
    stations = [known["station"]] if "station" in known else stations
    if across and across.part == "year" and not time:
        stations = stations or labels[:1]
    time = _drop_redundant_time_columns(table, time)
    return TableLayout(time, across, tuple(values), tuple(stations), tuple(labels), parameter, later, blocks)


def _most_pass(cells: list[str], test: Callable[[str], object]) -> bool:
    """Tell whether three in five cells pass a test, not counting blanks and footers."""
    filled = [(cell, count) for cell, count in Counter(cells).items() if cell]
    filled = [(cell, count) for cell, count in filled if cell[0].isdigit() or not is_summary_label(cell)]
    spare = 0.4 * sum(count for _, count in filled)
    for cell, count in filled:
        if not test(cell) and (spare := spare - count) < 0:
            return False
    return bool(filled)


def _holds_time_part(table: SourceTable, column: int, role: str) -> bool:
    """Tell whether most cells of a column could be this part of a time, such as a month or an hour."""

    def is_in_range(cell: str) -> bool:
        kind = cell_type(cell)
        if kind != "number":
            return (role, kind) in (("month", "month"), ("hour", "time")) or (
                role == "decade" and cell.upper() in ("I", "II", "III", "D1", "D2", "D3")
            )
        number = float(cell) if cell.isdecimal() else parse_number(cell)
        return number is not None and number.is_integer() and 0 <= number <= _PART_LIMITS[role]

    return _most_pass(table.sample[column], is_in_range)


def _holds_dates(table: SourceTable, column: int) -> bool:
    cells = table.sample[column]
    if _most_pass(cells, parse_split_year):
        return False
    if _most_pass(cells, lambda cell: cell_type(cell) == "date"):
        return True
    named = table.keys[column] in TIME_WORDS["date"] | {"time"}
    if named and _holds_time_part(table, column, "day"):
        return False
    if named and _most_pass(cells, lambda cell: cell_type(cell) == "number" and not is_year(cell)):
        return table.keys[column] not in ("data", "time") or (column == 0 and len(table.names) > 1)
    return (
        len(set(cells)) > 1
        and all(_COMPACT_DATE.fullmatch(cell) for cell in cells if cell[:1].isdigit())
        and (_most_pass(cells, _COMPACT_DATE.fullmatch) and column < len(table.names) - 1)
    )


def _is_headed_year(table: SourceTable, column: int) -> bool:
    named = table.keys[column] in TIME_WORDS["year"]
    return named and any(cell[:1].isdigit() for cell in table.sample[column])


def _holds_years(table: SourceTable, column: int) -> bool:
    """Tell from its cells whether a column holds years. Rain can lie near 2000, but does not climb by one."""
    cells = table.sample[column]
    if _most_pass(cells, parse_split_year):
        return True
    if not _most_pass(cells, is_year) or guess_quantity(table.names[column]) != "unknown":
        return False
    years = sorted({int(text[:4]) for text in table.distinct_cells(column).texts if is_year(text)})
    steps = [b - a for a, b in pairwise(years)]
    leads = column == 0 and len(table.names) > 1
    sampled = list(filter(is_year, cells))
    in_order = sampled in (sorted(sampled), sorted(sampled, reverse=True))
    stands_out = leads and not table.names[0] and not _most_pass(table.sample[1], is_year)
    climbs = len(steps) > (1 if table.rows.size < 100 else 0) and steps.count(1) >= 0.6 * len(steps)
    return (leads and in_order) or stands_out or climbs


def _time_columns(table: SourceTable, free: list[int], across: WideColumns | None) -> dict[str, int]:
    """Find the columns that hold the date, or the year, month, day and other parts of the time."""

    def headed_as(role: str) -> list[int]:
        return [j for j in free if table.keys[j] in TIME_WORDS[role] and j not in time.values()]

    time: dict[str, int] = {}
    dates = [j for j in free if _holds_dates(table, j)]
    if dates:
        time["date"] = next((j for j in headed_as("date") if j in dates), dates[0])
        free = [j for j in free if j not in dates]
    year_headed = [j for j in free if TIME_WORDS["year"] & set(table.keys[j].split())]
    years = [j for j in free if _is_headed_year(table, j)]
    unnamed = [] if years or (across and across.part == "year") else (*year_headed, *([] if dates else free))
    years += [j for j in unnamed if _holds_years(table, j)]
    if years:
        time["year"] = years[0]
    parts = {*time, across.part if across else ""}
    # Each part needs the one above it: in a table of yearly maxima, `day` and `hour` are durations.
    for role, needs in (
        ("month", {"year"}),
        ("day", {"month"}),
        ("day of year", {"year"}),
        ("decade", {"year"}),
        ("hour", {"day", "day of year", "date"}),
        ("minute", {"hour"}),
    ):
        candidates = headed_as(role) if parts & needs else []
        if role == "day" and "month" in parts:
            candidates += headed_as("date")
        if role == "day of year" and "month" not in parts and "year" in parts and _years_repeat(table, time):
            candidates += headed_as("day")
        if role == "month" and "year" in parts and "date" not in parts:
            candidates = [j for j in candidates if table.keys[j] != "mm" or _years_repeat(table, time)]
            candidates += [j for j in free if _most_pass(table.sample[j], month_number)]
        if role == "hour" and parts & needs:
            candidates += [j for j in free if _most_pass(table.sample[j], lambda c: cell_type(c) == "time")]
        if (column := next((j for j in candidates if _holds_time_part(table, j, role)), None)) is not None:
            time[role] = column
            parts.add(role)
    if set(time) == {"year"} and not across and _years_repeat(table, time):
        _add_unheaded_time_parts(table, time)
    if not time and not across and 0 in free[:-1] and _holds_serial_dates(table):
        time["date"] = 0
    return time


def _holds_serial_dates(table: SourceTable) -> bool:
    """Tell whether the first column holds a spreadsheet's day numbers, under no heading that says so."""
    cells = table.sample[0]
    return table.rows.size > 360 and _counts_up_by_one(cells) and 2_500 < int(cells[0]) < 80_000


def _years_repeat(table: SourceTable, time: dict[str, int]) -> bool:
    """Tell whether a table has several rows for each year, as monthly or daily values do."""
    if "year" not in time:
        return True
    start = table.take(slice(1_000))
    return start.rows.size > 2.5 * len(start.distinct_cells(time["year"]).texts)


def _add_unheaded_time_parts(table: SourceTable, time: dict[str, int]) -> None:
    """Take the columns beside the year as month, day and hour, if headings are absent or not understood."""
    if time["year"] == 2 and not any(table.names):
        tops = [_largest_integer(table, j) for j in (0, 1)]
        if min(tops) == 12 and max(tops) == 31:
            time |= {"month": tops.index(12), "day": tops.index(31)}
            return
    ranges_of_largest = (("month", 12, 12), ("day", 28, 31), ("hour", 18, 24), ("minute", 30, 59))
    for column, (role, least, most) in enumerate(ranges_of_largest, time["year"] + 1):
        if column >= len(table.names) - 1 or guess_quantity(table.names[column]) != "unknown":
            return
        top = _largest_integer(table, column)
        if role == "month" and top in (365, 366):
            time["day of year"] = column
        elif _holds_time_part(table, column, role) and least <= top <= most:
            time[role] = column
        else:
            return


def _largest_integer(table: SourceTable, column: int) -> int:
    texts = table.distinct_cells(column).texts
    return max((int(text) for text in texts if text.isdecimal() and len(text) < 4), default=0)


def _drop_redundant_time_columns(table: SourceTable, time: dict[str, int]) -> dict[str, int]:
    """Where a table gives its time in two ways, keep the columns of the way that leaves least doubt."""
    if "date" in time and "year" in time:
        calendar = table.keys[time["year"]] in TIME_WORDS["year"] - {"wy"}
        has_clock = any(":" in cell for cell in table.sample[time["date"]])
        if calendar and {"month", "day"} <= set(time) and not has_clock:
            return {role: j for role, j in time.items() if role not in ("date", "day of year", "decade")}
        if len(table.distinct_cells(time["year"]).texts) >= table.rows.size > 1:
            return {"year": time["year"]}
    if "date" in time:
        return {role: j for role, j in time.items() if role in ("date", "hour", "minute")}
    spare = (
        ("day of year", "decade") if "day" in time else ("month", "decade") if "day of year" in time else ()
    )
    return {role: j for role, j in time.items() if role not in spare}


def _holds_station_names(table: SourceTable, column: int) -> bool:
    words = heading_words(table.names[column])
    if not words & STATION_WORDS or guess_quantity(table.names[column]) != "unknown":
        return False
    # `Station A` over numbers is one of several stations side by side.
    is_label = words <= STATION_WORDS | BOOKKEEPING_WORDS | NAME_WORDS | CODE_WORDS | {"de", "da", "la"}
    cells = table.sample[column]
    return is_label or not _most_pass(cells, lambda cell: cell_type(cell) in ("number", "missing"))


def _holds_variable_names(table: SourceTable, column: int) -> bool:
    """Tell whether a column, under any heading, holds the names of variables, such as CAUDAL and NIVEL."""
    cells = table.sample[column]
    if not cells or cell_type(cells[0]) != "text" or is_place_heading(table.names[column]):
        return False
    # One slip of the pen makes no second variable.
    texts = [text for text, count in Counter(map(heading_key, cells)).items() if text and count > 1]
    if heading_words(table.names[column]) & PARAMETER_WORDS:
        return len(texts) > 1
    quantities = {guess_quantity(text) for text in texts}
    return len(quantities) > 1 and "unknown" not in quantities


def _is_constant(table: SourceTable, column: int, stations: list[int]) -> bool:
    """Tell whether a column holds a code or a coordinate, and so is no measurement."""
    cells, quantity = table.sample[column], guess_quantity(table.names[column])
    number = parse_number(cells[0]) if len(cells) >= 10 and len(set(cells[:10])) == 1 else None
    # A dry gauge's zeros, a missing code and an assumed ET0 are constant too.
    if not number or number < -90 or quantity in ("rain", "flow", "evaporation"):
        return False
    if count := _count_numbers_per_station(table, column, stations):
        # Under the heading of a quantity, the sample alone is not proof enough.
        return quantity == "unknown" or len(table.distinct_cells(column).texts) <= count
    return quantity == "unknown" and _holds_long_runs(table, column)


def _count_numbers_per_station(table: SourceTable, column: int, stations: list[int]) -> int:
    """Count the stations in a sample if each has one number in this column, and otherwise return 0."""
    cells = table.sample[column]
    sites = list(zip(*(table.sample[j] for j in stations), strict=True)) or [()] * len(cells)
    pairs = {(site, cell) for site, cell in zip(sites, cells, strict=True) if not means_missing(cell)}
    return len(pairs) if len(pairs) == len({site for site, _ in pairs}) else 0


def _holds_long_runs(table: SourceTable, column: int) -> bool:
    """Tell whether a column holds whole numbers, each in one long run of rows."""
    runs = [cell for cell, _ in groupby(table.sample[column])]
    if len(runs) > len(set(runs)) or not all(map(str.isdecimal, runs)):
        return False
    changes = np.flatnonzero(np.diff(table.distinct_cells(column).codes, prepend=-1, append=-1))
    return bool(np.diff(changes).min() >= _SHORTEST_RUN)


def _holds_values(table: SourceTable, column: int) -> bool:
    """Tell whether a column holds measurements, going by its cells and its heading."""
    kinds = [cell_type(cell) for cell in table.sample[column]]
    if set(kinds) <= {"blank", "missing"}:
        kinds = [cell_type(text) for text in table.distinct_cells(column).texts]
    numbers = kinds.count("number")
    words = table.keys[column].split()
    if guess_quantity(table.names[column]) in ("rain", "flow") and BOOKKEEPING_WORDS.isdisjoint(words):
        return numbers > 0 or "text" not in kinds or any(c[:1].isdigit() for c in table.sample[column])
    return numbers > 0 and numbers >= sum(kind not in ("number", "blank", "missing") for kind in kinds)


def _is_bookkeeping(table: SourceTable, column: int, time: dict[str, int]) -> bool:
    """Tell whether a column holds row numbers, coordinates, flags, a repeated part of the date or sums."""
    words = table.keys[column].split()
    if words and (
        words[-1] in BOOKKEEPING_WORDS
        or (words[0] in BOOKKEEPING_WORDS and guess_quantity(words[-1]) == "unknown")
    ):
        return True
    cells = table.sample[column]
    if sorted(cells[:12])[1:] == _MONTH_LENGTHS_BUT_FEBRUARY and set(cells) <= {"28", "29", "30", "31"}:
        return True
    if guess_quantity(table.names[column]) != "unknown":
        return False
    if column > max(time.values(), default=0):
        labelled = any(cell[:1].isalpha() and is_summary_label(cell) for cell in table.sample[column - 1])
        return labelled and not words and not table.names[column - 1] and any(table.names)
    is_index = not words and any(table.names) and len(set(cells)) == len(cells)
    return (bool(time) and is_index and all(map(str.isdecimal, cells))) or _counts_up_by_one(cells)


def _counts_up_by_one(cells: list[str]) -> bool:
    whole = len(cells) > 2 and all(cell.isdecimal() and len(cell) < 10 for cell in cells[:14])
    return whole and all(int(b) - int(a) == 1 for a, b in pairwise(cells[:14]))


def _find_time_repeats(table: SourceTable, free: list[int], role: str, column: int) -> tuple[int, ...]:
    """Find later columns for the same part of the time, as in Year, A, Year, B or Date, A, Date.1, B."""

    def is_repeat(j: int) -> bool:
        words, other = table.keys[column].split(), table.keys[j].split()
        if words and words == other:
            return True
        if role not in ("year", "date") or j == column + 1:
            return False
        alike = len(other) <= (len(words) + 1 if words else 0)
        named = not words or bool(TIME_WORDS[role] & set(words) & set(other))
        return alike and named and (_holds_years if role == "year" else _holds_dates)(table, j)

    return tuple(j for j in free if j > column and is_repeat(j))
