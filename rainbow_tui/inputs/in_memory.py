"""Values that a Python program holds in memory, as the input of an analysis.

They are written out as the table that they are and read like a file, so that they meet the same checks:
gaps, duplicates, missing codes, and what the headings say. pandas is never imported for a list.
"""

import os
import statistics
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.read_options import YEARS, ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.sources import FileInput, Input, SeriesInput

if TYPE_CHECKING:
    import pandas as pd

_NUMBERED = "The values came without years, and are numbered from 1 as one value a year."
_MANY_YEARS = NoticeType(
    "many_undated_years",
    "caution",
    "Each of the many values is taken as a year",
    "The {count:,} values came without dates, and each is taken as a year. If they are days or months, give "
    "a pandas Series indexed by date.",
)


class SequenceInput(SeriesInput):
    """Numbers that came without years. They are screened as a file of one column is."""

    def document(self, reading: ReadOptions, derivation: Derivation) -> Document:
        # These answer the screening's questions. A yearly series refuses the other ways of reading.
        others = replace(reading, real=(), trace=(), quantity=None, keep_flagged=False)
        document = super().document(others, derivation)
        series = document.series
        if not series.observed:
            return document
        read = self._screened(series, reading)
        # The screening may find a value missing or nil. Any other stays as it came, whatever its unit.
        values = tuple(own if kept else kept for own, kept in zip(series.values, read.values, strict=True))
        screened = replace(document, series=replace(series, values=values))
        return screened.remarked(notes=read.notes, warnings=read.warnings)

    def _screened(self, series: Series, reading: ReadOptions) -> Series:
        from rainbow_tui.files.importing.load import import_series
        from rainbow_tui.files.values.observations import NO_YEARS

        content = "".join(f"{_cell(value)}\n" for value in series.values).encode()
        try:
            read, _ = import_series(self.name, replace(reading, decimal="point"), content=content)
        except AmbiguousInputError as question:
            if YEARS not in question.choices or _looks_like_days(series):
                raise
            # Programs pass long runs of simulated years and cannot answer a question, so they get a warning.
            read = self._screened(series, replace(reading, real=(*reading.real, YEARS)))
            return replace(read, warnings=(*read.warnings, _MANY_YEARS(count=len(series.values))))
        # The reader opens its notes with the file's name, and warns of what `_NUMBERED` has said.
        warnings = tuple(warning for warning in read.warnings if warning.type is not NO_YEARS)
        return replace(read, notes=read.notes[1:], warnings=warnings)


def _looks_like_days(series: Series) -> bool:
    """Days come 365 or 366 to a year, and are often dry or else much like the day before."""
    years, leap_days = divmod(len(series.values), 365)
    values = [value for _, value in series.observed]
    if leap_days <= years or values.count(0) > len(values) / 10:
        return True
    return len(set(values[1:-1])) > 1 and statistics.correlation(values[1:], values[:-1]) > 0.5


def _cell(value: float | None) -> str:
    """A sign keeps totals near 2000 from being taken for a column of years."""
    from rainbow_tui.files.cells.kinds import is_year

    if value is None:
        return "NA"
    return f"{value:+}" if is_year(repr(value)) else repr(value)


class FrameInput(FileInput):
    def __init__(self, source: Any) -> None:
        if source.empty:
            raise RainbowError("The table has no values.")
        frame = (
            source if source.ndim == 2 else source.to_frame("Value" if source.name is None else source.name)
        )
        labels, name = list(frame.columns), type(source).__name__
        names = [" ".join(map(str, each)) if isinstance(each, tuple) else str(each) for each in labels]
        # With one row for each time, every column of numbers holds values, even one called 2001 or May.
        is_wide = frame.index.is_unique and not (_is_numbered(frame.index) and isinstance(labels[0], str))
        numeric = {label: float for label, dtype in frame.dtypes.items() if is_wide and dtype.kind in "iuf"}
        frame = frame.astype(numeric)
        self.flat = [label for label in numeric if len(numeric) > 1 and frame[label].nunique() < 2]
        """Columns that the reader would pass over in silence, as it does a station's height."""
        super().__init__(name, _csv(frame, names))
        if is_wide and (
            any(map(str.isdecimal, names)) or self._columns_read() < len(numeric) - len(self.flat)
        ):
            names = [f"Column {number}" for number in range(1, len(names) + 1)]
            super().__init__(name, _csv(frame, names))
        self.headings = dict(zip(labels, names, strict=True))
        self._unit = source.attrs.get("units")

    def settled(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """Add the options that the table settles, and turn its labels into the headings that it was given."""
        settled = {"decimal": "point", "unit": self._unit}
        settled |= {name: value for name, value in options.items() if value is not None}
        for name in settled.keys() & {"column", "station", "eto_column", "covariate"}:
            settled[name] = self.headings.get(settled[name], settled[name])
        return settled

    def refuse_flat(self) -> None:
        if self.flat:
            raise RainbowError(f"The column {self.flat[0]} is empty, or the same in every row. Leave it out.")

    def _columns_read(self) -> int:
        try:
            return len(self.table(ReadOptions())[0].columns)
        except RainbowError:
            return 0


def input_of(source: Any, options: Mapping[str, Any]) -> tuple[Input, dict[str, Any]]:
    """With the options that the source settles."""
    if isinstance(source, str | os.PathLike):
        return FileInput(os.fspath(source)), dict(options)
    if isinstance(source, Series):
        return SeriesInput(source), dict(options)
    if isinstance(source := _tabular(source), Series):
        return SequenceInput(source), dict(options)
    frame = FrameInput(source)
    if options.get("column") is None:
        frame.refuse_flat()
    return frame, frame.settled(options)


def paths_of(paths: Any, output: Path) -> list[str | os.PathLike[str]]:
    """A batch reads files, so that its workers can and a later run may resume: a table is saved as one."""
    if isinstance(paths, str | os.PathLike):
        return [paths]
    if not _is_pandas(paths):
        paths = paths if isinstance(paths, Series) else list(paths)
        if isinstance(paths, list) and all(isinstance(path, str | os.PathLike) for path in paths):
            return paths
    elif paths.ndim == 1 and all(isinstance(path, str | os.PathLike) for path in paths):
        return list(paths)
    import pandas as pd

    if isinstance(table := _tabular(paths), Series):
        table = pd.Series(table.values, table.years, float)
    saved = output.with_suffix(".input.csv")
    frame = FrameInput(table)
    frame.refuse_flat()
    write_atomic(saved, frame.content or b"")
    return [saved]


def _is_pandas(source: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(source, pandas.Series | pandas.DataFrame)


def _tabular(source: Any) -> "Series | pd.Series[Any] | pd.DataFrame":
    if isinstance(source, Mapping):
        import pandas as pd

        source = pd.Series(source)
    elif hasattr(source, "to_pandas"):
        source = source.to_pandas()
    if isinstance(source, Series) or (
        _is_pandas(source) and not (source.ndim == 1 and _is_numbered(source.index))
    ):
        return source  # type: ignore[no-any-return]
    if _is_pandas(source):
        source = source.astype(object).where(source.notna(), None)
    if not isinstance(source, Iterable) or isinstance(source, bytes | set):
        raise TypeError(f"expected a path, a Series, a DataFrame or a sequence, not {type(source).__name__}")
    values = source.tolist() if hasattr(source, "tolist") else list(source)
    for place, value in enumerate(values, 1):
        if value is not None and not isinstance(value, Real):
            raise RainbowError(f"Value {place} of the sequence, {value!r:.40}, is not a number.")
    return Series(1, tuple(values), notes=(_NUMBERED,))


def _is_numbered(index: "pd.Index[Any]") -> bool:
    """Whether it holds the numbers that pandas gave the rows, perhaps with some rows dropped."""
    return index.dtype.kind in "iu" and index.name is None and not (len(index) and index.min() >= 1000)


def _csv(frame: "pd.DataFrame", names: list[str]) -> bytes:
    import pandas as pd

    frame = frame.set_axis(names, axis="columns")
    if not (numbered := _is_numbered(frame.index)) and not isinstance(frame.index, pd.MultiIndex):
        frame = frame.set_axis(_times(frame.index))
    return frame.to_csv(index=not numbered, na_rep="NA").encode(errors="replace")


def _times(index: "pd.Index[Any]") -> "pd.Index[Any]":
    """Years, or dates on a clock with no summer time."""
    import pandas as pd

    if isinstance(index, pd.PeriodIndex):
        index = index.year if index.freqstr.startswith("Y") else index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        return index.rename("Year" if index.dtype.kind in "iuf" else "Date")
    if index.tz:
        local, universal = index.tz_localize(None), index.tz_convert(None)
        index = local if local.is_normalized else universal + (local - universal).min()
    times = pd.DatetimeIndex(index)
    if times.is_year_end.all() or times.is_year_start.all():
        return times.year.rename("Year")
    return times.rename("Date")
