"""A lesson in progress: where the student is in it, and their own work, kept aside meanwhile."""

from dataclasses import replace
from functools import partial

from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frequency.choices import resolve
from rainbow_tui.files.disk.samples import samples_folder
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.tui.screens.common.places import PLACES
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen
from rainbow_tui.tui.screens.lessons.course import LESSONS, MAIN_MENU, NO_PAGES, LessonStep
from rainbow_tui.tui.screens.lessons.figures import lesson_texts
from rainbow_tui.tui.widgets.bars import Advice
from rainbow_tui.tui.workspace.held_settings import HeldSettings
from rainbow_tui.tui.workspace.workspace import Workspace

_ASTRAY = "You have left the lesson's path, which does no harm: look around. `lesson_on` takes you back."
_WAITING = "The lesson waits, and your own series is open. `lesson_on` takes you back to it."


def start_lesson(app: Workspace, index: int) -> None:
    def prepare(_: Progress) -> Coach:
        return Coach(app, index)

    app.screens[-1].work(prepare, Coach.begin, group="opening", label="Opening", hold_keys=True)


class Coach:
    """Slow to make, and safe to make in a thread."""

    def __init__(self, app: Workspace, index: int) -> None:
        self._app, self._index, self._lesson = app, index, LESSONS[index]
        self._sample = open_dta(samples_folder() / self._lesson.sample)
        self._texts = lesson_texts(self._lesson, self._sample.series)
        self._at = 0
        self._astray = False
        self._arriving = False
        """The student is being led to a step, and what is passed on the way does not count."""
        self._own: tuple[Document, HeldSettings] | None = None
        """The user's series and unsaved settings, while the sample stands in for them."""

    def begin(self) -> None:
        if self._app.coach:
            self._app.coach.step_aside()
        self._app.coach = self
        self._go_to(0)

    def step_aside(self) -> None:
        """Give the user's own work back. What was changed on the sample is dropped."""
        if self._own:
            (self._app.document, self._app.held_settings), self._own = self._own, None

    def leave(self) -> None:
        """A student who is busy with their own files stays there."""
        app = self._app
        if self._own:
            self.step_aside()
            app.go_home()
        app.coach = None
        app.notify(f"The lesson is closed, and {app.document.name} is open.")

    def go_on(self) -> None:
        """Back to the path; on it, do the step for the student; at its end, the next lesson."""
        if not self._reached(self._at):
            self._app.leave_screens(partial(self._go_to, self._at))
        elif self._at + 1 < len(self._texts):
            self._go_to(self._at + 1)
        elif self._index + 1 < len(LESSONS):
            start_lesson(self._app, self._index + 1)
        else:
            self.leave()

    def advice(self) -> Advice:
        """Moves on first, if the student has done the step."""
        last = len(self._texts) - 1
        if self._arriving:
            self._arriving = not self._reached(self._at)
        elif self._at < last and self._reached(self._at + 1):
            self._at += 1
        # The way from one screen to another leads over the main menu.
        if "opening" not in self._app.screens[-1].jobs:
            self._astray = not self._reached(self._at)
        heading = f"Lesson {self._index + 1}: {self._lesson.title} · step {self._at + 1} of {last + 1}"
        if self._astray:
            return Advice(heading, _ASTRAY if self._own else _WAITING, "Go back")
        ending = "Next lesson" if self._index + 1 < len(LESSONS) else "Finish"
        return Advice(heading, self._texts[self._at], "Show me" if self._at < last else ending)

    def _on_screen_of(self, step: LessonStep) -> bool:
        screens = self._app.screens
        return len(screens) == 1 if step.place == MAIN_MENU else PLACES[step.place].shows(screens[-1])

    def _reached(self, at: int) -> bool:
        step, document, screen = self._lesson.steps[at], self._app.document, self._app.screens[-1]
        series, wanted, actual = self._sample.series, step.settings, document.settings
        return (
            self._own is not None
            and self._on_screen_of(step)
            and (not isinstance(screen, TabbedScreen) or screen.tab + 1 == step.page)
            and document.series.values == series.values
            and replace(actual, model=wanted.model) == wanted
            and resolve(actual.model, series) == resolve(wanted.model, series)
        )

    def _go_to(self, at: int) -> None:
        app, step = self._app, self._lesson.steps[at]
        self._own = self._own or (app.document, app.held_settings)
        self._at, self._astray, self._arriving = at, False, True
        app.document, app.held_settings = replace(self._sample, settings=step.settings), HeldSettings()
        screen = app.screens[-1]
        if not self._on_screen_of(step):
            app.go_home()
            if step.page != NO_PAGES:
                app.open_place(step.place, step.page - 1)
            elif step.place != MAIN_MENU:
                app.open_place(step.place)
        elif isinstance(screen, TabbedScreen):
            screen.action_turn_to(step.page - 1)
        else:
            screen.catch_up()
