"""Design values. On a dated record, one key asks each question that it can answer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from textual.app import ComposeResult

from rainbow_tui.analyses.design.questions import (
    Side,
    answering_series,
    question_answered_by,
    questions_for,
    subject_sentence,
)
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.import_steps import ImportState
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen
from rainbow_tui.tui.screens.common.next_steps import open_derived_series, open_series
from rainbow_tui.tui.screens.importing.fields import ImportFields
from rainbow_tui.tui.widgets.form import open_field
from rainbow_tui.tui.widgets.keys import action, active_keys, key_name
from rainbow_tui.tui.widgets.lines import LineWidget
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.lines import Line, Span, line_width

_REFINING_KEYS = ("part_of_year", "duration", "hyetograph")


class QuestionBar(LineWidget):
    """This line offers the record's questions, marks the one on view, and names the keys that refine it."""

    app: Workspace

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.redraw())

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if (record := self.app.document.record) is None:
            return []
        keys = active_keys(self.screen)
        line = []
        for question in questions_for(record):
            key = key_name(keys[question.side].key) if question.side in keys else ""
            if question.statistic == self.app.document.series.statistic:
                line += [Span(f" {key} {question.label} ", "cursor")]
            else:
                line += [Span(f" {key} ", "key"), Span(f"{question.label} ", "strong")]
        line.append(Span(" │", "frame"))
        for binding in (keys[id] for id in _REFINING_KEYS if id in keys):
            hint = [Span(f" {key_name(binding.key)}", "key"), Span(f" {binding.description} ")]
            line += hint if line_width([*line, *hint]) <= width else []
        return [line]


class DesignScreen(AnalysisScreen):
    BINDINGS = [
        action("d", "ask('dry')", "Dry", "The rain to rely on, or a river's low flows", show=False),
        action("m", "ask('wet')", "Wet", "The storm, or a river's floods", show=False),
        action(
            "p",
            "refine('period')",
            "Month or season",
            "Take one month or season",
            show=False,
            id="part_of_year",
        ),
        action(
            "u", "refine('duration')", "Duration", "Take the extremes of several days or hours", show=False
        ),
        action(
            "h",
            "hyetograph",
            "Short storm",
            "Make a design storm of minutes or hours, with its hyetograph",
            show=False,
        ),
    ]

    def __init__(self, tab: int | None = None, side: Side | None = None) -> None:
        """Build the screen. With a `side`, it starts by asking that question of the record."""
        super().__init__(tab)
        self._first_side, self._question_bar = side, QuestionBar()

    def body(self) -> ComposeResult:
        yield from (self._question_bar, *super().body())

    def on_mount(self) -> None:
        if self._first_side and self.check_action("ask", (self._first_side,)):
            self.call_later(self.action_ask, self._first_side)

    def input_identity(self, document: Document) -> object:
        """Let the years and percents that were asked for outlast a change of period or duration."""
        if document.source and document.record:
            return document.source.path, document.source.reading, document.series.statistic
        return super().input_identity(document)

    def document_changed(self) -> None:
        self._question_bar.redraw()
        super().document_changed()

    def result_page(self, result: Any) -> Page:
        """Open the verdict with the series that it is about, which a record's questions change."""
        page, document = super().result_page(result), self.app.document
        if not (document.source and document.source.record):
            return page
        subject = subject_sentence(
            document.source.record, document.source.derivation, document.series.statistic
        )
        return replace(page, verdict=f"{subject} {page.verdict}")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action not in ("ask", "refine", "hyetograph"):
            return super().check_action(action, parameters)
        if (record := self.app.document.record) is None:
            return False
        statistic = self.app.document.series.statistic
        if action == "ask":
            return any(each.side == parameters[0] for each in questions_for(record))
        if action == "hyetograph":
            return (
                record.quantity == "rain"
                and statistic == "max"
                and bool(question_answered_by(record, statistic))
            )
        return parameters[0] == "period" or (statistic in ("max", "min") and isinstance(record.step, int))

    def action_ask(self, side: Side) -> None:
        """Derive the series that answers one of the record's questions, and show its design values."""
        document = self.app.document
        assert document.record
        question = next(each for each in questions_for(document.record) if each.side == side)
        open_series(self.app, lambda: answering_series(document, question))

    def action_refine(self, row_id: str) -> None:
        """Ask for the period or the duration of the series, in the words of the import screen."""
        document = self.app.document
        assert document.source
        state = replace(ImportState.from_source(document.source), series=document.series)
        fields = ImportFields(
            state, lambda new: open_derived_series(self.app, new.derivation), self.app.push_screen
        )
        open_field(self.app, next(row for row in fields.series_rows() if row.id == row_id))

    def action_hyetograph(self) -> None:
        """Go on to the design storm, for the return period on view."""
        asked = {"return_period": round(self.answer.result.headline.return_period, 2)} if self.answer else {}
        self.app.open_place("storm", None, asked)
