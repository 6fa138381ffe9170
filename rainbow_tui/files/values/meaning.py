"""What the values measure, and in which unit."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from rainbow_tui.engine.checks.time_step import MONTHLY_MEAN_FLOW
from rainbow_tui.engine.dated.derivation import Quantity, is_depth
from rainbow_tui.engine.dated.record import Mask
from rainbow_tui.engine.dated.units import MILLIMETRES
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import list_names, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.files.cells.units import Unit, known_unit, parse_unit, unit_in
from rainbow_tui.files.cells.words import (
    UNIT_WORDS,
    fold,
    is_place_heading,
    key,
    means_missing,
    names_maximum,
    quantity_of,
    quoted,
)
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.codes import ask_about_codes, numbers_among
from rainbow_tui.files.values.gathered import with_remarked_totals
from rainbow_tui.files.values.observations import Observations
from rainbow_tui.files.values.statistic import statistic_in

_OFTEN_IN_TENTHS = ("PRCP", "RR")

FlagDescriber = Callable[[Observations, Mask, bool], list[Notice]]
"""Takes the values, which of them are flagged, and whether those are kept."""

_TAKEN_AS_RAIN = NoticeType(
    "quantity_assumed",
    "caution",
    "The values were taken to be rain",
    "The file does not say what it measures. It was taken as rain: see {remedy}.",
)
_ONE_FLOW_A_MONTH = NoticeType(
    MONTHLY_MEAN_FLOW,
    "info",
    "The flows may be monthly means, far below a flood's peak",
    "The file has one flow a month. If those are means, their largest is far below a flood's peak.",
)
_UNIT_OVERRULED = NoticeType(
    "unit_overruled",
    "caution",
    "The values are taken in another unit than the file's",
    "The file says {own}; the values are taken as {unit}, not converted.",
)
_MAXIMA_BY_TEXT = NoticeType(
    "monthly_maxima",
    "caution",
    "Each value was taken as a month's maximum, not its total",
    "Going by {text}, each value is a month's maximum, not its total.",
)
_MAXIMA_BY_COLUMN = NoticeType(
    "monthly_maxima",
    "caution",
    "Each value was taken as a month's maximum, not its total",
    "Going by its column {column}, each value is a month's maximum, not its total.",
)


def with_own_meaning(
    found: Observations,
    heading: str,
    beside: Sequence[str],
    file_name: str,
    reading: ReadOptions,
    dated: bool,
) -> Observations:
    """For a table of no known service: from its heading, its titles, its name, and last its values."""
    # A title that ends in IN is more likely from Indiana than in inches.
    titles = [title.removesuffix(" IN") for title in found.table.titles[:30]]
    unit = unit_in(heading) or found.unit or _unit_column(found.table)
    quantity = quantity_of(heading)
    if quantity == "unknown":
        found, quantity = _quantity_column(found)
    if quantity == "unknown":
        quantity = unit.quantity if unit and unit.quantity != "rain" else "unknown"
        vague = {"unknown", "other"}
        spoken = {quantity_of(title) for title in titles} - vague or {quantity_of(file_name)} - vague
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
        found, unit = _overruled(found, unit, told), told
    elif not unit and dated and heading in _OFTEN_IN_TENTHS and _is_whole_daily(found):
        raise AmbiguousInputError(
            f"Weather services often write {heading} in tenths of a millimetre, and the file has only whole "
            "numbers and no unit. What is its unit?",
            "unit",
            ("0.1 mm", "mm", "0.01 in"),
        )
    if reading.quantity:
        quantity = reading.quantity
    elif quantity == "unknown" and unit:
        quantity = unit.quantity
    of_other = any(quantity_of(title) == "other" for title in titles)
    # Rain is summed beside its months. Flows and temperatures are averaged.
    summaries = {statistic_in(name) for name in beside}
    of_other |= "mean" in summaries and summaries <= {"mean", "max", "min"}
    if quantity == "unknown" and dated and not of_other and _looks_like_rain(found):
        quantity = "rain"
        found = found.warning(_TAKEN_AS_RAIN(remedy=remedy("quantity")))
    ask_about_codes(found.values, quantity, numbers_among(reading.real), found.table.place)
    if quantity == "flow" and dated and not (found.when.day > 1).any():
        found = _with_means_named(found, [heading, *titles, *found.table.constants.values()])
    found = with_remarked_totals(found) if quantity == "rain" and dated else found
    return _scaled(replace(found, quantity=quantity, unit=unit))


def _with_means_named(found: Observations, texts: Sequence[str]) -> Observations:
    """Of a flow for each month. A design flood from monthly means is several times too small."""
    extremes = any(
        re.search(r"(\b|_|q)(max|maks|min\b|minim)|massim|peak|pico|pointe|puncak", fold(t)) for t in texts
    )
    return found.warning(_ONE_FLOW_A_MONTH(), not extremes)


def _quantity_column(found: Observations) -> tuple[Observations, Quantity]:
    """As a column that says CAUDAL in every row. A station may have any name."""
    spoken = {
        quantity_of(text): name
        for name, text in found.table.constants.items()
        if not is_place_heading(name) and quantity_of(text) != "unknown"
    }
    if len(spoken) != 1:
        return found, "unknown"
    [(quantity, name)] = spoken.items()
    return found.noting(f"What the values measure was taken from the column {quoted(name)}."), quantity


def _unit_column(table: SourceTable) -> Unit | None:
    column = table.find(*UNIT_WORDS)
    if column is None:
        # A lone letter is more likely a flag than metres.
        units = {known_unit(text) for text in table.constants.values() if len(text) > 2 or text == "mm"}
        units -= {None}
        return units.pop() if len(units) == 1 else None
    texts = [text for text in table.labels(column).texts if not means_missing(text)]
    if len(named := {parse_unit(text): text for text in texts}) > 1:
        raise RainbowError(
            f"The values are in several units: {list_names(sorted(named.values()), 6, last=', ')}. "
            "Convert them to one."
        )
    return next(iter(named), None)


def _overruled(found: Observations, own: Unit | None, told: Unit) -> Observations:
    if not own or own == told:
        return found
    return found.warning(_UNIT_OVERRULED(own=own.written, unit=told.written))


def with_monthly_maxima(found: Observations, heading: str, beside: Sequence[str]) -> Observations:
    """A table of each month's wettest day looks like one of monthly totals, but must not be added up."""
    if found.quantity != "rain" or (found.when.day > 1).any():
        return found
    texts = (heading,) if quantity_of(heading) == "rain" else (heading, *found.table.titles[:30])
    said = [
        _MAXIMA_BY_TEXT(text=quoted(text))
        for text in texts
        if quantity_of(text) == "rain" and names_maximum(text) and not re.search("tot|temp|minim", key(text))
    ]
    if [statistic_in(name) for name in beside] == ["max"]:
        said.append(_MAXIMA_BY_COLUMN(column=quoted(beside[0])))
    if not said:
        return found
    found = replace(found, usual=replace(found.usual, statistic="max"))
    return found.warning(said[0])


def with_service_meaning(found: Observations, reading: ReadOptions) -> Observations:
    """The service settles the unit, and depths come in mm. Where it does not, the user must."""
    told = None if reading.unit is None else parse_unit(reading.unit)
    unit, depth = found.unit, is_depth(found.quantity)
    if told and reading.unit and (told.per or told.scale != 1 or reading.unit.lstrip()[:1].isdigit()):
        # A plain unit is the one to convert to. One with a scale or a rate can only describe the file.
        found, unit = _overruled(found, unit, told), None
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


FLAGGED_LEFT_OUT = NoticeType(
    "flagged_values_left_out",
    "caution",
    "Values flagged by the service were left out",
    "{count:,} value flagged by the service (the largest is {largest}): left out (see {remedy}).",
    plural="{count:,} values flagged by the service (the largest is {largest}): left out (see {remedy}).",
)
_FLAGGED_KEPT = NoticeType(
    "flagged_values_kept",
    "caution",
    "Values flagged by the service are used, as asked",
    "{count:,} value flagged by the service (the largest is {largest}): used, as asked.",
    plural="{count:,} values flagged by the service (the largest is {largest}): used, as asked.",
)
_NEGATIVE_RAIN_LEFT_OUT = NoticeType(
    "negative_rain_left_out",
    "caution",
    "Rain below zero was read as missing",
    "Rain cannot be negative: {count:,} value read as missing, the first on {place}.",
    plural="Rain cannot be negative: {count:,} values read as missing, the first on {place}.",
)
_NEGATIVE_KEPT = NoticeType(
    "negative_values_kept",
    "caution",
    "Values below zero are used, and may be missing codes",
    "{count:,} value below zero: name any code with {remedy}.",
    plural="{count:,} values below zero: name any code with {remedy}.",
)
_NEGATIVE_RAIN_KEPT = replace(_NEGATIVE_KEPT, severity="grave")


def flag_notices(found: Observations, flagged: Mask, kept: bool) -> list[Notice]:
    """Say what became of the values that the service flagged, if there are any."""
    if not flagged.any():
        return []
    count = int(np.count_nonzero(flagged))
    largest = f"{found.values[flagged].max():g} {found.unit.label if found.unit else ''}".strip()
    if kept:
        return [_FLAGGED_KEPT(count=count, largest=largest)]
    return [FLAGGED_LEFT_OUT(count=count, largest=largest, remedy=remedy("keep_flagged"))]


def without_impossible(
    found: Observations, reading: ReadOptions, describe_flags: FlagDescriber = flag_notices
) -> Observations:
    """Flagged values, and rain below zero, as missing."""
    flagged = found.flagged & ~np.isnan(found.values)
    for notice in describe_flags(found, flagged, reading.keep_flagged):
        found = found.warning(notice)
    drop = flagged & (not reading.keep_flagged)
    confirmed = min(numbers_among(reading.real), default=0) < 0
    if found.quantity in ("rain", "flow") and (negative := found.values < 0).any():
        count = int(negative.sum())
        is_wrong = found.quantity == "rain" and not confirmed
        if is_wrong and negative.mean() < 0.3:
            found = found.warning(
                _NEGATIVE_RAIN_LEFT_OUT(count=count, place=found.table.place(int(negative.argmax())))
            )
            drop |= negative
        else:
            kept = _NEGATIVE_RAIN_KEPT if is_wrong else _NEGATIVE_KEPT
            found = found.warning(kept(count=count, remedy=remedy("missing")))
    values = np.where(drop, np.nan, found.values) if drop.any() else found.values
    return replace(found, values=values, flagged=flagged)


def _is_whole_daily(found: Observations) -> bool:
    return bool(
        (found.when.day > 1).any() and (found.values > 0).sum() > 30 and not (found.values % 1 > 0).any()
    )


def _looks_like_rain(found: Observations) -> bool:
    """Never negative, and often zero or dashed out; or a table of months, which is seldom anything else."""
    known = found.values[~np.isnan(found.values)]
    if not known.size or known.min() < 0:
        return False
    return (
        bool(np.count_nonzero(known == 0) / known.size > 0.2)
        or bool(found.blank.mean() > 0.4 and np.count_nonzero(np.diff(found.blank)) > 0.3 * known.size)
        or found.step in ("month", "decade")
        or bool((found.when.day <= 1).all())
    )


def _scaled(found: Observations) -> Observations:
    if not found.unit or found.unit.scale == 1:
        return found
    scale = found.unit.scale
    values = found.values * scale.numerator / scale.denominator
    return replace(found, values=values, unit=replace(found.unit, scale=Fraction(1)))
