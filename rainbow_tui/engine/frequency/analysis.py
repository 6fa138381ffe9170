"""A frequency analysis: the point estimates at once, their uncertainty after."""

import math
from dataclasses import dataclass, replace

from rainbow_tui.engine.errors import FitError, Progress
from rainbow_tui.engine.frequency import advice
from rainbow_tui.engine.frequency.estimates import (
    EXTRAPOLATION_FACTOR,
    Estimate,
    estimate,
    headline_estimate,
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
from rainbow_tui.engine.frequency.posterior.laws import MedianLaw
from rainbow_tui.engine.frequency.simulation import Simulation, simulate
from rainbow_tui.engine.messages import analysis_remedy
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request, Settings
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity, failure_sentence
from rainbow_tui.engine.yearly.kinds import with_tail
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
    recommended: Estimate | None = None
    """For a classical model, the recommended answer to its headline. It comes with the uncertainty."""
    prior_warnings: tuple[str, ...] = ()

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
    def headline(self) -> Estimate:
        return headline_estimate(self.estimates)

    @property
    def disputed(self) -> bool:
        """Its headline lies outside the interval of the recommended answer."""
        return advice.lies_outside(self.headline.value, self.recommended)

    @property
    def in_doubt(self) -> bool:
        """The user should be shown the recommended answer instead."""
        return self.recommended is not None and (self.rejected or self.disputed)

    @property
    def model_warnings(self) -> tuple[str, ...]:
        return (*_rejection(self), *self.prior_warnings, *cautions(self.fit), *_estimate_warnings(self))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The gravest first, as a small screen shows only the first few."""
        of_reading = [each for each in self.record_warnings if each in self.sample.warnings]
        of_record = [each for each in self.record_warnings if each not in of_reading]
        of_model = list(self.model_warnings)
        if self.recommended and self.in_doubt:
            start = advice.opening(self.sample, self.model, self.request)
            of_model.insert(self.rejected, advice.pointer(start, self.headline, self.recommended))
        return (*of_record, *of_model, *of_reading, *reach_warnings(self.sample, self.estimates))


def analyse(series: Series, settings: Settings, *, checked: bool = True) -> Analysis:
    """Point estimates and textbook tests. Unless `checked`, the caller owes it `with_checks`."""
    analysis = analyse_sample(select(series, settings.selection), settings.model, settings.request)
    return with_checks(analysis) if checked else replace(analysis, record_warnings=analysis.sample.warnings)


def with_checks(analysis: Analysis) -> Analysis:
    sample = analysis.sample
    found = record_warnings(sample, analysis.request.seed)
    if slip := sample.slip:
        first = advice.slip_warning(sample, slip, analysis.model, analysis.headline)
        found = (first, *(each for each in found if each != slip.plain_warning))
    return replace(analysis, record_warnings=found)


def analyse_recommended(series: Series, settings: Settings, progress: Progress | None = None) -> Analysis:
    """The recommended answer whatever model is set, with no question: an unknown kind is assumed."""
    series = advice.assumed_series(series, settings.model, settings.request)
    model = Model(RECOMMENDED, position=settings.model.position)
    return with_uncertainty(analyse(series, replace(settings, model=model)), progress)


def analyse_sample(sample: Sample, model: Model, request: Request) -> Analysis:
    """As `analyse`, without the checks on the record."""
    fit = fit_model(sample, model)
    extremes = fit.law.distribution.for_extremes or sample.series.statistic == "max"
    request = with_default_probabilities(with_tail(request, sample.series), extremes=extremes)
    return Analysis(
        sample, request, fit, estimate(fit, sample, request), textbook_tests(fit), indicators(fit)
    )


def with_uncertainty(analysis: Analysis, progress: Progress | None = None) -> Analysis:
    """Add intervals, corrected p-values and a second opinion, unless no resamples are asked for."""
    if not analysis.pending:
        return analysis
    analysis = with_simulation(analysis, progress)
    sample, headline = analysis.sample, analysis.headline
    if analysis.model.is_recommended:
        return replace(analysis, prior_warnings=tuple(advice.prior_warnings(sample, analysis.fit, headline)))
    return replace(
        analysis, recommended=advice.recommended_estimate(sample, analysis.model, analysis.request, headline)
    )


def with_simulation(analysis: Analysis, progress: Progress | None = None) -> Analysis:
    """As `with_uncertainty`, without the second opinion."""
    if not analysis.pending:
        return analysis
    request = analysis.request
    simulation = _simulate(analysis, progress)
    return replace(
        analysis,
        simulation=simulation,
        estimates=with_intervals(analysis.estimates, analysis.fit, simulation, request),
        tests=corrected_tests(analysis.tests, simulation.distances),
    )


def _simulate(analysis: Analysis, progress: Progress | None) -> Simulation:
    fit, request = analysis.fit, analysis.request
    if not isinstance(fit.law, MedianLaw):
        return simulate(fit, request.resamples, request.seed, progress)
    # Its draws give the intervals. A thousand refits would take seconds, so the tests are corrected as for
    # the two-parameter model of its paper.
    stand_in = fit_model(analysis.sample, Model(fit.law.distribution.name, "lmoments"))
    tested = simulate(stand_in, request.resamples, request.seed, progress)
    return replace(tested, refitted=fit.law.draws, plausible=fit.law.draws, failed=0)


def break_warnings(sample: Sample, seed: int) -> list[str]:
    if sample.n > LONGEST_CHECKED:
        return [f"A record of over {LONGEST_CHECKED:,} years is not checked here: test its homogeneity."]
    try:
        failure = failure_sentence(check_homogeneity(sample, seed))
    except FitError:
        return []  # Too short to test, which another warning says.
    return [failure] if failure else []


def short_warning(length: str) -> str:
    remedy = " To pool it with its neighbours, use " + analysis_remedy("region") + "."
    return f"The record is short: {length}, where 30 are usually wanted." + remedy


def record_warnings(sample: Sample, seed: int) -> tuple[str, ...]:
    found = break_warnings(sample, seed)
    if (fitted := len(sample.non_nil)) < SHORT_RECORD:
        kind = "non-nil values" if sample.nil_count else "values"
        found.append(short_warning(f"{fitted} {kind}"))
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
    floored = any(e.value <= law.floor and e.exceedance_percent < non_nil_percent - 1e-9 for e in estimates)
    if floored and not analysis.model.is_recommended:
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
