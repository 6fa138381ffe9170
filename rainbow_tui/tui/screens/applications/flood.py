"""The flood study, whose inputs are settings of the series, and whose history has an editor."""

from textual.app import ComposeResult

from rainbow_tui.analyses.flood.options import HISTORY_OPTIONS
from rainbow_tui.engine.messages import Remedy
from rainbow_tui.tui.screens.applications.flood_history import ADD_HISTORY_BINDINGS, HistoryEditor
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen

_HISTORY_TAB = 3


class FloodScreen(AnalysisScreen):
    BINDINGS = [*ADD_HISTORY_BINDINGS]

    def __init__(self, tab: int | None = None) -> None:
        super().__init__(tab)
        self.editor = HistoryEditor(lambda flood: self.change_options(vars(flood)))
        self.editor.display = False

    def body(self) -> ComposeResult:
        yield from (self.tab_bar, self.form, self.editor, self.view)

    def show_current_tab(self) -> None:
        super().show_current_tab()
        self.editor.display = self.tab == _HISTORY_TAB
        self.editor.redraw()
        if self.editor.display:
            self.view.can_focus = False
            self.set_focus(self.editor)

    def spell_remedy(self, wanted: Remedy) -> str:
        if wanted.option in (option.name for option in HISTORY_OPTIONS):
            return f"the editor on page {_HISTORY_TAB + 1}"
        return super().spell_remedy(wanted)

    def action_add_flood(self) -> None:
        self.action_turn_to(_HISTORY_TAB)
        self.editor.action_add_flood()

    def action_add_threshold(self) -> None:
        self.action_turn_to(_HISTORY_TAB)
        self.editor.action_add_threshold()
