"""The bytes that turn what the terminal shows into the next frame, and no more.

Textual sends every line of a widget that changed, and the whole screen for each dialog. On a slow link
that is seconds of waiting, so frames are compared cell by cell.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cached_cell_len
from rich.color import Color, ColorSystem
from rich.segment import Segment
from rich.style import Style


class Pen(NamedTuple):
    """Parameters of the terminal's SGR sequence; empty for the default."""

    effects: str = ""
    colour: str = ""
    background: str = ""


Cell = tuple[str, Pen]

_BLANK = (" ", Pen())
_EFFECTS = {"bold": "1", "dim": "2", "italic": "3", "underline": "4", "reverse": "7"}
# Writing a few unchanged cells again is shorter than moving the cursor past them.
_SHORT_GAP = 4


class Painter:
    def __init__(self, colours: ColorSystem) -> None:
        self._colours = colours
        self._shown: list[tuple[Sequence[Segment], list[Cell]]] = []
        self._pen = Pen()

    def forget(self) -> None:
        """The terminal may show anything now: start the next frame from a clear screen."""
        self._shown = []

    def paint(self, frame: Iterable[Sequence[Segment]]) -> str:
        rows = list(frame)
        out = []
        if len(rows) != len(self._shown):
            self._shown, self._pen = [((), [])] * len(rows), Pen()
            out.append("\x1b[0m\x1b[2J")
        for y, segments in enumerate(rows):
            old_segments, old = self._shown[y]
            if segments != old_segments:
                new = self._cells(segments)
                out += self._row(y, old, new)
                self._shown[y] = (segments, new)
        return "".join(out) + self._take(Pen())

    def _cells(self, segments: Sequence[Segment]) -> list[Cell]:
        cells: list[Cell] = []
        for text, style, _ in segments:
            pen, blank = _pens(style, self._colours)
            cells += [(" ", blank) if character == " " else (character, pen) for character in text]
        while cells and cells[-1] == _BLANK:
            cells.pop()
        return cells

    def _row(self, y: int, old: list[Cell], new: list[Cell]) -> list[str]:
        if old == new:
            return []
        if not all(cached_cell_len(text) == 1 for text, _ in (*old, *new) if text > "~"):
            return [f"\x1b[{y + 1}H", self._take(Pen()), "\x1b[K", *map(self._write, new)]
        out: list[str] = []
        at = None
        for x, cell in enumerate(new):
            if cell == (old[x] if x < len(old) else _BLANK):
                continue
            if at is None:
                out.append(f"\x1b[{y + 1};{x + 1}H")
            elif x - at > _SHORT_GAP:
                out.append(f"\x1b[{x - at}C")
            else:
                out += map(self._write, new[at:x])
            out.append(self._write(cell))
            at = x + 1
        if len(old) > len(new):
            move = "" if at == len(new) else f"\x1b[{y + 1};{len(new) + 1}H"
            out += [move, self._take(Pen()), "\x1b[K"]
        return out

    def _write(self, cell: Cell) -> str:
        text, pen = cell
        if pen == self._pen or (text == " " and _on_blank(self._pen) == pen):
            return text
        return self._take(pen) + text

    def _take(self, pen: Pen) -> str:
        before, self._pen = self._pen, pen
        if pen == before:
            return ""
        if (
            any(old and not new for old, new in zip(before, pen, strict=True))
            or before.effects not in pen.effects
        ):
            codes = ["0", *filter(None, pen)]
        else:
            codes = [new for old, new in zip(before, pen, strict=True) if new != old]
        return f"\x1b[{';'.join(codes)}m"


@lru_cache(maxsize=1024)
def _pens(style: Style | None, colours: ColorSystem) -> tuple[Pen, Pen]:
    """The pen for text, and the least that draws a space alike."""

    def codes(colour: Color | None, foreground: bool) -> str:
        if colour is None or colour.is_default:
            return ""
        return ";".join(colour.downgrade(colours).get_ansi_codes(foreground))

    style = style or Style.null()
    effects = ";".join(code for name, code in _EFFECTS.items() if getattr(style, name))
    pen = Pen(effects, codes(style.color, True), codes(style.bgcolor, False))
    return pen, _on_blank(pen)


@lru_cache(maxsize=1024)
def _on_blank(pen: Pen) -> Pen:
    return pen if "4" in pen.effects or "7" in pen.effects else Pen(background=pen.background)
