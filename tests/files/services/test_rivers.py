"""ANA, the GRDC and the NRFA. The lines written here are synthetic."""

import numpy as np
import pytest

from rainbow_tui.engine.errors import RainbowError
from tests.files.services.synthetic import content, said, series
from tests.imports import imported, read

NAN = np.nan
GRDC = (
    "# Title: GRDC STATION DATA FILE\n# Station: SOMEWHERE\n# Data Set Content: MEAN DAILY DISCHARGE\n"
    "YYYY-MM-DD;hh:mm; Original; Calculated; Flag\n2001-01-01;--:--; 1.500; 2.500; 1\n"
    "2001-01-02;--:--; 9.000; 9.000; 99\n2001-01-03;--:--; -999.000; -999.000; -999\n"
    "2001-01-04;--:--; 3.500; -999.000; -999\n"
)
AM = (
    "[STATION NUMBER]\n1\n[END]\n[AM Rejected]\n1971,1972\n[END]\n[AM Values]\n"
    "1969-01-12 00:00:00Z,34.995,.970\n1970-10-01 03:15:00Z,29.050\n1970-10-02 10:00:00Z,40.641,-9999\n"
    "1971-10-01 00:00:00Z,1.000,1\n1973-03-01 00:00:00Z,2.000,1\n1974-03-01 00:00:00Z,3.000,1\n[END]\n"
)
NRFA = (
    'file,timestamp,2024-03-05T18:11:35\nstation,name,"Avon, at Somewhere"\ndataType,id,gdf\n'
    "dataType,parameter,Flow\ndataType,units,m3/s\ndata,first,2001-01-01\n"
    "2001-01-01,5.748\n2001-01-02,,M\n2001-01-03,4.446,E\n"
)
SEEDS = [GRDC, AM, NRFA]


def test_a_dry_staff_is_no_total_over_days():
    record = read(content("ana-vazoes.csv"))
    assert (record.accumulations.total.size, np.nanmin(record.values)) == (0, 1.5)
    assert "below the staff" in said(record)


def test_ana_levels():
    found = series("ana-cotas.csv")
    assert (dict(found.observed)[2002], found.unit) == (152, "cm")
    assert "the largest is 870 cm" in said(found)


def test_ana_daily_means_replace_single_readings():
    text = content("ana-cotas.csv")
    reading = text.splitlines()[-1].replace(b";;1;1;", b";07:00;0;1;").replace(b";100;", b";400;")
    assert b";400;" in reading
    assert imported(text + reading).observed == series("ana-cotas.csv").observed


def test_three_decimals_are_no_thousands_unless_the_user_says_so():
    found = series("grdc_decimal.txt")
    assert (found.observed, found.unit) == ([(2001, 69.2)], "m3/s")
    assert series("grdc_decimal.txt", decimal="comma").observed == [(2001, 69_200)]
    assert imported(content("grdc_decimal.txt").replace(b".", b","), decimal="comma").observed == [
        (2001, 69.2)
    ]


def test_grdc_corrections_and_flags():
    assert read(GRDC).name == "SOMEWHERE, flow"
    np.testing.assert_array_equal(read(GRDC).values, [2.5, NAN, NAN, 3.5])
    assert read(GRDC, column="Original").values[0] == 1.5


def test_grdc_months_are_not_peaks():
    text = GRDC.replace("DAILY", "MONTHLY").replace("-01-0", "-0").replace(";--", "-01;--")
    np.testing.assert_array_equal(read(text).values, [1.5, 9, NAN, 3.5])
    assert "monthly means" in read(text).warnings[0]


def test_rejected_peaks_are_left_out():
    found = series("nrfa_rejected.AM")
    assert (dict(found.observed)[1982], found.unit, found.statistic) == (55.512, "m3/s", "max")
    assert 1985 not in dict(found.observed)
    assert dict(series("nrfa_rejected.AM", keep_flagged=True).observed)[1985] == 42.499


def test_a_british_water_year_starts_at_nine():
    assert imported(AM).observed == [(1969, 34.995), (1970, 29.05), (1971, 40.641), (1974, 3)]
    assert "rejects the peaks of 1972-1973" in said(imported(AM))


def test_nrfa_daily_values():
    record = read(NRFA)
    assert (record.name, record.unit) == ("Avon, at Somewhere, flow", "m3/s")
    np.testing.assert_array_equal(record.values, [5.748, NAN, 4.446])
    rain = read(NRFA.replace("Flow", "Rainfall").replace("m3/s", "mm"))
    assert (rain.quantity, rain.unit) == ("rain", "mm")


def test_peaks_over_a_threshold_are_not_yearly_peaks():
    for text in (AM.replace("[AM Values]", "[POT Values]"), NRFA.replace("gdf", "pot-flow")):
        with pytest.raises(RainbowError, match=r"\.AM file"):
            read(text)
