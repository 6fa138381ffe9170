"""Return levels from the peaks over a threshold."""

from dataclasses import replace
from functools import partial

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    DATED_INHERITS,
    AnalysisSpec,
    EditKey,
    PageSpec,
    ScreenSpec,
    StepKey,
    dated_input_options,
    with_inputs_page,
    year_start_values,
)
from rainbow_tui.analyses.peaks import pages
from rainbow_tui.analyses.peaks.compute import METHODS, PeakSearch, PeaksResult, peaks_over_threshold
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.dated.periods import duration_text, parse_duration
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency.choices import MODEL_LABELS
from rainbow_tui.options import value_types
from rainbow_tui.options.derivation import DERIVATION, MAX_MISSING
from rainbow_tui.options.model import REQUEST
from rainbow_tui.options.option import Option, OptionValues, refuse_both, without_rows
from rainbow_tui.options.selection import PERIOD
from rainbow_tui.options.value_types import ValueType
from rainbow_tui.views.page.numbers import exact_text

_HELP = (
    "Yearly maxima waste the second storm of a wet year. This uses every peak above a threshold, one for "
    "each storm or flood, and fits the generalised Pareto distribution to them.\n\n"
    "Too low a threshold lets in ordinary days that bend the fit; too high a one leaves few peaks and "
    "wide intervals. Start from the suggested one, check it on pages 4 and 5, and step it with + and -: "
    "a level that you can rely on changes little."
)
_PAGES: tuple[PageSpec[PeaksResult], ...] = with_inputs_page(
    PageSpec(
        "Plot",
        lambda peaks: pages.peaks_page("Return level plot", peaks, pages.return_level_chart(peaks)),
        "The line gives the level that is exceeded on average once in so many years, and the band how "
        "far the true level may lie from it. The points are peaks, and should follow the line.",
    ),
    PageSpec(
        "Levels",
        pages.return_level_table_page,
        "The return period is the average time between peaks above the level. As a year may hold two, "
        "the chance of one in a given year is a little less than one in that period.",
    ),
    PageSpec(
        "Mean excess",
        pages.mean_excess_page,
        "Each point shows by how much, on average, the peaks exceed that threshold. The model holds from "
        "where the points follow a straight line, within the band. The right end is always ragged.",
    ),
    PageSpec(
        "Stability",
        pages.parameter_stability_page,
        "The model is fitted anew at each threshold. Where it holds, both plots stay level within their "
        "bands. Take the lowest such threshold. The second plot may lie below the first: scroll down.",
    ),
    PageSpec(
        "Peaks", pages.peak_list_page, "Every peak used, in order of time. Check the largest for errors."
    ),
)


def _parse_separation(text: str) -> int:
    return 0 if text.strip() in ("0", "none") else parse_duration(text)


_OPTIONS = (
    Option("threshold", "Threshold", value_types.number_type(), "Peaks lie above it.", "suggested"),
    Option(
        "separation",
        "Separation",
        ValueType("D", _parse_separation, lambda minutes: duration_text(minutes) if minutes else "0"),
        "This long at or below the threshold ends a storm, as in 12h or 3d. With 0 every value is a peak.",
        "1d for rain, otherwise 5d",
    ),
    Option("no_declustering", "", value_types.switch_type(), "The same as a separation of 0."),
    Option(
        "method",
        "Method",
        value_types.choice_type({name: MODEL_LABELS["method"][name] for name in METHODS}),
        "Of fitting the generalised Pareto. L-moments are the steadier with few peaks.",
        default=PeakSearch.method,
    ),
)
_PERIOD_AND_GAPS = tuple(
    replace(option, unset="no limit") if option is MAX_MISSING else option
    for option in without_rows(DERIVATION, "statistic")
)


def _compute_return_levels(context: AnalysisContext) -> PeaksResult:
    refuse_both(context.options, "separation", "no_declustering")
    separation = 0 if context["no_declustering"] else context["separation"]
    search = PeakSearch(context["threshold"], separation, context["method"], context.options.derivation)
    record, settings = context.record, context.options.settings
    return peaks_over_threshold(record, search, settings.selection, settings.request, context.progress)


def _step_threshold(by: int, peaks: PeaksResult) -> OptionValues:
    beyond = [each.threshold for each in peaks.trials[::by] if by * (each.threshold - peaks.threshold) > 0]
    if not beyond:
        raise RainbowError("That is the end of the thresholds tried. Type another with t.")
    return {"threshold": beyond[0]}


def _rows_for_option(option: Option, context: AnalysisContext, peaks: PeaksResult | None) -> list[Option]:
    if option.name == "tail":  # Peaks are always high.
        return []
    if option.name == "threshold" and peaks and peaks.suggested is not None:
        return [replace(option, unset=f"suggested ({exact_text(peaks.suggested)})")]
    return [option]


SPEC = AnalysisSpec(
    name="peaks",
    title="Peaks over threshold",
    example="rainbow peaks synthetic-daily --threshold 30 --return-periods 10,50",
    main_options=("threshold", "return_periods", "duration", "charts"),
    reads="record",
    inherits=DATED_INHERITS,
    groups={"peaks": _OPTIONS, "estimates": REQUEST, **dated_input_options(_PERIOD_AND_GAPS, PERIOD)},
    compute=_compute_return_levels,
    samples_to_check=lambda peaks: [SampleToCheck(peaks.maxima, peaks.request.seed, "Yearly maxima")],
    page=pages.whole_result_page,
    json_data=pages.peaks_json,
    more_pages=lambda peaks: [pages.peak_list_page(peaks)],
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(
            EditKey("t", "threshold", "Threshold"),
            StepKey(
                "plus,equals_sign", "higher", "Higher", "Next higher threshold", partial(_step_threshold, 1)
            ),
            StepKey("minus", "lower", "Lower", "Next lower threshold", partial(_step_threshold, -1)),
            EditKey("y", "return_periods", "Years"),
        ),
        starting_values=year_start_values,
        rows_for=_rows_for_option,
    ),
)
