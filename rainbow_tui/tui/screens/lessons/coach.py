"""A lesson in progress: where the student is in it, and their own work, kept aside meanwhile."""

from dataclasses import replace
from functools import partial

from rainbow_tui.engine.frequency.choices import resolve_model
from rainbow_tui.files.disk.samples import samples_folder
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen
from rainbow_tui.tui.screens.common.destinations import DESTINATIONS
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen
from rainbow_tui.tui.screens.lessons.course import LESSONS, LessonStep
from rainbow_tui.tui.screens.lessons.figures import lesson_texts
from rainbow_tui.tui.widgets.bars import LessonNote
from rainbow_tui.tui.workspace.unsaved_options import UnsavedOptions
from rainbow_tui.tui.workspace.workspace import Workspace

_ASTRAY = "You have left the lesson's path, which does no harm: look around. `lesson_on` takes you back."
_WAITING = "The lesson waits, and your own series is open. `lesson_on` takes you back to it."


def start_lesson(app: Workspace, index: int) -> None:
    app.screens[-1].run_in_background(
        lambda _: Coach(app, index), Coach.begin, group="opening", label="Opening", hold_keys=True
    )


class Coach:
    """Leads a student through one lesson. It is slow to make, and safe to make in a thread."""

    def __init__(self, app: Workspace, index: int) -> None:
        self._app, self._lesson_index, self._lesson = app, index, LESSONS[index]
        self._sample = open_dta(samples_folder() / self._lesson.sample)
        self._texts = lesson_texts(self._lesson, self._sample.series)
        self._step = 0
        self._astray = False
        self._arriving = False
        """Whether the student is being led to a step, so that what is passed on the way does not count."""
        self._user_work: tuple[Document, UnsavedOptions] | None = None
        """The user's series and unsaved settings, while the sample stands in for them."""

    def begin(self) -> None:
        """Start the lesson at its first step, in place of any other that is running."""
        if self._app.coach:
            self._app.coach.restore_user_work()
        self._app.coach = self
        self._go_to_step(0)

    def restore_user_work(self) -> None:
        """Give the user's own work back. What was changed on the sample is dropped."""
        if self._user_work:
            (self._app.document, self._app.unsaved_options), self._user_work = self._user_work, None

    def leave(self) -> None:
        """Close the lesson and give the user's work back. A user busy with their own files stays there."""
        app = self._app
        if self._user_work:
            self.restore_user_work()
            app.go_home()
        app.coach = None
        app.notify(f"The lesson is closed, and {app.document.name} is open.")

    def go_on(self) -> None:
        """Lead a student who has strayed back to the lesson, or else go to the next step or lesson."""
        if not self._is_at_step(self._step):
            self._app.leave_screens(partial(self._go_to_step, self._step))
        elif self._step + 1 < len(self._texts):
            self._go_to_step(self._step + 1)
        elif self._lesson_index + 1 < len(LESSONS):
            start_lesson(self._app, self._lesson_index + 1)
        else:
            self.leave()

    def advice(self) -> LessonNote:
        """Return the lesson's note for the screen, after moving on if the student has done the step."""
        last = len(self._texts) - 1
        if self._arriving:
            self._arriving = not self._is_at_step(self._step)
        elif self._step < last and self._is_at_step(self._step + 1):
            self._step += 1
        # The way from one screen to another leads over the main menu.
        if "opening" not in self._app.screens[-1].jobs:
            self._astray = not self._is_at_step(self._step)
        heading = (
            f"Lesson {self._lesson_index + 1}: {self._lesson.title} · step {self._step + 1} of {last + 1}"
        )
        if self._astray:
            return LessonNote(heading, _ASTRAY if self._user_work else _WAITING, "Go back")
        ending = "Next lesson" if self._lesson_index + 1 < len(LESSONS) else "Finish"
        return LessonNote(heading, self._texts[self._step], "Show me" if self._step < last else ending)

    def _is_on_screen_of(self, step: LessonStep) -> bool:
        screens, (place, _) = self._app.screens, step.screen_and_page
        return DESTINATIONS[place].is_shown_by(screens[-1]) if place else len(screens) == 1

    def _is_at_step(self, index: int) -> bool:
        """Tell whether the screen, the series and the settings are those of a step of the lesson."""
        step, document, screen = self._lesson.steps[index], self._app.document, self._app.screens[-1]
        series, wanted, actual = self._sample.series, step.settings, document.settings
        return (
            self._user_work is not None
            and self._is_on_screen_of(step)
            and (not isinstance(screen, TabbedScreen) or screen.tab + 1 == step.screen_and_page[1])
            and (not isinstance(screen, AnalysisScreen) or step.options.items() <= screen.changes.items())
            and document.series.values == series.values
            and replace(actual, model=wanted.model) == wanted
            and resolve_model(actual.model, series) == resolve_model(wanted.model, series)
        )

    def _go_to_step(self, index: int) -> None:
        app, step = self._app, self._lesson.steps[index]
        self._user_work = self._user_work or (app.document, app.unsaved_options)
        self._step, self._astray, self._arriving = index, False, True
        app.document = replace(self._sample, settings=step.settings)
        app.unsaved_options = UnsavedOptions(step.options)
        screen, (place, page) = app.screens[-1], step.screen_and_page
        if not self._is_on_screen_of(step):
            app.go_home(place, *([page - 1] if page else []))
        elif isinstance(screen, TabbedScreen):
            screen.action_turn_to(page - 1)
        else:
            screen.sync_with_workspace()
