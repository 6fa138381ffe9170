"""A fitted model or a flood study as the subject of the checks."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.checks.run import check_records
from rainbow_tui.engine.checks.subject import LeadingValue, Subject
from rainbow_tui.engine.flood.study import Study, study_floods
from rainbow_tui.engine.frequency.analysis import Analysis
from rainbow_tui.engine.frequency.estimates import estimate_name, headline_estimate
from rainbow_tui.engine.frequency.fit import fit_model
from rainbow_tui.engine.notices import Notice, gravest_first
from rainbow_tui.engine.numerics.arrays import quietly
from rainbow_tui.engine.settings import Selection, Settings
from rainbow_tui.engine.yearly.selection import select


def fitted_subject(analysis: Analysis, factor: float = 1.0) -> Subject:
    """`factor` is the correction by which the result multiplies the fitted values."""
    sample, headline = analysis.sample, analysis.headline

    @quietly
    def recompute(selection: Selection) -> float:
        law = fit_model(select(sample.series, selection), analysis.model).law
        return factor * float(law.value_at(np.array([headline.exceedance_percent / 100])).item())

    leading = LeadingValue(
        estimate_name(headline), factor * headline.value, recompute, headline.exceedance_percent
    )
    return Subject(sample, analysis.request.seed, leading=leading)


def all_notices(analysis: Analysis) -> tuple[Notice, ...]:
    """Return the notices of the shared checks with those of the analysis itself, the gravest first."""
    return gravest_first((*check_records([fitted_subject(analysis)]), *analysis.warnings))


def flood_subject(study: Study) -> Subject:
    headline = headline_estimate(study.estimates)
    settings = Settings(request=study.request, flood=study.curve.method)

    def recompute(selection: Selection) -> float:
        again = study_floods(study.series, replace(settings, selection=selection))
        return headline_estimate(again.estimates).value

    leading = LeadingValue(estimate_name(headline), headline.value, recompute, headline.exceedance_percent)
    return Subject(study.sample, study.request.seed, leading=leading)
