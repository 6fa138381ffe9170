"""The frequency analysis. Point estimates show at once; intervals and corrected tests follow."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType

from rainbow_tui.analyses.catalogue import load_spec
from rainbow_tui.analyses.compare import pages as compare
from rainbow_tui.analyses.compare.compute import RANKINGS, Candidate, Comparison, compare_models, rerank
from rainbow_tui.analyses.fit import pages as frequency
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.engine.frequency import choices
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse, with_uncertainty
from rainbow_tui.engine.frequency.goodness import rejecting_tests
from rainbow_tui.engine.messages import Remedy
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.numerics.special import scipy_special
from rainbow_tui.engine.settings import RECOMMENDED
from rainbow_tui.inputs.command_line import Command, settings_command
from rainbow_tui.options.model import EXCEEDANCE, REQUEST, RETURN_PERIODS
from rainbow_tui.options.model import MODEL as MODEL_OPTIONS
from rainbow_tui.options.selection import SELECTION
from rainbow_tui.tui.screens.common.places import FREQUENCY_PAGES, way_to
from rainbow_tui.tui.screens.common.result import SIMULATING, with_spare_rows_filled
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen, tab_keys
from rainbow_tui.tui.screens.common.wording import row_phrase
from rainbow_tui.tui.screens.frequency.comparing import COMPARE_VIEWS, Arrangement
from rainbow_tui.tui.screens.frequency.fields import AnalysisFields
from rainbow_tui.tui.screens.frequency.pages import COMPARE, MODEL, PAGES, PLOT, TABLE, Tab
from rainbow_tui.tui.widgets.form import Form, open_field
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.page.blocks import Page


def _stepping(key: str, field: str, label: str, name: str) -> list[BindingType]:
    return [
        action(key, f"step('{field}', 1)", label, f"Next {name}", id=f"next_{field}"),
        action(
            key.upper(), f"step('{field}', -1)", label, f"Previous {name}", show=False, id=f"previous_{field}"
        ),
    ]


def _checked(result: FrequencyResult | Comparison) -> tuple[Notice, ...]:
    from rainbow_tui.analyses.checks import check_records

    spec = load_spec("compare" if isinstance(result, Comparison) else "fit")
    return check_records(spec.subjects(result))  # type: ignore[attr-defined]


class FrequencyScreen(TabbedScreen):
    HEADING = "Frequency analysis"
    TABS = tuple(page.label for page in PAGES)
    BINDINGS: ClassVar[list[BindingType]] = [
        action("enter", "adopt", "Adopt", "Adopt the marked model"),
        action("e", "exceedance", "Percents", "Set the rows of the table as exceedance in percent"),
        action("y", "return_periods", "Years", "Set the rows of the table as return periods"),
        action("o", "rank", "Order", "Rank the models by another column"),
        action("space", "mark", "Mark", "Mark a model, to overlay its curve"),
        action("v", "next_view", "View", "Another view of this page"),
        *_stepping("d", "distribution", "Distribution", "distribution"),
        *_stepping("t", "transform", "Transform", "transformation"),
        action("m", "step('method', 1)", "Method", "Next method of fitting", show=False, id="next_method"),
        *tab_keys(FREQUENCY_PAGES),
    ]

    def __init__(self, tab: int = PAGES.index(PLOT)) -> None:
        super().__init__(tab)
        self.analysis: FrequencyResult | None = None
        self.comparison: Comparison | None = None
        self.form = Form(lambda: AnalysisFields(self.app).rows())
        self.form.display = False
        self._arrangement = Arrangement()
        self._views = [0] * len(PAGES)
        self._checks: tuple[Notice, ...] = ()
        """The notices of the shared checks on the record."""
        self._checks_follow = True
        """The first checks on the record take longer than all the rest of a plot, so that is drawn first."""

    @property
    def page(self) -> Tab:
        return PAGES[self.tab]

    @property
    def view_names(self) -> Sequence[str]:
        return COMPARE_VIEWS if self.page is COMPARE else list(self.page.views)

    def body(self) -> ComposeResult:
        yield from (self.tab_bar, self.form, self.view)

    def heading(self) -> str:
        view = self._views[self.tab]
        return self.view_names[view] if view else FREQUENCY_PAGES[self.tab]

    def help_text(self) -> str:
        return self.page.help

    def document_changed(self) -> None:
        self.analysis = self.comparison = None
        self._checks = ()
        self.stop_simulating()
        self.form.redraw()
        self.load()

    def load(self) -> None:
        self.form.display = self.page is MODEL
        self.view.can_focus = self.page is not MODEL
        self.set_focus(self.form if self.page is MODEL else self.view)
        if self.page is COMPARE:
            self._load_comparison()
        else:
            self._load_analysis()

    def show_page(self, page: Page | None) -> None:
        self.view.selectable = self.page is COMPARE
        doubted = self.analysis and rejecting_tests(self.analysis.tests)
        # In a lesson, the note says what to try.
        if page and doubted and self.page in (PLOT, TABLE) and not self.app.coach:
            page = replace(page, verdict=f"{page.verdict} Try v on the main menu.")
        super().show_page(page)

    @property
    def _view_of_analysis(self) -> Callable[[FrequencyResult], Page]:
        make = list(self.page.views.values())[self._views[self.tab]]
        height = self.app.size.height
        return lambda fit: with_spare_rows_filled(
            make(fit), partial(frequency.plot_page, fit, "curve"), height
        )

    def _load_analysis(self) -> None:
        document, known, make = self.app.document, self.analysis, self._view_of_analysis
        checks, checks_follow = self._checks, self._checks_follow

        def fit(_: Progress) -> tuple[FrequencyResult, tuple[Notice, ...], Page]:
            analysis = known or analyse(document.series, document.settings)
            return analysis, checks if known or checks_follow else _checked(analysis), make(analysis)

        self.work(fit, self._fitted, failed=self.show_failure, label="Fitting", hold_keys=True)

    def _fitted(self, result: tuple[FrequencyResult, tuple[Notice, ...], Page]) -> None:
        analysis, self._checks, page = result
        self.analysis = analysis
        self.show_page(page.with_notices(self._checks))
        if SIMULATING not in self.jobs:
            self._complete(analysis)

    def _complete(self, analysis: FrequencyResult) -> None:
        def checked(checks: tuple[Notice, ...]) -> None:
            self._checks, self._checks_follow = checks, False
            self._simulated(analysis)

        if self._checks_follow:
            self.simulate(lambda _: _checked(analysis), checked, self.app.show_error)
        elif analysis.pending:
            self.simulate(partial(with_uncertainty, analysis), self._simulated, self.app.show_error)
        else:
            # While the user reads, or the first step to a gamma distribution would wait for this import.
            self.work(lambda _: scipy_special(), lambda _: None, group="warm-up")

    def _simulated(self, analysis: FrequencyResult) -> None:
        self.analysis = analysis
        if self.page is not COMPARE:
            # A page that is still being made would lack the intervals.
            self.cancel_work()
            self.show_page(self._view_of_analysis(analysis).with_notices(self._checks))
        self._complete(analysis)

    def _load_comparison(self) -> None:
        document, known, arrangement = self.app.document, self.comparison, self._arrangement
        view, height = self._views[self.tab], self.app.size.height

        def rank(progress: Progress) -> tuple[Comparison, Page]:
            fitted = known or compare_models(document.series, document.settings, progress=progress)
            comparison = rerank(fitted, arrangement.rank_by)
            page = partial(arrangement.page, comparison)
            shown = with_spare_rows_filled(page(view), partial(page, 1), height)
            return comparison, shown.with_notices(_checked(comparison))

        def show(result: tuple[Comparison, Page]) -> None:
            self.comparison = result[0]
            self.show_page(result[1])

        if known is None:
            self.show_page(Page("", "Fitting every sensible model, and testing each by simulation."))
        self.work(rank, show, failed=self.show_failure, label="Comparing", hold_keys=True)

    def command(self) -> Command:
        from rainbow_tui.analyses.compare.spec import RANK_BY

        name, rank_by = "compare" if self.page is COMPARE else "fit", self._arrangement.rank_by
        ranked = RANK_BY.words(rank_by) * (self.page is COMPARE and rank_by != RANK_BY.default)
        return settings_command(name, self.app.document, (*SELECTION, *MODEL_OPTIONS, *REQUEST), *ranked)

    def word(self, wanted: Remedy) -> str:
        if wanted == ("distribution", RECOMMENDED):
            return way_to("design")
        own = next((option for option in (*MODEL_OPTIONS, *REQUEST) if option.name == wanted.option), None)
        return row_phrase(own, "page 1", wanted.value) if own else super().word(wanted)

    def whole_result(self) -> Sequence[Page]:
        if self.page is COMPARE and self.comparison:
            return [compare.whole_page(self.comparison).with_notices(_checked(self.comparison))]
        if self.page is not COMPARE and self.analysis:
            pages = frequency.whole_page(self.analysis), frequency.ranked_page(self.analysis)
            return [page.with_notices(self._checks) for page in pages]
        return super().whole_result()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        comparing = self.page is COMPARE
        applies = {
            "adopt": self._candidate is not None,
            "mark": self._candidate is not None,
            "rank": comparing and self.comparison is not None,
            "exceedance": self.page is TABLE,
            "return_periods": self.page is TABLE,
            "next_view": len(self.view_names) > 1,
            "step": not comparing,
        }
        return applies.get(action, True) and super().check_action(action, parameters)

    def action_step(self, field: choices.ModelField, by: int) -> None:
        AnalysisFields(self.app).step(field, by)

    def action_next_view(self) -> None:
        self._views[self.tab] = (self._views[self.tab] + 1) % len(self.view_names)
        self.view.rewind()
        self.load()

    def action_exceedance(self) -> None:
        open_field(self.app, AnalysisFields(self.app).request_row(EXCEEDANCE))

    def action_return_periods(self) -> None:
        open_field(self.app, AnalysisFields(self.app).request_row(RETURN_PERIODS))

    @property
    def _candidate(self) -> Candidate | None:
        """The row of the comparison under the cursor."""
        listed = self.page is COMPARE and self.view.count
        return self.comparison.candidates[self.view.cursor] if self.comparison and listed else None

    def _fitted_candidate(self) -> Candidate:
        candidate = self._candidate
        if candidate is None or candidate.failure:
            raise RainbowError(candidate.failure if candidate else "Mark a row of the comparison first.")
        return candidate

    def action_adopt(self) -> None:
        model = self._fitted_candidate().model
        self.action_turn_to(PAGES.index(PLOT))
        AnalysisFields(self.app).adopt(model)
        self.notify(f"Adopted {choices.model_label(model)}. Page 4 has its values.")

    def action_mark(self) -> None:
        self._arrange(marked=self._arrangement.marked ^ {self._fitted_candidate().model})

    def action_rank(self) -> None:
        from rainbow_tui.analyses.compare.spec import RANK_BY
        from rainbow_tui.tui.widgets.dialogs import Pick

        def rank(name: str) -> None:
            self.view.cursor = 0
            self._arrange(rank_by=name)

        options = [Choice(name, ranking.label) for name, ranking in RANKINGS.items()]
        self.app.push_screen(Pick(RANK_BY.label, options, rank, current=self._arrangement.rank_by))

    def _arrange(self, **changes: Any) -> None:
        self._arrangement = replace(self._arrangement, **changes)
        self.load()
