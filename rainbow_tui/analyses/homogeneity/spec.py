"""Declare `homogeneity`, which tests whether the record can be used whole."""

from functools import partial

from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec, PageSpec, ScreenSpec
from rainbow_tui.analyses.homogeneity import pages
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.stability import DEPENDENT_YEARS, NOT_HOMOGENEOUS, UNCHECKED
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.options.model import SEED
from rainbow_tui.options.store import NEEDS_OTHER_OPTION

_INTRODUCTION = (
    "A frequency analysis assumes that all years come from the same climate, gauge and catchment. "
    "A record like that is called homogeneous."
)
_HELP = (
    "If the record is homogeneous, go on to the frequency analysis. If it has a break, look for the "
    "cause (a moved gauge, a dam), split it, and analyse the period that matches today."
)
_DEVIATIONS_HELP = (
    "The curve adds up each year's departure from the mean. It climbs through wet years and falls "
    "through dry ones, so a sharp peak or trough marks the year after which the mean changed. If the "
    "curve stays between the 95 % lines, chance alone can explain it. The sum is divided by the "
    "standard deviation s and by √n, so that the lines suit any unit."
)
_TESTS_HELP = (
    "Each test looks for a break (a sudden shift), a trend (a steady drift) or dependence (one year "
    "resembling the last). p is the chance of so strong a sign in a sound record: below 0.05 the test "
    "rejects the record at 95 %. Among so many tests one often rejects by chance, so go by the first "
    "sentence, which weighs them together.\n\n"
    "SNHT is the standard normal homogeneity test, the most watchful near the ends of the record. Sen's "
    "slope is the typical change from one year to the next."
)
_PERIODS_HELP = (
    "The record is cut where a break is most likely, and each part is drawn with its mean. Some cut is "
    "always the most likely: it matters only if the first sentence says that the mean shifts."
)
_PAGES = [
    PageSpec(title, partial(pages.homogeneity_page, title, [make]), f"{_INTRODUCTION}\n\n{help}")
    for title, make, help in (
        ("Cumulative deviations", pages.cumulative_deviations_chart, _DEVIATIONS_HELP),
        ("Tests", pages.homogeneity_tests_table, _TESTS_HELP),
        ("Two periods", pages.two_periods_chart, _PERIODS_HELP),
    )
]
_UNUSED_NIL = NEEDS_OTHER_OPTION.with_template(
    "The homogeneity tests take nil values as they are, so {nil} does not change them."
)

SPEC = AnalysisSpec(
    name="homogeneity",
    title="Homogeneity",
    example="rainbow homogeneity nile --charts",
    main_options=("from_year", "to_year", "statistic", "charts"),
    reads="series",
    groups={"simulation": [SEED], **YEARLY_INPUT},
    compute=lambda context: check_homogeneity(
        context.document.sample, context.document.settings.request.seed
    ),
    samples_to_check=lambda record: [SampleToCheck(record.sample, record.seed)],
    # These faults are what its verdict is about.
    handles=(NOT_HOMOGENEOUS, DEPENDENT_YEARS, UNCHECKED),
    page=pages.whole_result_page,
    json_data=pages.homogeneity_json,
    unused_option_warnings=lambda context: (
        [_UNUSED_NIL(nil=remedy("nil"))] if "nil" in context.options else []
    ),
    has_full_report=True,
    screen=ScreenSpec(
        pages=_PAGES,
        help=_HELP,
        first_page=1,
        saves=[SEED],
        spare_charts=_PAGES[-1].page,
        busy_label="Testing",
    ),
)
