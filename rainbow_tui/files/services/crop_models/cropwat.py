"""Recognise CROPWAT's and CLIMWAT's monthly means. They are no record, but irrigation can use them."""

import re
from typing import NoReturn

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import join_messages, remedy
from rainbow_tui.files.services.service import Service

_CROPWAT = "CROPWAT 8"
_CLIMWAT = (
    r'".*",.*\n(?:[ \t]*-?\d*\.\d+(?:[ \t]+-?\d*\.\d+){2}(?:(?:[ \t]+-?\d*\.\d+){4})?[ \t]*(?:\n|\Z)){12}\s*'
)
_COLUMNS_BY_WIDTH = {
    3: {"monthly_rain": 1, "monthly_eto": 0},  # .cli
    7: {"monthly_eto": 6},  # .pen and .PEM
    8: {"monthly_rain": 6},  # .CRM
}


def _is_cropwat_or_climwat_text(head: str) -> bool:
    return head.startswith(_CROPWAT) or (len(head) < 2_000 and bool(re.fullmatch(_CLIMWAT, head)))


def _refuse_monthly_means(lines: list[str]) -> NoReturn:
    """Raise an error that says a CROPWAT file holds no record, and how to use its means for irrigation."""
    program = "CROPWAT" if lines[0].startswith(_CROPWAT) else "CLIMWAT"
    rows = [cells for line in lines[:400] if (cells := line.split())]
    months = rows[-12:]
    columns = _COLUMNS_BY_WIDTH.get(len(months[0]), {})
    is_monthly = 12 < len(rows) < 20 and len(set(map(len, months))) == 1
    means = (month[j] for month in months for j in columns.values())
    if not (columns and is_monthly and all(re.fullmatch(r"[\d.]+", mean) for mean in means)):
        raise RainbowError(
            "It is a CROPWAT file, but not one of twelve monthly values of rain or climate. "
            "Copy its table from CROPWAT into a spreadsheet, with a column of dates."
        )
    options = (remedy(option, ",".join(month[j] for month in months)) for option, j in columns.items())
    raise RainbowError(
        f"It holds {program}'s twelve monthly means, not a record of years, so it gives no frequencies. "
        "To plan irrigation with them, give no file and use " + join_messages(" and ", options) + "."
    )


SERVICE = Service("CROPWAT", {}, begins=_is_cropwat_or_climwat_text, unpack=_refuse_monthly_means)
