"""Write a design storm in the forms that SWMM and HEC-HMS take."""

import datetime
from functools import partial

from rainbow_tui.analyses.storm.compute import DesignStorm
from rainbow_tui.engine.dated.periods import HOUR, duration_text
from rainbow_tui.engine.dated.units import MILLIMETRES
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.files.cells.units import parse_unit
from rainbow_tui.outputs.exports import Export, Instructions

_STATION = "RAIN"
_START = datetime.datetime(2000, 1, 1)


def _swmm_unit(storm: DesignStorm) -> tuple[str, float]:
    """Return the unit of the rain file, which is MM or IN, and the factor that takes the depths to it."""
    unit = parse_unit(storm.whole.unit)
    if unit.name not in MILLIMETRES:
        raise RainbowError(
            "SWMM must know if the rain is in mm or inches. Say which with " + remedy("unit") + "."
        )
    return (
        ("IN", float(unit.scale)) if unit.name == "in" else ("MM", float(unit.scale * MILLIMETRES[unit.name]))
    )


def swmm_rain_file(storm: DesignStorm) -> str:
    """Write the depth of each block after the time at which it starts."""
    _, factor = _swmm_unit(storm)
    lines = []
    for index, depth in enumerate(storm.blocks):
        at = _START + datetime.timedelta(minutes=index * storm.block)
        lines.append(f"{_STATION} {at.year} {at.month} {at.day} {at.hour} {at.minute} {depth * factor:.6f}\n")
    return "".join(lines)


def swmm_instructions(storm: DesignStorm, file_name: str) -> Instructions:
    # With VOLUME and the file's own unit, the line is right in a project of any units.
    hours, minutes = divmod(storm.block, HOUR)
    line = f'G VOLUME {hours}:{minutes:02} 1.0 FILE "{file_name}" {_STATION} {_swmm_unit(storm)[0]}'
    return Instructions(
        "Put the file beside your SWMM project, add this gauge to its .inp file, and give the subcatchments "
        "the rain gauge G. The run must start on 01/01/2000 at 00:00, or it gets no rain.",
        ("[RAINGAGES]", line),
    )


def hms_column(storm: DesignStorm) -> str:
    return "".join(f"{depth:.4f}\n" for depth in storm.blocks)


def hms_instructions(storm: DesignStorm, _: str) -> Instructions:
    return Instructions(
        f"In HEC-HMS, make a precipitation gauge of incremental {storm.whole.unit or 'depths'}, with an "
        f"interval of {duration_text(storm.block)} and a window of {duration_text(storm.request.length)}. "
        "Paste the column from the second row of its table, since a time there ends its interval."
    )


def model_files(storm: DesignStorm) -> dict[str, Export]:
    """List the files for other programs, by their extensions."""
    stem = f"storm-{storm.request.return_period:g}yr-{duration_text(storm.request.length)}"
    return {
        ".dat": Export(
            "The storm, as a SWMM rain file",
            f"{stem}.dat",
            partial(swmm_rain_file, storm),
            is_whole_name=True,
            instructions=partial(swmm_instructions, storm),
        ),
        ".txt": Export(
            "The storm, as a column for HEC-HMS",
            f"{stem}-hms.txt",
            partial(hms_column, storm),
            is_whole_name=True,
            instructions=partial(hms_instructions, storm),
            can_be_pasted=True,
        ),
    }
