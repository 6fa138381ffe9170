"""Dependable values, opened on the table of seasons."""

from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen


class SeasonsScreen(AnalysisScreen):
    HEADING = "Seasons"
    PRESET = {"step": "season"}
