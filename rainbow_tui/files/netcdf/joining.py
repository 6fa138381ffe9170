"""The files of a pattern as one variable on one line of time."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from rainbow_tui.engine.dated.derivation import USUAL_STATISTIC, is_depth
from rainbow_tui.engine.dated.periods import DAY, step_label, step_text
from rainbow_tui.engine.dated.record import years_of
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import joined, remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.engine.yearly.series import MAX_YEARS, year_ranges
from rainbow_tui.files.cells.grid import check_limit
from rainbow_tui.files.netcdf.calendars import MODEL_MONTHS, real_times
from rainbow_tui.files.netcdf.cube import Cube, Part, RunningTotals
from rainbow_tui.files.netcdf.layout import FileLayout, layout_of, variables_in
from rainbow_tui.files.netcdf.meaning import Meaning, is_from_ecmwf, meaning_of
from rainbow_tui.files.netcdf.times import Timeline, step_of
from rainbow_tui.files.read_options import MAX_STEPS, ReadOptions

_TOLD: dict[str | None, RunningTotals] = {"yes": "longer", "no": "no"}

_GAP = NoticeType(
    "years_without_times",
    "caution",
    "The file has no times in some years",
    "There are no times in {years}.",
)
_GAP_BETWEEN_FILES = NoticeType(
    "years_without_times",
    "caution",
    "Some years have no times, so a file may be missing",
    "There are no times in {years}. Is a file missing?",
)
_UNUSED_OPTIONS = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option had no effect on this file",
    "A NetCDF file has no use for {options}.",
)
_FIRST_KEPT = NoticeType(
    "duplicates_resolved",
    "info",
    "Repeated times were dealt with as asked",
    "{count:,} of its times come twice, from {date} in {files}. As asked, the first is kept.",
)
_LAST_KEPT = NoticeType(
    "duplicates_resolved",
    "info",
    "Repeated times were dealt with as asked",
    "{count:,} of its times come twice, from {date} in {files}. As asked, the last is kept.",
)


def cube_of(
    variable: str, layouts: Sequence[FileLayout], layer: Mapping[str, int], reading: ReadOptions
) -> Cube:
    first = layouts[0]
    for other in layouts[1:]:
        _check_alike(first, other)
    calendar = first.stamps.calendar
    minutes = np.concatenate([layout.stamps.minutes for layout in layouts])
    step = step_of(minutes, first.stamps.width, calendar)
    meaning = meaning_of(variable, first.about, step, reading)
    notes, shift = [], 0
    if isinstance(step, int) and not first.stamps.width and (step < DAY or reading.timestamps):
        looks_ended = minutes.min() % DAY == step and minutes.max() % DAY == 0
        stamp = reading.timestamps or (
            "end" if looks_ended or is_from_ecmwf(variable, first.about) else "start"
        )
        notes.append(f"Each time is taken as the {stamp} of its step.")
        shift = stamp == "end"
    if reading.cumulative == "yes":
        if step == "year" or not is_depth(meaning.quantity):
            raise RainbowError(
                "Only depths within the year can be running totals. Leave out " + remedy("cumulative") + "."
            )
        notes.append(
            "The values are running totals: each step's depth is its rise, and a fall is a new start."
        )
    if calendar in MODEL_MONTHS:
        notes.append(f"Its years have {calendar[:3]} days, as in the model; no day was added or dropped.")
    stored = Timeline(step, calendar).spanning(minutes - shift)
    check_limit(stored.size, MAX_YEARS if step == "year" else MAX_STEPS, "time steps")
    parts, warnings = _parts(layouts, stored, shift, reading)
    timeline = _asked_steps(stored, meaning, reading)
    if timeline != stored and reading.time_step:
        how = "added up" if is_depth(meaning.quantity) else "averaged"
        notes.append(f"Values were {how} to {step_label(reading.time_step)} steps.")
    years = np.unique(years_of(real_times(minutes - shift, calendar)))
    if (absent := np.setdiff1d(np.arange(years[0], years[-1]), years)).size:
        gap = _GAP_BETWEEN_FILES if len(layouts) > 1 else _GAP
        warnings.append(gap(years=year_ranges(absent.tolist())))
    if unused := [remedy(name) for name in ("absent", "date_order", "decimal") if getattr(reading, name)]:
        warnings.append(_UNUSED_OPTIONS(options=joined(" or ", unused)))
    meaning = replace(meaning, notes=(*meaning.notes, *notes), warnings=(*meaning.warnings, *warnings))
    running = _TOLD.get(reading.cumulative)
    codes, traces = _numbers_among(reading.missing), _numbers_among(reading.trace)
    return Cube(variable, parts, layer, stored, timeline, meaning, first.chunk, codes, traces, running)


def follow_in_time(paths: Sequence[Path]) -> bool:
    """Whether files are parts of one record, and not one for each station or model. Two are looked at."""
    try:
        one, other = (layout_of(path, next(iter(variables_in(path)))) for path in paths[:2])
    except (RainbowError, ValueError):
        return False
    apart = one.stamps.minutes.max(initial=-(2**62)) < other.stamps.minutes.min(initial=2**62)
    return bool(apart) and one.space.matches(other.space)


def _numbers_among(codes: Sequence[str]) -> tuple[float, ...]:
    numbers = []
    for code in codes:
        with contextlib.suppress(ValueError):
            numbers.append(float(code))
    return tuple(numbers)


def _check_alike(first: FileLayout, other: FileLayout) -> None:
    for what, same in (
        ("grid or stations", first.space.matches(other.space) and first.layers == other.layers),
        ("unit", first.about.get("units") == other.about.get("units")),
        ("calendar", first.stamps.calendar == other.stamps.calendar),
    ):
        if not same:
            raise RainbowError(
                f"{first.path.name} and {other.path.name} differ in their {what}, so they are not one record."
            )


def _parts(
    layouts: Sequence[FileLayout], stored: Timeline, shift: int, reading: ReadOptions
) -> tuple[tuple[Part, ...], list[Notice]]:
    """Each step comes from one row of one file."""
    own = [stored.numbers(layout.stamps.minutes - shift) - stored.first for layout in layouts]
    positions = np.concatenate(own)
    files = np.repeat(np.arange(len(own)), [each.size for each in own])
    order = np.arange(positions.size)[:: -1 if reading.duplicates == "last" else 1]
    kept = np.zeros(positions.size, bool)
    kept[order[np.unique(positions[order], return_index=True)[1]]] = True
    warnings = []
    if not kept.all():
        twice = positions[~kept].min()
        names = dict.fromkeys(layouts[file].path.name for file in files[positions == twice][:2])
        when = str(real_times(stored.edges(twice, twice), stored.calendar)[0])[:10]
        count, both = int((~kept).sum()), " and ".join(names)
        if reading.duplicates not in ("first", "last"):
            raise AmbiguousInputError(
                f"{count:,} of its times come twice, from {when} in {both}. "
                "Runs or scenarios must not be mixed. If this is one record, which is to be kept?",
                "duplicates",
                ("first", "last"),
            )
        repeated = _FIRST_KEPT if reading.duplicates == "first" else _LAST_KEPT
        warnings.append(repeated(count=count, date=when, files=both))
    parts = (
        Part(layout.path, layout.stamps.dimension, layout.space.dimensions, rows, each[rows])
        for file, (layout, each) in enumerate(zip(layouts, own, strict=True))
        if (rows := kept[files == file].nonzero()[0]).size
    )
    return tuple(parts), warnings


def _asked_steps(stored: Timeline, meaning: Meaning, reading: ReadOptions) -> Timeline:
    own, step = stored.step, reading.time_step
    if step is None or step == own:
        return stored
    if isinstance(own, int):
        fits = isinstance(step, str) or step % own == 0
    else:
        fits = (own, step) == ("decade", "month") and not meaning.statistic
    if not fits:
        has = "one value a year" if own == "year" else f"{step_label(own)} values"
        raise RainbowError(f"It holds {has}, which cannot be gathered into steps of {step_text(step)}.")
    if meaning.quantity == "unknown":
        raise AmbiguousInputError(
            "In a longer step, depths are added up and all else is averaged. What do the values measure?",
            "quantity",
            tuple(USUAL_STATISTIC),
        )
    return Timeline(step, stored.calendar).spanning(stored.edges(0, stored.size - 1))
