"""Find the fewest bytes that turn what the terminal shows into the next frame.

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


class CellStyle(NamedTuple):
    """A cell's style holds parameters of the terminal's SGR sequence. An empty one means the default."""

    effects: str = ""
    colour: str = ""
    background: str = ""


ScreenCell = tuple[str, CellStyle]

_BLANK = (" ", CellStyle())
_EFFECTS = {"bold": "1", "dim": "2", "italic": "3", "underline": "4", "reverse": "7"}
# Writing a few unchanged cells again is shorter than moving the cursor past them.
_SHORT_GAP = 4


class Painter:
    def __init__(self, colours: ColorSystem) -> None:
        self._colours = colours
        self._shown: list[tuple[Sequence[Segment], list[ScreenCell]]] = []
        self._style = CellStyle()

    def forget_screen(self) -> None:
        """Start the next frame from a clear screen, since the terminal may now show anything."""
        self._shown = []

    def paint(self, frame: Iterable[Sequence[Segment]]) -> str:
        """Return the text and escape sequences that turn the previous frame into this one."""
        rows = list(frame)
        out = []
        if len(rows) != len(self._shown):
            self._shown, self._style = [((), [])] * len(rows), CellStyle()
            out.append("\x1b[0m\x1b[2J")
        for y, segments in enumerate(rows):
            old_segments, old = self._shown[y]
            if segments != old_segments:
                new = self._segments_to_cells(segments)
                out += self._row_update(y, old, new)
                self._shown[y] = (segments, new)
        return "".join(out) + self._switch_style(CellStyle())

    def _segments_to_cells(self, segments: Sequence[Segment]) -> list[ScreenCell]:
        cells: list[ScreenCell] = []
        for text, style, _ in segments:
            cell_style, blank = _text_and_space_styles(style, self._colours)
            cells += [(" ", blank) if character == " " else (character, cell_style) for character in text]
        while cells and cells[-1] == _BLANK:
            cells.pop()
        return cells

    def _row_update(self, y: int, old: list[ScreenCell], new: list[ScreenCell]) -> list[str]:
        """Return the output that turns the old cells of a screen row into the new."""
        if old == new:
            return []
        if not all(cached_cell_len(text) == 1 for text, _ in (*old, *new) if text > "~"):
            return [f"\x1b[{y + 1}H", self._switch_style(CellStyle()), "\x1b[K", *map(self._encode_cell, new)]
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
                out += map(self._encode_cell, new[at:x])
            out.append(self._encode_cell(cell))
            at = x + 1
        if len(old) > len(new):
            move = "" if at == len(new) else f"\x1b[{y + 1};{len(new) + 1}H"
            out += [move, self._switch_style(CellStyle()), "\x1b[K"]
        return out

    def _encode_cell(self, cell: ScreenCell) -> str:
        """Return a cell's character, after any escape sequence that its style needs."""
        text, cell_style = cell
        if cell_style == self._style or (text == " " and _style_for_space(self._style) == cell_style):
            return text
        return self._switch_style(cell_style) + text

    def _switch_style(self, cell_style: CellStyle) -> str:
        """Make a style the current one, and return the shortest escape sequence that does so."""
        before, self._style = self._style, cell_style
        if cell_style == before:
            return ""
        parts = list(zip(before, cell_style, strict=True))
        if any(old and not new for old, new in parts) or before.effects not in cell_style.effects:
            codes = ["0", *filter(None, cell_style)]
        else:
            codes = [new for old, new in parts if new != old]
        return f"\x1b[{';'.join(codes)}m"


@lru_cache(maxsize=1024)
def _text_and_space_styles(style: Style | None, colours: ColorSystem) -> tuple[CellStyle, CellStyle]:
    """Convert a rich style to a cell style for text, and the simplest one that draws a space alike."""

    def sgr_colour_codes(colour: Color | None, foreground: bool) -> str:
        if colour is None or colour.is_default:
            return ""
        return ";".join(colour.downgrade(colours).get_ansi_codes(foreground))

    style = style or Style.null()
    effects = ";".join(code for name, code in _EFFECTS.items() if getattr(style, name))
    cell_style = CellStyle(
        effects, sgr_colour_codes(style.color, True), sgr_colour_codes(style.bgcolor, False)
    )
    return cell_style, _style_for_space(cell_style)


@lru_cache(maxsize=1024)
def _style_for_space(cell_style: CellStyle) -> CellStyle:
    """Drop the parts of a cell style that do not show on a space."""
    is_underlined_or_reversed = "4" in cell_style.effects or "7" in cell_style.effects
    return cell_style if is_underlined_or_reversed else CellStyle(background=cell_style.background)
