"""Run every shared check on the samples that a result rests on."""

from collections.abc import Callable, Collection, Sequence

from rainbow_tui.analyses.flood.unused_history import unused_history_notices
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.stability import stability_notices
from rainbow_tui.engine.checks.time_step import time_step_notices
from rainbow_tui.engine.checks.values import near_zero_notices, slipped_decimal_notices
from rainbow_tui.engine.flood_inputs import UNUSED_HISTORY
from rainbow_tui.engine.notices import Notice, gravest_first, merge_by_subject


def check_records(samples: Sequence[SampleToCheck], handled: Collection[str] = ()) -> tuple[Notice, ...]:
    """Run the shared checks, but for the faults in `handled`, which the analysis deals with itself."""

    def of_each(check: Callable[[SampleToCheck], list[Notice]]) -> list[Notice]:
        return merge_by_subject({subject.name: check(subject) for subject in samples})

    notices = [
        *of_each(slipped_decimal_notices),
        # This check makes a flood study, which would be wasted on one.
        *(of_each(unused_history_notices) if UNUSED_HISTORY not in handled else ()),
        *stability_notices(samples),
        *of_each(near_zero_notices),
        *of_each(time_step_notices),
    ]
    return gravest_first(notice for notice in notices if notice.code not in handled)
