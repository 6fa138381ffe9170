"""The years and their values, with the text that is being typed."""

from collections.abc import Callable

from textual import events

from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.tui.widgets.cursor import LazyRowList
from rainbow_tui.views.page.lines import Line, Span, clip, pad
from rainbow_tui.views.page.numbers import exact_text

_MAX_ENTRY = 5000


class EditorGrid(LazyRowList):
    """This grid has one row for each year, and one more for the next year.

    Every printable key is text here, so that a paste which arrives as keys can run no command.
    `take(text)` is given what was typed, and tells whether it was accepted.
    """

    def __init__(self, series: Series, take: Callable[[str], bool]) -> None:
        super().__init__()
        self.series = self.saved = series
        self.entry: str | None = None
        self.refused = False
        """Further text is ignored until the entry is corrected: it would run on into another number."""
        self._take = take
        self._last_key = ""

    @property
    def item_count(self) -> int:
        return len(self.series.values) + 1

    @property
    def cursor_year(self) -> int:
        return self.series.first_year + self.cursor

    def show_series(self, series: Series, year: int) -> None:
        self.series = series
        self.cursor = max(0, min(year - series.first_year, self.item_count - 1))
        self.set_entry(None)

    def set_entry(self, text: str | None) -> None:
        """Replace the text that is being typed. None ends the typing."""
        self.entry, self.refused = text, False
        self.redraw()
        self.post_message(self.Moved())

    def finish_entry(self) -> bool:
        """Submit any typed text without moving the cursor, and tell whether none is left waiting."""
        year = self.cursor_year
        if self.entry is None:
            return True
        if accepted := self._submit_entry():
            self.show_series(self.series, year)
        return accepted

    def render_row(self, index: int, width: int) -> Line:
        year, here = self.series.first_year + index, index == self.cursor
        exists = year in self.series.years
        value = _value_in_year(self.series, year)
        changed = exists and (year not in self.saved.years or value != _value_in_year(self.saved, year))
        text = exact_text(value) if value is not None else "missing" if exists else "new"
        ink = "cursor" if here else "muted" if value is None else "plain"
        if here and self.entry is not None:
            text = clip(self.entry.replace("\t", " ") + "_", width - 11, keep_end=True)
            ink = "strong bad" if self.refused else ink
        label = Span(f"{'›' if here else ' '}{year:>5} ", "key" if here else "muted")
        star = Span(" *" if changed else "", "muted")
        return [label, Span(f" {pad(text, width - 11, right=True)} ", ink), star]

    def action_move(self, by: int) -> None:
        if self.finish_entry():
            super().action_move(by)

    def on_key(self, event: events.Key) -> None:
        """Type, correct, submit or drop the value of the year under the cursor."""
        key, self._last_key, last_key = event.key, event.key, self._last_key
        if key in ("enter", "ctrl+j"):
            # A paste may end its lines with a line feed, alone or after a carriage return.
            if (last_key, key) != ("enter", "ctrl+j"):
                self._submit_entry_or_move_down()
        elif key == "backspace":
            value = _value_in_year(self.series, self.cursor_year)
            if self.entry is not None or value is not None:
                self.set_entry((exact_text(value or 0) if self.entry is None else self.entry)[:-1])
        elif key == "escape" and self.entry is not None:
            self.set_entry(None)
        elif key == "tab" or (event.is_printable and key != "question_mark"):
            if not self.refused and len(self.entry or "") < _MAX_ENTRY:
                self.set_entry((self.entry or "") + (event.character or "\t"))
        else:
            return
        event.stop()
        event.prevent_default()

    def _submit_entry_or_move_down(self) -> None:
        if self.entry is None and self.cursor_year in self.series.years:
            self.action_move(1)
        else:
            self._submit_entry()

    def _submit_entry(self) -> bool:
        """Hand the typed text to the editor, and tell whether it was accepted."""
        self.refused = not self._take(self.entry or "")
        self.redraw()
        return not self.refused


def _value_in_year(series: Series, year: int) -> float | None:
    return series.values[year - series.first_year] if year in series.years else None
