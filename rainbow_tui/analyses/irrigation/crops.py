"""Describe a crop's stages and coefficients, and how it is irrigated. This module needs no numpy."""

import re

from rainbow_tui.engine.dated.periods import MONTH_LENGTHS, MONTH_NAMES, parse_month
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen

STAGES = ("initial", "development", "mid-season", "late")
_HIGHEST_KC = 2.0


@frozen()
class Crop:
    name: str
    stages: tuple[float, ...]
    """These are the lengths of STAGES, in whole days."""
    kc: tuple[float, ...]
    """These are the crop coefficients in the initial stage, in mid-season and at harvest."""
    month: int
    """The lengths were published for planting in this month."""
    region: str

    def __post_init__(self) -> None:
        if len(self.stages) != len(STAGES) or any(days < 1 or days != int(days) for days in self.stages):
            raise RainbowError(f"Give four stage lengths in whole days: {', '.join(STAGES)}.")
        if sum(self.stages) > 365:
            raise RainbowError(f"The stages add up to {sum(self.stages):g} days; the limit is 365.")
        if len(self.kc) != 3 or not all(0 < kc <= _HIGHEST_KC for kc in self.kc):
            raise RainbowError(
                f"Give three values of Kc, above 0 and at most {_HIGHEST_KC:g}: initial, mid-season and end."
            )


CROPS = {
    crop.name: crop
    for crop in (
        Crop("potato", (25, 30, 45, 30), (0.5, 1.15, 0.75), 5, "continental climate"),
        Crop("maize", (30, 40, 50, 30), (0.3, 1.2, 0.35), 4, "Spain, California"),
        Crop("wheat", (20, 25, 60, 30), (0.3, 1.15, 0.25), 3, "latitudes 35-45"),
        Crop("sorghum", (20, 35, 45, 30), (0.3, 1.05, 0.55), 3, "arid region"),
        Crop("millet", (15, 25, 40, 25), (0.3, 1.0, 0.3), 6, "Pakistan"),
        Crop("beans", (20, 30, 40, 20), (0.4, 1.15, 0.35), 5, "continental climate"),
        Crop("groundnut", (35, 45, 35, 25), (0.4, 1.15, 0.6), 5, "Mediterranean"),
        Crop("tomato", (30, 40, 45, 30), (0.6, 1.15, 0.8), 4, "Mediterranean"),
        Crop("onion", (15, 25, 70, 40), (0.7, 1.05, 0.75), 4, "Mediterranean"),
    )
}
"""The crops come from tables 11 and 12 of FAO Irrigation and Drainage Paper 56 (Allen et al. 1998)."""


@frozen()
class CropPractice:
    """This says how a crop is planted and watered. The defaults are those of annex 4 of Raes (2004)."""

    crop: Crop = CROPS["potato"]
    planting: tuple[int, int] | None = None
    """This is the month and day of planting. None means the first of the crop's month."""
    depth: float = 25.0
    """This is the gross depth of one application, in mm."""
    efficiency: float = 75.0
    """This percentage of an application stays in the root zone."""
    effective_rain: float = 100.0
    """This percentage of the rain enters the root zone."""

    def __post_init__(self) -> None:
        month, day = self.planting_day
        if not (1 <= month <= 12 and 1 <= day <= MONTH_LENGTHS[month - 1]) or (month, day) == (2, 29):
            raise RainbowError(f"Day {day} of month {month} is not a day that every year has.")
        if not 1 <= self.depth <= 500:
            raise RainbowError(f"The application depth must lie between 1 and 500 mm, not {self.depth:g}.")
        if not 10 <= self.efficiency <= 100:
            raise RainbowError(f"The efficiency is a percentage from 10 to 100, not {self.efficiency:g}.")
        if self.effective_rain and not 10 <= self.effective_rain <= 100:
            raise RainbowError(
                f"Effective rain is 0 or a percentage from 10 to 100, not {self.effective_rain:g}."
            )

    @property
    def planting_day(self) -> tuple[int, int]:
        return self.planting or (self.crop.month, 1)

    @property
    def net_depth(self) -> float:
        return self.depth * self.efficiency / 100


def parse_day(text: str) -> tuple[int, int]:
    """Parse `1may`, `May 1` or `2024-05-01` into month and day. Two bare numbers would be ambiguous."""
    for pattern in (
        r"(?P<day>\d{1,2})[ -]?(?P<month>[a-z]+)",
        r"(?P<month>[a-z]+)[ -]?(?P<day>\d{1,2})",
        r"\d{4}-(?P<month>\d\d)-(?P<day>\d\d)",
    ):
        if match := re.fullmatch(pattern, text.strip().lower()):
            return parse_month(match["month"]), int(match["day"])
    raise RainbowError(f"'{text}' is not a day of the year: write it as 1may or 15 December.")


def format_day(month: int, day: int) -> str:
    return f"{day} {MONTH_NAMES[month - 1][:3]}"
