"""Hold what a user asks of a design storm, and refuse what no storm can be."""

import math

from rainbow_tui.analyses.idf.shapes import SHORTEST_INFERRED
from rainbow_tui.engine.dated.periods import DAY, HOUR, duration_label, duration_text
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy

MAX_LENGTH = 10 * DAY
MAX_BLOCKS = MAX_LENGTH // SHORTEST_INFERRED
# The curves of the areal reduction end at 400 square miles.
MAX_AREA = 1000
UPLIFT_LIMITS = (-50, 200)

_USUAL_BLOCKS = (10, 5, 15, 30, *(hours * HOUR for hours in (1, 2, 3, 6, 12, 24)))
_USUAL_BLOCK_COUNT = 144
_SHORT_STORM = 30


@frozen()
class StormRequest:
    """Lengths of time are in minutes."""

    return_period: float
    length: int
    block: int | None = None
    """None means a block that suits the length and the gauge."""
    peak_percent: float = 50.0
    area: float | None = None
    """This is the area of the catchment in km². None means the rain at a point."""
    uplift_percent: float = 0.0

    def __post_init__(self) -> None:
        if self.length > MAX_LENGTH:
            raise RainbowError(
                f"A storm may last {duration_text(MAX_LENGTH)} at most, not {duration_text(self.length)}."
            )
        if self.block and self.length % self.block:
            raise self._uneven_blocks_error(self.block)
        if self.block and (count := self.length // self.block) > MAX_BLOCKS:
            raise RainbowError(
                f"A storm may have {MAX_BLOCKS:,} blocks, not {count:,}. Lengthen " + remedy("block") + "."
            )
        if not 0 <= self.peak_percent <= 100:
            raise RainbowError(f"The peak lies at 0 to 100 % of the storm, not at {self.peak_percent:g} %.")
        if self.area is not None and not 0 < self.area <= MAX_AREA:
            raise RainbowError(
                f"The areal reduction holds for areas above 0 and up to {MAX_AREA:,} km², not {self.area:g}."
            )
        low, high = UPLIFT_LIMITS
        if not low <= self.uplift_percent <= high:
            raise RainbowError(
                f"The uplift must lie between {low} and {high} %, not {self.uplift_percent:g}."
            )

    def _uneven_blocks_error(self, block: int) -> RainbowError:
        storm, blocks = duration_text(self.length), duration_label(block)
        return RainbowError(
            f"A storm of {storm} is no whole number of {blocks} blocks. Change "
            + remedy("length")
            + " or "
            + remedy("block")
            + "."
        )

    @property
    def areal_factor(self) -> float:
        """The mean depth over the area as a share of that at a point.

        This is Leclerc and Schaake's (1972) fit to the curves of the US Weather Bureau's Technical Paper 29.
        """
        # The curves start at 30 minutes, and their unit is the square mile.
        hours, square_miles = max(self.length / HOUR, 0.5), (self.area or 0) / 2.59
        return 1 - math.exp(-1.1 * hours**0.25) * (1 - math.exp(-0.01 * square_miles))

    @property
    def depth_factor(self) -> float:
        """The factor that the area and the uplift together apply to the depth at a point."""
        return self.areal_factor * (1 + self.uplift_percent / 100)

    def block_for(self, step: int) -> int:
        """Return the block that was asked for, or else a usual one that is a whole number of these steps."""
        if self.block:
            return self.block
        usual = (SHORTEST_INFERRED, *_USUAL_BLOCKS) if self.length <= _SHORT_STORM else _USUAL_BLOCKS
        dividing = [each for each in (*usual, step) if self.length % each == 0 and each % step == 0]
        if not dividing:
            raise self._uneven_blocks_error(step)
        return next((each for each in dividing if self.length <= each * _USUAL_BLOCK_COUNT), max(dividing))
