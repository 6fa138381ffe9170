"""What each page shows, and how to read it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from rainbow_tui.analyses.fit import pages as frequency
from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.views.page.blocks import Page


@dataclass(frozen=True)
class Tab:
    label: str
    help: str
    views: Mapping[str, Callable[[FrequencyResult], Page]] = field(default_factory=dict)
    """By name; one key steps through them."""


def _summary_with_plot(analysis: FrequencyResult) -> Page:
    return replace(frequency.summary_page(analysis), blocks=frequency.plot_page(analysis).blocks)


MODEL = Tab(
    "Model",
    "A model is a distribution (the shape assumed for the values), a method that fits it to the record, and "
    "perhaps a transformation, such as the square root, which evens out a lopsided record. The line under "
    "the list explains the marked row. A choice that makes no sense for these values shows why.\n\n"
    "Yearly totals often suit the normal distribution, monthly totals the normal with a square root or a "
    "log, and yearly maxima Gumbel. If in doubt, page 7 tries them all. Then check the fit on page 2.",
    {"": _summary_with_plot},
)
PLOT = Tab(
    "Plot",
    "Each point is one year: its value, against the share of years that exceed it. The scales are stretched "
    "so that the model is a straight line. If the points follow the line, above all at the end that you "
    "design for, the model fits. R² near 1 says the same. The shaded band shows how far the true line may "
    "lie from the fitted one.\n\n"
    "If the points bend away, step the distribution (d) or the transformation (t) and watch the plot. Then "
    "read your values on page 4.\n\n"
    "v shows the same fit on linear axes, against the return period (the frequency curve), as the share of "
    "years at or below each value (the CDF), and year by year.",
    {title: partial(frequency.plot_page, view=view) for view, (title, _) in frequency.PLOTS.items()},
)
HISTOGRAM = Tab(
    "Histogram",
    "Each bar counts the years in a class of values, and the curve is the count that the model expects. A "
    "value on an edge counts in the class above it.\n\n"
    "A short record gives rough bars even under the right model. The plot on page 2 is the better judge.\n\n"
    "v shows the classes of the χ² test. They are joined until each holds five years, and a wider bar is "
    "drawn lower, so compare areas, not heights: only the narrowest bar is as high as its number of years.",
    {"Equal classes": frequency.histogram_page, "Classes of the χ² test": frequency.classes_page},
)
TABLE = Tab(
    "Table",
    "Each row gives the value that is exceeded with that probability in any one year. 10 % exceedance is a "
    "return period of 10 years: once in ten years on average, not every tenth year. Non-exceedance is the "
    "chance of staying below the value, with its own return period.\n\n"
    "For drains and floods, read a small exceedance. For water to rely on, read a large one: the 80 % value "
    "is reached four years in five.\n\n"
    "The record is only a sample, so the true value may lie anywhere from Lower to Upper. Quote both with "
    "the value. A * marks a row far rarer than anything the record can confirm.\n\n"
    "e and y set the rows; v lists the observations from the largest down; w writes the table to a file.",
    {"Estimates": frequency.table_page, "Ranked observations": frequency.ranked_page},
)
TESTS = Tab(
    "Tests",
    "Each test measures the gap between the record and the model. p is the chance of so large a gap if the "
    "model were right: below 0.05, reject the model. A pass at 0.20 is more reassuring than a pass at 0.05 "
    "only. No pass proves a model right.\n\n"
    "The textbook p forgets that the model was fitted to these very values, and passes too much. The "
    "corrected p, found by simulation, gives the verdict. Anderson-Darling is the most watchful of the "
    "extremes.\n\n"
    "RMSE is the typical distance from a point to the line, and the D-index that of the six largest values: "
    "lower is better, as for AIC, which weighs fit against the number of parameters. CC (correlation) and "
    "model efficiency are better when higher. df is degrees of freedom.",
    {"": frequency.tests_page},
)
INFORMATION = Tab(
    "Info",
    "All that someone needs to repeat the analysis: the model with its fitted parameters, the statistics of "
    "the values used, and where they came from. A skewness well above 0 means a long tail of high "
    "values.\n\n"
    "w writes the whole result as text.",
    {"": frequency.information_page},
)
COMPARE = Tab(
    "Compare",
    "Every sensible model is fitted and ranked, and the first sentence recommends one. Enter adopts the "
    "marked row. Look down the column of design values: if models that fit disagree, the record cannot "
    "settle the answer, and your design should allow for that.\n\n"
    "AD and KS are the p-values of two tests of fit: below 0.05 rejects the model. AIC weighs fit against "
    "the number of parameters: lower is better, and a gap under 2 means little. RMSE and the D-index "
    "measure the distance to all points and to the six largest.\n\n"
    "v draws the curves of the rows marked with Space, or of the first four; then the L-moment ratio "
    "diagram, on which the record's point lies near the distributions that suit its shape.",
)
PAGES = (MODEL, PLOT, HISTOGRAM, TABLE, TESTS, INFORMATION, COMPARE)
