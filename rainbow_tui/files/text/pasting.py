"""Read text that was copied from a spreadsheet: a column, a row, or years with their values."""

import itertools
import re
from collections.abc import Mapping, Sequence

from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.yearly.series import MAX_YEARS, fill_years
from rainbow_tui.files.text.typed_numbers import (
    MISSING_CODE,
    detect_decimal_mark,
    has_ambiguous_mark,
    is_missing_word,
    parse_number,
)

MAX_PASTE_CHARACTERS = 500_000
MAX_PASTE_CELLS = 25_000

_MAX_COLUMNS = 40

_Rows = list[list[str]]


@frozen()
class PastedValues:
    values: tuple[float | None, ...]
    years: tuple[int, ...] = ()
    """There is one for each value, if the text names them."""
    skipped: tuple[str, ...] = ()
    """These are the headings, and closing rows such as an average."""


def parse_paste(text: str, answers: Mapping[str, int] | None = None) -> PastedValues:
    """Read pasted values and years. After an AmbiguousInputError, pass the answer's index by its `option`."""
    answers = answers or {}
    if len(text) > MAX_PASTE_CHARACTERS:
        raise RainbowError(
            f"A paste is limited to {MAX_PASTE_CHARACTERS:,} characters. Import the file instead."
        )
    rows = _split_into_cells(re.split("\r\n|\n|\r", text.removeprefix("\ufeff").rstrip("\r\n ")), answers)
    if _is_horizontal(rows):
        rows = [list(column) for column in zip(*(row for row in rows if any(row)), strict=True)]
    headings, rows, closing = _split_off_headings_and_footers(rows)
    if len(rows) > MAX_YEARS:
        raise RainbowError(f"The paste has {len(rows):,} values; the limit is {MAX_YEARS:,} years.")

    years: list[int] = []
    columns = [index for index in range(len(rows[0])) if any(row[index] for row in rows)]
    filled = [row for row in rows if any(row)]
    if len(columns) > 1 and (years := _parse_years([row[columns[0]] for row in filled])):
        rows, columns = filled, columns[1:]
    column = _choose_value_column(rows, columns, headings, answers, bool(years))
    values = _parse_pasted_values([row[column] for row in rows], answers)
    if years:
        fill_years(zip(years, values, strict=True))
    skipped = tuple(" ".join(row).strip() for row in (*headings, *closing) if any(row))
    return PastedValues(values, tuple(years), skipped)


def _answer_or_ask(message: str, option: str, choices: Sequence[str], answers: Mapping[str, int]) -> int:
    """Return the user's answer to a question about the paste, or raise the question if there is none yet."""
    if option not in answers:
        raise AmbiguousInputError(message, option, choices)
    return answers[option]


def _split_into_cells(lines: list[str], answers: Mapping[str, int]) -> _Rows:
    """Split pasted lines into cells, padding the rows to one length."""
    # With too many lines, the refusal below need not wait for the search.
    separator = _find_separator_pattern(lines[:MAX_YEARS], answers)
    # Only a tab marks an empty first cell.
    rows = [re.split(separator, line if "\t" in separator else line.strip()) for line in lines]
    width = max(map(len, rows))
    if width * len(rows) > MAX_PASTE_CELLS:
        raise RainbowError(f"A paste is limited to {MAX_PASTE_CELLS:,} cells. Import the file instead.")
    return [[cell.strip().strip('"').strip() for cell in row] + [""] * (width - len(row)) for row in rows]


def _find_separator_pattern(lines: list[str], answers: Mapping[str, int]) -> str:
    """Return a regular expression for what separates the cells of a pasted line.

    A file's separator is settled by a vote of its lines. A paste may be too short for that, so commas and
    spaces must separate in every line, and the user is asked where they could also be part of the numbers.
    """
    numeric_lines = [line.strip() for line in lines if re.match(r'\s*"?[-−+.,]?\s?\d', line)]
    for mark in "\t;|":
        if any(mark in line for line in numeric_lines or lines) or any(line[:1] == mark for line in lines):
            return f"[{mark}]"
    all_numbers = all(parse_number(line) is not None for line in numeric_lines)
    if numeric_lines and all(re.search(r"[\d,] +[-−\d.]", line) for line in numeric_lines):
        if not all_numbers or _ask_if_separators("Spaces", numeric_lines[0], answers):
            return ",? +"
    elif not all_numbers and _all_start_with_year(numeric_lines, " "):
        return " +"
    elif "," in "".join(numeric_lines) and _commas_separate(numeric_lines, all_numbers, answers):
        # The comma inside a quoted number separates nothing.
        return r',(?![\d.]+")'
    return "\n"


def _commas_separate(lines: list[str], all_numbers: bool, answers: Mapping[str, int]) -> bool:
    """Tell whether commas separate the cells. `all_numbers` says that each line also reads as one number."""
    if len(lines) > 1 and _all_start_with_year(lines, ","):
        steps = {abs(int(b[:4]) - int(a[:4])) for a, b in itertools.pairwise(lines)}
        if not all_numbers or (len(lines) > 3 and steps == {1}):
            return True
        # 1960,21 and 1962,35 are two years, or two numbers with decimal commas.
        if max(steps) <= 10:
            return _ask_if_separators("Commas", lines[0], answers)
    if not all_numbers:
        return len({line.count(",") for line in lines}) == 1
    return len(lines) == 1 and lines[0].count(",") > 1 and _ask_if_separators("Commas", lines[0], answers)


def _all_start_with_year(lines: list[str], mark: str) -> bool:
    return all(re.match(rf"[12][0-9]{{3}}({mark}|$)", line) for line in lines)


def _ask_if_separators(marks: str, example: str, answers: Mapping[str, int]) -> bool:
    message = f"{marks} in {example[:30]!r} could separate values, or be part of one number."
    choices = ("They separate values", "They are part of the numbers")
    return _answer_or_ask(message, marks.lower(), choices, answers) == 0


def _is_text_cell(cell: str) -> bool:
    return parse_number(cell) is None and not is_missing_word(cell)


def _numeric_cells(row: list[str]) -> list[str]:
    return [cell for cell in row if parse_number(cell) is not None]


def _is_horizontal(rows: _Rows) -> bool:
    """Tell whether a paste is a single row of values, or a row of years with values under it."""
    numeric = [cells for row in rows if (cells := _numeric_cells(row))]
    if not numeric or len(numeric[0]) < 2:
        return False
    if len(numeric) == 1:
        # A recent year with one number right beside it is a pair.
        row = next(row for row in rows if _numeric_cells(row))
        first = numeric[0][0]
        beside = row[row.index(first) + 1] == numeric[0][1]
        return not (len(numeric[0]) == 2 and beside and re.fullmatch("(18|19|20)[0-9]{2}", first))
    across, down = _parse_years(numeric[0]), _parse_years([cells[0] for cells in numeric])
    return bool(across) and (not down or abs(across[1] - across[0]) == 1 < abs(down[1] - down[0]))


def _split_off_headings_and_footers(rows: _Rows) -> tuple[_Rows, _Rows, _Rows]:
    """Split pasted rows into the headings, the rows of values, and the footers, which start with a word."""
    columns = [index for index in range(len(rows[0])) if any(_looks_numeric(row[index]) for row in rows)]
    if not columns:
        raise RainbowError("There is no number in the pasted text.")
    # A column of station names or flags is no part of the values.
    rows = [[row[index] for index in columns] for row in rows]
    word_first = [
        bool(re.match(r"[^\W\d]|[(#]", row[0])) and _is_text_cell(row[0]) and not _looks_numeric(row[0])
        for row in rows
    ]
    data = [index for index, row in enumerate(rows) if _numeric_cells(row) and not word_first[index]]
    if not data:
        raise RainbowError("There is no line of numbers in the pasted text.")
    above = [k for k in range(data[0]) if any(map(_is_text_cell, rows[k])) and not _looks_numeric(rows[k][0])]
    start = above[-1] + 1 if above else 0
    end = next((index for index in range(data[-1] + 1, len(rows)) if word_first[index]), len(rows))
    return rows[:start], rows[start:end], rows[end:]


def _looks_numeric(cell: str) -> bool:
    """Tell whether a cell is meant as a number, even 12o or <0.1, as skipping it would move later years."""
    return parse_number(cell) is not None or bool(re.match(r"[-<>~.]?\d|(t|tr|trace)$", cell.lower()))


def _parse_years(cells: list[str]) -> list[int]:
    """Return the cells as years if they all are years, in order or close together, and otherwise []."""
    if not all(re.fullmatch(r"[12][0-9]{3}([.,]0)?", cell) for cell in cells):
        return []
    years = [int(cell[:4]) for cell in cells]
    in_order = len(years) > 5 and years in (sorted(years), sorted(years, reverse=True))
    close_together = max(years) - min(years) <= 3 * len(years) + 20
    return years if max(years) <= 2500 and (in_order or close_together) else []


def _choose_value_column(
    rows: _Rows, columns: list[int], headings: _Rows, answers: Mapping[str, int], dated: bool
) -> int:
    if len(columns) == 1:
        return columns[0]
    if len(columns) > _MAX_COLUMNS:
        raise RainbowError(f"The paste has {len(columns)} columns. Copy only the years and the values.")
    names = headings[-1] if headings else [""] * len(rows[0])
    choices = [
        f"{names[index][:20] or f'Column {index + 1}'}: {'  '.join(row[index][:10] for row in rows[:3])}"
        for index in columns
    ]
    where = "" if dated else " No years were recognised, so they go in from the cursor down."
    return columns[_answer_or_ask(f"Which column holds the values?{where}", "column", choices, answers)]


def _parse_pasted_values(cells: list[str], answers: Mapping[str, int]) -> tuple[float | None, ...]:
    for position, cell in enumerate(cells, 1):
        if _is_text_cell(cell):
            raise RainbowError(
                f"Value {position} of the paste, {cell[:30]!r}, is not a number. Nothing was pasted."
            )
    if (decimal := detect_decimal_mark(cells)) is None:
        example = next(cell for cell in cells if has_ambiguous_mark(cell))
        choices = [f"{parse_number(example, mark):g}" for mark in ".,"]
        question = f"Which number is {example}? The rest are read likewise."
        decimal = ".,"[_answer_or_ask(question, "decimal", choices, answers)]
    values = (parse_number(cell, decimal) for cell in cells)
    return tuple(None if value == MISSING_CODE else value for value in values)
