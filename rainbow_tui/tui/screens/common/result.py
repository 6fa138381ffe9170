"""A screen that shows a result page, with the keys that every result has. Dialogs load late."""

import csv
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec
from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.engine.errors import Progress, RainbowError
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.outputs.figures import file_name_slug
from rainbow_tui.outputs.guards import refuse_to_overwrite
from rainbow_tui.tui.screens.common.page_screen import PageScreen
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.output.csv_text import table_to_csv
from rainbow_tui.views.output.figure import FIGURE_FORMATS, figure_bytes
from rainbow_tui.views.output.text import page_text
from rainbow_tui.views.page.blocks import Page, Table

TEXT_WIDTH = 100
SIMULATING = "simulating"

T = TypeVar("T")


@dataclass(frozen=True)
class Export:
    """Something that can be written to a file. `content` runs in a thread."""

    label: str
    name: str
    """The suggested file name ends with this, extension included."""
    content: Callable[[], str | bytes]


class ResultScreen(PageScreen):
    """A screen with the keys that write, copy and repeat a result. A subclass computes its `answer`."""

    BINDINGS = [
        action("w", "write", "Write", "Write a table as CSV, a chart as SVG or PNG, or all as text"),
        action("r", "report", "Report", "Write a report to hand in, as one HTML file"),
        action("c", "copy", "Copy", "Copy this page to the clipboard, through the terminal"),
        action("s", "settings", "Settings", "Settings: outliers, nil value, period, unit"),
        action("l", "command_line", "Command", "Show the command line that gives the same numbers"),
    ]
    spec: AnalysisSpec[Any]
    context: AnalysisContext
    answer: Answer[Any] | None = None
    _when_complete: Callable[[], object] | None = None

    @property
    def can_export(self) -> bool:
        """Whether there is something to write, copy or repeat as a command."""
        return self.answer is not None

    def whole_result(self) -> Sequence[Page]:
        """Return the pages that a text file of the result holds."""
        if self.answer:
            return self.answer.pages
        return [self.view.page] if self.view.page else []

    def simulate(
        self,
        compute: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object],
    ) -> None:
        """Compute the slow part of a result in a thread. Keys go on working, but writing waits for it."""

        def finished(result: T) -> None:
            waiting, self._when_complete = self._when_complete, None
            done(result)
            if waiting:
                self.when_complete(waiting)

        self.run_in_background(compute, finished, failed=failed, group=SIMULATING, label="Simulating")

    def stop_simulating(self) -> None:
        self._when_complete = None
        self.cancel_work(SIMULATING)

    def when_complete(self, then: Callable[[], object]) -> None:
        """Call `then` once no part of the result is still being computed."""
        if job := self.jobs.get(SIMULATING):
            job.holds_keys, self._when_complete = True, then
        else:
            then()

    def _available_exports(self) -> list[Export]:
        """List what can be written: the tables and charts on view, the whole result, its other tables."""
        pages = self.whole_result()
        in_view = self.view.page.tables if self.view.page else []
        tables = [*in_view, *(table for page in pages for table in page.tables)]
        # A table of the whole result takes the place of its shorter form on the screen.
        exports = {
            table.id: Export(
                f"{table.title}, as CSV", f"{file_name_slug(table.title)}.csv", partial(table_to_csv, table)
            )
            for table in tables
        }
        text = Export(
            "The whole result, as text",
            f"{file_name_slug(self.HEADING)}.txt",
            partial(_pages_as_text, pages, self.app.look.ascii_only),
        )
        files = list(exports.values())
        figures = [
            Export(
                f"{c.title}, as {end.upper()}",
                f"{file_name_slug(c.title)}.{end}",
                partial(figure_bytes, c, end),
            )
            for c in (self.view.page.charts if self.view.page else [])
            for end in FIGURE_FORMATS
        ]
        return [*files[: len(in_view)], *figures, text, *files[len(in_view) :]]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "warnings" and SIMULATING in self.jobs:
            return True
        if action in ("write", "copy", "report", "command_line"):
            return self.can_export
        return super().check_action(action, parameters)

    def action_warnings(self) -> None:
        """Show the warnings after the simulation, since some come only with it."""
        self.when_complete(super().action_warnings)

    def action_report(self) -> None:
        self.when_complete(self._ask_where_to_write_report)

    def _ask_where_to_write_report(self) -> None:
        if self.answer is None:
            verdicts = (page.verdict for page in self.whole_result())
            raise RainbowError(" ".join(["There is no result to report.", *verdicts]))
        name = "report" if self.spec.has_full_report else file_name_slug(self.HEADING)
        self._ask_where_to_write(Export("Report, as HTML", f"{name}.html", self.answer.report_html))

    def action_command_line(self) -> None:
        """Show the command that gives the same numbers."""
        from rainbow_tui.tui.screens.common.command_dialog import CommandDialog

        spec, context = self.spec, self.context
        self.run_in_background(
            lambda _: equivalent_command(spec, context),
            lambda command: self.app.push_screen(CommandDialog(command.words, command.origin.caveat)),
            group="command line",
            label="Checking the file",
            hold_keys=True,
        )

    def action_write(self) -> None:
        self.when_complete(
            lambda: self._pick_export("Write to a file", self._available_exports(), self._ask_where_to_write)
        )

    def _pick_export(self, title: str, exports: Sequence[Export], use: Callable[[Export], None]) -> None:
        from rainbow_tui.tui.widgets.dialogs import ListDialog

        options = [Choice(str(index), export.label) for index, export in enumerate(exports)]
        if len(exports) == 1:
            use(exports[0])
        else:
            self.app.push_screen(ListDialog(title, options, lambda name: use(exports[int(name)])))

    def _ask_where_to_write(self, export: Export) -> None:
        """Ask for a file name, and write the export there."""
        from rainbow_tui.tui.widgets.dialogs import SavePathPrompt

        def write(path: Path) -> None:
            if origin := self.app.document.origin:
                refuse_to_overwrite(origin, path)
            self.run_in_background(
                lambda _: write_atomic(path, export.content()),
                lambda _: self.notify(f"Wrote {path}"),
                group=f"write {path}",
                label="Writing",
                hold_keys=True,
            )

        suggested = working_folder() / f"{file_name_slug(self.app.document_stem)}-{export.name}"
        self.app.push_screen(SavePathPrompt(export.label, suggested, write))

    def action_copy(self) -> None:
        self.when_complete(self._ask_what_to_copy)

    def _ask_what_to_copy(self) -> None:
        def copy(export: Export) -> None:
            self.app.copy(str(export.content()), ": use w")

        if page := self.view.page:
            tables = [
                Export(f"{t.title}, for a spreadsheet", "", partial(_table_as_tab_separated, t))
                for t in page.tables
            ]
            text = Export("This page, as text", "", partial(_pages_as_text, [page], self.app.look.ascii_only))
            self._pick_export("Copy", [*tables, text], copy)

    def action_settings(self) -> None:
        self.app.open_place("settings")


def _pages_as_text(pages: Sequence[Page], ascii_only: bool) -> str:
    """Render pages as text, with the settings and each warning once, where they first apply."""
    seen: set[str] = set()
    parts = []
    for page in pages:
        warnings = tuple(warning for warning in page.warnings if warning not in seen)
        fresh = replace(
            page, warnings=warnings, settings_line="" if page.settings_line in seen else page.settings_line
        )
        parts.append(page_text(fresh, TEXT_WIDTH, charts=True, ascii_only=ascii_only))
        seen |= {*warnings, page.settings_line}
    return "\n".join(parts)


def _table_as_tab_separated(table: Table) -> str:
    return "".join(
        "\t".join(row) + "\n" for row in csv.reader(table_to_csv(table).lstrip("\ufeff").splitlines())
    )
