"""Read units as they are written in headings, and tell what they say about the values."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.periods import DAY, HOUR
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.words import fold_text

T = TypeVar("T")

_NAMES = {
    "mm": r"mm|mill?imet(?:re|er|ro)s?",
    "cm": r"cm|centimet(?:re|er|ro)s?",
    "in": r"in|inch|inches|pouces?|pulgadas?|polegadas?",
    "m3/s": r"m\^?3 ?[/_p]? ?(?:s|se[cg]|d(?:e?t|etik))|m3 ?s-1|cumecs?|cms",
    "cfs": r"cfs|cusecs?|ft\^?3 ?/ ?s|cubic feet per second",
    "l/s": r"l/s",
    "l/s/ha": r"l ?/ ?\(?s[ /.*·]*ha\)?",
    "mm/min": r"mm ?/ ?min",
    "m": r"m|met(?:re|er|ro)s?",
    "ft": r"ft|feet",
    "°C": r"°c|deg ?c|c",
}
_SCALES = {
    Fraction(1, 10): r"0[.,]1|1/10|tenths?(?: of)?(?: an?)?",
    Fraction(1, 100): r"0[.,]01|1/100|hundredths?(?: of)?(?: an?)?",
}
_RATES = {
    DAY: "day|d|jour|j|dia|hari|tag|giorno",
    HOUR: "hour|hr|h|heure|hora|jam|ora",
    0: "month|mois|mes|bulan|monat|mese|year|yr|an|ano|tahun|jahr|anno",
}
_UNIT = re.compile(
    rf"(?:(?:in|en|em) )?({'|'.join(_SCALES.values())})? ?({'|'.join(_NAMES.values())})"
    rf"(?:(?: ?/ ?| per |[ _])({'|'.join(_RATES.values())})(?:-1)?)?\.?"
)


@frozen()
class Unit:
    name: str = ""
    scale: Fraction = Fraction(1)
    """A value of 1 in the file is this much of `name`."""
    per: int = 0
    """For a rate, this is the length of its period in minutes."""

    @property
    def label(self) -> str:
        return self.name + {DAY: "/day", HOUR: "/h", 0: ""}[self.per]

    @property
    def label_with_scale(self) -> str:
        return self.label if self.scale == 1 else f"{float(self.scale):g} {self.label}"

    @property
    def quantity(self) -> Quantity:
        """Return what the unit suggests is measured, such as flow for m3/s and rain for mm."""
        if self.name in ("m3/s", "cfs", "l/s"):
            return "flow"
        if self.name in ("mm", "in", "mm/min", "l/s/ha"):
            return "rain"
        return "other" if self.name == "°C" else "unknown"


def parse_known_unit(text: str) -> Unit | None:
    match = _UNIT.fullmatch(fold_text(text).strip("()[] "))
    if not match:
        return None
    scale, name, per = match.groups("")
    return Unit(
        _key_for(name, _NAMES, ""),
        _key_for(scale, _SCALES, Fraction(1)),
        _key_for(per, _RATES, 0),
    )


def _key_for(text: str, patterns: dict[T, str], default: T) -> T:
    """Return the key of the first regular expression that matches the whole text, or the default."""
    return next((meaning for meaning, pattern in patterns.items() if re.fullmatch(pattern, text)), default)


def parse_unit(text: str) -> Unit:
    """Read any text as a unit with an optional scale, keeping an unknown unit as it is written."""
    scaled = re.fullmatch(r"(\d{1,3}(?:[.,]\d{1,6})?) ?(\D+)", text.strip(), re.ASCII)
    if scaled and (unit := parse_known_unit(scaled[2])) and (scale := Fraction(scaled[1].replace(",", "."))):
        return replace(unit, scale=scale)
    return parse_known_unit(text) or Unit(text.strip())


@lru_cache(maxsize=256)
def find_unit(text: str, any_brackets: bool = False) -> Unit | None:
    """Find the unit in a heading or a title, in brackets or as its last words."""
    # A logger adds its serial number, as (S/N: 1009).
    text = re.sub(r" ?\([^()]*S/N[^()]*\)", "", text[:300].replace("（", "(").replace("）", ")"))
    brackets = re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)
    endings = [text[gap.end() :] for gap in re.finditer(r"^|[ _,:]|\.(?!\d)", text)]
    for candidate in (*brackets, *(ending for ending in endings if len(ending) > 1)):
        if unit := parse_known_unit(candidate):
            return unit
    # Other words in brackets may be a place or a remark.
    may_be_unit = brackets and (text.startswith("Value (") or re.search(r"[/%°^]|m[23²³]", brackets[-1]))
    return Unit(brackets[-1].strip()) if any_brackets and may_be_unit else None
