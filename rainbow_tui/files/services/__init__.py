"""The weather services whose files are recognised by their content: one module each."""

from rainbow_tui.files.services.noaa import ghcn, td3240
from rainbow_tui.files.services.rivers import ana, usgs
from rainbow_tui.files.services.weather import bom, dwd, ecad, knmi, met_office, power

SERVICES = (
    ghcn.DAILY_BY_ELEMENT,
    ghcn.MONTHLY,
    ghcn.DAILY,
    td3240.SERVICE,
    ecad.SERVICE,
    knmi.SERVICE,
    dwd.SERVICE,
    bom.DAILY,
    bom.MONTHLY,
    met_office.SERVICE,
    ana.SERVICE,
    power.SERVICE,
    usgs.PEAKS,
    usgs.DAILY,
)
