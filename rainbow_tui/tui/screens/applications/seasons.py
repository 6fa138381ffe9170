"""Dependable values, opened on the table of seasons."""

from typing import ClassVar

from rainbow_tui.options.option import OptionValues
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen


class SeasonsScreen(AnalysisScreen):
    HEADING = "Seasons"
    PRESET: ClassVar[OptionValues] = {"step": "season"}
