"""The input of the checks: a yearly sample, and the answer that rests on it. This needs no numpy."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import DEFAULT_SEED, Selection
from rainbow_tui.engine.yearly.selection import Sample


@dataclass(frozen=True)
class HeadlineValue:
    """The figure that a result opens with. With it, a check can say how much a fault matters."""

    name: str
    """Its name in a sentence, such as `100-year value`."""
    value: float
    recompute: Callable[[Selection], float]
    """A function that gives the same figure from other years of the series."""
    exceedance_percent: float | None = None


@dataclass(frozen=True)
class SampleToCheck:
    """A yearly sample to run the shared checks on, with the headline value that rests on it."""

    sample: Sample
    seed: int = DEFAULT_SEED
    name: str = ""
    """The name of the station, duration or statistic, where the result does not make that plain."""
    headline: HeadlineValue | None = None

    def recompute_headline(self, **changes: Any) -> float | None:
        """Recompute the headline value with a changed selection, or return None if that fails."""
        try:
            return (
                self.headline.recompute(replace(self.sample.selection, **changes)) if self.headline else None
            )
        except RainbowError:
            return None
