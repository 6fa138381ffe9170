"""Hold a gauge's yearly maxima by duration, and the request for them."""

import re
from collections.abc import Collection, Mapping
from dataclasses import field, replace

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import DAY, HOUR, parse_duration
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Series

MAX_DURATIONS = 40
USUAL_DURATIONS = (5, 10, 15, 30, *(hours * HOUR for hours in (1, 2, 3, 6, 12, 24)))
USUAL_DAYS = tuple(days * DAY for days in (1, 2, 3, 5, 7, 10))

_READ_DAILY = NoticeType(
    "assumed_gauge_step",
    "info",
    "The gauge is taken to be read once a day",
    "The gauge is taken to be read once a day. If its maxima are of any 24 hours already, use {correction}.",
)


def duration_to_fit(wanted: int, shortest: int) -> int:
    """Return the duration whose maxima give a wanted one: itself, or the gauge's shortest to infer it from.

    Nothing is inferred from maxima of over a day.
    """
    return shortest if wanted < shortest <= DAY else wanted


@frozen(eq=False)
class DurationMaxima:
    by_duration: Mapping[int, Series]
    """The keys are durations in minutes, the shortest first."""
    step: int | None
    """This is the number of minutes between readings of the gauge, if it is known."""
    name: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
    wanted: tuple[int, ...] = ()
    """These durations are asked for. Those under the shortest of the maxima are to be inferred from it."""

    @property
    def shortest(self) -> int:
        return min(self.by_duration)

    @property
    def unmeasured(self) -> list[int]:
        """The wanted durations that the gauge cannot measure, the shortest first."""
        return [minutes for minutes in self.wanted if minutes < self.shortest]

    def limited_to(self, wanted: Collection[int]) -> "DurationMaxima":
        """Keep the maxima that these durations need."""
        needed = {duration_to_fit(minutes, self.shortest) for minutes in wanted}
        kept = {minutes: series for minutes, series in self.by_duration.items() if minutes in needed}
        return replace(self, by_duration=kept, wanted=tuple(sorted(set(wanted))))


@frozen()
class MaximaRequest:
    """This says which maxima are wanted. Lengths of time are in minutes."""

    wanted: tuple[int, ...] = ()
    """With none, a record gives the default durations, and a table all that it has."""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    """This gives the durations of a table's columns. None leaves a column out."""
    gauge_step: int | None = None
    """This says how often the gauge behind a table was read."""
    derivation: Derivation = field(default_factory=Derivation)
    """For a record, this gives the season, the water year and the limit on gaps."""
    ask: bool = True
    """If set, any unclear heading is asked about. If not, the clear columns are used, with a warning."""
    infer: bool = False
    """If set, the user has said how to infer short durations, and the default ones include those."""
    columns_option: str = "columns"
    """Messages name this option as the way to give `columns`."""


def parse_durations(text: str) -> tuple[int, ...]:
    durations = sorted(
        {parse_duration(part) for part in re.split(r"[,;]|(?<=[a-z])\s", text.lower()) if part.strip()}
    )
    if len(durations) > MAX_DURATIONS:
        raise RainbowError(f"At most {MAX_DURATIONS} durations can be asked at once, not {len(durations)}.")
    return tuple(durations)


def durations_with_shorter(measured: Collection[int]) -> list[int]:
    """Put the usual durations that can be inferred before the measured ones."""
    return [*(minutes for minutes in USUAL_DURATIONS if minutes < min(measured) <= DAY), *measured]


def with_daily_readings_assumed(maxima: DurationMaxima, request: MaximaRequest) -> DurationMaxima:
    """Take yearly maxima with no duration under a day to come from a gauge that is read once a day."""
    notices = [_READ_DAILY(correction=remedy("correction", "none"))] if request.infer else []
    return replace(maxima, step=DAY, warnings=(*maxima.warnings, *notices))


def common_years(shorter: Series, longer: Series) -> list[tuple[int, float, float]]:
    """Return each year that two series both have, with its value in each."""
    other = dict(longer.observed)
    return [(year, value, other[year]) for year, value in shorter.observed if year in other]
