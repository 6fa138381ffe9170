"""What an analysis runs on: its input and its options."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.sources import Input
from rainbow_tui.options.option import Option
from rainbow_tui.options.store import OptionStore
from rainbow_tui.options.value_types import PATH
from rainbow_tui.outputs.guards import refuse_to_overwrite

if TYPE_CHECKING:
    from rainbow_tui.engine.dated.record import Record


@frozen(eq=False)
class AnalysisContext:
    """The input and the options of one run. The input is read when it is first needed."""

    input: Input
    declared_options: Sequence[Option]
    options: OptionStore
    progress: Progress | None = None
    columns: tuple[str, ...] = ()
    """On a screen, these are the names that `ScreenSpec.columns` has read from the input."""

    def __getitem__(self, name: str) -> Any:
        """Return an option's value, or its default."""
        default = next(option.default for option in self.declared_options if option.name == name)
        return self.options.get(name, default)

    @cached_property
    def document(self) -> Document:
        """The input's yearly series, with the options laid over its saved settings."""
        return self.options.apply_to(self.input.read_document(self.options.reading, self.options.derivation))

    @property
    def record(self) -> "Record":
        """The input's dated record."""
        return self.input.read_record(self.options.reading)

    def refuse_to_overwrite_inputs(self, target: Path) -> None:
        """Refuse a name for a result if it is that of the input, or of a file that an option names."""
        named = [self[option.name] for option in self.declared_options if option.value_type is PATH]
        for path in filter(None, (self.input.path, *self.input.paths, *named)):
            refuse_to_overwrite(Path(path), target)

    def with_options(self, **values: Any) -> "AnalysisContext":
        return replace(self, options=OptionStore(self.options | values))
