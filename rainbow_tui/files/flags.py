"""How flags are spelled, and those that read a file and derive its series in a given way."""

from dataclasses import fields

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import PARTS_OF_YEAR, duration_text, month_runs, step_text
from rainbow_tui.engine.messages import flag_words
from rainbow_tui.files.read_options import Reading


def to_flags(reading: Reading, derivation: Derivation) -> list[str]:
    """Arguments, not yet quoted for a shell. What is left at its default is not named."""
    options: list[tuple[str, object]] = [
        (field.name, value)
        for field in fields(reading)
        if isinstance(value := getattr(reading, field.name), str)
    ]
    options += [(name, code) for name in ("missing", "trace", "real") for code in getattr(reading, name)]
    if isinstance(reading.time_step, int):
        options.append(("time_step", step_text(reading.time_step)))
    decades, days = PARTS_OF_YEAR["decade"], derivation.days
    months = ",".join(str(a) if a == b else f"{a}-{b}" for a, b in month_runs(derivation.months))
    options += [
        ("statistic", derivation.statistic),
        ("months", months or None),
        ("decade", decades.index(days) + 1 if days in decades else None),
        ("days", days.label.replace(" ", "").lower() if days and days not in decades else None),
        ("year_start", derivation.year_start),
        ("duration", derivation.duration and duration_text(derivation.duration)),
        ("max_missing", None if derivation.max_missing is None else f"{derivation.max_missing:.15g}"),
    ]
    flags = ["--keep-flagged"] if reading.keep_flagged else []
    for name, value in options:
        if value is not None:
            flags += flag_words(name, str(value))
    return flags
