"""Take the shape of a day's rain from the maxima of a recording gauge."""

from rainbow_tui.analyses.idf.compute import correction_factor
from rainbow_tui.analyses.idf.maxima import DurationMaxima, common_years
from rainbow_tui.analyses.idf.shapes import DayShape, shape_from_shares
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.dated.periods import DAY, HOUR, duration_text
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType, with_subject
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import select_sample

_LONGEST_STEP = 3 * HOUR
_FEWEST_YEARS, _ENOUGH_YEARS = 2, 10
_FEW_YEARS = NoticeType(
    "short_recording_gauge",
    "caution",
    "The recording gauge has few years",
    "The recording gauge has only {years} years, so its shape is rough. The intervals are widened for that.",
)


@frozen()
class RecordingGauge:
    shape: DayShape
    samples_to_check: tuple[SampleToCheck, ...]
    """These are the maxima that its ratio rests on."""
    notes: tuple[str, ...]
    warnings: tuple[Notice, ...]


def recording_gauge(maxima: DurationMaxima, name: str) -> RecordingGauge:
    """Make a shape of each duration's mean maximum, as a share of that in 24 hours in the same years."""
    if DAY not in maxima.by_duration or maxima.shortest > _LONGEST_STEP:
        held = ", ".join(map(duration_text, maxima.by_duration))
        raise RainbowError(
            f"A recording gauge must give the rain of 24 hours, and of {duration_text(_LONGEST_STEP)} or "
            f"less. This gives {held}."
        )
    # Clock hours cut storms in two, as fixed days do.
    correction = "hershfield" if maxima.step else "none"
    shares, years = {}, {}
    for minutes, series in maxima.by_duration.items():
        both = [(part, day) for _, part, day in common_years(series, maxima.by_duration[DAY]) if day > 0]
        if minutes < DAY and len(both) >= _FEWEST_YEARS:
            part_factor, day_factor = (
                correction_factor(correction, each, maxima.step) for each in (minutes, DAY)
            )
            parts, days = zip(*both, strict=True)
            shares[minutes], years[minutes] = part_factor * sum(parts) / (day_factor * sum(days)), len(both)
    if not shares or min(shares) > _LONGEST_STEP:
        raise RainbowError(f"A recording gauge needs {_FEWEST_YEARS} whole years at least.")
    nearest = min(shares, key=lambda minutes: abs(minutes - HOUR))
    samples = {each: select_sample(maxima.by_duration[each], Selection()) for each in (nearest, DAY)}
    warnings = [with_subject(name, each) for each in (*maxima.warnings, *samples[nearest].warnings)]
    if years[nearest] < _ENOUGH_YEARS:
        warnings.append(_FEW_YEARS(years=years[nearest]))
    notes = [f"The shape of the day is that of {name}, over {years[nearest]} years.", *maxima.notes]
    if not maxima.step:
        notes.append(
            "Its 1d is taken as any 24 hours. If that is a fixed day, short depths are 13 % too high."
        )
    return RecordingGauge(
        shape_from_shares(shares, years[nearest], name),
        tuple(
            SampleToCheck(sample, name=f"{name}, {duration_text(each)}") for each, sample in samples.items()
        ),
        tuple(notes),
        tuple(warnings),
    )


def own_ratio_notes(maxima: DurationMaxima) -> list[str]:
    """State the ratio of a gauge that measures both the hour and the day, for use with daily gauges."""
    if not {HOUR, DAY} <= maxima.by_duration.keys():
        return []
    try:
        ratio = recording_gauge(maxima, "").shape.ratio
    except RainbowError:
        return []
    return [f"Over all its years, the gauge's ratio of the 1-hour to the 24-hour depth is {ratio:.2f}."]
