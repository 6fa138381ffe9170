"""The screen that lists the files of a folder, with a preview of the one under the cursor."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from textual import events
from textual.app import ComposeResult
from textual.widget import Widget

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import count_with_noun
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.files.disk.samples import is_sample, samples_folder
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.stored.drafts import stored_drafts
from rainbow_tui.files.stored.housekeeping import FileType, FolderEntry, list_folder
from rainbow_tui.inputs.opening import is_dta
from rainbow_tui.tui.screens.common.destinations import DESTINATIONS
from rainbow_tui.tui.screens.common.saving import save_as
from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.screens.data.editor import EditorScreen, start_new_series
from rainbow_tui.tui.screens.data.file_actions import ask_and_open, ask_to_delete, ask_to_rename
from rainbow_tui.tui.screens.data.file_list import FileList
from rainbow_tui.tui.screens.data.previews import file_preview
from rainbow_tui.tui.screens.data.recovery import offer_recovery
from rainbow_tui.tui.widgets.bars import ExtraKeyBar
from rainbow_tui.tui.widgets.dialogs import Prompt
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.lines import WrappedText
from rainbow_tui.tui.widgets.page_view import PageView
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.lines import clip


class BrowserScreen(BaseScreen):
    HEADING = "Data management"
    HELP = (
        "Move with the arrow keys: the right side shows the file under the cursor, or why it cannot be read. "
        "Enter opens a .DTA file, which holds one value a year, and takes you back to the main menu to "
        "analyse it. On a spreadsheet, a CSV or a weather service's file, Enter starts the import.\n\n"
        "To find a file, press / and type part of its name: that also finds files with unusual extensions, "
        "which the list leaves out. Escape ends the filter and stays on the file.\n\n"
        "If your values are on paper or in a spreadsheet that you can copy from, press n. The samples are "
        "read-only: you can edit one, and saving asks where to put your copy."
    )
    CSS_PATH = "data.tcss"
    BINDINGS = [
        action("u", "recover", "Unsaved", "Go on with edits that were not saved"),
        action("slash", "filter", "Filter", "Filter by name"),
        action("n", "new", "New", "Type in or paste a new series"),
        action("e", "edit", "Edit", "Edit the values of this file"),
        action("p", "change_path", "Path", "Type the path of a folder or a file"),
        action("r", "rename", "Rename", "Rename this file", show=False),
        action("x,delete", "delete", "Delete", "Delete this file", show=False),
        action("a", "save_as", "Save as", "Save a copy of this file under another name", show=False),
        action("s", "samples", "Samples", "Go to the samples, or back to your own files", show=False),
        action("left,backspace", "parent_folder", "Parent folder", "Go up one folder", show=False),
    ]

    def __init__(self, folder: Path | None = None) -> None:
        super().__init__()
        self._start = folder
        self._files, self._preview = FileList(), PageView(can_focus=False)
        self._status = WrappedText(id="status")
        self._has_drafts = False
        self._current: Document | None = None

    def body(self) -> ComposeResult:
        yield self._status
        yield Widget(self._files, self._preview, id="panes")
        yield ExtraKeyBar("samples", "save_as", "rename", "delete", "parent_folder")

    def title_subject(self) -> str:
        if is_sample(self._files.folder):
            return "Samples (read-only)"
        return clip(str(self._files.folder), self.size.width - 22, keep_end=True)

    def on_screen_resume(self) -> None:
        """Update the file list, since an editor or an import may have saved a file meanwhile."""
        self._has_drafts = bool(stored_drafts())
        document, before, self._current = self.app.document, self._current, self.app.document
        if before is None:
            self._show_folder(self._starting_folder(), document.name)
        elif document is not before and document.path and not self.jobs.get("list"):
            self._show_folder(document.path.parent, document.name)
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if self._files.filter is not None:
            return action in ("back", "find_action")
        row = self._files.selected_row
        on_dta = isinstance(row, FolderEntry) and row.kind == FileType.DTA
        if action in ("rename", "delete"):
            return on_dta and not is_sample(self._files.folder)
        return {"edit": on_dta, "save_as": on_dta, "recover": self._has_drafts}.get(action, True)

    def on_key(self, event: events.Key) -> None:
        """Edit the name filter while the user is typing one."""
        text = self._files.filter
        if text is None:
            return
        if event.key == "escape":
            self._files.set_filter(None)
        elif event.key == "backspace":
            self._files.set_filter(text[:-1] if text else None)
        elif event.is_printable and event.character:
            self._files.set_filter(text + event.character)
        else:
            return
        event.stop()

    def on_paste(self, event: events.Paste) -> None:
        """Add pasted text to the filter, or offer it as a path, which is what dropping a file pastes."""
        if self._files.filter is None:
            self.action_change_path(event.text.strip()[:1000])
        else:
            self._files.set_filter(self._files.filter + event.text.strip()[:200])

    def on_cursor_lines_moved(self) -> None:
        """Update the file count, and preview the file under the cursor."""
        files, path = self._files, self._files.selected_path
        count = count_with_noun(files.file_count, "file")
        if files.filter is not None:
            self._status.set_text(f"Filter: {files.filter[-40:]}_   {count}", "key")
        else:
            empty = "No data files here. Press n to type one in."
            self._status.set_text(count if files.file_count else empty, "muted")
        if path:
            self.run_in_background(lambda _: file_preview(path), self._preview.show, group="preview")
        else:
            self.cancel_work("preview")
            self._preview.show(Page("", "No name here matches.", "caution"))
        self.refresh_bindings()

    def on_cursor_lines_chosen(self) -> None:
        if path := self._files.selected_path:
            self.app.call_showing_errors(lambda: self._open_path(path))

    def action_filter(self) -> None:
        self._files.set_filter("")

    def action_new(self) -> None:
        start_new_series(self.app, self._user_folder())

    def action_edit(self) -> None:
        folder = self._user_folder()
        self._load_selected_file(lambda document: self.app.push_screen(EditorScreen(document, folder)))

    def action_save_as(self) -> None:
        folder = self._user_folder()
        self._load_selected_file(
            lambda document: save_as(self.app, document, lambda _: self.on_screen_resume(), folder)
        )

    def action_rename(self) -> None:
        if path := self._files.selected_path:
            ask_to_rename(self.app, path, lambda name: self._show_folder(path.parent, name))

    def action_delete(self) -> None:
        if path := self._files.selected_path:
            ask_to_delete(self.app, path, lambda: self._show_folder(path.parent))

    def action_change_path(self, value: str = "") -> None:
        def open_typed_path(text: str) -> None:
            path = self._user_folder() / os.path.expanduser(text.strip("'\""))  # noqa: PTH111
            with file_errors("open", path):
                (*netcdf_files(path), path)[0].stat()
            self._open_path(path)

        hint = f"A full path, or one from {self._user_folder()}"
        self.app.push_screen(Prompt("Go to a folder or a file", open_typed_path, value=value, hint=hint))

    def action_samples(self) -> None:
        self._show_folder(self._user_folder() if is_sample(self._files.folder) else samples_folder())

    def action_parent_folder(self) -> None:
        folder = self._files.folder
        self._show_folder(self._user_folder() if is_sample(folder) else folder.parent, folder.name)

    def action_recover(self) -> None:
        offer_recovery(self.app, in_use_too=True)

    def _load_selected_file(self, then: Callable[[Document], object]) -> None:
        """Open the file under the cursor, with any unsaved settings, and pass it to `then`."""
        unsaved = self.app.unsaved_options
        if path := self._files.selected_path:
            ask_and_open(self.app, path, lambda document: then(unsaved.with_unsaved_settings(document)))

    def _use_document_and_go_home(self, document: Document) -> None:
        self.app.set_document(document)
        self.app.go_home()

    def _user_folder(self) -> Path:
        """Return the latest folder that was shown, other than the samples."""
        visited = self.app.visited_folders
        return next((folder for folder in reversed(visited) if not is_sample(folder)), working_folder())

    def _starting_folder(self) -> Path:
        """Return the folder where the user was, else one that holds their data, else the samples."""
        origin = self.app.document.origin
        if self._start or self.app.visited_folders:
            return self._start or self.app.visited_folders[-1]
        if origin and not is_sample(origin):
            return origin.parent
        with suppress(RainbowError):
            if any(entry.kind in (FileType.DTA, FileType.TABLE) for entry in list_folder(working_folder())):
                return working_folder()
        return samples_folder()

    def _open_path(self, path: Path) -> None:
        with file_errors("open", path):
            if path.is_dir():
                self._show_folder(path, self._files.folder.name if path == self._files.folder.parent else "")
            elif is_dta(path):
                ask_and_open(self.app, path, self._use_document_and_go_home)
            elif path.is_file() or netcdf_files(path):
                importer = DESTINATIONS["period"]
                self.run_in_background(
                    lambda _: importer.load(path), lambda make: self.app.push_screen(make()), hold_keys=True
                )
            else:
                raise RainbowError(f"{path} is not an ordinary file.")

    def _show_folder(self, folder: Path, name: str = "") -> None:
        # The path is not resolved: going up from a linked folder should retrace the way in.
        folder = Path(os.path.normpath(working_folder() / folder))

        def show_entries(entries: Sequence[FolderEntry]) -> None:
            self.app.visited_folders.append(folder)
            if is_sample(folder):
                shortcuts = {"Your files": self._user_folder()}
            else:
                shortcuts = {"Samples": samples_folder(), "Up one folder": folder.parent}
            self._files.show_folder(folder, shortcuts, entries, name)

        def show_failure(error: Exception) -> None:
            if not self._files.item_count:
                show_entries([])
            self.app.show_error(error)

        self.run_in_background(
            lambda _: list_folder(folder), show_entries, failed=show_failure, group="list", hold_keys=True
        )
