"""The records here are synthetic."""

import math

import pytest

from rainbow_tui.analyses.flood.notices import flood_study_warnings
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodSettings, Threshold
from rainbow_tui.files.importing.load import load_file
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.inputs.opening import open_file
from tests.floods import historical, studied, synthetic

GAUGED = [(year, int(flow), "") for year, flow in synthetic(20).observed]
CODED = [
    (1930, 6000, "7"),
    (1940, "", "7"),
    *GAUGED,
    (2001, 100, "4"),
    (2002, 3000, "8"),
    (2003, 90000, "3"),
    (2004, 800, "6"),
]
HEADINGS = "first_year,last_year,flow_low,flow_high,perception_low,perception_high,kind\n"
QUALIFIERS = {
    "": "",
    "7": "HISTORIC",
    "4": "LESSTHAN",
    "8": "GREATERTHAN",
    "3": "DAMFAILURE",
    "6": "REGULATED",
}


def watstore(peaks, station="01234567"):
    lines = [f"3{station:15}{year}0501{flow:>7}{code:12}  10.00" for year, flow, code in peaks]
    return "\n".join([f"N{station:15}SYNTHETIC RIVER", *lines, ""])


def rdb(peaks):
    lines = [f"USGS\t01234567\t{year}-05-01\t{flow}\t{code}\t10.0" for year, flow, code in peaks]
    return "\n".join(
        ["agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\tgage_ht", "5s\t15s\t10d\t8s\t33s\t8s", *lines]
    )


def water_data(peaks):
    lines = [
        f"USGS-01234567,{'00060' if flow else '00065'},{year},{year},5,1,{flow or 10},{QUALIFIERS[code]}"
        for year, flow, code in peaks
    ]
    return "\n".join(
        ["monitoring_location_id,parameter_code,water_year,year,month,day,value,qualifier", *lines]
    )


def opened(tmp_path, text, name="peaks.txt", **reading):
    (tmp_path / name).write_text(text)
    return open_file(tmp_path / name, ReadOptions(**reading)).series


def specified(tmp_path, *lines, **reading):
    (tmp_path / "peaks.txt").write_text(watstore(CODED) + watstore(GAUGED, "07654321.00"))
    return opened(tmp_path, "\r\n".join([r"I ASCI C:\Work\PEAKS.TXT", *lines]), "study.psf", **reading)


@pytest.mark.parametrize("layout", [watstore, rdb, water_data])
def test_the_codes_mean_the_same_in_every_layout(tmp_path, layout):
    series = opened(tmp_path, layout(CODED))
    study = studied(series)
    peaks = {peak.year: peak for peak in study.chronology.peaks}
    assert [peaks[year] for year in (1930, 1931, 2001, 2002)] == [
        historical(1930, 6000),
        AnnualPeak(1931, 0, 6000, "below-threshold"),
        AnnualPeak(2001, 0, 100),
        AnnualPeak(2002, 3000, math.inf),
    ]
    assert peaks.keys().isdisjoint([1940, 2003, 2004])
    said = " ".join(flood_study_warnings(study))
    assert all(
        words in said
        for words in ("without a flow (1940)", "2003 as affected by a dam", "urban peaks of 2004")
    )
    assert "are historic" not in said and "flagged" not in said
    assert AnnualPeak(2004, 800, 800) in studied(series, keep_regulated=True).chronology.peaks


def test_a_record_of_plain_peaks_and_a_column_of_stages_have_no_flood_facts(tmp_path):
    assert opened(tmp_path, rdb(GAUGED)).floods is None
    assert opened(tmp_path, rdb(CODED), column="gage_ht").floods is None


def test_a_wholly_regulated_record_says_how_to_use_it(tmp_path):
    series = opened(tmp_path, rdb([(year, flow, "6") for year, flow, _ in GAUGED]))
    with pytest.raises(RainbowError, match=r"1981-2000\. Use --keep-regulated"):
        studied(series)


def test_a_table_of_intervals_as_a_spreadsheet_saves_it(tmp_path):
    rows = ["1900,1929,0,4000.5,4000.5,inf,below-threshold", "1930,1930,5000,6000,4000.5,Inf,Historical"]
    rows += [f"{year},{year},{flow},{flow},0,1E+20,systematic" for year, flow, _ in GAUGED]
    text = HEADINGS + "\n".join(rows)
    series = opened(tmp_path, text, "river.csv")
    assert series.observed == [(year, flow) for year, flow, _ in GAUGED]
    assert series.floods.peaks == (historical(1930, 5000, 6000),)
    assert series.floods.thresholds == (Threshold(1900, 1930, 4000.5), Threshold(1981, 2000, 0))
    assert "1930" in series.warnings[0] and not flood_study_warnings(studied(series))
    assert opened(tmp_path, text.replace(",", ";").replace(".", ","), "river.csv") == series


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1975,1982,0,50,50,inf,below-threshold", "1975-1982 and 1981 overlap in 1981"),
        ("1970,1970,9,5,0,inf,systematic", "line 22.*flow of 1970 runs from 9 down to 5"),
        ("1970,1970,many,5,0,inf,systematic", "line 22.*'many' is no value for flow_low"),
        ("1970,1970,5,5,0,inf,guessed", "line 22.*not 'guessed'"),
        ("-99999999,1970,0,5,5,inf,below-threshold", "past the limit"),
    ],
)
def test_a_wrong_row_of_intervals(tmp_path, row, message):
    rows = [f"{year},{year},{flow},{flow},0,inf,systematic" for year, flow, _ in GAUGED]
    with pytest.raises(RainbowError, match=message):
        opened(tmp_path, HEADINGS + "\n".join([*rows, row]), "river.csv")


def test_a_specification_is_followed_and_the_rest_is_named(tmp_path):
    series = specified(
        tmp_path,
        "' a comment",
        "O ConfInterval 0.9",
        "O Plot Position 0.4",
        "O Plot Style Graphics",
        "STATION 01234567",
        "  PCPT_Thresh 1920 2002 0 1E+20 Default",
        "  pcpt_thresh 1920 1980 5000 1E+20 Newspapers",
        "  PCPT_Thresh 1950 1959 1E+20 1E+20 Missing",
        "  Peak 1981 500 revised",
        "  Peak 1982 -8888",
        "  Peak 1983 1",
        "  Interval 1983 400 600 wins",
        "  Interval 1925 7000 9000 a mark on a wall",
        "  SkewOpt Generalized",
        "  GenSkew -0.2",
        "  SkewSE 0.5",
        "  LOType FIXED",
        "  LoThresh 450",
        "  WeightOpt ERL",
        "  Urb/Reg Yes",
        "  HiThresh 8000",
    )
    facts = series.floods
    assert facts.settings == FloodSettings((), (), "regional", -0.2, 0.25, None, 450, True)
    assert (facts.confidence, facts.position_constant) == (90, 0.4)
    peaks = {peak.year: peak for peak in studied(series).chronology.peaks}
    assert sorted(set(range(1920, 2005)) - peaks.keys()) == [*range(1950, 1960), 1982, 2003, 2004]
    assert [peaks[1925], peaks[1981], peaks[1983]] == [
        historical(1925, 7000, 9000),
        AnnualPeak(1981, 500, 500),
        AnnualPeak(1983, 400, 600),
    ]
    said = " ".join(series.warnings)
    assert "Not acted on in study.psf: O Plot Style, WeightOpt ERL, HiThresh." in said
    assert "2004, which no PCPT_Thresh" in said and "1940 have a stage but no flow" in said


def test_a_specification_of_many_stations_asks_which(tmp_path):
    lines = ["Station 01234567", "GenSkew 0.1", "Station 07654321.00", "Station 01234567", "GenSkew 0.3"]
    with pytest.raises(AmbiguousInputError) as question:
        specified(tmp_path, *lines)
    assert question.value.choices == ("01234567", "07654321.00", "01234567 at line 5")
    file = load_file(tmp_path / "study.psf")
    stations = [file.parse(ReadOptions(station=name)).content for name in file.stations]
    skews = [series.floods.settings.regional_skew for series in stations]
    assert skews == [0.1, None, 0.3]
    assert len(file.parse(ReadOptions(station="07654321")).content.observed) == 20


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Station 01234567", "PCPT_Thresh 1920 x"], "study.psf: Line 3.*2 years and 2 numbers"),
        (["Station 01234567", "LOType FIXED"], "needs a line LoThresh"),
        (["Station 01234567", "PCPT_Thresh 1 99999999999 0 1E+20"], "past the limit"),
        (["Station 555"], "Station 555 is not in peaks.txt"),
        (["I ASCI other.txt"], "names 2 files"),
    ],
)
def test_a_wrong_specification(tmp_path, lines, message):
    with pytest.raises(RainbowError, match=message):
        specified(tmp_path, *lines)


def test_a_specification_without_its_peaks(tmp_path):
    with pytest.raises(RainbowError, match=r"gone\.txt, is missing"):
        opened(tmp_path, "I ASCI gone.txt\nStation 1\n", "study.psf")
    with pytest.raises(RainbowError, match=r"study\.psf"):
        opened(tmp_path, "I ASCI study.psf\nStation 1\n", "study.psf")
    with pytest.raises(RainbowError, match="PeakfqSA"):
        opened(tmp_path, "SKEWOPT STATION\nQ 1930 9100.0\n", "study.spc")
