import csv
from pathlib import Path

import pytest

from tests.tui.pilot import running, write_series


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
async def test_a_table_is_written_as_csv_and_the_whole_result_as_text(tmp_path):
    async with running() as user:
        await user.press("f", "4", "w", "enter", "enter")
        assert "Wrote" in user.text
        await user.press("w", *"as text", "enter")
        await user.enter("result")
    rows = list(csv.DictReader((tmp_path / "bombay-total-estimates.csv").read_text("utf-8-sig").splitlines()))
    published = [2686, 2472, 2318, 2186, 2063, 1940, 1808, 1654, 1440]  # Raes 2004, table 3
    assert [round(float(row["Value (mm)"])) for row in rows] == published
    text = (tmp_path / "result.txt").read_text("utf-8")
    assert all(part in text for part in ("2686", "Kolmogorov-Smirnov", "Parameters", "Ranked observations"))
    assert text.count("none excluded") == 1


@pytest.mark.slow
async def test_a_file_is_replaced_only_by_agreement_and_the_data_never(tmp_path):
    station = write_series(tmp_path, [52, 61, 48, 75, 90, 66, 58, 120, 71, 55])
    original, old = station.read_bytes(), tmp_path / "old.csv"
    old.write_text("precious")
    async with running(station) as user:
        await user.press("f", "4", "w", "enter")
        await user.enter("absent/table")
        assert "There is no folder" in user.words
        await user.press("end", "ctrl+u", "o", "tab", "enter", "enter", "n")
        assert old.read_text() == "precious"
        await user.press("enter", "y")
        assert "Exceedance" in old.read_text("utf-8")
        await user.press("w", "enter")
        await user.enter("station.DTA")
        await user.press("y")
        assert "is the file being read" in user.words
    assert station.read_bytes() == original


async def test_a_file_asked_for_at_the_first_plot_waits_for_the_record_checks_and_the_intervals(tmp_path):
    async with running(Path("nile")) as user:
        await user.type(["f", "w", *"as text", "enter", "enter"])
        assert user.line_with("!! ")
    text = (tmp_path / "nile-frequency-analysis.txt").read_text("utf-8")
    assert "not homogeneous" in text and "95 % interval" in text


@pytest.mark.slow
@pytest.mark.parametrize(("years", "warned"), [(30, False), (400, True)])
async def test_a_copy_too_large_for_mosh_is_named(tmp_path, years, warned):
    async with running(write_series(tmp_path, [50 + (37 * year) % 101 for year in range(years)])) as user:
        await user.press("f", "4", "v", "c", "enter")
        assert (len(user.app.clipboard) > 12_000) == warned
        assert ("mosh cuts a copy at about 12 kB: use w" in user.words) == warned
