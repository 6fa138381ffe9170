"""Hold the input of the checks: a yearly sample and the answer that rests on it. This needs no numpy."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.settings import DEFAULT_SEED, Selection
from rainbow_tui.engine.yearly.selection import Sample


@frozen()
class HeadlineValue:
    """This is the figure that a result opens with. With it, a check can say how much a fault matters."""

    name: str
    """This is its name in a sentence, such as `100-year value`."""
    value: float
    recompute: Callable[[Selection], float]
    """This function gives the same figure from other years of the series."""
    to_text: Callable[[float], str]
    """This writes the figure, or one that is compared with it, in the digits of the result's page."""
    exceedance_percent: float | None = None


@frozen()
class SampleToCheck:
    """This is a yearly sample to run the shared checks on, with the headline value that rests on it."""

    sample: Sample
    seed: int = DEFAULT_SEED
    name: str = ""
    """This names the station, duration or statistic, where the result does not make that plain."""
    headline: HeadlineValue | None = None

    def recompute_headline(self, **changes: Any) -> float | None:
        """Recompute the headline value with a changed selection, or return None if that fails."""
        if self.headline:
            with contextlib.suppress(RainbowError):
                return self.headline.recompute(replace(self.sample.selection, **changes))
        return None
