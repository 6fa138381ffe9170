"""A record whose time step changes. All data is synthetic."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.commands import rainbow_json

HOURS = pd.date_range("2001-01-01", "2006-12-31 23:00", freq="h")
_RNG = np.random.default_rng(3)
HOURLY = pd.Series((_RNG.gamma(0.7, 2, HOURS.size) * (_RNG.random(HOURS.size) < 0.06)).round(1), HOURS)
DAILY = HOURLY.resample("D").sum().round(1)
TOTALS = DAILY.groupby(DAILY.index.year).sum().tolist()


def write(tmp_path, daily, hourly, form="%Y-%m-%d", heading="Rain (mm)"):
    rows = daily.to_csv(header=False, date_format=form) + hourly.to_csv(header=False)
    (tmp_path / "gauge.csv").write_text(f"Time,{heading}\n{rows}")
    return tmp_path / "gauge.csv"


def yearly(path, *flags):
    found = rainbow_json("series", path, *flags)
    return found["values"], " ".join(found["warnings"])


def test_peaks_count_every_year_at_the_longer_step(tmp_path):
    path = write(tmp_path, DAILY[:"2004"], HOURLY["2005":])
    found = rainbow_json("peaks", path, "--threshold", 10, "--no-declustering", "--resamples", 0)
    assert found["years_observed"] == approx(6, abs=0.01)
    assert [each["value"] for each in found["peaks"]] == approx(DAILY[DAILY > 10].tolist())
    assert any("time step changes" in each for each in found["warnings"])


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%Y-%m-%d 09:00:00"])
@pytest.mark.parametrize("stamps", ["start", "end"])
def test_totals_are_whole_however_the_rows_are_timed(tmp_path, form, stamps):
    hourly = HOURLY["2005":].shift(int(stamps == "end"), "h")
    path = write(tmp_path, DAILY[:"2004"], hourly, form)
    assert yearly(path, "--timestamps", stamps)[0] == approx(TOTALS)


def test_a_day_that_lacks_an_hour_is_missing_and_a_repeated_row_counts_once(tmp_path):
    hourly = pd.concat([HOURLY["2005":].drop(pd.Timestamp("2005-03-04 05:00")), HOURLY[-30:]])
    values, _ = yearly(write(tmp_path, DAILY[:"2004"], hourly))
    assert values == approx([*TOTALS[:4], None, TOTALS[5]])


def test_rates_are_averaged(tmp_path):
    path = write(tmp_path, DAILY[:"2004"] / 24, HOURLY["2005":], heading="Rain (mm/h)")
    assert yearly(path)[0] == approx(TOTALS)


def test_the_hourly_part_can_be_had_alone(tmp_path):
    path = write(tmp_path, DAILY[:"2004"], HOURLY["2005":])
    values, warnings = yearly(path, "--time-step", "1h", "--statistic", "max")
    assert values == [HOURLY["2005"].max(), HOURLY["2006"].max()]
    assert "1,461 daily values could not be used" in warnings


def test_a_month_of_daily_readings_is_not_taken_for_hours(tmp_path):
    path = write(tmp_path, DAILY["2005-01":"2005-01"], HOURLY["2005-02":])
    values, warnings = yearly(path, "--statistic", "max")
    assert values == [HOURLY["2005-02":"2005"].max(), HOURLY["2006"].max()]
    assert "--time-step 1d" in warnings
    assert yearly(path, "--time-step", "1d")[0] == approx(TOTALS[4:])
