"""The event screen."""

from typing import ClassVar

from textual.binding import BindingType

from rainbow_tui.engine.applications.event import Event, Question, assess_event
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frequency import choices
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.command_line import MODEL, SELECTION, SIMULATION, Command
from rainbow_tui.options.typed import typed_number, typed_numbers, typed_whole
from rainbow_tui.tui.screens.applications.base import ApplicationScreen, View, edit_key, tab_labels
from rainbow_tui.tui.screens.applications.fields import flags, spaced
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.screens.common.wording import AFTER_IMPORT
from rainbow_tui.tui.screens.frequency.fields import AnalysisFields
from rainbow_tui.tui.widgets.form import ActionField, ChoiceField, Field, TextField
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.applications import event as views
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.numbers import exact


class EventScreen(ApplicationScreen[Question, Event]):
    HEADING = "Event"
    HELP = (
        "Type a value (e) or a year (y) to see how rare it is. The return period is the average number of "
        "years between two values as high, or as low for a value under the median. From 6 years an event is "
        "abnormal, from 10 very abnormal, from 30 exceptional and from 100 very exceptional.\n\n"
        "The answer hangs on the model, which is that of the frequency analysis. Quote the interval: a short "
        "record cannot tell a 50-year event from a 500-year one."
    )
    VIEWS = (
        View(
            "Plot",
            views.plot_page,
            "The event is marked on the line of the fitted model, among the years observed. If the points "
            "near it leave the line, try another distribution (d) or transformation (t).",
        ),
        View(
            "Risk",
            views.table_page,
            "The risk is the chance of at least one such event while a project lasts. It is higher than most "
            "people expect: a 100-year flood has about 40 chances in 100 of coming within 50 years.",
        ),
    )
    TABS = tab_labels(VIEWS)
    USES_RECORD = False
    FLAG_ROWS = AFTER_IMPORT
    BINDINGS: ClassVar[list[BindingType]] = [
        edit_key("e", "Value", "Value"),
        edit_key("y", "Year", "Year"),
        action("d", "step('distribution')", "Distribution", "Next distribution", id="next_distribution"),
        action("t", "step('transform')", "Transform", "Next transformation", id="next_transform"),
        *tab_keys(TABS),
    ]

    def default_inputs(self, document: Document) -> Question:
        years = [year for year, _ in document.series.observed]
        return Question(year=years[-1] if years else document.series.first_year)

    def inputs_hang_on(self, document: Document) -> object:
        return document.series.first_year, document.series.values

    def calculate(self, document: Document, inputs: Question, progress: Progress) -> Event:
        return assess_event(document.series, document.settings, inputs, progress)

    def whole_page(self, result: Event) -> Page:
        return views.whole_page(result)

    def own_command(self) -> Command:
        asked = self.inputs
        value = () if asked.value is None else (exact(asked.value),)
        others = flags(
            year=asked.year, tail=asked.tail, lifetime=asked.lifetime, return_periods=asked.risk_periods
        )
        return Command("event", (*value, *others), (*SELECTION, *MODEL, *SIMULATION))

    def action_step(self, field: choices.Field) -> None:
        AnalysisFields(self.app).step(field, 1)

    def fields(self) -> list[Field]:
        asked, series = self.inputs, self.app.document.series
        value, year = "" if asked.value is None else exact(asked.value), str(asked.year or "")
        return [
            TextField(
                "Value",
                value,
                lambda text: self.change(value=typed_number(text), year=None),
                f"The value to judge, in {series.unit or 'the unit of the series'}.",
                value or "that of the year",
            ),
            TextField(
                "Year",
                year,
                lambda text: self.change(year=typed_whole(text), value=None),
                f"Judge the value of this year, from {series.first_year} to {series.last_year}.",
                year or "-",
            ),
            ChoiceField(
                "Side",
                asked.tail or "",
                [Choice("", "where the value lies"), Choice("high", "high"), Choice("low", "low")],
                lambda tail: self.change(tail=tail or None),
                "Whether the return period is of higher or of lower values.",
            ),
            TextField(
                "Lifetime (years)",
                str(asked.lifetime),
                lambda text: self.change(lifetime=typed_whole(text)),
                "How long the project must last. Page 3 gives the risk over that time.",
            ),
            TextField(
                "Return periods",
                spaced(asked.risk_periods),
                lambda text: self.change(risk_periods=typed_numbers(text)),
                "The other events in the risk table, in years, as in 20 200.",
                spaced(asked.risk_periods) or "the usual ones",
            ),
            ActionField(
                "Model",
                choices.model_label(self.result.analysis.model) if self.result else "",
                lambda: self.app.open_place("frequency_1"),
                "Shared with the frequency analysis. Enter goes there, and Escape comes back.",
            ),
        ]
