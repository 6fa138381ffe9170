"""The cursor of a chart, its other curves and its zoom."""

import re
from pathlib import Path

import pytest

from rainbow_tui.analyses.answer import run_analysis
from rainbow_tui.analyses.catalogue import load_spec
from rainbow_tui.inputs.sources import FileInput
from rainbow_tui.options.option import parse_options
from tests.commands import rainbow_json
from tests.tui.pilot import running

DAILY = Path("synthetic-daily")


def reading(user):
    return user.lines[-2].split("  ")[0].strip()


def assert_reads(user, place, value, lower, upper):
    found = re.fullmatch(r"(.*): ([\d.]+) .+ \(95 % interval ([\d.]+) to ([\d.]+)\).*", reading(user))
    assert found and found[1] == place, user.text
    shown, low, high = map(float, found.groups()[1:])
    assert low <= lower < upper <= high and abs(shown - value) < (high - low) / 10


def curve_labels(user):
    return [found[1] for line in user.lines if (found := re.search(r"[│┤+|].* (\d+-yr)$", line))]


async def test_the_menus_chart_reads_off_each_year():
    async with running(Path("uccle")) as user:
        await user.press("right")
        assert reading(user) == "1934: 23.9 mm"
        await user.press(*["shift+right"] * 3, "left")
        assert reading(user) == "1963: 78.3 mm"
        column = user.line_with("▲").index("▲")
        assert next(line for line in user.lines if "┤" in line or "│" in line)[column] == "+"


async def test_the_design_chart_holds_the_whole_interval_and_its_cursor_starts_on_the_answer():
    async with running(Path("uccle")) as user:
        await user.press("v")
        assert "◆ 90 mm" in user.text and user.line_with("140┤") and "cut off" not in user.text
        assert user.lines[-2].split() == ["←→", "Read", "values", "n", "Next", "curve", "z", "Zoom"]
        await user.press("left")
        assert reading(user) == "100-year value: 90 mm (95 % interval 69 to 140)"
        await user.press("left")
        [exact] = rainbow_json("design", "uccle", "--return-periods", 75)["estimates"]
        assert_reads(user, "75-year value", exact["value"], exact["lower"], exact["upper"])
        await user.press("n")
        assert reading(user).startswith("1963: 78.3 mm")


@pytest.mark.slow
@pytest.mark.parametrize("ascii_only", [False, True])
async def test_a_low_chart_shows_three_labelled_curves_and_a_key_steps_through_the_others(ascii_only):
    async with running(DAILY, ascii_only=ascii_only) as user:
        await user.press("a", "f")
        assert curve_labels(user) == ["100-yr", "10-yr", "2-yr"] and "3 of 6 shown" in user.text
        seen = []
        for _ in range(6):
            await user.press("n")
            seen.append(re.search(r"\d+-yr", reading(user))[0])
            assert len(labels := curve_labels(user)) == 3 and seen[-1] in labels
        assert seen == ["50-yr", "25-yr", "10-yr", "5-yr", "2-yr", "100-yr"]
        await user.resize(120, 40)
        assert len(curve_labels(user)) == 6


@pytest.mark.slow
async def test_the_readings_of_the_applications_are_their_commands_figures():
    idf = rainbow_json("idf", DAILY, "--distribution", "recommended", "--return-periods", 100)["rows"][1]
    [peak] = rainbow_json("peaks", DAILY, "--return-periods", 75)["estimates"]
    dry = next(
        each
        for each in rainbow_json("dependable", DAILY, "--distribution", "recommended")["periods"]
        if each["label"] == "1-10 Aug"
    )
    [dry] = [each for each in dry["estimates"] if each["exceedance_percent"] == 80]
    async with running(DAILY) as user:
        await user.press("a", "f", "3", "right", "right")
        assert_reads(user, "2d, 100-yr", idf["depth"], idf["lower"], idf["upper"])
        await user.press("escape", "p", "left", "left")
        assert_reads(user, "75-year level", peak["value"], peak["lower"], peak["upper"])
        await user.press("escape", "d", "right", "right")
        assert_reads(user, "1-10 Aug, dry 80 %", dry["value"], dry["lower"], dry["upper"])


@pytest.mark.slow
async def test_a_trend_and_a_flood_read_as_if_that_year_or_period_had_been_asked_for():
    trend = rainbow_json("trend", "nile", "--at-year", 1890, "--exceedance", 80)["estimates"][0]
    [flood] = rainbow_json("flood", "usgs-big-sandy", "--return-periods", 50)["estimates"]
    async with running(Path("nile")) as user:
        await user.press("a", "t", "left", *["shift+left"] * 8)
        assert_reads(user, "1890, 80 % value", trend["value"], trend["lower"], trend["upper"])
    async with running(Path("usgs-big-sandy")) as user:
        await user.press("a", "b", "left", "left")
        assert_reads(user, "50-year flood", flood["value"], flood["lower"], flood["upper"])


async def test_one_key_gives_the_chart_the_whole_screen_and_back():
    async with running(Path("uccle")) as user:
        await user.press("v", "left", "left")
        before, read = user.text, reading(user)
        await user.press("z")
        assert user.lines[0].startswith(" Frequency curve") and "It rests on" not in user.words
        assert sum("│" in line or "┤" in line for line in user.lines) >= 17 and reading(user) == read
        await user.press("z")
        assert user.text == before
        await user.press("z", "escape")
        assert user.text == before


async def test_under_a_form_the_arrows_stay_the_forms_and_zoom_reads_the_chart():
    async with running(Path("uccle"), size=(120, 40)) as user:
        await user.press("f", "1", "right")
        assert "log-normal" in user.line_with("› Distribution")
        await user.press("z", "right")
        assert reading(user).startswith("Exceeded in 99 % of years")


async def test_in_a_lesson_the_series_has_room_and_zooming_does_not_leave_the_lesson():
    async with running() as user:
        await user.press("l", "1")
        rows = [line for line in user.lines if "│" in line or "┤" in line]
        assert len(rows) >= 10 and re.search("[▀-▟]", rows[0])
        await user.press("z", "z")
        assert "step 1 of" in user.text and "left the lesson" not in user.words


def test_a_trends_readings_name_the_covariate_of_their_year(tmp_path):
    rows = [f"{1960 + i},{60 + 20 * (i % 5 - 2) + i * 7 % 11},{i % 5 - 2}" for i in range(50)]
    (path := tmp_path / "synthetic.csv").write_text("\n".join(["year,rain,index", *rows]))
    spec = load_spec("trend")
    options = parse_options(
        spec.options, {"column": "rain", "statistic": "max", "covariate": "index", "covariate_value": 0}
    )
    chart = run_analysis(spec, spec.make_context(FileInput(path), options)).charts[0]
    assert chart.layers[2].readings[-1].text.startswith("2009 (index 2), 100-year value: ")
