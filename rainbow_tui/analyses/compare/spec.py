"""Declare `compare`, which sets the classical models side by side."""

from rainbow_tui.analyses.compare import pages
from rainbow_tui.analyses.compare.compute import RANKINGS, Comparison, compare_models
from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec, PageSpec, ScreenSpec
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.options import value_types
from rainbow_tui.options.model import MODEL, REQUEST
from rainbow_tui.options.option import Option

RANK_BY = Option(
    "rank_by",
    "Rank the models by",
    value_types.choice_type({name: ranking.label for name, ranking in RANKINGS.items()}),
    "The order of the models.",
    default="recommended",
)


_PAGE = PageSpec(
    "Compare",
    pages.model_ranking_page,
    "Every sensible model is fitted and ranked, and the first sentence recommends one. Enter adopts the "
    "marked row. Look down the column of design values: if models that fit disagree, the record cannot "
    "settle the answer, and your design should allow for that.\n\n"
    "AD and KS are the p-values of two tests of fit: below 0.05 rejects the model. AIC weighs fit against "
    "the number of parameters: lower is better, and a gap under 2 means little. RMSE and the D-index "
    "measure the distance to all points and to the six largest.\n\n"
    "v draws the curves of the rows marked with Space, or of the first four; then the L-moment ratio "
    "diagram, on which the record's point lies near the distributions that suit its shape.",
    other_views={
        "Frequency curves": pages.overlaid_curves_page,
        "L-moment ratio diagram": pages.lmoment_diagram_page,
    },
)


def _samples_to_check(comparison: Comparison) -> list[SampleToCheck]:
    best = comparison.recommended
    return [best.sample_to_check() if best else SampleToCheck(comparison.sample, comparison.request.seed)]


SPEC = AnalysisSpec(
    name="compare",
    title="Comparison of models",
    example="rainbow compare uccle --return-periods 100 --rank-by d-index",
    main_options=("return_periods", "rank_by", "statistic", "format"),
    reads="series",
    groups={"ranking": [RANK_BY], "a model of your own": MODEL, "estimates": REQUEST, **YEARLY_INPUT},
    compute=lambda context: compare_models(
        context.document.series, context.document.settings, context["rank_by"], context.progress
    ),
    samples_to_check=_samples_to_check,
    page=pages.whole_result_page,
    json_data=pages.compare_json,
    has_full_report=True,
    screen=ScreenSpec(
        pages=[_PAGE],
        saves=(*MODEL, *REQUEST),
        spare_charts=pages.overlaid_curves_page,
        busy_label="Comparing",
    ),
)
