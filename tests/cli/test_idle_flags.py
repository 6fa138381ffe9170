"""A flag either acts, is refused, or is said to have no effect."""

import json
import shlex
from pathlib import Path

import pytest

import rainbow_tui
from tests.commands import rainbow

TYPED = f"--monthly-rain {','.join('1' * 12)} --monthly-eto {','.join('4' * 12)}"


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"{1981 + i},{10 + i * 7 % 10},{30 + i * 3 % 10}" for i in range(10)]
    Path("table.csv").write_text("\n".join(["year,1h,1d", *rows]))


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("peaks synthetic-daily --nil 5", 2, "--nil"),
        ("peaks table.csv --no-stored-settings", 2, "--no-stored-settings"),
        ("idf table.csv --durations 1h --duration 1d", 1, "leave out --duration"),
        ("dependable synthetic-daily --seasons 1-3 --months 7", 1, "not both"),
        ("fit uccle --group-size 6", 0, "--group-size has no effect"),
        ("fit uccle --boxcox-lambda 0.5 --transform log", 0, "--boxcox-lambda has no effect"),
        ("fit uccle --charts --format json", 0, "--charts has no effect"),
        ("series table.csv --column 1d --max-missing 5", 0, "--max-missing has no effect"),
        ("homogeneity uccle --nil 30", 0, "--nil does not change"),
        ("idf table.csv --gauge-step 1d", 0, "--gauge-step has no effect"),
        ("idf table.csv --gauge-step 7h --correction weiss", 0, "none is corrected"),
        ("idf table.csv --year-start 10", 0, "have no effect"),
        ("dependable synthetic-daily --decade 20 --group-size 6", 0, "--group-size has no effect"),
        (f"irrigation {TYPED} --unit in --from 1990", 0, "no effect: --unit, --from."),
    ],
)
def test_a_flag_that_cannot_act_is_named(command, status, words):
    outcome = rainbow(*shlex.split(command))
    assert outcome.status == status and words in outcome.err


def test_a_saved_series_is_also_printed_if_a_format_is_asked():
    outcome = rainbow("series", "table.csv", "--column", "1h", "-o", "out.csv", "--format", "json")
    assert json.loads(outcome.out)["values"][:3] == [10, 17, 14] and Path("out.csv").exists()


def test_the_api_names_them_too():
    with pytest.raises(TypeError, match="distribution"):
        rainbow_tui.homogeneity("uccle", distribution="gev")
    assert "no effect" in rainbow_tui.fit("uccle", group_size=6, resamples=0)["warnings"][0]
