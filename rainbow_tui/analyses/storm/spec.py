"""Declare `storm`, which gives the hyetograph of a design storm."""

from dataclasses import replace
from pathlib import Path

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
from rainbow_tui.analyses.idf.options import (
    GAUGE,
    SHAPE,
    check_shape_options,
    gauge_input_options,
    gauge_rows,
)
from rainbow_tui.analyses.idf.rain_check import require_rain
from rainbow_tui.analyses.idf.read_gauge import (
    read_content,
    read_gauge,
    single_series,
    table_columns,
    unused_gauge_option_warnings,
)
from rainbow_tui.analyses.storm import pages
from rainbow_tui.analyses.storm.compute import DesignStorm, design_storm, durations_to_measure
from rainbow_tui.analyses.storm.model_files import model_files
from rainbow_tui.analyses.storm.read_pattern import read_pattern
from rainbow_tui.analyses.storm.request import StormRequest
from rainbow_tui.engine.checks.time_step import FIXED_INTERVAL
from rainbow_tui.engine.dated.periods import duration_text
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import OptionError, RainbowError
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.settings import Request
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.options import value_types
from rainbow_tui.options.derivation import DERIVATION, DURATION
from rainbow_tui.options.model import SIMULATION
from rainbow_tui.options.option import Option, refuse_both
from rainbow_tui.options.value_types import ValueType
from rainbow_tui.views.output.csv_text import table_to_csv

_HELP = (
    "A design storm spreads the rain of one return period over time, for a model of runoff. Make it at least "
    "as long as water needs to cross the catchment. It can come from a daily gauge, a recording gauge or a "
    "table of maxima, and its depth is the one that IDF curves give for that length alone.\n\n"
    "w writes it for SWMM, for HEC-HMS, as CSV or as a workbook, and c copies the column for HEC-HMS. Page 1 "
    "has the peak, your own pattern, the area of the catchment and an allowance for the climate."
)
_PAGES: tuple[PageSpec[DesignStorm], ...] = with_inputs_page(
    PageSpec(
        "Storm",
        pages.hyetograph_page,
        "Each bar is the rain of one block. With alternating blocks, every duration around the peak has the "
        "same return period, so one storm tests small and large drains alike. Real storms are seldom so "
        "severe throughout. Quote the interval with the depth.",
    ),
    PageSpec(
        "Table",
        lambda storm: pages.storm_page("Blocks", storm, pages.blocks_table(storm)),
        "A block's depth falls between its start and its end.",
    ),
    PageSpec("Basis", pages.basis_page, "This says what is measured, what is inferred, and what was added."),
)
_STORM = (
    Option("return_period", "Return period", value_types.number_type("T"), "In years, as in 25."),
    Option("length", "Length", value_types.DURATION, "How long the storm lasts, as in 30min, 2h or 1d."),
    Option(
        "block",
        "Block",
        value_types.DURATION,
        "The time step of the storm, as in 5min.",
        "10min, if that suits",
    ),
)
_ADJUSTMENTS = (
    Option(
        "peak",
        "Peak at (%)",
        value_types.number_type("PERCENT"),
        "Where the largest block stands, in percent of the length.",
        default=StormRequest.peak_percent,
        clears=("pattern",),
    ),
    Option(
        "pattern",
        "Your own pattern",
        value_types.PATH,
        "A file with two columns, the time and the depth so far, in any units.",
        "alternating blocks",
        clears=("peak",),
    ),
    Option(
        "area",
        "Area (km²)",
        value_types.number_type("KM2"),
        "The catchment's area, for the areal reduction of the US Weather Bureau's TP-29.",
        "a point",
    ),
    Option(
        "uplift",
        "Climate uplift (%)",
        value_types.number_type("PERCENT"),
        "An allowance for a changing climate, which is added to every block.",
        default=StormRequest.uplift_percent,
    ),
)
_OUTPUT = Option(
    "output",
    "",
    ValueType("OUT"),
    "Save as OUT.csv, OUT.xlsx, a SWMM rain file OUT.dat, or a column for HEC-HMS OUT.txt.",
)


def _storm_request(context: AnalysisContext) -> StormRequest:
    if context["return_period"] is None or context["length"] is None:
        raise OptionError("A storm needs " + remedy("return_period") + " and " + remedy("length") + ".")
    refuse_both(context.options, "peak", "pattern")
    check_shape_options(context)
    # This refuses a return period in the words that every analysis uses.
    Request(return_periods=(context["return_period"],))
    return StormRequest(
        return_period=context["return_period"],
        length=context["length"],
        block=context["block"],
        peak_percent=context["peak"],
        area=context["area"],
        uplift_percent=context["uplift"],
    )


def _compute_storm(context: AnalysisContext) -> DesignStorm:
    request = _storm_request(context)
    pattern = read_pattern(Path(context["pattern"])) if context["pattern"] else None
    source = read_content(context)
    step = source.step if isinstance(source, Record) else None
    gauge = read_gauge(context, source, durations_to_measure(request, step) if isinstance(step, int) else ())
    require_rain(gauge.maxima.by_duration[gauge.maxima.shortest], context.input.name, context["quantity"])
    return design_storm(gauge, request, pattern)


def _rows_for_option(option: Option, context: AnalysisContext, storm: DesignStorm | None) -> list[Option]:
    """Show in its row the block that was chosen for the user."""
    if option.name == "block" and storm and not context["block"]:
        return [replace(option, unset=f"{duration_text(storm.block)}, to suit the gauge and the length")]
    return gauge_rows(option, context, storm)


def _save_storm(context: AnalysisContext, storm: DesignStorm) -> str:
    path = Path(context["output"])
    if path.suffix.lower() == ".csv":
        write_atomic(path, table_to_csv(pages.blocks_table(storm)))
        return f"{pages.verdict(storm)}\nWrote {path}."
    if not (export := model_files(storm).get(path.suffix.lower())):
        raise RainbowError(f"Cannot tell how to write {path}: end its name in .csv, .xlsx, .dat or .txt.")
    assert export.instructions
    write_atomic(path, export.content())
    instructions = export.instructions(path.name)
    return "\n".join([pages.verdict(storm), f"Wrote {path}. {instructions.text}", *instructions.lines])


SPEC = AnalysisSpec(
    name="storm",
    title="Design storm",
    example="rainbow storm synthetic-daily --return-period 25 --length 2h --ratio 0.4",
    main_options=("return_period", "length", "block", "ratio", "output"),
    reads="record",
    series_instead=single_series,
    inherits=DATED_INHERITS,
    groups={
        "storm": _STORM,
        "durations that the gauge cannot measure": SHAPE,
        "form and allowances": _ADJUSTMENTS,
        "saving": [_OUTPUT],
        "gauge": GAUGE,
        "interval": SIMULATION,
        **gauge_input_options([option for option in DERIVATION if option is not DURATION]),
    },
    compute=_compute_storm,
    samples_to_check=lambda storm: storm.samples_to_check,
    # The curves behind the storm say so in a notice of their own.
    handles=(FIXED_INTERVAL,),
    page=pages.whole_result_page,
    json_data=pages.storm_json,
    unused_option_warnings=unused_gauge_option_warnings,
    save=_save_storm,
    exports=lambda storm: list(model_files(storm).values()),
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(
            EditKey("y", "return_period", "Years"),
            EditKey("e", "length", "Length"),
            EditKey("b", "block", "Block"),
            EditKey("a", "ratio", "Ratio"),
        ),
        starting_values=lambda document: year_start_values(document) | {"return_period": 25.0, "length": 120},
        rows_for=_rows_for_option,
        columns=table_columns,
        check=_storm_request,
        instead_of_record="yearly maxima of rain",
    ),
)
