"""The homogeneity tests, with keys that split the record or lead on to the analyses."""

from dataclasses import replace

from rainbow_tui.analyses.homogeneity.spec import SPEC
from rainbow_tui.engine.yearly.homogeneity import Homogeneity
from rainbow_tui.engine.yearly.selection import selected_period
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen, tab_labels
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.screens.settings import SettingsScreen
from rainbow_tui.tui.widgets.keys import action


class HomogeneityScreen(AnalysisScreen):
    SPEC = SPEC
    HEADING = SPEC.title
    TABS = tab_labels(SPEC)
    BINDINGS = [
        action("p", "split", "Split here", "Split the record at the break year, in Settings"),
        action("f", "go_to('frequency')", "Fit", "Go on to the frequency analysis"),
        action("v", "go_to('design')", "Design values", "Go on to the design values"),
        *tab_keys(TABS),
    ]
    exports_failure = True

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.answer is not None if action == "split" else super().check_action(action, parameters)

    def action_go_to(self, name: str) -> None:
        """Leave this screen for the one of that name."""
        self.app.go_to(name)

    def action_split(self) -> None:
        """Split the record at its likeliest break, and open Settings to choose a period."""
        assert self.answer
        record: Homogeneity = self.answer.result
        series, settings, year = self.app.document.series, self.app.document.settings, record.break_year
        selection, has_break = settings.selection, not record.is_homogeneous
        if selection.split_year is not None and selection.part != "whole":
            # It is this part that was tested, so it is this part that is split.
            first, last = selected_period(series, selection)
            selection = replace(selection, from_year=first, to_year=last)
        selection = replace(selection, split_year=year, part="second" if has_break else "whole")
        self.app.push_screen(SettingsScreen(at="part"))
        self.app.change_settings(replace(settings, selection=selection))
        chosen = "using the later period" if has_break else "no break found, using all years"
        self.notify(f"Split after {year}: {chosen}. Left and Right choose.")
