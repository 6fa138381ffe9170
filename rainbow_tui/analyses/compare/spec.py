"""The classical models side by side."""

from rainbow_tui.analyses.compare.compute import RANKINGS, Comparison, compare_models
from rainbow_tui.analyses.compare.pages import compare_data, whole_page
from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec
from rainbow_tui.engine.checks.leading import fitted_subject
from rainbow_tui.engine.checks.subject import SampleToCheck
from rainbow_tui.options import value_types
from rainbow_tui.options.model import MODEL, REQUEST
from rainbow_tui.options.option import Option

RANK_BY = Option(
    "rank_by",
    "Rank the models by",
    value_types.one_of({name: ranking.label for name, ranking in RANKINGS.items()}),
    "The order of the models.",
    default="recommended",
)


def _subjects(comparison: Comparison) -> list[SampleToCheck]:
    best = comparison.recommended
    return [fitted_subject(best) if best else SampleToCheck(comparison.sample, comparison.request.seed)]


SPEC = AnalysisSpec(
    name="compare",
    title="Comparison of models",
    example="rainbow compare uccle --return-periods 100 --rank-by d-index",
    reads="series",
    groups={"ranking": [RANK_BY], "a model of your own": MODEL, "estimates": REQUEST, **YEARLY_INPUT},
    compute=lambda given: compare_models(given.document.series, given.document.settings, given["rank_by"]),
    subjects=_subjects,
    page=whole_page,
    data=compare_data,
)
