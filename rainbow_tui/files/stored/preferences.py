"""Remember display choices and key remapping between runs."""

import tomllib
from dataclasses import field
from pathlib import Path
from typing import Literal

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.disk.atomic import file_errors, write_atomic
from rainbow_tui.files.disk.folders import program_folder
from rainbow_tui.files.stored.plain_values import from_plain, to_plain
from rainbow_tui.files.text.decoding import decode_text

PREFERENCES_VERSION = 1
MAX_PREFERENCES_BYTES = 100_000


@frozen()
class DisplayPreferences:
    theme: Literal["dark", "light", "terminal"] = "dark"
    lite: bool = False
    characters: Literal["auto", "unicode", "ascii"] = "auto"
    braille: bool = False


@frozen()
class Preferences:
    display: DisplayPreferences = field(default_factory=DisplayPreferences)
    keys: dict[str, str] = field(default_factory=dict)
    """This holds the key for each remapped action."""


def preferences_path() -> Path:
    return program_folder("config") / "preferences.toml"


def read_preferences() -> Preferences:
    """Read the preferences, or the defaults if there is no file. A damaged or newer one raises an error."""
    path = preferences_path()
    with file_errors("read", path):
        if not path.is_file():
            return Preferences()
        if path.stat().st_size > MAX_PREFERENCES_BYTES:
            raise RainbowError(f"{path} is past the limit of {MAX_PREFERENCES_BYTES // 1000} kB.")
        text = decode_text(path.read_bytes())
    try:
        table = tomllib.loads(text)
        if table.get("version") != PREFERENCES_VERSION:
            raise RainbowError(f"this release reads version = {PREFERENCES_VERSION} only.")
        display, keys = table.get("display", {}), table.get("keys", {})
        if not isinstance(keys, dict) or not all(isinstance(key, str) and key for key in keys.values()):
            raise RainbowError('each line under [keys] must read like copy = "y".')
        return Preferences(from_plain(DisplayPreferences, display), keys)
    except (RainbowError, ValueError, RecursionError) as error:
        raise RainbowError(f"{path} cannot be used: {str(error).rstrip('.')}.") from error


def write_preferences(preferences: Preferences) -> None:
    """Save the preferences, unless the existing file cannot be read: that is left for its owner to mend."""
    import tomli_w

    read_preferences()
    path = preferences_path()
    with file_errors("write", path):
        path.parent.mkdir(parents=True, exist_ok=True)
    write_atomic(path, tomli_w.dumps({"version": PREFERENCES_VERSION, **to_plain(preferences)}))
