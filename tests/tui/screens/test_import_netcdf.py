"""NetCDF files on the import screen, by keys."""

import numpy as np
import pytest

from tests.gridded import chirps, rain
from tests.tui.pilot import running

RAIN = rain(1095, 3, 4)


@pytest.mark.slow
async def test_a_place_in_the_sea_and_then_all_the_years(tmp_path):
    values = RAIN.copy()
    values[:, :, 3] = np.nan
    chirps(tmp_path, values)
    async with running(tmp_path) as user:
        assert "chirps-v2.0.2001" in user.text
        await user.press("p")
        await user.enter("chirps-v2.0.2001.days_p05.nc")
        assert "It is a grid of 12 cells" in user.words and "--at" not in user.text
        await user.press("enter")
        await user.enter("8.5, 39.5")
        assert "it is in the sea" in user.words
        await user.press("enter")
        assert "8.5°N 39°E" in user.line_with("Use ")
        await user.press("down", "down", "enter")
        assert "2001-01-01 to 2003-12-31" in user.text
        await user.press("home", "enter")
        assert user.app.document.series.values[2] == pytest.approx(RAIN[730:, 1, 2].sum())


async def test_a_pattern_opens_from_the_command_line(tmp_path):
    async with running(chirps(tmp_path, RAIN)) as user:
        await user.press("enter")
        await user.enter("north")
        assert "is not a place" in user.words
        await user.enter("9N 38E")
        assert "3 values" in user.text
