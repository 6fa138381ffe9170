import shlex
from dataclasses import replace
from pathlib import Path

import pytest

from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document
from tests.commands import rainbow, rainbow_json
from tests.tui.pilot import running


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def test_the_copied_command_gives_the_numbers_on_screen():
    async with running(Path("uccle"), size=(60, 24)) as user:
        await user.press("f", "d", "t", "4")
        table = user.text
        await user.press("l")
        shown = user.words
        await user.press("c")
        words = shlex.split(user.app.clipboard)
        assert " ".join(words) in shown.replace("\\ ", "") and "--transform" in words
        assert "Sent to the clipboard" in user.text
    assert all(f"{each['upper']:.1f}" in table for each in rainbow_json(*words[1:])["estimates"])


@pytest.mark.parametrize(("keys", "name"), [(["h"], "homogeneity"), (["f", "7"], "compare")])
async def test_each_screen_names_its_own_subcommand(keys, name):
    async with running(Path("uccle")) as user:
        settings = user.app.document.settings
        user.app.change_settings(replace(settings, request=replace(settings.request, resamples=0, seed=3)))
        await user.press(*keys, "l", "c")
        words = shlex.split(user.app.clipboard)
    assert words[1] == name and rainbow_json(*words[1:])["seed"] == 3 and rainbow(*words[1:]).status == 0


@pytest.mark.slow
async def test_one_key_writes_the_report_and_w_saves_the_chart():
    async with running() as user:
        await user.press("f", "r", "enter")
        assert "Wrote" in user.text
        await user.press("w", *"svg", "enter", "enter")
    report = Path("bombay-total-report.html").read_text(encoding="utf-8")
    assert "Choice of model" in report and "rainbow report bombay-total.DTA" in report
    assert "95 % interval" in next(Path().glob("bombay-total-probability-plot*.svg")).read_text("utf-8")


async def test_unsaved_values_that_allow_no_fit():
    async with running() as user:
        user.app.set_document(Document(Series(2000, (5.0,) * 20)))
        await user.press("f", "l")
        assert "rainbow fit FILE" in user.text and "in no file" in user.words
        await user.press("escape", "r")
        assert "There is no result to report" in user.words


@pytest.mark.slow
async def test_an_application_reports_its_own_pages():
    async with running() as user:
        await user.press("a", "e", "e")
        await user.enter("1234.5")
        verdict = user.app.screen.view.page.verdict.partition("). ")[0]
        await user.press("r", "enter")
    report = Path("bombay-total-event.html").read_text(encoding="utf-8")
    for part in (verdict, "Risk", "SHA-256", "event bombay-total.DTA 1234.5"):
        assert part in report
    assert "Choice of model" not in report
