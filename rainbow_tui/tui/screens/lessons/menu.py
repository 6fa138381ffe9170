"""The list of lessons."""

from textual.app import ComposeResult

from rainbow_tui.tui.screens.common.destinations import Destination
from rainbow_tui.tui.screens.common.menu import Menu, menu_key_bindings
from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.screens.lessons.coach import start_lesson
from rainbow_tui.tui.screens.lessons.course import LESSONS
from rainbow_tui.tui.widgets.lines import WrappedText

_ENTRIES = {
    f"lesson_{number}": Destination(f"lesson_{number}", str(number), lesson.title, lesson.summary)
    for number, lesson in enumerate(LESSONS, 1)
}
_ABOUT = (
    "Each lesson takes a few minutes, on the real screens, with a real record. A note at the bottom says "
    "what you see and which key to press, and moves on when you have pressed it.\n\n"
    "Your own series and its settings are kept aside, and come back when you leave."
)


class LessonsScreen(BaseScreen):
    HEADING = "Lessons"
    HELP = (
        f"{_ABOUT}\n\nEvery key works as usual during a lesson, so look around as you like. Ctrl+N takes you "
        "back to the lesson, or does a step for you. Ctrl+X leaves it."
    )
    BINDINGS = menu_key_bindings(_ENTRIES.values())

    def body(self) -> ComposeResult:
        yield Menu(_ENTRIES.values())
        yield WrappedText(_ABOUT, "muted", id="about")

    def title_subject(self) -> str:
        return "from a record to a design value"

    def action_open(self, name: str) -> None:
        """Start the lesson that was chosen from the list."""
        start_lesson(self.app, list(_ENTRIES).index(name))
