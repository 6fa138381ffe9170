"""Historical floods and thresholds as a list of sentences, each entered by two questions."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from rainbow_tui.analyses.flood.compute_chronology import Chronology, build_chronology, combine_history
from rainbow_tui.analyses.flood.options import (
    format_flood_flows,
    format_threshold_flows,
    parse_historical_flood,
    parse_perception_threshold,
    parse_year_span,
)
from rainbow_tui.analyses.flood.sentences import describe_history
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodSettings, Threshold
from rainbow_tui.engine.perception_thresholds import check_no_overlap
from rainbow_tui.options.typed import parse_typed_integer
from rainbow_tui.tui.widgets.dialogs import Prompt
from rainbow_tui.tui.widgets.form import ActionField, Form
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.numbers import capitalised, titled

HistoryEntry = AnnualPeak | Threshold
ADD_HISTORY_BINDINGS = (
    action("f", "add_flood", "Add flood", "Add a historical flood"),
    action("t", "add_threshold", "Add threshold", "Add years in which only large floods were recorded"),
)


class HistoryEditor(Form):
    """This form edits the open document's flood history, and hands each change to `store`."""

    app: Workspace
    BINDINGS = [
        *ADD_HISTORY_BINDINGS,
        action(
            "delete,d",
            "remove",
            "Remove",
            "Remove the flood or threshold under the cursor",
            id="remove_history",
        ),
    ]
    rows_for_others = 18  # These are left for the bars, a verdict and a chart.

    def __init__(self, store: Callable[[FloodSettings], None]) -> None:
        super().__init__(self._build_history_rows, hint_lines=0)
        self._store = store
        self._entries: list[HistoryEntry] = []
        self._assumed: tuple[Threshold, ...] = ()

    @property
    def _settings(self) -> FloodSettings:
        return self.app.document.settings.flood or FloodSettings()

    @property
    def _user_entries(self) -> tuple[HistoryEntry, ...]:
        """Return the floods and thresholds that the user entered, as opposed to those in the file."""
        return (*self._settings.threshold, *self._settings.historical)

    def _chronology(self, settings: FloodSettings) -> Chronology:
        """Lay out the years of the open series under these settings, refusing any contradiction."""
        return build_chronology(self.app.document.series, settings, self.app.document.settings.selection)

    def _build_history_rows(self) -> list[ActionField | str]:
        document, entered = self.app.document, self._user_entries
        in_file: list[HistoryEntry] = []
        self._assumed = ()
        with contextlib.suppress(RainbowError):
            peaks, thresholds, _ = combine_history(document.series, self._settings)
            in_file += [peak for peak in peaks if peak.kind == "historical" and peak not in entered]
            in_file += [each for each in thresholds if each.can_miss_floods and each not in entered]
            self._assumed = self._chronology(self._settings).assumed
        rows: list[ActionField | str] = []
        self._entries = []
        groups = {"": entered, "Assumed, until you change it": self._assumed, "From the file": in_file}
        for heading, entries in groups.items():
            if heading and entries:
                rows.append(heading)
            for entry, sentence in describe_history(entries, document.series.unit):
                rows.append(ActionField("", sentence, partial(self._edit_entry, entry)))
                self._entries.append(entry)
        add_threshold = "Add a threshold: years in which only large floods were recorded"
        return rows or [
            ActionField("", "Add a historical flood", self.action_add_flood),
            ActionField("", add_threshold, self.action_add_threshold),
        ]

    def _edit_entry(self, entry: HistoryEntry) -> None:
        if isinstance(entry, AnnualPeak):
            self.action_add_flood(entry)
        else:
            self.action_add_threshold(entry)

    def action_add_flood(self, old: AnnualPeak | None = None) -> None:
        def ask_flow(text: str) -> None:
            year = parse_typed_integer(text)
            self._checked_settings(old, AnnualPeak(year, 0, math.inf, "historical"))
            self._prompt(
                titled(f"The flood of {year} reached", self.app.document.series.unit),
                lambda flows: self._store_entry(old, parse_historical_flood(year, flows)),
                format_flood_flows(old) if old and not old.is_unknown else "",
                "As in 25000, or 20000 to 30000, or over 20000.",
            )

        hint = "In the US, October to December count in the next year."
        self._prompt("In which water year was the flood?", ask_flow, str(old.year) if old else "", hint)

    def action_add_threshold(self, old: Threshold | None = None) -> None:
        def ask_flow(text: str) -> None:
            first, last = parse_year_span(text)
            period, unit = Threshold(first, last, math.inf), self.app.document.series.unit
            check_no_overlap(self._settings_with_entry(old, period).threshold)
            self._prompt(
                capitalised(f"{period.period_phrase}, any flood above what flow would have been recorded?"),
                lambda flows: self._store_entry(old, parse_perception_threshold(first, last, flows)),
                format_threshold_flows(old) if old else "",
                titled("As in 18000", unit) + ". The years without a flood count as below it.",
            )

        gauge = next((year for year, _ in self.app.document.series.observed), 1930)
        hint = f"As in {gauge - 40} to {gauge - 1}. Start when records begin, not at the first flood."
        question = "In which years were only large floods recorded?"
        self._prompt(question, ask_flow, old.span if old else "", hint)

    def _prompt(self, question: str, apply: Callable[[str], None], value: str, hint: str) -> None:
        self.app.push_screen(Prompt(question, apply, value=value, hint=hint))

    def _settings_with_entry(self, old: HistoryEntry | None, new: HistoryEntry | None) -> FloodSettings:
        """Return the flood settings with the entry `old` replaced by `new`. Either may be None."""
        entries = [*(entry for entry in self._user_entries if entry != old), new]
        return replace(
            self._settings,
            historical=tuple(sorted({entry for entry in entries if isinstance(entry, AnnualPeak)})),
            threshold=tuple(sorted({entry for entry in entries if isinstance(entry, Threshold)})),
        )

    def _checked_settings(self, old: HistoryEntry | None, new: HistoryEntry) -> FloodSettings:
        """Return the settings with an entry replaced, refusing a contradiction unless there is one already.

        Mending a contradiction may take several steps.
        """
        settings = self._settings_with_entry(old, new)
        try:
            self._chronology(self._settings)
        except RainbowError:
            return settings
        self._chronology(settings)
        return settings

    def _store_entry(self, old: HistoryEntry | None, new: HistoryEntry) -> None:
        self._store(self._checked_settings(old, new))
        self.redraw()
        if self.item_count and new in self._entries:
            self.action_move(self._entries.index(new) - self.cursor)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "remove" or bool(self.item_count and self._entries)

    def action_remove(self) -> None:
        """Remove the entry under the cursor. If it comes from the file, mark its years as unknown."""
        entry, row = self._entries[self.cursor], self.fields[self.cursor]
        if entry in self._assumed:
            self.app.notify(
                "A historical flood needs a threshold. Change this one with Enter, or remove the flood."
            )
        elif entry in self._user_entries:
            self._store(self._settings_with_entry(entry, None))
            self.app.notify(f"Removed: {row.value}.")
        elif isinstance(entry, AnnualPeak):
            self._store(self._settings_with_entry(None, replace(entry, low=0.0, high=math.inf)))
        else:
            self._store(self._settings_with_entry(None, replace(entry, low=math.inf, high=math.inf)))
