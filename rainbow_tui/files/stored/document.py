"""Open and save a series with its settings, as a .DTA file and the sidecar file beside it."""

import contextlib
import itertools
import os
import zlib
from collections.abc import Collection
from dataclasses import field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.selection import Sample, select_sample
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import file_errors, is_write_protected, real_path, write_together
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.stored.dta import (
    DEFAULT_CODES,
    MAX_DTA_BYTES,
    DtaHeader,
    format_dta,
    format_header,
    parse_dta,
    parse_header,
)
from rainbow_tui.files.stored.sidecar import Sidecar, format_sidecar, read_sidecar, sidecar_path

if TYPE_CHECKING:
    from rainbow_tui.engine.dated.record import Record
    from rainbow_tui.files.read_options import ImportSource

_SIDECAR_UNUSED = NoticeType(
    "settings_not_in_force",
    "caution",
    "The saved settings and unit are not in force",
    "The saved settings and unit are not in force. {reason}",
)
_NIL_CHANGED = NoticeType(
    "header_changed",
    "caution",
    "Another program changed the nil value",
    "Another program changed the nil value in the header from {old:g} to {new:g}; {new:g} is in force.",
)
_CONSTANT_CHANGED = NoticeType(
    "header_changed",
    "caution",
    "Another program changed the constant",
    "Another program changed the constant in the header from {old:g} to {new:g}; {new:g} is in force.",
)


class ChangedOnDiskError(RainbowError):
    """Saving would undo what another program, or another session, has saved since the file was opened."""

    title = "The file has changed"


@frozen()
class Document:
    """A yearly series with its settings, and the file that it came from."""

    series: Series
    settings: Settings = field(default_factory=Settings)
    path: Path | None = None
    """This is the .DTA file, or None for a series that was imported or typed and is not saved yet."""
    source: "ImportSource | None" = None
    """This is the table or dated record that the series was derived from."""
    codes: tuple[str, ...] = DEFAULT_CODES
    remarks: tuple[str, ...] = ()
    """These notes and warnings of the series concern this reading of the file only, and are not saved."""
    fingerprint: str | None = None
    """This is the checksum of the file as it was read or last saved."""

    @property
    def origin(self) -> Path | None:
        """Return the path of the file that the values are in, whether a .DTA file or an imported one."""
        return self.path or (self.source.path if self.source else None)

    @property
    def record(self) -> "Record | None":
        """Return the dated record that the series was derived from, if there is one."""
        return self.source.record if self.source else None

    @property
    def name(self) -> str:
        return self.origin.name if self.origin else "untitled"

    @property
    def sample(self) -> Sample:
        """Return the values that its settings select."""
        return select_sample(self.series, self.settings.selection, self.settings.flood)

    @property
    def read_only(self) -> bool:
        """Say whether it has a file that must not be written: a sample, or a write-protected file."""
        return self.path is not None and (is_sample(self.path) or is_write_protected(self.path))

    def with_remarks(self, *, notes: Collection[str] = (), warnings: Collection[Notice] = ()) -> "Document":
        """Return a copy with more notes and warnings, which are shown but never saved."""
        series = self.series
        series = replace(series, notes=(*series.notes, *notes), warnings=(*series.warnings, *warnings))
        return replace(self, series=series, remarks=(*self.remarks, *notes, *warnings))

    def without_remarks(self) -> "Document":
        """Return a copy without the notes and warnings that are not to be saved."""
        notes = tuple(note for note in self.series.notes if note not in self.remarks)
        warnings = tuple(warning for warning in self.series.warnings if warning not in self.remarks)
        return replace(self, series=replace(self.series, notes=notes, warnings=warnings), remarks=())


def open_dta(path: Path, missing: Collection[str] = (), decimal: str | None = None) -> Document:
    """Open a .DTA file with the settings of its sidecar file. Opening never writes."""
    data = _read_file_bytes(path)
    document, header = _parse_document(data, path.name, missing, decimal)
    document = replace(document, path=path.absolute(), fingerprint=_checksum(data))
    try:
        sidecar = _read_matching_sidecar(path, document.series)
    except RainbowError as error:
        return document.with_remarks(warnings=[_SIDECAR_UNUSED(reason=str(error))])
    return _apply_sidecar(document, header, sidecar) if sidecar else document


def read_dta_bytes(
    data: bytes, name: str, missing: Collection[str] = (), decimal: str | None = None
) -> Document:
    """Read the content of a .DTA file that has no place on disk, and so no sidecar file."""
    return _parse_document(data, name, missing, decimal)[0]


def save_document(document: Document, path: Path, *, force: bool = False) -> Document:
    """Write the .DTA file and its sidecar, and return the document as saved: carry on with that one.

    Without `force`, raises ChangedOnDiskError if its own file is no longer as it was read.
    """
    with file_errors("write", path):
        if is_sample(path):
            raise RainbowError("The samples are read-only. Save under another folder.")
        is_stream = path.exists() and not path.is_file()
        same_file = document.path is not None and real_path(document.path) == real_path(path)
        checked = same_file and path.is_file() and document.fingerprint and not force
    if checked and _checksum(_read_file_bytes(path)) != document.fingerprint:
        raise ChangedOnDiskError(f"{path.name} was changed by something else after it was opened here.")

    saved = document.without_remarks()
    series, settings = saved.series, saved.settings
    nil = 0 if settings.selection.nil == "off" else settings.selection.nil or 0
    header = DtaHeader(series.description, document.codes, settings.model.constant, nil)
    data = format_dta(header, series)
    files = {path: data}
    if not is_stream:
        if backup := _unusable_sidecar_backup_path(path):
            files[backup] = _read_file_bytes(sidecar_path(path), limit=-1)
            note = f"The settings file that could not be used is kept as {backup.name}."
            saved = saved.with_remarks(notes=[note])
        checksum = _values_checksum(series)
        files[sidecar_path(path)] = format_sidecar(series, settings, format_header(header), checksum)
    write_together(files)
    return replace(saved, path=path.absolute(), fingerprint=_checksum(data))


def _read_file_bytes(path: Path, limit: int = MAX_DTA_BYTES + 1) -> bytes:
    with file_errors("read", path):
        # Opening a named pipe would wait for ever.
        if path.exists() and not path.is_file():
            raise RainbowError(f"{path} is not an ordinary file.")
        with path.open("rb") as file:
            return file.read(limit)


def _parse_document(
    data: bytes, name: str, missing: Collection[str], decimal: str | None
) -> tuple[Document, DtaHeader]:
    """Parse a .DTA file's bytes into a document with the header's settings, and return the header too."""
    header, series = parse_dta(data, name, missing, decimal)
    try:
        settings = _apply_header_changes(Settings(), header, DtaHeader())
    except RainbowError as error:
        raise RainbowError(f"The first line of {name} cannot be used. {error}") from error
    document = Document(series, settings, codes=header.codes, remarks=series.warnings)
    if header.codes != DEFAULT_CODES:
        note = (
            f"The codes {' '.join(header.codes)} in the header hold choices made in the original RAINBOW. "
            "They are not documented, so its distribution, transformation and outliers are not applied."
        )
        document = document.with_remarks(notes=[note])
    return document, header


def _apply_header_changes(settings: Settings, header: DtaHeader, before: DtaHeader) -> Settings:
    """Return the settings with the nil value and constant of a .DTA header, where those have changed."""
    if header.nil != before.nil:
        settings = replace(settings, selection=replace(settings.selection, nil=header.nil or None))
    if header.constant != before.constant:
        settings = replace(settings, model=replace(settings.model, constant=header.constant))
    return settings


def _read_matching_sidecar(path: Path, series: Series | None) -> Sidecar | None:
    """Read a .DTA file's sidecar. Raise an error if it is damaged, newer, or left by an earlier file."""
    location = sidecar_path(path)
    sidecar = read_sidecar(location)
    if sidecar and series and sidecar.dta.header is not None and sidecar.dta.checksum is not None:
        renamed = parse_header(sidecar.dta.header).description != series.description
        if renamed and sidecar.dta.checksum != _values_checksum(series):
            raise RainbowError(
                f"{location.name} was saved for a series with another description and other values."
            )
    return sidecar


def _apply_sidecar(document: Document, header: DtaHeader, sidecar: Sidecar) -> Document:
    """Add a sidecar's details and settings to a document, remarking on what another program has changed."""
    details, in_file = sidecar.series, document.series
    before = DtaHeader(header.description) if sidecar.dta.header is None else parse_header(sidecar.dta.header)
    if details.description is None or before.description != header.description:
        details = replace(details, description=header.description)
    series = replace(in_file, **vars(details))
    series = replace(series, notes=series.notes + in_file.notes, warnings=series.warnings + in_file.warnings)
    saved = Settings(sidecar.selection, sidecar.model, sidecar.request, sidecar.flood)
    settings = _apply_header_changes(saved, header, before)
    changes = ((_NIL_CHANGED, header.nil, before.nil), (_CONSTANT_CHANGED, header.constant, before.constant))
    warnings = [
        changed(old=old, new=new)
        for changed, new, old in changes
        if new != old and sidecar.dta.header is not None
    ]
    edited = sidecar.dta.checksum not in (None, _values_checksum(in_file))
    notes = ["The values differ from those that the settings were saved with."] if edited else []
    return replace(document, series=series, settings=settings).with_remarks(notes=notes, warnings=warnings)


def _unusable_sidecar_backup_path(path: Path) -> Path | None:
    """Return a free backup name if the file's sidecar cannot be used, since nobody has seen what it holds."""
    series = None
    with contextlib.suppress(RainbowError):
        _, series = parse_dta(_read_file_bytes(path), path.name)
    try:
        _read_matching_sidecar(path, series)
    except RainbowError:
        names = (Path(f"{sidecar_path(path)}.{number}.bak") for number in itertools.count(1))
        return next(name for name in names if not os.path.lexists(name))
    return None


def _values_checksum(series: Series) -> str:
    return _checksum(repr((series.first_year, series.values)).encode())


def _checksum(data: bytes) -> str:
    return f"{zlib.crc32(data):08x}"
