"""A screen that shows a result page, with the keys that every result has. Dialogs load late."""

import csv
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec
from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.outputs.exports import Export
from rainbow_tui.outputs.figures import file_name_slug
from rainbow_tui.outputs.guards import refuse_to_overwrite
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.output.csv_text import table_to_csv
from rainbow_tui.views.output.figure import FIGURE_FORMATS, figure_bytes
from rainbow_tui.views.output.text import page_text
from rainbow_tui.views.page.blocks import Page, Table

SIMULATING = "simulating"


def _file_export(title: str, extension: str, content: Callable[[], str | bytes]) -> Export:
    return Export(f"{title}, as {extension.upper()}", f"{file_name_slug(title)}.{extension}", content)


class ResultScreen(TabbedScreen):
    """A screen with the keys that write, copy and repeat a result. A subclass computes its `answer`."""

    BINDINGS = [
        action(
            "w", "write", "Write", "Write a table as CSV, a chart as SVG or PNG, or all as a workbook or text"
        ),
        action("r", "report", "Report", "Write a report to hand in, as one HTML file"),
        action("c", "copy", "Copy", "Copy this page to the clipboard, through the terminal"),
        action("s", "settings", "Settings", "Settings: outliers, nil value, period, unit"),
        action("l", "command_line", "Command", "Show the command line that gives the same numbers"),
    ]
    spec: AnalysisSpec[Any]
    context: AnalysisContext
    answer: Answer[Any] | None = None
    waiting_action: Callable[[], object] | None = None
    """A key asked for this during the simulation. The subclass calls it when that ends."""
    exports_failure = False
    """If so, the keys work without an answer too, since a student may ask for the command of a failure."""

    @property
    def _page(self) -> Page:
        """The page on view, which is there whenever the keys of a result apply."""
        assert self.view.page
        return self.view.page

    def when_complete(self, then: Callable[[], object]) -> None:
        """Call `then` once no part of the result is still being computed."""
        if job := self.jobs.get(SIMULATING):
            job.holds_keys, self.waiting_action = True, then
        else:
            then()

    def _available_exports(self) -> list[Export]:
        """List what can be written: the tables and charts on view, the whole result, its other tables."""
        answer, name = self.answer, file_name_slug(self.HEADING)
        pages = answer.pages if answer else [self._page]
        # A table of the whole result takes the place of its shorter form on the screen.
        tables = {table.id: table for page in (self._page, *pages) for table in page.tables}
        files = [_file_export(table.title, "csv", partial(table_to_csv, table)) for table in tables.values()]
        figures = [
            _file_export(chart.title, extension, partial(figure_bytes, chart, extension))
            for chart in self._page.charts
            for extension in FIGURE_FORMATS
        ]
        content = partial(_pages_as_text, pages, self.app.look.ascii_only)
        text = Export("The whole result, as text", f"{name}.txt", content)
        on_view = len(self._page.tables)
        workbook = (
            [Export("The whole result, as an Excel workbook", f"{name}.xlsx", answer.workbook)]
            if answer
            else []
        )
        return [*self._own_exports(), *files[:on_view], *figures, text, *workbook, *files[on_view:]]

    def _own_exports(self) -> Sequence[Export]:
        """List the files that the analysis makes for other programs."""
        return self.spec.exports(self.answer.result) if self.answer else ()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "warnings" and SIMULATING in self.jobs:
            return True
        if action in ("write", "copy", "report", "command_line"):
            return self.view.page is not None and (self.answer is not None or self.exports_failure)
        return super().check_action(action, parameters)

    def action_warnings(self) -> None:
        """Show the warnings after the simulation, since some come only with it."""
        self.when_complete(super().action_warnings)

    def action_zoom(self) -> None:
        """Enlarge the chart after the simulation, which adds its interval."""
        self.when_complete(super().action_zoom)

    def action_report(self) -> None:
        self.when_complete(self._ask_where_to_write_report)

    def _ask_where_to_write_report(self) -> None:
        if self.answer is None:
            raise RainbowError(f"There is no result to report. {self._page.verdict}")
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

        if export.instructions:
            # What the other program could not read is refused now, before a name is typed.
            export.instructions(export.name)

        def write(path: Path) -> None:
            refuse_to_overwrite(self.app.document.origin, path)
            self.context.refuse_to_overwrite_inputs(path)
            self.run_in_background(
                lambda _: write_atomic(path, export.content()),
                lambda _: self._tell_of_written_file(export, path),
                group=f"write {path}",
                label="Writing",
                hold_keys=True,
            )

        name = (
            export.name if export.is_whole_name else f"{file_name_slug(self.app.document_stem)}-{export.name}"
        )
        self.app.push_screen(SavePathPrompt(export.label, working_folder() / name, write))

    def _tell_of_written_file(self, export: Export, path: Path) -> None:
        from rainbow_tui.tui.screens.common.instructions_dialog import InstructionsDialog

        if export.instructions:
            self.app.push_screen(InstructionsDialog(f"Wrote {path.name}", export.instructions(path.name)))
        else:
            self.notify(f"Wrote {path}")

    def action_copy(self) -> None:
        self.when_complete(self._ask_what_to_copy)

    def _ask_what_to_copy(self) -> None:
        tables = [
            Export(f"{table.title}, for a spreadsheet", "", partial(_tab_separated_text, table))
            for table in self._page.tables
        ]
        content = partial(_pages_as_text, [self._page], self.app.look.ascii_only)
        columns = [export for export in self._own_exports() if export.can_be_pasted]
        exports = [*columns, *tables, Export("This page, as text", "", content)]
        self._pick_export("Copy", exports, lambda export: self.app.copy(str(export.content()), ": use w"))

    def action_settings(self) -> None:
        self.app.open_place("settings")


def _pages_as_text(pages: Sequence[Page], ascii_only: bool) -> str:
    """Render pages as text, with the settings and each warning once, where they first apply."""
    seen: set[str] = set()
    parts = []
    for page in pages:
        warnings = tuple(warning for warning in page.warnings if warning not in seen)
        settings_line = "" if page.settings_line in seen else page.settings_line
        fresh = replace(page, warnings=warnings, settings_line=settings_line)
        parts.append(page_text(fresh, charts=True, ascii_only=ascii_only))
        seen |= {*warnings, page.settings_line}
    return "\n".join(parts)


def _tab_separated_text(table: Table) -> str:
    return "".join("\t".join(row) + "\n" for row in csv.reader(table_to_csv(table).splitlines()))
