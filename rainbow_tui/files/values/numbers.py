"""A column of values: numbers in any notation, missing codes and traces."""

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from rainbow_tui.engine.dated.record import Floats, Mask
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE
from rainbow_tui.files.cells.grid import AS_SHAPE, Labels
from rainbow_tui.files.cells.kinds import MARKS, without_unit
from rainbow_tui.files.cells.units import Unit, parse_unit
from rainbow_tui.files.cells.words import DRY_WORDS, TRACE_WORDS, counted, fold, means_missing, quoted
from rainbow_tui.files.read_options import Reading
from rainbow_tui.files.text.typed_numbers import DECIMAL_MARKS, decimal_mark, is_ambiguous, parse_number

_PLAIN_SHAPE = re.compile(rb"-?0{1,25}(\.0*)?")
_BELOW_GAUGE = re.compile(r"< ?0?[.,](1|0\d+)")
_NEGATIVE_CODES = (-99, -99.9, -99.99, -888, -999, -999.9, -999.99, -8888, -9999, -9999.9, -99999, -32768)
_POSITIVE_CODES = (99.9, 99.99, 999, 999.9, 999.99, 8888, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999)


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats
    blank: Mask
    """Empty cells and dashes, which some tables write for a dry day."""
    unit: Unit | None
    """If it is typed beside the numbers."""
    notes: list[str]
    warnings: list[str]


def read_numbers(
    cells: Labels, reading: Reading, separator: str, place: Callable[[int], str], guess_codes: bool
) -> Numbers:
    """`place` says where a cell is. `guess_codes`: no weather service says what the missing codes are."""
    counts = cells.counts()

    def where(index: int) -> str:
        return f"{quoted(cells.texts[index])} on {place(int((cells.codes == index).argmax()))}"

    texts, units = list(cells.texts), set()
    # Most texts are plain numbers, of a few shapes: only the others need a closer look.
    shapes = "\n".join(texts).encode().translate(AS_SHAPE).split(b"\n")
    odd_shapes = {shape for shape in set(shapes) if not _PLAIN_SHAPE.fullmatch(shape)}
    odd = [index for index, shape in enumerate(shapes) if shape in odd_shapes] if odd_shapes else []
    for index in odd:
        bare = unicodedata.normalize("NFKC", texts[index]).strip(MARKS + " ") or texts[index]
        texts[index], unit = without_unit(bare)
        units |= {parse_unit(unit)} if unit else set()
    if len(units) > 1:
        raise RainbowError(f"The values are in several units: {', '.join(sorted(u.label for u in units))}.")
    notes: list[str] = []
    decimal = DECIMAL_MARKS.get(reading.decimal or "") or _decimal_mark(texts, separator, where, notes)
    if decimal == ",":
        odd = list(range(len(texts)))
    plain = texts.copy()
    for index in odd:
        plain[index] = "0"
    values = np.fromiter(map(float, plain), float, len(plain))
    named = {fold(code.strip()) for code in reading.missing}
    traces = marked = 0
    unread = []
    for index in odd:
        word = fold(texts[index])
        number = parse_number(texts[index], decimal)
        if (
            word in named
            or fold(cells.texts[index]) in named
            or (number is None and means_missing(cells.texts[index]))
        ):
            number = np.nan
        elif word in TRACE_WORDS or word in DRY_WORDS or _BELOW_GAUGE.fullmatch(word):
            number = 0.0
            traces += counts[index] * (word not in DRY_WORDS)
        elif number is None:
            unread.append(index)
        else:
            marked += counts[index] * (cells.texts[index][-1] in MARKS)
        values[index] = np.nan if number is None else number
    if unread:
        _refuse(unread, cells.texts, where)
    values[np.isin(values, [code for text in named if (code := parse_number(text, decimal)) is not None])] = (
        np.nan
    )
    if (huge := np.abs(values) > MAX_MAGNITUDE).any():
        raise RainbowError(f"The value {where(int(huge.argmax()))} is past the limit of {MAX_MAGNITUDE:g}.")
    if traces:
        notes.append(f"{counted(traces, 'trace')} counted as 0.")
    if marked:
        notes.append(f"{counted(marked, 'value')} with a mark such as *, often an estimate, used as written.")
    warnings = _drop_codes(values, counts, notes, reading.keep_flagged) if guess_codes else []
    blank = np.zeros(len(texts), bool)
    blank[[index for index in odd if texts[index] in {"", "-", "."} - named]] = True
    return Numbers(values[cells.codes], blank[cells.codes], next(iter(units), None), notes, warnings)


def _decimal_mark(texts: list[str], separator: str, where: Callable[[int], str], notes: list[str]) -> str:
    doubtful = [text for text in texts if len(text) < 9 and text[-4:-3] in (".", ",") and is_ambiguous(text)]
    if not doubtful:
        return "."
    unsure = set(doubtful)
    others = [text for text in texts if text not in unsure]
    telling = [text for text in others if "." in text or "," in text]
    mark = decimal_mark([*doubtful[:200], *telling[:200], *others[:1000]])
    marks = {text[-4] for text in doubtful}
    hundreds = any(len(text) == 3 and text.isdigit() for text in others)
    if mark is None and not telling and marks == {","} and hundreds and separator == ",":
        mark = "."
    # Semicolons go with a decimal comma, so there a lone point may well group thousands.
    if mark is None or (separator == ";" and not telling):
        raise AmbiguousInputError(
            f"The value {where(texts.index(doubtful[0]))} could be a decimal number or over a thousand. "
            "Which mark is the decimal one?",
            "decimal",
            tuple(DECIMAL_MARKS),
        )
    if grouped := [text for text in doubtful if text[-4] != mark]:
        notes.append(f"The mark in {where(texts.index(grouped[0]))} was read as grouping thousands.")
    return mark


def _refuse(unread: list[int], texts: list[str], where: Callable[[int], str]) -> None:
    if mistyped := [index for index in unread if any(map(str.isdigit, texts[index]))]:
        raise RainbowError(
            f"The value {where(mistyped[0])} is not a number. Correct it, or name it with --missing."
        )
    raise AmbiguousInputError(
        f"The value {where(unread[0])} is not a number. Does it stand for a missing value?",
        "missing",
        [texts[unread[0]]],
    )


def _drop_codes(values: Floats, counts: np.ndarray, notes: list[str], keep: bool) -> list[str]:
    """A number such as -999 or 9999 is a missing code when it stands far from all the other values."""
    warnings = []
    others = values[~np.isin(values, (*_NEGATIVE_CODES, *_POSITIVE_CODES)) & ~np.isnan(values)]
    low, high = others.min(initial=0), others.max(initial=0)
    for code in _present(values, (*_NEGATIVE_CODES, *_POSITIVE_CODES)):
        found = values == code
        count = int(counts[found].sum())
        if code < 0 and code < 2 * low:
            notes.append(f"The code {code:g} was read as missing ({counted(count, 'time')}).")
            values[found] = np.nan
        elif code > (2 if code > 100 else 4) * high > 0 and not keep:
            warnings.append(
                f"{code:g} stands far above all other values and was read as a missing code "
                f"({counted(count, 'time')}). If it is real, use --keep-flagged."
            )
            values[found] = np.nan
        elif code < 0 or (code > high and (code > 100 or count > 1)) or (code > 9000 and count > 1):
            warnings.append(
                f"{code:g} was read as a value ({counted(count, 'time')}). "
                f"If it is a missing code, use --missing={code:g}."
            )
    return warnings


def _present(values: Floats, codes: Collection[float]) -> list[float]:
    return sorted(set(values[np.isin(values, list(codes))].tolist()))
