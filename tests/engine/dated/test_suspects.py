"""A suspect value is named only where it enters the result. The record is synthetic."""

import pickle

import pytest

from rainbow_tui.engine.dated.aggregate import derive_series
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.suspects import suspect_rain_warnings
from rainbow_tui.engine.yearly.findings import warnings_for_years
from tests.commands import rainbow_json
from tests.records import made_up_rain, record_of, write_record

RAIN = made_up_rain(12)
RAIN[["1984-07-15", "1987-12-31"]] = 1500, 1600
ETO = ("--monthly-eto", "1,1,2,3,4,5,5,4,3,2,1,1")
PEAKS = ("--threshold", 20, "--method", "lmoments", "--resamples", 0)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return write_record(tmp_path_factory.mktemp("suspects") / "rain.csv", **{"Rain (mm)": RAIN})


def named(warnings):
    return [value for value in (1500, 1600) if f"{value} mm at" in " ".join(warnings)]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (("series",), [1500, 1600]),
        (("series", "--months", "6-9"), [1500]),
        (("series", "--months", "12-2"), [1600]),
        (("series", "--months", "1,7,11"), [1500]),
        (("series", "--days", "15-20 jul"), [1500]),
        (("series", "--days", "1-14 jul"), []),
        (("fit", "--exclude", 1984, "--resamples", 0), [1600]),
        (("dependable", "--months", "6-9", "--step", "month", "--resamples", 0), [1500]),
        (("idf", "--months", "3-5", "--durations", "1d", "--resamples", 0), []),
        (("peaks", *PEAKS, "--months", "10-12"), [1600]),
        (("peaks", *PEAKS, "--exclude", 1987), [1500]),
        (("irrigation", *ETO, "--planting", "1may"), [1500]),
        (("irrigation", *ETO, "--planting", "1nov"), [1600]),
        (("irrigation", *ETO, "--planting", "1may", "--from", 1985), []),
    ],
)
def test_only_in_the_period_analysed(path, words, expected):
    assert named(rainbow_json(words[0], path, *words[1:])["warnings"]) == expected


def test_a_sliding_window_carries_a_value_into_the_next_year():
    record = record_of(RAIN, warnings=suspect_rain_warnings(record_of(RAIN)))
    for days, expected in ((1, []), (3, [1600])):
        # Worker processes send warnings back by pickle.
        warnings = pickle.loads(
            pickle.dumps(derive_series(record, Derivation(duration=1440 * days)).warnings)
        )
        assert named(warnings_for_years(warnings, [1988])) == expected
