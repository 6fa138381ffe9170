"""Text for terminals that show only ASCII."""

import unicodedata
from functools import lru_cache

from rich.cells import cell_len

from rainbow_tui.views.page.numbers import strip_control_characters

_SPELLED_OUT = str.maketrans(
    {
        "α": "alpha",
        "β": "beta",
        "γ": "gamma",
        "Δ": "delta",
        "θ": "theta",
        "κ": "kappa",
        "λ": "lambda",
        "μ": "mu",
        "ξ": "xi",
        "ρ": "rho",
        "σ": "sigma",
        "τ": "tau",
        "χ": "chi",
        "±": "+/-",
        "≤": "<=",
        "≥": ">=",
        "≠": "!=",
        "√": "sqrt ",
        "∛": "cbrt ",
        "∞": "inf",
        "…": "...",
        "→": "->",
        "←": "<-",
        "°": "deg ",
        "ß": "ss",
        "æ": "ae",
        "œ": "oe",
    }
)
_LOOK_ALIKES = {
    "-": "−–—‐‑─━╌┄╴╶╸╺▔▁",
    "=": "═",
    "|": "│┃║╎┆▏▕▎▊",
    "+": "†✓",
    "#": "█▓▒■▀▄▌▐",
    ":": "░",
    ".": "·∙",
    "*": "•◆★",
    "o": "●○øº°",
    "O": "Ø",
    "x": "×✗",
    "^": "▲↑",
    "v": "▼↓",
    ">": "▶►▸›→≥",
    "<": "◀◄◂‹←≤",
    "~": "≈…",
    "'": "‘’′",
    '"': "“”„«»″",
    "u": "µ",
}
_NEAREST = {character: plain for plain, characters in _LOOK_ALIKES.items() for character in characters}


def terminal_text(text: str, ascii_only: bool) -> str:
    """Return any text as one line that the terminal can show, with no control characters."""
    return to_ascii(strip_control_characters(text)) if ascii_only else strip_control_characters(text)


def to_ascii(text: str) -> str:
    """Convert text to readable ASCII. Its width can change, so convert it before laying it out."""
    if text.isascii():
        return text
    return "".join(
        map(_nearest_ascii, text.replace(" · ", " | ").replace("←→", "Left/Right").translate(_SPELLED_OUT))
    )


def to_ascii_same_width(text: str) -> str:
    """Convert text that is already laid out to ASCII of the same width."""
    if text.isascii():
        return text
    return "".join(_nearest_ascii(c).ljust(cell_len(c))[: cell_len(c)] for c in text)


@lru_cache(maxsize=4096)
def _nearest_ascii(character: str) -> str:
    if character.isascii():
        return character
    if character in _NEAREST:
        return _NEAREST[character]
    if "\u2500" <= character <= "\u257f":  # box corners and joints
        return "+"
    if "\u2580" <= character <= "\u259f":  # blocks
        return "#"
    if unicodedata.combining(character):
        return ""
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"
