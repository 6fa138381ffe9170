"""What the lines above a table say of its years and its station."""

import re
from collections.abc import Sequence

from rainbow_tui.files.cells.kinds import split_year
from rainbow_tui.files.cells.words import CODE_WORDS, STATION_WORDS, TIME_WORDS, fold, key, quantity_of

YEAR = r"(?<![\d.,/-])((?:1[6-9]|20)\d\d(?: ?[-/–] ?(?:\d\d){1,2})?)(?![.,/-]?\d)"
_NAMED_YEAR = rf"\b(?:{'|'.join(sorted(TIME_WORDS['year']))})\W*{YEAR}"
_SPAN = re.compile(r"(?<![\d.])((?:1[6-9]|20)\d\d) ?(?:[-–]|to|a|al|bis|s/d) ?((?:1[6-9]|20)\d\d)(?!\d)")
_CODE = re.compile(rf"\b(?:{'|'.join(sorted(CODE_WORDS))})\b[^:\d]{{0,14}}:? *([a-z]*\d[\w-]{{3,}})")
_NO_STATION = re.compile(r"\b(cont(inu\w+|d)?|suite|lanjutan|page|source|fuente|fonte|sumber|notes?|nota)\b")
_DURATION = re.compile(r"\b\d{1,3} ?-?(h|hrs?|hours?|horas?|heures?|jam|ore|min|days?|dias?|jours?)\b")
_UNTITLED = "first table"


def years_in(text: str) -> set[int]:
    """The years in a title. A span of several years is none."""
    found = re.findall(_NAMED_YEAR, fold(text)) or re.findall(YEAR, text)
    return {int(year) if year.isdecimal() else split_year(year) for year in found} - {0}


def span_in(titles: Sequence[str]) -> range:
    """The one run of years that they name, such as 1931-1973. Empty if there is none."""
    spans = {range(int(a), int(b) + 1) for title in titles for a, b in _SPAN.findall(fold(title))}
    return spans.pop() if len(spans) == 1 else range(0)


def without_year(title: str, year: str) -> str:
    words = re.sub(YEAR, lambda match: "" if years_in(match[0]) == {int(year)} else match[0], title).split()
    return " ".join(word for word in words if key(word) not in TIME_WORDS["year"])


def table_labels(groups: Sequence[Sequence[str]]) -> list[str]:
    """The station or variable of each table, from its titles. One that names none goes on from the last."""
    plain = [[title for title in titles if _may_name(title)] for titles in groups]
    titled = [{key(title) for title in titles} for titles in plain if titles]
    common = set.intersection(*titled) if len(titled) > 1 else set()
    codes = [next((code for title in titles for code in _CODE.findall(fold(title))), "") for titles in groups]
    spoken = [next((t for t in titles[::-1] if quantity_of(t) != "unknown"), "") for titles in plain]
    later = [title for titles in groups[1:] for title in titles]
    # A station that is named only at the top is that of all the tables.
    one_station = any(map(_named_station, groups[0])) and not any([*codes[1:], *map(_named_station, later)])
    if one_station and len(set(map(key, filter(None, spoken)))) == len(groups) > 1:
        return spoken
    # A code outranks a name: one gauge may be spelled in two ways, and two gauges in one.
    by_code: dict[str, str] = {}
    labels = [_UNTITLED]
    for titles, words, code in zip(groups, plain, codes, strict=True):
        named = [name for title in titles if (name := _named_station(title))]
        label = [*named, *(title for title in words[::-1] if key(title) not in common), labels[-1]][0]
        if code and code not in fold(label):
            label = by_code.setdefault(code, f"{named[0]} ({code.upper()})" if named else code.upper())
        labels.append(label)
    return labels[1:]


def _may_name(title: str) -> bool:
    numbered = re.search(r"\d", _DURATION.sub("", fold(title)))
    return bool(key(title)) and not numbered and not _NO_STATION.search(fold(title))


def _named_station(title: str) -> str:
    """What follows the word `station`, up to the next item on the line."""
    word = next((word for word in re.finditer(r"\w+", title) if fold(word[0]) in STATION_WORDS), None)
    rest = re.sub(r"^[^:]{0,12}:", "", title[word.end() :]) if word else ""
    return re.split(r"[,;]| \S+ ?:| page\b", rest.strip(), flags=re.IGNORECASE)[0]
