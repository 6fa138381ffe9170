"""The USGS's three layouts of peaks, and its daily values. The lines written here are synthetic."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.importing.load import load_file
from rainbow_tui.files.services.usgs.peaks import HISTORIC, read_peaks
from tests.files.services.synthetic import content, said, series
from tests.imports import imported, question, read

WORDS = {"7": "HISTORIC", "3": "DAMFAILURE", "O": "OPPORTUNISTIC", "4": "LESSTHAN", "Bd": "DAYUNKNOWN"}
PEAKS = [
    ("01000001", 1913, 0, 900, ["7"]),
    ("01000001", 1950, 10, 50, ["4", "Bd"]),
    ("01000001", 1952, 3, 0, []),
    ("01000001", 1953, 3, 7000, ["3"]),
    ("01000001", 1954, 3, 8000, ["O"]),
    ("01000002", 1952, 3, 1234567, []),
]


def rdb(peaks):
    return "site_no\tpeak_dt\tpeak_va\tpeak_cd\n" + "".join(
        f"{station}\t{year}-{month:02}-00\t{flow}\t{','.join(codes)}\n"
        for station, year, month, flow, codes in peaks
    )


def watstore(peaks):
    return "".join(
        f"3{station:15}{year}{f'{month:02}' if month else '':4}{flow:7}{''.join(codes):12}   12.343\n"
        for station, year, month, flow, codes in peaks
    )


def water_data(peaks):
    return "monitoring_location_id,parameter_code,value,water_year,year,month,day,qualifier\n" + "".join(
        f'{station},{code},{value},{year + (month > 9)},{year},{month or ""},,"{[WORDS[c] for c in codes]}"\n'
        for station, year, month, flow, codes in reversed(peaks)
        for code, value in (("00065", 12.34), ("00060", flow))
    )


LAYOUTS = (rdb, watstore, water_data)
DAILY = (
    "monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure,qualifier\n"
    "USGS-1,00060,00003,2001-01-03,,ft^3/s,['ZEROFLOW']\nUSGS-1,00060,00003,2001-01-01,2.500,ft^3/s,\n"
    "USGS-1,00065,00003,2001-01-01,9,ft,\nUSGS-1,60,3,2001-01-02,,ft^3/s,['ICE']\n"
)
SEEDS = [*(layout(PEAKS) for layout in LAYOUTS), DAILY]


def peaks_in(text):
    return [peak[:4] for peak in read_peaks(load_file("t.txt", content=text.encode()).table)]


@settings(max_examples=25)
@given(
    st.dictionaries(
        st.integers(900, 1010),
        st.tuples(st.integers(0, 12), st.integers(0, 9_999_999), st.sets(st.sampled_from(sorted(WORDS)))),
        min_size=1,
        max_size=8,
    )
)
def test_the_three_layouts_give_the_same_peaks(years):
    peaks = [("01000001", 2 * half, *rest) for half, rest in sorted(years.items())]
    expected = [(station, year + (month > 9), flow, codes) for station, year, month, flow, codes in peaks]
    for layout in LAYOUTS:
        assert peaks_in(layout(peaks)) == expected


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_rule_for_the_codes(layout):
    text = layout(PEAKS)
    assert question(text).choices == ("01000001", "01000002")
    found = imported(text, station="1000001")
    assert (found.observed, found.statistic, found.unit) == ([(1951, 50), (1952, 0)], "max", "cfs")
    for words in ("1913 are historic", "1951 as less", "1953 as affected by a dam", "1954 as opportunistic"):
        assert words in " ".join(found.warnings)
    assert len(imported(text, station="1000001", keep_flagged=True).observed) == 5
    assert imported(text, station="1000002").observed == [(1952, 1234567)]


def test_a_peak_known_only_by_its_stage_is_listed(stations):
    first = read_peaks(load_file(stations / "sta08167000.txt").table)[0]
    assert first[:4] == ("08167000", 1869, None, HISTORIC)
    assert read_peaks(load_file(stations / "nile.csv").table) is None


def test_real_watstore_files_joined(references):
    text = "".join((references / f"watstore-{n}.txt").read_text() for n in ("04031500", "06177720"))
    peaks = peaks_in(text)
    assert ("06177720.00", 1972, 103, {"7", "Bm"}) in peaks
    # Its stage has the code 3, which is no dam failure.
    assert peaks[0] == ("04031500", 1945, 1140, set())
    assert imported(text, station="04031500").description.startswith("PRESQUE ISLE RIVER")


def test_a_damaged_watstore_line_is_named():
    with pytest.raises(RainbowError, match=r"Line 7.*WATSTORE"):
        imported(watstore(PEAKS) + "301000002       19530301 12 34\n")


def test_an_absent_code_written_by_r_is_no_code():
    assert peaks_in("peak_dt,peak_va,peak_cd\n1950-03-01,5,NA\n") == [("", 1950, 5, set())]


def test_the_larger_of_two_peaks_in_a_water_year():
    peaks = [("01000001", 1952, month, flow, []) for month, flow in ((2, 70), (3, 236), (4, 90))]
    assert imported(water_data(peaks)).observed == [(1952, 236)]


def test_a_code_does_not_join_the_flow():
    found = dict(series("watstore_peaks.txt").observed)
    assert (found[1975], found[1984]) == (828, 2925)


def test_opportunistic_peaks_are_left_out():
    found = series("usgs-peaks-O.rdb")
    flows = np.array([flow for _, flow in found.observed])
    assert flows.mean() + 3.1367 * flows.std(ddof=1) == pytest.approx(1749, abs=0.5)
    assert all(f"marks {year}" in said(found) for year in (1944, 1945, 1972))


def test_water_data_peaks():
    found = series("usgs-api-peaks.csv")
    assert (found.unit, found.observed) == ("cfs", [(1991 + n, 1000 + 37 * n) for n in range(12)])


def test_water_data_daily_values():
    found = series("usgs-api-daily.csv")
    assert (found.unit, found.observed) == ("cfs", [(2001, 530), (2002, 540), (2003, 550)])
    np.testing.assert_array_equal(read(DAILY).values, [2.5, np.nan, 0])
    assert question(DAILY + "USGS-1,00060,00001,2001-01-01,7,ft^3/s,\n").choices[:2] == (
        "00060_00003",
        "00060_00001",
    )


def test_a_dry_channel_has_no_flow_and_no_level():
    dry = series("usgs-dry.rdb", {"statistic": "min"})
    assert dict(dry.observed)[2002] == 0
    assert "31 values marked as dry" in said(dry)
    assert read(content("usgs-dry.rdb").replace(b"00060", b"00065")).missing_count == 31
    assert read(content("usgs-pmp.rdb")).missing_count == 31
