"""A screen that shows a result page, with the keys that every result has. Dialogs load late."""

import csv
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import ClassVar, TypeVar

from textual.binding import BindingType

from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.inputs.command_line import Command, command_words, trace
from rainbow_tui.outputs.figures import slug
from rainbow_tui.outputs.guards import refuse_to_overwrite
from rainbow_tui.tui.screens.common.page_screen import PageScreen
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.output.csv_text import table_csv
from rainbow_tui.views.output.figure import FORMATS, figure_bytes
from rainbow_tui.views.output.text import page_text
from rainbow_tui.views.page.blocks import Page, Table

TEXT_WIDTH = 100
SIMULATING = "simulating"
# Bars, verdict, warnings and table headings included.
_ROWS_FOR_A_CHART = 28

T = TypeVar("T")


@dataclass(frozen=True)
class Export:
    """Something that can be written to a file. `content` runs in a thread."""

    label: str
    name: str
    """The end of the suggested file name, extension included."""
    content: Callable[[], str | bytes]


def with_spare_rows_filled(page: Page, other: Callable[[], Page], height: int) -> Page:
    """On a tall screen, a page of one table takes the charts of another page."""
    if len(page.blocks) != 1 or not page.tables:
        return page
    spare = height - len(page.tables[0].rows)
    return replace(page, blocks=(*page.blocks, *other().charts)) if spare >= _ROWS_FOR_A_CHART else page


class ResultScreen(PageScreen):
    """Subclasses call `show_page` from `document_changed`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        action("w", "write", "Write", "Write a table as CSV, a chart as SVG or PNG, or all as text"),
        action("r", "report", "Report", "Write a report to hand in, as one HTML file"),
        action("c", "copy", "Copy", "Copy this page to the clipboard, through the terminal"),
        action("s", "settings", "Settings", "Settings: outliers, nil value, period, unit"),
        action("l", "command_line", "Command", "Show the command line that gives the same numbers"),
    ]
    _when_complete: Callable[[], object] | None = None

    def show_failure(self, error: Exception) -> None:
        if not isinstance(error, RainbowError):
            raise error
        self.show_page(Page(error.title, str(error), "bad"))

    def whole_result(self) -> Sequence[Page]:
        """The pages that a text file holds."""
        return [self.view.page] if self.view.page else []

    def command(self) -> Command | None:
        """The subcommand that gives these numbers. Without one there is no report either."""
        return None

    def report(self) -> tuple[str, Callable[[], str]]:
        """Its name, and what makes it in a thread: unless overridden, the whole frequency analysis."""
        document = self.app.document

        def html() -> str:
            from rainbow_tui.analyses.report.document import document_html

            return document_html(document)

        return "report", html

    def simulate(
        self,
        compute: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object],
    ) -> None:
        """The slow part of a result that is on view. Keys go on working, but writing waits for it."""

        def finished(result: T) -> None:
            waiting, self._when_complete = self._when_complete, None
            done(result)
            if waiting:
                self.when_complete(waiting)

        self.work(compute, finished, failed=failed, group=SIMULATING, label="Simulating")

    def stop_simulating(self) -> None:
        self._when_complete = None
        self.cancel_work(SIMULATING)

    def when_complete(self, then: Callable[[], object]) -> None:
        """Call `then` once no part of the result is still being computed."""
        if job := self.jobs.get(SIMULATING):
            job.holds_keys, self._when_complete = True, then
        else:
            then()

    def exports(self) -> list[Export]:
        """What `w` offers: the tables and charts in view, the whole result, its other tables."""
        pages = self.whole_result()
        in_view = self.view.page.tables if self.view.page else []
        tables = [*in_view, *(table for page in pages for table in page.tables)]
        # A table of the whole result takes the place of its shorter form on the screen.
        exports = {
            table.id: Export(f"{table.title}, as CSV", f"{slug(table.title)}.csv", partial(table_csv, table))
            for table in tables
        }
        text = Export(
            "The whole result, as text",
            f"{slug(self.HEADING)}.txt",
            partial(_pages_text, pages, self.app.look.ascii_only),
        )
        files = list(exports.values())
        figures = [
            Export(f"{c.title}, as {end.upper()}", f"{slug(c.title)}.{end}", partial(figure_bytes, c, end))
            for c in (self.view.page.charts if self.view.page else [])
            for end in FORMATS
        ]
        return [*files[: len(in_view)], *figures, text, *files[len(in_view) :]]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "warnings" and SIMULATING in self.jobs:
            return True
        if action in ("write", "copy"):
            return self.view.page is not None
        if action in ("report", "command_line"):
            return self.view.page is not None and self.command() is not None
        return super().check_action(action, parameters)

    def action_warnings(self) -> None:
        """Wait for the simulation, since some warnings come only with it."""
        self.when_complete(super().action_warnings)

    def action_report(self) -> None:
        self.when_complete(self._offer_report)

    def _offer_report(self) -> None:
        whole = self.whole_result()
        if not any(page.blocks for page in whole):
            raise RainbowError(" ".join(["There is no result to report.", *(page.verdict for page in whole)]))
        name, html = self.report()
        self.export(Export("Report, as HTML", f"{slug(name)}.html", html))

    def action_command_line(self) -> None:
        from rainbow_tui.tui.screens.common.command_dialog import CommandDialog

        document = self.app.document
        if command := self.command():
            self.work(
                lambda _: trace(document, command),
                lambda origin: self.app.push_screen(
                    CommandDialog(command_words(command, origin), origin.caveat)
                ),
                group="command line",
                label="Checking the file",
                hold_keys=True,
            )

    def action_write(self) -> None:
        self.when_complete(lambda: self._choose("Write to a file", self.exports(), self.export))

    def _choose(self, title: str, exports: Sequence[Export], use: Callable[[Export], None]) -> None:
        from rainbow_tui.tui.widgets.dialogs import Pick

        options = [Choice(str(index), export.label) for index, export in enumerate(exports)]
        if len(exports) == 1:
            use(exports[0])
        else:
            self.app.push_screen(Pick(title, options, lambda name: use(exports[int(name)])))

    def export(self, export: Export) -> None:
        """Ask where, then write."""
        from rainbow_tui.tui.widgets.dialogs import SavePath

        def write(path: Path) -> None:
            if origin := self.app.document.origin:
                refuse_to_overwrite(origin, path)
            self.work(
                lambda _: write_atomic(path, export.content()),
                lambda _: self.notify(f"Wrote {path}"),
                group=f"write {path}",
                label="Writing",
                hold_keys=True,
            )

        suggested = working_folder() / f"{slug(self.app.document_stem)}-{export.name}"
        self.app.push_screen(SavePath(export.label, suggested, write))

    def action_copy(self) -> None:
        self.when_complete(self._offer_copies)

    def _offer_copies(self) -> None:
        def copy(export: Export) -> None:
            self.app.copy(str(export.content()), ": use w")

        if page := self.view.page:
            tables = [
                Export(f"{t.title}, for a spreadsheet", "", partial(_tab_separated, t)) for t in page.tables
            ]
            text = Export("This page, as text", "", partial(_pages_text, [page], self.app.look.ascii_only))
            self._choose("Copy", [*tables, text], copy)

    def action_settings(self) -> None:
        self.app.open_place("settings")


def _pages_text(pages: Sequence[Page], ascii_only: bool) -> str:
    """The settings and each warning stand once, where they first apply."""
    said: set[str] = set()
    parts = []
    for page in pages:
        warnings = tuple(warning for warning in page.warnings if warning not in said)
        fresh = replace(page, warnings=warnings, in_force="" if page.in_force in said else page.in_force)
        parts.append(page_text(fresh, TEXT_WIDTH, charts=True, ascii_only=ascii_only))
        said |= {*warnings, page.in_force}
    return "\n".join(parts)


def _tab_separated(table: Table) -> str:
    return "".join(
        "\t".join(row) + "\n" for row in csv.reader(table_csv(table).lstrip("\ufeff").splitlines())
    )
