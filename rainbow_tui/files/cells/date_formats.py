"""Find where the year, month, day and time stand in a date whose digits are all written as 0."""

import re
from functools import lru_cache

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.words import MONTHS

ByteRange = tuple[int, int]

_TIME = re.compile(
    r"(?:t|[ ,_:]{1,3})(?P<hour>00?)[:h](?P<minute>00)(?::(?P<second>00)(?:[.,]0+)?)?"
    r" ?(?P<half>[ap])?(?(half)\.?m\.?)"
    r" ?(?:z|utc|gmt|[a-z]{1,2}[sd]?t)? ?(?:(?P<sign>[+-])(?P<zone_hour>00)(?::?(?P<zone_minute>00))?)? *$"
)
_FILLER_WORDS = re.compile(r"de|del|of|st|nd|rd|th|er|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_COMPACT_SPANS = {"year": (0, 4), "month": (4, 6), "day": (6, 8), "hour": (8, 10), "minute": (10, 12)}
_FIELD_ORDERS = {
    (False, "4ss"): ("year", "month", "day"),
    (False, "ss4"): ("first", "second_field", "year"),
    (False, "sss"): ("first", "second_field", "short_year"),
    (False, "4s"): ("year", "month"),
    (False, "43"): ("year", "day_of_year"),
    (False, "s4"): ("month", "year"),
    (False, "44"): ("year", "next_year"),
    (False, "4"): ("year",),
    (True, "s4"): ("day", "year"),
    (True, "ss"): ("day", "short_year"),
    (True, "4s"): ("year", "day"),
    (True, "4"): ("year",),
    (True, "s"): ("short_year",),
}
"""This maps whether the month is a word, and the lengths of the numbers (s is short), to their meanings."""


@frozen()
class DateFormat:
    """The position of each part of a date and time within its text."""

    spans: dict[str, ByteRange]
    """The keys `first` and `second_field` are the day and the month, in an order that the column settles."""
    month: int = 0
    am_pm: str = ""
    """This is `a` or `p` on a twelve-hour clock."""
    zone_sign: int = 0


@lru_cache(maxsize=4096)
def detect_date_format(shape: str) -> DateFormat | None:
    """Return the format of a date pattern such as `00/00/0000`, in lower case and unaccented, or None."""
    clock = _TIME.search(shape)
    date = shape[: clock.start()] if clock else shape
    date = re.sub("(?<=^0000)m(?=00?$)|[年月日]", "-", date)
    if not re.fullmatch(r"[0a-z ,./_-]+", date):
        return None
    words = [word for word in re.findall("[a-z]+", date) if not _FILLER_WORDS.fullmatch(word)]
    if len(words) > 1 or (words and words[0] not in MONTHS):
        return None
    month = MONTHS[words[0]] if words else 0
    runs = [match.span() for match in re.finditer("0+", date)]
    lengths = [stop - start for start, stop in runs]
    if not month and len(runs) == 1 and lengths[0] in (6, 8, 10, 12, 14):
        offset = runs[0][0]
        spans = {name: (offset + a, offset + b) for name, (a, b) in _COMPACT_SPANS.items() if b <= lengths[0]}
    elif names := _FIELD_ORDERS.get((month > 0, "".join("s" if n <= 2 else str(min(n, 9)) for n in lengths))):
        if not month and len(runs) < 3 and re.search("0[ ,]+0", date):
            return None
        if not month and len(runs) == 3 and len(set(re.findall("0([^0]+)(?=0)", date))) > 1:
            return None
        spans = dict(zip(names, runs, strict=True))
    else:
        return None
    if not clock:
        return DateFormat(spans, month)
    spans |= {name: clock.span(name) for name, text in clock.groupdict().items() if text and text[0] == "0"}
    return DateFormat(spans, month, clock["half"] or "", {"+": 1, "-": -1, None: 0}[clock["sign"]])
