"""One variable of one or more files, as depths or values on regular steps. Any part can be read alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rainbow_tui.engine.dated.derivation import USUAL_STATISTIC, is_depth
from rainbow_tui.engine.dated.periods import DAY, step_label, step_text
from rainbow_tui.engine.dated.record import Floats, Integers, years_of
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import joined, remedy
from rainbow_tui.engine.yearly.series import MAX_YEARS, year_ranges
from rainbow_tui.files.cells.grid import check_limit
from rainbow_tui.files.netcdf.calendars import MODEL_MONTHS, real_times
from rainbow_tui.files.netcdf.datasets import Numbers, opened, unpacked
from rainbow_tui.files.netcdf.layout import Layout
from rainbow_tui.files.netcdf.meaning import Meaning, is_from_ecmwf, meaning_of
from rainbow_tui.files.netcdf.running_totals import NOISE_MM, running_kind
from rainbow_tui.files.netcdf.times import Timeline, step_of
from rainbow_tui.files.read_options import MAX_STEPS, Reading

Tile = tuple[slice, ...]
"""A slice for each dimension of space."""

# Single precision holds no more of a day's rain, and 12.3 should read as it does in a table.
_DECIMALS = 4
# The wettest places on earth have about 12 m a year.
_WETTEST_MM_A_DAY = 45


@dataclass(frozen=True, eq=False)
class Part:
    path: Path
    time: str
    space: tuple[str, ...]
    rows: Integers
    """Those along its time that are used, and below, the step that each is for."""
    positions: Integers


@dataclass(frozen=True, eq=False)
class Cube:
    variable: str
    parts: tuple[Part, ...]
    layer: Mapping[str, int]
    stored: Timeline
    timeline: Timeline
    """That of the values given out: the stored one, or the longer steps that were asked for."""
    meaning: Meaning
    codes: tuple[float, ...] = ()
    runs_daily: bool = False
    """The depths are totals since midnight."""

    def read(
        self, tile: Tile, start: int, stop: int, progress: Callable[[float], None] | None = None
    ) -> Floats:
        """The stored steps from `start` to before `stop`, with a column for each cell."""
        return self.converted(self.numbers(tile, start, stop, progress), start)

    def numbers(
        self, tile: Tile, start: int, stop: int, progress: Callable[[float], None] | None = None
    ) -> Numbers:
        """As the files have them, but unpacked."""
        cells = int(np.prod([side.stop - side.start for side in tile]))
        pieces = []
        for done, part in enumerate(self.parts):
            if progress:
                progress(done / len(self.parts))
            wanted = (part.positions >= start) & (part.positions < stop)
            if wanted.any():
                pieces.append((part.positions[wanted] - start, self._rows(part, tile, part.rows[wanted])))
        if len(pieces) == 1 and np.array_equal(pieces[0][0], np.arange(stop - start)):
            return pieces[0][1]
        numbers = np.full((stop - start, cells), np.nan, np.result_type("f4", *(v for _, v in pieces)))
        for positions, values in pieces:
            numbers[positions] = values
        return numbers

    def converted(self, numbers: Numbers, start: int) -> Floats:
        meaning = self.meaning
        scale = np.full(len(numbers), meaning.scale)
        if meaning.per:
            scale *= np.diff(self.stored.edges(start, start + len(numbers))) / meaning.per
        values: Floats = numbers * scale[:, None]
        values[np.isinf(values)] = np.nan
        return values.round(_DECIMALS, out=values) if is_depth(meaning.quantity) else values

    def inspected(self, values: Floats) -> "Cube":
        """With what only the values can tell, from all the stored steps of one cell."""
        meaning = self.meaning
        if meaning.quantity == "rain" and (negative := int((values < -NOISE_MM).sum())):
            warning = f"Rain cannot be negative: {negative:,} of the values were read as missing."
            meaning = replace(meaning, warnings=(*meaning.warnings, warning))
        if not is_depth(meaning.quantity) or self.stored.step == "year":
            return replace(self, meaning=meaning)
        running = running_kind(values, self.stored)
        if running == "no":
            daily = np.nanmean(values / np.diff(self.stored.edges(0, values.size))) * DAY
            warning = (
                f"The values come to {daily * 365:,.0f} mm a year, which cannot be. Check "
                + remedy("unit")
                + "."
            )
            warnings = (*meaning.warnings, *[warning] * bool(daily > _WETTEST_MM_A_DAY))
            return replace(self, meaning=replace(meaning, warnings=warnings))
        if running == "longer":
            raise RainbowError(
                f"{self.variable} is accumulated: its values keep rising, as a running total does. Take the "
                "difference between each time and the one before, and open that."
            )
        warning = (
            f"{self.variable} is accumulated from 00:00 each day, as in ERA5-Land. Each step's own depth was "
            "taken as the difference from the step before."
        )
        return replace(self, meaning=replace(meaning, warnings=(*meaning.warnings, warning)), runs_daily=True)

    def finished(self, values: Floats, start: int) -> Floats:
        """Converted values as those of `timeline`. `start` is that of a day, or of the whole record."""
        if self.runs_daily:
            later = (np.arange(len(values)) + start + self.stored.first) % (DAY // int(self.stored.step)) > 0
            changes = np.diff(values, axis=0, prepend=np.nan).round(_DECIMALS)
            values = np.where(later[:, None], changes, values)
        if self.meaning.quantity == "rain" and (negative := values < 0).any():
            values = np.where(negative, np.where(values < -NOISE_MM, np.nan, 0.0), values)
        return values if self.timeline == self.stored else self._gathered(values, start)

    def _gathered(self, values: Floats, start: int) -> Floats:
        """A longer step that lacks any of the stored ones is missing."""
        longer = self.timeline.spanning(self.stored.edges(start, start + len(values) - 1))
        edges = self.stored.numbers(longer.edges(0, longer.size)) - self.stored.first - start
        sums: Floats = np.add.reduceat(values, edges[:-1].clip(0), axis=0)
        sums[(edges[:-1] < 0) | (edges[1:] > len(values))] = np.nan
        return sums.round(_DECIMALS) if is_depth(self.meaning.quantity) else sums / np.diff(edges)[:, None]

    def _rows(self, part: Part, tile: Tile, rows: Integers) -> Numbers:
        first, last = int(rows.min()), int(rows.max())
        with opened(part.path) as dataset:
            variable = dataset.variables[self.variable]
            wanted = {name: self.layer.get(str(name), 0) for name in variable.dims if name != "expver"}
            chosen = variable.isel(
                {**wanted, part.time: slice(first, last + 1), **dict(zip(part.space, tile, strict=True))}
            ).load()
        stored = chosen.transpose(..., part.time, *part.space).values
        values = unpacked(stored, chosen.attrs, self.codes)
        if "expver" in chosen.dims:
            # ERA5's final and preliminary values lie side by side, each with gaps where the other is.
            values, *others = values
            for other in others:
                values = np.where(np.isnan(values), other, values)
        values = values.reshape(last + 1 - first, -1)
        return values if np.array_equal(rows, np.arange(first, last + 1)) else values[rows - first]


def cube_of(variable: str, layouts: Sequence[Layout], layer: Mapping[str, int], reading: Reading) -> Cube:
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
        hint = " Is a file missing?" * (len(layouts) > 1)
        warnings.append(f"There are no times in {year_ranges(absent.tolist())}.{hint}")
    if unused := [remedy(name) for name in ("absent", "date_order", "decimal") if getattr(reading, name)]:
        warnings.append("A NetCDF file has no use for " + joined(" or ", unused) + ".")
    meaning = replace(meaning, notes=(*meaning.notes, *notes), warnings=(*meaning.warnings, *warnings))
    codes = tuple(float(code) for code in reading.missing if _is_number(code))
    return Cube(variable, parts, layer, stored, timeline, meaning, codes)


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _check_alike(first: Layout, other: Layout) -> None:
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
    layouts: Sequence[Layout], stored: Timeline, shift: int, reading: Reading
) -> tuple[tuple[Part, ...], list[str]]:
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
        said = f"{(~kept).sum():,} of its times come twice, from {when} in {' and '.join(names)}."
        if reading.duplicates not in ("first", "last"):
            raise AmbiguousInputError(
                f"{said} Runs or scenarios must not be mixed. If this is one record, which is to be kept?",
                "duplicates",
                ("first", "last"),
            )
        warnings.append(f"{said} As asked, the {reading.duplicates} is kept.")
    parts = (
        Part(layout.path, layout.stamps.dimension, layout.space.dimensions, rows, each[rows])
        for file, (layout, each) in enumerate(zip(layouts, own, strict=True))
        if (rows := kept[files == file].nonzero()[0]).size
    )
    return tuple(parts), warnings


def _asked_steps(stored: Timeline, meaning: Meaning, reading: Reading) -> Timeline:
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
