"""Widgets that are a function from their size to lines of text."""

from collections.abc import Callable, Sequence

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from rainbow_tui.tui.terminal.looks import ink_style
from rainbow_tui.tui.terminal.terminal_app import TerminalApp
from rainbow_tui.views.page.lines import Line, Span, fit_line_to_width
from rainbow_tui.views.page.numbers import strip_control_characters


class LineWidget(Widget):
    """This widget draws lines of text. Override `lines`, and call `redraw` when they change."""

    app: TerminalApp
    ALLOW_SELECT = False

    def __init__(self, *, id: str | None = None) -> None:
        super().__init__(id=id, markup=False)
        self._drawn: tuple[object, Sequence[Line]] | None = None
        self._rendering: tuple[Sequence[Line], Style, int] = ((), Style(), 0)

    def lines(self, width: int, height: int) -> Sequence[Line]:
        """Return the widget's content. `height` is 0 when it is asked how high it wants to be."""
        raise NotImplementedError

    def redraw(self) -> None:
        self._drawn = None
        self.refresh(layout=self.styles.is_auto_height and self.display)

    @property
    def cached_lines(self) -> Sequence[Line]:
        state = (self.size, self.app.look, self.has_focus)
        if self._drawn is None or self._drawn[0] != state:
            self._drawn = (state, self.lines(max(1, self.size.width), max(1, self.size.height)))
        return self._drawn[1]

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return self.wanted_height(width)

    def wanted_height(self, width: int) -> int:
        return len(self.lines(max(1, width), 0))

    def visible_lines(self) -> Sequence[Line]:
        return self.cached_lines

    def render_lines(self, crop: Region) -> list[Strip]:
        # Textual works the style and the size out anew each time they are asked for.
        self._rendering = (self.visible_lines(), self.rich_style, self.size.width)
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        lines, base, width = self._rendering
        theme, line = self.app.look.theme, lines[y] if y < len(lines) else ()
        segments = [
            Segment(strip_control_characters(text), base + ink_style(theme, ink))
            for text, ink in line
            if text
        ]
        return Strip(segments).adjust_cell_length(width, base)


class WrappedText(LineWidget):
    """This widget wraps plain text, and is as high as it needs. A line break starts a new line."""

    def __init__(self, text: str = "", ink: str = "plain", *, id: str | None = None) -> None:
        super().__init__(id=id)
        self.text, self.ink = text, ink

    def set_text(self, text: str, ink: str = "plain") -> None:
        self.text, self.ink = text, ink
        self.redraw()

    def lines(self, width: int, height: int) -> Sequence[Line]:
        return self.app.look.wrap_paragraphs(self.text, width, self.ink)


class ScrollingLines(LineWidget, can_focus=True):
    """This widget scrolls lines that outnumber its rows. The last column shows where the view is."""

    BINDINGS = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "move_pages(-1)"),
        Binding("pagedown", "move_pages(1)"),
        Binding("home", "move_pages(-100000)"),
        Binding("end", "move_pages(100000)"),
    ]
    top = 0
    rows_for_others = 4
    """With an automatic height, this much of the terminal is left to the rest of the screen."""

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return max(1, min(self.wanted_height(width), viewport.height - self.rows_for_others))

    @property
    def rows_in_view(self) -> int:
        return self.size.height

    def action_move(self, by: int) -> None:
        """Scroll by so many lines."""
        self.top += by
        self._clamp_scroll_position()
        self.refresh()

    def action_move_pages(self, pages: int) -> None:
        # The key before this one may have shown or resized the widget an instant ago.
        self.app.lay_out_now()
        self.action_move(pages * max(2, self.size.height - 2))

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self.action_move(2)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self.action_move(-2)

    def scroll_to_row(self, row: int, height: int) -> None:
        self.top = min(max(self.top, row - height + 1), row)

    def visible_lines(self) -> Sequence[Line]:
        drawn, width, height = self.cached_lines, self.size.width, self.rows_in_view
        self._clamp_scroll_position()
        if len(drawn) <= height or not height:
            return drawn
        marks = [Span("│", "frame")] * height
        if self.top:
            marks[0] = Span("▲", "key")
        if self.top + height < len(drawn):
            marks[-1] = Span("▼", "key")
        return [[*fit_line_to_width(drawn[self.top + y], width - 1), mark] for y, mark in enumerate(marks)]

    def _clamp_scroll_position(self) -> None:
        self.top = max(0, min(self.top, len(self.cached_lines) - self.rows_in_view))


class ScrollingText(ScrollingLines):
    """This widget scrolls a dialog's text, given as a string or as a function from a width to lines."""

    rows_for_others = 6

    def __init__(self, text: str | Callable[[int], Sequence[Line]]) -> None:
        super().__init__()
        self._text = text

    def lines(self, width: int, height: int) -> Sequence[Line]:
        text = self._text
        return self.app.look.wrap_paragraphs(text, width - 1) if isinstance(text, str) else text(width - 1)
