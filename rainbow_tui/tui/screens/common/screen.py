"""What every full screen shares: title, keys and help."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding

from rainbow_tui.engine.messages import Remedy, spell_remedies
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.stored.document import Document
from rainbow_tui.tui.widgets.bars import KeyBar, LessonBar, MessageBar, TitleBar
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.tui.workspace.work import WorkingScreen
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.numbers import shown_description


class BaseScreen(WorkingScreen):
    """This screen has a title, keys and help. Subclasses give HEADING, HELP, BINDINGS and `body`."""

    app: Workspace
    HEADING: ClassVar[str] = ""
    HELP: ClassVar[str] = ""
    """It says in plain paragraphs, with blank lines between, how to read the page and what to do next."""
    shows_lesson: ClassVar[bool] = True
    BINDINGS = [
        action("question_mark", "help", "Help", "Explain this page"),
        action("escape", "back", "Back", "Go back"),
        action("ctrl+p", "find_action", "Find action", "Find any action by typing its name", show=False),
        action("ctrl+k", "change_key", "Change a key", "Change one of these keys", show=False),
        Binding("tab", "app.focus_next"),
        Binding("shift+tab", "app.focus_previous"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.message_bar = MessageBar()
        self._title_bar = TitleBar()
        self._lesson_bar = LessonBar()
        self._seen: Document | None = None

    def body(self) -> ComposeResult:
        """Yield the widgets between the title bar and the key bar."""
        raise NotImplementedError

    def heading(self) -> str:
        return self.HEADING

    def title_subject(self) -> str:
        """Return what the title bar names after the heading: by default, the open file and its series."""
        document = self.app.document
        sample = " (sample)" if document.origin and is_sample(document.origin) else ""
        description = self.series_description().removeprefix(f"{self.app.document_stem}, ")
        return " · ".join(filter(None, (document.name + sample, description)))

    def series_description(self) -> str:
        """Return the description of the data that the title bar shows."""
        return shown_description(self.app.document.series.description)

    def help_text(self) -> str:
        return self.HELP

    def spell_remedies(self, text: str) -> str:
        return spell_remedies(text, self.spell_remedy)

    def spell_remedy(self, wanted: Remedy) -> str:
        """Return the words by which this screen names an option that a message suggests."""
        from rainbow_tui.tui.screens.common.wording import word_remedy_for_screen

        return word_remedy_for_screen(wanted)

    def document_changed(self) -> None:
        """Update the screen when it first shows, and whenever the open document changes while in view."""

    def compose(self) -> ComposeResult:
        yield self._title_bar
        yield from self.body()
        yield self._lesson_bar
        yield KeyBar()
        yield self.message_bar

    def on_screen_resume(self) -> None:
        self.sync_with_workspace()

    def sync_with_workspace(self) -> None:
        if self._seen is not self.app.document:
            self._seen = self.app.document
            self.app.call_showing_errors(self.document_changed)
            self.refresh_bindings()
        self._lesson_bar.show_note(self.app.coach.advice() if self.app.coach and self.shows_lesson else None)
        self.message_bar.show_message(*self.app.message)
        self.refresh_title()

    def refresh_title(self) -> None:
        unsaved = "not saved" if self.app.document in self.app.unsaved_options and not self.app.coach else ""
        status = next((job.status for job in self.jobs.values() if job.label), unsaved)
        self._title_bar.set_texts(self.heading(), self.title_subject(), status)

    def action_back(self) -> None:
        self.before_leaving(self.close)

    def close(self) -> None:
        if self.app.screen is self and len(self.app.screen_stack) > 1:
            self.dismiss()

    def action_help(self) -> None:
        from rainbow_tui.tui.screens.common.action_dialogs import help_dialog

        self.app.push_screen(help_dialog(self.app, self.heading(), self.help_text()))

    def action_change_key(self) -> None:
        from rainbow_tui.tui.screens.common.action_dialogs import key_remapping_dialog

        self.app.push_screen(key_remapping_dialog(self.app))

    def action_find_action(self) -> None:
        from rainbow_tui.tui.screens.common.action_dialogs import action_finder

        self.app.push_screen(action_finder(self.app))
