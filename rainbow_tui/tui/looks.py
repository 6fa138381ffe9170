"""Themes, the colour of each ink in them, and what the terminal can show."""

from dataclasses import dataclass, replace
from functools import cache

from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import BUILTIN_THEMES, Theme

from rainbow_tui.views.ascii import to_ascii, to_ascii_cells
from rainbow_tui.views.numbers import printable


@dataclass(frozen=True)
class Look:
    """The display choices in force."""

    theme: str = "dark"
    lite: bool = False
    ascii_only: bool = False
    braille: bool = False

    @property
    def shaded(self) -> bool:
        """Whether a background can be tinted. The terminal's own colours are too strong for that."""
        return self.theme != "terminal"

    def text(self, text: str) -> str:
        """Any text, made fit for this terminal."""
        return to_ascii(printable(text)) if self.ascii_only else printable(text)


THEMES = {
    "dark": Theme(
        "dark",
        primary="#6cb6ff",
        success="#7bd88f",
        warning="#e8c05a",
        error="#ff8080",
        foreground="#d8dee6",
        background="#14181f",
        surface="#14181f",
        panel="#232b38",
        variables={"block-cursor-background": "#2f5b8c", "block-cursor-foreground": "#ffffff"},
    ),
    "light": Theme(
        "light",
        primary="#0b5cad",
        success="#1a7038",
        warning="#8a5a00",
        error="#b42318",
        foreground="#1f2630",
        background="#fcfcfa",
        surface="#fcfcfa",
        panel="#e3e8ef",
        dark=False,
        variables={"block-cursor-background": "#c5ddf7", "block-cursor-foreground": "#0b1420"},
    ),
    "terminal": replace(BUILTIN_THEMES["ansi-dark"], name="terminal"),
}

# Each ink in the dark, light and terminal themes. The terminal's background may be dark or light.
_INKS = {
    "plain": ("none", "none", "none"),
    "neutral": ("bold", "bold", "bold"),
    "strong": ("bold", "bold", "bold"),
    "muted": ("#8d99a8", "#5d6877", "none"),
    "frame": ("#566172", "#98a2b0", "none"),
    "key": ("bold #6cb6ff", "bold #0b5cad", "bold cyan"),
    "cursor": ("#ffffff on #2f5b8c", "#0b1420 on #c5ddf7", "reverse"),
    "good": ("#7bd88f", "#1a7038", "green"),
    "caution": ("#e8c05a", "#8a5a00", "yellow"),
    "bad": ("#ff8080", "#b42318", "red"),
    "band": ("on #243246", "on #dde8f5", "blue"),
    "series0": ("#6cb6ff", "#0b5cad", "cyan"),
    "series1": ("#ffab5e", "#c2530a", "yellow"),
    "series2": ("#7bd88f", "#1a7038", "green"),
    "series3": ("#e08cf0", "#9333a8", "magenta"),
    "series4": ("#ff8080", "#b42318", "red"),
    "series5": ("#b8c2cf", "#47515f", "none"),
}


@cache
def ink_style(theme: str, ink: str) -> Style:
    """Several inks, with spaces between them, add up."""
    return Style.combine(Style.parse(_definition(theme, name)) for name in ink.split())


def _definition(theme: str, ink: str) -> str:
    """`soft-` before a series' ink halves its strength, for areas; `on-` makes that the background."""
    variant, _, name = ink.rpartition("-")
    colour = _INKS[name][list(THEMES).index(theme)]
    if not variant or theme == "terminal":
        return colour
    soft = Color.parse(colour).blend(Color.parse(THEMES[theme].background or ""), 0.55).hex
    return f"on {soft}" if variant == "on" else soft


class AsciiFilter(LineFilter):
    """The last guard of the ASCII look: it catches borders and whatever a widget did not convert."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(to_ascii_cells(text), style) for text, style, _ in segments]
