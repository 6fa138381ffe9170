"""Intensity-duration-frequency curves."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    DATED_INHERITS,
    AnalysisSpec,
    EditKey,
    PageSpec,
    ScreenSpec,
    with_inputs_page,
    year_start_values,
)
from rainbow_tui.analyses.idf import pages
from rainbow_tui.analyses.idf.compute import IdfResult
from rainbow_tui.analyses.idf.inference import unused_shape_warnings
from rainbow_tui.analyses.idf.maxima import parse_durations
from rainbow_tui.analyses.idf.options import (
    GAUGE,
    SHAPE,
    check_shape_options,
    gauge_input_options,
    gauge_rows,
)
from rainbow_tui.analyses.idf.read_gauge import (
    read_content,
    read_gauge,
    single_series,
    table_columns,
    unused_gauge_option_warnings,
)
from rainbow_tui.analyses.idf.recording_gauge import own_ratio_notes
from rainbow_tui.engine.checks.time_step import FIXED_INTERVAL
from rainbow_tui.engine.dated.periods import duration_text
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import RECOMMENDED
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.model import REQUEST, model_options
from rainbow_tui.options.option import Option
from rainbow_tui.options.value_types import ValueType

_HELP = (
    "For each duration the heaviest rain of every year is taken, and a distribution is fitted to those "
    "maxima. This needs a daily or finer record, a series of daily maxima, or a table of yearly maxima with "
    "a column for each duration: open any one column of it.\n\n"
    "Durations that the gauge cannot measure are inferred, and marked ~. Ask for one, such as 1h, and you "
    "are asked how the rain of a day is spread.\n\n"
    "A gauge that is read at fixed times cuts storms in two, so its maxima are too low: by about an "
    "eighth where the duration is a single reading. The correction on page 1 makes up for that."
)
_PAGES: tuple[PageSpec[IdfResult], ...] = with_inputs_page(
    PageSpec(
        "IDF",
        partial(pages.idf_curves_page, measure="intensity"),
        "Each line is one return period. To size a drain, go to the time that water needs to reach it "
        "from the far end of its catchment, and read the intensity. Both scales are logarithmic.",
    ),
    PageSpec(
        "DDF",
        partial(pages.idf_curves_page, measure="depth"),
        "The same curves as the depth that falls in the whole duration, as needed to size a storage.",
    ),
    PageSpec(
        "Table",
        pages.intensity_and_depth_page,
        "A longer spell cannot hold less rain than a shorter one. Where the fits said so, the depth was "
        "raised and is marked ^. A duration marked ~ is inferred, not measured.",
    ),
    PageSpec(
        "Intervals",
        lambda idf: pages.idf_page("Intervals", idf, pages.idf_intervals_table(idf)),
        "The true value may lie anywhere from Lower to Upper. Quote both with the value.",
    ),
    PageSpec(
        "Formula",
        pages.formula_and_fits_page,
        "The formula gives the intensity between the durations of the table. Its error is its distance "
        "from the table, and comes on top of the intervals. Do not use it outside its range.",
    ),
)


_DURATIONS = Option(
    "durations",
    "Durations",
    ValueType("D,D", parse_durations, lambda durations: ",".join(map(duration_text, durations))),
    "As in 30min, 1h, 6h, 2d.",
    "the usual ones, or all of a table",
)


def _compute_idf_curves(context: AnalysisContext) -> IdfResult:
    if context["durations"] and context["duration"]:
        raise RainbowError(
            "List every duration under " + remedy("durations") + ", and leave out " + remedy("duration") + "."
        )
    wanted = context["durations"] or ((context["duration"],) if context["duration"] else ())
    gauge = read_gauge(context, read_content(context), wanted)
    idf = gauge.fit_curves(context.progress)
    maxima = replace(idf.maxima, notes=(*idf.maxima.notes, *own_ratio_notes(idf.maxima)))
    unused = unused_shape_warnings(gauge.shape, maxima, maxima.wanted[0])
    return replace(idf, maxima=maxima, warnings=(*idf.warnings, *unused))


def _unused_option_warnings(context: AnalysisContext) -> Iterator[Notice]:
    yield from context.options.unused_model_option_warnings(context.options.settings.model)
    yield from unused_gauge_option_warnings(context)


SPEC = AnalysisSpec(
    name="idf",
    title="IDF curves",
    example="rainbow idf synthetic-daily --durations 1d,2d,5d --correction weiss",
    main_options=("durations", "return_periods", "ratio", "charts", "workbook"),
    reads="record",
    series_instead=single_series,
    inherits=DATED_INHERITS,
    groups={
        "curves, from a daily or finer record or from a table of yearly maxima by duration": (
            _DURATIONS,
            *GAUGE,
        ),
        "durations that the gauge cannot measure": SHAPE,
        "model": model_options("Gumbel, or recommended with a ratio"),
        "estimates": REQUEST,
        **gauge_input_options(DERIVATION),
    },
    compute=_compute_idf_curves,
    samples_to_check=lambda idf: [*(curve.sample_to_check for curve in idf.fitted), *idf.other_samples],
    # IDF can correct for a gauge read at fixed times, and says so in a notice of its own.
    handles=(FIXED_INTERVAL,),
    page=pages.whole_result_page,
    json_data=pages.idf_json,
    table=pages.idf_intervals_table,
    unused_option_warnings=_unused_option_warnings,
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(
            EditKey("e", "durations", "Durations"),
            EditKey("y", "return_periods", "Years"),
            EditKey("a", "ratio", "Ratio"),
        ),
        starting_values=lambda document: year_start_values(document) | {"distribution": RECOMMENDED},
        rows_for=gauge_rows,
        columns=table_columns,
        check=check_shape_options,
        instead_of_record="yearly maxima of rain",
    ),
)
