"""Work out which stretch of time each value covers: how long it is, and where it lies from its time."""

from dataclasses import replace

from rainbow_tui.engine.dated.derivation import is_depth
from rainbow_tui.engine.dated.gaps import PARTLY_COVERED
from rainbow_tui.engine.dated.periods import DAY, HOUR, step_label, step_text
from rainbow_tui.engine.dated.record import Integers
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.files.netcdf.layout import FileLayout, VariableAttributes
from rainbow_tui.files.netcdf.times import StepOrYear, infer_axis_step
from rainbow_tui.files.netcdf.unit_conversion import (
    UnitConversion,
    infer_variable_quantity,
    is_ecmwf_depth,
    parse_depth_unit,
    plan_unit_conversion,
    time_methods,
)
from rainbow_tui.files.read_options import ReadOptions

_GRIB_PERIODS = ("accum", "avg", "max", "min")
# Older downloads of ERA5 have no GRIB attributes, so their rates are known by name.
_ECMWF_RATES = ("mtpr", "mcpr", "mlspr", "mxtpr", "avg_tprate")

_PART_OF_STEP = NoticeType(
    PARTLY_COVERED,
    "caution",
    "The values cover only a part of the time",
    "By its time bounds, the file holds {width} of every {gap}, and the rest is missing. If each value is "
    "for the whole {gap}, set {remedy} to a rate such as mm/{gap}.",
)
_ODD_BOUNDS = NoticeType(
    PARTLY_COVERED,
    "caution",
    "The time bounds do not match the time step",
    "Its time bounds span {width}, but its times are {gap} apart. Each value is taken to be for {gap}.",
)
_SAMPLES = NoticeType(
    "sampled_steps",
    "grave",
    "The values seem to be samples, which give no true maximum",
    "{variable} seems to hold only an hour or an instant of each {step} step. Samples give no maximum of "
    "longer rain, and only rough totals. Unless the values are made from every hour, fetch all the hours.",
)
_MAYBE_SAMPLES = replace(_SAMPLES, severity="caution")
_WHICH_DAY = NoticeType(
    "day_assumed",
    "caution",
    "The values may be a day early or late",
    "A daily value at 00:00 is for the day before in ERA5-Land, but for its own day in a sum of hours. The "
    "file was read as with {used}. If that is wrong, set {other}.",
)


@frozen()
class Coverage:
    """The time step of a variable's values, and their conversion with its notes and warnings."""

    step: StepOrYear
    offset: int
    """Adding these minutes to a time in the file gives one that lies within its step."""
    conversion: UnitConversion


def plan_coverage(variable: str, layout: FileLayout, utc: Integers, reading: ReadOptions) -> Coverage:
    """Decide which time each value covers, from the first file's layout and the times of all the files."""
    axis, attributes = layout.time_axis, layout.attributes
    # Times that are all midnight in UTC mark its days, in whatever zone their origin was written.
    zone = axis.zone if (utc % DAY).any() else 0
    minutes = utc + zone
    notes = [f"Times are in the file's zone, UTC{zone / HOUR:+g} h."] if zone else []
    step, warnings = infer_axis_step(minutes, axis.width, axis.calendar), list[Notice]()
    of_depths = is_depth(reading.quantity or infer_variable_quantity(variable, attributes))
    if of_depths and isinstance(step, int) and round(axis.width):
        step, warnings = _step_within_bounds(step, round(axis.width), reading)
    # Tools that gather hours keep ECMWF's attributes, and the careful ones add one of these.
    gathered = axis.width or time_methods(attributes) or "time_shift" in attributes
    as_issued = _is_ecmwf_period(variable, attributes) and not gathered
    is_hourly = is_ecmwf_depth(variable, attributes) and attributes.get("GRIB_stepType") in ("accum", "avgas")
    hour_a_month = as_issued and is_hourly and step in ("month", "decade")
    if hour_a_month and reading.unit is None:
        raise RainbowError(
            f"It holds no {step}'s rain: {variable} is for only one time of day in each {step}. Fetch the "
            "monthly means, or every hour. If you made it from every hour yourself, set "
            + remedy("unit")
            + "."
        )
    conversion = plan_unit_conversion(variable, attributes, step, reading)
    scaled_up = isinstance(step, int) and step > HOUR and 0 < conversion.rate_minutes < step
    at_midnight, are_instants = not (minutes % DAY).any(), time_methods(attributes)[-1:] == ["point"]
    if step != "year" and (hour_a_month or (scaled_up and (as_issued or are_instants))):
        # Means of whole days are dated at midnight too.
        warning = _MAYBE_SAMPLES if at_midnight and not are_instants else _SAMPLES
        warnings.append(warning(variable=variable, step=step_label(step)))
    stamp = None
    if isinstance(step, int) and not axis.width:
        stamp = reading.timestamps
        reading.mark_used("timestamps")
        if not stamp and step < DAY:
            stamp = _stamp_within_day(minutes, step, _is_ecmwf_period(variable, attributes), reading)
        elif not stamp and as_issued and at_midnight and is_depth(conversion.quantity) and not scaled_up:
            is_accumulated = is_ecmwf_depth(variable, attributes) and "GRIB_stepType" in attributes
            stamp, other = ("end", "start") if is_accumulated else ("start", "end")
            warnings.append(_WHICH_DAY(used=remedy("timestamps", stamp), other=remedy("timestamps", other)))
    if stamp:
        notes.append(f"Each time is taken as the {stamp} of its step.")
    conversion = replace(
        conversion, notes=(*conversion.notes, *notes), warnings=(*conversion.warnings, *warnings)
    )
    return Coverage(step, zone - (stamp == "end"), conversion)


def _stamp_within_day(minutes: Integers, step: int, from_ecmwf: bool, reading: ReadOptions) -> str:
    """Tell whether times less than a day apart mark the start or the end of their steps."""
    looks_ended = minutes.min() % DAY == step and minutes.max() % DAY == 0
    # A running total is the depth up to its time.
    return "end" if looks_ended or from_ecmwf or reading.cumulative == "yes" else "start"


def _is_ecmwf_period(variable: str, attributes: VariableAttributes) -> bool:
    """Return whether a variable is a depth, mean or extreme of ECMWF's, whose period ends at its time."""
    marked = attributes.get("GRIB_stepType") in _GRIB_PERIODS
    return marked or variable in _ECMWF_RATES or is_ecmwf_depth(variable, attributes)


def _step_within_bounds(gap: int, width: int, reading: ReadOptions) -> tuple[int, list[Notice]]:
    """Return the step of depths whose times are `gap` minutes apart, and whose bounds span `width`."""
    stated = parse_depth_unit(reading.unit or "", gap)
    # Some tools bound a sum by its first and last readings, which leaves it one reading short.
    if 0.85 < width / gap < 1.15 or (stated and stated[1] == gap):
        return gap, []
    lengths = {"width": step_text(width), "gap": step_text(gap)}
    # That leaves half of a day that was summed from two readings.
    if gap % width or gap == DAY == 2 * width:
        return gap, [_ODD_BOUNDS(**lengths)]
    return width, [_PART_OF_STEP(**lengths, remedy=remedy("unit"))]
