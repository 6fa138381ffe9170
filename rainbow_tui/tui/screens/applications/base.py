"""What the applications' screens share: a page of inputs, then the views of one result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar
from weakref import WeakKeyDictionary

from textual.app import ComposeResult
from textual.binding import BindingType

from rainbow_tui.engine.dated.derivation import is_depth
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.files.disk.samples import find_sample
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.applications import SAMPLE_RECORD
from rainbow_tui.jobs.command_line import Command
from rainbow_tui.jobs.opening import open_file
from rainbow_tui.tui.screens.common.result import SIMULATING
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen
from rainbow_tui.tui.screens.common.wording import ON_APPLICATION
from rainbow_tui.tui.widgets.form import Field, Form, open_field
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.blocks import Page, Paragraph

Inputs = TypeVar("Inputs")
Result = TypeVar("Result")

INPUTS = "Inputs"
# Under the form, a chart or table is shown only if this many lines are left for it and the verdict.
_ROOM_FOR_EVIDENCE = 25
# For each running application: the screens' inputs, with the values that they were made for.
_KEPT: WeakKeyDictionary[object, dict[str, tuple[object, Any]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class View(Generic[Result]):
    label: str
    page: Callable[[Result], Page]
    help: str
    simulated: bool = False
    """Whether it has nothing to show without the simulation."""


class NoRecordError(RainbowError):
    title = "A dated record is needed"


def record_of(document: Document, otherwise: str = "") -> Record:
    if document.source is None or document.source.record is None:
        raise NoRecordError(
            f"{document.name} holds one value a year, and this needs a dated record, such as daily rain"
            f"{otherwise}. Press o to open one, or x to try a made-up sample."
        )
    # A unit set under Settings is the record's too, unless the series is in another: mm/day for a mean of mm.
    record, series = document.source.record, document.series
    per_step = series.statistic == "mean" and is_depth(record.quantity)
    summed_flow = series.statistic == "total" and record.quantity == "flow"
    return record if per_step or summed_flow else replace(record, unit=series.unit)


def _without_simulation(document: Document) -> Document:
    settings = document.settings
    return replace(document, settings=replace(settings, request=replace(settings.request, resamples=0)))


def tab_labels(views: Sequence[View[Any]]) -> tuple[str, ...]:
    return INPUTS, *(view.label for view in views)


def edit_key(key: str, label: str, short: str) -> BindingType:
    """A key that opens a row of the inputs from any page."""
    return action(key, f"edit({label!r})", short, f"Change: {label.lower()}", id=f"edit_{short.lower()}")


class ApplicationScreen(TabbedScreen, Generic[Inputs, Result]):
    """HELP explains the application and its inputs; each view adds how to read it."""

    VIEWS: ClassVar[Sequence[View[Any]]] = ()
    FIRST_TAB: ClassVar[int] = 1
    USES_RECORD: ClassVar[bool] = True
    ESTIMATES_FIRST: ClassVar[bool] = False
    """Whether the simulation takes so long that the result is first shown without it."""
    FLAG_ROWS = ON_APPLICATION
    BINDINGS: ClassVar[list[BindingType]] = [
        action("o", "open_record", "Open", "Open another file"),
        action("x", "sample_record", "Sample", "Try it on a made-up daily record"),
    ]
    inputs: Inputs

    def __init__(self) -> None:
        super().__init__(self.FIRST_TAB)
        self.result: Result | None = None
        self.failure: Exception | None = None
        self.form = Form(lambda: self.fields() if hasattr(self, "inputs") else [])
        self.form.display = False

    def default_inputs(self, document: Document) -> Inputs:
        raise NotImplementedError

    def fields(self) -> list[Field]:
        raise NotImplementedError

    def calculate(self, document: Document, inputs: Inputs, progress: Progress) -> Result:
        """Runs in a thread."""
        raise NotImplementedError

    def whole_page(self, result: Result) -> Page:
        raise NotImplementedError

    def own_command(self) -> Command:
        raise NotImplementedError

    def inputs_hang_on(self, document: Document) -> object:
        """The inputs are kept, even after Escape, until this changes."""
        source = document.source
        return (
            (source.path, source.reading) if source else (document.series.first_year, document.series.values)
        )

    def body(self) -> ComposeResult:
        yield from (self.tab_bar, self.form, self.view)

    def description(self) -> str:
        """Of the record, and not of the yearly series that was derived from it."""
        source = self.app.document.source
        return source.record.name if self.USES_RECORD and source and source.record else super().description()

    def help_text(self) -> str:
        return f"{self.VIEWS[self.tab - 1].help}\n\n{self.HELP}" if self.tab else self.HELP

    def document_changed(self) -> None:
        document = self.app.document
        made_for, inputs = _KEPT.get(self.app, {}).get(self.HEADING, (None, None))
        self.adopt(inputs if made_for == self.inputs_hang_on(document) else self.default_inputs(document))

    def change(self, **changes: Any) -> None:
        self.adopt(replace(self.inputs, **changes))  # type: ignore[type-var]

    def adopt(self, inputs: Inputs) -> None:
        document, self.inputs = self.app.document, inputs
        _KEPT.setdefault(self.app, {})[self.HEADING] = self.inputs_hang_on(document), inputs
        self.result = self.failure = None
        self.stop_simulating()
        self.load()
        quick = _without_simulation(document) if self.ESTIMATES_FIRST else document

        def estimated(result: Result) -> None:
            if quick.settings != document.settings:
                self.simulate(partial(self.calculate, document, inputs), self._calculated, self.failed)
            self._calculated(result)

        first = partial(self.calculate, quick, inputs)
        self.work(first, estimated, failed=self.failed, label="Computing", hold_keys=True)

    def _calculated(self, result: Result) -> None:
        self.result = result
        self.load()

    def failed(self, error: Exception) -> None:
        self.result, self.failure = None, error
        self.load()

    def load(self) -> None:
        self.form.display = self.tab == 0
        self.form.redraw()
        self.view.can_focus = self.tab > 0
        self.set_focus(self.view if self.tab else self.form)
        if isinstance(self.failure, NoRecordError):
            self.show_page(Page(self.failure.title, str(self.failure)))
        elif self.failure:
            self.show_failure(self.failure)
        elif self.result is None:
            self.show_page(None)
        else:
            view = self.VIEWS[max(self.tab - 1, 0)]
            page = view.page(self.result)
            if view.simulated and SIMULATING in self.jobs:
                page = replace(page, blocks=(Paragraph("The intervals follow in a moment."),))
            cramped = self.tab == 0 and self.app.size.height - self.form.count < _ROOM_FOR_EVIDENCE
            self.show_page(replace(page, blocks=()) if cramped else page)

    def whole_result(self) -> Sequence[Page]:
        return super().whole_result() if self.result is None else [self.whole_page(self.result)]

    def command(self) -> Command | None:
        return None if self.result is None else self.own_command()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        lacks_record = isinstance(self.failure, NoRecordError)
        applies = {
            "open_record": lacks_record,
            "sample_record": lacks_record,
            "edit": not lacks_record,
            "write": self.result is not None,
            "copy": self.result is not None,
        }
        return applies.get(action, True) and super().check_action(action, parameters)

    def action_edit(self, label: str) -> None:
        open_field(self.app, next(field for field in self.fields() if field.label == label))

    def action_open_record(self) -> None:
        self.app.open_place("data")

    def action_sample_record(self) -> None:
        self.work(
            lambda progress: open_file(find_sample(SAMPLE_RECORD) or SAMPLE_RECORD, progress=progress),
            self.app.set_document,
            label="Reading",
            hold_keys=True,
        )
