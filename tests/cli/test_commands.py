"""The series, fit, compare and homogeneity commands: the flags and keys that scripts rely on."""

import csv
import io
import json
import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from rainbow_tui import RainbowError, __version__, fit
from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.files.stored.document import open_dta, save_document
from tests.commands import rainbow, rainbow_json


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rounded(result):
    return [round(estimate["value"]) for estimate in result["estimates"]]


def test_series_gives_every_year_with_null_for_a_missing_one():
    result = rainbow_json("series", "bombay-total")
    assert result["years"] == list(range(1960, 1997))
    assert result["values"][27:30] == [1937, None, 1900]
    assert (result["unit"], result["warnings"]) == ("mm", [])


@pytest.mark.parametrize("name", ["later.DTA", "later.csv"])
def test_a_saved_selection_reads_back_the_same(name):
    assert rainbow("series", "nile", "--from", 1899, "--exclude", 1900, "-o", name).status == 0
    result = rainbow_json("series", name)
    assert (result["years"][0], result["values"][:3], result["unit"]) == (1899, [774, None, 874], "10^8 m3")


def test_series_does_not_replace_the_file_it_reads(tmp_path):
    (tmp_path / "rain.csv").write_text("year,rain\n2000,5\n2001,6\n")
    outcome = rainbow("series", "rain.csv", "-o", "rain.csv")
    assert outcome.status == 1 and "is the file being read" in outcome.err
    assert (tmp_path / "rain.csv").read_text().startswith("year,rain")


def test_fit_defaults_are_rainbows():
    result = rainbow_json("fit", "bombay-total")
    assert rounded(result) == [2686, 2472, 2318, 2186, 2063, 1940, 1808, 1654, 1440]
    model = result["model"]
    assert [model[key] for key in ("distribution", "method", "transform", "position")] == [
        "normal",
        "regression",
        "none",
        "weibull",
    ]
    assert (result["n"], round(result["r_squared"], 2), list(result["parameters"])) == (
        33,
        0.98,
        ["mean", "sd"],
    )
    for estimate in result["estimates"]:
        assert estimate["lower"] < estimate["value"] < estimate["upper"] and estimate["standard_error"] > 0
        assert estimate["return_period"] == approx(100 / estimate["exceedance_percent"])
    for name in ("chi_square", "kolmogorov_smirnov", "anderson_darling"):
        assert all(result["tests"][name][key] > 0 for key in ("statistic", "p_value", "p_value_corrected"))


def test_estimates_come_in_the_order_asked_and_no_resamples_means_no_intervals():
    result = rainbow_json(
        "fit",
        "bombay-october",
        "--nil",
        10,
        "--transform",
        "log",
        "--exceedance",
        "30,90,10",
        "--resamples",
        0,
    )
    assert rounded(result) == [75, 10, 164]
    assert [(each["nil"], each["lower"]) for each in result["estimates"]] == [
        (False, None),
        (True, None),
        (False, None),
    ]


def test_text_has_the_verdict_and_the_settings_and_warnings_go_to_stderr():
    outcome = rainbow("fit", "uccle", "--distribution", "gumbel", "--exclude", 1963)
    assert "excluded 1963" in outcome.out and "The 100-year value is" in outcome.out
    assert "too short" in outcome.err and "too short" not in outcome.out


def test_csv_has_full_precision():
    options = ("fit", "uccle", "--distribution", "gev", "--return-periods", "1000")
    [row] = csv.DictReader(io.StringIO(rainbow(*options, "--format", "csv").out))
    assert float(row["Value (mm)"]) == rainbow_json(*options)["estimates"][0]["value"]
    assert row["Note"] == "extrapolated"


def test_typed_options_win_over_stored_ones(data, tmp_path):
    stored = Settings(Selection(nil=10), Model("normal", "regression", "log"), Request(return_periods=(10,)))
    save_document(replace(open_dta(data / "bombay-october.DTA"), settings=stored), tmp_path / "mine.DTA")
    assert rounded(rainbow_json("fit", "mine.DTA")) == [164]
    assert rounded(rainbow_json("fit", "mine.DTA", "--exceedance", 20)) == [105]
    gamma = rainbow_json("fit", "mine.DTA", "--distribution", "gamma", "--transform", "none", "--nil", 0)
    assert (gamma["model"]["method"], gamma["selection"]["nil"]) == ("ml", 0)
    assert rainbow_json("fit", "mine.DTA", "--no-stored-settings")["model"]["transform"] == "none"


def test_compare_lists_the_best_first_with_failures_as_rows():
    models = rainbow_json(
        "compare", "bombay-october", "--nil", "off", "--resamples", 100, "--return-periods", 50
    )["models"]
    assert models[0]["failure"] is None and models[0]["estimates"][0]["return_period"] == 50
    assert "above zero" in models[-1]["failure"] and models[-1].keys() == models[0].keys()


def test_homogeneity_of_the_nile():
    result = rainbow_json("homogeneity", "nile")
    assert (result["homogeneous"], result["sen_slope"]) == (False, approx(-2.6))
    assert [
        result["tests"][name]["break_year"] for name in ("buishand_q", "buishand_r", "pettitt", "snht")
    ] == [1898] * 4
    assert all(
        0 < result["tests"][name]["p_value"] < 0.001
        for name in ("von_neumann", "mann_kendall", "wald_wolfowitz")
    )
    assert rainbow_json("homogeneity", "nile", "--from", 1899)["homogeneous"] is True


@pytest.mark.parametrize("command", ["series", "fit", "compare", "homogeneity"])
def test_ascii_output_with_charts(command):
    outcome = rainbow(command, "uccle", "--charts", "--ascii")
    assert (outcome.out + outcome.err).isascii() and "+-----" in outcome.out


def test_a_users_text_stays_text(tmp_path):
    (tmp_path / "odd.DTA").write_text("Q [m3/s] [/x] <b>\x1b[2J =1+1\n2000\n2003\n1\n5\n2\n9\n")
    out = rainbow("fit", "odd.DTA", "--unit", "=1+1").out
    assert "Q [m3/s] [/x] <b>" in out and "\x1b" not in out
    cells = [
        cell
        for row in csv.reader(
            io.StringIO(rainbow("fit", "odd.DTA", "--unit", "x,=1+1", "--format", "csv").out)
        )
        for cell in row
    ]
    assert "Value (x,=1+1)" in cells and not any(cell.startswith("=") for cell in cells)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("fit absent.DTA", "absent.DTA"),
        ("fit uccle --exceedance 0", "probability must lie between"),
        ("fit uccle --exceedance 10,x", "'x' is not a number"),
        ("fit uccle --return-periods 1", "above 1"),
        ("fit uccle --nil nan", "'nan' is not a number"),
        ("fit uccle --from 2000", "runs from 1934 to 1983"),
        ("fit uccle --from 1970 --to 1960", "after its end"),
        ("fit uccle --resamples 99999999", "100,000"),
        ("fit uccle --distribution cauchy", "is not one of normal"),
        ("fit uccle --distribution gamma --method regression", "no probability paper"),
        ("fit uccle --nil 500", "All 50 values are nil"),
        ("series uccle -o out.xyz", ".DTA or .csv"),
        ("series uccle -o nowhere/out.csv", "nowhere"),
        ("homogenity nile", "Did you mean `rainbow homogeneity`"),
        ("", "needs a terminal"),
    ],
)
def test_bad_input_gets_one_line(arguments, cause):
    outcome = rainbow(*arguments.split())
    assert outcome.status != 0 and outcome.out == ""
    assert cause in outcome.err and outcome.err.count("\n") == 1


@pytest.mark.slow
@pytest.mark.parametrize("command", CATALOGUE)
def test_the_example_in_each_help_runs(command):
    example = load_spec(command).example
    assert example in rainbow(command, "--help").out
    outcome = rainbow(*shlex.split(example)[1:])
    assert outcome.status == 0, outcome.err


def test_version_through_python_m():
    printed = subprocess.check_output([sys.executable, "-m", "rainbow_tui", "--version"], text=True)
    assert printed == f"rainbow {__version__}\n"


@pytest.mark.slow
def test_a_fit_loads_no_slow_library():
    script = "import sys; from rainbow_tui.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    arguments = ["fit", "uccle", "--distribution", "gev", "--method", "ml"]
    loaded = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True
    )
    assert not {"scipy", "pandas", "textual", "matplotlib"} & set(loaded.stdout.split())


@pytest.mark.skipif(not shutil.which("bash") or os.name == "nt", reason="needs bash")
def test_bash_completes_commands_and_choices(tmp_path):
    (tmp_path / "completion.bash").write_text(rainbow("completion", "bash").out)

    def completed(*words):
        script = (
            f"source completion.bash; COMP_WORDS=({' '.join(words)}); COMP_CWORD={len(words) - 1}; "
            "_shtab_rainbow; echo ${COMPREPLY[@]}"
        )
        return subprocess.run(["bash", "-c", script], capture_output=True, text=True).stdout.split()

    assert completed("rainbow", "ho") == ["homogeneity"]
    assert completed("rainbow", "fit", "--distribution", "gu") == ["gumbel"]


def test_the_api_takes_numpys_numbers_and_refuses_what_is_no_year():
    found = fit("uccle", from_year=np.int64(1950), nil=np.int64(5), exclude=np.array([1963.0]), resamples=1e2)
    assert json.loads(json.dumps(found))["n"] == len(range(1950, 1984)) - 1
    for wrong in ([1963.7], "the sixties", float("nan")):
        with pytest.raises(RainbowError, match=r"`exclude`: .* is not a year"):
            fit("uccle", exclude=wrong)
