"""The screen that shows how a file was read and the series that it gives, with keys to correct both."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from textual.app import ComposeResult

from rainbow_tui.analyses.design.questions import questions_for
from rainbow_tui.engine.errors import AmbiguousInputError, Progress
from rainbow_tui.engine.messages import Remedy, text_before_remedies
from rainbow_tui.files.importing.table_file import TableFile
from rainbow_tui.files.netcdf.netcdf_file import NetcdfFile
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.table_guide import column_letters
from rainbow_tui.inputs.import_steps import ImportState
from rainbow_tui.inputs.rederive import document_from_import
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.tui.screens.common.next_steps import NextStep, take_series
from rainbow_tui.tui.screens.common.question import QuestionDialog
from rainbow_tui.tui.screens.common.saving import save_as
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen, tab_keys
from rainbow_tui.tui.screens.common.wording import (
    IMPORT_OPTIONS,
    PERIOD_OPTIONS,
    import_page_of,
    setting_label,
    word_remedy_for_screen,
)
from rainbow_tui.tui.screens.importing.cell_status import cell_status
from rainbow_tui.tui.screens.importing.cell_view import CellView
from rainbow_tui.tui.screens.importing.corrections import CellCorrections, MenuItem, menu_dialog
from rainbow_tui.tui.screens.importing.fields import ImportFields
from rainbow_tui.tui.widgets.form import ActionField, Form, FormField, open_field
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.numbers import shown_description
from rainbow_tui.views.yearly.import_preview import (
    completeness_page,
    import_notes_page,
    imported_values_page,
    preview_page,
    record_summary,
)

_SERIES, _READING, _COMPLETENESS, _VALUES, _NOTES, _CELLS = range(6)


# Questions about these may come from a table that was misread.
_MAY_BE_MISREAD = ("column", "station", "duplicates", "real")


class ImportForm(Form):
    BINDINGS = [action("enter", "choose", "Choose", "Act on the row under the cursor", id="choose_row")]


class ImportScreen(TabbedScreen):
    """This screen imports a file. With no path, it takes another period from the loaded record."""

    HEADING = "Import"
    HELP = (
        "Frequency analysis needs one value a year. Page 1 shows the series that this file gives. Choose the "
        "statistic (the total for water supply, the maximum for floods and drains) and the period, then "
        "press Enter on the first row, or v to go straight to the design values.\n\n"
        "Page 2 shows how the file was read. Check the unit and the time step: every design value rests on "
        "them.\n\n"
        "A missing day is not a dry day, so a year with gaps is left out. Page 3 draws how complete each "
        "year is, lists values that look suspect, and sets how much may be missing. Page 4 lists the values, "
        "and page 5 everything that the reader decided.\n\n"
        "Page 6 shows the file's own cells, and what each row and column was taken for. If that is wrong, or "
        "the file was refused, move to a cell and press Enter to correct it. The flags at the foot of the "
        "page make the same corrections in a command, such as batch.\n\n"
        "The file itself is never changed. Ctrl+S saves the series as a .DTA file. Later, p on the main menu "
        "takes another period from the same record."
    )
    TABS = ("Series", "Reading", "Completeness", "Values", "Notes", "Cells")
    DEFAULT_CSS = "ImportScreen > Form { margin-bottom: 1; }"
    BINDINGS = [
        action("s", "edit('statistic')", "Statistic", "Take totals, maxima, minima or means"),
        action("p", "edit('period')", "Period", "Take a month, a season or a water year", id="part_of_year"),
        action("v", "use('design')", "Design values", "Get the design values of the series"),
        action("f", "use('frequency')", "Fit", "Use the series in a frequency analysis"),
        action("ctrl+s", "save", "Save", "Save the series as a .DTA file"),
        action(
            "a", "use('applications')", "Applications", "Use it in an application", show=False, id="apply"
        ),
        action("d", "edit('duration')", "Duration", "Take extremes over N days or hours", show=False),
        action("c", "edit('column')", "Column", "Read another column", show=False),
        action("u", "edit('unit')", "Unit", "Set the unit", show=False),
        action("m", "edit('max_missing')", "Missing", "Set how much may be missing", show=False, id="limit"),
        *tab_keys(TABS),
    ]

    def __init__(self, path: Path | None = None, row: str = "period") -> None:
        """Build the screen. Without a path, it starts by editing the row whose id is `row`."""
        super().__init__()
        self._resumes, self._first_row = path is None, row
        self.state = ImportState(path or Path())
        self.form = ImportForm(lambda: self._rows_for_tab(self.tab), hint_lines=0)
        self.cell_view = CellView()
        self.cell_view.display = False
        self._before_corrections: list[ReadOptions] = []

    def body(self) -> ComposeResult:
        yield from (*super().body(), self.cell_view)

    def title_subject(self) -> str:
        file = self.state.file
        return " · ".join(filter(None, (self.state.path.name, file.origin if file else None)))

    def spell_remedy(self, wanted: Remedy) -> str:
        return word_remedy_for_screen(wanted, importing=True)

    def on_mount(self) -> None:
        """Start reading the file, or offer another period of the loaded record."""
        source = self.app.document.source
        if self._resumes and source:
            self._run_import(ImportState.from_source(source), then=partial(self._go_to_row, self._first_row))
        else:
            self.show_page(Page("", f"Reading {self.state.path.name}. Esc cancels."))
            self._run_import(self.state)

    def action_back(self) -> None:
        """Stop a long reading, or else go back. From corrected cells that leads to page 1, and keeps them."""
        if self.cancel_work() and self.state.series:
            return
        if self.tab == _CELLS and self.state.reading.corrections:
            self.action_turn_to(_SERIES)
            return
        super().action_back()
        if len(self.app.screens) == 1 and not self._resumes:
            # The menu looks the same on any series, so the user might go on with the wrong one.
            left, open_one = self.state.path.name, self.app.document.name
            self.app.notify(f"{left} was not taken. The open series is {open_one}.", severity="warning")

    def action_turn_to(self, tab: int) -> None:
        self.form.cursor = 0
        super().action_turn_to(tab)
        if tab in (_READING, _CELLS) and self.state.series and not self.state.file:
            self._run_import(self.state.with_reading(self.state.reading))
        elif tab == _CELLS and not self.state.cells:
            self.run_in_background(self.state.with_cells, self._show_state, label="Reading", hold_keys=True)

    def action_correct(self) -> None:
        """Offer the corrections that can be made at the cell under the cursor."""
        view, state = self.cell_view, self.state
        if state.cells is None:
            return
        corrections = CellCorrections(
            state.cells,
            state.reading,
            view.row,
            view.column,
            self._apply_correction,
            self.app.push_screen,
            partial(open_field, self.app),
        )
        items = corrections.items()
        if isinstance(state.problem, AmbiguousInputError):
            items.insert(0, MenuItem("answer", "Answer the question...", self._ask_if_ambiguous))
        elif state.series:
            items.append(
                MenuItem("done", "All is right: go to the series", partial(self.action_turn_to, _SERIES))
            )
        first = "skip" if view.row == state.refused_row else ""
        self.app.push_screen(menu_dialog(f"Cell {column_letters(view.column)}{view.row}", items, first))

    def action_undo(self) -> None:
        self._run_import(self.state.with_reading(self._before_corrections.pop()))

    def _apply_correction(self, reading: ReadOptions) -> None:
        self._before_corrections.append(self.state.reading)
        self._run_import(self.state.with_reading(reading))

    def action_edit(self, id: str) -> None:
        """Edit the form row with this id, on whichever tab it is."""
        if field := self._find_field_by_id(id):
            open_field(self.app, field)

    def _go_to_row(self, id: str) -> None:
        """Edit the row of an option, or else turn to the page where it is set."""
        if field := self._find_field_by_id("period" if id in PERIOD_OPTIONS else id):
            open_field(self.app, field)
        else:
            self.action_turn_to(import_page_of(id) - 1)

    def next_step_for(self, wanted: Remedy) -> NextStep | None:
        name, value = wanted
        if not (option := IMPORT_OPTIONS.get(name)):
            return None
        if value is not None and option in DERIVATION:
            return NextStep(setting_label(option, value), partial(self._row_builder.set_option, name, value))
        return NextStep(setting_label(option, None), partial(self._go_to_row, name))

    def action_use(self, place: str = "") -> None:
        """Make the imported series the current one, and go to the main menu or the named screen."""
        take_series(self.app, self._build_document())
        self.app.go_home(place)

    def action_save(self) -> None:
        save_as(self.app, self._build_document(), then=lambda _: self.app.go_home())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "edit":
            return self._find_field_by_id(str(parameters[0])) is not None
        if action == "undo":
            return bool(self._before_corrections)
        if action in ("use", "save"):
            return self.state.series is not None
        return super().check_action(action, parameters)

    @property
    def _row_builder(self) -> ImportFields:
        return ImportFields(self.state, self._run_import, self.app.push_screen)

    def _find_field_by_id(self, id: str) -> FormField | None:
        rows = [row for tab in (_SERIES, _READING, _COMPLETENESS) for row in self._rows_for_tab(tab)]
        return next((field for field in rows if field.id == id), None)

    def _rows_for_tab(self, tab: int) -> list[FormField]:
        state, fields = self.state, self._row_builder
        if tab == _SERIES:
            rows = fields.series_rows()
            if state.series:
                description = shown_description(state.series.description)
                rows.insert(0, ActionField("Use", f"this series: {description}", self.action_use))
            elif isinstance(state.problem, AmbiguousInputError):
                rows.insert(0, ActionField("Answer", "the question below", self._ask_if_ambiguous))
            if state.series and state.record:
                asked = " · ".join(each.label for each in questions_for(state.record))
                rows.append(ActionField("Design values", asked, partial(self.action_use, "design")))
            if state.problem and not state.series and not isinstance(state.file, NetcdfFile):
                rows.append(
                    ActionField(
                        "Cells",
                        "see how the file was read, and correct it",
                        partial(self.action_turn_to, _CELLS),
                    )
                )
            return rows
        if tab == _READING and (state.file or state.parsed):
            return fields.reading_rows()
        return [fields.max_missing_row()] if tab == _COMPLETENESS and state.record else []

    def _run_import(self, state: ImportState, then: Callable[[], None] = lambda: None) -> None:
        # A file that has not yet given a series is shown as it is once it is refused.
        is_unopened, shows_cells = self.state.series is None, self.tab == _CELLS

        def complete(progress: Progress) -> ImportState:
            done = state.completed(progress)
            return done.with_cells(progress) if shows_cells or (is_unopened and done.is_refused) else done

        def show_import_result(done: ImportState) -> None:
            self._show_state(done)
            if is_unopened and done.is_refused and done.cells:
                self.action_turn_to(_CELLS)
            # Between two corrections a question may be one that the next will settle, so it waits.
            if self.tab != _CELLS:
                self._ask_if_ambiguous()
            then()

        self.run_in_background(complete, show_import_result, label="Reading", hold_keys=True)

    def _show_state(self, state: ImportState) -> None:
        self.state = state
        self.show_current_tab()

    def _ask_if_ambiguous(self) -> None:
        if isinstance(problem := self.state.problem, AmbiguousInputError):
            # The choices stand right under it, so it need not say which rows would do the same.
            text = text_before_remedies(self.state.problem_text) if problem.names_its_answers else ""
            text = text or self.spell_remedies(self.state.problem_text)
            if (
                problem.option in _MAY_BE_MISREAD
                and self.tab != _CELLS
                and isinstance(self.state.file, TableFile)
            ):
                text += " To see the file's cells first, press Esc and then 6."
            self.app.push_screen(QuestionDialog(problem, text, self._row_builder.set_option))

    def show_current_tab(self) -> None:
        # Page 1 needs its room for the chart.
        self.form.hint_lines = 0 if self.tab == _SERIES else 2
        cells = self.state.cells if self.tab == _CELLS else None
        self.view.display, self.cell_view.display = cells is None, cells is not None
        self.show_form(bool(self._rows_for_tab(self.tab)))
        self.show_page(self._page_for_tab(self.tab))
        if cells:
            status = cell_status(self.state, cells, self.spell_remedies)
            self.cell_view.show(cells, status, self.state.refused_row)
            self.set_focus(self.cell_view)

    def _page_for_tab(self, tab: int) -> Page:
        state = self.state
        if tab == _CELLS and state.series and not state.cells:
            return Page("", "" if self.jobs else "This file has no cells to show.")
        if state.series is None:
            summary = record_summary(state.record) if state.record else ""
            return Page("", self.state.problem_text, "bad", settings_line=summary)
        series = state.series
        if tab == _COMPLETENESS and state.derived and state.record:
            return completeness_page(state.derived, state.record.suspects)
        if tab == _VALUES:
            return imported_values_page(series, state.derived)
        return import_notes_page(series) if tab == _NOTES else preview_page(series, state.record)

    def _build_document(self) -> Document:
        return document_from_import(self.state, self.app.document if self._resumes else None)
