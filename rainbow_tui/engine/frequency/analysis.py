"""A frequency analysis: the point estimates at once, their uncertainty after."""

import math
from dataclasses import dataclass, replace

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.estimates import (
    EXTRAPOLATION_FACTOR,
    Estimate,
    estimate,
    rarity,
    with_default_probabilities,
    with_intervals,
)
from rainbow_tui.engine.frequency.fit import Fit, cautions, fit_model
from rainbow_tui.engine.frequency.goodness import (
    TEST_LABELS,
    FitTest,
    corrected_tests,
    is_rejected,
    rejecting_tests,
    textbook_tests,
)
from rainbow_tui.engine.frequency.indicators import Indicators, indicators
from rainbow_tui.engine.frequency.simulation import Simulation, simulate
from rainbow_tui.engine.numerics.arrays import Progress
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity, failure_sentence
from rainbow_tui.engine.yearly.selection import Sample, select
from rainbow_tui.engine.yearly.series import Series

SHORT_RECORD = 20
# The checks on a longer record would hold up the first plot for seconds.
LONGEST_CHECKED = 1_000


@dataclass(frozen=True, eq=False)
class Analysis:
    sample: Sample
    request: Request
    """With its default probabilities filled in."""
    fit: Fit
    estimates: tuple[Estimate, ...]
    tests: dict[str, FitTest]
    indicators: Indicators
    record_warnings: tuple[str, ...] = ()
    """Those that hold whatever the model."""
    simulation: Simulation | None = None

    @property
    def model(self) -> Model:
        return self.fit.model

    @property
    def pending(self) -> bool:
        """Intervals and corrected tests are wanted and still to come."""
        return self.simulation is None and self.request.resamples > 0

    @property
    def rejected(self) -> bool:
        return is_rejected(self.tests)

    @property
    def model_warnings(self) -> tuple[str, ...]:
        return (*_rejection(self), *cautions(self.fit), *_estimate_warnings(self))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The gravest first, as a small screen shows only the first few."""
        of_reading = [each for each in self.record_warnings if each in self.sample.warnings]
        of_record = [each for each in self.record_warnings if each not in of_reading]
        return (*of_record, *self.model_warnings, *of_reading, *reach_warnings(self.sample, self.estimates))


def analyse(series: Series, settings: Settings, *, checked: bool = True) -> Analysis:
    """Point estimates and textbook tests. Unless `checked`, the caller owes it `with_checks`."""
    analysis = analyse_sample(select(series, settings.selection), settings.model, settings.request)
    return with_checks(analysis) if checked else replace(analysis, record_warnings=analysis.sample.warnings)


def with_checks(analysis: Analysis) -> Analysis:
    return replace(analysis, record_warnings=record_warnings(analysis.sample, analysis.request.seed))


def analyse_sample(sample: Sample, model: Model, request: Request) -> Analysis:
    """As `analyse`, without the checks on the record."""
    fit = fit_model(sample, model)
    extremes = fit.law.distribution.for_extremes or sample.series.statistic == "max"
    request = with_default_probabilities(request, extremes=extremes)
    return Analysis(
        sample, request, fit, estimate(fit, sample, request), textbook_tests(fit), indicators(fit)
    )


def with_uncertainty(analysis: Analysis, progress: Progress | None = None) -> Analysis:
    """Add standard errors, intervals and corrected p-values, unless no resamples are asked for."""
    if not analysis.pending:
        return analysis
    request = analysis.request
    simulation = simulate(analysis.fit, request.resamples, request.seed, progress)
    return replace(
        analysis,
        simulation=simulation,
        estimates=with_intervals(analysis.estimates, analysis.fit, simulation, request),
        tests=corrected_tests(analysis.tests, simulation.distances),
    )


def record_warnings(sample: Sample, seed: int) -> tuple[str, ...]:
    found = []
    try:
        if sample.n > LONGEST_CHECKED:
            found.append(
                f"A record of over {LONGEST_CHECKED:,} years is not checked here: test its homogeneity."
            )
        elif failure := failure_sentence(check_homogeneity(sample, seed)):
            found.append(failure)
    except FitError:
        pass  # Too short to test, which the next warning says.
    if (fitted := len(sample.non_nil)) < SHORT_RECORD:
        kind = "non-nil values" if sample.nil_count else "values"
        found.append(f"The record is short: {fitted} {kind}, where 30 are usually wanted.")
    return (*found, *sample.warnings)


def reach_warnings(sample: Sample, estimates: tuple[Estimate, ...]) -> list[str]:
    beyond = [rarity(each.exceedance_percent) for each in estimates if each.extrapolated]
    if not beyond:
        return []
    return [
        f"A record of {sample.n} years is too short for a return period of {min(beyond):.0f} years"
        f"{' or more' if len(beyond) > 1 else ''}: past {EXTRAPOLATION_FACTOR * sample.n} years an estimate "
        "is an extrapolation."
    ]


def _rejection(analysis: Analysis) -> list[str]:
    names = [TEST_LABELS[name] for name in rejecting_tests(analysis.tests)]
    if not names:
        return []
    if not analysis.rejected:
        return [f"The fit is doubtful: {names[0]} alone rejects it, and only just, at the 5 % level."]
    verb = "rejects" if len(names) == 1 else "reject"
    return [f"The model does not fit: {' and '.join(names)} {verb} it at the 5 % level."]


def _estimate_warnings(analysis: Analysis) -> list[str]:
    found, law, estimates = [], analysis.fit.law, analysis.estimates
    non_nil_percent = 100 * (1 - analysis.sample.nil_count / analysis.sample.n)
    if any(e.value <= law.floor and e.exceedance_percent < non_nil_percent - 1e-9 for e in estimates):
        found.append(
            f"The model falls below {law.floor:g} at some of the probabilities asked; those estimates are "
            f"set to {law.floor:g}. A skewed distribution or a transformation may suit the low values better."
        )
    if any(math.isinf(each.value) for each in estimates):
        found.append("The model has no finite value at the rarest probabilities asked. Choose another.")
    elif any(each.upper is not None and math.isinf(each.upper) for each in estimates):
        found.append("Under this model the record sets no upper limit on the rarest estimates.")
    if (simulation := analysis.simulation) and simulation.failed:
        doubt = (
            " Take the intervals and tests as rough." if simulation.failed > simulation.resamples / 10 else ""
        )
        found.append(
            f"{simulation.failed} of {simulation.resamples} resamples could not be fitted and were left "
            f"out.{doubt}"
        )
    return found
