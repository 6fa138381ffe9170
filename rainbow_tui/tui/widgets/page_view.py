"""The widget that shows a result page."""

from collections.abc import Sequence

from rainbow_tui.tui.widgets.cursor import CursorLines
from rainbow_tui.tui.widgets.lines import ScrollingLines
from rainbow_tui.tui.widgets.page_layout import PageLayout, lay_out_page
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.lines import Line, Span, line_text


class PageView(CursorLines):
    """This widget shows a page. Charts take the room that the text leaves, and a longer page scrolls.

    When `selectable`, the cursor is on a row of the first table. A view that cannot take the focus cannot be
    scrolled either, and leaves out the charts that do not fit.
    """

    def __init__(self, page: Page | None = None, *, can_focus: bool = True) -> None:
        super().__init__()
        self.page, self.can_focus, self.selectable = page, can_focus, False
        self._laid_out: tuple[object, PageLayout] | None = None
        self._follow_cursor = False

    def show(self, page: Page | None) -> None:
        """Show a page without scrolling, since most pages replace an older state of themselves."""
        if page is None:
            self.rewind()
        self.page, self._laid_out = page, None
        self.cursor = max(0, min(self.cursor, self.item_count - 1))
        self.redraw()

    def rewind(self) -> None:
        """Scroll back to the top, for a page that has nothing to do with the one on view."""
        self.top = self.cursor = 0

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
        state = (width, height, self.app.look, self.selectable, self.can_focus)
        if self._laid_out is None or self._laid_out[0] != state:
            layout = lay_out_page(
                self.page, width - 1, height, self.app.look, self.selectable, self.can_focus
            )
            self._laid_out = (state, layout)
        layout = self._laid_out[1]
        if not self.item_count:
            return layout.lines
        at = layout.rows[self.cursor]
        if self._follow_cursor:
            self.scroll_to_row(at if self.cursor else 0, height)
            self.scroll_to_row(at, height)
        row = Span("›" + line_text(layout.lines[at])[1:], "cursor")
        return [*layout.lines[:at], [row], *layout.lines[at + 1 :]]
