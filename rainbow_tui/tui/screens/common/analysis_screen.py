"""The screen of any declared analysis: its pages, a row for each option, and the work behind them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, ClassVar

from textual.binding import BindingType

from rainbow_tui.analyses.answer import Answer, run_analysis, update_analysis, with_shared_checks
from rainbow_tui.analyses.catalogue import load_spec
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, EditKey, PageSpec, ScreenSpec, StepKey
from rainbow_tui.analyses.screen_options import options_with_rows, screen_context
from rainbow_tui.engine.errors import AmbiguousInputError, FitError, Progress, RainbowError
from rainbow_tui.engine.messages import Remedy
from rainbow_tui.files.disk.samples import find_sample
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.opening import open_file
from rainbow_tui.inputs.sources import SAMPLE_RECORD, NoInput, NoRecordError
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.store import replace_settings
from rainbow_tui.tui.screens.common.failures import (
    question_text,
    record_needed_text,
    row_that_mends,
    what_to_do,
)
from rainbow_tui.tui.screens.common.next_steps import NextStep, open_series
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.screens.common.result import SIMULATING, ResultScreen
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.screens.common.wording import row_phrase, setting_label
from rainbow_tui.tui.widgets.form import Form, FormField, open_field
from rainbow_tui.tui.widgets.keys import action, active_keys
from rainbow_tui.views.page.blocks import Page, Paragraph

# A chart under a table needs this many more lines, counting bars, verdict, warnings and table headings.
_ROWS_FOR_A_CHART = 28


def screen_of(spec: AnalysisSpec[Any]) -> ScreenSpec[Any]:
    """Return the screen that an analysis declares, which it must have."""
    assert spec.screen
    return spec.screen


def tab_labels(spec: AnalysisSpec[Any]) -> list[str]:
    return [page.label for page in screen_of(spec).pages]


class AnalysisScreen(ResultScreen):
    """The base of every analysis's screen. `for_analysis` makes the subclass for one of them."""

    SPEC: ClassVar[AnalysisSpec[Any]]
    PRESET: ClassVar[OptionValues] = {}
    BINDINGS = [
        action("o", "open_record", "Open", "Open another file"),
        action("x", "sample_record", "Sample", "Try it on a sample"),
        action("enter", "answer", "Answer", "Answer the question"),
        action("enter", "mend", "Go on", "Get what the analysis lacks"),
    ]

    rows_beside_form = 8
    """On a low screen, the form scrolls so as to leave this many lines for the rest."""
    room_for_evidence = 25
    """Under the form, a chart or table is shown only if this many lines are left for it and the verdict."""
    preview_is_checked = True
    """If this is false, the shared checks wait for the simulation, so that the preview comes sooner."""

    @classmethod
    @cache
    def for_analysis(cls, name: str) -> "type[AnalysisScreen]":
        """Make the subclass with the title, tabs and keys that an analysis declares."""
        spec = load_spec(name)
        assert isinstance(spec, AnalysisSpec)
        labels, tabs = {option.name: option.label for option in spec.options}, tab_labels(spec)

        def binding(index: int, key: EditKey | StepKey[Any]) -> BindingType:
            if isinstance(key, StepKey):
                return action(key.key, f"step({index})", key.label, key.help, id=key.id)
            help = f"Change: {labels[key.option].lower()}"
            return action(key.key, f"edit({key.option!r})", key.label, help, id=key.id)

        keys = [*(binding(*each) for each in enumerate(screen_of(spec).keys)), *tab_keys(tabs)]
        attributes = {"SPEC": spec, "HEADING": cls.HEADING or spec.title, "TABS": tabs, "BINDINGS": keys}
        return type(f"{name.title()}{cls.__name__}", (cls,), attributes)

    def __init__(self, tab: int | None = None, asked: OptionValues | None = None) -> None:
        """Build the screen. `asked` has options that the screen which opens it has settled."""
        super().__init__(screen_of(self.SPEC).first_page - 1 if tab is None else tab)
        self._asked = asked or {}
        self.failure: Exception | None = None
        self._last_answer: Answer[Any] | None = None
        """This is the last result for the open document. It outlives a change of options."""
        self.changes: OptionValues = {}
        """The user has set these here. None empties an option that the screen would start with."""
        self.spec, self.context = self.SPEC, self.SPEC.make_context(NoInput(), {})
        self.form = Form(self.form_fields)
        self.form.display, self.form.rows_for_others = False, self.rows_beside_form

    @property
    def page_spec(self) -> PageSpec[Any]:
        """The declaration of the page that is on view."""
        return screen_of(self.spec).pages[self.tab]

    @property
    def sample_name(self) -> str:
        """The sample to offer when the open file gives no result, if any."""
        return SAMPLE_RECORD if self.spec.reads == "record" else ""

    def series_description(self) -> str:
        """Describe what is analysed: a dated record is named, and not the series derived from it."""
        if self.spec.reads == "record" and (record := self.app.document.record):
            return record.name
        return super().series_description()

    def help_text(self) -> str:
        return "\n\n".join(filter(None, (self.page_spec.help, screen_of(self.spec).help)))

    def spell_remedy(self, wanted: Remedy) -> str:
        option = next((each for each in options_with_rows(self.spec) if each.name == wanted.option), None)
        if wanted.option == "unit" and not self.app.document.series.unit:
            return "'Unit' on the Settings page"
        if sum(row.name == wanted.option for row in self.option_rows) > 1:
            return "their rows on page 1"
        return row_phrase(option, "page 1", wanted.value) if option else super().spell_remedy(wanted)

    def next_step_for(self, wanted: Remedy) -> NextStep | None:
        rows = [row for row in self.option_rows if row.name == wanted.option]
        if not rows:
            return super().next_step_for(wanted)
        option, value = rows[0], wanted.value
        # A suggested item must not replace the list that the user has made.
        if value is None or len(rows) > 1 or isinstance(self.context.options.get(option.name), tuple):
            return NextStep(setting_label(option, None), partial(self.action_edit, option.name))
        return NextStep(setting_label(option, value), lambda: self.set_option(option, option.parse(value)))

    def step_past_failure(self) -> NextStep | None:
        """Return what Enter does on a page that has no result: its first remedy, if there is one."""
        if self.failure is None or isinstance(self.failure, NoRecordError) or self.page_spec.has_options:
            return None
        if row := row_that_mends(self.failure, self.form_fields()):
            return NextStep(f"Change '{row.label}'", partial(open_field, self.app, row))
        if steps := self.next_steps_in(str(self.failure)):
            return steps[0]
        is_about_values = isinstance(self.failure, FitError)
        return NextStep("Change the years that take part", self.action_settings) if is_about_values else None

    @property
    def option_rows(self) -> list[Option]:
        """The options that have a row now, adapted to the data and the result."""
        result, rows_for = self.answer.result if self.answer else None, screen_of(self.spec).rows_for
        options = [option for option in options_with_rows(self.spec) if option.applies(self.context.options)]
        return [row for option in options for row in rows_for(option, self.context, result)]

    def form_fields(self) -> list[FormField]:
        """Build the editable rows of the page of options."""
        values, rows = self.context.options, self.option_rows
        return [option_row(row, values.get(row.name), partial(self.set_option, row)) for row in rows]

    def input_identity(self, document: Document) -> object:
        """Return what tells this input from another. The user's changes are kept until it is another."""
        if self.spec.reads == "record" and document.source:
            return document.source.path, document.source.reading
        if self.spec.uses_file:
            # Typed values stand in for a record, and owe nothing to a yearly series that happens to be open.
            return None
        return document.series.first_year, document.series.values

    def document_changed(self) -> None:
        unsaved, self._last_answer = self.app.unsaved_options, None
        identity, self.changes = unsaved.screen_changes.get(type(self), (None, {}))
        if identity != self.input_identity(self.app.document):
            lasting = {option.name for option in self.spec.options if option.outlasts_file}
            kept = {name: value for name, value in self.changes.items() if name in lasting}
            self.changes = {**unsaved.lesson_options, **kept}
            self.context = replace(self.context, columns=())
        asked, self._asked = self._asked, {}
        self.change_options(asked)

    def set_option(self, option: Option, value: object) -> None:
        """Take a new value from an option's row, and empty the options that it clears."""
        if value != self.context.options.get(option.name, option.default):
            value = None if value == option.default else value
            try:
                self.change_options(dict.fromkeys(option.clears) | {option.name: value})
            except RainbowError as refusal:
                # The prompt returns with this, and must name rows, not flags.
                raise RainbowError(self.spell_remedies(str(refusal))) from refusal
            # A lesson may be waiting for this value.
            self.sync_with_workspace()

    def make_context(self, changes: OptionValues) -> AnalysisContext:
        """Build the input and the options that the analysis runs on, after these changes."""
        return screen_context(self.spec, self.app.document, {**self.PRESET, **changes})

    def askable_options(self) -> list[Option]:
        """List the options that a question can settle on this screen."""
        return options_with_rows(self.spec)

    def change_options(self, changes: OptionValues) -> None:
        """Apply changes to the options, and compute the result again."""
        screen, document = screen_of(self.spec), self.app.document
        if any(option.name in changes for option in screen.saves):
            self.app.change_settings(replace_settings(document.settings, changes))
            return
        changes = {**self.changes, **changes}
        context = replace(self.make_context(changes), columns=self.context.columns)
        # What is wrong whatever the data is refused here, so that the prompt returns with it.
        _ = context.options.settings, context.options.derivation, screen.check(context)
        self.changes, self.context, self.answer, self.failure = changes, context, None, None
        self.app.unsaved_options.screen_changes[type(self)] = self.input_identity(document), changes
        self.waiting_action = None
        self.cancel_work(SIMULATING)
        self.start_computing()

    def start_computing(self) -> None:
        """Compute the result in a thread: first its preview, if it has one, and then the whole."""
        spec, context, checked = self.spec, self.context, self.preview_is_checked
        screen, last = screen_of(spec), self._last_answer
        preview = None if context.options.get("resamples") == 0 else screen.preview

        def whole_answer(progress: Progress) -> Answer[Any]:
            if last and last.spec is spec:
                return update_analysis(last, replace(context, progress=progress))
            return run_analysis(spec, replace(context, progress=progress))

        def first_answer(progress: Progress) -> tuple[tuple[str, ...], Answer[Any] | RainbowError]:
            # The rows that mend a failure may be those of the columns, so these come back with it.
            columns = screen.columns(context)
            try:
                if preview is None:
                    return columns, whole_answer(progress)
                answer = Answer(spec, context, preview(replace(context, progress=progress)))
                return columns, with_shared_checks(answer) if checked else answer
            except RainbowError as error:
                return columns, error

        def show_first(outcome: tuple[tuple[str, ...], Answer[Any] | RainbowError]) -> None:
            columns, answer = outcome
            self.context = replace(context, columns=columns)
            if isinstance(answer, RainbowError):
                self._show_failure(answer)
                return
            if preview:
                self.run_in_background(
                    whole_answer, show_whole, failed=self._show_failure, group=SIMULATING, label="Simulating"
                )
            self.show_answer(answer)

        def show_whole(answer: Answer[Any]) -> None:
            waiting, self.waiting_action = self.waiting_action, None
            self.show_answer(answer)
            if waiting:
                waiting()

        self.show_current_tab()
        self.run_in_background(
            first_answer,
            show_first,
            failed=self._show_failure,
            label=screen.busy_label,
            hold_keys=True,
            can_be_left=True,
        )

    def show_answer(self, answer: Answer[Any]) -> None:
        self.answer = self._last_answer = answer
        self.show_current_tab()

    def _show_failure(self, error: Exception) -> None:
        """Show why there is no result, then ask its question or lead to the row that mends it."""
        self.answer, self.failure = None, error
        self.show_current_tab()
        if isinstance(error, AmbiguousInputError):
            self.action_answer()
        elif row := row_that_mends(error, rows := self.form_fields()):
            self.action_turn_to(0)
            self.form.action_move(rows.index(row) - self.form.cursor)

    def action_answer(self) -> None:
        """Put an ambiguity to the user, if its answer is an option here or the kind of series."""
        from rainbow_tui.tui.screens.common.question import QuestionDialog

        if not (question := self._question):
            return
        options = {option.name: option for option in self.askable_options()}

        def apply(name: str, word: str) -> None:
            if question.offers and not word:
                self.action_edit(name)
            elif name in options:
                self.change_options({name: options[name].parse(word)})
            else:
                self.app.describe_series(statistic=word)

        self.app.push_screen(QuestionDialog(question, self.spell_remedies(question_text(question)), apply))

    @property
    def _question(self) -> AmbiguousInputError | None:
        """The question that stands in the way of a result, if it can be answered on this screen."""
        failure, names = self.failure, ["statistic", *(option.name for option in self.askable_options())]
        return failure if isinstance(failure, AmbiguousInputError) and failure.option in names else None

    def action_mend(self) -> None:
        if step := self.step_past_failure():
            step.run()

    def show_current_tab(self) -> None:
        self.show_form(self.page_spec.has_options)
        if isinstance(self.failure, RainbowError):
            page: Page | None = self.failure_page(self.failure)
        elif self.failure:
            raise self.failure
        elif self.answer is None:
            page = self.page_while_computing()
        else:
            page = self._fitted_to_screen(self.answer).with_notices(self.answer.shared_notices)
        if page and not (page.blocks or self.page_spec.has_options) and (self.answer or self.failure):
            active = active_keys(self)
            keys = [active[id] for id in self.keys_that_lead_on() if id in active]
            page = replace(page, blocks=(what_to_do(keys, self.step_past_failure()),))
        self.show_page(page)

    def failure_page(self, failure: RainbowError) -> Page:
        """Build the page that says why there is no result."""
        if isinstance(failure, NoRecordError):
            alternative = screen_of(self.spec).instead_of_record
            return Page(failure.title, record_needed_text(self.app.document.name, alternative))
        if question := self._question:
            return Page(question.title, question_text(question), "caution")
        return Page(failure.title, str(failure), "bad")

    def keys_that_lead_on(self) -> Sequence[str]:
        """Return the ids of the actions that a page with nothing to show offers, where they apply."""
        return "answer", "mend", "open_record", "sample_record"

    def page_while_computing(self) -> Page | None:
        """Return what to show until the result comes: nothing, since old numbers would mislead."""
        return None

    def result_page(self, result: Any) -> Page:
        """Build the page of the result that is on view."""
        return self.page_spec.page(result)

    def _fitted_to_screen(self, answer: Answer[Any]) -> Page:
        """Build the page on view, with less evidence on a low screen and with more on a tall one."""
        page, height = self.result_page(answer.result), self.app.size.height
        spare_charts = screen_of(self.spec).spare_charts
        if self.page_spec.has_options and height - self.form.item_count < self.room_for_evidence:
            return replace(page, blocks=())
        if self.page_spec.needs_simulation and SIMULATING in self.jobs:
            return replace(page, blocks=(Paragraph("The intervals follow in a moment."),))
        is_lone_table = len(page.blocks) == len(page.tables) == 1
        if spare_charts and is_lone_table and height - len(page.tables[0].rows) >= _ROWS_FOR_A_CHART:
            return replace(page, blocks=(*page.blocks, *spare_charts(answer.result).charts))
        return page

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        applies = {
            "open_record": self.failure is not None,
            "sample_record": self.failure is not None and self.sample_name != "" and self._question is None,
            "edit": not isinstance(self.failure, NoRecordError),
            "step": self.answer is not None,
        }
        if action == "answer":
            return self._question is not None and not self.page_spec.has_options
        if action == "mend":
            return self._question is None and self.step_past_failure() is not None
        return applies.get(action, True) and super().check_action(action, parameters)

    def action_edit(self, name: str) -> None:
        """Open the prompt of an option's row, from any page."""
        open_field(self.app, next(field for field in self.form_fields() if field.id == name))

    def action_step(self, index: int) -> None:
        """Apply the change of one of the analysis's stepping keys."""
        step = screen_of(self.spec).keys[index]
        assert isinstance(step, StepKey) and self.answer
        try:
            self.change_options(step.change(self.answer.result))
        except RainbowError as refusal:
            self.notify(str(refusal))

    def action_open_record(self) -> None:
        """Go to Data management, to open a file that suits the analysis."""
        self.app.open_place("data")

    def action_sample_record(self) -> None:
        """Open a sample that suits the analysis."""
        open_series(self.app, partial(open_file, find_sample(self.sample_name) or self.sample_name))
