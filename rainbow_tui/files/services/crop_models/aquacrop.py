"""Read AquaCrop's .PLU, .ETo and .Tnx files: a start date, then values. See its TemplateClimaticData."""

import re
from collections.abc import Iterator
from datetime import date

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.words import guess_quantity
from rainbow_tui.files.services.service import TEMPERATURE, Service, Variable
from rainbow_tui.files.services.unpacked import (
    UnpackedRows,
    consecutive_lines,
    iter_iso_dates_from,
    split_rows,
)

_NUMBER = r'[ \t"]*(\d{1,4})\b(?![.,]\d).*\n+'
_HEAD = rf"(?:(.*)\n+)?{_NUMBER * 4}((?:.*\n){{0,4}}?)[ \t\"']*====.*\n"
_DAILY, _TEN_DAILY, _MONTHLY = 1, 2, 3
_NO_YEAR = 1901

_NO_PARTICULAR_YEAR = NoticeType(
    "no_particular_year",
    "caution",
    "The file may hold averages, not the weather of real years",
    "The file starts in {year}, which to AquaCrop means no particular year. If it holds averages, they show "
    "nothing of wet and dry years.",
)


def _generate_time_cells(step: int, day: int, month: int, year: int) -> Iterator[list[str]]:
    """Yield the date cells of each day, ten-day period or month from a start date onwards."""
    if step == _DAILY:
        yield from ([text] for text in iter_iso_dates_from(date(year, month, day)))
    decade = (year * 12 + month - 1) * 3 + (min(day // 10, 2) if step == _TEN_DAILY else 0)
    while True:
        cells = [str(decade // 36), str(decade // 3 % 12 + 1), str(decade % 3 + 1)]
        yield cells if step == _TEN_DAILY else cells[:2]
        decade += 1 if step == _TEN_DAILY else 3


def _parse_aquacrop_climate_file(lines: list[str]) -> UnpackedRows:
    head = re.match(_HEAD, "\n".join(lines[:200]) + "\n")
    if not head:
        raise RainbowError("Its first lines are not those of an AquaCrop file.")
    step, day, month, year = map(int, head.groups()[1:5])
    try:
        date(year, month, day)
        time = {_DAILY: ["date"], _TEN_DAILY: ["year", "month", "decade"], _MONTHLY: ["year", "month"]}[step]
    except (ValueError, KeyError):
        raise RainbowError(
            f"It starts like an AquaCrop file, but gives the step {step} and the date {year}-{month}-{day}."
        ) from None
    names = {"rain": ["Rain"], "evaporation": ["ETo"]}.get(guess_quantity(head[6]))
    names = names or (["Tmin", "Tmax"] if "tmin" in head[6].lower() else None)
    values = split_rows(consecutive_lines(lines, head[0].count("\n")), len(names or [""]), "AquaCrop")
    rows = (
        (number, [*cells, *when])
        for (number, cells), when in zip(values, _generate_time_cells(step, day, month, year), strict=False)
    )
    return UnpackedRows([*(names or [head[6].strip() or "Value"]), *time], rows, anonymous=not names)


SERVICE = Service(
    "AquaCrop",
    {
        "rain": Variable("rain", "mm", ("-9",)),
        "eto": Variable("evaporation", "mm/day", ("-9",)),
        "tmin|tmax": TEMPERATURE,
    },
    missing=("-99", "-99.9", "-999"),
    amend=lambda obs: obs.with_warning(_NO_PARTICULAR_YEAR(year=_NO_YEAR), _NO_YEAR in obs.when.year[:1]),
    begins=lambda head: "====" in head and ":" in head and re.match(_HEAD, head),
    unpack=_parse_aquacrop_climate_file,
    decimal_point=True,
)
