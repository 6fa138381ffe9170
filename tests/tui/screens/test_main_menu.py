import re

import pytest

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.tui.app import RainbowApp
from tests.tui.pilot import running, write_series


async def test_with_no_file_a_sample_is_drawn_and_summarised():
    async with running() as user:
        assert "bombay-total.DTA (sample)" in user.lines[0]
        assert "33 values: mean 2063 mm, sd 453.2" in user.text
        assert len(re.findall("▐?█+▌?|▐▌", user.line_with(" 0┤"))) == 33
        assert "Another period" not in user.text
        await user.press("escape", "down", "enter")
        assert user.lines[0].startswith(" Settings")
        await user.press("escape", "q")
        assert user.app.return_code == 0


async def test_a_folder_opens_in_the_browser(tmp_path):
    write_series(tmp_path, [1, 2, 3])
    async with running(tmp_path) as user:
        assert user.lines[0].startswith(" Data management")
        assert "station.DTA" in user.text


def test_a_file_that_cannot_be_opened_is_refused_before_the_screen_is_taken(tmp_path):
    with pytest.raises(RainbowError, match=r"no file or folder .*absent\.csv"):
        RainbowApp(tmp_path / "absent.csv")
    (tmp_path / "short.DTA").write_text("Short\n1990\n1999\n1\n2\n")
    with pytest.raises(RainbowError, match="10"):
        RainbowApp(tmp_path / "short.DTA")


async def test_a_description_is_text_and_never_markup(tmp_path):
    async with running(write_series(tmp_path, [1, 2, 4], "Q [m3/s] [/x] <b> =1+1 \x1b[31m")) as user:
        assert "Q [m3/s] [/x] <b> =1+1" in user.lines[0]
        user.app.notify("[/x] \x1b[2J done")
        await user.settle()
        assert user.lines[-1] == " [/x] [2J done"
        await user.press("down")
        assert "Help" in user.lines[-1]


@pytest.mark.slow
async def test_the_action_finder_runs_an_action_here_or_goes_anywhere():
    async with running() as user:
        await user.press("s", "ctrl+p", *"probability table", "enter")
        assert user.lines[0].startswith(" Probability table")
        await user.press("ctrl+p", *"next dist", "enter")
        assert "Log-normal" in user.text
        await user.press("escape")
        assert user.lines[0].startswith(" RAINBOW")


async def test_help_explains_the_page_and_lists_its_keys():
    async with running() as user:
        await user.press("?")
        assert "To reach a design value" in user.text
        await user.press("end")
        assert "Quit" in user.line_with("^Q")


async def test_a_dated_record_goes_to_the_import_and_another_period_is_one_key_away(data):
    async with running(data / "synthetic-daily.csv") as user:
        assert user.lines[0].startswith(" Import")
        await user.press("enter")
        assert "Another period" in user.text
        await user.press("p")
        assert "September" in user.text
