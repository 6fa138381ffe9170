"""Declare what the common reader must know about the files of a service or a model."""

import re
from collections.abc import Callable, Mapping
from dataclasses import field, replace
from typing import NamedTuple

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.yearly.series import Statistic
from rainbow_tui.files.cells.units import parse_unit
from rainbow_tui.files.cells.words import heading_key
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.services.unpacked import UnpackedRows
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.interpretation import FlagDescriber, describe_flagged_values
from rainbow_tui.files.values.observations import Observations, SiblingReader


class Variable(NamedTuple):
    """This describes one variable in a weather service's files: its quantity, unit and missing codes."""

    quantity: Quantity
    unit: str
    """This is the unit in the file, such as `0.1 mm`. It is empty if that varies."""
    missing: tuple[str, ...] = ()
    """These missing codes could be a true value of another variable."""
    statistic: Statistic | None = None
    """This says what each value is already, such as its month's maximum."""
    on_request: bool = False
    """If set, it is never chosen for its quantity, as pan evaporation must not pass for that of a crop."""


RAIN_MM = Variable("rain", "mm")
TEMPERATURE = Variable("other", "°C")
OTHER_EVAPORATION = Variable("evaporation", "mm", on_request=True)
"""This is any evaporation but a crop's reference evapotranspiration, such as that of a pan."""
_UNKNOWN_VARIABLE = Variable("other", "")


@frozen()
class Service:
    """This declares how to recognise and read the files of one weather service or model."""

    name: str
    variables: Mapping[str, Variable]
    """Each key is a pattern for the heading, in plain lower-case words."""
    recognises: Callable[[SourceTable], object] = lambda table: False
    """This tests whether a plain table comes from the service."""
    missing: tuple[str, ...] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    """These headings are the `station` or a part of the time, or are ones to `ignore`."""
    amend: Callable[[Observations], Observations] = lambda obs: obs
    """This applies the service's flags to the raw values of a variable."""
    describe_flags: FlagDescriber = describe_flagged_values
    """This says what became of the values that `amend` flagged."""
    begins: Callable[[str], object] | None = None
    """This tests whether a text starts in the service's own layout. It sees every file, so must be quick."""
    unpack: Callable[[list[str]], UnpackedRows] | None = None
    """This rewrites the lines of such a text as a table."""
    rebuild: Callable[[SourceTable], UnpackedRows | None] = lambda table: None
    """This rewrites a recognised table in a shape that the common reader can follow."""
    station_name_pattern: str | None = None
    """This pattern finds the station's name in the lines above the table."""
    units: tuple[str, ...] = ("mm", "in")
    """The user chooses among these where `amend` leaves a depth without a unit."""
    ends_steps: bool = False
    """A time of day marks the end of its step."""
    omits_dry: bool = False
    """Dry steps have no row, but each month that was observed has one."""
    decimal_point: bool = False
    """It writes 22.500 for twenty-two and a half."""
    side_by_side: bool = False
    """Each column of values is a station."""

    def _find_variable(self, name: str) -> Variable:
        """Return what the service declares about the variable under a heading, or a neutral default."""
        key = heading_key(name)
        matches = (variable for pattern, variable in self.variables.items() if re.fullmatch(pattern, key))
        return next(matches, _UNKNOWN_VARIABLE)

    def quantity_of_column(self, name: str) -> Quantity:
        """Return the quantity, such as rain, for which the named column can be chosen automatically."""
        variable = self._find_variable(name)
        return "other" if variable.on_request else variable.quantity

    def adjust_read_options(self, reading: ReadOptions, table: SourceTable, name: str) -> ReadOptions:
        """Add the service's missing codes and decimal mark to the user's options for reading a file."""
        missing = (*reading.missing, *self.missing, *self._find_variable(name).missing)
        reading = replace(reading, missing=missing)
        if self.decimal_point and not reading.decimal:
            resaved = any(re.search(r"\d,\d", cell) for cells in table.sample for cell in cells)
            return reading if resaved else replace(reading, decimal="point")
        return reading

    def interpret_values(
        self, obs: Observations, name: str, reading: ReadOptions, sibling: SiblingReader
    ) -> Observations:
        """Give raw values the service's quantity, unit and flags, asking for the unit of rain if needed."""
        variable = self._find_variable(name)
        written = variable.unit or next(filter(None, obs.cells_under("unit").texts), "")
        unit = parse_unit(written) if written else None
        obs = self.amend(replace(obs, name=name, read_sibling=sibling, quantity=variable.quantity, unit=unit))
        if reading.unit is not None or obs.unit or obs.quantity != "rain":
            return obs
        all_whole = not (obs.values % 1 > 0).any()
        units = [choice for choice in self.units if all_whole or parse_unit(choice).scale == 1]
        question = f"{self.name} uses several units, and this file does not say which. What is its unit?"
        raise AmbiguousInputError(question, "unit", units)

    def with_habits(self, reading: ReadOptions, obs: Observations) -> ReadOptions:
        """Say what the service means by a time and by an absent row, unless the user has."""
        # A service dates a day's rain as it wants it counted, whatever the hour of the reading.
        if self.ends_steps and (obs.step or obs.when.minute.min() < obs.when.minute.max()):
            reading = replace(reading, timestamps=reading.timestamps or "end")
        return replace(reading, absent=reading.absent or "dry") if self.omits_dry else reading

    def with_statistic(self, obs: Observations, name: str) -> Observations:
        """Mark the observations with the statistic that the variable already is, such as a maximum."""
        statistic = self._find_variable(name).statistic
        return replace(obs, derivation=replace(obs.derivation, statistic=statistic)) if statistic else obs
