"""Unpack text files that come in gzip or zip archives, as weather services send them."""

import contextlib
import gzip
import io
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO

from rainbow_tui.engine.errors import CancelledError, RainbowError
from rainbow_tui.files.cells.grid import BLOCK_BYTES, ProgressMeter, check_limit
from rainbow_tui.files.read_options import MAX_UNPACKED_BYTES

GZIP = b"\x1f\x8b"
ZIP = b"PK\x03\x04"


@contextlib.contextmanager
def report_damaged_file(file_type: str) -> Iterator[None]:
    try:
        yield
    except (RainbowError, CancelledError, KeyboardInterrupt):
        raise
    except BaseException as error:
        # Each unpacker has errors of its own, and a panic in calamine is not even an Exception.
        raise RainbowError(
            f"It is not {file_type} that can be read: it may be damaged, or protected by a password."
        ) from error


def decompress_gzip(data: bytes, meter: ProgressMeter) -> bytes:
    with report_damaged_file("a gzip file"), gzip.open(io.BytesIO(data)) as file:
        return _read_up_to_size_limit(file, meter)


def list_zip_members(data: bytes) -> tuple[str, ...]:
    """List the files in a zip archive. The list is empty for any other data, even a zipped workbook."""
    if not data.startswith(ZIP):
        return ()
    with report_damaged_file("a workbook or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    check_limit(sum(member.file_size for member in members), MAX_UNPACKED_BYTES, "bytes when unpacked")
    names = [member.filename for member in members if member.file_size]
    if {"[Content_Types].xml", "content.xml"} & set(names):
        return ()
    return tuple(name for name in names if not PurePosixPath(name).name.startswith("."))


def read_zip_member(data: bytes, name: str, meter: ProgressMeter) -> bytes:
    with report_damaged_file("a zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return _read_up_to_size_limit(archive.open(name), meter)


def _read_up_to_size_limit(file: IO[bytes] | gzip.GzipFile, meter: ProgressMeter) -> bytes:
    content = io.BytesIO()
    while block := file.read(BLOCK_BYTES):
        check_limit(content.tell() + content.write(block), MAX_UNPACKED_BYTES, "bytes when unpacked")
        meter.advance(0.01)
    return content.getvalue()
