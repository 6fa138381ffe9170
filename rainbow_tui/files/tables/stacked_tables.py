"""Join tables with the same headings that stand one under another, one for each year or station."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from rainbow_tui.engine.dated.periods import MONTH_NAMES
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import count_with_noun, list_names
from rainbow_tui.files.cells.cell_types import cell_type, is_year, parse_split_year
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.units import find_unit
from rainbow_tui.files.cells.words import (
    ANY_TIME_WORD,
    STATION_WORDS,
    TIME_WORDS,
    fold_text,
    guess_quantity,
    heading_key,
    is_summary_label,
    mentions_maximum,
    month_number,
    quote_text,
)
from rainbow_tui.files.table_guide import TableError
from rainbow_tui.files.tables.layout import StatedTable, find_layout
from rainbow_tui.files.tables.table import SourceTable, is_data_row
from rainbow_tui.files.tables.titles import YEAR_REGEX, remove_year, table_labels, year_in_file_name, years_in

# Such sheets are kept by hand. A longer file is not searched for them.
_MOST_ROWS = 200_000
_MOST_SECTIONS = 5_000
_MOST_TITLES = 12
_MONTH_NUMBERS = ("1 2 3 4 5 6 7 8 9 10 11 12", "i ii iii iv v vi vii viii ix x xi xii")


@frozen()
class _Section:
    """One of several stacked tables, with its titles and the text of its top left cell."""

    titles: list[str]
    corner: str
    rows: list[NumberedRow]


def find_yearly_sheets(sheets: Sequence[str]) -> list[str]:
    """Return the sheets whose names differ in a year, and in nothing else."""
    years = {sheet: min(named) for sheet in sheets if len(named := years_in(sheet)) == 1}
    rest = {heading_key(re.sub(YEAR_REGEX, "", sheet)) for sheet in years}
    distinct = set(years.values())
    if len(rest) != 1 or rest & STATION_WORDS or not 1 < len(distinct) == len(years):
        return []
    # Stations can have numbers such as 1802 and 2045.
    return list(years) if max(distinct) - min(distinct) < 2 * len(years) else []


def has_tables_below(table: SourceTable) -> bool:
    """Tell whether a table's headings come again, or its rows go on under another title."""
    is_searched = table.rows.size <= _MOST_ROWS and len(table.names) > 1
    return is_searched and bool(_find_repeated_heading_rows(table) or _rows_after_titles(table))


def join_stacked_tables(
    table: SourceTable, sheet: str, book: str = "", first_year: int | None = None
) -> SourceTable:
    """Join tables that stand one under another, adding a column for the year or station in their titles.

    A lone table takes the year in the name of its `sheet` or text file, or failing all else of its `book`.
    The user's `first_year` outranks these, and is counted on through tables that name no year.
    """
    if table.rows.size > _MOST_ROWS or len(table.names) < 2:
        return table
    headings = _find_repeated_heading_rows(table)
    undated = any(table.names[1:]) and _lacks_year(table)
    restarts = _calendar_restarts(table) if undated else [] if headings else _rows_after_titles(table)
    if not (headings or restarts):
        return table
    if not (sections := _split_into_sections(table, set(headings), restarts)):
        return table
    names, notes = list(table.names), []
    columns: dict[str, list[str]] = {}
    if undated:
        years = _find_section_years(sections, sheet)
        source = (
            "The year of each table was taken from its title, or else from the name of its sheet or file."
        )
        if first_year and (len(sections) == 1 or not any(years)):
            years = list(range(first_year, first_year + len(sections)))
            source = f"As stated, the table is of {first_year}. Any under it are of the years that follow."
        elif not any(years) and len(sections) == 1 and (year := year_in_file_name(book, table.titles)):
            years, source = [year], f"The year {year} was taken from the name of the workbook."
        if not any(years):
            return table
        if not all(years):
            where = table.grid.describe_line(sections[years.index(0)].rows[0][0], table.separator)
            raise TableError(f"No title gives the one year of the table that starts on {where}.")
        columns["Year"] = list(map(str, years))
        time_column = table.first_column
        if _has_numbered_month_columns(table):
            names[time_column + 1 : time_column + 13] = MONTH_NAMES
        if heading_key(names[time_column]) not in ANY_TIME_WORD:
            names[time_column] = "Month" if any(map(month_number, table.sample[time_column])) else "Day"
        footers = [row for section in sections for row in _pop_footer_rows(section, time_column)]
        notes.append(source)
        if footers:
            labels = list_names([quote_text(label) for label in dict.fromkeys(footers)], 3, last=", ")
            notes.append(f"Skipped {count_with_noun(len(footers), 'footer')}: {labels}.")
    columns |= _label_column([section.titles for section in sections], columns.get("Year"))
    if "Variable" not in columns and len(sections) > 1:
        _refuse_mixed_title_units(section.titles for section in sections)
    if not columns:
        return table
    rows = [
        (line, [*(column[k] for column in columns.values()), *cells])
        for k, section in enumerate(sections)
        for line, cells in section.rows
    ]
    return table.widened([*columns, *names], rows, *notes)


def join_yearly_sheets(by_sheet: Mapping[str, SourceTable]) -> SourceTable:
    """Join tables with the same headings that come from one sheet for each year."""
    tables = list(by_sheet.values())
    for headings in zip(*(table.names for table in tables), strict=True):
        _refuse_mixed_units(headings)
    _refuse_mixed_title_units(table.titles for table in tables)
    years = [str(min(years_in(sheet), default=table.cell(0, 0))) for sheet, table in by_sheet.items()]
    titles = [table.titles[-_MOST_TITLES:] for table in tables]
    is_labelled = isinstance(tables[0], StatedTable) or {"Station", "Variable"} & set(tables[0].names)
    columns = {} if is_labelled else _label_column(titles, years if all(map(is_year, years)) else None)
    rows: list[NumberedRow] = []
    starts = []
    for k, table in enumerate(tables):
        starts.append(before := rows[-1][0] if rows else 0)
        labels = [column[k] for column in columns.values()]
        rows += sorted((before + line, labels + cells) for line, cells in table.numbered_rows())
    note = "The sheets hold a year each, and were joined."
    table = tables[0].widened([*columns, *tables[0].names], rows, note)
    return replace(table, grid=replace(table.grid, sheets=tuple(zip(starts, by_sheet, strict=True))))


def _lacks_year(table: SourceTable) -> bool:
    """Tell whether a table has rows of months, or rows of days with monthly columns, but no year or date."""
    times = table.sample[table.first_column]
    counts_days = {"1", "2", "3"} <= {cell.lstrip("0") for cell in times}
    by_day = counts_days and (_has_month_names(table.names) or _has_numbered_month_columns(table))
    if not (by_day or _has_month_names(times)) or table.keys[table.first_column] in TIME_WORDS["year"]:
        return False
    return not find_layout(table, {}).has_year


def _has_numbered_month_columns(table: SourceTable) -> bool:
    keys = table.keys[table.first_column + 1 :]
    return " ".join(keys[:12]) in _MONTH_NUMBERS and not any(name.isdecimal() for name in keys[12:])


def _has_month_names(cells: Sequence[str]) -> bool:
    return len({month_number(cell) for cell in cells} - {0}) >= 3


def _find_repeated_heading_rows(table: SourceTable) -> list[int]:
    """Find the rows that repeat a table's headings. Their first cell may differ, as it can hold the year."""
    named = [j for j, name in enumerate(table.keys) if name and j > table.first_column]
    if not named or (table.keys[named[0]].isdecimal() and len(named) < 12):
        return []

    def heading_keys(cells: Sequence[str]) -> list[object]:
        return [month_number(cells[j]) or heading_key(cells[j]) for j in named]

    start = table.names[named[0]][:2].lower()
    labels = table.distinct_cells(named[0])
    if start not in "\n".join(labels.texts).lower():
        return []
    alike = labels.map(lambda text: text[:2].lower() == start).nonzero()[0]
    if alike.size > _MOST_SECTIONS:
        return []
    rows = [row for row in alike.tolist() if heading_keys(table.row_cells(row)) == heading_keys(table.names)]
    for j in named if rows else ():
        _refuse_mixed_units([table.names[j], *(table.cell(row, j) for row in rows)])
    return rows


def _calendar_restarts(table: SourceTable) -> list[int]:
    """Find the rows at which the table's first day or month comes round again."""
    numbers = table.distinct_cells(table.first_column).map(
        lambda text: month_number(text) or (int(text) if text.isdecimal() and len(text) < 3 else 0), int
    )
    return [int(row) for row in (numbers == numbers[(numbers > 0).argmax()]).nonzero()[0]]


def _rows_after_titles(table: SourceTable) -> list[int]:
    """Find the rows at which data go on under a line of words, such as the name of the next station."""
    grid = table.grid
    initials = grid.data.take(grid.bounds.take(grid.first_cell.take(table.rows)) + 1)
    word_rows = (initials >= ord("A")).nonzero()[0]
    if not 0 < word_rows.size <= min(_MOST_SECTIONS, table.rows.size / 3):
        return []
    if cell_type(table.cell(0, 0)) != "date" and not is_year(table.cell(0, 0)):
        return []
    lines = {row: table.row_cells(row) for row in word_rows.tolist()}
    titles = [
        row
        for row, cells in lines.items()
        if _is_title_row(cells) and not any(cells[3:]) and heading_key(cells[0]) not in ANY_TIME_WORD
    ]
    last = np.flatnonzero(initials < ord("A")).max()
    return [row + 1 for row in titles if row < last and initials[row + 1] < ord("A")]


def _split_into_sections(table: SourceTable, headings: set[int], restarts: list[int]) -> list[_Section]:
    rows, time_column = table.numbered_rows(), table.first_column
    sections = []
    titles, corner = list(table.titles[-_MOST_TITLES:]), table.names[time_column]
    for start, stop in pairwise(sorted({0, *headings, *restarts, len(rows)})):
        body, following = rows[start:stop], list[str]()
        if start in headings:
            corner = body.pop(0)[1][time_column]
        while stop < len(rows) and body and len(following) < _MOST_TITLES and _is_title_row(body[-1][1]):
            line, cells = body.pop()
            if _has_month_names(cells):
                where = table.grid.describe_line(line, table.separator)
                raise TableError(f"The headings on {where} differ from those of the first table.")
            following.insert(0, " ".join(filter(None, cells)))
        if body:
            sections.append(_Section(titles, corner, body))
            titles, corner = [], ""
        titles += following
    return sections


def _refuse_mixed_title_units(groups: Iterable[Sequence[str]]) -> None:
    """Refuse tables in different units, going by the first title of each that names one."""
    _refuse_mixed_units(next(filter(find_unit, titles), "") for titles in groups)


def _refuse_mixed_units(texts: Iterable[str]) -> None:
    units = {unit for text in texts if (unit := find_unit(text)) and unit.quantity != "unknown"}
    if len({(unit.name, unit.scale) for unit in units}) > 1:
        names = " and ".join(sorted({unit.label for unit in units}))
        raise TableError(f"Its tables are in different units: {names}. Convert them to one.")


def _is_title_row(cells: list[str]) -> bool:
    filled = list(filter(None, cells)) or [""]
    if len(filled) == 1 and (is_year(filled[0]) or parse_split_year(filled[0])):
        return True
    if not is_data_row(filled):
        return cell_type(filled[0]) != "month"
    kinds = [cell_type(cell) for cell in filled]
    named = heading_key(filled[0]) in TIME_WORDS["year"] | STATION_WORDS
    words = kinds.count("text") >= kinds.count("number") and "date" not in kinds
    return kinds[0] == "text" and not is_summary_label(filled[0]) and (named or words)


def _pop_footer_rows(section: _Section, time_column: int) -> list[str]:
    footers: list[str] = []
    while len(section.rows) > 1 and cell_type(section.rows[-1][1][time_column]) in ("text", "blank"):
        footers.insert(0, next(filter(None, section.rows.pop()[1]), ""))
    return footers


def _find_section_years(sections: list[_Section], sheet: str) -> list[int]:
    """Return the year in the titles of each stacked table, or 0. A number in every title is no year."""
    named = [[years_in(text) for text in (*section.titles, section.corner)] for section in sections]
    everywhere = set.intersection(*(set().union(*years) for years in named))
    if len(sections) == 1:
        named[0].append(years_in(sheet))
    if len(sections) == 1 or not any(years - everywhere for titles in named for years in titles):
        everywhere = set()
    nearest = [
        next((years - everywhere for years in reversed(titles) if years - everywhere), set())
        for titles in named
    ]
    return [min(years) if len(years) == 1 else 0 for years in nearest]


def _label_column(groups: Sequence[Sequence[str]], years: Sequence[str] | None) -> dict[str, list[str]]:
    """Return a Station or Variable column that tells stacked tables apart, if their titles do."""
    if years:
        pairs = zip(groups, years, strict=True)
        groups = [[remove_year(title, year) for title in titles] for titles, year in pairs]
    labels = table_labels(groups)
    measures = {(guess_quantity(label), mentions_maximum(label)) for label in labels}
    if sum(quantity != "unknown" for quantity, _ in measures) > 1:
        return {"Variable": labels}
    return {"Station": labels} if len(set(map(fold_text, labels))) > 1 else {}
