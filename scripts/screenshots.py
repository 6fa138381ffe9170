"""Redraw screenshots/ and the README's recording from the application: python scripts/screenshots.py

Needs the `screenshots` extra. The font is the DejaVu Sans Mono that comes with matplotlib.
"""

import asyncio
import contextlib
import os
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from rainbow_tui.views.output.plotting import QUADRANTS  # noqa: E402
from tests.tui.pilot import running  # noqa: E402

CELL_WIDTH, CELL_HEIGHT, MARGIN = 12, 23, 14
FONTS = {
    bold: ImageFont.truetype(Path(matplotlib.get_data_path(), "fonts", "ttf", name), 20)
    for bold, name in ((False, "DejaVuSansMono.ttf"), (True, "DejaVuSansMono-Bold.ttf"))
}
EIGHTHS = " ▁▂▃▄▅▆▇"
DAILY = "synthetic-daily.csv"


@dataclass(frozen=True)
class Shot:
    name: str
    sample: str
    keys: str
    expected: str
    """Words that prove the keys led to the right screen."""
    size: tuple[int, int] = (100, 30)
    theme: str = "dark"
    ascii_only: bool = False


SHOTS = (
    Shot("main-menu", "bombay-total.DTA", "", "Frequency analysis"),
    Shot("design", "uccle.DTA", "v", "The 100-year value", (100, 32)),
    Shot("storm", DAILY, "v m", "The 100-year value", (80, 24)),
    Shot("write", "uccle.DTA", "v w", "Write to a file", (80, 24)),
    Shot("browser", "uccle.DTA", "d", "Samples (read-only)"),
    Shot("editor", "bombay-total.DTA", "d e down down", "Undo"),
    Shot("import", DAILY, "", "this series"),
    Shot("cells", DAILY, "6", "from these cells", (80, 24)),
    Shot("grid-cell", "synthetic-grid.nc", "enter - 3 0 , 7 3 enter", "this series", (80, 24)),
    Shot("settings", "nile.DTA", "h p home", "second period"),
    Shot("homogeneity", "nile.DTA", "h", "shifts after 1898"),
    Shot("model", "bombay-september.DTA", "f t 1", "Plotting position", (100, 36)),
    Shot("probability-plot", "bombay-september.DTA", "f t", "square root", (110, 34)),
    Shot("histogram", "bombay-september.DTA", "f t 3", "Years in each class"),
    Shot("table", "uccle.DTA", "f 7 down down down enter 4", "The 100-year value", (100, 38)),
    Shot("tests", "bombay-september.DTA", "f t 5", "Anderson-Darling"),
    Shot("information", "bombay-september.DTA", "f t 6", "Parameters", (100, 24)),
    Shot("compare", "uccle.DTA", "f 7", "recommended"),
    Shot("event", "uccle.DTA", "a e e 7 0 enter", "70 mm is"),
    Shot("dependable", DAILY, "a d", "wettest decade"),
    Shot("seasons", DAILY, "a s", "Jun-Sep", (100, 24)),
    Shot("irrigation", DAILY, "a i 3", "hot and dry"),
    Shot("idf", DAILY, "a f right right right", "3d, 100-yr", (80, 24)),
    Shot("hyetograph", DAILY, "enter a m enter 0 . 4 enter", "2-hour storm", (80, 24)),
    Shot("peaks", DAILY, "a p", "threshold"),
    Shot("flood", "usgs-big-sandy.DTA", "a b", "100-year flood"),
    Shot("flood-history", "usgs-big-sandy.DTA", "a b 4", "would have been recorded"),
    Shot("trend", "nile.DTA", "a t", "1898"),
    Shot("region", "synthetic-region.csv", "enter a r", "Lookout"),
    Shot("lesson", "nile.DTA", "l 2 f t", "Lesson 2"),
    Shot("light", "uccle.DTA", "f 7 down down down enter v v", "Frequency curve", theme="light"),
    Shot("ascii", "bombay-total.DTA", "f", "Probability plot", (80, 24), ascii_only=True),
)

# Each scene of the recording has its keys, its caption, the words that it must show, and its seconds.
SCENES = (
    ("", f"rainbow {DAILY}", "this series", 2.5),
    ("v", "v: design values", "Rain to rely on", 3),
    ("p a u g", "p: one month", "August", 1.5),
    ("enter", "The August rain to rely on", "Total rain in August", 3.5),
    ("m", "m: the 100-year storm", "The 100-year value", 3.5),
    ("left", "Left and Right read the chart", "100-year value:", 1.2),
    ("left", "Left and Right read the chart", "75-year value:", 0.8),
    ("left", "Left and Right read the chart", "50-year value:", 1.5),
    ("escape a d", "Esc, a, d: dependable rainfall through the year", "wettest decade", 3),
    ("escape f", "Esc, f: IDF curves", "3 of 6 shown", 2.5),
    ("right right n", "n: the next curve", "2d, 50-yr", 2),
    ("z", "z: the whole screen", "IDF curves", 3),
)


def draw_cell(draw, x, y, character, style):
    """Block characters are drawn as rectangles, as terminals do: a font's leave seams."""
    right, bottom = x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1
    ink = style.color.get_truecolor()
    if character in EIGHTHS:
        draw.rectangle(
            (x, bottom + 1 - round(CELL_HEIGHT * EIGHTHS.index(character) / 8), right, bottom), ink
        )
        return
    if character not in QUADRANTS:
        draw.text((x, y), character, font=FONTS[bool(style.bold)], fill=ink)
        return
    rows = (y + CELL_HEIGHT // 2, bottom), (y, y + CELL_HEIGHT // 2 - 1)
    columns = (x, x + CELL_WIDTH // 2 - 1), (x + CELL_WIDTH // 2, right)
    for (top, base), bits in zip(rows, ((1, 2), (4, 8)), strict=True):
        for (left, end), bit in zip(columns, bits, strict=True):
            if QUADRANTS.index(character) & bit:
                draw.rectangle((left, top, end, base), fill=ink)


def picture(user):
    width, height = user.app.size
    size = (width * CELL_WIDTH + 2 * MARGIN, height * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, user.app.current_theme.background)
    draw, cells = ImageDraw.Draw(image), []
    for row, strips in enumerate(user.strips):
        styled = [(character, style) for strip in strips for text, style, _ in strip for character in text]
        for column, (character, style) in enumerate(styled):
            x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
            draw.rectangle((x, y, x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1), style.bgcolor.get_truecolor())
            cells += [(x, y, character, style)] * (character != " ")
    for cell in cells:
        draw_cell(draw, *cell)
    return image


def with_palette(image):
    return image.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)


def check(user, name, expected):
    if expected not in user.words or str(ROOT) in user.text or str(Path.cwd()) in user.text:
        sys.exit(f"{name} should show {expected!r} and no path, but shows:\n{user.text}")


async def take(shot, folder):
    async with running(ROOT / "data" / shot.sample, size=shot.size, ascii_only=shot.ascii_only) as user:
        user.app.change_display(theme=shot.theme)
        await user.press(*shot.keys.split())
        check(user, shot.name, shot.expected)
        with_palette(picture(user)).save(folder / f"{shot.name}.png", optimize=True)


async def record(path):
    frames = []
    async with running(ROOT / "data" / DAILY) as user:
        for keys, caption, expected, _ in SCENES:
            await user.press(*keys.split())
            check(user, caption, expected)
            screen = picture(user)
            frame = Image.new("RGB", (screen.width, screen.height + 2 * CELL_HEIGHT), "#005f87")
            frame.paste(screen)
            middle = (screen.width // 2, screen.height + CELL_HEIGHT)
            ImageDraw.Draw(frame).text(middle, caption, "white", FONTS[True], anchor="mm")
            frames.append(with_palette(frame))
    milliseconds = [round(1000 * seconds) for *_, seconds in SCENES]
    frames[0].save(
        path, save_all=True, append_images=frames[1:], duration=milliseconds, loop=0, optimize=True
    )


def main():
    folder = ROOT / "screenshots"
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home, contextlib.chdir(home):
        os.environ.update(RAINBOW_HOME=home, TERM="xterm-256color")
        os.environ.pop("NO_COLOR", None)
        for shot in SHOTS:
            asyncio.run(take(shot, folder))
            print(f"screenshots/{shot.name}.png")
        asyncio.run(record(folder / "tour.gif"))
        print("screenshots/tour.gif")


if __name__ == "__main__":
    main()
