"""The guided lessons, followed as a student would: by the keys that their notes name."""

import re
from dataclasses import replace

import pytest

from rainbow_tui.files.stored.drafts import stored_drafts
from tests.tui.pilot import running, write_series

ASTRAY = "You have left the lesson's path"
PRESS = re.compile(r"(?:[Pp]ress|Once more) (\w+)")


def note(user):
    """Its heading and three lines, right above the keys."""
    assert "Leave" in user.lines[-5], user.text
    return " ".join(" ".join(user.lines[-4:-1]).split())


def row(user, start):
    return next(line.split() for line in user.lines[2:] if line.split()[:1] == [start])


async def follow(user, number, steps):
    """Do what each note says. Returns the notes."""
    await user.press("l", str(number))
    notes = []
    for step in range(1, steps + 1):
        if notes:
            key = PRESS.search(notes[-1])[1]
            if wanted := re.search(r"Move down to (\w+)", notes[-1]):
                while f"› {wanted[1]} " not in user.text:
                    await user.press("down")
            number_to_type = re.search(r"type ([\d.]*\d)", notes[-1])
            typed = [*number_to_type[1], "enter"] if number_to_type else []
            if answers := re.search(r"type (\S+), then (\d+)", notes[-1]):
                typed = [*answers[1], "enter", *answers[2], "enter"]
            await user.press({"Enter": "enter", "Esc": "escape"}.get(key, key), *typed)
        assert f"step {step} of {steps}" in user.text and ASTRAY not in user.text
        notes.append(note(user))
        assert "bar" not in notes[-1].split() or "█" in user.text or step == 1
        # What a note quotes of the page must be on it.
        if "Design values" in user.lines[0] or "storm brings" in notes[-1] or "Now it is" in notes[-1]:
            value, interval = re.search(r"(\d+ mm) \((\d+ to \d+)\)", notes[-1]).groups()
            assert f" {value} (95 % interval {interval})" in user.words
        for number_text in re.findall(r"R² (0\.\d+)|(?:p,|is) (0\.\d{3})", notes[-1]):
            assert "".join(number_text) in "\n".join(user.lines[:-5])
    return notes


@pytest.mark.slow
async def test_a_normal_fit():
    async with running() as user:
        notes = await follow(user, 1, 7)
        _, _, value, lower, upper, *_ = row(user, "80")
        assert f"at least {value} mm" in notes[-1] and f"{lower} to {upper}" in notes[-1]
        await user.press("ctrl+n")
        assert "Lesson 2" in user.text and "bombay-september" in user.lines[0]


async def test_a_transformation():
    async with running() as user:
        notes = await follow(user, 2, 4)
        assert "square root" in user.words and "fits." in user.words
        assert f"at least {row(user, '90')[2]} mm" in notes[-1]
        await user.press("T", "end")
        rejected = row(user, "90")[2]
        assert ASTRAY in user.text and f"rejected model said {rejected} mm" in notes[-1]


@pytest.mark.slow
async def test_nil_values():
    async with running() as user:
        notes = await follow(user, 3, 9)
        # Raes (2004): 8 of 37 Octobers are nil, and 164 mm is exceeded one year in ten.
        assert "8 years are nil" in notes[2] and "164 mm" in notes[-1] and row(user, "10")[2] == "164"
        assert "a doubtful fit" in user.words and "four years in five is nil" in user.words
        assert 0.04 < float(re.search(r"it is (0\.\d+), just under 0.05", notes[-2])[1]) < 0.05


@pytest.mark.slow
async def test_extremes():
    async with running() as user:
        notes = await follow(user, 4, 7)
        value, lower, upper = row(user, "1")[2:5]
        assert "Gumbel" in user.text and f"{value} mm ({lower} to {upper})" in notes[-1]
        assert "*" in row(user, "0.5")


@pytest.mark.slow
async def test_a_break():
    async with running() as user:
        notes = await follow(user, 5, 7)
        assert "peaks in 1898" in notes[1] and "test the 72 that remain" in notes[3]
        whole, upper = re.search(r"promised (\d+) .* to (\d+)", notes[-1]).groups()
        assert int(whole) > int(upper) == int(row(user, "10")[4])
        await user.press("ctrl+n")
        assert "Lesson 6" in user.text and "usgs-big-sandy" in user.lines[0]


@pytest.mark.slow
async def test_historical_floods():
    async with running() as user:
        notes = await follow(user, 6, 9)
        _, with_history, gauge_alone, *_ = row(user, "100")
        assert f"from {gauge_alone} cfs to {with_history} cfs" in notes[-1]
        assert 18500 < int(gauge_alone) < 21000
        await user.press("ctrl+n")
        assert "Lesson 7" in user.text and "uccle" in user.lines[0]


@pytest.mark.slow
async def test_a_design_storm():
    async with running() as user:
        notes = await follow(user, 7, 5)
        (wide_low, wide_high), (low, high) = (
            map(int, re.search(r"mm \((\d+) to (\d+)\)", note).groups()) for note in notes[2:4]
        )
        assert wide_low < low < high < wide_high and "with the ratio 0.40" in user.words
        await user.press("ctrl+n")
        assert "Lesson 7" not in user.text and "bombay-total" in user.lines[0]
        # The lesson's answer is not taken for the user's.
        assert not user.app.unsaved_options.lesson_options


@pytest.mark.slow
async def test_a_student_who_wanders_off_is_led_back_and_can_be_shown_each_step():
    async with running() as user:
        await user.press("l", "2", "f", "d", "3", "s")
        assert ASTRAY in user.text and "step 2 of 4" in user.text
        await user.press("ctrl+n")
        assert "Normal, regression" in user.text and "The dots bend away" in note(user)
        await user.press("6")
        assert ASTRAY in user.text
        await user.press("2")
        assert "The dots bend away" in note(user)
        await user.press("ctrl+n", "ctrl+n")
        assert "step 4 of 4" in user.text and "Probability table" in user.lines[0] and "root" in user.words


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["leave", "quit", "browse", "hang up"])
async def test_the_users_series_and_unsaved_settings_outlast_a_lesson(tmp_path, ending):
    async with running(write_series(tmp_path, [5, 80, 120, 95, 60, 140])) as user:
        await user.press("s", "n", *"7", "enter", "escape", "l", "3", "s", "n", *"10", "enter")
        assert "bombay-october" in user.lines[0] and "nil ≤ 10" in user.text
        if ending == "hang up":
            user.app.rescue()
            assert [draft.read()[0].settings.selection.nil for draft in stored_drafts()] == [7]
            return
        if ending == "quit":
            await user.press("ctrl+q")
            assert "settings of station.DTA, and" in user.words
            await user.press("escape")
        elif ending == "browse":
            await user.press("escape", "d")
            assert "station.DTA" in user.text and "The lesson waits" in user.text
            await user.press("ctrl+n")
            assert "step 3 of 9" in user.text and "nil ≤ 10" in user.text
        await user.press("ctrl+x", "home")
        assert "station.DTA" in user.lines[0] and "not saved" in user.lines[0]
        assert "nil ≤ 7" in user.text and "step" not in user.text


async def test_notes_name_the_keys_as_the_user_has_changed_them():
    async with running(ascii_only=True, lite=True) as user:
        keys = {"homogeneity": "b", "lesson_leave": "ctrl+e"}
        user.app.set_preferences(replace(user.app.preferences, keys=keys))
        await user.press("l", "enter")
        assert "press b." in note(user) and "^E Leave" in user.text
        await user.press("b")
        assert "step 2 of 7" in user.text


@pytest.mark.slow
async def test_showing_a_step_skips_none_though_the_way_leads_over_the_main_menu():
    async with running() as user:
        await user.press("l", "1")
        for step in range(2, 8):
            await user.press("ctrl+n")
            assert f"step {step} of 7" in user.text and ASTRAY not in user.text
