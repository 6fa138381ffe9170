"""Whether the record can be used whole."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.binding import BindingType

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.homogeneity.pages import VIEWS, homogeneity_page
from rainbow_tui.analyses.homogeneity.spec import SPEC
from rainbow_tui.analyses.starting import starting_values
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.yearly.homogeneity import Homogeneity
from rainbow_tui.engine.yearly.selection import period_of
from rainbow_tui.inputs.command_line import Command, settings_command
from rainbow_tui.inputs.sources import OpenInput
from rainbow_tui.tui.screens.common.result import with_spare_rows_filled
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen, tab_keys
from rainbow_tui.tui.screens.settings import SettingsScreen
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.blocks import Page

_TITLES = [title for title, _ in VIEWS.values()]
_READING = {
    "deviations": (
        "The curve adds up each year's departure from the mean. It climbs through wet years and falls "
        "through dry ones, so a sharp peak or trough marks the year after which the mean changed. If the "
        "curve stays between the 95 % lines, chance alone can explain it. The sum is divided by the "
        "standard deviation s and by √n, so that the lines suit any unit."
    ),
    "tests": (
        "Each test looks for a break (a sudden shift), a trend (a steady drift) or dependence (one year "
        "resembling the last). p is the chance of so strong a sign in a sound record: below 0.05 the test "
        "rejects the record at 95 %. Among so many tests one often rejects by chance, so go by the first "
        "sentence, which weighs them together.\n\n"
        "SNHT is the standard normal homogeneity test, the most watchful near the ends of the record. Sen's "
        "slope is the typical change from one year to the next."
    ),
    "periods": (
        "The record is cut where a break is most likely, and each part is drawn with its mean. Some cut is "
        "always the most likely: it matters only if the first sentence says that the mean shifts."
    ),
}


class HomogeneityScreen(TabbedScreen):
    HEADING = "Homogeneity"
    TABS = _TITLES
    BINDINGS: ClassVar[list[BindingType]] = [
        action("p", "split", "Split here", "Split the record at the break year, in Settings"),
        action("f", "frequency", "Fit", "Go on to the frequency analysis"),
        action("v", "design", "Design values", "Go on to the design values"),
        *tab_keys(_TITLES),
    ]

    def __init__(self, tab: int = 0) -> None:
        super().__init__(tab)
        self.answer: Answer[Homogeneity] | None = None

    def help_text(self) -> str:
        return (
            "A frequency analysis assumes that all years come from the same climate, gauge and catchment. "
            f"A record like that is called homogeneous.\n\n{_READING[list(VIEWS)[self.tab]]}\n\n"
            "If the record is homogeneous, go on to the frequency analysis. If it has a break, look for the "
            "cause (a moved gauge, a dam), split it, and analyse the period that matches today."
        )

    def document_changed(self) -> None:
        self.answer = None
        self.load()

    def load(self) -> None:
        document, known, view = self.app.document, self.answer, list(VIEWS)[self.tab]

        given = AnalysisContext(OpenInput(document), SPEC.options, starting_values(SPEC, document, {}))
        height = self.app.size.height

        def test(_: Progress) -> tuple[Answer[Homogeneity], Page]:
            answer = known or Answer(SPEC, given)
            page = partial(homogeneity_page, answer.result)
            return answer, answer.checked(
                with_spare_rows_filled(page(view), partial(page, "periods"), height)
            )

        def show(result: tuple[Answer[Homogeneity], Page]) -> None:
            self.answer = result[0]
            self.show_page(result[1])

        self.work(test, show, failed=self.show_failure, label="Testing", hold_keys=True)

    def command(self) -> Command:
        return settings_command("homogeneity", self.app.document, SPEC.options)

    def whole_result(self) -> Sequence[Page]:
        return self.answer.pages if self.answer else super().whole_result()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.answer is not None if action == "split" else super().check_action(action, parameters)

    def action_frequency(self) -> None:
        self.app.go_to("frequency")

    def action_design(self) -> None:
        self.app.go_to("design")

    def action_split(self) -> None:
        if self.answer is None:
            return
        record = self.answer.result
        series, settings, year = self.app.document.series, self.app.document.settings, record.break_year
        selection, found = settings.selection, not record.homogeneous
        if selection.split_year is not None and selection.part != "whole":
            # It is this part that was tested, so it is this part that is split.
            first, last = period_of(series, selection)
            selection = replace(selection, from_year=first, to_year=last)
        selection = replace(selection, split_year=year, part="second" if found else "whole")
        self.app.push_screen(SettingsScreen(at="part"))
        self.app.change_settings(replace(settings, selection=selection))
        chosen = "using the later period" if found else "no break found, using all years"
        self.notify(f"Split after {year}: {chosen}. Left and Right choose.")
