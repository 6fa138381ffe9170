"""The floods of a series that only a flood study can use."""

from rainbow_tui.engine.flood_inputs import FloodFacts, FloodSettings
from rainbow_tui.engine.messages import analysis_remedy
from rainbow_tui.engine.yearly.series import Series, year_ranges


def unused_history(series: Series, settings: FloodSettings | None) -> tuple[str, ...]:
    """A warning for an analysis of the gauged values alone, if there is more."""
    facts, stated = series.floods or FloodFacts(), settings or FloodSettings()
    years = {peak.year for peak in (*facts.peaks, *stated.historical) if peak.kind == "historical"}
    years -= {year for year, _ in series.observed}
    remedy = analysis_remedy("flood") + " can use them."
    if years:
        return (f"The historic peaks of {year_ranges(years)} are not used here: " + remedy,)
    if any(each.low > 0 for each in (*facts.thresholds, *stated.threshold)):
        return ("The perception thresholds of this record are not used here: " + remedy,)
    return ()
