"""Each weather service's units, codes and flags, on a few synthetic lines in its layout."""

import numpy as np
import pytest

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import load_file
from tests.imports import imported, question, read

NAN = np.nan


def dly(element, *days):
    return f"XXM00000001200101{element}" + "".join(days) + "-9999   " * (31 - len(days)) + "\n"


def td3240(day, *groups):
    return f"HPD00000101HPCPHI200101{day:04}{len(groups) + 1:03}" + "".join(groups) + "2500000000\n"


def ana(level, *days):
    cells = [*days, *[("", "")] * (31 - len(days))]
    return f"1;{level};01/01/2001;" + ";".join(cell[part] for part in (0, 1) for cell in cells) + "\n"


ANA_HEADINGS = "EstacaoCodigo;NivelConsistencia;Data;" + ";".join(
    f"Chuva{day:02}{suffix}" for suffix in ("", "Status") for day in range(1, 32)
)
GHCN = "STATION,DATE,PRCP,PRCP_ATTRIBUTES\n"
ECAD = (
    "STAID, SOUID,    DATE,   RR, Q_RR\n"
    "1,7,20010101,25,0\n1,7,20010102,900,1\n1,8,20010103,-9999,9\n1,8,20010104,0,0\n"
)
FILES = {
    "NOAA GHCN-Daily": [
        dly("TMAX", "  300  S") + dly("PRCP", "   25  S", "  900 OS", "    0P S", "    0T S"),
        GHCN
        + "".join(
            f'XXM00000001,2001-01-0{n},{cells}"\n'
            for n, cells in enumerate(('25,",,S', '900,",O,S', ',"', '0,"T,,S'), 1)
        ),
        "XXM00000001,20010101,PRCP,25,,,S,\nXXM00000001,20010102,PRCP,900,,G,S,\nXXM00000001,20010104,PRCP,0,T,,S,0700\n",
    ],
    "ECA&D": [ECAD],
    "KNMI": [
        "# RH = (in 0.1 mm)\n# STN,YYYYMMDD,   TG,   RH\n\n"
        "260,20010101,5,25\n260,20010102,5,     \n260,20010104,5,-1\n"
    ],
    "DWD": [
        "STATIONS_ID;MESS_DATUM;QN_3;RSK;eor\n1;20010101;3;2.5;eor\n1;20010102;3;-999;eor\n1;20010104;3;0.0;eor\n"
    ],
    "Australian Bureau of Meteorology": [
        "Bureau of Meteorology station number,Year,Month,Day,Rainfall amount (millimetres)\n1,2001,1,1,2.5\n"
        "1,2001,1,2,\n1,2001,1,3,\n1,2001,1,4,0\n"
    ],
    "ANA Hidroweb": [
        f"{ANA_HEADINGS}\n"
        + ana(2, ("2,5", "1"), ("90,0", "3"), ("", "0"), ("0,0", "2"))
        + ana(1, *[("7,0", "1")] * 5)
    ],
    "NASA POWER": [
        "-BEGIN HEADER-\nNASA/POWER Daily\nPRECTOTCORR  Precipitation (mm/day)\n-END HEADER-\n"
        "YEAR,MO,DY,T2M,PRECTOTCORR\n2001,1,1,20,2.5\n2001,1,2,20,-999\n2001,1,3,20,-999\n2001,1,4,20,0\n"
    ],
    "USGS daily values": [
        "site_no\tdatetime\t1_00060_00003\t1_00060_00003_cd\n15s\t20d\t14n\t10s\n"
        "1\t2001-01-01\t2.5\tA\n1\t2001-01-02\tIce\tP\n1\t2001-01-04\t0\tA:e\n"
    ],
}


@pytest.mark.parametrize(
    ("service", "text"), [(name, text) for name, texts in FILES.items() for text in texts]
)
def test_units_codes_and_flags(service, text):
    assert load_file("renamed.txt", content=text.encode()).origin == service
    record = read(text)
    assert (record.format_time_at(0), record.unit) == ("2001-01-01", "cfs" if "USGS" in service else "mm")
    np.testing.assert_array_equal(record.values, [2.5, NAN, NAN, 0])


def test_flagged_values_are_counted_and_can_be_kept():
    assert read(ECAD).flagged == 1
    assert "1 value flagged" in read(ECAD).warnings[0]
    assert read(ECAD, keep_flagged=True).values[1] == 90


def test_the_unit_option_cannot_undo_a_service_scale():
    assert read(ECAD, unit="mm").values[0] == 2.5
    assert read(ECAD, unit="in").values[0] == pytest.approx(2.5 / 25.4)
    with pytest.raises(RainbowError, match="cannot be taken as cfs"):
        read(ECAD, unit="cfs")


def test_tenths_with_decimals_may_have_been_converted():
    text = ECAD.replace(",25,", ",2.5,")
    assert question(text).choices == ("mm", "0.1 mm")
    assert [read(text, unit=unit).values[0] for unit in ("mm", "0.1 mm")] == [2.5, 0.25]


def test_an_order_from_noaa_does_not_say_its_unit():
    text = "STATION,DATE,PRCP\nUSC00000001,2001-01-01,0.50\nUSC00000001,2001-01-02,0.00\n"
    assert question(text).choices == ("mm", "in")
    assert read(text, unit="in").values.tolist() == [12.7, 0]


def test_noaa_months_are_in_millimetres_even_as_whole_numbers():
    for dates in (("2001-01", "2001-02"), ("Jan-01", "Feb-01"), ("2001-01-01", "2001-02-01")):
        record = read(GHCN + "".join(f'XXM00000001,{date},55,",,,E"\n' for date in dates))
        assert (record.step, record.values.tolist()) == ("month", [55, 55])


@pytest.mark.parametrize(
    "text",
    [
        dly("PRCP", "   10  S", *["-9999   "] * 3, "    0  S")
        + dly("MDPR", *["-9999   "] * 3, "  300  S")
        + dly("DAPR", *["-9999   "] * 3, "    3  S"),
        f"{ANA_HEADINGS}\n" + ana(1, ("1,0", "1"), ("", "0"), ("", "0"), ("30,0", "4"), ("0,0", "1")),
        "Year,Month,Day,Rainfall amount (millimetres),Period over which rainfall was measured (days)\n"
        "2001,1,1,1,1\n2001,1,2,,\n2001,1,3,,\n2001,1,4,30,3\n2001,1,5,0,\n",
    ],
)
def test_totals_over_several_days(text):
    record = read(text)
    np.testing.assert_array_equal(record.values, [1, NAN, NAN, NAN, 0])
    assert record.amounts.tolist() == [1, 0, 0, 30, 0]


def test_td3240_periods_and_flags():
    record = read(
        td3240(
            1, "0100000000g ", "0200000010  ", "0300099999[ ", "0500099999] ", "0700000900 Q", "2300099999a "
        )
        + td3240(2, "0200000100A ", "0400000000M ", "0600000000M ")
    )
    assert (record.step, record.values.size) == (60, 31 * 24)
    np.testing.assert_allclose(record.amounts[:8], [0, 2.54, NAN, NAN, NAN, 0, NAN, 0])
    np.testing.assert_allclose(record.amounts[22:31], [0, 0, 0, 25.4, 0, NAN, NAN, NAN, 0])
    assert np.isnan(record.values[22:26]).all()


def test_td3240_accumulation_into_the_next_month():
    february = td3240(1, "0100099999, ", "0200000100A ").replace("200101", "200102")
    record = read(td3240(1, "0100000000g ") + td3240(31, "2300099999a ", "2400099999A ") + february)
    assert (record.accumulations.stop - record.accumulations.start).tolist() == [4]
    assert record.missing_count == 0


def test_knmi_hours_end_their_step():
    record = read("# STN,YYYYMMDD,   HH,   RH\n260,20010101,1,3\n260,20010101,2,-1\n260,20010101,3,10\n")
    assert (record.format_time_at(0), record.values.tolist()) == ("2001-01-01 00:00", [0.3, 0, 1])


def test_met_office_marks():
    record = read(
        "Testwick\nLocation: 1E 2N\n   yyyy  mm   tmax    tmin      af    rain     sun\n"
        "              degC    degC    days      mm   hours\n"
        "   2001   1    8.4     2.7       4    62.8*    ---\n"
        "   2001   2    3.2    -1.8      19     ---    51.0#\n"
        "   2001   3    7.7    -0.6      20    25.9    60.0#  Provisional\nSite Closed\n"
    )
    assert record.name == "Testwick, rain"
    np.testing.assert_array_equal(record.values, [62.8, NAN, 25.9])


def test_usgs_peaks_leave_out_historic_floods_and_repeat_cautions():
    text = "peak_dt\tpeak_va\tpeak_cd\n1913-00-00\t900\t7\n1950-10-02\t50\t6\n1952-03-01\t70\t\n"
    series = imported(text)
    assert (series.observed, series.statistic) == ([(1951, 50), (1952, 70)], "max")
    assert "1951 as affected by regulation" in series.warnings[0]
    assert imported(text, keep_flagged=True).observed[0] == (1913, 900)


@pytest.mark.parametrize(
    ("content", "unit", "values"),
    [
        ("# STN,YYYYMMDD,HH,RH,P\n260,20010101,1,25,10234\n260,20010101,2,-1,10235\n", "mm", [2.5, 0]),
        ("# STN,YYYYMMDD,H,RH,P\n260,20010101,1,25,10234\n260,20010101,2,-1,10235\n", "mm", [2.5, 0]),
        ("STN,date,Q,RH,EV24\n260,2001-01-01,93,25,1\n260,2001-01-02,68,-1,1\n", "mm", [2.5, 0]),
        (
            "STATIONS_ID;MESS_DATUM;QUALITAETS_NIVEAU;NIEDERSCHLAGSHOEHE;NIEDERSCHLAGSHOEHE_IND;eor\n"
            "1;20010101;5;2.5;1;eor\n1;20010102;5;0.0;0;eor\n",
            "mm",
            [2.5, 0],
        ),
        (
            "Product code,Station Number,Year,Jan,Feb,Mar,Annual\nIDCJAC0001,1,2001,2.5,0,null,null\n",
            "mm",
            [2.5, 0],
        ),
        ("site_no,Date,X_00060_00003\n1,2001-01-01,2.5\n1,2001-01-02,ZFl\n", "cfs", [2.5, 0]),
    ],
    ids=["KNMI hourly", "KNMI hourly, H", "KNMI re-saved", "older DWD", "BoM monthly", "USGS from R"],
)
def test_other_layouts_of_a_service(content, unit, values):
    record = read(content)
    assert (record.unit, record.values.tolist()) == (unit, values)


def test_power_rows_that_lost_their_parameter_are_refused():
    with pytest.raises(RainbowError, match="PARAMETER"):
        read("NASA/POWER Monthly\nYEAR,JAN,FEB,MAR\n2001,1,2,3\n")


def test_messages_cite_the_lines_of_a_packed_layout():
    content = dly("TMAX", "  300  S") + dly("PRCP", "   25  S") + dly("PRCP", "   26  S")
    assert "on line 2 and 2.6 on line 3" in str(
        question(content + dly("PRCP", "-9999   ", "    1  S", "    1  S", "    1  S"))
    )
    content = td3240(1, "0100000005  ", "0200000005  ") + td3240(1, "0200000007  ")
    assert "on line 1 and 1.778 on line 2" in str(question(content))
