"""The design values, by keys."""

import re
from pathlib import Path

import pytest

from rainbow_tui.files.stored.document import open_dta
from tests.commands import rainbow_json
from tests.tui.pilot import running, write_series

VALUES = [52, 61, 48, 75, 90, 66, 58, 120, 71, 55, 83, 64, 49, 102, 69, 77, 59, 95, 62, 140]


def headline(user):
    found = re.search(r"is ([\d.]+) ?\w* \(95 % interval ([\d.]+) to ([\d.]+)\)", user.words)
    return [float(number) for number in found.groups()]


async def test_one_key_leads_from_a_file_to_the_whole_answer_on_one_screen(stations):
    path = stations / "sta08167000.txt"
    async with running(path) as user:
        await user.press("v")
        assert "Design values" in user.lines[0] and "The 100-year value is" in user.words
        assert "yearly maxima" in user.words and "● observed" in user.text and "▼" not in user.text
        value, lower, upper = headline(user)
    [exact] = rainbow_json("design", path, "--return-periods", 100)["estimates"]
    assert lower <= exact["lower"] < exact["upper"] <= upper
    assert abs(value - exact["value"]) < (upper - lower) / 20


@pytest.mark.slow
async def test_a_month_of_a_daily_record_gets_the_rain_to_rely_on():
    async with running(Path("synthetic-daily")) as user:
        await user.press("p", *"jul", "enter", "v")
        assert "exceeded four years in five" in user.words and "yearly totals" in user.words
        await user.press("y")
        await user.enter("25")
        assert "The 25-year value" in user.words
        await user.press("p", *"aug", "enter")
        assert "Total rain in August. The 25-year value" in user.words


@pytest.mark.slow
async def test_it_asks_once_what_the_values_are_and_the_answer_can_be_saved_or_changed(tmp_path):
    path = write_series(tmp_path, VALUES)
    async with running(path) as user:
        await user.press("v")
        assert "A choice is needed" in user.text
        await user.press(*"min", "enter")
        assert "-year low is" in user.words and "not saved" in user.lines[0]
        await user.press("escape", "a", "e")
        assert "A choice is needed" not in user.text and "in 1980" in user.words
        await user.press("escape", "escape", "v", "s", "end", "up", "enter", *"max", "enter", "escape")
        assert "The 100-year value is" in user.words
        await user.press("ctrl+s")
    assert open_dta(path).series.statistic == "max"


async def test_a_rejected_classical_model_points_to_it():
    async with running(Path("uccle")) as user:
        await user.press("f", "4", "!")
        assert "Design values (v on the main menu)" in user.words and "--" not in user.text
        assert "Press 1: Go to Design values" in user.words
        await user.press("1")
        assert "The 100-year value is 90 mm" in user.words


@pytest.mark.slow
async def test_its_table_is_offered_once_and_by_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with running(Path("uccle")) as user:
        await user.press("v", "c")
        assert "Design values, for a spreadsheet" in user.text
        await user.press("escape", "w")
        assert user.text.count(", as CSV") == user.text.count("Design values, as CSV") == 1
        await user.press("enter", "enter")
    assert "Return period (years)" in (tmp_path / "uccle-design-values.csv").read_text("utf-8")


def assert_shows(user, *flags, path):
    """The verdict's figures are the command's headline estimate, rounded."""
    value, lower, upper = headline(user)
    [exact] = rainbow_json("design", path, *flags)["estimates"]
    assert lower <= exact["lower"] < exact["upper"] <= upper
    assert abs(value - exact["value"]) < (upper - lower) / 20


@pytest.mark.slow
async def test_the_screen_alone_leads_to_the_july_rain_and_then_to_the_storm_of_the_whole_year(stations):
    path = stations / "KurandaRailwayStation.csv"
    async with running(path) as user:
        assert "Design values Rain to rely on · Storm" in user.words
        await user.press("v")
        assert "d Rain to rely on m Storm p Month or season" in user.words
        await user.press("p", *"july", "enter")
        assert "Total rain in July. The value exceeded four years in five" in user.words
        assert_shows(user, "--months", 7, "--exceedance", 80, path=path)
        await user.press("m")
        assert "Largest 1-day storm of the year. The 100-year value" in user.words
        assert_shows(user, "--statistic", "max", "--return-periods", 100, path=path)
        await user.press("u")
        await user.enter("3d")
        assert_shows(user, "--duration", "3d", "--return-periods", 100, path=path)
        await user.press("l")
        assert "--duration 3d" in user.words
        await user.press("escape", "h", "end", "enter")
        assert "Design storm" in user.lines[0] and "The 100-year, 2-hour storm" in user.words


@pytest.mark.slow
async def test_a_question_starts_the_year_where_it_cuts_no_season_and_only_the_users_own_start_lasts(
    stations,
):
    path = stations / "KurandaRailwayStation.csv"
    async with running(path) as user:
        await user.press("v", "d")
        assert "of the year from September." in user.words and "!!" not in user.text
        assert_shows(user, "--year-start", 9, "--exceedance", 80, path=path)
        await user.press("m")
        assert "storm of the year. " in user.words
        await user.press("p", *"from july", "enter", "d")
        assert "Total rain of the year from July." in user.words


@pytest.mark.slow
async def test_a_river_is_offered_floods_and_low_flows(stations):
    [path] = stations.glob("WildcatCreek*")
    async with running(path) as user:
        await user.press("v")
        assert "m Floods d Low flows" in user.words and "Short storm" not in user.text
        await user.press("d")
        assert "Lowest 7-day flow of the year. The 20-year low" in user.words
        assert_shows(user, "--statistic", "min", "--duration", "7d", "--return-periods", 20, path=path)
        await user.press("m")
        assert_shows(user, "--return-periods", 100, path=path)


@pytest.mark.slow
async def test_only_what_the_record_can_answer_is_offered(tmp_path):
    rows = [
        f"{year}-{month:02},{(year * month) % 97 + month}"
        for year in range(1990, 2020)
        for month in range(1, 13)
    ]
    (path := tmp_path / "monthly.csv").write_text("\n".join(["date,rain (mm)", *rows]))
    async with running(path) as user:
        await user.press("v", "m")
        assert "Rain to rely on" in user.text and "Storm" not in user.text and "Total rain" in user.words
    async with running(Path("uccle")) as user:
        await user.press("v", "d", "p")
        assert "Rain to rely on" not in user.text and "The 100-year value is 90 mm" in user.words


@pytest.mark.slow
async def test_percents_saved_for_totals_do_not_follow_the_record_to_its_storms():
    async with running(Path("synthetic-daily")) as user:
        await user.press("f", "4", "e")
        await user.enter("75")
        await user.press("escape", "v")
        assert "three years in four" in user.words
        await user.press("m")
        assert "The 100-year value" in user.words


async def test_the_verdict_names_no_method_and_the_info_page_does():
    async with running(Path("uccle")) as user:
        await user.press("v")
        assert user.app.screen.view.page.verdict == (
            "The 100-year value is 90 mm (95 % interval 69 to 140). It rests on 50 yearly maxima."
        )
        await user.press("y")
        await user.enter("500")
        assert "50 yearly maxima, which are few for so rare a value." in user.words
        await user.press("3")
        assert "Bayesian average of GEV" in user.words and "Box-Cox weight" in user.words
