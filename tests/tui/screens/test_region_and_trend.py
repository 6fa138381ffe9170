import re
from pathlib import Path

import pandas as pd
import pytest

from rainbow_tui.analyses.region import read_network as network
from tests.networks import made_up_columns
from tests.tui.pilot import running


def h1(user):
    return float(re.search(r"H1 = (\S+)", user.lines[0])[1])


@pytest.mark.slow
async def test_dropping_a_station_moves_h_and_taking_it_back_restores_it():
    async with running() as user:
        await user.press("a", "r")
        assert "o Name a folder" in user.words
        await user.press("x")
        before = h1(user)
        assert "12 stations do not vary alike" in user.words
        await user.press("end")
        assert "discordant" in user.line_with("› Lookout")
        await user.press("space")
        assert h1(user) < 1 < 2 < before and "dropped" in user.line_with("› Lookout")
        await user.press("m")
        await user.enter("50")
        await user.press("4")
        assert "Where the mean is 50 mm" in user.words and "Ungauged" in user.text
        await user.press("5")
        assert "L-kurtosis" in user.text and "stations" in user.line_with("region")
        await user.press("l")
        assert "--drop Lookout" in user.text and "--mean 50" in user.text
        await user.press("escape", "2", "a")
        assert h1(user) == before


async def test_stations_are_picked_from_a_folder_that_mixes_units(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gauges").mkdir()
    for name, values in zip("abcd", made_up_columns(4), strict=True):
        heading = "flow (m3/s)" if name == "a" else "rain (mm)"
        pd.Series(values, range(1971, 2001), name=heading).to_csv(f"gauges/{name}.csv", index_label="year")
    async with running() as user:
        await user.press("a", "r", "o", "g", "tab", "enter")
        assert "The stations mix units" in user.words and "m3/s" in user.line_with("› a")
        await user.press("space")
        assert "These 3 stations" in user.words
        await user.press("down", "space")
        assert "needs at least 3 stations" in user.words and "dropped" in user.line_with("› b")


@pytest.mark.slow
async def test_a_burst_of_keys_drops_every_station_meant_and_reads_the_file_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = [f"G{number:02}" for number in range(40)]
    pd.DataFrame(made_up_columns(40, 12).T, range(1971, 1983), names).to_csv("net.csv", index_label="year")
    opened, station_readers = [], network.station_readers

    def counted(path, *how):
        opened.append(path.name)
        return station_readers(path, *how)

    monkeypatch.setattr(network, "station_readers", counted)
    async with running() as user:
        await user.press("a", "r", "o")
        await user.enter("net.csv")
        user.send(*["space", "down"] * 4)
        await user.settle()
        assert "36 stations" in user.lines[0]
        assert [name for name in names if re.search(f"{name} .* dropped", user.text)] == names[:4]
        # On the way from none to three, the stations make no region.
        user.send("a", "a", "home", *["space", "down"] * 3)
        await user.settle()
        assert "These 3 stations" in user.words
    assert opened.count("net.csv") == 1


@pytest.mark.slow
async def test_the_open_file_of_many_stations_is_the_region():
    async with running(Path("synthetic-region")) as user:
        await user.press("enter", "enter", "a", "r", "3")
        assert "12 stations" in user.lines[0] and "Own" in user.line_with("Regional ")


@pytest.mark.slow
async def test_a_warning_leads_to_the_trend_and_its_keys_set_the_year_and_the_lifetime():
    async with running(Path("nile")) as user:
        await user.press("v", "!")
        assert "Trend (main" in user.text and "rainbow trend" not in user.text
        await user.press("escape", "escape", "a", "t")
        assert "A break after 1898" in user.words and "median" in user.text
        await user.press("y")
        await user.enter("2000")
        await user.press("t")
        await user.enter("30")
        assert "Over 2000-2029" in user.words and "Assumption" in user.words and "assumed" in user.text
        await user.press("3")
        assert "Unchanging" in user.line_with("In 2000")
        await user.press("4")
        assert "recommended" in user.line_with("after 1898   ")
        await user.press("5")
        assert "expected normal variate" in user.text
