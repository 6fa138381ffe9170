import re
from pathlib import Path

import pytest

from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.engine.flood_inputs import Threshold
from rainbow_tui.files.stored.document import open_dta
from tests.commands import rainbow_json
from tests.floods import historical, synthetic
from tests.tui.pilot import running, write_series


async def answer(user, key, *texts):
    await user.press(key)
    for text in texts:
        await user.enter(text)


@pytest.mark.slow
async def test_history_is_typed_in_plain_words_and_saved_with_the_series(tmp_path):
    path = write_series(tmp_path, synthetic().values, first_year=1981)
    async with running(path) as user:
        await user.press("a", "b")
        assert "30 gauged years" in user.words
        await answer(user, "f", "1930", "5000 to 6000")
        assert "Assumed" in user.text and "From 1930 to 1980, any flood above 5,000 would" in user.text
        await answer(user, "t", "1900 to 1980", "7000")
        assert "peak of 1930 (5,000 to 6,000) lies under" in user.words
        await user.enter("4000")
        assert "Assumed" not in user.text and "would go unrecorded" in user.text
        await answer(user, "t", "1970-1975")
        assert "overlap in 1970-1975" in user.words
        await user.press("escape")
        await answer(user, "f", "1990")
        assert "More than one peak is given for 1990" in user.words
        await user.press("escape", "2")
        assert "○ historical" in user.text and "The history" in user.words
        await user.press("ctrl+s")
    saved = open_dta(path).settings.flood
    assert (saved.historical, saved.threshold) == (
        (historical(1930, 5000, 6000),),
        (Threshold(1900, 1980, 4000),),
    )


@pytest.mark.slow
async def test_a_changed_history_has_a_command_that_gives_it():
    async with running(Path("usgs-big-sandy")) as user:
        await user.press("a", "b", "4", "down", "delete")
        assert "Removed: In 1897" in user.words
        await answer(user, "enter", "1918", "22000")
        assert "In 1918, a flood of 22,000 cfs" in user.text and "In 1919" not in user.text
        await user.press("1", "down")
        await answer(user, "enter", "-0.5")
        assert "needs 'Its mean square error'" in user.words
        await answer(user, "enter", "0.3")
        assert "weighted skew (hwn)" in user.words
        screen = user.app.screen
        words = equivalent_command(screen.spec, screen.context).words
        assert rainbow_json(*words[1:])["estimates"] == screen.answer.data["estimates"]
        await user.press("escape", "escape", "v", "!")
        assert re.search(r"historical floods of 1918 \S+ and 1927 \S+ are not used here", user.words)


@pytest.mark.slow
async def test_a_usgs_file_shows_its_own_floods_and_low_outliers(references):
    async with running(references / "watstore-06328100.psf") as user:
        await user.press("enter", "a", "b")
        assert "710 cfs (90 % interval" in user.words and "○ low outlier" in user.text
        await user.press("4")
        assert "From the file" in user.text and "In 2008, any flood above 2 cfs" in user.text
        await user.press("1")
        assert "-0.3889, as in the file" in user.text
