"""The rows of the import screen, which show how a file was read and let the user correct it."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES, steps_in_duration, with_default_period
from rainbow_tui.engine.dated.derivation import STATISTICS, Derivation, is_depth
from rainbow_tui.engine.dated.periods import (
    DAY,
    MONTH_NAMES,
    PARTS_OF_YEAR,
    SEASONS,
    duration_text,
    months_label,
    parse_days,
    parse_duration,
    parse_months,
    step_label,
    step_text,
)
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.netcdf.names import sibling_files_pattern
from rainbow_tui.files.netcdf.netcdf_file import NetcdfFile
from rainbow_tui.files.read_options import ALL_STATIONS, ReadOptions
from rainbow_tui.inputs.import_steps import ImportState
from rainbow_tui.options.derivation import DERIVATION, MAX_MISSING
from rainbow_tui.options.reading import AT, NOTATION
from rainbow_tui.options.value_types import switch_type
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.screens.common.wording import IMPORT_OPTIONS
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import Dialog, Prompt
from rainbow_tui.tui.widgets.form import ActionField, ChoiceField, FormField, TextField

_OTHER, _TYPED = "other", "typed"
_DATED_ONLY = ("quantity", "absent", "timestamps", "date_order")
# These have a row only once a question has set them, so that the page fits the screen.
_ANSWERS_ONLY = ("real", "cumulative")
# Each period has a label and the fields of the derivation that it sets. The list is searched by these ids
# too, so they add no word to the labels.
_PERIODS: dict[str, tuple[str, dict[str, Any]]] = {
    "whole": ("Whole year", {"year_start": 1}),
    **{f"#{number}": (name, {"months": (number,)}) for number, name in enumerate(MONTH_NAMES, 1)},
    **{
        name: (f"{name.title()} in India, {months_label(months)}", {"months": months})
        for name, months in SEASONS.items()
    },
    **{
        f"water_{number}": (f"Water year from {name}", {"year_start": number})
        for number, name in enumerate(MONTH_NAMES[1:], 2)
    },
    **{
        f"decade_{number}": (f"Decade {days.label}", {"days": days})
        for number, days in enumerate(PARTS_OF_YEAR["decade"], 1)
    },
}


def _part_of_year(derivation: Derivation) -> object:
    """Return what tells one part of the year from another, however it was asked for."""
    return derivation.days or derivation.months_touched


@frozen()
class ImportFields:
    state: ImportState
    change: Callable[[ImportState], None]
    ask: Callable[[Dialog], object]

    def set_option(self, name: str, text: str) -> None:
        """Set one import option from its text. With no text, the reader decides."""
        option = IMPORT_OPTIONS[name]
        value = option.parse(text) if text else None
        if name == "statistic":
            duration = self.state.derivation.duration if text in ("max", "min") else None
            self._change_derivation(statistic=value, duration=duration)
        elif option in DERIVATION:
            self._change_derivation(**{name: value})
        elif option.value_type.repeated:
            self._change_read_options(**{name: getattr(self.state.reading, name) + value})
        elif name in ("sheet", "column") and self.state.parsed:
            # What was said of one column is not true of another.
            stale = ("unit", "quantity", *(("column", "station") if name == "sheet" else ()))
            self._change_read_options(**dict.fromkeys(stale) | {name: text})
        elif name == "station":
            self._change_read_options(station=value, at=None)
        else:
            self._change_read_options(**{name: value})

    def series_rows(self) -> list[FormField]:
        """Return the form rows that choose the sheet, station, column, statistic and period."""
        file, parsed, reading = self.state.file, self.state.parsed, self.state.reading
        rows = self._netcdf_rows(file) if isinstance(file, NetcdfFile) else []
        if file:
            station = (parsed and parsed.station) or reading.station
            stations = (*file.stacked_stations, station) if station == ALL_STATIONS else file.stacked_stations
            only = file.columns[0] if len(file.columns) == 1 else None
            column = (parsed and parsed.column) or reading.column or only
            for option, label, names, current in (
                ("sheet", "Sheet", file.sheets, file.sheet),
                ("station", "Station", stations, station),
                ("column", "Column", file.columns, column),
            ):
                if len(names) > 1 or option == "column":
                    rows.append(self._choice_row(label, option, current, [Choice(n, n) for n in names]))
        statistic = (self.state.series or self.state.derivation).statistic
        if self.state.record:
            options = [Choice(name, STATISTIC_NAMES[name]) for name in STATISTICS]
            rows.append(self._choice_row("Statistic", "statistic", statistic, options))
            rows.append(self._period_row(self.state.record))
            if isinstance(self.state.record.step, int):
                rows.append(self._duration_row(self.state.record))
        elif parsed and self.state.series:
            options = [Choice(name, f"yearly {word}") for name, word in STATISTIC_NAMES.items()]
            row = self._choice_row("Values are", "statistic", statistic, [Choice("", "not stated"), *options])
            # It only says what the values are, so the key that takes another statistic does not lead here.
            rows.append(replace(row, id="kind"))
        return rows

    def _netcdf_rows(self, file: NetcdfFile) -> list[FormField]:
        state = self.state
        rows: list[FormField] = []
        if file.has_places:
            at = state.reading.at
            shown = at or "press Enter, and type a latitude and longitude"
            rows.append(option_row(AT, at, lambda at: self._change_read_options(at=at, station=None), shown))
        if pattern := sibling_files_pattern(state.path):
            every = ImportState(pattern, state.reading, state.derivation)
            rows.append(ActionField("Read all", pattern.name, lambda: self.change(every)))
        return rows

    def _period_row(self, record: Record) -> FormField:
        derivation = with_default_period(record, self.state.derivation)
        periods = {
            name: period
            for name, (_, period) in _PERIODS.items()
            if record.step != "month" or "days" not in period
        }
        window = _part_of_year(derivation)
        matching = (name for name in periods if _part_of_year(Derivation(**periods[name])) == window)
        current = next(matching, _TYPED)

        def set_period(period: dict[str, Any]) -> None:
            self._change_derivation(**{"months": (), "days": None, "year_start": None} | period)

        def set_typed_period(text: str) -> None:
            is_days = re.search(r"\d ?[a-z]", text.lower())
            set_period({"days": parse_days(text)} if is_days else {"months": parse_months(text)})

        def set_or_ask_for_period(name: str) -> None:
            if name == _OTHER:
                hint = "Months, such as 6-9, nov-mar or 12,1,2. Or days, such as 15jun-30sep."
                self.ask(Prompt("Period", set_typed_period, hint=hint))
            elif name in periods:
                set_period(periods[name])

        options = [Choice(name, _PERIODS[name][0]) for name in periods]
        if current == _TYPED:
            options.append(Choice(_TYPED, derivation.period_label))
        options.insert(1, Choice(_OTHER, "Other months or days..."))
        return ChoiceField("Period", current, options, set_or_ask_for_period, id="period")

    def _duration_row(self, record: Record) -> FormField:
        derivation = self.state.derivation

        def set_duration(text: str) -> None:
            text = f"{text}d" if text.isdecimal() and record.step == DAY else text
            minutes = parse_duration(text) if text else None
            if minutes:
                steps_in_duration(record, minutes)
            statistic = derivation.statistic if not minutes or derivation.statistic == "min" else "max"
            self._change_derivation(duration=minutes, statistic=statistic)

        kind = "total" if is_depth(record.quantity) else "mean"
        hint = (
            f"Takes each year's extreme {kind} over a sliding window, such as 6h or 3d. Empty: one time step."
        )
        value = duration_text(derivation.duration) if derivation.duration else ""
        extreme = self.state.series and self.state.series.statistic in ("max", "min")
        shown = value or (step_text(record.step) if extreme else "none")
        return TextField("Duration", value, set_duration, hint, shown, id="duration")

    def reading_rows(self) -> list[FormField]:
        """Return the form rows for how the file is read, such as its unit and missing codes."""
        reading, record, parsed = self.state.reading, self.state.record, self.state.parsed
        sub_daily = record and isinstance(record.step, int) and record.step < DAY
        shown = {
            "unit": (parsed.content.unit if parsed else reading.unit) or "not stated",
            "time_step": step_label(record.step) if record else "one value a year" if parsed else "",
            "missing": " ".join((*reading.missing, "and the usual"))
            if reading.missing
            else "the usual: blank, NA, -999",
            "trace": "" if reading.trace else "the usual: T, tr, <0.1",
            "quantity": f"{record.quantity}, as found" if record and not reading.quantity else "",
        }
        flagged = f"({parsed.flagged if parsed else 0:,})"
        rows: list[FormField] = []
        for option in NOTATION:
            name, value = option.name, getattr(reading, option.name)
            if name == "keep_flagged":
                option = replace(option, value_type=switch_type(f"left out {flagged}", f"used {flagged}"))
            applies = name not in _DATED_ONLY or (record and (name != "timestamps" or sub_daily))
            if value or (applies and name not in _ANSWERS_ONLY):
                rows.append(option_row(option, value, partial(self._set_reading, name), shown.get(name, "")))
        return rows

    def max_missing_row(self) -> FormField:
        derived = self.state.derived
        return option_row(
            MAX_MISSING,
            self.state.derivation.max_missing,
            lambda limit: self._change_derivation(max_missing=limit),
            f"{derived.max_missing:g} % of a year's period" if derived else "",
        )

    def _set_reading(self, name: str, value: object) -> None:
        self._change_read_options(**{name: getattr(ReadOptions, name) if value is None else value})

    def _choice_row(self, label: str, name: str, current: str | None, choices: list[Choice]) -> ChoiceField:
        return ChoiceField(label, current or "", choices, partial(self.set_option, name), id=name)

    def _change_read_options(self, **changes: Any) -> None:
        self.change(self.state.with_reading(replace(self.state.reading, **changes)))

    def _change_derivation(self, **changes: Any) -> None:
        self.change(self.state.with_derivation(replace(self.state.derivation, **changes)))
