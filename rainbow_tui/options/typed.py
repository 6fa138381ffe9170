"""Parse numbers and years as people type them. Each failure says what was expected."""

import re

from rainbow_tui.engine.errors import OptionError
from rainbow_tui.engine.yearly.series import MAX_YEARS
from rainbow_tui.files.text.typed_numbers import has_ambiguous_mark, parse_number

_YEARS = re.compile(r"(-?[0-9]{1,9})(?:-(-?[0-9]{1,9}))?")


def parse_typed_number(text: str) -> float:
    if "," in text and has_ambiguous_mark(text):
        raise OptionError(
            f"{text} can be read in two ways. Use a point for decimals, and no thousands separator."
        )
    value = parse_number(text)
    if value is None:
        raise OptionError(f"{text} is not a number." if text else "Type a number.")
    return value


def parse_typed_integer(text: str) -> int:
    value = parse_typed_number(text)
    if not value.is_integer() or abs(value) > 2**53:
        raise OptionError(f"{text} is not a whole number of at most 15 digits.")
    return int(value)


def parse_distinct_numbers(text: str) -> tuple[float, ...]:
    """Parse numbers separated by spaces, semicolons or commas. Refuse what may be a decimal comma."""
    parts = re.split(r"[\s;]+", re.sub(r",(?![0-9])", " ", text).strip())
    is_plain_list = len(parts) == 1 and parts[0].count(",") > 1 and ",0" not in parts[0].replace(",0.", "")
    if not is_plain_list and (unclear := next((part for part in parts if "," in part), None)):
        raise OptionError(
            f"Is {unclear} one number or two? Use a point for decimals and a space between numbers."
        )
    return tuple(dict.fromkeys(parse_typed_number(one) for part in parts for one in part.split(",") if one))


def parse_number_sequence(text: str) -> tuple[float, ...]:
    """Parse numbers, keeping repeats. If spaces separate them, a comma inside one is its decimal mark."""
    parts = re.split(r",?[\s;]+", text.strip(", ;"))
    return tuple(map(parse_typed_number, parts if len(parts) > 1 else parts[0].split(","))) if text else ()


def parse_year_ranges(text: str) -> tuple[int, ...]:
    """Parse a list of years such as `1961, 1970-1974`, or the word `none`."""
    if text.strip().lower() == "none":
        return ()
    years: set[int] = set()
    for part in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*[-–]\s*", "-", text))):
        match = _YEARS.fullmatch(part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
        if not 0 <= last - first < MAX_YEARS:
            raise OptionError(f"{part} is not a year, or a run of years such as 1970-1974.")
        years.update(range(first, last + 1))
    return tuple(sorted(years))
