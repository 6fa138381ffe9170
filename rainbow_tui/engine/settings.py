"""Hold every choice that a user makes about an analysis. This needs no numpy, for files and menus."""

import math
from dataclasses import field, replace
from typing import Literal

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import FloodSettings
from rainbow_tui.engine.frozen import frozen

Tail = Literal["high", "low"]
Part = Literal["whole", "first", "second"]

RECOMMENDED = "recommended"
"""This stands in for a distribution, and names the method behind the design values."""
DEFAULT_SEED = 1996
MIN_RESAMPLES = 100
MAX_RESAMPLES = 100_000
MAX_RETURN_PERIOD = 1_000_000
MAX_PROBABILITIES = 200


@frozen()
class Selection:
    """This says which years and values of a series take part in an analysis."""

    from_year: int | None = None
    to_year: int | None = None
    exclude: tuple[int, ...] = ()
    nil: float | Literal["off"] | None = None
    """Values up to this count as nothing. None means 0 or a negligible amount, or off if any is negative."""
    split_year: int | None = None
    """This is the last year of the first of two periods."""
    part: Part = "whole"

    def __post_init__(self) -> None:
        if self.from_year is not None and self.to_year is not None and self.from_year > self.to_year:
            raise RainbowError(f"The period starts in {self.from_year}, after its end in {self.to_year}.")
        if self.nil not in (None, "off") and not _is_finite(self.nil):
            raise RainbowError(f"The nil value must be a number or 'off', not {self.nil}.")
        if self.part not in ("whole", "first", "second"):
            raise RainbowError(f"The period must be whole, first or second, not {self.part}.")

    @property
    def bounds(self) -> tuple[float, float]:
        """Return the first and last year that may take part, whatever the series. An open end is infinite."""
        first = -math.inf if self.from_year is None else self.from_year
        last = math.inf if self.to_year is None else self.to_year
        if self.split_year is not None and self.part == "first":
            last = min(last, self.split_year)
        if self.split_year is not None and self.part == "second":
            first = max(first, self.split_year + 1)
        return first, last


@frozen()
class Model:
    """This names a model to fit, by its distribution, method, transformation and plotting position."""

    distribution: str | None = None
    """This may be RECOMMENDED. None means the normal, or Gumbel for a series derived as maxima."""
    method: str | None = None
    """None means the distribution's default estimator."""
    transform: str = "none"
    constant: float = 0.0
    position: str = "weibull"
    boxcox_lambda: float | None = None
    """None means the λ that makes the skewness zero."""
    group_size: int = 5
    """Lieblein's order statistics cut the record into groups of this many years."""

    def __post_init__(self) -> None:
        if not _is_finite(self.constant) or abs(self.constant) > 1e30:
            raise RainbowError(f"The constant must be an ordinary number, not {self.constant}.")
        if self.boxcox_lambda is not None and not -5 <= self.boxcox_lambda <= 5:
            raise RainbowError(f"Box-Cox λ must lie between -5 and 5, not {self.boxcox_lambda:g}.")
        if self.group_size not in (5, 6):
            raise RainbowError(f"Order statistics use groups of 5 or 6, not {self.group_size}.")

    @property
    def is_recommended(self) -> bool:
        return self.distribution == RECOMMENDED

    @property
    def is_named(self) -> bool:
        """Return whether the user chose the model's distribution, method or transformation."""
        return bool(self.distribution or self.method or self.transform != "none")


@frozen()
class Request:
    """This says which estimates are wanted, and how their uncertainty is simulated."""

    exceedance: tuple[float, ...] = ()
    """These are in percent, whatever the tail. With no return periods either, a default list is used."""
    return_periods: tuple[float, ...] = ()
    """These are in years, on the side of `tail`."""
    tail: Tail | None = None
    """None means low for minima and otherwise high, which an analysis fills in."""
    confidence: float = 95.0
    resamples: int = 1000
    """With 0 there are no intervals and no corrected tests."""
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        rarest = 100 / MAX_RETURN_PERIOD
        for percent in self.exceedance:
            if not rarest <= percent <= 100 - rarest:
                raise RainbowError(
                    f"A probability must lie between {rarest:g} and {100 - rarest:g} %, not {percent:g}."
                )
        for period in self.return_periods:
            if not 1 < period <= MAX_RETURN_PERIOD:
                raise RainbowError(
                    f"A return period must be above 1 and at most {MAX_RETURN_PERIOD:,} years, "
                    f"not {period:g}."
                )
        if len(self.exceedance) + len(self.return_periods) > MAX_PROBABILITIES:
            raise RainbowError(f"At most {MAX_PROBABILITIES} probabilities can be asked at once.")
        if self.tail not in (None, "high", "low"):
            raise RainbowError(f"The tail must be high or low, not {self.tail}.")
        if not 50 <= self.confidence <= 99.9:
            raise RainbowError(f"The confidence must lie between 50 and 99.9 %, not {self.confidence:g}.")
        if self.resamples and not MIN_RESAMPLES <= self.resamples <= MAX_RESAMPLES:
            raise RainbowError(
                f"Resamples must be 0, or {MIN_RESAMPLES} to {MAX_RESAMPLES:,}, not {self.resamples}."
            )
        if self.seed < 0:
            raise RainbowError(f"The seed must be 0 or more, not {self.seed}.")

    def with_defaults(
        self, *, exceedance: tuple[float, ...] = (), return_periods: tuple[float, ...] = ()
    ) -> "Request":
        """Fill in these probabilities, unless the request names its own."""
        if self.exceedance or self.return_periods:
            return self
        return replace(self, exceedance=exceedance, return_periods=return_periods)


@frozen()
class Settings:
    selection: Selection = field(default_factory=Selection)
    model: Model = field(default_factory=Model)
    request: Request = field(default_factory=Request)
    flood: FloodSettings | None = None


def _is_finite(value: object) -> bool:
    return isinstance(value, int | float) and math.isfinite(value)
