"""What a variable measures, and how its numbers become depths in mm."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from rainbow_tui.engine.dated.derivation import USUAL_STATISTIC, Quantity, is_depth
from rainbow_tui.engine.dated.periods import DAY, HOUR, step_label
from rainbow_tui.engine.dated.units import MILLIMETRES
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Statistic
from rainbow_tui.files.cells.units import known_unit, parse_unit
from rainbow_tui.files.cells.words import quantity_of, quoted
from rainbow_tui.files.netcdf.times import StepOrYear
from rainbow_tui.files.read_options import ReadOptions

_PER = {"s|sec|second": 1 / 60, "min|minute": 1, "h|hr|hour": HOUR, "d|day": DAY}
_RATE = re.compile(r"(.+?)(?: ?/ ?| per )(\d*) ?([a-z]+?)s?|(.+) (\d*)([a-z]+)-1")
_OWN_STEP = {
    "month": "month",
    "mon": "month",
    "dekad": "decade",
    "decade": "decade",
    "year": "year",
    "yr": "year",
}
_METHODS: dict[str, Statistic] = {"sum": "total", "maximum": "max", "minimum": "min", "mean": "mean"}

_TAKEN_AS_RATES = NoticeType(
    "rates_assumed",
    "caution",
    "The values were taken as mean rates, and may be sums",
    "The values are taken as mean rates, in {unit}. If they are sums, set {remedy}.",
)
_UNIT_OVERRULED = NoticeType(
    "unit_overruled",
    "caution",
    "The values are taken in another unit than the file's",
    "The file says {own}; the values are taken as {unit}.",
)


@dataclass(frozen=True)
class Meaning:
    quantity: Quantity
    unit: str
    """Of the values once they are converted."""
    scale: float = 1.0
    per: float = 0.0
    """For a rate that is to become the depth of each step, its minutes."""
    statistic: Statistic | None = None
    """Where each value is the extreme of its month or year."""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()


def quantity_from(name: str, about: Mapping[str, str]) -> Quantity:
    texts = (about.get("standard_name", ""), about.get("long_name", ""), "rain" if name == "tp" else name)
    spoken: Quantity = next((found for found in map(quantity_of, texts) if found != "unknown"), "unknown")
    unit = known_unit(_plain(about.get("units", "")))
    return unit.quantity if spoken == "unknown" and unit else spoken


def is_from_ecmwf(name: str, about: Mapping[str, str]) -> bool:
    """Such a depth is for the hour, or the part of the day, that ends at its time."""
    in_metres = _plain(about.get("units", "")) == "m"
    return in_metres and (about.get("GRIB_stepType") == "accum" or name in ("tp", "cp", "lsp", "e", "pev"))


def meaning_of(name: str, about: Mapping[str, str], step: StepOrYear, reading: ReadOptions) -> Meaning:
    quantity = reading.quantity or quantity_from(name, about)
    own = about.get("units", "")
    unit = own if reading.unit is None else reading.unit
    methods = re.findall(r"time: (?:\w+: )*(\w+)", about.get("cell_methods", ""))
    method = _METHODS.get(methods[-1]) if methods else None
    depth = _depth(unit, step)
    if quantity == "unknown" and depth and _plain(unit) not in ("m", "m s-1", "m/s") and step != "year":
        raise AmbiguousInputError(
            f"It does not say what {name}, in {unit}, measures. What is it?",
            "quantity",
            tuple(USUAL_STATISTIC),
        )
    # A sum or a mean may be a label that was carried over from the days that an extreme was taken of.
    statistic = method if isinstance(step, str) and method in ("max", "min") else None
    if not is_depth(quantity):
        plain = known_unit(_plain(unit)) or parse_unit(unit)
        return Meaning(quantity, plain.label, float(plain.scale), statistic=statistic)
    if depth is None:
        problem = f"The unit of {name}, {quoted(unit)}, is not known" if unit else f"{name} has no unit"
        raise AmbiguousInputError(
            f"{problem}. What is it?", "unit", ("mm", "mm/day", "m", "kg m-2 s-1", "in")
        )
    from_ecmwf = is_from_ecmwf(name, about)
    if reading.unit is None and not depth[1] and method != "total":
        _check_period(name, _plain(unit), step, from_ecmwf, method == "mean")
    meaning = _converted(Meaning(quantity, "mm", *depth, statistic), unit, step, method)
    if from_ecmwf and quantity == "evaporation":
        notes = (*meaning.notes, "ECMWF counts evaporation as negative, so the sign was changed.")
        meaning = replace(meaning, scale=-meaning.scale, notes=notes)
    if isinstance(step, str) and meaning.per >= HOUR and not method and reading.unit is None:
        # Tools that add up a rate keep its unit, and only some say that they have.
        meaning = replace(meaning, warnings=(_TAKEN_AS_RATES(unit=unit, remedy=remedy("unit", "mm")),))
    said = _depth(own, step)
    if said and not from_ecmwf and (said[0], said[1] or step) != (depth[0], depth[1] or step):
        meaning = replace(meaning, warnings=(_UNIT_OVERRULED(own=own, unit=unit),))
    return meaning


def _converted(meaning: Meaning, unit: str, step: StepOrYear, method: Statistic | None) -> Meaning:
    if meaning.per and method == "total" and meaning.per >= HOUR:
        # Tools that add up a rate keep its unit.
        meaning = replace(meaning, per=0)
    elif meaning.per and (step == "year" or meaning.statistic):
        # The wettest day of a month is not the rate of the whole month.
        label = "mm" if meaning.statistic == "max" and meaning.per == DAY else "mm/day"
        meaning = replace(meaning, unit=label, scale=meaning.scale * DAY / meaning.per, per=0)
    if meaning.scale == 1 and meaning.per in (0, step):
        return meaning
    each = f" for each {step_label(step)} step" if meaning.per and step != "year" else ""
    return replace(meaning, notes=(f"Converted from {unit} to {meaning.unit}{each}.",))


def _check_period(name: str, unit: str, step: StepOrYear, from_ecmwf: bool, is_mean: bool) -> None:
    """A depth that was averaged, or picked out of shorter steps, is not that of its whole step."""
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


def _plain(unit: str) -> str:
    """One spelling: a kilogram of water on a square metre is a millimetre."""
    text = re.sub(r"\*\*|[\^{}]| of water equivalent", "", unit.lower().replace("²", "2"))
    text = re.sub(r"(?<=[a-z2])[.*·](?=[a-z])", " ", text)
    return " ".join(re.sub(r"kg ?(m-2|/ ?m2)", "mm", text).split())


def _depth(unit: str, step: StepOrYear) -> tuple[float, float] | None:
    """The millimetres in one, and the minutes of a rate or else 0. None if it is no depth."""
    text, per = _plain(unit), 0.0
    if rate := _RATE.fullmatch(text):
        text, count, time = rate.groups()[:3] if rate[1] else rate.groups()[3:]
        per = next((each for names, each in _PER.items() if time in names.split("|")), 0) * int(count or 1)
        if not per and _OWN_STEP.get(time) != step:
            return None
    length = known_unit(text)
    if length and length.name in MILLIMETRES:
        return float(MILLIMETRES[length.name] * length.scale), per
    return None
