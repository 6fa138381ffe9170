"""NOAA's orders, GSOD and hourly files. The lines written here are synthetic."""

import numpy as np
import pytest

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import load_file
from tests.files.services.synthetic import content, said, series
from tests.imports import question, read

NAN = np.nan
HOURLY = {"duration": 60}
OP = "STN--- WBAN   YEARMODA    TEMP      MAX     MIN   PRCP   SNDP   FRSHTT\n" + "".join(
    f"010010 99999  2008010{day}    33.3 23    35.8*   29.1* {rain} 999.9  010000\n"
    for day, rain in enumerate((" 0.10G", "99.99 ", " 0.00I", " 1.00A"), 1)
)


def order(*rows, flags=True):
    head = "STATION,DATE,HPCP" + ",Measurement Flag,Quality Flag" * flags
    return "\n".join([head, *(f"COOP:1,{row}" for row in rows), ""])


def version_2(*hours):
    hours = [*hours, *["0,Z,"] * (24 - len(hours))]
    names = ",".join(f"HR{hour:02}{part}" for hour in range(24) for part in ("Val", "MF", "QF"))
    return f"STATION,DATE,{names}\nUSC00000001,2001-01-01,{','.join(hours)}\n"


SEEDS = [
    OP,
    order("20010101 01:00,0.00,g,", "20010101 02:00,999.99,a,", "20010101 04:00,1.00,A,"),
    version_2(),
]


def test_an_order_in_whole_millimetres_is_not_in_tenths():
    text = content("ghcn-cdo-whole-mm.csv")
    for copy in (text, text.replace(b'.0"', b'"')):
        assert question(copy).choices == ("mm", "in", "0.1 mm")
        assert read(copy, unit="mm").values[:365].sum() == 402
    assert series("ghcn-cdo-whole-mm.csv", unit="mm").observed == [(2001, 402), (2002, 403), (2003, 404)]


def test_gsod_is_in_inches_and_an_unreported_day_is_not_dry():
    record = read(content("gsod.csv"))
    assert "(NOAA GSOD)" in said(record)
    assert (record.missing_count, record.flagged) == (15, 14)
    assert dict(series("gsod.csv", {"statistic": "max"}).observed)[2002] == pytest.approx(2.08 * 25.4)


@pytest.mark.parametrize(
    "text",
    [
        OP,
        "STATION,DATE,PRCP,PRCP_ATTRIBUTES\n1001099999,2008-01-01,0.1,G\n1001099999,2008-01-02,99.99,\n"
        "1001099999,2008-01-03,0,I\n1001099999,2008-01-04,1,A\n",
    ],
    ids=["op", "trimmed"],
)
def test_other_layouts_of_gsod(text):
    np.testing.assert_allclose(read(text).values, [2.54, NAN, NAN, 25.4])
    assert "1 day covers only part" in said(read(text))


@pytest.mark.parametrize("name", ["hpcp-cdo-mm.csv", "hpcp-cdo-in.csv"])
def test_an_hourly_order_follows_the_rules_of_td3240(name):
    assert series(name, HOURLY).observed == [(2001, pytest.approx(27.94)), (2002, pytest.approx(27.94))]


def test_an_hourly_order_without_a_code_does_not_say_its_unit():
    text = order("20010101 01:00,0.00,g,", "20010101 02:00,0.50,,")
    assert question(text).choices == ("mm", "in")
    assert read(text, unit="in").values[1] == 12.7
    with pytest.raises(RainbowError, match="Keep one unit"):
        read(order("20010101 01:00,999.99,M,", "20010101 02:00,25399.75,M,"))


def test_midnight_ends_the_day_before():
    record = read(order("20010101 00:00,99999,],", "20010101 01:00,0,g,", "20010102 00:00,10,,"))
    assert (record.format_time_at(0), record.values[23]) == ("2001-01-01 00:00", 2.54)


def test_an_order_without_flags_keeps_its_gaps_and_totals():
    rows = [
        f"20010101 0{hour}:00,{rain}" for hour, rain in ((1, 0), (2, 99999), (4, 99999), (6, 99999), (8, 100))
    ]
    record = read(order(*rows, flags=False))
    np.testing.assert_array_equal(record.values[:9], [0, NAN, NAN, NAN, 0, NAN, NAN, NAN, 0])
    assert record.accumulations.total.tolist() == [25.4]


def test_hourly_version_2():
    assert series("hpd-v2.csv", HOURLY).observed == [
        (2001, pytest.approx(51.816)),
        (2002, pytest.approx(52.832)),
    ]
    record = read(version_2("10,,", "-9999,,M", "900,,X", "-9999,a,", "-9999,.,", "100,A,A", "50,A,A"))
    assert record.format_time_at(0) == "2001-01-01 00:00"
    np.testing.assert_array_equal(record.values[:8], [2.54, *[NAN] * 6, 0])
    lumps = record.accumulations
    assert (lumps.start.tolist(), lumps.stop.tolist(), lumps.total.tolist()) == ([3], [6], [25.4])


def test_monthly_maxima_are_not_averaged():
    assert series("gsom.csv", column="EMXP").observed == [(2001, 51), (2002, 52), (2003, 53)]
    assert load_file("t.csv", content=content("gsom.csv")).columns_of("rain") == ("PRCP",)
