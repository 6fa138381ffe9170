"""Typing in and correcting a series."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from textual import events
from textual.app import ComposeResult
from textual.widget import Widget

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.files.stored.drafts import Draft
from rainbow_tui.files.text.pasting import PastedValues
from rainbow_tui.tui.screens.common.saving import save, save_as
from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.screens.data import edits
from rainbow_tui.tui.screens.data.edit_menu import ask_for_year, open_edit_menu
from rainbow_tui.tui.screens.data.grid import EditorGrid
from rainbow_tui.tui.screens.data.paste_box import PasteBox, read_paste
from rainbow_tui.tui.screens.data.previews import series_preview
from rainbow_tui.tui.widgets.bars import ExtraKeyBar
from rainbow_tui.tui.widgets.dialogs import KeyAnswer, KeyChoiceDialog, Prompt
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.lines import WrappedText
from rainbow_tui.tui.widgets.page_view import PageView
from rainbow_tui.tui.workspace.workspace import Workspace

_EDITED_NOTE = "Values were changed in the editor afterwards."


def start_new_series(app: Workspace, folder: Path) -> None:
    def ask_unit(text: str) -> None:
        first_year = edits.parse_year(text or "1")

        def open_editor(unit: str) -> None:
            app.push_screen(EditorScreen(Document(Series(first_year, (), unit=unit)), folder))

        hint = "Enter keeps it; typing replaces it."
        app.push_screen(Prompt("New series: unit", open_editor, value="mm", hint=hint))

    hint = "Leave it empty if you will paste the years with their values."
    app.push_screen(Prompt("New series: first year", ask_unit, hint=hint))


class EditorScreen(BaseScreen):
    """This screen edits a series. A new file goes in `folder`, and `recovered` is its draft, if any."""

    HEADING = "Edit"
    HELP = (
        "Type a value and press Enter: the cursor moves to the next year, and the row marked new adds one. "
        "Enter alone on that row leaves the year missing. A dry year is 0, not missing. The decimal mark "
        "may be a point or a comma.\n\n"
        "To correct a value, move to it and type over it, or press Backspace to change its last digits. "
        "Escape drops what you are typing. A star marks what is not saved. The chart follows as you type: "
        "a point far from the others is often a slip.\n\n"
        "You can paste from a spreadsheet: a column or a row goes in from the cursor down, and years with "
        "their values go to those years. If a paste arrives as if typed, undo it and use Ctrl+V.\n\n"
        "The file changes only when you save. If the connection drops, your edits are offered back at the "
        "next start."
    )
    CSS_PATH = "data.tcss"
    BINDINGS = [
        action("ctrl+s", "save", "Save", "Save the series"),
        action("ctrl+z", "undo", "Undo", "Undo the last change"),
        action("ctrl+e", "edit_menu", "More", "Description, unit; add, insert or remove years"),
        action("ctrl+g", "go_to_year", "Year", "Go to a year, or add years up to it"),
        action("ctrl+v", "paste", "Paste", "Paste from a spreadsheet through a box"),
        action(
            "delete",
            "clear_value",
            "Clear",
            "Make the year missing; again, at either end, removes it",
            show=False,
        ),
        action("ctrl+y", "redo", "Redo", "Redo what was undone", show=False),
        action("ctrl+o", "save_as", "Save as", "Save under another name", show=False, id="save_edits_as"),
    ]

    def __init__(
        self, document: Document, folder: Path | None = None, *, recovered: Draft | None = None
    ) -> None:
        super().__init__()
        self._base, self._folder = document, folder
        self._draft = recovered or Draft()
        self._history = edits.UndoHistory(_without_notes(document.series))
        self._stored = None if recovered else self._history.series
        self._after_value = False
        self._grid = EditorGrid(self._history.series, self._accept_typed_entry)
        if recovered:
            self._grid.saved = _read_saved_series(document)
        self._preview, self._refusal = PageView(can_focus=False), WrappedText(id="refusal")

    def body(self) -> ComposeResult:
        yield Widget(self._grid, self._preview, id="panes")
        yield self._refusal
        yield ExtraKeyBar("clear_value", "redo", "save_edits_as")

    def on_mount(self) -> None:
        # Recovered work is most likely to go on where it stopped: at the end.
        series = self._history.series
        self._write_draft_and_redraw(series.first_year if self._stored else series.last_year + 1)

    def on_unmount(self) -> None:
        self._draft.release()

    @property
    def has_unsaved_edits(self) -> bool:
        return self._history.series != self._stored

    @property
    def edited_document(self) -> Document:
        old, new = self._base.series, self._history.series
        if (new.first_year, new.values) == (old.first_year, old.values):
            return replace(self._base, series=replace(new, notes=old.notes, warnings=old.warnings))
        # The notes tell where the values came from, which is no longer the whole story.
        old = self._base.without_remarks().series
        notes = (*old.notes, _EDITED_NOTE) if old.notes and _EDITED_NOTE not in old.notes else old.notes
        series = replace(new, notes=notes, warnings=old.warnings)
        return replace(self._base, series=series, source=None, remarks=())

    def title_subject(self) -> str:
        return f"{self._base.name} (not saved)" if self.has_unsaved_edits else self._base.name

    def before_leaving(self, proceed: Callable[[], None]) -> None:
        self._grid.finish_entry()
        if not self.has_unsaved_edits:
            proceed()
            return

        def discard_edits_and_leave() -> None:
            self._draft.discard()
            proceed()

        answers: list[KeyAnswer] = [
            ("s", "Save", lambda: self._save_edits(save, proceed)),
            ("k", "Keep for later", lambda: self._keep_draft_and_leave(proceed)),
            ("x", "Discard", discard_edits_and_leave),
        ]
        question = f"Your edits to {self._base.name} are not saved. Kept edits are offered at the next start."
        self.app.push_screen(KeyChoiceDialog("Save your edits?", question, answers))

    def on_paste(self, event: events.Paste) -> None:
        self._end_entry_before_paste()
        self.app.call_showing_errors(lambda: read_paste(self.app, event.text, self._insert_pasted_values))

    def on_cursor_lines_moved(self) -> None:
        """Clear the error message once the refused entry is corrected or dropped."""
        if self._refusal.text and not self._grid.refused:
            self._refusal.set_text("")

    def action_save(self) -> None:
        self._save_edits(save)

    def action_save_as(self) -> None:
        self._save_edits(save_as)

    def action_undo(self) -> None:
        if self._grid.entry is not None:
            self._grid.set_entry(None)
        else:
            self._show_undo_or_redo(self._history.undo(), "undo")

    def action_redo(self) -> None:
        self._show_undo_or_redo(self._history.redo(), "redo")

    def action_clear_value(self) -> None:
        series, year = self._history.series, self._grid.cursor_year
        if self._grid.entry is not None:
            self._grid.set_entry(None)
        elif year in dict(series.observed):
            self._apply_edit(edits.with_values(series, {year: None}), year)
        elif year == series.last_year:
            self._apply_edit(edits.trim_to_years(series, series.first_year, year - 1), year - 1)
        elif year == series.first_year and series.values:
            self._apply_edit(edits.trim_to_years(series, year + 1, series.last_year), year + 1)

    def action_go_to_year(self) -> None:
        if self._grid.finish_entry():
            ask_for_year(self.app, self._history.series, self._apply_edit)

    def action_edit_menu(self) -> None:
        if self._grid.finish_entry():
            open_edit_menu(self.app, self._history.series, self._grid.cursor_year, self._apply_edit)

    def action_paste(self) -> None:
        self._end_entry_before_paste()
        self.app.push_screen(PasteBox(self._insert_pasted_values))

    def _end_entry_before_paste(self) -> None:
        """Accept what is being typed, or drop it if refused, since a paste is the usual way to mend it."""
        if not self._grid.finish_entry():
            self._grid.set_entry(None)

    def _accept_typed_entry(self, text: str) -> bool:
        """Put typed text into the series, and tell whether it was accepted."""
        if edits.is_heading(text, self._after_value):
            self._grid.set_entry(None)
            self.notify(f"Skipped {text[:30]!r}: a heading, not a number.", severity="warning")
            return True
        try:
            pasted = edits.parse_entry(text, self._grid.cursor_year)
            self._insert_pasted_values(pasted, quiet=len(pasted.values) == 1 and not pasted.years)
        except RainbowError as error:
            self._refusal.set_text(f"{error} Backspace corrects it; Esc drops it.", "strong bad")
            return False
        self._after_value = True
        return True

    def _insert_pasted_values(self, pasted: PastedValues, quiet: bool = False) -> None:
        series, start = self._history.series, self._grid.cursor_year
        pairs = zip(pasted.years or range(start, start + len(pasted.values)), pasted.values, strict=True)
        # Of a year that is given twice, once blank, the value counts.
        values = dict(sorted(pairs, key=lambda pair: pair[1] is not None))
        self._apply_edit(edits.with_values(series, values), max(values) + 1)
        if not quiet:
            replaced = [year for year, value in series.observed if values.get(year, value) != value]
            sentences = [f"Pasted into {format_year_ranges(values, 3)}."]
            if replaced:
                sentences.append(f"Replaced {format_year_ranges(replaced, 3)}; Ctrl+Z undoes it.")
            if pasted.skipped:
                sentences.append(f"Skipped: {'; '.join(line[:30] for line in pasted.skipped[:4])}.")
            self.notify(" ".join(sentences))

    def _apply_edit(self, series: Series, year: int) -> None:
        self._history.record_edit(series, self._grid.cursor_year)
        self._after_value = False
        self._write_draft_and_redraw(year)

    def _show_undo_or_redo(self, step: edits.UndoStep | None, name: str) -> None:
        if step:
            self._after_value = False
            self._write_draft_and_redraw(step.year)
        else:
            self.notify(f"There is nothing to {name}.")

    def _write_draft_and_redraw(self, year: int) -> None:
        """Write the draft and then redraw, so that whatever the user has seen accepted is on disk."""
        try:
            if self.has_unsaved_edits:
                self._draft.write(self.edited_document)
            else:
                self._draft.discard()
        except RainbowError as error:
            self.notify(f"Save soon: these edits would not survive a crash. {error}", severity="warning")
        self._grid.show_series(self._history.series, year)
        self._preview.show(series_preview(self._history.series))
        self.refresh_title()

    def _keep_draft_and_leave(self, proceed: Callable[[], None]) -> None:
        self._draft.write(self.edited_document)
        self.notify("Your edits are kept. Press u in Data management to go on with them.")
        proceed()

    def _save_edits(self, write: Callable[..., None], then: Callable[[], None] = lambda: None) -> None:
        def mark_as_saved(document: Document) -> None:
            self._base = document
            self._history.series = self._stored = self._grid.saved = _without_notes(document.series)
            self._write_draft_and_redraw(self._grid.cursor_year)
            then()

        if self._grid.finish_entry():
            if not self._history.series.values:
                raise RainbowError("There is nothing to save yet. Type a value first.")
            write(self.app, self.edited_document, mark_as_saved, self._folder)


def _read_saved_series(document: Document) -> Series:
    with contextlib.suppress(RainbowError):
        if document.path:
            return open_dta(document.path).series
    return Series(1, ())


def _without_notes(series: Series) -> Series:
    return replace(series, notes=(), warnings=())
