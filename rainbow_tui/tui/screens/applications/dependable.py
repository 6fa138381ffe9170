"""The screens for dependable values through the year, and for return levels by season."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from textual.binding import BindingType

from rainbow_tui.engine.applications.dependable import (
    STEPS,
    Dependable,
    Division,
    dependable_values,
    parse_seasons,
    step_refusal,
)
from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES
from rainbow_tui.engine.dated.derivation import STATISTICS, Derivation
from rainbow_tui.engine.dated.periods import SEASONS, duration_text, months_label, parse_duration
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frequency.choices import LABELS
from rainbow_tui.engine.settings import Model, Request
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.command_line import SELECTION, SIMULATION, Command
from rainbow_tui.options.typed import typed_numbers
from rainbow_tui.tui.screens.applications import fields
from rainbow_tui.tui.screens.applications.base import ApplicationScreen, View, edit_key, record_of, tab_labels
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.widgets.form import ChoiceField, Field, TextField
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.applications import dependable as views
from rainbow_tui.views.page.blocks import Page


@dataclass(frozen=True)
class Inputs:
    division: Division
    model: Model = field(default_factory=Model)
    asked: Request = field(default_factory=Request)


class DependableScreen(ApplicationScreen[Inputs, Dependable]):
    HEADING = "Dependable rainfall"
    HELP = (
        "Every period of the year gets a frequency analysis of its own. The dry value is reached four years "
        "in five, the normal one every other year and the humid one a year in five. Plan on the dry value "
        "where a shortage is costly. A decade is ten days here. Evapotranspiration works too: open that "
        "column of the file.\n\n"
        "p chooses months, decades, weeks or pentads, or seasons with their return levels. Each period takes "
        "the usual model for its kind of values unless they speak against it; page 1 lets you impose one. "
        "The years and the nil value are those under Settings."
    )
    VIEWS = (
        View("Chart", views.chart_page, "The wider the lines lie apart, the less one year is like another."),
        View(
            "Table",
            views.table_page,
            "nil means no rain, or no more than the nil value. Where it rained in too few years for a model, "
            "the row says 'as observed' and is read from the ranked years. About one period in twenty fails "
            "the test of fit by chance; a run of them calls for another distribution.",
        ),
        View(
            "Intervals",
            views.limits_page,
            "The record is only a sample, so each true value may lie anywhere from lower to upper.",
            simulated=True,
        ),
    )
    TABS = tab_labels(VIEWS)
    ESTIMATES_FIRST = True
    STEP: ClassVar[str | None] = None
    BINDINGS: ClassVar[list[BindingType]] = [
        edit_key("p", "Periods", "Periods"),
        edit_key("e", "Exceedance (%)", "Percents"),
        edit_key("y", "Return periods", "Years"),
        *tab_keys(TABS),
    ]

    def default_inputs(self, document: Document) -> Inputs:
        derivation, source = fields.numbering_years_as(document), document.source
        if source and source.record and source.record.quantity == "unknown":
            derivation = replace(derivation, statistic=document.series.statistic)
        return Inputs(Division(self.STEP, derivation=derivation))

    def calculate(self, document: Document, inputs: Inputs, progress: Progress) -> Dependable:
        settings = fields.own_settings(document, inputs.model, inputs.asked)
        return dependable_values(record_of(document), inputs.division, settings, progress)

    def whole_page(self, result: Dependable) -> Page:
        return views.whole_page(result)

    def own_command(self) -> Command:
        division, model, asked = self.inputs.division, self.inputs.model, self.inputs.asked
        own = fields.flags(
            step=self._step,
            seasons=",".join(f"{months[0]}-{months[-1]}" for months in division.seasons),
            distribution=model.distribution,
            transform=None if model.transform == "none" else model.transform,
            exceedance=asked.exceedance,
            return_periods=asked.return_periods,
        )
        arguments = (*own, *fields.derivation_flags(division.derivation))
        return Command("dependable", arguments, (*SELECTION, *SIMULATION), "record")

    @property
    def _step(self) -> str:
        return self.inputs.division.step or (self.result.step if self.result else "decade")

    def _divide(self, **changes: Any) -> None:
        self.change(division=replace(self.inputs.division, **changes))

    def _derive(self, derivation: Derivation) -> None:
        self._divide(derivation=derivation)

    def fields(self) -> list[Field]:
        model, asked = self.inputs.model, self.inputs.asked
        percents = fields.spaced(asked.exceedance)
        return [
            *self._period_fields(),
            TextField(
                "Exceedance (%)",
                percents,
                lambda text: self.change(asked=Request(typed_numbers(text))),
                "The share of years that reach the value, as in 75 50 25. Leave it empty for the usual ones.",
                percents or ("-" if asked.return_periods else "the usual ones"),
            ),
            fields.return_periods_field(asked, lambda asked: self.change(asked=asked)),
            fields.distribution_field(
                model,
                "automatic",
                "One for all periods, or the usual one for each.",
                lambda m: self.change(model=m),
            ),
            ChoiceField(
                "Transformation",
                model.transform,
                [Choice(name, label) for name, label in LABELS["transform"].items()],
                lambda name: self.change(model=replace(model, transform=name)),
                "With no distribution chosen, a transformation goes with the normal one.",
            ),
            fields.gaps_field(self.inputs.division.derivation, self._derive),
        ]

    def _period_fields(self) -> list[Field]:
        division, source = self.inputs.division, self.app.document.source
        derivation, record = division.derivation, source.record if source else None
        duration = duration_text(derivation.duration) if derivation.duration else ""
        statistics = {str(name): name for name in STATISTICS}
        seasons = TextField(
            "Seasons",
            ", ".join(map(months_label, division.seasons or SEASONS.values())),
            lambda text: self._divide(seasons=parse_seasons(text) if text else ()),
            "As in dec-feb, mar-may, jun-aug, sep-nov. Leave it empty for the Indian seasons.",
        )
        window = TextField(
            "Duration",
            duration,
            lambda text: self._derive(replace(derivation, duration=parse_duration(text) if text else None)),
            "A sliding window, as in 3d. Leave it empty for one time step.",
            duration or "one time step",
        )
        return [
            ChoiceField(
                "Periods",
                self._step,
                [Choice(step, f"{step}s", step_refusal(record, step) if record else None) for step in STEPS],
                lambda step: self._divide(step=step, seasons=()),
                "A decade is ten days and a pentad five. Seasons come with the whole year.",
            ),
            *[seasons] * (self._step == "season"),
            ChoiceField(
                "Value of a period",
                derivation.statistic or "",
                [Choice(name, label) for name, label in ({"": "the usual"} | STATISTIC_NAMES).items()],
                lambda name: self._derive(replace(derivation, statistic=statistics.get(name), duration=None)),
                "Rain and evaporation are added up. Choose maximum for the heaviest day.",
            ),
            *[window] * (derivation.statistic in ("max", "min")),
        ]


class SeasonsScreen(DependableScreen):
    HEADING = "Seasons"
    FIRST_TAB = 2
    STEP = "season"
