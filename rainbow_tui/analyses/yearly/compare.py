"""The classical models side by side."""

from rainbow_tui.analyses.declaration import YEARLY_INPUT, Analysis
from rainbow_tui.engine.checks.leading import fitted_subject
from rainbow_tui.engine.checks.subject import Subject
from rainbow_tui.engine.frequency.compare import RANKINGS, Comparison, compare_models
from rainbow_tui.options import kinds
from rainbow_tui.options.model import MODEL, REQUEST
from rainbow_tui.options.option import Option
from rainbow_tui.views.frequency.compare import whole_page
from rainbow_tui.views.json_output import compare_data

RANK_BY = Option(
    "rank_by",
    "Rank the models by",
    kinds.one_of({name: ranking.label for name, ranking in RANKINGS.items()}),
    "The order of the models.",
    default="recommended",
)


def _subjects(comparison: Comparison) -> list[Subject]:
    best = comparison.recommended
    return [fitted_subject(best) if best else Subject(comparison.sample, comparison.request.seed)]


DECLARATION = Analysis(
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
