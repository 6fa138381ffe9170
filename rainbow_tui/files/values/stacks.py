"""Stations or variables stacked in one table, told apart by a column of labels."""

import numpy as np

from rainbow_tui.engine.dated.record import Integers
from rainbow_tui.files.cells.grid import Indices, Labels
from rainbow_tui.files.cells.words import NOT_VALUES, fold, is_summary, key
from rainbow_tui.files.tables.layout import Layout
from rainbow_tui.files.tables.table import Table, is_data
from rainbow_tui.files.values.time_parts import carried_down

_NAME_WORDS = ("name", "station name", "nom", "nombre", "nome")


def row_groups(table: Table, column: int) -> dict[str, Indices]:
    """The rows of each label, in the order of the file. Footers and repeated headings are no label."""
    labels = table.labels(column)
    # A slip of case or spacing makes no new station.
    first: dict[str, int] = {}
    same = np.array(
        [first.setdefault(" ".join(fold(text).split()), k) for k, text in enumerate(labels.texts)]
    )
    codes = carried_down(same[labels.codes], labels.map(lambda text: not text))
    order = np.argsort(codes, kind="stable").astype(np.int32)
    groups = np.split(order, np.cumsum(np.bincount(codes, minlength=len(labels.texts)))[:-1])
    found = [
        (text or "(blank)", rows)
        for text, rows in zip(labels.texts, groups, strict=True)
        if rows.size
        and (not text or key(text) != table.keys[column])
        and any(is_data(table.cells(row)) for row in rows[:3])
    ]
    if len(found) > 1:
        longest = max(rows.size for _, rows in found)
        # A summary of all stations is one row; where each has one row, its label must say no more than that.
        found = [
            (text, rows)
            for text, rows in found
            if not (rows.size == 1 and is_summary(text) and (longest > 1 or " " not in text))
        ] or found
    return dict(sorted(found, key=lambda group: group[1][0]))


def station_groups(table: Table, layout: Layout, guess: bool) -> dict[str, Indices]:
    """`guess`: a column of any name will do, if it tells apart rows that have the same time."""
    candidates = [row_groups(table, column) for column in layout.stations]
    if not candidates and guess and layout.time:
        last = min(layout.across.columns if layout.across else layout.values[-1:])
        usable = [j for j in layout.labels if j < last or not NOT_VALUES & set(table.keys[j].split())]
        candidates = [row_groups(table, j) for j in _separating(table, layout, usable)[:1]]
    groups = max(candidates, key=len, default={})
    name = table.find(*_NAME_WORDS)
    if name is None:
        return groups
    # A number alone is hard to choose by.
    named = {label: table.cell(rows[0], name) for label, rows in groups.items()}
    return {
        f"{named[label]} ({label})" if named[label] not in ("", label) else label: rows
        for label, rows in groups.items()
    }


def _separating(table: Table, layout: Layout, columns: list[int]) -> list[int]:
    """Where many rows share their time with another, the columns in which nearly none of them agree."""
    if not columns:
        return []
    times = np.zeros(table.rows.size, np.int64)
    for part in (*layout.time.values(), *([] if layout.parameter is None else [layout.parameter])):
        times = _combined(times, table.labels(part))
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
