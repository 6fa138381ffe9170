"""The previews that the browser and the editor show beside their lists."""

from dataclasses import replace
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import file_errors
from rainbow_tui.files.stored.document import open_dta
from rainbow_tui.files.stored.housekeeping import FileType, list_folder
from rainbow_tui.files.text.decoding import decode_text
from rainbow_tui.inputs.opening import is_dta
from rainbow_tui.views.page.blocks import Facts, Page, Paragraph
from rainbow_tui.views.page.lines import clip
from rainbow_tui.views.yearly.series import series_page

_HEAD_BYTES = 4096
_HEAD_LINES = 12
_LONGEST_TITLE = 140
_FIRST_STEPS = (
    "No values yet. Type one and press Enter, or paste from a spreadsheet. "
    "Enter alone leaves a new year missing."
)


def series_preview(series: Series) -> Page:
    """Return a page that shows every value of a series, whatever the settings leave out."""
    if not series.observed:
        return Page("Empty", series.description, blocks=(Paragraph(_FIRST_STEPS),))
    page = series_page(select_sample(series, Selection()))
    if not series.description:
        return replace(page, settings_line="")
    return replace(page, verdict=clip(series.description, _LONGEST_TITLE), settings_line=page.verdict)


def file_preview(path: Path) -> Page:
    """Return a page that previews a file or folder, or says why it cannot be read."""
    try:
        with file_errors("read", path):
            if path.is_dir():
                return _folder_preview(path)
            return series_preview(open_dta(path).series) if is_dta(path) else _table_file_preview(path)
    except RainbowError as error:
        return Page(path.name, str(error), "bad")


def _folder_preview(folder: Path) -> Page:
    kinds = [entry.kind for entry in list_folder(folder)]
    labels = {FileType.DTA: ".DTA files", FileType.TABLE: "Tables to import", FileType.FOLDER: "Folders"}
    counts = tuple((label, f"{kinds.count(kind):,}") for kind, label in labels.items())
    return Page(folder.name, str(folder), blocks=(Facts("", counts),))


def _table_file_preview(path: Path) -> Page:
    size = path.stat().st_size
    if not path.is_file():
        raise RainbowError(f"{path.name} is not an ordinary file.")
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    # Cut at a line end: half a character would spoil the choice of encoding.
    text = decode_text(head.rpartition(b"\n")[0] or head if size > _HEAD_BYTES else head)
    lines = [] if "\x00" in text else [line[:42] for line in text.splitlines() if line.strip()][:_HEAD_LINES]
    blocks = (Facts("It begins", tuple((str(n), line) for n, line in enumerate(lines, 1))),) if lines else ()
    return Page(
        path.name, f"{path.name}, {max(1, round(size / 1000)):,} kB. Enter imports it.", blocks=blocks
    )
