"""Declare `fit`, which fits one distribution of the user's choice to the series."""

from functools import partial

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec, PageSpec, ScreenSpec
from rainbow_tui.analyses.fit import pages
from rainbow_tui.engine.frequency.analysis import FrequencyResult, analyse, with_uncertainty
from rainbow_tui.options.model import MODEL, REQUEST
from rainbow_tui.views.frequency.charts import frequency_chart, probability_chart
from rainbow_tui.views.frequency.histograms import histogram_chart

_MODEL_HELP = (
    "A model is a distribution (the shape assumed for the values), a method that fits it to the record, and "
    "perhaps a transformation, such as the square root, which evens out a lopsided record. The line under "
    "the list explains the marked row. A choice that makes no sense for these values shows why.\n\n"
    "Yearly totals often suit the normal distribution, monthly totals the normal with a square root or a "
    "log, and yearly maxima Gumbel. If in doubt, page 7 tries them all. Then check the fit on page 2."
)
_PLOT_HELP = (
    "Each point is one year: its value, against the share of years that exceed it. The scales are stretched "
    "so that the model is a straight line. If the points follow the line, above all at the end that you "
    "design for, the model fits. R² near 1 says the same. The shaded band shows how far the true line may "
    "lie from the fitted one.\n\n"
    "If the points bend away, step the distribution (d) or the transformation (t) and watch the plot. Then "
    "read your values on page 4.\n\n"
    "v shows the same fit on linear axes, against the return period (the frequency curve), as the share of "
    "years at or below each value (the CDF), and year by year."
)
_HISTOGRAM_HELP = (
    "Each bar counts the years in a class of values, and the curve is the count that the model expects. A "
    "value on an edge counts in the class above it.\n\n"
    "A short record gives rough bars even under the right model. The plot on page 2 is the better judge.\n\n"
    "v shows the classes of the χ² test. They are joined until each holds five years, and a wider bar is "
    "drawn lower, so compare areas, not heights: only the narrowest bar is as high as its number of years."
)
_TABLE_HELP = (
    "Each row gives the value that is exceeded with that probability in any one year. 10 % exceedance is a "
    "return period of 10 years: once in ten years on average, not every tenth year. Non-exceedance is the "
    "chance of staying below the value, with its own return period.\n\n"
    "For drains and floods, read a small exceedance. For water to rely on, read a large one: the 80 % value "
    "is reached four years in five.\n\n"
    "The record is only a sample, so the true value may lie anywhere from Lower to Upper. Quote both with "
    "the value. A * marks a row far rarer than anything the record can confirm.\n\n"
    "e and y set the rows; v lists the observations from the largest down; w writes the table to a file."
)
_TESTS_HELP = (
    "Each test measures the gap between the record and the model. p is the chance of so large a gap if the "
    "model were right: below 0.05, reject the model. A pass at 0.20 is more reassuring than a pass at 0.05 "
    "only. No pass proves a model right.\n\n"
    "The textbook p forgets that the model was fitted to these very values, and passes too much. The "
    "corrected p, found by simulation, gives the verdict. Anderson-Darling is the most watchful of the "
    "extremes.\n\n"
    "RMSE is the typical distance from a point to the line, and the D-index that of the six largest values: "
    "lower is better, as for AIC, which weighs fit against the number of parameters. CC (correlation) and "
    "model efficiency are better when higher. df is degrees of freedom."
)
_INFO_HELP = (
    "All that someone needs to repeat the analysis: the model with its fitted parameters, the statistics of "
    "the values used, and where they came from. A skewness well above 0 means a long tail of high "
    "values.\n\n"
    "w writes the whole result as text."
)


_PAGES = (
    PageSpec("Model", pages.summary_page, _MODEL_HELP, has_options=True),
    PageSpec(
        "Plot",
        partial(pages.chart_page, probability_chart),
        _PLOT_HELP,
        other_views={title: partial(pages.chart_page, draw) for title, draw in pages.OTHER_PLOTS.items()},
    ),
    PageSpec(
        "Histogram",
        partial(pages.chart_page, histogram_chart),
        _HISTOGRAM_HELP,
        other_views={"Classes of the χ² test": pages.chi_square_classes_page},
    ),
    PageSpec(
        "Table",
        pages.estimates_table_page,
        _TABLE_HELP,
        other_views={"Ranked observations": pages.ranked_observations_page},
    ),
    PageSpec("Tests", pages.goodness_of_fit_page, _TESTS_HELP),
    PageSpec("Info", pages.model_information_page, _INFO_HELP),
)


def _point_estimates(context: AnalysisContext) -> FrequencyResult:
    """Fit the model, leaving out the simulation of its intervals and corrected tests."""
    return analyse(context.document.series, context.document.settings)


SPEC = AnalysisSpec(
    name="fit",
    title="Frequency analysis",
    example="rainbow fit uccle --distribution gumbel --return-periods 10,100",
    main_options=("distribution", "return_periods", "exceedance", "charts"),
    reads="series",
    groups={"model": MODEL, "estimates": REQUEST, **YEARLY_INPUT},
    compute=lambda context: with_uncertainty(_point_estimates(context), context.progress),
    samples_to_check=lambda analysis: [analysis.sample_to_check()],
    page=pages.whole_result_page,
    json_data=pages.fit_json,
    more_pages=lambda analysis: [pages.ranked_observations_page(analysis)],
    more_charts=lambda analysis: [
        draw(analysis) for draw in (probability_chart, *pages.OTHER_PLOTS.values())
    ],
    has_full_report=True,
    screen=ScreenSpec(
        pages=_PAGES,
        saves=(*MODEL, *REQUEST),
        preview=_point_estimates,
        spare_charts=partial(pages.chart_page, frequency_chart),
        busy_label="Fitting",
    ),
)
