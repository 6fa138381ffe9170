"""RAINBOW's frequency analysis: the six pages of `fit`, and `compare` as the seventh."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from textual.binding import BindingType

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.analyses.compare.compute import ModelCandidate, rerank
from rainbow_tui.analyses.compare.spec import RANK_BY
from rainbow_tui.analyses.compare.spec import SPEC as COMPARE
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import PageSpec
from rainbow_tui.analyses.fit.spec import SPEC as FIT
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency import choices
from rainbow_tui.engine.frequency.goodness import rejecting_tests
from rainbow_tui.engine.messages import ANALYSIS, Remedy
from rainbow_tui.engine.numerics.special import scipy_special
from rainbow_tui.engine.settings import RECOMMENDED, Model
from rainbow_tui.options.model import MODEL
from rainbow_tui.options.option import OptionValues
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen, screen_of
from rainbow_tui.tui.screens.common.destinations import FREQUENCY_PAGES, directions_to_screen
from rainbow_tui.tui.screens.common.next_steps import NextStep
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.screens.common.result import SIMULATING
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.screens.frequency.model_chooser import ModelChooser
from rainbow_tui.tui.widgets.form import FormField, open_field
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.blocks import Page

_PAGES = (*screen_of(FIT).pages, *screen_of(COMPARE).pages)
_PLOT_TAB, _TABLE_TAB, _COMPARE_TAB = 1, 3, 6


def _next_and_previous_keys(key: str, field: str, name: str) -> list[BindingType]:
    """Bind a letter to the next choice of a field of the model, and its capital to the one before."""
    label, forward, back = field.title(), f"step_model('{field}', 1)", f"step_model('{field}', -1)"
    return [
        action(key, forward, label, f"Next {name}", id=f"next_{field}"),
        action(key.upper(), back, label, f"Previous {name}", show=False, id=f"previous_{field}"),
    ]


class FrequencyScreen(AnalysisScreen):
    SPEC = FIT
    HEADING = FIT.title
    TABS = tuple(page.label for page in _PAGES)
    BINDINGS = [
        action("enter", "adopt", "Adopt", "Adopt the marked model"),
        action("e", "edit('exceedance')", "Percents", "Set the rows of the table as exceedance in percent"),
        action("y", "edit('return_periods')", "Years", "Set the rows of the table as return periods"),
        action("o", "rank", "Order", "Rank the models by another column"),
        action("space", "mark", "Mark", "Mark a model, to overlay its curve"),
        action("v", "next_view", "View", "Another view of this page"),
        *_next_and_previous_keys("d", "distribution", "distribution"),
        *_next_and_previous_keys("t", "transform", "transformation"),
        action(
            "m", "step_model('method', 1)", "Method", "Next method of fitting", show=False, id="next_method"
        ),
        *tab_keys(FREQUENCY_PAGES),
    ]

    exports_failure = True
    # A model is chosen by watching its plot, so even a small one is shown under the rows.
    rows_beside_form, room_for_evidence = 4, 0
    # The first checks on the record take longer than all the rest of a plot, so that is drawn first.
    preview_is_checked = False

    def __init__(self, tab: int = _PLOT_TAB) -> None:
        super().__init__(tab)
        self.spec = COMPARE if tab == _COMPARE_TAB else FIT
        self._finished: dict[str, Answer[Any]] = {}
        """Each analysis is kept by its name, so that turning between their pages computes nothing."""
        self._view_of_tab = [0] * len(_PAGES)
        self._rank_by: str | None = None
        self._marked: frozenset[Model] = frozenset()

    @property
    def page_spec(self) -> PageSpec[Any]:
        return _PAGES[self.tab]

    def heading(self) -> str:
        return [FREQUENCY_PAGES[self.tab], *self.page_spec.other_views][self._view_of_tab[self.tab]]

    def spell_remedy(self, wanted: Remedy) -> str:
        if wanted == ("distribution", RECOMMENDED):
            return directions_to_screen("design")
        return super().spell_remedy(wanted)

    def next_step_for(self, wanted: Remedy) -> NextStep | None:
        if wanted == ("distribution", RECOMMENDED):
            return super().next_step_for(Remedy(ANALYSIS, "design"))
        if wanted.option in (option.name for option in MODEL):
            return NextStep("Choose the model", partial(self.action_turn_to, 0))
        return super().next_step_for(wanted)

    def keys_that_lead_on(self) -> Sequence[str]:
        return "next_distribution", "next_transform", "next_view", "settings"

    def form_fields(self) -> list[FormField]:
        of_model = {option.name for option in MODEL}
        others = [field for field in super().form_fields() if field.id not in of_model]
        return [*ModelChooser(self.app).form_fields(), *others]

    def make_context(self, changes: OptionValues) -> AnalysisContext:
        return super().make_context({"rank_by": self._rank_by})

    def document_changed(self) -> None:
        self._finished.clear()
        super().document_changed()

    def start_computing(self) -> None:
        if finished := self._finished.get(self.spec.name):
            self.cancel_work()
            self.show_answer(finished)
        else:
            super().start_computing()

    def show_answer(self, answer: Answer[Any]) -> None:
        if self.spec is COMPARE:
            comparison = replace(rerank(answer.result, self.context["rank_by"]), marked=self._marked)
            answer = replace(answer, context=self.context, result=comparison)
        if SIMULATING not in self.jobs:
            self._finished[self.spec.name], self.preview_is_checked = answer, True
            # This import is made while the user reads, or the first step to a gamma would wait for it.
            self.run_in_background(lambda _: scipy_special(), lambda _: None, group="warm-up")
        super().show_answer(answer)

    def show_current_tab(self) -> None:
        spec = COMPARE if self.tab == _COMPARE_TAB else FIT
        self.view.selectable = spec is COMPARE
        if spec is self.spec:
            super().show_current_tab()
        else:
            self.spec = spec
            self.change_options({})

    def page_while_computing(self) -> Page | None:
        """Keep the last plot, since the next follows at once and a slow link would send both changes."""
        if self.spec is COMPARE:
            return Page("", "Fitting every sensible model, and testing each by simulation.")
        return self.view.page

    def result_page(self, result: Any) -> Page:
        views = [self.page_spec.page, *self.page_spec.other_views.values()]
        page = views[self._view_of_tab[self.tab]](result)
        # In a lesson, the note says what to try.
        if self.tab in (_PLOT_TAB, _TABLE_TAB) and rejecting_tests(result.tests) and not self.app.coach:
            return replace(page, verdict=f"{page.verdict} Try v on the menu.")
        return page

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        on_a_model = self.answer is not None and self.view.item_count > 0
        applies = {
            "adopt": on_a_model,
            "mark": on_a_model,
            "rank": self.spec is COMPARE and self.answer is not None,
            "edit": self.tab == _TABLE_TAB,
            "next_view": bool(self.page_spec.other_views),
            "step_model": self.spec is FIT,
        }
        return applies.get(action, True) and super().check_action(action, parameters)

    def action_step_model(self, field: choices.ModelField, by: int) -> None:
        """Go to the next or the previous distribution, transformation or method."""
        ModelChooser(self.app).step_choice(field, by)

    def action_next_view(self) -> None:
        """Show the next view of the current page."""
        count = 1 + len(self.page_spec.other_views)
        self._view_of_tab[self.tab] = (self._view_of_tab[self.tab] + 1) % count
        self.view.rewind()
        self.show_current_tab()
        self.refresh_title()

    def _model_under_cursor(self) -> Model:
        """Return the model of the comparison's row that the cursor is on, unless it could not be fitted."""
        assert self.answer
        candidate: ModelCandidate = self.answer.result.candidates[self.view.cursor]
        if candidate.failure:
            raise RainbowError(candidate.failure)
        return candidate.model

    def action_adopt(self) -> None:
        """Make the compared model under the cursor the series' own, and show its plot."""
        model = self._model_under_cursor()
        self.action_turn_to(_PLOT_TAB)
        ModelChooser(self.app).adopt(model)
        self.notify(f"Adopted {choices.model_label(model)}. Page 4 has its values.")

    def action_mark(self) -> None:
        """Add the model under the cursor to those whose curves are overlaid, or take it away."""
        self._marked ^= {self._model_under_cursor()}
        self.start_computing()

    def action_rank(self) -> None:
        """Ask for the column that the models are ranked by."""

        def rank(name: str) -> None:
            self.view.cursor, self._rank_by = 0, None if name == RANK_BY.default else name
            self.change_options({})

        open_field(self.app, option_row(RANK_BY, self._rank_by, rank))
