"""Keep unsaved edits on disk, so that they outlive a dropped connection.

The session that writes a draft holds a lock on it. The system frees that lock however the process
ends, so a draft whose lock can be taken has been left behind.
"""

import json
import os
import time
from dataclasses import replace
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.atomic import file_errors, remove_quietly, write_atomic
from rainbow_tui.files.disk.folders import draft_paths, drafts_folder
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.stored.dta import DEFAULT_CODES
from rainbow_tui.files.stored.plain_values import from_plain, to_plain
from rainbow_tui.files.stored.sidecar import format_version_for, upgrade_request

DRAFT_VERSION = 3
MAX_DRAFT_BYTES = 5_000_000


@frozen()
class _StoredDraft:
    version: int
    written: str
    series: Series
    settings: Settings
    fingerprint: str | None = None
    codes: tuple[str, ...] = DEFAULT_CODES
    path: str | None = None


class Draft:
    """One editor's unsaved work: a new draft, or the one at `path`."""

    def __init__(self, path: Path | None = None) -> None:
        from filelock import FileLock

        self.path = path or drafts_folder() / f"{time.time_ns()}-{os.urandom(4).hex()}.json"
        self._lock = FileLock(self.path.with_suffix(".lock"), timeout=0, thread_local=False)

    def claim(self) -> bool:
        """Take the draft's lock, and return False if a running session holds it."""
        try:
            if not self._lock.is_locked:
                self._lock.acquire()
        except TimeoutError:
            return False
        except (OSError, NotImplementedError):
            # Where the disk has no locks, a draft offered twice is better than one never offered.
            pass
        return True

    def release(self) -> None:
        """Free the draft's lock and leave it on disk, to be offered again."""
        self._lock.release()

    def write(self, document: Document) -> None:
        document = document.without_remarks()
        path = document.path.as_posix() if document.path else None
        series, settings = document.series, document.settings
        version, now = format_version_for(series, settings), time.strftime("%Y-%m-%d %H:%M")
        stored = _StoredDraft(version, now, series, settings, document.fingerprint, document.codes)
        with file_errors("write", self.path):
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.claim()
        # The path goes in as it is: JSON can escape a name that is not valid UTF-8.
        write_atomic(self.path, json.dumps({**to_plain(stored), "path": path}))

    def read(self) -> tuple[Document, str]:
        """Return the edited document, and the local date and time of its last edit."""
        with file_errors("read", self.path), self.path.open("rb") as file:
            data = file.read(MAX_DRAFT_BYTES)
        try:
            table = json.loads(data)
            stored = from_plain(_StoredDraft, table) if table["version"] <= DRAFT_VERSION else None
        except (RainbowError, ValueError, LookupError, TypeError, RecursionError) as error:
            raise RainbowError(f"The unsaved edits in {self.path} are damaged: mend or delete it.") from error
        if stored is None:
            raise RainbowError(f"The unsaved edits in {self.path} need a newer release.")
        path = Path(stored.path) if stored.path else None
        settings = replace(stored.settings, request=upgrade_request(stored.settings.request, stored.version))
        document = Document(stored.series, settings, path, codes=stored.codes, fingerprint=stored.fingerprint)
        return document, stored.written

    def discard(self) -> None:
        remove_quietly(self.path)
        self.release()
        remove_quietly(self.path.with_suffix(".lock"))


def stored_drafts() -> list[Draft]:
    """List the drafts of unsaved edits, the most recently started first, whoever holds them."""
    return [Draft(path) for path in draft_paths()]
