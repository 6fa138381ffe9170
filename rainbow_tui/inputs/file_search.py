"""Find the files that a batch is to read, in an order that is the same on every run."""

import glob
import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.disk.atomic import real_path
from rainbow_tui.files.floods.specification import peak_files_named_in
from rainbow_tui.files.netcdf.joining import files_follow_in_time
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import MAX_FILE_BYTES
from rainbow_tui.files.stored.housekeeping import FileType, list_folder
from rainbow_tui.files.stored.sidecar import sidecar_path
from rainbow_tui.inputs.opening import STANDARD_INPUT, locate_file_or_sample

_NOT_DATA = re.compile(
    r"readme.*|licen[cs]e(\.\w+)?|.*\.dta\.toml(\.\d+\.bak)?|thumbs\.db|desktop\.ini", re.I
)


def find_files(paths: Iterable[str | os.PathLike[str]]) -> list[str]:
    """List each file in some paths, folders and patterns once. A name that leads nowhere stays in."""
    seen: set[str] = set()

    def walk_files(path: Path) -> Iterator[str]:
        if (real := str(real_path(path))) in seen:
            return
        seen.add(real)
        if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where it may not look)
            if not _NOT_DATA.fullmatch(path.name):
                yield str(path)
            return
        try:
            entries = list_folder(path)
        except RainbowError:
            if os.access(path, os.R_OK):
                raise
            yield str(path)  # It becomes a row of the batch, with its reason.
            return
        for entry in sorted(entries, key=lambda entry: entry.kind is FileType.FOLDER):
            yield from walk_files(path / entry.name)

    return [name for path in paths for match in _expand_pattern(Path(path)) for name in walk_files(match)]


def _expand_pattern(path: Path) -> list[Path]:
    if path == STANDARD_INPUT:
        raise RainbowError("A batch cannot read standard input. Save it as a file first.")
    if os.path.lexists(path) or glob.escape(str(path)) == str(path):
        return [path]
    if not (names := glob.glob(str(path), recursive=True)):  # noqa: PTH207 (the pattern may be absolute)
        raise RainbowError(f"No file matches {path}.")
    return [path] if files_follow_in_time(netcdf_files(path)) else [Path(name) for name in sorted(names)]


def locate_absolute(name: str) -> Path:
    """Return the absolute path of a file or sample, since a worker may have another current folder."""
    return locate_file_or_sample(Path(name)).absolute()


def file_digest(path: Path) -> str:
    """Return a hash that changes when a file, its settings or a file it names change or cannot be read."""
    digest = hashlib.sha256()
    if not os.path.lexists(path):
        # The files of a pattern may be far too large to read for one cell.
        stamps = [
            (each.name, each.stat().st_size, each.stat().st_mtime_ns)
            for each in netcdf_files(path)
            if each.exists()
        ]
        digest.update(repr(stamps).encode() if stamps else b"")
    for each in (path, sidecar_path(path), *peak_files_named_in(path)):
        try:
            if each.is_file() and each.stat().st_size <= MAX_FILE_BYTES:
                with each.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError:
            digest.update(b"unreadable")
    return digest.hexdigest()[:12]
