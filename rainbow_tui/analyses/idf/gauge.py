"""Hold a rain gauge with the user's choices, and fit its curves in the one way that all analyses share."""

from collections.abc import Collection
from dataclasses import replace

from rainbow_tui.analyses.idf.compute import IdfResult, fit_idf_curves
from rainbow_tui.analyses.idf.maxima import DurationMaxima
from rainbow_tui.analyses.idf.recording_gauge import RecordingGauge
from rainbow_tui.analyses.idf.shapes import DayShape
from rainbow_tui.engine.dated.periods import DAY
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.settings import RECOMMENDED, Settings


@frozen()
class Gauge:
    maxima: DurationMaxima
    settings: Settings
    correction: str | None = None
    """None means no correction, unless a shape is used."""
    shape: DayShape | None = None
    nearby: RecordingGauge | None = None
    """The shape was taken from this gauge, if from any."""

    def limited_to(self, durations: Collection[int]) -> "Gauge":
        return replace(self, maxima=self.maxima.limited_to(durations))

    def fit_curves(self, progress: Progress | None = None) -> IdfResult:
        """Fit the wanted durations. With a shape, the default is recommended values, corrected to 24 h."""
        maxima, settings, shape = self.maxima, self.settings, self.shape
        # A recording gauge that measures all that is wanted is fitted as if no shape were given.
        if shape is None or (maxima.step != DAY and not maxima.unmeasured):
            return fit_idf_curves(maxima, settings, self.correction or "none", None, progress)
        # One model and one correction serve every duration, or the inferred depths could pass the measured.
        if not settings.model.is_named:
            settings = replace(settings, model=replace(settings.model, distribution=RECOMMENDED))
        correction = self.correction or (shape.correction if maxima.step else "none")
        idf = fit_idf_curves(maxima, settings, correction, shape, progress)
        if not (self.nearby and maxima.unmeasured):
            return idf
        return replace(
            idf,
            maxima=replace(maxima, notes=(*maxima.notes, *self.nearby.notes)),
            warnings=(*idf.warnings, *self.nearby.warnings),
            other_samples=self.nearby.samples_to_check,
        )
