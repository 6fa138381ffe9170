"""A column of values: numbers in any notation, missing codes and traces."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rainbow_tui.engine.dated.record import Floats, Mask
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import count_with_noun, remedy
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.yearly.series import MAX_MAGNITUDE
from rainbow_tui.files.cells.grid import AS_SHAPE, Labels
from rainbow_tui.files.cells.kinds import MARKS, without_unit
from rainbow_tui.files.cells.units import Unit, parse_unit
from rainbow_tui.files.cells.words import DRY_WORDS, TRACE_WORDS, fold, means_missing, quoted
from rainbow_tui.files.read_options import UNREADABLE, ReadOptions
from rainbow_tui.files.text.typed_numbers import DECIMAL_MARKS, decimal_mark, is_ambiguous, parse_number
from rainbow_tui.files.values.codes import Counts, answers_for, code_question, drop_known_codes, numbers_among

_PLAIN_SHAPE = re.compile(rb"-?0{1,25}(\.0*)?")
_BELOW_GAUGE = re.compile(r"< ?0?[.,](1|0\d+)")
# I and O are more often a mistyped 1 or 0.
_FLAGGED = re.compile(r"(.*[\d.]) ?\(?([A-HJ-NP-Ze])\)?")
_KNOWN_FLAGS = ("e", "t")
_MOST_LISTED = 20

_UNREADABLE_CELL = NoticeType(
    "unreadable_cells",
    "info",
    "A cell that is not a number was read as missing",
    "The value {first} is not a number. Read as missing, as asked.",
)
_UNREADABLE_CELLS = NoticeType(
    "unreadable_cells",
    "info",
    "Cells that are not numbers were read as missing",
    "The value {first} is not a number, nor is {others}. Read as missing, as asked.",
    plural="The value {first} is not a number, nor are {others}. Read as missing, as asked.",
)


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats
    blank: Mask
    """Empty cells and dashes, which some tables write for a dry day."""
    unit: Unit | None
    """If it is typed beside the numbers."""
    notes: list[str]
    warnings: list[Notice]


def read_numbers(
    cells: Labels, reading: ReadOptions, separator: str, place: Callable[[int], str], guess_codes: bool
) -> Numbers:
    """`place` says where a cell is. `guess_codes`: no weather service says what the missing codes are."""
    counts = cells.counts()

    def where(index: int) -> str:
        return f"{quoted(cells.texts[index])} on {place(int((cells.codes == index).argmax()))}"

    texts, units = list(cells.texts), set()
    # Most texts are plain numbers, of a few shapes: only the others need a closer look.
    shapes = "\n".join(texts).encode().translate(AS_SHAPE).split(b"\n")
    kinds = set(shapes)
    odd_shapes = {shape for shape in kinds if not _PLAIN_SHAPE.fullmatch(shape)}
    odd = [index for index, shape in enumerate(shapes) if shape in odd_shapes] if odd_shapes else []
    letters: dict[int, str] = {}
    for index in odd:
        bare = unicodedata.normalize("NFKC", texts[index]).strip(MARKS + " ") or texts[index]
        if (flagged := _FLAGGED.fullmatch(bare)) and parse_number(flagged[1]) is not None:
            bare, letters[index] = flagged[1], flagged[2].upper()
        texts[index], unit = without_unit(bare)
        units |= {parse_unit(unit)} if unit else set()
    if len(units) > 1:
        raise RainbowError(f"The values are in several units: {', '.join(sorted(u.label for u in units))}.")
    notes: list[str] = []
    decimal = DECIMAL_MARKS.get(reading.decimal or "")
    if not decimal:
        in_doubt = odd or any(shape.endswith(b".000") for shape in kinds)
        decimal = _decimal_mark(texts, separator, where, notes) if in_doubt else "."
    if decimal == ",":
        odd = list(range(len(texts)))
    plain = texts.copy()
    for index in odd:
        plain[index] = "0"
    values = np.fromiter(map(float, plain), float, len(plain))
    missing_codes = {fold(code.strip()) for code in reading.missing}
    trace_codes = {fold(code.strip()) for code in reading.trace}
    traces = marked = 0
    unread = []
    for index in odd:
        word, whole = fold(texts[index]), fold(cells.texts[index])
        number = parse_number(texts[index], decimal)
        if whole in trace_codes:
            number = 0.0
            traces += counts[index]
        elif not missing_codes.isdisjoint((word, whole, letters.get(index, word).lower())) or (
            number is None and means_missing(cells.texts[index])
        ):
            number = np.nan
        elif word in TRACE_WORDS or word in DRY_WORDS or _BELOW_GAUGE.fullmatch(word):
            number = 0.0
            traces += 0 if word in DRY_WORDS else counts[index]
        elif number is None:
            unread.append(index)
        elif cells.texts[index][-1] in MARKS:
            marked += counts[index]
        values[index] = np.nan if number is None else number
    if trace_codes:
        is_trace = np.isin(values, numbers_among(trace_codes, decimal))
        values[is_trace], traces = 0.0, traces + counts[is_trace].sum()
    if missing_codes:
        values[np.isin(values, numbers_among(missing_codes, decimal))] = np.nan
    warnings = [_damage(unread, cells.texts, where, UNREADABLE in missing_codes)] if unread else []
    if (huge := np.abs(values) > MAX_MAGNITUDE).any():
        index = int(huge.argmax())
        raise RainbowError(
            f"The value {where(index)} is past the limit of {MAX_MAGNITUDE:g}. If it is a code, use "
            + remedy("missing", texts[index])
            + "."
        )
    if traces:
        notes.append(f"{count_with_noun(traces, 'trace')} counted as 0.")
    if marked:
        notes.append(
            f"{count_with_noun(marked, 'value')} with a mark such as *, often an estimate, used as written."
        )
    if guess_codes:
        real = numbers_among(reading.real, decimal)
        drop_known_codes(values, counts, real, reading.keep_flagged, notes, warnings)
    used = {index: letter for index, letter in letters.items() if not np.isnan(values[index])}
    notes += _flag_notes(used, counts, where, reading)
    blank = np.zeros(len(texts), bool)
    blank[[index for index in odd if texts[index] in {"", "-", "."} - missing_codes]] = True
    return Numbers(
        values.take(cells.codes), blank.take(cells.codes), next(iter(units), None), notes, warnings
    )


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


def _damage(unread: list[int], texts: list[str], where: Callable[[int], str], as_missing: bool) -> Notice:
    """Every cell that is no number, at once: a warning if they are to be missing, and else a question."""
    first, *others = (where(index) for index in unread[:_MOST_LISTED])
    rest = f" and {len(unread) - _MOST_LISTED:,} more" if len(unread) > _MOST_LISTED else ""
    if as_missing:
        if not others:
            return _UNREADABLE_CELL(first=first)
        return _UNREADABLE_CELLS(first=first, count=len(others), others=", ".join(others) + rest)
    also = f", nor {'are' if len(others) > 1 else 'is'} {', '.join(others)}{rest}" if others else ""
    sentence = f"The value {first} is not a number{also}."
    word = texts[unread[0]]
    if others or any(map(str.isdigit, word)) or "trace" not in answers_for(word):
        advice = " Correct the file, or read every such cell as missing with " + remedy("missing", UNREADABLE)
        raise AmbiguousInputError(sentence + advice + ".", "missing", [UNREADABLE])
    raise code_question(sentence, word)


def _flag_notes(
    letters: dict[int, str], counts: Counts, where: Callable[[int], str], reading: ReadOptions
) -> list[str]:
    """E is an estimate and T a trace nearly everywhere. Services differ in their other letters."""
    notes, known = list[str](), {*_KNOWN_FLAGS, *map(str.lower, reading.real)}
    for letter in sorted(set(letters.values())):
        marked = [index for index, flag in letters.items() if flag == letter]
        sentence = f"The letter {letter} follows {count_with_noun(counts[marked].sum(), 'value')}"
        if letter.lower() not in known:
            reason = "Such a flag may mark a doubtful value, or a total over several days."
            raise code_question(f"{sentence}, such as {where(marked[0])}. {reason}", letter)
        notes.append(
            f"{sentence}: used as written. To leave them out, use " + remedy("missing", letter) + "."
        )
    return notes
