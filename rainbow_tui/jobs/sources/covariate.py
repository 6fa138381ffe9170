"""What a series may follow besides the year: another column of its file, or a second file."""

from dataclasses import replace
from pathlib import Path

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.trend.outlook import Covariate
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.importing.load import series_from
from rainbow_tui.files.read_options import Reading
from rainbow_tui.jobs.sources.inputs import FileInput, Input, NoRecordError


def read_covariate(
    supplied: Input, reading: Reading, derivation: Derivation, column: str | None, path: str | None
) -> Covariate:
    """Dated values are averaged over the part of each year that the series is of."""
    source = FileInput(path) if path else supplied
    try:
        file, reading = source.table(Reading() if path else reading)
    except NoRecordError:
        if not path or column:
            raise RainbowError(
                f"{source.name} has one series and no column {column}. A covariate of its own file goes in "
                + remedy("covariate_file")
                + "."
            ) from None
        return _covariate(Path(path).stem, source.document(Reading(), Derivation()).series)
    # What was said of the values' meaning is not true of another column.
    own = replace(reading, column=column, unit=None, quantity=None, time_step=None, trace=(), cumulative=None)
    try:
        found = file.understand(own, derivation.year_start)
    except AmbiguousInputError as question:
        if question.option == "column":
            raise AmbiguousInputError(str(question), "covariate", question.choices) from None
        if path:
            raise RainbowError(
                str(question) + " Import it, and save the covariate as a file of its own."
            ) from None
        raise
    series = found.content
    if not isinstance(series, Series):
        series = series_from(series, replace(derivation, statistic="mean", duration=None))
    unnamed = not found.column or found.column.startswith("column ") or " to " in found.column
    return _covariate(Path(source.name).stem if unnamed else str(found.column), series)


def _covariate(name: str, series: Series) -> Covariate:
    return Covariate(name, dict(series.observed), tuple(f"Of {name}: " + each for each in series.warnings))
