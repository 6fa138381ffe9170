"""The weather services whose files are recognised by their content: one module each."""

from rainbow_tui.files.services import ana, bom, dwd, ecad, ghcn, knmi, met_office, power, td3240, usgs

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
