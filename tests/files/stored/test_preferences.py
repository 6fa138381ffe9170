import pytest

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.stored.preferences import (
    DisplayPreferences,
    Preferences,
    preferences_path,
    read_preferences,
    write_preferences,
)


def test_reading_creates_nothing(private_home):
    assert read_preferences() == Preferences()
    assert not list(private_home.iterdir())


def test_choices_come_back_under_a_version():
    chosen = Preferences(
        DisplayPreferences("light", lite=True, characters="ascii", braille=True), {"copy": "y"}
    )
    write_preferences(chosen)
    assert preferences_path().read_text().startswith("version = 1\n")
    assert read_preferences() == chosen


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version = 2", "version = 1 only"),
        ("version = ", "line 1|end of document"),
        ('version = 1\n[display]\ntheme = "pink"', "theme"),
        ("version = 1\ndisplay = 3", "cannot be used"),
        ("version = 1\n[keys]\ncopy = 3", r"\[keys\]"),
    ],
)
def test_a_damaged_or_newer_file_is_named_and_never_overwritten(content, cause):
    preferences_path().parent.mkdir()
    preferences_path().write_text(content)
    with pytest.raises(RainbowError, match=cause) as refusal:
        read_preferences()
    assert "preferences.toml" in str(refusal.value)
    with pytest.raises(RainbowError):
        write_preferences(Preferences())
    assert preferences_path().read_text() == content
