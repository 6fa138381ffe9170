"""A screen that shows a result page, with the keys that every result has."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.tui.keys import action
from rainbow_tui.tui.page_screen import PageScreen
from rainbow_tui.tui.widgets.options import Option
from rainbow_tui.tui.work import Progress
from rainbow_tui.views.blocks import Page, Table

TEXT_WIDTH = 100


@dataclass(frozen=True)
class Export:
    """Something that can be written to a file. `content` runs in a thread."""

    label: str
    name: str
    """The end of the suggested file name, extension included."""
    content: Callable[[], str | bytes]


class ResultScreen(PageScreen):
    """Subclasses call `compute` or `show_page` from `document_changed`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        action("w", "write", "Write", "Write a table as CSV, or the whole result as text"),
        action("c", "copy", "Copy", "Copy this page to the clipboard, through the terminal"),
        action("s", "settings", "Settings", "Settings: outliers, nil value, period, unit"),
    ]

    def compute(self, make: Callable[[Progress], Page], label: str = "Computing") -> None:
        """Clear the page, so that no old number stands under new settings, and show what `make` gives."""
        self.show_page(None)
        self.work(make, self.show_page, failed=self.show_failure, label=label, hold_keys=True)

    def show_failure(self, error: Exception) -> None:
        if not isinstance(error, RainbowError):
            raise error
        self.show_page(Page(error.title, str(error), "bad"))

    def whole_result(self) -> Sequence[Page]:
        """The pages that a text file holds."""
        return [self.view.page] if self.view.page else []

    def exports(self) -> list[Export]:
        """What `w` offers."""
        pages = self.whole_result()
        tables = self.view.page.tables if self.view.page else []
        return [
            *(
                Export(f"{table.title}, as CSV", f"{_slug(table.title)}.csv", partial(_csv, table))
                for table in tables
            ),
            Export("The whole result, as text", f"{_slug(self.HEADING)}.txt", partial(_text, pages)),
        ]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("write", "copy"):
            return self.view.page is not None
        return super().check_action(action, parameters)

    def action_write(self) -> None:
        from rainbow_tui.tui.dialogs import Pick

        exports = self.exports()
        options = [Option(str(index), export.label) for index, export in enumerate(exports)]
        self.app.push_screen(Pick("Write to a file", options, lambda name: self.export(exports[int(name)])))

    def export(self, export: Export) -> None:
        """Ask where, then write."""
        from rainbow_tui.files.atomic import write_atomic
        from rainbow_tui.tui.dialogs import SavePath

        def write(path: Path) -> None:
            self.work(
                lambda _: write_atomic(path, export.content()),
                lambda _: self.notify(f"Wrote {path}"),
                group=f"write {path}",
                label="Writing",
                hold_keys=True,
            )

        suggested = Path.cwd() / f"{_slug(self.app.document_stem)}-{export.name}"
        self.app.push_screen(SavePath(export.label, suggested, write))

    def action_copy(self) -> None:
        if page := self.view.page:
            self.app.copy_to_clipboard(_text([page]))
            self.notify("Sent to the clipboard. If nothing pastes, the terminal does not allow it: use w.")

    def action_settings(self) -> None:
        self.app.open_place("settings")


def _slug(title: str) -> str:
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:48] or "series"


def _csv(table: Table) -> str:
    from rainbow_tui.views.csv_output import table_csv

    return table_csv(table)


def _text(pages: Sequence[Page]) -> str:
    """The settings and each warning stand once, where they first apply."""
    from rainbow_tui.views.text import page_text

    said: set[str] = set()
    parts = []
    for page in pages:
        warnings = tuple(warning for warning in page.warnings if warning not in said)
        in_force = "" if page.in_force in said else page.in_force
        parts.append(page_text(replace(page, warnings=warnings, in_force=in_force), TEXT_WIDTH).rstrip("\n"))
        said |= {*warnings, in_force}
    return "\n\n\n".join(parts) + "\n"
