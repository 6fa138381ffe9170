"""What the common reader must be told about a weather service's files."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.files.cells.grid import NumberedRow
from rainbow_tui.files.cells.words import key
from rainbow_tui.files.tables.table import Table
from rainbow_tui.files.values.observations import Observations

Sibling = Callable[[str], Observations | None]
"""Reads another variable of the same station, by name."""


@dataclass(frozen=True)
class Variable:
    quantity: Quantity
    unit: str
    """As the file holds it, such as `0.1 mm`."""


@dataclass(frozen=True)
class Service:
    name: str
    recognises: Callable[[Table], object]
    variables: Mapping[str, Variable]
    """By a pattern for the heading in plain lower-case words."""
    missing: tuple[str, ...] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    """Headings that are the `station`, a part of the time, or to `ignore`."""
    amend: Callable[[Observations, str, Sibling], Observations] = lambda found, name, sibling: found
    """Applies the service's flags to the raw values of the named variable."""
    unpack: Callable[[bytes], Iterator[NumberedRow] | None] = lambda text: None
    """For a layout of its own: the text as the rows of a table, or None if it is not in that layout."""
    place: str | None = None
    """A pattern that finds the station's name in the lines above the table."""
    ends_steps: bool = False
    """A time of day marks the end of its step."""
    omits_dry: bool = False
    """Dry steps have no row, but each month that was observed has one."""

    def variable(self, name: str) -> Variable | None:
        return next((v for pattern, v in self.variables.items() if re.fullmatch(pattern, key(name))), None)
