import random
import shutil

import pytest

from rainbow_tui.engine.settings import Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk import samples
from rainbow_tui.files.stored.document import Document, open_dta, save_document
from rainbow_tui.tui.screens.data import browser
from tests.tui.pilot import running

AWKWARD = "Q [m3/s] [/x] <b> =1+1"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "work"
    (folder / "sub").mkdir(parents=True)
    monkeypatch.chdir(folder)
    save_document(Document(Series(1990, (10, 20, 60), f"{AWKWARD}\x1b", "mm")), folder / "a.DTA")
    (folder / "broken.dta").write_text("Synthetic\n1990\n1992\n1\n")
    (folder / "table.csv").write_text("year,rain\n2000,5\n2001,7\n2002,6\n")
    (folder / "notes.xyz").write_text("words")
    return folder


def names(folder):
    return sorted(path.name for path in folder.iterdir() if ".DTA" in path.name)


@pytest.mark.slow
async def test_the_preview_follows_the_cursor_past_an_unreadable_file(folder):
    async with running(folder) as user:
        assert "› a.DTA" in user.text and AWKWARD in user.text and "\x1b" not in user.text
        assert "notes.xyz" not in user.text and ".toml" not in user.text
        await user.press("down")
        assert "1 value for the 3 years" in user.words
        await user.press("enter")
        assert "Cannot continue" in user.text
        await user.press("escape", "down")
        assert "year,rain" in user.text
        await user.press("enter")
        assert "Import" in user.lines[0]


async def test_opening_asks_about_a_comma_that_could_group_thousands(folder):
    (folder / "a.DTA").write_text("Synthetic\n1990\n1991\n1,234\n987\n")
    async with running(folder) as user:
        await user.press("enter")
        assert "What is the comma" in user.words
        await user.press("down", "enter")
        assert user.app.document.series.values == (1234, 987)


@pytest.mark.slow
async def test_a_filter_finds_one_file_among_thousands(folder):
    for number in range(3000):
        (folder / f"station{number}.DTA").touch()
    async with running(folder) as user:
        assert "3,003 files" in user.text
        await user.press("/", *"n 299")
        assert "13 files" in user.text and "station299.DTA is empty" in user.words
        await user.press("down", "escape")
        assert "› station1299.DTA" in user.text and "station1298.DTA" in user.text
        await user.press("/", *"xyz")
        assert "› notes.xyz" in user.text
        await user.press("q", "enter")
        assert "No name here matches" in user.text


@pytest.mark.slow
async def test_paths_and_the_way_to_the_samples_and_back(folder):
    async with running(folder) as user:
        await user.press("p", *"absent", "enter")
        assert "no such file" in user.words
        await user.enter("sub")
        assert "No data files here" in user.text
        await user.press("s")
        assert "Samples (read-only)" in user.lines[0] and "Delete" not in user.lines[-1]
        await user.press("s", "left")
        assert "› sub/" in user.text
        user.send("s", "/", *"oct", "enter")
        await user.settle()
        assert "bombay-october.DTA" in user.lines[0] and "Frequency analysis" in user.text
        await user.press("d")
        assert "› bombay-october.DTA" in user.text


@pytest.mark.slow
async def test_saving_a_sample_asks_where_and_asks_before_replacing(folder, data):
    async with running(data) as user:
        await user.press("home", "down", "e", "1", "enter", "ctrl+s")
        assert "read-only" in user.text
        await user.enter("a")
        assert "exists already" in user.words
        await user.press("n")
        await user.enter("mine")
        await user.press("escape")
        assert "› mine.DTA" in user.text
    assert open_dta(folder / "mine.DTA").series.values[:2] == (1, 101)
    assert open_dta(data / "bombay-october.DTA").series.values[0] == 245


@pytest.mark.slow
async def test_rename_copy_and_delete_take_the_settings_along(folder):
    async with running(folder / "a.DTA") as user:
        user.app.change_settings(Settings(Selection(nil=15)))
        await user.press("d", "r", *"b", "enter")
        assert names(folder) == ["b.DTA", "b.DTA.toml"] and user.app.document.path == folder / "b.DTA"
        await user.press("a", *"c", "enter")
        assert "› c.DTA" in user.text and open_dta(folder / "c.DTA").settings.selection.nil == 15
        await user.press("x", "enter", "n")
        assert len(names(folder)) == 4
        await user.press("x", "y")
        assert names(folder) == ["b.DTA", "b.DTA.toml"] and "Deleted c.DTA" in user.text
        await user.press("escape")
        assert "untitled" in user.lines[0] and user.app.document.series.values == (10, 20, 60)


# With no slash in a prompt, and no way above the temporary folder, a walk can write nowhere else.
KEYS = [
    *"0123456789,-eeennaprsuxyyk?",
    *["enter", "escape", "up", "down"] * 4,
    *["left", "end", "home", "pagedown", "backspace", "delete", "tab", "space"],
    *[f"ctrl+{letter}" for letter in "szyegvdo"],
]
PASTES = ["1\n\n3", "1990\t1,234\n1995\t5", "a\tb\n1\t2\n3\t4", "\x1b[2J", "9e99", "1\t" * 30]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
async def test_no_keys_and_no_size_crash_it(folder, data, tmp_path, monkeypatch, seed):
    copy = shutil.copytree(data, tmp_path / "samples")
    for module in (samples, browser):
        monkeypatch.setattr(module, "samples_folder", lambda: copy)
    go = browser.BrowserScreen._show_folder
    monkeypatch.setattr(
        browser.BrowserScreen,
        "_show_folder",
        lambda screen, to, name="": go(screen, to if to.is_relative_to(tmp_path) else folder, name),
    )
    (folder / "table.csv").unlink()
    chance = random.Random(seed)
    async with running(folder) as user:
        for _ in range(60):
            if len(user.app.screen_stack) == 1:
                await user.press("d")
            await user.press(*(chance.choice(KEYS) for _ in range(1 if len(user.app.screens) < 3 else 3)))
            if chance.random() < 0.1:
                await user.paste(chance.choice(PASTES))
            if chance.random() < 0.05:
                await user.resize(*chance.choice([(1, 1), (12, 4), (40, 10), (80, 24), (160, 50)]))
        await user.resize(80, 24)
        assert user.app.is_running and user.text.strip()


@pytest.mark.slow
async def test_an_imported_series_is_saved_under_a_name_from_its_description(folder):
    async with running(folder) as user:
        user.app.set_document(Document(Series(1990, (1, 2), "Gauge 7: July total", "mm", "total")))
        await user.press("escape", "ctrl+s")
        assert "gauge-7-july-total.DTA" in user.text
        await user.enter("table.csv")
        await user.press("y")
        assert "must end in .DTA" in user.words and (folder / "table.csv").read_text().startswith("year")
        await user.press("escape", "escape", "ctrl+s", "enter")
    assert open_dta(folder / "gauge-7-july-total.DTA").series.statistic == "total"


@pytest.mark.parametrize(
    "pattern",
    ["chirps-v2.0.{}.days_p05.nc", "{}_daily_rain_of_the_station.csv", "daily_rain_of_the_station_{}.csv"],
)
async def test_long_names_are_cut_where_they_do_not_differ(folder, pattern):
    years = range(1998, 2002)
    for year in years:
        (folder / "sub" / pattern.format(year)).write_text("year,rain\n")
    async with running(folder / "sub") as user:
        listed = [line[:28] for line in user.lines[1:] if "…" in line[:28]]
        assert all(str(year) in line for year, line in zip(years, listed, strict=True))
