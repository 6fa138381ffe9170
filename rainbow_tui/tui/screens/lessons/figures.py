"""The numbers that a lesson quotes, computed and rounded as the pages do it."""

from functools import cached_property

from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.flood.compute import study_floods
from rainbow_tui.analyses.flood.sentences import flood_presenter
from rainbow_tui.analyses.screen_options import screen_context
from rainbow_tui.analyses.storm.pages import storm_presenter
from rainbow_tui.analyses.storm.spec import SPEC as STORM
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse_sample, with_uncertainty
from rainbow_tui.engine.frequency.estimates import headline_estimate
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document
from rainbow_tui.tui.screens.lessons.course import Lesson, LessonStep
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.page.numbers import number, p_value_text


def lesson_texts(lesson: Lesson, series: Series) -> list[str]:
    """Return the text of each step of a lesson, with the numbers that it quotes filled in."""
    figures = [LessonFigures(series, step) for step in lesson.steps]
    for each in figures:
        each.step = figures
    return [step.text.format_map(each) for step, each in zip(lesson.steps, figures, strict=True)]


class LessonFigures:
    """The numbers that one step of a lesson may quote. Each is worked out only if a text names it."""

    def __init__(self, series: Series, step: LessonStep) -> None:
        self._settings, self._options = step.settings, step.options
        self._sample = select_sample(series, step.settings.selection)
        self.n, self.nil_count = self._sample.n, self._sample.nil_count
        self.step: list[LessonFigures] = []

    def __getitem__(self, name: str) -> object:
        return getattr(self, name)

    @cached_property
    def _fitted_model(self) -> FrequencyResult:
        return analyse_sample(self._sample, self._settings.model, self._settings.request)

    @cached_property
    def _with_limits(self) -> FrequencyResult:
        return with_uncertainty(self._fitted_model)

    @property
    def value(self) -> dict[float, str]:
        """Return the fitted model's values with their unit, by exceedance in percent."""
        presenter = EstimatePresenter.for_fit(self._fitted_model)
        return {each.exceedance_percent: presenter.value_text(each) for each in self._fitted_model.estimates}

    @property
    def interval(self) -> dict[float, str]:
        """Return the fitted model's confidence limits, by exceedance in percent."""
        presenter = EstimatePresenter.for_fit(self._with_limits)
        return {each.exceedance_percent: presenter.limits_text(each) for each in self._with_limits.estimates}

    @property
    def design(self) -> str:
        """Write the leading design value, with its limits."""
        analysis = design_values(self._sample.series, self._settings)
        presenter = EstimatePresenter.for_fit(analysis)
        return f"{presenter.value_text(analysis.headline)} ({presenter.limits_text(analysis.headline)})"

    @property
    def r_squared(self) -> str:
        return number(self._fitted_model.indicators.r_squared, 3)

    @property
    def lowest_p(self) -> str:
        """Write the lowest p-value among the tests of fit."""
        p_values = (test.best_p_value for test in self._with_limits.tests.values())
        return p_value_text(min(p for p in p_values if p is not None))

    @property
    def ks_textbook(self) -> str:
        """Write the textbook p-value of the Kolmogorov-Smirnov test."""
        return p_value_text(self._fitted_model.tests["kolmogorov_smirnov"].p_value)

    @property
    def ks_corrected(self) -> str:
        """Write the p-value of the Kolmogorov-Smirnov test, corrected by simulation."""
        return p_value_text(self._with_limits.tests["kolmogorov_smirnov"].p_value_corrected)

    @property
    def flood(self) -> str:
        """Write the 100-year flood of a flood study."""
        study = study_floods(self._sample.series, self._settings)
        return flood_presenter(study).value_text(headline_estimate(study.estimates))

    @property
    def storm(self) -> str:
        """Write the depth of the storm that its screen shows, with its limits."""
        document = Document(self._sample.series, self._settings)
        storm = STORM.compute(screen_context(STORM, document, self._options))
        presenter = storm_presenter(storm)
        return f"{presenter.value_text(storm.depth)} ({presenter.limits_text(storm.depth)})"

    @property
    def break_year(self) -> int:
        return check_homogeneity(self._sample, self._settings.request.seed).break_year
