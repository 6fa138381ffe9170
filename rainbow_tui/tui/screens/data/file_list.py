"""The files of a folder, narrowed by a filter."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rainbow_tui.files.stored.housekeeping import FileType, FolderEntry
from rainbow_tui.tui.widgets.cursor import LazyRowList
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.lines import Line, Span, pad

_INKS = {FileType.FOLDER: "key", FileType.DTA: "plain", FileType.TABLE: "plain", FileType.OTHER: "muted"}


@dataclass(frozen=True)
class FolderShortcut:
    """A shortcut is a row above the files that leads to another folder."""

    label: str
    folder: Path


class FileList(LazyRowList):
    BINDINGS = [action("enter", "choose", "Open", "Open the file or folder; import a table")]

    def __init__(self) -> None:
        super().__init__()
        self.folder = Path()
        self.filter: str | None = None
        """None when the user is not typing one."""
        self._shortcuts: Sequence[FolderShortcut] = ()
        self._entries: Sequence[FolderEntry] = ()
        self._rows: Sequence[FolderShortcut | FolderEntry] = ()

    @property
    def item_count(self) -> int:
        return len(self._rows)

    @property
    def selected_row(self) -> FolderShortcut | FolderEntry | None:
        return self._rows[self.cursor] if self._rows else None

    @property
    def selected_path(self) -> Path | None:
        row = self.selected_row
        return row.folder if isinstance(row, FolderShortcut) else self.folder / row.name if row else None

    @property
    def file_count(self) -> int:
        return sum(isinstance(row, FolderEntry) and row.kind != FileType.FOLDER for row in self._rows)

    def show_folder(
        self, folder: Path, shortcuts: Sequence[FolderShortcut], entries: Sequence[FolderEntry], name: str
    ) -> None:
        """List a folder with the cursor on `name`, else where it was, or on a new folder's first file."""
        before = self.cursor if folder == self.folder and self._rows else None
        self.folder, self._shortcuts, self._entries = folder, shortcuts, entries
        self._filter_rows_and_place_cursor(None, name, before)

    def set_filter(self, text: str | None) -> None:
        """Filter the files by name. Ending the filter keeps the cursor on the file that it found."""
        row = self.selected_row
        self._filter_rows_and_place_cursor(
            text, row.name if isinstance(row, FolderEntry) and not text else "", 0 if text else None
        )

    def render_row(self, index: int, width: int) -> Line:
        row = self._rows[index]
        if isinstance(row, FolderShortcut):
            label, ink = row.label, "muted"
        else:
            label, ink = f"{row.name}/" if row.kind == FileType.FOLDER else row.name, _INKS[row.kind]
        beside = (*self._rows[max(index - 1, 0) : index], *self._rows[index + 1 : index + 2])
        neighbours = [self.app.look.text(each.name) for each in beside if isinstance(each, FolderEntry)]
        label = _shorten_file_name(self.app.look.text(label), width - 2, neighbours)
        return [Span(pad(f"› {label}", width), "cursor") if index == self.cursor else Span(f"  {label}", ink)]

    def _filter_rows_and_place_cursor(self, text: str | None, name: str, fallback: int | None) -> None:
        self.filter = text
        if words := (text or "").casefold().split():
            # A filter reaches files of any extension: agencies use all kinds.
            self._rows = [e for e in self._entries if all(word in e.name.casefold() for word in words)]
        else:
            self._rows = [
                *self._shortcuts,
                *(e for e in self._entries if e.kind != FileType.OTHER or e.name == name),
            ]
        entries = [(index, row) for index, row in enumerate(self._rows) if isinstance(row, FolderEntry)]
        if fallback is None:
            fallback = next(
                (i for i, row in entries if row.kind != FileType.FOLDER), entries[0][0] if entries else 0
            )
        cursor = next((index for index, row in entries if row.name == name), fallback)
        self.cursor = max(0, min(cursor, self.item_count - 1))
        self.redraw()
        self.post_message(self.Moved())


def _shorten_file_name(name: str, width: int, neighbours: Sequence[str]) -> str:
    """Cut a file name in the middle, end or start, wherever that hides least of how its neighbours differ."""
    if len(name) <= width or width < 2:
        return name

    def elide_middle(text: str, end: int) -> str:
        return f"{text[: width - end - 1]}…{text[len(text) - end :]}"

    def count_identical_neighbours(end: int) -> int:
        return sum(elide_middle(other, end) == elide_middle(name, end) for other in neighbours)

    return elide_middle(name, min((width // 2, 0, width - 1), key=count_identical_neighbours))
