"""Short durations and design storms, by keys."""

import re
import shlex
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from rainbow_tui.analyses.equivalent_command import equivalent_command
from tests.commands import rainbow_json
from tests.swmm import rain_in_swmm_report
from tests.tui.pilot import running, write_series

QUESTION = "how the rain of a day is spread"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def repeated_by_its_command(user):
    screen = user.app.screen
    return rainbow_json(*equivalent_command(screen.spec, screen.context).words[1:])


@pytest.mark.slow
async def test_from_a_daily_file_to_a_storm_that_swmm_runs(stations, tmp_path):
    async with running(stations / "KurandaRailwayStation.csv") as user:
        await user.press("enter", "a", "m")
        assert QUESTION in user.words and "I do not know" in user.text
        await user.press("enter")
        assert "thunderstorms 0.45" in user.words
        await user.enter("0,3")
        assert re.search(r"25-year, 2-hour storm brings \d+ mm \(95 % interval \d+ to \d+\)", user.words)
        assert "by minutes" in user.text and "█" in user.text and user.line_with(" 110 ")
        depth = repeated_by_its_command(user)["depth"]
        await user.press("w", "enter", "enter")
        shown = [user.line_with(start).split("│")[1].strip() for start in ("[RAINGAGES]", "G VOLUME")]
        await user.press("c")
        assert user.app.clipboard.splitlines() == shown
    assert rain_in_swmm_report(tmp_path, shown, "CMS") == approx(depth, abs=0.001)


@pytest.mark.slow
async def test_each_answer_replaces_the_last_and_a_question_put_aside_can_be_taken_up(stations):
    async with running(Path("uccle")) as user:
        await user.press("a", "m", "escape")
        assert QUESTION in user.words and "Enter Answer" in user.text
        await user.press("enter", *"demands", "enter", *"cetesb", "enter")
        assert "by the CETESB rule (ratio 0.42)" in user.words
        await user.press("a")
        await user.enter("40")
        assert "Rain cannot have a ratio of 40" in user.words
        await user.enter("unknown")
        assert "with the ratio unknown" in user.words
        await user.press("1")
        user.app.screen.form.go_to("ratio_from")
        await user.press("enter")
        await user.enter(str(stations / "uccle_annmax.csv"))
        assert "a nearby gauge's ratio of 0.46" in user.words
        assert repeated_by_its_command(user)["inference"]["source"] == "gauge"


@pytest.mark.slow
async def test_the_keys_change_the_storm_and_it_is_copied_and_written():
    async with running(Path("synthetic-region.csv")) as user:
        await user.press("down", "enter")
        await user.press(*["enter"] * (len(user.app.screens) > 1), "a", "m", *"not know", "enter", "y")
        await user.enter("50")
        await user.press("b")
        await user.enter("25min")
        assert "no whole number of 25-minute blocks" in user.words and "--" not in user.words
        await user.press("escape", "e")
        await user.enter("30min")
        assert "The 50-year, 30-minute storm" in user.words
        storm = repeated_by_its_command(user)
        assert "Bridge" in storm["description"]
        await user.press("c", "enter")
        blocks = [block["depth"] for block in storm["blocks"]]
        assert list(map(float, user.app.clipboard.split())) == approx(blocks, abs=1e-4)
        await user.press("w", *"workbook", "enter")
        await user.enter("storm")
    sheet = openpyxl.load_workbook("storm.xlsx")["Blocks"]
    assert [cell.value for cell in sheet["C"][1:]] == approx(blocks)
    assert shlex.split(dict(sheet.parent["About"].values)["Command"])[:2] == ["rainbow", "storm"]


@pytest.mark.slow
async def test_idf_asks_when_a_short_duration_is_entered_and_marks_it():
    async with running(Path("synthetic-daily")) as user:
        await user.press("enter", "a", "f", "e")
        await user.enter("1h, 1d")
        await user.press(*"not know", "enter", "4")
        assert user.line_with("~1h") and "~ Durations under 1d are inferred" in user.text


@pytest.mark.slow
async def test_the_bars_stay_in_view_and_a_missing_unit_is_named_before_a_file_is():
    maxima = [52, 61, 48, 75, 90, 66, 58, 110, 71, 55, 83, 64]
    async with running(write_series(Path(), maxima)) as user:
        await user.press("a", "m")
        assert "maximum, minimum, total or mean" in user.words
        await user.press(*"max", "enter", *"not know", "enter", "e")
        await user.enter("6h")
        assert "█" in user.text and "by hours" in user.text and "Start (min)" not in user.text
        await user.press("w", "enter")
        assert "'Unit' on the Settings page" in user.words


async def test_a_series_that_is_not_rain_leads_to_a_record():
    async with running(Path("nile")) as user:
        await user.press("a", "m")
        assert "yearly maxima of rain" in user.words and "o Open another file" in user.words
