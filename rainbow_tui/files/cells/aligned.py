"""Text whose columns are kept apart by spaces. A blank cell shows only by where the others stand."""

import re
from collections.abc import Iterator
from statistics import median_low

from rainbow_tui.files.cells.date_forms import Span
from rainbow_tui.files.cells.kinds import kind_of
from rainbow_tui.files.cells.words import is_comment

_WORDS = re.compile(r'"[^"]*"|\S+(?:(?<=\d) [AP]M\b| [(\[][^()\[\]]{1,20}[)\]])?')
_PHRASES = re.compile(r"\S+(?: \S+)*")
_SAMPLED_LINES = 600


def aligned_rows(lines: list[str]) -> Iterator[list[str]]:
    sample = [line.expandtabs() for line in lines[:: max(1, len(lines) // _SAMPLED_LINES)]]
    sample = [line for line in sample if _is_data(line)]
    pattern = _PHRASES if sample and all(map(_has_wide_gaps, sample)) else _WORDS
    fields = _fields([[match.span() for match in pattern.finditer(line)] for line in sample])
    for line in lines:
        line = re.sub(r"^(\s*)#", r"\1 ", line) if _is_heading_comment(line) else line.expandtabs()
        cells = pattern.findall(line)
        if is_comment(line):
            cells = [line]
        elif len(cells) != len(fields) or (cells and not cells[-1][-1].isdigit()):
            cells = _irregular(line, pattern, fields)
        yield [cell.strip('"') for cell in cells] if '"' in line else cells


def _is_heading_comment(line: str) -> bool:
    return line.startswith("#") and bool(re.match(r"#\s*(year|date|yyyy)\w*\s+[^\s:=]", line, re.IGNORECASE))


def _is_data(line: str) -> bool:
    kinds = [kind_of(word) for word in line.split()]
    figures = sum(kind in ("number", "date", "time") for kind in kinds)
    return figures > 0 and not is_comment(line) and kinds.count("text") <= figures + 1 and ":" not in line[:9]


def _has_wide_gaps(line: str) -> bool:
    """Whether single spaces lie only inside cells, as in `San Juan  1971  800`."""
    phrases = _PHRASES.findall(line)
    return len(phrases) > 1 and all(
        kind_of(phrase) == "date" or not any(kind_of(word) == "number" for word in phrase.split())
        for phrase in phrases
        if " " in phrase
    )


def _fields(spans: list[list[Span]]) -> list[Span]:
    """Where the columns stand, going by the fullest lines. Empty if the lines are not aligned."""
    figures = [line for line in spans if len(line) > 1]
    for count in sorted({len(line) for line in figures}, reverse=True)[:5]:
        full = [line for line in figures if len(line) == count]
        fields = [
            (median_low(a for a, _ in column), median_low(b for _, b in column))
            for column in zip(*full, strict=True)
        ]
        edges = [{field[side] for field in fields} for side in (0, 1)]
        in_line = [
            all(a in edges[0] or b in edges[1] or b - 1 in edges[1] for a, b in line) for line in figures
        ]
        if sum(in_line) >= 0.9 * len(figures):
            return fields
    return []


def _irregular(line: str, pattern: re.Pattern[str], fields: list[Span]) -> list[str]:
    """The cells of a title, of a heading, or of a line with blanks."""
    words = list(_WORDS.finditer(line))
    if not fields or len(words) > 4 * len(fields) + 4:
        return pattern.findall(line)
    if not _is_data(line):
        phrases = _PHRASES.findall(line)
        if 2 * len(phrases) <= len(fields) < len(words):
            return phrases
        for found in (phrases, [word[0] for word in words]):
            if len(found) == len(fields):
                return found
    cells = [""] * len(fields)
    for word in words:
        start, stop = word.span()
        nearest = max(range(len(fields)), key=lambda k: min(stop, fields[k][1]) - max(start, fields[k][0]))
        if start > fields[-1][1] and cells[-1]:
            cells.append(word[0])
        elif cells[nearest] and kind_of(word[0]) == kind_of(cells[nearest]) == "number":
            # Two numbers in one column: this line is not aligned with the others.
            return [word[0] for word in words]
        else:
            cells[nearest] = f"{cells[nearest]} {word[0]}".lstrip()
    return cells
