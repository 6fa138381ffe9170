"""The storm arrives in SWMM. The maxima are synthetic."""

from pathlib import Path

import pytest
from pytest import approx

from tests.commands import rainbow, rainbow_json
from tests.swmm import rain_in_swmm_report

MAXIMA = [5.2, 6.1, 4.8, 7.5, 9.0, 6.6, 5.8, 11.0, 7.1, 5.5, 8.3, 6.4]
MILLIMETRES = {"mm": 1, "cm": 10, "in": 25.4}


@pytest.fixture(autouse=True)
def maxima(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("maxima.csv").write_text(
        "year,max rain\n" + "".join(f"{2000 + i},{each}\n" for i, each in enumerate(MAXIMA))
    )


def storm(*more):
    return ("storm", "maxima.csv", "--return-period", 25, "--ratio", 0.4, "--resamples", 0, *more)


@pytest.mark.slow
@pytest.mark.parametrize(("flow_units", "report_unit"), [("CMS", "mm"), ("CFS", "in")])
@pytest.mark.parametrize(
    ("unit", "length", "block"), [("mm", "2h", "10min"), ("in", "1d", "90min"), ("cm", "1d", "1d")]
)
def test_swmm_finds_the_depth_of_the_storm(tmp_path, flow_units, report_unit, unit, length, block):
    asked = storm("--unit", unit, "--length", length, "--block", block)
    gauge_lines = rainbow(*asked, "-o", "my storm.dat").err.splitlines()[-2:]
    expected = rainbow_json(*asked)["depth"] * MILLIMETRES[unit] / MILLIMETRES[report_unit]
    assert rain_in_swmm_report(tmp_path, gauge_lines, flow_units) == approx(expected, abs=0.001)


def test_a_time_starts_its_block():
    rainbow(*storm("--unit", "mm", "--length", "2h", "-o", "storm.dat"))
    lines = Path("storm.dat").read_text().splitlines()
    assert (
        len(lines) == 12
        and lines[0].startswith("RAIN 2000 1 1 0 0 ")
        and lines[-1].startswith("RAIN 2000 1 1 1 50 ")
    )


def test_no_rain_file_is_written_in_an_unknown_unit():
    outcome = rainbow(*storm("--length", "2h", "-o", "storm.dat"))
    assert outcome.status == 1 and "--unit" in outcome.err and not Path("storm.dat").exists()
