"""What the common reader must be told about the files of a service or a model."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.yearly.series import Statistic
from rainbow_tui.files.cells.units import parse_unit
from rainbow_tui.files.cells.words import key
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.services.unpacked import Unpacked
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.meaning import FlagDescriber, flag_notices
from rainbow_tui.files.values.observations import Observations

Sibling = Callable[[str], Observations | None]
"""Reads another variable of the same station, by name."""


class Variable(NamedTuple):
    quantity: Quantity
    unit: str
    """As the file holds it, such as `0.1 mm`. Empty if that varies."""
    missing: tuple[str, ...] = ()
    """Codes that could be a true value of another variable."""
    statistic: Statistic | None = None
    """What each value is already, such as its month's maximum."""
    on_request: bool = False
    """Never chosen for its quantity, as pan evaporation must not pass for that of a crop."""


@dataclass(frozen=True)
class Service:
    name: str
    recognises: Callable[[SourceTable], object] | None
    """None if its files are never plain tables."""
    variables: Mapping[str, Variable]
    """By a pattern for the heading in plain lower-case words."""
    missing: tuple[str, ...] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    """Headings that are the `station`, a part of the time, or to `ignore`."""
    amend: Callable[[Observations, str, Sibling], Observations] = lambda found, name, sibling: found
    """Applies the service's flags to the raw values of the named variable."""
    describe_flags: FlagDescriber = flag_notices
    """Says what became of the values that `amend` flagged."""
    begins: Callable[[str], object] | None = None
    """Whether the start of a text is in a layout of its own. Asked of every file, so it must be quick."""
    unpack: Callable[[list[str]], Unpacked] | None = None
    """The lines of such a text, as a table."""
    rebuild: Callable[[SourceTable], Unpacked | None] = lambda table: None
    """A table that it recognises, in a shape that the common reader can follow."""
    place: str | None = None
    """A pattern that finds the station's name in the lines above the table."""
    units: tuple[str, ...] = ("mm", "in")
    """To choose from, where `amend` leaves a depth without a unit."""
    ends_steps: bool = False
    """A time of day marks the end of its step."""
    omits_dry: bool = False
    """Dry steps have no row, but each month that was observed has one."""
    decimal_point: bool = False
    """It writes 22.500 for twenty-two and a half."""
    side_by_side: bool = False
    """Each column of values is a station."""

    def variable(self, name: str) -> Variable | None:
        return next((v for pattern, v in self.variables.items() if re.fullmatch(pattern, key(name))), None)

    def quantity(self, name: str) -> Quantity:
        """By which a column is chosen."""
        known = self.variable(name)
        return known.quantity if known and not known.on_request else "other"

    def reading(self, reading: ReadOptions, table: SourceTable, name: str) -> ReadOptions:
        """With what the service settles about the cells, and the user has not."""
        known = self.variable(name)
        reading = replace(
            reading, missing=(*reading.missing, *self.missing, *(known.missing if known else ()))
        )
        if self.decimal_point and not reading.decimal:
            resaved = any(re.search(r"\d,\d", cell) for cells in table.sample for cell in cells)
            return reading if resaved else replace(reading, decimal="point")
        return reading

    def interpreted(
        self, found: Observations, name: str, reading: ReadOptions, sibling: Sibling
    ) -> Observations:
        """The raw values of a variable, with their quantity, unit and flags."""
        known = self.variable(name) or Variable("other", "")
        unit = known.unit or next(filter(None, found.text("unit").texts), "")
        found = replace(found, quantity=known.quantity, unit=parse_unit(unit) if unit else None)
        return self._with_known_unit(self.amend(found, name, sibling), reading)

    def with_statistic(self, found: Observations, name: str) -> Observations:
        known = self.variable(name)
        if not known or not known.statistic:
            return found
        return replace(found, usual=replace(found.usual, statistic=known.statistic))

    def _with_known_unit(self, found: Observations, reading: ReadOptions) -> Observations:
        if reading.unit is not None or found.unit or found.quantity != "rain":
            return found
        whole = not (found.values % 1 > 0).any()
        units = [unit for unit in self.units if whole or parse_unit(unit).scale == 1]
        raise AmbiguousInputError(
            f"{self.name} uses several units, and this file does not say which. What is its unit?",
            "unit",
            units,
        )
