"""A screen that lacks something offers to get it with one key."""

from pathlib import Path

import pandas as pd
import pytest

from tests.commands import rainbow_json
from tests.floods import synthetic
from tests.tui.pilot import running, write_series

pytestmark = pytest.mark.slow


async def test_floods_on_rain_lead_to_its_storm_or_to_a_river():
    async with running(Path("synthetic-daily")) as user:
        await user.press("enter", "a", "b")
        assert "holds rain" in user.words and "Enter Get the 100-year storm" in user.words
        assert "Import page" not in user.words
        await user.press("enter")
        assert "Largest 1-day storm of the year. The 100-year value" in user.words
        await user.press("escape", "a", "b")
        assert "These values are rain" in user.words
    async with running() as user:
        await user.press("a", "b", "x")
        assert "usgs-big-sandy" in user.lines[0] and "The 100-year flood is 24000 cfs" in user.words


async def test_floods_take_a_rivers_yearly_peaks_whatever_series_is_open(stations):
    [path] = stations.glob("WildcatCreek*")
    async with running(path) as user:
        await user.press("v", "d", "p", *"july", "enter", "escape", "a", "b")
        assert "Enter Take each year's highest flow" in user.words
        await user.press("enter")
        assert user.app.screen.answer.data["estimates"] == rainbow_json("flood", path)["estimates"]
        assert "The 100-year flood is" in user.words


async def test_irrigation_asks_for_the_missing_et0_from_any_page(stations):
    async with running(stations / "KurandaRailwayStation.csv") as user:
        await user.press("enter", "a", "i", "3")
        assert "Enter Change 'Monthly ET0'" in user.words
        await user.press("enter")
        await user.enter("5 5 5 4 3 3 3 4 5 5 6 6")
        assert "Days between irrigations" in user.words


async def test_a_digit_does_what_a_warning_suggests(stations):
    async with running(stations / "KurandaRailwayStation.csv") as user:
        await user.press("v", "!")
        assert "Press 1: Set 'Year starts in' to September" in user.words
        await user.press("1")
        assert "of the year from September" in user.words and "cuts the wet season" not in user.words
        await user.press("escape", "a", "f", "!", "end")
        [line] = [line for line in user.lines if "Set 'Correction' to" in line]
        await user.press(line.partition("Press ")[2][0])
        assert "Weiss correction" in user.words


async def test_a_warning_on_the_import_screen_is_mended_there():
    async with running(Path("synthetic-daily")) as user:
        assert "29 values" in user.words
        await user.press("!", "1")
        assert "Import" in user.lines[0] and "30 values" in user.words


async def test_too_few_years_lead_to_settings():
    async with running(Path("uccle")) as user:
        await user.press("s", "p")
        await user.enter("1980-1982")
        await user.press("escape", "a", "t")
        assert "What you can do" in user.text
        await user.press("enter")
        assert "Settings" in user.lines[0]


async def test_enter_is_not_offered_where_no_setting_would_help(stations):
    [path] = stations.glob("WildcatCreek*")
    async with running(path) as user:
        await user.press("a", "f")
        assert "What you can do o Open another file x Try it on a sample" in user.words
    async with running() as user:
        await user.press("a", "b")
        assert "holds totals. What you can do o Open another file x" in user.words


async def test_leaving_an_import_says_which_series_is_open():
    async with running(Path("synthetic-daily")) as user:
        await user.press("escape")
        assert "synthetic-daily.csv was not taken. The open series is bombay-total.DTA." in user.words


async def test_a_remedy_keeps_the_settings_and_another_question_says_that_it_does_not():
    async with running(Path("synthetic-daily")) as user:
        await user.press("v", "s", "n")
        await user.enter("5")
        await user.press("u")
        await user.enter("in")
        await user.press("escape", "!", "1")
        assert "n = 30" in user.words and "nil ≤ 5" in user.words and "unit in" in user.words
        await user.press("m")
        assert "nil ≤ 0" in user.words and "unit in" in user.words and "are not used here" in user.words


async def test_gaps_allowed_for_storms_are_not_allowed_for_totals(stations):
    async with running(stations / "KurandaRailwayStation.csv") as user:
        await user.press("v", "d")
        totals = user.line_with("n = ")
        await user.press("m", "!")
        await user.press(user.line_with("Set 'Most missing'").partition("Press ")[2][0])
        assert "n = 118" in user.words
        await user.press("d")
        assert user.line_with("n = ") == totals


async def test_a_station_that_a_warning_drops_joins_those_dropped_before():
    async with running(Path("synthetic-region")) as user:
        await user.press("enter", "a", "r", "space", "!")
        assert "Press 1: Drop Lookout" in user.words and "Go to" not in user.words
        await user.press("1")
        assert "dropped Airfield and Lookout" in user.words


async def test_a_region_with_every_station_dropped_leads_back_to_its_stations():
    async with running(Path("synthetic-region")) as user:
        await user.press("enter", "a", "r", "a", "3")
        assert "Enter Choose the stations" in user.words and "Airfield" not in user.words
        await user.press("enter")
        assert "dropped" in user.line_with("› Airfield")


async def test_an_assumed_threshold_leads_to_the_editor_of_the_history(tmp_path):
    async with running(write_series(tmp_path, synthetic().values, first_year=1981)) as user:
        await user.press("a", "b", "f")
        await user.enter("1930")
        await user.enter("5000")
        await user.press("2")
        assert "From 1930 to 1980, any flood above 5,000 would" not in user.text
        await user.press("!")
        await user.press(user.line_with("Edit the history").partition("Press ")[2][0])
        assert "From 1930 to 1980, any flood above 5,000 would" in user.text


async def test_a_warning_without_a_value_opens_its_row_on_the_import_screen(tmp_path):
    days = pd.date_range("1991-01-01", "2010-12-31")
    rows = [f"{day:%Y-%m-%d},{0 if index % 3 else index % 37}" for index, day in enumerate(days)]
    (path := tmp_path / "synthetic.csv").write_text("\n".join(["date,value", *rows]))
    async with running(path) as user:
        await user.press("!")
        assert "does not say what it measures" in user.words and "Press 1: Change 'Quantity'" in user.words
        await user.press("1")
        assert "› rain, as found" in user.words
        await user.press(*"evap", "enter")
        assert "does not say what it measures" not in user.words and "Import" in user.lines[0]
