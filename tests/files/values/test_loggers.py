"""Logs of a bucket's tips, and running totals."""

import numpy as np
import pytest

from rainbow_tui.engine.errors import RainbowError
from tests.files.values.test_codes import RAIN, record
from tests.imports import question, read

_RNG = np.random.default_rng(2)
_GAPS = np.where(_RNG.random(300) < 0.05, 200_000, _RNG.integers(5, 400, 300))
TIPS = np.datetime64("2001-03-01T06:00:00") + np.cumsum(_GAPS).astype("m8[s]")


def log(heading, value):
    return f"Time{heading}\n" + "".join(f"{tip}{value(n)}\n" for n, tip in enumerate(TIPS, 1))


@pytest.mark.parametrize(
    ("content", "unit"),
    [
        (log(",Rain (mm)", lambda n: ",0.2"), None),
        (log(",Event mm (S/N: 1009)", lambda n: f",{n / 5}"), None),
        (log(",Event", lambda n: f",{n if n < 100 else n - 99}"), "0.2 mm"),
        (log("", lambda n: ""), "0.2 mm"),
    ],
    ids=["depths", "running depth", "a count that starts again", "times alone"],
)
def test_every_tip_counts_in_its_hour(content, unit):
    if unit:
        assert question(content).option == "unit"
    assert read(content, unit=unit).step == 1
    found = read(content, unit=unit, time_step=60)
    hours, counts = np.unique((TIPS + 30).astype("M8[h]"), return_counts=True)
    assert found.values[found.positions(hours.astype("M8[m]"))] == pytest.approx(0.2 * counts)
    assert (found.values.sum(), found.unit, found.quantity) == (pytest.approx(60), "mm", "rain")


def test_a_running_total_is_not_added_up():
    content = record(values=np.concatenate([RAIN[:365].cumsum(), RAIN[365:].cumsum()]).round(1))
    assert question(content).option == "cumulative"
    assert read(content, cumulative="yes").values[-700:] == pytest.approx(RAIN[-700:])


@pytest.mark.parametrize("rows", ["1999,5\n", "1999,5\n2000,NA\n"])
@pytest.mark.parametrize("cumulative", ["yes", "no"])
def test_years_alone_make_no_daily_record(rows, cumulative):
    with pytest.raises(RainbowError, match="The date on line 2 is not complete"):
        read("Year,Rain\n" + rows, cumulative=cumulative, time_step=1440)
