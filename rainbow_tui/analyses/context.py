"""What an analysis is given: its input and its options. Each part is worked out when first asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.settings import Settings
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.sources import Input
from rainbow_tui.options.derivation import derivation_of
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.overrides import OPTIONS, overridden, override
from rainbow_tui.options.reading import reading_of


@dataclass(frozen=True, eq=False)
class AnalysisContext:
    input: Input
    options: Sequence[Option]
    values: OptionValues
    progress: Progress | None = None
    columns: tuple[str, ...] = ()
    """On a screen, what `Form.columns` has found in the input."""

    def __getitem__(self, name: str) -> Any:
        """An option's value, or its default."""
        return self.values.get(name, next(option for option in self.options if option.name == name).default)

    @cached_property
    def reading(self) -> ReadOptions:
        return reading_of(self.values)

    @cached_property
    def derivation(self) -> Derivation:
        return derivation_of(self.values)

    @cached_property
    def document(self) -> Document:
        """The yearly series, with the options laid over its stored settings."""
        return self.with_overrides(self.input.document(self.reading, self.derivation))

    def with_overrides(self, document: Document) -> Document:
        return overridden(document, no_stored_settings="no_stored_settings" in self.values, **self._settings)

    @cached_property
    def settings(self) -> Settings:
        """For a dated record, which has no stored ones."""
        return override(Settings(), **self._settings)

    @property
    def _settings(self) -> dict[str, Any]:
        return {name: self.values[name] for name in OPTIONS if name in self.values}
