"""The shell command that gives the same numbers as a screen."""

import os
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.selection import period_of
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.files.disk.samples import is_sample
from rainbow_tui.files.netcdf.names import netcdf_files
from rainbow_tui.files.read_options import ReadOptions, Source
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.opening import STANDARD_INPUT, is_dta, locate, open_file
from rainbow_tui.options.derivation import DERIVATION, derivation_values
from rainbow_tui.options.option import Option, changed, words_of
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import NO_STORED_SETTINGS


@dataclass(frozen=True)
class Command:
    """A subcommand, without the file that it reads."""

    name: str
    arguments: tuple[str, ...] = ()
    """Its words after FILE, not quoted."""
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
        if here.statistic != there.statistic:
            source = replace(source, derivation=replace(source.derivation, statistic=here.statistic))
        if command.reads == "record" and source.record is None:
            # A screen that is given one column of a yearly table works on all of them.
            source = replace(source, reading=replace(source.reading, column=None))
        return Origin(source, "The unit was renamed here; the command keeps the file's." * relabelled)
    # On a .DTA file these two flags only say what the values are.
    reading = ReadOptions(unit=here.unit or None) if here.unit != there.unit else ReadOptions()
    derivation = Derivation(here.statistic) if here.statistic != there.statistic else Derivation()
    return Origin(Source(source.path, reading, derivation))


def _content(document: Document, command: Command) -> object:
    record = document.source.record if document.source else None
    if command.reads == "record" and record is not None:
        return record.first, record.step, record.amounts.tobytes()
    return document.series.first_year, document.series.values


def command_words(command: Command, origin: Origin) -> list[str]:
    """Not yet quoted."""
    words, source = ["rainbow", command.name], origin.source
    if command.reads != "nothing":
        words.append(file_word(source.path) if source else "FILE")
    words += command.arguments
    if source:
        words += words_of(READING, changed(source.reading, ReadOptions()))
    if source and command.reads == "series":
        words += words_of(DERIVATION, derivation_values(source.derivation))
    return words + NO_STORED_SETTINGS.words(command.reads == "series" and _may_store_settings(origin))


def _may_store_settings(origin: Origin) -> bool:
    path = origin.source.path if origin.source else STANDARD_INPUT
    if is_dta(path) and is_sample(path):
        return open_file(path).settings.flood is not None
    return path == STANDARD_INPUT or is_dta(path)


def settings_values(document: Document) -> dict[str, Any]:
    """The options that give its settings. What is left at its default is not named."""
    settings, usual = document.settings, Settings()
    values = changed(settings.model, usual.model) | changed(settings.request, usual.request)
    values |= changed(replace(settings.selection, split_year=None, part="whole"), usual.selection)
    if settings.selection.split_year is not None and settings.selection.part != "whole":
        values["from_year"], values["to_year"] = period_of(document.series, settings.selection)
    if settings.model.boxcox_lambda is not None:
        values["transform"] = settings.model.transform  # or the power alone would imply Box-Cox
    return values


def settings_command(name: str, document: Document, options: Sequence[Option], *arguments: str) -> Command:
    """For a subcommand whose options are the document's settings."""
    return Command(name, (*arguments, *words_of(options, settings_values(document))))


def file_word(path: Path) -> str:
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
