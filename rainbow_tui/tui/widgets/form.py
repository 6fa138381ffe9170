"""Rows of label and value. Enter edits the row; Left and Right step through its choices."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY
from typing import Any, ClassVar

from rich.cells import cell_len
from textual.app import App
from textual.binding import Binding

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.tui.widgets.cursor import Choice, CursorLines
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.lines import Line, Span, clip, pad, paragraph

_FEWEST_ROWS = 5


@frozen()
class _FieldBase:
    label: str
    value: str
    _: KW_ONLY
    id: str | None = None
    """Keys and other screens know the row by this, whatever its label says."""


@frozen()
class TextField(_FieldBase):
    apply: Callable[[str], None]
    """It raises RainbowError to refuse the text."""
    hint: str = ""
    shown: str = ""
    """If this is not empty, the row shows it in place of the value."""


@frozen()
class ChoiceField(_FieldBase):
    """This row offers a list of options. Its value is the name of the chosen one."""

    options: Sequence[Choice]
    apply: Callable[[str], object]
    hint: str = ""

    @property
    def shown(self) -> str:
        return next((option.label for option in self.options if option.name == self.value), "")


@frozen()
class ActionField(_FieldBase):
    run: Callable[[], None]
    hint: str = ""
    shown: ClassVar[str] = ""


FormField = TextField | ChoiceField | ActionField


class Form(CursorLines):
    """A form shows the rows that `fields` returns. A string among them is a heading.

    The last `hint_lines` lines explain the row under the cursor.
    """

    BINDINGS = [
        action("enter", "choose", "Change", "Change the row under the cursor", id="change"),
        Binding("left", "step(-1)"),
        Binding("right", "step(1)"),
    ]

    def __init__(self, fields: Callable[[], Sequence[FormField | str]], *, hint_lines: int = 2) -> None:
        super().__init__()
        self._source = fields
        self.hint_lines = hint_lines
        self._rows: Sequence[FormField | str] | None = None

    @property
    def rows(self) -> Sequence[FormField | str]:
        if self._rows is None:
            self._rows = self._source()
        return self._rows

    @property
    def fields(self) -> list[FormField]:
        return [row for row in self.rows if not isinstance(row, str)]

    @property
    def item_count(self) -> int:
        return len(self.fields)

    def redraw(self) -> None:
        self._rows = None
        super().redraw()

    def item_index_at_row(self, row: int) -> int | None:
        """Return the index of the field on this line, or None if it holds none."""
        if row >= len(self.rows) or isinstance(self.rows[row], str):
            return None
        return sum(not isinstance(above, str) for above in self.rows[:row])

    def lines(self, width: int, height: int) -> Sequence[Line]:
        text, fields = self.app.look.text, self.fields
        self.cursor = max(0, min(self.cursor, len(fields) - 1))
        current = fields[self.cursor] if fields else None
        column = min(max((cell_len(text(field.label)) for field in fields), default=0) + 2, width // 2)
        lines: list[Line] = []
        for row in self.rows:
            if isinstance(row, str):
                lines.append([Span(text(row), "strong")])
                continue
            label = pad(text(row.label), column)
            value = clip(text(row.shown or row.value), width - column - 4)
            if row is current and self.has_focus:
                if height:
                    self.scroll_to_row(len(lines) if self.cursor else 0, self.rows_in_view)
                lines.append([Span("› ", "key"), Span(label, "key"), Span(f" {value} ", "cursor")])
            else:
                lines.append([Span(f"  {label} ", "muted"), Span(value)])
        return lines

    @property
    def rows_in_view(self) -> int:
        """Return how many rows are visible. The hint stays under them, unless it would leave too few."""
        room = self.size.height - self._hint_height
        return room if room >= min(len(self.rows), _FEWEST_ROWS) else self.size.height

    @property
    def _hint_height(self) -> int:
        return self.hint_lines + bool(self.hint_lines)

    def wanted_height(self, width: int) -> int:
        return len(self.rows) + self._hint_height

    def visible_lines(self) -> Sequence[Line]:
        """Return the visible rows, followed by the hint for the row under the cursor."""
        rows = super().visible_lines()
        text = self.app.look.text(self.fields[self.cursor].hint) if self.fields and self.hint_lines else ""
        return [*rows, [], *paragraph(text, self.size.width - 1, "muted", Span("  "))]

    def go_to(self, id: str) -> None:
        """Move the cursor to the row with this id, if there is one."""
        ids = [field.id for field in self.fields]
        if id in ids:
            self.action_move(ids.index(id) - self.cursor)

    def action_choose(self) -> None:
        """Edit the field under the cursor."""
        if self.fields:
            open_field(self.app, self.fields[self.cursor], self.redraw)

    def action_step(self, by: int) -> None:
        """Step the field under the cursor to its next or previous choice."""
        field = self.fields[self.cursor] if self.fields else None
        if isinstance(field, ChoiceField):
            names = [o.name for o in field.options if o.refusal is None or o.name == field.value]
            if names:
                at = names.index(field.value) if field.value in names else -1
                field.apply(names[(at + by) % len(names)])
                self.redraw()


def open_field(app: App[Any], field: FormField, then: Callable[[], None] = lambda: None) -> None:
    """Ask for the field's new value, apply it, and call `then`."""
    from rainbow_tui.tui.widgets.dialogs import ListDialog, Prompt

    if isinstance(field, ActionField):
        field.run()
        then()
        return

    def apply(value: str) -> None:
        field.apply(value)
        then()

    if isinstance(field, TextField):
        app.push_screen(Prompt(field.label, apply, value=field.value, hint=field.hint))
    else:
        app.push_screen(ListDialog(field.label, field.options, apply, current=field.value))
