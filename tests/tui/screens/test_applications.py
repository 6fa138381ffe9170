"""The applications, by keys."""

import asyncio
import random
import re
import threading
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from rainbow_tui.analyses.dependable import spec as dependable
from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.engine.settings import Request, Settings
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.inputs.opening import open_file
from rainbow_tui.tui.screens.common.result import ResultScreen
from rainbow_tui.views.output.text import page_text
from rainbow_tui.views.page.blocks import Page
from tests.commands import rainbow
from tests.records import made_up_rain, write_record
from tests.tui.pilot import running
from tests.tui.walks.test_random_keys import SEEDS, SIZES, step


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def opened(user, path, *keys, **reading):
    """With few resamples, to be quick."""
    document = open_file(path, ReadOptions(**reading))
    user.app.set_document(replace(document, settings=Settings(request=Request(resamples=100))))
    await user.press("a", *keys)


async def go_to(user, label):
    await user.press("1", "home")
    for _ in range(25):
        if f" › {label}" in user.text:
            break
        await user.press("down")


async def change(user, label, text):
    await go_to(user, label)
    await user.press("enter")
    await user.enter(text)


def assert_the_command_gives_the_same(user):
    """Every table, to the last digit shown."""
    screen = user.app.screen
    command = equivalent_command(screen.spec, screen.context)
    outcome = rainbow(*command.words[1:])
    assert (outcome.status, command.origin.caveat) == (0, ""), outcome.err
    for table in screen.answer.page.tables:
        text = page_text(Page("", "", blocks=(replace(table, notes=()),)))
        assert text.split() and " ".join(text.split()) in " ".join(outcome.out.split())


@pytest.mark.slow
async def test_an_event_by_value_and_by_year():
    async with running() as user:
        await user.press("a", "e", "e")
        await user.enter("1300")
        assert (
            "1300 mm is very abnormal: a lower value" in user.words
            and "◆" in user.text
            and user.text.count("1300 mm") == 2
        )
        await user.press("y")
        await user.enter("1996")
        assert "that year is missing" in user.words
        await user.press("y")
        await user.enter("1960")
        await change(user, "Lifetime", "30")
        await user.press("d", "3")
        assert "in 1960" in user.words and "30 years" in user.words
        assert "95.8" in user.line_with("10-year")
        assert_the_command_gives_the_same(user)
        await user.press("escape", "e")
        assert "in 1960" in user.words


@pytest.mark.slow
async def test_a_yearly_series_leads_to_a_record_in_one_key():
    async with running() as user:
        await user.press("a", "f")
        assert "needs a dated record" in user.words
        await user.press("o")
        assert "Data management" in user.lines[0]
        await user.press("escape", "x")
        assert "synthetic-daily" in user.lines[0] and "The 100-year rain in 1d" in user.words
        await user.press("?")
        assert "Each line is one return period" in user.words


@pytest.mark.slow
async def test_dependable_rain_of_zinder(stations, tmp_path):
    async with running() as user:
        await opened(user, stations / "niger_4stations_daily_rain.csv", "d", station="Zinder")
        assert "wettest decade is 11-20 Aug" in user.words and "dry 80 %" in user.text
        await user.press("3")
        assert "always dry" in user.line_with("1-10 Jan")
        await user.press("p", *"month", "enter", "e")
        await user.enter("75")
        assert "75 %" in user.text and "January" in user.text
        assert_the_command_gives_the_same(user)
        await user.press("w", "enter", "enter")
        (written,) = tmp_path.glob("*.csv")
        assert written.read_text(encoding="utf-8-sig").startswith("Period,75 % (mm),Model")


@pytest.mark.slow
async def test_seasons_of_ones_own():
    async with running() as user:
        await opened(user, "synthetic-daily", "s")
        assert "100-yr" in user.text and user.line_with("Oct-Dec  ")
        await change(user, "Seasons   ", "nov-apr, may-oct")
        await go_to(user, "Statistic")
        await user.press("right", "right", "3")
        assert "1-day maximum: Nov-Apr" in user.words
        assert_the_command_gives_the_same(user)


@pytest.mark.slow
async def test_an_irrigation_chart_from_typed_values_alone():
    async with running() as user:
        await user.press("a", "i")
        await change(user, "Monthly rain", "0 0 0")
        assert "Give 12 values" in user.words
        await user.enter("0 " * 12)
        assert "There is no ET0" in user.words
        await change(user, "Monthly ET0", "5,0 " * 12)
        await user.press("2")
        # 18.75 mm net, and a demand of 0.5 × 5 mm a day.
        assert "1-10 May initial 0.50 7 7 7 7" in user.words
        assert_the_command_gives_the_same(user)


@pytest.mark.slow
async def test_an_irrigation_chart_for_knmi_is_reported(stations, tmp_path):
    async with running() as user:
        await opened(user, stations / "etmgeg_260.txt", "i", "right", "p")
        await user.enter("20 April")
        await user.press("2")
        assert "Maize planted on 20 Apr" in user.words and "20-20 Apr" in user.text
        assert_the_command_gives_the_same(user)
        await user.press("r", "enter")
        (report,) = tmp_path.glob("*.html")
        assert "Days between irrigations" in report.read_text(encoding="utf-8")


@pytest.mark.slow
async def test_the_column_of_a_second_file_is_asked_for(tmp_path):
    rain = made_up_rain(8)
    write_record(tmp_path / "other.csv", north=4 + rain / 50, south=5 + rain / 50)
    async with running() as user:
        await opened(user, write_record(tmp_path / "rain.csv", rain_mm=rain), "i")
        await change(user, "ET0 file", "other.csv")
        await user.press(*"south", "enter")
        assert "south" in user.line_with("ET0 column") and "Potato planted" in user.words
        assert_the_command_gives_the_same(user)


@pytest.mark.slow
async def test_the_weather_of_one_station_leaves_with_its_file_and_the_crop_stays(tmp_path):
    rain = made_up_rain(8)
    write_record(tmp_path / "eto-of-a.csv", ET0_mm=4 + rain / 50)
    async with running() as user:
        await opened(user, write_record(tmp_path / "a.csv", rain_mm=rain), "i")
        await change(user, "ET0 file", "eto-of-a.csv")
        await change(user, "Application (mm)", "40")
        await user.press("escape", "i")
        assert "eto-of-a.csv" in user.line_with("ET0 file") and "given 40 mm" in user.words
        await user.press("escape", "escape")
        await opened(user, write_record(tmp_path / "b.csv", rain_mm=2 * rain), "i")
        assert "eto-of-a" not in user.text and "no column that is plainly ET0" in user.words
        await change(user, "Monthly ET0", "5 " * 12)
        assert "given 40 mm" in user.words
        await user.press("escape", "escape")
        await opened(user, tmp_path / "a.csv", "i")
        assert "no column that is plainly ET0" in user.words


@pytest.mark.slow
async def test_idf_fits_with_different_parameters_share_one_table():
    path = Path(__file__).parents[2] / "faults" / "advice" / "idf-crash.csv"
    async with running(size=(160, 40)) as user:
        await opened(user, path, "f", "6", column="1h (mm)")
        assert "recommended method" in user.words and "The fit for each duration" in user.text


@pytest.mark.slow
async def test_the_unclear_columns_of_uccle_are_asked_for(stations):
    async with running() as user:
        await opened(user, stations / "uccle_annmax.csv", "f", column="day")
        for names, duration in (("maxima: tmin, min.", "10min"), ("maxima: min.", "1min")):
            assert names in user.words and "with their rows on page 1" in user.words
            await user.press("enter")
            await user.enter(duration)
        assert "recommended" in user.line_with("Distribution")
        await go_to(user, "Distribution")
        await user.press("enter", *"gumbel", "enter", "4")
        assert "The 100-year rain in 1h is 39 (" in user.words and "10min" in user.text
        assert_the_command_gives_the_same(user)


@pytest.mark.slow
async def test_idf_curves_of_providence(stations):
    async with running(size=(120, 40)) as user:
        await opened(user, stations / "376698Providence.NCD", "f", "e")
        await user.enter("5min")
        assert "time step is 1h" in user.words and "its own recording gauge" in user.words
        await user.press("escape", "e")
        await user.enter("1h 6h 24h")
        await go_to(user, "Correction")
        await user.press("right", "6")
        assert "Weiss correction" in user.text and "T in years" in user.text
        assert_the_command_gives_the_same(user)


@pytest.mark.slow
async def test_peaks_of_south_west_england(stations):
    async with running() as user:
        await opened(user, stations / "sw_england_rain.csv", "p", "4")
        assert "Suggested threshold" in user.words and "mean excess" in user.text
        await user.press("t")
        await user.enter("500")
        assert "maximum is 86.6" in user.words
        await user.press("t")
        await user.enter("29")
        await user.press("+")
        await change(user, "Separation", "0")
        await user.press("3")
        assert "from 152 peaks above 30" in user.words and user.line_with(" 100  ").split()[1] == "110"
        assert_the_command_gives_the_same(user)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("key", "edifp")
async def test_no_keys_and_no_size_crash_it(tmp_path, monkeypatch, seed, key):
    chance, rain = random.Random(f"{seed}{key}"), made_up_rain(6)
    path = write_record(tmp_path / "record.csv", rain_mm=rain, ET0_mm=3 + rain / 50)
    async with running(size=chance.choice(SIZES), ascii_only=seed % 2 == 1) as user:
        monkeypatch.setattr(user.app, "exit", lambda *_, **__: None)
        # The browser can delete files anywhere, and a report is slow to draw: both have tests of their own.
        monkeypatch.setattr(user.app, "open_place", partial(_open_unless_data, user.app.open_place))
        monkeypatch.setattr(ResultScreen, "action_report", lambda _: None)
        await opened(user, path, key)
        for _ in range(30):
            if len(user.app.screen_stack) < 3:
                await user.press(*["a"] * (len(user.app.screen_stack) == 1), key)
            await step(user, chance)
            assert len(user.lines) == user.app.size.height
            assert user.text.isascii() or not user.app.look.ascii_only
        assert user.app.return_code is None


def _open_unless_data(open_place, name):
    open_place("settings" if name == "data" else name)


@pytest.mark.slow
async def test_dependable_values_show_before_their_intervals_and_in_the_unit_of_the_settings(
    data, monkeypatch
):
    may_simulate, calculate = threading.Event(), dependable.dependable_values

    def held_back(record, division, settings, progress):
        assert not settings.request.resamples or may_simulate.wait(30)
        return calculate(record, division, settings, progress)

    monkeypatch.setattr(dependable, "dependable_values", held_back)
    async with running() as user:
        await opened(user, data / "synthetic-daily.csv", "escape", "s", "u", *"l/m2", "enter", "escape", "a")
        user.send("d", "4")
        async with asyncio.timeout(30):
            while "The intervals follow" not in user.text:
                await user.pilot.pause(0.05)
        verdict = re.compile(r"The wettest decade .* (\S+) l/m2 in one of five")
        first = float(verdict.search(user.words)[1])
        may_simulate.set()
        await user.settle()
        # With its interval, the value drops the digit that the interval does not support.
        assert float(verdict.search(user.words)[1]) == round(first) and "upper" in user.text


@pytest.mark.slow
@pytest.mark.parametrize("key", ["f", "p"])
async def test_an_analysis_of_high_values_does_not_offer_the_low_tail(stations, key):
    async with running(size=(120, 40)) as user:
        await opened(user, stations / "etmgeg_260.txt", key, "1")
        assert "Return periods" in user.text and "Rare events are" not in user.text
