"""A cell gives every command what a table of the same values gives it."""

import numpy as np
import pytest

import rainbow_tui
from tests.commands import rainbow, rainbow_json
from tests.gridded import chirps, grid_file, rain

RAIN = rain(365 * 12 + 3, 2, 2)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cells")
    days = np.datetime64("2001-01-01") + np.arange(len(RAIN))
    rows = "".join(f"{day},{value}\n" for day, value in zip(days, RAIN[:, 1, 0], strict=True))
    (folder / "cell.csv").write_text(f"date,rain (mm)\n{rows}")
    return chirps(folder, RAIN), folder / "cell.csv"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "key"),
    [("fit --duration 3d", "estimates"), ("dependable", "periods")],
)
def test_as_a_table(files, command, key):
    pattern, table = files
    name, *flags = command.split()
    assert (
        rainbow_json(name, pattern, "--at", "8.5,38", *flags)[key] == rainbow_json(name, table, *flags)[key]
    )


def test_in_python(files):
    pattern, table = files
    assert rainbow_tui.read_series(pattern, at=(8.5, 38)).values == rainbow_tui.read_series(table).values


@pytest.mark.slow
def test_a_report_names_the_command_with_its_pattern_and_place(files, tmp_path):
    assert rainbow("report", files[0], "--at", "8.5N,38E", "-o", tmp_path / "r.html").status == 0
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "chirps-v2.0.*.days_p05.nc" in text and "--at 8.5,38" in text and "pipe" not in text


def test_a_table_has_no_cells(files):
    assert "--at picks a cell of a NetCDF file" in rainbow("series", files[1], "--at", "-8.5,38").err


def test_a_pattern_that_the_shell_expanded_gets_a_hint():
    assert "Put a pattern of NetCDF files in quotes" in rainbow("design", "a.nc", "b.nc", "--at", "8,38").err


@pytest.mark.slow
def test_a_batch_takes_yearly_files_as_one_record_and_models_as_several(files, tmp_path):
    for model in "ab":
        grid_file(tmp_path / f"model-{model}.nc", rain(2000, 3, 4))
    done = rainbow_tui.batch(
        [files[0], tmp_path / "model-*.nc"], tmp_path / "out.csv", at="8.5,38", resamples=0, workers=1
    )
    assert (done.stations, done.failed) == (3, 0)
