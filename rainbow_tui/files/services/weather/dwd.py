"""Read the Deutscher Wetterdienst's `produkt` files. Units are in the metadata that comes with each."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.notices import NoticeType
from rainbow_tui.files.cells.grid import check_limit
from rainbow_tui.files.read_options import MAX_STEPS
from rainbow_tui.files.services.service import RAIN_MM, TEMPERATURE, Service, Variable
from rainbow_tui.files.values.dates import Timestamps, read_dates
from rainbow_tui.files.values.observations import Observations

_RAIN_FOR_EACH_MINUTE = NoticeType(
    "rows_of_several_minutes",
    "caution",
    "The rain in a row of several minutes counts for each of them",
    "In {count:,} row of several minutes, the rain counts for each minute.",
    plural="In {count:,} rows of several minutes, the rain counts for each minute.",
)


def _expand_multi_minute_rows(obs: Observations) -> Observations:
    """Repeat a row for each minute from its start to its end, as the DWD's older files of minutes intend."""
    column = obs.table.find_column("mess datum ende")
    if column is None or "rs 01" not in obs.table.keys:
        return obs
    end = read_dates(obs.table, column, warnings=[])
    starts, ends = (when.days() + when.minute.astype("m8[m]") for when in (obs.when, end))
    counts = (ends - starts).astype(np.int64) + 1
    if (wrong := ~end.is_readable() | (end.minute < 0) | (counts < 1)).any():
        raise RainbowError(
            f"The end of the period on {obs.table.describe_row(int(wrong.argmax()))} is not valid."
        )
    check_limit(int(counts.sum()), MAX_STEPS, "time steps")
    if obs.quantity == "rain":
        obs = obs.with_count_warning(_RAIN_FOR_EACH_MINUTE, (counts > 1) & (obs.values > 0))
    rows = np.repeat(np.arange(counts.size, dtype=np.int32), counts)
    # A minute is marked by its end, as in the other files.
    offsets = starts + (1 + counts - np.cumsum(counts)).astype("m8[m]")
    times = offsets[rows] + np.arange(rows.size).astype("m8[m]")
    return replace(obs.take(rows), when=Timestamps.from_datetimes(times), step=1)


SERVICE = Service(
    "DWD",
    {
        "rs|rsk|r1|rs 0[15]|rws 10|mo rr|ja rr|niederschlagshoehe": RAIN_MM,
        "mx rs|ja mx rs": Variable("rain", "mm", statistic="max", on_request=True),
        "tmk|txk|tnk": TEMPERATURE,
    },
    recognises=lambda table: table.find_column("mess datum", "mess datum beginn") is not None,
    missing=("-999",),
    # QN is the level of checking that a value has passed, not a verdict on it.
    roles={"stations id": "station", "mess datum ende": "ignore"}
    | dict.fromkeys(("qn", "qn 5min", "qualitaets niveau"), "ignore")
    | {f"qn {level}": "ignore" for level in range(10)},
    amend=_expand_multi_minute_rows,
    ends_steps=True,
)
