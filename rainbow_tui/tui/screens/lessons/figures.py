"""The numbers that a lesson quotes, computed and rounded as the pages do it."""

from functools import cached_property

from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.flood.compute import study_floods
from rainbow_tui.analyses.flood.sentences import flow
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse_sample, with_uncertainty
from rainbow_tui.engine.frequency.estimates import headline_estimate
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.tui.screens.lessons.course import Lesson
from rainbow_tui.views.frequency.estimates import value_decimals
from rainbow_tui.views.frequency.rounding import rounded_cells
from rainbow_tui.views.page.numbers import number, p_value_text, with_unit


def lesson_texts(lesson: Lesson, series: Series) -> list[str]:
    figures = [Figures(series, step.settings) for step in lesson.steps]
    for each in figures:
        each.step = figures
    return [step.text.format_map(each) for step, each in zip(lesson.steps, figures, strict=True)]


class Figures:
    """Each is worked out only if a text names it."""

    def __init__(self, series: Series, settings: Settings) -> None:
        self._settings, self._sample = settings, select(series, settings.selection)
        self.n, self.nil_count = self._sample.n, self._sample.nil_count
        self.step: list[Figures] = []

    def __getitem__(self, name: str) -> object:
        return getattr(self, name)

    @cached_property
    def _fitted(self) -> FrequencyResult:
        return analyse_sample(self._sample, self._settings.model, self._settings.request)

    @cached_property
    def _simulated(self) -> FrequencyResult:
        return with_uncertainty(self._fitted)

    def _rounded(self, value: float | None) -> str:
        return number(value, value_decimals(self._fitted))

    @property
    def value(self) -> dict[float, str]:
        """By exceedance in percent."""
        unit = self._sample.series.unit
        return {e.exceedance_percent: with_unit(self._rounded(e.value), unit) for e in self._fitted.estimates}

    @property
    def interval(self) -> dict[float, str]:
        return {
            each.exceedance_percent: f"{self._rounded(each.lower)} to {self._rounded(each.upper)}"
            for each in self._simulated.estimates
        }

    @property
    def design(self) -> str:
        """The headline of the design values, with its interval."""
        sample = self._sample
        headline = design_values(sample.series, self._settings).analysis.headline
        value, lower, upper = (cell.text for cell in rounded_cells(headline, sample.nil))
        return f"{with_unit(value, sample.series.unit)} ({lower} to {upper})"

    @property
    def r_squared(self) -> str:
        return number(self._fitted.indicators.r_squared, 3)

    @property
    def lowest_p(self) -> str:
        p_values = (test.best_p_value for test in self._simulated.tests.values())
        return p_value_text(min(p for p in p_values if p is not None))

    @property
    def ks_textbook(self) -> str:
        return p_value_text(self._fitted.tests["kolmogorov_smirnov"].p_value)

    @property
    def ks_corrected(self) -> str:
        return p_value_text(self._simulated.tests["kolmogorov_smirnov"].p_value_corrected)

    @property
    def flood(self) -> str:
        """The 100-year flood of a flood study."""
        series = self._sample.series
        return with_unit(
            flow(headline_estimate(study_floods(series, self._settings).estimates).value), series.unit
        )

    @property
    def break_year(self) -> int:
        return check_homogeneity(self._sample, self._settings.request.seed).break_year
