import asyncio
import json
import threading
from pathlib import Path

import pytest

from rainbow_tui.analyses.design import spec as design_spec
from rainbow_tui.analyses.fit import spec as fit_spec
from rainbow_tui.analyses.irrigation import spec as irrigation_spec
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.tui.terminal import typeahead
from rainbow_tui.views.json_output import to_json_text
from tests.commands import rainbow_json
from tests.tui.pilot import running


async def until(condition):
    async with asyncio.timeout(30):
        while not condition():
            await asyncio.sleep(0.005)


@pytest.fixture
def slow_normal_intervals(monkeypatch):
    """The intervals of the normal model wait until the returned event is set."""
    release, simulate = threading.Event(), fit_spec.with_uncertainty

    def slow(analysis, progress):
        if analysis.model.distribution == "normal":
            release.wait(30)
        return simulate(analysis)

    monkeypatch.setattr(fit_spec, "with_uncertainty", slow)
    yield release
    release.set()


async def test_the_estimate_shows_first_and_a_late_interval_never_replaces_a_newer_model(
    slow_normal_intervals,
):
    async with running() as user:
        user.send("f", "4")
        await until(lambda: "2686" in user.text)
        assert "tests to follow" in user.words
        await user.press("d")
        newer = user.text
        assert "Log-normal" in newer and "interval" in newer
        slow_normal_intervals.set()
        await until(lambda: all(thread.name != "Simulating" for thread in threading.enumerate()))
        await user.settle()
        assert user.text == newer


async def test_a_copy_asked_for_early_waits_for_the_intervals(slow_normal_intervals):
    async with running() as user:
        user.send("f", "4", "c", "enter")
        await until(lambda: "2686" in user.text and user.app.key_hold())
        assert not user.app.clipboard
        slow_normal_intervals.set()
        await user.settle()
        heading, first_row = (line.split("\t") for line in user.app.clipboard.splitlines()[:2])
        assert float(first_row[heading.index("Upper 95 %")]) > 2686


async def test_expected_failures_are_shown_and_the_application_goes_on():
    def fail(_):
        raise RainbowError("The file [/x] is empty.")

    async with running() as user:
        user.app.screen.run_in_background(fail, print)
        await user.settle()
        assert "The file [/x] is empty." in user.text
        await user.press("escape", "s")
        assert "Nil value" in user.text


async def test_escape_stops_long_work_and_drops_the_keys_that_waited_for_it(monkeypatch):
    monkeypatch.setattr(typeahead, "_PATIENCE_SECONDS", 0)
    stopped = threading.Event()

    def endless(progress):
        try:
            while not stopped.wait(0.005):
                progress(0.5)
        finally:
            stopped.set()

    async with running() as user:
        await user.press("s")
        user.app.screen.run_in_background(endless, print, label="Reading", hold_keys=True)
        user.send("n", "escape")
        await user.settle()
        assert user.lines[0].startswith(" RAINBOW")
        await until(stopped.is_set)


async def test_help_and_escape_answer_at_once_while_a_screen_computes(monkeypatch):
    monkeypatch.setattr(typeahead, "_PATIENCE_SECONDS", 1000)
    release, compute = threading.Event(), design_spec.design_values
    monkeypatch.setattr(design_spec, "design_values", lambda *given: release.wait(30) and compute(*given))
    async with running() as user:
        user.send("v", "?")
        await until(lambda: "Help: Design values" in user.text)
        user.send("end")
        await until(lambda: "Go back" in user.text)
        user.send("escape")
        await until(lambda: "Help: Design values" not in user.text and "Computing" in user.lines[0])
        user.send("escape")
        await until(lambda: user.lines[0].startswith(" RAINBOW"))
        release.set()


@pytest.mark.slow
async def test_irrigation_fits_its_rain_once_whatever_the_crop_and_again_for_other_years(monkeypatch):
    fits, fit = [], irrigation_spec.rain_levels
    monkeypatch.setattr(irrigation_spec, "rain_levels", lambda *given: fits.append(given) or fit(*given))
    async with running(Path("synthetic-daily")) as user:
        await user.press("a", "i", "enter", *"maize", "enter", "p")
        await user.enter("15may")
        assert "Maize planted on 15 May" in user.words and len(fits) == 1
        shown = user.app.screen.answer.data
        await user.press("s", "p")
        await user.enter("2000-2020")
        await user.press("escape")
        assert "record of 2000-2020" in user.words and len(fits) == 2
    assert json.loads(to_json_text(shown)) == rainbow_json(
        "irrigation", "synthetic-daily", "--crop", "maize", "--planting", "15may"
    )
