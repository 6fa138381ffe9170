"""Read the UK Met Office's historic monthly station data. Each file's own preamble explains its marks."""

from rainbow_tui.files.services.service import RAIN_MM, TEMPERATURE, Service, Variable

SERVICE = Service(
    "UK Met Office",
    {
        "rain": RAIN_MM,
        "tmax|tmin": TEMPERATURE,
        "af": Variable("other", "days"),
        "sun": Variable("other", "hours"),
    },
    recognises=lambda table: table.keys[:6] == ["yyyy", "mm", "tmax", "tmin", "af", "rain"],
    station_name_pattern=r"\A(.+)\nLocation",
    roles={"yyyy": "year", "mm": "month"},
)
