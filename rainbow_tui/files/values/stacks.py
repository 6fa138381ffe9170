"""Stations or variables stacked in one table, told apart by a column of labels."""

import re

import numpy as np

from rainbow_tui.engine.dated.record import Integers
from rainbow_tui.files.cells.grid import Indices, Labels
from rainbow_tui.files.cells.kinds import kind_of
from rainbow_tui.files.cells.words import (
    ANY_TIME_WORD,
    CODE_WORDS,
    NAME_WORDS,
    NOT_VALUES,
    STATION_WORDS,
    UNIT_WORDS,
    fold,
    heading_words,
    is_place_heading,
    is_summary,
    key,
    quantity_of,
)
from rainbow_tui.files.tables.layout import TableLayout
from rainbow_tui.files.tables.table import SourceTable, is_data
from rainbow_tui.files.values.time_parts import carried_down

_NAME_WORDS = ("name", "station name", "nom", "nombre", "nome")
_AREA_WORDS = {"region", "district", "basin", "subdivision", "city", "ville", "ciudad", "cidade"}
_ORDINAL = re.compile(r"(i{1,3}|iv|vi?|first|second|primera|segunda|[12](st|nd|a|ra|da))( half| quincena)?")
_COUNTING_WORDS = {"no", "nr", "number", "numero"}
_NO_STATION = frozenset().union(
    NOT_VALUES - CODE_WORDS,
    ANY_TIME_WORD,
    UNIT_WORDS,
    {"season", "saison", "musim", "period", "periode", "periodo", "phase", "enso", "source", "fuente"},
    {"fonte", "observer", "method", "instrument", "type", "tipo", "approval", "estado", "grade", "note"},
    {"remark", "observations", "observaciones", "keterangan", "statistic", "qualifier"},
    {"kind", "record", "version", "category", "class"},
)


def row_groups(table: SourceTable, column: int) -> dict[str, Indices]:
    """The rows of each label, in the order of the file. Footers and repeated headings are no label."""
    return _groups(table, table.labels(column), table.keys[column])


def _groups(table: SourceTable, labels: Labels, heading: str) -> dict[str, Indices]:
    # A slip of case or spacing makes no new station.
    first: dict[str, int] = {}
    same = np.array(
        [first.setdefault(" ".join(fold(text).split()), k) for k, text in enumerate(labels.texts)]
    )
    codes = carried_down(same.take(labels.codes), labels.map(lambda text: not text))
    order = np.argsort(codes, kind="stable").astype(np.int32)
    groups = np.split(order, np.cumsum(np.bincount(codes, minlength=len(labels.texts)))[:-1])
    labelled = [
        (text or "(blank)", rows)
        for text, rows in zip(labels.texts, groups, strict=True)
        if rows.size
        and (not text or key(text) != heading)
        and any(is_data(table.cells(row)) for row in rows[:3])
    ]
    if len(labelled) > 1:
        longest = max(rows.size for _, rows in labelled)
        # A summary of all stations is one row; where each has one row, its label must say no more than that.
        labelled = [
            (text, rows)
            for text, rows in labelled
            if not (rows.size == 1 and is_summary(text) and (longest > 1 or " " not in text))
        ] or labelled
    return dict(sorted(labelled, key=lambda group: group[1][0]))


def station_groups(table: SourceTable, layout: TableLayout, guess: bool) -> dict[str, Indices]:
    """`guess`: no service says which column it is, so any will do that changes as a station would."""
    columns = list(layout.stations)
    if guess and (layout.time or layout.across):
        columns += _in_blocks(table, layout)
    candidates = {column: row_groups(table, column) for column in columns}
    groups = max(candidates.values(), key=len, default={})
    # A code outranks a name: one gauge may be spelled in two ways, and two gauges in one.
    coded = [
        by_label
        for j, by_label in candidates.items()
        if guess and _is_station_code(table.names[j], len(by_label))
    ]
    groups = max(coded, key=len, default=groups)
    if not candidates and guess and layout.time:
        groups = _by_coordinates(table) or _by_any_label(table, layout)
    name = table.find(*_NAME_WORDS)
    if name is None and coded:
        name = next((j for j in (*layout.stations, *layout.labels) if _is_name(table.names[j])), None)
    if name is None:
        return groups
    # A number alone is hard to choose by.
    named = {label: table.cell(rows[0], name) for label, rows in groups.items()}
    return {
        f"{named[label]} ({label})" if named[label] not in ("", label) else label: rows
        for label, rows in groups.items()
    }


def follow_one_another(table: SourceTable, layout: TableLayout) -> bool:
    """Whether the stations could be one record, as they hardly overlap in time."""
    return bool(layout.time) and _repeats(_times(table, layout)) <= 0.1 * table.rows.size


def _is_name(heading: str) -> bool:
    return is_place_heading(heading) and not heading_words(heading) & (CODE_WORDS | _AREA_WORDS)


def _is_station_code(heading: str, count: int) -> bool:
    """A bare `code` that never changes may be that of the variable."""
    words = heading_words(heading)
    of_station = bool(words & STATION_WORDS)
    return bool(words & CODE_WORDS) and not words & _AREA_WORDS and (of_station or count > 1)


def _in_blocks(table: SourceTable, layout: TableLayout) -> list[int]:
    """The columns of names or codes in which each label has a run of rows to itself."""
    variables = 1 if layout.parameter is None else len(table.labels(layout.parameter).texts)
    columns = []
    for column in layout.labels:
        words, cells = heading_words(table.names[column]), table.sample[column]
        is_named = bool(words) and words <= (NAME_WORDS | CODE_WORDS) - _COUNTING_WORDS
        holds_words = all(
            len(cell) > 2 and not cell[0].isdigit() and kind_of(cell) == "text" for cell in cells if cell
        )
        # A remark is blank in most rows. So is a name in merged cells, but that comes first.
        is_filled = cells.count("") < len(cells) / 10 or (
            bool(cells[0]) and column < min(layout.time.values(), default=0)
        )
        may_name_stations = is_named or not (
            layout.stations or words & _NO_STATION or not holds_words or len(set(cells)) < 2
        )
        if not (may_name_stations and is_filled):
            continue
        labels = table.labels(column)
        codes = labels.codes[labels.map(bool)]
        count, runs = np.unique(codes).size, np.count_nonzero(np.diff(codes)) + 1
        # With the years across, a station has just one row.
        has_few_labels = count <= table.rows.size / 3 or (
            not layout.time and bool(layout.stations) and not words & {"id", "index"}
        )
        if count <= 1 or not has_few_labels or _counts_parts(table, layout, column):
            continue
        if runs <= count * variables or _separating(table, layout, [column]):
            columns.append(column)
    return columns


def _by_coordinates(table: SourceTable) -> dict[str, Indices]:
    latitude = table.find("lat", "latitude", "latitud")
    longitude = table.find("lon", "long", "longitude", "longitud")
    if latitude is None or longitude is None or len({*table.sample[latitude], *table.sample[longitude]}) < 3:
        return {}
    north, east = table.labels(latitude), table.labels(longitude)
    pairs, codes = np.unique(_combined(north.codes.astype(np.int64), east), return_inverse=True)
    texts = [
        f"{north.texts[pair // len(east.texts)]}, {east.texts[pair % len(east.texts)]}".strip(", ")
        for pair in pairs.tolist()
    ]
    return _groups(table, Labels(texts, codes.astype(np.int32)), "") if len(texts) <= codes.size / 3 else {}


def _by_any_label(table: SourceTable, layout: TableLayout) -> dict[str, Indices]:
    last = min(layout.across.columns if layout.across else layout.values[-1:])
    usable = [j for j in layout.labels if j < last or not NOT_VALUES & set(table.keys[j].split())]
    usable += [j for j in layout.values if j < last and _may_be_codes(table, layout, j)]
    separating = _separating(table, layout, usable)
    return next((row_groups(table, j) for j in separating if not _counts_parts(table, layout, j)), {})


def _may_be_codes(table: SourceTable, layout: TableLayout, column: int) -> bool:
    """Whole numbers under an unknown heading, about as many of them as there are rows to a time."""
    cells = table.sample[column]
    if quantity_of(table.names[column]) != "unknown" or not all(map(str.isdecimal, cells)):
        return False
    # A count from 0 or 1 is as likely to be of weeks or of readings.
    if min(map(int, cells), default=0) <= 1:
        return False
    most = table.once("rows to a time", lambda: np.unique(_times(table, layout), return_counts=True)[1].max())
    return bool(len(set(cells)) <= 2 * most and 1 < len(table.labels(column).texts) <= 2 * most)


def _counts_parts(table: SourceTable, layout: TableLayout, column: int) -> bool:
    """As I and II, the halves of each month."""
    in_months = "month" in layout.time and "day" not in layout.time and not layout.across
    return in_months and all(_ORDINAL.fullmatch(key(cell)) for cell in table.sample[column])


def _times(table: SourceTable, layout: TableLayout) -> Integers:
    times = np.zeros(table.rows.size, np.int64)
    for part in (*layout.time.values(), *([] if layout.parameter is None else [layout.parameter])):
        times = _combined(times, table.labels(part))
    return times


def _separating(table: SourceTable, layout: TableLayout, columns: list[int]) -> list[int]:
    """Where many rows share their time with another, the columns in which nearly none of them agree."""
    if not columns:
        return []
    times = _times(table, layout)
    shared = _repeats(times)
    return [
        column
        for column in columns
        if shared > 0.1 * times.size
        and len(table.labels(column).texts) <= times.size / 2
        and _repeats(_combined(times, table.labels(column))) < 0.1 * shared
    ]


def _combined(codes: Integers, labels: Labels) -> Integers:
    return codes * len(labels.texts) + labels.codes


def _repeats(codes: Integers) -> int:
    return int((np.diff(np.sort(codes)) == 0).sum())
