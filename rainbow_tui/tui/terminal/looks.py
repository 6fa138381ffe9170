"""Themes, the colour of each ink in them, and what the terminal can show."""

from dataclasses import replace
from functools import cache

from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import BUILTIN_THEMES, Theme

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.views.page.ascii import terminal_text, to_ascii_same_width
from rainbow_tui.views.page.lines import Line, paragraph


@frozen()
class TerminalLook:
    """A look holds the display choices that apply: the theme, the characters and the use of colour."""

    theme: str = "dark"
    lite: bool = False
    ascii_only: bool = False
    braille: bool = False
    colour: bool = True

    @property
    def shaded(self) -> bool:
        """Tell whether a background can be tinted. The terminal's own colours are too strong for that."""
        return self.theme != "terminal"

    def text(self, text: str) -> str:
        """Return any text as one line that this terminal can show safely."""
        return terminal_text(text, self.ascii_only)

    def wrap_paragraphs(self, text: str, width: int, ink: str = "plain") -> list[Line]:
        """Wrap any text for this terminal, keeping its line breaks and blank lines."""
        return [line for row in text.splitlines() for line in paragraph(self.text(row), width, ink) or [[]]]


# Every colour is one of xterm's 256: over SSH, programs are seldom told that the terminal has more.
THEMES = {
    "dark": Theme(
        "dark", "#5fafff", foreground="#dadada", background="#1c1c1c", surface="#1c1c1c", panel="#303030"
    ),
    "light": Theme(
        "light",
        "#005faf",
        foreground="#262626",
        background="#ffffff",
        surface="#ffffff",
        panel="#e4e4e4",
        dark=False,
    ),
    "terminal": replace(BUILTIN_THEMES["ansi-dark"], name="terminal"),
}

# Each ink has a style in the dark, light and terminal themes. The terminal's background may be either.
_INKS = {
    "plain": ("none", "none", "none"),
    "neutral": ("bold", "bold", "bold"),
    "strong": ("bold", "bold", "bold"),
    "muted": ("#9e9e9e", "#626262", "none"),
    "frame": ("#626262", "#9e9e9e", "none"),
    "key": ("bold #5fafff", "bold #005faf", "bold cyan"),
    "cursor": ("#ffffff on #005f87", "#000000 on #afd7ff", "reverse"),
    "good": ("#87d787", "#005f00", "green"),
    "caution": ("#d7af5f", "#875f00", "yellow"),
    "bad": ("#ff8787", "#af0000", "red"),
    "band": ("on #3a3a3a", "on #e4e4e4", "none"),
    "series0": ("#5fafff", "#005faf", "cyan"),
    "series1": ("#d7875f", "#d75f00", "yellow"),
    "series2": ("#87d787", "#008700", "green"),
    "series3": ("#d787ff", "#8700af", "magenta"),
    "series4": ("#ff8787", "#d70000", "red"),
    "series5": ("#bcbcbc", "#444444", "none"),
}


@cache
def ink_style(theme: str, ink: str) -> Style:
    """Return the rich style of an ink in a theme. Several inks, with spaces between them, add up."""
    return Style.combine(Style.parse(_style_definition(theme, name)) for name in ink.split())


def _style_definition(theme: str, ink: str) -> str:
    """Return an ink's style as text. `soft-` before it halves its strength, and `on-` makes a background."""
    variant, _, name = ink.rpartition("-")
    colour = _INKS[name][list(THEMES).index(theme)]
    if not variant or theme == "terminal":
        return colour
    soft = Color.parse(colour).blend(Color.parse(THEMES[theme].background or ""), 0.55).hex
    return f"on {soft}" if variant == "on" else soft


class AsciiFilter(LineFilter):
    """This filter converts to ASCII whatever a widget did not, such as borders."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(to_ascii_same_width(text), style) for text, style, _ in segments]
