"""Saving charts as files."""

import re
from collections.abc import Iterable
from pathlib import Path

from rainbow_tui.files.disk.atomic import file_errors, write_atomic
from rainbow_tui.views.output.figure import figure_bytes
from rainbow_tui.views.page.blocks import Chart, Map


def file_name_slug(title: str) -> str:
    """Turn a title into a part of a file name."""
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:48] or "series"


def write_figures(charts: Iterable[Chart | Map], name: Path) -> list[Path]:
    """Save each chart, making the folder: `name` out/rain.svg gives out/rain-histogram.svg and so on."""
    written: dict[Path, Chart | Map] = {}
    with file_errors("make the folder", name.parent):
        name.parent.mkdir(parents=True, exist_ok=True)
    for chart in charts:
        if chart in written.values():
            continue
        path = name.with_stem(f"{name.stem}-{file_name_slug(chart.title)}")
        if path in written:
            path = path.with_stem(f"{path.stem}-{len(written) + 1}")
        write_atomic(path, figure_bytes(chart, name.suffix[1:].lower()))
        written[path] = chart
    return list(written)
