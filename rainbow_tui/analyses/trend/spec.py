"""Design values of a record that changes with the year or a covariate."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    YEARLY_INPUT,
    AnalysisSpec,
    EditKey,
    PageSpec,
    ScreenSpec,
    with_inputs_page,
)
from rainbow_tui.analyses.trend import pages
from rainbow_tui.analyses.trend.compute import (
    RECENT_YEARS,
    TREND_DISTRIBUTIONS,
    Trend,
    TrendSettings,
    analyse_trend,
)
from rainbow_tui.analyses.trend.read_covariate import read_covariate
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.stability import DEPENDENT_YEARS, NOT_HOMOGENEOUS
from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.frequency.choices import MODEL_LABELS
from rainbow_tui.engine.frequency.rounding import headline_as_shown
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options import value_types
from rainbow_tui.options.model import REQUEST
from rainbow_tui.options.option import Option
from rainbow_tui.options.selection import SELECTION
from rainbow_tui.options.store import NEEDS_OTHER_OPTION

_HELP = (
    "Where a record drifts, its design values belong to a year. Models that change are tested against one "
    "that does not, and one is recommended only if the record supports it. Otherwise the answer is that of "
    "Design values, in an interval that allows for a trend too weak to be seen. For floods and storms the "
    "doubt goes to the safe side: a likely rise counts in part, and a fall stops where the record does.\n\n"
    "y sets the year, t the project's lifetime, and v a covariate: a column of the same file that the values "
    "may follow, such as a climate index. Any year past the record is an assumption, not a finding."
)
_PAGES = with_inputs_page(
    PageSpec(
        "Series",
        pages.trend_chart_page,
        "Half the years should lie on each side of the median's line, early and late alike. The other line "
        "is the design value of each year. Past the record both are only assumed.",
    ),
    PageSpec(
        "Values",
        pages.trend_design_values_page,
        "The values of the stated year stand beside those of a record that never changes. A return period "
        "here is that of one year's conditions; for a project, set a lifetime.",
    ),
    PageSpec(
        "Models",
        pages.candidate_models_page,
        "Each model is tested against a simpler one, and a small p speaks for it. The recommendation asks "
        "for a little more than p under 0.05, and keeps the GEV over the Gumbel, whose tail is assumed. "
        "The spread of floods follows their level unless the record says otherwise.",
    ),
    PageSpec(
        "Residuals",
        pages.residual_plot_page,
        "Each point is a year, with the change taken out. A bend away from the line means that the model "
        "has the wrong shape; the last point or two always stray.",
    ),
)
_OPTIONS = (
    Option(
        "at_year",
        "Year",
        value_types.integer_type("YEAR"),
        "The year that the values are for.",
        "the record's last",
    ),
    Option(
        "lifetime",
        "Lifetime (years)",
        value_types.integer_type("YEARS"),
        "Also give the value to design for over this many years, from that year on.",
        "none",
    ),
    Option(
        "risk",
        "Risk (%)",
        value_types.number_type("PERCENT"),
        "The chance that this value is passed at least once in the lifetime.",
        default=TrendSettings.risk,
        applies=lambda values: "lifetime" in values,
    ),
    Option(
        "covariate",
        "Covariate",
        value_types.ValueType("COLUMN"),
        "A column that the values may follow, such as a climate index.",
        "none",
    ),
    Option(
        "covariate_file",
        "Covariate file",
        value_types.PATH,
        "A second file that holds the covariate. It may run on into the future.",
        "the series' own",
    ),
    Option(
        "covariate_value",
        "Covariate value",
        value_types.number_type(),
        "The covariate in that year, and through the lifetime.",
        f"as recorded, or the mean of its last {RECENT_YEARS}",
        applies=lambda values: bool(values.get("covariate") or values.get("covariate_file")),
    ),
    Option(
        "distribution",
        "Distribution",
        value_types.choice_type({name: MODEL_LABELS["distribution"][name] for name in TREND_DISTRIBUTIONS}),
        "Of each year's value.",
        "GEV or log-normal for maxima, else normal or log-normal",
    ),
)


def _trend_settings(context: AnalysisContext) -> TrendSettings:
    return TrendSettings(**{name: context[name] for name in vars(TrendSettings())})


def _read_series_document(context: AnalysisContext, covariate: str | None) -> Document:
    """Read the series. Of two columns, the one that is not the covariate needs no naming."""
    try:
        return context.document
    except AmbiguousInputError as error:
        others = [name for name in error.choices if name != covariate]
        if error.option != "column" or "column" in context.options or len(others) != 1:
            raise
        return context.with_options(column=others[0]).document


def _compute_trend(context: AnalysisContext) -> Trend:
    settings, column, path = _trend_settings(context), context["covariate"], context["covariate_file"]
    covariate = read_covariate(context, column, path) if column or path else None
    document = _read_series_document(context, covariate.column if covariate and not path else None)
    return analyse_trend(document.sample, document.settings.request, settings, covariate)


def _samples_to_check(trend: Trend) -> list[SampleToCheck]:
    def recompute(selection: Selection) -> float:
        request, settings = replace(trend.request, resamples=0), replace(trend.settings, at_year=trend.year)
        sample = select_sample(trend.sample.series, selection)
        return analyse_trend(sample, request, settings, trend.covariate).headline_estimate.value

    headline = trend.headline_estimate
    leading = headline_as_shown(headline, recompute, trend.sample.values)
    return [SampleToCheck(trend.sample, trend.request.seed, headline=leading)]


_UNUSED_RISK = replace(NEEDS_OTHER_OPTION, headline="The risk has no effect without a lifetime")


def _unused_option_warnings(context: AnalysisContext) -> list[Notice]:
    if "risk" in context.options and "lifetime" not in context.options:
        return [_UNUSED_RISK(option=remedy("risk"), needed=remedy("lifetime"))]
    return []


SPEC = AnalysisSpec(
    name="trend",
    title="Trend",
    example="rainbow trend uccle --at-year 2000 --lifetime 30",
    main_options=("at_year", "lifetime", "covariate", "return_periods"),
    reads="series",
    inherits=(*SELECTION, *REQUEST),
    groups={"trend": _OPTIONS, "estimates": REQUEST, **YEARLY_INPUT},
    compute=_compute_trend,
    samples_to_check=_samples_to_check,
    handles=(NOT_HOMOGENEOUS, DEPENDENT_YEARS),
    page=pages.whole_result_page,
    json_data=pages.trend_json,
    unused_option_warnings=_unused_option_warnings,
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(
            EditKey("y", "at_year", "Year"),
            EditKey("t", "lifetime", "Lifetime"),
            EditKey("v", "covariate", "Covariate"),
        ),
        check=_trend_settings,
    ),
)
