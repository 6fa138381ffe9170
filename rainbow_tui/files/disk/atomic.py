"""Write files so that a crash or a full disk leaves the old content in place."""

import contextlib
import errno
import os
import stat
from collections.abc import Iterator, Mapping
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError


@contextlib.contextmanager
def file_errors(action: str, path: Path) -> Iterator[None]:
    """Turn an operating system's error into a RainbowError that reads `Cannot <action> <path>: <reason>.`"""
    try:
        yield
    except OSError as error:
        reason = error.strerror or str(error)
        raise RainbowError(f"Cannot {action} {path}: {reason[:1].lower()}{reason[1:]}.") from error
    except ValueError as error:
        raise RainbowError(f"Cannot {action} {str(path)!r}: that is not a valid file name.") from error


def real_path(path: Path) -> Path:
    """Return the absolute path with links followed. Unlike `Path.resolve`, it accepts a loop of links."""
    return Path(os.path.realpath(path))


def write_atomic(path: Path, data: bytes | str) -> None:
    """Replace the file whole or not at all. Text is written as UTF-8, line ends as given."""
    write_together({path: data})


def write_together(files: Mapping[Path, bytes | str]) -> None:
    """Write several files, each in full to a temporary file, before replacing the first of them.

    A link is written through, permissions are kept, and a write-protected file is refused.
    """
    staged: dict[Path, Path] = {}
    with contextlib.ExitStack() as cleanup:
        for path, data in files.items():
            content = data.encode(errors="replace") if isinstance(data, str) else data
            with file_errors("write", path):
                if path.exists() and not path.is_file():
                    # A pipe or a device must be written to, never replaced; a folder refuses.
                    path.write_bytes(content)
                else:
                    staged[path] = _write_temporary_file(path, content, cleanup)
        for path, temporary in staged.items():
            with file_errors("write", path):
                temporary.replace(real_path(path))


@contextlib.contextmanager
def staged_path(path: Path) -> Iterator[Path]:
    """Yield a temporary path for a library to write to, and move it over `path` if no error is raised."""
    with contextlib.ExitStack() as cleanup:
        with file_errors("write", path):
            if path.exists() and not path.is_file():
                raise OSError(errno.EINVAL, "it is not an ordinary file")
            temporary = _write_temporary_file(path, b"", cleanup)
        yield temporary
        with file_errors("write", path):
            with temporary.open("r+b") as file:
                os.fsync(file.fileno())
            temporary.replace(real_path(path))


def remove_quietly(path: Path) -> None:
    """Delete a file, and ignore any failure to do so."""
    with contextlib.suppress(OSError):
        path.unlink()


def is_write_protected(path: Path) -> bool:
    """Say whether a file is read-only. Its mode counts even for an administrator, who could write anyway."""
    try:
        return not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))
    except OSError:
        return False


def _write_temporary_file(target: Path, content: bytes, cleanup: contextlib.ExitStack) -> Path:
    """Write and flush a file beside a writable target, with its mode and owner. `cleanup` removes it."""
    temporary = real_path(target).with_name(f".rainbow-{os.urandom(6).hex()}.tmp")
    cleanup.callback(remove_quietly, temporary)
    if not temporary.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "its folder does not exist")
    if is_write_protected(target):
        raise PermissionError(errno.EACCES, "it is write-protected")
    with temporary.open("xb") as file:
        # There may be no old file, and some file systems have no modes or owners.
        with contextlib.suppress(OSError):
            old = target.stat()
            temporary.chmod(stat.S_IMODE(old.st_mode))
            if hasattr(os, "chown"):
                os.chown(temporary, -1, old.st_gid)
                os.chown(temporary, old.st_uid, -1)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    return temporary
