"""Messages name flags of the command line. On screen, a row of a form does what each flag does."""

import re
from collections.abc import Mapping

Rows = Mapping[str, tuple[str, str]]
"""For each flag: the label of its row, and where that row is."""

_IMPORT_ROWS = {
    "max-missing": ("Most missing", 3),
    "at": ("Place", 1),
    "statistic": ("Statistic", 1),
    "year-start": ("Period", 1),
    "keep-flagged": ("Flagged values", 2),
    "quantity": ("Quantity", 2),
    "unit": ("Unit", 2),
    "missing": ("Missing codes", 2),
    "time-step": ("Time step", 2),
    "decimal": ("Decimal mark", 2),
    "absent": ("Absent rows", 2),
}
ON_IMPORT: Rows = {flag: (label, f"page {page}") for flag, (label, page) in _IMPORT_ROWS.items()}
AFTER_IMPORT: Rows = {flag: (label, f"Import {page}") for flag, (label, page) in ON_IMPORT.items()}
ON_APPLICATION: Rows = {
    **AFTER_IMPORT,
    "max-missing": ("Most missing", "page 1"),
    "step": ("Periods", "page 1"),
    "gauge-step": ("Gauge read every", "page 1"),
    "correction": ("Correction", "page 1"),
    "separation": ("Separation", "page 1"),
}

# In brackets, the sentence has given the value already. Elsewhere it may follow the flag.
_ASIDE = re.compile(r"\((?:see )?--([a-z-]+)[^()]*\)")
_FLAG = re.compile(r"(?<!\S)--([a-z-]+)(?:(?:=| (?=['\d]|(?:month|decade|weiss)\b))('[^']*'|\S*\w))?")


def on_screen(text: str, rows: Rows) -> str:
    def aside(match: re.Match[str]) -> str:
        return "('{}' on {})".format(*rows[match[1]]) if match[1] in rows else match[0]

    def flag(match: re.Match[str]) -> str:
        if match[1] not in rows:
            return match[0]
        return "'{}' on {}".format(*rows[match[1]]) + (f" (set to {match[2]})" if match[2] else "")

    return _FLAG.sub(flag, _ASIDE.sub(aside, text))
