"""Where the program keeps its own files. Nothing is created until something is written."""

import os
from pathlib import Path

import platformdirs

_APPLICATION = "rainbow-tui"


def config_folder() -> Path:
    """Return the folder that holds the user's preferences."""
    return _rainbow_home_subfolder("config") or platformdirs.user_config_path(_APPLICATION, appauthor=False)


def state_folder() -> Path:
    """Return the folder that holds unsaved edits."""
    return _rainbow_home_subfolder("state") or platformdirs.user_state_path(_APPLICATION, appauthor=False)


def _rainbow_home_subfolder(name: str) -> Path | None:
    """Return a folder inside the one that RAINBOW_HOME names, or None if that is not set."""
    home = os.environ.get("RAINBOW_HOME")
    return Path(home).expanduser().absolute() / name if home else None


def working_folder() -> Path:
    """Return the folder where the program was started, or the user's home if that folder has gone."""
    try:
        return Path.cwd()
    except OSError:
        return Path.home()
