"""What the values measure, and in which unit."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from rainbow_tui.engine.derivation import is_depth
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.files.reading import Reading
from rainbow_tui.files.tables.observations import Observations
from rainbow_tui.files.tables.units import MILLIMETRES, Unit, parse_unit, unit_in
from rainbow_tui.files.tables.words import counted, quantity_of


def with_own_meaning(
    found: Observations, heading: str, file_name: str, reading: Reading, dated: bool
) -> Observations:
    """For a table of no known service: from its heading, its titles, its name, and last its values."""
    # A title that ends in IN is more likely from Indiana than in inches.
    titles = [title.removesuffix(" IN") for title in found.table.titles[:30]]
    unit = unit_in(heading) or found.unit
    quantity = quantity_of(heading)
    if quantity == "unknown":
        quantity = unit.quantity if unit and unit.quantity != "rain" else "unknown"
        spoken = {quantity_of(title) for title in titles} - {"unknown", "other"} or {quantity_of(file_name)}
        quantity = spoken.pop() if quantity == "unknown" and len(spoken) == 1 else quantity
    if (
        not unit
        and len(units := {u for title in titles if (u := unit_in(title)) and u.quantity != "unknown"}) == 1
    ):
        fits = quantity == "unknown" or is_depth(quantity) == is_depth(next(iter(units)).quantity)
        unit = units.pop() if fits and quantity != "other" else None
    unit = unit or unit_in(heading, any_brackets=True)
    if reading.unit is not None:
        told = parse_unit(reading.unit)
        if unit and told.name != unit.name:
            found = found.warning(
                f"The file says {unit.label}; the values are taken as {told.label}, not converted."
            )
        # `mm` for a column in 0.1 mm or in mm/day agrees with the file.
        unit = unit if unit and told == Unit(unit.name) else told
    if reading.quantity:
        quantity = reading.quantity
    elif quantity == "unknown" and unit:
        quantity = unit.quantity
    if quantity == "unknown" and dated and _looks_like_rain(found):
        quantity = "rain"
        found = found.warning("The file does not say what it measures. It was taken as rain: see --quantity.")
    return _scaled(replace(found, quantity=quantity, unit=unit))


def with_service_meaning(found: Observations, reading: Reading) -> Observations:
    """The service settles the unit, and depths come in mm. Where it does not, the user must."""
    told = None if reading.unit is None else parse_unit(reading.unit)
    unit, depth = found.unit, is_depth(found.quantity)
    if unit and unit.scale != 1 and (found.values % 1 > 0).any():
        if not told:
            raise AmbiguousInputError(
                f"This service writes whole numbers of {float(unit.scale):g} {unit.name}, but the file has "
                "decimals, so it may have been converted. What is its unit now?",
                "unit",
                (unit.name, f"{float(unit.scale):g} {unit.name}"),
            )
        unit = None
    if unit is None:
        if depth and not told:
            raise AmbiguousInputError(
                "The service sends such files in mm or in inches. Which is this?", "unit", ("mm", "in")
            )
        unit, told = told, None
    target = told.name if told else "mm" if depth else unit.name if unit else ""
    if unit and unit.name != target:
        if not {unit.name, target} <= MILLIMETRES.keys():
            raise RainbowError(f"Its values are in {unit.label}, and cannot be taken as {target}.")
        found = found.noting(f"Converted from {unit.name} to {target}.")
        unit = replace(unit, name=target, scale=unit.scale * MILLIMETRES[unit.name] / MILLIMETRES[target])
    return _scaled(replace(found, unit=unit, quantity=reading.quantity or found.quantity))


def without_impossible(found: Observations, reading: Reading) -> Observations:
    """Flagged values, and rain below zero, as missing."""
    flagged = found.flagged & ~np.isnan(found.values)
    if count := int(flagged.sum()):
        fate = "used, as asked" if reading.keep_flagged else "left out (see --keep-flagged)"
        largest = f"{found.values[flagged].max():g} {found.unit.label if found.unit else ''}".strip()
        found = found.warning(
            f"{counted(count, 'value')} flagged by the service (the largest is {largest}): {fate}."
        )
    drop = flagged & (not reading.keep_flagged)
    if found.quantity == "rain" and (negative := found.values < 0).any() and negative.mean() < 0.3:
        at = int(negative.argmax())
        found = found.warning(
            f"Rain cannot be negative: {counted(int(negative.sum()), 'value')} read as missing, "
            f"the first on {found.table.place(at)}."
        )
        drop |= negative
    elif found.quantity == "rain" and negative.any():
        found = found.warning(
            f"{counted(int(negative.sum()), 'value')} below zero: name any code with --missing."
        )
    values = np.where(drop, np.nan, found.values) if drop.any() else found.values
    return replace(found, values=values, flagged=flagged)


def _looks_like_rain(found: Observations) -> bool:
    """Never negative, and often zero; or a table of months, which is seldom anything else."""
    known = found.values[~np.isnan(found.values)]
    if not known.size or known.min() < 0:
        return False
    return (
        bool((known == 0).mean() > 0.2)
        or found.step in ("month", "decade")
        or bool((found.when.day <= 1).all())
    )


def _scaled(found: Observations) -> Observations:
    if not found.unit or found.unit.scale == 1:
        return found
    scale = found.unit.scale
    values = found.values * scale.numerator / scale.denominator
    return replace(found, values=values, unit=replace(found.unit, scale=Fraction(1)))
