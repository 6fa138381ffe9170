"""List, rename and delete data files. A sidecar follows its file."""

import os
import re
from enum import IntEnum
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.disk.atomic import file_errors, is_write_protected
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.stored.dta import has_dta_suffix
from rainbow_tui.files.stored.sidecar import sidecar_path

MAX_LISTED = 100_000

_TABLE_SUFFIX = re.compile(
    r"\.(csv|tsv|tab|txt|dat|prn|asc|dly|nc4?|ncd|rdb|xls|xlsx|xlsm|xlsb|ods|gz|zip"
    r"|op|am|pkf|psf|plu|eto|wth|met|pcp|cli|pen|crm)$",
    re.IGNORECASE,
)


class FileType(IntEnum):
    """The kinds of entry in a folder, in the order in which they are listed."""

    FOLDER = 0
    DTA = 1
    TABLE = 2
    OTHER = 3


@frozen()
class FolderEntry:
    name: str
    kind: FileType


def list_folder(folder: Path) -> list[FolderEntry]:
    """List a folder without hidden files and sidecars, opening none. Numbers sort by value: s2 before s10."""
    entries: list[FolderEntry] = []
    with file_errors("list", folder), os.scandir(folder) as items:
        for item in items:
            if len(entries) >= MAX_LISTED:
                raise RainbowError(
                    f"{folder} has over {MAX_LISTED:,} files, too many to list. Open one by its path."
                )
            if not item.name.startswith(".") and not item.name.lower().endswith(".dta.toml"):
                kind = FileType.FOLDER if _is_folder(item) else file_type_of(item.name)
                entries.append(FolderEntry(item.name, kind))
    return sorted(entries, key=lambda entry: (entry.kind, _natural_sort_key(entry.name), entry.name))


def file_type_of(file_name: str) -> FileType:
    """Tell by its extension whether a file is a .DTA file, a table or something else."""
    if has_dta_suffix(file_name):
        return FileType.DTA
    return FileType.TABLE if _TABLE_SUFFIX.search(file_name) else FileType.OTHER


def with_dta_suffix(path: Path) -> Path:
    return path if has_dta_suffix(path.name) else Path(f"{path}.DTA")


def rename_file(path: Path, target: Path) -> None:
    """Rename a data file and its sidecar, never over another file. A link is renamed without its target."""
    with file_errors("rename", path):
        if is_sample(path.parent) or is_sample(target.parent):
            raise RainbowError("The samples are read-only. Save a copy under another name instead.")
        sidecar, new_sidecar = _existing_sidecar_path(path), Path(f"{target}.toml")
        # A sidecar left at the new name would be taken for this file's.
        for old, new in ((path, target), (sidecar or path, new_sidecar)):
            only_case = str(old).lower() == str(new).lower() and new.exists() and old.samefile(new)
            if os.path.lexists(new) and not (only_case and not new.is_symlink()):
                raise RainbowError(
                    f"{new.name} exists already. Choose another name, or delete that file first."
                )
        path.rename(target)
        if sidecar:
            try:
                sidecar.rename(new_sidecar)
            except OSError:
                target.rename(path)
                raise


def delete_file(path: Path) -> None:
    """Delete a data file and its sidecar. Deleting a link leaves its target and that file's sidecar alone."""
    with file_errors("delete", path):
        if is_sample(path.parent):
            raise RainbowError("The samples are read-only, and cannot be deleted.")
        if is_write_protected(path) and not path.is_symlink():
            raise RainbowError(f"Cannot delete {path}: it is write-protected.")
        sidecar = _existing_sidecar_path(path)
        path.unlink()
        if sidecar:
            sidecar.unlink()


def _existing_sidecar_path(path: Path) -> Path | None:
    sidecar = sidecar_path(path)
    return sidecar if not path.is_symlink() and os.path.lexists(sidecar) else None


def _is_folder(item: os.DirEntry[str]) -> bool:
    try:
        return item.is_dir()
    except OSError:
        return False


def _natural_sort_key(name: str) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), name.casefold())
