"""The UK Met Office's historic monthly station data. Each file's own preamble explains its marks."""

from rainbow_tui.files.services.service import Service, Variable

SERVICE = Service(
    "UK Met Office",
    lambda table: table.keys[:6] == ["yyyy", "mm", "tmax", "tmin", "af", "rain"],
    {
        "rain": Variable("rain", "mm"),
        "tmax|tmin": Variable("other", "°C"),
        "af": Variable("other", "days"),
        "sun": Variable("other", "hours"),
    },
    place=r"\A(.+)\nLocation",
    roles={"yyyy": "year", "mm": "month"},
)
