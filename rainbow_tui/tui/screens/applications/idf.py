"""The screen for IDF and DDF curves."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, ClassVar

from textual.binding import BindingType

from rainbow_tui.engine.applications.idf import CORRECTIONS, Idf, idf_curves
from rainbow_tui.engine.applications.maxima import (
    SKIP,
    Durations,
    UnclearColumnsError,
    duration_in_name,
    find_maxima,
    parse_durations,
)
from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.settings import Model, Request
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.read_options import Source
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.applications import load_data, read_rain_or_maxima
from rainbow_tui.jobs.command_line import SELECTION, SIMULATION, Command
from rainbow_tui.tui.screens.applications import fields
from rainbow_tui.tui.screens.applications.base import ApplicationScreen, View, edit_key, record_of, tab_labels
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.widgets.form import ChoiceField, Field, TextField
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.applications import idf as views
from rainbow_tui.views.page.blocks import Page


@dataclass(frozen=True)
class Inputs:
    durations: Durations
    correction: str = "none"
    model: Model = field(default_factory=Model)
    asked: Request = field(default_factory=Request)


def _read_table(source: Source) -> Record | dict[str, Series]:
    return read_rain_or_maxima(load_data(source.path, source.reading.sheet), source.reading)


class IdfScreen(ApplicationScreen[Inputs, Idf]):
    HEADING = "IDF curves"
    HELP = (
        "For each duration the heaviest rain of every year is taken, and a distribution is fitted to those "
        "maxima. This needs a daily or finer record, or a table of yearly maxima with a column for each "
        "duration: open any one column of it.\n\n"
        "A gauge that is read at fixed times cuts storms in two, so its maxima are too low: by about an "
        "eighth where the duration is a single reading. The correction on page 1 makes up for that."
    )
    VIEWS = (
        View(
            "IDF",
            partial(views.curves_page, measure="intensity"),
            "Each line is one return period. To size a drain, go to the time that water needs to reach it "
            "from the far end of its catchment, and read the intensity. Both scales are logarithmic.",
        ),
        View(
            "DDF",
            partial(views.curves_page, measure="depth"),
            "The same curves as the depth that falls in the whole duration, as needed to size a storage.",
        ),
        View(
            "Table",
            views.grids_page,
            "A longer spell cannot hold less rain than a shorter one. Where the fits said so, the depth was "
            "raised and is marked ^.",
        ),
        View(
            "Intervals",
            views.rows_page,
            "The true value may lie anywhere from Lower to Upper. Quote both with the value.",
        ),
        View(
            "Formula",
            views.fits_page,
            "The formula gives the intensity between the durations of the table. Its error is its distance "
            "from the table, and comes on top of the intervals. Do not use it outside its range.",
        ),
    )
    TABS = tab_labels(VIEWS)
    BINDINGS: ClassVar[list[BindingType]] = [
        edit_key("e", "Durations", "Durations"),
        edit_key("y", "Return periods", "Years"),
        *tab_keys(TABS),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._read_table = lru_cache(1)(_read_table)
        self._columns: tuple[str, ...] = ()

    def default_inputs(self, document: Document) -> Inputs:
        return Inputs(Durations(derivation=fields.numbering_years_as(document)))

    def calculate(self, document: Document, inputs: Inputs, progress: Progress) -> Idf:
        source = document.source
        content = self._read_table(source) if source and source.record is None else {}
        self._columns = tuple(content) if isinstance(content, Mapping) and len(content) > 1 else ()
        if isinstance(content, Mapping) and self._columns:
            content = {name: replace(s, unit=s.unit or document.series.unit) for name, s in content.items()}
        else:
            content = record_of(document, ", or a table of maxima by duration")
        settings = fields.own_settings(document, inputs.model, inputs.asked)
        return idf_curves(find_maxima(content, inputs.durations), settings, inputs.correction, progress)

    def failed(self, error: Exception) -> None:
        if not isinstance(error, UnclearColumnsError):
            super().failed(error)
            return
        unclear = [name for name in self._columns if not self._duration_of(name)]
        question = (
            f"Which duration is in each of these columns: {', '.join(unclear)}? Press Enter on its row."
        )
        super().failed(RainbowError(question))
        self.action_turn_to(0)
        self.form.go_to(f"Column {unclear[0]}")

    def whole_page(self, result: Idf) -> Page:
        return views.whole_page(result)

    def own_command(self) -> Command:
        inputs, durations = self.inputs, self.inputs.durations
        own = fields.flags(
            durations=",".join(map(duration_text, durations.wanted)),
            columns=",".join(f"{name}={self._duration_of(name)}" for name in durations.columns),
            correction=None if inputs.correction == "none" else inputs.correction,
            gauge_step=duration_text(durations.gauge_step) if durations.gauge_step else None,
            distribution=inputs.model.distribution,
            return_periods=inputs.asked.return_periods,
        )
        arguments = (*own, *fields.derivation_flags(durations.derivation))
        return Command("idf", arguments, (*SELECTION, *SIMULATION), "record")

    def _duration_of(self, column: str) -> str:
        """Empty while it is not known."""
        given = self.inputs.durations.columns
        minutes = given.get(column, duration_in_name(column))
        return duration_text(minutes) if minutes else SKIP * (column in given)

    def _want(self, **changes: Any) -> None:
        self.change(durations=replace(self.inputs.durations, **changes))

    def _name_column(self, column: str, text: str) -> None:
        minutes = None if text == SKIP else parse_duration(text)
        self._want(columns={**self.inputs.durations.columns, column: minutes})

    def fields(self) -> list[Field]:
        inputs, durations = self.inputs, self.inputs.durations
        wanted = ", ".join(map(duration_text, durations.wanted))
        return [
            TextField(
                "Durations",
                wanted,
                lambda text: self._want(wanted=parse_durations(text)),
                "As in 30min, 1h, 6h, 2d. Leave it empty for the usual ones, or all of a table.",
                wanted or ("all columns" if self._columns else "the usual ones"),
            ),
            fields.return_periods_field(inputs.asked, lambda asked: self.change(asked=asked)),
            fields.distribution_field(
                inputs.model,
                "Gumbel",
                "Fitted to the maxima of each duration.",
                lambda m: self.change(model=m),
            ),
            ChoiceField(
                "Correction",
                inputs.correction,
                [Choice(name, name if name == "none" else name.title()) for name in CORRECTIONS],
                lambda name: self.change(correction=name),
                "For a gauge read at fixed times. One reading: Weiss adds 14 %, Hershfield 13 %.",
            ),
            *(self._table_fields() if self._columns else self._record_fields()),
        ]

    def _record_fields(self) -> list[Field]:
        derivation = self.inputs.durations.derivation
        return [
            row(derivation, lambda changed: self._want(derivation=changed))
            for row in (fields.months_field, fields.gaps_field)
        ]

    def _table_fields(self) -> list[Field]:
        minutes = self.inputs.durations.gauge_step
        step = TextField(
            "Gauge read every",
            duration_text(minutes) if minutes else "",
            lambda text: self._want(gauge_step=parse_duration(text) if text else None),
            "Only for the correction, as in 1d. Shorter durations are taken as they are.",
            duration_text(minutes) if minutes else "not known",
        )
        columns = [
            TextField(
                f"Column {name}",
                self._duration_of(name),
                partial(self._name_column, name),
                f"The duration of its maxima, as in 10min, 6h or 1d; or {SKIP}.",
                self._duration_of(name) or "?",
            )
            for name in self._columns
        ]
        return [step, *columns]
