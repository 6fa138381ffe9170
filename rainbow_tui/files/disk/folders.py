"""Where the program keeps its own files. Nothing is created until something is written."""

import os
from pathlib import Path

import platformdirs

_APPLICATION = "rainbow-tui"


def config_folder() -> Path:
    """For preferences."""
    return _under_home("config") or platformdirs.user_config_path(_APPLICATION, appauthor=False)


def state_folder() -> Path:
    """For unsaved edits."""
    return _under_home("state") or platformdirs.user_state_path(_APPLICATION, appauthor=False)


def _under_home(name: str) -> Path | None:
    home = os.environ.get("RAINBOW_HOME")
    return Path(home).expanduser().absolute() / name if home else None


def working_folder() -> Path:
    """Where the program was started, or the user's home if that folder has gone."""
    try:
        return Path.cwd()
    except OSError:
        return Path.home()
