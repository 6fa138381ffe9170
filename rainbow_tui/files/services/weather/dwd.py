"""The `produkt` files of the Deutscher Wetterdienst. Units are in the metadata that comes with each."""

from rainbow_tui.files.services.service import Service, Variable

SERVICE = Service(
    "DWD",
    lambda table: table.find("mess datum", "mess datum beginn") is not None,
    {
        "rs|rsk|r1|rs 0[15]|rws 10|mo rr|ja rr|niederschlagshoehe": Variable("rain", "mm"),
        "tmk|txk|tnk": Variable("other", "°C"),
    },
    missing=("-999",),
    # QN is the level of checking that a value has passed, not a verdict on it.
    roles={"stations id": "station", "mess datum ende": "ignore"}
    | dict.fromkeys(("qn", "qn 5min", "qualitaets niveau"), "ignore")
    | {f"qn {level}": "ignore" for level in range(10)},
    ends_steps=True,
)
