"""The flood study, whose inputs are settings of the series, and whose history has an editor."""

from collections.abc import Sequence
from functools import partial

from textual.app import ComposeResult

from rainbow_tui.analyses.design.questions import answering_series, question_answered_by
from rainbow_tui.analyses.flood.options import HISTORY_OPTIONS
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import Remedy
from rainbow_tui.engine.yearly.kinds import series_kind_of, statistic_of
from rainbow_tui.tui.screens.applications.flood_history import ADD_HISTORY_BINDINGS, HistoryEditor
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen
from rainbow_tui.tui.screens.common.next_steps import NextStep, open_series
from rainbow_tui.views.page.blocks import Page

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

    @property
    def sample_name(self) -> str:
        return "usgs-big-sandy"

    def keys_that_lead_on(self) -> Sequence[str]:
        if self.failure is None:
            return "add_flood", "add_threshold"
        # Enter belongs to the editor on its page.
        return ("open_record", "sample_record") if self.tab == _HISTORY_TAB else super().keys_that_lead_on()

    @property
    def _lacks_maxima(self) -> bool:
        return statistic_of(self.app.document.series) not in (None, "max")

    def failure_page(self, failure: RainbowError) -> Page:
        if not self._lacks_maxima:
            return super().failure_page(failure)
        document = self.app.document
        if document.record and document.record.quantity == "rain":
            return Page(failure.title, f"A flood study needs a river's flow, and {document.name} holds rain.")
        kind = series_kind_of(document.series)
        return Page(
            failure.title, f"A flood study needs each year's largest flow, and this series holds {kind}."
        )

    def step_past_failure(self) -> NextStep | None:
        if not (self.failure and self._lacks_maxima):
            return super().step_past_failure()
        document, record = self.app.document, self.app.document.record
        if self.page_spec.has_options or not (record and (question := question_answered_by(record, "max"))):
            return None
        if record.quantity == "rain":
            return NextStep(
                "Get the 100-year storm of this rain", partial(self.app.go_to, "design", None, "wet")
            )
        derive = partial(answering_series, document, question)
        return NextStep("Take each year's highest flow", partial(open_series, self.app, derive))

    def next_step_for(self, wanted: Remedy) -> NextStep | None:
        if wanted.option in (option.name for option in HISTORY_OPTIONS):
            return NextStep("Edit the history", partial(self.action_turn_to, _HISTORY_TAB))
        return super().next_step_for(wanted)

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
