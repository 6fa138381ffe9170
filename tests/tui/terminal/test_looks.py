import re

import pytest

from rainbow_tui.files.stored.preferences import DisplayPreferences, preferences_path, read_preferences
from rainbow_tui.tui.terminal.capabilities import choose_look
from tests.tui.pilot import running


@pytest.mark.parametrize(
    ("term", "locale", "ascii_only"),
    [
        ("xterm-256color", "en_IN.UTF-8", False),
        ("vte-256color", "fr_BE.utf8", False),
        ("xterm-256color", "C", True),
        ("xterm-256color", "pt_BR.ISO-8859-1", True),
        ("linux", "C.UTF-8", True),
        ("vt100", "C.UTF-8", True),
    ],
)
def test_ascii_is_chosen_for_old_terminals_and_locales(monkeypatch, term, locale, ascii_only):
    monkeypatch.setenv("TERM", term)
    monkeypatch.setenv("LC_ALL", locale)
    assert choose_look(DisplayPreferences(), "256").ascii_only == ascii_only
    assert not choose_look(DisplayPreferences(characters="unicode"), "256").ascii_only


def test_themes_need_256_colours():
    assert choose_look(DisplayPreferences("light"), "256").theme == "light"
    assert choose_look(DisplayPreferences("light"), "standard").theme == "terminal"
    assert choose_look(DisplayPreferences("light", lite=True), "truecolor").theme == "terminal"


async def test_display_choices_apply_at_once_and_are_remembered():
    async with running() as user:
        await user.press("s", "end", "enter", "right", "down", "down", "down", "right")
        assert re.search("[⠁-⣿]", user.text)
        await user.press("up", "left")
        assert user.text.isascii()
        await user.press("escape", "escape", "?")
        assert user.text.isascii()
    async with running() as user:
        assert user.app.theme == "light"
        assert user.text.isascii()


async def test_flags_hold_for_one_run_only():
    async with running(lite=True, ascii_only=True) as user:
        user.app.change_display(braille=True)
        assert user.app.look.lite and user.app.look.ascii_only
    assert read_preferences().display == DisplayPreferences(braille=True)


@pytest.mark.slow
async def test_a_key_is_remapped_shown_and_remembered():
    async with running() as user:
        await user.press("f", "ctrl+k", *"next dist", "enter")
        await user.enter("t")
        assert "t is taken on this page" in user.words
        await user.enter("+")
        assert "+ Distribution" in user.lines[-1]
    async with running() as user:
        await user.press("f", "d")
        assert "Normal, regression" in user.text
        await user.press("+")
        assert "Log-normal" in user.text


async def test_damaged_preferences_are_reported_and_do_not_stop_the_start():
    preferences_path().parent.mkdir()
    preferences_path().write_text("theme = = dark")
    async with running(size=(200, 24)) as user:
        assert "preferences.toml cannot be used" in user.words
        assert "33 values" in user.text
