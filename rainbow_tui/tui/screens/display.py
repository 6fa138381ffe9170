"""The screen of display choices. They belong to the user, and are remembered at once."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from textual.app import ComposeResult

from rainbow_tui.files.stored.preferences import preferences_path
from rainbow_tui.tui.screens.common.screen import BaseScreen
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import ConfirmDialog
from rainbow_tui.tui.widgets.form import ActionField, ChoiceField, Form, FormField
from rainbow_tui.tui.widgets.page_view import PageView
from rainbow_tui.views.page.blocks import Axis, Chart, Layer, Page

_X = [step / 4 for step in range(41)]
_CURVE = [x * x for x in _X]
_TEST_CHART = Chart(
    "A test pattern",
    Axis(""),
    Axis("Test pattern"),
    (
        Layer("band", "band", _X, [0.7 * y for y in _CURVE], y2=[1.3 * y for y in _CURVE]),
        Layer("line", "line", _X, _CURVE, style=1),
        Layer("points", "points", _X[2::4], [y + 12 for y in _CURVE[2::4]]),
    ),
)


class DisplayScreen(BaseScreen):
    HEADING = "Display"
    HELP = (
        "Choices here apply at once and are remembered for your next start. If the test pattern shows "
        "boxes or question marks, your font lacks those characters: go back to blocks, or to ASCII.\n\n"
        "The dark and light themes need a terminal with 256 colours. With fewer, on a slow link, or when "
        "NO_COLOR is set, the terminal's own colours are used.\n\n"
        "To change a key, press Ctrl+K on the page where it works."
    )

    def body(self) -> ComposeResult:
        yield Form(self._build_form_rows)
        yield PageView(Page("", "", blocks=(_TEST_CHART,)), can_focus=False)

    def title_subject(self) -> str:
        return ""

    def _build_form_rows(self) -> list[FormField | str]:
        keys = self.app.preferences.keys
        overruled = self.app.look.theme != self.app.display_choices.theme
        return [
            self._preference_row(
                "Theme",
                "theme",
                {"dark": "dark", "light": "light", "terminal": "the terminal's own colours"},
                "Not in force: a slow link, NO_COLOR or a terminal with few colours overrules it."
                if overruled
                else "Left and Right step through the choices.",
            ),
            self._preference_row(
                "Slow link",
                "lite",
                {False: "no", True: "yes"},
                "The terminal's own colours and no mouse, so that the least is sent. The same as --lite.",
            ),
            self._preference_row(
                "Characters",
                "characters",
                {"auto": "as the terminal allows", "unicode": "Unicode", "ascii": "ASCII only"},
                "ASCII works on any terminal. The same as --ascii.",
            ),
            self._preference_row(
                "Curves",
                "braille",
                {False: "blocks", True: "braille dots"},
                "Braille dots draw finer curves, but many fonts lack them.",
            ),
            ActionField(
                "Keys",
                ", ".join(f"{name} = {key}" for name, key in keys.items()) or "as standard",
                self._ask_to_reset_keys,
                f"Ctrl+K on any page changes its keys; Enter here resets them. Kept in {preferences_path()}",
            ),
        ]

    def _preference_row(self, label: str, name: str, labels: Mapping[Any, str], hint: str) -> ChoiceField:
        values = {str(value): value for value in labels}
        return ChoiceField(
            label,
            str(getattr(self.app.display_choices, name)),
            [Choice(str(value), text) for value, text in labels.items()],
            lambda chosen: self.app.change_display(**{name: values[chosen]}),
            hint,
        )

    def _ask_to_reset_keys(self) -> None:
        def restore_standard_keys() -> None:
            self.app.set_preferences(replace(self.app.preferences, keys={}))
            self.query_one(Form).redraw()

        if self.app.preferences.keys:
            question = "Every action gets its standard key back."
            self.app.push_screen(ConfirmDialog("Reset the keys?", question, restore_standard_keys))
