"""An analysis takes from a saved series the settings that it declares, and its report says so."""

import html
import re
import shlex
from dataclasses import replace
from pathlib import Path

import pytest

from rainbow_tui.analyses.catalogue import load_spec
from rainbow_tui.analyses.screen_options import screen_context
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document, save_document
from rainbow_tui.inputs.opening import open_file
from tests.commands import rainbow, rainbow_json
from tests.fitting import sample_series

SAVED = Settings(Selection(from_year=1995), Model("gev"), Request(return_periods=(25.0,), seed=3))


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def report_of(*arguments):
    flag = "-o" if arguments[0] == "report" else "--report"
    assert rainbow(*arguments, flag, "out.html").status == 0
    return Path("out.html").read_text(encoding="utf-8")


def command_in(report):
    return shlex.split(html.unescape(re.search(r"<code>(.*)</code>", report)[1]))[1:]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("fit", {"from_year": 1995, "distribution": "gev", "return_periods": (25,), "seed": 3}),
        ("trend", {"from_year": 1995, "return_periods": (25,), "seed": 3}),
        ("idf", {"from_year": 1995, "distribution": "recommended", "seed": 3}),
        ("region", {"seed": 3}),
    ],
)
def test_a_screen_starts_with_the_settings_that_it_inherits(name, expected):
    document = replace(open_file("synthetic-daily"), settings=SAVED)
    assert screen_context(load_spec(name), document, {}).options == expected


@pytest.mark.slow
@pytest.mark.parametrize("name", ["design", "fit", "compare", "homogeneity"])
def test_there_is_one_report_of_a_frequency_analysis(name):
    report = report_of(name, "uccle", "--from", 1940)
    assert report == report_of("report", "uccle", "--from", 1940)
    assert "Choice of model" in report and "Checks on the record" in report


@pytest.mark.slow
def test_the_report_of_design_gives_the_recommended_answer_whatever_model_is_saved():
    save_document(Document(sample_series("uccle"), Settings(model=Model("gev"))), Path("rain.DTA"))
    report = report_of("design", "rain.DTA")
    assert "This report gives the recommended answer" in report
    assert report == report_of(
        *[word for word in command_in(report) if word not in ("--output", "report.html")]
    )


def test_a_record_that_allows_no_fit_still_gets_a_report_of_its_tests():
    save_document(Document(Series(1990, (0.0,) * 18 + (5.0, 7.0))), Path("dry.DTA"))
    assert rainbow("report", "dry.DTA", "-o", "out.html").status == 1
    assert "Tests of the record" in report_of("homogeneity", "dry.DTA")


@pytest.mark.slow
def test_the_command_in_a_flood_report_keeps_the_saved_history():
    given = ("flood", "usgs-big-sandy", "--historical", "1900:19000")
    assert rainbow_json(*command_in(report_of(*given)))["estimates"] == rainbow_json(*given)["estimates"]


def test_the_report_of_a_region_does_not_say_that_its_values_are_in_no_file():
    report = report_of("region", "synthetic-region", "--resamples", 0)
    assert "This command gives the same numbers" in report
