"""Find where the program keeps its files. Nothing is created until something is written."""

import os
from pathlib import Path
from typing import Literal

import platformdirs


def program_folder(kind: Literal["config", "state"]) -> Path:
    """Return the folder of the user's preferences (`config`) or of unsaved edits (`state`)."""
    if home := os.environ.get("RAINBOW_HOME"):
        return Path(home).expanduser().absolute() / kind
    folders = platformdirs.PlatformDirs("rainbow-tui", appauthor=False)
    return folders.user_config_path if kind == "config" else folders.user_state_path


def drafts_folder() -> Path:
    return program_folder("state") / "drafts"


def draft_paths() -> list[Path]:
    """List the files of unsaved edits, the most recently started first."""
    try:
        return sorted(drafts_folder().glob("*.json"), reverse=True)
    except OSError:
        return []


def working_folder() -> Path:
    """Return the folder where the program was started, or the user's home if that folder has gone."""
    try:
        return Path.cwd()
    except OSError:
        return Path.home()
