"""The screen for peaks over a threshold."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from textual.binding import BindingType

from rainbow_tui.engine.applications.peaks.exceedances import parse_separation, separation_text
from rainbow_tui.engine.applications.peaks.levels import METHODS, Peaks, Search, peaks_over_threshold
from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frequency.choices import LABELS
from rainbow_tui.engine.settings import Model, Request
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.command_line import SIMULATION, Command
from rainbow_tui.options.typed import typed_number
from rainbow_tui.tui.screens.applications import fields
from rainbow_tui.tui.screens.applications.base import ApplicationScreen, View, edit_key, record_of, tab_labels
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.widgets.form import ChoiceField, Field, TextField
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.applications import peaks as views
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.numbers import exact


@dataclass(frozen=True)
class Inputs:
    search: Search
    asked: Request = field(default_factory=Request)


class PeaksScreen(ApplicationScreen[Inputs, Peaks]):
    HEADING = "Peaks over threshold"
    HELP = (
        "Yearly maxima waste the second storm of a wet year. This uses every peak above a threshold, one for "
        "each storm or flood, and fits the generalised Pareto distribution to them.\n\n"
        "Too low a threshold lets in ordinary days that bend the fit; too high a one leaves few peaks and "
        "wide intervals. Start from the suggested one, check it on pages 4 and 5, and step it with + and -: "
        "a level that you can rely on changes little."
    )
    VIEWS = (
        View(
            "Plot",
            views.plot_page,
            "The line gives the level that is exceeded on average once in so many years, and the band how "
            "far the true level may lie from it. The points are peaks, and should follow the line.",
        ),
        View(
            "Levels",
            views.table_page,
            "The return period is the average time between peaks above the level. As a year may hold two, "
            "the chance of one in a given year is a little less than one in that period.",
        ),
        View(
            "Mean excess",
            views.excess_page,
            "Each point shows by how much, on average, the peaks exceed that threshold. The model holds from "
            "where the points follow a straight line, within the band. The right end is always ragged.",
        ),
        View(
            "Stability",
            views.stability_page,
            "The model is fitted anew at each threshold. Where it holds, both plots stay level within their "
            "bands. Take the lowest such threshold. The second plot may lie below the first: scroll down.",
        ),
        View("Peaks", views.events_page, "Every peak used, in order of time. Check the largest for errors."),
    )
    TABS = tab_labels(VIEWS)
    BINDINGS: ClassVar[list[BindingType]] = [
        edit_key("t", "Threshold", "Threshold"),
        action("plus,equals_sign", "step_threshold(1)", "Higher", "Next higher threshold", id="higher"),
        action("minus", "step_threshold(-1)", "Lower", "Next lower threshold", id="lower"),
        edit_key("y", "Return periods", "Years"),
        *tab_keys(TABS),
    ]

    def default_inputs(self, document: Document) -> Inputs:
        return Inputs(Search(derivation=fields.numbering_years_as(document)))

    def calculate(self, document: Document, inputs: Inputs, progress: Progress) -> Peaks:
        settings = fields.own_settings(document, Model(), inputs.asked)
        return peaks_over_threshold(
            record_of(document), inputs.search, settings.selection, settings.request, progress
        )

    def whole_page(self, result: Peaks) -> Page:
        return views.whole_page(result)

    def whole_result(self) -> list[Page]:
        return [*super().whole_result(), *([views.events_page(self.result)] if self.result else [])]

    def own_command(self) -> Command:
        search = self.inputs.search
        own = fields.flags(
            threshold=self.result.threshold if self.result else None,
            separation=None if search.separation is None else separation_text(search.separation),
            method=None if search.method == Search.method else search.method,
            return_periods=self.inputs.asked.return_periods,
        )
        arguments = (*own, *fields.derivation_flags(search.derivation))
        return Command("peaks", arguments, ("from_year", "to_year", "exclude", *SIMULATION), "record")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return (
            self.result is not None
            if action == "step_threshold"
            else super().check_action(action, parameters)
        )

    def action_step_threshold(self, by: int) -> None:
        if peaks := self.result:
            beyond = [
                each.threshold for each in peaks.trials[::by] if by * (each.threshold - peaks.threshold) > 0
            ]
            if beyond:
                self._search(threshold=beyond[0])
            else:
                self.notify("That is the end of the thresholds tried. Type another with t.")

    def _search(self, **changes: Any) -> None:
        self.change(search=replace(self.inputs.search, **changes))

    def fields(self) -> list[Field]:
        search, peaks = self.inputs.search, self.result
        derivation = search.derivation
        threshold = "" if search.threshold is None else exact(search.threshold)
        suggested = f" ({exact(peaks.suggested)})" if peaks and peaks.suggested is not None else ""
        separation = "" if search.separation is None else separation_text(search.separation)
        duration = duration_text(derivation.duration) if derivation.duration else ""
        return [
            TextField(
                "Threshold",
                threshold,
                lambda text: self._search(threshold=typed_number(text) if text else None),
                f"Peaks lie above it. Leave it empty for the suggested one{suggested}.",
                threshold or f"suggested{suggested}",
            ),
            TextField(
                "Separation",
                separation,
                lambda text: self._search(separation=parse_separation(text) if text else None),
                "This long at or below the threshold ends a storm, as in 12h or 3d. 0 takes every value "
                "above it as a peak. Empty: 1d for rain, otherwise 5d.",
                separation or "the usual",
            ),
            fields.return_periods_field(self.inputs.asked, lambda asked: self.change(asked=asked)),
            ChoiceField(
                "Method",
                search.method,
                [Choice(name, LABELS["method"][name]) for name in METHODS],
                lambda name: self._search(method=name),
                "L-moments are the steadier with few peaks.",
            ),
            TextField(
                "Duration",
                duration,
                lambda text: self._search(
                    derivation=replace(derivation, duration=parse_duration(text) if text else None)
                ),
                "Peaks of a sliding window, as in 6h or 3d. Leave it empty for one time step.",
                duration or "one time step",
            ),
            fields.months_field(derivation, lambda changed: self._search(derivation=changed)),
            replace(
                fields.gaps_field(derivation, lambda changed: self._search(derivation=changed)),
                hint="A year with more than this missing is left out. Empty: every observed day counts.",
                shown="no limit" if derivation.max_missing is None else "",
            ),
        ]
