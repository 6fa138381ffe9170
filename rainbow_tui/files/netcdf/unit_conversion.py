"""Work out what a variable measures, and how its numbers become depths in mm."""

import re
from collections.abc import Mapping
from dataclasses import replace

from rainbow_tui.engine.dated.derivation import DEFAULT_STATISTIC, Quantity, is_depth
from rainbow_tui.engine.dated.periods import DAY, HOUR, step_label
from rainbow_tui.engine.dated.units import MILLIMETRES
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Statistic
from rainbow_tui.files.cells.units import parse_known_unit, parse_unit
from rainbow_tui.files.cells.words import guess_quantity, quote_text
from rainbow_tui.files.netcdf.times import StepOrYear
from rainbow_tui.files.read_options import UNIT_OVERRULED, ReadOptions

_MINUTES_PER_UNIT = {"s|sec|second": 1 / 60, "min|minute": 1, "h|hr|hour": HOUR, "d|day": DAY}
_RATE = re.compile(r"(.+?)(?: ?/ ?| per )(\d*) ?([a-z]+?)s?|(.+) (\d*)([a-z]+)-1")
_OF_HOURS = re.compile(r"(within|over) hours|max\w* hourly|hourly max", re.IGNORECASE)
_CALENDAR_STEP_ALIASES = {"mon": "month", "dekad": "decade", "yr": "year"}
_METHODS: dict[str, Statistic] = {"sum": "total", "maximum": "max", "minimum": "min", "mean": "mean"}
_EXTREMES: tuple[Statistic, ...] = ("max", "min")

_TAKEN_AS_RATES = NoticeType(
    "rates_assumed",
    "caution",
    "The values were taken as mean rates, and may be sums",
    "The values are taken as mean rates, in {unit}. If they are sums, set {remedy}.",
)
_PEAK_RATES = NoticeType(
    "peak_rates",
    "caution",
    "The values are extremes within each step, not its depth",
    "{variable} is an extreme within each time step, in {unit}. It gives no total, and no depth of a longer "
    "duration.",
)
_OTHER_UNIT = UNIT_OVERRULED.with_template("The file says {file_unit}; the values are taken as {unit}.")


@frozen()
class UnitConversion:
    """What a NetCDF variable measures, and how its numbers are converted to their final unit."""

    quantity: Quantity
    unit: str
    """The unit of the values once they are converted."""
    scale: float = 1.0
    rate_minutes: float = 0.0
    """The minutes of a rate that is to become the depth of each step, or 0 for any other value."""
    statistic: Statistic | None = None
    """It is set where each value is an extreme within its step."""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()


def infer_variable_quantity(name: str, attributes: Mapping[str, str]) -> Quantity:
    """Tell from a variable's names or unit whether it is rain, flow or another quantity."""
    descriptions = (attributes.get(each, "") for each in ("standard_name", "long_name"))
    for text in (*descriptions, "rain" if name == "tp" else name):
        if (quantity := guess_quantity(text)) != "unknown":
            return quantity
    unit = parse_known_unit(_normalise_unit(attributes.get("units", "")))
    return unit.quantity if unit else "unknown"


def is_ecmwf_depth(name: str, attributes: Mapping[str, str]) -> bool:
    """Return whether a variable is an ECMWF depth, which covers the hour or so that ends at its time."""
    accumulated = attributes.get("GRIB_stepType") in ("accum", "avgad", "avgas")
    accumulated |= name in ("tp", "cp", "lsp", "e", "pev")
    return accumulated and _normalise_unit(attributes.get("units", "")) == "m"


def time_methods(attributes: Mapping[str, str]) -> list[str]:
    """List what `cell_methods` says was done along time, such as `sum`, in the order that it was done."""
    return re.findall(r"time: (?:\w+: )*(\w+)", attributes.get("cell_methods", "").lower())


def plan_unit_conversion(
    name: str, attributes: Mapping[str, str], step: StepOrYear, reading: ReadOptions
) -> UnitConversion:
    """Decide what a variable measures and how to convert its numbers, and ask where the file is unclear."""
    quantity = reading.quantity or infer_variable_quantity(name, attributes)
    file_unit = attributes.get("units", "")
    unit = file_unit if reading.unit is None else reading.unit
    methods = [_METHODS.get(each) for each in time_methods(attributes)]
    method, step_type = methods[-1] if methods else None, attributes.get("GRIB_stepType")
    plain_unit, depth = _normalise_unit(unit), parse_depth_unit(unit, step)
    if quantity == "unknown" and depth and plain_unit not in ("m", "m s-1", "m/s") and step != "year":
        raise AmbiguousInputError(
            f"It does not say what {name}, in {unit}, measures. What is it?",
            "quantity",
            tuple(DEFAULT_STATISTIC),
        )
    # A sum or a mean may be a label that was carried over from the days that an extreme was taken of.
    statistic = method if isinstance(step, str) and method in _EXTREMES else None
    if not is_depth(quantity):
        parsed = parse_known_unit(plain_unit) or parse_unit(unit)
        return UnitConversion(quantity, parsed.label, float(parsed.scale), statistic=statistic)
    if depth is None:
        problem = f"The unit of {name}, {quote_text(unit)}, is not known" if unit else f"{name} has no unit"
        raise AmbiguousInputError(
            f"{problem}. What is it?", "unit", ("mm", "mm/day", "m", "kg m-2 s-1", "in")
        )
    extreme = statistic or next((each for each in _EXTREMES if each in (*methods, step_type)), None)
    of_hours = _OF_HOURS.search(f"{attributes.get('cell_methods')}; {attributes.get('long_name')}")
    # Only the extreme of a month or a year can be a day's depth.
    if extreme and (not statistic or (of_hours and depth[1])):
        return _keep_as_peak(name, *depth, extreme)
    from_ecmwf = is_ecmwf_depth(name, attributes)
    if reading.unit is None and not depth[1] and method != "total":
        if from_ecmwf and (step, step_type) == ("month", "avgad") and not statistic:
            # This is ECMWF's mark of a month's mean of daily depths.
            unit, depth, method = "m/day", (depth[0], DAY), "mean"
        else:
            _refuse_ambiguous_depth(name, plain_unit, step, from_ecmwf, method == "mean")
    conversion = _resolve_rate(
        UnitConversion(quantity, "mm", depth[0], depth[1], statistic), unit, step, method
    )
    if from_ecmwf and quantity == "evaporation":
        notes = (*conversion.notes, "ECMWF counts evaporation as negative, so the sign was changed.")
        conversion = replace(conversion, scale=-conversion.scale, notes=notes)
    if isinstance(step, str) and conversion.rate_minutes >= HOUR and not method and reading.unit is None:
        # Tools that add up a rate keep its unit, and only some say that they have.
        conversion = replace(conversion, warnings=(_TAKEN_AS_RATES(unit=unit, remedy=remedy("unit", "mm")),))
    stated = parse_depth_unit(file_unit, step)
    if stated and not from_ecmwf and (stated[0], stated[1] or step) != (depth[0], depth[1] or step):
        conversion = replace(conversion, warnings=(_OTHER_UNIT(file_unit=file_unit, unit=unit),))
    return conversion


def _keep_as_peak(name: str, millimetres: float, per: float, extreme: Statistic) -> UnitConversion:
    """Keep the extreme within each step as a rate. It must not add up, so it does not count as a depth."""
    unit, scale = ("mm/h", millimetres * HOUR / per) if per else ("mm", millimetres)
    warning = _PEAK_RATES(variable=name, unit=unit)
    return UnitConversion("other", unit, scale, statistic=extreme, warnings=(warning,))


def _resolve_rate(
    conversion: UnitConversion, unit: str, step: StepOrYear, method: Statistic | None
) -> UnitConversion:
    """Decide whether a rate becomes the depth of each step, and add a note on the conversion."""
    per = conversion.rate_minutes
    if method == "total" and per >= HOUR:
        # Tools that add up a rate keep its unit.
        conversion = replace(conversion, rate_minutes=0)
    elif per and (step == "year" or conversion.statistic):
        # The wettest day of a month is not the rate of the whole month.
        label = "mm" if conversion.statistic == "max" and per == DAY else "mm/day"
        conversion = replace(conversion, unit=label, scale=conversion.scale * DAY / per, rate_minutes=0)
    if conversion.scale == 1 and conversion.rate_minutes in (0, step):
        return conversion
    each = f" for each {step_label(step)} step" if conversion.rate_minutes and step != "year" else ""
    return replace(conversion, notes=(f"Converted from {unit} to {conversion.unit}{each}.",))


def _refuse_ambiguous_depth(name: str, unit: str, step: StepOrYear, from_ecmwf: bool, is_mean: bool) -> None:
    """Ask for the unit if a depth may be an average, or a pick of shorter steps, and not the step's sum."""
    if from_ecmwf and isinstance(step, int) and step != HOUR:
        doubt, per = "ERA5's own values and their means are for one hour; sums and ERA5-Land's are not", "h"
    elif from_ecmwf and isinstance(step, str):
        doubt, per = "ECMWF's monthly means are for one day; a sum is for its whole step", "day"
    elif is_mean and step in ("month", "decade"):
        doubt, per = "It is marked as a mean, so it may be for one day and not for its whole step", "day"
    else:
        return
    steps = "yearly" if step == "year" else step_label(step)
    raise AmbiguousInputError(
        f"{name} is in {unit} at {steps} steps. {doubt}. What is its unit?", "unit", (f"{unit}/{per}", unit)
    )


def _normalise_unit(unit: str) -> str:
    """Spell a unit in one way, in which a kilogram of water on a square metre is a millimetre."""
    text = re.sub(r"\*\*|[\^{}]| of water equivalent", "", unit.lower().replace("²", "2"))
    text = re.sub(r"(?<=[a-z2])[.*·](?=[a-z])", " ", text)
    return " ".join(re.sub(r"kg ?(m-2|/ ?m2)", "mm", text).split())


def parse_depth_unit(unit: str, step: StepOrYear) -> tuple[float, float] | None:
    """Return a unit's millimetres and, for a rate, its minutes or else 0. Return None if it is no depth."""
    text, per = _normalise_unit(unit), 0.0
    if rate := _RATE.fullmatch(text):
        text, count, time = rate.groups()[:3] if rate[1] else rate.groups()[3:]
        minutes = next((each for names, each in _MINUTES_PER_UNIT.items() if time in names.split("|")), 0)
        per = minutes * int(count or 1)
        if not per and _CALENDAR_STEP_ALIASES.get(time, time) != step:
            return None
    length = parse_known_unit(text)
    if length and length.name in MILLIMETRES:
        return float(MILLIMETRES[length.name] * length.scale), per
    return None
