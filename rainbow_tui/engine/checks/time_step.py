"""Warn of what maxima miss because of the time step of their record. This needs no numpy."""

from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.dated.periods import DAY, HOUR, step_text
from rainbow_tui.engine.notices import Notice, NoticeType

FIXED_INTERVAL = "fixed_interval"
DAILY_MEAN_FLOW = "daily_mean_flow"
MONTHLY_MEAN_FLOW = "monthly_mean_flow"
"""With this code a reader says that its monthly flows are means, not peaks."""

# The 13 % is Hershfield's (1961) factor for a single reading.
_FIXED_DAYS = NoticeType(
    FIXED_INTERVAL,
    "caution",
    "The wettest 24 hours hold about 13 % more than a fixed day",
    "The rain was read once a day, which cuts storms in two. The wettest 24 hours hold about 13 % more: for "
    "a design storm, multiply by 1.13.",
)
FIXED_STEPS = NoticeType(
    FIXED_INTERVAL,
    "caution",
    "True maxima are about 13 % above those of fixed steps",
    "The rain was read at fixed times, {step} apart, which cuts storms in two. The wettest spell of that "
    "length holds about 13 % more: for a design storm, multiply by 1.13.",
)
_DAYS_OF_ANYTHING = NoticeType(
    FIXED_INTERVAL,
    "caution",
    "Daily values miss the true peak",
    "The values are daily. If they are rain, the wettest 24 hours hold about 13 % more. If they are mean "
    "flows, momentary peaks are higher.",
)
_DAILY_FLOWS = NoticeType(
    DAILY_MEAN_FLOW,
    "caution",
    "Momentary peaks are higher than daily mean flows",
    "These are the largest daily mean flows; momentary peaks are higher, above all on a small river.",
)
_OTHER_FLOWS = NoticeType(
    DAILY_MEAN_FLOW,
    "caution",
    "Momentary peaks are higher than mean flows",
    "The time step of the flows is {step}. If they are means over it, momentary peaks are higher.",
)
_MONTHLY_FLOWS = NoticeType(
    DAILY_MEAN_FLOW,
    "grave",
    "Monthly mean flows are far below a flood's peak",
    "These are the largest monthly flows. If those are means, they are far below a flood's peak.",
    supersedes=MONTHLY_MEAN_FLOW,
)


def time_step_notices(checked: SampleToCheck) -> list[Notice]:
    """Warn that maxima of fixed-interval rain or of mean flows lie below the true peaks."""
    resolution = checked.sample.series.resolution
    if resolution is None:
        return []
    quantity, step = resolution.quantity, resolution.step
    # An hourly record of flow, or a finer one, comes close enough to the peak.
    if quantity == "flow" and (isinstance(step, str) or step > HOUR):
        if any(warning.code == MONTHLY_MEAN_FLOW for warning in checked.sample.warnings):
            return [_MONTHLY_FLOWS()]
        return [_DAILY_FLOWS() if step == DAY else _OTHER_FLOWS(step=step_text(step))]
    # The wettest month is meant as a calendar month, and a window of several steps loses little.
    if isinstance(step, str) or resolution.duration not in (None, step):
        return []
    if quantity == "rain":
        return [_FIXED_DAYS() if step == DAY else FIXED_STEPS(step=step_text(step))]
    return [_DAYS_OF_ANYTHING()] if quantity == "unknown" and step == DAY else []
