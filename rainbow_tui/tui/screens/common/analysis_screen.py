"""The screen of any declared analysis: a page with a row for each option, then the views of its result."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, ClassVar
from weakref import WeakKeyDictionary

from textual.app import ComposeResult
from textual.binding import BindingType

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.analyses.catalogue import load_spec
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, EditKey, StepKey
from rainbow_tui.analyses.declaration import ScreenSpec as Declared
from rainbow_tui.analyses.starting import own_options, starting_values
from rainbow_tui.engine.errors import AmbiguousInputError, Progress, RainbowError
from rainbow_tui.engine.messages import Remedy, remedies_in
from rainbow_tui.files.disk.samples import find_sample
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.command_line import Command
from rainbow_tui.inputs.opening import open_file
from rainbow_tui.inputs.sources import SAMPLE_RECORD, Input, NoRecordError, OpenInput
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.screens.common.question import QuestionDialog
from rainbow_tui.tui.screens.common.result import SIMULATING
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen, tab_keys
from rainbow_tui.tui.screens.common.wording import row_phrase
from rainbow_tui.tui.widgets.form import Form, FormField, open_field
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.blocks import Page, Paragraph

# Under the form, a chart or table is shown only if this many lines are left for it and the verdict.
_ROOM_FOR_EVIDENCE = 25
# For each running application: what the user changed on each screen, with the values that it was meant for.
_KEPT: WeakKeyDictionary[object, dict[type, tuple[object, OptionValues]]] = WeakKeyDictionary()


class AnalysisScreen(TabbedScreen):
    """`declared` makes the subclass for one analysis."""

    ANALYSIS: ClassVar[AnalysisSpec[Any]]
    FORM: ClassVar[Declared[Any]]
    PRESET: ClassVar[OptionValues] = {}
    BINDINGS: ClassVar[list[BindingType]] = [
        action("o", "open_record", "Open", "Open another file"),
        action("x", "sample_record", "Sample", "Try it on a made-up daily record"),
    ]

    @classmethod
    @cache
    def declared(cls, name: str) -> "type[AnalysisScreen]":
        analysis = load_spec(name)
        assert isinstance(analysis, AnalysisSpec) and analysis.screen
        form, labels = analysis.screen, {option.name: option.label for option in analysis.options}
        tabs = ("Inputs", *(view.label for view in form.pages))

        def binding(index: int, key: EditKey | StepKey[Any]) -> BindingType:
            if isinstance(key, StepKey):
                return action(key.key, f"step({index})", key.label, key.help, id=key.id)
            help = f"Change: {labels[key.option].lower()}"
            return action(key.key, f"edit({key.option!r})", key.label, help, id=key.id)

        keys = [*(binding(*each) for each in enumerate(form.keys)), *tab_keys(tabs)]
        heading = cls.HEADING or analysis.title
        own = {"ANALYSIS": analysis, "FORM": form, "HEADING": heading, "TABS": tabs, "BINDINGS": keys}
        return type(f"{name.title()}{cls.__name__}", (cls,), own)

    def __init__(self, tab: int | None = None) -> None:
        super().__init__(self.FORM.first_page - 1 if tab is None else tab)
        self.answer: Answer[Any] | None = None
        self.failure: Exception | None = None
        self.changes: OptionValues = {}
        """What the user has set here. None empties an option that the screen would start with."""
        self._input = Input()
        self.given = AnalysisContext(self._input, self.ANALYSIS.options, {})
        self.form = Form(self.fields)
        self.form.display, self.form.rows_for_others = False, 8

    def body(self) -> ComposeResult:
        yield from (self.tab_bar, self.form, self.view)

    def description(self) -> str:
        """Of the record, and not of the yearly series that was derived from it."""
        source = self.app.document.source
        if self.ANALYSIS.reads == "record" and source and source.record:
            return source.record.name
        return super().description()

    def help_text(self) -> str:
        return f"{self.FORM.pages[self.tab - 1].help}\n\n{self.FORM.help}" if self.tab else self.FORM.help

    def word(self, wanted: Remedy) -> str:
        own = next((option for option in own_options(self.ANALYSIS) if option.name == wanted.option), None)
        if sum(row.name == wanted.option for row in self.rows) > 1:
            return "their rows on page 1"
        return row_phrase(own, "page 1", wanted.value) if own else super().word(wanted)

    @property
    def rows(self) -> list[Option]:
        result = self.answer.result if self.answer else None
        own = [option for option in own_options(self.ANALYSIS) if option.applies(self.given.values)]
        return [row for option in own for row in self.FORM.rows_for(option, self.given, result)]

    def fields(self) -> list[FormField]:
        return [option_row(row, self.given.values.get(row.name), partial(self.set, row)) for row in self.rows]

    def _meant_for(self, document: Document) -> object:
        """The changes are kept, even after Escape, until this is another."""
        if self.ANALYSIS.reads == "record" and document.source:
            return document.source.path, document.source.reading
        if self.ANALYSIS.uses_file:
            # Typed values stand in for a record, and owe nothing to a yearly series that happens to be open.
            return None
        return document.series.first_year, document.series.values

    def document_changed(self) -> None:
        meant_for, changes = _KEPT.get(self.app, {}).get(type(self), (None, {}))
        if meant_for != self._meant_for(self.app.document):
            lasting = {option.name for option in self.ANALYSIS.options if option.outlasts_file}
            changes = {name: value for name, value in changes.items() if name in lasting}
            self.given = replace(self.given, columns=())
        self._input, self.changes = OpenInput(self.app.document), changes
        self.change({})

    def set(self, option: Option, value: object) -> None:
        if value != self.given.values.get(option.name, option.default):
            self.change(
                dict.fromkeys(option.clears) | {option.name: None if value == option.default else value}
            )

    def inputs(self, changes: OptionValues) -> tuple[Input, OptionValues]:
        """What is analysed, and the options that are laid over those that the screen starts with."""
        return self._input, {**self.PRESET, **changes}

    def askable(self) -> list[Option]:
        """The options that a question can settle here."""
        return own_options(self.ANALYSIS)

    def change(self, changes: OptionValues) -> None:
        analysis, form, document = self.ANALYSIS, self.FORM, self.app.document
        changes = {**self.changes, **changes}
        supplied, chosen = self.inputs(changes)
        values = starting_values(analysis, document, chosen)
        supplied = supplied if analysis.uses_file is None or analysis.uses_file(values) else Input()
        given = AnalysisContext(supplied, analysis.options, values, columns=self.given.columns)
        # What is wrong whatever the data is refused here, so that the prompt returns with it.
        _ = given.settings, given.derivation, form.check(given)
        self.changes, self.given, self.answer, self.failure = changes, given, None, None
        _KEPT.setdefault(self.app, {})[type(self)] = self._meant_for(document), changes
        self.stop_simulating()
        self.load()
        quick = {**values, "resamples": 0} if form.slow else values

        def answer(values: OptionValues, progress: Progress) -> Answer[Any]:
            return Answer(analysis, replace(given, values=values, progress=progress))

        def estimate(progress: Progress) -> tuple[tuple[str, ...], Answer[Any] | RainbowError]:
            # The rows that mend a failure may be those of the columns, so these come back with it.
            columns = form.columns(given)
            try:
                return columns, answer(quick, progress)
            except RainbowError as error:
                return columns, error

        def estimated(outcome: tuple[tuple[str, ...], Answer[Any] | RainbowError]) -> None:
            columns, found = outcome
            self.given = replace(given, columns=columns)
            if isinstance(found, RainbowError):
                self._failed(found)
                return
            if quick != values:
                self.simulate(partial(answer, values), self._answered, self._failed)
            self._answered(found)

        self.work(estimate, estimated, failed=self._failed, label="Computing", hold_keys=True)

    def _answered(self, answer: Answer[Any]) -> None:
        self.answer = answer
        self.load()

    def _failed(self, error: Exception) -> None:
        self.answer, self.failure = None, error
        self.load()
        named = {remedy.option for remedy in remedies_in(str(error))}
        if isinstance(error, AmbiguousInputError):
            self._ask(error)
        elif filled := {
            index: bool(field.value) for index, field in enumerate(self.fields()) if field.id in named
        }:
            self.action_turn_to(0)
            self.form.action_move(min(filled, key=filled.__getitem__) - self.form.cursor)

    def _ask(self, question: AmbiguousInputError) -> None:
        own = {option.name: option for option in self.askable()}

        def apply(name: str, word: str) -> None:
            if name in own:
                self.change({name: own[name].parse(word)})
            else:
                self.app.describe_series(statistic=word)

        if question.option in (*own, "statistic"):
            self.app.push_screen(QuestionDialog(question, self.worded(str(question)), apply))

    def load(self) -> None:
        self.form.display = self.tab == 0
        self.form.redraw()
        self.view.can_focus = self.tab > 0
        self.set_focus(self.view if self.tab else self.form)
        if isinstance(self.failure, NoRecordError):
            instead = f", or {self.FORM.instead_of_record}" * bool(self.FORM.instead_of_record)
            need = (
                f"{self.app.document.name} holds one value a year, and this needs a dated record, such as "
                f"daily rain{instead}. Press o to open one, or x to try a made-up sample."
            )
            self.show_page(Page(self.failure.title, need))
        elif self.failure:
            self.show_failure(self.failure)
        elif self.answer is None:
            self.show_page(None)
        else:
            view = self.FORM.pages[max(self.tab - 1, 0)]
            page = self.answer.checked(view.page(self.answer.result))
            if view.simulated and SIMULATING in self.jobs:
                page = replace(page, blocks=(Paragraph("The intervals follow in a moment."),))
            cramped = self.tab == 0 and self.app.size.height - self.form.count < _ROOM_FOR_EVIDENCE
            self.show_page(replace(page, blocks=()) if cramped else page)

    def whole_result(self) -> Sequence[Page]:
        return self.answer.pages if self.answer else super().whole_result()

    def command(self) -> Command | None:
        return self.answer.command if self.answer else None

    def report(self) -> tuple[str, Callable[[], str]]:
        assert self.answer
        return self.HEADING, self.answer.html

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        lacks_record = isinstance(self.failure, NoRecordError)
        applies = {"open_record": lacks_record, "sample_record": lacks_record, "edit": not lacks_record}
        applies |= dict.fromkeys(("step", "write", "copy"), self.answer is not None)
        return applies.get(action, True) and super().check_action(action, parameters)

    def action_edit(self, name: str) -> None:
        open_field(self.app, self.fields()[[row.name for row in self.rows].index(name)])

    def action_step(self, index: int) -> None:
        step = self.FORM.keys[index]
        assert isinstance(step, StepKey) and self.answer
        try:
            self.change(step.change(self.answer.result))
        except RainbowError as refusal:
            self.notify(str(refusal))

    def action_open_record(self) -> None:
        self.app.open_place("data")

    def action_sample_record(self) -> None:
        self.work(
            lambda progress: open_file(find_sample(SAMPLE_RECORD) or SAMPLE_RECORD, progress=progress),
            self.app.set_document,
            label="Reading",
            hold_keys=True,
        )
