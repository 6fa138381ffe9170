"""Write a command so that a shell reads it back as the same words."""

import os
import shlex
from pathlib import Path

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.inputs.opening import STANDARD_INPUT, locate_file_or_sample
from rainbow_tui.inputs.origin import Origin


@frozen()
class CommandLine:
    """A command that repeats a result, with the origin of the values that it reads."""

    words: list[str]
    """They are not yet quoted."""
    origin: Origin


def path_for_command(path: Path) -> str:
    """Write a path for a command: briefly, and so that it is never taken for a flag or another file."""
    if path == STANDARD_INPUT:
        return "-"
    if is_sample(path) and is_sample(locate_file_or_sample(Path(path.name))):
        return path.name
    path, here = path.absolute(), working_folder()
    if not path.is_relative_to(here) or path.name == "-":
        return str(path)
    word = str(path.relative_to(here))
    return f".{os.sep}{word}" if word.startswith("-") else word


def shell_quote(word: str, ascii_only: bool = False) -> str:
    """Quote a word for a shell. What cannot be shown is spelt out in bytes, for bash, zsh and ksh."""
    if os.name == "nt":
        return word if word and shlex.quote(word) == word else '"' + word.replace('"', '""') + '"'
    if word.isprintable() and (word.isascii() or not ascii_only):
        return shlex.quote(word)
    plain = set(range(32, 127)) - set(b"\\'!")
    return "$'" + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in os.fsencode(word)) + "'"


def command_text(words: list[str], ascii_only: bool = False) -> str:
    """Join the words of a command, each quoted for a shell."""
    return " ".join(shell_quote(word, ascii_only) for word in words)
