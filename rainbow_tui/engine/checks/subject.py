"""What the checks are given: a yearly sample, and the answer that rests on it. Plain Python."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import DEFAULT_SEED, Selection
from rainbow_tui.engine.yearly.selection import Sample


@dataclass(frozen=True)
class LeadingValue:
    """The figure that a result opens with. With it, a check can say how much a fault matters."""

    name: str
    """Such as `100-year value`."""
    value: float
    recompute: Callable[[Selection], float]
    """Gives the same figure from other years of the series."""
    exceedance_percent: float | None = None


@dataclass(frozen=True)
class SampleToCheck:
    sample: Sample
    seed: int = DEFAULT_SEED
    name: str = ""
    """Of the station, duration or statistic, where the result does not make that plain."""
    leading: LeadingValue | None = None

    def leading_with(self, **changes: Any) -> float | None:
        """Recompute the leading value with a changed selection. None if that gives no result."""
        try:
            return self.leading.recompute(replace(self.sample.selection, **changes)) if self.leading else None
        except RainbowError:
            return None
