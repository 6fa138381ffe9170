"""The weather files of crop and catchment models. The lines written here are synthetic."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import load_file
from tests.files.services.synthetic import said, series
from tests.imports import question, read

NAN = np.nan
START = date(1999, 12, 30)


def dated(values, start):
    return [(start + timedelta(n), value) for n, value in enumerate(values)]


def aquacrop(values, start=START, step=1, heading="Total Rain (mm)"):
    numbers = "".join(f"{number:6}  : Words\n" for number in (step, start.day, start.month, start.year))
    return f"Somewhere\n{numbers}\n  {heading}\n=========\n" + "".join(f"{value}\n" for value in values)


def dssat(values, start=START, form="%Y%j", code="XXXX"):
    head = f"*WEATHER DATA : Somewhere\n\n@ INSI      LAT\n  {code}    5.380\n"
    head += "@" + "DATE".rjust(len(f"{start:{form}}") - 1) + "  SRAD  TMAX  RAIN  DEWP  EVAP\n"
    return head + "".join(
        f"{day:{form}}       -10.5{value:6.1f}E        3.0\n" for day, value in dated(values, start)
    )


def apsim(values, start=START, latitude=-27.5):
    head = f"[weather.met.weather]\nlatitude = {latitude} (DECIMAL DEGREES)\n!The 6 digit code\n"
    head += "site year day maxt mint rain pan code\n() () () (oC) (oC) (mm) (mm) ()\n"
    return head + "".join(
        f"S{day:%y} {day:%Y %j} 30 9 {value} 4 220{2 * (value == 0)}20\n"
        for day, value in dated(values, start)
    )


def cabo(values, start=START):
    """Each day has a line of source codes before it, under one station number or the other."""
    return "* Station name: Somewhere\n* 2  year\n   5.67  51.97  7.  -0.18 -0.55\n" + "".join(
        f"{(-999, 1)[day.day % 2]:4} {day:%Y %j} 1. 1.0 1.0 3.000 1 3\n"
        f"   1 {day:%Y %j} 900. 4.9 8.0 0.9 0.8 {value:.1f}\n"
        for day, value in dated(values, start)
    )


def swat(values, start=START):
    head = "Station  hill,\nLati    15.8\nLong   107.8\nElev     500\n"
    return head + "".join(f"{day:%Y%j}{value:05.1f}\n" for day, value in dated(values, start))


def swat_plus(values, start=START):
    head = "hill.pcp\nnbyr  tstep  lat  lon  elev\n   2         0    15.500   105.200   120.000\n"
    return head + "".join(f"{day:%Y %j} {value:10.3f}\n" for day, value in dated(values, start))


def swat_gauge(values, start=START):
    return f"{start:%Y%m%d}\n" + "".join(f"{value:.1f}\n" for value in values)


LAYOUTS = {
    "AquaCrop": aquacrop,
    "DSSAT": dssat,
    "APSIM": apsim,
    "CABO": cabo,
    "SWAT": swat,
    "SWAT+": swat_plus,
    None: swat_gauge,
}
VALUES = [2.5, -99, 120.1, 0]
CLIMWAT = '"SOMEWHERE",""," 4",0,0\n' + "".join(f"  {n}.50\t  {n}0.00\t  1.00\n" for n in range(1, 13))
SEEDS = [*(layout(VALUES) for layout in LAYOUTS.values()), aquacrop(VALUES, step=2), CLIMWAT]


@pytest.mark.parametrize(("origin", "layout"), LAYOUTS.items())
def test_each_layout_with_its_missing_code(origin, layout):
    assert load_file("t.txt", content=layout(VALUES).encode()).origin == origin
    record = read(layout(VALUES))
    assert (record.format_time_at(0), record.unit) == ("1999-12-30", "mm" if origin else "")
    np.testing.assert_array_equal(record.values, [2.5, NAN, 120.1, 0])


@pytest.mark.slow
@settings(max_examples=15)
@given(st.lists(st.integers(0, 900), min_size=2, max_size=6), st.dates(date(1850, 1, 1), date(2099, 1, 1)))
def test_every_layout_keeps_its_values_and_dates(tenths, start):
    values = [tenth / 10 for tenth in tenths]
    for layout in LAYOUTS.values():
        record = read(layout(values, start), quantity="rain")
        assert (record.format_time_at(0), record.values.tolist()) == (str(start), values)


@pytest.mark.parametrize(
    ("name", "reading", "year", "total"),
    [
        ("aquacrop.PLU", {}, 2001, 1031.5),
        ("dssat_yyyyddd.WTH", {}, 1991, 964.4),
        ("apsim.met", {}, 2001, 940.8),
        ("swat.pcp", {"column": "2"}, 2001, 974.7),
    ],
)
def test_yearly_rain(name, reading, year, total):
    found = series(name, **reading)
    assert (dict(found.observed)[year], found.unit) == (pytest.approx(total), "mm")


@pytest.mark.parametrize(
    ("step", "start", "rain", "eto"),
    [(2, date(2001, 1, 21), "decade", [22, 30, 40]), (3, date(2000, 12, 1), "month", [62, 93, 112])],
)
def test_aquacrop_gives_rain_as_totals_and_eto_by_the_day(step, start, rain, eto):
    record = read(aquacrop([2, 3, 4], start, step))
    assert (record.step, record.values.tolist()) == (rain, [2, 3, 4])
    record = read(aquacrop([2, 3, 4], start, step, "Average ETo (mm/day)"))
    assert (record.quantity, record.unit, record.values.tolist()) == ("evaporation", "mm", eto)


def test_aquacrop_of_no_particular_year():
    assert "no particular year" in read(aquacrop([2, 3], date(1901, 1, 1))).warnings[0]
    assert not read(aquacrop([2, 3])).warnings


def test_aquacrop_temperatures_keep_minus_nine():
    text = aquacrop(["-9.0\t1.0", "2.0 3.0"], heading="Tmin (C)   TMax (C)")
    assert read(text, column="Tmin").values.tolist() == [-9, 2]


@pytest.mark.parametrize("layout", [aquacrop, swat_gauge])
def test_a_blank_line_must_not_shift_the_dates(layout):
    with pytest.raises(RainbowError, match="is blank, and the values are dated only by their order"):
        read(layout([1.0, 2.0, 3.0, 4.0]).replace("3.0\n", "\n"))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (CLIMWAT, r"--monthly-rain 10.00,20.00,.*,120.00 and --monthly-eto 1.50,.*,12.50\.$"),
        (
            '"Location 1","X",1,3.0,"N.L.",7.8," 01"\n' + "7.0 -2.0 92.6 86.4 1.30 5.98 0.61\n" * 12,
            "eto 0.61,",
        ),
        ("CROPWAT 8.0 Rain data\nX\n 1 3\n80 0 0 0 0 0\n" + ("-99.9 " * 6 + "12.0 9.0\n") * 12, "rain 12.0,"),
        ("CROPWAT 8.0 Rain data\nX\n 2 1\n0 0 0 0 0 0\n1990\n" + "0.0\n" * 365, "with a column of dates"),
    ],
    ids=["cli", "pen", "CRM", "daily"],
)
def test_normals_are_no_record(text, options):
    with pytest.raises(RainbowError, match=options):
        read(text)


def test_dssat_years_of_two_digits_run_into_2000():
    record = read(dssat(VALUES, form="%y%j"))
    assert (record.span, record.values[2]) == ("1999-12-30 to 2000-01-02", 120.1)
    assert "two digits" in said(record)
    assert read(dssat(VALUES), column="EVAP").values.tolist() == [3] * 4


def test_dssat_with_year_and_day_apart():
    text = "@ WEYR WEDAY  SRAD  RAIN\n  1980     1  11.5   3.5\n  1980     2  11.4   0.0\n"
    assert (read(text).format_time_at(0), read(text).values.tolist()) == ("1980-01-01", [3.5, 0])


def test_joined_files_are_one_record_only_if_of_one_place():
    later = date(2000, 1, 3)
    for layout, other in ((dssat, {"code": "YYYY"}), (apsim, {"latitude": 3})):
        assert read(layout(VALUES) + layout(VALUES, later)).values.size == 8
        assert question(layout(VALUES) + layout(VALUES, later, **other)).option == "station"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (dssat(VALUES) + "2000003 1 2 3\n", 10),
        (apsim(VALUES) + "S 2000 3 30 9 4 0\n", 10),
        (swat(VALUES) + "200000312.5\n", 9),
    ],
)
def test_a_line_whose_values_cannot_be_placed_is_named(text, line):
    with pytest.raises(RainbowError, match=f"Line {line}, .* is not in the layout"):
        read(text)


def test_apsim_says_how_much_rain_silo_estimated():
    assert "On 25 % of the days" in read(apsim(VALUES)).warnings[0]


def test_pan_evaporation_is_not_offered_as_that_of_a_crop():
    file = load_file("t.met", content=apsim(VALUES).encode())
    assert file.columns_of("evaporation") == ()
    assert read(apsim(VALUES), column="pan").quantity == "evaporation"


def test_swat_gauges_are_stations_and_temperatures_are_not_rain():
    days = "2001001021.5010.0\n2001002022.5-01.0\n"
    gauges = "Station  hill,vale,\nLati    15.8 15.8\nLong   107.8107.6\nElev     500  500\n" + days
    assert load_file("t.pcp", content=gauges.encode()).stations == ("hill", "vale")
    assert read(gauges, station="hill").values.tolist() == [21.5, 22.5]
    temperatures = "Station  hill,\nLati         15.8\nLong        107.8\nElev          500\n" + days
    assert read(temperatures, column="1").unit == "°C"
    assert read(swat_plus([5, 6]).replace(".pcp", ".slr")).quantity == "unknown"


def test_swat_steps_shorter_than_a_day_are_refused():
    for text in (swat([]) + "2001001 0:00  0.00\n", swat_plus([]) + "2001 1 1 1 1 0.5\n"):
        with pytest.raises(RainbowError, match="shorter than a day"):
            read(text)
