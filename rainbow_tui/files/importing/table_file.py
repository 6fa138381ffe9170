"""Read any station and column from a table that has been found in a file."""

import contextlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.periods import step_label
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import AmbiguousInputError, Progress, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import list_names, remedy
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.cells.grid import Indices, ProgressMeter
from rainbow_tui.files.cells.units import find_unit
from rainbow_tui.files.cells.words import guess_quantity, heading_key, quote_text
from rainbow_tui.files.floods.usgs import with_usgs_floods
from rainbow_tui.files.input_file import ParsedFile
from rainbow_tui.files.read_options import ALL_STATIONS, ReadOptions
from rainbow_tui.files.services.recognition import recognise_service
from rainbow_tui.files.table_guide import TableError
from rainbow_tui.files.tables.layout import TableLayout
from rainbow_tui.files.tables.name_matching import match_name, prefix_errors
from rainbow_tui.files.tables.table import NoTableError, SourceTable
from rainbow_tui.files.values.assemble import is_yearly, to_dated_record, to_yearly_series
from rainbow_tui.files.values.codes import without_usual_codes
from rainbow_tui.files.values.interpretation import (
    apply_unit_scale,
    convert_service_unit,
    detect_monthly_maxima,
    drop_flagged,
    infer_quantity_and_unit,
)
from rainbow_tui.files.values.loggers import convert_logger_readings
from rainbow_tui.files.values.multi_day_totals import mark_totals_from_remarks
from rainbow_tui.files.values.observations import Observations, read_observations
from rainbow_tui.files.values.screening import ScreenedValues, StoredValues, screen
from rainbow_tui.files.values.stacked_stations import (
    are_stations_consecutive,
    group_rows_by_column,
    group_rows_by_station,
)
from rainbow_tui.files.values.statistic import with_inferred_statistic


@frozen()
class _Variable:
    """The place of one variable's values in a table: a column, a label of rows or a run of wide columns."""

    column: int | None
    """This is None for the wide columns, such as one for each month."""
    parameter: str | None = None
    """This is the label of its rows, where variables are stacked."""
    block: str | None = None
    """This says which run of wide columns it is, where there are several."""


class ChosenCells(NamedTuple):
    """The rows and columns of a table that some options select, as far as those settle them."""

    table: SourceTable
    own_rows: SourceTable
    """These are the rows of the chosen station and variable."""
    layout: TableLayout
    column: int | None
    """This is None for the wide columns, and where no column is chosen yet."""
    station: str | None


class TableFile:
    """A file's table, from which any station and column can be read."""

    def __init__(
        self, name: str, table: SourceTable, sheet: str | None = None, sheets: Sequence[str] = ()
    ) -> None:
        self.name, self.sheet, self.sheets = name, sheet, tuple(sheets)
        self.table, self._service, self._layout = recognise_service(table)
        self.origin = self._service.name if self._service else None
        """This names the weather service that wrote the file, if one was recognised."""
        if not self._layout.values and not self._layout.across:
            raise NoTableError("It has no column of values.")

    @property
    def is_substantial(self) -> bool:
        """Tell whether the table is more than a few stray numbers."""
        rows = self.table.rows.size
        return bool(self._layout.across) or rows > 9 or (bool(self._layout.time) and rows > 2)

    @property
    def is_dated(self) -> bool:
        return not {"year", "date"}.isdisjoint(self._layout.time)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(self._variables)

    @cached_property
    def stacked_stations(self) -> tuple[str, ...]:
        return tuple(self._rows_by_station) if len(self._rows_by_station) > 1 else ()

    @cached_property
    def stations(self) -> tuple[str, ...]:
        """Return the names of the stations, stacked or side by side, or () if the file holds only one."""
        layout = self._layout
        names = self.columns[: len(layout.blocks)] if layout.across else self.columns
        if self.stacked_stations or (self._service and not self._service.side_by_side) or len(names) < 2:
            return self.stacked_stations
        known = [quantity for name in names if (quantity := self._quantity_of(name)) != "unknown"]
        has_main = len(known) == 1 and not set(self._layout.time) <= {"year"}
        return () if len(set(known)) > 1 or "other" in known or has_main else names

    def columns_of(self, quantity: Quantity) -> tuple[str, ...]:
        """Return the names of the columns that hold this quantity, such as rain."""
        return tuple(name for name, held in self._quantity_by_column.items() if held == quantity)

    def title_for(self, column: str) -> str:
        """Return the table's nearest title if a column has no name of its own, or else empty text."""
        is_unnamed = len(self._variables) == 1 and not self._has_name_in_file(self._variables[column])
        return self.table.titles[-1][:60] if is_unnamed and self.table.titles else ""

    def parse(
        self, reading: ReadOptions, year_start: int | None = None, progress: Progress | None = None
    ) -> ParsedFile:
        """Read one station's column as a record or a series. `year_start` only places dated yearly peaks."""
        with prefix_errors(self.name):
            if reading.at:
                raise RainbowError("It is a table, and " + remedy("at") + " picks a cell of a NetCDF file.")
            table, station, reading = self._select_station_rows(reading.recording_uses())
            column, variable = self._find_column(reading.column or self._default_column(reading))
            metered = replace(table, meter=ProgressMeter(progress))
            observed = self._read_observations(metered, column, variable, reading)
            stored = StoredValues(
                observed.values, observed.quantity, observed.table.describe_row, bool(self._service)
            )
            content = screen(
                stored, reading, partial(self._assemble, observed, column, variable, reading, year_start)
            )
            description = self._describe_series(column, variable, station)
            flagged = int(np.count_nonzero(observed.flagged))
            if isinstance(content, Record):
                span = f"{step_label(content.step)}, {content.span}"
                content = replace(content, name=description, flagged=flagged)
            else:
                span, others = "one value a year", [name for name in self._variables if name != column]
                content = with_inferred_statistic(content, observed.table, column, others, self.name)
                content = with_usgs_floods(
                    replace(content, description=description), table, column, year_start
                )
        notes = (self._source_note(column, variable, station, reading, span), *content.notes)
        return ParsedFile(
            replace(content, notes=notes), column, station, flagged, self._has_name_in_file(variable)
        )

    def chosen_cells(self, reading: ReadOptions) -> ChosenCells:
        """Return the cells that `parse` reads. Where it would ask which are meant, all are returned."""
        rows, station, variable = self.table, next(iter(self._rows_by_station), None), _Variable(None)
        with contextlib.suppress(RainbowError):
            rows, station, reading = self._select_station_rows(reading)
        with contextlib.suppress(RainbowError):
            _, variable = self._find_column(reading.column or self._default_column(reading))
        own, layout = self._rows_and_layout_of(rows, variable)
        return ChosenCells(self.table, own if own.rows.size else rows, layout, variable.column, station)

    def _assemble(
        self,
        observed: Observations,
        column: str,
        variable: _Variable,
        reading: ReadOptions,
        year_start: int | None,
        screened: ScreenedValues,
    ) -> Record | Series:
        """Convert the screened values to their unit, and place them in their years or time steps."""
        service, yearly = self._service, is_yearly(observed)
        notes, warnings = (*observed.notes, *screened.notes), (*observed.warnings, *screened.warnings)
        observed = apply_unit_scale(replace(observed, values=screened.values, notes=notes, warnings=warnings))
        observed = service.with_statistic(observed, column) if service else observed
        if yearly and not reading.time_step:
            return to_yearly_series(observed, reading, year_start)
        if service:
            reading = service.with_habits(reading, observed)
        else:
            observed, reading = convert_logger_readings(mark_totals_from_remarks(observed), reading)
        observed = detect_monthly_maxima(observed, column, self._headings_beside(variable))
        return to_dated_record(observed, reading, silent_months=bool(service and service.omits_dry))

    @cached_property
    def _rows_by_station(self) -> Mapping[str, Indices]:
        return group_rows_by_station(
            self.table, self._layout, guess=not (self._service or self._layout.states_stations)
        )

    @cached_property
    def _variables(self) -> dict[str, _Variable]:
        """Map the name of each variable that can be read to its place in the table."""
        table, layout = self.table, self._layout
        names = [name or f"column {number}" for number, name in enumerate(table.names, 1)]
        variables = {}
        if layout.parameter is not None and (layout.across or len(layout.values) == 1):
            column = None if layout.across else layout.values[0]
            return {
                label: _Variable(column, label)
                for label in group_rows_by_column(table, layout, layout.parameter)
            }
        if layout.parameter is not None and not self._service:
            labels = group_rows_by_column(table, layout, layout.parameter)
            if len(labels) > 1:
                return {f"{label} {names[j]}": _Variable(j, label) for label in labels for j in layout.values}
        if len(layout.blocks) > 1:
            variables = {label or "unnamed": _Variable(None, block=label) for label in layout.blocks}
        elif layout.across:
            first, last = (names[layout.across.columns[end]] for end in (0, -1))
            variables[f"{first} to {last}"] = _Variable(None)
        for column in layout.values:
            name = names[column]
            variables[f"{name} (column {column + 1})" if name in variables else name] = _Variable(column)
        return variables

    @cached_property
    def _quantity_by_column(self) -> dict[str, Quantity]:
        return {name: self._quantity_of(name) for name in self._variables}

    def _quantity_of(self, name: str) -> Quantity:
        """Tell what a column measures, such as rain, from the weather service or its heading and unit."""
        if self._service:
            return self._service.quantity_of_column(name)
        quantity, unit = guess_quantity(name), find_unit(name)
        return unit.quantity if quantity == "unknown" and unit else quantity

    def _select_station_rows(self, reading: ReadOptions) -> tuple[SourceTable, str | None, ReadOptions]:
        stations, wanted = self._rows_by_station, reading.station
        if wanted is not None and not self.stacked_stations and (self.stations or not stations):
            if not self.stations:
                raise RainbowError(f"It names no stations, so there is no station {wanted}.")
            side_by_side = match_name(wanted, self._variables, "station")
            return self.table, None, replace(reading, column=reading.column or side_by_side)
        if wanted == ALL_STATIONS and wanted not in stations:
            names = list_names(list(stations), 6, last=", ")
            note = f"As asked, the rows of {names} were joined as one station's."
            return replace(self.table, notes=(*self.table.notes, note)), None, reading
        if wanted is None and len(stations) > 1:
            question = f"It holds {len(stations):,} stations. Which one?"
            if self._service or not are_stations_consecutive(self.table, self._layout):
                raise AmbiguousInputError(question, "station", list(stations))
            hint = " If they are one gauge under several names, use " + remedy("station", ALL_STATIONS) + "."
            raise AmbiguousInputError(question + hint, "station", [*stations, ALL_STATIONS])
        name = next(iter(stations), None) if wanted is None else match_name(wanted, stations, "station")
        if name is None or len(stations) == 1:
            return self.table, name, reading
        return self.table.take(stations[name]), name, reading

    def _find_column(self, wanted: str) -> tuple[str, _Variable]:
        """Find the column that the user names by heading or position, even if it did not look like values."""
        names, variables = self.table.names, self._variables
        if wanted in variables:
            return wanted, variables[wanted]
        lowered = [name.lower() for name in names]
        positions = [str(number) for number in range(1, len(names) + 1)]
        plain = wanted.strip().lower()
        if not plain or plain not in (*lowered, *positions):
            name = match_name(wanted, variables, "column")
            return name, variables[name]
        column = (lowered if plain in lowered else positions).index(plain)
        if column in self._layout.time.values():
            raise RainbowError(f"The column {names[column] or plain} holds the time, not values.")
        stacked = [name for name, each in variables.items() if each.parameter and each.column == column]
        if len(stacked) > 1:
            question = f"The column {names[column] or plain} holds {len(stacked):,} variables. Which one?"
            raise AmbiguousInputError(question, "column", stacked)
        return names[column] or f"column {plain}", _Variable(column)

    def _default_column(self, reading: ReadOptions) -> str:
        """Return the column of values if the file leaves no doubt about it, or else ask which is meant."""
        variables, layout = self._variables, self._layout
        if not variables:
            raise TableError("It has no column of values.")
        if len(variables) == 1 or (layout.across and layout.parameter is None and len(layout.blocks) < 2):
            return next(iter(variables))
        wanted = self.columns_of(reading.quantity) if reading.quantity else ()
        main = wanted or (*self.columns_of("rain"), *self.columns_of("flow"))
        # In a yearly table, a column of unknown meaning is as likely to be the one.
        yearly = set(layout.time) <= {"year"} and not layout.across
        if len(main) == 1 and (wanted or not (yearly and self.columns_of("unknown"))):
            return main[0]
        lack = "" if main or self.columns_of("unknown") else ", and none is rain or flow"
        question = f"It has {len(variables):,} columns of values{lack}. Which one?"
        raise AmbiguousInputError(question, "column", list(dict.fromkeys([*main, *variables])))

    def _read_raw(
        self, table: SourceTable, variable: _Variable | None, reading: ReadOptions
    ) -> Observations | None:
        """Read a variable's values and dates before units and flags apply, or return None if it has none."""
        if not variable:
            return None
        table, layout = self._rows_and_layout_of(table, variable)
        if not table.rows.size:
            return None
        return read_observations(table, layout, variable.column, reading, checks_titles=not self._service)

    def _rows_and_layout_of(self, table: SourceTable, variable: _Variable) -> tuple[SourceTable, TableLayout]:
        layout = self._layout
        if variable.parameter is not None and layout.parameter is not None:
            table = table.take(table.distinct_cells(layout.parameter).map(variable.parameter.__eq__))
        if variable.block is not None:
            layout = replace(layout, across=layout.blocks[variable.block])
        return table, layout

    def _read_observations(
        self, table: SourceTable, name: str, variable: _Variable, reading: ReadOptions
    ) -> Observations:
        service = self._service
        if service:
            reading = service.adjust_read_options(reading, self.table, name)
        raw = self._read_raw(table, variable, reading)
        if raw and service:
            raw = service.interpret_values(
                raw, name, reading, lambda other: self._read_raw(table, self._variables.get(other), reading)
            )
        if not raw or np.isnan(without_usual_codes(raw.values)).all():
            raise self._empty_column_error(name, raw)
        if service:
            return drop_flagged(convert_service_unit(raw, reading), reading, service.describe_flags)
        return infer_quantity_and_unit(raw, name, self._headings_beside(variable), self.name, reading)

    def _headings_beside(self, variable: _Variable) -> list[str]:
        """Return the headings of the other columns of values, in a table with a column for each month."""
        across = variable.column is None and not self._service and len(self._layout.blocks) == 1
        return [self.table.names[j] for j in self._layout.values if across]

    def _empty_column_error(self, name: str, observed: Observations | None) -> RainbowError:
        cause = "this station has no row of it"
        if observed:
            texts = observed.table.distinct_cells(observed.columns).texts
            listed = list_names([quote_text(text) for text in texts if text], last=", ")
            cause = f"it holds only {listed}, read as missing" if listed else "its cells are blank"
        sentence = f"It has no values in the column {name}: {cause}."
        if others := [other for other in self._variables if other != name]:
            return AmbiguousInputError(f"{sentence} Which other column is meant?", "column", others)
        way = "Choose another " + remedy("station") if self.stacked_stations else "Check how it was exported"
        return RainbowError(f"{sentence} " + way + ".")

    def _is_known_by_number(self, variable: _Variable) -> bool:
        """Tell whether a column is known only by its number, having no heading or one like `column 2`."""
        if variable.column is None or variable.parameter is not None:
            return False
        return bool(re.fullmatch(r"(column \d+)?", self.table.names[variable.column]))

    def _has_name_in_file(self, variable: _Variable) -> bool:
        return not self._is_known_by_number(variable) and variable != _Variable(None)

    def _describe_series(self, column: str, variable: _Variable, station: str | None) -> str:
        """Name the series by its station or file and by its variable, as in `Uccle, rain`."""
        what = column if self._service or self._has_name_in_file(variable) else ""
        if self._service and not self._service.side_by_side and self._quantity_of(column) != "other":
            what = self._quantity_of(column)
        stem = self.name.rsplit(".", 1)[0]
        where = f"Station {station}" if station and station.isdigit() else station or stem
        if self._service and self._service.station_name_pattern and not self.stacked_stations:
            named = re.search(self._service.station_name_pattern, "\n".join(self.table.titles))
            where = named[1] if named else where
        return f"{where}, {what}" if what and heading_key(what) != heading_key(where) else where

    def _source_note(
        self, column: str, variable: _Variable, station: str | None, reading: ReadOptions, span: str
    ) -> str:
        """Write the note that says which file, sheet, station and column were read."""
        parts = [f"sheet {self.sheet}"] if len(self.sheets) > 1 else []
        if station:
            parts.append(f"station {station}")
        parts.append(column if self._is_known_by_number(variable) else f"column {column}")
        others = [] if reading.column else [name for name in self._variables if name != column]
        also = f" Other columns: {list_names(others, 6, last=', ')}." if others else ""
        origin = f" ({self.origin})" if self.origin else ""
        return f"Read from {self.name}{origin}: {', '.join(parts)}; {span}.{also}"
