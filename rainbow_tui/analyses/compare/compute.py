"""Give the recommended answer, and rank every sensible classical model under it as evidence."""

import math
from collections.abc import Callable
from dataclasses import replace

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.errors import FitError, Progress, RainbowError
from rainbow_tui.engine.frequency.advice import assume_series_kind
from rainbow_tui.engine.frequency.analysis import (
    FrequencyResult,
    analyse_recommended,
    analyse_sample,
    with_simulation,
)
from rainbow_tui.engine.frequency.choices import resolve_model
from rainbow_tui.engine.frequency.fit import FEWEST_VALUES
from rainbow_tui.engine.frequency.record_length import extrapolation_warnings, short_sample_warnings
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request, Settings
from rainbow_tui.engine.yearly.kinds import with_default_tail
from rainbow_tui.engine.yearly.selection import Sample, require_enough_values, select_sample
from rainbow_tui.engine.yearly.series import Series


@frozen()
class Ranking:
    label: str
    score: Callable[[FrequencyResult], float | None]
    highest_first: bool = False


RANKINGS = {
    "recommended": Ranking("recommendation", lambda analysis: analysis.indicators.aic),
    "aic": Ranking("AIC", lambda analysis: analysis.indicators.aic),
    "rmse": Ranking("RMSE", lambda analysis: analysis.indicators.rmse),
    "d-index": Ranking("D-index", lambda analysis: analysis.indicators.d_index),
    "cc": Ranking("CC", lambda analysis: analysis.indicators.correlation, True),
    "efficiency": Ranking("model efficiency", lambda analysis: analysis.indicators.efficiency, True),
    "ad": Ranking("Anderson-Darling p", lambda a: a.tests["anderson_darling"].best_p_value, True),
    "ks": Ranking("Kolmogorov-Smirnov p", lambda a: a.tests["kolmogorov_smirnov"].best_p_value, True),
}


@frozen(eq=False)
class ModelCandidate:
    """This is one of the models compared, with its analysis or with the reason that it has none."""

    model: Model
    analysis: FrequencyResult | None = None
    failure: str | None = None


@frozen(eq=False)
class Comparison:
    sample: Sample
    request: Request
    candidates: tuple[ModelCandidate, ...]
    """The best candidate comes first."""
    rank_by: str
    recommended: FrequencyResult | None
    """This is None where the values are too few for the recommended method."""
    warnings: tuple[Notice, ...]
    marked: frozenset[Model] = frozenset()
    """The user has marked these models, to see their curves together."""

    @property
    def fitted(self) -> list[FrequencyResult]:
        """Return the analyses of the models that could be fitted, the best first."""
        return [each.analysis for each in self.candidates if each.analysis]

    @property
    def acceptable_analyses(self) -> list[FrequencyResult]:
        """Return the classical models that pass the tests of fit and allow every value observed."""
        classical = (each for each in self.fitted if each is not self.recommended)
        return [each for each in classical if not each.rejected and each.indicators.aic is not None]


def candidate_models(series: Series, current: Model) -> list[Model]:
    """List the models to compare: each distribution, the normal on each transformation, and the user's."""
    plain = replace(current, method=None, transform="none")
    models = [replace(plain, distribution=name) for name in DISTRIBUTIONS]
    # The normal on logarithms is the log-normal again.
    transforms = [name for name in TRANSFORMS if name not in ("none", "log")]
    models += [replace(plain, distribution="normal", transform=name) for name in transforms]
    if current.is_named and not current.is_recommended:
        models.append(current)
    return list(dict.fromkeys(resolve_model(model, series) for model in models))


def compare_models(
    series: Series, settings: Settings, rank_by: str = "recommended", progress: Progress | None = None
) -> Comparison:
    sample = select_sample(series, settings.selection, settings.flood)
    require_enough_values(sample, FEWEST_VALUES, "a fit")
    request = with_default_tail(settings.request, series)
    if request.tail == "low" or series.statistic == "max":
        request = request.with_defaults(return_periods=(10.0, 100.0))
    else:
        request = request.with_defaults(exceedance=(80.0,), return_periods=(100.0,))
    models = candidate_models(series, settings.model)
    candidates = [_fit_recommended_candidate(series, settings, request)]
    best = candidates[0].analysis
    for index, model in enumerate(models):

        def report_progress(fraction: float, done: int = index) -> None:
            if progress:
                progress((done + fraction) / len(models))

        try:
            analysis = with_simulation(analyse_sample(sample, model, request), report_progress)
            analysis = replace(analysis, recommended=best.headline if best else None)
            candidates.append(ModelCandidate(model, analysis))
        except FitError as error:
            candidates.append(ModelCandidate(model, failure=str(error)))

    fitted = [each.analysis for each in candidates if each.analysis]
    warnings = (
        *short_sample_warnings(sample),
        *((*best.prior_warnings, *best.sample.warnings) if best else sample.warnings),
        *extrapolation_warnings(sample, fitted[0].estimates if fitted else ()),
    )
    return rerank(Comparison(sample, request, tuple(candidates), rank_by, best, warnings), rank_by)


def _fit_recommended_candidate(series: Series, settings: Settings, request: Request) -> ModelCandidate:
    # The kind is assumed from what the user asked, not from the probabilities that were filled in.
    series = assume_series_kind(series, settings.model, settings.request)
    try:
        analysis = analyse_recommended(series, replace(settings, request=request))
    except FitError as error:
        return ModelCandidate(Model(RECOMMENDED), failure=str(error))
    return ModelCandidate(analysis.model, analysis)


def rerank(comparison: Comparison, rank_by: str) -> Comparison:
    """Sort the models by one score. By default the recommended one leads, then those that fit and agree."""
    if rank_by not in RANKINGS:
        raise RainbowError(f"Models cannot be ranked by {rank_by!r}. Choose from {', '.join(RANKINGS)}.")
    ranking, acceptable = RANKINGS[rank_by], comparison.acceptable_analyses

    def sort_key(candidate: ModelCandidate) -> tuple[int, float]:
        analysis = candidate.analysis
        if analysis is None:
            return 4, 0.0
        group = 0
        if rank_by == "recommended" and analysis is not comparison.recommended:
            group = 3 if analysis not in acceptable else 2 if analysis.outside_recommended else 1
        score = ranking.score(analysis)
        return group, math.inf if score is None else -score if ranking.highest_first else score

    return replace(comparison, candidates=tuple(sorted(comparison.candidates, key=sort_key)), rank_by=rank_by)
