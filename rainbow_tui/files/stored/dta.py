"""Read and write RAINBOW's own data file: a header, the first year, the last year, then one value a line.

The layout is that of annex 5 of Raes (2004).
"""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.files.text.decoding import decode_text
from rainbow_tui.files.text.typed_numbers import (
    DECIMAL_MARKS,
    MISSING_CODE,
    detect_decimal_mark,
    has_ambiguous_mark,
    is_missing_word,
    parse_number,
)

MAX_DTA_BYTES = 2_000_000
MAX_YEAR = 99_999
DESCRIPTION_WIDTH = 28
DEFAULT_CODES = ("1", "0", "3", "1", "0")

_MAX_LINE_LENGTH = 1000
# DOS ends a file with Ctrl-Z, and may pad it.
_END_OF_FILE = "\x1a\x00 \t\r\n"
_HEADER_CODE = re.compile(r"-?\d{1,3}", re.ASCII)
_STATA_SIGNATURE = re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01")
_OTHER_MISSING_CODES = {-99.0, -99.9, -99.99, -999.9, -999.99, -9999.0, -9999.9, -99999.0}

_Line = tuple[int, str]

_CODE_KEPT = NoticeType(
    "missing_code_kept",
    "grave",
    "A probable missing code was read as a value",
    "The value of {years} looks like a code for a missing year, but was read as a number. In a .DTA file a "
    "missing year is -999.",
)
_HEADER_UNREAD = NoticeType(
    "header_read_as_description",
    "caution",
    "All of the first line was read as the description",
    "The first line does not end in five codes, a constant and a nil value, so all of it was read as the "
    "description.",
)
_POINT_ASSUMED = NoticeType(
    "decimal_point_assumed",
    "caution",
    "A point was read as a decimal point, not as grouping thousands",
    "The point in {value} on line {line} was read as a decimal point.",
)


@frozen()
class DtaHeader:
    description: str = ""
    codes: tuple[str, ...] = DEFAULT_CODES
    """These are the original's five choices. Only the defaults are documented, so none is interpreted."""
    constant: float = 0.0
    nil: float = 0.0


def has_dta_suffix(name: str) -> bool:
    return name.lower().endswith(".dta")


def looks_like_dta(data: bytes) -> bool:
    """Say whether bytes are a .DTA file's: they have the header's codes, or a value for each of the years."""
    if len(data) > MAX_DTA_BYTES:
        return False
    lines = _numbered_lines(decode_text(data[:4096]))
    if len(lines) < 3 or (first := _parse_year(lines[1])) is None or (last := _parse_year(lines[2])) is None:
        return False
    if _parse_coded_header(lines[0][1]):
        return True
    return 1500 <= first < last <= 2500 and len(_numbered_lines(decode_text(data))) == last - first + 4


def parse_dta(
    data: bytes, name: str, missing: Collection[str] = (), decimal: str | None = None
) -> tuple[DtaHeader, Series]:
    """Parse a .DTA file. `missing` are codes besides -999, and `decimal`, point or comma, settles 1,234."""
    title, first_year, lines = _split_sections(_decode_dta(data, name), name)
    header = parse_header(title)
    values, warnings = _parse_values(lines, name, missing, decimal)
    try:
        series = Series(first_year, values, header.description)
    except RainbowError as error:
        raise RainbowError(f"{name}: {error}") from error
    if odd := [year for year, value in series.observed if value in _OTHER_MISSING_CODES]:
        warnings.append(_CODE_KEPT(years=format_year_ranges(odd)))
    if not _parse_coded_header(title) and re.search(r"(\s-?\d[\d.,]{0,4}){5}\s*$", title):
        warnings.append(_HEADER_UNREAD())
    return header, replace(series, warnings=tuple(warnings))


def parse_header(line: str) -> DtaHeader:
    """Parse the first line of a .DTA file. A line without the codes is all description."""
    return _parse_coded_header(line) or DtaHeader(line.strip())


def format_header(header: DtaHeader) -> str:
    """Write a .DTA header, cutting its description to the original's width and to characters that survive."""
    description = " ".join("".join(c if c.isprintable() else " " for c in header.description).split())
    short = description[:DESCRIPTION_WIDTH]
    if decode_text(short.encode("cp1252", errors="replace")) != short:
        letters = (c for c in unicodedata.normalize("NFKD", description) if not unicodedata.combining(c))
        short = "".join(letters).encode("ascii", errors="replace").decode()[:DESCRIPTION_WIDTH]
    numbers = " ".join((*header.codes, repr(float(header.constant)), repr(float(header.nil))))
    return f"{short:<{DESCRIPTION_WIDTH}} {numbers}"


def format_dta(header: DtaHeader, series: Series) -> bytes:
    """Return the bytes of a .DTA file, or raise an error if the format cannot hold the series."""
    if not series.values:
        raise RainbowError("There are no years to save.")
    if max(abs(series.first_year), abs(series.last_year)) > MAX_YEAR:
        raise RainbowError(f"A .DTA file holds years up to {MAX_YEAR}, not {series.last_year}.")
    if clashes := [year for year, value in series.observed if value == MISSING_CODE]:
        raise RainbowError(
            f"The value of {format_year_ranges(clashes)} is -999, which in a .DTA file marks a missing year. "
            "Change it, or leave the year empty."
        )
    # Beside 1.234, a bare 500 would suggest a point that groups thousands.
    whole = all(value.is_integer() for _, value in series.observed)
    values = ("-999" if v is None else repr(v).removesuffix(".0" if whole else "") for v in series.values)
    lines = (format_header(header), str(series.first_year), str(series.last_year), *values)
    return "".join(f"{line}\r\n" for line in lines).encode("cp1252")


def _decode_dta(data: bytes, name: str) -> str:
    """Decode a .DTA file to text, refusing a Stata file, a binary one or one that is too large."""
    if _STATA_SIGNATURE.match(data):
        raise RainbowError(f"{name} is a Stata data set, not a RAINBOW file. Export it from Stata as CSV.")
    if len(data) > MAX_DTA_BYTES:
        raise RainbowError(
            f"{name} is not a RAINBOW file, or is past the limit of {MAX_DTA_BYTES // 10**6} MB for one."
        )
    text = decode_text(data).rstrip(_END_OF_FILE)
    if "\x00" in text:
        raise RainbowError(f"{name} is not a RAINBOW file: it holds binary data, not text.")
    return text


def _numbered_lines(text: str) -> list[_Line]:
    """Return the lines that are not blank, with their numbers, less the padding that a spreadsheet adds."""
    lines = re.split("\r\n|\n|\r", text.rstrip(_END_OF_FILE))
    bare = ((number, line.rstrip().rstrip(",;\t ")) for number, line in enumerate(lines, 1))
    return [(number, line) for number, line in bare if line]


def _split_sections(text: str, name: str) -> tuple[str, int, list[_Line]]:
    """Split and check a .DTA file's text, returning the header line, the first year and each year's line."""
    lines = _numbered_lines(text)
    if not lines:
        raise RainbowError(f"{name} is empty.")
    for number, line in lines:
        if len(line) > _MAX_LINE_LENGTH:
            raise RainbowError(
                f"{name} is not a RAINBOW file: line {number} has over {_MAX_LINE_LENGTH} characters."
            )
    if _has_no_header(lines):
        lines.insert(0, (0, ""))
    if len(lines) < 3:
        raise RainbowError(f"{name} is not a RAINBOW file: it ends before the first and the last year.")
    first, last = _parse_year(lines[1]), _parse_year(lines[2])
    if first is None or last is None:
        (number, line), which = (lines[1], "first") if first is None else (lines[2], "last")
        raise RainbowError(
            f"{name} is not a RAINBOW file: line {number} should hold the {which} year, "
            f"not {_quote_briefly(line)}."
        )
    if last < first:
        raise RainbowError(f"In {name} the last year, {last}, comes before the first, {first}.")
    years, count = last - first + 1, len(lines) - 3
    if count != years:
        advice = "Write -999 for each missing year, or correct" if count < years else "Correct"
        raise RainbowError(
            f"{name} has {count} value{'' if count == 1 else 's'} "
            f"for the {years} year{'' if years == 1 else 's'} {first}-{last}. "
            f"{advice} the years on lines {lines[1][0]} and {lines[2][0]}."
        )
    return lines[0][1], first, lines[3:]


def _has_no_header(lines: list[_Line]) -> bool:
    if len(lines) < 2 or (first := _parse_year(lines[0])) is None or (last := _parse_year(lines[1])) is None:
        return False
    return len(lines) == last - first + 3


def _parse_year(line: _Line) -> int | None:
    value = parse_number(line[1])
    return int(value) if value is not None and value.is_integer() and abs(value) <= MAX_YEAR else None


def _parse_coded_header(line: str) -> DtaHeader | None:
    """Parse a header whose seven numbers start at position 29 or end a hand-typed line, or return None."""
    line = line.removeprefix('"').removesuffix('"') if line.startswith('"') and line.endswith('"') else line
    words = line.rsplit(maxsplit=7)
    for description, numbers in (
        (line[:DESCRIPTION_WIDTH], line[DESCRIPTION_WIDTH:].split()),
        ("".join(words[:-7]), words[-7:]),
    ):
        if len(numbers) == 7 and all(_HEADER_CODE.fullmatch(code) for code in numbers[:5]):
            constant, nil = (parse_number(text.replace(",", ".")) for text in numbers[5:])
            if constant is not None and nil is not None:
                return DtaHeader(description.strip(), tuple(numbers[:5]), constant, nil)
    return None


def _parse_values(
    lines: list[_Line], name: str, missing: Collection[str], decimal: str | None
) -> tuple[tuple[float | None, ...], list[Notice]]:
    """Parse one value a line, with None for a missing year, and warn if the decimal mark was assumed."""
    warnings = []
    decimal = DECIMAL_MARKS[decimal] if decimal else detect_decimal_mark(text for _, text in lines)
    if decimal is None:
        number, text = next(line for line in lines if has_ambiguous_mark(line[1]))
        if any("," in text for _, text in lines):
            raise AmbiguousInputError(
                f"In {name}, {_quote_briefly(text)} on line {number} could be a decimal number or over a "
                "thousand. Say which mark is the decimal one, or write the values without grouping "
                "thousands.",
                "decimal",
                tuple(DECIMAL_MARKS),
            )
        warnings.append(_POINT_ASSUMED(value=_quote_briefly(text), line=number))
    words = {code.strip().lower() for code in missing}
    codes = {MISSING_CODE, *(parse_number(code) for code in missing)}
    values: list[float | None] = []
    for number, text in lines:
        value = parse_number(text, decimal or ".")
        if value is None and not is_missing_word(text) and text.strip().lower() not in words:
            raise RainbowError(
                f"Line {number} of {name} should hold one number, or -999 for a missing year, "
                f"not {_quote_briefly(text)}."
            )
        values.append(None if value in codes else value)
    return tuple(values), warnings


def _quote_briefly(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= 30 else f"{text[:30]}...")
