"""More rain than has ever fallen, or more water than any river carries: never used without asking."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.periods import HOUR, step_label
from rainbow_tui.engine.dated.record import Floats, Mask, Record, month_starts, years_of
from rainbow_tui.engine.dated.units import MILLIMETRES
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.cells.words import listed
from rainbow_tui.files.read_options import IMPOSSIBLE, Reading
from rainbow_tui.files.values.codes import code_question, numbers_among

_HOURS = {"decade": 264, "month": 744, "year": 8784}
# The Amazon in flood stays under 400,000 m3/s.
_GREATEST_FLOW = {"m3/s": 5e5, "cfs": 1.8e7, "l/s": 5e8}


def possible_series(series: Series, quantity: Quantity, reading: Reading) -> Series:
    values = np.array(series.values, float)
    over = values > _limit(quantity, series.unit, _HOURS["year"])
    over, warnings = _settled(
        values, over, series.unit, lambda at: f"in {series.first_year + at}", f"yearly {quantity}", reading
    )
    kept = tuple(np.where(over, np.nan, values).tolist())
    return replace(series, values=kept, warnings=(*series.warnings, *warnings)) if warnings else series


def possible_record(record: Record, reading: Reading) -> Record:
    step, quantity, unit = record.step, record.quantity, record.unit
    over = record.values > _limit(quantity, unit, step / HOUR if isinstance(step, int) else _HOURS[step])
    what = f"{step_label(step)} {quantity}"
    over, warnings = _settled(
        record.values, over, unit, lambda at: f"at {record.time_text(at)}", what, reading
    )
    values = np.where(over, np.nan, record.values) if warnings else record.values
    limit = _limit(quantity, unit, _HOURS["year"])
    if quantity == "rain":
        first, last = years_of(record.times([0, values.size - 1])).tolist()
        starts = record.positions(month_starts(np.arange(first, last + 1), 1)).clip(0)
        totals = np.add.reduceat(np.fmax(values, 0), starts)
        # A value that was confirmed is not asked about again as part of its year.
        too_wet = (totals > limit) & (over.any() or not warnings)
        years, more = _settled(totals, too_wet, unit, lambda at: f"in {first + at}", "yearly rain", reading)
        if more:
            values = np.where(np.repeat(years, np.diff(starts, append=values.size)), np.nan, values)
            warnings += more
    return replace(record, values=values, warnings=(*record.warnings, *warnings)) if warnings else record


def _limit(quantity: Quantity, unit: str, hours: float) -> float:
    """For rain, the envelope of the world's records. Without a unit it is taken to be in mm."""
    if quantity == "rain" and (not unit or unit in MILLIMETRES):
        return float(422 * hours**0.475 / MILLIMETRES.get(unit, 1))
    return _GREATEST_FLOW.get(unit, np.inf)


def _settled(
    values: Floats, over: Mask, unit: str, when: Callable[[int], str], what: str, reading: Reading
) -> tuple[Mask, list[str]]:
    """Which values to leave out, and the warning that goes with the user's answer."""
    if not over.any():
        return over, []
    places = over.nonzero()[0]
    shown = [f"{values[at]:g} {unit}".strip() + f" {when(at)}" for at in places[:6].tolist()]
    rest = f" and {places.size - 6:,} more" if places.size > 6 else ""
    sentence = f"Beyond any {what} on record in the world: {listed(shown)}{rest}."
    if IMPOSSIBLE in reading.missing:
        return over, [f"{sentence} Read as missing, as asked."]
    named = np.isin(values[over], numbers_among(reading.real)).all()
    if IMPOSSIBLE in reading.real or reading.keep_flagged or named:
        return np.zeros_like(over), [f"{sentence} Used, as asked."]
    advice = " Check " + remedy("unit") + " and " + remedy("quantity") + " first."
    raise code_question(sentence + advice, IMPOSSIBLE)
