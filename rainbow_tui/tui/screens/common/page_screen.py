"""A screen that shows a page, and keeps its settings and warnings within reach."""

from textual.app import ComposeResult

from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.widgets.page_view import PageView
from rainbow_tui.views.page.blocks import Page


class PageScreen(BaseScreen):
    BINDINGS = [
        action("exclamation_mark", "warnings", "Warnings", "Read the warnings in full", show=False),
        action("ctrl+s", "save", "Save", "Save the series with its settings", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.view = PageView()

    def body(self) -> ComposeResult:
        yield self.view

    def show_page(self, page: Page | None) -> None:
        self.view.show(page and page.with_remedies_spelled(self.spell_remedy))
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "warnings" or bool(self.view.page and self.view.page.warnings)

    def action_warnings(self) -> None:
        """Show the page's warnings in full, in a dialog."""
        from rainbow_tui.tui.widgets.dialogs import MessageDialog

        if warnings := self.view.page and self.view.page.warnings:
            texts = (f"Grave: {each}" if each.severity == "grave" else each for each in warnings)
            self.app.push_screen(MessageDialog("Warnings", "\n\n".join(texts)))

    def action_save(self) -> None:
        from rainbow_tui.tui.screens.common.saving import save

        save(self.app, self.app.document)
