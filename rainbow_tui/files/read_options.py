"""These types hold what a user says about a file, and where a series came from. They need no numpy."""

from collections.abc import Sequence
from dataclasses import field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from rainbow_tui.engine.dated.derivation import DEFAULT_STATISTIC, Derivation, Quantity
from rainbow_tui.engine.dated.periods import DAY, TimeStep, step_text
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import Message, Remedy, join_messages
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.files.table_guide import TableGuide

if TYPE_CHECKING:
    from rainbow_tui.engine.dated.record import Record

MAX_FILE_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 15_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 150_000_000
MAX_SHEET_CELLS = 30_000_000
MAX_STEPS = 30_000_000

UNREADABLE = "unreadable"
"""As a missing code, this stands for every cell that is not a number."""
IMPOSSIBLE = "impossible"
"""As a missing code or a real value, this stands for every value beyond the world's records."""
ROWS_ARE_YEARS = "years"
"""As a real value, this confirms that hundreds of rows without a date are years indeed."""
ALL_STATIONS = "all"
"""As a station, this joins the rows of every name into one record."""

READ_CHOICES: dict[str, dict[str, str]] = {
    "date_order": {"dmy": "day first", "mdy": "month first"},
    "decimal": {"point": "1,234 is over a thousand", "comma": "1.234 is over a thousand"},
    "absent": {"dry": "times without a row had no rain", "missing": "times without a row are unknown"},
    "duplicates": {
        "first": "keep the earlier row",
        "last": "keep the later row",
        "max": "keep the larger value",
        "sum": "add them up",
        "missing": "keep neither",
    },
    "timestamps": {"start": "a time marks the start of its step", "end": "a time marks the end of its step"},
    "cumulative": {"yes": "each value is a running total", "no": "each value is for its own step"},
    "quantity": {name: f"usually taken as a yearly {stat}" for name, stat in DEFAULT_STATISTIC.items()},
}
"""This lists the options that take one of a few words, and what each word means."""

UNIT_OVERRULED = NoticeType(
    "unit_overruled",
    "caution",
    "The values are taken in another unit than the file's",
    "The file says {old}; the values are taken as {unit}, not converted.",
)
OPTIONS_NOT_FOR_FILE = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option had no effect on this file",
    "{options} had no effect on this series: nothing in its values calls for it.",
    plural="{options} had no effect on this series: nothing in its values calls for them.",
)
# The other options apply to any values, or are refused where they cannot.
_MAY_BE_IDLE = (
    "at",
    "missing",
    "trace",
    "real",
    "keep_flagged",
    "absent",
    "timestamps",
    "date_order",
    "decimal",
    "duplicates",
    "cumulative",
)


@frozen()
class ReadOptions(TableGuide):
    """The user's instructions for reading a file. None lets the reader decide, or ask if it cannot."""

    column: str | None = None
    station: str | None = None
    sheet: str | None = None
    unit: str | None = None
    missing: tuple[str, ...] = ()
    """These codes mark a missing value, besides the usual ones."""
    date_order: str | None = None
    decimal: str | None = None
    absent: str | None = None
    duplicates: str | None = None
    timestamps: str | None = None
    quantity: Quantity | None = None
    time_step: TimeStep | None = None
    keep_flagged: bool = False
    """Use values that failed the weather service's quality check."""
    at: str | None = None
    """This is LAT,LON as typed, for the place whose cell is read from a NetCDF file."""
    trace: tuple[str, ...] = ()
    """These codes mark a trace of rain, which counts as 0."""
    real: tuple[str, ...] = ()
    """These values look like codes, but are real."""
    cumulative: str | None = None
    uses: set[Remedy] | None = field(default=None, compare=False, repr=False)
    """During one reading, this gathers the options that have found something to apply to."""

    def __post_init__(self) -> None:
        for option, choices in READ_CHOICES.items():
            if (value := getattr(self, option)) is not None and value not in choices:
                raise RainbowError(f"The option {option} takes {', '.join(choices)}, not {value}.")
        step = self.time_step
        if step is not None and step not in ("month", "decade") and (int(step) < 1 or DAY % int(step)):
            raise RainbowError(
                f"A time step is month, decade, 1d or an even part of a day, not {step_text(step)}."
            )

    def with_guide(self, guide: TableGuide) -> "ReadOptions":
        return replace(self, **vars(guide))

    def recording_uses(self) -> "ReadOptions":
        """Return the options for one reading. Copies made from them share their record of what was used."""
        return replace(self, uses=set(self.uses or ()))

    def mark_used(self, option: str, code: str | None = None) -> None:
        """Record that an option, or one code of it, has found something to apply to."""
        if self.uses is not None:
            self.uses.add(Remedy(option, code))

    def all_marked_used(self) -> "ReadOptions":
        """Return the options for other values than they were given for, where none counts as unused."""
        return replace(self, uses=set(self._may_be_idle()))

    def unused_warnings(self) -> tuple[Notice, ...]:
        """Name every option that was given and that no step of the reading has marked as used."""
        return unused_option_warnings([each for each in self._may_be_idle() if each not in (self.uses or ())])

    def _may_be_idle(self) -> list[Remedy]:
        given = {option: value for option in _MAY_BE_IDLE if (value := getattr(self, option))}
        return [
            Remedy(option, code)
            for option, value in given.items()
            for code in (value if isinstance(value, tuple) else [None])
        ]


def unused_option_warnings(unused: Sequence[Remedy]) -> tuple[Notice, ...]:
    options = join_messages(" and ", map(Message, unused))
    return (OPTIONS_NOT_FOR_FILE(count=len(unused), options=options),) if unused else ()


DEFAULT_READING = ReadOptions()
DEFAULT_DERIVATION = Derivation()


@frozen()
class ImportSource:
    """The file behind an imported series, and how it was read."""

    path: Path
    """This is `-` for standard input."""
    reading: ReadOptions = field(default_factory=ReadOptions)
    derivation: Derivation = field(default_factory=Derivation)
    record: "Record | None" = None
    """This is None if the file holds one value a year."""
