"""The rows of the import screen: what was understood, and how to correct it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES, steps_in, with_usual_period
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
    parse_step,
    step_label,
    step_text,
)
from rainbow_tui.files.read_options import CHOICES
from rainbow_tui.jobs.importing import Import
from rainbow_tui.tui.screens.common.typed import typed_number
from rainbow_tui.tui.widgets.dialogs import Dialog, Prompt
from rainbow_tui.tui.widgets.form import ChoiceField, Field, TextField
from rainbow_tui.tui.widgets.options import Option

_OTHER = "other"
_CHOICE_ROWS = {
    "quantity": ("Quantity", "What was measured. Rain is added up over a period; flows and levels are not."),
    "absent": ("Absent rows", "Whether a day that the file skips was dry, or is unknown."),
    "timestamps": ("Times of day", "Whether a value at 09:00 is for the step before that time, or after it."),
    "date_order": ("Date order", "Whether 03/04 is 3 April or 4 March."),
    "decimal": ("Decimal mark", "Whether decimals follow a point or a comma."),
    "duplicates": ("Duplicates", "What to do where one date has two different values."),
}
_PERIODS: dict[str, dict[str, Any]] = {
    "Whole year": {"year_start": 1},
    **{name: {"months": (number,)} for number, name in enumerate(MONTH_NAMES, 1)},
    **{
        f"{name.title()} in India, {months_label(months)}": {"months": months}
        for name, months in SEASONS.items()
    },
    **{f"Water year from {name}": {"year_start": number} for number, name in enumerate(MONTH_NAMES[1:], 2)},
    **{f"Decade {days.label}": {"days": days} for days in PARTS_OF_YEAR["decade"]},
}


def answer_options(option: str, choices: Sequence[str]) -> list[Option]:
    """The choices of a question, each with its meaning."""
    meanings = {
        **CHOICES,
        "statistic": {name: f"each year's {word}" for name, word in STATISTIC_NAMES.items()},
        "year_start": {str(number): name for number, name in enumerate(MONTH_NAMES, 1)},
        "missing": dict.fromkeys(choices, "yes, read it as missing"),
    }.get(option, {})
    return [Option(choice, choice, detail=meanings.get(choice, "")) for choice in choices]


@dataclass(frozen=True)
class ImportFields:
    state: Import
    change: Callable[[Import], None]
    ask: Callable[[Dialog], object]

    def set(self, option: str, text: str) -> None:
        """One option of the reading or the derivation, from the word for it. No word: the reader decides."""
        reading, derivation = self.state.reading, self.state.derivation
        if option == "statistic":
            keeps = derivation.duration if text in ("max", "min") else None
            self._derive(statistic=text or None, duration=keeps)
        elif option == "year_start":
            self._derive(year_start=int(text))
        elif option == "missing":
            self._read(missing=(*reading.missing, text))
        elif option == "time_step":
            self._read(time_step=parse_step(text) if text else None)
        elif option in ("sheet", "column") and self.state.understood:
            # What was said of one column is not true of another.
            stale = ("unit", "quantity", *(("column", "station") if option == "sheet" else ()))
            self._read(**dict.fromkeys(stale) | {option: text})
        else:
            self._read(**{option: text or None})

    def series_rows(self) -> list[Field]:
        file, understood, reading = self.state.file, self.state.understood, self.state.reading
        rows: list[Field] = []
        if file:
            station = (understood and understood.station) or reading.station
            column = (understood and understood.column) or reading.column
            for option, names, current in (
                ("sheet", file.sheets, file.sheet),
                ("station", file.stacked_stations, station),
                ("column", file.columns, column),
            ):
                if len(names) > 1 or option == "column":
                    rows.append(self._choice(option.title(), option, current, [Option(n, n) for n in names]))
        if self.state.record:
            rows += [self.statistic(), self.period()]
            rows += [self.duration()] if isinstance(self.state.record.step, int) else []
        elif understood and self.state.series:
            options = [Option(name, f"yearly {word}") for name, word in STATISTIC_NAMES.items()]
            current = self.state.series.statistic
            rows.append(
                self._choice("Values are", "statistic", current, [Option("", "not stated"), *options])
            )
        return rows

    def statistic(self) -> Field:
        options = [Option(name, STATISTIC_NAMES[name]) for name in STATISTICS]
        current = self.state.series.statistic if self.state.series else self.state.derivation.statistic
        return self._choice("Statistic", "statistic", current, options)

    def period(self) -> Field:
        record, derivation = self.state.record, self.state.derivation
        derivation = with_usual_period(record, derivation) if record else derivation
        label = derivation.period_label
        periods = {
            name: period
            for name, period in _PERIODS.items()
            if not (record and record.step == "month" and "days" in period)
        }
        current = next(
            (name for name, period in periods.items() if Derivation(**period).period_label == label), label
        )

        def use(period: dict[str, Any]) -> None:
            self._derive(**{"months": (), "days": None, "year_start": None} | period)

        def typed(text: str) -> None:
            is_days = re.search(r"\d ?[a-z]", text.lower())
            use({"days": parse_days(text)} if is_days else {"months": parse_months(text)})

        def choose(name: str) -> None:
            if name == _OTHER:
                hint = "Months, such as 6-9, nov-mar or 12,1,2. Or days, such as 15jun-30sep."
                self.ask(Prompt("Period", typed, hint=hint))
            elif name in periods:
                use(periods[name])

        options = [Option(name, name) for name in dict.fromkeys((*periods, current))]
        options.insert(1, Option(_OTHER, "Other months or days..."))
        return ChoiceField("Period", current, options, choose)

    def duration(self) -> Field:
        record, derivation = self.state.record, self.state.derivation
        assert record is not None

        def use(text: str) -> None:
            minutes = parse_duration(text + "d" * (text.isdecimal() and record.step == DAY)) if text else None
            if minutes:
                steps_in(record, minutes)
            keeps = derivation.statistic if not minutes or derivation.statistic == "min" else "max"
            self._derive(duration=minutes, statistic=keeps)

        kind = "total" if is_depth(record.quantity) else "mean"
        hint = (
            f"Takes each year's extreme {kind} over a sliding window, such as 6h or 3d. Empty: one time step."
        )
        value = duration_text(derivation.duration) if derivation.duration else ""
        extreme = self.state.series and self.state.series.statistic in ("max", "min")
        return TextField(
            "Duration", value, use, hint, value or (step_text(record.step) if extreme else "none")
        )

    def reading_rows(self) -> list[Field]:
        reading, record, understood = self.state.reading, self.state.record, self.state.understood
        unit = understood.content.unit if understood else reading.unit or ""
        step = step_text(reading.time_step) if reading.time_step else ""
        found_step = step_label(record.step) if record else "one value a year" if understood else ""
        flagged = understood.flagged if understood else 0
        rows: list[Field] = [
            TextField(
                "Unit",
                reading.unit or "",
                lambda text: self.set("unit", text),
                "The unit of the file's values, such as mm, in, 0.1 mm or m3/s. Empty: as the file says.",
                unit or "not stated",
            ),
            TextField(
                "Time step",
                step,
                lambda text: self.set("time_step", text),
                "Such as 15min, 1h, 1d, decade or month; finer values are gathered. Empty: as found.",
                found_step,
            ),
            TextField(
                "Missing codes",
                " ".join(reading.missing),
                lambda text: self._read(missing=tuple(text.split())),
                "Further codes for a missing value, with spaces between them.",
                " ".join((*reading.missing, "and the usual"))
                if reading.missing
                else "the usual: blank, NA, -999",
            ),
            ChoiceField(
                "Flagged values",
                "keep" * reading.keep_flagged,
                [Option("", f"left out ({flagged:,})"), Option("keep", f"used ({flagged:,})")],
                lambda name: self._read(keep_flagged=bool(name)),
                "Values that failed the weather service's quality check, or that cannot be real.",
            ),
        ]
        for option, (label, hint) in _CHOICE_ROWS.items():
            given = getattr(reading, option)
            dated_only = option in ("quantity", "absent", "timestamps", "date_order")
            sub_daily = record and isinstance(record.step, int) and record.step < DAY
            if given or not dated_only or (record and (option != "timestamps" or sub_daily)):
                found = f"{record.quantity}, " if record and option == "quantity" and not given else ""
                options = [Option("", f"{found}as found"), *answer_options(option, list(CHOICES[option]))]
                rows.append(replace(self._choice(label, option, given, options), hint=hint))
        return rows

    def limit(self) -> Field:
        derived, given = self.state.derived, self.state.derivation.max_missing
        return TextField(
            "Most missing",
            "" if given is None else f"{given:g}",
            lambda text: self._derive(max_missing=typed_number(text.rstrip("% ")) if text else None),
            "A year with a larger percent of its period missing is left out. Empty: 0 for totals, else 10.",
            f"{derived.limit:g} % of a year's period" if derived else "",
        )

    def _choice(self, label: str, option: str, current: str | None, options: Sequence[Option]) -> ChoiceField:
        return ChoiceField(label, current or "", options, lambda name: self.set(option, name))

    def _read(self, **changes: Any) -> None:
        self.change(self.state.read_as(replace(self.state.reading, **changes)))

    def _derive(self, **changes: Any) -> None:
        self.change(self.state.derived_as(replace(self.state.derivation, **changes)))
