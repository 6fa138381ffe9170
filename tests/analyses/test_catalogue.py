"""Every declaration gives a command, a function and a screen that agree."""

import csv
import io
import shlex
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import rainbow_tui
from rainbow_tui.analyses.catalogue import CATALOGUE, load_spec
from rainbow_tui.analyses.declaration import AnalysisSpec
from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.analyses.screen_options import options_with_rows
from rainbow_tui.cli.subcommands import command_parser
from rainbow_tui.tui.screens.common.destinations import APPLICATIONS
from rainbow_tui.views.output.csv_text import table_to_csv
from tests.commands import rainbow, rainbow_json
from tests.tui.pilot import running

ANALYSES = [name for name in CATALOGUE if isinstance(load_spec(name), AnalysisSpec) and name != "series"]
# RAINBOW's own pages are reached from the main menu.
OWN_PAGES = {"fit": ("frequency",), "compare": ("frequency", 6), "homogeneity": ("homogeneity",)}


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def call(words):
    """The function, with what was typed after the flags as its keywords."""
    name, *arguments = words
    typed = vars(command_parser(name).parse_args(arguments))
    options = {option.name: typed[option.name] for option in load_spec(name).options}
    return getattr(rainbow_tui, name)(typed["paths"], **options)


def example(name):
    """With few resamples, to be quick."""
    analysis = load_spec(name)
    quick = ["--resamples", "100"] * any(option.name == "resamples" for option in analysis.options)
    return [*shlex.split(analysis.example)[1:], *quick]


@pytest.mark.slow
@pytest.mark.parametrize("name", ANALYSES)
def test_the_function_gives_the_json_and_the_table_of_the_command(name):
    result = call(example(name))
    assert result == rainbow_json(*example(name), "--report", "report.html")
    heading, *rows = csv.reader(io.StringIO(rainbow(*example(name), "--format", "csv").out))
    assert (list(result.to_frame().columns), len(result.to_frame())) == (heading, len(rows))
    command = "report" if load_spec(name).has_full_report else name
    assert f"rainbow {command} " in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("name", ANALYSES)
async def test_the_screen_gives_the_numbers_of_its_command_and_function(name):
    analysis = load_spec(name)
    source = next(word for word in example(name)[1:] if not word.startswith("-"))
    async with running(Path(source)) as user:
        # Past the question of which station, and the import screen.
        for _ in range(2):
            await user.press(*["enter"] * (len(user.app.screens) > 1))
        settings = user.app.document.settings
        user.app.change_settings(replace(settings, request=replace(settings.request, resamples=100)))
        user.app.open_place(*OWN_PAGES.get(name, [name]))
        await user.settle()
        if name == "storm":
            await user.press(*"not know", "enter")
        if name not in OWN_PAGES and "seed" in [option.name for option in options_with_rows(analysis)]:
            await user.press("1")
            user.app.screen.form.go_to("seed")
            await user.press("enter")
            await user.enter("7")
        screen = user.app.screen
        command, page = equivalent_command(screen.spec, screen.context), screen.answer.page
        assert " ".join(screen.view.page.verdict.split()[:6]) in user.words
        await user.press("w", *"workbook", "enter")
        await user.enter("screen")
        assert (
            openpyxl.load_workbook("screen.xlsx").worksheets[0].max_row == len(screen.answer.table.rows) + 1
        )
    words = command.words[1:]
    result = call(words)
    assert result == rainbow_json(*words)
    assert [table_to_csv(table) for table in page.tables] == [
        table_to_csv(t) for t in result._answer.page.tables
    ]


@pytest.mark.parametrize("name", [name for name in ANALYSES if load_spec(name).screen])
def test_an_option_lacks_a_row_only_where_another_row_says_the_same(name):
    same_as_another = {"season", "decade", "no_declustering", "no_stored_settings", "statistic", "duration"}
    # The key that writes a file stands for this.
    same_as_another.add("output")
    assert {option.name for option in load_spec(name).options if not option.label} <= same_as_another


def test_summaries_fit_a_menu():
    assert max(len(entry.summary) for entry in CATALOGUE.values()) <= 54


def test_no_two_applications_share_a_key():
    keys = [destination.key for destination in APPLICATIONS.values()]
    assert len(keys) == len(set(keys))
