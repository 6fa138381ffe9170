"""The readers' warnings have a code and a severity. All data is synthetic."""

import pickle

import pytest

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.messages import Remedy, remedies_in
from rainbow_tui.files.importing.load import derive_yearly_series, load_file
from rainbow_tui.files.read_options import READ_CHOICES, ReadOptions
from rainbow_tui.files.stored.dta import parse_dta

YEARLY = "Year,Rain (mm)\n1971,812\n1972,640\n1973,977\n1974,701\n"
MONTHLY = "Date,Flow (m3/s)\n" + "".join(f"2001-{month:02},{month + 20}\n" for month in range(1, 13))
PEAKS = "peak_dt,peak_va,peak_cd\n1897-03-01,25000,7\n1950-03-01,900,\n1951-03-01,1200,\n1952-03-01,800,\n"
DAM_FAILURE = "1953-03-01,9000,3\n"


def understood(text, year_start=None, **reading):
    return load_file("a.csv", content=text.encode()).parse(ReadOptions(**reading), year_start)


def warnings_of(text, year_start=None, **reading):
    return understood(text, year_start, **reading).content.warnings


def codes_of(text, year_start=None, **reading):
    return [notice.code for notice in warnings_of(text, year_start, **reading)]


@pytest.mark.parametrize(
    ("text", "reading", "code", "severity"),
    [
        (MONTHLY, {}, "monthly_mean_flow", "info"),
        (YEARLY + "1975,999\n", {}, "missing_code_kept", "grave"),
        (YEARLY + "1975,9999\n", {}, "missing_code_assumed", "caution"),
        (YEARLY, {"unit": "cm"}, "unit_overruled", "caution"),
        (YEARLY + "1975,lost\n", {"missing": ("unreadable",)}, "unreadable_cells", "info"),
        (YEARLY + "1975,101910\n", {"missing": ("impossible",)}, "impossible_values_left_out", "info"),
        (YEARLY + "1974,701\n", {}, "repeated_rows", "info"),
        (YEARLY, {"absent": "dry"}, "unused_option", "info"),
    ],
)
def test_code_and_severity(text, reading, code, severity):
    [notice] = warnings_of(text, **reading)
    assert (notice.code, notice.severity) == (code, severity)


def test_a_code_kept_in_a_dta_file_is_grave():
    [notice] = parse_dta(b"River\n1971\n1973\n812\n-99\n977\n", "a.DTA")[1].warnings
    assert (notice.code, notice.severity) == ("missing_code_kept", "grave")


def test_a_remedy_stays_data():
    assert remedies_in(warnings_of(YEARLY + "1975,999\n")[0]) == [Remedy("missing", "999")]


@pytest.mark.parametrize(("rule", "meaning"), READ_CHOICES["duplicates"].items())
def test_every_rule_for_duplicates_is_named(rule, meaning):
    assert warnings_of(YEARLY + "1974,702\n", duplicates=rule) == (
        f"The year 1974 appears more than once. As asked: {meaning}.",
    )


def test_a_historic_peak_is_named_once():
    [notice] = warnings_of(PEAKS)
    assert notice.code == "historic_peaks_left_out"
    assert "1897" in notice and remedies_in(notice) == [Remedy("keep_flagged")]
    assert understood(PEAKS).content.floods.answered == ()
    assert codes_of(PEAKS, keep_flagged=True) == ["historic_peaks_kept"]


def test_other_flagged_peaks_are_counted_apart():
    notices = warnings_of(PEAKS + DAM_FAILURE)
    assert [notice.code for notice in notices] == [
        "dam_failure_peaks",
        "historic_peaks_left_out",
        "inexact_peaks_left_out",
    ]
    assert "1 value flagged by the service (the largest is 9000 cfs)" in notices[-1]


def test_without_flood_facts_no_flood_study_settles_what_was_left_out():
    assert codes_of(PEAKS, year_start=1) == ["flagged_values_left_out"]


def test_a_table_of_intervals_tells_historical_floods_from_inexact_ones():
    text = (
        "first_year,last_year,flow_low,flow_high,perception_low,perception_high,kind\n"
        "1930,1930,5000,5000,4000,inf,historical\n"
        "1950,1950,900,900,0,inf,systematic\n"
        "1951,1951,700,800,0,inf,systematic\n"
    )
    assert [(notice.code, notice.arguments["years"]) for notice in warnings_of(text)] == [
        ("historic_peaks_left_out", "1930"),
        ("inexact_peaks_left_out", "1951"),
    ]


def test_an_inferred_statistic_can_be_overruled_in_another_process():
    series = pickle.loads(pickle.dumps(understood(YEARLY.replace("Rain", "Total rain")).content))
    [notice] = derive_yearly_series(series, Derivation("max")).warnings
    assert (notice.code, notice.severity) == ("statistic_overruled", "caution")


@pytest.mark.parametrize(("heading", "is_named"), [("Year,SOI Oct to Dec\n", True), ("", False)])
def test_whether_the_file_names_its_column(heading, is_named):
    assert understood(heading + YEARLY.partition("\n")[2]).is_named == is_named
