"""The widget that shows a result page."""

from collections.abc import Sequence

from textual.geometry import Region

from rainbow_tui.tui.widgets.chart_cursor import FEW_CURVES, ChartCursor
from rainbow_tui.tui.widgets.cursor import CursorLines
from rainbow_tui.tui.widgets.keys import active_keys, binding_key_name
from rainbow_tui.tui.widgets.lines import ScrollingLines
from rainbow_tui.tui.widgets.page_layout import PageLayout, PlacedChart, lay_out_page
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.lines import Line, Span, clip, line_text, line_width, with_cell_replaced

CHART_KEY_IDS = ("read_chart", "next_curve", "zoom")


class PageView(CursorLines):
    """This widget shows a page. Charts take the room that the text leaves, and a longer page scrolls.

    When `selectable`, the cursor is on a row of the first table. A view that cannot take the focus cannot be
    scrolled either, and leaves out the charts that do not fit. The last line names the keys of the charts,
    and reads off the value at their cursor.
    """

    def __init__(self, page: Page | None = None, *, can_focus: bool = True) -> None:
        super().__init__()
        self.page, self.can_focus, self.selectable = page, can_focus, False
        self._laid_out: tuple[object, PageLayout] | None = None
        self._follow_cursor = False
        self.chart_cursor = ChartCursor.at_start(page.charts if page else ())

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self._refresh_chart_line())

    def _refresh_chart_line(self) -> None:
        if self._has_chart_line:
            self.refresh(Region(0, self.rows_in_view, self.size.width, 1))

    def show(self, page: Page | None) -> None:
        """Show a page without scrolling, since most pages replace an older state of themselves."""
        if page is None:
            self.rewind()
        self.page, self._laid_out = page, None
        self.cursor = max(0, min(self.cursor, self.item_count - 1))
        self.chart_cursor = self.chart_cursor.on_charts(page.charts if page else ())
        self.redraw()

    def rewind(self) -> None:
        """Scroll back to the top, for a page that has nothing to do with the one on view."""
        self.top = self.cursor = 0
        self.chart_cursor = ChartCursor()

    def move_chart_cursor(self, cursor: ChartCursor) -> None:
        """Put the charts' cursor somewhere else, and scroll to it."""
        self.chart_cursor, self._follow_cursor = cursor, True
        self.redraw()

    @property
    def _has_chart_line(self) -> bool:
        return self.can_focus and self.chart_cursor.track is not None

    @property
    def rows_in_view(self) -> int:
        return max(0, self.size.height - self._has_chart_line)

    @property
    def item_count(self) -> int:
        return len(self.page.tables[0].rows) if self.selectable and self.page and self.page.tables else 0

    def item_index_at_row(self, row: int) -> int | None:
        rows = self._laid_out[1].rows if self._laid_out and self.item_count else []
        return rows.index(row) if row in rows else None

    def action_move(self, by: int) -> None:
        """Move the cursor in the table. Past either end of the table, scroll the page."""
        before = self.cursor
        self._follow_cursor = True
        super().action_move(by)
        if self.cursor == before:
            self._follow_cursor = False
            ScrollingLines.action_move(self, by)

    def lines(self, width: int, height: int) -> Sequence[Line]:
        if self.page is None:
            return []
        height, cursor = height - self._has_chart_line, self.chart_cursor
        state = (width, height, self.app.look, self.selectable, self.can_focus, cursor.track_index)
        if self._laid_out is None or self._laid_out[0] != state:
            current = cursor.track.layer if cursor.track else None
            layout = lay_out_page(
                self.page, width - 1, height, self.app.look, self.selectable, self.can_focus, current
            )
            self._laid_out = (state, layout)
        layout = self._laid_out[1]
        if not self.item_count:
            return self._with_chart_cursor(layout.lines, height)
        at = layout.rows[self.cursor]
        if self._follow_cursor:
            self.scroll_to_row(at if self.cursor else 0, height)
            self.scroll_to_row(at, height)
        row = Span("›" + line_text(layout.lines[at])[1:], "cursor")
        return [*layout.lines[:at], [row], *layout.lines[at + 1 :]]

    @property
    def _chart_at_cursor(self) -> PlacedChart | None:
        track, placed = self.chart_cursor.track, self._laid_out[1].charts if self._laid_out else ()
        return next((each for each in placed if track and each.chart is track.chart), None)

    def _with_chart_cursor(self, lines: Sequence[Line], height: int) -> Sequence[Line]:
        """Draw the cursor over a chart. It changes only two cells, so that a move costs few bytes."""
        if not (self.chart_cursor.visible and (placed := self._chart_at_cursor)):
            return lines
        reading, lines = self.chart_cursor.reading, list(lines)
        row, column = placed.drawn.cell_of(reading.x, reading.y)
        for at, cell in ((placed.drawn.axis_row, Span("▲", "key")), (row, Span("+", "strong cursor"))):
            if (at := placed.top + at) < len(lines):
                lines[at] = with_cell_replaced(lines[at], placed.left + column, cell)
                if self._follow_cursor:
                    self.scroll_to_row(at, height)
        self._follow_cursor = False
        return lines

    def visible_lines(self) -> Sequence[Line]:
        lines, rows = super().visible_lines(), self.size.height - 1
        if not (self._has_chart_line or (self.chart_cursor.visible and self._chart_at_cursor)):
            return lines
        return [*lines[:rows], *[[]] * (rows - len(lines)), self._chart_line(self.size.width - 1)]

    def _chart_line(self, width: int) -> Line:
        """Read off the value at the cursor, and name as many of the charts' keys as fit beside it."""
        text, placed = self.app.look.text, self._chart_at_cursor
        keys = active_keys(self.screen)
        labels = {name: keys[name].description for name in CHART_KEY_IDS if name in keys}
        if placed and placed.hidden_curves and "next_curve" in labels:
            labels["next_curve"] += f" ({FEW_CURVES} of {FEW_CURVES + placed.hidden_curves} shown)"
        hints = [
            [Span(text(binding_key_name(keys[name])), "key"), Span(f" {label}", "muted")]
            for name, label in labels.items()
        ]
        if not self.chart_cursor.visible:
            return [span for hint in hints for span in (*hint, Span("  "))]
        reading, right = Span(clip(text(self.chart_cursor.reading.text), width), "strong"), list[Span]()
        for hint in hints[1:]:
            if line_width([reading, *right, *hint]) + 2 <= width:
                right += [Span("  "), *hint]
        return [reading, Span(" " * (width - line_width([reading, *right]))), *right]
