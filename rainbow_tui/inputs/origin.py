"""Work out where a command would find the values of a result again."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import ImportSource, ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.opening import STANDARD_INPUT, is_dta, open_file

InputType = Literal["series", "record", "network"]
"""A command reads one yearly series, the dated record behind one, or the files of many stations."""


@frozen()
class Origin:
    """The file that holds some values, with the way to read it."""

    source: ImportSource | None
    caveat: str = ""
    """This says why a command may not give the same numbers."""


NOT_IN_A_FILE = Origin(None, "These values are in no file. Save them, and put the file's name for FILE.")


def origin_of_source(source: ImportSource) -> Origin:
    """Return the origin of values that have just been read, which for a pipe is standard input."""
    if source.path != STANDARD_INPUT and (source.path.is_file() or netcdf_files(source.path)):
        return Origin(source)
    piped = ImportSource(STANDARD_INPUT, source.reading, source.derivation)
    return Origin(piped, "The values came through a pipe: pipe the same data into this command.")


def origin_of_document(document: Document, reads: InputType) -> Origin:
    """Find the origin of an open document, reading its file again to see if that still holds its values."""
    in_dta = document.path is not None and (reads == "series" or document.source is None)
    source = ImportSource(document.path) if in_dta and document.path else document.source
    if source is None:
        return NOT_IN_A_FILE
    if source.path == STANDARD_INPUT or (source.path.exists() and not source.path.is_file()):
        return origin_of_source(source)
    try:
        again = open_file(source.path.absolute(), source.reading, source.derivation)
    except RainbowError as error:
        return Origin(source, f"This command fails as things stand: save the series first. {error}")
    if _values_to_compare(again, reads) != _values_to_compare(document, reads):
        return Origin(
            source,
            f"The values here differ from those now in {source.path.name}, so this command gives other "
            "numbers. Save the series, or open the file again.",
        )
    here, there = document.series, again.series
    if here.statistic != there.statistic:
        source = replace(source, derivation=replace(source.derivation, statistic=here.statistic))
    if reads == "record" and source.record is None:
        # A screen that is given one column of a yearly table works on all of them.
        source = replace(source, reading=replace(source.reading, column=None))
    if here.unit == there.unit:
        return Origin(source)
    if in_dta:
        # On a .DTA file, the flag for a unit only says what the values are.
        return Origin(replace(source, reading=ReadOptions(unit=here.unit or None)))
    return Origin(source, "The unit was renamed here; the command keeps the file's.")


def _values_to_compare(document: Document, reads: InputType) -> object:
    """Return the values that a command would use, in a form that can be tested for equality."""
    record = document.source.record if document.source else None
    if reads == "record" and record is not None:
        return record.first, record.step, record.amounts.tobytes()
    return document.series.first_year, document.series.values


def may_have_saved_settings(path: Path) -> bool:
    if is_dta(path) and is_sample(path):
        return open_file(path).settings.flood is not None
    return path == STANDARD_INPUT or is_dta(path)
