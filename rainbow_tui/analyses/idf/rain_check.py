"""Refuse yearly values that cannot be maxima of rain."""

from statistics import median

from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES
from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.units import MILLIMETRES, world_record_rain
from rainbow_tui.engine.messages import format_message, remedy
from rainbow_tui.engine.yearly.kinds import statistic_of
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.files.cells.units import parse_unit
from rainbow_tui.files.cells.words import guess_quantity
from rainbow_tui.inputs.sources import NoRecordError

# Nearly everywhere, the wettest day of a usual year stays under this share of the world's record.
_WETTEST_USUAL_DAY = 0.3
_OTHER_QUANTITIES = {
    "evaporation": "Its values are of evaporation.",
    "flow": "Its values are flows.",
    "level": "Its values are levels.",
    "other": "Its values measure something else.",
}


def require_rain(series: Series, name: str, stated: Quantity | None = None) -> None:
    """Refuse a series that is not of maxima of rain. A `stated` quantity overrules its description."""
    if reason := _why_not_rain(series, stated or _quantity_of(series)):
        raise NoRecordError(f"{name} does not hold yearly maxima of rain. " + reason)


def _quantity_of(series: Series) -> str:
    if series.resolution:
        return series.resolution.quantity
    if series.floods:
        return "flow"
    # A description starts with the name of a place, which may be any word.
    guesses = [guess_quantity(part) for part in series.description[:300].split(",")]
    return "rain" if "rain" in guesses else guesses[-1]


def _why_not_rain(series: Series, quantity: str) -> str | None:
    statistic, unit = statistic_of(series), parse_unit(series.unit).name
    if quantity in _OTHER_QUANTITIES:
        return _OTHER_QUANTITIES[quantity]
    if (unit and unit not in MILLIMETRES) or (unit == "m" and quantity != "rain"):
        return f"Its unit is {series.unit}."
    if statistic not in (None, "max"):
        return f"Each value is a year's {STATISTIC_NAMES[statistic]}. Use the daily record behind it."
    if series.resolution and isinstance(series.resolution.step, str):
        return f"Each value is the rain of a {series.resolution.step}. Use a daily record."
    if negative := [year for year, value in series.observed if value < 0]:
        return f"Its values are below zero in {format_year_ranges(negative)}."
    usual = median([value for _, value in series.observed] or [0])
    if not statistic and usual > _WETTEST_USUAL_DAY * world_record_rain(24, unit or "mm"):
        template = "Its values are too large for the rain of a day. If that is what they are, give {maxima}."
        return format_message(template, maxima=remedy("statistic", "max"))
    return None
