"""Recognise which service a text or a table comes from, and what its columns are for."""

from dataclasses import replace

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.cells.grid import UNIT_SEPARATOR, ProgressMeter, grid_from_numbered_rows
from rainbow_tui.files.cells.words import PARAMETER_WORDS
from rainbow_tui.files.services.crop_models import apsim, aquacrop, cabo, cropwat, dssat, swat
from rainbow_tui.files.services.noaa import ghcn, gsod, td3240
from rainbow_tui.files.services.rivers import ana, grdc, nrfa
from rainbow_tui.files.services.service import Service
from rainbow_tui.files.services.unpacked import PLAIN_HEADINGS, TIME_HEADINGS, UnpackedRows
from rainbow_tui.files.services.usgs import daily, peaks
from rainbow_tui.files.services.weather import bom, europe, inmet, power, silo, smn
from rainbow_tui.files.tables.layout import StatedTable, TableLayout, find_layout
from rainbow_tui.files.tables.table import NoCellsError, SourceTable

SERVICES = (
    gsod.SERVICE,
    ghcn.DAILY_BY_ELEMENT,
    ghcn.MONTHLY,
    ghcn.DAILY,
    td3240.ARCHIVE,
    td3240.ORDER,
    td3240.VERSION_2,
    europe.ECAD,
    europe.KNMI,
    europe.DWD,
    bom.DAILY,
    bom.MONTHLY,
    europe.MET_OFFICE,
    ana.SERVICE,
    power.SERVICE,
    peaks.SERVICE,
    daily.RDB,
    daily.WATER_DATA,
    grdc.SERVICE,
    nrfa.PEAKS,
    nrfa.VALUES,
    inmet.SERVICE,
    smn.SERVICE,
    silo.TEXT,
    silo.CSV,
    aquacrop.SERVICE,
    cropwat.SERVICE,
    dssat.SERVICE,
    apsim.SERVICE,
    cabo.SERVICE,
    swat.SERVICE,
    swat.PLUS,
    swat.GAUGE,
)
_HEAD_BYTES = 60_000


@frozen(eq=False)
class _UnpackedTable(SourceTable):
    """This is a table that a service's reader built, so nothing about its layout needs to be guessed."""

    service: Service | None = None


def find_text_service(text: bytes) -> Service | None:
    """Return the weather service in whose own layout a text begins, if there is one."""
    head = text[:_HEAD_BYTES].decode(errors="replace")
    return next((each for each in SERVICES if each.begins and each.unpack and each.begins(head)), None)


def unpack_service_text(text: bytes, service: Service, meter: ProgressMeter) -> SourceTable:
    """Rewrite a text that is in a weather service's own layout as a table."""
    assert service.unpack
    unpacked = service.unpack(text.decode(errors="replace").split("\n"))
    table = _build_table(unpacked, service, len(text) // 9, UNIT_SEPARATOR, meter)
    return replace(table, place=table.rearranged_place)


def find_table_service(table: SourceTable) -> Service | None:
    """Return the service whose headings a table has, unless it would rebuild stated columns."""
    service = next((each for each in SERVICES if each.recognises(table)), None)
    return None if service and isinstance(table, StatedTable) and service.rebuild(table) else service


def recognise_service(table: SourceTable) -> tuple[SourceTable, Service | None, TableLayout]:
    """Return the table to read, which a service may have rebuilt, with that service and the layout."""
    if isinstance(table, _UnpackedTable):
        return table, table.service, _layout_from_headings(table)
    service = find_table_service(table)
    if isinstance(table, StatedTable):
        return table, service, table.layout
    if service and (rebuilt := service.rebuild(table)):
        unpacked = _build_table(rebuilt, service, table.rows.size, table.separator, table.meter)
        return recognise_service(replace(unpacked, place=table.rearranged_place, warnings=table.warnings))
    roles = service.roles if service else {}
    return (
        table,
        service,
        find_layout(table, {j: roles[key] for j, key in enumerate(table.keys) if key in roles}),
    )


def _build_table(
    unpacked: UnpackedRows, service: Service, count: int, separator: str, meter: ProgressMeter
) -> SourceTable:
    """Build a table from the rows that a service's reader unpacked, or raise an error if there are none."""
    grid = grid_from_numbered_rows(unpacked.rows, count, meter)
    rows = grid.filled_rows(0)
    if not rows.size:
        raise NoCellsError(f"It has the headings of {service.name}, but no values under them.")
    names, titles, notes = tuple(unpacked.names), tuple(unpacked.titles), tuple(unpacked.notes)
    origin = None if unpacked.anonymous else service
    return _UnpackedTable(grid, names, titles, rows, separator, meter, notes, service=origin)


def _layout_from_headings(table: _UnpackedTable) -> TableLayout:
    """Return which columns of an unpacked table hold times, stations and values, going by their headings."""
    roles = {name: name for name in PLAIN_HEADINGS} | dict.fromkeys(PARAMETER_WORDS, "parameter")
    roles |= table.service.roles if table.service else {}
    columns = {roles[name]: j for j, name in enumerate(table.keys) if name in roles}
    return TableLayout(
        time={role: j for role, j in columns.items() if role in TIME_HEADINGS},
        values=tuple(j for j, name in enumerate(table.keys) if name not in roles),
        stations=(columns["station"],) if "station" in columns else (),
        parameter=columns.get("parameter"),
    )
