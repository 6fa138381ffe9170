"""Read NASA POWER files, whose header gives the unit of each parameter. Their rain is a rate."""

import re
from dataclasses import replace

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.cells.units import parse_unit
from rainbow_tui.files.services.service import RAIN_MM, Service, Variable
from rainbow_tui.files.tables.table import SourceTable
from rainbow_tui.files.values.observations import Observations

_RAIN = "(imerg )?prectot(corr)?"


def _is_nasa_power_table(table: SourceTable) -> bool:
    parameter = table.find_column("parameter")
    names = (
        table.keys if parameter is None else [text.lower() for text in table.distinct_cells(parameter).texts]
    )
    titled = any("NASA/POWER" in title for title in table.titles)
    return titled or any(re.fullmatch(_RAIN, name.replace("_", " ")) for name in names)


def _take_unit_from_header(obs: Observations) -> Observations:
    """Set the values' unit from the header of a NASA POWER file, or clear it if it is in doubt."""
    if "jan" in obs.table.keys and "parameter" not in obs.table.keys:
        raise RainbowError("It has lost the column PARAMETER, which says what each row holds.")
    for title in obs.table.titles:
        match = re.fullmatch(rf"{re.escape(obs.name)}\s.*\((.+)\)", title)
        # A sum is a depth, whatever some versions of the header say.
        if match and not obs.name.endswith("_SUM"):
            return replace(obs, unit=parse_unit(match[1]))
    # Hourly rain has been sent in both units, which differ 24-fold.
    return replace(obs, unit=None) if "hr" in obs.table.keys else obs


SERVICE = Service(
    "NASA POWER",
    {_RAIN: Variable("rain", "mm/day"), f"{_RAIN} sum": RAIN_MM},
    recognises=_is_nasa_power_table,
    missing=("-999",),
    roles={"ann": "ignore"},
    amend=_take_unit_from_header,
    units=("mm/h", "mm/day"),
)
