"""Depths that were stored as running totals. No attribute tells, but the values do."""

from typing import Literal

import numpy as np

from rainbow_tui.engine.dated.periods import DAY
from rainbow_tui.engine.dated.record import Floats
from rainbow_tui.files.netcdf.times import Timeline

Running = Literal["no", "daily", "longer"]

NOISE_MM = 0.02
"""Packing moves a depth by less than this."""


def running_kind(depths: Floats, timeline: Timeline) -> Running:
    """Rain eases as often as it grows. A running total falls only when it starts again."""
    changes = np.diff(depths)
    falls, rises = (changes < -NOISE_MM).nonzero()[0] + 1, int((changes > NOISE_MM).sum())
    holds = int(((changes >= -NOISE_MM) & (depths[:-1] > NOISE_MM)).sum())
    if isinstance(timeline.step, int) and timeline.step < DAY and falls.size and holds > falls.size:
        per_day = DAY // timeline.step
        if np.mean((falls + timeline.first) % per_day == 0) >= 0.9 and rises >= 3:
            return "daily"
    return "longer" if rises >= 10 and rises > 2 * falls.size and holds > 5 * falls.size else "no"
