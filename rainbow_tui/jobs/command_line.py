"""The shell command that gives the same numbers as a screen."""

import os
import shlex
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Literal

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import flag_for
from rainbow_tui.engine.settings import Model, Settings
from rainbow_tui.engine.yearly.selection import period_of
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.flags import to_flags
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import Reading, Source
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.opening import STANDARD_INPUT, is_dta, locate, open_file
from rainbow_tui.jobs.overrides import OPTIONS
from rainbow_tui.views.page.numbers import exact

SELECTION = ("from_year", "to_year", "exclude", "nil")
MODEL = tuple(field.name for field in fields(Model))
SIMULATION = ("confidence", "resamples", "seed")


@dataclass(frozen=True)
class Command:
    """What a screen knows about its subcommand. The document supplies the rest."""

    name: str
    arguments: tuple[str, ...] = ()
    """Its own words after FILE, not quoted."""
    options: tuple[str, ...] = OPTIONS
    """The settings that it has flags for."""
    reads: Literal["series", "record", "nothing"] = "series"
    """`record`: the imported file, without the flags that derive a yearly series. `nothing`: no FILE."""


@dataclass(frozen=True)
class Origin:
    """How to get at the values of a document again."""

    source: Source | None
    caveat: str = ""
    """Why a command may not give the same numbers."""

    @classmethod
    def of(cls, source: Source) -> "Origin":
        """Of values that have just been read."""
        if source.path != STANDARD_INPUT and (source.path.is_file() or netcdf_files(source.path)):
            return cls(source)
        piped = Source(STANDARD_INPUT, source.reading, source.derivation)
        return cls(piped, "The values came through a pipe: pipe the same data into this command.")


def trace(document: Document, command: Command) -> Origin:
    """Reads the file again, to see whether it still holds these values."""
    if command.reads == "nothing":
        return Origin(None)
    in_dta = document.path is not None and (command.reads == "series" or document.source is None)
    source = Source(document.path) if in_dta and document.path else document.source
    if source is None:
        return Origin(None, "These values are in no file. Save them, and put the file's name for FILE.")
    if source.path == STANDARD_INPUT or (source.path.exists() and not source.path.is_file()):
        return Origin.of(source)
    try:
        again = open_file(source.path.absolute(), source.reading, source.derivation)
    except RainbowError as error:
        return Origin(source, f"This command fails as things stand: save the series first. {error}")
    if _content(again, command) != _content(document, command):
        return Origin(
            source,
            f"The values here differ from those now in {source.path.name}, so this command gives other "
            "numbers. Save the series, or open the file again.",
        )
    here, there = document.series, again.series
    if not in_dta:
        relabelled = here.unit != there.unit
        return Origin(source, "The unit was renamed here; the command keeps the file's." * relabelled)
    # On a .DTA file these two flags only say what the values are.
    reading = Reading(unit=here.unit or None) if here.unit != there.unit else Reading()
    derivation = Derivation(here.statistic) if here.statistic != there.statistic else Derivation()
    return Origin(Source(source.path, reading, derivation))


def _content(document: Document, command: Command) -> object:
    record = document.source.record if document.source else None
    if command.reads == "record" and record is not None:
        return record.first, record.step, record.amounts.tobytes()
    return document.series.first_year, document.series.values


def command_words(document: Document, command: Command, origin: Origin) -> list[str]:
    """Not yet quoted. Every setting that is not a default is named, whatever is stored with the file."""
    words, source = ["rainbow", command.name], origin.source
    if command.reads != "nothing":
        words.append(_file_word(source.path) if source else "FILE")
    words += command.arguments
    if source:
        words += _source_flags(source, command)
    if command.reads == "series" and set(SELECTION) <= set(command.options) and _may_store_settings(origin):
        words.append("--no-stored-settings")
    for name, value in _changed_options(document).items():
        if name in command.options:
            words += [flag_for(name), _value_word(value)]
    return words


def _source_flags(source: Source, command: Command) -> list[str]:
    if command.reads == "series":
        return to_flags(source.reading, source.derivation)
    # A screen that is given one column of a yearly table works on all of them.
    return to_flags(source.reading if source.record else replace(source.reading, column=None), Derivation())


def _may_store_settings(origin: Origin) -> bool:
    path = origin.source.path if origin.source else STANDARD_INPUT
    return path == STANDARD_INPUT or (is_dta(path) and not is_sample(path))


def _changed_options(document: Document) -> dict[str, object]:
    def flat(settings: Settings) -> dict[str, object]:
        return vars(settings.selection) | vars(settings.model) | vars(settings.request)

    settings, defaults = document.settings, flat(Settings())
    options = flat(settings)
    if settings.selection.split_year is not None and settings.selection.part != "whole":
        options["from_year"], options["to_year"] = period_of(document.series, settings.selection)
    if settings.model.boxcox_lambda is not None:
        defaults["transform"] = "boxcox"  # which the flag for the power implies
    return {name: value for name, value in options.items() if value != defaults[name]}


def _value_word(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_value_word, value))
    return exact(value) if isinstance(value, float) else str(value)


def _file_word(path: Path) -> str:
    """Short, and never taken for a flag or for another file."""
    if path == STANDARD_INPUT:
        return "-"
    if is_sample(path) and is_sample(locate(Path(path.name))):
        return path.name
    path, here = path.absolute(), working_folder()
    if not path.is_relative_to(here) or path.name == "-":
        return str(path)
    word = str(path.relative_to(here))
    return f".{os.sep}{word}" if word.startswith("-") else word


def quoted(word: str, ascii_only: bool = False) -> str:
    """For a shell. What cannot be shown is spelt out in bytes, as bash, zsh and ksh read them."""
    if os.name == "nt":
        return word if word and shlex.quote(word) == word else '"' + word.replace('"', '""') + '"'
    if word.isprintable() and (word.isascii() or not ascii_only):
        return shlex.quote(word)
    plain = set(range(32, 127)) - set(b"\\'!")
    return "$'" + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in os.fsencode(word)) + "'"


def command_text(words: list[str], ascii_only: bool = False) -> str:
    return " ".join(quoted(word, ascii_only) for word in words)
