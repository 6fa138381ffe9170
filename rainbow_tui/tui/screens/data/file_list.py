"""The files of a folder, narrowed by a filter."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from rainbow_tui.files.stored.housekeeping import FileType, FolderEntry
from rainbow_tui.tui.widgets.cursor import LazyRowList
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.lines import Line, Span, pad

_INKS = {FileType.FOLDER: "key", FileType.DTA: "plain", FileType.TABLE: "plain", FileType.OTHER: "muted"}


class FileList(LazyRowList):
    """This list shows a folder's entries. A string among its rows labels a shortcut to another folder."""

    BINDINGS = [action("enter", "choose", "Open", "Open the file or folder; import a table")]

    def __init__(self) -> None:
        super().__init__()
        self.folder = Path()
        self.filter: str | None = None
        """None when the user is not typing one."""
        self._shortcuts: Mapping[str, Path] = {}
        self._entries: Sequence[FolderEntry] = ()
        self._rows: Sequence[str | FolderEntry] = ()

    @property
    def item_count(self) -> int:
        return len(self._rows)

    @property
    def selected_row(self) -> str | FolderEntry | None:
        return self._rows[self.cursor] if self._rows else None

    @property
    def selected_path(self) -> Path | None:
        row = self.selected_row
        return self._shortcuts[row] if isinstance(row, str) else self.folder / row.name if row else None

    @property
    def file_count(self) -> int:
        return sum(isinstance(row, FolderEntry) and row.kind != FileType.FOLDER for row in self._rows)

    def show_folder(
        self, folder: Path, shortcuts: Mapping[str, Path], entries: Sequence[FolderEntry], name: str
    ) -> None:
        """List a folder with the cursor on `name`, else where it was, or on a new folder's first file."""
        before = self.cursor if folder == self.folder and self._rows else None
        self.folder, self._shortcuts, self._entries = folder, shortcuts, entries
        self._list_rows(None, name, before)

    def set_filter(self, text: str | None) -> None:
        """Filter the files by name. Ending the filter keeps the cursor on the file that it found."""
        row = self.selected_row
        name = row.name if isinstance(row, FolderEntry) and not text else ""
        self._list_rows(text, name, 0 if text else None)

    def render_row(self, index: int, width: int) -> Line:
        row = self._rows[index]
        if isinstance(row, str):
            label, ink = row, "muted"
        else:
            label, ink = f"{row.name}/" if row.kind == FileType.FOLDER else row.name, _INKS[row.kind]
        beside = (*self._rows[max(index - 1, 0) : index], *self._rows[index + 1 : index + 2])
        neighbours = [self.app.look.text(each.name) for each in beside if isinstance(each, FolderEntry)]
        label = _shorten_file_name(self.app.look.text(label), width - 2, neighbours)
        return [Span(pad(f"› {label}", width), "cursor") if index == self.cursor else Span(f"  {label}", ink)]

    def _list_rows(self, text: str | None, name: str, fallback: int | None) -> None:
        """List the rows that match `text`. The cursor goes to `name`, else to `fallback` or a file."""
        self.filter = text
        if words := (text or "").casefold().split():
            # A filter reaches files of any extension: agencies use all kinds.
            self._rows = [e for e in self._entries if all(word in e.name.casefold() for word in words)]
        else:
            listed = [entry for entry in self._entries if entry.kind != FileType.OTHER or entry.name == name]
            self._rows = [*self._shortcuts, *listed]
        entries = [(index, row) for index, row in enumerate(self._rows) if isinstance(row, FolderEntry)]
        if fallback is None:
            fallback = min(entries, key=lambda pair: pair[1].kind == FileType.FOLDER)[0] if entries else 0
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
