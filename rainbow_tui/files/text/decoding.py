"""Decode bytes to text, whatever program saved them."""

import codecs
import itertools
import re

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# These are the code pages of Windows, DOS and the old Mac. The first wins a tie.
_WESTERN_ENCODINGS = ("cp1252", "cp850", "mac_roman")
_WESTERN_CHARACTERS = frozenset("áàâãäåæçéèêëíìîïñóòôõöøœßúùûüÁÀÂÃÄÅÆÇÉÈÊÍÎÑÓÔÕÖØÚÜ°ºª¹²³µ±×·–—‘’“”«»…€©\xa0")
_OTHER_SCRIPTS = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "cp949",
    "gb18030",
    "big5",
    "koi8_r",
]
_NON_ASCII = re.compile(rb"[\x80-\xff]+")
_SAMPLED_RUNS = 500


def decode_text(data: bytes) -> str:
    """Decode bytes in any encoding, without a byte-order mark. A byte that fits none becomes U+FFFD."""
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding := marked or _detect_unmarked_utf16(data[:4096]):
        return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_guess_code_page(data), errors="replace")


def _detect_unmarked_utf16(head: bytes) -> str | None:
    """Name the UTF-16 codec of a file without a byte-order mark, if every other byte of it is zero."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess_code_page(data: bytes) -> str:
    runs = list(itertools.islice(_NON_ASCII.finditer(data), _SAMPLED_RUNS))
    accents = b"".join(run[0] for run in runs)
    # Western words have an accent or two in a row; in other scripts whole words are beyond ASCII.
    in_long_runs = sum(len(run[0]) for run in runs if len(set(run[0])) > 3)
    if in_long_runs > len(accents) / 2:
        from charset_normalizer import from_bytes

        words = b" ".join(run[0] for run in runs)
        for sample in (data[runs[0].start() : runs[-1].end() + 1][:100_000], words):
            if guess := from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best():
                return guess.encoding
    return max(_WESTERN_ENCODINGS, key=lambda encoding: _score_western_encoding(data, runs, encoding))


def _score_western_encoding(data: bytes, runs: list[re.Match[bytes]], encoding: str) -> int:
    """Count the bytes that an encoding makes Western characters, except a capital or quote in mid-word."""
    score = 0
    for run in runs:
        mid_word = data[max(0, run.start() - 1) : run.start()].islower()
        mid_word = mid_word and data[run.end() : run.end() + 1].islower()
        for character in run[0].decode(encoding, errors="replace"):
            fits = not mid_word or character.islower() or character in "’–\xa0"
            score += fits and character in _WESTERN_CHARACTERS
    # A rival must do much better: names in other Latin alphabets score a little under any code page.
    return score if encoding != _WESTERN_ENCODINGS[0] else 2 * score
