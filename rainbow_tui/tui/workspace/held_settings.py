"""Settings that were changed and not saved. They follow their series until the user saves or drops them."""

from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path
from typing import Any

from rainbow_tui.files.stored.document import Document


class HeldSettings:
    def __init__(self) -> None:
        self._held: dict[Hashable, tuple[Document, Document]] = {}
        """The document as it was opened or saved, and as it is now."""

    @property
    def documents(self) -> list[Document]:
        return [changed for _, changed in self._held.values()]

    def __contains__(self, document: Document) -> bool:
        return _identity(document) in self._held

    def change(self, before: Document, after: Document) -> None:
        stored = self._held.pop(_identity(before), (before,))[0]
        if _choices(after) != _choices(stored):
            self._held[_identity(after)] = (stored, after)

    def forget(self, document: Document) -> None:
        self._held.pop(_identity(document), None)

    def move(self, old: Path, new: Path | None) -> None:
        """A file was renamed or, with no new path, deleted."""
        if (held := self._held.pop(old, None)) and new:
            self._held[new] = (replace(held[0], path=new), replace(held[1], path=new))

    def restored(self, opened: Document) -> Document:
        """The document with the changes that were made when it was last open."""
        stored, changed = self._held.pop(_identity(opened), (opened, opened))
        if _choices(opened) != _choices(stored) or _choices(changed) == _choices(stored):
            return opened
        after = replace(opened, settings=changed.settings, series=replace(opened.series, **said_of(changed)))
        self.change(opened, after)
        return after


def said_of(document: Document) -> dict[str, Any]:
    """What a user may say of a series without touching its values."""
    return {"unit": document.series.unit, "statistic": document.series.statistic}


def _identity(document: Document) -> Hashable:
    return document.path or (document.series.first_year, document.series.values)


def _choices(document: Document) -> object:
    return document.settings, said_of(document)
