"""The questions that a dated record can answer, and the yearly series that answers each."""

from dataclasses import replace
from typing import Literal

from rainbow_tui.engine.dated.aggregate import (
    derive_with_gaps,
    describe_statistic,
    window_label,
    with_default_period,
    yearly_statistic_for,
)
from rainbow_tui.engine.dated.derivation import Derivation, Quantity
from rainbow_tui.engine.dated.periods import DAY, MONTH_NAMES
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.dated.seasons import CUT_SEASON
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedies_in
from rainbow_tui.engine.yearly.series import Statistic
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.rederive import rederived
from rainbow_tui.views.page.numbers import capitalised

Side = Literal["dry", "wet"]


@frozen()
class DesignQuestion:
    side: Side
    """A record has at most one question about too little water, and one about too much."""
    label: str
    statistic: Statistic
    subject: str
    """This names the series in the verdict. `{length}` is its duration, such as `1-day`."""
    duration: int | None = None
    """These are the minutes to take the extreme over. None means one time step."""
    needs_days: bool = False
    """If so, a record of months or decades cannot answer it."""


_TOTAL = DesignQuestion("dry", "Total to rely on", "total", "Total")
_HIGHS = DesignQuestion("wet", "Highs", "max", "Highest {length} value")
_LOWS = DesignQuestion("dry", "Lows", "min", "Lowest {length} value")
_QUESTIONS: dict[Quantity, tuple[DesignQuestion, ...]] = {
    "rain": (
        DesignQuestion("dry", "Rain to rely on", "total", "Total rain"),
        DesignQuestion("wet", "Storm", "max", "Largest {length} storm", DAY, needs_days=True),
    ),
    "flow": (
        DesignQuestion("wet", "Floods", "max", "Highest {length} flow", needs_days=True),
        DesignQuestion("dry", "Low flows", "min", "Lowest {length} flow", 7 * DAY),
    ),
    "level": (_HIGHS, _LOWS),
    "other": (_HIGHS, _LOWS),
    "unknown": (_TOTAL, _HIGHS),
    "evaporation": (replace(_TOTAL, label="Total"), _HIGHS),
}


def questions_for(record: Record) -> list[DesignQuestion]:
    has_days = isinstance(record.step, int) and record.step <= DAY
    return [each for each in _QUESTIONS[record.quantity] if has_days or not each.needs_days]


def question_answered_by(record: Record, statistic: Statistic | None) -> DesignQuestion | None:
    return next((each for each in questions_for(record) if each.statistic == statistic), None)


def answering_series(document: Document, question: DesignQuestion) -> Document:
    """Derive the series that answers a question from a document's record."""
    assert document.source and document.source.record
    return rederived(document, _derivation_for(question, document.source.record, document.source.derivation))


def _derivation_for(question: DesignQuestion, record: Record, current: Derivation) -> Derivation:
    """Return how to derive the series that answers a question, for a whole year that cuts no season in two.

    A month that was chosen for another question must not narrow this one, so it is dropped. A start of the
    year is kept only if the user chose it.
    """
    step, wanted = record.step, question.duration
    duration = wanted if wanted and isinstance(step, int) and wanted > step and not wanted % step else None
    # Gaps that hardly harm a maximum would make a total far too low.
    is_same_statistic = yearly_statistic_for(record, current) == question.statistic
    gaps = current.max_missing if is_same_statistic else None
    derivation = Derivation(question.statistic, duration=duration, max_missing=gaps)
    has_start = current.is_whole_year and current.year_start is not None
    if has_start and current.year_start != _advised_year_start(record, current):
        return replace(derivation, year_start=current.year_start)
    return replace(derivation, year_start=_advised_year_start(record, derivation))


def _advised_year_start(record: Record, derivation: Derivation) -> int | None:
    """Return the month in which the year should start, if calendar years would cut a season in two."""
    warnings = derive_with_gaps(record, replace(derivation, year_start=None)).series.warnings
    advice = (each.value for notice in warnings if notice.code == CUT_SEASON for each in remedies_in(notice))
    return next((int(month) for month in advice if month), None)


def subject_sentence(record: Record, derivation: Derivation, statistic: Statistic | None) -> str:
    """Say which series of a record a verdict is about, as `Total rain in July.`"""
    what = describe_statistic(record, derivation)
    if question := question_answered_by(record, statistic):
        what = question.subject.format(length=window_label(record, derivation))
    period = with_default_period(record, derivation)
    if not period.is_whole_year:
        return f"{capitalised(what)} in {period.period_label}."
    if period.is_calendar_year:
        return f"{capitalised(what)} of the year."
    return f"{capitalised(what)} of the year from {MONTH_NAMES[period.months_touched[0] - 1]}."
