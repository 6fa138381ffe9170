"""Tell from the environment what the terminal can show."""

import os
import sys

from rainbow_tui.files.stored.preferences import DisplayPreferences
from rainbow_tui.tui.terminal.looks import TerminalLook

_PLAIN_TERMINALS = ("linux", "vt", "dumb", "ansi", "cons25")


def supports_unicode() -> bool:
    term = os.environ.get("TERM", "")
    if term.startswith(_PLAIN_TERMINALS) and not term.startswith("vte"):
        return False
    if sys.platform == "win32":
        return True
    # With no locale, Python writes its own LC_CTYPE into the environment and turns on its UTF-8 mode.
    if sys.flags.utf8_mode and os.environ.get("LC_CTYPE") == "C.UTF-8" and "PYTHONUTF8" not in os.environ:
        names = ["LC_ALL", "LANG"]
    else:
        names = ["LC_ALL", "LC_CTYPE", "LANG"]
    locale = next(filter(None, map(os.environ.get, names)), "")
    return "utf8" in locale.lower().replace("-", "")


def choose_look(display: DisplayPreferences, colour_system: str | None) -> TerminalLook:
    """Return the display choices that this terminal allows. The dark and light themes need 256 colours."""
    ascii_only = display.characters == "ascii" or (display.characters == "auto" and not supports_unicode())
    colour = not (os.environ.get("NO_COLOR") or os.environ.get("TERM", "").startswith(("vt1", "vt2", "dumb")))
    themed = colour and colour_system in ("256", "truecolor") and not display.lite
    return TerminalLook(
        display.theme if themed else "terminal", display.lite, ascii_only, display.braille, colour
    )
