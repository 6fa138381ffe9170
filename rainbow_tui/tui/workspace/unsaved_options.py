"""What the user has chosen and not saved. It follows its series until the user saves or drops it."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rainbow_tui.files.stored.document import Document


class UnsavedOptions:
    def __init__(self, lesson_options: Mapping[str, Any] | None = None) -> None:
        self.lesson_options = lesson_options or {}
        """In a lesson, the screen of an analysis starts with these options set."""
        self._held: dict[Hashable, tuple[Document, Document]] = {}
        """Each document is held as it was opened or saved, and as it is now."""
        self.screen_changes: dict[type, tuple[object, Mapping[str, Any]]] = {}
        """Each class of screen keeps the options set on it, with the identity of the input they were for."""

    @property
    def documents(self) -> list[Document]:
        """The documents whose settings are not saved."""
        return [changed for _, changed in self._held.values()]

    def __contains__(self, document: Document) -> bool:
        return _document_identity(document) in self._held

    def record_change(self, before: Document, after: Document) -> None:
        stored = self._held.pop(_document_identity(before), (before,))[0]
        if _user_choices(after) != _user_choices(stored):
            self._held[_document_identity(after)] = (stored, after)

    def forget(self, document: Document) -> None:
        self._held.pop(_document_identity(document), None)

    def move(self, old: Path, new: Path | None) -> None:
        """Move the unsaved settings of a file that was renamed, or drop those of one that was deleted."""
        if (held := self._held.pop(old, None)) and new:
            self._held[new] = (replace(held[0], path=new), replace(held[1], path=new))

    def with_unsaved_settings(self, opened: Document) -> Document:
        """Return the document with the changes that were made when it was last open."""
        stored, changed = self._held.pop(_document_identity(opened), (opened, opened))
        if changed is stored or _user_choices(opened) != _user_choices(stored):
            return opened
        series = replace(opened.series, **unit_and_statistic(changed))
        after = replace(opened, settings=changed.settings, series=series)
        self.record_change(opened, after)
        return after


def unit_and_statistic(document: Document) -> dict[str, Any]:
    """Return the unit and the statistic, which a user may change without touching the values."""
    return {"unit": document.series.unit, "statistic": document.series.statistic}


def _document_identity(document: Document) -> Hashable:
    return document.path or (document.series.first_year, document.series.values)


def _user_choices(document: Document) -> object:
    """Return all that a user can change without the editor: the settings, the unit and the statistic."""
    return document.settings, unit_and_statistic(document)
