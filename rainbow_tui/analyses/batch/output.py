"""Write the CSV file of a batch, which is also all that a later run needs to carry on.

Each row ends in a fingerprint, `options-file-station-chain`: digests of the options and of the station's
file, the station's place in that file, and a checksum of this row and all above it.
"""

import contextlib
import csv
import io
import itertools
import os
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock, Timeout

from rainbow_tui.analyses.batch.rows import HEADER
from rainbow_tui.analyses.batch.stations import StationOutcome
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import remedy
from rainbow_tui.files.disk.atomic import file_errors, is_write_protected, real_path, remove_quietly
from rainbow_tui.inputs.file_search import file_digest, locate_absolute
from rainbow_tui.views.output.csv_text import csv_field

_HEADER = HEADER.encode()
# The header of every release starts with this.
_HEADER_START = _HEADER[: _HEADER.index(b",notices")]
# The workers of a run that was killed take a moment to let go.
_LOCK_SECONDS = 1


@frozen()
class ResumePoint:
    """The next station to be written, and what lies before it."""

    file: int = 0
    station: int = 0
    offset: int = 0
    chain: int = 0
    stations: int = 0
    failed: int = 0


def is_batch_output(path: Path) -> bool:
    """Tell whether a batch wrote this file, even in an earlier release or cut off inside its header."""
    with file_errors("read", path), path.open("rb") as file:
        return _HEADER_START.startswith(file.read(len(_HEADER_START)))


def find_resume_point(path: Path, options: str, files: Sequence[str]) -> ResumePoint:
    """Find the end of the rows that can be kept. The last station may be cut short, so it is redone."""
    if not is_batch_output(path):
        raise _resume_error(path, "is not the result of a batch, or another program has saved it since")
    numbers = {csv_field(name): number for number, name in enumerate(files)}
    kept, current, valid, failed = ResumePoint(), ResumePoint(), True, 0
    with file_errors("read", path):
        stations = itertools.groupby(_read_written_rows(path), lambda row: row.station)
        for count, (key, rows) in enumerate(stations):
            (name, made_with, digest, index), first = key, next(rows)
            if made_with != options:
                raise _resume_error(path, "holds results made with other options, or by another release")
            if name not in numbers:
                raise _resume_error(path, f"holds results for {name}, which is not among the files given")
            current = ResumePoint(numbers[name], int(index), first.offset, first.chain, count, failed)
            if valid and not current.station:
                expected = kept.file + 1 if count else 0
                valid = current.file == expected and digest == file_digest(locate_absolute(files[expected]))
            kept = current if valid else kept
            failed += first.failed
    return kept


@frozen()
class _WrittenRow:
    station: tuple[str, ...]
    failed: bool
    offset: int
    chain: int
    """This is the checksum of all the rows before it."""


def _read_written_rows(path: Path) -> Iterator[_WrittenRow]:
    """Read and verify the rows of an earlier run, but for a last line that was still being written."""
    with path.open("rb") as file:
        offset, chain = len(file.readline()), 0
        for number, line in enumerate(file, 2):
            if not line.endswith(b"\n"):
                return
            body, _, checksum = line.rpartition(b"-")
            if checksum != b"%08x\n" % (next_chain := zlib.crc32(body, chain)):
                raise _resume_error(path, f"was edited after it was written, at line {number}")
            row, _, fingerprint = body.decode().rpartition(",")
            name = next(csv.reader(io.StringIO(row[: csv.field_size_limit()])))[0]
            # The failure is followed only by the codes of the notices, which hold no comma.
            failed = not row.rpartition(",")[0].endswith(",")
            yield _WrittenRow((name, *fingerprint.split("-")), failed, offset, chain)
            offset, chain = offset + len(line), next_chain


def _resume_error(path: Path, reason: str) -> RainbowError:
    """Return the error that says why a batch cannot carry on with an existing file."""
    return RainbowError(
        f"{path} {reason}. Choose another name, or add " + remedy("overwrite") + " to replace it."
    )


class BatchWriter:
    """A writer of the CSV file from `position` on. Each station goes to the system at once, and whole."""

    def __init__(self, path: Path, file: BinaryIO, options: str, position: ResumePoint) -> None:
        self._path, self._file, self._options = path, file, options
        self.position = position
        with file_errors("write", path):
            file.truncate(position.offset)
        if not position.offset:
            self._append_bytes(_HEADER)

    def write_station(self, outcome: StationOutcome) -> None:
        place, at, chain, data = outcome.position, self.position, self.position.chain, b""
        for line in outcome.lines:
            body = f"{line},{self._options}-{place.digest}-{place.index}".encode()
            chain = zlib.crc32(body, chain)
            data += b"%b-%08x\n" % (body, chain)
        self._append_bytes(data)
        files, station = divmod(place.index + 1, place.count)
        self.position = replace(
            at,
            file=at.file + files,
            station=station,
            chain=chain,
            stations=at.stations + 1,
            failed=at.failed + outcome.failed,
        )

    def _append_bytes(self, data: bytes) -> None:
        with file_errors("write", self._path):
            while data:
                data = data[self._file.write(data) :]


@contextlib.contextmanager
def open_locked(path: Path) -> Iterator[BinaryIO]:
    """Open the output for appending, with a lock that keeps other batches out."""
    with file_errors("write", path):
        if path.exists() and not path.is_file():
            raise RainbowError(f"Cannot write {path}: a batch needs an ordinary file, to resume from.")
        if is_write_protected(path):
            raise RainbowError(f"Cannot write {path}: it is write-protected.")
        file = path.open("ab", buffering=0)
    real = real_path(path)
    lock = FileLock(real.with_name(f".rainbow-{zlib.crc32(os.fsencode(real.name)):08x}.lock"))
    with file:
        try:
            lock.acquire(_LOCK_SECONDS)
        except Timeout:
            raise RainbowError(f"Another batch is writing {path} now.") from None
        except (OSError, NotImplementedError):
            pass  # Some network disks have no locks; rows mixed by two runs would still fail their checksums.
        try:
            yield file
        finally:
            lock.release()
            remove_quietly(Path(lock.lock_file))
