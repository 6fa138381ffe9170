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
        assert "yearly maxima" in user.words and "Frequency curve" in user.text and "▼" not in user.text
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
    async with running(Path("uccle"), size=(160, 40)) as user:
        await user.press("f", "4")
        assert "Design values (v on the main menu)" in user.words and "--" not in user.text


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
