"""The stations of a side-by-side table whose columns hold no record, so that none is lost in silence."""

from rainbow_tui.files.cells.kinds import kind_of
from rainbow_tui.files.cells.words import ANY_TIME_WORD, NOT_VALUES, key
from rainbow_tui.files.importing.table_file import DataFile
from rainbow_tui.files.readable import InputFile


def idle_columns(file: InputFile) -> dict[str, str]:
    """Return why each such station cannot be used, by its heading.

    The reader passes over a column that is empty or never changes, as it should beside one station's values.
    Where every other column is a station, so is that one, unless its heading says otherwise.
    """
    if not isinstance(file, DataFile) or file.stacked_stations:
        return {}
    table, stations = file.table, set(file.stations)
    if not stations or not stations <= set(table.names):
        return {}
    reasons = {}
    for column, name in enumerate(table.names):
        # The sample spares a look at every cell of the columns that plainly hold a record.
        if not (name in stations or _may_name_a_station(name)) or len(_filled(table.sample[column])) > 1:
            continue
        cells = _filled(table.labels(column).texts)
        if not cells:
            reasons[name] = "Its column has no values."
        elif name not in stations and [kind_of(cell) for cell in cells] == ["number"]:
            reasons[name] = "Its column has the same value in every row."
    return reasons


def _may_name_a_station(heading: str) -> bool:
    words = key(heading).split()
    return bool(words) and key(heading) not in ANY_TIME_WORD and NOT_VALUES.isdisjoint((words[0], words[-1]))


def _filled(cells: list[str]) -> set[str]:
    return {cell for cell in cells if kind_of(cell) not in ("blank", "missing")}
