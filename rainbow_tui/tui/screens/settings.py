"""The screen that sets which values take part: outliers, the nil value and the period."""

import re
from dataclasses import replace
from typing import Any

from textual.app import ComposeResult

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.outliers import Outliers, grubbs_beck
from rainbow_tui.engine.yearly.selection import Sample, select_sample, selected_period
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.options.derivation import STATISTIC
from rainbow_tui.options.selection import EXCLUDE, NIL
from rainbow_tui.options.typed import parse_typed_integer
from rainbow_tui.tui.screens.common.destinations import DESTINATIONS
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.screens.common.page_screen import PageScreen
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import ConfirmDialog, ListDialog
from rainbow_tui.tui.widgets.form import ActionField, ChoiceField, Form, FormField, TextField
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.numbers import exact_text, number, with_unit
from rainbow_tui.views.yearly.series import series_page

MAX_UNIT_LENGTH = 20
_KIND_HINT = "What the values are. Design values take their method and their tail from this."


class SettingsScreen(PageScreen):
    HEADING = "Settings"
    HELP = (
        "These choices say which values take part in every analysis. They apply at once, the data are not "
        "touched, and each result page repeats them under its first sentence.\n\n"
        "An outlier is a value far from all the others. The Grubbs-Beck test only suggests: exclude a year "
        "if you know that its value is wrong. A real storm is the most valuable part of the record.\n\n"
        "Values up to and including the nil value count as 'nothing fell'. They are not fitted, but their "
        "share lowers the chance of exceeding any amount. Use it for dry seasons.\n\n"
        "Split the record where the Homogeneity page finds a break, then choose the period to use: usually "
        "the later one.\n\n"
        "Nothing is written until you save with Ctrl+S, which keeps the settings beside the .DTA file."
    )
    BINDINGS = [
        action("n", "edit('nil')", "Nil", "Set the nil value"),
        action("o", "edit('outliers')", "Outliers", "Exclude a year, or take it back"),
        action("p", "edit('period')", "Period", "Set the period", id="years"),
        action("f", "frequency", "Fit", "Go on to the frequency analysis"),
        action("ctrl+s", "save", "Save", "Save the series with its settings"),
        action("u", "edit('unit')", "Unit", "Set the unit"),
        action("x", "reset", "Reset", "Use all values again", show=False),
    ]

    def __init__(self, at: str = "") -> None:
        """Build the screen with its cursor on the row whose id is `at`."""
        super().__init__()
        self.form = Form(self._build_form_rows)
        self.view.can_focus = False
        self._start = at

    def body(self) -> ComposeResult:
        yield self.form
        yield self.view

    def on_mount(self) -> None:
        self.form.go_to(self._start)

    def document_changed(self) -> None:
        self.form.redraw()
        self.show_page(series_page(self._sample_with()))

    def action_edit(self, id: str) -> None:
        self.form.go_to(id)
        self.form.action_choose()

    def action_frequency(self) -> None:
        """Go to the frequency analysis, returning to its page if the user came from there."""
        if DESTINATIONS["frequency"].is_shown_by(self.app.screens[-2]):
            self.close()
        else:
            self.app.go_to("frequency")

    def action_reset(self) -> None:
        """Ask whether to use all values again."""
        question = "Drop the excluded years, the nil value, the period and the split?"
        dialog = ConfirmDialog("Use all values again?", question, lambda: self._set_selection(Selection()))
        self.app.push_screen(dialog)

    @property
    def _selection(self) -> Selection:
        return self.app.document.settings.selection

    def _sample_with(self, **changes: Any) -> Sample:
        """Return the values that would be selected after these changes to the selection."""
        return select_sample(self.app.document.series, replace(self._selection, **changes))

    def _set_selection(self, selection: Selection) -> None:
        self.app.change_settings(replace(self.app.document.settings, selection=selection))

    def _change_selection(self, **changes: Any) -> None:
        self._set_selection(replace(self._selection, **changes))

    def _build_form_rows(self) -> list[FormField | str]:
        selection, series, sample = self._selection, self.app.document.series, self._sample_with()
        first, last = selected_period(series, replace(selection, part="whole"))
        nil_shown = ""
        if sample.nil is not None:
            nil = with_unit(exact_text(sample.nil), series.unit)
            nil_shown = f"{nil}: {sample.nil_count} of {sample.n} values are nil"
        source = self.app.document.source
        kind = replace(STATISTIC, label="Values are", unset="not stated", help=_KIND_HINT)
        kind_row = option_row(kind, series.statistic, lambda name: self.app.describe_series(statistic=name))
        split = "" if selection.split_year is None else str(selection.split_year)
        return [
            option_row(NIL, "off" if sample.nil is None else sample.nil, self._set_nil_value, nil_shown),
            ActionField(
                "Outliers",
                _describe_suggested_outliers(grubbs_beck(self._sample_with(exclude=()))),
                self._pick_outlier,
                "The Grubbs-Beck test suggests; you decide. Enter lists the years.",
                id="outliers",
            ),
            option_row(EXCLUDE, selection.exclude, self._set_excluded_years),
            TextField(
                "Period",
                f"{first}-{last}",
                self._set_period,
                f"First and last year. Leave it empty for all of {series.first_year}-{series.last_year}.",
                id="period",
            ),
            TextField(
                "Split after",
                split,
                self._set_split_year,
                "The last year of the first of two periods. Leave it empty for no split.",
                split or "no split",
            ),
            ChoiceField(
                "Use",
                selection.part if split else "whole",
                _period_choices(first, selection.split_year, last),
                lambda part: self._change_selection(part=part),
                "The whole period, or one side of the split. Left and Right choose.",
                id="part",
            ),
            TextField(
                "Unit",
                series.unit,
                self._set_unit,
                "A label, such as mm or m3/s. The values are not converted.",
                series.unit or "not stated",
                id="unit",
            ),
            *([] if source and source.record else [kind_row]),
            ActionField(
                "Display",
                "theme, slow link, characters, keys",
                lambda: self.app.open_place("display"),
                "How the application looks on this terminal.",
            ),
        ]

    def _set_nil_value(self, nil: float | str | None) -> None:
        unchanged = self._sample_with(nil=nil).nil == self._sample_with().nil
        self._change_selection(nil=self._selection.nil if unchanged else nil)

    def _set_excluded_years(self, years: tuple[int, ...]) -> None:
        observed = dict(self.app.document.series.observed)
        lone = {year for year in years if not {year - 1, year + 1} & {*years}}
        if unknown := {*years} - {*self.app.document.series.years} or lone - observed.keys():
            raise RainbowError(f"There is no value to exclude in {format_year_ranges(unknown)}.")
        self._change_selection(exclude=tuple(year for year in years if year in observed))

    def _pick_outlier(self) -> None:
        sample, excluded = self._sample_with(exclude=()), {*self._selection.exclude}
        outliers = grubbs_beck(sample)
        kinds = dict.fromkeys(outliers.low, "low outlier") | dict.fromkeys(outliers.high, "high outlier")
        pairs = sorted(zip(sample.years, sample.values, strict=True), key=lambda p: p[0] not in kinds)
        options = [
            Choice(
                str(year),
                f"{'Take back' if year in excluded else 'Exclude'} {year}",
                detail=f"{with_unit(number(value), sample.series.unit)}  {kinds.get(year, '')}",
            )
            for year, value in pairs
        ]

        def toggle_year(year: str) -> None:
            self._change_selection(exclude=tuple(sorted(excluded ^ {int(year)})))

        self.app.push_screen(ListDialog("Outliers: the suggested years come first", options, toggle_year))

    def _set_period(self, text: str) -> None:
        series = self.app.document.series
        match = re.fullmatch(r"([0-9]{0,9})(?:\s*(?:[-–\s]|to)\s*([0-9]{0,9}))", text or "-")
        if not match:
            raise RainbowError("Type the first and the last year, as in 1961-1990.")
        first, last = int(match[1] or series.first_year), int(match[2] or series.last_year)
        if first > series.last_year or last < series.first_year:
            raise RainbowError(f"The record runs from {series.first_year} to {series.last_year}.")
        split = self._selection.split_year
        no_split = {} if split is None or first <= split < last else {"split_year": None, "part": "whole"}
        self._change_selection(
            from_year=first if first > series.first_year else None,
            to_year=last if last < series.last_year else None,
            **no_split,
        )
        if no_split:
            self.notify(f"The split after {split} lay outside this period, and is removed.")

    def _set_split_year(self, text: str) -> None:
        if not text:
            self._change_selection(split_year=None, part="whole")
            return
        year = parse_typed_integer(text)
        first, last = selected_period(self.app.document.series, replace(self._selection, part="whole"))
        if not first <= year < last:
            raise RainbowError(f"The first period must end between {first} and {last - 1}.")
        self._change_selection(split_year=year)

    def _set_unit(self, text: str) -> None:
        if len(text) > MAX_UNIT_LENGTH:
            raise RainbowError(f"A unit has at most {MAX_UNIT_LENGTH} characters.")
        self.app.describe_series(unit=text)


def _describe_suggested_outliers(outliers: Outliers) -> str:
    kinds = (("low", outliers.low), ("high", outliers.high))
    suggested = "; ".join(f"{format_year_ranges(years, 4)} ({kind})" for kind, years in kinds if years)
    return outliers.refusal or (f"suggested: {suggested}" if suggested else "none suggested")


def _period_choices(first: int, split: int | None, last: int) -> list[Choice]:
    """Return the choices of the whole period, and of the parts before and after the split year."""
    refusal = None if split is not None else "Give the year to split after first."
    spans = ("", "") if split is None else (f", {first}-{split}", f", {split + 1}-{last}")
    return [
        Choice("whole", f"the whole period, {first}-{last}"),
        Choice("first", f"the first period{spans[0]}", refusal),
        Choice("second", f"the second period{spans[1]}", refusal),
    ]
